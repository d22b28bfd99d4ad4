"""Numbers and names as people read them, in SI or US units."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from math import floor, log10, sqrt
from typing import Literal

from labdata.errors import InputError

Kind = Literal[
    "force", "displacement", "energy", "stiffness",
    "stress", "strain", "moment", "area", "length", "rotation", "microstrain",
    "joint_force", "joint_stiffness", "steel_stress", "root_stress", "percent",
]  # fmt: skip
"""What a number measures. The first four follow the units of the test's own channels."""

UNKNOWN = "unknown"
"""Stands for the unit of a channel whose log gives none."""

STANDARD_UNITS = {
    "force": "kN",
    "displacement": "mm",
    "stress": "MPa",
    "strain": "rad",
    "gauge_strain": "microstrain",
    "moment": "kN*m",
}

_KIP, _INCH = 4.4482216152605, 25.4
# A result's unit: its US counterpart, and how many of the first make one of the second.
_US = {
    "kN": ("kip", _KIP),
    "mm": ("in", _INCH),
    "MPa": ("psi", _KIP / _INCH**2),
    "mm²": ("in²", _INCH**2),
    "kN/mm": ("kip/in", _KIP / _INCH),
    "kN*m": ("kip*in", _KIP * _INCH / 1000),
}
_FIXED = {
    "area": "mm²",
    "joint_stiffness": "kN/mm",
    "joint_force": "kN",
    "length": "mm",
    "microstrain": "µε",
    "rotation": "rad",
}
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True)
class Display:
    """Converts a result's numbers for reading. `units` is the result's own statement of units.

    A kind of None is a plain number.
    """

    units: Mapping[str, str]
    system: str = "si"

    def __post_init__(self) -> None:
        if self.system not in ("si", "us"):
            raise InputError(f"units must be 'si' or 'us', not {self.system!r}")

    def scale(self, kind: Kind | None) -> float:
        """What a result's number is multiplied by."""
        return self._unit(kind)[1]

    def unit(self, kind: Kind | None) -> str:
        return self._unit(kind)[0].replace("*", "·")

    def stored(self, kind: Kind | None) -> str:
        """The unit of the result's own number, in which a share is a fraction."""
        if kind == "energy":
            return compound(self.units["force"], "·", self.units["displacement"])
        return Display(self.units).unit(None if kind == "percent" else kind)

    def label(self, name: str, kind: Kind | None) -> str:
        """A heading or axis label, such as 'Force (kN)'."""
        unit = self.unit(kind)
        return f"{name} ({'unit unknown' if unit == UNKNOWN else unit})" if unit else name

    def text(self, value: float, kind: Kind | None) -> str:
        """A value and its unit."""
        unit = self.unit(kind)
        return f"{rounded(value * self.scale(kind))} {'' if unit == UNKNOWN else unit}".strip()

    def _unit(self, kind: Kind | None) -> tuple[str, float]:
        if kind is None:
            return "", 1.0
        if kind == "percent":
            return "%", 100.0
        if kind in ("energy", "stiffness"):
            (force, up), (displacement, along) = self._unit("force"), self._unit("displacement")
            unit = compound(force, "*" if kind == "energy" else "/", displacement)
            if unit == "kN*mm":
                return "kN*m", 0.001
            return unit, up * along if kind == "energy" else up / along
        if kind == "root_stress":
            unit, scale = self._unit("stress")
            return f"√{unit}", sqrt(scale)
        if kind == "steel_stress":
            return ("ksi", _INCH**2 / _KIP / 1000) if self.system == "us" else ("MPa", 1.0)
        unit = _FIXED.get(kind) or self.units[kind]
        if self.system == "us" and unit in _US:
            return _US[unit][0], 1 / _US[unit][1]
        return unit, 1.0


def compound(first: str, operator: str, second: str) -> str:
    """The unit of a product or quotient."""
    return UNKNOWN if UNKNOWN in (first, second) else f"{first}{operator}{second}"


def decimals(size: float, figures: int = 4) -> int:
    """Decimal places that show a number of this size to so many significant figures."""
    return max(0, min(9, figures - 1 - floor(log10(abs(size))))) if size else 0


def rounded(value: float, figures: int = 3) -> str:
    """A number to a few significant figures, without an exponent."""
    return f"{value:.{decimals(value, figures)}f}"


def legible(text: str) -> str:
    """The text with each control character but tab and newline spelt out, as in '\\x07'."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)
