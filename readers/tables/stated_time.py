"""The time column that the caller names, in place of the one that was found."""

from dataclasses import replace

import numpy as np

from readers.account import first_few
from readers.dataset import Channel, Contents, Floats, Group
from readers.errors import ReadError
from readers.source import Source
from readers.tables.stamping import spread_time, stamps_of, wall_clock
from readers.tables.timing import SECONDS, in_seconds, start_of


def with_stated_time(contents: Contents, source: Source) -> Contents:
    """It becomes the time of every channel of its length."""
    wanted = source.settings.time_column
    if wanted is None:
        return contents
    channels = sorted((c for g in contents.groups for c in g.channels), key=lambda c: c.column)
    if not (column := _named(channels, str(wanted).strip())):
        return replace(contents, groups=[Group(group.channels) for group in contents.groups])
    alike = [each for each in channels if len(each.values) == len(column.values)]
    others = [group for group in contents.groups if not set(group.channels) & set(alike)]
    found = {each: stamps for each in alike if (stamps := stamps_of(each, source))}
    label = repr(column.name) if column.name else f"column {column.column}"
    time: Channel | Floats
    if column.numeric:
        stamps, _ = wall_clock(found, alike) or (None, None)
        time, seconds = _numeric_time(column, label, source)
        start = start_of(stamps, seconds)
    elif column in found and (clock := wall_clock(found, alike, column)):
        time = seconds = spread_time(clock[0])
        start = start_of(clock[0], None)
    else:
        fix = "give dates as dmy or mdy" if column in found else "give another"
        raise ReadError(f"the time column, {label}, holds no times that can be read; {fix}")
    if len(falls := np.flatnonzero(seconds[1:] < seconds[:-1])):
        source.warnings.append(f"The time column, {label}, goes back at sample {falls[0] + 2}.")
    start = contents.start if start is None else start
    return replace(contents, groups=[Group(alike, time), *others], start=start)


def _named(channels: list[Channel], wanted: str) -> Channel | None:
    named = [c for c in channels if wanted.casefold() in (c.name.casefold(), c.heading.casefold())]
    if wanted.isdecimal():
        named = [channel for channel in channels if channel.column == int(wanted)] or named
    if len(named) > 1:
        numbers = " and ".join(str(channel.column) for channel in named[:4])
        raise ReadError(f"columns {numbers} are called {wanted!r}; give the time column by number")
    if not named and wanted.lower() not in ("0", "none"):
        listed = first_few([f"{c.column} {c.name}".strip() for c in channels], 12)
        raise ReadError(f"there is no column {wanted!r} for the time; its columns are {listed}")
    return next(iter(named), None)


def _numeric_time(column: Channel, label: str, source: Source) -> tuple[Channel | Floats, Floats]:
    if np.isnan(column.values).all():
        raise ReadError(f"the time column, {label}, is empty; give another")
    if column.unit.lower() in SECONDS:
        return column, in_seconds(column)
    if column.unit not in ("", "-"):
        raise ReadError(
            f"the time column, {label}, is in {column.unit}; give one in ms, s, min, h or d"
        )
    source.warnings.append(f"The time column, {label}, has no unit. It was taken as seconds.")
    return column.values.copy(), column.values
