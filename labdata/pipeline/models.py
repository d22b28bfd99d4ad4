"""Every model's prediction for a described specimen, set beside what was measured."""

from collections.abc import Mapping
from typing import Any

from labdata.description import Description
from labdata.description.overrides import Described, description_from
from labdata.pipeline.details import detail_data
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import conversions, described_specimen, missing_keys
from labdata.result.schema.joint import JointData, KeyPointData
from labdata.result.schema.models import ModelCurve, ModelData, ModelPoint
from reduction.arrays import ratio
from reduction.buildable import faults
from reduction.models import catalogue, kim_lafave
from reduction.models.interface import Model, NotApplicable, Point
from reduction.specimen import Specimen

Measured = Mapping[str, KeyPointData]


def predict(path: Described, *, overrides: Mapping[str, Any] | None = None) -> dict[str, ModelData]:
    """Every model's answer for a test description, of which only ``[specimen]`` is needed.

    The description and `overrides` are as for `labdata.reduce`. The answer is the ``models`` key
    of a result, with no ratios to a test.
    """
    return model_results(description_from(path, overrides), None, Notes())


def model_results(
    description: Description, joint: JointData | None, notes: Notes
) -> dict[str, ModelData]:
    """The result's `models` key. `joint` is its `joint` key."""
    specimen, assumed = described_specimen(description)
    measured = {name: each for name, each in (joint["key_points"] if joint else {}).items() if each}
    rows = {
        name: _row(model, specimen, assumed, measured) for name, model in catalogue.MODELS.items()
    }
    if points := (main := rows["kim_lafave"])["key_points"]:
        for name, point in kim_lafave.key_points(kim_lafave.joint_of(specimen)).items():
            points[name]["stress_band"] = list(point.stress_band)
            points[name]["strain_band"] = list(point.strain_band)
        for warning in main["warnings"]:
            notes.warn(warning.replace("The model", "Kim and LaFave's model", 1))
    for text in conversions(description.specimen).values():
        notes.assume(text)
    for fault in faults(specimen):
        notes.warn(warning := f"This specimen cannot be built: {fault.text}.")
        for row in rows.values():
            told = [row["reason"], *(detail["note"] for detail in row["details"].values())]
            if row is main or any(fault.text in (text or "") for text in told):
                row["warnings"].append(warning)
    if lacking := [row for row in rows.values() if row["missing"]]:
        some = f"{len(lacking)} of " if len(lacking) < len(rows) else ""
        notes.switch_off(
            f"{some}the {len(rows)} models", (key for row in lacking for key in row["missing"])
        )
    return rows


def _row(
    model: Model, specimen: Specimen, assumed: dict[str, str], measured: Measured
) -> ModelData:
    row: ModelData = {
        "title": model.title,
        "source": model.source,
        "applicable": False,
        "reason": None,
        "missing": missing_keys(specimen, model.needs),
        "shear_strength": None,
        "shear_stress": None,
        "joint_area": None,
        "strength_ratio": None,
        "key_points": None,
        "curve": None,
        "details": {},
        "assumptions": [],
        "warnings": [],
    }
    if row["missing"]:
        reason = f"the description lacks {', '.join(row['missing'])}"
        if "specimen.hoops.sets" in row["missing"]:
            reason += "; for a joint without hoops, give specimen.hoops.sets = 0"
        return {**row, "reason": reason}
    try:
        found = catalogue.predict(model, specimen)
    except NotApplicable as refusal:
        return {**row, "reason": str(refusal)}
    # Stresses are put on the area of the measured stress, whatever the model's own.
    sized = not specimen.lacking("beam.width", "column.width", "column.depth")
    area, strength = specimen.joint_area if sized else None, ratio(found.shear_strength, 1000)
    curve: ModelCurve = {
        "strain": [point.strain for point in found.curve],
        "shear_force": [point.force / 1000 for point in found.curve],
        "stress": [ratio(point.force, area) for point in found.curve],
    }
    yielding = measured["B"]["strain"] if "B" in measured else None
    origin = yielding if model.plastic_strain else 0.0
    points = {
        name: _point(at, area, measured.get(name), origin) for name, at in found.key_points.items()
    }
    warnings = list(found.warnings)
    if origin is None and points and measured and measured["C"]["strain"]:
        warnings.append("The test has no strain at B, so its plastic strain cannot be compared.")
    # No model needs a member's own concrete, though some use it.
    relied_on = [*model.needs, *(name for name in assumed if name.endswith(".concrete_strength"))]
    return {
        **row,
        "applicable": True,
        "shear_strength": strength,
        "shear_stress": ratio(found.shear_strength, area),
        "joint_area": found.joint_area,
        "strength_ratio": ratio(measured["C"]["shear_force"], strength) if measured else None,
        "key_points": points or None,
        "curve": curve if found.curve else None,
        "details": {name: detail_data(detail) for name, detail in found.details.items()},
        "assumptions": [
            *dict.fromkeys(assumed[name] for name in relied_on if name in assumed),
            *found.assumptions,
        ],
        "warnings": warnings,
    }


def _point(
    point: Point, area: float | None, test: KeyPointData | None, origin: float | None
) -> ModelPoint:
    """`origin` is the test's strain from which the model's counts, if that is known."""
    strain = test["strain"] if test else None
    beyond = strain - origin if strain and origin is not None and strain > origin else None
    return {
        "stress": ratio(point.force, area),
        "strain": point.strain,
        "shear_force": point.force / 1000,
        "stress_ratio": ratio(test["shear_force"], point.force / 1000) if test else None,
        "strain_ratio": ratio(beyond, point.strain),
    }
