"""Cells far from a sheet's table, which would make it a huge rectangle of nothing."""

from array import array
from typing import Any

import numpy as np

from readers.errors import ReadError
from readers.limits import LIMITS, check_limit

_SMALL_SHEET = 2_000_000  # cells
_SPARSE = 50  # cells of the rectangle to each that is filled
_MOST_EMPTY = 20_000_000  # calamine takes 40 bytes for each
_FAR_ROWS, _FAR_COLUMNS = 1000, 50
_FEW = 20


class Filled:
    """The cells of a sheet that hold something, with their rows and columns from 0."""

    def __init__(self) -> None:
        self.rows, self.columns = array("q"), array("q")
        self.values: list[Any] = []

    def add(self, row: int, column: int, value: Any) -> None:
        if value is not None and value != "":
            self.rows.append(row)
            self.columns.append(column)
            self.values.append(float(value) if type(value) is int else value)


def is_sparse(rows: int, columns: int, filled: int) -> bool:
    most = min(max(_SMALL_SHEET, _SPARSE * filled), filled + _MOST_EMPTY)
    return rows * columns > most or columns > LIMITS["columns"]


def check_extent(rows: int, columns: int) -> None:
    check_limit("columns", columns)
    if rows * columns > LIMITS["cells in a sheet"]:
        raise ReadError(
            f"it has more than the limit of {LIMITS['cells in a sheet']:,} cells in a sheet, "
            f"reaching to row {rows} and column {columns}; delete any cells far from the table, "
            "or export it as CSV"
        )


def without_strays(name: str, cells: Filled, warnings: list[str]) -> list[list[Any]]:
    """A sheet's rows up to their last cell, less a few cells that lie past a wide empty space."""
    from openpyxl.utils import get_column_letter

    rows, columns = np.asarray(cells.rows), np.asarray(cells.columns)
    height = _reach(rows, _FAR_ROWS)
    width = _reach(columns[rows < height], _FAR_COLUMNS)
    check_extent(height, width)
    table: list[list[Any]] = [[] for _ in range(height)]
    strays = []
    for i, j, cell in zip(cells.rows, cells.columns, cells.values, strict=True):
        if i < height and j < width:
            table[i] += [""] * (j - len(table[i])) + [cell]
        else:
            strays.append(f"{get_column_letter(j + 1)}{i + 1}")
    if strays:
        more = f" and {len(strays) - 3} more" if len(strays) > 3 else ""
        warnings.append(
            f"In sheet {name!r}, cells far from the table were left out: "
            f"{', '.join(strays[:3])}{more}."
        )
    return table


def _reach(places: np.ndarray, far: int) -> int:
    ordered = np.sort(places)
    for last in np.flatnonzero(np.diff(ordered) > far).tolist():
        beyond = len(ordered) - last - 1
        if beyond <= min(last, max(_FEW, len(ordered) // 100)):
            return int(ordered[last]) + 1
    return int(places.max(initial=-1)) + 1
