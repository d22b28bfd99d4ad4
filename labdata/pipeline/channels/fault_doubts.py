"""The numbers that a fault of the force or the displacement puts in doubt."""

from collections.abc import Iterator

import numpy as np

from labdata.pipeline.channels.measurements import Measurements
from reduction import Analysis, Direction, Doubt
from reduction.blind_spots import BlindSpot, gaps, hides_a_tip, pauses
from reduction.directions import DIRECTION_NAMES
from reduction.findings import MATERIAL, MATERIAL_LOAD, disagree
from reduction.health import Fault
from reduction.preparation import sample_list
from reduction.slips import gradual_slip, is_impossible, leaves_no_shift

_WHAT = {
    "saturated": ("is saturated", "confirmed"),
    "gaps": ("has no readings, while the rig goes on,", "confirmed"),
    "stuck": ("is stuck", "exclude"),
    "jumping": ("jumps", "resets"),
}


def fault_doubts(
    name: str, role: str, fault: Fault, measured: Measurements, analysis: Analysis
) -> Iterator[Doubt]:
    """`name` is the channel's, and `role` is force or displacement."""
    if fault.kind == "gaps":
        fault = _hiding(fault, measured, analysis)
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
            # A gauge that has gone off scale for good stays there while the load reverses.
            loaded = direction.sign * measured.force.values[own] > direction.peak_force / 2
            own = own[(direction.sign * values[own] > 0) | loaded]
        if not len(own):
            continue
        for part in _touched(direction, role, fault.kind, int(own[0]), analysis):
            pin = {"ultimate": f"{way}.ultimate", "yield": f"{way}.yield_displacement"}
            settled_by = pin.get(part, remedy) if fault.kind == "saturated" else remedy
            yield Doubt(f"{way}.{part}", reason, settled_by)
        if (other := _other_peak(direction, role, fault, measured, analysis)) is not None:
            yield Doubt(f"{way}.peak", reason, remedy, direction.sign * other)
    if role == "displacement" or fault.kind == "gaps":
        yield Doubt("runs", reason, remedy)
    # The joint's envelope follows the runs that the displacement shows to be first loadings.
    if role == "displacement" or fault.kind in ("saturated", "gaps"):
        yield from (Doubt(about, reason, remedy) for about in ("joint", "failure_mode"))
    yield Doubt("total_energy", reason, remedy)


def pause_doubts(measured: Measurements, analysis: Analysis) -> Iterator[Doubt]:
    """A logger that was paused while the rig turned has lost the tip of a run, or more."""
    x, y = measured.displacement.values, measured.force.values
    if not measured.time or analysis.backbone:
        return
    for spot in pauses(measured.time.values, x, y):
        if not hides_a_tip(spot, x, y, analysis):
            continue
        reason = (
            f"The log pauses after sample {spot.before}, and the rig may have turned meanwhile."
        )
        yield from (
            Doubt(about, reason, "analysis.confirmed") for about in ("runs", "total_energy")
        )
        for direction in analysis.directions:
            way = f"directions.{DIRECTION_NAMES[direction.sign]}"
            for part in _beside(direction, spot):
                yield Doubt(f"{way}.{part}", reason, "analysis.confirmed")


def centre_doubts(analysis: Analysis) -> Iterator[Doubt]:
    """Cycles that move to one side and stay there may be the gauge's doing."""
    if not (slip := gradual_slip(analysis)):
        return
    reason = (
        f"After sample {slip.sample}, all the cycles are off centre by the same amount. If the "
        "protocol was not, the displacement gauge has slipped."
    )
    yield Doubt("levels", reason, "analysis.confirmed")
    for direction in analysis.directions:
        way, shift = f"directions.{DIRECTION_NAMES[direction.sign]}", direction.sign * slip.size
        places = {
            "yield": direction.envelope.x_rising_to(0.75 * direction.peak_force) or 0.0,
            "ultimate": direction.ultimate.displacement,
        }
        for part in _touched(direction, "displacement", "jumping", slip.sample, analysis):
            if disagree(own := places[part], abs(own - shift), MATERIAL * 2 / 3):
                other = direction.sign * (own - shift) if part == "ultimate" else None
                yield Doubt(f"{way}.{part}", reason, "analysis.confirmed", other)


def _beside(direction: Direction, spot: BlindSpot) -> Iterator[str]:
    """The numbers that are read on the envelope's stretch across a blind spot, or past its end."""
    envelope = direction.envelope
    index = int(np.searchsorted(np.maximum.accumulate(envelope.sample), spot.before, side="right"))
    start, end = np.append(envelope.x, np.inf)[[max(0, index - 1), index]]
    for part, place in (
        ("peak", direction.peak_displacement),
        ("yield", envelope.x_rising_to(0.75 * direction.peak_force) or 0.0),
        ("ultimate", direction.ultimate.displacement),
    ):
        if start <= place <= end:
            yield part


def _other_peak(
    direction: Direction, role: str, fault: Fault, measured: Measurements, analysis: Analysis
) -> float | None:
    """A greater load, which the fault may have kept off the envelope."""
    force, sign = measured.force.values, direction.sign
    if role == "displacement":
        during = np.fmax.reduce(sign * force[fault.samples])
        greatest = np.fmax(during, max(sign * run.peak_force for run in analysis.runs))
    elif fault.kind == "jumping":
        first = int(fault.samples[0])
        greatest = np.fmax.reduce(sign * (force[first:] - force[first] + force[first - 1]))
    else:
        return None
    return float(greatest) if greatest > (1 + MATERIAL_LOAD / 2) * direction.peak_force else None


def _hiding(missing: Fault, measured: Measurements, analysis: Analysis) -> Fault:
    """The gaps in which a tip was lost."""
    x, y = measured.displacement.values, measured.force.values
    kept = [
        np.arange(spot.before + 1, spot.after + (spot.after == len(x) - 1))
        for spot in gaps(missing.samples, len(x))
        if hides_a_tip(spot, x, y, analysis)
    ]
    return Fault(missing.kind, np.concatenate([missing.samples[:0], *kept]))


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


def _touched(
    direction: Direction, role: str, kind: str, first: int, analysis: Analysis
) -> Iterator[str]:
    """The numbers that depend on samples from `first` on."""
    envelope = direction.envelope

    def sample_at(displacement: float) -> int:
        index = int(np.searchsorted(envelope.x, displacement))
        return int(envelope.sample[: index + 1].max())  # a later run may hold the peak before it

    if role == "force" and (kind == "saturated" or first <= sample_at(direction.peak_displacement)):
        yield "peak"
        return
    if first <= sample_at(envelope.x_rising_to(0.75 * direction.peak_force) or 0.0):
        yield "yield"
    last = sample_at(direction.ultimate.displacement)
    if kind == "saturated":
        # Whether a weak run is bridged depends on its tip, which the limit hides.
        peak = sample_at(direction.peak_displacement)
        weak = (run for run in analysis.runs if peak < run.start_sample <= last <= run.end_sample)
        last = max((run.end_sample for run in weak), default=last)
    if first <= last or not direction.ultimate.reached:
        yield "ultimate"
