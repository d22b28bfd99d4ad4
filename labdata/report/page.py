"""report.html: one file that opens offline."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from math import ceil
from typing import NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from labdata.report.columns import Table, as_texts
from labdata.report.method import method_paragraph, references
from labdata.report.model_tables import UNCONFIRMED, UNCONFIRMED_ACCEPTANCE, detail_rows
from labdata.report.tables import build_tables, whole_table_keys
from labdata.result.doubts import Marks, doubt_lines
from labdata.result.headline import after_doubts, display_of, headline, switched_off, title
from labdata.result.peers import standings_of
from labdata.result.schema import ResultData
from labdata.units.display import Display, legible

_MOST_ROWS, _MOST_UNFOLDED, _MOST_COLUMNS = 150, 10, 13


class Picture(NamedTuple):
    name: str
    section: str
    caption: str
    png: bytes
    width: str

    @property
    def address(self) -> str:
        return f"data:image/png;base64,{b64encode(self.png).decode()}"


def report_html(
    data: ResultData, display: Display, pictures: Sequence[Picture], undrawn: str
) -> str:
    """The whole report. `undrawn` are the letters that the pictures had no font for."""
    marks = Marks(data)
    method = method_paragraph(data, display, data["provenance"]["settings"]["yield_method"])
    return _render(
        "report.html",
        data,
        display,
        tables=build_tables(data, display, brief=True),
        marks=marks,
        method=[method, *references(method)],
        doubted_tables=[
            name for name, keys in whole_table_keys(data).items() if any(map(marks.in_doubt, keys))
        ],
        pictures=pictures,
        undrawn=undrawn,
        details={name: detail_rows(each, display) for name, each in data["models"].items()},
        standings=standings_of(data),
        unconfirmed=UNCONFIRMED,
        unconfirmed_acceptance=UNCONFIRMED_ACCEPTANCE,
    )


def summary_html(data: ResultData) -> str:
    """The headline, the doubts and the warnings alone, for a notebook."""
    return _render("summary.html", data, display_of(data))


def _render(template: str, data: ResultData, display: Display, **more: object) -> str:
    return (
        templates()
        .get_template(template)
        .render(
            data=data,
            display=display,
            title=title(data["name"], data["synthetic"]),
            headline=headline(data, display),
            doubts=doubt_lines(data, display),
            after_doubts=after_doubts(data),
            switched_off=switched_off(data),
            **more,
        )
    )


def _shown(table: Table) -> dict[str, object]:
    """A table's texts, with rows spread evenly over it if it is too long to read."""
    count = len(table.cells)
    step = ceil(count / _MOST_ROWS)
    cells = [*table.cells[:-1:step], table.cells[-1]]
    return {
        "rows": as_texts(replace(table, cells=cells)),
        "words": [any(isinstance(cell, str) for cell in each) for each in zip(*cells, strict=True)],
        "step": step,
        "count": count,
        "folded": count > _MOST_UNFOLDED,
        "wide": len(table.headings) > _MOST_COLUMNS,
    }


@cache
def templates(*packages: str) -> Environment:
    """The report's templates and those of other packages, in which users' text stays text."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(each) for each in (*packages, "labdata.report")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: legible(value) if type(value) is str else value,
    )
    environment.filters["shown"] = _shown
    return environment
