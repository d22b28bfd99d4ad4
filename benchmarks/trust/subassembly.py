"""A beam-column subassembly in OpenSeesPy, in N and mm.

The panel is a parallelogram of stiff links, as wide as the column and as high as the beam's lever
arm, with a spring at one corner. Elastic columns meet its top and bottom; elastic beams meet its
sides through hinges. The origin is the panel's centre.
"""

import os
from dataclasses import dataclass
from itertools import count
from math import hypot, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.trust.specimens import Specimen

Array = NDArray[np.float64]
_X, _Y, _ROTATION = 1, 2, 3
_LINEAR, _MEMBERS, _RIGID = 1, 2, 1


class NoConvergence(Exception):
    """The solver lost the path of equilibrium, as when a brittle specimen snaps back."""


@dataclass(frozen=True)
class History:
    """The model's state at every step. Rows are steps.

    Actuator and panel values are positive in the direction of positive travel, which hogs
    the right beam and closes a knee.
    """

    force: Array
    """A column for each actuator."""
    travel: Array
    corners: Array
    """The x and y movement of the panel's corners, anticlockwise from the lower left."""
    strain: Array
    stress: Array
    """In the panel's spring."""
    horizontal_stress: Array
    """The spring's stress, with the shear that the tilted sides carry under the axial load."""
    hinge_moment: Array
    """A column for each beam, the right one first; positive with the top bars in tension."""
    hinge_rotation: Array
    reactions: Array
    """The x and y force on the specimen at each member's end, with the axial load."""
    ends: Array
    """Where those ends are."""


def simulate(specimen: Specimen) -> History:
    import openseespy.opensees as ops

    model = _Model(ops, specimen)
    drifts, _ = specimen.protocol.commands()
    states = [model.state()]
    for step in np.diff(drifts) * specimen.travel_per_drift:
        model.advance(float(step))
        states.append(model.state())
    ops.wipe()
    history = History(**{name: np.array([each[name] for each in states]) for name in states[0]})
    stiffness = np.diff(history.force.sum(axis=1)) / np.diff(history.travel.mean(axis=1))
    # No specimen is stiffer than when new: the solver has leapt to another branch.
    if stiffness.max() > 1.3 * stiffness[0] or not _balances(history):
        raise NoConvergence
    return history


def _balances(history: History) -> bool:
    """Statics ties the panel's shear and the hinges' moments to the load. At a snap, the solver can
    accept a step that breaks a tie, so that the reactions tell of one load and a spring of another.
    """
    force, travel = history.force.sum(axis=1), history.travel.mean(axis=1)
    terms = np.column_stack([force, travel, force * travel])
    # The left beam sags as the right one hogs.
    moment = history.hinge_moment[:, 0] - history.hinge_moment[:, 1:].sum(axis=1)
    springs = np.column_stack([history.horizontal_stress, moment])
    misfit = springs - terms @ np.linalg.lstsq(terms, springs)[0]
    return bool(
        (np.abs(np.diff(misfit, axis=0)).max(axis=0) < 0.025 * np.abs(springs).max(axis=0)).all()
    )


class _Model:
    def __init__(self, ops: Any, specimen: Specimen) -> None:
        self.ops, self.specimen, self.tags = ops, specimen, count(10)
        self.modulus = 4700 * sqrt(specimen.concrete_strength)
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", _LINEAR)
        # Without rig.p_delta, the axial load follows the column and has no moment.
        ops.geomTransf("PDelta" if specimen.p_delta else "Linear", _MEMBERS)
        ops.uniaxialMaterial("Elastic", _RIGID, 1e11)
        self._add_members(*self._add_panel())
        self._add_rig()

    def _node(self, x: float, y: float) -> int:
        self.ops.node(tag := next(self.tags), float(x), float(y))
        return tag

    def _bar(
        self, ends: tuple[int, int], area: float, inertia: float, geometry: int, pin: int = 0
    ) -> int:
        tag, section = next(self.tags), (area, self.modulus, inertia)
        self.ops.element("elasticBeamColumn", tag, *ends, *section, geometry, "-release", pin)
        return tag

    def _spring(self, first: int, second: int, material: int) -> int:
        tag, materials = next(self.tags), (_RIGID, _RIGID, material)
        self.ops.element("zeroLength", tag, first, second, "-mat", *materials, "-dir", 1, 2, 3)
        return tag

    def _add_panel(self) -> tuple[int, int, int, int]:
        """Gives the middle of the bottom, right, top and left sides."""
        x, y = self.specimen.column_depth / 2, self.specimen.lever_arm / 2
        self.corners = [self._node(*at) for at in ((-x, -y), (x, -y), (x, y), (-x, y))]
        bottom, right, top, left = (self._node(*at) for at in ((0, -y), (x, 0), (0, y), (-x, 0)))
        lower_left, lower_right, upper_right, upper_left = self.corners
        stiff = (1e8, 1e13)
        for corner, middle in zip(self.corners, (bottom, bottom, top, top), strict=True):
            self._bar((corner, middle), *stiff, _LINEAR)
        sprung = self.sprung = self._node(x, y)
        self._bar((sprung, right), *stiff, _MEMBERS)
        self._bar((upper_left, left), *stiff, _MEMBERS, pin=1)
        self._bar((lower_left, left), *stiff, _MEMBERS, pin=1)
        self._bar((lower_right, right), *stiff, _MEMBERS, pin=1)
        self.shear_spring = self._spring(sprung, upper_right, self._panel_material())
        return bottom, right, top, left

    def _panel_material(self) -> int:
        """Pinching4 has room for two corners before its peak, so several share a rounded curve."""
        panel = self.specimen.panel
        volume = self.specimen.joint_area * self.specimen.lever_arm
        strains, stresses = np.array([(0, 0), *panel.corners, panel.peak]).T
        slopes = np.diff(stresses) / np.diff(strains)
        bends, at = -np.diff(slopes).reshape(-1, 2), strains[1:-1].reshape(-1, 2)
        # Damage grows with the strain over the residual's; this starts it at about the peak.
        onset = panel.reloading_damage * (panel.residual[0] / panel.peak[0]) ** 2
        damage = (
            *(0.0, 0.0, 1.0, 1.0, 0.0),
            *(onset, 0.0, 2.0, 1.0, panel.reloading_damage),
            *(panel.strength_damage, 0.0, 1.0, 1.0, panel.strength_damage),
        )
        reloading = (0.35, panel.pinching, 0.0) if panel.pinching else (0.3, 0.55, 0.0)
        parts = []
        for bend, corners in zip(bends, at, strict=True):
            strain = np.array([*corners, panel.peak[0], panel.residual[0]])
            stress = np.minimum(strain[:, None], corners) @ bend + strain * slopes[-1] / len(bends)
            stress[3] = stress[2] * panel.residual[1] / panel.peak[1]
            backbone = np.column_stack([stress * volume, strain]).ravel().tolist()
            parts.append(next(self.tags))
            self.ops.uniaxialMaterial(
                "Pinching4", parts[-1], *backbone, *reloading, *damage, 10.0, "energy"
            )
        self.ops.uniaxialMaterial("Parallel", tag := next(self.tags), *parts)
        return tag

    def _hinge_material(self) -> int:
        specimen, hinge = self.specimen, self.specimen.hinge
        stiffness = specimen.yield_moment(specimen.top_bars) / hinge.yield_rotation
        backbone = []
        for moment in (
            specimen.yield_moment(specimen.top_bars),
            -specimen.yield_moment(specimen.bottom_bars),
        ):
            for plastic, ratio in ((0.0, 1.0), hinge.cap, hinge.end):
                backbone += [ratio * moment, moment / stiffness + float(np.sign(moment)) * plastic]
        tag, pinching = next(self.tags), (0.5, 0.5 * (1.3 - hinge.pinching))
        self.ops.uniaxialMaterial("Hysteretic", tag, *backbone, *pinching, 0.0, 0.0, 0.0)
        return tag

    def _add_members(self, bottom: int, right: int, top: int, left: int) -> None:
        specimen = self.specimen
        knee = specimen.joint == "knee"
        reach = specimen.column_height * (1 if knee else 0.5)
        area = specimen.column_width * specimen.column_depth
        # A rig's beam supports are set after the column has shortened, so here it hardly shortens.
        section = (1000 * area, 0.7 * area * specimen.column_depth**2 / 12)
        self.column_ends = []
        for side, y in [(bottom, -reach), (top, reach)][: 1 if knee else 2]:
            self.column_ends.append(self._node(0, y))
            self._bar((side, self.column_ends[-1]), *section, _MEMBERS)

        area = specimen.beam_width * specimen.beam_depth
        section = (area, 0.5 * area * specimen.beam_depth**2 / 12)
        self.beam_ends, self.hinges = [], []
        for side, way in [(right, 1), (left, -1)][: 2 if specimen.joint == "interior" else 1]:
            root = self._node(way * specimen.column_depth / 2, 0)
            self.beam_ends.append(self._node(way * specimen.beam_length, 0))
            self._bar((root, self.beam_ends[-1]), *section, _LINEAR)
            leftmost, rightmost = (side, root)[::way]
            self.hinges.append(self._spring(rightmost, leftmost, self._hinge_material()))

    def _add_rig(self) -> None:
        """Supports, axial load and actuators. Positive travel hogs the right beam."""
        ops, specimen = self.ops, self.specimen
        base, top, tip = self.column_ends[0], self.column_ends[-1], self.beam_ends[0]
        height, length = specimen.column_height, specimen.beam_length
        diagonal = hypot(height, length)
        # Each actuator's node, and the way in which it pushes.
        self.actuators: list[tuple[int, tuple[float, float]]]
        if specimen.joint == "knee" and specimen.loaded_at == "column":
            held, self.actuators = {base: (0, 1), tip: (1, 1)}, [(base, (1.0, 0.0))]
        elif specimen.loaded_at == "diagonal":
            # The support at the tip only stops the whole from turning about the base.
            held = {base: (1, 1), tip: (0, 1)}
            self.actuators = [(tip, (-length / diagonal, -height / diagonal))]
        elif specimen.loaded_at == "column":
            held = {base: (1, 1)} | dict.fromkeys(self.beam_ends, (0, 1))
            self.actuators = [(top, (-1.0, 0.0))]
        else:
            held = {base: (1, 1), tip if specimen.joint == "knee" else top: (1, 0)}
            self.actuators = list(zip(self.beam_ends, [(0.0, -1.0), (0.0, 1.0)], strict=False))
        for node, fixed in held.items():
            ops.fix(node, *fixed, 0)

        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        ops.test("NormDispIncr", 1e-6, 30)
        ops.algorithm("Newton")
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        if specimen.axial_load:
            ops.load(top, 0.0, -specimen.axial_load, 0.0)
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        for node, (x, y) in self.actuators:
            ops.sp(node, *((_X, 1 / x) if x else (_Y, 1 / y)))
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")
        self.advance(0.0)

    def advance(self, step: float, halvings: int = 4) -> None:
        ops = self.ops
        ops.integrator("LoadControl", step)
        if ops.analyze(1) == 0:
            return
        ops.algorithm("KrylovNewton")
        failed = ops.analyze(1)
        ops.algorithm("Newton")
        if failed and not halvings:
            raise NoConvergence
        if failed:
            self.advance(step / 2, halvings - 1)
            self.advance(step / 2, halvings - 1)

    def state(self) -> dict[str, Any]:
        ops, specimen = self.ops, self.specimen
        ops.reactions()
        ends = self.column_ends + self.beam_ends
        moved = {node: ops.nodeDisp(node)[:2] for node in ends}
        forces = {node: ops.nodeReaction(node)[:2] for node in ends}
        if specimen.axial_load:
            forces[self.column_ends[-1]][1] -= specimen.axial_load

        def along(vectors: dict[int, list[float]]) -> list[float]:
            return [vectors[node][0] * x + vectors[node][1] * y for node, (x, y) in self.actuators]

        def spring(element: int, response: str) -> float:
            return float(ops.eleResponse(element, response)[_ROTATION - 1])

        shear = spring(self.shear_spring, "basicForce") / specimen.lever_arm
        tilt = ops.nodeDisp(self.sprung, _ROTATION) if specimen.p_delta else 0.0
        return {
            "force": along(forces),
            "travel": along(moved),
            "corners": [ops.nodeDisp(node)[:2] for node in self.corners],
            "strain": spring(self.shear_spring, "deformation"),
            "stress": shear / specimen.joint_area,
            "horizontal_stress": (shear + specimen.axial_load * tilt) / specimen.joint_area,
            "hinge_moment": [spring(hinge, "basicForce") for hinge in self.hinges],
            "hinge_rotation": [spring(hinge, "deformation") for hinge in self.hinges],
            "reactions": [forces[node] for node in ends],
            "ends": [np.add(ops.nodeCoord(node), moved[node]) for node in ends],
        }
