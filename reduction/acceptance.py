"""The criteria of ACI 374.1 for a test's third cycle at a drift of 0.035 or more.

References
----------
ACI Committee 374 (2005). Acceptance Criteria for Moment Frames Based on Structural Testing and
Commentary (ACI 374.1-05).
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf

from numpy.typing import ArrayLike

from reduction.analysis import Analysis
from reduction.arrays import first_crossing, ratio, value_at
from reduction.cycles import Cycle, runs_of
from reduction.errors import ReductionError
from reduction.noise import early_roughness, rounding
from reduction.preparation import prepare
from reduction.runs import Run
from reduction.trace import Trace, make_trace

LEAST_DRIFT = 0.035
SECANT_DRIFT = 0.0035
LIMITS = {"strength": 0.75, "energy": 1 / 8, "stiffness": 0.05}

_UNDERSHOOT = 0.01  # of the drift, since a rig that aims at 0.035 seldom lands on it
_THINNEST_PARALLELOGRAM = 0.01  # of the travel; below this the ratio is one of two errors
_EARLY_LOAD = 0.4  # of the first run's peak, below which it is taken to be straight
_STRAIGHT = 0.8  # an elastic run's secant stiffness is at least this share of its greatest
_NEAR_STRENGTH = 0.75  # of the greatest force: the load at which first yield is usually put


@dataclass(frozen=True)
class Criterion:
    """A ratio and its least allowed value. `value` and `passed` are None if it is undefined."""

    name: str
    """'strength', 'energy' or 'stiffness'."""
    direction: int | None
    """1 or -1, or None for the whole cycle."""
    value: float | None
    limit: float
    passed: bool | None


@dataclass(frozen=True)
class Acceptance:
    """The verdict on one cycle. Where `passed` is None, `reason` says why."""

    cycle: int | None
    drift: float | None
    """The lesser of the cycle's two peak drifts."""
    criteria: tuple[Criterion, ...]
    passed: bool | None
    reason: str | None


def aci_374(
    analysis: Analysis, displacement: ArrayLike, force: ArrayLike, drift_length: float
) -> Acceptance:
    """Check the first level that has three complete cycles at a drift of 0.035 or more.

    Parameters
    ----------
    analysis
        The result of `analyse` for these two series.
    displacement, force
        As they were analysed, gaps included.
    drift_length
        The displacement that makes a drift of 1.

    Raises
    ------
    ReductionError
        If `drift_length` is not a positive number.
    """
    if not 0 < drift_length < inf:
        raise ReductionError(f"drift_length must be positive, not {drift_length}")
    cycles = _cycles_to_judge(analysis, drift_length)
    if not cycles:
        return Acceptance(None, None, (), None, _why_no_cycle(analysis, drift_length))
    cycle = cycles[-1]
    runs = _runs(analysis, cycle)
    initial = {way: run.stiffness for way, run in _runs(analysis, analysis.cycles[0]).items()}
    trace = make_trace(prepare(displacement, force, analysis.force_sign))
    trace = replace(trace, x=trace.x - analysis.displacement_zero)
    secant = {
        way: _secant_stiffness(trace, analysis, run, SECANT_DRIFT * drift_length)
        for way, run in runs.items()
    }
    criteria = (
        *(_criterion("strength", way, _strength_ratio(analysis, runs[way])) for way in (1, -1)),
        _criterion("energy", None, _relative_energy(cycle, runs, initial)),
        *(_criterion("stiffness", way, ratio(secant[way], initial[way])) for way in (1, -1)),
    )
    drift = _reach(analysis, cycle) / drift_length
    return Acceptance(cycle.cycle, drift, criteria, *_verdict(criteria, len(cycles)))


def first_cycle_doubt(
    found: Acceptance, analysis: Analysis, displacement: ArrayLike, force: ArrayLike
) -> str | None:
    """Why the ratios may be too high: they rest on the stiffness of an elastic first cycle.

    A first cycle that only cracked is no cause for doubt, unless it decides the verdict.
    """
    if not found.criteria or found.cycle is None:
        return None
    trace = make_trace(prepare(displacement, force, analysis.force_sign))
    first = analysis.runs[analysis.cycles[0].first_run - 1]
    stiffest = max(_early_stiffness(trace, first) or 0.0, first.unloading_stiffness or 0.0)
    share = ratio(first.stiffness, stiffest)
    if not share or not 0 < share < _STRAIGHT:
        return None
    cycle = next(each for each in analysis.cycles if each.cycle == found.cycle)
    stiffer = {
        way: ratio(run.stiffness, share) for way, run in _runs(analysis, analysis.cycles[0]).items()
    }
    lower = {"energy": _relative_energy(cycle, _runs(analysis, cycle), stiffer)}
    decides = any(
        each.passed and (lower.get(each.name) or share * (each.value or 0)) < each.limit
        for each in found.criteria
        if each.name != "strength"
    )
    if not decides and (_strength_ratio(analysis, first) or 0) < _NEAR_STRENGTH:
        return None
    return (
        f"The first cycle was not elastic: its secant stiffness is {share:.0%} of that at which it "
        "began or unloaded. ACI 374.1 takes the initial stiffness from that secant, so the "
        "stiffness and energy ratios are too high."
    )


def _early_stiffness(trace: Trace, run: Run) -> float | None:
    leg = slice(trace.point(run.start_sample), trace.point(run.peak_sample) + 1)
    x, y = run.direction * trace.x[leg], run.direction * trace.y[leg]
    early = _EARLY_LOAD * abs(run.peak_force)
    crossing = first_crossing(y, early)
    if not crossing:
        return None
    # So short a travel is known only to the gauge's noise, which must not pass for stiffness.
    noise = max(trace.noise_x, early_roughness(trace.x[: leg.start + 1]), rounding(trace.x))
    return ratio(early - y[0], value_at(x, crossing) - x[0] + 4 * noise)


def _runs(analysis: Analysis, cycle: Cycle) -> dict[int, Run]:
    runs = runs_of(cycle, analysis.runs)
    return {run.direction: run for run in runs}


def _reach(analysis: Analysis, cycle: Cycle) -> float:
    return min(way * run.peak_displacement for way, run in _runs(analysis, cycle).items())


def _cycles_to_judge(analysis: Analysis, drift_length: float) -> list[Cycle]:
    """Up to three cycles of one level that go far enough: the first level to have the most."""
    least = (1 - _UNDERSHOOT) * LEAST_DRIFT * drift_length
    levels: dict[int, list[Cycle]] = {}
    for cycle in analysis.cycles:
        if cycle.complete and _reach(analysis, cycle) >= least:
            levels.setdefault(cycle.level, []).append(cycle)
    return max((cycles[:3] for cycles in levels.values()), key=len, default=[])


def _why_no_cycle(analysis: Analysis, drift_length: float) -> str:
    reaches = [_reach(analysis, cycle) for cycle in analysis.cycles if cycle.complete]
    if max(reaches, default=0.0) <= 0:
        return "The test has no complete cycle to both sides of zero drift."
    return (
        f"No complete cycle reaches a drift of {LEAST_DRIFT} in both directions; the greatest "
        f"reaches {max(reaches) / drift_length:.4f}."
    )


def _strength_ratio(analysis: Analysis, run: Run) -> float | None:
    way = run.direction
    greatest = max(way * each.peak_force for each in analysis.runs if each.direction == way)
    return ratio(way * run.peak_force, greatest)


def _relative_energy(
    cycle: Cycle, runs: Mapping[int, Run], initial: Mapping[int, float | None]
) -> float | None:
    """β: the loop's area over (E1 + E2)(θ1' + θ2').

    θ' is the drift that would remain on unloading from the peak at the initial stiffness.
    """
    height = width = 0.0
    for way, run in runs.items():
        recovered = ratio(way * run.peak_force, initial[way])
        if recovered is None:
            return None
        height += way * run.peak_force
        width += way * run.peak_displacement - recovered
    if width <= _THINNEST_PARALLELOGRAM * 2 * cycle.amplitude:
        return None
    return ratio(cycle.energy, height * width)


def _secant_stiffness(trace: Trace, analysis: Analysis, run: Run, half: float) -> float | None:
    """The chord from `half` before zero displacement to `half` after it, on the way to the peak."""
    since = analysis.runs[run.run - 2].peak_sample if run.run > 1 else 0
    leg = slice(trace.point(since), trace.point(run.peak_sample) + 1)
    x, y = run.direction * trace.x[leg], run.direction * trace.y[leg]
    enters, leaves = first_crossing(x, -half), first_crossing(x, half)
    if not enters or not leaves:  # also where the leg starts inside the band
        return None
    return (value_at(y, leaves) - value_at(y, enters)) / (2 * half)


def _criterion(name: str, direction: int | None, value: float | None) -> Criterion:
    limit = LIMITS[name]
    # Rounded so that a ratio exactly on its limit does not fail in the last binary digit.
    passed = None if value is None else bool(round(value, 9) >= limit)
    return Criterion(name, direction, value, limit, passed)


def _verdict(criteria: tuple[Criterion, ...], count: int) -> tuple[bool | None, str | None]:
    if count < 3:
        return None, (
            f"No level at a drift of {LEAST_DRIFT} or more has three complete cycles. The values "
            f"are those of a {('first', 'second')[count - 1]} cycle, and give no verdict."
        )
    if any(each.passed is False for each in criteria):
        return False, None
    if undefined := sorted({each.name for each in criteria if each.passed is None}):
        return None, f"This cycle does not define the {' or '.join(undefined)} ratio."
    return True, None
