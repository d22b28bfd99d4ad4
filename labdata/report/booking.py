"""A blank sheet on which to book DEMEC readings, which labdata reads back once it is filled in."""

from io import BytesIO

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter

from labdata.description import Description
from labdata.errors import InputError
from labdata.units.display import legible

_TOP = 4  # the row of headings
_LINE = Side(style="thin")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)


def booking_sheet(description: Description, stages: int) -> bytes:
    """A workbook with a row for each stage, and a column for each reading in the order given."""
    headings = _headings(description)
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Readings"
    title = f"DEMEC readings: {description.specimen.name or 'specimen'}"
    rows: list[list[str | int]] = [
        [f"{title} (synthetic data)" if description.specimen.synthetic else title],
        [f"Stage 0 is the zero. {_zero(description)} Read every gauge at every peak."],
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
            box.border, box.font = _BOX, Font(bold=y == _TOP)
            box.alignment = Alignment("center", "center", wrap_text=True)
    sheet["A1"].font = Font(bold=True)
    for x, heading in enumerate(headings, start=1):
        width = {"Date": 12, "Remarks": 24}.get(heading, 8)
        sheet.column_dimensions[get_column_letter(x)].width = width
    sheet.row_dimensions[_TOP].height = 34
    sheet.freeze_panes = f"B{_TOP + 1}"
    sheet.page_setup.orientation = "landscape"
    sheet.print_title_rows, sheet.print_title_cols = f"{_TOP}:{_TOP}", "A:A"
    book.save(file := BytesIO())
    return file.getvalue()


def _zero(description: Description) -> str:
    zero = description.demec.zero if description.demec else None
    if zero:
        return f"Read it {zero.split()[0]} the axial load is applied."
    return "Note whether the axial load was on."


def _headings(description: Description) -> list[str]:
    demec, readings = description.demec, list[str]()
    force, length = ("kip", "in") if description.report.units == "us" else ("kN", "mm")
    for gauge in description.gauges:
        readings += [*(gauge.demec or []), *(gauge.bowing.second or [])]
        if (bow := gauge.bowing.bow) and bow.log is None and isinstance(bow.column, str):
            own = description.channels.named.get(bow.column, bow)
            unit = own.unit or gauge.bowing.span_unit or length
            readings.append(str(own.column) if own.calibration else f"{own.column} ({unit})")
    if not demec or not readings:
        raise InputError("it has no DEMEC gauges to book; add [demec], and [[gauges]] with demec")
    first, last = ([f"{demec.reference} {when}"] for when in ("before", "after"))
    return [
        demec.stage or "Stage",
        demec.date or "Date",
        demec.time or "Time",
        *([demec.sample] if demec.sample else []),
        demec.run or "Run",
        f"{demec.load or 'Load'} ({force})",
        *(first if demec.reference else []),
        *dict.fromkeys(readings),
        *(last if demec.reference else []),
        "Remarks",
    ]
