"""Which field each column of someone's table holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from labdata.database.fields import DETAILS, STATED, Field, as_key, field_named
from labdata.database.table_files import Rows
from labdata.database.values import as_text, needs_unit, to_standard
from labdata.errors import InputError, nearest, suggestion
from readers.tables.headings import bare_unit, is_unit, split_heading

SKIP = "skip"
"""Mapped to this, a column is left out."""
_TITLE_ROWS = 30
_DETAIL = re.compile(rf"({'|'.join(DETAILS)})_json(?:_\d+)?")


@dataclass(frozen=True)
class TableColumn:
    """A column holds a `field`, or part of a `detail`, or else is the table's own."""

    index: int
    heading: str
    field: Field | None = None
    unit: str = ""
    detail: str | None = None

    @property
    def letters(self) -> str:
        from openpyxl.utils import get_column_letter

        return get_column_letter(self.index + 1)


def stated_field(name: str) -> Field:
    """The field that an option names."""
    field = field_named(name)
    if field and field.key in STATED:
        return field
    if field:
        raise InputError(f"{field.key} is always worked out, and cannot be given")
    close = nearest(name, STATED)
    hint = f"did you mean {close!r}?" if close else "labdata db template FILE.xlsx lists them"
    raise InputError(f"there is no column called {name!r}; {hint}")


def find_headings(rows: Rows, mapping: Mapping[str, str]) -> tuple[int, int]:
    """How well the best row does as a row of headings, and its index."""
    mapped = {name.casefold() for name in mapping}

    def merit(row: Sequence[Any]) -> int:
        texts = {cell.strip() for cell in row if isinstance(cell, str)}
        return sum(
            text.casefold() in mapped or bool(field_named(split_heading(text)[0])) for text in texts
        )

    merits = [merit(row) for row in rows[:_TITLE_ROWS]] or [0]
    return max(merits), merits.index(max(merits))


def is_units_row(row: Sequence[Any], name_index: int) -> bool:
    """The name's cell decides, since a specimen may well be called A or N."""
    cells = [as_text(cell) for cell in row]
    unnamed = as_key(cells.pop(name_index)) in ("", "unit", "units")
    return unnamed and any(cells) and all(is_unit(cell) for cell in cells if cell)


def table_columns(
    headings: Sequence[str], units: Sequence[Any], mapping: Mapping[str, str]
) -> list[TableColumn]:
    """The columns that are read. Those that labdata works out itself are not among them."""
    targets = {_mapped_index(name, headings): target for name, target in mapping.items()}
    columns, problems = [], []
    for index, heading in enumerate(headings):
        name, unit = split_heading(heading)
        unit = unit or bare_unit(as_text(units[index]) if index < len(units) else "")
        if targets.get(index, "").strip().casefold() == SKIP:
            continue
        try:
            if index in targets:
                name, mapped_unit = split_heading(targets[index].strip())
                column = TableColumn(index, heading, stated_field(name), mapped_unit or unit)
            else:
                column = _recognised(index, heading, name, unit)
            if column.field and column.field.kind not in ("text", "choice", "flag"):
                to_standard(column.field, column.unit)
        except InputError as error:
            problems.append(f"heading {heading!r}: {error}")
            continue
        if not column.field or column.field.key in STATED:
            columns.append(column)
    # A column that was mapped by hand takes its field from one that was merely recognised.
    taken = {each.field for each in columns if each.index in targets}
    columns = [
        TableColumn(each.index, f"{each.heading} (column {each.letters})")
        if each.field in taken and each.index not in targets
        else each
        for each in columns
    ]
    if problems := problems or _repeats(columns):
        raise InputError("\n".join(problems))
    return columns


def _recognised(index: int, heading: str, name: str, unit: str) -> TableColumn:
    if detail := _DETAIL.fullmatch(heading):
        return TableColumn(index, heading, detail=detail[1])
    field = field_named(name)
    # A bare symbol, such as fc, could be in any unit.
    if field and (unit or as_key(name) == field.key or not needs_unit(field)):
        return TableColumn(index, heading, field, unit)
    own = f"{heading} ({unit})" if unit not in ("", "-") and name == heading else heading
    return TableColumn(index, own or f"column {TableColumn(index, '').letters}")


def _mapped_index(name: str, headings: Sequence[str]) -> int:
    """A heading is named as it is written, without its unit, or by its column's number."""
    name = name.strip()
    for same in (
        lambda heading: heading == name,
        lambda heading: (
            name.casefold() in (heading.casefold(), split_heading(heading)[0].casefold())
        ),
    ):
        found = [index for index, heading in enumerate(headings) if same(heading)]
        if len(found) > 1:
            numbers = " or ".join(str(index + 1) for index in found)
            raise InputError(f"several headings are {name!r}; map it by its number, {numbers}")
        if found:
            return found[0]
    if name.isdecimal() and 1 <= int(name) <= len(headings):
        return int(name) - 1
    raise InputError(f"no heading is {name!r}; {suggestion(name, filter(None, headings))}")


def _repeats(columns: Sequence[TableColumn]) -> list[str]:
    first: dict[str, TableColumn] = {}
    problems = []
    for column in columns:
        key = column.field.key if column.field else column.heading
        if (other := first.setdefault(key, column)) is not column:
            problems.append(
                f"columns {other.letters} and {column.letters} are both {key}; rename one, or "
                f"leave it out with --map {column.index + 1}={SKIP}"
            )
    return problems
