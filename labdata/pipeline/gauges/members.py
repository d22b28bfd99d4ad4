"""Rotations of the members, the split of drift, and deflected shapes."""

from dataclasses import dataclass

import numpy as np

from labdata.description import Description
from labdata.description.gauges import Rotation
from labdata.pipeline.channels.conversion import Signal
from labdata.pipeline.gauges.stage_reader import StageReader
from labdata.pipeline.joint.load import aligned
from labdata.pipeline.notes import Notes
from reduction import deformation, joint_shear
from reduction.arrays import Floats

_GEOMETRY = (
    "specimen.joint",
    "specimen.column.depth",
    "specimen.column.height",
    "specimen.beam.depth",
    "specimen.beam.length",
    "rig.loaded_at",
)


@dataclass(frozen=True, eq=False)
class Frame:
    """Series over the record, signed as the force."""

    described: Rotation
    rotation: Floats
    moment: Floats | None
    """At the joint's face [kN m]."""
    sway: Floats | None
    """The measured displacement that this rotation accounts for."""


def rotation_frames(
    description: Description,
    reader: StageReader,
    force: Floats,
    column_shear: Floats | None,
    notes: Notes,
) -> list[Frame]:
    """`column_shear` is in kN, where it is known."""
    frames, lacking = [], description.lacking(*_GEOMETRY)
    for each in description.rotations:
        first, second = (
            reader.read(gauge, f"rotation {each.label!r}", "length").series for gauge in each.gauges
        )
        turned = deformation.frame_rotation(first, second, each.separation)
        rotation = aligned(
            Signal(f"the rotation {each.label!r}", turned, "strain", "rad"), force, notes
        )
        moment = sway = None
        if not lacking:
            clear, span, share = _member(description, each.member)
            if column_shear is not None:
                moment = column_shear * share * clear / 1000
            if each.length:
                drift = deformation.drift_per_rotation(clear, each.start + each.length / 2, span)
                sway = rotation * drift * (description.drift_length or 0.0)
        frames.append(Frame(each, rotation, moment, sway))
    if any(frame.moment is None for frame in frames):
        notes.switch_off("moments of the members", lacking or ["channels.force.unit"])
    if any(frame.sway is None for frame in frames):
        notes.switch_off("the members' share of drift", lacking or ["rotations.length"])
    if description.specimen.joint == "interior" and any(
        "beam" in f.described.member for f in frames
    ):
        notes.assume("The two beams were taken to share the moment equally.")
    return frames


def _member(description: Description, member: str) -> tuple[float, float, float]:
    """A member's clear length, its span for drift, and its shear per unit column shear."""
    specimen = description.specimen
    height, length = specimen.column.height or 0.0, specimen.beam.length or 0.0
    if member.startswith("column"):
        own = height if specimen.joint == "knee" else height / 2
        return own - (specimen.beam.depth or 0.0) / 2, height, 1.0
    span = length * (2 if specimen.joint == "interior" else 1)
    shear = 1 / joint_shear.column_shear_from_beams(1.0, span, height)
    return length - (specimen.column.depth or 0.0) / 2, span, shear


def deflections(description: Description, reader: StageReader, notes: Notes) -> list[Floats]:
    """Each described deflection at each stage, less the rig's own movement."""
    described = description.deflections
    values = [
        reader.read(each.channel, f"deflection of the {each.member}", "length").at_stages
        for each in described
    ]
    supports = sorted((each.position, i) for i, each in enumerate(described) if each.support)
    if not supports:
        if described:
            notes.assume("No deflection is marked as a support, so the rig was taken not to move.")
        return values
    (low, lower), (high, upper) = supports[0], supports[-1]
    if low < high:
        shift, tilt = deformation.rig_sway(values[lower], low, values[upper], high)
    elif description.rig.loaded_at == "column":
        shift, tilt = values[lower], np.zeros_like(values[lower])
    else:
        notes.assume("The column's other support was taken not to move.")
        shift, tilt = deformation.rig_sway(values[lower], low, np.zeros_like(values[lower]), -low)
    return [
        value - shift - tilt * each.position
        if each.member == "column"
        else value + tilt * each.position
        for each, value in zip(described, values, strict=True)
    ]
