"""Blocks of a table: stretches of samples, each under a heading of its own."""

from dataclasses import dataclass, replace

import numpy as np

from readers.errors import ReadError
from readers.tables.columns import Flags
from readers.tables.grid import Grid
from readers.tables.headings import split_heading
from readers.tables.layout import Layout, find_layout

_TITLE_ROWS = 6
_HEADING_ROWS = 60


@dataclass(frozen=True)
class Block:
    """Rows `first` up to `end` of the grid, under a heading that begins at row `title`."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    title: int
    first: int
    end: int


def find_blocks(grid: Grid, layout: Layout, keep: Flags) -> list[Block]:
    """Split the grid where a new heading stands. Title rows that hold numbers leave `keep`."""
    blocks = [Block(_trimmed(layout.names), _trimmed(layout.units), 0, 0, len(keep))]
    worded = np.zeros_like(keep)
    for column in grid.columns:
        worded |= column.text
    for before, resume in np.flatnonzero(np.diff(keep, prepend=True)[: _last(keep)]).reshape(-1, 2):
        if not worded[before:resume].any():
            continue
        top = max(before, resume - _HEADING_ROWS)
        rows = [grid.row(i) for i in range(top, resume + 1)]
        heading = _heading(rows, layout, blocks[-1].names)
        if heading:
            title = _drop_title(grid, keep, int(before))
            blocks[-1] = replace(blocks[-1], end=title)
            blocks.append(Block(*heading, title, int(resume), len(keep)))
    return blocks


def _last(keep: Flags) -> int:
    return len(keep) - int(keep[::-1].argmax()) if keep.any() else 0


def _trimmed(cells: list[str]) -> tuple[str, ...]:
    return tuple(cells[: max((i + 1 for i, cell in enumerate(cells) if cell), default=0)])


def _heading(
    rows: list[list[str]], layout: Layout, current: tuple[str, ...]
) -> tuple[tuple[str, ...], tuple[str, ...]] | None:
    """The names and units above the last of these rows; None if they are only remarks."""
    try:
        found = find_layout(rows + rows[-1:] * len(rows))
    except ReadError:
        return None
    names, units, first = _trimmed(found.names), _trimmed(found.units), _trimmed(layout.names)
    # Compared as text, since a table separated by spaces breaks up the names that hold them.
    if names and units:
        return first if " ".join(names) == " ".join(first) else names, units
    if any(" ".join(_trimmed(row)) == " ".join(first) for row in rows if any(row)):
        return first, _trimmed(layout.units)
    # Remarks give no units, and do not head every column after an empty row.
    with_units = 2 * sum(bool(split_heading(name)[1]) for name in names) > len(names) > 1
    set_apart = not any(rows[0]) and all(names) and len(names) == len(_trimmed(rows[-1])) > 1
    return (
        (names, ()) if with_units or set_apart or set(filter(None, names)) & set(current) else None
    )


def _drop_title(grid: Grid, keep: Flags, heading: int) -> int:
    """Where a heading begins: rows of other numbers between an empty row and it belong to it."""

    def filled(row: int) -> list[bool]:
        return [bool(cell) for cell in grid.row(row)]

    for blank in range(heading - 1, max(0, heading - _TITLE_ROWS), -1):
        if not any(filled(blank)):
            if any(filled(row) == filled(0) for row in range(blank + 1, heading)):
                break
            keep[blank:heading] = False
            return blank
    return heading
