"""The clock that a table's dates and times of day make."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from readers.dataset import Channel, Floats
from readers.source import Source
from readers.tables.durations import MINUTES_FIRST, parse_durations
from readers.tables.moments import Stamps, parse_stamps, seconds

_FRACTIONS = {"ms": 1000, "msec": 1000, "us": 1, "µs": 1, "μs": 1}  # in microseconds
_LOOKED_AT = 500


def with_dates(
    channels: Sequence[Channel], source: Source
) -> tuple[list[Channel], dict[Channel, Stamps]]:
    """Columns of dates become such. Also what each column of dates or times holds."""
    dated, found = [], {}
    for channel in channels:
        stamps = stamps_of(channel, source)
        label = channel.name or f"column {channel.column}"
        if stamps and stamps.doubt:
            source.warnings.append(
                f"In {label}, {stamps.doubt!r} could have the day or the month first, so the "
                "dates stay text. Give dates as dmy or mdy."
            )
        elif stamps and stamps.dated:
            channel = replace(channel, values=stamps.moments)
            if stamps.day_assumed:
                source.start_assumed = (
                    f"In {label}, {stamps.day_assumed!r} was read as "
                    f"{first_moment(stamps).astype('datetime64[D]')}. If the year comes first, "
                    "give dates as ymd."
                )
                if stamps.spans_assumed:
                    source.warnings.append(source.start_assumed)
        elif stamps and stamps.of_day and (late := _past_a_day(channel)):
            source.warnings.append(
                f"In {label}, {late!r} was read as hours and minutes. If it is minutes and "
                "seconds, add (mm:ss) to the heading."
            )
        dated.append(channel)
        if stamps:
            found[channel] = stamps
    return dated, found


def stamps_of(channel: Channel, source: Source) -> Stamps | None:
    if channel.numeric:
        return None
    if channel.values.dtype.kind != "M":
        if MINUTES_FIRST.search(f"{channel.heading} {channel.unit}"):
            return parse_durations(channel.values, minutes_first=True)
        return parse_stamps(channel.values, source.settings.dates) or parse_durations(
            channel.values
        )
    known = channel.values[~np.isnat(channel.values)]
    timed = bool((known != known.astype("datetime64[D]")).any())
    return Stamps(channel.values, True, timed) if len(known) else None


def _past_a_day(channel: Channel) -> str | None:
    """A time such as 36:40, unless the heading says that it has hours."""
    if re.search(r"\bh(h|rs?|ours?)?\b", f"{channel.heading} {channel.unit}", re.IGNORECASE):
        return None
    some = [*channel.values[:: max(1, len(channel.values) // _LOOKED_AT)], channel.values[-1]]
    return next((text for text in some if re.fullmatch(r"(2[5-9]|[3-9]\d):\d\d", text)), None)


def wall_clock(
    found: dict[Channel, Stamps], channels: Sequence[Channel], chosen: Channel | None = None
) -> tuple[Stamps, Channel | None] | None:
    """The moment of each row, and the column that gave its part of a second, if one did.

    It is that of `chosen`, or else of the first column that tells the time of day.
    """
    timed = [channel for channel, each in found.items() if each.timed and each.steady]
    timed.sort(key=lambda channel: not found[channel].of_day)
    if chosen and not found[chosen].timed:  # dates, whose times may be in another column
        chosen = next((each for each in timed if not found[each].dated), chosen)
    if not (column := chosen or next(iter(timed), None)) or not found[column].steady:
        return None
    clock = found[column]
    dates = next((each for each in found.values() if not each.timed), None)
    if dates and not clock.dated and clock.of_day:
        if not dates.steady:  # the time of day alone would hide the days between the rows
            return None
        time_of_day = clock.moments - clock.moments.astype("datetime64[D]")
        moments = dates.moments + time_of_day
        known = dates.moments[~np.isnat(dates.moments)]
        if (known == known[0]).all():  # the day on which the test began, perhaps written once
            moments = known[0] + (clock.moments - np.datetime64(0, "us"))
        clock = Stamps(moments, True, True, dates.doubt)
    if np.isnat(clock.moments).all():
        return None
    for channel in channels:
        if channel.column == column.column + 1 and (finer := _with_fraction(clock, channel)):
            return finer, channel
    return clock, None


def first_moment(stamps: Stamps) -> np.datetime64:
    return stamps.moments[np.isnat(stamps.moments).argmin()]


def elapsed_time(stamps: Stamps) -> Floats:
    return seconds(stamps.moments - first_moment(stamps))


def tick(stamps: Stamps) -> float:
    """The finest step that the stamps can show [s], if that is a second or a minute; else 0."""
    counts = stamps.moments[~np.isnat(stamps.moments)].astype("datetime64[us]").astype(np.int64)
    return next((float(step) for step in (60, 1) if not (counts % (step * 10**6)).any()), 0.0)


def spread_time(stamps: Stamps) -> Floats:
    """Samples that share a coarse stamp are spread evenly over it, but not over a pause."""
    elapsed = elapsed_time(stamps)
    firsts = np.flatnonzero((np.diff(elapsed, prepend=-np.inf) != 0) & ~np.isnan(elapsed))
    if not 1 < len(firsts) < len(elapsed):
        return elapsed
    counts, gaps = np.diff(firsts, append=len(elapsed)), np.diff(elapsed[firsts])
    if not (gaps > 0).any():
        return elapsed
    lasting = gaps[gaps > 0].min()
    if np.count_nonzero(np.isclose(gaps, lasting)) == 1:  # one gap may itself be a pause
        lasting = min(lasting, tick(stamps) or 1.0)
    # Rows without a stamp may lie anywhere up to the next one.
    shared = np.append(elapsed, np.nan)[firsts + 1] == elapsed[firsts]
    spans = np.where(shared[:-1] & ((gaps > 1.5 * lasting) | (gaps < 0)), lasting, gaps)
    steps = spans / counts[:-1]
    steps = np.append(steps, np.median(steps))
    if shared[-1]:
        steps[-1] = min(steps[-1], lasting / counts[-1])
    rows = np.arange(len(elapsed))
    owner = np.maximum(np.searchsorted(firsts, rows, side="right") - 1, 0)
    return elapsed[firsts][owner] + steps[owner] * np.maximum(rows - firsts[owner], 0)


def _with_fraction(clock: Stamps, channel: Channel) -> Stamps | None:
    """Some loggers write whole seconds, and the rest in the next column."""
    label = channel.unit or re.sub(r".*\(|\)", "", channel.name)
    scale = _FRACTIONS.get(label.lower())
    if not channel.numeric or not scale or not tick(clock):
        return None
    fraction = channel.values * scale
    if not ((fraction >= 0) & (fraction < 1e6)).all():
        return None
    moments = clock.moments + fraction.round().astype("timedelta64[us]")
    falls = np.diff(moments) < np.timedelta64(0)
    return (
        None
        if (falls & (np.diff(clock.moments) == np.timedelta64(0))).any()
        else replace(clock, moments=moments)
    )
