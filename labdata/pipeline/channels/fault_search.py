"""Searching the columns of the logs for faults, on two cores if they are long."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from labdata.pipeline.channels.columns import LogColumn, Logged
from labdata.pipeline.channels.measurements import Measurements
from labdata.progress import tracked
from readers.dataset import LONG
from reduction.arrays import Floats
from reduction.health import Fault, find_faults
from reduction.scanning import extremes

_COUNTER = re.compile(r"cycle|count|index|step|stage|record|segment|^s/?no|^no\b|ステップ", re.I)


class FaultSearch:
    def __init__(self, logs: Sequence[Logged]) -> None:
        self._logs = logs
        self._early: dict[LogColumn, list[Fault]] = {}
        self._early_force: Floats = np.empty(0)

    def columns(self, measured: Measurements) -> list[LogColumn]:
        """Those that were used, and all others that measure something."""
        return [
            each
            for log in self._logs
            for each in log.columns
            if each in measured.used or not (each.kind == "time" or _COUNTER.search(each.name))
        ]

    @contextmanager
    def meanwhile(self, measured: Measurements) -> Iterator[None]:
        """Within this, a spare core makes a start on the unused gauges of a long log."""
        gauges = [
            each
            for each in self.columns(measured)
            if measured.base.length >= LONG and each not in measured.used and each.kind != "force"
        ]
        pool = ThreadPoolExecutor(1)
        try:
            reach = extremes(measured.force.values) if gauges else None
            jobs = {each: pool.submit(_faults, each, measured, reach) for each in gauges}
            yield
        finally:
            pool.shutdown(cancel_futures=True)
        self._early = {each: job.result() for each, job in jobs.items() if not job.cancelled()}
        self._early_force = measured.force.values

    def finish(self, measured: Measurements) -> dict[LogColumn, list[Fault]]:
        """The faults of each column, except those that were screened as they were read."""
        # A gauge is judged against the force, which the analysis may have mended since.
        holds = np.array_equal(self._early_force, measured.force.values)
        found = {
            each: own for each, own in self._early.items() if holds and each not in measured.used
        }
        left = [
            each
            for each in self.columns(measured)
            if each not in found and each not in measured.reader.faults
        ]
        pool = ThreadPoolExecutor(2 if measured.base.length >= LONG else 1)
        try:
            reach = extremes(measured.force.values)
            faults = pool.map(lambda column: _faults(column, measured, reach), left)
            found.update(
                zip(left, tracked(faults, "Checking the channels", len(left)), strict=True)
            )
        finally:
            pool.shutdown(cancel_futures=True)
        return found


def _faults(
    column: LogColumn, measured: Measurements, reach: tuple[float, float] | None
) -> list[Fault]:
    """`reach` is the least and the greatest force."""
    reference, is_load = None, column in measured.force_columns or column.kind == "force"
    if column in measured.used or column.base is measured.base:
        reference = (measured.displacement if is_load else measured.force).values
    values = measured.used.get(column, column.values)
    is_driven = column in measured.displacement_columns
    return find_faults(
        values, reference, is_load=is_load, is_driven=is_driven, reach=None if is_load else reach
    )
