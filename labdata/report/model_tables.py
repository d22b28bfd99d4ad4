"""The columns and rows of the models' tables."""

from collections.abc import Mapping

from labdata.report.columns import REMARKS, Source, TableColumn, columns_of
from labdata.result.rows import curve_rows, model_rows, ratio_remarks
from labdata.result.schema import ResultData
from labdata.result.schema.keys import Row
from labdata.result.schema.models import (
    CriterionData,
    ModelCurve,
    ModelData,
    ModelDetail,
    ModelPoint,
)
from labdata.units.display import Display, Kind
from reduction.directions import DIRECTION_NAMES

UNCONFIRMED = {
    "aci_318_19": "ACI 318-19's factors and joint width are not confirmed against the standard's "
    "own text; they were seen only as the 2025 edition has them.",
    "eurocode_8": "Eurocode 8's coefficients and equation numbers are not confirmed against the "
    "standard's own text; they come from papers and programs that quote it.",
}
"""What a reader must know of a code's strength before quoting it."""
UNCONFIRMED_ACCEPTANCE = (
    "The limits of 0.75 and 0.05, the drifts of ±0.0035 and the construction of the energy ratio "
    "are not confirmed against ACI 374.1's own text. Check them before publishing a verdict."
)

_KINDS: dict[str | None, Kind] = {
    "kN": "joint_force",
    "kN*m": "moment",
    "kN/mm": "joint_stiffness",
    "mm": "length",
    "mm²": "area",
    "MPa": "stress",
    "rad": "rotation",
}
_MODELS = columns_of(
    ModelData,
    "strength_ratio",
    TableColumn("strain", "Strain at C", "strain"),
    TableColumn("strain_ratio", "Strain, test / model"),
)
_POINTS = [
    TableColumn("point", "Point"),
    TableColumn("test_stress", "Test stress", "stress"),
    *columns_of(ModelPoint, "stress_ratio", TableColumn("test_strain", "Test strain", "strain")),
    REMARKS,
]
_DETAILS = [TableColumn(key, key.title()) for key in ("model", "quantity", "value", "unit", "note")]
_CURVES = [TableColumn("model", "Model"), *columns_of(ModelCurve)]
_ACCEPTANCE = [*columns_of(CriterionData), REMARKS._replace(brief=False)]
_THEORY = [
    TableColumn("kind", "Line of"),
    TableColumn("on", "On"),
    TableColumn("run", "Run"),
    TableColumn("position", "Position", "length"),
    TableColumn("strain", "Strain", "microstrain"),
    TableColumn("deflection", "Deflection", "length"),
]


def comparison_source(models: Mapping[str, ModelData], test: ResultData | None) -> Source:
    """One row a model, on the common basis of joint shear force."""
    rows = []
    for name, model in models.items():
        peak = (model["key_points"] or {}).get("C")
        strain, ratio = (peak["strain"], peak["strain_ratio"]) if peak else (None, None)
        said = {
            model["reason"] or "": model["reason"],
            "a check, with no strength": model["applicable"] and not model["shear_strength"],
            "see its warnings": model["warnings"],
            "not confirmed against the standard": model["applicable"] and name in UNCONFIRMED,
        }
        remarks = [text for text, holds in said.items() if holds]
        remarks += ratio_remarks(test, "C", model["strength_ratio"], ratio) if test else []
        rows.append(
            {
                **model,
                "strain": strain,
                "strain_ratio": ratio,
                "remarks": "; ".join(remarks) or None,
            }
        )
    return [*_MODELS, REMARKS], rows


def model_sources(data: ResultData, display: Display) -> dict[str, Source]:
    models = data["models"].values()
    bond_levels = data["comparison"]["bond_levels"] if data["comparison"] else None
    criteria = data["acceptance"]["criteria"] if data["acceptance"] else []
    return {
        "Models": comparison_source(data["models"], data),
        "Kim and LaFave": (_POINTS, model_rows(data)),
        "Model details": (
            _DETAILS,
            [
                *(row for model in models for row in detail_rows(model, display)),
                *_rows("The test, by Kim and LaFave's Eq. 4.8", bond_levels or {}, display),
            ],
        ),
        "Model curves": (
            _CURVES,
            [
                {"model": model["title"], **point}
                for model in models
                if model["curve"]
                for point in curve_rows(model["curve"])
            ],
        ),
        "Theoretical lines": (
            _THEORY,
            [
                {
                    **line,
                    "run": data["stages"][line["stage_index"]]["run"],
                    "position": place,
                    line["kind"]: value,
                }
                for line in (data["theory"]["lines"] if data["theory"] else [])
                for place, value in zip(line["position"], line["value"], strict=True)
            ],
        ),
        "ACI 374.1": (
            _ACCEPTANCE,
            [
                {
                    **each,
                    "direction": DIRECTION_NAMES.get(each["direction"] or 0, "both"),
                    "remarks": UNCONFIRMED_ACCEPTANCE,
                }
                for each in criteria
            ],
        ),
    }


def detail_rows(model: ModelData, display: Display) -> list[Row]:
    """A model's further results, each already in the reader's units."""
    return _rows(model["title"], model["details"], display)


def _rows(title: str, details: Mapping[str, ModelDetail], display: Display) -> list[Row]:
    rows = []
    for detail in details.values():
        kind, value = _KINDS.get(detail["unit"]), detail["value"]
        rows.append(
            {
                "model": title,
                "quantity": detail["label"],
                "value": None if value is None else value * display.scale(kind),
                "unit": display.unit(kind) or None,
                "note": detail["note"],
            }
        )
    return rows
