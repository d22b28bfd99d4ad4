"""The rows of a table become entries."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Any

from labdata.database import table_layout
from labdata.database.entry import Entry, make_entry
from labdata.database.headings import TableColumn
from labdata.database.specimens import BadValues
from labdata.database.table_files import read_grids
from labdata.database.values import as_text, own_value, value_of
from labdata.errors import InputError
from labdata.progress import tracked
from readers import ReadError
from readers.source import Settings
from readers.tables.cells import decimal_mark

_SOUND: dict[str, Callable[[Any], bool]] = {
    "envelopes": lambda found: isinstance(found, dict),
    "provenance": lambda found: all(each["file"] and each["sha256"] for each in found["inputs"]),
    "warnings": lambda found: isinstance(found, list),
    "doubts": lambda found: isinstance(found, list) and all(map(_is_a_doubt, found)),
}


@dataclass
class Imported:
    """Rows are numbered as a spreadsheet numbers them."""

    entries: dict[int, Entry] = field(default_factory=dict)
    bad: dict[int, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def read_table(
    path: Path, mapping: Mapping[str, str], supplied: Mapping[str, Any], **settings: Any
) -> Imported:
    """`mapping` takes headings to fields, and `supplied` values fill what a row leaves empty."""
    found = Imported()
    try:
        options = Settings(**settings)
    except ReadError as error:
        raise InputError(str(error)) from None
    grids = read_grids(path, options, found.warnings)
    try:
        grid, top = table_layout.best_grid(grids, mapping, found.warnings)
        columns, rows = table_layout.layout(grid, top, mapping, found.bad)
        numeric = [each for each in columns if not each.field or each.field.kind != "text"]
        decimal = options.decimal or decimal_mark(
            row[each.index] for row in rows.values() for each in numeric if not each.detail
        )
    except (InputError, ReadError) as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None
    keys = {column.field.key for column in columns if column.field}
    found.warnings += table_layout.remarks(columns, keys | set(supplied))
    supplied = {"source": as_text(path.stem)} | dict(supplied) if "source" not in keys else supplied
    for number, row in tracked(rows.items(), "Checking rows", len(rows)):
        _read_row(number, row, columns, decimal, supplied, found)
    _settle_repeats(found, renumber="source" not in keys)
    return found


def _read_row(
    number: int,
    row: Sequence[Any],
    columns: Sequence[TableColumn],
    decimal: str,
    supplied: Mapping[str, Any],
    found: Imported,
) -> None:
    given, own, problems = dict(supplied), {}, []
    texts: dict[str, str] = {}
    places = {}
    for column in columns:
        cell, place = row[column.index], f"row {number}, cell {column.letters}{number}"
        place += f" ({column.heading})"
        try:
            if column.detail:
                texts[column.detail] = texts.get(column.detail, "") + str(cell)
            elif column.field:
                places[column.field.key] = place
                if (value := value_of(column.field, cell, column.unit, decimal)) is not None:
                    given[column.field.key] = value
                elif column.field.key == "name":
                    raise InputError("it is empty; every test needs a name")
            elif (value := own_value(cell, decimal)) is not None:
                own[column.heading] = value
        except InputError as error:
            problems.append(f"{place}: {error}")
    try:
        entry, remarks = make_entry(given, own, _details(texts))
    except BadValues as error:
        problems += [
            f"{places.get(k, f'row {number}')}: {why}" for k, why in error.problems.items()
        ]
    if problems:
        found.bad[number] = problems
        return
    found.entries[number] = entry
    found.warnings += [
        f"In {places.get(k, f'row {number} ({k})')}, {v}." for k, v in remarks.items()
    ]


def _is_a_doubt(found: Any) -> bool:
    texts = found["about"], found["reason"], found["settled_by"] or ""
    return (
        "other_value" in found and all(isinstance(each, str) for each in texts) and texts[0] != ""
    )


def _details(texts: Mapping[str, str]) -> dict[str, Any]:
    details = {}
    for key, text in texts.items():
        try:
            if text:
                details[key] = json.loads(text)
                json.dumps(details[key], allow_nan=False)
                if not _SOUND[key](details[key]):
                    raise ValueError
        except (ValueError, LookupError, TypeError, RecursionError):
            raise BadValues({"": f"{key}_json was edited; restore it, or empty it"}) from None
    return details


def _settle_repeats(found: Imported, *, renumber: bool) -> None:
    """Without a column of sources, a repeated name is most likely another author's specimen."""
    read, found.entries = found.entries, {}
    taken, renamed = {entry.identity for entry in read.values()}, []
    earlier: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, entry in read.items():
        namesakes = earlier[entry.identity]
        if twin := next((each for each in namesakes if read[each] == entry), None):
            found.warnings.append(f"Row {number} repeats row {twin}, and counts once.")
        elif not namesakes:
            found.entries[number] = entry
        elif renumber:
            source, name = entry.identity
            name = next(new for n in count(2) if (source, new := f"{name} ({n})") not in taken)
            taken.add((source, name))
            renamed.append(name)
            found.entries[number] = replace(entry, given=entry.given | {"name": name})
        else:
            found.bad[number] = [
                f"row {number}: row {namesakes[0]} is also {entry.label}; rename one"
            ]
        namesakes.append(number)
    if renamed:
        found.warnings.append(f"Repeated names were numbered: {', '.join(renamed)}.")
