"""NDI Optotrak's text export: the frequency and the unit, then a frame to each row."""

import re
from dataclasses import replace

from readers.dataset import Contents, Group
from readers.errors import ReadError
from readers.source import Source
from readers.tables.cells import number
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import layout_at

_MISSING = -3e28  # a marker that is hidden has -3.697314E28, to more or fewer digits
_ANGLE = re.compile(r"(?i)\b(r[xyz]|q[0xyz]|error)\b")


def recognises(source: Source) -> bool:
    return (
        source.top_line.lstrip('"').startswith("Number of frames:")
        and _names_row(source) is not None
    )


def read(source: Source) -> Contents:
    if (found := _names_row(source)) is None:
        raise ReadError("it has no Optotrak table of frames; leave the format out")
    names, delimiter = found
    facts = {
        label.strip('"'): value.strip(' \t,;"')
        for label, _, value in (line.partition(":") for line in source.lines[:names])
        if value
    }
    layout = layout_at(head_rows(source, delimiter), names + 1, names, None)
    units = [
        facts.get("Units", "")
        if name[-1:].lower() in "xyz" and name and not _ANGLE.search(name)
        else ""
        for name in layout.names
    ]
    contents = read_table(source, delimiter, replace(layout, units=units), from_logger=False)
    channels = [channel for group in contents.groups for channel in group.channels]
    markers = {float(v) for c in channels if c.numeric for v in set(c.values[c.values < _MISSING])}
    contents = replace(contents, header=facts, markers=sorted(markers))
    rate, frames = number(facts.get("Frequency", "").replace(",", ".")), channels[0]
    if len(contents.groups) > 1 or not rate or not rate > 0 or not frames.numeric:
        return contents
    return replace(contents, groups=[Group(channels, (frames.values - 1) / rate)])


def _names_row(source: Source) -> tuple[int, str] | None:
    for index, line in enumerate(source.lines[: source.top + 12]):
        if match := re.match(r'"?Frame *"?([,;\t])', line, re.IGNORECASE):
            return index, match[1]
    return None
