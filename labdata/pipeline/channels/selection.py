"""Which column a user means, or which one plays a role that they left open."""

import re
from collections.abc import Sequence

import numpy as np

from labdata.errors import InputError, nearest, suggestion
from labdata.pipeline.channels.columns import LogColumn, Logged
from reduction.arrays import Floats

_NAMES = {
    "force": r"force|load|shear|kraft|charge|fuerza|carga|forza|荷重|荷载|载荷|^[fpv]$",
    "displacement": r"d[ie]sp|défl|defl|d[ée]placement|stroke|drift|weg|travel|position|extension"
    r"|rotation|spostamento|変位|位移|^[du]$",
}
_KINDS = {"force": ("force", "moment"), "displacement": ("length", "strain")}
_OTHER_PURPOSE = r"axial|vertical|command|cmd|set ?point|sollwert|consigne|target|step|stage|error"
_MOST_LISTED = 40


def find_log(logs: Sequence[Logged], wanted: str | int) -> Logged:
    """The log that a name, a file name or a number from 1 stands for."""
    for log in logs:
        if str(wanted).casefold() in (name.casefold() for name in log.names):
            return log
    hint = suggestion(str(wanted), (log.label for log in logs))
    raise InputError(f"there is no log {wanted!r}; {hint}")


def find_columns(logs: Sequence[Logged], wanted: str | int) -> list[LogColumn]:
    """The columns that a name, a whole heading or a number from 1 stands for; at least one."""
    columns = [column for log in logs for column in log.columns]
    text = " ".join(str(wanted).split())
    named = columns if isinstance(wanted, str) else []
    matches = (
        [each for each in named if each.name == text]
        or [each for each in named if each.heading == text]
        or [
            each
            for each in named
            if text.casefold() in (each.name.casefold(), each.heading.casefold())
        ]
        or [each for each in logs[0].columns if str(each.number) == text]
    )
    if matches:
        return matches
    if any(text in log.text_columns for log in logs):
        problem = f"{text!r} holds text, not numbers."
    else:
        close = None if text.isdecimal() else nearest(text, (each.name for each in columns))
        problem = f"there is no channel {wanted!r}{f'; did you mean {close!r}?' if close else '.'}"
    raise InputError(f"{problem} The channels are: {listing(columns)}")


def candidates(logs: Sequence[Logged], role: str) -> list[LogColumn]:
    """The channels most likely to be the force or the displacement, in the first log with any."""
    return next(filter(None, (_candidates(log.columns, role) for log in logs)), [])


def _candidates(columns: Sequence[LogColumn], role: str) -> list[LogColumn]:
    enough = max(len(each.values) for each in columns) / 100  # not a block of a few closing values
    kinds = {each: each.kind for each in columns if _holds_more(each.values, enough)}
    named = [each for each in kinds if re.search(_NAMES[role], each.name, re.IGNORECASE)]
    first, second = _KINDS[role]
    measured = [each for each in kinds if kinds[each] == first]
    found = (
        [each for each in measured if each in named]
        or [each for each in named if kinds[each] == second]
        or measured
        or [each for each in named if kinds[each] in (None, "voltage", "bridge output")]
    )
    return [each for each in found if not re.search(_OTHER_PURPOSE, each.name, re.I)] or found


def _holds_more(values: Floats, count: float) -> bool:
    """Whether there are more numbers than `count`. The first few nearly always tell."""
    parts = values[: int(2 * count) + 1], values
    return any(np.count_nonzero(~np.isnan(each)) > count for each in parts)


def listing(columns: Sequence[LogColumn]) -> str:
    """Channels with their column numbers and units, for a message."""
    several = len({column.log for column in columns}) > 1
    shown = []
    for column in columns[:_MOST_LISTED]:
        unnamed = column.name == f"column {column.number}"
        label = column.name if unnamed else f"{column.number} {column.name!r}"
        label += f" ({column.unit})" if column.unit else ""
        shown.append(f"{label} in {column.log}" if several else label)
    rest = len(columns) - _MOST_LISTED
    return ", ".join(shown) + (f" and {rest} more" if rest > 0 else "")
