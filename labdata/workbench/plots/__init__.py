"""Plotly figures as plain dictionaries, made from a result alone."""
