"""MTS 793 data files: blocks that each have a title, optional notes, names and units."""

import re

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.cells import is_number
from readers.tables.delimited import head_rows, read_table
from readers.tables.dialect import find_delimiter
from readers.tables.layout import layout_at


def recognises(source: Source) -> bool:
    return bool(re.match(r"MTS(793|\*+)\|", source.top_line))


def read(source: Source) -> Contents:
    """The first line declares the decimal mark, unless it has been masked with stars."""
    declared = source.top_line.split("|")[5:6]
    delimiter = "\t" if any("\t" in line for line in source.lines) else find_delimiter(source.lines)
    rows = head_rows(source, delimiter)
    top = source.top
    start = next((i for i in range(top + 3, len(rows)) if any(map(is_number, rows[i][:1]))), None)
    if start is None:
        raise ReadError("it ends within its MTS header, and holds no data")
    names, units = ([top, top] + [i for i in range(top + 1, start) if any(rows[i])])[-2:]
    decimal = declared[0] if declared in (["."], [","]) else None
    return read_table(source, delimiter, layout_at(rows, start, names, units), decimal)
