"""A table's decimal mark, from as much of the table as it takes to tell."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest

import numpy as np

from readers.source import Source
from readers.tables.cells import decimal_mark, is_number, number, split_quantity
from readers.tables.columns import Cells

Rows = Sequence[Sequence[object]]

OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WHOLE = re.compile(r"[-+]?\d+")
_LOOKED_AT = 200


def find_decimal(head: Rows, later: Iterable[Rows], delimiter: str | None, source: Source) -> str:
    """`later` is only looked at if the first rows leave the mark open, as 750 and 1.250 do."""
    if _tells(head):
        return decimal_mark(_cells(head))
    rows = list(head)
    for more in later:
        if _tells(more):
            return decimal_mark(_cells(more))
        rows += more
    either = [cell for cell in _cells(rows) if _EITHER.fullmatch(cell)]
    if not either:
        return "."
    example = next((cell for cell in either if "," in cell), either[0])
    mark = example[-4]
    if mark == ",":
        decimal_mark(_cells(head))  # asks, if the doubt is there from the start
    grouped = any(_groups_thousands(column, mark) for column in zip_longest(*rows, fillvalue=""))
    if mark == "." and (not grouped or delimiter == ","):
        return "."
    decimal = OTHER[mark] if grouped or delimiter == "," else mark
    source.warnings.append(
        f"In {example!r} the {_NAMES[mark]} could mark decimals or thousands. It was read as "
        f"{number(example, decimal):g}; if that is wrong, give the decimal mark as "
        f"{OTHER[decimal]!r}."
    )
    return decimal


def is_contradicted(columns: Sequence[Cells], decimal: str) -> bool:
    """Whether more cells need the other mark than were read with this one."""
    against = 0.0
    for column in columns:
        step = max(1, len(column.words) // _LOOKED_AT)
        against += step * sum(
            number(word, decimal) is None and number(word, OTHER[decimal]) is not None
            for word in column.words[::step]
        )
    for column in columns:
        if against <= 0:
            break
        with np.errstate(invalid="ignore"):
            against -= np.count_nonzero(column.values % 1 > 0)
    return against > 0


def with_other_mark(
    head: Rows,
    columns: Sequence[Cells],
    names: Sequence[str],
    decimal: str,
    delimiter: str,
    source: Source,
) -> list[int]:
    """The columns that keep to the other decimal mark, as those added by another program may."""
    other, found = OTHER[decimal], []
    for index, column in enumerate(zip_longest(*head, fillvalue="")):
        if other not in "".join(map(str, column)):
            continue
        cells = [c for c in _cells([column]) if is_number(c)]
        if not cells or any(decimal in cell for cell in cells):
            continue
        label = "".join(names[index : index + 1]) or f"Column {index + 1}"
        doubtful = [cell for cell in cells if _EITHER.fullmatch(cell)]
        if is_contradicted(columns[index : index + 1], decimal):
            found.append(index)
            source.warnings.append(
                f"{label} was read with a decimal {_NAMES[other]}, unlike the other columns."
            )
        elif len(doubtful) == len(column) and delimiter != other:
            source.warnings.append(
                f"In {label}, {doubtful[0]!r} was read as {number(doubtful[0], decimal):g}, since "
                f"other columns have a decimal {_NAMES[decimal]}. If that is wrong, export all "
                "the columns with one decimal mark."
            )
    return found


def _cells(rows: Rows) -> Iterable[str]:
    for row in rows:
        for cell in row:
            if isinstance(cell, str) and ("." in cell or "," in cell):
                typed = None if cell[-1].isdigit() else split_quantity(cell)
                yield typed[0] if typed else cell.strip()


def _tells(rows: Rows) -> bool:
    return any((number(c, ".") is None) != (number(c, ",") is None) for c in _cells(rows))


def _groups_thousands(column: Sequence[object], mark: str) -> bool:
    """Whole numbers that climb to the hundreds, and gain a mark from 1000 on."""
    cells = [cell.strip() for cell in column if isinstance(cell, str)]
    wholes = {abs(float(cell)) for cell in cells if _WHOLE.fullmatch(cell)} - {0}
    marked = any(mark in cell and _EITHER.fullmatch(cell) for cell in cells)
    return marked and len(wholes) > 1 and 100 <= max(wholes) < 1000
