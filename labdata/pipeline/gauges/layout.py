"""The layout of a typed sheet, found from the names that the description gives."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from labdata.errors import InputError
from readers.tables.headings import bare_unit, is_units_row, split_heading

_GAUGE = re.compile(r"ga(u)?ges?|points?|studs?|stations?|locations?|name|id", re.IGNORECASE)
_READING = re.compile(r"(readings?|values?|dial|divs?|divisions?|r) ?\d?", re.IGNORECASE)


class Cell(NamedTuple):
    text: str
    address: str
    """As in a spreadsheet, such as C7."""


Rows = list[list[Cell]]


class SheetGrid(NamedTuple):
    """A row for each set of readings, and a column for each thing read."""

    headings: list[tuple[str, str]]
    """Name and unit."""
    rows: Rows


def key(name: str) -> str:
    """Names match whatever their letter case and spacing."""
    return "".join(name.casefold().split())


def mentions(texts: Sequence[Sequence[str]], wanted: Collection[str]) -> int:
    """How many of the wanted names stand in a sheet."""
    return len(
        {key(split_heading(text)[0]) for row in texts for text in row} & set(map(key, wanted))
    )


def find_table(texts: Sequence[Sequence[str]], wanted: Collection[str]) -> SheetGrid:
    """The sheet with its stages down, whether they were typed down, across or a reading a row."""
    width = max(map(len, texts), default=0)
    rows = [
        [Cell(row[x] if x < len(row) else "", f"{_letters(x)}{y + 1}") for x in range(width)]
        for y, row in enumerate(texts)
    ]
    turned = [list(column) for column in zip(*rows, strict=True)]
    (down, top), (across, left) = _best_line(rows, wanted), _best_line(turned, wanted)
    if not down and not across:
        return _headed(rows, _first_full(rows))
    # One name alone lies in a row and a column alike, so its numbers decide.
    names_across = (down, _numbers(turned[left][top:])) >= (across, _numbers(rows[top][left:]))
    if names_across and not _reading_columns(rows, top, left):
        return _headed(rows, top)
    first = next(y for y, row in enumerate(rows) if _is_wanted(row[left], wanted))
    if found := _reading_columns(rows, first, left):
        return _from_single_readings(rows, left, *found)
    return _headed(turned, left)


def _letters(index: int) -> str:
    return ("" if index < 26 else _letters(index // 26 - 1)) + chr(ord("A") + index % 26)


def _is_wanted(cell: Cell, wanted: Collection[str]) -> bool:
    return bool(mentions([[cell.text]], wanted))


def _best_line(lines: Rows, wanted: Collection[str]) -> tuple[int, int]:
    """How many wanted names the best line holds, and the first such line."""
    counts = [mentions([[cell.text for cell in line]], wanted) for line in lines] or [0]
    return max(counts), counts.index(max(counts))


def _numbers(cells: Sequence[Cell]) -> int:
    return sum(bool(re.match(r"[-+]?[\d.]", cell.text)) for cell in cells)


def _first_full(rows: Rows) -> int:
    filled = [sum(bool(cell.text) for cell in row) for row in rows]
    if not any(filled):
        raise InputError("it is empty")
    return next(y for y, count in enumerate(filled) if 2 * count > max(filled))


def _headed(rows: Rows, top: int) -> SheetGrid:
    headings, body = [split_heading(cell.text) for cell in rows[top]], rows[top + 1 :]
    if body and is_units_row([cell.text for cell in body[0] if cell.text] or [""]):
        units, body = [bare_unit(cell.text) for cell in body[0]], body[1:]
        headings = [
            (name, own or below) for (name, own), below in zip(headings, units, strict=True)
        ]
    return SheetGrid(headings, body)


def _reading_columns(rows: Rows, first: int, names: int) -> tuple[int, list[int]] | None:
    """In a sheet with one reading a row: the row of headings, and the columns of readings."""
    for top in range(first - 1, -1, -1):
        headings = [split_heading(cell.text)[0] for cell in rows[top]]
        columns = [x for x, name in enumerate(headings) if _READING.fullmatch(name)]
        if columns and headings[names] and (_GAUGE.fullmatch(headings[names]) or names > 0):
            return top, columns
    return None


def _from_single_readings(rows: Rows, names: int, top: int, readings: list[int]) -> SheetGrid:
    """Each row keeps its other cells, and its readings move under their gauge's name."""
    headings, body = _headed(rows, top)
    body = [row for row in body if row[names].text]
    gauges = list({key(row[names].text): row[names].text for row in body}.items())
    others = [x for x in range(len(headings)) if x != names and x not in readings]
    blank = Cell("", "")
    return SheetGrid(
        [headings[x] for x in others]
        + [split_heading(name) for _, name in gauges for _ in readings],
        [
            [row[x] for x in others]
            + [
                row[x] if key(row[names].text) == gauge else blank
                for gauge, _ in gauges
                for x in readings
            ]
            for row in body
        ],
    )
