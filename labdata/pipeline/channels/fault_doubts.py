"""The numbers that a fault of the force or the displacement puts in doubt."""

from collections.abc import Iterator

import numpy as np

from labdata.pipeline.channels.measurements import Measurements
from reduction import Analysis, Direction, Doubt
from reduction.arrays import Indices
from reduction.directions import DIRECTION_NAMES
from reduction.findings import MATERIAL_LOAD
from reduction.health import Fault
from reduction.preparation import sample_list
from reduction.slips import is_impossible, leaves_no_shift

_WHAT = {
    "saturated": ("is saturated", "confirmed"),
    "stuck": ("is stuck", "exclude"),
    "jumping": ("jumps", "resets"),
}


def fault_doubts(
    name: str, role: str, fault: Fault, measured: Measurements, analysis: Analysis
) -> Iterator[Doubt]:
    """`name` is the channel's, and `role` is force or displacement."""
    if fault.kind == "jumping" and role == "displacement":
        fault = _shifting(fault, measured, analysis)
    if not len(fault.samples):
        return
    verb, key = _WHAT[fault.kind]
    reason = f"The {role} channel {name!r} {verb} at samples {sample_list(fault.samples, 3)}."
    remedy = "analysis.confirmed" if key == "confirmed" else f"channels.{role}.{key}"
    values = getattr(measured, role).values
    for direction in analysis.directions:
        way = f"directions.{DIRECTION_NAMES[direction.sign]}"
        # A jump shifts all that follows; the other faults touch only their own side.
        own = fault.samples
        if fault.kind == "saturated":
            own = own[direction.sign * values[own] > 0]
        if not len(own):
            continue
        for part in _touched(direction, role, fault.kind, own):
            pin = {"ultimate": f"{way}.ultimate", "yield": f"{way}.yield_displacement"}
            settled_by = pin.get(part, remedy) if fault.kind == "saturated" else remedy
            yield Doubt(f"{way}.{part}", reason, settled_by)
        # A wrong displacement can keep the greatest load off the envelope.
        greatest = max(direction.sign * run.peak_force for run in analysis.runs)
        if role == "displacement" and greatest > (1 + MATERIAL_LOAD / 2) * direction.peak_force:
            yield Doubt(f"{way}.peak", reason, remedy, direction.sign * greatest)
    if role == "displacement":
        yield Doubt("runs", reason, remedy)
    # The joint's envelope follows the runs that the displacement shows to be first loadings.
    if role == "displacement" or fault.kind == "saturated":
        yield from (Doubt(about, reason, remedy) for about in ("joint", "failure_mode"))
    yield Doubt("total_energy", reason, remedy)


def _shifting(jumps: Fault, measured: Measurements, analysis: Analysis) -> Fault:
    """The jumps that may have moved the runs after them."""
    x, y = measured.displacement.values, measured.force.values
    kept = [
        sample
        for sample in jumps.samples.tolist()
        if sample <= analysis.runs[-1].peak_sample
        and (is_impossible(x, y, sample) or not leaves_no_shift(x, sample, analysis))
    ]
    return Fault(jumps.kind, np.array(kept, dtype=np.intp))


def _touched(direction: Direction, role: str, kind: str, samples: Indices) -> Iterator[str]:
    envelope = direction.envelope

    def sample_at(displacement: float) -> int:
        index = int(np.searchsorted(envelope.x, displacement))
        return int(envelope.sample[min(index, len(envelope.x) - 1)])

    first = int(samples[0])
    if role == "force" and (kind == "saturated" or first <= sample_at(direction.peak_displacement)):
        yield "peak"
        return
    if first <= sample_at(envelope.x_rising_to(0.75 * direction.peak_force) or 0.0):
        yield "yield"
    if first <= sample_at(direction.ultimate.displacement) or not direction.ultimate.reached:
        yield "ultimate"
