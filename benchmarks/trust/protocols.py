"""Seeded loading protocols."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_USUAL_DRIFTS = (0.001, 0.0025, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.06)


@dataclass(frozen=True)
class Protocol:
    levels: tuple[tuple[float, int], ...]
    """The drift and the number of cycles of each level, in order."""
    first_direction: int
    samples_in_largest_cycle: int
    relaxation: float
    """The share of the load that is lost in a hold at each peak; 0 for no holds."""
    ends_at_zero_load: bool

    @property
    def cycles(self) -> int:
        return sum(repeats for _, repeats in self.levels)

    def commands(self) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
        """The drift at every step, and the steps at which it reverses."""
        targets = [
            way * self.first_direction * drift
            for drift, repeats in self.levels
            for way in (1, -1) * repeats
        ]
        largest = max(targets)
        legs = [np.zeros(1)]
        for target in (*targets, 0.0):
            start = legs[-1][-1]
            # Small cycles are run more slowly, as in a laboratory.
            step = 4 * np.sqrt(largest * max(abs(start), abs(target)))
            steps = np.ceil(abs(target - start) * self.samples_in_largest_cycle / step)
            # The actuator gathers speed, so that a stiff unloading branch has samples on it.
            progress = np.linspace(0, 1, int(steps) + 1)[1:] ** 1.3
            legs.append(target - (target - start) * (1 - progress))
        ends = np.cumsum([len(leg) for leg in legs]) - 1
        return np.concatenate(legs), ends[1:-1]


def draw_protocol(random: np.random.Generator, last_drift: float, may_trail: bool) -> Protocol:
    if random.random() < 0.5:
        drifts = [drift for drift in _USUAL_DRIFTS if drift <= last_drift]
    else:
        drifts = list(np.geomspace(random.uniform(7e-4, 12e-4), last_drift, random.integers(9, 13)))
    repeats = int(random.integers(1, 4))
    trails = may_trail and random.random() < 0.25
    levels = []
    for drift in drifts:
        levels.append((float(drift), repeats))
        if trails and 0.007 < drift < drifts[-1]:
            levels.append((float(drift) / 3, 1))
    return Protocol(
        levels=tuple(levels),
        first_direction=int(random.choice([1, -1])),
        samples_in_largest_cycle=int(random.integers(200, 400)),
        relaxation=random.uniform(0.02, 0.06) if random.random() < 0.35 else 0.0,
        ends_at_zero_load=random.random() < 0.5,
    )
