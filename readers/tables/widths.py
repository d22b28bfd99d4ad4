"""Tables separated by spaces, in which an empty cell shows only by where the others stand."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from readers.tables.cells import is_number
from readers.tables.signs import closed_up

Span = tuple[int, int]

_CELL = re.compile(r'"[^"]*"|\S+')
_WORDS = re.compile(r"\S+(?: \S+)*")


@dataclass
class Ruler:
    """The columns of such a table. `spans` is empty unless they have fixed places."""

    count: int
    spans: list[Span]
    unplaced: list[int] = field(default_factory=list)
    """Indices of the short rows whose cells could not be placed."""
    padded_signs: bool = False

    def place(self, line: str, cell: re.Pattern[str] = _CELL) -> list[str] | None:
        """A cell for each column; None if the line does not keep to them."""
        if not self.spans:
            return None
        cells = [""] * self.count
        for found in cell.finditer(line.expandtabs()):
            overlaps = [min(found.end(), b) - max(found.start(), a) for a, b in self.spans]
            column = overlaps.index(max(overlaps))
            if cells[column] or (cell is _CELL and overlaps[column] <= 0):
                return None
            cells[column] = found[0]
        return cells

    def place_heading(self, line: str) -> list[str] | None:
        return self.place(line, _WORDS) or self.place(line)

    def filled(self, line: str) -> str | None:
        """A row of samples with a word for each of its gaps; None if their places are unknown."""
        cells = _CELL.findall(line)
        if len(cells) > self.count and len(_CELL.findall(closed := closed_up(line))) == self.count:
            return closed
        if len(cells) >= self.count or not _is_sample(cells):
            return line
        placed = self.place(line)
        return None if placed is None else " ".join(cell or "NaN" for cell in placed)

    def fill(self, pieces: Iterable[bytes], row: int) -> Iterator[bytes]:
        """`row` is the index of the first line."""
        for piece in pieces:
            if self.padded_signs:
                piece = closed_up(piece.decode()).encode()
            codes = np.frombuffer(piece, dtype=np.uint8)
            blank = codes <= ord(" ")
            cell_ends = np.flatnonzero(blank[1:] & ~blank[:-1])
            counts = np.diff(np.searchsorted(cell_ends, np.flatnonzero(codes == 10)), prepend=0)
            wrong = counts < self.count
            if (counts > self.count).any() and (b"- " in piece or b"+ " in piece):
                wrong = counts != self.count
            if len(odd := np.flatnonzero(wrong & (counts > 0))):
                lines = piece.decode().split("\n")
                for index in odd.tolist():
                    if (line := self.filled(lines[index])) is None:
                        self.unplaced.append(row + index)
                    else:
                        lines[index] = line
                piece = "\n".join(lines).encode()
            row += len(counts)
            yield piece


def find_ruler(lines: Sequence[str], heading: str) -> Ruler:
    """From the first rows of samples. The heading shows a column that is empty in all of them."""
    rows = [list(_CELL.finditer(line.expandtabs())) for line in lines]
    rows = [row for row in rows if _is_sample([cell[0] for cell in row])]
    if not rows:
        return Ruler(0, [])
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    # Past the last number there may be a remark.
    rows = [
        row[: max(usual, *(i + 1 for i, c in enumerate(row) if is_number(c[0])))] for row in rows
    ]
    spans = _merged(cell.span() for row in rows for cell in row)
    padded = any("  " in row[0].string for row in rows)
    if not padded or len(spans) != max(map(len, rows)):
        return Ruler(usual, [])
    names = [name.span() for name in _WORDS.finditer(heading.expandtabs())]
    if len(names) > len(spans) and len(wider := _merged([*spans, *names])) == len(names):
        spans = wider
    return Ruler(len(spans), spans)


def _is_sample(cells: list[str]) -> bool:
    figures = sum(cell.lstrip("+-.")[:1].isdigit() for cell in cells)
    return 2 * figures >= len(cells) and any(map(is_number, cells)) and not cells[0][0].isalpha()


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(set(spans)):
        if merged and start < merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged
