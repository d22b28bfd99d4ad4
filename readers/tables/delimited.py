"""Reading the cells of a text table."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from readers.account import row_list
from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import HEAD_ROWS, LONG_HEAD_ROWS, Source
from readers.tables.cells import split_quantity
from readers.tables.columns import Cells, chosen, stacked
from readers.tables.dialect import (
    SPACES,
    find_delimiter,
    split_line,
    split_lines,
    with_spaced_heading,
)
from readers.tables.ending import last_line_is_cut
from readers.tables.layout import Layout, find_layout, telling_rows
from readers.tables.marks import OTHER, find_decimal, is_contradicted, with_other_mark
from readers.tables.parsing import Parser
from readers.tables.pieces import Excerpt, text_lines, text_pieces
from readers.tables.signs import closed_up, has_padded_signs
from readers.tables.stated import chosen_layout
from readers.tables.table import read_cells
from readers.tables.widths import Ruler, find_ruler

_MARKED_LINES = 2000


def head_rows(source: Source, delimiter: str) -> list[list[str]]:
    return split_lines(source.lines, source.settings.delimiter or delimiter)


def read_table(
    source: Source,
    delimiter: str | None = None,
    layout: Layout | None = None,
    decimal: str | None = None,
    *,
    from_logger: bool = True,
    tidied: Callable[[Iterable[bytes], int], Iterable[bytes]] | None = None,
) -> Contents:
    """Read a text table. Whatever neither the caller nor its format settles is detected.

    `tidied` may rewrite the pieces of text, given the index of their first line, line for line.
    """
    settings = source.settings
    lines = _head_lines(source, settings.delimiter or delimiter, known=layout is not None)
    delimiter = (
        settings.delimiter or delimiter or _delimiter(lines[_heading_end(source) :] or lines)
    )
    padded_signs = delimiter == SPACES and has_padded_signs(lines[:HEAD_ROWS])
    if padded_signs:
        lines = list(map(closed_up, lines))
    layout = chosen_layout(split_lines(lines, delimiter), layout, settings)
    last = settings.last_row
    if last and last <= layout.start:
        raise ReadError(
            f"the last row, {last}, lies above the first sample, in row {layout.start + 1}"
        )
    opening = lines[layout.start : layout.start + HEAD_ROWS]
    if settings.first_row:
        opening = list(islice(text_lines(source, layout.start), HEAD_ROWS))
        if not opening:
            raise ReadError(f"the first row, {settings.first_row}, is past the end of the file")
    opening = opening[: last and last - layout.start]
    ruler = None
    if delimiter == SPACES:
        opening = list(map(closed_up, opening)) if padded_signs else opening
        ruler = find_ruler(opening, "" if layout.names_row is None else lines[layout.names_row])
        ruler.padded_signs = padded_signs
        layout = with_spaced_heading(lines, layout, ruler)
        opening, tidied = [ruler.filled(line) or line for line in opening], ruler.fill
    data = [split_line(line, delimiter) for line in opening]
    width = max([1, len(layout.names), *map(len, data)])

    def parsed(mark: str, only: Sequence[int] = ()) -> tuple[list[Cells], Excerpt]:
        excerpt = Excerpt(layout.start, last, layout.footer)
        parser = Parser(delimiter, mark, width)
        pieces = excerpt.of(text_pieces(source, layout.start, keep_unended=not cut))
        stretches = parser.parse(tidied(pieces, layout.start) if tidied else pieces)
        if only:
            stretches = (chosen(each, only) for each in stretches)
        rows = _likely_rows(source, width)
        return stacked(stretches, len(only) or width, rows, source.packed_size), excerpt

    cut, doubt = last_line_is_cut(source, delimiter, from_logger=from_logger)
    stated = settings.decimal or decimal
    later = _marked_rows(source, layout.start + len(opening), delimiter)
    decimal = stated or find_decimal(data, later, delimiter, source)
    columns, excerpt = parsed(decimal)
    if not stated and is_contradicted(columns, decimal):
        columns.clear()
        decimal = OTHER[decimal]
        columns, excerpt = parsed(decimal)
    if not settings.decimal and (
        others := with_other_mark(data, columns, layout.names, decimal, delimiter, source)
    ):
        for index, cells in zip(others, parsed(OTHER[decimal], others)[0], strict=True):
            columns[index] = cells
    if doubt and not excerpt.rest:
        source.warnings.append(doubt)
    if ruler:
        _report_spacing(ruler, layout, source)

    end = layout.start + len(columns[0].values)
    left_out = {"after the samples": [(end + 1, end + excerpt.rest + cut)]} if excerpt.rest else {}
    if cut and not excerpt.rest:
        left_out = {"cut off": [(end + 1, end + 1)]}
    contents = read_cells(columns, layout, decimal, source, left_out)
    account = contents.account and replace(contents.account, separator=delimiter)
    return replace(contents, account=account)


def _heading_end(source: Source) -> int:
    return max(source.settings.heading_row or 0, source.settings.units_row or 0)


def _head_lines(source: Source, delimiter: str | None, *, known: bool) -> list[str]:
    """Enough lines to hold the heading and the first samples."""
    if stated := _heading_end(source):
        return list(islice(text_lines(source, 0), stated + HEAD_ROWS))
    if known:
        return source.lines
    if len(source.lines) < HEAD_ROWS:
        return source.lines[: source.settings.last_row]
    lines = source.first_lines(LONG_HEAD_ROWS)[: source.settings.last_row]
    delimiter = delimiter or _delimiter(lines)
    # Only the rows that are compared need be split.
    ends = [split_line(line, delimiter) for line in (*lines[:HEAD_ROWS][-20:], *lines[-20:])]
    if len(telling_rows(ends, 20)) > 20:
        # A table further down takes the place of the first rows only with a heading of its own.
        with suppress(ReadError):
            if find_layout(split_lines(lines, delimiter)).names_row is not None:
                return lines
        if not any(re.fullmatch(r"[-+\d.,;|\sEe]+", line) for line in source.lines[-20:]):
            return lines
    return lines[:HEAD_ROWS]


def _delimiter(lines: list[str]) -> str:
    """The space in '1.5 kN' parts no cells, where something else does."""
    for mark in "\t;|,":
        rows = [split_line(line, mark) for line in lines[-20:]]
        if 2 * sum(len(row) > 1 and all(map(split_quantity, row)) for row in rows) > len(rows):
            return mark
    return find_delimiter(lines)


def _marked_rows(source: Source, start: int, delimiter: str) -> Iterator[list[list[str]]]:
    """Later rows that hold a number with a point or a comma, above all one that settles which."""
    edge = re.escape(delimiter.encode()) + rb'\s"'
    mark = rb"[.]" if delimiter == "," and '"' not in source.lines[-1] else rb"[.,]"
    cell = rb"(?<![^%b])[-+]?%%b(?![^%b])" % (edge, edge)
    marked = re.compile(cell % (rb"\d+" + mark + rb"\d+(?:[eE][-+]?\d+)?"))
    telling = re.compile(cell % (rb"(?:(?:0|\d{4,})%b\d+|\d+%b(?:\d\d?|\d{4,}))" % (mark, mark)))
    given = 0
    for piece in Excerpt(start, source.settings.last_row).of(
        text_pieces(source, start, keep_unended=True)
    ):
        if not re.search(mark, piece):
            continue
        if found := telling.search(piece) or (given < _MARKED_LINES and marked.search(piece)):
            begin = piece.rfind(b"\n", 0, max(0, found.start() - 200)) + 1
            lines = piece[begin:].decode().split("\n", HEAD_ROWS)[:HEAD_ROWS]
            given += len(lines)
            yield [split_line(line, delimiter) for line in lines]


def _report_spacing(ruler: Ruler, layout: Layout, source: Source) -> None:
    if rows := [row + 1 for row in sorted(set(ruler.unplaced))]:
        source.warnings.append(
            f"Some rows have too few cells, and spaces do not show which is missing: "
            f"{row_list(rows)}. Check that their columns have not shifted."
        )
    if 0 < len(layout.units) < ruler.count:
        source.warnings.append(
            f"There are {len(layout.units)} units for {ruler.count} columns. They were given to "
            "the first columns; check them."
        )


def _likely_rows(source: Source, width: int) -> int:
    """Judged by the length of the later lines of the head, as the first may be titles."""
    lines = source.lines[len(source.lines) // 2 :]
    length = sum(len(line) + 1 for line in lines) / max(1, len(lines))
    return int(1.1 * source.size / max(length, 2 * width))
