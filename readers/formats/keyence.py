"""Keyence NR loggers' CSV: a header that ends in the row of names, samples, and a list of marks."""

from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.delimited import head_rows, read_table
from readers.tables.dialect import find_delimiter
from readers.tables.layout import as_texts, layout_at


def recognises(source: Source) -> bool:
    return source.lines[0].lstrip('"').startswith("#BeginHeader") and any(
        line.lstrip('"').startswith("#EndHeader") for line in source.lines
    )


def read(source: Source) -> Contents:
    if not recognises(source):
        raise ReadError("it has no whole Keyence header; leave the format out")
    sign = source.lines[0].partition("#BeginHeader")[2].lstrip('"')[:1]
    delimiter = sign if sign in (",", ";", "\t") else find_delimiter(source.lines)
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
    return read_table(source, delimiter, layout)
