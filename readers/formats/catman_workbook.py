"""HBM catman's workbook export: names on row 2, units on 3, the start on 5 and the step on 6."""

import zipfile
from dataclasses import replace

from readers.dataset import Contents
from readers.errors import ReadError
from readers.source import HEAD_ROWS, Source
from readers.tables.catman import with_catman_timing
from readers.tables.layout import as_texts, find_layout, layout_at
from readers.tables.sheets import ZIP_SIGNATURE, load_sheets
from readers.tables.stated import chosen_layout
from readers.tables.worksheet import read_sheet

_PARTS = ("xl/sharedStrings.xml", "xl/worksheets/sheet1.xml")


def recognises(source: Source) -> bool:
    if not source.head.startswith(ZIP_SIGNATURE):
        return False
    try:  # a look at the first strings spares loading every workbook twice
        with zipfile.ZipFile(source.path) as archive:
            parts = [name for name in _PARTS if name in archive.namelist()]
            openings = [archive.open(name).read(60_000) for name in parts]
    except Exception:  # the general reader words the damage
        return False
    return any(b">File comment:" in text and b"Hardware channel" in text for text in openings)


def read(source: Source) -> Contents:
    sheets = load_sheets(source)
    name, rows = next(iter(sheets.items()))
    start = find_layout(rows[:HEAD_ROWS]).start
    if start < 6:
        raise ReadError(f"sheet {name!r} lacks catman's heading; give the format as workbook")
    if len(sheets) > 1:
        source.warnings.append(f"Sheet {name!r} was read. To read another, give the sheet.")
    layout = replace(layout_at(rows, start, names=1, units=2), own_clocks=True)
    contents = read_sheet(name, rows, chosen_layout(rows, layout, source.settings), source)
    comment = " ".join(as_texts(rows[0])).partition(":")[2].strip()
    contents = replace(contents, header={"Sheet": name, "File comment": comment})
    return with_catman_timing(contents, as_texts(rows[5]), str(rows[4][0]), source.settings.dates)
