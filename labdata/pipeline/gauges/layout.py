"""The layout of a typed sheet, found from the names that the description gives."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from labdata.errors import InputError
from readers.tables.headings import bare_unit, is_unit, is_units_row, split_heading

GAUGE = re.compile(r"ga(u)?ges?|points?|studs?|stations?|locations?|name|id", re.IGNORECASE)
READING = re.compile(r"(readings?|values?|dial|divs?|divisions?|r) ?\d?", re.IGNORECASE)
_REPEAT = re.compile(
    r"(.+?)(?:[ _]?(?:\(\d\)|[ _.#]\d|'+)"
    r"|[ _,(-]+(?:before|after|start|end|first|second|1st|2nd|again|repeat|check)\)?)",
    re.IGNORECASE,
)
_HEADING_ROWS = 30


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
    passed: Sequence[list[Cell]] = ()
    """Lines of numbers that stand before the headings."""


def key(name: str) -> str:
    """Names match whatever their letter case and spacing."""
    return "".join(name.casefold().split())


def column_key(name: str, wanted: Collection[str]) -> str:
    return key(column_name(name, wanted))


def column_name(name: str, wanted: Collection[str]) -> str:
    """A second reading may stand under 'H3 (2)' or 'Invar after'. `wanted` are keys."""
    repeat = _REPEAT.fullmatch(name)
    again = key(name) not in wanted and repeat and key(repeat[1]) in wanted
    return repeat[1] if again and repeat else name


def mentions(texts: Sequence[Sequence[str]], wanted: Collection[str]) -> int:
    """How many of the wanted names stand in a sheet."""
    keys = set(map(key, wanted))
    names = {text for row in texts for text in row if text}
    return len({column_key(split_heading(name)[0], keys) for name in names} & keys)


def names_in(texts: Sequence[Sequence[str]], wanted: Collection[str]) -> int:
    """As `mentions`, but a name may be spread over two lines of headings."""
    rows = _cells(texts, "")
    joined = (_two_lines(lines, wanted, ())[0] for lines in (rows, _turned(rows)))
    return max(mentions(texts, wanted), *joined)


def _cells(texts: Sequence[Sequence[str]], prefix: str) -> Rows:
    width = max(map(len, texts), default=0)
    return [
        [
            Cell(row[x] if x < len(row) else "", f"{prefix}{_letters(x)}{y + 1}")
            for x in range(width)
        ]
        for y, row in enumerate(texts)
    ]


def _turned(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def joined_headings(
    upper: Sequence[str], lower: Sequence[str], known: Collection[str]
) -> list[str]:
    """One heading from two. A merged cell has its text in its first column only."""
    headings, over = [], ""
    for above, below in zip(upper, lower, strict=True):
        over = above or (over if below else "")
        name, unit = split_heading(over)
        both = f"{name} {below}".strip() + (f" [{unit}]" if unit else "")
        if not below:
            headings.append(above)
        elif mentions([[both]], known):
            headings.append(both)
        elif mentions([[below]], known):
            headings.append(f"{below} [{unit}]" if unit and not split_heading(below)[1] else below)
        elif above and not unit and is_unit(below) and below not in ("N", "S"):
            headings.append(f"{above} [{bare_unit(below)}]")
        else:
            headings.append(both)
    return headings


def _two_lines(
    lines: Rows, wanted: Collection[str], channels: Collection[str]
) -> tuple[int, int, list[str]]:
    """The pair of lines that holds most names: how many, the lower line, and the headings."""
    texts = [[cell.text for cell in line] for line in lines[:_HEADING_ROWS]]
    best: tuple[int, int, list[str]] = (0, 0, [])
    for y in range(1, len(texts)):
        # Under a line of names, the first readings are no headings.
        numbers = sum(bool(re.fullmatch(r"[-+]?(\d{3,}|\d+[.,]\d+)", text)) for text in texts[y])
        if any(texts[y - 1]) and any(texts[y]) and not numbers:
            headings = joined_headings(texts[y - 1], texts[y], [*wanted, *channels])
            if (count := mentions([headings], wanted)) > best[0]:
                best = (count, y, headings)
    return best


def _with_one_heading(lines: Rows, wanted: Collection[str], channels: Collection[str]) -> Rows:
    """The lines, with headings that stood on two of them gathered on the lower."""
    count, y, headings = _two_lines(lines, wanted, channels)
    alone, top = _best_line(lines, wanted)
    spent = count > alone
    if not spent:
        if not (alone > 1 and top and sum(bool(cell.text) for cell in lines[top - 1]) > 1):
            return lines
        # The names are whole, but a heading such as Stage may be merged down from above.
        y = top
        headings = [b.text or a.text for a, b in zip(lines[y - 1], lines[y], strict=True)]
    lower = [cell._replace(text=text) for cell, text in zip(lines[y], headings, strict=True)]
    upper = [cell._replace(text="") if spent else cell for cell in lines[y - 1]]
    return [*lines[: y - 1], upper, lower, *lines[y + 1 :]]


def find_table(
    texts: Sequence[Sequence[str]],
    wanted: Collection[str],
    channels: Collection[str] = (),
    prefix: str = "",
) -> SheetGrid:
    """The sheet with its stages down, whether they were typed down, across or a reading a row.

    `channels` are other names that it may hold, and `prefix` goes before each address.
    """
    rows = _cells(texts, prefix)
    rows, turned = (_with_one_heading(each, wanted, channels) for each in (rows, _turned(rows)))
    (down, top), (across, left) = _best_line(rows, wanted), _best_line(turned, wanted)
    if not down and not across:
        return _headed(rows, _first_full(rows))
    # One name alone lies in a row and a column alike, so its numbers decide.
    names_across = (down, _numbers(turned[left][top:])) >= (across, _numbers(rows[top][left:]))
    if names_across and not _reading_columns(rows, top, left):
        return _headed(rows, top)
    rows = _turned(turned)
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
    passed = [row for row in rows[:top] if 2 * _numbers(row) > len(row)]
    return SheetGrid(headings, _realigned(body, [key(name) for name, _ in headings]), passed)


def _realigned(body: Rows, names: list[str]) -> Rows:
    """Headings that are typed again lower down, as on a new day, may stand in another order."""
    order, rows = list(range(len(names))), []
    for row in body:
        again = [key(split_heading(cell.text)[0]) for cell in row]
        if any(names) and sorted(again) == sorted(names):
            places = iter(sorted(range(len(again)), key=again.__getitem__))
            for index in sorted(range(len(names)), key=names.__getitem__):
                order[index] = next(places)
        rows.append([row[index] for index in order])
    return rows


def _reading_columns(rows: Rows, first: int, names: int) -> tuple[int, list[int]] | None:
    """In a sheet with one reading a row: the row of headings, and the columns of readings."""
    for top in range(first - 1, -1, -1):
        headings = [split_heading(cell.text)[0] for cell in rows[top]]
        columns = [x for x, name in enumerate(headings) if READING.fullmatch(name)]
        if columns and headings[names] and (GAUGE.fullmatch(headings[names]) or names > 0):
            return top, columns
    return None


def _from_single_readings(rows: Rows, names: int, top: int, readings: list[int]) -> SheetGrid:
    """Each row keeps its other cells, and its readings move under their gauge's name."""
    headings, body, _ = _headed(rows, top)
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
