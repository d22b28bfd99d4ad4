"""The spring of a measured test."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from labdata.description import Description
from labdata.errors import InputError
from labdata.opensees.modelled import usable_models
from labdata.opensees.spring import ASSUMED_PINCH, DIRECTIONS, Points, Spring, frame_of
from labdata.pipeline.notes import Notes
from labdata.progress import working
from labdata.result import Result
from reduction.pinching4 import (
    Material,
    Replay,
    Vertex,
    backbone_through,
    fit_loops,
    measured_loops,
    replay,
)

Direction = Mapping[str, Any]

_POOR = 0.1  # error in force or energy
_FEWEST_LEGS = 4
_HARDLY_LOADED = 0.25  # of the stronger direction's peak


def measured_spring(result: Result, description: Description, notes: Notes) -> Spring:
    """Through the key points of both directions, with pinching and damage fitted to the loops."""
    joint = _usable_joint(result.view, description)
    specimen, arms = frame_of(description, _closing(joint, description), notes)
    sides = [_side(joint, name, arm, notes) for name, arm in zip(DIRECTIONS, arms, strict=True)]
    backbones = backbone_through(*sides[0]), backbone_through(*sides[1])
    if any("D" in points for points, _ in sides):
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
    points = sides[0][0], sides[1][0]
    return Spring("the test", specimen, arms, {"shear": material}, points, followed, fitted)


def _usable_joint(data: Mapping[str, Any], description: Description) -> Direction:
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
    elif joint["key_points"]["C"]["strain"] is None:
        problem = (
            "the joint's strain ends before its peak. Pin the stress and strain of key_points.C "
            "and reduce the test again"
        )
    else:
        return dict(joint)
    raise InputError(f"{problem}, or use --model. {usable_models(description)}")


def _closing(joint: Direction, description: Description) -> int:
    if description.rig.closing:
        return DIRECTIONS[description.rig.closing]
    return int(joint["direction"]) * (-1 if joint["action"] == "opening" else 1)


def _side(joint: Direction, name: str, arm: float, notes: Notes) -> tuple[Points, list[Vertex]]:
    """A direction's key points and envelope; the stronger direction's, where it has none."""
    own = joint if joint["direction"] == DIRECTIONS[name] else joint["other_direction"]
    share = _peak(own) / _peak(joint) if own else 0.0
    if not own or (share < _HARDLY_LOADED and not own["key_points"]["D"]):
        notes.warn(
            f"The test did not load the {name} direction in earnest, so that backbone mirrors the "
            "other, and the pinching is untested under reversed load."
        )
        own = joint
    elif own["key_points"]["C"]["strain"] is None or own["envelope"] is None:
        notes.warn(
            f"The strain ends before the {name} peak, so that backbone is the other direction's, "
            "scaled to its own strength."
        )
        own, arm = joint, arm * share
    else:
        _warn_about_points(own["key_points"], name, notes)
    points = {
        letter: (point["strain"], point["shear_force"] * arm)
        for letter, point in own["key_points"].items()
        if point and point["strain"]
    }
    scale = points["C"][1] / own["key_points"]["C"][joint["ordinate"]]
    envelope = zip(own["envelope"]["strain"], own["envelope"][joint["ordinate"]], strict=True)
    return points, [(x, y * scale) for x, y in envelope]


def _peak(direction: Direction) -> float:
    return float(direction["key_points"]["C"]["shear_force"])


def _warn_about_points(points: Mapping[str, Any], name: str, notes: Notes) -> None:
    for letter, point in points.items():
        subject = f"Point {letter} of the {name} direction"
        if not point and letter == "D":
            notes.warn(
                f"{subject} was not reached. The strength may be higher than C, and the spring "
                "has no descent beyond what was measured."
            )
        elif letter == "D" and not point["strain"]:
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
