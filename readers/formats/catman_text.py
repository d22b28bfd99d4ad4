"""HBM catman's text export."""

import re
from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.catman import with_catman_timing
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import find_layout, layout_at


def recognises(source: Source) -> bool:
    return source.top_line.startswith("HBM_CATMAN_DATAFILE")


def read(source: Source) -> Contents:
    """Names and units are the first two rows after the file's own facts."""
    declared = {
        match[1]: (index, int(match[2]))
        for index, line in enumerate(source.lines[:40])
        if (match := re.match(r"(CHANNELS|SEPARATOR|MAXLINES): *(\d+)", line))
    }
    if len(declared) < 3 or not 0 < declared["SEPARATOR"][1] < 128:
        raise ReadError("its catman header is cut off or damaged; export it again")
    delimiter = chr(declared["SEPARATOR"][1])
    rows = head_rows(source, delimiter)
    last_fact = max(index for index, _ in declared.values())
    names = next((i for i in range(last_fact + 1, len(rows)) if any(rows[i])), len(rows))
    start = names + find_layout(rows[names:]).start
    if start < names + 2:
        raise ReadError("its catman header lacks the names and units; export it again")
    layout = layout_at(rows, start, names, names + 1)
    layout = replace(layout, names=[re.sub(r" ?CH=\d+$", "", name) for name in layout.names])
    contents = read_table(source, delimiter, replace(layout, own_clocks=True))

    def row_of(label: str) -> list[str]:
        return next((row for row in rows[:start] if row and row[0].startswith(label)), [""])

    facts = {name: str(value) for name, (_, value) in declared.items()}
    # Unlike its other dates, this one has the year first.
    begun = row_of("T0")[0].partition("=")[2]
    return with_catman_timing(replace(contents, header=facts), row_of("dt"), begun, "ymd")
