"""Joining a file to the one before it, after a logger was restarted."""

from dataclasses import replace

import numpy as np

from labdata.description import Log
from labdata.errors import InputError
from labdata.pipeline.channels.columns import LogColumn, Logged, TimeBase
from labdata.pipeline.channels.selection import find_columns
from labdata.pipeline.notes import Notes
from labdata.units.parsing import factor
from reduction.arrays import Floats
from reduction.calibration import step_between

_NOTABLE_STEP = 0.01  # of the range


def clock_lag(earlier: Logged, later: Logged) -> float | None:
    """Seconds from one log's time zero to the other's, if both know the time of day."""
    if earlier.start is None or later.start is None:
        return None
    return float((later.start - earlier.start) / np.timedelta64(1, "s"))


def join(earlier: Logged, later: Logged, entry: Log, notes: Notes) -> tuple[Logged, float | None]:
    """The two as one log, and what was added to the later one's time."""
    before, after = _by_name(earlier), _by_name(later)
    if len(before) == len(after) == 1:
        after = dict(zip(before, after.values(), strict=True))
    if not before.keys() & after.keys():
        raise InputError(f"{later.label} has none of the channels of {earlier.label} to go on from")
    if lone := [
        column.name for key, column in (before | after).items() if (key in before) != (key in after)
    ]:
        notes.warn(
            f"Only one of {earlier.label} and {later.label} has {', '.join(map(repr, lone))}."
        )
    everything = "*" in entry.rezeroed
    rezeroed = (
        later.columns if everything else [find_columns([later], n)[0] for n in entry.rezeroed]
    )
    shift = _time_shift(earlier, later)

    bases: dict[tuple[TimeBase, TimeBase], TimeBase] = {}
    columns, stepped = [], []
    for key in before | after:
        first = before.get(key) or _absent(after[key], earlier)
        second = after.get(key) or _absent(first, later)
        if (first.base, second.base) not in bases:
            bases[first.base, second.base] = _joined_base(first.base, second.base, shift)
        values = _in_unit_of(first, second)
        step = step_between(first.values, values)
        if second in rezeroed and first.kind != "time":
            values = values - step
            notes.assume(
                f"In {later.label}, {second.name!r} was shifted by {-step:.4g} to go on from its "
                "last value."
            )
        elif first.kind != "time" and _is_notable(step, first.values, values):
            stepped.append(repr(first.name))
        joined = np.concatenate((first.values, values))
        columns.append(
            replace(
                first,
                log=earlier.label,
                unit=first.unit or second.unit,
                values=joined,
                base=bases[first.base, second.base],
            )
        )
    if stepped:
        notes.warn(
            f"There is a step in {', '.join(stepped[:6])} at sample {earlier.base.length}, where "
            f"{later.label} begins. If the logger was zeroed again, give that log rezeroed = true."
        )
    return replace(earlier, names=earlier.names + later.names, columns=columns), shift


def same_channels(earlier: Logged, later: Logged) -> bool:
    return _by_name(earlier).keys() == _by_name(later).keys()


def _by_name(log: Logged) -> dict[str, LogColumn]:
    return {column.name.casefold(): column for column in log.columns}


def _absent(column: LogColumn, log: Logged) -> LogColumn:
    return replace(column, values=np.full(log.base.length, np.nan), base=log.base)


def _in_unit_of(first: LogColumn, second: LogColumn) -> Floats:
    if first.unit.casefold() == second.unit.casefold() or not (first.unit and second.unit):
        return second.values
    if first.kind in (None, "other") or first.kind != second.kind:
        raise InputError(
            f"{first.name!r} is in {first.unit} in {first.log} but in {second.unit} in "
            f"{second.log}; export both alike"
        )
    return second.values * factor(second.unit, first.unit)


def _time_shift(earlier: Logged, later: Logged) -> float | None:
    """By the clocks if they allow it, else none if time runs on, else to follow straight on."""
    first, second = earlier.base.seconds, later.base.seconds
    if first is None or second is None:
        return None
    end, begin, lag = np.nanmax(first), np.nanmin(second), clock_lag(earlier, later)
    if lag is not None and np.nanmax(second) + lag < np.nanmin(first):
        raise InputError(
            f"{later.label} was recorded before {earlier.label}; list the logs in order"
        )
    if lag is not None and begin + lag >= end:
        return lag
    step = float(np.nanmedian(np.diff(first))) if len(first) > 1 else 0.0
    return 0.0 if begin >= end else float(end + step - begin)


def _joined_base(first: TimeBase, second: TimeBase, shift: float | None) -> TimeBase:
    length = first.length + second.length
    if shift is None or first.seconds is None or second.seconds is None:
        return TimeBase(length, None)
    return TimeBase(length, np.concatenate((first.seconds, second.seconds + shift)))


def _is_notable(step: float, before: Floats, after: Floats) -> bool:
    whole = np.concatenate((before, after))
    nearby = np.abs(np.concatenate((np.diff(before[-12:]), np.diff(after[:12]))))
    usual = np.fmax.reduce(nearby, initial=0.0)
    return bool(
        abs(step) > max(3 * usual, _NOTABLE_STEP * (np.fmax.reduce(whole) - np.fmin.reduce(whole)))
    )
