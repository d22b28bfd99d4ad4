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
from readers.tables.strays import check_filled, is_sparse, without_strays

ZIP_SIGNATURE, OLD_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Rows = list[list[Any]]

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

    with source.path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they are about styles and drawings
        with closing(load_workbook(file, read_only=True, data_only=True)) as book:
            for sheet in book.worksheets:
                sheet.reset_dimensions()
            yield book


def _sparse_sheets(source: Source) -> dict[str, Rows]:
    with opened_slowly(source) as book:
        names, wanted = [sheet.title for sheet in book.worksheets], source.settings.sheet
        return {
            name: without_strays(name, book[name].iter_rows(values_only=True), source.warnings)
            for name in (names if wanted is None else [_sheet_name(book.sheetnames, wanted)])
        }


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
                    extent = (_ods_extent if name == "content.xml" else _xlsx_extent)(part)
                if name != "content.xml" and is_sparse(*extent):
                    found = True
                else:
                    check_filled(*extent)
    return found


def _xlsx_extent(part: IO[bytes]) -> _Extent:
    rows, columns, filled, carried = 0, 26, 0, b""
    while chunk := part.read(1 << 22):
        text, carried = carried + chunk, chunk[-200:]
        # Cells that are only formatted close themselves, and cost nothing.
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
