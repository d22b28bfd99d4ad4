"""The summary table that a paper prints, for the report, the workbook and LaTeX."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from labdata.report.columns import REMARKS, Source, TableColumn
from labdata.report.method import method_paragraph, references
from labdata.result.doubts import CONFIRMED, IN_DOUBT, LOWER_BOUND, PINNED, listed
from labdata.result.headline import title
from labdata.result.landmarks import INDISTINCT, LANDMARKS, NOT_REACHED, Landmarks, landmarks
from labdata.result.schema import ResultData
from labdata.result.schema.keys import Row
from labdata.units.display import UNKNOWN, Display, Kind, legible, rounded

_PARTS: dict[str, Kind] = {"force": "force", "displacement": "displacement", "drift": "percent"}
_SYMBOLS = {"force": "$F$", "displacement": r"$\Delta$", "drift": "Drift"}
_FOOTNOTES = {IN_DOUBT: "?", PINNED: "p", CONFIRMED: "c", INDISTINCT: "i"}
_WAYS = {"positive": "$+$", "negative": "$-$", "mean": "Mean"}
_ESCAPES = {
    **{letter: f"\\{letter}" for letter in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "-": "-{}"},
    **dict.fromkeys("\n\t\u2028\u2029", " "),
}


def summary_source(data: ResultData, method: str) -> Source:
    """Magnitudes, in a row for each direction and one for their mean."""
    columns = [
        TableColumn("direction", "Direction"),
        *(
            TableColumn(f"{name}_{part}", f"{name.title()} {part}", kind)
            for name in LANDMARKS
            for part, kind in _PARTS.items()
        ),
        TableColumn("ductility", f"Ductility ({method})"),
        REMARKS,
    ]
    return columns, [_flat(each) for each in landmarks(data, method)]


def _flat(row: Landmarks) -> Row:
    marks = {name: each.marks for name, each in row.points.items()} | {
        "ductility": row.ductility_marks
    }
    remarks = [
        f"{listed(name for name in marks if word in marks[name])} {word}"
        for word in dict.fromkeys(word for words in marks.values() for word in words)
    ]
    return {
        "direction": row.direction,
        **{
            f"{name}_{part}": getattr(at, part)
            for name, at in row.points.items()
            for part in _PARTS
        },
        "ductility": row.ductility,
        "remarks": "; ".join(remarks) or None,
    }


def write_summary(data: ResultData, display: Display, path: Path) -> None:
    method = data["provenance"]["settings"]["yield_method"]
    tests = {title(data["name"], data["synthetic"]): data}
    text = latex(tests, method, display.system, [method_paragraph(data, display, method)])
    path.write_text(text, encoding="utf-8", newline="\n")


def latex(
    tests: Mapping[str, ResultData], method: str, system: str, paragraphs: Sequence[str]
) -> str:
    """A fragment to include in a document: the table, then the method. `tests` are by label."""
    groups: dict[tuple[str, ...], dict[str, ResultData]] = {}
    for label, data in tests.items():  # unlike units never share a column
        display = Display(data["units"], system)
        groups.setdefault(tuple(map(display.unit, _PARTS.values())), {})[label] = data
    parts = [
        "% Written by labdata. It needs the packages booktabs and graphicx, and XeLaTeX or\n"
        "% LuaLaTeX if a name has letters that pdfLaTeX lacks.",
        *(_table(each, method, system) for each in groups.values()),
        *map(escaped, (*paragraphs, *references(*paragraphs))),
    ]
    return "\n\n".join(parts) + "\n"


def escaped(text: str) -> str:
    """The text as LaTeX prints it, with no command in it."""
    text = legible(text)
    # Two hyphens would be joined into a dash.
    return re.sub(
        r"[#$%&_{}\\~^<>|\n\t\u2028\u2029]|-(?=-)", lambda found: _ESCAPES[found[0]], text
    )


def _table(tests: Mapping[str, ResultData], method: str, system: str) -> str:
    display = Display(next(iter(tests.values()))["units"], system)
    rows = [
        (label, i, row)
        for label, data in tests.items()
        for i, row in enumerate(landmarks(data, method))
    ]
    names = [name for name in LANDMARKS if any(name in row.points for _, _, row in rows)]
    drifts = any(row.points["peak"].drift is not None for _, _, row in rows)
    parts = list(_PARTS) if drifts else ["force", "displacement"]
    units = [display.unit(_PARTS[part]).replace(UNKNOWN, "as logged") for part in parts]
    top = [
        ["", "", *(rf"\multicolumn{{{len(parts)}}}{{c}}{{{name.title()}}}" for name in names), ""],
        ["Specimen", "", *(_SYMBOLS[part] for _ in names for part in parts), r"$\mu$"],
        ["", "", *(f"({escaped(unit)})" for _ in names for unit in units), ""],
    ]
    body, used = [], set[str]()
    for label, index, row in rows:
        # The braces keep a name that starts with [ or * from joining the row above.
        cells = ["" if index else f"{{{escaped(label)}}}", _WAYS[row.direction]]
        for name, part in ((name, part) for name in names for part in parts):
            at = row.points.get(name)
            marks = [
                each for each in (at.marks if at else []) if each != NOT_REACHED or part != "force"
            ]
            value = getattr(at, part) if at else None
            cells.append(
                "--" if value is None else _cell(value * display.scale(_PARTS[part]), marks)
            )
            used.update(marks)
        body.append([*cells, _cell(row.ductility, row.ductility_marks)])
        used.update(row.ductility_marks)
    notes = [
        rf"$^{{\mathrm{{{sign}}}}}$ {word.capitalize()}."
        for word, sign in _FOOTNOTES.items()
        if word in used
    ]
    if used & {NOT_REACHED, LOWER_BOUND}:
        notes.append(r"$\geq$ The force never fell to its ultimate share of the peak.")
    caption = " ".join(["Force, displacement and ductility. Values are magnitudes.", *notes])
    lines = [
        r"\begin{table}",
        r"\centering",
        rf"\caption{{{caption}}}",
        r"\resizebox{\linewidth}{!}{%",
        rf"\begin{{tabular}}{{ll{'r' * (len(names) * len(parts) + 1)}}}",
        r"\toprule",
        *(" & ".join(cells) + r" \\" for cells in top),
        r"\midrule",
        *(" & ".join(cells) + r" \\" for cells in body),
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines)


def _cell(value: float, marks: Sequence[str]) -> str:
    least = r"$\geq$" if NOT_REACHED in marks or LOWER_BOUND in marks else ""
    signs = ",".join(_FOOTNOTES[word] for word in marks if word in _FOOTNOTES)
    return f"{least}{rounded(value)}" + (rf"$^{{\mathrm{{{signs}}}}}$" if signs else "")
