"""The response of a Pinching4 spring to a history of deformation.

The response is straight between corners, so it is found a leg at a time and has no step size:
it is what OpenSees tends to as its steps shrink. Each leg is mirrored so that it rises.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats
from reduction.pinching4.material import Backbone, Material, Pinch, Vertex, monotonic_energy

_FAR = 1e6  # times the last point's deformation, where OpenSees ends the envelope


def respond(material: Material, reversals: Sequence[float]) -> tuple[Floats, Floats]:
    """Deformation and load at every corner, from rest through deformations that alternate."""
    spring = _Spring(material)
    for deformation in reversals:
        spring.move_to(float(deformation))
    deformations, loads = np.array(spring.corners).T
    return deformations, loads


class _Spring:
    """Each list holds the positive direction's value and then the negative's, as magnitudes."""

    def __init__(self, material: Material) -> None:
        self.material = material
        self.envelopes = [_envelope(each) for each in material.backbones]
        self.elastic = [each[0][1] / each[0][0] for each in material.backbones]
        self.demands = [each[0][0] for each in material.backbones]
        self.ultimate = max(each[3][0] for each in material.backbones)
        self.capacity = material.energy_factor * monotonic_energy(material.backbones)
        self.corners: list[Vertex] = [(0.0, 0.0)]
        self.work = 0.0
        self.on_envelope = False
        # What damage leaves of the stiffness and strength, and how far it moves the target.
        self.stiffness = self.strength = self.reach = 1.0

    def move_to(self, deformation: float) -> None:
        x, y = self.corners[-1]
        side, way = (0, 1) if deformation > x else (1, -1)
        start, end = (way * x, way * y), way * deformation
        if self.on_envelope:
            self.demands[1 - side] = max(-start[0], self.demands[1 - side] * self.reach)
        path = [start] if len(self.corners) == 1 else self._to_envelope(start, side)
        joins = path[-1][0]
        path += [(x, y * self.strength) for x, y in self.envelopes[side] if x > joins]
        self.on_envelope = end > joins

        leg = _until(path, end)
        # Damage stands still outside the ultimate deformation.
        if start[0] < self.ultimate and end > -self.ultimate:
            self._damage(leg if end <= self.ultimate else _until(leg, self.ultimate), side)
        self.work += _work(leg)
        self.corners += [(way * x, way * y) for x, y in leg[1:]]

    def _to_envelope(self, start: Vertex, side: int) -> list[Vertex]:
        backbone, demand = self.material.backbones[side], self.demands[side]
        reach = demand * self.reach
        target = reach, self.strength * _load(self.envelopes[side], reach)
        if start[0] >= 0:
            return [start, target]
        path = _pinched(
            start,
            target,
            self.material.pinch,
            self.strength * backbone[3 if demand > backbone[2][0] else 2][1],
            self.stiffness * self.elastic[1 - side],
            self.stiffness * self.elastic[side],
        )
        if all(a[0] <= b[0] and a[1] <= b[1] for a, b in pairwise(path)):
            return path
        # OpenSees compares with the secant of the negative end, whichever way the spring moves.
        x, y = target if side else start
        return [start, (0.0, 0.0), target] if 0 < _slope(start, target) < y / x else [start, target]

    def _damage(self, leg: list[Vertex], side: int) -> None:
        """The damage at the end of this leg, which takes effect at the next reversal."""
        x, y = leg[-1]
        work = self.work + _work(leg)
        stored = y * y / (2 * self.stiffness * self.elastic[side if x > 0 else 1 - side])
        shares = max(self.demands) / self.ultimate, max(work - stored, 0.0) / self.capacity
        unloading, reloading, strength = (
            each.at(*shares) if work < self.capacity else each.limit
            for each in (self.material.unloading, self.material.reloading, self.material.strength)
        )
        secant = self.strength * max(
            _load(self.envelopes[i], self.demands[i]) / self.demands[i] / self.elastic[i]
            for i in (0, 1)
        )
        self.stiffness = max(1 - unloading, min(secant, 1.0))
        self.reach, self.strength = 1 + reloading, 1 - strength


def _pinched(
    start: Vertex, target: Vertex, pinch: Pinch, strength: float, unloading: float, reloading: float
) -> list[Vertex]:
    """Unload, slip and reload. A corner that would be out of order is moved or left out."""
    load = pinch.reload_force * target[1]
    steepest = target[0] - (target[1] - load) / reloading
    reload = min(pinch.reload_deformation * target[0], steepest), load
    if reload[0] < start[0]:
        return [start, target]
    load = pinch.unload_force * strength
    unload = start[0] + (load - start[1]) / unloading, load
    if unload[0] < start[0]:
        return [start, reload, target]
    slip = _slope(unload, reload)
    if slip > max(unloading, reloading):
        return [start, target]
    if unload[0] <= reload[0] and slip >= 0:
        return [start, unload, reload, target]
    if unload[0] > 0:
        return [start, reload, target]
    if reload[0] < 0:
        return [start, unload, target]
    mean = (unload[1] + reload[1]) / 2
    low, high = mean - abs(mean) / 100, mean + abs(mean) / 100
    return [
        start,
        (start[0] + (low - start[1]) / unloading, low),
        (target[0] - (target[1] - high) / _slope(reload, target), high),
        target,
    ]


def _envelope(backbone: Backbone) -> list[Vertex]:
    """A last branch that rises goes on rising; after one that falls, the load is all but held."""
    x, y = backbone[3]
    slope = _slope(backbone[2], backbone[3])
    return [(0.0, 0.0), *backbone, (_FAR * x, y + slope * (_FAR - 1) * x if slope > 0 else 1.1 * y)]


def _slope(first: Vertex, second: Vertex) -> float:
    run = second[0] - first[0]
    return (second[1] - first[1]) / run if run else float("inf")


def _until(path: list[Vertex], end: float) -> list[Vertex]:
    after = 1
    while path[after][0] < end and after < len(path) - 1:
        after += 1
    (x0, y0), (x1, y1) = path[after - 1], path[after]
    return [*path[:after], (end, y0 + (y1 - y0) * (end - x0) / (x1 - x0))]


def _load(path: list[Vertex], deformation: float) -> float:
    return _until(path, deformation)[-1][1]


def _work(path: list[Vertex]) -> float:
    return sum((x1 - x0) * (y0 + y1) for (x0, y0), (x1, y1) in pairwise(path)) / 2
