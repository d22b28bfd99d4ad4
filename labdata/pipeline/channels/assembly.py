"""Several logs become one test, on the time of the first."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from labdata.description import Log
from labdata.errors import InputError
from labdata.pipeline.channels.columns import LogColumn, Logged, TimeBase
from labdata.pipeline.channels.joining import clock_lag, join, same_channels
from labdata.pipeline.channels.selection import find_columns
from labdata.pipeline.notes import Notes
from reduction import ReductionError
from reduction.alignment import find_offsets

_CHOICES = (
    'give it align = "after" if it follows, "row" if its rows are the same samples, or "clock"; or '
    "an offset; or match, a channel that both recorded"
)


def assemble(
    files: Sequence[Logged], entries: Sequence[Log], notes: Notes
) -> tuple[list[Logged], list[dict[str, Any]]]:
    """A log for each logger, and for each file an account of how it was fitted in."""
    accounts: list[dict[str, Any]] = [
        dict.fromkeys(("align", "offset", "correlation")) for _ in files
    ]
    if len({str(each.start)[:10] for each in files if each.start is not None}) > 1:
        # The order of a date's parts decides how far apart logs of different days are.
        notes.warn(*(each.start_assumed for each in files if each.start_assumed))
    # Files that follow one another are joined first, so that a logger is aligned as a whole.
    loggers = [(files[0], 0)]
    for index in range(1, len(files)):
        (earlier, first), later, entry = loggers[-1], files[index], entries[index]
        if entry.method == "after" or (not entry.method and _follows(earlier, later)):
            joined, shift = join(earlier, later, entry, notes)
            loggers[-1] = (joined, first)
            accounts[index] |= {"align": "after", "offset": shift}
            notes.assume(
                f"{later.label} follows {earlier.label}, from its sample {earlier.base.length}."
            )
        else:
            loggers.append((later, index))
    logs = [loggers[0][0]]
    for log, index in loggers[1:]:
        aligned, account = _aligned(logs, log, entries[index], notes)
        logs.append(aligned)
        accounts[index] |= account
    return logs, accounts


def _follows(earlier: Logged, later: Logged) -> bool:
    """Like channels go on from each other, unless they could as well have been side by side."""
    if not same_channels(earlier, later):
        return False
    first, second = earlier.base.seconds, later.base.seconds
    if first is not None and second is not None:
        lag = clock_lag(earlier, later)
        if np.nanmin(second) + (lag or 0.0) >= np.nanmax(first):
            return True
        if lag and np.nanmax(second) + lag > np.nanmin(first):
            return False
    measured = [column for column in later.columns if column.kind != "time"]
    unnamed = not any(column.heading for column in measured)
    return earlier.base.length != later.base.length or (len(measured) > 1 and not unnamed)


def _method(first: Logged, log: Logged) -> str:
    a, b = first.base.seconds, log.base.seconds
    lag = clock_lag(first, log)
    alike = first.base.length == log.base.length and not lag
    together = a is None or b is None or np.array_equal(a, b, equal_nan=True)
    could_follow = a is None and len(log.columns) > 1 and same_channels(first, log)
    if alike and together and not could_follow:
        return "row"
    if lag is not None:
        return "clock"
    raise InputError(
        f"how does {log.label} fit with {first.label}? In its [[logs]] table, {_CHOICES}"
    )


def _aligned(
    earlier: list[Logged], log: Logged, entry: Log, notes: Notes
) -> tuple[Logged, dict[str, Any]]:
    first = earlier[0]
    method = entry.method or _method(first, log)
    if method == "row":
        notes.assume(
            f"The rows of {log.label} were taken as the same samples as those of {first.label}."
        )
        return _row_by_row(first.base, log, notes), {"align": method}

    offset, correlation = entry.offset, None
    if method == "clock":
        if (offset := clock_lag(first, log)) is None:
            raise InputError(
                f"{first.label} and {log.label} do not both give a certain date and time of day; "
                "give dates if day and month are in doubt, or align by offset or match"
            )
    elif entry.match:
        offset, correlation = _matched(earlier, log, entry.match, notes)
    assert offset is not None
    how = {"clock": "by the clocks", "offset": "as stated"}.get(method, "by the channel in both")
    notes.assume(f"The time of {log.label} was shifted by {offset:.6g} s, {how}.")
    bases = {base: _shifted(base, offset) for base in {column.base for column in log.columns}}
    moved = replace(log, columns=[replace(each, base=bases[each.base]) for each in log.columns])
    ours, theirs = (each.columns[0].history()[0] for each in (first, moved))
    if theirs[0] >= ours[-1] or theirs[-1] <= ours[0]:
        raise InputError(
            f"shifted by {offset:.6g} s, {log.label} does not overlap {first.label}; {_CHOICES}"
        )
    return moved, {"align": method, "offset": offset, "correlation": correlation}


def _shifted(base: TimeBase, offset: float) -> TimeBase:
    return base if base.seconds is None else TimeBase(base.length, base.seconds + offset)


def _row_by_row(base: TimeBase, log: Logged, notes: Notes) -> Logged:
    def fitted(column: LogColumn) -> LogColumn:
        if len(column.values) != base.length:
            notes.warn(
                f"{log.label} has {len(column.values)} rows against {base.length} in the first "
                "log. They were matched from the top."
            )
        values = np.full(base.length, np.nan)
        values[: len(column.values)] = column.values[: base.length]
        return replace(column, values=values, base=base)

    return replace(log, columns=[fitted(column) for column in log.columns])


def _matched(
    earlier: list[Logged], log: Logged, names: list[str | int], notes: Notes
) -> tuple[float, float]:
    ours, theirs = find_columns(earlier, names[0])[0], find_columns([log], names[-1])[0]
    pair = f"{ours.name!r} of {ours.log} and {theirs.name!r} of {log.label}"
    try:
        matches = find_offsets(ours.history(), theirs.history())
    except ReductionError as error:
        raise InputError(f"matching {pair}: {error}; check that they measure the same") from None
    best, lag = matches[0], clock_lag(earlier[0], log)
    if len(matches) > 1:
        offsets = ", ".join(f"{match.offset:.4g} s" for match in matches[:4])
        if lag is None:
            raise InputError(
                f"{pair} agree as well at several offsets ({offsets}); give the offset"
            )
        best = min(matches, key=lambda match: abs(match.offset - lag))
        notes.warn(
            f"{pair} agree as well at several offsets ({offsets}). The nearest to the "
            "clocks' is used."
        )
    return best.offset, best.correlation
