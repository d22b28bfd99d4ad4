"""MTS TestSuite exports: four lines of facts in the PC's language, two empty, names and units."""

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.delimited import head_rows, read_table
from readers.tables.dialect import find_delimiter
from readers.tables.layout import layout_at


def recognises(source: Source) -> bool:
    lines = [line.strip('" \t;,') for line in source.lines[source.top :][:8]]
    facts = len(lines) == 8 and all(": " in line for line in lines[:4])
    # The first fact is the file's own path.
    return facts and "\\" in lines[0] and not any(lines[4:6]) and all(lines[6:])


def read(source: Source) -> Contents:
    names = source.top + 6
    if len(source.lines) < names + 3:
        raise ReadError("it ends within its TestSuite header, and holds no data")
    delimiter = find_delimiter(source.lines[names:])
    layout = layout_at(head_rows(source, delimiter), names + 2, names, names + 1)
    return read_table(source, delimiter, layout)
