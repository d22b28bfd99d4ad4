"""Layers of bars, and other tables of a description, as the text of one cell."""

import json
import tomllib
from collections.abc import Mapping
from typing import Any

from labdata.errors import InputError

_UNITS = {
    **dict.fromkeys(("diameter", "centroid", "spacing", "width", "depth"), "mm"),
    **dict.fromkeys(("length", "lever_arm"), "mm"),
    **dict.fromkeys(("yield_strength", "ultimate_strength"), "MPa"),
    "area": "mm2",
}


def as_cell(stored: Any) -> str:
    """A table of a result's description, or a list of them, as it would be typed."""
    if isinstance(stored, list):
        return f"[{', '.join(map(as_cell, stored))}]"
    if stored.get("layers"):
        return as_cell(stored["layers"])
    pairs = (
        f"{key} = {_value(key, value)}"
        for key, value in stored.items()
        if _says_something(value) and not (stored.get("size") and key in ("diameter", "area"))
    )
    return f"{{ {', '.join(pairs)} }}"


def from_cell(text: str) -> Any:
    try:
        found = tomllib.loads(f"cell = {text}")["cell"]
    except tomllib.TOMLDecodeError:
        found = None
    if not isinstance(found, list | dict):
        raise InputError(
            'write it as in a description, such as [{ count = 3, size = "D22", yield_strength = '
            '"390 MPa", centroid = "45 mm" }]'
        )
    return found


def _says_something(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_says_something, value.values()))
    return value is not None


def _value(key: str, value: Any) -> str:
    if isinstance(value, Mapping):
        return as_cell(value)
    return json.dumps(f"{value:.12g} {_UNITS[key]}" if key in _UNITS else value)
