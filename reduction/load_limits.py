"""Whether a flat top of the load is the limit of its channel, or the specimen's own plateau."""

import numpy as np

from reduction.arrays import Floats, median
from reduction.findings import MATERIAL_LOAD
from reduction.hidden_load import Tip, hidden_share, hides_nothing, places_on_top, unloaded_tips
from reduction.noise import roughness, widest_noise
from reduction.scanning import cosine, first_outside, resolution
from reduction.screening import relative_sign
from reduction.tops import BANDS, ENOUGH, FLICKER, NEAR, Top, early_slope, retreat

_FLAT_TOP = 0.03  # of the greatest displacement
_ABRUPT = 4  # a flat top's length over that of the climb to it; a parabola's is 2
_INSIDE = 0.2  # of a flat top's length, from either end
_HABIT = 3  # tips, or runs
_LINGERS = 3  # samples
_MANY, _PARTS = 40, 4  # samples, and the parts in which they are averaged
_STEADY = 0.002  # of the load
_CROWDED = 1.5  # readings just under a top, for each one on it
_QUIET, _FAR_APART = 0.001, 0.1  # of the load, and of the displacement there


def is_load_limit(load: Floats, displacement: Floats, top: Top, noise: float) -> bool:
    """`noise` is the load's. The evidence is taken in order of its strength."""
    quiet = _is_quiet(load, displacement, top, noise)
    if not top.stays:
        return quiet
    if relative_sign(displacement, load) < 0:  # this load cell reads the other way
        displacement = -displacement
    x, below = top.way * displacement, top.way * (top.level - load)
    stiffness = abs(early_slope(load, displacement))
    scatter = min(roughness(x), 2e-3 * float(np.abs(x).max()))
    blur = widest_noise(len(top.samples)) * scatter
    # No specimen keeps its load while the rig backs off. The load may be read a sample late.
    stays = [x[first:last] for first, last in top.stays if last - first > 2]
    if any((retreat(each) - blur) * stiffness > BANDS * top.band for each in stays):
        return True
    tips = unloaded_tips(x, top.way * load, abs(top.level), top.band, FLICKER * scatter)
    if (hidden := hidden_share(tips)) > MATERIAL_LOAD:
        return True
    if _has_no_room(x, below, top) or _is_summit(below, top, tips):
        return False
    clear = _tips_that_hide_nothing(x, below, top, blur) if hidden < NEAR else 0
    if quiet:
        return clear < _HABIT
    # A summit may hide between two tips, but hardly beside those of several levels.
    if clear or (places_on_top(tips) >= _HABIT and hides_nothing(tips)):
        return False
    return _is_cut_off(x, below, top, blur, stiffness)


def _has_no_room(x: Floats, below: Floats, top: Top) -> bool:
    """Whether each stay is too short to hide much, under the slopes that lead to it and from it."""
    depth = max(top.band, _STEADY * abs(top.level))
    return all(
        any(
            depth * np.ptp(x[first : last + 1])
            < 2 * NEAR * abs(top.level) * _travel_to(below[side], x[side], depth)
            < np.inf
            for side in (slice(first, None, -1), slice(last, None))
        )
        for first, last in top.stays
    )


def _is_summit(below: Floats, top: Top, tips: list[Tip]) -> bool:
    """A limit heaps readings on one value. A summit has more just under it, and ordinary tips."""
    under = (below > top.band / 2) & (below < top.band / 2 + NEAR * abs(top.level))
    return int(under.sum()) > _CROWDED * len(top.samples) and hides_nothing(tips)


def _is_cut_off(x: Floats, below: Floats, top: Top, blur: float, stiffness: float) -> bool:
    """A specimen's summit is round. Its own plateau lasts, and ends as the rig turns back."""
    reach = float(np.abs(x).max())
    # The end samples of a stay may still be on the way up or down.
    inside = np.concatenate([np.arange(first + 1, last) for first, last in top.stays])
    aims = _aims(x, below, top, stiffness)
    trend, scatter = _unsteadiness(x[inside], below[inside], abs(top.level))
    # Runs that aim well above the top need less to prove it flat.
    level = len(top.samples) >= ENOUGH and scatter < 1.5 * _STEADY and trend * scatter < _STEADY / 2
    if level and sum(each > MATERIAL_LOAD for each in aims) > 1:
        return True
    longest = max(last - first + 1 for first, last in top.stays)
    by_chance = trend * len(inside) ** 0.5 < 2.2 or trend * scatter < _STEADY / 8
    if max(len(inside), longest) < ENOUGH or scatter >= _STEADY or not by_chance:
        return False
    if min(aims, default=0.0) > 2 * NEAR:
        return True

    def climb(edge: int, bands: int = BANDS) -> float:
        return _travel_to(below[edge::-1], x[edge::-1], bands * top.band)

    # Many samples show a sag far smaller than their noise, so the climb is judged nearer the top.
    depths = [1 if _is_level(below[a : b + 1], abs(top.level)) else BANDS for a, b in top.stays]
    if all(
        x[b] - x[a] <= max(_FLAT_TOP * reach, _ABRUPT * climb(a, bands))
        for (a, b), bands in zip(top.stays, depths, strict=True)
    ):
        return False
    # Run after run aims at a specimen's own plateau, or a little under it.
    if len(aims) >= _HABIT and np.abs(aims).max() < NEAR / 2:
        return False
    flat, summit = x[top.samples], x[below <= min(depths) * top.band]
    if summit.max() + blur < (1 - _FLAT_TOP) * x.max():
        return bool(np.ptp(summit) < 1.5 * np.ptp(flat))
    # A specimen's own plateau starts from its elastic line, or gradually, or is rejoined only
    # where it was left.
    start = top.stays[0][0]
    elastic = BANDS * top.band / stiffness if stiffness else np.inf
    cornered = 2 * elastic < climb(start) < climb(start, 4 * BANDS) / 3
    return cornered and any(
        x[first] + blur < x[:first].max() - NEAR * reach for first, _ in top.stays
    )


def _tips_that_hide_nothing(x: Floats, below: Floats, top: Top, blur: float) -> int:
    """At how many tips the load leaves the top as soon as the rig stops.

    Behind a limit there would be a summit, whose excess must come off first. The tips well
    inside the top count if they all agree, and the furthest unless most of those gainsay it.
    """
    start, end = x[top.stays[0][0]], x[top.samples].max()
    margin, verdicts, furthest = _INSIDE * (end - start), [], False
    regained = [*(first for first, _ in top.stays[1:]), len(x)]
    for (first, last), again in zip(top.stays, regained, strict=True):
        if last + 2 >= len(x) or x[last + 2] > x[last] + blur:
            continue
        if below[last:again].max() < MATERIAL_LOAD * abs(top.level):  # a notch, and no unloading
            continue
        tip = x[first : last + 2].max()
        arrival = first + int((x[first : last + 2] >= tip - blur).argmax())
        back, fall = tip - x[last + 1 : last + 3], below[last + 1 : last + 3]
        if back[1] - back[0] > blur:  # the line of the unloading, drawn back to the tip
            excess = back[0] * (fall[1] - fall[0]) / (back[1] - back[0]) - fall[0]
            at_once = back[0] > 0 and abs(excess) < NEAR * abs(top.level)
        else:  # a hold, in which a load relaxes fastest at first
            falls = np.diff(below[arrival : arrival + 3], append=0.0)
            at_once = falls[0] > max(falls[1], top.band / FLICKER)
        furthest |= at_once and tip >= x.max() - 2 * blur
        # A load that stayed through a hold may have been relaxing behind the limit.
        if start + margin < tip < end - margin and not (at_once and last - arrival >= _LINGERS):
            verdicts.append(at_once)
    return len(verdicts) * all(verdicts) + int(furthest and 3 * sum(verdicts) >= len(verdicts))


def _aims(x: Floats, below: Floats, top: Top, stiffness: float) -> list[float]:
    """How far above the top each reloading run aims, at the earlier tip, as a share of the top.

    A softened specimen reloads towards the point where it was left, which a limit hides.
    """
    aims, unloaded = [], np.flatnonzero(below > abs(top.level) / 2)
    reached = np.maximum.accumulate(x)
    for first, _ in top.stays[1:]:
        near, far = first - 1, max(0, first - 3)
        gain, travel = below[far] - below[near], x[near] - x[far]
        began = unloaded[unloaded < first]
        if (
            len(began)
            and began[-1] > top.stays[0][0]
            and top.band / 2 < gain < stiffness / 2 * travel
        ):
            miss = (reached[began[-1]] - x[near]) * gain / travel - below[near]
            aims.append(float(miss / abs(top.level)))
    return aims


def _travel_to(below: Floats, along: Floats, depth: float) -> float:
    """The travel in which a load that is at its top comes to be this far `below` it."""
    if (end := first_outside(below, 0.0, depth)) is None:
        return np.inf
    # The sample at the top may lie well past the corner, so the slope is taken beside it.
    start = min(1, end)
    if end <= start:  # and over enough of a fall that noise cannot turn it
        end = start + (first_outside(below[start:], 0.0, below[start] + depth) or 0)
    fall = below[end] - below[start]
    return float(abs(along[end] - along[start]) * depth / fall) if fall > 0 else np.inf


def _unsteadiness(x: Floats, load: Floats, level: float) -> tuple[float, float]:
    """How closely a load goes with the displacement, from 0 to 1, and its scatter over `level`."""
    if len(x) < 2:
        return 1.0, np.inf
    return abs(cosine(x - x.mean(), load - load.mean())), float(load.std()) / level


def _is_level(load: Floats, level: float) -> bool:
    """Whether many samples show, on average, none of the sag that a rounded summit would have."""
    if len(load) < _MANY:
        return False
    inside = load[len(load) // 10 : -len(load) // 10]
    return bool(
        np.ptp([part.mean() for part in np.array_split(inside, _PARTS)]) < _STEADY * level / 2
    )


def _is_quiet(load: Floats, displacement: Floats, top: Top, noise: float) -> bool:
    """Whether a load keeps to one value, far apart, more closely than its noise would let it."""
    off = np.abs(load[top.samples] - median(load[top.samples]))
    spread = float(np.percentile(off, 75)) / 1.15
    # Readings in coarse counts are often equal by chance.
    least = spread or (resolution(load) / 2 if len(off) >= ENOUGH else np.inf)
    margin = 1.6 + 4 / len(off) ** 0.5 if len(off) >= ENOUGH else 10
    if 2 * len(off) < ENOUGH or least >= min(noise / margin, _QUIET * abs(top.level)):
        return False
    # Nothing stands above a limit but its flicker of a count either way.
    own = top.way * load[top.samples]
    if own.max() - median(own) > max(noise, 2.5 * resolution(load)):
        return False
    # The luckiest samples of a noisy plateau are close together too, with as many just under them.
    if np.count_nonzero(np.abs(load - top.level) <= 1.5 * top.band) > 2 * len(off):
        return False
    places = displacement[top.samples[off <= 2 * spread]]
    return bool(np.ptp(places) > _FAR_APART * np.abs(places).max())
