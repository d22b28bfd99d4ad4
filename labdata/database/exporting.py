"""Entries as tables that can be imported again."""

import json
from collections.abc import Sequence
from typing import Any

from labdata.database.entry import Entry
from labdata.database.fields import DETAILS, FIELDS, STATED, Field
from labdata.database.values import LONGEST_TEXT, shown, to_standard, unit_of
from labdata.errors import InputError
from labdata.report.columns import Table

_US = {"force": "kip", "length": "in", "area": "in2", "stress": "psi", "moment": "kip*ft"}


def unit_in(field: Field, units: str) -> str:
    """The field's unit in the system 'si' or 'us'."""
    if units.lower() not in ("si", "us"):
        raise InputError(f"units must be 'si' or 'us', not {units!r}")
    return (units.lower() == "us" and _US.get(field.kind)) or unit_of(field)


def heading(field: Field, units: str = "si") -> str:
    return f"{field.key} ({unit})" if (unit := unit_in(field, units)) else field.key


def converted(field: Field, value: Any, units: str) -> Any:
    if isinstance(value, float) and (unit := unit_in(field, units)) != unit_of(field):
        return float(f"{value / to_standard(field, unit):.15g}")
    return value


def own_headings(entries: Sequence[Entry]) -> list[str]:
    return list(dict.fromkeys(name for entry in entries for name in entry.own))


def entry_table(entries: Sequence[Entry], units: str) -> Table:
    """Every column that holds something. Details are JSON, split over as many cells as it takes."""
    columns: dict[str, list[Any]] = {}
    for key, field in FIELDS.items():
        cells = [converted(field, entry.values.get(key), units) for entry in entries]
        if key in ("source", "name") or any(cell is not None for cell in cells):
            columns[heading(field, units)] = [shown(c) if isinstance(c, bool) else c for c in cells]
    columns |= {name: [entry.own.get(name) for entry in entries] for name in own_headings(entries)}
    for key in DETAILS:
        parts = [_cells(entry.details[key]) if key in entry.details else [] for entry in entries]
        for index in range(max(map(len, parts), default=0)):
            name = f"{key}_json" + (f"_{index + 1}" if index > 0 else "")
            columns[name] = [each[index] if index < len(each) else None for each in parts]
    return Table(
        "Entries", list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
    )


def _cells(detail: object) -> list[str]:
    # With its spaces escaped, a piece loses nothing to a program that trims cells.
    text = json.dumps(detail, separators=(",", ":")).replace(" ", r"\u0020")
    return [text[start : start + LONGEST_TEXT] for start in range(0, len(text), LONGEST_TEXT)]


def blank_table(units: str) -> Table:
    return Table("Entries", [heading(field, units) for field in STATED.values()], [])


def meanings(units: str) -> Table:
    rows = [
        [field.key, unit_in(field, units), field.meaning, "" if key in STATED else "worked out"]
        for key, field in FIELDS.items()
    ]
    return Table("Columns", ["Column", "Unit", "Meaning", "Remark"], rows)
