"""A blank sheet on which to book DEMEC readings, which labdata reads back once it is filled in."""

from io import BytesIO

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.header_footer import HeaderFooterItem
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from labdata.description import Description
from labdata.errors import InputError
from labdata.units.display import legible

_TOP = 4  # the row of headings
_PAGE_WIDTH = 136  # letters, at four fifths of their size
_LINE = Side(style="thin")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)


def booking_sheet(description: Description, stages: int) -> bytes:
    """A workbook with a row for each stage, and a column for each reading in the order given."""
    groups = _headings(description)
    headings = [heading for group in groups for heading in group]
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Readings"
    title = f"DEMEC readings: {description.specimen.name or 'specimen'}"
    title += " (synthetic data)" if description.specimen.synthetic else ""
    # Column A is printed on every page, where a title in it would be cut short.
    rows: list[list[str | int | None]] = [
        [None, title],
        [None, f"Stage 0 is the zero. {_zero(description)} Read every gauge at every peak."],
        [],
        list(headings),
    ]
    for stage in range(stages):
        rows.append([stage])
    for y, row in enumerate(rows, start=1):
        for x, value in enumerate(row, start=1):
            cell = sheet.cell(y, x, legible(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type = "s"  # a name such as =H1 is no formula
    for y in range(_TOP, len(rows) + 1):
        sheet.row_dimensions[y].height = 22
        for x in range(1, len(headings) + 1):
            box = sheet.cell(y, x)
            box.border, box.font = _BOX, Font("Calibri", 11, bold=y == _TOP)
            box.alignment = Alignment("center", "center", wrap_text=True)
    sheet["B1"].font = Font("Calibri", 11, bold=True)
    for x, heading in enumerate(headings, start=1):
        sheet.column_dimensions[get_column_letter(x)].width = _width(heading)
    sheet.row_dimensions[_TOP].height = 34
    sheet.freeze_panes = f"B{_TOP + 1}"
    _set_pages(sheet, title, groups, letter=description.report.units == "us")
    book.save(file := BytesIO())
    return file.getvalue()


def _width(heading: str) -> int:
    longest = max(map(len, heading.split()), default=0)
    return {"Date": 12, "Remarks": 24}.get(heading, max(8, longest + 2, len(heading) // 2 + 3))


def _set_pages(sheet: Worksheet, title: str, groups: list[list[str]], *, letter: bool) -> None:
    """A stage's pages follow one another, each says whose it is, and none parts a gauge."""
    setup, columns, filled = sheet.page_setup, 0, 0
    for group in groups:
        width = sum(map(_width, group))
        if filled + width > _PAGE_WIDTH:
            sheet.col_breaks.append(Break(columns))
            filled = _width(groups[0][0])
        columns, filled = columns + len(group), filled + width
    setup.orientation, setup.pageOrder = "landscape", "overThenDown"
    setup.paperSize = sheet.PAPERSIZE_LETTER if letter else sheet.PAPERSIZE_A4
    setup.scale = 80
    sheet.page_margins = PageMargins(0.4, 0.4, 0.5, 0.7, footer=0.3)
    sheet.print_title_rows, sheet.print_title_cols = f"{_TOP}:{_TOP}", "A:A"
    sheet.HeaderFooter.oddFooter = HeaderFooterItem()
    footer = sheet.HeaderFooter.oddFooter
    footer.left.text = legible(title)[:100].replace("&", "&&")
    footer.right.text = "Read by ____________    Page &P of &N"


def _zero(description: Description) -> str:
    zero = description.demec.zero if description.demec else None
    if zero:
        return f"Read it {zero.split()[0]} the axial load is applied."
    return "Note whether the axial load was on."


def _headings(description: Description) -> list[list[str]]:
    """In groups, of which each gauge has one."""
    demec, groups, seen = description.demec, list[list[str]](), set[str]()
    force, length = ("kip", "in") if description.report.units == "us" else ("kN", "mm")
    for gauge in description.gauges:
        readings = [*(gauge.demec or []), *(gauge.bowing.second or [])]
        if (bow := gauge.bowing.bow) and bow.log is None and isinstance(bow.column, str):
            own = description.channels.named.get(bow.column, bow)
            unit = own.unit or gauge.bowing.span_unit or length
            readings.append(str(own.column) if own.calibration else f"{own.column} ({unit})")
        groups.append([each for each in dict.fromkeys(readings) if each not in seen])
        seen.update(readings)
    if not demec or not seen:
        raise InputError("it has no DEMEC gauges to book; add [demec], and [[gauges]] with demec")
    first, last = ([f"{demec.reference} {when}"] for when in ("before", "after"))
    ties = [
        demec.stage or "Stage",
        demec.date or "Date",
        demec.time or "Time",
        *([demec.sample] if demec.sample else []),
        demec.run or "Run",
        f"{demec.load or 'Load'} ({force})",
        *(first if demec.reference else []),
    ]
    return [ties, *groups, [*(last if demec.reference else []), "Remarks"]]
