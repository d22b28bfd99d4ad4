"""The cells below a table's heading, as numbers and text."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from readers.account import row_list
from readers.settings import Settings
from readers.tables.cells import is_fault, number
from readers.tables.columns import Cells, Flags, has_number
from readers.tables.layout import Layout, as_texts
from readers.tables.moments import is_stamp
from readers.tables.rows import SUMMARY

_FOOTER_ROWS = 12
_UNTIMED_ROWS = 4
_LOOKED_AT = 50


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows from a layout's `start` on."""

    columns: list[Cells]
    first_row: int
    """The file's number for the first row, from 1."""

    def row(self, index: int) -> list[str]:
        return as_texts([column.at(index) for column in self.columns])

    def is_numeric(self, column: int, rows: Flags | slice = slice(None)) -> bool:
        """Whether a column holds numbers, as against text with the odd number in it."""
        cells = self.columns[column]
        texts = np.count_nonzero(cells.text[rows]) if len(cells.words) else 0
        if not texts and isinstance(rows, slice):
            return has_number(cells.values[rows])
        count = np.count_nonzero(~np.isnan(cells.values)[rows])
        if not texts or 10 * count >= texts:
            return bool(count)
        # A gauge that has failed leaves one word in all its later rows.
        chosen = np.zeros_like(cells.text)
        chosen[rows] = cells.text[rows]
        words = cells.words[chosen[cells.word_rows]]
        if not any(map(is_fault, words[:: max(1, len(words) // _LOOKED_AT)])):
            return False
        codes, distinct = pd.factorize(words)
        others = np.count_nonzero(~np.array([is_fault(word) for word in distinct])[codes])
        return bool(10 * count >= others)

    def places(self, rows: Flags) -> str:
        return row_list(np.flatnonzero(rows) + self.first_row)


def sample_rows(grid: Grid, layout: Layout, settings: Settings) -> Flags:
    """The rows that are samples: not empty rows, remarks, headings, or a footer of totals."""
    if not grid.columns:
        return np.zeros(0, dtype=bool)
    named = range(len(grid.columns))[: len(layout.names) or None]
    numeric = [i for i in named if grid.is_numeric(i) and has_number(grid.columns[i].values)]
    keep = ~np.isnan(grid.columns[0].values)
    for column in grid.columns[1:]:
        if not len(rest := np.flatnonzero(~keep)):
            break
        keep[rest] = ~np.isnan(column.values[rest])
    if not numeric:
        return keep
    # A label in the first column makes a title row, unless the rest is a full row of numbers.
    leading = grid.columns[numeric[0]].text
    labelled = np.flatnonzero(keep & leading)
    numbers = np.sum([~np.isnan(grid.columns[i].values[labelled]) for i in numeric], axis=0)
    numbered_names = any(number(name) is not None for name in filter(None, layout.names))
    # With only two columns, a label and its value would look like such a row.
    telling = (len(numeric) > 2 or numeric[0] > 0) and not numbered_names
    keep[labelled] = (numbers == len(numeric) - 1) & telling
    # So does a label where samples have their date or time.
    unstamped = _unstamped(grid, numeric[0])
    for row in np.flatnonzero(keep & unstamped).tolist():
        full = not any(np.isnan(grid.columns[i].values[row]) for i in numeric)
        keep[row] = full and not SUMMARY.match(next(filter(None, grid.row(row))))
    for row in np.flatnonzero(keep)[::-1][: 0 if settings.last_row else _FOOTER_ROWS]:
        label = next(filter(None, grid.row(row)))
        if not leading[row] and not unstamped[row] and not SUMMARY.match(label):
            break
        keep[row] = False
    keep[_untimed_edges(grid, keep, settings)] = False
    if settings.first_row:  # it is a sample, whatever its label
        keep[0] = any(not np.isnan(grid.columns[i].values[0]) for i in numeric)
    return keep


def _untimed_edges(grid: Grid, keep: Flags, settings: Settings) -> list[int]:
    """The few rows at the top, or set apart at the foot, that lack the time all the others have."""
    cells, rows = grid.columns[0], np.flatnonzero(keep)
    timed = (cells.text | ~np.isnan(cells.values))[rows]
    if not 0 < np.count_nonzero(~timed) <= min(_UNTIMED_ROWS, len(rows) // 4):
        return []
    top, end = int(timed.argmax()), len(rows) - int(timed[::-1].argmax())
    rising = (np.diff(cells.values[rows[top:end]]) > 0).all() or is_stamp(cells.at(rows[top]))
    if not rising or not timed[top:end].all():
        return []
    apart = end < len(rows) and rows[end] > rows[end - 1] + 1 and not settings.last_row
    return rows[: 0 if settings.first_row else top].tolist() + rows[end:].tolist() * bool(apart)


def _unstamped(grid: Grid, before: int) -> Flags:
    """Rows with a word in a leading column of dates or times."""
    found = np.zeros_like(grid.columns[0].text)
    for cells in grid.columns[:before]:
        some = cells.words[:: max(1, len(cells.words) // _LOOKED_AT)]
        if 2 * sum(map(is_stamp, some)) > len(some):
            # Few stamps begin with anything but a digit, so few need be matched.
            initials = cells.words.astype("U1")
            for index in np.flatnonzero((initials < "0") | (initials > "9")):
                row = cells.word_rows[index]
                found[row] = cells.text[row] and not is_stamp(cells.words[index])
            break
    return found
