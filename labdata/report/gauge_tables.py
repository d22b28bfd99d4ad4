"""The columns and rows of the gauges' tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from labdata.report.columns import Source, TableColumn, columns_of
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import (
    BondData,
    DeflectionData,
    FirstYield,
    GaugeData,
    RotationData,
    StageData,
    StrainData,
)
from labdata.result.schema.keys import Row
from labdata.result.series import known_series
from labdata.result.thinning import kept_samples

_MOST_RECORD_ROWS = 2000
_STAGE, _RUN = TableColumn("stage", "Stage"), TableColumn("run", "Run")
_DRIFTS = [
    TableColumn(part, f"Drift, {part}", "percent")
    for part in ("beam", "column", "joint", "remainder")
]
_BOND = columns_of(BondData, "to", _STAGE, _RUN)


def gauge_sources(data: ResultData, *, brief: bool) -> dict[str, Source]:
    """A `brief` table of stages holds only the peaks, and the long tables are left out."""
    stages = [
        {**each, **(each["drift_shares"] or {})}
        for each in data["stages"]
        if each["peak"] or not brief
    ]
    sources: dict[str, Source] = {
        "Stages": (columns_of(StageData, "drift_shares", *_DRIFTS), stages),
        "First yield": (columns_of(FirstYield), data["yields"]),
    }
    if brief:
        return sources | {"Bond": (_BOND, _greatest_bond(data))}
    strains = [{**row, "run": data["stages"][row["stage_index"]]["run"]} for row in data["strains"]]
    return sources | {
        "Gauges": (columns_of(GaugeData), data["gauges"]),
        "Strains": (columns_of(StrainData, "stage", _RUN), strains),
        "Bond": (_BOND, _by_stage(data, data["bond"], "stress")),
        "Rotations": (
            columns_of(RotationData, "name", _STAGE, _RUN),
            _by_stage(data, data["rotations"], "rotation", "moment"),
        ),
        "Deflections": (
            columns_of(DeflectionData, "position", _STAGE, _RUN),
            _by_stage(data, data["deflections"], "deflection"),
        ),
    }


def _by_stage(data: ResultData, table: Sequence[Mapping[str, Any]], *keys: str) -> list[Row]:
    return [
        {**entry, "stage": stage["stage"], "run": stage["run"]}
        | {key: entry[key] and entry[key][index] for key in keys}
        for entry in table
        for index, stage in enumerate(data["stages"])
        if entry[keys[0]][index] is not None
    ]


def _greatest_bond(data: ResultData) -> list[Row]:
    ranked = sorted(_by_stage(data, data["bond"], "stress"), key=lambda row: abs(row["stress"]))
    return sorted({row["on"]: row for row in ranked}.values(), key=lambda row: row["on"])


def record_source(data: ResultData, record: xr.Dataset) -> tuple[str, Source]:
    """The series behind the figures of loops and histories, and a title that says if thinned."""
    columns = [
        TableColumn(name, *look) for name, look in known_series(data).items() if name in record
    ]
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
