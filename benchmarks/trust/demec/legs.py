"""A bowed leg and the studs on it, traced point by point with no formula for curvature."""

from functools import cache

import numpy as np

from reduction.arrays import Floats

_POINTS = 401


@cache
def _bent_beam(shape: str) -> Floats:
    """A beam under even pressure, by finite differences, with a deflection of 1 at its middle."""
    size = _POINTS - 2
    weights = {-2: 1.0, -1: -4.0, 0: 6.0, 1: -4.0, 2: 1.0}
    matrix = np.sum([weight * np.eye(size, k=k) for k, weight in weights.items()], axis=0)
    # Beyond a fixed end the beam is its own mirror image, and beyond a pin that image upside down.
    matrix[[0, -1], [0, -1]] += 1 if shape == "fixed" else -1
    deflection = np.pad(np.linalg.solve(matrix, np.ones(size)), 1)
    return np.asarray(deflection / deflection.max())


def over_studs(
    strain: float, bow: float, shape: str, span: float, centre: float, length: float, stud: float
) -> float:
    """The strain between the tips of two studs, `length` apart and `centre` from mid-leg."""
    x = np.linspace(-span / 2, span / 2, _POINTS)
    if shape != "arc":
        y = bow * _bent_beam(shape)
    else:
        bend = 2 * bow / ((span / 2) ** 2 + bow**2)  # of the circle through the ends and the middle
        y = bow - bend * x**2 / (1 + np.sqrt(1 - (bend * x) ** 2))
    along = np.append(0, np.cumsum(np.hypot(np.diff(x), np.diff(y))))
    feet = along[_POINTS // 2] + (centre + np.array([-length, length]) / 2) * (1 + strain)
    angle = np.arctan(np.gradient(y, x))
    x, y, angle = (np.interp(feet, along, each) for each in (x, y, angle))
    tips = np.array([x - stud * np.sin(angle), y + stud * np.cos(angle)])
    return float(np.hypot(*np.diff(tips).ravel()) / length - 1)
