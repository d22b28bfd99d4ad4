"""Readings of a noise-free envelope. These share no code with the reduction."""

import numpy as np
from numpy.typing import NDArray

from benchmarks.trust.truth import Span, Truth, one_of

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

HAIR = np.array([-0.015, 0.0, 0.015])
"""A curve that passes this near a share of its peak may be read as crossing it or not."""
_FLAT = 1e-3  # MPa


def first_loadings(travel: Array, resistance: Array, *, to_tips: bool = False) -> Indices:
    """The samples of the envelope in the positive direction, starting with the first of all.

    Where a run passes all earlier ones, its dip on reloading is bridged by a tangent from the last
    tip. The bridge never reaches past a fall in resistance, unless it goes `to_tips` over a run
    that is weaker all the way and never falls as steeply as the bridge. Otherwise a run that
    gains nothing is not reloading, and is not bridged.
    """
    passing = np.flatnonzero(travel[1:] > np.maximum.accumulate(travel)[:-1] + 1e-6) + 1
    kept = [0]
    for run in np.split(passing, np.flatnonzero(np.diff(passing) > 1) + 1):
        falls = np.flatnonzero(np.diff(resistance[run]) < 0)
        rising = run[: falls[0] + 1] if falls.size else run
        if not to_tips:  # reloading ends where the run reaches a flat residual
            rising = rising[
                : int(np.argmax(resistance[rising] >= resistance[rising[-1]] - _FLAT)) + 1
            ]
        if len(kept) > 1 and to_tips:
            gap = (
                np.interp(travel[run], travel[[kept[-1], run[-1]]], resistance[[kept[-1], run[-1]]])
                - resistance[run]
            )
            rising = run if (np.diff(gap) <= 0).all() else rising
        gains = resistance[rising[-1]] > (1 + HAIR[-1]) * resistance[rising[0]]
        if len(kept) > 1 and (gains or to_tips):
            slopes = (resistance[rising] - resistance[kept[-1]]) / (
                travel[rising] - travel[kept[-1]]
            )
            run = run[slopes.argmax() :]
        kept += run.tolist()
    return np.array(kept)


def over_lifts(travel: Array, resistance: Array, envelope: Indices) -> Indices:
    """The envelope with a straight line in place of each run that passes wholly above that line.

    Such a run, lifted by the other direction's yield, starts with a step that no engineer draws.
    """
    kept = [int(envelope[0])]
    for run in np.split(envelope[1:], np.flatnonzero(np.diff(envelope[1:]) > 1) + 1):
        ends = [kept[-1], int(run[-1])]
        stepped = resistance[run[0]] > 1.1 * np.interp(
            travel[run[0]], travel[ends], resistance[ends]
        )
        rises = (np.diff(resistance[run]) > 0).all()
        kept += ends[1:] if len(kept) > 1 and stepped and rises else run.tolist()
    return np.array(kept)


def rise_to(x: Array, y: Array, level: float) -> float:
    after = max(int(np.argmax(y >= level)), 1)
    return float(np.interp(level, y[after - 1 : after + 1], x[after - 1 : after + 1]))


def fall_to(x: Array, y: Array, share: float, near_peak: float = 0.95) -> float | None:
    """Where the curve first falls to a share of its peak, once it has come near that peak."""
    start = int(np.argmax(y >= near_peak * y.max()))
    below = start + np.flatnonzero(y[start:] <= share * y.max())
    if not below.size:
        return None
    pair = [below[0], below[0] - 1]
    return float(np.interp(share * y.max(), y[pair], x[pair]))


def direction_truth(name: str, displacement: Array, force: Array) -> Truth:
    """Peak, ultimate and Park's ductility from an envelope of magnitudes."""
    peak = force.max()
    falls = [
        fall_to(displacement, force, 0.8 + hair, 0.95 + other) for hair in HAIR for other in HAIR
    ]
    ultimate = Span.of(displacement[-1] if fall is None else fall for fall in falls)
    park = Span.of(rise_to(displacement, force, share * peak) / 0.75 for share in 0.75 + HAIR / 2)
    return {
        f"directions.{name}.peak": one_of(Span.of([peak])),
        f"directions.{name}.ultimate": one_of(ultimate),
        f"directions.{name}.ultimate.reached": one_of(*(fall is not None for fall in falls)),
        f"directions.{name}.ductility": one_of(
            Span(ultimate.low / park.high, ultimate.high / park.low)
        ),
    }
