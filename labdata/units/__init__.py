"""Units: reading them from what people type, and showing numbers in them."""
