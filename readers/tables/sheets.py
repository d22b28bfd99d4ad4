"""The sheets of a workbook (.xlsx, .xls or .ods), through python-calamine."""

import re
import zipfile
from pathlib import Path
from typing import IO, Any
from xml.parsers import expat

import pandas as pd
from python_calamine import CalamineWorkbook

from readers.dataset import Contents
from readers.errors import ReadError
from readers.limits import check_limit
from readers.source import HEAD_ROWS, Source
from readers.tables.cells import decimal_mark
from readers.tables.columns import parse_cells
from readers.tables.layout import Layout
from readers.tables.table import read_cells

ZIP_SIGNATURE, OLD_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Rows = list[list[Any]]

_DAMAGED = (
    "it cannot be opened as a workbook: it is damaged, cut off, protected by a password or "
    "another kind of file; save it again from the spreadsheet"
)


def load_sheets(source: Source) -> dict[str, Rows]:
    """The rows of the sheet that was asked for, or else of every sheet."""
    try:
        if source.head.startswith(ZIP_SIGNATURE):
            _check_size(source.path)
        with source.path.open("rb") as file:  # by content, since the extension may be wrong
            book = CalamineWorkbook.from_filelike(file)
        wanted = source.settings.sheet
        names = book.sheet_names if wanted is None else [_sheet_name(book.sheet_names, wanted)]
        return {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names}
    except (ReadError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # a panic in the Rust parser is no Exception
        raise ReadError(_DAMAGED) from None


def read_sheet(rows: Rows, layout: Layout, source: Source) -> Contents:
    data = rows[layout.start :]
    decimal = source.settings.decimal or decimal_mark(c for row in data[:HEAD_ROWS] for c in row)
    columns = [
        parse_cells(
            column.to_numpy(None if column.dtype.kind in "fiu" else object, copy=True), decimal
        )
        for _, column in pd.DataFrame(data).items()
    ]
    return read_cells(columns, layout, source)


def _sheet_name(names: list[str], sheet: str | int) -> str:
    for name in names:
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    if str(sheet).isdecimal() and 1 <= int(sheet) <= len(names):
        return names[int(sheet) - 1]
    raise ReadError(f"there is no sheet {sheet!r}; its sheets are {', '.join(map(repr, names))}")


def _check_size(path: Path) -> None:
    """The parser fills the whole rectangle up to the farthest cell, so that is measured first."""
    with zipfile.ZipFile(path) as archive:
        check_limit("bytes when unpacked", sum(part.file_size for part in archive.infolist()))
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml|content\.xml", name):
                with archive.open(name) as part:
                    rows, columns = (_ods_extent if name == "content.xml" else _xlsx_extent)(part)
                check_limit("columns", columns)
                check_limit("cells in a sheet", rows * columns)


def _xlsx_extent(part: IO[bytes]) -> tuple[int, int]:
    rows, columns, carried = 0, 26, b""
    while chunk := part.read(1 << 22):
        text, carried = carried + chunk, chunk[-200:]
        # Cells that are only formatted close themselves, and cost nothing.
        for letters in set(re.findall(rb'c r="([A-Z]{2,3})\d+"[^>/]*>', text)):
            columns = max(columns, sum(26**i * (c - 64) for i, c in enumerate(letters[::-1])))
        last_cell = text.rfind(b'c r="', 0, max(0, text.rfind(b"</c>")))
        if match := re.compile(rb'c r="[A-Z]+(\d+)').match(text, max(0, last_cell)):
            rows = max(rows, int(match[1]))
    return rows, columns


def _ods_extent(part: IO[bytes]) -> tuple[int, int]:
    row = column = rows = columns = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns
        if tag == "table:table":
            row = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                rows, columns = max(rows, row), max(columns, column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(part)
    return rows, columns
