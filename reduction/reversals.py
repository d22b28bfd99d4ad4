"""Turning points of a signal."""

import numpy as np

from reduction.arrays import Floats, Indices, block_extremes

_BLOCK = 128
_FEWEST_BLOCKS = 32
_FEW_POINTS = 100


def turning_points(values: Floats, threshold: float = 0.0) -> Indices:
    """Indices of the alternating extremes that lie more than `threshold` apart.

    The extremes at both ends of the signal are included. A plateau is represented by its
    first sample. A signal that never moves by more than `threshold` has none.
    """
    if threshold <= 0:
        return _all_turns(values)
    candidates = _candidates(values, threshold)
    return _without_small_legs(values, candidates[_all_turns(values[candidates])], threshold)


def _all_turns(values: Floats) -> Indices:
    rising, moves = values[1:] > values[:-1], values[1:] != values[:-1]
    moving = np.flatnonzero(moves)
    if not len(moving):
        return moving
    rising = rising[moves]
    turns = moving[np.flatnonzero(rising[1:] != rising[:-1])] + 1
    return np.concatenate(([0], turns, [moving[-1] + 1]))


def _candidates(values: Floats, threshold: float) -> Indices:
    """A block that spans no more than the threshold can turn only at its own two extremes."""
    if len(values) < _FEWEST_BLOCKS * _BLOCK:
        return np.arange(len(values))
    ends = block_extremes(values, _BLOCK)
    kept = np.repeat(values[ends[1]] - values[ends[0]] > threshold, _BLOCK)[: len(values)]
    kept[ends] = True
    return np.flatnonzero(kept)


def _without_small_legs(values: Floats, points: Indices, threshold: float) -> Indices:
    """Rainflow pruning: a small leg between two that are no smaller changes no extreme."""
    while len(points) > 3:
        size = np.abs(np.diff(values[points]))
        inner = size[1:-1]
        removable = (inner <= threshold) & (inner <= size[:-2]) & (inner <= size[2:])
        legs = np.flatnonzero(removable) + 1
        if not len(legs):
            break
        # A dying vibration loses one leg a pass, which would take quadratic time.
        if len(points) < _FEW_POINTS or len(legs) < len(points) / _FEW_POINTS:
            points = points[_pruned_in_turn(values[points].tolist(), threshold)]
            break
        # Rounded values give strings of equal legs, which share points: take every other one.
        string_start = np.where(np.diff(legs, prepend=-2) > 1, legs, 0)
        legs = legs[(legs - np.maximum.accumulate(string_start)) % 2 == 0]
        points = np.delete(points, np.concatenate((legs, legs + 1)))
    # Small legs can now remain only at the two ends.
    large = np.flatnonzero(np.abs(np.diff(values[points])) > threshold)
    return points[large[0] : large[-1] + 2] if len(large) else points[:0]


def _pruned_in_turn(turns: list[float], threshold: float) -> list[int]:
    """The same pruning in one sweep from the start. Gives the indices of the turns that stay."""
    kept: list[int] = []
    for index, value in enumerate(turns):
        while len(kept) > 2:
            a, b, c = turns[kept[-3]], turns[kept[-2]], turns[kept[-1]]
            if abs(c - b) > min(threshold, abs(b - a), abs(value - c)):
                break
            del kept[-2:]
        kept.append(index)
    return kept
