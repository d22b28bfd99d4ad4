"""A reduced test becomes an entry."""

from collections.abc import Mapping
from typing import Any

from labdata.database.entry import Entry, make_entry
from labdata.database.fields import MARK_COLUMNS, MEASURED, STATED, Field
from labdata.database.inline import as_cell
from labdata.database.specimens import superseded
from labdata.database.values import as_text, tidy, unit_of
from labdata.result import Result
from labdata.result.doubts import IN_DOUBT
from labdata.result.parts import Lacking
from labdata.result.quantities import FAILURE_MODE, Quantity, Subject
from labdata.result.rows import loaded_directions
from labdata.result.schema.keys import Row
from labdata.units.display import Display

# A result of the first release gives the entry that it gave then, so it can be added again.
_SINCE_FIRST_RELEASE = ("joint_lower_bound", "ductility_from")


def entry_from(result: Result, supplied: Mapping[str, Any]) -> tuple[Entry, list[str]]:
    """The entry for a result, and warnings. `supplied` values overrule the result's."""
    data = result.view
    subject = Subject(data, data["provenance"]["settings"]["yield_method"])
    specimen, directions = (
        (data["description"] or {}).get("specimen"),
        dict(loaded_directions(data)),
    )
    checked = data["doubts"] is not None
    quantities = {
        each.column or each.key: each
        for each in (FAILURE_MODE, *MEASURED)
        if checked or each.key not in _SINCE_FIRST_RELEASE
    }
    described = {key: _described(field, specimen) for key, field in STATED.items() if field.place}
    values = {key: value for key, value in described.items() if not superseded(key, described)}
    values |= {
        "name": as_text(data["name"]) or "unnamed",
        "synthetic": data["synthetic"],
        "cyclic": len(directions) == 2,
        **{column: _stored(column, each, subject) for column, each in quantities.items()},
    }
    if checked:
        values |= _marks(
            {c: each.words(subject) for c, each in quantities.items()}, values, supplied
        )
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


def _described(field: Field, specimen: Any) -> Any:
    """None also for a key that the result is too old to have."""
    value = specimen
    for key in (field.place or "").split("."):
        value = value.get(key) if value else None
    return as_cell(value) if field.inline and value else value


def _stored(column: str, quantity: Quantity, subject: Subject) -> object:
    """A magnitude in its column's unit. A value whose own unit is not known stays out."""
    try:
        value = quantity.find(subject)
    except Lacking:
        return None
    if not isinstance(value, float):
        return value
    units = Display(subject.data["units"]).stored(quantity.kind), unit_of(STATED[column])
    if units == ("kN·mm", "kN*m"):
        return value / 1000
    if quantity.kind == "strain" and not value:
        return None
    return abs(value) if units[0] == units[1] else None


def _marks(words: dict[str, list[str]], values: Row, supplied: Mapping[str, Any]) -> Row:
    """For each mark, a list of the columns that have it."""
    # A supplied value is not the result's, and stress_c is worked out from the shear force.
    overruled = set(supplied) - ({"stress_c"} if values["shear_force"] else set())
    overruled |= {"stress_c"} if "shear_force" in supplied else set()
    # That a value is missing can be in doubt too.
    words = {
        column: each
        for column, each in words.items()
        if column not in overruled and (values[column] is not None or IN_DOUBT in each)
    }
    return {
        listing: ", ".join(column for column in words if word in words[column]) or None
        for word, listing in MARK_COLUMNS.items()
    }
