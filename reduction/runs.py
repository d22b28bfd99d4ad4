"""The measures of each run."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats, first_crossing, ratio, value_at
from reduction.branch import Branch
from reduction.excursions import Excursion
from reduction.scanning import integral
from reduction.trace import Trace

_PINCHING_BAND = 0.1  # either side of zero, as a share of the run's peak displacement


@dataclass(frozen=True)
class Run:
    """One excursion from zero load to a peak and back. Forces and displacements keep their sign.

    Samples are indices into the record, from 0. A measure that the run does not define is None.
    """

    run: int
    direction: int
    start_sample: int
    peak_sample: int
    end_sample: int
    complete: bool
    """False if the record stops before the load is back at zero."""
    peak_force: float
    peak_displacement: float
    displacement_at_peak_force: float
    force_at_peak_displacement: float
    start_displacement: float
    residual_displacement: float | None
    stiffness: float | None
    """Peak force over the displacement travelled since the zero-load start."""
    loading_stiffness: float | None
    """Slope of the loading branch between 25% and 75% of the peak force."""
    unloading_stiffness: float | None
    """Slope from the reversal to zero load."""
    zero_displacement_stiffness: float | None
    """Slope on the way through zero displacement, which shows pinching."""
    energy: float
    cycle: int | None = None
    level: int | None = None
    repeat: int | None = None
    strength_ratio: float | None = None
    """Peak force over that of the first run in this direction at this level."""
    ductility: float | None = None
    ductility_from_start: float | None = None
    cumulative_ductility: float | None = None
    cumulative_ductility_from_start: float | None = None
    excluded: bool = False
    """True if the user left it out of the envelope, the cycles and the levels."""


def measure_runs(
    trace: Trace,
    excursions: Sequence[Excursion],
    branches: Sequence[Branch],
    displacement: Floats,
    force: Floats,
) -> list[Run]:
    """Measure each excursion. `displacement` and `force` are the trace's samples, unaveraged.

    The first run's energy takes in the samples before it and the last run's those after it, so
    that the runs add up to the whole record.
    """
    limits = np.array([*(excursion.start for excursion in excursions), excursions[-1].end])
    samples = trace.samples(limits).tolist()
    ends = trace.samples(np.array([excursion.end for excursion in excursions])).tolist()
    peak_samples = trace.samples(np.array([branch.position[-1] for branch in branches])).tolist()
    energies = _energies(displacement, force, trace.valid_positions(limits[1:-1]).tolist())
    runs = []
    for i, (excursion, branch) in enumerate(zip(excursions, branches, strict=True)):
        way, peak, tip = excursion.direction, branch.peak_load, branch.tip
        residual = value_at(trace.x, excursion.end) if excursion.complete else None
        runs.append(
            Run(
                run=i + 1,
                direction=way,
                start_sample=samples[i],
                peak_sample=peak_samples[i],
                end_sample=ends[i],
                complete=excursion.complete,
                peak_force=way * peak,
                peak_displacement=way * tip,
                displacement_at_peak_force=way * float(branch.x[branch.y.argmax()]),
                force_at_peak_displacement=way * float(branch.y[-1]),
                start_displacement=way * float(branch.x[0]),
                residual_displacement=residual,
                stiffness=ratio(peak, tip - float(branch.x[0])),
                loading_stiffness=_loading_stiffness(branch),
                unloading_stiffness=_unloading_stiffness(branch, way, residual),
                zero_displacement_stiffness=_zero_displacement_stiffness(
                    trace, excursions[i - 1].tip if i else 0, excursion, tip
                ),
                energy=integral(branch.x, branch.y) if excursion.listed else energies[i],
            )
        )
    return runs


def energy_after(trace: Trace, last: Excursion) -> float:
    """The work done after the last run, as the rig returns to zero."""
    return _energies(trace.x, trace.y, [last.end])[1]


def _energies(x: Floats, y: Floats, cuts: list[float]) -> list[float]:
    """Trapezoid integrals of y dx between fractional indices."""

    def past_sample(cut: float) -> float:
        return float((y[int(cut)] + value_at(y, cut)) * (value_at(x, cut) - x[int(cut)]) / 2)

    limits = [(0, 0.0), *((int(cut), past_sample(cut)) for cut in cuts), (len(x) - 1, 0.0)]
    return [
        integral(x[first : last + 1], y[first : last + 1]) - before + after
        for (first, before), (last, after) in pairwise(limits)
    ]


def _loading_stiffness(branch: Branch) -> float | None:
    peak = branch.peak_load
    if branch.y[0] > 0.25 * peak:
        return None
    return ratio(0.5 * peak, branch.x_at(0.75 * peak) - branch.x_at(0.25 * peak))


def _unloading_stiffness(branch: Branch, way: int, residual: float | None) -> float | None:
    if residual is None or branch.tip <= way * residual:
        return None
    return float(branch.y[-1] / (branch.tip - way * residual))


def _zero_displacement_stiffness(
    trace: Trace, since: int, excursion: Excursion, tip: float
) -> float | None:
    half = _PINCHING_BAND * tip
    x = excursion.direction * trace.x[since : excursion.tip + 1]
    y = excursion.direction * trace.y[since : excursion.tip + 1]
    enters, leaves = first_crossing(x, -half), first_crossing(x, half)
    if half <= 2 * trace.noise_x or not enters or not leaves:
        return None
    between = slice(int(enters) + 1, int(leaves) + 1)
    x = np.concatenate(([-half], x[between], [half]))
    y = np.concatenate(([value_at(y, enters)], y[between], [value_at(y, leaves)]))
    x -= x.mean()
    return float(x @ y / (x @ x))
