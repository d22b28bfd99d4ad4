"""Strain gauges, DEMEC sheets, rotation frames and dial gauges."""
