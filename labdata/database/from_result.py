"""A reduced test becomes an entry."""

from collections.abc import Mapping
from functools import reduce
from typing import TYPE_CHECKING, Any

from labdata.database.entry import Entry, make_entry
from labdata.database.fields import MARK_COLUMNS, POINTS, STATED
from labdata.database.values import as_text, tidy
from labdata.result.doubts import IN_DOUBT, Marks

if TYPE_CHECKING:
    from labdata.result import Result

Row = dict[str, Any]


def entry_from(result: "Result", supplied: Mapping[str, Any]) -> tuple[Entry, list[str]]:
    """The entry for a result, and warnings. `supplied` values overrule the result's."""
    data = result.view
    specimen = (data["description"] or {}).get("specimen")
    directions = {name: each for name, each in data["directions"].items() if each}
    stronger = max(directions, key=lambda name: abs(directions[name]["peak"]["force"]))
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
        **_response(data, directions[stronger]),
    }
    # A result of the first release gives the entry that it gave then, so it can be added again.
    checked = data["doubts"] is not None
    if checked:
        values["joint_lower_bound"] = data["joint"] and data["joint"]["lower_bound"]
        values["ductility_from"] = data["provenance"]["settings"]["ductility_from"]
        values |= _marks(data, stronger, values, supplied)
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
        "provenance": result.to_dict()["provenance"],
        "warnings": data["warnings"],
        **({"doubts": data["doubts"]} if checked else {}),
    }
    entry, remarks = make_entry(known | dict(supplied), {}, details)
    warnings = [f"{entry.label}: {key}: {remark}." for key, remark in remarks.items()]
    if "shear_force" not in entry.values:
        warnings.append(
            f"{entry.label} has no joint shear, so no model can be scored on it. Its report says "
            "which keys of the description would give it."
        )
    if doubted := entry.given.get("in_doubt"):
        warnings.append(
            f"{entry.label} is in doubt in {doubted}. Scores and fits leave out a number in doubt; "
            "db show gives the reasons."
        )
    elif data["doubts"]:
        warnings.append(
            f"{entry.label} has doubts that reach none of its columns; db show gives them."
        )
    return entry, warnings


def _marks(data: Mapping[str, Any], stronger: str, values: Row, supplied: Mapping[str, Any]) -> Row:
    """For each mark, a list of the columns that have it."""
    way, method = f"directions.{stronger}", data["provenance"]["settings"]["yield_method"]
    keys = {
        "failure_mode": "failure_mode",
        "shear_force": "joint.key_points.C.stress",
        **{
            f"{quantity}_{point.lower()}": f"joint.key_points.{point}.{quantity}"
            for point in POINTS
            for quantity in ("stress", "strain")
        },
        "joint_lower_bound": "joint.lower_bound",
        "peak_force": f"{way}.peak",
        "peak_displacement": f"{way}.peak",
        "yield_displacement": f"{way}.yield.{method}",
        "ultimate_displacement": f"{way}.ultimate",
        "ultimate_any_cycle_displacement": f"{way}.ultimate_any_cycle",
        "ductility": f"{way}.ductility.{method}",
        "total_energy": "total_energy",
    }
    marks = Marks(data)
    # A supplied value is not the result's, and stress_c is worked out from the shear force.
    overruled = set(supplied) - ({"stress_c"} if values["shear_force"] else set())
    overruled |= {"stress_c"} if "shear_force" in supplied else set()
    words = {column: marks.words(key) for column, key in keys.items() if column not in overruled}
    # That a value is missing can be in doubt too.
    words = {c: each for c, each in words.items() if values.get(c) is not None or IN_DOUBT in each}
    return {
        listing: ", ".join(column for column in words if word in words[column]) or None
        for word, listing in MARK_COLUMNS.items()
    }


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
    any_cycle = stronger["ultimate_any_cycle"]
    values = {
        "ductility": stronger["ductility"].get(method),
        "ultimate_reached": stronger["ultimate"]["reached"],
        "ultimate_any_cycle_reached": any_cycle and any_cycle["reached"],
        "peak_force": abs(stronger["peak"]["force"]) if in_kn else None,
        "total_energy": data["total_energy"] / 1000 if in_kn and in_mm else None,
    }
    points = {key: stronger[key] for key in ("peak", "ultimate", "ultimate_any_cycle")}
    for key, point in (points | {"yield": stronger["yield"].get(method)}).items():
        if in_mm and point and point["displacement"] is not None:
            values[f"{key}_displacement"] = abs(point["displacement"])
    return values
