"""Passes over long series, made in pieces that stay in the processor's cache."""

from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reduction.arrays import Floats, Indices

_PIECE = 32_768
_WIDE_PIECE = 4 * _PIECE  # for passes that hold little, so that two threads seldom take turns


class Outline(NamedTuple):
    """The bounds of a series, which spare most searches of a sound one. NaN if it has a gap."""

    least: float
    most: float
    greatest_step: float


def outline(values: Floats) -> Outline:
    """For a series that is not empty."""
    found = [(values[0], values[0], 0.0, 0.0)]
    for _, piece in pieces(values, overlap=1, size=_WIDE_PIECE):
        steps = piece[1:] - piece[:-1]
        found.append((piece.min(), piece.max(), -steps.min(), steps.max()))
    table = np.array(found)
    return Outline(float(table[:, 0].min()), float(table[:, 1].max()), float(table[:, 2:].max()))


def pieces(values: Floats, overlap: int = 0, size: int = _PIECE) -> Iterator[tuple[int, Floats]]:
    """Consecutive views and where each starts. With an `overlap` of 1 they hold every step once."""
    for start in range(0, len(values) - overlap, size):
        yield start, values[start : start + size + overlap]


def extremes(values: Floats) -> tuple[float, float]:
    """The least and the greatest value; both NaN if there is a gap."""
    found = np.array([(piece.min(), piece.max()) for _, piece in pieces(values, size=_WIDE_PIECE)])
    return float(found.min()), float(found.max())


def span(values: Floats) -> float:
    """The greatest value less the least."""
    least, most = extremes(values)
    return most - least


def large_steps(values: Floats, least: float) -> Indices:
    """The indices after which the series steps by more than `least`, up or down."""
    found = [np.empty(0, dtype=np.intp)]
    for start, piece in pieces(values, overlap=1):
        size = piece[1:] - piece[:-1]
        found.append(start + (np.abs(size, out=size) > least).nonzero()[0])
    return np.concatenate(found)


def resolution(values: Floats) -> float:
    """The smallest step that is not zero."""
    steps = (np.abs(np.diff(piece)) for _, piece in pieces(values, overlap=1))
    return float(min(np.where(each, each, np.inf).min() for each in steps))


def new_rows(first: Floats, second: Floats) -> NDArray[np.bool_]:
    """Which samples do not merely repeat the one before in both series."""
    return np.append(True, (first[1:] != first[:-1]) | (second[1:] != second[:-1]))


def step_sizes(values: Floats, after: Indices) -> Floats:
    """How far the series steps after each of these indices."""
    return np.abs(values[after + 1] - values[after])


def first_outside(values: Floats, centre: float, reach: float) -> int | None:
    """The first index at which the series is more than `reach` from `centre`."""
    for start, piece in pieces(values):
        if (outside := np.abs(piece - centre) > reach).any():
            return start + int(outside.argmax())
    return None


def integral(x: Floats, y: Floats) -> float:
    """The trapezoid integral of y dx."""
    both = zip(pieces(x, overlap=1), pieces(y, overlap=1), strict=True)
    return sum(dot(a[1:] - a[:-1], b[1:] + b[:-1]) for (_, a), (_, b) in both) / 2


def dot(a: Floats, b: Floats) -> float:
    """The sum of products. For long series `@` wakes threads, which costs more than the sum."""
    return float(np.einsum("i,i", a, b))


def cosine(a: Floats, b: Floats) -> float:
    """1 for series in proportion, -1 for opposite ones, and 0 if either is all zero."""
    norm = sqrt(dot(a, a)) * sqrt(dot(b, b))
    return dot(a, b) / norm if norm else 0.0
