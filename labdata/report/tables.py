"""The tables of the report and the workbook."""

from labdata.report.columns import REMARKS, Source, Table, TableColumn, columns_of, make_table
from labdata.report.gauge_tables import gauge_sources
from labdata.report.material_table import material_source
from labdata.report.model_tables import model_sources
from labdata.report.paper import summary_source
from labdata.report.theory_tables import theory_sources
from labdata.result import rows
from labdata.result.doubts import IN_DOUBT, Marks, joint_sides
from labdata.result.schema import FaultData, LogData, ResultData
from labdata.result.schema.cyclic import CycleData, LoadCurve, RunData
from labdata.result.schema.joint import JointCurve, KeyPointData
from labdata.units.display import Display

_DIRECTION = TableColumn("direction", "Direction")
KEY_POINTS = [_DIRECTION, TableColumn("point", "Point"), *columns_of(KeyPointData), REMARKS]


def build_tables(data: ResultData, display: Display, *, brief: bool = False) -> dict[str, Table]:
    """The tables that have rows, by title. Columns with no value at all are left out."""
    curve, where = columns_of(LoadCurve), TableColumn("where", "Where")
    sources: dict[str, Source] = {
        "For a paper": summary_source(data, data["provenance"]["settings"]["yield_method"]),
        "Key points": (KEY_POINTS, rows.key_point_rows(data)),
        **model_sources(data, display),
        "Ductility": (columns_of(rows.DuctilityRow), rows.ductility_rows(data)),
        "Runs": (columns_of(RunData), data["runs"]),
        "Cycles": (columns_of(CycleData), data["cycles"]),
        "Envelope": ([_DIRECTION, *curve], rows.envelope_rows(data)),
        "Cycle peaks": (
            [_DIRECTION, TableColumn("repeat", "Repeat"), *curve],
            rows.peak_curve_rows(data),
        ),
        "Joint envelope": ([_DIRECTION, *columns_of(JointCurve)], rows.joint_envelope_rows(data)),
        **gauge_sources(data, brief=brief),
        **theory_sources(data),
        "Materials": material_source(data),
        "Channel health": ([*columns_of(FaultData), where], rows.health_rows(data)),
        "Logs": (columns_of(LogData), data["logs"]),
    }
    if not brief:  # the report says it once, above the table
        marks = Marks(data)
        for title, keys in whole_table_keys(data).items():
            if title in sources and any(map(marks.in_doubt, keys)):
                sources[title] = _all_in_doubt(sources[title])
    return {
        title: make_table(
            title, [each for each in columns if each.brief or not brief], found, display
        )
        for title, (columns, found) in sources.items()
        if found
    }


def whole_table_keys(data: ResultData) -> dict[str, list[str]]:
    """The keys of the result that put a whole table in doubt, by its title."""
    envelopes = [f"directions.{name}.envelope" for name, _ in rows.loaded_directions(data)]
    return {
        "Runs": ["runs"],
        "Cycles": ["cycles", "levels"],
        "Envelope": envelopes,
        "Cycle peaks": [*envelopes, "levels"],
        "Joint envelope": [f"{key}.envelope" for key in joint_sides(data)],
        "Stages": ["stages", "strains"],
        "Strains": ["stages", "strains"],
        "First yield": ["stages", "strains"],
        "Bond": ["stages", "strains"],
        "Elastic deflections": ["runs"],
        "Elastic rotations": ["runs", "stages"],
    }


def _all_in_doubt(source: Source) -> Source:
    columns, found = source
    marked = [{**row, "mark": f"table {IN_DOUBT}"} for row in found]
    return [*columns, TableColumn("mark", "Mark")], marked
