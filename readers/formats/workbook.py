"""Any spreadsheet workbook."""

from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import Source
from readers.tables.sheets import OLD_SIGNATURE, ZIP_SIGNATURE, load_sheets
from readers.tables.worksheet import read_sheet, sheet_layout


def recognises(source: Source) -> bool:
    return source.head.startswith((ZIP_SIGNATURE, OLD_SIGNATURE))


def read(source: Source) -> Contents:
    """Read the sheet that was asked for, or else the first that holds a real table."""
    sheets, layouts = load_sheets(source), {}
    for name, rows in sheets.items():
        try:
            layouts[name] = sheet_layout(rows, source.settings)
        except ReadError:
            if len(sheets) == 1 and (source.settings.heading_row or source.settings.units_row):
                raise
    if not layouts:
        raise ReadError(f"there is no table of numbers in sheet {', '.join(map(repr, sheets))}")
    # A short table before the data is a cover sheet; among comparable ones, the first is meant.
    lengths = {name: max(0, len(sheets[name]) - layout.start) for name, layout in layouts.items()}
    name = next(name for name, length in lengths.items() if length >= max(lengths.values()) / 10)
    if others := [repr(other) for other in layouts if other != name]:
        source.warnings.append(
            f"Sheet {name!r} was read. To read {' or '.join(others)} instead, give the sheet."
        )
    contents = read_sheet(name, sheets[name], layouts[name], source)
    return replace(contents, header={"Sheet": name, **contents.header})
