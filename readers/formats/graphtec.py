"""Graphtec GL loggers' CSV: settings, a row for each amplifier, then names, units and samples."""

import re
from dataclasses import replace
from itertools import takewhile

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.cells import is_number
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import as_texts, layout_at

_VENDOR = re.compile(r'[^,;\t]*([,;\t]) *"?GRAPHTEC', re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _last_heading_row(source) is not None


def read(source: Source) -> Contents:
    if (found := _last_heading_row(source)) is None:
        raise ReadError("it has no Graphtec table of samples; leave the format out")
    last, delimiter = found
    rows = [as_texts(row) for row in head_rows(source, delimiter)]
    if rows[last][0] == "NO.":
        layout = layout_at(rows, last + 1, last - 1, last)
        # The row of units repeats the names of the count and the time, and numbers the alarms.
        units = [
            "" if re.fullmatch(r"NO\.|Date|Time|A\d+", each) else each for each in layout.units
        ]
    else:  # the GL980 has no such row
        layout, amplifiers = layout_at(rows, last + 1, last, None), _amplifier_units(rows[:last])
        units = [amplifiers.get(name, "") for name in layout.names]
    return read_table(source, delimiter, replace(layout, units=units), from_logger=False)


def _last_heading_row(source: Source) -> tuple[int, str] | None:
    if vendor := _VENDOR.match(source.top_line):
        rows = [as_texts(row[:1]) for row in head_rows(source, vendor[1])]
        for index in range(2, len(rows) - 1):
            if rows[index] in (["NO."], ["Number"]) and any(map(is_number, rows[index + 1])):
                return index, vendor[1]
    return None


def _amplifier_units(rows: list[list[str]]) -> dict[str, str]:
    for index, heading in enumerate(rows):
        if heading[:1] == ["CH"] and "Unit" in heading:
            place = heading.index("Unit")
            listed = takewhile(lambda row: row and re.match(r"CH ?\d", row[0]), rows[index + 1 :])
            return {row[0]: row[place] for row in listed if len(row) > place}
    return {}
