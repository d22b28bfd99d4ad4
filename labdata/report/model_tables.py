"""The columns and rows of the models' tables."""

from labdata.display import Display
from labdata.report.columns import Column, Source
from labdata.report.rows import Data, Row, model_rows, ratio_remarks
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
    Column("title", "Model"),
    Column("shear_strength", "Strength", "joint_force"),
    Column("shear_stress", "Stress on the test's area", "stress"),
    Column("strength_ratio", "Test / model"),
    Column("strain", "Strain at C", "strain"),
    Column("strain_ratio", "Strain, test / model"),
    Column("joint_area", "Own joint area", "area", False),
    Column("source", "Source", brief=False),
    Column("remarks", "Remarks"),
]
_POINTS = [
    Column("point", "Point"),
    Column("test_stress", "Test stress", "stress"),
    Column("stress", "Model stress", "stress"),
    Column("stress_band", "Stress band", "stress"),
    Column("stress_ratio", "Stress, test / model"),
    Column("test_strain", "Test strain", "strain"),
    Column("strain", "Model strain", "strain"),
    Column("strain_band", "Strain band", "strain"),
    Column("strain_ratio", "Strain, test / model"),
    Column("remarks", "Remarks"),
]
_DETAILS = [Column(key, key.title()) for key in ("model", "quantity", "value", "unit", "note")]
_CURVES = [
    Column("model", "Model"),
    Column("strain", "Strain", "strain"),
    Column("stress", "Stress", "stress"),
    Column("shear_force", "Joint shear", "joint_force"),
]
_ACCEPTANCE = [
    Column("name", "Criterion"),
    Column("direction", "Direction"),
    Column("value", "Value"),
    Column("limit", "At least"),
    Column("passed", "Met"),
    Column("remarks", "Remarks", brief=False),
]
_THEORY = [
    Column("kind", "Line of"),
    Column("on", "On"),
    Column("run", "Run"),
    Column("position", "Position", "length"),
    Column("strain", "Strain", "microstrain"),
    Column("deflection", "Deflection", "length"),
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
