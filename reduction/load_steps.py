"""A load cell whose zero steps: one step out of pace, which the specimen cannot have taken."""

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats, Indices, first_crossing, value_at
from reduction.noise import roughness
from reduction.rules import RULES
from reduction.scanning import large_steps

_SIDE = 4  # steps
_OUT_OF_PACE = 4  # times the most that the pace varies around
_NOISE, _BLUR = 6, 0.002  # standard deviations, and the most of the amplitude that they can be
_LEAST = 0.05  # of the peak load
_RARE = 2


def zero_steps(displacement: Floats, force: Floats, analysis: Analysis) -> Indices:
    """The first sample after each. A specimen may shed load at once, but cannot gain it."""
    least = _LEAST * max(abs(run.peak_force) for run in analysis.runs)
    found = large_steps(force, least / 4)
    found = found[
        (found >= _SIDE) & (found < min(len(force) - 1 - _SIDE, analysis.runs[-1].peak_sample))
    ]
    if not len(found):
        return found
    window = found[:, None] + np.arange(-_SIDE, _SIDE + 2)
    size, unevenness = _off_pace(force[window])
    # Where the rig starts, stops or turns, or a sample is missed, the load changes its pace too.
    travel = np.diff(displacement[window])
    reach = max(abs(run.peak_displacement) for run in analysis.runs)
    noise = min(_NOISE * roughness(displacement[np.isfinite(displacement)]), _BLUR * reach)
    steady = np.ptp(travel, axis=1) <= np.maximum(np.abs(travel.mean(axis=1)) / 2, noise)
    sudden = steady & (np.abs(size) > np.maximum(least, _OUT_OF_PACE * unevenness))
    if np.count_nonzero(sudden) > _RARE:  # a curve that was digitised, or a jack that is pumped
        return found[:0]
    kept = [
        sample
        for sample, step in zip((found[sudden] + 1).tolist(), size[sudden].tolist(), strict=True)
        if step * force[sample] > 0 or _is_made_up(displacement, force, sample, step, analysis)
    ]
    return np.array(kept, dtype=np.intp)


def _off_pace(rows: Floats) -> tuple[Floats, Floats]:
    """How far each row's middle step lies outside the pace beside it, and how that varies."""
    steps = np.diff(rows)
    before, own, after = steps[:, :_SIDE], steps[:, _SIDE], steps[:, _SIDE + 1 :]
    beside = before[:, -1], after[:, 0]
    usual = np.clip(own, np.minimum(*beside), np.maximum(*beside))
    return own - usual, np.abs(np.diff(np.hstack([before, after]))).max(axis=1)


def _is_made_up(
    displacement: Floats, force: Floats, sample: int, step: float, analysis: Analysis
) -> bool:
    """Whether a sudden fall of the load is made up in the next run the other way.

    A specimen that breaks is no stronger for it. A load cell's zero shifts the loops bodily.
    """
    way = 1 if step > 0 else -1
    runs = [run for run in analysis.runs if run.direction == way]
    before = [run for run in runs if run.peak_sample < sample]
    after = next((run for run in runs if run.peak_sample >= sample), None)
    if not before or not after:
        return False
    reach = (1 - RULES.same_amplitude) * max(way * run.peak_displacement for run in before)
    tip = next((run for run in before[::-1] if way * run.peak_displacement >= reach), before[-1])
    loading = slice(max(after.start_sample, sample), after.peak_sample + 1)
    x, y = way * displacement[loading], way * force[loading]
    # Both are read a little short of the tip, which a repeat may not quite reach.
    place = (1 - RULES.same_amplitude) * way * tip.peak_displacement
    old = slice(tip.start_sample, tip.peak_sample + 1)
    then = _load_at(way * displacement[old], way * force[old], place)
    return bool(_load_at(x, y, place) - then > abs(step) / 3)


def _load_at(x: Floats, y: Floats, place: float) -> float:
    """NaN if the run does not go that far."""
    position = first_crossing(x, place)
    return np.nan if position is None else value_at(y, position)
