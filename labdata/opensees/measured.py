"""The spring of a measured test."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labdata.description import Description
from labdata.errors import InputError
from labdata.opensees.modelled import usable_models
from labdata.opensees.spring import ASSUMED_PINCH, DIRECTIONS, PointMarks, Points, Spring, frame_of
from labdata.pipeline.notes import Notes
from labdata.progress import working
from labdata.result import Result
from labdata.result.doubts import (
    CONFIRMED,
    LOWER_BOUND,
    NO_SECOND_OPINION,
    OTHER,
    STRONGER,
    Marks,
    covers,
)
from labdata.result.schema import ResultData
from labdata.result.schema.joint import JointData, JointSide, height, point_c
from reduction.pinching4 import (
    Material,
    Replay,
    Vertex,
    backbone_through,
    fit_loops,
    measured_loops,
    replay,
)
from reduction.pinching4.material import Damage

_POOR = 0.1  # error in force or energy
_FEWEST_LEGS = 4
_HARDLY_LOADED = 0.25  # of the stronger direction's peak
_NOTABLE_LOSS = 0.01  # of the strength


class _Side(NamedTuple):
    """One direction of the spring, as magnitudes of rotation and moment."""

    points: Points
    envelope: list[Vertex]
    marks: PointMarks

    @property
    def lower_bound(self) -> bool:
        return LOWER_BOUND in self.marks.get("C", [])


def measured_spring(result: Result, description: Description, notes: Notes) -> Spring:
    """Through the key points of both directions, with pinching and damage fitted to the loops."""
    joint = _usable_joint(result.view, description)
    specimen, arms = frame_of(description, _closing(joint, description), notes)
    marks = Marks(result.view)
    sides = [
        _side(joint, name, arm, marks, notes) for name, arm in zip(DIRECTIONS, arms, strict=True)
    ]
    positive, negative = sides
    backbones = (
        backbone_through(positive.points, positive.envelope),
        backbone_through(negative.points, negative.envelope),
    )
    if any("D" in side.points for side in sides):
        notes.assume("The line from C through D goes on as far as the measured envelope does.")

    strain, shear = (result.record[key].to_numpy() for key in ("joint_strain", "joint_shear_force"))
    loops = measured_loops(strain, shear * np.where(shear >= 0, *arms))
    if (gauged := np.isfinite(strain).sum() / np.isfinite(shear).sum()) < 0.95:
        notes.warn(f"The errors are for the {gauged:.0%} of the record that has a joint strain.")
    material = Material(backbones, ASSUMED_PINCH)
    if fitted := bool(len(loops.reversals) >= _FEWEST_LEGS and loops.work[-1] > 0):
        with working("Fitting the loops"):
            material = fit_loops(backbones, loops)
        notes.assume("Degradation stops at what this test reached.")
        material = _without_false_loss(material, sides, notes)
    else:
        notes.warn(
            "A fit needs two cycles that dissipate energy, so the pinching is assumed and there "
            "is no degradation."
        )
    followed = replay(material, loops)
    _warn_if_poor(followed, notes)
    if result.warnings:
        notes.warn(
            "The reduction has warnings of its own; read them in its report or results.json."
        )
    if any(not covers("joint", each["about"]) for each in marks.doubts):
        notes.warn("The reduction has doubts about numbers other than the joint's; see its report.")
    if result.view["doubts"] is None:
        notes.assume(NO_SECOND_OPINION)
    return Spring(
        "the test",
        specimen,
        arms,
        {"shear": material},
        (positive.points, negative.points),
        followed,
        fitted,
        (positive.marks, negative.marks),
    )


def _without_false_loss(material: Material, sides: list[_Side], notes: Notes) -> Material:
    """A fit would put a member's loss of strength down to a joint that never gave way."""
    if all(side.lower_bound for side in sides):
        notes.assume("The joint did not give way, so cycles do not weaken the spring.")
        return replace(material, strength=Damage())
    if any(side.lower_bound for side in sides) and material.strength.limit > _NOTABLE_LOSS:
        notes.assume(
            "Pinching4 has one strength degradation for both directions, so cycles also weaken "
            "the spring in the direction where the joint did not give way."
        )
    return material


def _usable_joint(data: ResultData, description: Description) -> JointData:
    joint = data["joint"]
    if not joint or joint["envelope"] is None:
        problem = (
            "the joint's shear strain was not measured, so the spring has no rotation. Give "
            "[panel] or channels.shear_strain and reduce the test again"
        )
    elif joint["ordinate"] == "force":
        needs = next(
            each["needs"] for each in data["switched_off"] if each["result"] == "joint shear force"
        )
        problem = f"the joint's shear is not known. Give {', '.join(needs)} and reduce it again"
    elif point_c(joint)["strain"] is None:
        problem = (
            "the joint's strain ends before its peak. Pin the stress and strain of key_points.C "
            "and reduce the test again"
        )
    else:
        return joint
    raise InputError(f"{problem}, or use --model. {usable_models(description)}")


def _closing(joint: JointData, description: Description) -> int:
    if description.rig.closing:
        return DIRECTIONS[description.rig.closing]
    return int(joint["direction"]) * (-1 if joint["action"] == "opening" else 1)


def _side(joint: JointData, name: str, arm: float, marks: Marks, notes: Notes) -> _Side:
    """A direction's key points and envelope; the stronger direction's, where it has none."""
    own: JointSide | None = (
        joint if joint["direction"] == DIRECTIONS[name] else joint["other_direction"]
    )
    share = _peak(own) / _peak(joint) if own else 0.0
    strength = own or joint  # the direction that gives C its moment; `own` gives the shape
    if not own or (share < _HARDLY_LOADED and not own["key_points"]["D"]):
        notes.warn(
            f"The test did not load the {name} direction in earnest, so that backbone mirrors the "
            "other, and the pinching is untested under reversed load."
        )
        own = strength = joint
    elif point_c(own)["strain"] is None or own["envelope"] is None:
        notes.warn(
            f"The strain ends before the {name} peak, so that backbone is the other direction's, "
            "scaled to its own strength."
        )
        own, arm = joint, arm * share
    else:
        _warn_about_points(own, name, notes)
    points = {
        letter: (point["strain"], (point["shear_force"] or 0.0) * arm)
        for letter, point in own["key_points"].items()
        if point and point["strain"]
    }
    scale = points["C"][1] / height(point_c(own), joint["ordinate"])
    assert own["envelope"]
    envelope = zip(own["envelope"]["strain"], own["envelope"][joint["ordinate"]], strict=True)
    curve = [(x, y * scale) for x, y in envelope]
    if strength["lower_bound"] or own["lower_bound"]:
        # Whatever the envelope does after C is a member's doing.
        points.pop("D", None)
        curve = [(x, y) for x, y in curve if x < points["C"][0]]
    if strength["lower_bound"]:
        notes.warn(
            f"The spring's strength in the {name} direction is a lower bound, because "
            f"{strength['lower_bound_reason']}. Point D of the {name} direction was not reached, "
            "and the backbone stays level beyond C."
        )
    return _Side(points, curve, _point_marks(joint, own, strength, marks))


def _point_marks(
    joint: JointData, shape: JointSide, strength: JointSide, marks: Marks
) -> PointMarks:
    shape_key, strength_key = (STRONGER if each is joint else OTHER for each in (shape, strength))
    found = {
        letter: marks.words(f"{shape_key}.key_points.{letter}") for letter in shape["key_points"]
    }
    at_peak = [
        *([LOWER_BOUND] if strength["lower_bound"] else []),
        *found["C"],
        *marks.words(f"{strength_key}.key_points.C.stress"),
        *(each for each in marks.words(f"{strength_key}.lower_bound") if each != CONFIRMED),
    ]
    found["C"] = list(dict.fromkeys(at_peak))
    return {letter: words for letter, words in found.items() if words}


def _peak(direction: JointSide) -> float:
    return point_c(direction)["shear_force"] or 0.0


def _warn_about_points(direction: JointSide, name: str, notes: Notes) -> None:
    for letter, point in direction["key_points"].items():
        if letter == "D" and direction["lower_bound"]:
            continue
        subject = f"Point {letter} of the {name} direction"
        if not point and letter == "D":
            notes.warn(
                f"{subject} was not reached, so the spring has no descent beyond what was measured."
            )
        elif point and letter == "D" and not point["strain"]:
            notes.warn(
                f"{subject} has no strain. The joint lost strength that the spring does not lose."
            )
        elif not point or not point["strain"]:
            lack = "has no strain" if point else "was not found"
            notes.warn(f"{subject} {lack}, so the measured envelope stands in for it.")
        elif point["pinned"]:
            notes.assume(f"{subject} was pinned in the description.")
        elif point["indistinct"]:
            notes.warn(f"{subject} is indistinct: the backbone has a corner where the test bends.")


def _warn_if_poor(followed: Replay, notes: Notes) -> None:
    errors = {"force": followed.force_error, "energy": abs(followed.energy_error or 0.0)}
    if poor := [kind for kind, error in errors.items() if error > _POOR]:
        notes.warn(
            f"The spring follows the loops poorly: its error in {' and in '.join(poor)} is over "
            f"{_POOR:.0%}. Look at the figure before using it."
        )
