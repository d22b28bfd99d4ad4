"""Operations with which one formula serves both floats and arrays.

Floats stay out of NumPy, which would slow the solvers and give back its own scalars.
"""

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from reduction.arrays import Floats
from reduction.models.interface import NotApplicable

Values = TypeVar("Values", float, float | Floats)
"""Floats give a float. If any value is an array, they broadcast and give an array."""


def absolute(x: Values) -> Values:
    return abs(x) if type(x) is float else _plain(np.abs(x))


def sqrt(x: Values) -> Values:
    return math.sqrt(x) if type(x) is float else _plain(np.sqrt(x))


def log(x: Values) -> Values:
    return math.log(x) if type(x) is float else _plain(np.log(x))


def sin(x: Values) -> Values:
    return math.sin(x) if type(x) is float else _plain(np.sin(x))


def atan2(y: Values, x: Values) -> Values:
    return math.atan2(y, x) if type(x) is float and type(y) is float else _plain(np.arctan2(y, x))


def hypot(x: Values, y: Values) -> Values:
    return math.hypot(x, y) if type(x) is float and type(y) is float else _plain(np.hypot(x, y))


def minimum(x: Values, y: Values) -> Values:
    if type(x) is float and type(y) is float:
        return x if x <= y else y if y < x else math.nan
    return _plain(np.minimum(x, y))


def maximum(x: Values, y: Values) -> Values:
    if type(x) is float and type(y) is float:
        return x if x >= y else y if y > x else math.nan
    return _plain(np.maximum(x, y))


def where(condition: ArrayLike, chosen: Values, otherwise: Values) -> Values:
    if type(condition) is bool and type(chosen) is float and type(otherwise) is float:
        return chosen if condition else otherwise
    return _plain(np.where(condition, chosen, otherwise))


def if_two(count: ArrayLike, chosen: Values, otherwise: Values) -> Values:
    """For beams, which confine a joint only as an opposite pair."""
    return where(count == 2 if type(count) is int else np.equal(count, 2), chosen, otherwise)


def unless(refused: ArrayLike, value: Values, reason: str, *shown: object) -> Values:
    """`value`, with NaN where `refused` is an array. One refusal raises, `shown` in its reason."""
    if np.ndim(refused) == 0 and refused:
        raise NotApplicable(reason.format(*shown))
    return where(refused, math.nan, value)


def _plain(result: Any) -> Any:
    return result if np.ndim(result) else float(result)
