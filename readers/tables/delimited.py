"""Reading the cells of a text table."""

from readers.dataset import Contents
from readers.source import Source
from readers.tables.cells import decimal_mark
from readers.tables.columns import stacked
from readers.tables.dialect import SPACES, find_delimiter, split_lines, with_spaced_heading
from readers.tables.ending import last_line_is_cut
from readers.tables.layout import Layout, find_layout
from readers.tables.parsing import Parser
from readers.tables.pieces import text_pieces
from readers.tables.table import read_cells


def head_rows(source: Source, delimiter: str) -> list[list[str]]:
    return split_lines(source.lines, delimiter)


def read_table(
    source: Source,
    delimiter: str | None = None,
    layout: Layout | None = None,
    decimal: str | None = None,
    *,
    from_logger: bool = True,
) -> Contents:
    """Read a text table. Whatever its format does not settle is detected."""
    delimiter = delimiter or find_delimiter(source.lines)
    rows = head_rows(source, delimiter)
    if layout is None:
        layout = find_layout(rows)
        if delimiter == SPACES:
            layout = with_spaced_heading(source.lines, layout)
    data = rows[layout.start :]
    decimal = source.settings.decimal or decimal or decimal_mark(c for row in data for c in row)
    width = max([1, len(layout.names), *map(len, data)])
    cut = last_line_is_cut(source, delimiter, from_logger=from_logger)
    pieces = text_pieces(source, layout.start, keep_unended=not cut)
    stretches = Parser(delimiter, decimal, width).parse(pieces)
    return read_cells(stacked(stretches, width, _likely_rows(source, width)), layout, source)


def _likely_rows(source: Source, width: int) -> int:
    """Judged by the length of the later lines of the head, as the first may be titles."""
    lines = source.lines[len(source.lines) // 2 :]
    length = sum(len(line) + 1 for line in lines) / max(1, len(lines))
    return int(1.1 * source.size / max(length, 2 * width))
