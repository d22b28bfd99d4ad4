"""The joint's shear force and stress, from the rig's load and the specimen's geometry."""

from dataclasses import dataclass

import numpy as np

from labdata.description import Description
from labdata.errors import InputError
from labdata.pipeline.channels.conversion import Signal
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.notes import Notes
from reduction import joint_shear
from reduction.arrays import Floats
from reduction.screening import relative_sign

_FRAME = (
    "specimen.joint",
    "specimen.column.depth",
    "specimen.column.height",
    "specimen.beam.length",
    "rig.loaded_at",
)
_SECTION = ("specimen.column.width", "specimen.column.depth", "specimen.beam.width")
_KNEE = (
    "specimen.beam.depth",
    "specimen.beam.top_bars.centroid",
    "specimen.beam.bottom_bars.centroid",
)


@dataclass(frozen=True, eq=False)
class JointLoad:
    """Whatever the description allows; the rest is None."""

    shear_force: Floats | None
    """kN."""
    stress: Floats | None
    area: float | None
    lever_arm: float | None
    closing: int | None
    """For a knee joint, the direction that closes it."""
    column_shear: Floats | None
    """kN."""


def column_shear_per_force(description: Description, actuators: int) -> float:
    """The column shear for each unit of the measured force. It needs the frame's dimensions."""
    specimen, loaded_at = description.specimen, description.rig.loaded_at
    height, length = specimen.column.height, specimen.mean_of_beams("length")
    assert height
    assert length
    if loaded_at == "diagonal":
        return joint_shear.column_shear_from_diagonal(1.0, length, height)
    if loaded_at == "beam":
        beams = 2 / actuators if specimen.joint == "interior" else 1.0
        return joint_shear.column_shear_from_beams(beams, length, height)
    return 1.0


def joint_area(description: Description) -> float | None:
    """The area on which joint stress is reported [mm²]."""
    column, width = description.specimen.column, description.specimen.mean_of_beams("width")
    if not (width and column.width and column.depth):
        return None
    return joint_shear.joint_area(width, column.width, column.depth)


def joint_load(description: Description, measured: Measurements, notes: Notes) -> JointLoad:
    """Joint shear over the record. `measured` has its force and displacement agreeing in sign."""
    lever_arm = closing = None
    shear: Floats | None = None
    column_shear: Floats | None = None
    if measured.joint_shear:
        lacking = [] if measured.joint_shear.kind else ["channels.joint_shear.unit"]
        if not lacking:
            shear = aligned(measured.joint_shear, measured.force.values, notes)
    elif not (lacking := _lacking(description, measured)):
        lever_arm = _lever_arm(description, notes)
        if description.specimen.joint == "knee":
            closing = _closing(description, measured.force.values, notes)
        newtons = _column_shear(description, measured, notes)
        shear, column_shear = _shear(description, newtons, lever_arm, closing), newtons / 1000
        if description.rig.p_delta and description.specimen.joint == "exterior":
            shear = _swayed(shear, column_shear, description, measured.displacement.values, notes)

    area = joint_area(description)
    if lacking:
        notes.switch_off("joint shear force", lacking)
    if shear is None or area is None:
        notes.switch_off("joint shear stress", [*lacking, *description.lacking(*_SECTION)])
        return JointLoad(shear, None, area, lever_arm, closing, column_shear)
    return JointLoad(shear, shear * 1000 / area, area, lever_arm, closing, column_shear)


def aligned(signal: Signal, force: Floats, notes: Notes, sign: int | None = None) -> Floats:
    """The signal's values, signed to agree with the force unless their `sign` is pinned."""
    present = np.isfinite(signal.values) & np.isfinite(force)
    found = 1 if present.sum() < 3 else relative_sign(signal.values[present], force[present])
    if sign:
        notes.note(f"The sign of {signal.name} is pinned: it was multiplied by {sign}.")
        if sign != found:
            notes.warn(f"With strain_sign as given, {signal.name} goes against the load. Check it.")
        return sign * signal.values
    if found > 0:
        return signal.values
    notes.assume(f"The sign of {signal.name} was reversed to agree with the force.")
    return -signal.values


def _lacking(description: Description, measured: Measurements) -> list[str]:
    beam = description.specimen.beam
    lacking = description.lacking(*_FRAME)
    if description.specimen.joint == "knee":
        lacking += description.lacking(*_KNEE)
    elif not (beam.lever_arm or beam.between_bars):
        lacking.append("specimen.beam.lever_arm")
    elif not description.specimen.mean_of_beams("lever_arm"):
        lacking.append("specimen.other_beam.lever_arm")
    if description.rig.p_delta and description.lacking("specimen.axial_load"):
        lacking.append("channels.axial_load.unit")
    if measured.force.kind != "force":
        lacking.append("channels.force.unit")
    if description.rig.p_delta and measured.displacement.kind != "length":
        lacking.append("channels.displacement.unit")
    return lacking


def _lever_arm(description: Description, notes: Notes) -> float:
    beam, *others = description.specimen.beams
    if others and (mean := description.specimen.mean_of_beams("lever_arm")):
        notes.assume(
            f"The two beams' bars were taken to pull equally hard, so the joint's shear and area "
            f"are from their mean sizes, with a lever arm of {mean:.4g} mm. Figures and the "
            "joint's share of drift use specimen.beam."
        )
        return mean
    if beam.lever_arm:
        return beam.lever_arm
    assert beam.between_bars
    notes.assume(
        f"The beam's lever arm was taken as the distance between its top and bottom bars, "
        f"{beam.between_bars:.4g} mm. Give specimen.beam.lever_arm to change it."
    )
    return beam.between_bars


def _closing(description: Description, force: Floats, notes: Notes) -> int:
    if description.rig.closing:
        return 1 if description.rig.closing == "positive" else -1
    closing = 1 if np.nanmax(force) >= -np.nanmin(force) else -1
    notes.warn(
        f"The stronger, {'positive' if closing > 0 else 'negative'} direction was taken to close "
        "the knee joint. Give rig.closing to settle it."
    )
    return closing


def _column_shear(description: Description, measured: Measurements, notes: Notes) -> Floats:
    """In newtons."""
    specimen, rig = description.specimen, description.rig
    force = measured.force.values * 1000 * column_shear_per_force(description, measured.actuators)
    if rig.loaded_at == "beam" and specimen.joint == "interior" and measured.actuators == 1:
        notes.warn(
            "One force channel was given for two loaded beams, so each beam was taken to carry "
            "that force. Give both channels if they were logged."
        )
    if rig.loaded_at != "column":
        return force
    height = specimen.column.height
    assert height
    axial_load = (specimen.axial_load or 0.0) * 1000
    if rig.p_delta:
        notes.assume(
            "Joint shear includes the P-delta moment of the axial load. The load-displacement "
            "results are of the force as measured."
        )
        sway = measured.displacement.values
        return force + joint_shear.p_delta_shear(_logged(measured, axial_load), sway, height)
    if axial_load and specimen.joint != "knee":
        notes.assume(
            "The axial load was taken to act along the column, with no P-delta moment. Set "
            "rig.p_delta = true if it stayed vertical."
        )
    return force


def _logged(measured: Measurements, otherwise: float) -> Floats | float:
    """The axial load [N] at each sample, with its gaps bridged, if it was logged."""
    if not measured.axial_load:
        return otherwise
    loads = measured.axial_load.values
    known = np.flatnonzero(np.isfinite(loads))
    return 1000 * np.interp(np.arange(len(loads)), known, loads[known])


def _swayed(
    shear: Floats, column_shear: Floats, description: Description, sway: Floats, notes: Notes
) -> Floats:
    """An exterior joint's shear under P-delta, allowing for the movement of the beam's support."""
    length, towards = description.specimen.beam.length, description.rig.towards_beam
    assert length
    if not towards:
        notes.assume(
            "The beam's support was taken not to move with the sway. If it does, give "
            "rig.towards_beam."
        )
        return shear
    factor = joint_shear.swayed_span(length, sway if towards == "positive" else -sway)
    return (shear + column_shear) * factor - column_shear


def _shear(
    description: Description, column_shear: Floats, lever_arm: float, closing: int | None
) -> Floats:
    """In kilonewtons."""
    column, beam = description.specimen.column, description.specimen.beam
    assert column.height
    assert column.depth
    length = description.specimen.mean_of_beams("length")
    assert length
    frame = (column.height, length, column.depth, lever_arm)
    if closing is None:
        positive = negative = joint_shear.joint_shear(1.0, *frame)
    else:
        assert beam.depth
        closes, opens = (
            joint_shear.knee_joint_shear(
                1.0,
                *frame,
                joint_shear.knee_lower_chord(
                    beam.depth, bars.centroid or 0, lever_arm, closing=way
                ),
            )
            for bars, way in ((beam.top_bars, True), (beam.bottom_bars, False))
        )
        positive, negative = (closes, opens) if closing > 0 else (opens, closes)
    if min(positive, negative) <= 0:
        raise InputError(
            "this geometry puts no shear in the joint; check specimen.column.height and "
            "specimen.beam.length"
        )
    return column_shear * np.where(column_shear >= 0, positive, negative) / 1000
