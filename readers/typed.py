"""The cells of a sheet that was typed by hand, whose layout only its reader knows."""

import re

from readers.encoding import decode
from readers.errors import ReadError
from readers.formats import workbook
from readers.limits import check_limit
from readers.source import Source
from readers.tables.dialect import find_delimiter, split_line
from readers.tables.layout import as_texts
from readers.tables.sheets import load_sheets


def typed_sheets(source: Source) -> dict[str, list[list[str]]]:
    """The rows of each sheet as tidy text. A text file has one sheet, with no name."""
    if workbook.recognises(source):
        return {name: [as_texts(row) for row in rows] for name, rows in load_sheets(source).items()}
    if source.size > len(source.head):
        raise ReadError("it is too large for a typed sheet; give a logger's file under [[logs]]")
    lines = (
        decode(source.head, source.encoding)[0]
        .replace("\r\n", "\n")
        .replace("\r", "\n")
        .split("\n")
    )
    delimiter = _between_words(lines) or find_delimiter(lines)
    rows = [as_texts(split_line(line, delimiter)) for line in _whole(lines, delimiter)]
    check_limit("columns", max(map(len, rows)))
    return {"": rows}


def _whole(lines: list[str], delimiter: str) -> list[str]:
    """A spreadsheet quotes a cell with line breaks in it. A lone quote is a ditto mark."""
    mark = re.escape(delimiter)
    broken = rf'(?:^|(?<={mark}))"(?![{mark}\n])(?:[^"]|"")*"(?={mark}|$)'
    text = re.sub(broken, lambda cell: cell[0].replace("\n", " "), "\n".join(lines), flags=re.M)
    return text.split("\n")


def _between_words(lines: list[str]) -> str | None:
    """A table of names has too few numbers to show its delimiter, which follows words instead."""
    filled = [line for line in lines if line.strip()]
    for mark in "\t;,":
        if 2 * sum(len(re.findall(rf"[^\W\d] ?{mark}", line)) > 1 for line in filled) > len(filled):
            return mark
    return None
