"""Gauges that are listed in a table, one to a row, in place of [[gauges]]."""

import re
from pathlib import Path
from typing import Any

import readers
from labdata.description.gauges import Bowing, Gauge
from labdata.description.loading import check_description, resolve
from labdata.description.schema import Description
from labdata.errors import InputError, nearest, suggestion
from readers.tables.headings import bare_unit, is_unit, split_heading

_OWN = [name for name in Gauge.model_fields if name != "bowing"]
_KEYS = [*_OWN, "opposite", *Bowing.model_fields]
_REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments")
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
_BARE_NUMBER = re.compile(r"[-+−]?\d*[.,]?\d+([eE][-+]?\d+)?")
_SIZES = ("position", "diameter", "yield_strength", "stud_length", "span", "second_length")


def table_file(description: Description) -> Path | None:
    table, own = description.gauge_table, description.origin.path
    return resolve(table.path, own.parent if own else Path()) if table else None


def with_listed_gauges(description: Description) -> Description:
    """The description, with the gauges of its table after its own."""
    if not (table := description.gauge_table) or not (path := table_file(description)):
        return description
    try:
        book = readers.read_typed(path, sheet=table.sheet, encoding=table.encoding)
    except readers.ReadError as error:
        raise InputError(f"gauge_table: {error}") from None
    gauges = list(description.gauges)
    demec = {name: each for name, each in description.origin.tables.items() if name == "demec"}
    for number, row in _rows(book, path):
        try:
            (gauge,) = check_description({**demec, "gauges": [_as_tables(row)]}).gauges
            if any(gauge.name == each.name for each in gauges):
                raise InputError(f"two gauges are called {gauge.name!r}; give each its own name")
        except InputError as error:
            cause = re.sub(r"gauges(\[1\])?(\.|: )(bowing\.)?", "", str(error))
            raise InputError(f"{path}, row {number}: {cause}") from None
        gauges.append(gauge)
    return description.model_copy(update={"gauges": gauges})


def column_of(text: str) -> tuple[str, str]:
    """The key that a heading names, and its unit."""
    name, unit = split_heading(text)
    name = "_".join(name.lower().removeprefix("bowing.").split())
    return "name" if name == "gauge" else name, unit


def _rows(book: dict[str, list[list[str]]], path: Path) -> list[tuple[int, dict[str, str]]]:
    """Each row's number and its filled cells, with the unit of their heading."""
    for rows in book.values():
        for top, line in enumerate(rows):
            headings = [column_of(text) for text in line]
            names = [name for name, _ in headings]
            if "name" in names and any(nearest(name, ["demec", "channel"]) for name in names):
                _check_headings(names, f"{path}, row {top + 1}")
                body = list(enumerate(rows[top + 1 :], start=top + 2))
                if body and _is_units(body[0][1], names):
                    below = [bare_unit(text) for text in body.pop(0)[1]] + [""] * len(names)
                    headings = [(name, unit or below[x]) for x, (name, unit) in enumerate(headings)]
                found = [
                    (number, cells)
                    for number, row in body
                    if (cells := _cells(headings, row, f"{path}, row {number}"))
                ]
                if not found:
                    raise InputError(f"{path}: it lists no gauges under its headings")
                return found
    raise InputError(f"{path}: no row has the headings name, and demec or channel; add them")


def _is_units(row: list[str], names: list[str]) -> bool:
    """Whether a row has units under sizes, and nothing but dashes under the rest."""
    filled = [
        (n, text) for n, text in zip(names, row, strict=False) if bare_unit(text).strip("-–—")
    ]
    return bool(filled) and all(n in _SIZES and is_unit(text) for n, text in filled)


def _check_headings(names: list[str], place: str) -> None:
    for name in filter(None, names):
        if name not in (*_KEYS, *_REMARKS):
            raise InputError(f"{place}: {name!r} is no key of a gauge; {suggestion(name, _KEYS)}")
        if names.count(name) > 1:
            raise InputError(f"{place}: two columns are headed {name!r}; a second face is opposite")


def _cells(headings: list[tuple[str, str]], row: list[str], place: str) -> dict[str, str]:
    cells = {}
    for index, text in enumerate(row):
        name, unit = headings[index] if index < len(headings) else ("", "")
        if text and not name:
            raise InputError(f"{place}: {text!r} stands under no heading; check the row's commas")
        if text and name not in _REMARKS:
            bare = unit and name in _SIZES and _BARE_NUMBER.fullmatch(text)
            # A comma before three digits may mark thousands, and is left to be refused.
            cells[name] = f"{re.sub(r',(?![0-9]{3}$)', '.', text)} {unit}" if bare else text
    return cells


def _as_tables(row: dict[str, str]) -> dict[str, Any]:
    cells: dict[str, Any] = dict(row)
    for name in ("demec", "second"):
        if name in cells:
            cells[name] = re.split(r" ?[,;] ?", cells[name])
    if "opposite" in cells:
        cells["demec"] = [*cells.get("demec", []), cells.pop("opposite")]
    if "along_load" in cells:
        cells["along_load"] = _TRUTHS.get(row["along_load"].lower(), row["along_load"])
    bowing = {name: cells.pop(name) for name in Bowing.model_fields if name in cells}
    return cells | ({"bowing": bowing} if bowing else {})
