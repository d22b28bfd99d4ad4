"""The parameters of a Pinching4 spring, in any consistent units."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

Vertex = tuple[float, float]
"""A deformation and its load."""
Backbone = tuple[Vertex, ...]
"""The four points of one direction, as magnitudes. The third is the peak."""


class Pinch(NamedTuple):
    """The path from one envelope to the other: OpenSees's rDisp, rForce and uForce.

    Reloading starts at these shares of its target's deformation and load. Unloading ends at
    `unload_force` of the strength, which must be less than `reload_force`.
    """

    reload_deformation: float
    reload_force: float
    unload_force: float


class Damage(NamedTuple):
    """One damage index: OpenSees's g1 to g4 and gLim."""

    per_deformation: float = 0.0
    per_energy: float = 0.0
    deformation_power: float = 1.0
    energy_power: float = 1.0
    limit: float = 0.0

    def at(self, deformation: float, energy: float) -> float:
        """Its value at these shares of the ultimate deformation and of the energy capacity."""
        return min(
            self.limit,
            self.per_deformation * deformation**self.deformation_power
            + self.per_energy * energy**self.energy_power,
        )


_UNDAMAGED = Damage()


@dataclass(frozen=True)
class Material:
    """The positive backbone comes first. Both directions pinch alike, and damage is by energy."""

    backbones: tuple[Backbone, Backbone]
    pinch: Pinch
    unloading: Damage = _UNDAMAGED
    reloading: Damage = _UNDAMAGED
    strength: Damage = _UNDAMAGED
    energy_factor: float = 10.0
    """The energy capacity over `monotonic_energy`."""


def monotonic_energy(backbones: tuple[Backbone, Backbone]) -> float:
    """The greater of the areas under the two backbones."""
    return max(
        sum((x1 - x0) * (y0 + y1) / 2 for (x0, y0), (x1, y1) in pairwise(((0.0, 0.0), *points)))
        for points in backbones
    )
