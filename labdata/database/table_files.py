"""The cells of a CSV file or a workbook, in and out, with text staying text."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from labdata.errors import InputError
from labdata.report.columns import Table
from labdata.writing.staging import write_whole
from readers import ReadError
from readers.encoding import decode
from readers.formats import workbook
from readers.source import Settings, Source
from readers.tables.sheets import load_sheets

Rows = list[list[Any]]

UNCLOSED = ["a quotation mark is never closed; close it, or take it out"]
_END = "\uffff"
_LARGEST = 200 << 20
# A spreadsheet would run such a text as a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@]")


def read_grids(path: Path, settings: Settings, warnings: list[str]) -> dict[str, Rows]:
    """The ways to read a file: a workbook's sheets by name, or a text file's by delimiter."""
    try:
        if path.stat().st_size > _LARGEST:
            raise ReadError("it is too large for a table of tests; check that it is the right file")
        content = path.read_bytes()
        source = Source(path, content, len(content), settings, warnings)
        if workbook.recognises(source):
            return {f"sheet {name!r}": rows for name, rows in load_sheets(source).items()}
        if settings.sheet is not None:
            raise ReadError("it is not a workbook and has no sheets; leave the sheet out")
        text = decode(content, source.encoding)[0]
    except ReadError as error:
        raise InputError(f"{path}: {error}") from None
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check its name and folder") from None
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror})") from None
    return {delimiter: _split(text, delimiter) for delimiter in ",;\t|"}


def _split(text: str, delimiter: str) -> Rows:
    """If a quotation mark is never closed, the last row is `UNCLOSED`."""
    lines = io.StringIO(text.replace("\0", "").rstrip("\x1a") + f"\n{_END}", newline="")
    rows: Rows = []
    with suppress(csv.Error):  # a cell that outgrows the parser's limit is such a one too
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            if row == [_END]:
                return rows
            if not (row and row[-1].endswith(_END)):
                rows.append([c[1:] if c[:1] == "'" and _FORMULA.match(c) else c for c in row])
    return [*rows, UNCLOSED]


def write_table(path: Path, tables: Sequence[Table], *, replace: bool) -> None:
    """A workbook of all the tables, or a CSV file of the first."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: give a name that ends in .csv or .xlsx")
    if path.exists() and not replace:
        raise InputError(f"{path}: it exists already; choose another name, or give --replace")
    if path.suffix.lower() == ".xlsx":
        from labdata.report.workbook import write_sheets

        content = io.BytesIO()
        write_sheets(tables, content)
        write_whole(path, content.getvalue())
        return
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        for row in (tables[0].headings, *tables[0].cells)
    )
    write_whole(path, text.getvalue().encode("utf-8-sig"))  # the mark tells Excel the encoding
