"""The health of every channel of the logs."""

from collections.abc import Iterator, Sequence

import numpy as np

from labdata.pipeline.channels.columns import LogColumn
from labdata.pipeline.channels.fault_doubts import centre_doubts, fault_doubts, pause_doubts
from labdata.pipeline.channels.fault_search import FaultSearch
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.notes import Notes
from labdata.result.schema import FaultData
from reduction import Analysis
from reduction.arrays import Floats
from reduction.health import Fault
from reduction.load_steps import zero_steps
from reduction.preparation import sample_list, stretches
from reduction.slips import Slip

_MOST_PLACES = 50
# Gaps and spikes are reported by the steps that leave them out.
_ADVICE = {
    "stuck": "If it is wrong there, leave those samples out with exclude.",
    "saturated": "It ran out of range, so its peaks there are too low.",
    "jumping": "If the gauge, not the specimen, did that, declare it with resets.",
}


def check_health(
    search: FaultSearch,
    measured: Measurements,
    analysis: Analysis,
    slips: Sequence[Slip],
    notes: Notes,
) -> list[FaultData]:
    """The result's `health` key. Faults of channels that were used become warnings and doubts."""
    columns, found = search.columns(measured), search.finish(measured)
    rezeroed = zero_steps(measured.displacement.values, measured.force.values, analysis).tolist()
    rows = []
    for column in columns:
        used = column in measured.used
        if (faults := measured.reader.faults.get(column)) is None:
            faults = found[column]
            if column in measured.displacement_columns:
                # Of two actuators' gauges, either may be the one that slipped.
                faults = _with_jumps(faults, [slip.sample for slip in slips])
            if column in measured.force_columns:
                faults = _with_jumps(faults, rezeroed)
            if analysis.backbone:  # a list has no pace, and steps from one side to the other
                faults = [each for each in faults if each.kind in ("dead", "gaps", "spiking")]
            if used:
                _report(column, _left(faults, slips), rezeroed, measured, analysis, notes)
        rows += [_row(column, used, fault) for fault in faults]
    notes.doubt(*pause_doubts(measured, analysis), *centre_doubts(analysis))
    return rows


def advice(name: str, faults: Sequence[Fault], end: int) -> Iterator[str]:
    """A warning for each fault of a channel that was used as it is, up to the sample `end`."""
    for fault in faults:
        if fault.kind in _ADVICE and len(samples := fault.samples[fault.samples < end]):
            yield (
                f"{name!r} is {fault.kind} at samples {sample_list(samples)} (counted from 0), and "
                f"was used as it is. {_ADVICE[fault.kind]}"
            )


def end_of(name: str, faults: Sequence[Fault], length: int) -> tuple[int, str] | None:
    """The sample from which a gauge no longer tells the truth, and a sentence that says why."""
    ends = []
    for fault in faults:
        if fault.kind not in ("saturated", "stuck"):
            continue
        first, last = stretches(fault.samples)[-1]
        if last == length - 1 and (fault.kind == "stuck" or first == fault.samples[0]):
            ends.append((first, f"The gauge {name!r} stops at sample {first - 1}."))
        elif fault.kind == "saturated":
            first = int(fault.samples[0])
            sentence = f"The gauge {name!r} is saturated: it runs out of range at sample {first}."
            ends.append((first, sentence))
    return min(ends, default=None)


def _with_jumps(faults: list[Fault], samples: Sequence[int]) -> list[Fault]:
    jumps = set(samples).union(
        *(fault.samples.tolist() for fault in faults if fault.kind == "jumping")
    )
    others = [fault for fault in faults if fault.kind != "jumping"]
    return [*others, Fault("jumping", np.array(sorted(jumps)))] if jumps else others


def _left(faults: list[Fault], slips: Sequence[Slip]) -> list[Fault]:
    """The faults without the slips that were taken out."""
    removed = [slip.sample for slip in slips if slip.certain]
    left = (
        Fault(each.kind, np.setdiff1d(each.samples, removed)) if each.kind == "jumping" else each
        for each in faults
    )
    return [each for each in left if len(each.samples)]


def _report(
    column: LogColumn,
    faults: list[Fault],
    rezeroed: Sequence[int],
    measured: Measurements,
    analysis: Analysis,
    notes: Notes,
) -> None:
    is_force = column in measured.force_columns
    role = (
        "force" if is_force else "displacement" if column in measured.displacement_columns else ""
    )
    for fault in faults:
        if fault.kind == "dead":
            notes.warn(f"{column.name!r} is dead: it never moves by more than its noise.")
        elif fault.kind == "gaps" and role and column.base is measured.base:
            # Those that the description made are settled already.
            unread = Fault(fault.kind, fault.samples[np.isnan(column.values[fault.samples])])
            notes.doubt(*fault_doubts(column.name, role, unread, measured, analysis))
        elif (
            is_force
            and fault.kind == "jumping"
            and not rezeroed
            and _only_drops(fault, measured.used[column], analysis)
        ):
            notes.note(
                f"{column.name!r} falls suddenly at samples {sample_list(fault.samples)} (counted "
                "from 0), which is taken as the specimen's doing."
            )
        elif fault.kind in _ADVICE:
            notes.warn(*advice(column.name, [fault], measured.base.length))
            if role:
                notes.doubt(*fault_doubts(column.name, role, fault, measured, analysis))


def _only_drops(fault: Fault, force: Floats, analysis: Analysis) -> bool:
    """Whether every step sheds load, or is the first after a reversal."""
    before, after = force[fault.samples - 1], force[fault.samples]
    turns = np.array([run.peak_sample for run in analysis.runs])
    at_turns = np.isin(fault.samples, turns[:, None] + np.arange(1, 3))
    return bool((at_turns | (np.abs(after) <= np.abs(before))).all())


def _row(column: LogColumn, used: bool, fault: Fault) -> FaultData:
    return {
        "log": column.log,
        "channel": column.name,
        "used": used,
        "fault": fault.kind,
        "count": len(fault.samples),
        "places": [list(each) for each in stretches(fault.samples)[:_MOST_PLACES]],
    }
