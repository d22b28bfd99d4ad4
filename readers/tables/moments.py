"""Dates and times of day, as loggers and spreadsheets spell them."""

import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Moments = NDArray[np.datetime64]

_DAY = np.timedelta64(1, "D")
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_DATE = r"(\d{1,4}|[a-z]{3,9})([-/.年 ]) ?(\d{1,2}|[a-z]{3,9})[-/.,月 ] ?(\d{1,4})日?"
_TIME = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)? ?([ap]\.?m\.?)? ?(?:z|utc|[-+]\d\d:?\d\d)?"
_STAMP = re.compile(rf"^(?:{_DATE})?[-t_, ]*(?:{_TIME})?$", re.ASCII)
_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_BATCH = 1 << 14
_MOST_DIGITS = 9


@dataclass(frozen=True, eq=False)
class Stamps:
    """A column of moments. Without a date they count from 1970, and run on past midnight."""

    moments: Moments
    dated: bool
    timed: bool
    doubt: str | None = None
    """A date whose day and month cannot be told apart. `moments` then takes the day first."""
    steady: bool = True
    """False if the time between the moments depends on that doubt."""
    day_assumed: str | None = None
    """A date such as 24/03/15 that was read day first, but might have its year first."""
    spans_assumed: bool = False
    """Whether the time between the moments depends on that too."""
    of_day: bool = True
    """False for a time that has gone by, which tells no time of day."""


def is_stamp(cell: object) -> bool:
    """Whether a cell is spelt like a date or a time of day."""
    text = "" if isinstance(cell, int | float | None) else _plain(str(cell)).strip()
    found = _STAMP.match(text) if 4 < len(text) < 50 else None
    if not found or not (found[1] or found[5]):
        return False
    return all(part[:3] in _MONTHS for part in found.group(1, 3) if part and part.isalpha())


def parse_stamps(texts: Sequence[str] | NDArray[Any], order: str | None = None) -> Stamps | None:
    """None unless nearly all of the texts that are not empty are dates or times."""
    column = pd.Series(texts, dtype=object)
    given = column[column != ""]
    if not len(given) or not any(_STAMP.match(_plain(text)) for text in given.iloc[:3]):
        return None
    if re.fullmatch(r"\d{4}-\d\d-\d\d[ T]\d\d:[\d:.]+", given.iloc[0]):  # the fast way
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            moments = pd.to_datetime(column, format="ISO8601", errors="coerce", utc=True)
        return _checked(Stamps(_as_moments(moments.dt.tz_localize(None)), True, True), len(given))

    first_date, timed = None, False
    dates: dict[str, Moments] = defaultdict(lambda: np.full(len(column), "NaT", "datetime64[us]"))
    clock = np.full(len(column), "NaT", "timedelta64[us]")
    bare = np.zeros(len(column), dtype=bool)
    for rows, fields in _by_shape(column.tolist()):
        if fields.shape[1]:
            first_date = first_date or fields.shape
            also = ["ymd"] if _is_short(first_date, order) else []
            for each in {*_orders(first_date, order), *also}:
                dates[each][rows] = _dates(fields, each)
            clock[rows], bare[rows] = 0, not fields.shape[5]
        if fields.shape[5]:
            clock[rows], timed = _time_of_day(fields), True
    if not first_date:
        moments_ = np.datetime64(0, "us") + clock
        return _checked(Stamps(past_midnight(moments_), False, True), len(given)) if timed else None
    if timed:
        # Spreadsheets leave out the time at midnight. Later in a day, it is just missing.
        days = np.fmax.reduce(list(dates.values()))
        clock[1:][bare[1:] & (days[1:] == days[:-1]) & ~bare[:-1]] = np.timedelta64("NaT")
    readings = [dates[each] + clock for each in _orders(first_date, order)]
    most = max(_count(each) for each in readings)
    first, *others = (each for each in readings if _count(each) == most)
    assumed, spans_assumed = None, False
    if (
        timed
        and _is_short(first_date, order)
        and _count(year_first := dates["ymd"] + clock) >= most
    ):
        # Read the wrong way round, each midnight adds a year.
        if most and _longest_step(year_first) < 360 * _DAY <= _longest_step(first):
            return _checked(Stamps(year_first, True, True), len(given))
        if first_date[2] != "." and _longest_step(year_first) <= _longest_step(first):
            assumed = given.iloc[0]
            spans_assumed = not np.array_equal(np.diff(year_first), np.diff(first), equal_nan=True)
    differing = [each for each in others if not np.array_equal(each, first, equal_nan=True)]
    steady = all(
        np.array_equal(np.diff(each), np.diff(first), equal_nan=True) for each in differing
    )
    doubt = given.iloc[0] if differing else None
    return _checked(Stamps(first, True, timed, doubt, steady, assumed, spans_assumed), len(given))


def parse_moment(text: str, order: str | None = None) -> np.datetime64 | None:
    """One date with its time of day; None if it is not one, or is in doubt."""
    stamps = parse_stamps([" ".join(text.split())], order)
    return stamps.moments[0] if stamps and stamps.dated and not stamps.doubt else None


def past_midnight(moments: Moments) -> Moments:
    """Times of day that fall back by half a day or more have passed midnight."""
    known = np.flatnonzero(~np.isnat(moments))
    days = np.zeros(len(moments), dtype=int)
    days[known[1:]] = np.diff(moments[known]) < -_DAY.astype("timedelta64[h]") / 2
    return moments + np.cumsum(days) * _DAY


def seconds(spans: NDArray[Any]) -> NDArray[np.float64]:
    return np.asarray(spans / np.timedelta64(1, "s"), dtype=float)


def _plain(text: str) -> str:
    """In lower case, and without the full-width digits of East Asian keyboards."""
    return unicodedata.normalize("NFKC", text).lower()


def _count(moments: Moments) -> int:
    return int(np.count_nonzero(~np.isnat(moments)))


def _checked(stamps: Stamps, given: int) -> Stamps | None:
    return stamps if _count(stamps.moments) >= 0.9 * given else None


def _as_moments(column: Any) -> Moments:
    return np.asarray(column.to_numpy(), dtype="datetime64[us]")


@dataclass(frozen=True, eq=False)
class _Fields:
    """Stamps that differ only in their digits. `shape` matches them with zeros for digits."""

    shape: re.Match[str]
    characters: NDArray[np.uint32]
    starts: NDArray[np.intp]

    def number(self, group: int) -> NDArray[np.float64]:
        """A group of `_STAMP` in each stamp: zero if it is absent, and NaN if it is a word."""
        value = np.full(len(self.starts), np.nan if (self.shape[group] or "").isalpha() else 0.0)
        for place in range(*self.shape.span(group))[:_MOST_DIGITS]:
            value = 10 * value + self.characters[self.starts + place] - ord("0")
        return value


def _by_shape(texts: list[str]) -> Iterator[tuple[NDArray[np.intp], _Fields]]:
    """The rows of each shape of stamp. A long log has few, so few need be matched."""
    for first in range(0, len(texts), _BATCH):
        batch = [text.replace("\0", "") for text in texts[first : first + _BATCH]]
        joined = _plain("\0".join(batch))
        characters = np.frombuffer(joined.encode("utf-32-le", "replace"), dtype="<u4")
        starts = np.append(0, np.flatnonzero(characters == 0) + 1)
        codes, shapes = pd.factorize(np.array(joined.translate(_AS_ZEROS).split("\0"), object))
        for code, shape in enumerate(shapes):
            if match := _STAMP.match(shape):
                rows = np.flatnonzero(codes == code)
                yield first + rows, _Fields(match, characters, starts[rows])


def _time_of_day(fields: _Fields) -> NDArray[np.timedelta64]:
    hours, minutes, whole, fraction = map(fields.number, (5, 6, 7, 8))
    if half := fields.shape[9]:
        hours = hours % 12 + 12 * half.startswith("p")
    fraction /= 10 ** min(len(fields.shape[8] or ""), _MOST_DIGITS)
    total = ((hours * 60 + minutes) * 60 + whole + fraction) * 1e6
    return total.round().astype("timedelta64[us]")


def _orders(shape: re.Match[str], stated: str | None) -> list[str]:
    first, mark, second = shape.group(1, 2, 3)
    if first.isalpha():
        return ["mdy"]
    if len(first) == 4:
        return ["ymd"]
    if stated and not second.isalpha():
        return [stated]
    return ["dmy"] if second.isalpha() or mark == "." else ["dmy", "mdy"]


def _is_short(shape: re.Match[str], stated: str | None) -> bool:
    """Whether the date is three pairs of digits, of which the first might be the year."""
    return not stated and all(part == "00" for part in shape.group(1, 3, 4))


def _longest_step(moments: Moments) -> np.timedelta64:
    steps = np.abs(np.diff(moments[~np.isnat(moments)]))
    return steps.max() if len(steps) else np.timedelta64(0, "us")


def _dates(fields: _Fields, order: str) -> Moments:
    """NaT for a day that is not in the calendar."""
    groups = dict(zip(order, (1, 3, 4), strict=True))
    year, month, day = (fields.number(groups[key]) for key in "ymd")
    if (name := fields.shape[groups["m"]][:3]) in _MONTHS:
        month[:] = _MONTHS.index(name) + 1
    year = np.where(year >= 100, year, year + np.where(year < 70, 2000, 1900))
    known = (year >= 1000) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(known, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    days = months + np.where(known, day - 1, 0).astype(int) * _DAY
    known &= days < months + np.timedelta64(1, "M")
    return np.where(known, days, np.datetime64("NaT", "D")).astype("datetime64[us]")
