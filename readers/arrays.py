"""Named arrays, as MATLAB, HDF5 and netCDF files hold them, become channels."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from readers.dataset import Channel, Group
from readers.errors import ReadError
from readers.limits import check_limit
from readers.source import Source
from readers.tables.headings import names_time, split_heading
from readers.tables.moments import seconds
from readers.tables.timing import by_family


@dataclass(frozen=True, eq=False)
class Array:
    """A vector or a matrix. `names` and `units` are lists that may label its columns."""

    name: str
    family: str
    """The struct or group that holds it."""
    values: NDArray[Any]
    unit: str = ""
    names: Sequence[Sequence[str]] = ()
    units: Sequence[Sequence[str]] = ()


def array_groups(arrays: Sequence[Array]) -> tuple[list[Group], np.datetime64 | None]:
    """The channels by their length and time, and the moment of time zero."""
    vectors = Counter(each.values.size for each in arrays if each.values.ndim == 1)
    timed = {each.values.size for each in arrays if names_time(each.name.rpartition(".")[2])}
    families: dict[Channel, str] = {}
    for array in arrays:
        found = _columns(array, timed & set(vectors), len(families))
        families |= dict.fromkeys(found, array.family)
    groups, start = [], None
    for length in dict.fromkeys(len(channel.values) for channel in families):
        alike = [channel for channel in families if len(channel.values) == length]
        for group in by_family(alike, [families[channel] for channel in alike]):
            if isinstance(group.time, Channel) and not group.time.numeric:
                start = np.nanmin(group.time.values) if start is None else start
                group = Group(group.channels, seconds(group.time.values - start))
            groups.append(group)
    return groups, start


def report_unread(unread: Sequence[str], arrays: Sequence[Array], source: Source) -> None:
    if unread and not arrays:
        raise ReadError(f"{unread[0]!r} is not a plain vector or matrix; save its numbers as one")
    if unread:
        more = f" and {len(unread) - 8} more" if len(unread) > 8 else ""
        source.warnings.append(
            "These variables are not plain vectors or matrices, and were not read: "
            f"{', '.join(unread[:8])}{more}."
        )


def _columns(array: Array, timed: set[int], before: int) -> list[Channel]:
    table = array.values.reshape(len(array.values), -1)
    height, width = table.shape
    labelled = {len(each) for each in (*array.names, *array.units)}
    # Names say how many channels there are, and a vector of times how many samples.
    hints = [(width in labelled) - (height in labelled), (height in timed) - (width in timed)]
    upright = array.values.ndim == 1 or next(filter(None, hints), height - width) >= 0
    rows = table.T if upright else table
    check_limit("columns", before + len(rows))
    headings: Sequence[str] = [array.name]
    units: Sequence[str] = [array.unit] * len(rows)
    if len(rows) > 1:
        numbered = [f"{array.name} {i}" for i in range(1, len(rows) + 1)]
        headings = next((each for each in array.names if len(each) == len(rows)), numbered)
        units = next((each for each in array.units if len(each) == len(rows)), units)
    channels = []
    for index, (heading, unit, values) in enumerate(zip(headings, units, rows, strict=True)):
        heading = " ".join(heading.split())
        short, own = split_heading(heading)
        if values.dtype.kind in "fiub":
            with np.errstate(invalid="ignore"):
                values = values.astype(float, copy=False)
        channels.append(Channel(short, unit.strip() or own, values, before + index + 1, heading))
    return channels
