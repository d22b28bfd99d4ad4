"""The tables of a comparison, in the reader's units."""

from collections.abc import Iterable, Sequence
from typing import Any

from labdata.comparison.assembly import Comparison
from labdata.comparison.charts import Chart
from labdata.comparison.quantities import ROOT_STRESS
from labdata.comparison.specimens import Specimen
from labdata.comparison.summary import DIRECTIONS
from labdata.report.columns import Column, Table, make_table
from labdata.report.rows import Row, key_point_rows

_STRENGTH = [
    Column("concrete_strength", "f′c", "stress"),
    Column("theoretical_yield_force", "Yield in theory", "force"),
    Column("peak_force", "Peak force", "force"),
    Column("theoretical_ultimate_force", "Ultimate in theory", "force"),
    Column("share_of_theoretical_load", "Peak over ultimate", "percent"),
    Column("cycles", "Cycles"),
    Column("total_energy", "Energy", "energy"),
]
_JOINT = [
    Column("joint_stress", "Peak stress", "stress"),
    Column("normalised_stress", "Over √f′c", ROOT_STRESS),
    Column("joint_strain", "Strain at peak", "strain"),
    Column("kim_lafave_ratio", "Over Kim and LaFave"),
    Column("joint_lower_bound", "Lower bound"),
    Column("hoop_strain", "Peak hoop strain", "microstrain"),
    Column("failure_mode", "Mode"),
]
_KEY_POINTS = [
    Column("direction", "Direction"),
    Column("point", "Point"),
    Column("stress", "Stress", "stress"),
    Column("stress_range", "Stress range", "stress"),
    Column("strain", "Strain", "strain"),
    Column("strain_range", "Strain range", "strain"),
    Column("remarks", "Remarks"),
]

Rows = Iterable[tuple[Specimen, Row]]


def summary_tables(comparison: Comparison) -> list[Table]:
    """Strength, ductility and, where any specimen has one, the joint."""
    rows = [(specimen, each.values) for specimen, each in comparison.summaries.items()]
    joints = [pair for pair in rows if any(pair[1][each.key] is not None for each in _JOINT)]
    tables = [
        _table("Strength", _STRENGTH, rows, comparison),
        _ductility(rows, comparison),
        _table("Joint", _JOINT, joints, comparison),
    ]
    return [each for each in tables if each.cells]


def key_point_tables(comparison: Comparison) -> list[Table]:
    """Points A to D of the stronger direction, if any specimen has them."""
    rows = [
        (specimen, row)
        for specimen, summary in comparison.summaries.items()
        if summary.values["joint_stress"] is not None
        for row in key_point_rows({"joint": specimen.data["joint"] | {"other_direction": None}})
    ]
    return [_table("Key points", _KEY_POINTS, rows, comparison)] if rows else []


def curve_table(chart: Chart, comparison: Comparison) -> Table:
    """The numbers behind a chart."""
    columns = [Column("x", *chart.x), Column("y", *chart.y), Column("mark", "Mark")]
    rows = [(each, point._asdict()) for each, curve in chart.drawn.items() for point in curve]
    return _table(chart.title, columns, rows, comparison)


def _ductility(summaries: Rows, comparison: Comparison) -> Table:
    measures = [
        Column("peak_force", "Peak force", "force"),
        Column("yield_displacement", "Yield", "displacement"),
        Column("ultimate_displacement", "Ultimate", "displacement"),
        Column("ultimate_drift", "Its drift", "percent"),
        Column("ductility", f"Ductility ({comparison.yield_method})"),
    ]
    rows = [
        (
            specimen,
            {each.key: values[f"{each.key}_{name}"] for each in measures}
            | {"way": sign, "lower_bound": not values[f"ultimate_reached_{name}"]},
        )
        for specimen, values in summaries
        for name, sign in zip(DIRECTIONS, "+−", strict=True)
        if values[f"peak_force_{name}"] is not None
    ]
    columns = [Column("way", "Way"), *measures, Column("lower_bound", "Lower bound")]
    return _table("Ductility", columns, rows, comparison)


def _table(title: str, columns: Sequence[Column], rows: Rows, comparison: Comparison) -> Table:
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
