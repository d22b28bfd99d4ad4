"""The specimen's materials as they were described, after Renton's Table A.1."""

from labdata.report.columns import Source, TableColumn
from labdata.result.schema import ResultData
from labdata.result.schema.keys import Row

_COLUMNS = [
    TableColumn("material", "Material"),
    TableColumn("concrete_strength", "f′c", "stress"),
    TableColumn("tensile_strength", "ft", "stress"),
    TableColumn("count", "Bars"),
    TableColumn("sets", "Sets"),
    TableColumn("diameter", "Diameter", "length"),
    TableColumn("yield_strength", "fy", "steel_stress"),
    TableColumn("ultimate_strength", "fu", "steel_stress"),
    TableColumn("modulus", "Es", "steel_stress"),
    TableColumn("yield_strain", "Yield strain", "microstrain"),
]


def material_source(data: ResultData) -> Source:
    """A row for the concrete, and for each kind of steel whose strength is given."""
    if not (specimen := (data["description"] or {}).get("specimen")):
        return _COLUMNS, []
    concrete = {key: specimen.get(key) for key in ("concrete_strength", "tensile_strength")}
    rows: list[Row] = [{"material": "Concrete", **concrete}] if any(concrete.values()) else []
    steels = {
        "Beam top bars": specimen["beam"]["top_bars"],
        "Beam bottom bars": specimen["beam"]["bottom_bars"],
        "Column bars": specimen["column"]["bars"],
        "Joint hoops": specimen["hoops"],
    }
    modulus = specimen["steel_modulus"]
    for name, steel in steels.items():
        for layer in steel.get("layers") or [steel]:
            if strength := layer["yield_strength"]:
                strain = 1e6 * strength / modulus
                rows.append({**layer, "material": name, "modulus": modulus, "yield_strain": strain})
    return _COLUMNS, rows
