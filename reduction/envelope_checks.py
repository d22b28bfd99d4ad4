"""Second opinions on a direction's peak and ultimate displacement."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats
from reduction.branch import Branch
from reduction.directions import DIRECTION_NAMES, Direction, envelope_of
from reduction.ductility import Ultimate, ultimate_point
from reduction.envelope import Envelope
from reduction.findings import MATERIAL, MATERIAL_LOAD, Doubt, disagree
from reduction.loading import Loading
from reduction.rules import RULES
from reduction.settings import Settings
from reduction.stops import paused

Opinion = tuple[str, float]
"""Why the ultimate displacement could be another, and that other."""

_SPIKE = 4  # samples
_NEAR_YIELD, _NOTCH_POINTS = 1.5, 40
_LOOSE_YIELD = 0.2
_DEPENDS_ON = {
    "same_amplitude": "whether a run that goes a little further than the last is a repeat",
    "run_on": "whether a fall just before a reversal is a loss of strength or unloading",
    "relaxation": "whether a fall just before a reversal is a loss of strength or a hold",
    "unregained": "whether a fall at a reversal, which is regained only in part, is a loss",
    "residual": "whether a weak run was still reloading, or its strength was lost before it",
    "ripple": "whether a small fall during reloading is a loss of strength",
    "near_peak": "which of two high points of the envelope is taken as its peak",
}


def peak_doubts(
    loading: Loading, direction: Direction, driven: Mapping[int, Branch]
) -> Iterator[Doubt]:
    """The peak against the samples beside it, and against the greatest load of any run."""
    key, peak = f"directions.{DIRECTION_NAMES[direction.sign]}.peak", direction.peak_force
    sample = int(direction.envelope.sample[direction.envelope.peak])
    load = direction.sign * loading.trace.y
    if not (loading.backbone or loading.peaks_only) and (
        base := _under_spike(load, loading.trace.point(sample), loading.trace.noise_y)
    ):
        reason = (
            f"The peak is a spike at sample {sample}, which the load beside it does not lead up to."
        )
        yield Doubt(key, reason, "analysis.exclude", direction.sign * base)
    if missed := _before_the_hold(loading, direction, sample):
        reason = "The log has no sample at the peak, only one after the load had begun to relax."
        yield Doubt(key, reason, "analysis.confirmed", direction.sign * missed)
    if (step := _count_of(load)) > MATERIAL_LOAD * peak:
        reason = f"The force was logged in steps of {step / peak:.0%} of this peak."
        yield Doubt(key, reason, "analysis.confirmed")
    greatest = max(each.y[each.x > 0].max(initial=0.0) for each in driven.values())
    if greatest > (1 + MATERIAL_LOAD) * peak + 4 * loading.trace.noise_y:
        reason = (
            "A later cycle carries more than the envelope's peak, but close to zero displacement."
        )
        yield Doubt(key, reason, "analysis.confirmed", direction.sign * float(greatest))


def _before_the_hold(loading: Loading, direction: Direction, sample: int) -> float | None:
    """The peak that a slow logger missed, where it came upon the rig in a hold."""
    trace, peak = loading.trace, direction.peak_force
    top = int(trace.point(sample))
    if loading.backbone or loading.peaks_only:
        return None
    for at in range(max(top, 2), min(top + 2, len(trace.x) - 1)):
        x, y = (direction.sign * each[at - 2 : at + 2] for each in (trace.x, trace.y))
        travel, gain = np.diff(x), np.diff(y)
        held = abs(travel[2]) < travel[1] / 10 and gain[2] < 0
        if not held or travel[0] <= 0 or travel[:2].max() < MATERIAL * x[2]:
            continue
        climb = y[1] - max(y[0], direction.sign * trace.y[max(at - 3, 0)])  # less any notch
        other = y[1] + climb / travel[0] * travel[1]
        if at == top:  # met early in the hold, it was higher by about what it loses next
            other = min(other, y[2] - gain[2])
        if other > (1 + MATERIAL_LOAD) * peak and gain[1] < -gain[2]:
            return float(other)
    return None


def _count_of(load: Floats) -> float:
    """The logger's step, if a long record takes only a few values a whole step apart; else 0."""
    values = np.unique(load[:: max(1, len(load) // 10_000)])
    if not 5 < len(values) < len(load) / 10:
        return 0.0
    gaps = np.diff(values)
    gaps = gaps[gaps > 0.001 * gaps.max()]  # the rest are one count, rounded differently
    return float(gaps.min()) if np.median(gaps) < 1.3 * gaps.min() else 0.0


def _under_spike(load: Floats, top: int, noise: float) -> float | None:
    """The load just before a leap to the peak that is gone again within a few samples."""
    if not 2 * _SPIKE <= top < len(load) - _SPIKE:
        return None
    # Rows that only repeat the last say nothing of the pace.
    climb = load[np.append(np.flatnonzero(np.diff(load[: top + 1]))[-2 * _SPIKE :], top)]
    if len(steps := np.diff(climb)) < 2 * _SPIKE:
        return None
    leap = _SPIKE + int(steps[_SPIKE:].argmax())
    usual, base = np.abs(steps[:leap]).max(), float(climb[leap])
    sudden = steps[leap] > max(5 * usual, 12 * noise, MATERIAL * load[top])
    # Between the two peaks of a fast cycle, every step is a leap.
    sudden &= base > load[top] / 4
    return base if sudden and load[top : top + _SPIKE + 1].min() < base + steps[leap] / 2 else None


def yield_doubts(direction: Direction, settings: Settings) -> Iterator[Doubt]:
    """Park's yield is read at one load, so a notch in the envelope there can move it far."""
    envelope, load = direction.envelope, 0.75 * direction.peak_force
    if settings.yield_method != "park" or direction.yield_points["park"].pinned:
        return
    knee = envelope.x_rising_to(load) or 0.0
    notch = _deepest_notch(envelope, knee / _NEAR_YIELD, knee * _NEAR_YIELD)
    others = (envelope.x_rising_to(load + way * notch / 2) or knee for way in (-1, 1))
    if disagree(other := max(others, key=lambda x: abs(np.log(x / knee))), knee, _LOOSE_YIELD):
        key = f"directions.{DIRECTION_NAMES[direction.sign]}.yield"
        reason = "The envelope is uneven and nearly level at 75% of its peak, where yield is read."
        yield Doubt(key, reason, f"{key}_displacement", direction.sign * other / 0.75)


def _deepest_notch(envelope: Envelope, start: float, end: float) -> float:
    """How far the envelope sags under a chord, between two deformations."""
    x = np.linspace(start, min(end, envelope.x[-1]), _NOTCH_POINTS)
    y = np.interp(x, envelope.x, envelope.y)
    left, middle, right = np.ogrid[: len(x), : len(x), : len(x)]
    between = (left < middle) & (middle < right)
    chord = y[left] + (y[right] - y[left]) * (middle - left) / np.maximum(right - left, 1)
    return float(np.where(between, chord - y[middle], 0.0).max())


def ultimate_doubts(
    loading: Loading, direction: Direction, driven: Mapping[int, Branch], settings: Settings
) -> list[Doubt]:
    """The first opinion that would change what an engineer writes, if there is one."""
    if direction.ultimate.pinned:
        return []
    key = f"directions.{DIRECTION_NAMES[direction.sign]}.ultimate"
    for opinions in (
        _recovery(direction, settings.ultimate_ratio),
        _earlier_fall(direction, settings.ultimate_ratio),
        _by_peaks(direction, driven, settings.ultimate_ratio),
        _under_the_bridge(direction, driven),
        _by_other_rules(loading, direction, driven, settings.ultimate_ratio),
    ):
        for reason, other in opinions:
            if disagree(other, direction.ultimate.displacement):
                return [Doubt(key, reason, key, direction.sign * other)]
    if _falls_at_the_end(direction, driven) and not loading.backbone:
        reason = (
            "The load falls that far only as the last run turns back. If that is unloading, the "
            "ultimate was not reached."
        )
        return [Doubt(key, reason, key)]
    if _ends_in_a_long_fall(loading, direction, settings.ultimate_ratio):
        reason = (
            "The load is falling fast as the envelope ends, and the samples are far apart. It may "
            "have reached the ultimate before the run turned back."
        )
        return [Doubt(key, reason, key)]
    return []


def _ends_in_a_long_fall(loading: Loading, direction: Direction, share: float) -> bool:
    """A slow logger may miss the tip, and then the next sample has hardly come back."""
    envelope, trace = direction.envelope, loading.trace
    at = int(trace.point(int(envelope.sample[-1])))
    if loading.backbone or loading.peaks_only or not 0 < at < len(trace.x) - 1:
        return False
    arrival, leaving = direction.sign * np.diff(trace.x[at - 1 : at + 2])
    if -leaving > arrival / 4:
        return False
    end, last = float(envelope.x[-1]), float(envelope.y[-1])
    before = end - float(arrival)
    left, fall = last - share * direction.peak_force, envelope.y_at(before) - last
    return not direction.ultimate.reached and before < (1 - MATERIAL / 2) * end and left < fall / 2


def _falls_at_the_end(direction: Direction, driven: Mapping[int, Branch]) -> bool:
    """Whether the ultimate lies in a last steep fall, at which the rig may have stopped."""
    envelope, ultimate, last = (
        direction.envelope,
        direction.ultimate,
        direction.first_loading_runs[-1],
    )
    end, stop, before = (envelope.x[-1] * (1 - times * RULES.run_on) for times in range(3))
    fall = envelope.y_at(stop) - envelope.y_at(end)
    clear = envelope.y_at(stop) > ultimate.force + MATERIAL_LOAD * direction.peak_force
    steep = fall > 2 * (envelope.y_at(before) - envelope.y_at(stop))
    if not (ultimate.reached and ultimate.displacement > stop and clear and steep):
        return False
    if max(each.run_on for each in driven.values()) > max(
        (end - ultimate.displacement) / 2, 2 * envelope.noise_x
    ):
        return True
    later = [each for number, each in driven.items() if number > last]
    if later and all(each.peak_load < ultimate.force for each in later):
        return False
    # A rig that has turned cleanly before, and kept its pace, was still driving.
    branch = driven[last]
    knee = min(int(branch.x.searchsorted(stop)), len(branch.x) - 2)
    return len(direction.first_loading_runs) < 3 or paused(branch, knee, len(branch.x) - 1)


def _recovery(direction: Direction, share: float) -> Iterator[Opinion]:
    envelope, ultimate = direction.envelope, direction.ultimate
    regained = (envelope.x > ultimate.displacement) & (
        envelope.y > ultimate.force + MATERIAL_LOAD / 2 * direction.peak_force
    )
    if ultimate.reached and regained.any():
        last = float(envelope.x[regained][-1])
        between = (envelope.x > ultimate.displacement) & (envelope.x < last)
        lowest = envelope.y[between].min(initial=ultimate.force) / direction.peak_force
        later = envelope.x_falling_to(ultimate.force, after=last)
        yield (
            f"The load falls to {lowest:.0%} of the peak, and then recovers to over {share:.0%}. "
            "The first fall is reported; the other value is "
            + ("the last fall." if later else "the end of the test."),
            later or float(envelope.x[-1]),
        )


def _earlier_fall(direction: Direction, share: float) -> Iterator[Opinion]:
    """Had the test stopped at this fall, it would have been the ultimate."""
    x, y = direction.envelope.x, direction.envelope.y
    so_far = np.maximum.accumulate(y)
    fallen = (y < share * so_far) & (so_far >= share * direction.peak_force)
    if fallen.any() and x[first := int(fallen.argmax())] < direction.ultimate.displacement:
        top = float(so_far[first])
        lowest = y[so_far == top].min() / top
        place = direction.envelope.x_falling_to(share * top, after=float(x[first - 1]))
        yield (
            f"Before its peak, the load falls to {lowest:.0%} of an earlier and nearly as high "
            "one. The other value is that earlier fall.",
            place or float(x[first]),
        )


def _by_peaks(
    direction: Direction, driven: Mapping[int, Branch], share: float
) -> Iterator[Opinion]:
    """The first loadings themselves bracket the fall, whatever is drawn between them."""
    ultimate, peak = direction.ultimate, direction.peak_force
    reached, past_peak = 0.0, False
    for number in direction.first_loading_runs:
        branch = driven[number]
        new = branch.x > reached
        if not new.any():
            continue
        greatest, tip = float(branch.y[new].max()), float(branch.x[-1])
        if past_peak and greatest < share * peak and tip < ultimate.displacement:
            yield f"Run {number} carries under {share:.0%} of the peak before that.", tip
        if greatest > (share + MATERIAL_LOAD) * peak and ultimate.reached:
            place = float(branch.x[new][branch.y[new].argmax()])
            if place > ultimate.displacement:
                yield f"Run {number} carries over {share:.0%} of the peak beyond that.", place
        reached, past_peak = tip, past_peak or greatest >= peak


def _under_the_bridge(direction: Direction, driven: Mapping[int, Branch]) -> Iterator[Opinion]:
    """A run that is reloading closes on the bridge over it. One that falls away is failing."""
    envelope, ultimate = direction.envelope, direction.ultimate
    for before, number in pairwise(direction.first_loading_runs):
        start, branch = float(driven[before].x[-1]), driven[number]
        new = branch.x > start
        if not (ultimate.reached and start < ultimate.displacement < branch.x[-1] and new.any()):
            continue
        x, y = branch.x[new], branch.y[new]
        lost = y[0] - np.interp(ultimate.displacement, x, y)
        if y[0] < ultimate.force and lost > envelope.y_at(x[0]) - ultimate.force > 0:
            yield (
                f"Run {number} is weaker from the start, and loses load faster than the envelope.",
                start,
            )


def _by_other_rules(
    loading: Loading, direction: Direction, driven: Mapping[int, Branch], share: float
) -> Iterator[Opinion]:
    for name, rules in RULES.varied():
        envelope = direction.envelope
        if name != "near_peak":
            stops_move = name in ("run_on", "relaxation", "unregained")
            branches = loading.driven(direction.sign, rules) if stops_move else driven
            envelope = envelope_of(loading.trace, branches, loading.virgin, rules)[0] or envelope
        other: Ultimate = ultimate_point(envelope, share, rules.near_peak)
        yield f"It depends on {_DEPENDS_ON[name]}.", other.displacement
