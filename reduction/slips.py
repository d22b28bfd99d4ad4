"""A displacement gauge that slips: one step out of pace, after which the cycles are off centre."""

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats, Indices
from reduction.scanning import large_steps, step_sizes

_LEAST = 0.015  # of the greatest amplitude
_OUT_OF_PACE = 1.7  # times the greatest of the steps around
_NEARBY = np.array([-3, -2, -1, 1, 2, 3])


def slipped_samples(displacement: Floats, force: Floats, analysis: Analysis) -> Indices:
    """The first sample after each slip. It finds steps too small to be sure of on their own."""
    reach = max(abs(run.peak_displacement) for run in analysis.runs)
    steps = large_steps(displacement, _LEAST * reach)
    around = np.clip(steps[:, None] + _NEARBY, 0, len(displacement) - 2)

    def out_of_pace(values: Floats) -> np.ndarray:
        usual = np.nan_to_num(step_sizes(values, around)).max(axis=1)
        return np.asarray(step_sizes(values, steps) > _OUT_OF_PACE * usual)

    # Where the logger paused, or a curve was digitised unevenly, the load steps too.
    alone = steps[out_of_pace(displacement) & ~out_of_pace(force)]
    found = [
        step + 1 for step in alone.tolist() if _shifts_the_cycles(displacement, step, analysis)
    ]
    return np.array(found, dtype=np.intp)


def _shifts_the_cycles(displacement: Floats, step: int, analysis: Analysis) -> bool:
    moves = np.diff(displacement[max(0, step - 1) : step + 3])
    size = displacement[step + 1] - displacement[step] - (moves[0] + moves[-1]) / 2
    before, centres = None, []
    for cycle in analysis.cycles:
        runs = [analysis.runs[number - 1] for number in (cycle.first_run, cycle.second_run)]
        centre = sum(run.peak_displacement for run in runs) / 2
        if later := sum(run.peak_sample > step for run in runs):
            centres.append((centre, size * later / 2))
        else:
            before = centre
    if before is None or not centres:
        return False
    return all(abs(centre - before - shift) < abs(size) / 2 for centre, shift in centres[:2])
