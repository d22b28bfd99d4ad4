"""The tables of the report and the workbook."""

from labdata.report.columns import Source, Table, TableColumn, make_table
from labdata.report.gauge_tables import gauge_sources
from labdata.report.model_tables import model_sources
from labdata.result import rows
from labdata.result.doubts import IN_DOUBT, Marks, joint_sides
from labdata.result.rows import Data
from labdata.units.display import Display

_DIRECTION = TableColumn("direction", "Direction")
_CURVE = [
    TableColumn("displacement", "Displacement", "displacement"),
    TableColumn("force", "Force", "force"),
]
_RUNS = [
    TableColumn("run", "Run"),
    TableColumn("direction", "Direction", brief=False),
    TableColumn("cycle", "Cycle"),
    TableColumn("level", "Level", brief=False),
    TableColumn("peak_force", "Peak force", "force"),
    TableColumn("share_of_peak_force", "Of test peak", "percent"),
    TableColumn("share_of_theoretical_load", "Of theoretical load", "percent"),
    TableColumn("peak_displacement", "Peak displacement", "displacement"),
    TableColumn("ductility", "Ductility factor"),
    TableColumn("ductility_from_start", "From own start"),
    TableColumn("cumulative_ductility", "Cumulative ductility", brief=False),
    TableColumn("cumulative_ductility_from_start", "Cumulative from own start", brief=False),
    TableColumn("stiffness", "Stiffness", "stiffness"),
    TableColumn("share_of_first_stiffness", "Of first run", "percent"),
    TableColumn("share_of_theoretical_stiffness", "Of theoretical stiffness", "percent"),
    TableColumn("loading_stiffness", "Loading stiffness", "stiffness", False),
    TableColumn("unloading_stiffness", "Unloading stiffness", "stiffness", False),
    TableColumn("zero_displacement_stiffness", "Stiffness about zero", "stiffness", False),
    TableColumn("strength_ratio", "Strength ratio", brief=False),
    TableColumn("residual_displacement", "Residual displacement", "displacement", False),
    TableColumn("energy", "Energy", "energy"),
    TableColumn("joint_shear_force", "Joint shear", "joint_force", False),
    TableColumn("joint_stress", "Joint stress", "stress", False),
    TableColumn("joint_strain", "Joint strain", "strain"),
    TableColumn("panel_swelling", "Swelling", "strain", False),
    TableColumn("joint_drift_share", "Joint's share of drift", "percent"),
    TableColumn("start_sample", "First sample", brief=False),
    TableColumn("peak_sample", "Peak sample", brief=False),
    TableColumn("end_sample", "Last sample", brief=False),
    TableColumn("complete", "Complete"),
]
_CYCLES = [
    TableColumn("cycle", "Cycle"),
    TableColumn("level", "Level"),
    TableColumn("repeat", "Repeat"),
    TableColumn("amplitude", "Amplitude", "displacement"),
    TableColumn("secant_stiffness", "Secant stiffness", "stiffness"),
    TableColumn("stiffness_ratio", "Of first cycle", "percent"),
    TableColumn("strength_ratio_positive", "Strength ratio +"),
    TableColumn("strength_ratio_negative", "Strength ratio −"),
    TableColumn("energy", "Energy", "energy"),
    TableColumn("cumulative_energy", "Cumulative energy", "energy"),
    TableColumn("damping", "Damping", "percent"),
    TableColumn("start_sample", "First sample", brief=False),
    TableColumn("end_sample", "Last sample", brief=False),
    TableColumn("complete", "Complete"),
]
_DUCTILITY = [
    _DIRECTION,
    TableColumn("method", "Method"),
    TableColumn("yield_displacement", "Yield displacement", "displacement"),
    TableColumn("yield_force", "Yield force", "force"),
    TableColumn("ultimate_displacement", "Ultimate displacement", "displacement"),
    TableColumn("ultimate_any_cycle_displacement", "Ultimate in any cycle", "displacement"),
    TableColumn("ductility", "Ductility"),
    TableColumn("lower_bound", "Lower bound"),
    TableColumn("ductility_from", "Ductility from", brief=False),
    TableColumn("remarks", "Remarks"),
]
_ORDINATES = [
    TableColumn("stress", "Stress", "stress"),
    TableColumn("stress_range", "Stress range", "stress"),
    TableColumn("shear_force", "Joint shear", "joint_force"),
    TableColumn("force", "Force", "force"),
]
_STRAIN = TableColumn("strain", "Strain", "strain")
_KEY_POINTS = [
    _DIRECTION,
    TableColumn("point", "Point"),
    *_ORDINATES,
    _STRAIN,
    TableColumn("strain_range", "Strain range", "strain"),
    TableColumn("displacement", "Displacement", "displacement"),
    TableColumn("run", "Run"),
    TableColumn("stiffness_ratio", "Stiffness after / before"),
    TableColumn("drift_share", "Joint's share of drift", "percent"),
    TableColumn("remarks", "Remarks"),
]
_HEALTH = [
    TableColumn("log", "Log"),
    TableColumn("channel", "Channel"),
    TableColumn("used", "Used"),
    TableColumn("fault", "Fault"),
    TableColumn("count", "Samples"),
    TableColumn("where", "Where"),
]
_LOGS = [
    TableColumn("file", "File"),
    TableColumn("format", "Format"),
    TableColumn("samples", "Samples"),
    TableColumn("start", "Started"),
    TableColumn("align", "Aligned by"),
    TableColumn("offset", "Offset (s)"),
    TableColumn("correlation", "Correlation"),
]


def build_tables(data: Data, display: Display, *, brief: bool = False) -> dict[str, Table]:
    """The tables that have rows, by title. Columns with no value at all are left out."""
    sources = {
        "Key points": (_KEY_POINTS, rows.key_point_rows(data)),
        **model_sources(data, display),
        "Ductility": (_DUCTILITY, rows.ductility_rows(data)),
        "Runs": (_RUNS, data["runs"]),
        "Cycles": (_CYCLES, data["cycles"]),
        "Envelope": ([_DIRECTION, *_CURVE], rows.envelope_rows(data)),
        "Cycle peaks": (
            [_DIRECTION, TableColumn("repeat", "Repeat"), *_CURVE],
            rows.peak_curve_rows(data),
        ),
        "Joint envelope": ([_DIRECTION, _STRAIN, *_ORDINATES], rows.joint_envelope_rows(data)),
        **gauge_sources(data, brief=brief),
        "Channel health": (_HEALTH, rows.health_rows(data)),
        "Logs": (_LOGS, data["logs"]),
    }
    if not brief:  # the report says it once, above the table
        marks = Marks(data)
        for title, keys in whole_table_keys(data).items():
            if any(map(marks.in_doubt, keys)):
                sources[title] = _all_in_doubt(sources[title])
    return {
        title: make_table(
            title, [each for each in columns if each.brief or not brief], found, display
        )
        for title, (columns, found) in sources.items()
        if found
    }


def whole_table_keys(data: Data) -> dict[str, list[str]]:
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
    }


def _all_in_doubt(source: Source) -> Source:
    columns, found = source
    marked = [{**row, "mark": f"table {IN_DOUBT}"} for row in found]
    return [*columns, TableColumn("mark", "Mark")], marked
