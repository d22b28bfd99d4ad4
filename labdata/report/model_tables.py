"""The columns and rows of the models' tables."""

from labdata.report.columns import Source, TableColumn
from labdata.result.rows import Data, Row, model_rows, ratio_remarks
from labdata.units.display import Display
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

_KINDS = {
    "kN": "joint_force",
    "kN*m": "moment",
    "kN/mm": "joint_stiffness",
    "mm": "length",
    "mm²": "area",
    "MPa": "stress",
    "rad": "rotation",
}
_MODELS = [
    TableColumn("title", "Model"),
    TableColumn("shear_strength", "Strength", "joint_force"),
    TableColumn("shear_stress", "Stress on the test's area", "stress"),
    TableColumn("strength_ratio", "Test / model"),
    TableColumn("strain", "Strain at C", "strain"),
    TableColumn("strain_ratio", "Strain, test / model"),
    TableColumn("joint_area", "Own joint area", "area", False),
    TableColumn("source", "Source", brief=False),
    TableColumn("remarks", "Remarks"),
]
_POINTS = [
    TableColumn("point", "Point"),
    TableColumn("test_stress", "Test stress", "stress"),
    TableColumn("stress", "Model stress", "stress"),
    TableColumn("stress_band", "Stress band", "stress"),
    TableColumn("stress_ratio", "Stress, test / model"),
    TableColumn("test_strain", "Test strain", "strain"),
    TableColumn("strain", "Model strain", "strain"),
    TableColumn("strain_band", "Strain band", "strain"),
    TableColumn("strain_ratio", "Strain, test / model"),
    TableColumn("remarks", "Remarks"),
]
_DETAILS = [TableColumn(key, key.title()) for key in ("model", "quantity", "value", "unit", "note")]
_CURVES = [
    TableColumn("model", "Model"),
    TableColumn("strain", "Strain", "strain"),
    TableColumn("stress", "Stress", "stress"),
    TableColumn("shear_force", "Joint shear", "joint_force"),
]
_ACCEPTANCE = [
    TableColumn("name", "Criterion"),
    TableColumn("direction", "Direction"),
    TableColumn("value", "Value"),
    TableColumn("limit", "At least"),
    TableColumn("passed", "Met"),
    TableColumn("remarks", "Remarks", brief=False),
]
_THEORY = [
    TableColumn("kind", "Line of"),
    TableColumn("on", "On"),
    TableColumn("run", "Run"),
    TableColumn("position", "Position", "length"),
    TableColumn("strain", "Strain", "microstrain"),
    TableColumn("deflection", "Deflection", "length"),
]


def comparison_source(data: Data) -> Source:
    """One row a model, on the common basis of joint shear force."""
    rows = []
    for name, model in data["models"].items():
        peak = (model["key_points"] or {}).get("C", {})
        checks = ["a check, with no strength"] * (
            model["applicable"] and not model["shear_strength"]
        )
        remarks = [model["reason"], *checks, *["see its warnings"] * bool(model["warnings"])]
        if model["applicable"] and name in UNCONFIRMED:
            remarks.append("not confirmed against the standard")
        strains = {key: peak.get(key) for key in ("strain", "strain_ratio")}
        remarks += ratio_remarks(data, "C", {**strains, "stress_ratio": model["strength_ratio"]})
        rows.append({**model, **strains, "remarks": "; ".join(filter(None, remarks)) or None})
    return _MODELS, rows


def model_sources(data: Data, display: Display) -> dict[str, Source]:
    models = data["models"].values()
    criteria = (data["acceptance"] or {}).get("criteria", [])
    return {
        "Models": comparison_source(data),
        "Kim and LaFave": (_POINTS, model_rows(data)),
        "Model details": (
            _DETAILS,
            [row for model in models for row in detail_rows(model, display)],
        ),
        "Model curves": (
            _CURVES,
            [
                {"model": model["title"], **dict(zip(model["curve"], values, strict=True))}
                for model in models
                if model["curve"]
                for values in zip(*model["curve"].values(), strict=True)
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
                for line in (data["theory"] or {}).get("lines", [])
                for place, value in zip(line["position"], line["value"], strict=True)
            ],
        ),
        "ACI 374.1": (
            _ACCEPTANCE,
            [
                {
                    **each,
                    "direction": DIRECTION_NAMES.get(each["direction"], "both"),
                    "remarks": UNCONFIRMED_ACCEPTANCE,
                }
                for each in criteria
            ],
        ),
    }


def detail_rows(model: Row, display: Display) -> list[Row]:
    """A model's further results, each already in the reader's units."""
    rows = []
    for detail in model["details"].values():
        kind, value = _KINDS.get(detail["unit"]), detail["value"]
        rows.append(
            {
                "model": model["title"],
                "quantity": detail["label"],
                "value": None if value is None else value * display.scale(kind),
                "unit": display.unit(kind) or None,
                "note": detail["note"],
            }
        )
    return rows
