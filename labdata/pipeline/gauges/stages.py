"""The stages at which gauges are reported, and where each lies in the record."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from labdata.errors import InputError
from labdata.pipeline.channels.columns import TimeBase
from labdata.pipeline.channels.edits import sample_at
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.gauges.doubts import add_doubt, some
from labdata.pipeline.gauges.sheet import Sheet, SheetColumn
from labdata.pipeline.gauges.stage_names import named_loads, named_runs, names_a_peak
from labdata.pipeline.gauges.stage_times import clock_times, stamp_texts
from labdata.pipeline.notes import Notes
from labdata.units.parsing import factor
from readers.tables.moments import parse_stamps
from reduction import Analysis
from reduction.arrays import Floats

_SAME_LOAD = 0.03  # of the test's peak force
_OTHER_LOAD = 0.15
_WHOLE_MINUTE = re.compile(r"(^|[ T])\d{1,2}:\d\d(:00)?( ?[ap]\.?m\.?)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Stage:
    label: str | int
    sample: int | None
    run: int | None
    force: float | None
    """From the record, or from the sheet for a stage that is not tied to it."""
    typed: bool = True
    """False for a stage that is not in a sheet."""


class _Typed(NamedTuple):
    """What the sheet says of each stage, with NaN where it says nothing."""

    samples: Floats
    times: Floats
    runs: Floats
    loads: Floats


def peak_stages(analysis: Analysis, measured: Measurements) -> list[Stage]:
    """Stages for a test without a tied sheet: the peak of every run."""
    return [
        Stage(
            f"run {run.run}",
            run.peak_sample,
            run.run,
            float(measured.force.values[run.peak_sample]),
            typed=False,
        )
        for run in analysis.runs
    ]


def sheet_stages(
    sheet: Sheet,
    analysis: Analysis,
    measured: Measurements,
    start: np.datetime64 | None,
    notes: Notes,
    *,
    alone: bool,
) -> list[Stage]:
    """The sheet's stages, tied by sample, else time, else run and load. `alone`: it is the log."""
    count = len(sheet.stages)
    blank = np.full(count, np.nan)
    loads = blank if alone else _loads(sheet, measured, notes)
    samples = np.arange(count, dtype=float) if alone else _role(sheet, "sample")
    times = blank if alone else _times(sheet, measured, start, notes)
    runs, greatest = _role(sheet, "run"), float(np.nanmax(np.abs(measured.force.values)))
    if not alone:
        runs, loads = _with_names(sheet, runs, loads, measured)
    # What was pieced together from names, dates or worksheets is doubted, and not refused.
    plain = len(sheet.worksheets) < 2 and "date" not in sheet.roles
    plain &= bool({"sample", "time", "run"} & set(sheet.roles))
    typed = _Typed(samples, times, runs, loads)
    stages, causes = _tied(sheet, typed, analysis, measured)
    odd = _odd_stages(stages, typed, analysis, greatest)
    if (causes or len(odd) > 1) and np.isnan(samples).all() and not np.isnan(loads).any():
        # A watch may be set differently from the logger, or its hours be booked in another way.
        others, failed = _tied(sheet, typed._replace(times=blank), analysis, measured)
        if all(each.sample is not None for each in others) and not failed:
            stages, causes, odd = others, [], _odd_stages(others, typed, analysis, greatest)
            notes.warn(
                f"The times in {sheet.file} do not fit the log's clock, so its stages were tied "
                "by their run and load. Check the times and dates."
            )
    if causes and plain:
        raise InputError(causes[0])
    causes = [f"S{cause[1:]}." for cause in causes]
    _report_odd(sheet, stages, odd, notes)
    if untied := [str(stage.label) for stage in stages if stage.sample is None]:
        which = "The stages" if len(untied) == count else f"Stage {some(untied)}"
        reason = (
            f"{which} of {sheet.file} could not be tied to the log. They are taken in sheet order, "
            "with no run or direction. Give a date and time, a sample, or a run and load."
        )
        add_doubt(notes, "stages.sample", " ".join([reason, *causes[:2]]), "demec.run")
    return stages


def _tied(
    sheet: Sheet, typed: _Typed, analysis: Analysis, measured: Measurements
) -> tuple[list[Stage], list[str]]:
    """The stages, and why any that name a moment could not be tied to it."""
    samples, times, runs, loads = typed
    stages, causes, force = [], [], measured.force.values
    typed_times = sheet.roles["time"].texts if "time" in sheet.roles else []
    to_the_minute = all(_WHOLE_MINUTE.search(text) for text in typed_times if text)
    greatest, after = float(np.nanmax(np.abs(force))), 0
    for index, label in enumerate(sheet.stages):
        if np.isnan(runs[index]) and index and not np.isnan(loads[index]):
            runs[index] = runs[index - 1]  # typed once for the whole run
        try:
            sample = _stated_sample(samples[index], times[index], after, measured.base)
            if sample is not None and to_the_minute and np.isnan(samples[index]):
                sample = _in_minute(sample, times[index], abs(loads[index]), measured)
            if sample is None and not np.isnan(runs[index]):
                sample = _in_run(analysis, runs[index], abs(loads[index]), after, force, greatest)
        except InputError as error:
            sample = None
            causes.append(f"stage {label} of {sheet.file} matches no moment in the log: {error}")
        after = max(after, sample or 0)
        known = sample is not None and not np.isnan(force[sample])
        load = float(force[sample or 0] if known else loads[index])
        run = None if sample is None else _run_at(analysis, sample, runs[index])
        name = int(label) if label.isdecimal() else label
        stages.append(Stage(name, sample, run, None if np.isnan(load) else load))
    return stages, causes


def _with_names(
    sheet: Sheet, runs: Floats, loads: Floats, measured: Measurements
) -> tuple[Floats, Floats]:
    """Runs and loads, taken from the stages' names where no column gives them."""
    if measured.force.kind == "force":
        loads = np.where(np.isnan(loads), named_loads(sheet), loads)
    if "run" not in sheet.roles:
        runs = named_runs(sheet)
        for index, label in enumerate(sheet.stages):
            # With no load, only a run's one stage, or one that says so, is at its peak.
            shared = runs[index] and np.sum(runs == runs[index]) > 1
            if shared and np.isnan(loads[index]) and not names_a_peak(label):
                runs[index] = -runs[index]
        runs[runs < 0] = np.nan
    begun = np.flatnonzero(runs > 0)
    for index in range(begun[0] if len(begun) else 0):
        if np.isnan(runs[index]) and (loads[index] == 0 or not index):
            runs[index] = 0
    return runs, loads


def _odd_stages(
    stages: list[Stage], typed: _Typed, analysis: Analysis, greatest: float
) -> list[int]:
    """The sheet's load, run and order are second opinions on the moment that was found."""
    odd, last, runs, loads = [], 0, typed.runs, typed.loads
    for index, stage in enumerate(stages):
        if stage.sample is None or stage.force is None:
            continue
        loaded = abs(stage.force) > _OTHER_LOAD * greatest
        if (
            abs(abs(stage.force) - abs(loads[index])) > _OTHER_LOAD * greatest
            or (loaded and 0 <= runs[index] <= len(analysis.runs) and runs[index] != stage.run)
            or stage.sample < last
        ):
            odd.append(index)
        last = stage.sample
    return odd


def _report_odd(sheet: Sheet, stages: list[Stage], odd: list[int], notes: Notes) -> None:
    role = next((r for r in ("sample", "time", "load") if r in sheet.roles), "")
    for name in (n for n, each in sheet.columns.items() if each is sheet.roles.get(role)):
        for index in odd:
            sheet.mark(name, index, "The log's load or run at this moment is not the sheet's.")
    if odd:
        reason = (
            f"At stage {some(stages[i].label for i in odd)}, the load, run or order in "
            f"{sheet.file} is not the log's at that moment. Check the stage's time or sample."
        )
        add_doubt(notes, "stages.sample", reason, "demec.time")


def _role(sheet: Sheet, role: str) -> Floats:
    return sheet.roles[role].values if role in sheet.roles else np.full(len(sheet.stages), np.nan)


def _loads(sheet: Sheet, measured: Measurements, notes: Notes) -> Floats:
    column = sheet.roles.get("load")
    if column is None or measured.force.kind != "force":
        return _role(sheet, "load")
    unit = column.unit
    if not unit:
        unit = next((each.unit for each in measured.used if each.kind == "force"), "kN")
        notes.assume(f"The loads in {sheet.file} have no unit, and were taken in {unit}.")
    return _converted(sheet, column, unit, "kN")


def _converted(sheet: Sheet, column: SheetColumn, unit: str, to: str) -> Floats:
    try:
        return column.values * factor(unit, to)
    except InputError as error:
        raise InputError(f"in {column.name!r} of {sheet.file}, {error}") from None


def _times(
    sheet: Sheet, measured: Measurements, start: np.datetime64 | None, notes: Notes
) -> Floats:
    column = sheet.roles.get("time")
    if column is None:
        return _role(sheet, "time")
    texts = stamp_texts(sheet)
    stamps = parse_stamps(texts)
    usable = measured.base.seconds is not None and (stamps is None or start is not None)
    if not usable:
        if not {"sample", "run"} & set(sheet.roles):
            notes.warn(
                f"The log has no {'clock' if stamps else 'time'} to match the times in "
                f"{sheet.file}."
            )
        return np.full(len(sheet.stages), np.nan)
    if stamps is None or start is None:
        return _converted(sheet, column, column.unit or "s", "s")
    return clock_times(texts, start, measured.base.in_order[0])


def _stated_sample(sample: float, time: float, after: int, base: TimeBase) -> int | None:
    if not np.isnan(sample):
        if sample < 0:
            raise InputError(f"there is no sample {sample:g}")
        return sample_at(round(sample), base)
    if np.isnan(time) or base.seconds is None:
        return None
    # The zero readings are often taken before the logger is started.
    return sample_at(float(time if after else max(time, base.in_order[0][0])), base)


def _in_minute(sample: int, time: float, load: float, measured: Measurements) -> int:
    """A time that was booked to the minute leaves the load to choose the moment."""
    if np.isnan(load) or measured.base.seconds is None:
        return sample
    times, samples = measured.base.in_order
    first, end = np.searchsorted(times, [time - 30, time + 60])
    near = np.append(sample, samples[first:end])
    miss = np.abs(np.abs(measured.force.values[near]) - load)
    return int(near[np.nan_to_num(miss, nan=np.inf).argmin()])


def _in_run(
    analysis: Analysis, number: float, load: float, after: int, force: Floats, greatest: float
) -> int:
    """The first moment of a run, from the stage before on, at which it carried a load."""
    if number == 0:
        return analysis.runs[0].start_sample // 2
    if number % 1 or not 1 <= number <= len(analysis.runs):
        raise InputError(f"it is in run {number:g}, but the log has {len(analysis.runs)} runs")
    run, tolerance = analysis.runs[int(number) - 1], _SAME_LOAD * greatest
    if np.isnan(load):
        return run.peak_sample
    over_tip = load - abs(run.force_at_peak_displacement)
    if after < run.peak_sample and -tolerance / 2 <= over_tip <= tolerance:
        return run.peak_sample
    if load <= tolerance / 3 and after > run.start_sample:
        return run.end_sample
    first = max(after, run.start_sample)
    miss = np.nan_to_num(run.direction * force[first : run.end_sample + 1] - load, nan=np.inf)
    crossed = np.flatnonzero((miss[:-1] * miss[1:] <= 0) & np.isfinite(miss[:-1] + miss[1:]))
    if len(crossed):
        return first + int(crossed[0] + np.abs(miss[crossed[0] : crossed[0] + 2]).argmin())
    if len(miss) and np.abs(miss).min() <= tolerance:
        return first + int(np.abs(miss).argmin())
    raise InputError(
        f"run {run.run}, whose peak is {abs(run.peak_force):.4g}, does not carry {load:.4g} after "
        "the stage before it"
    )


def _run_at(analysis: Analysis, sample: int, stated: float) -> int:
    """Zero load between two runs belongs to the one that the sheet says, or else the earlier."""
    runs = analysis.runs
    if 1 <= stated <= len(runs) and not stated % 1:
        run = runs[int(stated) - 1]
        if run.start_sample <= sample <= run.end_sample:
            return run.run
    return min(bisect_left(runs, sample, key=lambda run: run.end_sample) + 1, len(runs))
