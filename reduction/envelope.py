"""The envelope of one loading direction."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from reduction.arrays import Floats, Indices, first_crossing, value_at
from reduction.branch import Branch
from reduction.trace import Trace

SAME_AMPLITUDE = 0.05
"""Amplitudes within this share of each other are repeats of one level."""

_NARROW_DIP = 0.25  # of the deformation reached
_SHALLOW_DIP = 0.25  # of the peak load
_SUDDEN_LOSS = 0.10  # of the load, within one run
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

    def spacing_at(self, x: float) -> float:
        """The deformation between one sample and the next, around `x`."""
        index = int(np.searchsorted(self.x, x))
        near = slice(max(0, index - 1), index + 2)
        samples = np.maximum(1, np.abs(np.diff(self.sample[near])))
        return float((np.diff(self.x[near]) / samples).max(initial=0.0))

    def y_at(self, x: float) -> float:
        return float(np.interp(x, self.x, self.y))

    def area_to(self, x: float) -> float:
        """The area under the envelope from the origin to `x`."""
        along = np.append(self.x[self.x < x], x)
        return float(np.trapezoid(np.interp(along, self.x, self.y), along))


def first_loadings(branches: Sequence[Branch], noise: float) -> list[int]:
    """Which of one direction's branches break new ground, and so are neither repeat nor trail."""
    chosen, reached = [], 0.0
    for index, branch in enumerate(branches):
        if branch.x[-1] > max(reached * (1 + SAME_AMPLITUDE), reached + 2 * noise):
            chosen.append(index)
            reached = float(branch.x[-1])
    return chosen


def build_envelope(
    trace: Trace, first_loaded: Sequence[Branch], strongest: Branch, virgin: Branch
) -> Envelope | None:
    """Join the parts of branches that pass all earlier deformation, and bridge the dips.

    `strongest` is the branch with the direction's greatest load, which the envelope holds even
    if it came in a repeat. `virgin` is the test's first branch, in either direction.
    None if no branch carries load beyond the origin.
    """
    parts: list[Floats] = []
    rebuilt_to = 0.0
    for branch in first_loaded:
        points = np.array([branch.x, branch.y, branch.position])
        if parts:
            before = parts[-2][:2, -1] if len(parts) > 1 else np.zeros(2)
            part = _past(before, parts[-1][:2, -1], points, trace)
        else:
            part, rebuilt_to = _from_origin(branch, points, virgin, trace.noise_y)
        if part.size:
            parts.append(part)
    if not parts:
        return None
    points = _holding_peak(np.hstack(parts), strongest)
    points = np.hstack(([[0.0], [0.0], [first_loaded[0].position[0]]], points))
    points = _thinned(points, _THINNING * points[1].max())
    tips = np.array([part[0, -1] for part in parts])
    x, y, position = _without_dips(points, tips, 2 * trace.noise_y)
    return Envelope(x, y, trace.samples(position), trace.noise_x, trace.noise_y, rebuilt_to)


def _from_origin(
    branch: Branch, points: Floats, virgin: Branch, noise: float
) -> tuple[Floats, float]:
    """The first part of an envelope, and the load up to which it had to be redrawn.

    A branch that starts from the other direction's residual displacement is already under load
    at zero displacement. Its foot is redrawn from the origin at the specimen's first stiffness.
    """
    x, y = branch.x, branch.y
    loaded = (x > 0) & np.logical_or.accumulate((y > 0) & (x > 0))
    if not loaded.any():
        return points[:, :0], 0.0
    at_origin = float(np.interp(0.0, x, y))
    stiffness = max(branch.early_stiffness, virgin.early_stiffness)
    if x[0] >= 0 or stiffness <= 0 or at_origin <= max(noise, 0.01 * branch.peak_load):
        return points[:, loaded], 0.0
    beyond = np.hstack(([[0.0], [at_origin], [np.interp(0.0, x, points[2])]], points[:, loaded]))
    meeting = first_crossing(stiffness * beyond[0] - beyond[1], 0.0)
    if meeting is None:
        return points[:, -1:], at_origin
    joint = np.array([[value_at(row, meeting)] for row in beyond])
    return np.hstack((joint, beyond[:, beyond[0] > joint[0, 0]])), at_origin


def _past(before: Floats, tip: Floats, points: Floats, trace: Trace) -> Floats:
    """The part of a branch past the envelope's `tip`, from where a bridge from that tip meets it.

    `before` is the tip before that one.
    """
    step = float(np.interp(tip[0], points[0], points[1]) - tip[1])
    points = points[:, points[0] > tip[0]]
    if not points.size:
        return points
    run, rise = points[0] - tip[0], points[1] - tip[1]
    slope = (tip[1] - before[1]) / (tip[0] - before[0])
    if step > 4 * np.hypot(trace.noise_y, slope * trace.noise_x) + 0.01 * tip[1]:
        # Cyclic hardening lifted the branch over the tip: climb to it no faster than before.
        near = slice(min(int(rise.argmax()), int(np.searchsorted(run, tip[0] / 2))))
        return points[:, int(np.append(rise[near] <= slope * run[near], True).argmax()) :]
    # A tangent bridges the dip on reloading, but must not hide a real loss of strength.
    intact = np.logical_and.accumulate(
        rise >= np.maximum.accumulate(rise) - _SUDDEN_LOSS * abs(tip[1])
    )
    below_tangent = (rise / run)[intact].max() * run - rise
    return points[:, int((below_tangent <= trace.noise_y + 1e-9 * abs(tip[1])).argmax()) :]


def _holding_peak(points: Floats, strongest: Branch) -> Floats:
    top = int(strongest.y.argmax())
    peak = np.array([[strongest.x[top]], [strongest.y[top]], [strongest.position[top]]])
    if peak[1, 0] <= points[1].max() or peak[0, 0] <= 0:
        return points
    # Weaker points from earlier cycles at the same amplitude would read as a sudden loss.
    superseded = (np.abs(points[0] / peak[0, 0] - 1) <= SAME_AMPLITUDE) & (points[2] < peak[2, 0])
    before, after = points[0] < peak[0, 0], points[0] > peak[0, 0]
    return np.hstack((points[:, before & ~superseded], peak, points[:, after & ~superseded]))


def _without_dips(points: Floats, tips: Floats, least: float) -> Floats:
    """Bridge the dips that holds, resets of a jack and weak runs leave.

    After the peak, a wide dip that is deep or lies inside one run is real, and stays.
    """
    x, y = points[0], points[1]
    depth = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1]) - y
    keep = np.ones(len(x), dtype=bool)
    top = int(y.argmax())
    for left, last in np.flatnonzero(np.diff(depth > 0)).reshape(-1, 2):
        dip, right = slice(left + 1, last + 1), last + 1
        narrow = x[right] - x[left + 1] <= _NARROW_DIP * x[right]
        between_runs = tips.searchsorted(x[left]) < tips.searchsorted(x[right])
        shallow = depth[dip].max() <= _SHALLOW_DIP * y[top]
        if depth[dip].max() > least:
            keep[dip] = not (right <= top or narrow or (between_runs and shallow))
    return points[:, keep]


def _thinned(points: Floats, tolerance: float) -> Floats:
    """Douglas-Peucker thinning, in load only, that keeps the peak."""
    x, y = points[0], points[1]
    keep = np.zeros(len(x), dtype=bool)
    keep[[0, int(y.argmax()), -1]] = True
    for passes in count():
        kept = np.flatnonzero(keep)
        miss = np.abs(y - np.interp(x, x[kept], y[kept]))
        worst = np.repeat(np.maximum.reduceat(miss, kept), np.diff(kept, append=len(x)))
        added = (miss > tolerance) & (miss == worst)
        if not added.any():
            break
        keep |= added
        if passes >= _PATIENT_PASSES:  # an even ripple gives up one crest a pass: halve its stretch
            after = kept.searchsorted(np.flatnonzero(added))
            keep[(kept[after - 1] + kept[after]) // 2] = True
    return points[:, keep]
