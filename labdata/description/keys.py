"""Dotted keys, such as ``gauges[2].position``, in a description's plain tables."""

import re
from typing import Any

from labdata.errors import InputError

Step = str | int
Key = tuple[Step, ...]
"""The steps from the top of a description to a value. Entries of a list count from 0."""

_PART = re.compile(r"(.+?)((?:\[\d+\])*)", re.DOTALL)


def steps_of(dotted: str) -> Key:
    """As people write them, entries of a list count from 1."""
    steps: list[Step] = []
    for part in dotted.split("."):
        found = _PART.fullmatch(part)
        name, numbers = found.groups() if found else (part, "")
        steps += [name, *(int(each) - 1 for each in re.findall(r"\d+", numbers))]
    return tuple(steps)


def dotted(key: Key) -> str:
    return "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in key).removeprefix(".")


def value_at(tables: Any, key: Key) -> Any:
    """None if it is not given. A lone value counts as a list of one, and as a channel's column."""
    for step in key:
        if isinstance(step, int):
            listed = tables if isinstance(tables, list) else [tables]
            tables = listed[step] if step < len(listed) else None
            continue
        if isinstance(tables, list) and len(tables) == 1:
            tables = tables[0]
        if isinstance(tables, dict):
            tables = tables.get(step)
        elif step != "column" or isinstance(tables, list):
            return None
    return tables


def with_value(held: Any, key: Key, value: object) -> Any:
    """A copy with the key set, or taken out if `value` is None. What is left empty goes too."""
    if not key:
        return value
    if value is None and value_at(held, key) is None:
        return held
    step, rest = key[0], key[1:]
    if isinstance(step, int):
        entries = list(held) if isinstance(held, list) else [] if held is None else [held]
        if not 0 <= step <= len(entries):
            raise _no_such_place()
        inner = with_value(entries[step] if step < len(entries) else None, rest, value)
        entries[step : step + 1] = [] if inner is None else [inner]
        alone = len(entries) == 1 and not isinstance(held, list)
        return entries[0] if alone else entries or None
    if isinstance(held, list):
        if len(held) != 1:
            raise _no_such_place()
        return with_value(held, (0, *key), value)
    # A channel may be given by its name alone.
    table = dict(held) if isinstance(held, dict) else {} if held is None else {"column": held}
    table[step] = with_value(table.get(step), rest, value)
    if table[step] is None:
        del table[step]
    return table or None


def _no_such_place() -> InputError:
    return InputError(
        "there is no such place; count the entries of a list from 1, as in gauges[2].position"
    )
