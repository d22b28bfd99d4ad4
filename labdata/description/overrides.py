"""A description from any of its forms, with some of its keys changed."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from labdata.description.keys import steps_of, value_at, with_value
from labdata.description.loading import check_description, load_description
from labdata.description.schema import Description
from labdata.errors import InputError

Described = str | PathLike[str] | Mapping[str, Any] | Description
"""A description's file, its tables, or the checked description."""


def description_from(source: Described, overrides: Mapping[str, Any] | None = None) -> Description:
    """`overrides` are values by dotted key, as they would be typed. None takes a key out."""
    if isinstance(source, Mapping):
        source = check_description(source)
    elif isinstance(source, str | PathLike):
        source = load_description(Path(source))
    elif not isinstance(source, Description):
        raise InputError(f"a {type(source).__name__} is no description; give a file or a mapping")
    if not overrides:
        return source
    if not isinstance(overrides, Mapping):
        raise InputError('overrides: give a mapping, such as {"specimen.beam.lever_arm": "340 mm"}')
    tables = source.origin.tables
    if check_description(tables).model_dump() != source.model_dump():
        raise InputError(
            "overrides: this Description was changed after it was checked; make every change "
            "through overrides"
        )
    for key, value in overrides.items():
        tables = _changed(tables, str(key), value)
    try:
        changed = check_description(tables)
    except InputError as error:
        raise InputError(
            "\n".join(f"overrides: {line}" for line in str(error).splitlines())
        ) from None
    changed.origin.path = source.origin.path
    changed.origin.guessed_encoding = source.origin.guessed_encoding
    changed.origin.overridden = [*source.origin.overridden, *map(str, overrides)]
    return changed


def _changed(tables: dict[str, Any], key: str, value: object) -> dict[str, Any]:
    steps = steps_of(key)
    try:
        if value is None and value_at(tables, steps) is None:
            _refuse_if_unknown(with_value(tables, steps, ""))
        return with_value(tables, steps, value) or {}
    except InputError as error:
        cause = str(error)
        raise InputError(
            f"overrides: {cause if 'unknown key' in cause else f'{key}: {cause}'}"
        ) from None


def _refuse_if_unknown(tables: dict[str, Any]) -> None:
    """Taking out a misspelt key would leave the one that was meant."""
    try:
        check_description(tables)
    except InputError as error:
        if unknown := [line for line in str(error).splitlines() if "unknown key" in line]:
            raise InputError(unknown[0]) from None
