"""Reading a log, and saying what is in it."""

from os import PathLike
from pathlib import Path
from typing import Any, TypedDict

import numpy as np
import xarray as xr

import readers
from labdata.errors import InputError
from labdata.progress import working
from labdata.remembering import memory_in_use
from labdata.units.parsing import factor


class ReadOptions(TypedDict, total=False):
    """The keywords of `read`."""

    format: str | None
    sheet: str | int | None
    encoding: str | None
    decimal: str | None
    dates: str | None
    block: int | None
    separator: str | None
    heading_row: int | None
    units_row: int | None
    first_row: int | None
    last_row: int | None
    time_column: str | int | None


def read(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    block: int | None = None,
    separator: str | None = None,
    heading_row: int | None = None,
    units_row: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    time_column: str | int | None = None,
) -> xr.Dataset:
    """Read a log: a variable per channel, as written, with its unit in ``attrs["units"]``.

    Gaps are NaN, and dates and text are coordinates. Channels at different rates lie on different
    dimensions, and ``attrs["time"]`` names each one's time. Whatever was guessed or left out is
    in the dataset's ``attrs["warnings"]``. A table's ``attrs["layout"]`` says what became of each
    of its rows.

    Parameters
    ----------
    format, encoding, decimal
        Found from the content unless given.
    sheet
        A workbook's sheet, by name or by number from 1.
    dates
        'dmy', 'mdy' or 'ymd', where the dates leave it open.
    block
        One block, from 1, of a table with repeated headings. By default they are joined.
    separator
        'comma', 'semicolon', 'tab', 'space' or 'bar', or the sign itself.
    heading_row, units_row
        The rows of names and of units, from 1 as an editor shows them; 0 if there is none.
    first_row, last_row
        The first and last rows of samples, counted likewise.
    time_column
        The column that holds the time, by name or by number from 1; 0 if there is none.

    Raises
    ------
    InputError
        If the file cannot be read as a log.
    """
    options: ReadOptions = {
        "format": format,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "dates": dates,
        "block": block,
        "separator": separator,
        "heading_row": heading_row,
        "units_row": units_row,
        "first_row": first_row,
        "last_row": last_row,
        "time_column": time_column,
    }
    if memory := memory_in_use():
        how = tuple(options.values())
        return memory.recall(Path(path), "log", how, lambda: _locked(_parsed(path, options)))
    return _parsed(path, options)


def _parsed(path: str | PathLike[str], options: ReadOptions) -> xr.Dataset:
    try:
        with working(f"Reading {Path(path).name}"):
            return readers.read(path, **options)
    except readers.ReadError as error:
        raise InputError(str(error)) from None


def _locked(log: xr.Dataset) -> xr.Dataset:
    """A reduction saves memory by working in the arrays that it may write to."""
    for channel in log.values():
        channel.values.flags.writeable = False
    return log


def summarise(log: xr.Dataset) -> dict[str, Any]:
    """What `labdata inspect` shows. Counts and values are of a channel's valid samples."""
    channels = []
    for name, channel in log.data_vars.items():
        valid = channel.to_numpy()[channel.notnull().to_numpy()]
        first, least, most = (
            map(float, (valid[0], np.min(valid), np.max(valid))) if len(valid) else (None,) * 3
        )
        channels.append(
            {
                "name": name,
                "column": channel.attrs["column"],
                "unit": channel.attrs["units"] or None,
                "count": len(valid),
                "gaps": channel.size - len(valid),
                "interval": _interval(log, channel),
                "first": first,
                "min": least,
                "max": most,
            }
        )
    return {
        "format": log.attrs["format"],
        "channels": channels,
        "text_columns": [str(name) for name, each in log.coords.items() if "column" in each.attrs],
        "layout": log.attrs.get("layout"),
        "time_columns": _time_columns(log),
        "start": log.attrs.get("start"),
        "header": log.attrs["header"],
        "warnings": log.attrs["warnings"],
    }


def says_synthetic(log: xr.Dataset) -> bool:
    """Whether the log's title rows call it synthetic."""
    return any("synthetic data" in line.lower() for line in log.attrs["preamble"])


def seconds_of(log: xr.Dataset, channel: xr.DataArray) -> np.ndarray | None:
    """The time of each of a channel's samples, if the log gives it."""
    if "time" not in channel.attrs:
        return None
    time = log[channel.attrs["time"]]
    try:
        scale = 1.0 if time.attrs["units"] == "s" else factor(time.attrs["units"], "s")
    except InputError:
        return None
    return np.asarray(time.values * scale, dtype=float)


def _time_columns(log: xr.Dataset) -> list[dict[str, Any]]:
    """Each time in use. Its column is None if it was worked out from dates or a rate."""
    users: dict[str, list[int]] = {}
    for channel in log.values():
        if "time" in channel.attrs:
            users.setdefault(channel.attrs["time"], []).append(channel.attrs["column"])
    return [
        {"name": name, "column": log[name].attrs.get("column"), "for_columns": columns}
        for name, columns in users.items()
    ]


def _interval(log: xr.Dataset, channel: xr.DataArray) -> float | None:
    seconds = seconds_of(log, channel)
    steps = np.empty(0) if seconds is None else np.diff(seconds[:2000])
    steps = steps[~np.isnan(steps)]
    return float(f"{np.median(steps):.6g}") if len(steps) else None
