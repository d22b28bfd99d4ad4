"""Reading the cells of one sheet of a workbook."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from readers.dataset import Contents
from readers.errors import ReadError
from readers.settings import Settings
from readers.source import HEAD_ROWS, LONG_HEAD_ROWS, Source
from readers.tables.columns import Cells, parse_cells
from readers.tables.layout import Layout, telling_rows
from readers.tables.marks import OTHER, find_decimal, is_contradicted
from readers.tables.sheets import Rows, opened_slowly
from readers.tables.stated import chosen_layout
from readers.tables.table import read_cells

_LITERAL = re.compile(r'"[^"]*"|\\.')  # in a number format
_SMALL_PERCENTAGE = 0.2


def sheet_layout(rows: Rows, settings: Settings) -> Layout:
    rows = rows[: settings.last_row]
    if stated := max(settings.heading_row or 0, settings.units_row or 0, settings.first_row or 0):
        return chosen_layout(rows[: stated + HEAD_ROWS], None, settings)
    return chosen_layout(telling_rows(rows[:LONG_HEAD_ROWS], HEAD_ROWS), None, settings)


def read_sheet(name: str, rows: Rows, layout: Layout, source: Source) -> Contents:
    last = source.settings.last_row
    if not (data := rows[layout.start : last]):
        raise ReadError(f"sheet {name!r} has no rows of samples from row {layout.start + 1} on")
    arrays = [_column(data, index) for index in range(max(1, *map(len, data)))]
    texts = [array[HEAD_ROWS:] for array in arrays if array.dtype == object]
    later = (list(zip(*texts, strict=True)) for _ in range(bool(texts)))
    decimal = source.settings.decimal or find_decimal(data[:HEAD_ROWS], later, None, source)
    columns = [parse_cells(array, decimal) for array in arrays]
    worded = [cells for cells, array in zip(columns, arrays, strict=True) if array.dtype == object]
    if not source.settings.decimal and is_contradicted(worded, decimal):
        decimal = OTHER[decimal]
        columns = [parse_cells(array, decimal) for array in arrays]
    _show_percentages(name, columns, layout, source)
    after = {"after the samples": [(last + 1, len(rows))]} if last and last < len(rows) else {}
    return read_cells(columns, layout, decimal, source, after)


def _column(rows: Rows, index: int) -> np.ndarray:
    """Floats if it holds only numbers and gaps, since words take several times the memory."""
    cells = [row[index] if index < len(row) and row[index] != "" else np.nan for row in rows]
    column = pd.Series(cells)
    return column.to_numpy(None if column.dtype.kind in "fiu" else object, copy=True)


def _show_percentages(name: str, columns: list[Cells], layout: Layout, source: Source) -> None:
    """A cell that shows 0.25% holds 0.0025, which is wrong under a heading in per cent."""
    wanted = [i for i in range(len(columns)) if layout.unit_of(i).lower() in ("%", "percent")]
    if not wanted:
        return
    shown = _shown_as_percentages(name, wanted, layout.start, source)
    for index in wanted:
        values = columns[index].values
        if shown is not None:
            rows = [row for row in shown[index] if row < len(values)]
            values[rows] = [float(f"{100 * value:.15g}") for value in values[rows]]
        elif 0 < np.fmax.reduce(np.abs(values)) < _SMALL_PERCENTAGE:
            source.warnings.append(
                f"{''.join(layout.names[index : index + 1]) or 'A column'} is in per cent, and "
                "small. If its cells show a % sign, they were read 100 times too small; save the "
                "workbook as .xlsx."
            )


def _shown_as_percentages(
    name: str, wanted: list[int], start: int, source: Source
) -> dict[int, list[int]] | None:
    """The rows in each of these columns; None for a kind of workbook that does not tell."""
    with suppress(Exception), opened_slowly(source) as book:  # openpyxl raises many kinds
        found: dict[int, list[int]] = {index: [] for index in wanted}
        rows = book[name].iter_rows(min_row=start + 1, min_col=1, max_col=max(wanted) + 1)
        for number, row in enumerate(rows):
            if number > HEAD_ROWS and not any(found.values()):
                break
            for index in wanted:
                cell = row[index]
                if isinstance(cell.value, int | float) and "%" in _LITERAL.sub(
                    "", cell.number_format
                ):
                    found[index].append(number)
        return found
    return None
