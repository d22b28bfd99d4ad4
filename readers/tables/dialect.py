"""How a text table separates its cells."""

import csv
import re
from dataclasses import replace
from statistics import mode

from readers.tables.cells import is_number, is_text
from readers.tables.headings import bare_unit
from readers.tables.layout import Layout
from readers.tables.widths import Ruler

SPACES = " "
_WIDE_GAP = r"\s{2,}|\t"
_DIGIT = re.compile(r"\d")
_DELIMITERS = ("\t", ";", "|", ",", SPACES)


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        line = line.replace("\t", " ").strip()
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def split_lines(lines: list[str], delimiter: str) -> list[list[str]]:
    """A row for each line. A heading with line breaks within its quotes stands in its last one."""
    rows, opened = [split_line(line, delimiter) for line in lines], None
    if delimiter == SPACES:
        return _with_spaced_names(lines, rows)
    for index, line in enumerate(lines):
        if opened is not None and sum(map(is_number, rows[index][:4])) > 1:
            opened = None  # the quote was a stray one
        if line.count('"') % 2 == 0:
            continue
        if opened is None:
            opened = index if re.search(rf'(^|{re.escape(delimiter)})"[^"]*$', line) else None
        elif re.match(rf'[^"]*"({re.escape(delimiter)}|$)', line):
            whole = split_line(" ".join(lines[opened : index + 1]), delimiter)
            rows[opened : index + 1] = [*([] for _ in range(opened, index)), whole]
            opened = None
    return rows


def _with_spaced_names(lines: list[str], rows: list[list[str]]) -> list[list[str]]:
    """A line of words is split at its wider gaps, if that gives a cell for each column."""
    width = mode(len(row) for row in rows if row) if any(rows) else 0
    for index, line in enumerate(lines):
        if len(rows[index]) > width and '"' not in line:
            cells = re.split(_WIDE_GAP, line.strip().lstrip("#%").strip())
            if len(cells) == width and all(
                is_text(cell) and not is_number(cell.split()[0]) for cell in cells
            ):
                rows[index] = cells
    return rows


def find_delimiter(lines: list[str]) -> str:
    """The delimiter that leaves the most cells as numbers."""
    with_digits = list(filter(_DIGIT.search, lines))
    sample = with_digits[len(with_digits) // 2 :][-20:]
    shares = {}
    for delimiter in _DELIMITERS:
        rows = [split_line(line, delimiter)[:100] for line in sample]
        if 2 * sum(len(row) > 1 for row in rows) < len(rows):
            continue
        numbers = sum(is_number(cell) for row in rows for cell in row)
        # Tabs, semicolons and bars occur for no other reason; commas and spaces do.
        if numbers and delimiter not in ", ":
            return delimiter
        if numbers:
            shares[delimiter] = numbers / (numbers + sum(is_text(c) for row in rows for c in row))
    best = max(shares, key=shares.__getitem__, default="\t")
    return "\t" if best == "," and _one_column_with_commas(lines, sample) else best


def _one_column_with_commas(lines: list[str], sample: list[str]) -> bool:
    """Whether lines such as 1,05 are single numbers, and not pairs of whole numbers."""
    if not all(re.fullmatch(r"\s*[-+]?\d+(,\d+)?([eE][-+]?\d+)?\s*", line) for line in sample):
        return False
    words = [line for line in lines if re.search(r"[^\W\deE]", line)]
    if words:
        return "," not in words[-1]
    return any(re.search(r",0\d|-0,|^[^,]*$", line) for line in sample)


def with_spaced_heading(lines: list[str], layout: Layout, ruler: Ruler) -> Layout:
    """Match the heading to the columns: a name may hold spaces, and a unit may be missing."""
    width = ruler.count
    if layout.units_row is not None and len(layout.units) != width:
        placed = ruler.place_heading(lines[layout.units_row])
        layout = replace(layout, units=[bare_unit(c) for c in placed] if placed else layout.units)
    if layout.names_row is None or len(layout.names) == width or not width:
        return layout
    line = lines[layout.names_row].strip().lstrip("#%").strip()
    for pattern in (_WIDE_GAP, r"\s+(?![\s\[(])"):
        if len(names := re.split(pattern, line)) == width:
            return replace(layout, names=names)
    if len(layout.names) < width and (placed := ruler.place_heading(lines[layout.names_row])):
        return replace(layout, names=placed)
    # Names that cannot be matched to columns would be attached to the wrong ones.
    return replace(
        layout,
        names=[],
        names_row=None,
        units=layout.units if len(layout.units) == width else [],
        preamble=[*layout.preamble, line],
        title_rows=sorted([*layout.title_rows, layout.names_row]),
    )
