"""Stresses that cannot be known, because a gauge was not read at a peak before them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from labdata.pipeline.gauges.bars import Stresses
from labdata.pipeline.gauges.doubts import add_doubt, some
from labdata.pipeline.gauges.gauge_strain import GaugeStrain
from labdata.pipeline.gauges.stages import Stage
from labdata.pipeline.notes import Notes
from reduction import Analysis, steel
from reduction.arrays import Floats

_AT_PEAK = 0.95
_NEAR_YIELD = 0.8


def withhold_stresses(
    stresses: Stresses,
    stages: Sequence[Stage],
    analysis: Analysis,
    displacement: Floats,
    modulus: float,
    notes: Notes,
) -> set[str | None]:
    """Blank what a missed peak hides. Gives the members on which a yield may have gone unseen."""
    by_hand = {each: stress for each, stress in stresses.items() if each.series is None}
    typed = [stage for stage in stages if stage.typed]
    if not by_hand or not typed:
        return set()
    tied = all(stage.force is not None for stage in typed)
    loads = np.abs([stage.force or 0.0 for stage in stages]) if tied else _mean_size(by_hand)
    peaks = _read_peaks(loads[: len(typed)], typed) + _unread_peaks(typed, analysis, displacement)
    hidden, unseen, lopsided, yielded = [], [], [], set()
    for each, stress in by_hand.items():
        strain, strength = each.strain, each.place.yield_strength or np.inf
        if strain is None or np.isnan(strain).all():
            continue
        missed = [
            stage + (not unread)
            for stage, load, unread in peaks
            if (unread or np.isnan(strain[stage]))
            and _likely_stress(stress, loads, stage, load) > _NEAR_YIELD * strength
        ]
        unknown = steel.unknown_stresses(strain, missed, strength / modulus)
        stress[unknown] = np.nan
        for stage in np.flatnonzero(unknown[: len(each.flags)]):
            each.flags[stage] = each.flags[stage] or "no stress: an earlier peak was not read"
        if unknown.any():
            hidden.append(f"{each.gauge.name!r} from stage {stages[int(unknown.argmax())].label}")
        if steel.first_yield(strain, strength / modulus) is not None:
            yielded.add(each.place.member)
        elif missed:
            unseen.append(each)
            each.doubt("strains.stress", min(missed))
        elif _one_face_yields(each, strength / modulus):
            lopsided.append(each)
    for each in lopsided:
        notes.note(f"One face of {each.gauge.name!r} passed yield, though their mean did not.")
        if each.place.member not in yielded:
            unseen.append(each)
            each.doubt("strains.stress", 0)
    if hidden:
        notes.warn(
            f"A peak at which the steel may have yielded was not read, so the stress is not known "
            f"for {some(hidden)}, until it yields again."
        )
    if unseen:
        reason = (
            f"No yield is reported at {some(repr(each.gauge.name) for each in unseen)}, but a peak "
            "was not read there, or one face alone passed yield."
        )
        add_doubt(notes, "strains.stress", reason, "analysis.confirmed")
    return {each.place.member for each in unseen}


def _one_face_yields(each: GaugeStrain, limit: float) -> bool:
    """By more than faces that agree can differ."""
    error = 0.0 if each.error is None else each.error
    return any((np.abs(face - error) > 1.1 * limit).any() for face in each.faces)


def _mean_size(stresses: Stresses) -> Floats:
    """What stands in for the load where it is not known."""
    sizes = np.abs(list(stresses.values()))
    return np.asarray(np.nansum(sizes, axis=0) / np.maximum(1, np.sum(~np.isnan(sizes), axis=0)))


def _read_peaks(loads: Floats, stages: Sequence[Stage]) -> list[tuple[int, float, bool]]:
    """The stages at which the load is not on its way to a greater one, or coming off."""
    around = np.pad(loads, 1)
    peak = (loads >= _AT_PEAK * around[:-2]) & (loads >= _AT_PEAK * around[2:])
    both_ways = loads > _NEAR_YIELD * loads.max()  # a sheet may hold nothing but peaks
    both_ways[:-1] &= np.array([not a.run or a.run != b.run for a, b in pairwise(stages)], bool)
    return [(int(i), float(loads[i]), False) for i in np.flatnonzero(peak | both_ways)]


def _unread_peaks(
    stages: Sequence[Stage], analysis: Analysis, displacement: Floats
) -> list[tuple[int, float, bool]]:
    """Runs that went further than any stage so far: the stage after each, and its load."""
    if any(stage.sample is None or stage.force is None for stage in stages):
        return []
    samples = np.array([stage.sample for stage in stages], dtype=int)
    forces, found = np.array([stage.force for stage in stages], dtype=float), []
    for run in analysis.runs:
        so_far = samples <= run.end_sample
        own = so_far & (samples >= run.start_sample)
        reach = run.direction * displacement[samples[so_far]]
        as_far = (reach >= _AT_PEAK * run.direction * displacement[run.peak_sample]).any()
        load = abs(run.force_at_peak_displacement)
        if not as_far and not (run.direction * forces[own] >= _AT_PEAK * load).any():
            found.append((int(np.sum(samples < run.peak_sample)), load, True))
    return found


def _likely_stress(stress: Floats, loads: Floats, stage: int, load: float) -> float:
    """At a missed peak, in proportion to the load at the nearest loaded stages that were read."""
    read = np.flatnonzero(~np.isnan(stress) & (loads > load / 4))
    near = read[np.argsort(np.abs(read - stage))[:4]]
    return float((np.abs(stress[near]) / loads[near]).max() * load) if len(near) else np.inf
