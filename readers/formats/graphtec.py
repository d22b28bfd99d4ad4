"""Graphtec GL loggers' CSV: settings, a row for each amplifier, then names, units and samples."""

import re
from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.cells import is_number
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import as_texts, layout_at

_VENDOR = re.compile(r'[^,;\t]*([,;\t]) *"?GRAPHTEC', re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _units_row(source) is not None


def read(source: Source) -> Contents:
    if (found := _units_row(source)) is None:
        raise ReadError("it has no Graphtec table of samples; leave the format out")
    units, delimiter = found
    layout = layout_at(head_rows(source, delimiter), units + 1, units - 1, units)
    # The row of units repeats the names of the count and the time, and numbers the alarms.
    kept = ["" if re.fullmatch(r"NO\.|Date|Time|A\d+", each) else each for each in layout.units]
    return read_table(source, delimiter, replace(layout, units=kept), from_logger=False)


def _units_row(source: Source) -> tuple[int, str] | None:
    if vendor := _VENDOR.match(source.lines[0]):
        rows = [as_texts(row[:1]) for row in head_rows(source, vendor[1])]
        for index in range(2, len(rows) - 1):
            if rows[index] == ["NO."] and any(map(is_number, rows[index + 1])):
                return index, vendor[1]
    return None
