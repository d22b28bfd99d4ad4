"""The sheets of a workbook (.xlsx, .xls or .ods), through python-calamine."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from readers.errors import ReadError
from readers.limits import check_limit
from readers.source import Source
from readers.tables.ods import filled_cells
from readers.tables.strays import Filled, check_extent, is_sparse, without_strays

ZIP_SIGNATURE, OLD_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Rows = list[list[Any]]
"""A row may stop at its last cell."""

_ODS_CELLS = "content.xml"
# What openpyxl says of these changes no value.
_OF_LOOKS = re.compile(r"style|extension|formatting|header or footer|print area|defined name", re.I)
_DAMAGED = (
    "it cannot be opened as a workbook: it is damaged, cut off, protected by a password or "
    "another kind of file; save it again from the spreadsheet"
)


def load_sheets(source: Source) -> dict[str, Rows]:
    """The rows of the sheet that was asked for, or else of every sheet."""
    try:
        if source.head.startswith(ZIP_SIGNATURE) and _has_far_cells(source.path):
            return _sparse_sheets(source)
        with source.path.open("rb") as file:  # by content, since the extension may be wrong
            book = CalamineWorkbook.from_filelike(file)
        wanted = source.settings.sheet
        names = book.sheet_names if wanted is None else [_sheet_name(book.sheet_names, wanted)]
        return {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names}
    except (ReadError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # a panic in the Rust parser is no Exception
        raise ReadError(_DAMAGED) from None


@contextmanager
def opened_slowly(source: Source) -> Iterator[Any]:
    """An .xlsx file through openpyxl, which shows formats and holds one row at a time."""
    from openpyxl import load_workbook

    with source.path.open("rb") as file, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        with closing(load_workbook(file, read_only=True, data_only=True)) as book:
            for sheet in book.worksheets:
                sheet.reset_dimensions()
            yield book
    notes = dict.fromkeys(str(each.message) for each in caught if each.category is UserWarning)
    for note in [note for note in notes if not _OF_LOOKS.search(note)][:3]:
        source.warnings.append(f"The reader of workbooks says: {note[:200]}")


def _sparse_sheets(source: Source) -> dict[str, Rows]:
    def wanted(names: list[str]) -> list[str]:
        sheet = source.settings.sheet
        return names if sheet is None else [_sheet_name(names, sheet)]

    with zipfile.ZipFile(source.path) as archive:
        if _ODS_CELLS in archive.namelist():
            with archive.open(_ODS_CELLS) as content:
                found = filled_cells(content)
            return {n: without_strays(n, found[n], source.warnings) for n in wanted(list(found))}
    with opened_slowly(source) as book:
        tables = {sheet.title: sheet for sheet in book.worksheets}
        return {
            name: without_strays(name, _filled(tables[name]), source.warnings)
            for name in wanted(book.sheetnames)
            if name in tables
        }


def _filled(sheet: Any) -> Filled:
    cells = Filled()
    for i, row in enumerate(sheet.iter_rows(values_only=True)):
        for j, value in enumerate(row):
            if value is not None:
                cells.add(i, j, value)
    return cells


def _sheet_name(names: list[str], sheet: str | int) -> str:
    for name in names:
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    if str(sheet).isdecimal() and 1 <= int(sheet) <= len(names):
        return names[int(sheet) - 1]
    raise ReadError(f"there is no sheet {sheet!r}; its sheets are {', '.join(map(repr, names))}")


class _Extent(NamedTuple):
    rows: int
    columns: int
    filled: int


def _has_far_cells(path: Path) -> bool:
    """calamine fills the whole rectangle up to the farthest cell, so that is measured first."""
    found = False
    with zipfile.ZipFile(path) as archive:
        check_limit("bytes when unpacked", sum(part.file_size for part in archive.infolist()))
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml|content\.xml", name):
                with archive.open(name) as part:
                    extent = (_ods_extent if name == _ODS_CELLS else _xlsx_extent)(part)
                if is_sparse(*extent):
                    found = True
                else:
                    check_extent(extent.rows, extent.columns)
    return found


def _xlsx_extent(part: IO[bytes]) -> _Extent:
    rows, columns, filled, carried = 0, 0, 0, b""
    while chunk := part.read(1 << 22):
        text, carried = carried + chunk, chunk[-200:]
        # Cells that are only formatted close themselves, and cost nothing.
        while columns < 26 and (
            wider := re.search(rb'c r="([%c-Z])\d+"[^>/]*>' % (ord("A") + columns), text)
        ):
            columns = wider[1][0] - 64
        for letters in set(re.findall(rb'c r="([A-Z]{2,3})\d+"[^>/]*>', text)):
            columns = max(columns, sum(26**i * (c - 64) for i, c in enumerate(letters[::-1])))
        filled += chunk.count(b"</c>") + chunk.count(b":c>")
        last_cell = text.rfind(b'c r="', 0, max(0, text.rfind(b"</c>"), text.rfind(b":c>")))
        if match := re.compile(rb'c r="[A-Z]+(\d+)').match(text, max(0, last_cell)):
            rows = max(rows, int(match[1]))
    return _Extent(rows, columns, filled)


def _ods_extent(part: IO[bytes]) -> _Extent:
    row = column = rows = columns = filled = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns, filled
        if tag == "table:table":
            row = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                rows, columns, filled = max(rows, row), max(columns, column), filled + 1

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(part)
    return _Extent(rows, columns, filled)
