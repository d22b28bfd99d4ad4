"""The logs of a test as columns, each on a time base."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

import numpy as np
import xarray as xr

from labdata.description import Log
from labdata.errors import InputError
from labdata.logs import seconds_of
from labdata.units.parsing import kind_of
from reduction.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class TimeBase:
    """Columns that share one were sampled together."""

    length: int
    seconds: Floats | None

    @cached_property
    def in_order(self) -> tuple[Floats, Indices]:
        """Its distinct times, rising, and the first sample at each."""
        assert self.seconds is not None
        times, samples = np.unique(self.seconds, return_index=True)
        return times[~np.isnan(times)], samples[~np.isnan(times)]


@dataclass(frozen=True, eq=False)
class LogColumn:
    log: str
    name: str
    heading: str
    number: int
    unit: str
    values: Floats
    base: TimeBase

    @property
    def kind(self) -> str | None:
        """What its unit measures; None if the log gives none, or one that is not known."""
        try:
            return (kind_of(self.unit) or "other") if self.unit else None
        except InputError:
            return None

    def on(self, base: TimeBase) -> Floats:
        """The values at the times of another base; NaN where this one has none."""
        if base is self.base:
            return self.values
        if base.seconds is None or self.base.seconds is None:
            raise InputError(
                f"{self.name!r} was not sampled with the force, and one of them has no time; give "
                "the log's interval"
            )
        return np.interp(base.seconds, *self.history(), left=np.nan, right=np.nan)

    def history(self) -> tuple[Floats, Floats]:
        """Time and value of each sample that has a time."""
        if self.base.seconds is None:
            raise InputError(f"{self.name!r} has no time; give the interval of {self.log}")
        timed = ~np.isnan(self.base.seconds)
        if (np.diff(self.base.seconds[timed]) < 0).any():
            raise InputError(
                f"the time of {self.name!r} runs backwards; read one block of {self.log}"
            )
        return self.base.seconds[timed], self.values[timed]


@dataclass(frozen=True, eq=False)
class Logged:
    """What one logger recorded, in one file or in several that follow each other."""

    names: tuple[str, ...]
    """What the description may call it: each file's name, stem and number."""
    columns: list[LogColumn]
    text_columns: list[str]
    start: np.datetime64 | None
    start_assumed: str | None = None
    """A sentence, if the day of `start` was guessed and that has not been said yet."""

    @property
    def label(self) -> str:
        return self.names[0]

    @property
    def base(self) -> TimeBase:
        """The base of its longest channels."""
        return max((column.base for column in self.columns), key=lambda base: base.length)


def as_logged(log: xr.Dataset, entry: Log, number: int, taken: Sequence[str]) -> Logged:
    """A lone column without a heading is named after its file. `taken` are other logs' labels."""
    file = PurePath(entry.path.replace("\\", "/"))
    label = entry.name or file.stem
    if label in taken or label.isdecimal():
        label = f"{label} (log {number})"
    bases: dict[object, TimeBase] = {}
    columns = []
    for name, channel in log.data_vars.items():
        if channel.dims not in bases:
            seconds = seconds_of(log, channel)
            if entry.interval:
                seconds = np.arange(0.0, channel.size, dtype=float) * entry.interval
            bases[channel.dims] = TimeBase(channel.size, seconds)
        facts = channel.attrs
        title = label if len(log) == 1 and not facts["heading"] else str(name)
        columns.append(
            LogColumn(
                label,
                title,
                facts["heading"],
                facts["column"],
                facts["units"],
                channel.values,  # to_numpy would import pint
                bases[channel.dims],
            )
        )
    texts = [str(name) for name, each in log.coords.items() if "column" in each.attrs]
    start = np.datetime64(log.attrs["start"]) if "start" in log.attrs else None
    assumed = log.attrs.get("start_assumed")
    assumed = (
        f"{entry.path}: {assumed}" if assumed and assumed not in log.attrs["warnings"] else None
    )
    return Logged((label, entry.path, file.name, str(number)), columns, texts, start, assumed)
