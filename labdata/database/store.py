"""Entries in one SQLite file. A change is one transaction: it happens whole or not at all."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from labdata.database.entry import Entry, make_entry
from labdata.errors import InputError
from labdata.version import __version__

SCHEMA_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"LBJT")
_SMALLEST_PAGE = 512
_WAIT = 120  # seconds, for other writers
_SCHEMA = """CREATE TABLE entries (
    source TEXT NOT NULL,
    name TEXT NOT NULL,
    given TEXT NOT NULL,
    own TEXT NOT NULL,
    details TEXT NOT NULL,
    worked_out TEXT NOT NULL,
    models TEXT NOT NULL,
    version TEXT NOT NULL,
    UNIQUE (source, name)
)"""
_PARTS = ("given", "own", "details", "worked_out", "models")
_SELECT = f"SELECT {', '.join(_PARTS)}, version FROM entries"
_UPSERT = (
    "INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (source, name) DO UPDATE SET "
    + ", ".join(f"{part} = excluded.{part}" for part in (*_PARTS, "version"))
)


class Store:
    """The entries, within one transaction."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def all(self) -> list[Entry]:
        return list(map(_entry, self._connection.execute(f"{_SELECT} ORDER BY rowid").fetchall()))

    def find(self, identity: tuple[str, str]) -> Entry | None:
        row = self._connection.execute(
            f"{_SELECT} WHERE source = ? AND name = ?", identity
        ).fetchone()
        return row and _entry(row)

    def put(self, entry: Entry) -> None:
        parts = [json.dumps(getattr(entry, part), allow_nan=False) for part in _PARTS]
        self._connection.execute(_UPSERT, (*entry.identity, *parts, __version__))

    def delete(self, entry: Entry) -> None:
        self._connection.execute(
            "DELETE FROM entries WHERE source = ? AND name = ?", entry.identity
        )


def read_entries(path: Path) -> list[Entry]:
    with _connected(path, create=False) as connection:
        return Store(connection).all() if _has_schema(connection, path) else []


@contextmanager
def writing(path: Path, *, create: bool = True) -> Iterator[Store]:
    """Other writers wait until this one has finished. An error undoes everything."""
    with _connected(path, create=create) as connection:
        _has_schema(connection, path)  # someone else's file is refused before it is even locked
        connection.execute("BEGIN IMMEDIATE")
        if connection.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            connection.execute(_SCHEMA)
            connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
        yield Store(connection)
        connection.execute("COMMIT")


@contextmanager
def _connected(path: Path, *, create: bool) -> Iterator[sqlite3.Connection]:
    try:
        if not create and not path.exists():
            raise InputError(f"{path}: there is no such database; db add or db import makes one")
        # SQLite would take a file of one byte for an empty database.
        if path.exists() and (not path.is_file() or 0 < path.stat().st_size < _SMALLEST_PAGE):
            raise _not_ours(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(
            sqlite3.connect(path.absolute(), timeout=_WAIT, isolation_level=None)
        ) as opened:
            yield opened
    except OSError as error:
        raise InputError(f"{path}: it cannot be opened ({error.strerror})") from None
    except (sqlite3.Error, json.JSONDecodeError) as error:
        code = getattr(error, "sqlite_errorname", "SQLITE_CORRUPT")
        if code == "SQLITE_NOTADB":
            raise _not_ours(path) from None
        if code.startswith(("SQLITE_CORRUPT", "SQLITE_ERROR")):
            raise InputError(f"{path}: it is damaged ({error}); restore it from a copy") from None
        raise InputError(
            f"{path}: it cannot be used ({error}), and is unchanged. Close it in other programs, "
            "and check that its folder can be written to and has room."
        ) from None


def _has_schema(connection: sqlite3.Connection, path: Path) -> bool:
    """False for an empty file, which a first writer may be about to fill."""
    # One statement, so that no writer can come between the three.
    pages, owner, version = connection.execute(
        "SELECT * FROM pragma_page_count, pragma_application_id, pragma_user_version"
    ).fetchone()
    if pages and owner != _APPLICATION_ID:
        raise _not_ours(path)
    if version > SCHEMA_VERSION:
        raise InputError(f"{path}: it is from a newer labdata, and was left untouched; upgrade")
    return bool(pages)


def _not_ours(path: Path) -> InputError:
    return InputError(
        f"{path}: it is not a labdata database, and was left untouched; give a database, or a new "
        "name such as joints.db"
    )


def _entry(row: tuple[str, ...]) -> Entry:
    given, own, details, worked_out, models = map(json.loads, row[:-1])
    if row[-1] != __version__:  # models may have been added or corrected since
        return make_entry(given, own, details)[0]
    return Entry(given, own, details, worked_out, models)
