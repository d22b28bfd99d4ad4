"""The files of a result that people read."""

from dataclasses import replace
from pathlib import Path

from labdata.description.schema import Report
from labdata.figures.captions import write_captions
from labdata.figures.fonts import fonts_for, names_drawn
from labdata.figures.plan import Plate, plan
from labdata.figures.sheets import draw_sheet, screen_copy
from labdata.progress import tracked, working
from labdata.report.page import Picture, report_html
from labdata.report.paper import write_summary
from labdata.report.workbook import write_workbook
from labdata.result import Result
from labdata.result.headline import title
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
        shown = screen_copy(files["png"], options)
        pictures.append(Picture(name, sheet.section, sheet.caption, shown, options.width))
    specimen = title(result.view["name"], result.view["synthetic"])
    captions = {each.name: f"{specimen}. {each.caption}" for each in pictures}
    write_captions(folder / "figures" / "captions.txt", captions)
    with working("Writing the workbook"):
        write_workbook(result, display, folder / "results.xlsx")
    write_summary(result.view, display, folder / "summary.tex")
    undrawn = fonts_for(options.style, names_drawn(result.view)).missing
    page = report_html(result.view, display, pictures + _opening(result, sheets, options), undrawn)
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace", newline="\n")


def _opening(result: Result, sheets: dict[str, Plate], options: Report) -> list[Picture]:
    """The loops and the joint's curve again, drawn small enough for the page's first screen."""
    small = options.model_copy(update={"width": "column", "vector": "none", "style": "colour"})
    pictures = []
    for name, caption in (("loops", "The loops"), ("joint", "The joint's curve")):
        if name in sheets:
            sheet = replace(sheets[name], panels=sheets[name].panels[-1:], column_height=3.6)
            png = screen_copy(draw_sheet(result, sheet, small)["png"], small)
            pictures.append(Picture(name, "opening", caption, png, small.width))
    return pictures
