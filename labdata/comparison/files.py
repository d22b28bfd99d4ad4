"""The files of a comparison: figures, a page, a workbook, LaTeX and JSON."""

import json
from collections.abc import Iterator
from pathlib import Path

from labdata.comparison.assembly import Comparison
from labdata.comparison.charts import Chart
from labdata.comparison.curves import Plotted
from labdata.comparison.drawing import draw
from labdata.comparison.specimens import STEM
from labdata.comparison.tables import curve_table, key_point_tables, paper_table, summary_tables
from labdata.figures.fonts import fonts_for
from labdata.progress import tracked
from labdata.report.columns import Table, as_texts
from labdata.report.method import references
from labdata.report.page import Picture, templates
from labdata.report.paper import latex
from labdata.report.workbook import write_sheets
from labdata.result.doubts import HOW_TO_CONFIRM
from labdata.result.schema.keys import Row
from labdata.version import __version__
from labdata.writing.staging import staged

FORMAT_VERSION = 1


def save(comparison: Comparison, folder: Path) -> None:
    """No name is one that a test's results use, so the two can share a folder."""
    tables = summary_tables(comparison) + key_point_tables(comparison) + [paper_table(comparison)]
    with staged(folder) as stage:
        text = json.dumps(_as_json(comparison), indent=1, allow_nan=False)
        (stage / f"{STEM}.json").write_text(text + "\n", encoding="ascii", newline="\n")
        page = _page(comparison, tables, list(_write_figures(comparison, stage / "figures")))
        (stage / f"{STEM}.html").write_text(page, encoding="utf-8", errors="replace", newline="\n")
        curves = [curve_table(chart, comparison) for chart in comparison.charts if chart.drawn]
        tests = {each.label: each.data for each in comparison.summaries}
        text = latex(tests, comparison.yield_method, comparison.options.units, comparison.methods)
        (stage / f"{STEM}.tex").write_text(text, encoding="utf-8", newline="\n")
        write_sheets([*tables, _notes(comparison), *curves], stage / f"{STEM}.xlsx")


def _write_figures(comparison: Comparison, folder: Path) -> Iterator[Picture]:
    folder.mkdir()
    sheets = [(chart, *sheet) for chart in comparison.charts for sheet in chart.sheets().items()]
    for chart, name, members in tracked(sheets, "Drawing figures", len(sheets)):
        files = draw(chart, members, comparison)
        for kind, content in files.items():
            (folder / f"{name}.{kind}").write_bytes(content)
        yield Picture(name, chart.name, chart.caption, files["png"], comparison.options.width)


def _page(comparison: Comparison, tables: list[Table], pictures: list[Picture]) -> str:
    labels = " ".join(each.label for each in comparison.summaries)
    template = templates("labdata.comparison").get_template("comparison.html")
    return template.render(
        comparison=comparison,
        tables=[(each.title, each.headings, as_texts(each)) for each in tables],
        pictures=pictures,
        how_to_confirm=HOW_TO_CONFIRM,
        undrawn=fonts_for(comparison.options.style, labels).missing,
        version=__version__,
    )


def _notes(comparison: Comparison) -> Table:
    rows = [["Doubt", label, text] for label, text in comparison.doubts]
    rows += [["Warning", "Comparison", text] for text in comparison.warnings]
    for chart in comparison.charts:
        rows += [["Left out", chart.title, text] for text in comparison.left_out(chart)]
    for specimen in comparison.summaries:
        rows += [["Warning", specimen.label, text] for text in specimen.data["warnings"]]
        rows += [["Note", specimen.label, text] for text in specimen.data["notes"]]
        rows += [
            ["Input", specimen.label, f"{each['file']}, SHA-256 {each['sha256']}"]
            for each in specimen.data["provenance"]["inputs"]
        ]
    rows += [
        ["Method", "Comparison", text]
        for text in (*comparison.methods, *references(*comparison.methods))
    ]
    rows.append(["Version", "labdata", __version__])
    return Table("Notes", ["Kind", "Of", "Note"], rows)


def _as_json(comparison: Comparison) -> Row:
    copied = ("name", "synthetic", "units", "doubts", "warnings", "notes", "provenance")
    return {
        "format_version": FORMAT_VERSION,
        "provenance": {"version": __version__},
        "yield_method": comparison.yield_method,
        "warnings": comparison.warnings,
        "specimens": [
            {
                "label": specimen.label,
                **{key: dict(specimen.data)[key] for key in copied},
                "summary": summary.values,
                "reasons": summary.reasons,
                "marks": summary.marks,
            }
            for specimen, summary in comparison.summaries.items()
        ],
        "figures": {chart.name: _chart_json(chart) for chart in comparison.charts},
    }


def _mark_json(point: Plotted) -> Row:
    remarks = {"remarks": point.remarks} if point.remarks else {}
    return {"x": point.x, "y": point.y, "mark": point.mark, **remarks}


def _chart_json(chart: Chart) -> Row:
    return {
        "x": chart.x.name,
        "y": chart.y.name,
        "curves": [
            {
                "specimen": specimen.label,
                "figure": name,
                "units": chart.units(specimen),
                "x": [point.x for point in chart.drawn[specimen] if not point.mark],
                "y": [point.y for point in chart.drawn[specimen] if not point.mark],
                "marks": [_mark_json(point) for point in chart.drawn[specimen] if point.mark],
            }
            for name, members in chart.sheets().items()
            for specimen in members
        ],
        "left_out": [
            {"specimen": specimen.label, "reason": reason}
            for specimen, reason in chart.left_out.items()
        ],
    }
