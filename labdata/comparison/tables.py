"""The tables of a comparison, in the reader's units."""

from collections.abc import Iterable, Sequence
from typing import Any

from labdata.comparison.assembly import Comparison
from labdata.comparison.charts import Chart
from labdata.comparison.quantities import ROOT_STRESS
from labdata.comparison.specimens import Compared
from labdata.comparison.summary import DIRECTIONS, Summary
from labdata.report.columns import Table, TableColumn, make_table
from labdata.result.doubts import LOWER_BOUND, phrases
from labdata.result.rows import Row, any_cycle_differs, key_point_rows, loaded_directions

_STRENGTH = [
    TableColumn("concrete_strength", "f′c", "stress"),
    TableColumn("theoretical_yield_force", "Yield in theory", "force"),
    TableColumn("peak_force", "Peak force", "force"),
    TableColumn("theoretical_ultimate_force", "Ultimate in theory", "force"),
    TableColumn("share_of_theoretical_load", "Peak over ultimate", "percent"),
    TableColumn("cycles", "Cycles"),
    TableColumn("total_energy", "Energy", "energy"),
]
_JOINT = [
    TableColumn("joint_stress", "Peak stress", "stress"),
    TableColumn("normalised_stress", "Over √f′c", ROOT_STRESS),
    TableColumn("joint_strain", "Strain at peak", "strain"),
    TableColumn("kim_lafave_ratio", "Over Kim and LaFave"),
    TableColumn("joint_lower_bound", "Lower bound"),
    TableColumn("hoop_strain", "Peak hoop strain", "microstrain"),
    TableColumn("failure_mode", "Mode"),
]
_KEY_POINTS = [
    TableColumn("direction", "Direction"),
    TableColumn("point", "Point"),
    TableColumn("stress", "Stress", "stress"),
    TableColumn("stress_range", "Stress range", "stress"),
    TableColumn("strain", "Strain", "strain"),
    TableColumn("strain_range", "Strain range", "strain"),
    TableColumn("remarks", "Remarks"),
]

_REMARKS = TableColumn("remarks", "Remarks")
# What a remark calls a value. Those worked out from one beside them are not named again.
_IN_REMARKS = {
    "peak_force": "peak",
    "cycles": "cycles",
    "total_energy": "energy",
    "yield_displacement": "yield",
    "ultimate_displacement": "ultimate",
    "ultimate_any_cycle_displacement": "any cycle",
    "ductility": "ductility",
    "joint_stress": "stress",
    "joint_strain": "strain",
    "kim_lafave_ratio": "ratio",
    "joint_lower_bound": "lower bound",
    "hoop_strain": "hoop strain",
    "failure_mode": "mode",
}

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
        _table("Strength", [*_STRENGTH, _REMARKS], strengths, comparison),
        _ductility(comparison),
        _table("Joint", [*_JOINT, _REMARKS], joints, comparison),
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
    return [_table("Key points", _KEY_POINTS, rows, comparison)] if rows else []


def curve_table(chart: Chart, comparison: Comparison) -> Table:
    """The numbers behind a chart."""
    columns = [
        TableColumn("x", *chart.x),
        TableColumn("y", *chart.y),
        TableColumn("mark", "Mark"),
        _REMARKS,
    ]
    rows = [
        (specimen, point._asdict() | {"remarks": ", ".join(point.remarks) or None})
        for specimen, curve in chart.drawn.items()
        for point in curve
    ]
    return _table(chart.title, columns, rows, comparison)


def _row(summary: Summary, columns: Sequence[TableColumn], ending: str = "") -> Row:
    """The values under these columns, and a remark on those that are marked."""
    words = {
        _IN_REMARKS[each.key]: summary.marks.get(each.key + ending, [])
        for each in columns
        if each.key in _IN_REMARKS
    }
    values = {each.key: summary.values[each.key + ending] for each in columns}
    return values | {"remarks": "; ".join(phrases(words)) or None}


def _ductility(comparison: Comparison) -> Table:
    summaries = comparison.summaries
    bases = {specimen: each.values["ductility_from"] for specimen, each in summaries.items()}
    two_ultimates = set(bases.values()) != {"ultimate"} or any(
        any_cycle_differs(each) for one in summaries for _, each in loaded_directions(one.data)
    )
    any_cycle = TableColumn("ultimate_any_cycle_displacement", "In any cycle", "displacement")
    measures = [
        TableColumn("peak_force", "Peak force", "force"),
        TableColumn("yield_displacement", "Yield", "displacement"),
        TableColumn("ultimate_displacement", "Ultimate", "displacement"),
        TableColumn("ultimate_drift", "Its drift", "percent"),
        *([any_cycle] if two_ultimates else []),
        TableColumn("ductility", f"Ductility ({comparison.yield_method})"),
    ]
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
        *measures,
        *([TableColumn("from", "From")] if two_ultimates else []),
        TableColumn("lower_bound", "Lower bound"),
        _REMARKS,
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
