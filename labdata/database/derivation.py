"""What follows from an entry's values: indices, ratios, and each model's prediction."""

from collections.abc import Mapping
from functools import reduce
from math import isnan, nan
from typing import Any

from labdata.database.criteria import LEAST_ASH_RATIO
from labdata.database.fields import STATED
from labdata.database.specimens import as_columns, description_of, superseded
from labdata.database.values import tidy
from labdata.description.specimen import DescribedSpecimen
from labdata.pipeline.models import model_results
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen
from labdata.result.schema.keys import Row
from labdata.result.schema.models import ModelData
from reduction.buildable import faults, without
from reduction.models import kim_lafave, kim_lafave_strength
from reduction.specimen import Specimen

_DETAILING = ("ash_ratio", "spacing_ratio", "column_depth_ratio", "hook_length_ratio")
_INDEX_NEEDS = ("joint", "concrete_strength", "beam_index", "joint_index", "eccentricity_factor")


class _Sheet:
    """Values as they become known. A value that is worked out overrules one that was given."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.known, self.worked_out = dict(given), Row()

    def __getitem__(self, key: str) -> Any:
        return self.known.get(key, nan)

    def offer(self, key: str, *candidates: Any) -> None:
        """Take the first candidate that is known."""
        for value in candidates:
            if value is not None and not isnan(value):
                value = value if isinstance(value, int) else tidy(value)
                self.known[key] = self.worked_out[key] = value
                return


def derive(given: Mapping[str, Any]) -> tuple[Row, Row]:
    """The values that can be worked out, and for each model its key points or a reason."""
    description = description_of(given)
    sheet, specimen = _Sheet(given), described_specimen(description)[0]
    rows = model_results(description, None, Notes())
    specimen = without(specimen, *(impossible := faults(specimen)))
    _implied(sheet, description.specimen, given)
    _proportions(sheet, specimen)
    _reinforcement(sheet, specimen)
    for key, detail in rows["aci_352r_02"]["details"].items():
        if key in (*_DETAILING, "moment_ratio"):
            sheet.offer(key, detail["value"])
    models = {name: _prediction(row) for name, row in rows.items()}
    if models["kim_lafave"]["reason"] and ("joint_index" in sheet.known or not impossible):
        models["kim_lafave"] = _from_indices(sheet)
    if given.get("eccentric") and "eccentricity" not in given:  # the models would take it as zero
        models = dict.fromkeys(models, refusal("it needs eccentricity"))
    if "joint" in given and not isnan(sheet["ash_ratio"]):
        sheet.offer("strain_geometry", kim_lafave.strain_geometry(_joint(sheet)))
    _ratios(sheet, specimen, models)
    return sheet.worked_out, models


def unbuildable(given: Mapping[str, Any]) -> dict[str, str]:
    """A remark, by column, on each piece of geometry that cannot be built."""
    return {
        as_columns(fault.fields[0]): f"the specimen cannot be built: {as_columns(fault.text)}"
        for fault in faults(described_specimen(description_of(given))[0])
    }


def _implied(sheet: _Sheet, described: DescribedSpecimen, given: Mapping[str, Any]) -> None:
    """The totals of layers, the diameter of a named size, and a strength from cubes."""
    for key, field in STATED.items():
        if field.place and field.kind != "text":
            unstated = key not in given and key.endswith(("concrete_strength", "_diameter"))
            if unstated or superseded(key, given):
                sheet.offer(key, reduce(getattr, field.place.split("."), described))
    if "beam_slab_bars" in given:
        sheet.offer("slab", True)


def _proportions(sheet: _Sheet, specimen: Specimen) -> None:
    column, beam = specimen.column, specimen.beam
    crushing = column.width * column.depth * specimen.concrete_strength
    sheet.offer("axial_ratio", specimen.axial_load / crushing)
    sheet.offer("width_ratio", beam.width / column.width)
    sheet.offer("depth_ratio", beam.depth / column.depth)
    sheet.offer("in_plane", kim_lafave_strength.IN_PLANE_GEOMETRY.get(specimen.joint))
    sheet.offer(
        "out_of_plane", kim_lafave_strength.out_of_plane_geometry(specimen.transverse_beams)
    )
    if "eccentricity" in sheet.known:
        sheet.offer("eccentric", specimen.eccentricity > 0)
    if not sheet.known.get("eccentric"):
        sheet.offer("eccentricity_factor", 1.0)
    else:
        sheet.offer("eccentricity_factor", 1 - abs(sheet["eccentricity"]) / column.width)


def _reinforcement(sheet: _Sheet, specimen: Specimen) -> None:
    beam, strength = specimen.beam, specimen.concrete_strength
    top, bottom, hoop_yield = beam.top_bars, beam.bottom_bars, sheet["hoops_yield_strength"]
    sheet.offer("beam_bar_ratio", (top.area + bottom.area) / (beam.width * beam.depth))
    # A table that gives the ratio has one yield strength for all the beam's bars.
    yields = {each.yield_strength for each in (top, bottom) if not isnan(each.yield_strength)}
    bar_yield = yields.pop() if len(yields) == 1 else nan
    sheet.offer("beam_index", specimen.beam_index, sheet["beam_bar_ratio"] * bar_yield / strength)
    sheet.offer("hoop_ratio", specimen.joint_index and specimen.joint_index * strength / hoop_yield)
    ratio = sheet["hoop_ratio"]
    sheet.offer("joint_index", specimen.joint_index, ratio and ratio * hoop_yield / strength)
    if 0 in (sheet["joint_index"], sheet["ash_ratio"]):  # either says that there are no hoops
        for key in ("joint_index", "ash_ratio"):
            sheet.offer(key, None if key in sheet.known else 0.0)


def refusal(reason: str) -> Row:
    return {"reason": reason, "stress": {}, "strain": {}}


def _prediction(row: ModelData) -> Row:
    points = row["key_points"] or {}
    stress = {name: point["stress"] for name, point in points.items()}
    no_strength = None if row["shear_stress"] else "it gives no strength"
    return {
        "reason": as_columns(row["reason"]) if row["reason"] else no_strength,
        "stress": stress | ({"C": row["shear_stress"]} if row["shear_stress"] else {}),
        "strain": {name: point["strain"] for name, point in points.items()},
    }


def _joint(sheet: _Sheet) -> kim_lafave.Joint:
    return kim_lafave.Joint(
        sheet["joint"],
        sheet["concrete_strength"],
        sheet["joint_index"],
        sheet["beam_index"],
        sheet.known.get("ash_ratio", LEAST_ASH_RATIO),
        sheet.known.get("transverse_beams", 0),
        1 - sheet["eccentricity_factor"],
    )


def _from_indices(sheet: _Sheet) -> Row:
    """Kim and LaFave's simple model needs no bars where a table gives their indices."""
    if lacking := [key for key in _INDEX_NEEDS if key not in sheet.known]:
        needs = ", ".join(lacking).replace("eccentricity_factor", "column_width")
        return refusal(f"it needs {needs}")
    points = kim_lafave.key_points(_joint(sheet))
    strains = {name: point.strain for name, point in points.items()}
    return {
        "reason": None,
        "stress": {name: point.stress for name, point in points.items()},
        "strain": strains if "ash_ratio" in sheet.known else {},  # only the strain depends on it
    }


def _ratios(sheet: _Sheet, specimen: Specimen, models: Row) -> None:
    if "shear_force" in sheet.known:
        sheet.offer("stress_c", 1000 * sheet["shear_force"] / specimen.joint_area)
    for name, model in models.items():
        sheet.offer(f"ratio_{name}", sheet["stress_c"] / model["stress"].get("C", nan))
    for quantity in ("stress", "strain"):
        predicted = models["kim_lafave"][quantity].get("C", nan)
        sheet.offer(f"{quantity}_ratio", sheet[f"{quantity}_c"] / predicted)
