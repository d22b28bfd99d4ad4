"""From the columns of the logs to calibrated signals on one time base."""
