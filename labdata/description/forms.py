"""What a form needs to know of each key, taken from the description's schema."""

import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from labdata.description.channels import Channel, Channels
from labdata.description.editing import inline_text
from labdata.description.keys import Key
from labdata.description.loading import models_in
from labdata.description.schema import Description
from labdata.units.parsing import STANDARD

_US = {"length": "in", "stress": "psi", "force": "kip", "stiffness": "kip/in", "area": "in2"}
_FINE = {"gauge_factor": "microstrain"}


@dataclass(frozen=True)
class Entry:
    """One key. It has `choices`, or is a `table` of further keys, or is typed."""

    name: str
    choices: tuple[object, ...] = ()
    table: type[BaseModel] | None = None
    measures: str | None = None
    """The kind of quantity, if it needs a unit."""
    only_text: bool = False
    default: object = None

    def unit(self, system: str) -> str:
        """The unit that a bare number is given."""
        if not self.measures:
            return ""
        usual = _US.get(self.measures) if system == "us" else None
        return _FINE.get(self.name) or usual or STANDARD[self.measures]

    def value(self, typed: str, system: str) -> object:
        """What is written for the typed text. The schema judges it afterwards."""
        if not (typed := typed.strip()) or self.only_text:
            return typed or None
        if self.measures:
            return f"{typed} {self.unit(system)}" if _is_number(typed) else typed
        for text in (typed, f"[{typed}]"):
            with suppress(tomllib.TOMLDecodeError):
                if (found := tomllib.loads(f"value = {text}")).keys() == {"value"}:
                    return found["value"]
        return typed

    def text(self, value: object) -> str:
        if value is None:
            return ""
        plain = isinstance(value, str) and (self.measures or self.value(value, "si") == value)
        return str(value) if plain else inline_text(value)


def entries_of(table: type[BaseModel]) -> list[Entry]:
    return [_entry(name, field) for name, field in table.model_fields.items()]


def entry_at(key: Key) -> Entry | None:
    found: Entry | None = Entry("", table=Description)
    for name in (step for step in key if isinstance(step, str)):
        if not (found and (table := found.table)):
            return None
        own = Entry(name, table=Channel) if table is Channels else None
        found = _entry(name, table.model_fields[name]) if name in table.model_fields else own
    return found


def _entry(name: str, field: FieldInfo) -> Entry:
    parts = [*field.metadata, *_parts(field.annotation)]
    choices = [each for part in parts if get_origin(part) is Literal for each in get_args(part)]
    checks = [getattr(part, "func", None) for part in parts]
    types = {part for part in parts if isinstance(part, type) or get_origin(part)} - {NoneType}
    return Entry(
        name,
        choices=(True, False) if types == {bool} else tuple(choices),
        table=next(models_in(field.annotation), None),
        measures=next((each.args[0] for each in checks if isinstance(each, partial)), None),
        only_text=types == {str},
        default=field.default if isinstance(field.default, str | int | float) else None,
    )


def _parts(annotation: Any) -> Iterator[Any]:
    """The types and the validators of a value, but not those of a list's entries."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        for each in get_args(annotation):
            yield from _parts(each)
    else:
        yield annotation


def _is_number(text: str) -> bool:
    return text.lstrip("+-−").replace(".", "", 1).replace(",", "", 1).isdecimal()
