"""A file becomes an `xarray.Dataset`, with values and units as written."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from readers.archives import unpacked
from readers.dataset import build_dataset
from readers.errors import ReadError
from readers.formats import FORMATS, WITHOUT_ROWS
from readers.formats.foreign import refuse_foreign
from readers.limits import check_limit
from readers.memory import from_memory
from readers.settings import ROW_SETTINGS, Settings, spoken
from readers.source import HEAD_BYTES, Source
from readers.tables.stated_time import with_stated_time
from readers.typed import typed_sheets

__all__ = ["FORMATS", "ReadError", "from_memory", "read", "read_typed"]


def read(path: str | PathLike[str], *, format: str | None = None, **settings: Any) -> xr.Dataset:
    """Read a log, recognising its format from its content unless `format` names one.

    Each numeric channel is a variable, with NaN for gaps. Its attrs hold ``units`` (empty if the
    file gives none), ``column`` (from 1), ``heading``, the count of ``markers`` that became gaps
    and, where known, ``time``: the name of the variable or coordinate that holds its time.
    Channels at different rates lie on different dimensions. Dates and text are coordinates.

    The dataset's attrs hold ``format``, ``warnings``, the file's ``header`` facts and title rows
    (``preamble``) and, where known, ``start``: the date and time of day at time zero. A table
    also has ``layout``, which says what became of each of its rows.

    `settings` are the fields of `readers.settings.Settings`.
    """
    with _opened(Path(path), settings) as given, unpacked(given) as inner:
        source = given
        if inner:
            source = replace(
                _open(inner, given.settings), warnings=given.warnings, packed_size=given.size
            )
        name = format.lower() if format else _recognised(source)
        if name not in FORMATS:
            raise ReadError(f"there is no format {format!r}; use one of {', '.join(FORMATS)}")
        _check_settings(name, source.settings)
        contents = with_stated_time(FORMATS[name].read(source), source)
        log = build_dataset(contents, name, source.warnings)
        if source.start_assumed and "start" in log.attrs:
            log.attrs["start_assumed"] = source.start_assumed
        return log


def read_typed(path: str | PathLike[str], **settings: Any) -> dict[str, list[list[str]]]:
    """The cells of a text file or workbook as text, by sheet, with no layout assumed."""
    with _opened(Path(path), settings) as source:
        return typed_sheets(source)


def _recognised(source: Source) -> str:
    refuse_foreign(source)
    return next(name for name, each in FORMATS.items() if each.recognises(source))


def _check_settings(name: str, settings: Settings) -> None:
    if settings.sheet is not None and "workbook" not in name:
        raise ReadError("it is not a workbook and has no sheets; leave the sheet out")
    unused = [*ROW_SETTINGS, "separator"] if name in WITHOUT_ROWS else []
    for key in ["separator"] if "workbook" in name else unused:
        if getattr(settings, key) is not None:
            raise ReadError(f"it is in the format {name}, not text; leave {spoken(key)} out")


@contextmanager
def _opened(path: Path, settings: dict[str, Any]) -> Iterator[Source]:
    """The file as a source. Any error in reading it comes out naming the file."""
    try:
        yield _open(path, Settings(**settings))
    except ReadError as error:
        raise ReadError(f"{path}: {error}") from None
    except FileNotFoundError:
        raise ReadError(f"{path}: there is no such file; check its name and folder") from None
    except OSError as error:
        raise ReadError(f"{path}: it cannot be read ({error.strerror})") from None


def _open(path: Path, settings: Settings) -> Source:
    size = path.stat().st_size
    if not path.is_file():
        raise ReadError("it is not a file; name the log itself")
    check_limit("bytes", size)
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)
    if not head.strip(b"\0 \t\r\n"):
        raise ReadError("it is empty; check that the logger finished writing it")
    return Source(path, head, size, settings)
