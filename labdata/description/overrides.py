"""A description from any of its forms, with some of its keys changed."""

import copy
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from labdata.description.loading import check_description, load_description
from labdata.description.schema import Description
from labdata.errors import InputError

Described = str | PathLike[str] | Mapping[str, Any] | Description
"""A description's file, its tables, or the checked description."""

_STEP = re.compile(r"(.+?)(?:\[(\d+)\])?")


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
    tables = copy.deepcopy(source.origin.tables)
    if check_description(tables).model_dump() != source.model_dump():
        raise InputError(
            "overrides: this Description was changed after it was checked; make every change "
            "through overrides"
        )
    for key, value in overrides.items():
        _put(tables, str(key), value)
    try:
        changed = check_description(tables)
    except InputError as error:
        raise InputError(
            "\n".join(f"overrides: {line}" for line in str(error).splitlines())
        ) from None
    changed.origin.path = source.origin.path
    changed.origin.guessed_encoding = source.origin.guessed_encoding
    return changed


def _put(tables: dict[str, Any], key: str, value: object) -> None:
    """Entries of a list count from 1, as in ``gauges[2].position``."""
    steps: list[str | int] = []
    for part in key.split("."):
        found = _STEP.fullmatch(part)
        steps += [found[1], int(found[2]) - 1] if found and found[2] else [part]
    holder: Any = tables
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        if isinstance(holder, list) and isinstance(step, str) and len(holder) == 1:
            holder = holder[0]
        if isinstance(step, int) and isinstance(holder, dict):
            holder = [holder]
        fits = 0 <= step < len(holder) if isinstance(step, int) else isinstance(holder, dict)
        if not fits:
            raise InputError(
                f"overrides: {key}: there is no such place; count the entries of a list from 1, "
                "as in gauges[2].position"
            )
        inner = holder.get(step) if isinstance(holder, dict) else holder[step]
        if following is None and value is None and inner is not None:
            del holder[step]
        elif following is None and value is not None:
            holder[step] = value
        elif following is not None:
            # A channel may have been given by its name alone.
            plain = inner is not None and not isinstance(inner, dict | list)
            holder[step] = {"column": inner} if plain else {} if inner is None else inner
            holder = holder[step]
