"""A column of a table as numbers, with its few other cells kept beside them."""

import mmap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from readers.dataset import Floats
from readers.limits import check_limit, check_loaded
from readers.tables.cells import number

Flags = NDArray[np.bool_]

_LONG = 1 << 19  # rows
_NO_ROWS, _NO_WORDS = np.empty(0, dtype=np.intp), np.empty(0, dtype=object)


@dataclass(frozen=True, eq=False)
class Cells:
    """`values` are the numbers, with NaN elsewhere, and `text` marks the cells that hold text."""

    values: Floats
    text: Flags
    word_rows: NDArray[np.intp]
    words: NDArray[Any]
    """The cells at `word_rows` as they were written, where a number would not say as much."""
    unit: str = ""
    """The unit that numbers were typed with, if any were."""

    def at(self, row: int) -> object:
        index = np.searchsorted(self.word_rows, row)
        written = index < len(self.words) and self.word_rows[index] == row
        return self.words[index] if written else float(self.values[row])

    def as_text(self) -> NDArray[Any]:
        texts = np.full(len(self.values), "", dtype=object)
        numbers = ~np.isnan(self.values)
        texts[numbers] = [f"{value:.15g}" for value in self.values[numbers].tolist()]
        texts[self.word_rows] = [str(word).strip() for word in self.words]
        return texts


def has_number(values: Floats) -> bool:
    """The first of them nearly always tells."""
    return not (np.isnan(values[:1]).all() and np.isnan(values).all())


def number_columns(table: Floats) -> list[Cells]:
    """For a table with no text, that has a row for each column."""
    no_text = np.zeros(table.shape[1], dtype=bool)
    return [Cells(values, no_text, _NO_ROWS, _NO_WORDS) for values in table]


def parse_cells(cells: NDArray[Any], decimal: str) -> Cells:
    if cells.dtype.kind in "fiu":
        return number_columns(cells.astype(float, copy=False)[None])[0]
    codes, distinct = pd.factorize(cells)
    # A colon marks a timestamp, of which there may be millions. The last entry serves the empty
    # cells, whose code is -1.
    parsed = [None if ":" in str(cell) else number(cell, decimal) for cell in distinct] + [np.nan]
    text = np.array([value is None for value in parsed])[codes]
    values = np.array([np.nan if value is None else value for value in parsed])[codes]
    # Among text, a number such as 007 may be a label.
    wordy = 2 * np.count_nonzero(text) >= np.count_nonzero(~np.isnan(values))
    rows = np.flatnonzero((np.isnan(values) | wordy) & (codes >= 0))
    return Cells(values, text, rows, cells[rows])


def chosen(stretch: Sequence[Cells], wanted: Sequence[int]) -> list[Cells]:
    """Some columns of a stretch of rows. Those past its end are gaps."""
    gaps = parse_cells(np.full(len(stretch[0].values), np.nan), ".")
    return [stretch[index] if index < len(stretch) else gaps for index in wanted]


def stacked(
    stretches: Iterable[Sequence[Cells]], width: int, likely_rows: int, packed: int | None = None
) -> list[Cells]:
    """Stretches of rows as whole columns, filled in as they come. Short rows end in gaps.

    Room that is never filled costs no memory, so `likely_rows` had better be too many than too few.
    `packed` is the size of the archive that they came from.
    """
    columns, count = [_Growing(0, likely_rows) for _ in range(width)], 0
    for stretch in stretches:
        end = count + len(stretch[0].values)
        check_limit("cells in a sheet", end * (max(len(columns), len(stretch)) - width))
        if packed:
            check_loaded(8 * end * max(len(columns), len(stretch)), packed)
        columns += [_Growing(count, likely_rows) for _ in stretch[len(columns) :]]
        for index, column in enumerate(columns):
            column.put(count, end, stretch[index] if index < len(stretch) else None)
        count = end
    no_text = np.zeros(count, dtype=bool)  # one for all the columns of nothing but numbers
    no_text.flags.writeable = False
    return [column.finished(no_text) for column in columns]


class _Growing:
    def __init__(self, gaps: int, room: int) -> None:
        self._values = _room(max(gaps, room))
        self._values[:gaps] = np.nan
        self._text_rows, self._word_rows, self._words = [_NO_ROWS], [_NO_ROWS], [_NO_WORDS]

    def put(self, first: int, end: int, cells: Cells | None) -> None:
        if end > len(self._values):
            filled, self._values = self._values[:first], _room(2 * end)
            self._values[:first] = filled
        self._values[first:end] = cells.values if cells else np.nan
        if cells and len(cells.words):
            self._text_rows.append(first + np.flatnonzero(cells.text))
            self._word_rows.append(first + cells.word_rows)
            self._words.append(cells.words)

    def finished(self, no_text: Flags) -> Cells:
        text = no_text
        if len(self._words) > 1:
            text = no_text.copy()
            text[np.concatenate(self._text_rows)] = True
        values = self._values[: len(text)]
        return Cells(values, text, np.concatenate(self._word_rows), np.concatenate(self._words))


def _room(count: int) -> Floats:
    """NumPy asks for huge pages for a long array. A virtual machine may take seconds over those."""
    if count < _LONG:
        return np.empty(count)
    try:
        return np.frombuffer(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY))
    except OSError:
        raise MemoryError from None
