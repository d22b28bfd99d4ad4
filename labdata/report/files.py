"""The files of a result that people read."""

from pathlib import Path

from labdata.description.schema import Report
from labdata.figures.fonts import fonts_for, names_drawn
from labdata.figures.plan import plan
from labdata.figures.sheets import draw_sheet
from labdata.progress import tracked, working
from labdata.report.page import Picture, report_html
from labdata.report.paper import write_summary
from labdata.report.workbook import write_workbook
from labdata.result import Result
from labdata.units.display import Display


def write_report(result: Result, folder: Path, options: Report) -> None:
    """Write the figures, the workbook and the page into an empty folder."""
    display, pictures = Display(result.units, options.units), []
    (folder / "figures").mkdir()
    sheets = plan(result.view, options)
    for name, sheet in tracked(sheets.items(), "Drawing figures", len(sheets)):
        files = draw_sheet(result, sheet, options)
        for kind, content in files.items():
            (folder / "figures" / f"{name}.{kind}").write_bytes(content)
        pictures.append(Picture(name, sheet.section, sheet.caption, files["png"], options.width))
    with working("Writing the workbook"):
        write_workbook(result, display, folder / "results.xlsx")
    write_summary(result.view, display, folder / "summary.tex")
    undrawn = fonts_for(options.style, names_drawn(result.view)).missing
    page = report_html(result.view, display, pictures, undrawn)
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace", newline="\n")
