"""An entry's values as the models' specimen, checked as a description is."""

import re
from collections.abc import Mapping
from typing import Any

from labdata.database.fields import STATED, Field
from labdata.database.inline import from_cell
from labdata.database.values import unit_of
from labdata.description import Description, check_description
from labdata.errors import InputError


class BadValues(InputError):
    """`problems` holds each cause by the key of its field, or by "" if it concerns several."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__(
            "\n".join(f"{k}: {cause}" if k else cause for k, cause in problems.items())
        )
        self.problems = problems


def superseded(key: str, values: Mapping[str, Any]) -> bool:
    """Whether a column follows from a list of layers or a bar's size that is also given."""
    table, _, name = (STATED[key].place or "").rpartition(".")
    prefix = table.replace(".", "_")
    if name != "layers" and values.get(f"{prefix}_layers"):
        return True
    return name in ("diameter", "area") and bool(values.get(f"{prefix}_size"))


def _typed(field: Field, value: Any) -> Any:
    if not field.inline:
        return f"{value:.12g} {unit}" if (unit := unit_of(field)) else value
    try:
        return from_cell(value)
    except InputError as error:
        raise BadValues({field.key: str(error)}) from None


def description_of(values: Mapping[str, Any]) -> Description:
    """A description that holds the entry's specimen alone."""
    tables: dict[str, Any] = {}
    for key, value in values.items():
        field = STATED[key]
        if field.place and not superseded(key, values):
            *outer, name = field.place.split(".")
            table = tables
            for part in outer:
                table = table.setdefault(part, {})
            table[name] = _typed(field, value)
    try:
        return check_description({"specimen": tables})
    except InputError as error:
        lines = (as_columns(line).split(": ", 1) for line in str(error).splitlines())
        raise BadValues(dict(_by_column(key, cause, values) for key, cause in lines)) from None


def _by_column(place: str, cause: str, values: Mapping[str, Any]) -> tuple[str, str]:
    """A problem inside a cell that holds a table belongs to that cell, and keeps its place."""
    if place in STATED:
        return place, cause
    for key in values:
        if STATED[key].inline and place.startswith(key.removesuffix("_layers")):
            return key, f"{place}: {cause}"
    return "", f"{place}: {cause}" if place != "specimen" else cause


def as_columns(text: str) -> str:
    """A sentence about a description's keys, made one about columns."""
    text = re.sub(r"^the description lacks", "it needs", text).split("; for a joint without")[0]
    return re.sub(
        r"\b(?:specimen|column|other_beam|beam|hoops)(?:\.[a-z_]+)+",
        lambda key: key[0].removeprefix("specimen.").replace(".", "_"),
        text,
    )
