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
from readers.tables.moments import is_stamp
from readers.tables.rows import (
    SUMMARY,
    Row,
    is_interrupted,
    is_setting,
    is_spoilt,
    is_whole,
    is_words,
    leads_on,
    number_places,
    past_summaries,
    with_bare_numbers,
)

_SURE_STREAK = 8
# Some loggers label the rows of their heading in its first column.
_ROW_LABELS = {
    "names": re.compile(
        r"\W*((ch(annel)?[ _]?)?(name|label)s?|名称|名前|CH名称|通道名称?)\W*", re.I
    ),
    "units": re.compile(r"\W*(units?|einheit|unité|単位|单位)\W*", re.I),
}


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
    """Text that keeps the row just above the data from being their first, as in 'ca. 0'."""
    names_row: int | None = None
    units_row: int | None = None
    title_rows: Sequence[int] = ()
    """Indices of the rows of `preamble`."""
    doubtful_rows: Sequence[int] = ()
    """Those of them that look like samples."""
    footer: str | None = None
    """How the line begins with which the format closes its samples."""
    own_clocks: bool = False
    """Whether the format says which time column each channel has."""
    segmented: bool = False
    """Whether the format repeats its heading within one recording."""

    def unit_of(self, column: int) -> str:
        below, heading = ("".join(row[column : column + 1]) for row in (self.units, self.names))
        return below or split_heading(heading)[1]

    @property
    def has_units(self) -> bool:
        return any(is_unit(self.unit_of(i)) for i in range(max(len(self.names), len(self.units))))


def find_layout(rows: Sequence[Row]) -> Layout:
    """Find the data, and the rows of names and units above them."""
    check_limit("columns", max(map(len, rows), default=0))
    layout = _first_table(rows)
    while later := _table_after_settings(rows, layout):
        layout = later
    # So many rows of nothing but figures are a table, though perhaps with another separator.
    titles = zip(layout.title_rows, layout.preamble, strict=True)
    figures = [row for row, text in titles if re.fullmatch(r"[-+\d.,;|\s]{3,}", text)]
    above = [row for row in figures if row < (layout.names_row or layout.start)]
    if any(b - a == _SURE_STREAK for a, b in zip(above, above[_SURE_STREAK:], strict=False)):
        return replace(layout, doubtful_rows=above)
    return layout


def telling_rows(rows: Sequence[Row], usual: int) -> Sequence[Row]:
    """The first `usual` rows, or all of them if those do not reach the table that they end in."""

    def shapes(some: Sequence[Row]) -> set[tuple[bool, ...]]:
        return {tuple(is_number(cell) for cell in row[:8] if cell != "") for row in some}

    early, late = shapes(rows[usual - _SURE_STREAK : usual]), shapes(rows[-_SURE_STREAK:])
    return rows[:usual] if any(map(any, early & late)) else rows


def _table_after_settings(rows: Sequence[Row], first: Layout) -> Layout | None:
    """A list of channels and their settings has no units or times, and a longer table follows."""
    if first.has_units or any(map(is_stamp, rows[first.start][:3])):
        return None
    end = next((i for i in range(first.start, len(rows)) if is_words(rows[i])), None)
    if end is None:
        return None
    try:
        later = _first_table(rows[end:])
    except ReadError:
        return None
    above = [row for row in rows[first.start : end] if any(map(is_number, row))]
    labels = any(
        len({str(row[i]) for row in above if i < len(row) and is_text(row[i])}) == len(above) > 1
        for i in range(len(above[0]) if above else 0)
    )
    start = end + later.start
    richer = later.has_units or any(map(is_stamp, rows[start][:3]))
    reshaped = number_places(rows[start]) != number_places(rows[first.start])
    longer = len(rows) - start > len(above)
    if later.names_row is None:
        return None
    if later.names == first.names or richer + (labels and reshaped) + longer < 2:
        return None
    units = None if later.units_row is None else end + later.units_row
    layout = layout_at(rows, start, end + later.names_row, units)
    # Numbers alone might after all be samples.
    doubtful = () if labels else range(first.start, first.start + len(above))
    return replace(layout, spoilt=later.spoilt, doubtful_rows=doubtful)


def _first_table(rows: Sequence[Row]) -> Layout:
    written = _first_rows(rows)
    rows = with_bare_numbers(written)
    numbers = [number_places(row) for row in rows]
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
        if is_data[index] and not any(is_heading[index:start]) and is_whole(rows[index], columns):
            start = index
        elif is_heading[index] and cells[index] in cells[:index]:
            first = cells.index(cells[index])
            start = next(i for i in range(first, len(rows)) if is_data[i])
            break
        elif any(is_heading[:index]) and (
            leads_on(cells, index, start, columns) or is_interrupted(cells, index, start)
        ):
            # Rows of words between them are remarks, unless they give units.
            between = [cell for row in cells[index + 1 : start] for cell in row]
            if not any(is_unit(cell) or split_heading(cell)[1] for cell in between):
                start = index
    start, summed = (past := past_summaries(cells, start)), past > start

    # A first sample with a stray word in it is no heading, if a whole one stands above.
    stray = bool(
        start
        and not summed
        and any(is_heading[i] and columns <= texts[i] for i in range(max(0, start - 4), start - 1))
        and is_spoilt(cells[start - 1], columns)
    )
    if stray:
        is_heading[start - 1] = False
    # Channels may have numbers for names, after a first one such as "Time".
    if start and not any(is_heading[:start]) and is_whole(rows[start - 1], columns):
        is_heading[start - 1] = True
    names, units = _heading_rows(cells[: start - stray], is_heading, columns)
    # Such a row is kept if its first cell shows it to be a sample.
    if stray and 0 not in texts[start - 1] - texts[start] and numbers[start - 1]:
        label = "".join(cells[start - 1][:1])
        if is_stamp(label) == is_stamp(cells[start][0]) and not SUMMARY.match(label):
            start, stray = start - 1, False
    layout = layout_at(written, start, names, units)
    below = max(-1 if row is None else row for row in (names, units))
    doubtful = [
        i
        for i in layout.title_rows
        if i > below and columns <= numbers[i] and texts[i] <= texts[start] and len(columns) > 1
        if not SUMMARY.match(cells[i][0]) and is_stamp(cells[i][0]) == is_stamp(cells[start][0])
    ]
    layout = replace(layout, doubtful_rows=doubtful)
    if start and start - 1 not in (names, units) and (names, units) != (None, None):
        unread = sorted(columns - numbers[start - 1])
        label = "".join(cells[start - 1][unread[0] :][:1]) if unread else ""
        spoilt = stray or (unread == [min(columns)] and len(columns) > 1)
        if spoilt and label.strip("-=_:") and not is_setting(cells[start - 1]):
            return replace(layout, spoilt=label)
    return layout


def layout_at(rows: Sequence[Row], start: int, names: int | None, units: int | None) -> Layout:
    """The layout of a table whose rows of data, names and units are known."""
    cells = [as_texts(row) for row in rows[:start]]
    title_rows = [i for i, row in enumerate(cells) if any(row) and i not in (names, units)]
    titles = [list(filter(None, cells[index])) for index in title_rows]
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
        names_row=names,
        units_row=units,
        title_rows=title_rows,
    )


def as_texts(row: Row) -> list[str]:
    """A row's cells as tidy text, with an empty string for an empty cell."""
    return ["" if cell is None or cell != cell else _as_text(cell) for cell in row]


def _as_text(cell: object) -> str:
    whole = isinstance(cell, float) and cell.is_integer()
    return " ".join((f"{cell:.0f}" if whole else str(cell)).split())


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
        and not (names and 0 in number_places(above[names]) == number_places(above[names - 1]))
        and not all(is_unit(cell) and len(cell) > 1 for cell in given[names])
    ]
    if pairs:
        _, units, names = max(pairs)
        # The channels' numbers may stand between their names and their units.
        if names and all(map(str.isdecimal, given[names])) and is_heading[names - 1]:
            names -= len(given[names - 1]) == len(given[names])
        return names, units
    # A row of units with no names. Single letters, such as t, F and d, are names.
    if nearest is not None and all(is_unit(cell) and len(cell) > 1 for cell in given[nearest]):
        return None, nearest
    over = given.get(nearest - 1, []) if nearest else []
    if nearest and len(over) == len(given[nearest]) > 1 and all(map(is_unit, over)):
        return nearest, nearest - 1
    return nearest, None
