"""Synthetic DEMEC tests with known strains, booked as people book them and then spoilt."""
