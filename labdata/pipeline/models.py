"""Every model's prediction for a described specimen, set beside what was measured."""

from os import PathLike
from pathlib import Path
from typing import Any

from labdata.description import Description, load_description
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen, missing_keys
from reduction.arrays import ratio
from reduction.models import catalogue, kim_lafave
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import Specimen

Row = dict[str, Any]

# The unit of each kind of detail in a result, and the factor to it from N, mm and MPa.
_UNITS = {
    "force": ("kN", 1e-3),
    "moment": ("kN*m", 1e-6),
    "stiffness": ("kN/mm", 1e-3),
    "length": ("mm", 1.0),
    "area": ("mm²", 1.0),
    "stress": ("MPa", 1.0),
    "strain": ("strain", 1.0),
    "angle": ("rad", 1.0),
    None: (None, 1.0),
}
_ANSWERS = ("shear_strength", "shear_stress", "joint_area", "strength_ratio", "key_points", "curve")


def predict(path: str | PathLike[str]) -> dict[str, Row]:
    """Every model's answer for a test description, of which only ``[specimen]`` is needed.

    The answer is the ``models`` key of a result, with no ratios to a test.
    """
    return model_results(load_description(Path(path)), None, Notes())


def model_results(description: Description, joint: Row | None, notes: Notes) -> dict[str, Row]:
    """The result's `models` key. `joint` is its `joint` key."""
    specimen, assumed = described_specimen(description)
    measured = {name: each for name, each in (joint["key_points"] if joint else {}).items() if each}
    rows = {
        name: _row(model, specimen, assumed, measured) for name, model in catalogue.MODELS.items()
    }
    if (main := rows["kim_lafave"])["applicable"]:
        for name, point in kim_lafave.key_points(kim_lafave.joint_of(specimen)).items():
            main["key_points"][name] |= {
                "stress_band": point.stress_band,
                "strain_band": point.strain_band,
            }
        for warning in main["warnings"]:
            notes.warn(warning)
    if lacking := [row for row in rows.values() if row["missing"]]:
        count = f"{len(lacking)} of " * (len(lacking) < len(rows)) + f"the {len(rows)} models"
        notes.switch_off(count, (key for row in lacking for key in row["missing"]))
    return rows


def _row(model: Model, specimen: Specimen, assumed: dict[str, str], measured: Row) -> Row:
    row: Row = {
        "title": model.title,
        "source": model.source,
        "applicable": False,
        "reason": None,
        "missing": missing_keys(specimen, model.needs),
        **dict.fromkeys(_ANSWERS),
        "details": {},
        "assumptions": [],
        "warnings": [],
    }
    if row["missing"]:
        hint = "; for a joint without hoops, give specimen.hoops.sets = 0"
        hint *= "specimen.hoops.sets" in row["missing"]
        return row | {"reason": f"the description lacks {', '.join(row['missing'])}{hint}"}
    try:
        found = catalogue.predict(model, specimen)
    except NotApplicable as refusal:
        return row | {"reason": str(refusal)}
    return (
        row
        | _answers(found, specimen, measured)
        | {
            "applicable": True,
            "details": {name: _detail(detail) for name, detail in found.details.items()},
            "assumptions": [
                *(assumed[name] for name in model.needs if name in assumed),
                *found.assumptions,
            ],
            "warnings": list(found.warnings),
        }
    )


def _answers(found: Prediction, specimen: Specimen, measured: Row) -> Row:
    """Stresses are put on the area of the measured stress, whatever the model's own."""
    area = (
        None
        if specimen.lacking("beam.width", "column.width", "column.depth")
        else specimen.joint_area
    )

    def kilonewtons(force: float | None) -> float | None:
        return None if force is None else force / 1000

    points = {
        name: {
            "stress": ratio(point.force, area),
            "strain": point.strain,
            "shear_force": point.force / 1000,
            "stress_ratio": ratio(measured.get(name, {}).get("shear_force"), point.force / 1000),
            "strain_ratio": ratio(measured.get(name, {}).get("strain"), point.strain),
        }
        for name, point in found.key_points.items()
    }
    curve = {
        "strain": [point.strain for point in found.curve],
        "shear_force": [point.force / 1000 for point in found.curve],
        "stress": [ratio(point.force, area) for point in found.curve],
    }
    strength = kilonewtons(found.shear_strength)
    return {
        "shear_strength": strength,
        "shear_stress": ratio(found.shear_strength, area),
        "joint_area": found.joint_area,
        "strength_ratio": ratio(measured.get("C", {}).get("shear_force"), strength),
        "key_points": points or None,
        "curve": curve if found.curve else None,
    }


def _detail(detail: Detail) -> Row:
    unit, scale = _UNITS[detail.kind]
    value = None if detail.value is None else float(detail.value) * scale
    return {"label": detail.label, "value": value, "unit": unit, "note": detail.note}
