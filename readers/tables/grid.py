"""The cells below a table's heading, as numbers and text."""

import re
from dataclasses import dataclass

import numpy as np

from readers.tables.cells import number
from readers.tables.columns import Cells, Flags
from readers.tables.layout import Layout, as_texts

_FOOTER_ROWS = 12
_TOTAL = re.compile(
    r"(grand |sub)?total|sum|mean|average|avg|m(ax|in)(imum)?\b|st(d|andard)|mittel|合計|平均",
    re.IGNORECASE,
)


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
        count = np.count_nonzero(~np.isnan(cells.values)[rows])
        return bool(count and 10 * count >= np.count_nonzero(cells.text[rows]))

    def places(self, rows: Flags) -> str:
        numbers = np.flatnonzero(rows) + self.first_row
        more = f" and {len(numbers) - 3} more" if len(numbers) > 3 else ""
        return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:3]))}{more}"


def sample_rows(grid: Grid, layout: Layout) -> Flags:
    """The rows that are samples: not empty rows, remarks, headings, or a footer of totals."""
    if not grid.columns:
        return np.zeros(0, dtype=bool)
    named = range(len(grid.columns))[: len(layout.names) or None]
    numeric = [i for i in named if grid.is_numeric(i)]
    keep = ~np.isnan(grid.columns[0].values)
    for column in grid.columns[1:]:
        rest = np.flatnonzero(~keep)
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
    for row in np.flatnonzero(keep)[::-1][:_FOOTER_ROWS]:
        if not leading[row] and not _TOTAL.match(next(filter(None, grid.row(row)))):
            break
        keep[row] = False
    return keep
