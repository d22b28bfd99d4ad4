"""Where a table's names, units and data are, judged from its first rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from readers.errors import ReadError
from readers.limits import check_limit
from readers.tables.cells import is_number, is_text
from readers.tables.headings import bare_unit, is_unit, is_units_row, split_heading

_SURE_STREAK = 8
# Some loggers label the rows of their heading in its first column.
_ROW_LABELS = {
    "names": re.compile(
        r"\W*((ch(annel)?[ _]?)?(name|label)s?|名称|名前|CH名称|通道名称?)\W*", re.I
    ),
    "units": re.compile(r"\W*(units?|einheit|unité|単位|单位)\W*", re.I),
}

Row = Sequence[object]


@dataclass(frozen=True)
class Layout:
    """A table's heading. `names` and `units` are empty where it has none."""

    start: int
    """Index of the first row of data."""
    names: list[str]
    units: list[str]
    preamble: list[str]
    """The other rows above the data, as text."""
    facts: dict[str, str] = field(default_factory=dict)
    """Those of them that give a value for a label."""
    spoilt: str | None = None
    """Text that keeps the row just above the data from being their first, as in '0.0 s'."""


def find_layout(rows: Sequence[Row]) -> Layout:
    """Find the data, and the rows of names and units above them."""
    check_limit("columns", max(map(len, rows), default=0))
    rows = _first_rows(rows)
    numbers = [{i for i, cell in enumerate(row) if is_number(cell)} for row in rows]
    texts = [{i for i, cell in enumerate(row) if is_text(cell)} for row in rows]
    columns = _numeric_columns(numbers)
    is_data = [
        bool(found & columns) and min(columns) not in text and len(text & columns) <= len(found)
        for found, text in zip(numbers, texts, strict=True)
    ]
    is_heading = [
        not data and 2 * len(text & columns) >= len(columns) and len(text) >= min(2, len(columns))
        for data, text in zip(is_data, texts, strict=True)
    ]
    cells = [as_texts(row) for row in rows]

    start = _first_sure_row(is_data, [any(row) for row in cells])
    # Earlier data may lie above a remark or a repeat of the heading.
    for index in range(start - 1, -1, -1):
        if is_data[index] and not any(is_heading[index:start]) and _whole(rows[index], columns):
            start = index
        elif is_heading[index] and cells[index] in cells[:index]:
            first = cells.index(cells[index])
            start = next(i for i in range(first, len(rows)) if is_data[i])
            break

    # Channels may have numbers for names, after a first one such as "Time".
    if start and not any(is_heading[:start]) and _whole(rows[start - 1], columns):
        is_heading[start - 1] = True
    names, units = _heading_rows(cells[:start], is_heading, columns)
    layout = layout_at(rows, start, names, units)
    if start and start - 1 not in (names, units) and columns - numbers[start - 1] == {min(columns)}:
        label = "".join(cells[start - 1][min(columns) :][:1])
        if len(columns) > 1 and (names, units) != (None, None) and re.search(r"\d", label):
            return replace(layout, spoilt=label)
    return layout


def layout_at(rows: Sequence[Row], start: int, names: int | None, units: int | None) -> Layout:
    """The layout of a table whose rows of data, names and units are known."""
    cells = [as_texts(row) for row in rows[:start]]
    titles = [
        list(filter(None, row))
        for index, row in enumerate(cells)
        if any(row) and index not in (names, units)
    ]
    facts: dict[str, str] = {}
    for first, *rest in titles:
        label, _, value = (first, "", " ".join(rest)) if rest else first.partition(": ")
        if value and is_text(label):
            facts.setdefault(label.rstrip(" :"), value)
    return Layout(
        start,
        names=[] if names is None else cells[names],
        units=[] if units is None else [bare_unit(cell) for cell in cells[units]],
        preamble=[" ".join(row) for row in titles],
        facts=facts,
    )


def as_texts(row: Row) -> list[str]:
    """A row's cells as tidy text, with an empty string for an empty cell."""
    return ["" if cell is None or cell != cell else _as_text(cell) for cell in row]


def _as_text(cell: object) -> str:
    whole = isinstance(cell, float) and cell.is_integer()
    return " ".join((f"{cell:.0f}" if whole else str(cell)).split())


def _whole(row: Row, columns: set[int]) -> bool:
    return len(row) > max(columns) and all(str(row[i]).strip() for i in columns)


def _first_rows(rows: Sequence[Row]) -> Sequence[Row]:
    """Enough rows to judge by: up to well into the first long streak of like rows of numbers."""
    streak = 0
    for index, row in enumerate(rows):
        cells = [cell for cell in row[:8] if cell != ""]
        if cells:
            streak = streak + 1 if 2 * sum(map(is_number, cells)) >= len(cells) else 0
        if streak >= 5 * _SURE_STREAK and 2 * streak > index:
            return rows[: index + 1]
    return rows


def _numeric_columns(numbers: Sequence[set[int]]) -> set[int]:
    filled = [row for row in numbers if row]
    if not filled:
        raise ReadError("it holds no table of numbers; check that it is the logger's export")
    later = filled[len(filled) // 2 :]
    counts = Counter(column for row in later for column in row)
    return {column for column, count in counts.items() if 2 * count >= max(counts.values())}


def _first_sure_row(is_data: Sequence[bool], filled: Sequence[bool]) -> int:
    """The start of the first long streak of data; shorter ones may be numbers in a title block."""
    streaks: list[list[int]] = [[]]
    for index, data in enumerate(is_data):
        if data:
            streaks[-1].append(index)
        elif filled[index] and streaks[-1]:
            streaks.append([])
    needed = min(_SURE_STREAK, max(map(len, streaks)))
    if not needed:
        raise ReadError("it holds no table of numbers; check that it is the logger's export")
    return next(streak[0] for streak in streaks if len(streak) >= needed)


def _heading_rows(
    above: Sequence[list[str]], is_heading: Sequence[bool], columns: set[int]
) -> tuple[int | None, int | None]:
    """Indices of the row of names and the row of units."""
    filled = [index for index, row in enumerate(above) if any(row)]
    given = {
        index: [c for i, c in enumerate(above[index]) if c and i in columns] for index in filled
    }
    nearest = next((index for index in reversed(filled) if is_heading[index]), None)
    if nearest is not None and any(all(split_heading(cell)) for cell in given[nearest]):
        candidates = [index for index in filled if index >= nearest]
    else:
        candidates = filled  # loggers put rows of settings between the units and the data
    labelled = {
        role: index
        for index in filled
        for role, label in _ROW_LABELS.items()
        if label.fullmatch(next(filter(None, above[index])))
    }
    if len(labelled) == 2:
        return labelled["names"], labelled["units"]
    pairs = [
        (sum(map(is_unit, given[units])), units, names)
        for names, units in pairwise(filled)
        if units in candidates
        and 2 * len(given[names]) > len(columns)
        and is_units_row(given[units])
        and not all(is_unit(cell) and len(cell) > 1 for cell in given[names])
    ]
    if pairs:
        _, units, names = max(pairs)
        return names, units
    # A row of units with no names. Single letters, such as t, F and d, are names.
    if nearest is not None and all(is_unit(cell) and len(cell) > 1 for cell in given[nearest]):
        return None, nearest
    return nearest, None
