"""The times of a sheet's stages, in the log's seconds, from dates and times of day."""

import re

import numpy as np

from labdata.pipeline.gauges.sheet import Sheet
from readers.tables.moments import parse_stamps, seconds
from reduction.arrays import Floats

_DAY = 86_400.0
_NIGHT = 6 * 3600.0
_PAUSE = 3600.0  # the longest that a logger may be stopped while a stage is read
_MIDNIGHT = re.compile(r"[ T]00:00(:00)?$")


def stamp_texts(sheet: Sheet) -> list[str]:
    """Each stage's time, with the date that was last typed in a column of its own."""
    times = sheet.roles["time"].texts
    if "date" not in sheet.roles:
        return times
    texts, date = [], ""
    for typed, time in zip(sheet.roles["date"].texts, times, strict=True):
        date = _MIDNIGHT.sub("", typed) or date
        texts.append(f"{date} {time}".strip() if time else "")
    stamps = parse_stamps(texts)
    return texts if stamps and stamps.dated else times


def clock_times(texts: list[str], start: np.datetime64, logged: Floats) -> Floats:
    """Seconds from the log's `start`; NaN where the day cannot be told. `logged` is in order."""
    readings = [each for order in ("dmy", "mdy") if (each := parse_stamps(texts, order))]
    if readings[0].dated:
        times = max(
            (seconds(each.moments - start) for each in readings),
            key=lambda each: _near(each, logged).sum(),
        )
        stamps = parse_stamps(texts)
        if _near(times, logged).any() or not (stamps and stamps.doubt):
            return times
    moments = readings[0].moments
    midnight = float(seconds(np.asarray(start.astype("datetime64[D]") - start)))
    if logged[-1] - logged[0] < _DAY - _NIGHT:
        return seconds(moments - moments[~np.isnat(moments)][0].astype("datetime64[D]")) + midnight
    of_day = seconds(moments - moments.astype("datetime64[D]")) + midnight
    return _on_their_days(of_day, logged)


def _near(times: Floats, logged: Floats) -> np.ndarray:
    later = np.clip(np.searchsorted(logged, times), 1, len(logged) - 1)
    away = np.minimum(np.abs(logged[later] - times), np.abs(logged[later - 1] - times))
    return np.asarray(away <= _PAUSE)


def _on_their_days(of_day: Floats, logged: Floats) -> Floats:
    """A time is known if the earliest and the latest days that keep the stages in order agree."""
    days = np.arange(logged[0] // _DAY, logged[-1] // _DAY + 2) * _DAY
    earliest, latest = np.full((2, len(of_day)), np.nan)
    for found, way in ((earliest, 1), (latest, -1)):
        bound = -np.inf
        for stage in range(len(of_day))[::way]:
            times = of_day[stage] + days
            if len(open_ := way * times[_near(times, logged) & (way * times >= bound)]):
                bound = open_.min()
                found[stage] = way * bound
    return np.where(earliest == latest, earliest, np.nan)


def stage_days(sheet: Sheet, times: Floats) -> np.ndarray:
    """A number for each stage's day: by its date, else by the log's `times`, else by worksheet."""
    column = sheet.roles.get("date") or sheet.roles.get("time")
    stamps = parse_stamps(column.texts) if column else None
    if stamps and stamps.dated:
        known = ~np.isnat(stamps.moments)
        times = np.where(known, seconds(stamps.moments - stamps.moments[known][0]), np.nan)
    read = np.flatnonzero(~np.isnan(times))
    nights = np.zeros(len(times), dtype=int)
    nights[read[1:]] = np.abs(np.diff(times[read])) > _NIGHT
    return np.cumsum(nights) if len(read) else np.array(sheet.parts)
