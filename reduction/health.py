"""Faults of a measuring channel. They are found here, and never repaired."""

from dataclasses import dataclass

import numpy as np

from reduction.arrays import Floats, Indices
from reduction.noise import roughness, widest_noise
from reduction.omissions import Omissions
from reduction.scanning import dot, extremes, large_steps, pieces, step_sizes
from reduction.screening import stray_samples

_LEAST_STILL = 5  # samples
_JUMP = 0.05  # of the range
_NEARBY = np.array([-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6])


@dataclass(frozen=True, eq=False)
class Fault:
    """`kind` is dead, gaps, spiking, saturated, stuck or jumping."""

    kind: str
    samples: Indices


def find_faults(values: Floats, reference: Floats | None = None) -> list[Fault]:
    """The faults of a channel.

    `reference` is a channel of the same samples that shows when the specimen moved. Without one,
    a hold cannot be told from a stuck or saturated channel, so neither is looked for.
    """
    missing = np.isnan(values)
    gaps = np.flatnonzero(missing)
    readings = values[~missing] if len(gaps) else np.ascontiguousarray(values)
    lone = stray_samples(readings)
    strays = Omissions(gaps).original(lone)
    if len(strays):
        readings, missing[strays] = np.delete(readings, lone), True
    limits = extremes(readings) if len(readings) else None
    noise = roughness(readings)
    if limits is None or _is_dead(readings, limits[1] - limits[0], noise):
        return [Fault("dead", np.arange(len(values)))]
    if reference is not None and len(readings) < len(values):
        reference = reference[~missing]
    found = {} if reference is None else _stills(readings, limits, reference)
    jumps = _jumps(readings, max(_JUMP * (limits[1] - limits[0]), 12 * noise), reference)
    for places in found.values():
        jumps = jumps[~np.isin(jumps, places) & ~np.isin(jumps - 1, places)]
    omitted = Omissions(gaps, strays)
    found = {kind: omitted.original(places) for kind, places in {**found, "jumping": jumps}.items()}
    found = {"gaps": gaps, "spiking": strays, **found}
    return [Fault(kind, samples) for kind, samples in found.items() if len(samples)]


def _is_dead(readings: Floats, spread: float, noise: float) -> bool:
    if len(readings) < 50:
        return len(readings) > 2 and not spread
    steps = np.abs(np.diff(readings[:5000]))
    flicker = 2.01 * steps[steps > 0].min(initial=np.inf) if np.count_nonzero(steps) > 10 else 0.0
    return spread <= max(widest_noise(len(readings)) * noise, flicker)


def _stills(readings: Floats, limits: tuple[float, float], reference: Floats) -> dict[str, Indices]:
    """Stretches of one value during which the specimen moved."""
    stretches = _level_stretches(readings)
    if not len(stretches):
        return {}
    span = np.fmax.reduce(reference) - np.fmin.reduce(reference)
    low, high = (_over(stretches, each, reference) for each in (np.fmin, np.fmax))
    moved = high - low > 0.02 * span
    if not moved.any():
        return {}
    stretches, low, high = stretches[moved], low[moved], high[moved]
    (first, last), travel = stretches.T, high - low
    value, start = readings[first], reference[first]
    leap = np.abs(readings.take([first - 1, last + 1], mode="clip") - value).max(axis=0)
    abrupt, extreme = leap > 2.5 * _resolution(readings), np.isin(value, limits)
    at_limit = extreme & abrupt & (value != 0)
    if at_limit.any():
        way = np.sign(value) * _agreement(readings, reference)
        pushed = np.maximum(way * (high - start), way * (low - start))
        at_limit &= (pushed > 0.02 * span) | (travel > 0.25 * span)
    leaps = abrupt & (leap > 0.03 * (limits[1] - limits[0]))
    stuck = ~at_limit & (travel > 0.1 * span) & (leaps | (last == len(readings) - 1))
    # A coarse channel rests at its peak too, but no longer than at other values.
    saturated = at_limit & (travel > 2 * travel[~stuck & ~extreme].max(initial=0.0))
    return {
        kind: np.concatenate([np.arange(a, b + 1) for a, b in stretches[chosen]])
        for kind, chosen in (("saturated", saturated), ("stuck", stuck))
        if chosen.any()
    }


def _level_stretches(readings: Floats) -> Indices:
    """A row with the first and last index of each stretch of one value that is long enough."""
    still = readings[1:] == readings[:-1]
    for _ in range(_LEAST_STILL - 2):
        still = still[1:] & still[:-1]
    edges = np.flatnonzero(np.diff(still, prepend=False, append=False)).reshape(-1, 2)
    return edges + np.array([0, _LEAST_STILL - 2])


def _over(stretches: Indices, reduction: np.ufunc, values: Floats) -> Floats:
    """The reduction of the values in each stretch, its last index included."""
    return np.asarray(
        reduction(reduction.reduceat(values, stretches.ravel())[::2], values[stretches[:, 1]])
    )


def _resolution(readings: Floats) -> float:
    """The smallest step that is not zero."""
    steps = (np.abs(np.diff(piece)) for _, piece in pieces(readings, overlap=1))
    return float(min(np.where(each, each, np.inf).min() for each in steps))


def _agreement(readings: Floats, reference: Floats) -> float:
    """1 if the two rise together on the whole, -1 if one falls as the other rises."""
    known = ~np.isnan(reference)
    return float(np.sign(dot(readings[known] - readings[known].mean(), reference[known])))


def _jumps(readings: Floats, least: float, reference: Floats | None) -> Indices:
    """The first sample after each step that dwarfs those around it, and that is its own."""
    found = large_steps(readings, least)
    if len(readings) <= len(_NEARBY):
        return found[:0]

    def stands_out(values: Floats, times: float) -> np.ndarray:
        around = np.clip(found[:, None] + _NEARBY, 0, len(values) - 2)
        steps = np.where(around == found[:, None], 0, np.nan_to_num(step_sizes(values, around)))
        return np.asarray(step_sizes(values, found) > times * steps.max(axis=1))

    alone = stands_out(readings, 6)
    if reference is not None:  # both leap where the logger paused while the test went on
        alone &= ~stands_out(reference, 4)
    return found[alone] + 1
