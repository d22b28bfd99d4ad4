"""The columns and rows of the gauges' tables."""

import numpy as np
import xarray as xr

from labdata.report.columns import Source, TableColumn
from labdata.result.rows import Data, Row
from labdata.result.thinning import kept_samples

_MOST_RECORD_ROWS = 2000
_STAGE = [TableColumn("stage", "Stage"), TableColumn("run", "Run")]
_PARTS = ("beam", "column", "joint", "remainder")
_STAGES = [
    *_STAGE,
    TableColumn("sample", "Sample", brief=False),
    TableColumn("force", "Force", "force"),
    TableColumn("displacement", "Displacement", "displacement"),
    TableColumn("joint_shear_force", "Joint shear", "joint_force"),
    TableColumn("hoop_force", "Hoop force", "joint_force"),
    TableColumn("hoop_share", "Hoops' share of shear", "percent"),
    *(TableColumn(part, f"Drift, {part}", "percent") for part in _PARTS),
    TableColumn("peak", "Peak of its run", brief=False),
]
_GAUGES = [
    TableColumn("name", "Gauge"),
    TableColumn("kind", "Kind"),
    TableColumn("on", "On"),
    TableColumn("face", "Face"),
    TableColumn("position", "Position", "length"),
    TableColumn("bowing_method", "Bowing removed by"),
    TableColumn("yield_strain", "Yield strain", "microstrain"),
]
_STRAINS = [
    TableColumn("gauge", "Gauge"),
    *_STAGE,
    TableColumn("raw", "As read", "microstrain"),
    TableColumn("bowing_error", "Bowing error", "microstrain"),
    TableColumn("bow", "Bow", "length"),
    TableColumn("corrected", "Corrected", "microstrain"),
    TableColumn("stress", "Stress", "steel_stress"),
    TableColumn("flag", "Remark"),
]
_YIELDS = [
    TableColumn("on", "Bar or hoop"),
    TableColumn("gauge", "Gauge"),
    TableColumn("sense", "In"),
    TableColumn("run", "Run"),
    TableColumn("stage", "By stage"),
    TableColumn("sample", "Sample"),
    TableColumn("force", "Force", "force"),
]
_BOND = [
    TableColumn("on", "Bar"),
    TableColumn("from", "From", "length"),
    TableColumn("to", "To", "length"),
    *_STAGE,
    TableColumn("stress", "Bond stress", "stress"),
]
_ROTATIONS = [
    TableColumn("name", "Frame"),
    *_STAGE,
    TableColumn("rotation", "Rotation", "rotation"),
    TableColumn("moment", "Moment", "moment"),
]
_DEFLECTIONS = [
    TableColumn("member", "Member"),
    TableColumn("position", "Position", "length"),
    *_STAGE,
    TableColumn("deflection", "Deflection", "length"),
]
_SERIES = {
    "time": ("Time (s)", None),
    "run": ("Run", None),
    "displacement": ("Displacement", "displacement"),
    "force": ("Force", "force"),
    "joint_strain": ("Joint strain", "strain"),
    "joint_stress": ("Joint stress", "stress"),
    "joint_shear_force": ("Joint shear", "joint_force"),
}


def gauge_sources(data: Data, *, brief: bool) -> dict[str, Source]:
    """A `brief` table of stages holds only the peaks, and the long tables are left out."""
    stages = [
        {**each, **(each["drift_shares"] or {})}
        for each in data["stages"]
        if each["peak"] or not brief
    ]
    sources = {"Stages": (_STAGES, stages), "First yield": (_YIELDS, data["yields"])}
    if brief:
        return sources | {"Bond": (_BOND, _greatest_bond(data))}
    strains = [{**row, "run": data["stages"][row["stage_index"]]["run"]} for row in data["strains"]]
    return sources | {
        "Gauges": (_GAUGES, data["gauges"]),
        "Strains": (_STRAINS, strains),
        "Bond": (_BOND, _by_stage(data, "bond", "stress")),
        "Rotations": (_ROTATIONS, _by_stage(data, "rotations", "rotation", "moment")),
        "Deflections": (_DEFLECTIONS, _by_stage(data, "deflections", "deflection")),
    }


def _by_stage(data: Data, table: str, *keys: str) -> list[Row]:
    return [
        {**entry, "stage": stage["stage"], "run": stage["run"]}
        | {key: entry[key] and entry[key][index] for key in keys}
        for entry in data[table]
        for index, stage in enumerate(data["stages"])
        if entry[keys[0]][index] is not None
    ]


def _greatest_bond(data: Data) -> list[Row]:
    ranked = sorted(_by_stage(data, "bond", "stress"), key=lambda row: abs(row["stress"]))
    return sorted({row["on"]: row for row in ranked}.values(), key=lambda row: row["on"])


def record_source(data: Data, record: xr.Dataset) -> tuple[str, Source]:
    """The series behind the figures of loops and histories, and a title that says if thinned."""
    series = dict(_SERIES)
    for frame in data["rotations"]:
        series[frame["series"]] = (f"Rotation, {frame['name']}", "rotation")
        series[frame["moment_series"]] = (f"Moment, {frame['name']}", "moment")
    series |= {gauge["series"]: (gauge["name"], "microstrain") for gauge in data["gauges"]}
    columns = [TableColumn(name, *look) for name, look in series.items() if name and name in record]
    x, y = record["displacement"].to_numpy(), record["force"].to_numpy()
    whole = len(x) <= _MOST_RECORD_ROWS
    kept = np.arange(len(x)) if whole else kept_samples(x, y, data["runs"], _MOST_RECORD_ROWS, 4)
    values = {"sample": kept.tolist()} | {
        each.key: record[each.key].to_numpy()[kept].tolist() for each in columns
    }
    rows = [
        {key: value if value == value else None for key, value in zip(values, row, strict=True)}
        for row in zip(*values.values(), strict=True)
    ]
    title = "Record" if whole else "Record, thinned"
    return title, ([TableColumn("sample", "Sample"), *columns], rows)
