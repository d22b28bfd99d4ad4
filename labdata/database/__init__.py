"""A database of joint tests, with Kim and LaFave's as a reference."""

from labdata.database.database import Changes, Database
from labdata.database.selection import Entries, reference

__all__ = ["Changes", "Database", "Entries", "reference"]
