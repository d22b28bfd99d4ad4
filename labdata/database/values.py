"""What was typed in a cell or an option becomes a field's value."""

import re
import unicodedata
from datetime import date, time, timedelta
from functools import cache
from math import isnan

from labdata.database.fields import CHOICES, Field
from labdata.errors import InputError, suggestion
from labdata.units import parsing as units
from readers.tables.cells import number

Value = str | float | int | bool

LONGEST_TEXT = 30_000
"""A spreadsheet's cell holds little more."""
_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0"), False)
_UNKNOWN = {"", "-", "–", "—", "--", "?", "n/a", "na", "nan", "null", "unknown"}
_WITH_UNIT = re.compile(r"([-+−]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*)")
_FRACTION = re.compile(r"(\d{1,2}) ?[/:] ?([1-9]\d?)")


def value_of(field: Field, cell: object, unit: str = "", decimal: str = ".") -> Value | None:
    """The value in standard units, or None for an empty cell. `unit` is the heading's."""
    if isinstance(cell, date | time | timedelta):
        raise InputError(
            "the spreadsheet made a date of it; format the column as text and retype it"
        )
    text = as_text(cell)
    if field.kind == "text":
        return text or None
    if isinstance(cell, str):
        cell = text = unicodedata.normalize("NFKC", text)  # full-width digits and letters
    if text.casefold() in _UNKNOWN:
        return None
    if field.kind in ("choice", "flag"):
        words = CHOICES.get(field.key) or _FLAGS
        if text.casefold() not in words:
            known = ["yes", "no"] if field.kind == "flag" else map(str, words.values())
            raise InputError(f"{text!r} is not a choice; {suggestion(text, dict.fromkeys(known))}")
        return words[text.casefold()]
    value = measure(field, cell, unit, decimal)
    if field.kind == "count":
        if value != round(value):
            raise InputError(f"{text} is not a whole number")
        return round(value)
    least, most = field.limits
    if not least <= value <= most:
        standard = f" {unit_of(field)}".rstrip()
        raise InputError(
            f"{value:.4g}{standard} is implausible (expected {least:g} to {most:g}{standard}); "
            "check the number and its unit"
        )
    return value


def measure(field: Field, cell: object, unit: str, decimal: str = ".") -> float:
    """A cell's number in standard units. A unit typed in the cell overrules the heading's."""
    text, found = as_text(cell), number(cell, decimal)
    if found is None and field.key == "scale" and (fraction := _FRACTION.fullmatch(text)):
        found = int(fraction[1]) / int(fraction[2])
    elif found is None and (typed := _WITH_UNIT.fullmatch(text)):
        found, unit = number(typed[1], decimal), typed[2]
    if found is None or isnan(found):
        raise InputError(f"{text[:40]!r} is not a number; type one, or leave the cell empty")
    if not unit and found and needs_unit(field):
        raise InputError(f'{text} needs its unit, such as "{text} {unit_of(field)}"')
    return tidy(found * to_standard(field, unit))


def unit_of(field: Field) -> str:
    return units.STANDARD.get(field.kind, "")


def needs_unit(field: Field) -> bool:
    return field.kind != "strain" and field.kind in units.STANDARD


@cache
def to_standard(field: Field, unit: str) -> float:
    """The factor from a unit to the field's own."""
    if unit in ("", "-", unit_of(field)):
        return 1.0
    if field.kind in units.STANDARD:
        return units.quantity(f"1 {unit}", field.kind)
    if field.kind == "ratio" and unit.casefold() in ("%", "percent"):
        return 0.01
    raise InputError(f"{field.key} has no unit, so {unit!r} does not fit; take it out")


def own_value(cell: object, decimal: str = ".") -> Value | None:
    """A cell of a column that is no field: a number if it reads as one, else text."""
    found = number(cell, decimal)
    if found is None:
        return None if as_text(cell).casefold() in _UNKNOWN else as_text(cell)
    return None if isnan(found) else tidy(found)


def tidy(value: float) -> float:
    """Twelve figures, which come back the same from a spreadsheet and from other units."""
    return float(f"{value:.12g}")


def shown(value: Value | None) -> str:
    """A value in a sentence or a printed table."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{float(f'{value:.4g}'):g}"
    return "–" if value is None else str(value)


def as_text(cell: object) -> str:
    """Text that every format of table can carry."""
    if cell is None:
        return ""
    if isinstance(cell, float):
        return "" if isnan(cell) else f"{cell:.15g}"
    text = unicodedata.normalize("NFC", str(cell)).replace("\r\n", "\n")
    text = re.sub("[\x00-\x09\x0b-\x1f\x7f\xa0\ud800-\udfff\ufffe\uffff]", " ", text).strip()
    if len(text) > LONGEST_TEXT:
        raise InputError(f"its text is longer than {LONGEST_TEXT} characters; shorten it")
    return text
