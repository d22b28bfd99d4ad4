"""The tables of the report and the workbook."""

from labdata.display import Display
from labdata.doubts import IN_DOUBT, Marks, joint_sides
from labdata.report import rows
from labdata.report.columns import Column, Source, Table, make_table
from labdata.report.gauge_tables import gauge_sources
from labdata.report.model_tables import model_sources
from labdata.report.rows import Data

_DIRECTION = Column("direction", "Direction")
_CURVE = [Column("displacement", "Displacement", "displacement"), Column("force", "Force", "force")]
_RUNS = [
    Column("run", "Run"),
    Column("direction", "Direction", brief=False),
    Column("cycle", "Cycle"),
    Column("level", "Level", brief=False),
    Column("peak_force", "Peak force", "force"),
    Column("share_of_peak_force", "Of test peak", "percent"),
    Column("share_of_theoretical_load", "Of theoretical load", "percent"),
    Column("peak_displacement", "Peak displacement", "displacement"),
    Column("ductility", "Ductility factor"),
    Column("ductility_from_start", "From own start"),
    Column("cumulative_ductility", "Cumulative ductility", brief=False),
    Column("cumulative_ductility_from_start", "Cumulative from own start", brief=False),
    Column("stiffness", "Stiffness", "stiffness"),
    Column("share_of_first_stiffness", "Of first run", "percent"),
    Column("share_of_theoretical_stiffness", "Of theoretical stiffness", "percent"),
    Column("loading_stiffness", "Loading stiffness", "stiffness", False),
    Column("unloading_stiffness", "Unloading stiffness", "stiffness", False),
    Column("zero_displacement_stiffness", "Stiffness about zero", "stiffness", False),
    Column("strength_ratio", "Strength ratio", brief=False),
    Column("residual_displacement", "Residual displacement", "displacement", False),
    Column("energy", "Energy", "energy"),
    Column("joint_shear_force", "Joint shear", "joint_force", False),
    Column("joint_stress", "Joint stress", "stress", False),
    Column("joint_strain", "Joint strain", "strain"),
    Column("panel_swelling", "Swelling", "strain", False),
    Column("joint_drift_share", "Joint's share of drift", "percent"),
    Column("start_sample", "First sample", brief=False),
    Column("peak_sample", "Peak sample", brief=False),
    Column("end_sample", "Last sample", brief=False),
    Column("complete", "Complete"),
]
_CYCLES = [
    Column("cycle", "Cycle"),
    Column("level", "Level"),
    Column("repeat", "Repeat"),
    Column("amplitude", "Amplitude", "displacement"),
    Column("secant_stiffness", "Secant stiffness", "stiffness"),
    Column("stiffness_ratio", "Of first cycle", "percent"),
    Column("strength_ratio_positive", "Strength ratio +"),
    Column("strength_ratio_negative", "Strength ratio −"),
    Column("energy", "Energy", "energy"),
    Column("cumulative_energy", "Cumulative energy", "energy"),
    Column("damping", "Damping", "percent"),
    Column("start_sample", "First sample", brief=False),
    Column("end_sample", "Last sample", brief=False),
    Column("complete", "Complete"),
]
_DUCTILITY = [
    _DIRECTION,
    Column("method", "Method"),
    Column("yield_displacement", "Yield displacement", "displacement"),
    Column("yield_force", "Yield force", "force"),
    Column("ultimate_displacement", "Ultimate displacement", "displacement"),
    Column("ultimate_any_cycle_displacement", "Ultimate in any cycle", "displacement"),
    Column("ductility", "Ductility"),
    Column("lower_bound", "Lower bound"),
    Column("ductility_from", "Ductility from", brief=False),
    Column("remarks", "Remarks"),
]
_ORDINATES = [
    Column("stress", "Stress", "stress"),
    Column("stress_range", "Stress range", "stress"),
    Column("shear_force", "Joint shear", "joint_force"),
    Column("force", "Force", "force"),
]
_STRAIN = Column("strain", "Strain", "strain")
_KEY_POINTS = [
    _DIRECTION,
    Column("point", "Point"),
    *_ORDINATES,
    _STRAIN,
    Column("strain_range", "Strain range", "strain"),
    Column("displacement", "Displacement", "displacement"),
    Column("run", "Run"),
    Column("stiffness_ratio", "Stiffness after / before"),
    Column("drift_share", "Joint's share of drift", "percent"),
    Column("remarks", "Remarks"),
]
_HEALTH = [
    Column("log", "Log"),
    Column("channel", "Channel"),
    Column("used", "Used"),
    Column("fault", "Fault"),
    Column("count", "Samples"),
    Column("where", "Where"),
]
_LOGS = [
    Column("file", "File"),
    Column("format", "Format"),
    Column("samples", "Samples"),
    Column("start", "Started"),
    Column("align", "Aligned by"),
    Column("offset", "Offset (s)"),
    Column("correlation", "Correlation"),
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
            [_DIRECTION, Column("repeat", "Repeat"), *_CURVE],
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
    return [*columns, Column("mark", "Mark")], marked
