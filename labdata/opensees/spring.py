"""A joint's rotational spring, in kN·m and radians, and the geometry that gives its moment."""

from dataclasses import dataclass, field

from labdata.description import Description
from labdata.errors import InputError
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen, missing_keys
from reduction import ReductionError, scissors
from reduction.joint_shear import drift_per_shear_strain
from reduction.pinching4 import Material, Pinch, Replay, Vertex
from reduction.specimen import Specimen

Points = dict[str, Vertex]
PointMarks = dict[str, list[str]]
"""For each key point that has any, its marks, such as 'in doubt'."""

DIRECTIONS = {"positive": 1, "negative": -1}
ASSUMED_PINCH = Pinch(0.5, 0.25, 0.0)
"""Moderate pinching, for a spring with no loops to fit."""


@dataclass(frozen=True, eq=False)
class Spring:
    """Each pair is of the positive direction and then the negative."""

    source: str
    specimen: Specimen
    arms: tuple[float, float]
    """The moment for each unit of joint shear [m]."""
    materials: dict[str, Material]
    """By what each stands for. Several act in series."""
    key_points: tuple[Points, Points]
    """What a push passes through, as magnitudes."""
    replay: Replay | None = None
    fitted: bool = False
    marks: tuple[PointMarks, PointMarks] = field(default_factory=lambda: ({}, {}))


def frame_of(
    description: Description, closing: int, notes: Notes
) -> tuple[Specimen, tuple[float, float]]:
    """The specimen and a spring's `arms`. `closing` is the direction that closes a knee joint."""
    specimen, assumed = described_specimen(description)
    if missing := missing_keys(specimen, scissors.needs(specimen)):
        raise InputError(
            f"the joint's shear cannot be turned into a moment: the description lacks "
            f"{', '.join(missing)}"
        )
    if "beam.lever_arm" in assumed:
        notes.assume(assumed["beam.lever_arm"])
    try:
        positive, negative = (
            scissors.moment_arm(specimen, closing=sign == closing) / 1000 for sign in (1, -1)
        )
    except ReductionError as error:
        raise InputError(
            f"{error}; check specimen.column.height and specimen.beam.length"
        ) from None
    if specimen.joint == "knee":
        notes.assume(f"A {'positive' if closing > 0 else 'negative'} rotation closes the knee.")
    return specimen, (positive, negative)


def drift_share(spring: Spring) -> float | None:
    """The drift from unit shear strain of the panel, if that is all that the spring stands for."""
    specimen = spring.specimen
    if len(spring.materials) > 1 or specimen.lacking("beam.depth"):
        return None
    column, beam = specimen.column, specimen.beam
    return drift_per_shear_strain(
        beam.depth, column.depth, column.height, beam.length, knee=specimen.joint == "knee"
    )
