"""Excel workbooks, and results.xlsx among them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import isfinite
from pathlib import Path
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from labdata.report.columns import Table, make_table
from labdata.report.gauge_tables import record_source
from labdata.report.method import method_paragraph, references
from labdata.report.tables import build_tables
from labdata.result import Result
from labdata.result.doubts import doubt_lines, kind_of, name_of, ordinate_of
from labdata.result.headline import after_doubts, headline, switched_off, title
from labdata.result.schema import ResultData
from labdata.units.display import Display, decimals, legible

# Excel's limits.
MOST_ROWS, MOST_COLUMNS, MOST_LETTERS = 1_048_576, 16_384, 32_767
_LONGEST_TITLE = 31

_NOT_IN_TITLES = re.compile(r"[\\/?*:\[\]\t\n]|^'|'$")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0041_ as A
_CUT = " [cut short: too long for a cell]"
_NARROW, _WIDE = 15, 90
_BOLD, _WRAPPED = Font(bold=True), Alignment(wrap_text=True, vertical="top")


def write_sheets(tables: Iterable[Table], target: Path | BinaryIO, note: str = "") -> None:
    """A sheet for each table, with numbers at full precision and text that stays text.

    A table that is too long or wide for Excel goes on in further sheets, as 'Runs (2)', and text
    that is too long for a cell says that it was cut. `note` stands beside each sheet's headings.
    """
    workbook = Workbook(write_only=True)
    for table in tables:
        for headings, rows in _parts(
            _without_ranges(table), MOST_COLUMNS - 2 if note else MOST_COLUMNS
        ):
            sheet = workbook.create_sheet(_free_title(table.title, workbook.sheetnames))
            _fill(sheet, [*headings, None, note] if note else headings, rows)
    workbook.save(target)


def write_workbook(result: Result, display: Display, path: Path) -> None:
    """A summary sheet, the doubts if there are any, then a sheet for each table."""
    data = result.view
    name, record = record_source(data, result.record)
    tables = [
        _summary(data, display),
        *([_doubts(data, display)] if data["doubts"] else []),
        *build_tables(data, display).values(),
        make_table(name, *record, display),
    ]
    write_sheets(tables, path, "Synthetic data" if data["synthetic"] else "")


def _summary(data: ResultData, display: Display) -> Table:
    provenance, mode = data["provenance"], data["failure_mode"]
    method = method_paragraph(data, display, provenance["settings"]["yield_method"])
    rows = [
        *headline(data, display),
        *(("Doubt", text) for text in doubt_lines(data, display)),
        *(("Second opinion", text) for text in after_doubts(data)),
        *(("Warning", text) for text in data["warnings"]),
        *(("Evidence", text) for text in (mode["evidence"] if mode else [])),
        *(("Note", text) for text in data["notes"]),
        *(("Assumption", text) for text in data["assumptions"]),
        *(("Switched off", text) for text in switched_off(data)),
        *(("Method", text) for text in (method, *references(method))),
        *(("Input", f"{each['file']}, SHA-256 {each['sha256']}") for each in provenance["inputs"]),
        ("labdata version", provenance["version"]),
    ]
    return Table(
        "Summary", ["Specimen", title(data["name"], data["synthetic"])], [list(row) for row in rows]
    )


def _doubts(data: ResultData, display: Display) -> Table:
    rows = []
    for doubt in data["doubts"] or []:
        key, value = doubt["about"], doubt["other_value"]
        kind, other = kind_of(key, ordinate_of(data)), [value, None]
        if kind and isinstance(value, int | float) and not isinstance(value, bool):
            other = [value * display.scale(kind), display.unit(kind)]
        rows.append([name_of(key), key, *other, doubt["reason"], doubt["settled_by"]])
    return Table("Doubts", ["In doubt", "Key", "Second opinion", "Unit", "Why", "Settled by"], rows)


def _without_ranges(table: Table) -> Table:
    """A column of ranges becomes two columns of numbers."""
    columns: list[list[Any]] = []
    for heading, *cells in zip(table.headings, *table.cells, strict=True):
        if any(isinstance(cell, tuple) for cell in cells):
            for index, end in enumerate(("from", "to")):
                columns.append([f"{heading}, {end}", *(cell and cell[index] for cell in cells)])
        else:
            columns.append([heading, *cells])
    headings, *rows = map(list, zip(*columns, strict=True))
    return Table(table.title, headings, rows)


def _parts(table: Table, width: int) -> Iterator[tuple[list[str], list[list[Any]]]]:
    """Pieces that each fit a sheet. All have the headings and the first column."""
    for left in range(1, max(2, len(table.headings)), width - 1):
        for top in range(0, max(1, len(table.cells)), MOST_ROWS - 1):
            rows: list[list[Any]] = [table.headings, *table.cells[top : top + MOST_ROWS - 1]]
            headings, *cells = (row[:1] + row[left : left + width - 1] for row in rows)
            yield headings, cells


def _free_title(wanted: str, taken: Sequence[str]) -> str:
    """Excel forbids some characters in a sheet's name, and ignores case in comparing names."""
    used = {"history", *(name.casefold() for name in taken)}  # Excel keeps 'History' for itself
    titles = (
        _NOT_IN_TITLES.sub("_", legible(wanted or "Sheet")[: _LONGEST_TITLE - len(end)] + end)
        for end in ((f" ({number})" if number > 1 else "") for number in count(1))
    )
    return next(name for name in titles if name.casefold() not in used)


def _fill(sheet: Any, headings: Sequence[str | None], rows: Sequence[Sequence[Any]]) -> None:
    numbers = []  # a row is written at once, so one styled cell serves a whole column
    for index, cells in enumerate(zip(headings, *rows, strict=False), start=1):
        longest = max((len(cell) for cell in cells[1:] if isinstance(cell, str)), default=0)
        sheet.column_dimensions[get_column_letter(index)].width = min(max(longest, _NARROW), _WIDE)
        sizes = [abs(cell) for cell in cells if isinstance(cell, float) and isfinite(cell)]
        places = decimals(max(sizes, default=0.0))
        numbers.append(WriteOnlyCell(sheet))
        numbers[-1].number_format = "0." + "0" * places if places else "0"
    sheet.freeze_panes = "A2"
    top = [_text(sheet, heading) if heading else None for heading in headings]
    for cell in filter(None, top):
        cell.font, cell.alignment = _BOLD, _WRAPPED
    sheet.append(top)
    for row in rows:
        sheet.append([_cell(sheet, *each) for each in zip(row, numbers, strict=True)])


def _cell(sheet: Any, value: Any, number: Cell) -> Any:
    if isinstance(value, str):
        return _text(sheet, value)
    if not isinstance(value, float):
        return value
    number.value = value
    return number


def _text(sheet: Any, text: str) -> Cell:
    text = legible(text)
    if len(text) > MOST_LETTERS:
        text = text[: MOST_LETTERS - len(_CUT)] + _CUT
    cell = WriteOnlyCell(sheet, _LIKE_AN_ESCAPE.sub("_x005F_", text))
    cell.data_type = "s"  # text that starts with = is not a formula
    if len(text) > _WIDE:
        cell.alignment = _WRAPPED
    return cell
