"""Kyowa's CSV: labelled rows about the test and its channels, then samples led by their time."""

import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from readers.dataset import Contents, Group
from readers.errors import ReadError
from readers.source import Source
from readers.tables.cells import is_number, number
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import as_texts, layout_at
from readers.tables.moments import parse_moment

_FIRST = re.compile(r'"?ID ?(?:番号|No\.?)"?([,;\t])', re.IGNORECASE)
_HEADER_ROWS = 60
_LABELS = {
    "names": r"CH ?(名称|names?)",
    "numbers": r"CH ?No\.?",
    "units": r"単位|units?",
    "date": r"試験日時|test date.*",
    "rate": r"(サンプリング周波数|sampling freq\w*\.?) ?\(Hz\)",
}


def recognises(source: Source) -> bool:
    return _header(source) is not None


def read(source: Source) -> Contents:
    if (header := _header(source)) is None:
        raise ReadError("it has no whole Kyowa header; leave the format out")
    delimiter, rows, at = header
    layout = layout_at(rows, len(rows), at["names"], at["units"])
    numbers = rows[at["numbers"]] if "numbers" in at else []
    names = [name or own for name, own in zip_longest(layout.names, numbers, fillvalue="")]
    # The labels of these rows stand over the first column, which has no name of its own.
    layout = replace(layout, names=["Time", *names[1:]], units=["", *layout.units[1:]])
    contents = read_table(source, delimiter, layout, from_logger=False)
    rate = number("".join(rows[at["rate"]][1:2]).replace(",", "."))
    date = " ".join(rows[at["date"]][1:]) if "date" in at else ""
    start = contents.start or parse_moment(date, source.settings.dates)
    first, *others = contents.groups[0].channels
    if (
        len(contents.groups) > 1
        or not first.numeric
        or len(first.values) < 2
        or not rate
        or rate != rate
    ):
        return replace(contents, start=start)
    # It holds seconds, milliseconds or the sample's number, which the rate tells apart.
    samples = np.nanmedian(np.diff(first.values)) * rate
    for unit, expected in (("s", 1), ("ms", 1000)):
        if abs(samples - expected) < 0.05 * expected:
            clock = replace(first, unit=unit)
            return replace(contents, groups=[Group([clock, *others], clock)], start=start)
    count = replace(first, name="", heading="")
    group = Group([count, *others], np.arange(len(first.values)) / rate)
    return replace(contents, groups=[group], start=start)


def _header(source: Source) -> tuple[str, list[list[str]], dict[str, int]] | None:
    """The delimiter, the rows above the samples, and where the known ones are."""
    if not (first := _FIRST.match(source.top_line)):
        return None
    rows = [as_texts(row) for row in head_rows(source, first[1])[:_HEADER_ROWS]]
    start = next((i for i, row in enumerate(rows) if row and is_number(row[0])), None)
    at = {
        key: index
        for index, row in enumerate(rows[:start])
        for key, label in _LABELS.items()
        if row and re.fullmatch(label, row[0], re.IGNORECASE)
    }
    if start is None and "rate" in at and len(source.lines) < _HEADER_ROWS:
        raise ReadError("it ends within its Kyowa header, and holds no data")
    if start is None:
        return None
    return (first[1], rows[:start], at) if {"names", "units", "rate"} <= at.keys() else None
