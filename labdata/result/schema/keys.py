"""How a key of the result is declared, and what can be read from the declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType
from typing import Annotated, Any, Literal, get_args, get_origin

from typing_extensions import get_type_hints, is_typeddict

from labdata.units.display import Kind

Row = dict[str, Any]
"""A flat row of a table, whose keys are chosen as the program runs."""


@dataclass(frozen=True)
class Key:
    """What a key means, its kind of unit, and the tables that have a column for it."""

    meaning: str
    kind: Kind | None = None
    label: str = ""
    place: Literal["report", "workbook", "json"] = "json"
    """The briefest output that shows it. The fuller ones do too."""
    rests_on: tuple[str, ...] = ()
    """The dotted keys whose doubts it shares."""
    earlier: object = None
    """What stands in for it in a result that was saved before it existed."""


def shown(label: str, meaning: str, kind: Kind | None = None, *rests_on: str) -> Key:
    """A key that the report shows."""
    return Key(meaning, kind, label, "report", rests_on)


def listed(label: str, meaning: str, kind: Kind | None = None) -> Key:
    """A key that only the workbook has room for."""
    return Key(meaning, kind, label, "workbook")


@cache
def _hints(shape: type) -> dict[str, Any]:
    return get_type_hints(shape, include_extras=True)


def _parts(hint: object) -> Iterator[Any]:
    yield hint
    for inner in () if get_origin(hint) is Literal else get_args(hint):
        yield from _parts(inner)


@cache
def keys_of(shape: type) -> dict[str, Key]:
    """The declarations of a table of the result, in their order."""
    return {
        name: next(part for part in _parts(hint) if isinstance(part, Key))
        for name, hint in _hints(shape).items()
    }


def inner_shape(shape: type, name: str) -> tuple[type | None, type | None]:
    """The table that a key holds, if any, and the `list` or `dict` that holds several of them."""
    parts = list(_parts(_hints(shape)[name]))
    inner = next(filter(is_typeddict, parts), None)
    holders = [get_origin(part) for part in parts if get_origin(part) in (list, dict)]
    return inner, holders[0] if holders else None


def may_be_null(shape: type, name: str) -> bool:
    hint = next(part for part in _parts(_hints(shape)[name]) if get_origin(part) is Annotated)
    return NoneType in get_args(get_args(hint)[0])


def filled(shape: type, stored: Mapping[str, Any]) -> Any:
    """The stored table with a stand-in for each key that it lacks. `stored` is left as it is."""
    found = dict(stored)
    for name, inner, holder in _nested(shape):
        if not (value := found.get(name)):
            continue
        if holder is list:
            found[name] = [filled(inner, each) for each in value]
        elif holder is dict:
            found[name] = {key: each and filled(inner, each) for key, each in value.items()}
        else:
            found[name] = filled(inner, value)
    for name in _always(shape) - found.keys():
        found[name] = keys_of(shape)[name].earlier
    return found


@cache
def _nested(shape: type) -> list[tuple[str, type, type | None]]:
    shapes = ((name, *inner_shape(shape, name)) for name in keys_of(shape))
    return [(name, inner, holder) for name, inner, holder in shapes if inner]


def _always(shape: Any) -> frozenset[str]:
    return frozenset(shape.__required_keys__)
