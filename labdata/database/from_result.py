"""A reduced test becomes an entry."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

from labdata.database.entry import Entry, make_entry
from labdata.database.fields import STATED
from labdata.database.values import as_text, tidy

Row = dict[str, Any]


def entry_from(data: Mapping[str, Any], supplied: Mapping[str, Any]) -> tuple[Entry, list[str]]:
    """The entry for a result's data, and warnings. `supplied` values overrule the result's."""
    specimen = (data["description"] or {}).get("specimen")
    directions = {name: each for name, each in data["directions"].items() if each}
    values = {
        field.key: reduce(lambda table, key: table[key], field.place.split("."), specimen)
        for field in STATED.values()
        if field.place and specimen
    }
    values |= {
        "name": as_text(data["name"]) or "unnamed",
        "synthetic": data["synthetic"],
        "failure_mode": (data["failure_mode"] or {}).get("mode"),
        "cyclic": len(directions) == 2,
        **_joint(data["joint"]),
        "peak_reached": (data["comparison"] or {}).get("peak_reached"),
        **_response(data, max(directions.values(), key=lambda each: abs(each["peak"]["force"]))),
    }
    known = {
        key: tidy(value) if isinstance(value, float) else value
        for key, value in values.items()
        if value is not None
    }
    details = {
        "envelopes": {
            "units": data["units"],
            **{name: each["envelope"] for name, each in directions.items()},
            "joint": data["joint"] and data["joint"]["envelope"],
        },
        "provenance": data["provenance"],
        "warnings": data["warnings"],
    }
    entry, remarks = make_entry(known | dict(supplied), {}, details)
    warnings = [f"{entry.label}: {key}: {remark}." for key, remark in remarks.items()]
    if "shear_force" not in entry.values:
        warnings.append(
            f"{entry.label} has no joint shear, so no model can be scored on it. Its report says "
            "which keys of the description would give it."
        )
    return entry, warnings


def _joint(joint: Row | None) -> Row:
    points = {name: each for name, each in (joint["key_points"] if joint else {}).items() if each}
    values = {
        f"{quantity}_{name.lower()}": point.get(quantity) or None
        for name, point in points.items()
        for quantity in ("stress", "strain")
    }
    return values | {"shear_force": points.get("C", {}).get("shear_force")}


def _response(data: Mapping[str, Any], stronger: Row) -> Row:
    """A value whose unit is not known stays out of a column whose unit is."""
    method = data["provenance"]["settings"]["yield_method"]
    in_kn, in_mm = data["units"]["force"] == "kN", data["units"]["displacement"] == "mm"
    values = {
        "ductility": stronger["ductility"].get(method),
        "ultimate_reached": stronger["ultimate"]["reached"],
        "peak_force": abs(stronger["peak"]["force"]) if in_kn else None,
        "total_energy": data["total_energy"] / 1000 if in_kn and in_mm else None,
    }
    points = {key: stronger[key] for key in ("peak", "ultimate")}
    for key, point in (points | {"yield": stronger["yield"].get(method)}).items():
        if in_mm and point and point["displacement"] is not None:
            values[f"{key}_displacement"] = abs(point["displacement"])
    return values
