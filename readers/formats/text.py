"""Any delimited text: commas, semicolons, tabs, bars or spaces."""

import re
from typing import Any

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.delimited import read_table
from readers.tables.moments import is_stamp

_FEWEST_UNHEADED = 50


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> Contents:
    opening = "".join(source.lines[:5]).lstrip()
    if re.match(r"<[?!a-zA-Z]|[{\[]\s*[\"{\[]|%PDF|\{\\rtf", opening):
        raise ReadError("it is a document or markup, not a table; export it as CSV or text")
    contents = read_table(source, from_logger=False)
    first, *_ = channels = contents.groups[0].channels
    rows = len(first.values)
    # What is left of a log that was cut off above its samples: labels, each with a value.
    labels = rows < _FEWEST_UNHEADED and not first.numeric and not any(c.heading for c in channels)
    if rows < 2 or (labels and contents.groups[0].time is None and not _is_dated(first.values)):
        raise ReadError("it holds no table of samples; check that the logger finished writing it")
    return contents


def _is_dated(cells: Any) -> bool:
    return 2 * sum(map(is_stamp, cells)) > len(cells)
