"""The right answers to a simulated test, from the model's own state."""

from dataclasses import dataclass
from functools import reduce
from math import inf

import numpy as np

from benchmarks.trust.curves import (
    HAIR,
    Array,
    Indices,
    direction_truth,
    fall_to,
    first_loadings,
    over_lifts,
)
from benchmarks.trust.specimens import Specimen
from benchmarks.trust.subassembly import History
from benchmarks.trust.truth import DIRECTIONS, Expected, Reading, Span, Truth, either, one_of

_WELL_PAST = 1.5
"""A corner must be seen once the strain is this many times its own, and may be seen before."""


def model_truth(specimen: Specimen, history: History, logged: Indices, steps: Indices) -> Truth:
    """The truth of the `logged` steps. `steps` gives the step of each sample of the log."""
    truth = {
        "cycles": one_of(specimen.protocol.cycles),
        "levels": one_of(len(specimen.protocol.levels)),
    }
    travel, force = history.travel.mean(axis=1), history.force.sum(axis=1) / 1000
    # Shear on the panel itself, on a level section, and on one square to the swayed column's chord.
    sway = specimen.axial_load * travel / specimen.column_height if specimen.p_delta else 0.0
    stresses = (
        history.stress,
        history.horizontal_stress,
        history.horizontal_stress - sway / specimen.joint_area,
    )
    sides = []
    for name, way in DIRECTIONS.items():
        cyclic: list[Truth] = []
        joint: list[Truth] = []
        for to_tips in (True, False):
            along = first_loadings(
                way * travel[logged], way * history.stress[logged], to_tips=to_tips
            )
            on = logged[along]
            for drawn in (on, over_lifts(way * travel, way * force, on)):
                cyclic.append(direction_truth(name, way * travel[drawn], way * force[drawn]))
            readings = [_Side(specimen, history, way, on, way * each, steps) for each in stresses]
            joint += [side.truth() for side in readings]
        truth |= reduce(either, cyclic)
        truth |= {f"joint.{name}.{key}": each for key, each in reduce(either, joint).items()}
        sides.append(readings[0])
    return truth | {"failure_mode": _failure_mode(specimen, history, sides)}


def yield_ratios(specimen: Specimen, history: History) -> Array:
    """Each hinge's rotation over that at which it yields, in whichever sense it has turned."""
    hogging = specimen.hinge.yield_rotation
    sagging = hogging * specimen.bottom_bars / specimen.top_bars
    return np.maximum(history.hinge_rotation / hogging, -history.hinge_rotation / sagging)


def peak_steps(history: History) -> Indices:
    """The steps at which the load is within a hair of its greatest."""
    force = np.abs(history.force.sum(axis=1))
    return np.flatnonzero(force >= (1 + HAIR[0]) * force.max())


def _failure_mode(specimen: Specimen, history: History, sides: list["_Side"]) -> Expected:
    ratios, peaks = yield_ratios(specimen, history), peak_steps(history)
    # Only the first beam is gauged.
    yielded = {ratios[: peaks[0] + 1, 0].max() > 1.05, ratios[: peaks[-1] + 1].max() > 0.95}
    gave_way = {any(pair) for pair in zip(*(side.gave_way for side in sides), strict=True)}
    readings: list[Reading] = []
    if True in gave_way:
        readings += ["BJ" if first else "J" for first in sorted(yielded)]
    if False in gave_way:
        readings.append("B" if ratios.max() > 1 else None)
    return Expected(tuple(readings), shown_by=min(side.gave_way_by for side in sides))


@dataclass(frozen=True)
class _Side:
    """The joint in one direction, in which its stress and strain are positive."""

    specimen: Specimen
    history: History
    way: int
    envelope: Indices
    stress: Array
    steps: Indices

    @property
    def strain(self) -> Array:
        return self.way * self.history.strain

    def passes(self, strain: float) -> float:
        """The sample at which the envelope passes a strain."""
        beyond = self.envelope[self.strain[self.envelope] > strain]
        return float(np.searchsorted(self.steps, beyond[0])) if beyond.size else inf

    @property
    def bend(self) -> tuple[float, float]:
        """The backbone's point B: its corner, or the point of a curve farthest from the chord."""
        panel = self.specimen.panel
        points = np.array(panel.corners)
        chord = np.subtract(panel.peak, points[0])
        strain, stress = points[np.argmax(points[:, 1] * chord[0] - points[:, 0] * chord[1])]
        return float(strain), float(stress)

    @property
    def gave_way_by(self) -> float:
        return self.passes(_WELL_PAST * self.specimen.panel.peak[0])

    @property
    def gave_way(self) -> tuple[bool, bool]:
        """Surely, if it went down its falling branch; and possibly, if it passed B."""
        return self.passes(1.2 * self.specimen.panel.peak[0]) < inf, self.passes(self.bend[0]) < inf

    def truth(self) -> Truth:
        surely, possibly = self.gave_way
        stress = self.stress[self.envelope]
        # A fall of a few per cent is still a plateau, on which C may yet be passed.
        fell = bool(stress[stress.argmax() :].min() < 0.95 * stress.max())
        bound = Expected((not (surely and fell), not possibly), self.gave_way_by, (True,))
        return self._corners() | self._peak() | self._descent() | {"lower_bound": bound.also()}

    def _corners(self) -> Truth:
        panel = self.specimen.panel
        reach = self.strain[self.envelope].max()
        on_load_curve = self._load_curve_corners()
        truth = {}
        for letter, (strain, stress) in (("A", panel.corners[0]), ("B", self.bend)):
            points = [(strain, stress), *self._as_traced(strain)]
            surely, possibly = reach > _WELL_PAST * strain, reach > 0.9 * strain
            if letter == "B" and panel.rounded and reach > panel.corners[1][0]:
                # A curve bends all along, so its B depends on how much of it was traced.
                points = [*(points if possibly else []), self._farthest_from_chord()]
                possibly = True
            rounded_b = letter == "B" and panel.rounded
            shown = self.passes(panel.peak[0] if rounded_b else _WELL_PAST * strain)
            there, stresses = on_load_curve[letter]
            key = f"key_points.{letter}"
            truth[key] = Expected((bool(surely), bool(possibly)), shown, there).also()
            truth[f"{key}.stress"] = Expected((Span.of(p[1] for p in points),), shown, stresses)
            truth[f"{key}.strain"] = Expected((Span.of(p[0] for p in points),), shown)
        return truth

    def _as_traced(self, strain: float) -> list[tuple[float, float]]:
        """The envelope's point at a corner's strain, which damage may have lowered."""
        strains = np.maximum.accumulate(self.strain[self.envelope])
        if strain > strains[-1]:
            return []
        return [(strain, float(np.interp(strain, strains, self.stress[self.envelope])))]

    def _farthest_from_chord(self) -> tuple[float, float]:
        cracking = self.specimen.panel.corners[0]
        rising = self.envelope[: self.stress[self.envelope].argmax() + 1]
        strain, stress = self.strain[rising] - cracking[0], self.stress[rising] - cracking[1]
        step = rising[np.argmax(stress * strain[-1] - strain * stress[-1])]
        return float(self.strain[step]), float(self.stress[step])

    def _load_curve_corners(self) -> dict[str, tuple[tuple[Reading, ...], tuple[Span, ...]]]:
        """Whether A and B are there, and their stresses, on a curve that beam yield bends too."""
        top = self.stress[self.envelope].max()
        corners = [
            Span.of([stress])
            for stress in (self.specimen.panel.corners[0][1], self.bend[1])
            if stress < top
        ]
        for ratios in yield_ratios(self.specimen, self.history)[self.envelope].T:
            if (after := int(np.argmax(ratios > 1))) > 0:
                corners.append(Span.of(self.stress[self.envelope[after - 1 : after + 1]]))
        corners.sort(key=lambda corner: corner.low)
        # Two corners close together, or one close to the peak, may pass for one.
        stresses = np.array([corner.high for corner in corners] + [top])
        distinct = int(np.sum(stresses[:-1] < 0.9 * stresses[1:]))
        if distinct < 2:
            # The next loss of stiffness is then where a hinge stops hardening.
            turned = np.abs(self.history.hinge_rotation[self.envelope]).max(axis=1)
            if (after := int(np.argmax(turned > self.specimen.hinge.cap[0]))) > 0:
                corners.append(Span.of(self.stress[self.envelope[after - 1 : after + 1]]))
        return {
            "A": ((distinct >= 1, len(corners) >= 1), tuple(corners[: 1 if distinct > 1 else 2])),
            "B": ((distinct >= 2, len(corners) >= 2), tuple(corners[1:])),
        }

    def _peak(self) -> Truth:
        strain, stress = self.strain[self.envelope], self.stress[self.envelope]
        near, flat = (strain[stress >= share * stress.max()] for share in (0.995, 0.98))
        last = self.envelope[stress >= 0.98 * stress.max()][-1]
        readings: tuple[Reading, ...] = (Span.of(near),)
        if self.stress.max() > stress.max():  # the greatest stress came in a repeat
            readings = (Span.of([*near, self.strain[self.stress.argmax()]]),)
        if near.max() < 0.9 * strain[: stress.argmax() + 1].max():
            # The other direction has dragged the panel back, so C is not on its strain envelope.
            readings = (Span.of([*near, strain.max()]), None)
        return {
            "key_points.C": one_of(True),
            "key_points.C.stress": one_of(Span.of([stress.max()])),
            "key_points.C.strain": Expected(
                readings,
                shown_by=float(np.searchsorted(self.steps, last, "right")),
                on_plateau=bool(np.ptp(flat) > 0.15 * abs(near.max())),
            ),
        }

    def _descent(self) -> Truth:
        strain, stress = self.strain[self.envelope], self.stress[self.envelope]
        falls = [fall_to(strain, stress, 0.9 + hair, near_peak=1.0) for hair in HAIR]
        found = [fall for fall in falls if fall is not None]
        surely, possibly = self.gave_way
        if not (possibly and found):
            return {"key_points.D": one_of(False)}
        if len(found) < len(falls):
            found.append(float(strain[-1]))
        shown = self.passes(max(found))
        there = (surely and None not in falls, True)
        return {
            "key_points.D": Expected(there, shown).also(),
            "key_points.D.stress": Expected((Span.of([0.9 * stress.max()]),), shown),
            "key_points.D.strain": Expected((Span.of(found),), shown),
        }
