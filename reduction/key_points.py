"""Key points A to D of an envelope (Kim and LaFave 2009, sections 4.1 and 6.4).

A is where the envelope first leaves its initial straight line, B its most prominent bend after
that, C the peak and D the fall to 90% of it. The source draws tangents by eye; here a corner
between straight legs is placed where lines fitted to those legs meet.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from reduction.bends import (
    CRACKING,
    DILUTED,
    ORIGIN,
    YIELDING,
    Point,
    bend_between,
    faint_bend,
    first_bend,
    is_cut,
    lift,
    slope_ratio,
)
from reduction.envelope import Envelope
from reduction.errors import ReductionError
from reduction.findings import MATERIAL_LOAD
from reduction.legs import legs_meet, straight_line

KEY_POINTS = ("A", "B", "C", "D")
DESCENT = 0.9
LIKE_YIELD = 0.4
"""A whole specimen that keeps less of its stiffness at a bend has yielded, not just cracked."""
PLASTIC = 0.15
"""The same, for a bend that may also be where the envelope has climbed to a lifted run."""

_WEAK_CORNER = 0.7  # stiffness after a point over that before it
# The triangle under a corner fills all the area over its chord; under a parabola, 3/4 of it.
_SHARP_FILL = 0.87
_NEAR_BEST, _NEAR_BEST_ROUNDED = 0.97, 0.85  # of the area that a corner adds
_WELL_TRACED = 12  # samples
_AFTER_A, _AFTER_B = 1.4, 1.25  # times the deformation at each
_CREEPS = 1.5  # times the strain at which a load was first carried
_ONE_CORNER = 0.95  # of the load at a bend: another above that is only its rounding
_BESIDE_A = 3  # times the deformation at A
_UNSEEN = 0.85  # noise hides the start of a gradual bend, which may come this much sooner
_SPARSE = 0.1  # of the deformation: a gap between samples in which a corner could hide
_FLAT = 0.002  # of the peak load: a difference that no test resolves


@dataclass(frozen=True)
class Pin:
    """A point fixed by the user. With one coordinate given, the envelope supplies the other."""

    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Corner:
    """A key point on an envelope, with the ranges within which it could as well lie."""

    x: float
    y: float
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    pinned: bool = False
    stiffness_ratio: float | None = None
    """Slope of the polygon after this point over its slope before."""
    indistinct: bool = False
    """True where the envelope bends gradually or hardly at all."""


@dataclass(frozen=True)
class Corners:
    """The key points that were found, and the reason for each that was not."""

    found: dict[str, Corner]
    missing: dict[str, str]


def find_key_points(
    envelope: Envelope,
    pins: Mapping[str, Pin] | None = None,
    *,
    whole_specimen: bool = False,
    cracking: float | None = None,
) -> Corners:
    """Key points of an envelope. Points that are not pinned are fitted around those that are.

    `whole_specimen` says that the deformation is not the joint's alone. `cracking` is the load
    at which the other direction cracked, for a whole specimen's envelope that hides its own.
    """
    pins = pins or {}
    slack = 2 * envelope.noise_y + _FLAT * float(envelope.y.max())
    peak = _pinned(envelope, "C", pins["C"], 0.0) if "C" in pins else _peak(envelope, slack)
    fixed = {name: _pinned(envelope, name, pins[name], peak.x) for name in pins if name != "C"}
    _check_order({**fixed, "C": peak})

    bends = _bends(envelope, peak, fixed, whole_specimen, cracking)
    found = _sharpened(envelope, {**bends, "C": peak}, slack, whole_specimen)
    # B may prove to lie later than it was first seen, where no leg is left after it.
    if "B" in found and not (whole_specimen or pins or _is_a_leg(found["B"], peak, whole_specimen)):
        del bends["B"]
        found = _sharpened(envelope, {**bends, "C": peak}, slack, whole_specimen)
    if whole_specimen and (first := found.get("A")) and not first.pinned:
        found["A"] = _as_diluted(envelope, first, found.get("B", peak), cracking)
    if (first := found.get("A")) and first.indistinct:
        (x_low, x_high), (y_low, y_high) = first.x_range, first.y_range
        found["A"] = replace(
            first, x_range=(_UNSEEN**2 * x_low, x_high), y_range=(_UNSEEN * y_low, y_high)
        )
    if descent := fixed.get("D") or _descent(envelope, found["C"], slack):
        found["D"] = descent
    reasons = {
        "A": "the envelope shows no loss of stiffness before its next point",
        "B": "the envelope shows no second loss of stiffness before its peak",
        "D": f"the envelope never fell to {DESCENT:.0%} of its peak",
    }
    missing = {name: reason for name, reason in reasons.items() if name not in found}
    return Corners(_with_stiffness_ratios(found), missing)


def _as_diluted(envelope: Envelope, first: Corner, top: Corner, cracking: float | None) -> Corner:
    """Point A of a whole specimen, whose members hide how sharply and how soon the joint cracks."""
    if first.y <= envelope.lifted_from:
        gentle = not _is_like_yield(envelope, Point(first.x, first.y), Point(top.x, top.y))
        return replace(first, indistinct=first.indistinct or gentle)
    # Once the other direction has yielded, runs pass above the envelope and may crack unseen.
    y = min(first.y_range[0], envelope.lifted_from)
    x = min(first.x_range[0], envelope.x_rising_to(y) or 0.0)
    first = replace(
        first, x_range=(x, first.x_range[1]), y_range=(y, first.y_range[1]), indistinct=True
    )
    if cracking and y < cracking < first.y:
        return replace(first, x=envelope.x_rising_to(cracking) or x, y=cracking)
    return first


def _peak(envelope: Envelope, slack: float) -> Corner:
    x, y = float(envelope.x[envelope.peak]), float(envelope.y[envelope.peak])
    low = envelope.x_rising_to(y - slack) or x
    high = envelope.x_falling_to(y - slack, after=x) or float(envelope.x[-1])
    return _corner(envelope, x, y, (low, high), (y, y))


def _descent(envelope: Envelope, peak: Corner, slack: float) -> Corner | None:
    y = DESCENT * peak.y
    x = envelope.x_falling_to(y, after=peak.x)
    if x is None:
        return None
    low = envelope.x_falling_to(y + slack, after=peak.x) or peak.x
    high = envelope.x_falling_to(y - slack, after=peak.x) or float(envelope.x[-1])
    reach = (x - peak.x) / 2
    if line := straight_line(envelope, x - reach, min(x + reach, float(envelope.x[-1]))):
        x = float(np.clip((y - line.intercept) / line.slope, low, high)) if line.slope < 0 else x
    return _corner(envelope, x, y, (low, high), (y, y))


def _sharpened(
    envelope: Envelope, points: dict[str, Corner], slack: float, whole_specimen: bool
) -> dict[str, Corner]:
    """Move each corner, within its range, to where the straight legs beside it meet.

    The best single point is partly the luckiest one, and the corner may lie between two samples.
    """
    peak = points["C"]
    end = envelope.x_falling_to(DESCENT * peak.y, after=peak.x) or float(envelope.x[-1])
    sharpened = dict(points)
    for _ in range(2):
        for i, (name, point) in enumerate(points.items()):
            left, x, right = [0.0, *(each.x for each in sharpened.values()), end][i : i + 3]
            meeting = None if point.pinned else legs_meet(envelope, left, x, right)
            if meeting and max(left, point.x_range[0]) < meeting[0] < min(right, point.x_range[1]):
                if name == "C" and envelope.y_at(meeting[0]) < peak.y - slack:
                    continue
                # A member's yield in the next leg would draw A away from the first bend.
                later = meeting[0] > (1 + _SPARSE) * envelope.neighbours(point.x)[1]
                if name == "A" and whole_specimen and later:
                    continue
                y = peak.y if name == "C" else min(meeting[1], peak.y)
                y_range = min(y, point.y_range[0]), max(y, point.y_range[1])
                ratio = slope_ratio(
                    *(Point(each, envelope.y_at(each)) for each in (left, meeting[0], right))
                )
                weak = name != "C" and (ratio or 0.0) > _WEAK_CORNER
                # Near cracking, a few noisy samples on a curve can pass for a straight leg.
                few = envelope.samples_within(x, right) < _WELL_TRACED
                weak |= name == "A" and point.indistinct and few
                # Lines that meet well above the envelope show where a corner may be, and no more.
                above = MATERIAL_LOAD / 2 if point.indistinct and whole_specimen else _SPARSE / 2
                weak |= name != "C" and y > (1 + above) * envelope.y_at(meeting[0])
                sharpened[name] = replace(
                    point, x=meeting[0], y=y, y_range=y_range, indistinct=weak
                )
    return sharpened


def _corner(
    envelope: Envelope, x: float, y: float, xs: tuple[float, float], ys: tuple[float, float]
) -> Corner:
    """A corner whose ranges are widened by the noise, and by where samples happened to fall."""
    dx, dy, (before, after) = 2 * envelope.noise_x, 2 * envelope.noise_y, envelope.neighbours(x)
    low, high = min(xs[0], before) - dx, max(xs[1], after) + dx
    return Corner(x, y, (max(0.0, low), high), (max(0.0, ys[0] - dy), ys[1] + dy))


def _pinned(envelope: Envelope, name: str, pin: Pin, peak_x: float) -> Corner:
    x, y = pin.x, pin.y
    if x is None and y is not None:
        x = envelope.x_falling_to(y, after=peak_x) if name == "D" else envelope.x_rising_to(y)
    elif x is not None and y is None and x <= envelope.x[-1]:
        y = envelope.y_at(x)
    if not x or not y:
        raise ReductionError(
            f"the envelope does not pass through the value pinned for point {name}; check it, or "
            "give both of the point's coordinates"
        )
    return Corner(x, y, (x, x), (y, y), pinned=True)


def _check_order(points: Mapping[str, Corner]) -> None:
    for earlier, later in pairwise(sorted(points)):
        if points[earlier].x >= points[later].x:
            raise ReductionError(
                f"as pinned, point {earlier} does not come before point {later}; move the pin"
            )


def _bends(
    envelope: Envelope,
    peak: Corner,
    fixed: Mapping[str, Corner],
    whole_specimen: bool,
    cracking: float | None,
) -> dict[str, Corner]:
    """Points A and B. Where the envelope has a single bend, that is A."""
    top = Point(peak.x, peak.y)
    given = {name: Point(corner.x, corner.y) for name, corner in fixed.items()}
    a = given.get("A") or first_bend(
        envelope, given.get("B", top), DILUTED if whole_specimen else CRACKING
    )
    # A joint that is held at one load creeps a little, which is too short a leg to show cracking.
    if a and not (whole_specimen or given) and envelope.x[-1] < _AFTER_A * a.x:
        a = None
    b, faint = given.get("B"), None
    if a and whole_specimen and not given:
        corner = _end_of_corner(envelope, a, top)
        if faint := _before_yield(envelope, a, top, cracking):
            a, b = faint, corner
        elif a.y > _ONE_CORNER * corner.y:
            a = corner
        else:
            b = corner
    b = b or (_second_bend(envelope, a, top, whole_specimen) if a else None)
    bends = {}
    if a:
        # A is judged close by, since the envelope may curve all the way from there to B.
        beside = min((b or top).x, _BESIDE_A * a.x)
        earliest = first_bend(envelope, a, DILUTED) or a
        bends["A"] = fixed.get("A") or _bend(
            envelope, ORIGIN, a, Point(beside, envelope.y_at(beside)), earliest.x
        )
    if faint and b:  # it may lie anywhere from there to the yield
        own, before = bends["A"], envelope.neighbours(b.x)[0]
        bends["A"] = replace(
            own,
            x_range=(own.x_range[0], max(own.x, before)),
            y_range=(own.y_range[0], max(own.y, envelope.y_at(before))),
        )
    if b:
        # A member that yields may bend the whole specimen's envelope before its most marked bend.
        sooner = bend_between(envelope, a, b, DILUTED) if a and whole_specimen else None
        bends["B"] = fixed.get("B") or _bend(envelope, a or ORIGIN, b, top, (sooner or b).x)
    return bends


def _end_of_corner(envelope: Envelope, bend: Point, top: Point) -> Point:
    """The sharper bend that follows close on this one, if any. A member's yield is that one."""
    beside = min(top.x, _AFTER_B**2 * bend.x)
    later = bend_between(envelope, bend, Point(beside, envelope.y_at(beside)), YIELDING)
    return later if later and later.x < _AFTER_B * bend.x else bend


def _before_yield(
    envelope: Envelope, bend: Point, top: Point, cracking: float | None
) -> Point | None:
    """Cracking that was passed over, where a whole specimen's first clear bend is a yield."""
    if not _is_like_yield(envelope, bend, top):
        return None
    faint = faint_bend(envelope, bend)
    if faint and faint.y > _ONE_CORNER * bend.y:
        faint = None
    if faint and faint.y < envelope.lifted_from < bend.y:
        # Samples beyond a climb cannot place a bend before it.
        foot = Point(envelope.x_rising_to(envelope.lifted_from) or faint.x, envelope.lifted_from)
        faint = faint if faint_bend(envelope, foot) else foot
    if faint or not cracking or cracking >= bend.y:
        return faint
    # The end of a climb to a lifted run bends too, and then the yield is still to come.
    climbed = bend.y > envelope.lifted_from and not _is_like_yield(envelope, bend, top, PLASTIC)
    if climbed and _second_bend(envelope, bend, top, whole_specimen=True):
        return None
    return Point(envelope.x_rising_to(cracking) or 0.0, cracking)


def _is_like_yield(envelope: Envelope, point: Point, top: Point, kept: float = LIKE_YIELD) -> bool:
    """Whether a whole specimen loses more stiffness at a bend than its joint's cracking takes."""
    beside = min(top.x, _AFTER_B**2 * point.x)
    ratio = slope_ratio(ORIGIN, point, Point(beside, envelope.y_at(beside)))
    return ratio is not None and ratio < kept


def _second_bend(
    envelope: Envelope, first: Point, top: Point, whole_specimen: bool
) -> Point | None:
    least = CRACKING if whole_specimen else YIELDING
    found = bend_between(envelope, first, top, least)
    # A joint yields at many times its cracking strain, so a bend close by is the same corner.
    close = found and not whole_specimen and found.x < _BESIDE_A * first.x
    if found and (close or is_cut(envelope, first, found)):
        found = bend_between(envelope, found, top, least)
    if found is None:
        return None
    # The most marked bend of a whole specimen may be its third, after a member has yielded.
    if whole_specimen and (sooner := bend_between(envelope, first, found, YIELDING)):
        found = (
            found if is_cut(envelope, first, sooner) or is_cut(envelope, sooner, found) else sooner
        )
    return found if _is_a_leg(found, top, whole_specimen) else None


def _is_a_leg(bend: Point | Corner, top: Point | Corner, whole_specimen: bool) -> bool:
    """A very short leg has no stiffness to speak of.

    A short and level one is a joint that creeps under the load to which a yielded beam holds it.
    """
    level = not whole_specimen and top.y - bend.y < MATERIAL_LOAD * top.y
    return top.x >= (_CREEPS if level else _AFTER_B) * bend.x


def _bend(envelope: Envelope, left: Point, point: Point, right: Point, begins: float) -> Corner:
    """`begins` is the earliest deformation at which the envelope can be seen to curve."""
    x = np.union1d(np.linspace(left.x, right.x, 2001), [point.x])
    y = np.interp(x, envelope.x, envelope.y)
    lifts, best = lift(left, np.array([x, y]), right), float(lift(left, np.array(point), right))
    over_chord = float(np.trapezoid(lifts, x)) * 2 / (right.x - left.x)
    rounded = best < _SHARP_FILL * over_chord or begins < (1 - _SPARSE) * point.x
    share = _NEAR_BEST_ROUNDED if rounded else _NEAR_BEST
    near = x[lifts >= share * best - envelope.noise_y * (right.x - left.x)]
    before, after = envelope.neighbours(point.x)
    low = float(near.min(initial=min(before, envelope.neighbours(begins)[0])))
    sparse = max(point.x - before, after - point.x) > _SPARSE * point.x
    after = max(after, min(right.x, (1 + 3 * _SPARSE) * point.x)) if sparse else after
    high = float(near.max(initial=after))
    # A corner between two samples stands above the line that joins them.
    hidden = point.y + (point.y - left.y) / (point.x - left.x) * (after - point.x)
    ys = envelope.y_at(low), point.y, envelope.y_at(high), min(hidden, right.y)
    corner = _corner(envelope, point.x, point.y, (low, high), (min(ys), max(ys)))
    weak = (slope_ratio(left, point, right) or 0.0) > _WEAK_CORNER
    return replace(corner, indistinct=bool(weak or rounded or sparse))


def _with_stiffness_ratios(points: dict[str, Corner]) -> dict[str, Corner]:
    chain = [ORIGIN, *(Point(point.x, point.y) for point in points.values())]
    return {
        name: replace(point, stiffness_ratio=slope_ratio(*chain[i : i + 3]))
        if i + 2 < len(chain)
        else point
        for i, (name, point) in enumerate(points.items())
    }
