"""The chain from displacement and force to runs, cycles, envelopes and ductility."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from reduction.arrays import Indices
from reduction.branch import Branch, loading_branch
from reduction.cycles import Cycle, Level, group_runs
from reduction.directions import DIRECTION_NAMES, Direction, direction_warnings, reduce_direction
from reduction.ductility import YIELD_METHODS
from reduction.errors import ReductionError
from reduction.excursions import Excursion, find_excursions
from reduction.preparation import Pair, prepare, sample_list, silent_channel
from reduction.reversals import turning_points
from reduction.runs import Run, measure_runs
from reduction.screening import UNLOADED, resting_samples, starting_share
from reduction.trace import Trace, make_trace

_NOTABLE_OFFSET = 0.01  # of half the displacement's range
_FAINT = 12  # standard deviations of the noise
_NOTABLE_UNLOADING = 0.25  # of the run's peak force


@dataclass(frozen=True, eq=False)
class Analysis:
    """The cyclic results of one record, in the units of the arrays that it came from."""

    runs: tuple[Run, ...]
    cycles: tuple[Cycle, ...]
    levels: tuple[Level, ...]
    positive: Direction | None
    negative: Direction | None
    total_energy: float
    force_sign: int
    """-1 if the force was reversed to agree with the displacement."""
    displacement_zero: float
    """What was subtracted from the displacement."""
    strays: Indices
    """Lone samples that were left out."""
    warnings: tuple[str, ...]

    @property
    def directions(self) -> list[Direction]:
        """The directions that have an envelope."""
        return [direction for direction in (self.positive, self.negative) if direction]


def analyse(
    displacement: ArrayLike,
    force: ArrayLike,
    *,
    ultimate_ratio: float = 0.8,
    yield_method: str = "park",
    yield_displacement: float | None = None,
    find_zero: bool = True,
) -> Analysis:
    """Reduce a cyclic, one-sided or monotonic record. No setting is needed.

    Parameters
    ----------
    displacement, force
        Two series of one length, in any units. NaN marks a gap.
    ultimate_ratio
        The share of the peak force at which the falling envelope is at its ultimate point.
    yield_method
        The method behind each run's ductility factor. Every method is reported per direction.
    yield_displacement
        A value of your own, reported as the method ``given``.
    find_zero
        Whether to remove a displacement offset so large that it would misplace the first runs.

    Raises
    ------
    ReductionError
        If the record holds no loading, or a setting is not valid.
    """
    _check_settings(ultimate_ratio, yield_method, yield_displacement)
    pair = prepare(displacement, force)
    if (silent := silent_channel(pair)) is not None:
        raise ReductionError(
            f"the record has no loading: the {('displacement', 'force')[silent]} never changes by "
            "more than its noise"
        )
    trace = make_trace(pair)
    excursions, branches = _find_runs(trace)

    resting = resting_samples(pair.y)
    preload = starting_share(pair.y, resting)
    offset = _resting_offset(pair, resting, trace) if find_zero and preload <= UNLOADED else 0.0
    first_travel = float(branches[0].x[-1] - branches[0].x[0])
    zero = offset if abs(offset) > first_travel / 2 else 0.0
    if zero:
        trace = replace(trace, x=trace.x - zero)
        excursions, branches = _find_runs(trace)

    runs = measure_runs(trace, excursions, branches, pair.x, pair.y)
    directions = {
        sign: reduce_direction(
            trace,
            sign,
            {run.run: branches[run.run - 1] for run in runs if run.direction == sign},
            branches[0],
            ultimate_ratio,
            yield_displacement,
        )
        for sign in DIRECTION_NAMES
    }
    runs, cycles, levels = group_runs(
        _with_ductility(runs, directions, yield_method), trace.noise_x
    )
    warnings = [
        *_screening_warnings(pair),
        *_start_warnings(preload, offset, zero),
        *_run_warnings(trace, excursions, runs, directions),
        *direction_warnings([each for each in directions.values() if each], ultimate_ratio),
    ]
    return Analysis(
        runs=tuple(runs),
        cycles=tuple(cycles),
        levels=tuple(levels),
        positive=directions[1],
        negative=directions[-1],
        total_energy=sum(run.energy for run in runs),
        force_sign=pair.sign,
        displacement_zero=zero,
        strays=pair.strays,
        warnings=tuple(warnings),
    )


def _check_settings(ultimate_ratio: float, method: str, given: float | None) -> None:
    if not 0 < ultimate_ratio < 1:
        raise ReductionError(f"ultimate_ratio must lie between 0 and 1, not {ultimate_ratio}")
    if given is not None and not given > 0:
        raise ReductionError(f"yield_displacement must be positive, not {given}")
    if method == "given" and given is None:
        raise ReductionError("the yield method 'given' needs a yield_displacement")
    if method not in (known := [*YIELD_METHODS, "given"]):
        raise ReductionError(f"unknown yield method {method!r}; use one of {', '.join(known)}")


def _find_runs(trace: Trace) -> tuple[list[Excursion], list[Branch]]:
    found = [
        (excursion, branch)
        for excursion in find_excursions(trace)
        if (branch := loading_branch(trace, excursion.direction, excursion.start, excursion.end))
    ]
    if not found:
        raise ReductionError(
            "the record has no loading: the force never grows with the displacement"
        )
    return [excursion for excursion, _ in found], [branch for _, branch in found]


def _resting_offset(pair: Pair, resting: int, trace: Trace) -> float:
    """The displacement read before loading, if it is clearly not zero."""
    offset = float(pair.x[:resting].mean())
    least = max(_NOTABLE_OFFSET * pair.range_x / 2, 4 * trace.noise_x * trace.width**0.5)
    return offset if abs(offset) > least else 0.0


def _with_ductility(
    runs: Sequence[Run], directions: dict[int, Direction | None], method: str
) -> list[Run]:
    labelled = []
    total = total_from_start = 0.0
    for run in runs:
        if direction := directions[run.direction]:
            at_yield = direction.yield_points[method].displacement
            from_origin = max(0.0, run.direction * run.peak_displacement) / at_yield
            from_start = abs(run.peak_displacement - run.start_displacement) / at_yield
            total, total_from_start = total + from_origin, total_from_start + from_start
            run = replace(
                run,
                ductility=from_origin,
                ductility_from_start=from_start,
                cumulative_ductility=total,
                cumulative_ductility_from_start=total_from_start,
            )
        labelled.append(run)
    return labelled


def _screening_warnings(pair: Pair) -> list[str]:
    found = []
    if len(pair.gaps):
        found.append(
            f"Samples without a force or a displacement were left out: {len(pair.gaps)}, at "
            f"{sample_list(pair.gaps)} (counted from 0)."
        )
    if len(pair.strays):
        found.append(
            f"Stray samples that leap away from both neighbours were left out: "
            f"{len(pair.strays)}, at {sample_list(pair.strays)} (counted from 0)."
        )
    if pair.sign < 0:
        found.append(
            "Force and displacement were recorded with opposite signs. The sign of the force was "
            "reversed."
        )
    return found


def _start_warnings(preload: float, offset: float, zero: float) -> list[str]:
    if zero:
        return [
            f"The displacement read {zero:.4g} before loading. That was taken as its zero and "
            "subtracted."
        ]
    if offset:
        return [
            f"The displacement reads {offset:.4g} before loading, and was left so. If that is an "
            "offset and not an earlier test's residual, zero the channel."
        ]
    if preload > UNLOADED:
        return [
            f"The record starts under {preload:.0%} of the peak force. If that is an offset and "
            "not a real load, zero the channel."
        ]
    return []


def _run_warnings(
    trace: Trace,
    excursions: Sequence[Excursion],
    runs: Sequence[Run],
    directions: dict[int, Direction | None],
) -> list[str]:
    found = []
    partial = [
        run.run
        for run, excursion in zip(runs, excursions, strict=True)
        if _unloads_partly(trace, excursion, abs(run.peak_force))
    ]
    if partial:
        found.append(
            "Unloading that stops short of zero load was not counted as a new run, in run "
            f"{sample_list(np.array(partial))}."
        )
    faint = [
        run.run
        for run in runs
        if abs(run.peak_force) < _FAINT * trace.noise_y
        or abs(run.peak_displacement - run.start_displacement) < _FAINT / 2 * trace.noise_x
    ]
    if faint:
        found.append(
            f"Run {sample_list(np.array(faint))} barely rises above the noise. Check on the "
            "loading history that it is real."
        )
    if not runs[-1].complete:
        found.append(
            f"The record stops during run {runs[-1].run}, which is kept and marked incomplete."
        )
    for sign, name in DIRECTION_NAMES.items():
        if directions[sign] is None:
            loaded = any(run.direction == sign for run in runs)
            cause = "moved past zero displacement" if loaded else "loaded"
            found.append(f"The specimen was never {cause} in the {name} direction: no envelope.")
    return found


def _unloads_partly(trace: Trace, excursion: Excursion, peak: float) -> bool:
    inside = slice(int(excursion.start), int(excursion.end) + 1)
    x, y = excursion.direction * trace.x[inside], excursion.direction * trace.y[inside]
    least = max(_NOTABLE_UNLOADING * peak, 10 * trace.noise_y)
    top = int(y.argmax())
    if all(
        (np.maximum.accumulate(side) - side).max() <= least
        for side in (y[: top + 1], y[top:][::-1])
    ):
        return False  # the usual run, with one rise and one fall
    points = turning_points(y, least)[:-1]
    falls = np.diff(y[points]) < 0
    return bool((falls & (np.diff(x[points]) < -4 * trace.noise_x)).any())
