"""An entry's values as the models' specimen, checked as a description is."""

import re
from collections.abc import Mapping
from typing import Any

from labdata.database.fields import STATED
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


def description_of(values: Mapping[str, Any]) -> Description:
    """A description that holds the entry's specimen alone."""
    tables: dict[str, Any] = {}
    for key, value in values.items():
        field = STATED[key]
        if field.place:
            *outer, name = field.place.split(".")
            table = tables
            for part in outer:
                table = table.setdefault(part, {})
            table[name] = f"{value:.12g} {unit}" if (unit := unit_of(field)) else value
    try:
        return check_description({"specimen": tables})
    except InputError as error:
        lines = (as_columns(line).split(": ", 1) for line in str(error).splitlines())
        raise BadValues({key if key in STATED else "": cause for key, cause in lines}) from None


def as_columns(text: str) -> str:
    """A sentence about a description's keys, made one about columns."""
    text = re.sub(r"^the description lacks", "it needs", text).split("; for a joint without")[0]
    return re.sub(
        r"\b(?:specimen|column|beam|hoops)(?:\.[a-z_]+)+",
        lambda key: key[0].removeprefix("specimen.").replace(".", "_"),
        text,
    )
