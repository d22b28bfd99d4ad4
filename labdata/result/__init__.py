"""A reduced test: its keys, its marks and its saved form."""

from labdata.result.result import Result, load

__all__ = ["Result", "load"]
