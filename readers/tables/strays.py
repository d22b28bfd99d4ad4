"""Cells far from a sheet's table, which would make it a huge rectangle of nothing."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from readers.errors import ReadError
from readers.limits import LIMITS, check_limit

_SMALL_SHEET = 2_000_000  # cells
_SPARSE = 50  # cells of the rectangle to each that is filled
_FAR_ROWS, _FAR_COLUMNS = 1000, 50
_FEW = 20


def is_sparse(rows: int, columns: int, filled: int) -> bool:
    return rows * columns > max(_SMALL_SHEET, _SPARSE * filled) or columns > LIMITS["columns"]


def check_filled(rows: int, columns: int, filled: int) -> None:
    """Refuse a sheet that would take much memory for few cells."""
    check_limit("columns", columns)
    if rows * columns > filled + LIMITS["empty cells in a sheet"]:
        raise ReadError(
            f"it has more than the limit of {LIMITS['empty cells in a sheet']:,} empty cells in a "
            f"sheet, reaching to row {rows} and column {columns}; delete the cells far from "
            "the table"
        )
    check_limit("cells in a sheet", rows * columns)


def without_strays(
    name: str, rows: Iterable[Sequence[Any]], warnings: list[str]
) -> list[list[Any]]:
    """A sheet's rectangle, less a few cells that lie past a wide empty space."""
    from openpyxl.utils import get_column_letter

    cells = [
        (i, j, cell)
        for i, row in enumerate(rows)
        for j, cell in enumerate(row)
        if cell is not None and cell != ""
    ]
    height = _reach([i for i, _, _ in cells], _FAR_ROWS)
    width = _reach([j for i, j, _ in cells if i < height], _FAR_COLUMNS)
    check_filled(height, width, len(cells))
    table: list[list[Any]] = [[""] * width for _ in range(height)]
    strays = []
    for i, j, cell in cells:
        if i < height and j < width:
            table[i][j] = float(cell) if type(cell) is int else cell
        else:
            strays.append(f"{get_column_letter(j + 1)}{i + 1}")
    if strays:
        more = f" and {len(strays) - 3} more" if len(strays) > 3 else ""
        warnings.append(
            f"In sheet {name!r}, cells far from the table were left out: "
            f"{', '.join(strays[:3])}{more}."
        )
    return table


def _reach(places: list[int], far: int) -> int:
    ordered = np.sort(places)
    for last in np.flatnonzero(np.diff(ordered) > far).tolist():
        beyond = len(ordered) - last - 1
        if beyond <= min(last, max(_FEW, len(ordered) // 100)):
            return int(ordered[last]) + 1
    return max(places, default=-1) + 1
