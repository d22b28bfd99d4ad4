"""The chain from displacement and force to runs, cycles, envelopes and ductility."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reduction.arrays import Indices
from reduction.cautions import direction_notes, pin_warnings, run_notes, screening_warnings
from reduction.count_checks import count_doubts, stray_doubts
from reduction.cycles import Cycle, Level, group_runs
from reduction.directions import DIRECTION_NAMES, Direction, reduce_direction
from reduction.envelope_checks import peak_doubts, ultimate_doubts, yield_doubts
from reduction.errors import ReductionError
from reduction.findings import Doubt, Findings
from reduction.levels import missed_travel
from reduction.loading import Loading, find_loading
from reduction.preparation import Pair, prepare, silent_channel
from reduction.rules import RULES
from reduction.runs import Run, energy_after, measure_runs
from reduction.screening import relative_sign
from reduction.settings import Settings, YieldMethod
from reduction.start import check_start, read_start
from reduction.trace import make_trace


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
    """What calls for action."""
    doubts: tuple[Doubt, ...] = ()
    """The numbers on which a second opinion disagrees."""
    notes: tuple[str, ...] = ()
    """What is ordinary, but worth knowing."""
    backbone: bool = False
    """True if the record is a backbone, whose sides may be listed from their tips inwards."""

    def __repr__(self) -> str:
        counts = (
            f"{len(getattr(self, key))} {key}"
            for key in ("runs", "cycles", "levels", "doubts", "warnings")
        )
        return "\n  ".join([f"Analysis of {', '.join(counts)}", *map(repr, self.directions)])

    @property
    def directions(self) -> list[Direction]:
        """The directions that have an envelope."""
        return [direction for direction in (self.positive, self.negative) if direction]


def analyse(
    displacement: ArrayLike,
    force: ArrayLike,
    *,
    ultimate_ratio: float = 0.8,
    yield_method: YieldMethod = "park",
    yield_displacement: float | None = None,
    find_zero: bool = True,
    ductility_from: Literal["ultimate", "ultimate_any_cycle"] = "ultimate",
    force_sign: int | None = None,
    exclude_runs: Collection[int] = (),
    pinned_ultimate: Mapping[int, float] | None = None,
    pinned_yield: Mapping[int, float] | None = None,
) -> Analysis:
    """Reduce a cyclic, one-sided or monotonic record, or a backbone. No setting is needed.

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
    ductility_from
        ``ultimate``, or ``ultimate_any_cycle`` to count a repeat that carries too little.
    force_sign
        1 to take the force as it is, or -1 to reverse it. By default the record decides.
    exclude_runs
        Numbers of runs to leave out of the envelopes, cycles and levels. They keep their numbers.
    pinned_ultimate, pinned_yield
        Displacements of your own, as magnitudes keyed by direction, 1 or -1.

    Raises
    ------
    ReductionError
        If the record holds no loading, or a setting is not valid.
    """
    settings = Settings(
        ultimate_ratio,
        yield_method,
        yield_displacement,
        ductility_from,
        force_sign,
        exclude_runs,
        pinned_ultimate or {},
        pinned_yield or {},
    )
    pair = prepare(displacement, force, force_sign)
    loading = _loading(pair, settings)
    start = read_start(pair, loading, find_zero=find_zero)
    if start.zero:
        loading = find_loading(replace(loading.trace, x=loading.trace.x - start.zero), exclude_runs)
    loading.check_exclusions()

    trace, excursions = loading.trace, loading.excursions
    driven = {sign: loading.driven(sign, RULES) for sign in DIRECTION_NAMES}
    directions = {
        sign: reduce_direction(trace, sign, branches, loading.virgin, settings)
        for sign, branches in driven.items()
    }
    stopped = driven[1] | driven[-1]
    runs = measure_runs(
        trace,
        excursions,
        [stopped.get(number, whole) for number, whole in enumerate(loading.branches, start=1)],
        pair.x,
        pair.y,
    )
    runs = [replace(run, excluded=True) if run.run in exclude_runs else run for run in runs]
    missed = missed_travel(runs, trace)
    runs, cycles, levels = group_runs(
        _with_ductility(runs, directions, yield_method),
        trace.noise_x,
        energy_after(trace, excursions[-1]),
        paired=not loading.backbone,
        missed=missed,
    )

    found, loaded = Findings(), [each for each in directions.values() if each]
    screening_warnings(pair, force_sign is not None, found)
    check_start(start, loading, loaded, settings, found)
    for direction in loaded:
        found.doubt(*peak_doubts(loading, direction, driven[direction.sign]))
        found.warn(*pin_warnings(direction, settings))
        found.doubt(*ultimate_doubts(loading, direction, driven[direction.sign], settings))
        found.doubt(*yield_doubts(direction, settings))
    found.doubt(*count_doubts(loading, runs, cycles, levels, missed))
    x, y = (np.asarray(each, float)[pair.strays] for each in (displacement, force))
    found.doubt(*stray_doubts(pair.strays, x - start.zero, pair.sign * y, runs))
    found.note(*run_notes(loading, runs, directions), *direction_notes(loaded, settings))
    return Analysis(
        runs=tuple(runs),
        cycles=tuple(cycles),
        levels=tuple(levels),
        positive=directions[1],
        negative=directions[-1],
        total_energy=sum(run.energy for run in runs),
        force_sign=pair.sign,
        displacement_zero=start.zero,
        strays=pair.strays,
        warnings=tuple(found.warnings),
        doubts=tuple(found.doubts),
        notes=tuple(found.notes),
        backbone=loading.backbone,
    )


def _loading(pair: Pair, settings: Settings) -> Loading:
    try:
        if (silent := silent_channel(pair)) is not None:
            raise ReductionError(
                f"the record has no loading: the {('displacement', 'force')[silent]} never "
                "changes by more than its noise"
            )
        return find_loading(make_trace(pair), settings.exclude_runs)
    except ReductionError:
        if settings.force_sign and relative_sign(pair.x, pair.y) < 0:
            raise ReductionError(
                f"with force_sign = {settings.force_sign}, the force goes against the "
                "displacement; change it or leave it out"
            ) from None
        raise


def _with_ductility(
    runs: Sequence[Run], directions: dict[int, Direction | None], method: str
) -> list[Run]:
    labelled = []
    total = total_from_start = 0.0
    for run in runs:
        if not run.excluded and (direction := directions[run.direction]):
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
