"""The folder that a score or a fit is saved in: JSON, a workbook and figures."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from matplotlib.axes import Axes

from labdata.database import study_tables as tables
from labdata.description.schema import Report
from labdata.figures import studies
from labdata.figures.canvas import Canvas
from labdata.figures.captions import write_captions
from labdata.figures.sheets import draw_figure
from labdata.progress import tracked
from labdata.report.columns import Table
from labdata.report.workbook import write_sheets
from labdata.result.schema.keys import Row
from labdata.units.display import STANDARD_UNITS, Display, Kind
from labdata.writing.staging import staged

_SCORED: tuple[Kind, ...] = ("stress", "strain")
_MOST_IN_A_COLUMN = 5
_PARAMETERS: dict[str, tuple[str, Kind | None]] = {
    "concrete_strength": ("f′c", "stress"),
    "beam_index": ("Beam index, BI", None),
    "joint_index": ("Joint index, JI", None),
    "ash_ratio": ("Ash ratio", None),
    "spacing_ratio": ("Spacing ratio", None),
    "depth_ratio": ("hb / hc", None),
    "width_ratio": ("bb / bc", None),
    "eccentricity_factor": ("1 − e / bc", None),
    "axial_ratio": ("Axial load ratio", None),
}


class _Figure(NamedTuple):
    name: str
    title: str
    caption: str
    panels: Sequence[Callable[[Canvas], Axes]]
    across: int = 1
    height: float = 4.0


def save_score(score: Row, entries: Sequence[Row], folder: Path, options: Report) -> None:
    """`entries` are the values of those that were scored."""
    sheets = [tables.score_table, tables.group_table, tables.left_out_table, tables.ratio_table]
    display = Display(STANDARD_UNITS, options.units)
    figures = [
        figure
        for quantity in _SCORED
        for figure in _score_figures(score, quantity, entries, display)
    ]
    made = [*(table(score) for table in sheets), tables.remarks_table(score["warnings"])]
    _save("score", score, made, figures, folder, options)


def save_fit(fit: Row, entries: Sequence[Row], folder: Path, options: Report) -> None:
    sheets = [
        tables.removal_table,
        tables.exponent_table,
        tables.prediction_table,
        tables.left_out_table,
    ]
    made = [tables.remarks_table(tables.fit_summary(fit) + fit["warnings"])]
    quantity, unit = fit["quantity"], fit["units"].get(fit["quantity"])
    label = f"{quantity} ({unit})" if unit else quantity
    tests, title = _with_values(fit["entries"], entries), f"Fit of {quantity}"
    figures = [
        _Figure(
            "test_against_fit",
            title,
            "Each test against the fitted equation, with the 90% interval of its prediction.",
            [partial(studies.against_model, tests=tests, label=label, heading="")],
            height=3.4 if options.width == "column" else 5,
        ),
        _Figure(
            "removal",
            title,
            "Scatter of the fit as its terms are removed one by one.",
            [partial(studies.removal, steps=fit["steps"], chosen=fit["step"])],
            height=1.2 + 0.28 * len(fit["steps"]),
        ),
    ]
    _save("fit", fit, made + [table(fit) for table in sheets], figures, folder, options)


def _score_figures(
    score: Row, quantity: Kind, entries: Sequence[Row], display: Display
) -> Iterator[_Figure]:
    rows = [each for each in tables.scored(score) if each["quantity"] == quantity]
    subject = f"{quantity} at {score['point']}"
    if len(rows) == 1:
        bars = [
            {**row, "label": name}
            for name, row in {"overall": rows[0], **rows[0]["groups"]}.items()
        ]
        title = f"{rows[0]['title']}: {subject}"
    else:
        bars, title = [{**row, "label": row["title"]} for row in rows], f"Joint {subject}"
    if bars:
        panel = partial(studies.bias_and_scatter, scores=bars)
        caption = "Bias θ and scatter σ of ln (test / model). The count of tests is in brackets."
        yield _Figure(f"bias_{quantity}", title, caption, [panel], height=1.2 + 0.25 * len(bars))
    for row in rows:
        tests, panels = _with_values(row["entries"], entries), list[Callable[[Canvas], Axes]]()
        if paired := [each for each in tests if each["test"]]:
            label, scale = display.label(quantity, quantity), display.scale(quantity)
            panels.append(
                partial(studies.against_model, tests=paired, label=label, heading="", scale=scale)
            )
        for key, (name, kind) in _PARAMETERS.items():
            known = [each for each in tests if each[key] is not None]
            values = [each[key] * display.scale(kind) for each in known]
            if len(set(values)) > 1:
                label = display.label(name, kind)
                panels.append(
                    partial(
                        studies.ratio_against,
                        tests=known,
                        values=values,
                        label=label,
                    )
                )
        if panels:
            name, title = f"{row['model']}_{quantity}", f"{row['title']}: {subject}"
            caption = "The tests against the model. A trend with a parameter is a bias."
            height = 1.75 if len(panels) > 3 else 2.9
            yield _Figure(name, title, caption, panels, across=2, height=height)


def _in_columns(figure: _Figure) -> Iterator[_Figure]:
    """Stacked panels go on in further files, so that each fits a page."""
    for number, first in enumerate(range(0, len(figure.panels), _MOST_IN_A_COLUMN), start=1):
        name = figure.name + (f"_{number}" if number > 1 else "")
        panels = figure.panels[first : first + _MOST_IN_A_COLUMN]
        yield figure._replace(name=name, panels=panels)


def _with_values(tests: Sequence[Row], entries: Sequence[Row]) -> list[Row]:
    by_name = {(each["source"] or "", each["name"]): each for each in entries}
    return [{**by_name[test["source"], test["name"]], **test} for test in tests]


def _save(
    name: str,
    study: Row,
    sheets: Sequence[Table],
    figures: Sequence[_Figure],
    folder: Path,
    options: Report,
) -> None:
    display = Display(STANDARD_UNITS, options.units)

    def draw(panel: Callable[[Canvas], Axes], ax: Axes) -> None:
        panel(Canvas(ax, display, options.style, synthetic=study["synthetic"]))

    if options.width == "column":
        figures = [page for figure in figures for page in _in_columns(figure)]
    with staged(folder) as stage:
        (stage / f"{name}.json").write_text(
            json.dumps(study, indent=1, allow_nan=False) + "\n", "ascii"
        )
        filled = [each for each in sheets if each.cells]
        write_sheets(
            filled or sheets[:1],
            stage / f"{name}.xlsx",
            ("Synthetic data" if study["synthetic"] else ""),
        )
        (stage / "figures").mkdir()
        made = " (includes synthetic data)" if study["synthetic"] else ""
        captions = {each.name: f"{each.title}{made}. {each.caption}" for each in figures}
        write_captions(stage / "figures" / f"{name}_captions.txt", captions)
        for figure in tracked(figures, "Drawing figures", len(figures)):
            files = draw_figure(
                [partial(draw, panel) for panel in figure.panels],
                figure.title + made,
                options,
                across=figure.across,
                height=figure.height,
                one_legend=len(figure.panels) > 1,
                names=str(study.get("steps", "")),
            )
            for kind, content in files.items():
                (stage / "figures" / f"{figure.name}.{kind}").write_bytes(content)
