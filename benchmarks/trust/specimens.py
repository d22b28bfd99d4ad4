"""Seeded specimens, in N, mm and MPa.

The statics here only size the members, to aim at a failure mode. What a specimen really did is read
from its simulation.
"""

from dataclasses import dataclass
from math import hypot, pi, sqrt

import numpy as np

from benchmarks.trust.protocols import Protocol, draw_protocol

Point = tuple[float, float]

RIGS = (
    ("interior", "column"),
    ("exterior", "beam"),
    ("knee", "diagonal"),
    ("interior", "beam"),
    ("exterior", "column"),
    ("knee", "column"),
    ("interior", "column"),
    ("exterior", "beam"),
    ("knee", "beam"),
    ("interior", "beam"),
    ("exterior", "column"),
)
AIMS = ("J", "BJ", "B hardening", "J", "BJ", "B softening", "J")
"""The lengths of these two share no factor, so consecutive seeds meet every pair."""

STEEL_MODULUS = 200_000.0


@dataclass(frozen=True)
class Panel:
    """The shear spring's backbone, as (strain, stress), and its cyclic rules."""

    corners: tuple[Point, ...]
    """Cracking, and then one corner or the many of a rounded curve."""
    peak: Point
    residual: Point
    pinching: float
    reloading_damage: float
    strength_damage: float

    @property
    def rounded(self) -> bool:
        return len(self.corners) > 2


@dataclass(frozen=True)
class Hinge:
    """A beam's hinge. Its points are (plastic rotation, moment over the yield moment)."""

    yield_rotation: float
    cap: Point
    end: Point
    pinching: float


@dataclass(frozen=True)
class Specimen:
    seed: int
    joint: str
    loaded_at: str
    aim: str
    brittle: bool
    concrete_strength: float
    column_width: float
    column_depth: float
    column_height: float
    beam_width: float
    beam_depth: float
    beam_length: float
    bar_centroid: float
    bar_diameter: float
    bar_strength: float
    top_bars: int
    bottom_bars: int
    axial_load: float
    p_delta: bool
    panel: Panel
    hinge: Hinge
    protocol: Protocol

    @property
    def lever_arm(self) -> float:
        return self.beam_depth - 2 * self.bar_centroid

    @property
    def joint_area(self) -> float:
        return (self.beam_width + self.column_width) / 2 * self.column_depth

    @property
    def travel_per_drift(self) -> float:
        height, length = self.column_height, self.beam_length
        across = height * length / hypot(height, length)
        return {"column": height, "beam": length, "diagonal": across}[self.loaded_at]

    def yield_moment(self, bars: int) -> float:
        return bars * pi / 4 * self.bar_diameter**2 * self.bar_strength * self.lever_arm

    @property
    def summary(self) -> str:
        traits = {
            "P-delta": self.p_delta,
            "rounded": self.panel.rounded,
            "brittle": self.brittle,
            "unequal": self.top_bars != self.bottom_bars,
        }
        named = [trait for trait, present in traits.items() if present]
        return ", ".join([f"{self.joint} at {self.loaded_at}", self.aim, *named])


def draw_specimen(seed: int, attempt: int = 0) -> Specimen:
    """The specimen of a seed. Another attempt keeps its rig and its aim."""
    random = np.random.default_rng([seed, attempt])
    while (specimen := _draw(seed, random)) is None:
        pass
    return specimen


def _draw(seed: int, random: np.random.Generator) -> Specimen | None:
    uniform = random.uniform
    joint, loaded_at = RIGS[seed % len(RIGS)]
    aim = AIMS[seed % len(AIMS)]
    concrete = round(uniform(25, 55), 1)
    column_depth, column_width = (10.0 * random.integers(30, 51) for _ in range(2))
    beam_depth = round(column_depth * uniform(1.0, 1.4), -1)
    beam_width = round(column_width * uniform(0.65, 0.95), -1)
    height = round(beam_depth * uniform(5.5, 7.5) * (0.6 if joint == "knee" else 1), -1)
    length = round(beam_depth * uniform(3.8, 5.2), -1)
    centroid, diameter = float(random.integers(40, 56)), float(random.choice([16, 20, 22, 25]))
    steel = float(random.integers(380, 521))
    arm, area = beam_depth - 2 * centroid, (beam_width + column_width) / 2 * column_depth

    beams = 2 if joint == "interior" else 1
    shear_per_moment = length / (length - column_depth / 2) / height
    stress_per_moment = (1 / arm - shear_per_moment * (0.5 if joint == "knee" else 1)) / area
    bar_force = pi / 4 * diameter**2 * steel
    stress_per_bar = bar_force * arm * beams * stress_per_moment

    # The panel's stress when the beams yield, over its strength.
    demand = {"J": uniform(1.15, 1.4), "BJ": uniform(0.78, 0.92)}.get(aim, uniform(0.48, 0.58))
    wanted = sqrt(concrete) * {"interior": 1.25, "exterior": 0.9, "knee": 0.65}[joint]
    top = max(2, round(wanted * uniform(0.8, 1.15) * demand / stress_per_bar))
    bottom = top if random.random() < 0.55 else max(2, round(top * uniform(0.5, 0.8)))
    governing = bottom if aim == "J" else (top + bottom) / 2 if beams == 2 else top
    strength = governing * stress_per_bar / demand
    beam_index = (top + bottom) * bar_force / (beam_width * beam_depth * concrete)
    if not 0.1 < beam_index < 1.0 or top > 10 or not 0.6 < strength / wanted < 1.3:
        return None

    # These follow from the seed, so that drawing again after a failure cannot thin them out.
    p_delta = loaded_at == "column" and joint != "knee" and seed % 3 != 1
    heavy = p_delta and aim == "J" and seed % 4 != 1
    brittle = aim != "B hardening" and not heavy and random.random() < 0.25
    last_drift = 0.06 if heavy else float(random.choice([0.03, 0.04, 0.05, 0.06]))
    panel = _draw_panel(random, strength, brittle and aim in ("J", "BJ"), heavy)
    squash_load = concrete * column_width * column_depth
    axial_load = 0.0 if joint == "knee" else squash_load * uniform(0.03, 0.12)
    column_shear = strength / stress_per_moment * shear_per_moment
    if heavy:
        # Enough to overturn what strength is left at the last level.
        axial_load = uniform(1.1, 1.4) * panel.residual[1] / strength * column_shear / last_drift
    elif p_delta:
        axial_load = min(axial_load, 0.25 * demand * column_shear / last_drift)
    return Specimen(
        seed=seed,
        joint=joint,
        loaded_at=loaded_at,
        aim=aim,
        brittle=brittle,
        concrete_strength=concrete,
        column_width=column_width,
        column_depth=column_depth,
        column_height=height,
        beam_width=beam_width,
        beam_depth=beam_depth,
        beam_length=length,
        bar_centroid=centroid,
        bar_diameter=diameter,
        bar_strength=steel,
        top_bars=top,
        bottom_bars=bottom,
        axial_load=round(axial_load, -3),
        p_delta=p_delta,
        panel=panel,
        hinge=_draw_hinge(random, aim, demand, brittle),
        protocol=draw_protocol(random, last_drift, may_trail=not heavy),
    )


def _draw_panel(random: np.random.Generator, strength: float, brittle: bool, heavy: bool) -> Panel:
    uniform = random.uniform
    cracking = np.array([uniform(3.5e-4, 6.5e-4), strength * uniform(0.28, 0.4)])
    peak = np.array([uniform(0.009, 0.016), strength])
    if random.random() < 0.35:
        # A parabola that leaves the cracking point at about half the uncracked stiffness.
        rise = strength * uniform(0.9, 0.96) - cracking[1]
        slope = uniform(0.35, 0.6) * cracking[1] / cracking[0]
        control = cracking + np.array([rise / slope, rise])
        along = np.linspace(0, 1, 13)[:-1, None]
        corners = (1 - along) ** 2 * cracking + 2 * along * (1 - along) * control + along**2 * peak
    else:
        corners = np.array([cracking, [uniform(0.003, 0.0048), strength * uniform(0.82, 0.9)]])
    fall = uniform(0.011, 0.016) if brittle else uniform(0.035, 0.05 if heavy else 0.08)
    degrades = random.random() < 0.6
    return Panel(
        corners=tuple((float(strain), float(stress)) for strain, stress in corners),
        peak=(float(peak[0]), strength),
        residual=(float(peak[0]) + fall, strength * uniform(0.3, 0.4 if heavy else 0.55)),
        pinching=uniform(0.15, 0.35) if random.random() < 0.7 else 0.0,
        reloading_damage=uniform(0.06, 0.2) if degrades else 0.0,
        strength_damage=uniform(0.0, 0.15) if degrades and not brittle else 0.0,
    )


def _draw_hinge(random: np.random.Generator, aim: str, demand: float, brittle: bool) -> Hinge:
    uniform = random.uniform
    if aim == "BJ":
        # It hardens through the panel's strength halfway to its cap.
        cap = (uniform(0.01, 0.025), 2 / demand - 1)
        end = (0.3, cap[1] * 1.05)
    elif aim == "B softening":
        cap = (uniform(0.01, 0.022), uniform(1.08, 1.2))
        fall = uniform(0.008, 0.012) if brittle else uniform(0.025, 0.05)
        end = (cap[0] + fall, uniform(0.3, 0.55))
    else:
        cap = (uniform(0.02, 0.04), uniform(1.08, 1.18))
        end = (0.3, cap[1] * uniform(1.02, 1.2))
    return Hinge(uniform(0.0015, 0.003), cap, end, uniform(0.0, 0.5))
