"""Cells that were typed with their unit, such as '0.093 mm'."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from readers.tables.cells import number, split_quantity
from readers.tables.columns import Cells
from readers.tables.layout import Layout

_LOOKED_AT = 500


def with_quantities(columns: list[Cells], layout: Layout, decimal: str) -> list[Cells]:
    """Those in their column's unit become numbers. One in another unit stays text."""
    found = {
        index: typed
        for index, cells in enumerate(columns)
        if (typed := _typed(cells, layout.unit_of(index), decimal))
    }
    if not found:
        return columns
    counts = np.zeros(len(columns[0].values), dtype=int)
    for cells in columns:
        counts += ~np.isnan(cells.values)
    for rows, _, _ in found.values():
        counts[rows] += 1
    # Alone in its row, '10 mm' is the title of a stage.
    least = min(2, counts.max())
    columns = list(columns)
    for index, (rows, values, unit) in found.items():
        cells, chosen = columns[index], counts[rows] >= least
        cells.values[rows[chosen]], cells.text[rows[chosen]] = values[chosen], False
        # A few cells cannot say what unit the bare numbers are in.
        if 2 * np.count_nonzero(chosen) > np.count_nonzero(~np.isnan(cells.values)):
            columns[index] = replace(cells, unit=unit)
    return columns


def _typed(cells: Cells, unit: str, decimal: str) -> tuple[np.ndarray, np.ndarray, str] | None:
    """The rows and values of the cells in this unit, or else in the commonest, and that unit."""
    if not any(map(split_quantity, cells.words[:: max(1, len(cells.words) // _LOOKED_AT)])):
        return None
    codes, distinct = pd.factorize(cells.words)
    parts = [split_quantity(word) or ("", "") for word in distinct]
    unit = unit or Counter(own for _, own in parts if own).most_common(1)[0][0]
    values = np.array(
        [number(figure, decimal) if own.lower() == unit.lower() else None for figure, own in parts],
        dtype=float,
    )[codes]
    known = ~np.isnan(values)
    return (cells.word_rows[known], values[known], unit) if known.any() else None
