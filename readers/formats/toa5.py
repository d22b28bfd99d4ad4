"""Campbell Scientific TOA5: a line about the logger, then names, units and processing."""

from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import layout_at

_FACTS = ("Station", "Logger", "Serial number", "System", "Program", "Signature", "Table")
_MARKERS = (-7999.0, -2147483648.0)


def recognises(source: Source) -> bool:
    return source.top_line.lstrip('"').startswith("TOA5")


def read(source: Source) -> Contents:
    delimiter = next((mark for mark in source.top_line[:7] if mark in ",;\t"), ",")
    rows = head_rows(source, delimiter)
    top = source.top
    if len(rows) < top + 5:
        raise ReadError("it ends within its TOA5 header, and holds no data")
    layout = layout_at(rows, top + 4, top + 1, top + 2)
    contents = read_table(source, delimiter, layout, "." if delimiter == "," else None)
    return replace(
        contents, header=dict(zip(_FACTS, rows[top][1:], strict=False)), markers=_MARKERS
    )
