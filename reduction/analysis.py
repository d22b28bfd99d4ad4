"""The chain from displacement and force to runs, cycles, envelopes and ductility."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from reduction.arrays import Indices
from reduction.branch import Branch, loading_branch
from reduction.cautions import run_warnings, screening_warnings, start_warnings
from reduction.cycles import Cycle, Level, group_runs
from reduction.directions import DIRECTION_NAMES, Direction, direction_warnings, reduce_direction
from reduction.ductility import YIELD_METHODS
from reduction.errors import ReductionError
from reduction.excursions import Excursion, find_excursions
from reduction.preparation import Pair, prepare, silent_channel
from reduction.runs import Run, measure_runs
from reduction.screening import UNLOADED, resting_samples, starting_share
from reduction.trace import Trace, make_trace

_NOTABLE_OFFSET = 0.01  # of half the displacement's range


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
        *screening_warnings(pair),
        *start_warnings(preload, offset, zero),
        *run_warnings(trace, excursions, runs, directions),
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
