"""The tables of a comparison, in the reader's units."""

from collections.abc import Iterable, Sequence
from typing import Any

from labdata.comparison.assembly import Comparison
from labdata.comparison.charts import Chart
from labdata.comparison.specimens import Compared
from labdata.comparison.summary import DIRECTIONS, Summary
from labdata.report.columns import REMARKS, Table, TableColumn, make_table
from labdata.report.paper import summary_source
from labdata.report.tables import KEY_POINTS
from labdata.result.doubts import LOWER_BOUND, phrases
from labdata.result.quantities import (
    ANY_CYCLE,
    DUCTILITY,
    OF_A_DIRECTION,
    OF_THE_JOINT,
    OF_THE_TEST,
    Quantity,
)
from labdata.result.rows import any_cycle_differs, key_point_rows, loaded_directions
from labdata.result.schema.keys import Row

_STRENGTH, _JOINT, _EACH_WAY = (
    [each for each in group if each.compared == "table"]
    for group in (OF_THE_TEST, OF_THE_JOINT, OF_A_DIRECTION)
)
_OF_POINTS = ("direction", "point", "stress", "stress_range", "strain", "strain_range", "remarks")

Rows = Iterable[tuple[Compared, Row]]


def summary_tables(comparison: Comparison) -> list[Table]:
    """Strength, ductility and, where any specimen has one, the joint."""
    summaries = comparison.summaries.items()
    strengths = [(specimen, _row(summary, _STRENGTH)) for specimen, summary in summaries]
    joints = [
        (specimen, _row(summary, _JOINT))
        for specimen, summary in summaries
        if any(summary.values[each.key] is not None for each in _JOINT)
    ]
    tables = [
        _table("Strength", [*_columns(_STRENGTH), REMARKS], strengths, comparison),
        _ductility(comparison),
        _table("Joint", [*_columns(_JOINT), REMARKS], joints, comparison),
    ]
    return [each for each in tables if each.cells]


def key_point_tables(comparison: Comparison) -> list[Table]:
    """Points A to D of the stronger direction, if any specimen has them."""
    rows = [
        (specimen, row)
        for specimen, summary in comparison.summaries.items()
        if summary.values["joint_stress"] is not None
        for row in key_point_rows(specimen.data, stronger_only=True)
    ]
    columns = [each for each in KEY_POINTS if each.key in _OF_POINTS]
    return [_table("Key points", columns, rows, comparison)] if rows else []


def paper_table(comparison: Comparison) -> Table:
    sources = {
        each: summary_source(each.data, comparison.yield_method) for each in comparison.summaries
    }
    rows = [(specimen, dict(row)) for specimen, (_, found) in sources.items() for row in found]
    return _table("For a paper", next(iter(sources.values()))[0], rows, comparison)


def curve_table(chart: Chart, comparison: Comparison) -> Table:
    """The numbers behind a chart."""
    columns = [
        TableColumn("x", *chart.x),
        TableColumn("y", *chart.y),
        TableColumn("mark", "Mark"),
        REMARKS,
    ]
    rows = [
        (specimen, point._asdict() | {"remarks": ", ".join(point.remarks) or None})
        for specimen, curve in chart.drawn.items()
        for point in curve
    ]
    return _table(chart.title, columns, rows, comparison)


def _columns(quantities: Sequence[Quantity]) -> list[TableColumn]:
    return [TableColumn(each.key, each.label, each.kind) for each in quantities]


def _row(summary: Summary, quantities: Sequence[Quantity], ending: str = "") -> Row:
    """Their values, and a remark on those that are marked. Each source is named only once."""
    first = {each.source: each for each in reversed(quantities)}
    words = {
        each.label[0].lower() + each.label[1:]: summary.marks.get(each.key + ending, [])
        for each in quantities
        if first[each.source] is each
    }
    values = {each.key: summary.values[each.key + ending] for each in quantities}
    return values | {"remarks": "; ".join(phrases(words)) or None}


def _ductility(comparison: Comparison) -> Table:
    summaries = comparison.summaries
    bases = {specimen: each.values["ductility_from"] for specimen, each in summaries.items()}
    two_ultimates = set(bases.values()) != {"ultimate"} or any(
        any_cycle_differs(each) for one in summaries for _, each in loaded_directions(one.data)
    )
    measures = [each for each in _EACH_WAY if two_ultimates or each is not ANY_CYCLE]
    rows = [
        (
            specimen,
            {
                **_row(summary, measures, f"_{name}"),
                "way": sign,
                "from": "ultimate" if bases[specimen] == "ultimate" else "any cycle",
                "lower_bound": f"ductility_{name}" in summary.marked(LOWER_BOUND),
            },
        )
        for specimen, summary in summaries.items()
        for name, sign in zip(DIRECTIONS, "+−", strict=True)
        if summary.values[f"peak_force_{name}"] is not None
    ]
    columns = [
        TableColumn("way", "Way"),
        *(
            each._replace(heading=f"{each.heading} ({comparison.yield_method})")
            if each.key == DUCTILITY.key
            else each
            for each in _columns(measures)
        ),
        *([TableColumn("from", "From")] if two_ultimates else []),
        TableColumn("lower_bound", "Lower bound"),
        REMARKS,
    ]
    return _table("Ductility", columns, rows, comparison)


def _table(title: str, columns: Sequence[TableColumn], rows: Rows, comparison: Comparison) -> Table:
    """A quantity gets a column for each unit that it comes in."""
    headings: dict[str, int] = {"Specimen": -1}
    cells: list[dict[str, Any]] = []
    for specimen, row in rows:
        own = make_table(title, list(columns), [row], comparison.display(specimen))
        places = [place for place, each in enumerate(columns) if row.get(each.key) is not None]
        headings |= zip(own.headings, places, strict=True)
        cells.append({"Specimen": specimen.label})
        cells[-1] |= zip(own.headings, own.cells[0], strict=True)
    ordered = sorted(headings, key=headings.__getitem__)
    return Table(title, ordered, [[row.get(heading) for heading in ordered] for row in cells])
