"""The envelope of one loading direction."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from math import inf

import numpy as np

from reduction.arrays import Floats, Indices, first_crossing, value_at
from reduction.branch import Branch
from reduction.rules import RULES, Rules
from reduction.stops import between_pauses
from reduction.trace import Trace

_NEAR_STRENGTH = 0.85  # of the first loadings' peak
_CLIFF = 3  # times the ripple
_STILL_GAINING = 0.25  # of the secant stiffness
_LEVELLED = 0.4  # of a loss: what is left for the second half of the travel
_SETTLED_BY = 2 / 3  # of the travel past the earlier tip
_STEADY, _FEWEST_STEADY = 0.002, 5  # of the earlier tip's load, and points
_THINNING = 0.0003  # of the peak load
_PATIENT_PASSES = 24


@dataclass(frozen=True, eq=False)
class Envelope:
    """Load `y` against growing deformation `x`, as magnitudes, starting at the origin."""

    x: Floats
    y: Floats
    sample: Indices
    """The sample of the record at each point."""
    noise_x: float = 0.0
    noise_y: float = 0.0
    rebuilt_to: float = 0.0
    """The load up to which the foot was redrawn, because loading began off the origin."""
    measured: Floats | None = None
    """The deformation at every sample on the envelope, before straight stretches were thinned."""
    lifted_from: float = inf
    """The load from which it first climbs to a run that passed above it. Bends may hide there."""

    def __repr__(self) -> str:
        return f"<Envelope of {len(self.x)} points: x to {self.x[-1]:.4g}, y to {self.y.max():.4g}>"

    @property
    def peak(self) -> int:
        """Index of the greatest load; on an exact plateau, of its far end."""
        return int(np.flatnonzero(self.y >= self.y.max() * (1 - 1e-9))[-1])

    def x_rising_to(self, load: float) -> float | None:
        """The deformation where the load first reaches a value."""
        position = first_crossing(self.y, load)
        return None if position is None else value_at(self.x, position)

    def x_falling_to(self, load: float, after: float) -> float | None:
        """The deformation, past `after`, where the load first falls to a value."""
        x = np.concatenate(([after], self.x[self.x > after]))
        position = first_crossing(-np.interp(x, self.x, self.y), -load)
        return value_at(x, position) if position else None

    def neighbours(self, x: float) -> tuple[float, float]:
        """The nearest measured deformations either side of `x`. Nothing is known between them."""
        known = self.x if self.measured is None else self.measured
        before, after = known.searchsorted([x * (1 - 1e-9), x * (1 + 1e-9)])
        return float(known[max(before - 1, 0)]), float(known[min(after, len(known) - 1)])

    def samples_within(self, start: float, end: float) -> int:
        """How many measured points lie strictly between two deformations."""
        known = self.x if self.measured is None else self.measured
        return int(known.searchsorted(end) - known.searchsorted(start, side="right"))

    def y_at(self, x: float) -> float:
        return float(np.interp(x, self.x, self.y))

    def area_to(self, x: float) -> float:
        """The area under the envelope from the origin to `x`."""
        along = np.append(self.x[self.x < x], x)
        return float(np.trapezoid(np.interp(along, self.x, self.y), along))


def first_loadings(branches: Sequence[Branch], noise: float, rules: Rules = RULES) -> list[int]:
    """Which of one direction's branches break new ground, and so are neither repeat nor trail."""
    chosen, reached, tip = [], 0.0, 0.0
    for index, branch in enumerate(branches):
        further = branch.x[-1] > max(reached * (1 + rules.same_amplitude), reached + 2 * noise)
        # The specimen has been as far as a gauge ran on, though the rig had stopped driving it.
        if further and branch.tip > tip:
            chosen.append(index)
            reached, tip = float(branch.x[-1]), branch.tip
    return chosen


def build_envelope(
    trace: Trace,
    first_loaded: Sequence[Branch],
    strongest: Branch | None,
    virgin: Branch,
    rules: Rules = RULES,
) -> Envelope | None:
    """Join the parts of branches that pass all earlier deformation, and bridge their reloading.

    `strongest` is the branch with the direction's greatest load, which the envelope holds even
    if it came in a repeat. `virgin` is the test's first branch, in either direction.
    None if no branch carries load beyond the origin.
    """
    peak = max(branch.peak_load for branch in first_loaded)
    ripple = rules.ripple * peak + 4 * trace.noise_y
    least = _THINNING * peak + 4 * trace.noise_y
    pieces = [
        pair
        for branch in first_loaded
        for pair in pairwise([*between_pauses(branch, least, rules), None])
    ]
    parts: list[Floats] = []
    rebuilt_to, lifted_from = 0.0, inf
    for piece, following in pieces:
        assert piece
        if parts:
            tip = parts[-1][:2, -1]
            # A run that pauses while it is still reloading has made no tip.
            if following and piece.peak_load - ripple < piece.y[-1] < min(
                tip[1], following.peak_load - ripple
            ):
                continue
            part, lifted = _past(_behind_tip(parts), tip, piece.points, trace, ripple, rules)
            lifted_from = min(lifted_from, float(tip[1]) if lifted else inf)
        else:
            part, rebuilt_to = _from_origin(piece, virgin, trace.noise_y)
        if part.size:
            parts.append(part)
    if not parts:
        return None
    points = np.hstack(parts)
    if points[1].max() <= 0:
        return None
    if strongest:
        points = _holding_peak(points, strongest, trace.noise_y, rules)
    # Under a gauge that has not yet moved by a count, a redrawn foot stands on the origin itself.
    points = np.hstack(([[0.0], [0.0], [first_loaded[0].position[0]]], points[:, points[0] > 0]))
    x, y, position = _thinned(points, _THINNING * points[1].max())
    samples = trace.samples(position)
    return Envelope(x, y, samples, trace.noise_x, trace.noise_y, rebuilt_to, points[0], lifted_from)


def _behind_tip(parts: list[Floats]) -> Floats:
    """The envelope's deformation and load, a third of the way back from its tip."""
    x, first = parts[-1][0, -1] * 2 / 3, len(parts) - 1
    while first and parts[first][0, 0] > x:
        first -= 1
    points = np.hstack([np.zeros((3, 1)), *parts[first:]])
    return np.array([x, np.interp(x, points[0], points[1])])


def _from_origin(branch: Branch, virgin: Branch, noise: float) -> tuple[Floats, float]:
    """The first part of an envelope, and the load up to which it had to be redrawn.

    A branch that starts from the other direction's residual displacement is already under load
    at zero displacement. Its foot is redrawn from the origin at the specimen's first stiffness.
    """
    x, y, points = branch.x, branch.y, branch.points
    loaded = (x > 0) & np.logical_or.accumulate((y > 0) & (x > 0))
    if not loaded.any():
        return points[:, :0], 0.0
    at_origin = float(np.interp(0.0, x, y))
    stiffness = max(branch.early_stiffness, virgin.seated_stiffness)
    if x[0] >= 0 or stiffness <= 0 or at_origin <= max(noise, 0.01 * branch.peak_load):
        return points[:, loaded], 0.0
    beyond = np.hstack(([[0.0], [at_origin], [np.interp(0.0, x, points[2])]], points[:, loaded]))
    meeting = first_crossing(stiffness * beyond[0] - beyond[1], 0.0)
    if meeting is None:
        return points[:, -1:], at_origin
    joint = np.array([[value_at(row, meeting)] for row in beyond])
    return np.hstack((joint, beyond[:, beyond[0] > joint[0, 0]])), at_origin


def _past(
    before: Floats, tip: Floats, points: Floats, trace: Trace, ripple: float, rules: Rules
) -> tuple[Floats, bool]:
    """The part of a branch past the envelope's `tip`, from where a bridge from that tip meets it.

    `before` is a point of the envelope a little way back. Also gives whether the branch passed
    clearly above the tip.
    """
    x, y = points[0], points[1]
    first = int(np.searchsorted(x, tip[0], side="right"))
    if first == len(x):
        return points[:, first:], False
    step = float(np.interp(tip[0], x, y) - tip[1])
    run, rise = x[first:] - tip[0], y[first:] - tip[1]
    slope = (tip[1] - before[1]) / (tip[0] - before[0])
    scatter = float(np.hypot(trace.noise_y, slope * trace.noise_x))
    if step > 2 * scatter + 0.01 * abs(tip[1]):
        # Cyclic hardening lifted the branch over the tip: climb to it no faster than before.
        secant = tip[1] / tip[0]
        if elastic := slope > secant / 2:
            # A loss of stiffness that noise could have made must not be drawn on.
            slope = max(slope, min(secant, slope + 2 * scatter / (tip[0] - before[0])))
        within = len(run) if elastic else int(np.searchsorted(run, tip[0] / 2))
        near = slice(min(int(rise.argmax()), within))
        clearly = step > 2 * scatter + rules.ripple * abs(tip[1])
        return _from_line(points[:, first:], rise[near] - slope * run[near]), clearly
    meeting = _rejoining(x, y, first, tip, ripple, trace.noise_y + 1e-9 * abs(tip[1]))
    top = first + int(y[first:].argmax())
    gaining = y[top] - tip[1] - step > _STILL_GAINING * y[top] * (1 - tip[0] / x[top]) + ripple
    spent = tip[1] + step < rules.residual * -step or _has_failed(x, y, tip, trace.noise_y)
    if not gaining and tip[1] > 0 and spent:
        meeting = first
    return points[:, min(meeting, first + _settling(run, y[first:], tip, trace.noise_y)) :], False


def _has_failed(x: Floats, y: Floats, tip: Floats, noise: float) -> bool:
    """Whether a branch peaks by the earlier tip, falls, and levels off. It is not reloading then.

    A branch that is only softened by cycling bends over ever more steeply instead.
    """
    top = int(y.argmax())
    loss, left = y[top] - y[-1], np.interp((x[top] + x[-1]) / 2, x, y) - y[-1]
    early = x[top] <= (1 + RULES.same_amplitude) * tip[0]
    return bool(early and loss > RULES.ripple / 2 * tip[1] + 4 * noise and left < _LEVELLED * loss)


def _settling(run: Floats, y: Floats, tip: Floats, noise: float) -> int:
    """The point from which a branch holds a residual load for long, or else its last point."""
    moving = np.flatnonzero(np.abs(y - y[-1]) > _STEADY * tip[1] + 3 * noise)
    start = int(moving[-1]) + 1 if len(moving) else 0
    held = len(y) - start >= _FEWEST_STEADY and run[start] < _SETTLED_BY * run[-1]
    return start if held and y[-1] < _NEAR_STRENGTH * tip[1] else len(y) - 1


def _from_line(points: Floats, above: Floats) -> Floats:
    """The points from where a line meets them. The first few stand this far `above` it."""
    meeting = first_crossing(-above, 0.0) if len(above) else None
    if not meeting:
        return points[:, len(above) if meeting is None else 0 :]
    joint = [[value_at(row, meeting)] for row in points]
    return np.hstack((joint, points[:, int(meeting) + 1 :]))


def _rejoining(x: Floats, y: Floats, first: int, tip: Floats, ripple: float, noise: float) -> int:
    """Where a reloading branch meets the tangent to it from the earlier tip.

    A branch that reloads closes on that line all the way. Where it falls away from the line again,
    it has lost strength, and the bridge must land before that.
    """
    # Whatever the line, no cliff is reloading, even one that comes short of the earlier tip.
    since, end = min(first, int(np.searchsorted(x, tip[0] / 2))), len(x)
    steep = (y + abs(tip[1]) / tip[0] * x)[since:]
    if (fallen := np.maximum.accumulate(steep) - steep > _CLIFF * ripple).any():
        end = since + int(steep[: fallen.argmax()].argmax()) + 1
    while end > first + 1:
        slope = ((y[first:end] - tip[1]) / (x[first:end] - tip[0])).max()
        gap = tip[1] + slope * (x[first:end] - tip[0]) - y[first:end]
        gap = gap[: int((gap <= noise).argmax())]
        closest = np.minimum.accumulate(gap)
        if not (lost := gap - closest > ripple + closest / 2).any():
            return first + len(gap)
        end = first + int(lost.argmax())
    return first


def _holding_peak(points: Floats, strongest: Branch, noise: float, rules: Rules) -> Floats:
    """Put in a greater load from a later run, if it came where the envelope is near its strength.

    A fat loop carries its full load as it passes the origin, which says nothing of first loading.
    """
    top = int(np.where(strongest.x > 0, strongest.y, -np.inf).argmax())
    peak = strongest.points[:, top, None]
    if peak[1, 0] <= points[1].max() + 3 * noise or peak[0, 0] <= 0:
        return points
    so_far = points[1, points[0] <= (1 + rules.same_amplitude) * peak[0, 0]]
    if so_far.max(initial=0.0) < _NEAR_STRENGTH * points[1].max():
        return points
    # Weaker points from earlier cycles at the same amplitude would read as a sudden loss.
    superseded = np.abs(points[0] / peak[0, 0] - 1) <= rules.same_amplitude
    superseded &= points[2] < peak[2, 0]
    before, after = points[0] < peak[0, 0], points[0] > peak[0, 0]
    return np.hstack((points[:, before & ~superseded], peak, points[:, after & ~superseded]))


def _thinned(points: Floats, tolerance: float) -> Floats:
    """Douglas-Peucker thinning, in load only, that keeps the peak."""
    x, y = points[0], points[1]
    keep = np.zeros(len(x), dtype=bool)
    keep[[0, int(y.argmax()), -1]] = True
    for passes in count():
        kept = np.flatnonzero(keep)
        miss = np.abs(y - np.interp(x, x[kept], y[kept]))
        miss[kept] = 0  # no line passes through two points at one deformation
        worst = np.repeat(np.maximum.reduceat(miss, kept), np.diff(kept, append=len(x)))
        added = (miss > tolerance) & (miss == worst)
        if not added.any():
            break
        keep |= added
        if passes >= _PATIENT_PASSES:  # an even ripple gives up one crest a pass: halve its stretch
            after = kept.searchsorted(np.flatnonzero(added))
            keep[(kept[after - 1] + kept[after]) // 2] = True
    return points[:, keep]
