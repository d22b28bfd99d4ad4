"""Faults of a measuring channel. They are found here, and never repaired."""

from dataclasses import dataclass

import numpy as np

from reduction import preparation
from reduction.arrays import Floats, Indices
from reduction.limits import at_limit
from reduction.noise import roughness, widest_noise
from reduction.omissions import Omissions
from reduction.panel import last_live_sample
from reduction.scanning import cosine, large_steps, new_rows, outline, resolution, step_sizes
from reduction.screening import stray_samples

_LEAST_STILL = 5  # samples
_JUMP = 0.05  # of the range
_FOLLOWS = 0.6
_LOST = 0.55  # of the reference's range: more than the last unloading can account for
_SOME = 64  # one sample in so many
_OF_PACE = ("saturated", "stuck", "jumping")
_RESIDUAL = 0.75  # of the peak load
_NEARBY = np.array([-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6])


@dataclass(frozen=True, eq=False)
class Fault:
    """`kind` is dead, gaps, spiking, saturated, stuck or jumping."""

    kind: str
    samples: Indices


def find_faults(
    values: Floats,
    reference: Floats | None = None,
    *,
    is_load: bool = False,
    is_driven: bool = False,
    reach: tuple[float, float] | None = None,
) -> list[Fault]:
    """The faults of a channel.

    `reference` is a channel of the same samples that shows when the specimen moved. Without one,
    a hold cannot be told from a stuck or saturated channel, so neither is looked for. It is
    the load, or for a channel that `is_load` the displacement. `is_driven` marks the rig's own.
    `reach` is the reference's least and greatest value, which many channels may share.
    """
    faults = _faults(values, reference, is_load, is_driven, reach)
    if reference is None or not any(each.kind in _OF_PACE for each in faults):
        return faults
    # Rows that only repeat the last are evidence of nothing, but make any step look sudden.
    if (new := new_rows(values, reference)).all():
        return faults
    real = {each.kind for each in _faults(values[new], reference[new], is_load, is_driven)}
    return [each for each in faults if each.kind in real or each.kind not in _OF_PACE]


def _faults(
    values: Floats,
    reference: Floats | None,
    is_load: bool,
    is_driven: bool,
    reach: tuple[float, float] | None = None,
) -> list[Fault]:
    if not len(values):
        return [Fault("dead", np.arange(0))]
    readings, gaps = np.ascontiguousarray(values), np.empty(0, dtype=np.intp)
    if np.isnan((bounds := outline(readings)).least):
        gaps = np.flatnonzero(missing := np.isnan(values))
        if len(gaps) == len(values):
            return [Fault("dead", gaps)]
        bounds = outline(readings := values[~missing])
    lone = stray_samples(readings, bounds)
    strays = Omissions(gaps).original(lone)
    if len(strays):
        bounds = outline(readings := np.delete(readings, lone))
    if reference is not None and len(readings) < len(values):
        reference, reach = np.delete(reference, np.append(gaps, strays)), None
    limits, noise = (bounds.least, bounds.most), roughness(readings)
    if _is_dead(readings, limits[1] - limits[0], noise) and not _follows(readings, reference):
        return [Fault("dead", np.arange(len(values)))]
    found = {}
    if reference is not None:
        stuck = _stuck(readings, limits, reference)
        clipped = at_limit(
            readings, limits, reference, noise, is_load=is_load, is_driven=is_driven, reach=reach
        )
        if len(clipped) and not is_load:
            clipped = _from_freezing(clipped, readings, limits, reference, noise)
        if is_load and len(stuck) and np.isin(readings[stuck], limits).all():
            stuck = stuck[:0]  # a plateau at the peak, or a limit
        if is_load and len(stuck) and noise < resolution(readings) / 2:
            stuck = _without_residuals(stuck, readings, reference)
        found = {"saturated": clipped, "stuck": np.setdiff1d(stuck, clipped)}
    least = max(_JUMP * (limits[1] - limits[0]), 12 * noise)
    jumps = gaps[:0] if bounds.greatest_step <= least else sudden_steps(readings, least, reference)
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


def _follows(readings: Floats, reference: Floats | None) -> bool:
    """A record of peaks alone is as rough as noise, but goes with the specimen's movement."""
    if reference is None or len(readings) < 3:
        return False
    steps = np.sign(np.nan_to_num(np.diff(reference)))
    return abs(cosine(np.sign(np.diff(readings)), steps)) > _FOLLOWS


def _stuck(readings: Floats, limits: tuple[float, float], reference: Floats) -> Indices:
    """Stretches of one value, during which the specimen moved, that end in a leap or never end."""
    stretches, last = _level_stretches(readings), len(readings) - 1
    live = last_live_sample(readings, limits)
    after = reference[live + 1 :] if live >= 0 else reference[:0]
    # Some of the reference is mostly enough to show that it moved little after the gauge did.
    if not len(stretches) and (
        not len(after) or _range(after) <= _LOST * _range(reference[::_SOME])
    ):
        return np.empty(0, dtype=np.intp)
    span = _range(reference)
    if len(stretches):
        low, high = (_over(stretches, each, reference) for each in (np.fmin, np.fmax))
        stretches = stretches[high - low > 0.1 * span]
    if len(stretches):
        first, end = stretches.T
        leap = np.abs(readings.take([first - 1, end + 1], mode="clip") - readings[first]).max(
            axis=0
        )
        leaps = (leap > 2.5 * resolution(readings)) & (leap > 0.03 * (limits[1] - limits[0]))
        stretches = stretches[leaps | (end == last)]
    found = [np.arange(a, b + 1) for a, b in stretches]
    # A gauge that has come off still has its noise.
    if len(after) and _range(after) > _LOST * span:
        found.append(np.arange(live + 1, last + 1))
    return np.unique(np.concatenate(found)) if found else np.empty(0, dtype=np.intp)


def _from_freezing(
    clipped: Indices, readings: Floats, limits: tuple[float, float], load: Floats, noise: float
) -> Indices:
    """A gauge that froze at a tip had reached that value before, without being at a limit."""
    frozen = last_live_sample(readings, limits) + 1
    if clipped[-1] == len(readings) - 1:
        frozen = min(frozen or len(readings), preparation.stretches(clipped)[-1][0])
    if not clipped[0] < frozen <= clipped[-1]:
        return clipped
    before = at_limit(readings[:frozen], limits, load[:frozen], noise, is_load=False)
    return clipped if len(before) else clipped[clipped >= frozen]


def _without_residuals(stuck: Indices, load: Floats, displacement: Floats) -> Indices:
    """A load with no noise may hold a residual exactly, for as long as the rig drives on."""
    kept = [stuck[:0]]
    for first, last in preparation.stretches(stuck):
        way = np.sign(load[first])
        steps = np.diff(displacement[first : last + 2])
        onward = steps * np.sign(steps[:-1].sum())
        ends = last == len(load) - 1 or onward[-1] < 0
        driven = ends and bool((onward[:-1] >= 0).all())
        if not (driven and way * load[first] < _RESIDUAL * (way * load[: first + 1]).max()):
            kept.append(np.arange(first, last + 1))
    return np.concatenate(kept)


def _range(values: Floats) -> float:
    return float(np.fmax.reduce(values) - np.fmin.reduce(values))


def _level_stretches(readings: Floats) -> Indices:
    """A row with the first and last index of each stretch of one value that is long enough."""
    still = readings[1:] == readings[:-1]
    for _ in range(_LEAST_STILL - 2):
        still = still[1:] & still[:-1]
    if not still.any():
        return np.empty((0, 2), dtype=np.intp)
    edges = np.flatnonzero(np.diff(still, prepend=False, append=False)).reshape(-1, 2)
    return edges + np.array([0, _LEAST_STILL - 2])


def _over(stretches: Indices, reduction: np.ufunc, values: Floats) -> Floats:
    """The reduction of the values in each stretch, its last index included."""
    return np.asarray(
        reduction(reduction.reduceat(values, stretches.ravel())[::2], values[stretches[:, 1]])
    )


def sudden_steps(
    readings: Floats, least: float, reference: Floats | None, times: float = 6
) -> Indices:
    """The first sample after each step that dwarfs those around it, and that is its own."""
    found = large_steps(readings, least)
    if len(readings) <= len(_NEARBY):
        return found[:0]

    def stands_out(values: Floats, times: float) -> np.ndarray:
        around = np.clip(found[:, None] + _NEARBY, 0, len(values) - 2)
        steps = np.where(around == found[:, None], 0, np.nan_to_num(step_sizes(values, around)))
        return np.asarray(step_sizes(values, found) > times * steps.max(axis=1))

    alone = stands_out(readings, times)
    if reference is not None:  # both leap where the logger paused while the test went on
        alone &= ~stands_out(reference, 4)
    return found[alone] + 1
