"""Rows and columns of cells become channels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from readers.dataset import Channel, Contents, Floats, Group
from readers.errors import ReadError
from readers.source import Source
from readers.tables.blocks import Block, find_blocks
from readers.tables.columns import Cells, Flags
from readers.tables.grid import Grid, sample_rows
from readers.tables.headings import is_unit, split_heading
from readers.tables.layout import Layout
from readers.tables.timing import timed_groups


def read_cells(columns: list[Cells], layout: Layout, source: Source) -> Contents:
    """`columns` hold the rows from `layout.start` on, and are used up.

    Blocks with the same heading are joined. Those with another become channels of their own.
    """
    grid = Grid(columns, layout.start + 1)
    keep = sample_rows(grid, layout)
    if not keep.any():
        raise ReadError("it holds no whole row of numbers; check that the logger finished it")
    blocks = find_blocks(grid, layout, keep)
    if layout.spoilt:
        source.warnings.append(
            f"Row {layout.start} was taken as a title, as {layout.spoilt[:30]!r} is not a number."
        )
    _report_dropped(grid, keep, blocks, source)
    if wanted := source.settings.block:
        if not 1 <= wanted <= len(blocks):
            raise ReadError(f"there is no block {wanted}; it has {len(blocks)}, counted from 1")
        blocks = [blocks[wanted - 1]]

    alike: dict[tuple[tuple[str, ...], tuple[str, ...]], list[Block]] = {}
    for block in blocks:
        alike.setdefault((block.names, block.units), []).append(block)
    groups: list[Group] = []
    starts = []
    for joined in alike.values():
        rows = np.zeros_like(keep)
        for block in joined:
            rows[block.first : block.end] = keep[block.first : block.end]
        channels = _channels(grid, rows, joined[0], source, in_place=len(alike) == 1)
        if groups:
            number, before = blocks.index(joined[0]) + 1, sum(len(g.channels) for g in groups)
            channels = [
                replace(each, name=f"{each.name} (block {number})", column=before + each.column)
                for each in channels
            ]
            source.warnings.append(
                f"Block {number}, from row {grid.first_row + joined[0].first}, has other columns. "
                f"They are separate channels, marked (block {number})."
            )
        found, start = timed_groups(channels, source)
        _report_joins(found[0], joined, rows, source)
        groups += found
        starts.append(start)
    return Contents(groups, starts[0], layout.facts, layout.preamble)


def _report_dropped(grid: Grid, keep: Flags, blocks: Sequence[Block], source: Source) -> None:
    if keep.all():
        return
    dropped = ~keep
    for block in blocks:
        dropped[block.title : block.first] = False
    filled, suspects = np.zeros_like(keep), np.flatnonzero(dropped)
    for column in grid.columns:
        filled[suspects] |= column.text[suspects] | ~np.isnan(column.values[suspects])
    before_the_last = np.logical_or.accumulate(keep[::-1])[::-1]
    for rows, what in (
        (filled & dropped, "of text among the data"),
        (~filled & dropped & before_the_last, "without any value"),
    ):
        if rows.any():
            source.warnings.append(f"Rows {what} were left out: {grid.places(rows)}.")


def _report_joins(group: Group, blocks: Sequence[Block], rows: Flags, source: Source) -> None:
    time = group.time.values if isinstance(group.time, Channel) else group.time
    lengths = [np.count_nonzero(rows[block.first : block.end]) for block in blocks]
    joins = np.cumsum(lengths[:-1], dtype=int)
    if not len(joins):
        return
    sizes = ", ".join(map(str, lengths[:4])) + ", …" * (len(lengths) > 4)
    text = f"{len(blocks)} blocks under the same heading were joined, of {sizes} rows."
    if time is not None and len(time) == sum(lengths) and (time[joins] < time[joins - 1]).any():
        text += " Time starts again between them: if they are separate tests, give the block."
    source.warnings.append(text)


def _cell(row: Sequence[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def _channels(
    grid: Grid, rows: Flags, block: Block, source: Source, *, in_place: bool
) -> list[Channel]:
    """`in_place` closes up the grid's own columns, so that a long log is not held twice."""
    chosen = slice(None) if rows.all() else rows
    used = {
        i: cells
        for i, cells in enumerate(grid.columns)
        if _cell(block.names, i) or (cells.text | ~np.isnan(cells.values))[chosen].any()
    }
    channels, first, beyond = [], min(used, default=0), np.zeros_like(rows)
    for i, cells in used.items():
        heading, column = _cell(block.names, i), i - first + 1
        name, unit = _name_and_unit(heading, _cell(block.units, i), source)
        if block.names and i >= len(block.names):
            beyond |= ~np.isnan(cells.values) & rows
        unread = cells.text & rows
        if unread.any() and not grid.is_numeric(i, chosen):
            channels.append(Channel(name, unit, cells.as_text()[chosen], column, heading))
            continue
        if unread.any():
            example = grid.row(int(unread.argmax()))[i][:30]
            source.warnings.append(
                f"In {name or f'column {column}'}, text such as {example!r} was read as a gap: "
                f"{grid.places(unread)}."
            )
        values = _closed_up(cells.values, rows) if in_place else cells.values[chosen]
        channels.append(Channel(name, unit, values, column, heading))
    if beyond.any():
        source.warnings.append(
            f"Some rows have more cells than the heading has names: {grid.places(beyond)}. Check "
            "that their columns have not shifted."
        )
    return channels


def _closed_up(values: Floats, rows: Flags) -> Floats:
    count = np.count_nonzero(rows)
    if not rows[:count].all():
        values[:count] = values[rows]
    return values[:count]


def _name_and_unit(heading: str, below: str, source: Source) -> tuple[str, str]:
    name, unit = split_heading(heading)
    if below in ("", unit) or (unit and below == "-"):
        return name, unit
    if is_unit(unit) and unit.casefold() != below.casefold():
        source.warnings.append(f"{heading!r} has the unit {below!r} under it, which is used.")
    return heading, below
