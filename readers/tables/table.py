"""Rows and columns of cells become channels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from readers.account import Account, first_few, row_list, stretches
from readers.dataset import Channel, Contents, Floats, Group
from readers.errors import ReadError
from readers.source import Source
from readers.tables.blocks import Block, find_blocks
from readers.tables.columns import Cells, Flags
from readers.tables.grid import Grid, sample_rows
from readers.tables.headings import is_unit, split_headings
from readers.tables.layout import Layout
from readers.tables.moments import is_stamp
from readers.tables.quantities import with_quantities
from readers.tables.timing import timed_groups

_NO_ROWS = "it holds no whole row of numbers; check that the logger finished it"

LeftOut = dict[str, list[tuple[int, int]]]


def read_cells(
    columns: list[Cells], layout: Layout, decimal: str, source: Source, after: LeftOut
) -> Contents:
    """`columns` hold the rows from `layout.start` on, and are used up.

    `after` are the rows below them. Blocks with the same heading are joined. Those with another
    become channels of their own.
    """
    grid = Grid(with_quantities(columns, layout, decimal), layout.start + 1)
    keep = sample_rows(grid, layout, source.settings)
    if not keep.any():
        raise ReadError(_NO_ROWS)
    blocks = [each for each in find_blocks(grid, layout, keep) if keep[each.first : each.end].any()]
    if not blocks:
        raise ReadError(_NO_ROWS)
    if layout.spoilt:
        source.warnings.append(
            f"Row {layout.start} was taken as a title, as {layout.spoilt[:30]!r} is not a number."
        )
    if layout.doubtful_rows:
        source.warnings.append(
            "Rows of numbers above the samples were taken as titles: "
            f"{row_list([row + 1 for row in layout.doubtful_rows])}. If they are samples, give "
            "the first row."
        )
    left_out = _titles(layout, source) | _report_dropped(grid, keep, blocks, source) | after
    if wanted := source.settings.block:
        if not 1 <= wanted <= len(blocks):
            raise ReadError(f"there is no block {wanted}; it has {len(blocks)}, counted from 1")
        blocks, others = [blocks[wanted - 1]], keep.copy()
        others[blocks[0].first : blocks[0].end] = False
        keep = keep & ~others
        left_out["another block"] = stretches(np.flatnonzero(others) + grid.first_row)
    account = Account(
        heading_row=None if layout.names_row is None else layout.names_row + 1,
        units_row=None if layout.units_row is None else layout.units_row + 1,
        first_row=grid.first_row + int(keep.argmax()),
        last_row=grid.first_row + len(keep) - 1 - int(keep[::-1].argmax()),
        left_out=left_out,
        decimal=decimal,
    )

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
        found, start = timed_groups(channels, source, own_clocks=layout.own_clocks)
        _report_time(found, joined, rows, grid, source, usual_joins=layout.segmented)
        groups += found
        starts.append(start)
    return Contents(groups, starts[0], layout.facts, layout.preamble, account=account)


def _titles(layout: Layout, source: Source) -> LeftOut:
    left_out = {"title": stretches(row + 1 for row in layout.title_rows)}
    heading = [row for row in (layout.names_row, layout.units_row) if row is not None]
    above = max([-1, *heading, *layout.title_rows]) + 1
    if source.settings.first_row and above < layout.start:
        left_out["before the first row"] = [(above + 1, layout.start)]
    return left_out


def _report_dropped(grid: Grid, keep: Flags, blocks: Sequence[Block], source: Source) -> LeftOut:
    if keep.all():
        return {}
    dropped = ~keep
    for block in blocks:
        dropped[block.title : block.first] = False
    filled, worded, suspects = np.zeros_like(keep), np.zeros_like(keep), np.flatnonzero(~keep)
    for column in grid.columns:
        filled[suspects] |= column.text[suspects] | ~np.isnan(column.values[suspects])
        worded[suspects] |= column.text[suspects]
    before_the_last = np.logical_or.accumulate(keep[::-1])[::-1]
    for rows, what in (
        (worded & dropped, "of text among the data"),
        (filled & ~worded & dropped, "with numbers but no time"),
        (~filled & dropped & before_the_last, "without any value"),
    ):
        if rows.any():
            source.warnings.append(f"Rows {what} were left out: {grid.places(rows)}.")
    reasons = {
        "text": worded & dropped,
        "no time": filled & ~worded & dropped,
        "heading of a block": ~keep & ~dropped,
        "no value": ~filled & dropped & before_the_last,
    }
    return {why: stretches(np.flatnonzero(rows) + grid.first_row) for why, rows in reasons.items()}


def _report_time(
    groups: Sequence[Group],
    blocks: Sequence[Block],
    rows: Flags,
    grid: Grid,
    source: Source,
    *,
    usual_joins: bool,
) -> None:
    """Where blocks were joined, and where time runs backwards."""
    lengths = [np.count_nonzero(rows[block.first : block.end]) for block in blocks]
    joins, restarts = np.cumsum(lengths[:-1], dtype=int), False
    for group in groups:
        time = group.time.values if isinstance(group.time, Channel) else group.time
        if time is None or source.settings.time_column is not None:
            continue
        falls = np.flatnonzero(time[1:] < time[:-1]) + 1
        restarts |= bool(np.isin(falls, joins).any())
        if len(falls := np.setdiff1d(falls, joins)):
            places = row_list(np.flatnonzero(rows)[falls] + grid.first_row)
            source.warnings.append(
                f"Time goes back at {places}. Check the order of the rows, or give the time column."
            )
    if len(joins) and (restarts or not usual_joins):
        sizes = first_few(lengths, 4)
        text = f"{len(blocks)} blocks under the same heading were joined, of {sizes} rows."
        if restarts:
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
    split = split_headings([_cell(block.names, i) for i in range(len(grid.columns))])
    for i, cells in used.items():
        heading, column = _cell(block.names, i), i - first + 1
        name, unit = _name_and_unit(heading, split[i], _cell(block.units, i), source)
        unit = unit or cells.unit
        if block.names and i >= len(block.names):
            beyond |= ~np.isnan(cells.values) & rows
        unread = cells.text & rows
        if unread.any():
            example = grid.row(int(unread.argmax()))[i][:30]
            # A unit says that the column is a channel, however few numbers it has.
            measured = is_unit(unit) and unit != "-" and not is_stamp(example)
            if not grid.is_numeric(i, chosen) and not (
                measured and not np.isnan(cells.values[chosen]).all()
            ):
                channels.append(Channel(name, unit, cells.as_text()[chosen], column, heading))
                if measured and ":" not in example:
                    source.warnings.append(
                        f"{name or f'Column {column}'} is in {unit}, but holds only text such as "
                        f"{example!r}. It is not a channel."
                    )
                continue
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


def _name_and_unit(
    heading: str, split: tuple[str, str], below: str, source: Source
) -> tuple[str, str]:
    name, unit = split
    if below in ("", unit) or (unit and below == "-"):
        return name, unit
    if is_unit(unit) and unit.casefold() != below.casefold():
        source.warnings.append(f"{heading!r} has the unit {below!r} under it, which is used.")
    return heading, below
