"""Time gone by, written as a stopwatch shows it: 01:02.5, 100:00:00 or 2 days 03:00:00."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from readers.tables.moments import Stamps

MINUTES_FIRST = re.compile(r"(?<![a-z:])m(?:m|ins?)? ?: ?s", re.IGNORECASE)
"""A heading that says so, such as 'Time (mm:ss)'."""

_DURATION = re.compile(
    r"(?:(?:(\d{1,4})(?:[ .:]| ?(?:d|days?|日),? ?))?(\d{1,5})[:時])?"
    r"(\d{1,6})[:分](\d\d(?:[.,]\d+)?)秒?",
    re.ASCII,
)
_TWO_PARTS = re.compile(r"\d+:\d\d")
_HOUR = 3600


def parse_durations(texts: NDArray[Any], *, minutes_first: bool = False) -> Stamps | None:
    """None unless nearly all are such times, and mostly run forwards.

    01:02 might be hours and minutes, so it is read only if `minutes_first` is known.
    """
    opening = [text for text in texts[texts != ""][:3] if _DURATION.fullmatch(text)]
    if not opening or (not minutes_first and all(map(_TWO_PARTS.fullmatch, opening))):
        return None
    total = np.fromiter(map(_seconds, texts), float, len(texts))
    known = ~np.isnan(total)
    steps = np.diff(total[known])
    if np.count_nonzero(known) < 0.9 * np.count_nonzero(texts != ""):
        return None
    if np.count_nonzero(steps > 0) <= 3 * np.count_nonzero(steps < 0):
        return None
    if total[known].max() < _HOUR:  # a spreadsheet that saves mm:ss.0 drops the hours
        total[known] += _HOUR * np.append(0, np.cumsum(steps < -_HOUR / 2))
    moments = np.datetime64(0, "us") + (total * 1e6).round().astype("timedelta64[us]")
    return Stamps(moments, dated=False, timed=True, of_day=False)


def _seconds(text: str) -> float:
    if not (found := _DURATION.fullmatch(text)):
        return np.nan
    days, hours, minutes, seconds = found.groups("0")
    return (
        (24 * int(days) + int(hours)) * _HOUR + 60 * int(minutes) + float(seconds.replace(",", "."))
    )
