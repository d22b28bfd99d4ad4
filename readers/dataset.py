"""The dataset that every reader returns."""

from collections.abc import Hashable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from readers.account import Account
from readers.errors import ReadError
from readers.limits import check_limit

Floats = NDArray[np.float64]

LONG = 100_000  # samples; with fewer, two threads mostly wait for each other
_OVERFLOW = 1e37  # loggers write the largest single-precision number
# Taken as markers only in a channel whose other values come nowhere near them.
_USUAL_MARKERS = {-7999, 9999, -9999, 99999, -99999, 999999, -999999, -1e6, -(2**31)}


@dataclass(frozen=True, eq=False)
class Channel:
    """One column as the file has it. Its values are floats, or else dates or text."""

    name: str
    unit: str
    values: NDArray[Any]
    column: int
    """Position in the file, from 1."""
    heading: str

    @property
    def numeric(self) -> bool:
        return self.values.dtype.kind == "f"


@dataclass(frozen=True, eq=False)
class Group:
    """Channels that were sampled together.

    Their time is one of them, or a series of seconds that the file only implies, or unknown.
    """

    channels: Sequence[Channel]
    time: Channel | Floats | None = None


@dataclass(frozen=True, eq=False)
class Contents:
    """What a format's reader found."""

    groups: Sequence[Group]
    start: np.datetime64 | None = None
    """The date and time of day at time zero."""
    header: Mapping[str, str] = field(default_factory=dict)
    preamble: Sequence[str] = ()
    markers: Sequence[float] = ()
    """Numbers that this format writes for a missing value."""
    account: Account | None = None
    """For a table."""


def build_dataset(contents: Contents, format_name: str, warnings: list[str]) -> xr.Dataset:
    """Numeric channels become variables and all else coordinates, with a dimension per group."""
    channels = sorted((c for g in contents.groups for c in g.channels), key=lambda c: c.column)
    check_limit("columns", len(channels))
    if not any(channel.numeric and len(channel.values) for channel in channels):
        raise ReadError("it holds no series of numbers; check that it is a finished log")
    names = _distinct_names(channels, warnings)
    taken = set(names.values())
    places: dict[Channel, tuple[str, dict[str, str]]] = {}
    coordinates: dict[Hashable, xr.Variable] = {}
    for number, group in enumerate(contents.groups, start=1):
        suffix = f"_{number}" if number > 1 else ""
        dimension, link = _unused(f"sample{suffix}", taken), {}
        if isinstance(group.time, Channel):
            link = {"time": names[group.time]}
        elif group.time is not None:
            link = {"time": _unused(f"time{suffix}", taken)}
            coordinates[link["time"]] = xr.Variable(dimension, group.time, {"units": "s"})
        places.update(dict.fromkeys(group.channels, (dimension, link)))

    variables, marked = {}, {}
    cleaned = _cleaned([each for each in channels if each.numeric], contents.markers)
    for channel in channels:
        dimension, link = places[channel]
        attrs = {"units": channel.unit, "column": channel.column, "heading": channel.heading}
        if not channel.numeric:
            coordinates[names[channel]] = xr.Variable(dimension, channel.values, attrs)
            continue
        values, count = cleaned[channel]
        attrs |= {**link, "markers": count}
        variables[names[channel]] = xr.Variable(dimension, values, attrs)
        if count:
            marked[names[channel]] = count
    if marked:
        listed = ", ".join(f"{count} in {name!r}" for name, count in list(marked.items())[:5])
        more = f" and more in {len(marked) - 5} other channels" if len(marked) > 5 else ""
        warnings.append(f"Markers of overflow or missing data were read as gaps: {listed}{more}.")
    facts = {
        "format": format_name,
        "header": dict(contents.header),
        "preamble": list(contents.preamble),
        "warnings": warnings,
    }
    if contents.account:
        facts["layout"] = contents.account.as_dict()
    if contents.start is not None:
        facts["start"] = str(contents.start.astype("datetime64[ms]"))
    return xr.Dataset(variables, coordinates, facts)


def _distinct_names(channels: Sequence[Channel], warnings: list[str]) -> dict[Channel, str]:
    written, given = {channel.name for channel in channels}, set()
    names, repeated = {}, []
    for channel in channels:
        name = channel.name
        if not name or name in given:
            name = f"{name} (column {channel.column})" if name else f"column {channel.column}"
            name = _unused(name, written)
            if channel.name:
                repeated.append(repr(name))
        given.add(name)
        names[channel] = name
    if repeated:
        more = f" and {len(repeated) - 3} more" if len(repeated) > 3 else ""
        warnings.append(f"Some names repeat. The later ones are {', '.join(repeated[:3])}{more}.")
    return names


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _cleaned(
    channels: Sequence[Channel], markers: Sequence[float]
) -> dict[Channel, tuple[Floats, int]]:
    """Each channel's values without its markers, and how many those were."""
    with ThreadPoolExecutor(2 if len(channels[0].values) >= LONG else 1) as pool:
        found = pool.map(lambda channel: _without_markers(channel.values, markers), channels)
        return dict(zip(channels, found, strict=True))


def _without_markers(values: Floats, markers: Sequence[float]) -> tuple[Floats, int]:
    count = 0
    if markers and (marks := np.isin(values, markers)).any():
        values, count = np.where(marks, np.nan, values), int(np.count_nonzero(marks))
    while len(values):
        ends = [float(np.fmin.reduce(values)), float(np.fmax.reduce(values))]
        found = [end for end in ends if _is_marker(end, values)]
        if not found:
            break
        marks = np.isin(values, found) | (np.abs(values) >= _OVERFLOW)
        values = np.require(values, requirements="W")  # in place, or a long log is held twice
        values[marks] = np.nan
        count += int(np.count_nonzero(marks))
    return values, count


def _is_marker(value: float, values: Floats) -> bool:
    if abs(value) >= _OVERFLOW:
        return True
    if value not in _USUAL_MARKERS:
        return False
    others = np.abs(values[~np.isin(values, list(_USUAL_MARKERS)) & ~np.isnan(values)])
    if not len(others):  # a channel that was dead throughout
        return len(values) >= 3
    return len(others) >= 3 and bool(others.max() < abs(value) / 3)
