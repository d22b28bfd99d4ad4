"""A model's further results, in the result's units."""

from labdata.result.schema.models import ModelDetail
from reduction.models.interface import Detail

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


def detail_data(detail: Detail) -> ModelDetail:
    unit, scale = _UNITS[detail.kind]
    value = None if detail.value is None else float(detail.value) * scale
    return {"label": detail.label, "value": value, "unit": unit, "note": detail.note}
