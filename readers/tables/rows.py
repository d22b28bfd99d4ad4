"""What a row near the top of a table is, judged by the samples below it."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from readers.tables.cells import is_number, is_text, number, split_quantity
from readers.tables.headings import bare_unit, is_unit
from readers.tables.moments import is_stamp

_NEXT_ROWS = 8
SUMMARY = re.compile(
    r"(grand |sub)?total|sum|mean|average|avg|m(ax|in)(imum)?\b|st(d|andard)|mittel|合計|平均"
    r"|最[大小]|coef|(gau?ge )?factor|係数",
    re.IGNORECASE,
)
"""The label of a row of numbers that are about the channels, and no sample of them."""

_SETTING = re.compile(
    r"offset|gain|range|scale|cal|sens|rate|filter|ch(annel)?\b|no\b|serial|id\b|レンジ|オフセット",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"(?<![\w.#-])-?\d+[.,]\d|^\W*\d+\W*$|(?<!\S)0$")

Row = Sequence[object]


def number_places(row: Row) -> set[int]:
    return {i for i, cell in enumerate(row) if is_number(cell)}


def is_whole(row: Row, columns: set[int]) -> bool:
    return len(row) > max(columns) and all(str(row[i]).strip() for i in columns)


def is_words(row: Row) -> bool:
    return not any(map(is_number, row)) and sum(map(is_text, row)) > 1


def with_bare_numbers(rows: Sequence[Row]) -> Sequence[Row]:
    """Without the units that samples were typed with. In a heading, '500 kN' is a setting."""
    split = [[None if is_number(cell) else split_quantity(cell) for cell in row] for row in rows]
    if not any(map(any, split)):
        return rows
    later = [
        parts
        for row, parts in zip(rows, split, strict=True)
        if any(parts) or any(map(is_number, row))
    ]
    later = later[len(later) // 2 :]
    counts = Counter(i for parts in later for i, part in enumerate(parts) if part)
    typed = {i for i, count in counts.items() if 2 * count > len(later)}
    bare = []
    for index, (row, parts) in enumerate(zip(rows, split, strict=True)):
        below = rows[index + 1 : index + 1 + _NEXT_ROWS]
        # A row of settings has a label, or numbers far beyond the first samples.
        sample = not any(is_text(c) and not part for c, part in zip(row, parts, strict=True)) and (
            any(map(is_number, row))
            or all(_fits(part[0], i, below) for i, part in enumerate(parts) if part)
        )
        bare.append(
            [
                part[0] if part and (sample or i in typed) else cell
                for i, (cell, part) in enumerate(zip(row, parts, strict=True))
            ]
        )
    return bare


def _fits(figure: str, column: int, below: Sequence[Row]) -> bool:
    cells = [figure, *(row[column] for row in below if column < len(row))]
    own, *others = (abs(number(str(cell).replace(",", ".")) or 0.0) for cell in cells)
    return own <= max(others, default=0.0)


def is_interrupted(cells: Sequence[list[str]], index: int, start: int) -> bool:
    """Whether samples run up to one row of words, and on below it in the same columns."""
    shapes = [(number_places(cells[row]), len(cells[row])) for row in (index - 1, index, start)]
    alike = start == index + 2 and shapes[0] == shapes[1] == shapes[2]
    return alike and 0 in shapes[0][0] and not any(map(is_text, cells[index]))


def leads_on(cells: Sequence[list[str]], index: int, start: int, columns: set[int]) -> bool:
    """Whether a row's first cell is the count or the time just before that of row `start`."""
    if not is_whole(cells[index], columns) or not all(cells[start : start + 3]):
        return False
    own, *following = (row[0] for row in (cells[index], *cells[start : start + 3]))
    if is_stamp(own):
        return is_stamp(following[0]) and len(set(cells[index])) > 1 and start - index <= 2
    values = [number(cell.replace(",", ".")) for cell in (own, *following)]
    if len(values) < 3 or None in values:
        return False
    step, *steps = (b - a for a, b in pairwise(v for v in values if v is not None))
    return min(steps) > 0 and 0.5 * min(steps) < step < 1.5 * max(steps)


def past_summaries(cells: Sequence[list[str]], start: int) -> int:
    """Past rows such as Max or Coefficient, whose label stands where samples have their time."""
    later = [row for row in cells[start:] if any(row)]
    later = later[len(later) // 2 :]
    for index in range(start, len(cells) - len(later) + 1):
        row = cells[index]
        words = [i for i, cell in enumerate(row) if is_text(cell) and not is_stamp(cell)]
        stamped = any(
            2 * sum(is_stamp("".join(each[i : i + 1])) for each in later) > len(later)
            for i in {*words[:3], *words[-1:]}
            if not re.search(r"\d:\d", row[i])
        )
        summary = words and words[0] < 3 and SUMMARY.fullmatch(row[words[0]].strip("."))
        if any(row) and not stamped and not summary:
            return index
    return start


def is_spoilt(row: list[str], columns: set[int]) -> bool:
    """Whether a row has numbers, bare or among words, in at least half the columns of numbers."""
    given = [cell for i, cell in enumerate(row) if i in columns and cell]
    if len(given) > 1 and len(set(given)) == 1:  # one word for every channel names none of them
        return not is_unit(given[0]) and bare_unit(given[0]) == given[0]
    figures = [c for c in given if is_number(c) or split_quantity(c) or _FIGURE.search(c)]
    return 2 * len(figures) >= len(columns)


def is_setting(row: list[str]) -> bool:
    """Whether a row's label is one that loggers put over their samples."""
    label = next(filter(None, row), "")
    return bool(SUMMARY.match(label) or _SETTING.match(label))
