"""Stress in reinforcing bars, from their strain. N, mm and MPa."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from reduction.arrays import Floats
from reduction.reversals import turning_points
from reduction.scanning import first_outside, pieces

Value = TypeVar("Value", float, Floats)


def bar_stress(strain: Floats, yield_strength: float, modulus: float) -> Floats:
    """Stress along a strain history, for elastic-perfectly-plastic steel that unloads elastically.

    Gaps are passed over. Strain hardening and the Bauschinger effect are left out.
    """
    limit, plastic = yield_strength / modulus, 0.0
    stress = np.full(len(strain), np.nan)
    for start, piece in pieces(strain):
        present = ~np.isnan(piece)
        elastic = piece[present]
        if len(elastic):
            plastic = _remove_plastic(elastic, plastic, limit)
            stress[start : start + len(piece)][present] = modulus * elastic
    return stress


def _remove_plastic(strain: Floats, plastic: float, limit: float) -> float:
    """Take the plastic strain out of a history, in place. Given its first value, gives its last."""
    # Only a swing of twice the yield strain can reverse the plastic flow: a leg flows one way.
    turns = turning_points(strain, 2 * limit) + 1 if np.ptp(strain) > 2 * limit else ()
    for first, last in pairwise(sorted({0, *turns, len(strain)})):
        leg = strain[first:last]
        stretched, squashed = leg.max() - plastic, plastic - leg.min()
        if stretched > max(limit, squashed):
            flow = np.maximum.accumulate(np.maximum(leg - limit, plastic))
        elif squashed > limit:
            flow = np.minimum.accumulate(np.minimum(leg + limit, plastic))
        else:
            flow = np.array([plastic])
        leg -= flow
        plastic = float(flow[-1])
    return plastic


def first_yield(strain: Floats, yield_strain: float) -> int | None:
    """The index at which the strain first reaches yield, in tension or compression."""
    return first_outside(strain, 0.0, np.nextafter(yield_strain, 0))


def bond_stress(stress_change: Value, diameter: float, distance: float) -> Value:
    """Mean bond stress between two stations on a bar: Δfs db / (4 Δx)."""
    return stress_change * diameter / (4 * distance)


def unknown_stresses(strain: Floats, missed: Sequence[int], yield_strain: float) -> np.ndarray:
    """Where the stress is not known, if the steel may have yielded unseen before these indices.

    The plastic strain is then not known, until the bar has been stretched by a whole yield strain
    from its least since, and so is sure to be yielding again.
    """
    unknown, least = np.zeros(len(strain), dtype=bool), None
    for index, value in enumerate(strain):
        if index in missed:
            least = np.inf
        if least is not None and not np.isnan(value):
            least = min(least, value)
            unknown[index] = value - least < yield_strain
            least = least if unknown[index] else None
    return unknown
