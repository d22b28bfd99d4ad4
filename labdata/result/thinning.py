"""Choosing few enough samples of a long record to draw or tabulate."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from labdata.result.schema.cyclic import RunData
from reduction.arrays import Floats, Indices, telling_samples


def kept_samples(
    x: Floats, y: Floats, runs: Sequence[RunData] = (), most: int = 16_000, least_a_run: int = 24
) -> Indices:
    """About `most` samples without gaps, or more if there are very many runs.

    The extremes of both series in every run are among them.
    """
    if len(x) <= most:
        return np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    starts = [run["start_sample"] for run in runs] + [run["end_sample"] + 1 for run in runs[-1:]]
    edges = sorted({0, *starts, len(x)})
    share = max(least_a_run, most // (len(edges) - 1))
    return np.concatenate([a + _stretch(x[a:b], y[a:b], share) for a, b in pairwise(edges)])


def _stretch(x: Floats, y: Floats, most: int) -> Indices:
    present = np.isfinite(x) & np.isfinite(y)
    if present.all():
        return telling_samples(x, y, most)
    return np.flatnonzero(present)[telling_samples(x[present], y[present], most)]
