"""Keyence NR loggers' CSV: a header that ends in the row of names, samples, and a list of marks."""

import re
from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import as_texts, layout_at

_END = re.compile(r'"?#EndHeader"?([,;\t])')


def recognises(source: Source) -> bool:
    return source.top_line.lstrip('"').startswith("#BeginHeader") and bool(_delimiter(source))


def read(source: Source) -> Contents:
    if not (delimiter := _delimiter(source)):
        raise ReadError("it has no whole Keyence header; leave the format out")
    rows = [as_texts(row) for row in head_rows(source, delimiter)]
    labels = ["".join(row[:1]).lower() for row in rows]
    names = next((i for i, label in enumerate(labels) if label.startswith("#endheader")), 0)
    units = next((i for i in range(names) if labels[i] in ("単位", "unit", "units")), None)
    layout = layout_at(rows, names + 1, names, units)
    layout = replace(
        layout,
        names=["Date and time", *layout.names[1:]],
        units=["", *layout.units[1:]],
        footer="#BeginMark",
    )
    return read_table(source, delimiter, layout, from_logger=False)


def _delimiter(source: Source) -> str | None:
    return next((match[1] for line in source.lines if (match := _END.match(line))), None)
