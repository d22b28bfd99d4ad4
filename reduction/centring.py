"""Whether a joint's shear strain stays centred, as the rig swings from side to side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats, reading_near
from reduction.cycles import Cycle, runs_of
from reduction.findings import MATERIAL
from reduction.noise import early_roughness
from reduction.runs import Run

_FULL = 0.9  # of the greatest amplitude so far; a smaller cycle keeps what the last one left
_CLEAR = 20  # standard deviations of the noise
_KEEPS = 0.9  # of an earlier cycle's load
_UNEVEN_LOADS = 1.05
_LEAD = 0.25  # of a swing's growth: how far the direction that is loaded first gets ahead
_SWELLS = 0.3  # of a swing: the usual swelling
_FACES_DIFFER = 0.15  # from their mean
_STAYS = 0.6  # of a shift, a cycle later


class Shift(NamedTuple):
    sample: int
    """The last one that is known to be unshifted."""
    size: float
    """In the unit of the series, as a magnitude."""


def moved_anchor(
    shear: Floats, swelling: Floats, runs: Sequence[Run], cycles: Sequence[Cycle]
) -> Shift | None:
    """Where one diagonal's zero moves, however slowly, as when the cover under an anchor spalls.

    That moves the middle of the shear's swings and the swelling by as much. A joint that is
    strained mostly one way moves its middle too, but only towards its stronger side or one that has
    failed, and no faster than its swings grow. The series are the diagonals' difference and sum,
    to one scale.
    """
    pairs = _full_cycles(runs, cycles)
    if len(pairs) < 2:
        return None
    tips, swelling = _at_tips(shear, pairs), _at_tips(swelling, pairs).mean(axis=1)
    middle, swing = tips.mean(axis=1), np.ptp(tips, axis=1) / 2
    loads = _loads(pairs)
    peaks, so_far = loads.max(axis=0), np.maximum.accumulate(loads)
    left = np.divide(loads, so_far, out=np.ones_like(loads), where=so_far > 0)
    way, least = np.nansum(np.diff(tips)), _CLEAR * early_roughness(shear)
    found = []
    for before in range(len(pairs) - 1):
        # It may move in the course of a cycle, which then shows only a part.
        for after in range(before + 1, min(before + 3, len(pairs))):
            moved, swelled, grew = (
                each[after] - each[before] for each in (middle, swelling, swing)
            )
            side = int(moved * way > 0)
            kept = np.divide(loads[after], loads[before], out=np.ones(2), where=loads[before] > 0)
            # A joint that is relieved of load stays where it was left. One that fails one way
            # ratchets that way.
            if (grew < 0 and kept.max() < _KEEPS) or kept[side] < _KEEPS * min(1, kept[1 - side]):
                continue
            # A weak beam may harden until its side catches up, so the loads at the time count too.
            carried = np.array([peaks, loads[before], loads[after]])
            stronger = (carried[:, side] > _UNEVEN_LOADS * carried[:, 1 - side]).any()
            failed = left[after, side] < _KEEPS * left[after, 1 - side]
            lead = 1.0 if stronger or failed else _LEAD
            later = middle[min(after + 1, len(pairs) - 1)] - middle[before]
            if (
                abs(moved) > max(least, lead * abs(grew) + MATERIAL * swing[before])
                and abs(swelled - _SWELLS * max(grew, 0.0)) > abs(moved) / 2
                and not later / moved < _STAYS
            ):
                found.append(Shift(min(run.peak_sample for run in pairs[before]), abs(moved)))
    return Shift(found[0].sample, max(each.size for each in found)) if found else None


def off_centre(shear: Floats, runs: Sequence[Run], cycles: Sequence[Cycle]) -> Shift | None:
    """From where a lone diagonal swings to one side, which is how it shows the swelling.

    None if it never does. Loading that is not reversed cannot tell, so all of it is suspect.
    """
    if not (pairs := _full_cycles(runs, cycles)):
        return Shift(1, float(np.nanmax(np.abs(shear))))
    tips = _at_tips(shear, pairs)
    middle, swing = np.abs(tips.mean(axis=1)), np.ptp(tips, axis=1) / 2
    # Under uneven loads the shear has a side of its own, which the swelling may cancel.
    loads = _loads(pairs)
    unknown = np.ptp(loads, axis=1) > MATERIAL * loads.max(axis=1)
    size = np.maximum(middle, _SWELLS * swing * unknown)
    off = size > np.maximum(MATERIAL * swing, _CLEAR / 2 * early_roughness(shear))
    if not off.any():
        return None
    return Shift(max(1, min(run.start_sample for run in pairs[off.argmax()])), size[off].max())


def faces_apart(
    first: Floats, second: Floats, runs: Sequence[Run], cycles: Sequence[Cycle]
) -> Shift | None:
    """From where two faces differ for good in one direction, and how far their mean is off."""
    if not (pairs := _full_cycles(runs, cycles)):
        return None
    error, mean = (np.abs(_at_tips(each / 2, pairs)) for each in (first - second, first + second))
    off = error > np.maximum(_FACES_DIFFER * mean, _CLEAR / 2 * early_roughness(first))
    lasting = np.logical_and.accumulate(off[::-1])[::-1]
    if not lasting.any():
        return None
    alike = pairs[max(0, int(lasting.any(axis=1).argmax()) - 1)]
    return Shift(min(run.peak_sample for run in alike), error[lasting].max())


def faces_move_together(first: Floats, second: Floats, runs: Sequence[Run], shift: Shift) -> bool:
    """Whether both faces take a shift. An anchor that moves parts them by as much."""
    samples = np.array([run.peak_sample for run in runs])
    apart = first - second
    gap = np.array([reading_near(apart, sample) for sample in samples])
    before = gap[samples <= shift.sample][-1]
    return bool((np.abs(gap[samples > shift.sample] - before) < shift.size / 2).all())


def _full_cycles(runs: Sequence[Run], cycles: Sequence[Cycle]) -> list[list[Run]]:
    """The runs of each cycle that goes about as far as any before it, the negative one first."""
    reached = np.maximum.accumulate([cycle.amplitude for cycle in cycles])
    return [
        sorted(runs_of(cycle, runs), key=lambda run: run.direction)
        for cycle, most in zip(cycles, reached, strict=True)
        if cycle.amplitude > _FULL * most
    ]


def _at_tips(values: Floats, pairs: list[list[Run]]) -> Floats:
    return np.array([[reading_near(values, run.peak_sample) for run in pair] for pair in pairs])


def _loads(pairs: list[list[Run]]) -> Floats:
    return np.abs([[run.peak_force for run in pair] for pair in pairs])
