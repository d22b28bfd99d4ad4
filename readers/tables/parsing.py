"""Parsing the lines of a text table, several pieces at a time."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import pandas as pd

from readers.limits import check_limit
from readers.tables.cells import GAP_WORDS
from readers.tables.columns import Cells, number_columns, parse_cells
from readers.tables.decimals import PlainTable, plain_table
from readers.tables.dialect import SPACES, split_line

_HANDED_OVER = 3  # pieces
_MOST_OTHERS = 1 / 12  # of the columns; past that, pandas is quicker with the whole
_LEAST_HALVED = 1 << 16  # bytes
_MOST_KEPT = 30 << 20  # bytes; glibc takes no notice of a larger block
_WORDY = re.compile(rb'[:/"A-DF-Za-df-z]')


@dataclass
class Parser:
    """`width` is the number of cells in the table's first rows."""

    delimiter: str
    decimal: str
    width: int
    _was_plain: bool = False

    def parse(self, pieces: Iterable[bytes]) -> Iterator[list[Cells]]:
        """The columns of one stretch of rows after another."""
        waiting: deque[Future[list[list[Cells]]]] = deque()
        # This thread, which also reads and stores, parses only while its helper has enough to do.
        # More threads would keep more memory, and mostly wait for the interpreter.
        with ThreadPoolExecutor(1) as helper:
            for piece in pieces:
                if not waiting:
                    _keep_work_arrays(piece)
                if sum(not each.done() for each in waiting) < _HANDED_OVER:
                    waiting.append(helper.submit(self._stretches, piece))
                else:
                    waiting.append(Future())
                    waiting[-1].set_result(self._stretches(piece))
                if len(waiting) > _HANDED_OVER + 1:
                    yield from waiting.popleft().result()
            while waiting:
                yield from waiting.popleft().result()

    def _stretches(self, piece: bytes) -> list[list[Cells]]:
        """A piece that is irregular is halved, so that few lines are left to the slow way."""
        try:
            return [self._plain(piece) or self._tidy(piece) or self._regular(piece, self.width)]
        except pd.errors.ParserError:
            middle = piece.rfind(b"\n", 0, len(piece) // 2) + 1
        if len(piece) < _LEAST_HALVED or not middle:
            return [self._by_line(piece)]
        return self._stretches(piece[:middle]) + self._stretches(piece[middle:])

    def _tidy(self, piece: bytes) -> list[Cells] | None:
        """For full rows of nothing but numbers, however many digits they have."""
        line = piece[: piece.index(b"\n")]
        full = self.delimiter != SPACES and all(line.split(self.delimiter.encode()))
        # Words for gaps, such as NaN and inf, are left to the ways that know them.
        if not full or _WORDY.search(line) or b"n" in piece or b"N" in piece:
            return None
        try:
            table = pd.read_csv(
                io.BytesIO(piece),
                sep=self.delimiter,
                decimal=self.decimal,
                header=None,
                skip_blank_lines=False,
                quoting=csv.QUOTE_NONE,
                na_filter=False,
                dtype=np.float64,
                low_memory=False,
            )
        except ValueError:
            return None
        return number_columns(table.to_numpy().T)

    def _plain(self, piece: bytes) -> list[Cells] | None:
        """The fastest way, for full rows in which nearly every column holds plain numbers."""
        if self.delimiter == SPACES:
            return None
        # A trial of one line spares the work on a piece that is likely to be refused.
        likely = self._was_plain or self._mostly_plain(piece[: piece.index(b"\n") + 1])
        table = self._mostly_plain(piece) if likely else None
        self._was_plain = table is not None
        if table is None:
            return None
        columns = number_columns(table.columns)
        for index, (starts, ends) in table.others.items():
            cells = [piece[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
            columns[index] = self._regular(b"\n".join(cells) + b"\n", 1)[0]
        return columns

    def _mostly_plain(self, lines: bytes) -> PlainTable | None:
        table = plain_table(lines, self.delimiter, self.decimal, self.width)
        return table if table and len(table.others) <= _MOST_OTHERS * self.width else None

    def _regular(self, piece: bytes, width: int) -> list[Cells]:
        """For lines with no more than `width` cells and no stray quote."""
        # pandas takes the width from its first row, and would cut a longer one short.
        ruler = self.delimiter.join("0" * width) + "\n"
        table = pd.read_csv(
            io.BytesIO(ruler.encode() + piece),
            sep=r"\s+" if self.delimiter == SPACES else self.delimiter,
            decimal=self.decimal,
            header=None,
            skip_blank_lines=False,
            skipinitialspace=True,
            keep_default_na=False,
            na_values=["", "NaN", "NAN", *GAP_WORDS],
            low_memory=False,
        )
        if b'"' in piece and len(table) <= piece.count(b"\n"):
            raise pd.errors.ParserError("a quotation mark joined several lines")
        return [parse_cells(np.asarray(column)[1:], self.decimal) for _, column in table.items()]

    def _by_line(self, piece: bytes) -> list[Cells]:
        rows = [
            split_line(line, self.delimiter) or [""] for line in piece.decode().split("\n")[:-1]
        ]
        check_limit("columns", max(map(len, rows)))
        check_limit("cells in a sheet", len(rows) * max(map(len, rows)))
        return [
            parse_cells(np.array(column, dtype=object), self.decimal)
            for column in zip_longest(*rows, fillvalue="")
        ]


def _keep_work_arrays(piece: bytes) -> None:
    """Once a large block is freed, glibc keeps smaller ones for reuse.

    Otherwise the work arrays of each piece are fetched from the system anew, at twice the time.
    """
    np.empty(min(10 * len(piece), _MOST_KEPT), dtype=np.uint8)
