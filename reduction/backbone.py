"""A backbone that is listed from one end to the other, as curves digitised from papers are."""

import numpy as np

from reduction.arrays import Floats, first_crossing

_JITTER = 0.05  # of the range: the backward steps of digitising
_LEAST_SIDE = 0.1  # of the other side's extent


def backbone_origin(x: Floats, y: Floats) -> float | None:
    """The fractional index at which such a list passes zero; None for any other record.

    No test can begin far from zero under load and come in to zero load at zero displacement
    without ever reversing. The load may have either sign.
    """
    if not x[0] or x[0] * x[-1] > 0.0:
        return None
    along = x * -np.sign(x[0])
    if -along[0] < _LEAST_SIDE * along[-1] or along.min() < (1 + _JITTER) * along[0]:
        return None
    if (np.maximum.accumulate(along) - along).max() > _JITTER * np.ptp(along):
        return None
    origin = first_crossing(along, 0.0)
    assert origin is not None
    before, after = y[: int(origin) + 1], y[int(origin) + 1 :]
    peak, strongest = before[np.abs(before).argmax()], np.abs(y).max()
    at_origin = float(np.interp(origin, np.arange(len(y)), y))
    if abs(peak) <= _LEAST_SIDE * strongest or abs(at_origin) > abs(peak) / 2:
        return None
    return origin if not len(after) or peak * after.mean() <= 0 else None
