"""The time base of a table's channels."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from readers.dataset import Channel, Floats, Group
from readers.source import Source
from readers.tables.headings import names_time
from readers.tables.moments import Stamps
from readers.tables.stamping import (
    elapsed_time,
    first_moment,
    spread_time,
    tick,
    wall_clock,
    with_dates,
)

SECONDS = {"ms": 1e-3, "msec": 1e-3, "min": 60.0, "h": 3600.0, "hr": 3600.0, "d": 86400.0}
SECONDS |= dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
SECONDS |= {"milliseconds": 1e-3, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}
SECONDS |= {"mins": 60.0, "hrs": 3600.0}

_DRIFT = 0.02  # of the time gone by; two clocks that differ by more measure different things
_DATE_NAME = re.compile(r"dat(e|um)|uhrzeit|日時|日付", re.IGNORECASE)
_FIRST_SERIAL_DAY = 20_000  # 1954, as spreadsheets count


def is_clock(channel: Channel) -> bool:
    """Whether a channel is in a unit of time, and mostly runs forwards."""
    if not channel.numeric or channel.unit.lower() not in SECONDS:
        return False
    if channel.unit in ("S", "H", "D") and not names_time(channel.name):  # south, perhaps
        return False
    steps = np.diff(channel.values[~np.isnan(channel.values)])
    forwards, backwards = int(np.count_nonzero(steps > 0)), int(np.count_nonzero(steps < 0))
    return forwards > max(0.05 * len(steps), 10 * backwards)


def best_clock(channels: Sequence[Channel]) -> Channel | None:
    return next(iter(_ranked(channels)), None)


def timed_groups(
    channels: Sequence[Channel], source: Source, *, own_clocks: bool = False
) -> tuple[list[Group], np.datetime64 | None]:
    """The channels grouped by their time, with dates parsed, and the moment of time zero.

    `own_clocks` says that the format will itself give each channel its time column.
    """
    channels, found = with_dates(channels, source)
    stamps, fraction = wall_clock(found, channels) or (None, None)
    clocks = _ranked([channel for channel in channels if channel is not fraction])
    doubts: list[str] = []
    if stamps:
        clocks = [clock for clock in clocks if _keeps_pace(clock, stamps, doubts)]
    if not clocks:
        groups = [Group(channels, spread_time(stamps) if stamps else None)]
        doubts += [] if stamps else _doubts_of_order(channels)
    else:
        groups = by_length(channels, clocks)
        if len(groups) == 1 and not own_clocks:
            groups = _by_position(channels, clocks, doubts)
        doubts += _doubts_of_days(clocks[0])
    if source.settings.time_column is None:
        source.warnings += doubts
    return groups, start_of(stamps, in_seconds(clocks[0]) if clocks else None)


def in_seconds(clock: Channel) -> Floats:
    return clock.values * SECONDS[clock.unit.lower()]


def start_of(stamps: Stamps | None, time: Floats | None) -> np.datetime64 | None:
    """The moment at which `time` is zero, or else that of the first row."""
    if not stamps or not stamps.dated or stamps.doubt:
        return None
    if time is None:
        return first_moment(stamps)
    # Stamps are cut to whole seconds, so the latest start that they allow is the true one.
    lead = (elapsed_time(stamps) - time)[:1000]
    known = lead[np.abs(lead) < 1e11]
    if not len(known):
        return None
    known = known[known <= known[0] + max(tick(stamps), 1.0)]  # before any pause
    return first_moment(stamps) + np.timedelta64(round(known.max() * 1e6), "us")


def _ranked(channels: Sequence[Channel]) -> list[Channel]:
    """The clocks, those that are called so and those that seldom start again first."""
    clocks = list(filter(is_clock, channels))
    return sorted(clocks, key=lambda clock: (not names_time(clock.name), _restarts(clock)))


def _restarts(clock: Channel) -> int:
    return int(np.count_nonzero(clock.values[1:] < clock.values[:-1]))


def _stops(clock: Channel) -> int:
    return int(np.count_nonzero(clock.values[1:] <= clock.values[:-1]))


def _agree(one: Floats, other: Floats, slack: float) -> bool:
    """Whether two clocks differ by no more than a constant, give or take `slack` seconds."""
    known = np.isfinite(one) & np.isfinite(other)
    if not known.any():
        return True
    one, other = one[known], other[known]
    return bool(np.ptp(one - other) <= slack + _DRIFT * max(np.ptp(one), np.ptp(other)))


def _step(time: Floats) -> float:
    steps = np.diff(time)
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0


def _keeps_pace(clock: Channel, stamps: Stamps, doubts: list[str]) -> bool:
    """Whether a column in a unit of time is the time, where the rows also have stamps."""
    time, elapsed = in_seconds(clock), elapsed_time(stamps)
    if not _step(elapsed) or _agree(time, elapsed, 2 * max(tick(stamps), 0.5)):
        return True
    if not names_time(clock.name):  # a duration, such as how long a pump has run
        return False
    # A test's own time may stop for a pause, or start again, and otherwise keep pace.
    usual = _step(spread_time(stamps))
    paced = abs(_step(time) - usual) <= 0.25 * usual
    kept = (paced or not stamps.dated) and not _restarts(clock)
    label = clock.name or f"Column {clock.column}"
    doubts.append(
        f"{label} runs for {np.nanmax(time) - np.nanmin(time):g} s, but the times of day for "
        f"{np.nanmax(elapsed) - np.nanmin(elapsed):g} s. The time was taken from "
        f"{'the first' if kept else 'the second'}; to change that, give the time column."
    )
    return kept


def _by_position(
    channels: Sequence[Channel], clocks: list[Channel], doubts: list[str]
) -> list[Group]:
    """Time columns that disagree, named alike and each beside channels, are of separate tables."""
    main = clocks[0]
    named = [c for c in clocks if names_time(c.name) and _stops(c) <= _stops(main)]
    time = in_seconds(main) if len(named) > 1 else None
    apart = [c for c in named if time is not None and not _agree(time, in_seconds(c), _step(time))]
    if not apart:
        return [Group(channels, main)]
    order = [channel for channel in channels if channel.numeric]
    if order[-1] in named and order[0] not in named:  # each stands after its channels
        order.reverse()
    unlike = len({re.sub(r"[\W\d_]", "", clock.name.lower()) for clock in (main, *apart)}) > 1
    if unlike or order[-1] in named or any(a in named and b in named for a, b in pairwise(order)):
        doubts.append(
            f"The times in columns {main.column} and {apart[0].column} do not agree. Column "
            f"{main.column} was used; to change that, give the time column."
        )
        return [Group(channels, main)]
    owners, owner = dict.fromkeys(channels, main), main
    for channel in order:
        if channel in named:
            owner = channel if channel in apart else main
        owners[channel] = owner
    return by_owner(owners)


def _doubts_of_order(channels: Sequence[Channel]) -> list[str]:
    """Some loggers list the latest sample first, which would turn every loop round."""
    return [
        f"{channel.name} runs backwards, so it is not the time. If the latest sample is at the "
        "top, sort the rows."
        for channel in channels
        if channel.numeric and channel.name and names_time(channel.name)
        if is_clock(replace(channel, values=channel.values[::-1]))
    ]


def _doubts_of_days(clock: Channel) -> list[str]:
    """Under a heading such as 'Date/Time', days are those of a calendar."""
    in_days = clock.unit.lower() == "d" and _DATE_NAME.search(clock.name)
    if not in_days or np.nanmax(clock.values) > _FIRST_SERIAL_DAY:
        return []
    step = _step(clock.values)
    return [
        f"{clock.name} is labelled in days, but its numbers are no dates. It was read as "
        f"{step:g} days between samples. If that should be seconds, give the log's interval."
    ]


def by_length(channels: Sequence[Channel], clocks: Sequence[Channel]) -> list[Group]:
    """Where time columns differ in length, a row is not one instant: each has its own channels."""
    lengths = {clock: filled_length(clock) for clock in clocks}
    if max(lengths.values()) - min(lengths.values()) <= 1:
        return [Group(channels, clocks[0])]
    owners = {}
    for channel in channels:
        fitting = [clock for clock in clocks if lengths[clock] >= filled_length(channel)] or clocks
        owners[channel] = min(
            fitting,
            key=lambda c: (lengths[c], c.column > channel.column, abs(c.column - channel.column)),
        )
    return by_owner(owners)


def by_owner(owners: dict[Channel, Channel]) -> list[Group]:
    """A group for each time column, cut to the rows that it uses."""
    groups = []
    for clock in dict.fromkeys(owners.values()):
        members = [channel for channel, owner in owners.items() if owner is clock]
        length = max(map(filled_length, members))
        cut = {each: replace(each, values=each.values[:length]) for each in members}
        groups.append(Group(list(cut.values()), cut[clock]))
    return groups


def by_family(channels: Sequence[Channel], families: Sequence[str]) -> list[Group]:
    """Series of one length share a time, unless their groups or structs each have their own."""
    members: dict[str, list[Channel]] = {}
    for channel, family in zip(channels, families, strict=True):
        members.setdefault(family, []).append(channel)
    groups: list[Group] = []
    loose: list[Channel] = []
    for own in members.values():
        clock = best_clock(own) or next((c for c in own if c.values.dtype.kind == "M"), None)
        same = (i for i, group in enumerate(groups) if _is_same(group.time, clock))
        if clock is None:
            loose += own
        elif (index := next(same, None)) is not None:
            groups[index] = replace(groups[index], channels=[*groups[index].channels, *own])
        else:
            groups.append(Group(own, clock))
    if len(groups) == 1:
        return [Group(channels, best_clock(channels) or groups[0].time)]
    return [*groups, Group(loose)] if loose else groups


def _is_same(one: object, other: object) -> bool:
    if not isinstance(one, Channel) or not isinstance(other, Channel):
        return False
    alike = one.unit == other.unit and one.numeric == other.numeric
    return alike and np.array_equal(one.values, other.values, equal_nan=True)


def filled_length(channel: Channel) -> int:
    """The number of rows up to a channel's last value."""
    if not channel.numeric:
        return 0
    present = np.flatnonzero(~np.isnan(channel.values))
    return int(present[-1]) + 1 if len(present) else 0
