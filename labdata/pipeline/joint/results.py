"""The joint part of a result: its envelopes, key points and share of drift."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import cast

import numpy as np

from labdata.description import Description
from labdata.description.schema import Pins
from labdata.errors import InputError
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.joint.checks import (
    gauge_doubts,
    offset_doubts,
    point_doubts,
    sampling_doubts,
    sticking_doubts,
    sway_doubts,
)
from labdata.pipeline.joint.load import JointLoad, joint_load
from labdata.pipeline.joint.strain import JointStrain, joint_strain, with_drift_check
from labdata.pipeline.notes import Notes
from labdata.pipeline.values import number_at
from labdata.result.schema.cyclic import RunData
from labdata.result.schema.joint import (
    JointCurve,
    JointData,
    JointSide,
    KeyPointData,
    Ordinate,
    point_c,
)
from reduction import Analysis, ReductionError
from reduction.arrays import Floats, ratio
from reduction.directions import DIRECTION_NAMES
from reduction.giving_way import Verdict, judge
from reduction.joint_response import JointDirection, JointPin, KeyPoint, joint_response
from reduction.joint_shear import drift_per_shear_strain
from reduction.key_points import KEY_POINTS

_DRIFT_KEYS = (
    "specimen.joint",
    "specimen.column.depth",
    "specimen.column.height",
    "specimen.beam.depth",
    "specimen.beam.length",
    "rig.loaded_at",
)
_PLAUSIBLE_STRESS = (0.02, 0.6)  # of f'c
_MOST_STRAIN = 0.25


@dataclass(frozen=True, eq=False)
class JointResults:
    summary: JointData | None
    """The result's `joint` key."""
    series: dict[str, tuple[Floats, str]]
    """Values and unit of each series for the record."""
    column_shear: Floats | None = None
    sway: Floats | None = None
    """The measured displacement that the joint's strain accounts for."""
    verdicts: Sequence[Verdict] = ()
    """Whether the joint gave way, in the stronger direction and then in the other."""


def joint_results(
    description: Description,
    measured: Measurements,
    analysis: Analysis,
    runs: Sequence[RunData],
    notes: Notes,
) -> JointResults:
    """Reduce the joint as far as the description allows, and add its values to the `runs`."""
    load = joint_load(description, measured, notes)
    strain = joint_strain(description, measured, analysis, notes)
    sway = _sway_per_strain(description, measured, notes) if strain else None
    series = {
        "joint_shear_force": (load.shear_force, "kN"),
        "joint_stress": (load.stress, "MPa"),
        "joint_strain": (strain.shear if strain else None, "rad"),
        "panel_swelling": (strain.swelling if strain else None, "rad"),
    }
    known = {name: (values, unit) for name, (values, unit) in series.items() if values is not None}
    resisted = load.column_shear if description.rig.p_delta else None
    if resisted is not None:
        known["force_with_p_delta"] = (resisted, "kN")
    for run in runs:
        force, stress, shear, swelling = (
            number_at(each, run["peak_sample"]) for each, _ in series.values()
        )
        run["joint_shear_force"], run["joint_stress"] = force, stress
        run["joint_strain"], run["panel_swelling"] = shear, swelling
        ended = run["end_sample"] if run["complete"] else None
        run["residual_joint_strain"] = number_at(strain.shear if strain else None, ended)
        run["force_with_p_delta"] = number_at(resisted, run["peak_sample"])
        run["joint_drift_share"] = _drift_share(shear, run["peak_displacement"], sway)
    ordinate, sides = (
        _responses(description, measured, analysis, load, strain)
        if load.shear_force is not None or strain
        else ("force", [])
    )
    verdicts = [
        judge(side, measured.displacement.values, strain.shear if strain else None, sway)
        for side in sides
    ]
    summary = None
    if sides:
        summary = _summary(sides, ordinate, load, strain, sway)
        _remark_on(summary, description, notes)
        if strain:
            notes.doubt(*gauge_doubts(sides, verdicts, with_drift_check(strain, sway, analysis)))
        notes.doubt(*sway_doubts(sides, description))
        notes.doubt(*sampling_doubts(sides, verdicts, analysis.runs))
        if not description.channels.force_is_zeroed and not analysis.backbone:
            notes.doubt(*offset_doubts(sides, measured.force.values))
        if ordinate == "stress":
            notes.doubt(*sticking_doubts(sides))
        notes.doubt(*point_doubts(sides, knee=description.specimen.joint == "knee"))
    elif description.key_points.model_fields_set:
        notes.warn("The pinned key points were not used, as the joint could not be reduced.")
    swayed = strain.shear * sway if strain and sway else None
    return JointResults(summary, known, load.column_shear, swayed, verdicts)


def _sway_per_strain(
    description: Description, measured: Measurements, notes: Notes
) -> float | None:
    """The measured displacement that unit joint strain accounts for."""
    lacking = description.lacking(*_DRIFT_KEYS)
    if measured.displacement.kind != "length":
        lacking.append("channels.displacement.unit")
    if lacking:
        notes.switch_off("the joint's share of drift", lacking)
        return None
    column, beam = description.specimen.column, description.specimen.beam
    sizes = [size or 0.0 for size in (beam.depth, column.depth, column.height, beam.length)]
    drift = drift_per_shear_strain(*sizes, knee=description.specimen.joint == "knee")
    return drift * (description.drift_length or 0.0)


def _drift_share(
    strain: float | None, displacement: float | None, sway: float | None
) -> float | None:
    return None if strain is None or sway is None else ratio(strain * sway, displacement)


def _responses(
    description: Description,
    measured: Measurements,
    analysis: Analysis,
    load: JointLoad,
    strain: JointStrain | None,
) -> tuple[Ordinate, list[JointDirection]]:
    """The ordinate that the description allows, and the response in each direction."""
    # Corners do not depend on the ordinate's scale, so strains need no geometry.
    choices: dict[Ordinate, Floats | None] = {
        "stress": load.stress,
        "shear_force": load.shear_force,
        "force": measured.force.values,
    }
    ordinate, values = next((name, each) for name, each in choices.items() if each is not None)

    def pins_of(table: Pins) -> dict[str, JointPin]:
        if ordinate != "stress" and any(pin.stress for pin in table.given().values()):
            raise InputError(
                "key_points: the joint's stress is not known, so pin by strain instead"
            )
        return {name: JointPin(**pin.model_dump()) for name, pin in table.given().items()}

    pins = description.key_points
    named = {1: pins_of(pins.positive), -1: pins_of(pins.negative)}
    shear = strain.shear if strain else None
    try:
        sides = joint_response(
            analysis, measured.displacement.values, values, shear, pins_of(pins), named
        )
    except ReductionError as error:
        raise InputError(f"key_points: {error}") from None
    for sign, name in DIRECTION_NAMES.items():
        if named[sign] and all(side.sign != sign for side in sides):
            raise InputError(
                f"key_points.{name}: the test has no {name} envelope; take the pin out"
            )
    return ordinate, sides


def _summary(
    sides: Sequence[JointDirection],
    ordinate: Ordinate,
    load: JointLoad,
    strain: JointStrain | None,
    sway: float | None,
) -> JointData:
    stronger, *other = (_direction(each, ordinate, load, sway) for each in sides)
    swelling = strain.swelling if strain else None
    return {
        **stronger,
        "other_direction": other[0] if other else None,
        "ordinate": ordinate,
        "area": load.area,
        "lever_arm": load.lever_arm,
        "peak_swelling": None if swelling is None else float(np.nanmax(swelling)),
    }


def _direction(
    response: JointDirection, ordinate: Ordinate, load: JointLoad, sway: float | None
) -> JointSide:
    def point(found: KeyPoint) -> KeyPointData:
        fields = asdict(found)
        value, spread = fields.pop("stress"), fields.pop("stress_range")
        row = {
            "stress": None,
            "stress_range": None,
            "shear_force": value * load.area / 1000 if ordinate == "stress" and load.area else None,
            ordinate: value,
            f"{ordinate}_range": spread,
            **fields,
            "drift_share": _drift_share(found.strain, found.displacement, sway),
        }
        return cast(KeyPointData, row)

    envelope, points = response.envelope, response.key_points
    return {
        "direction": response.sign,
        "action": ("closing" if load.closing == response.sign else "opening")
        if load.closing
        else None,
        "basis": response.basis,
        "key_points": {
            name: point(points[name]) if name in points else None for name in KEY_POINTS
        },
        "reasons": response.reasons,
        "envelope": cast(JointCurve, {"strain": envelope.x.tolist(), ordinate: envelope.y.tolist()})
        if envelope
        else None,
        "lower_bound": False,
        "lower_bound_reason": None,
    }


def _remark_on(joint: JointData, description: Description, notes: Notes) -> None:
    gradual = []
    for side in filter(None, (joint, joint["other_direction"])):
        way = DIRECTION_NAMES[side["direction"]]
        for name, point in side["key_points"].items():
            if point and point["pinned"]:
                notes.note(
                    f"Point {name} was pinned in the {way} direction, not found from the record."
                )
            elif point and point["indistinct"]:
                gradual.append(f"{name} ({way})")
    if gradual:
        notes.note(
            f"The envelope bends gradually at {', '.join(sorted(gradual))}. Quote the range of an "
            "indistinct point, or pin it in the description."
        )
    if joint["basis"] == "displacement":
        notes.assume("The key points were found on the load-displacement envelope.")

    peak, strength = point_c(joint), description.specimen.concrete_strength
    share = ratio(peak["stress"], strength)
    if share and not _PLAUSIBLE_STRESS[0] <= share <= _PLAUSIBLE_STRESS[1]:
        notes.warn(
            f"The peak joint stress is {share:.3g} times the concrete's strength, which is "
            "implausible. Check the force's unit and the specimen's dimensions."
        )
    if (peak["strain"] or 0) > _MOST_STRAIN:
        notes.warn(
            "The joint's strain at its peak is implausibly large. Check the units of the gauges, "
            "and the panel's size."
        )
