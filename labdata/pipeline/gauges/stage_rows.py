"""The result's `stages` key: the load, the hoops' force and the split of drift at each stage."""

from collections.abc import Sequence

import numpy as np

from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.gauges.members import Frame
from labdata.pipeline.gauges.stages import Stage
from labdata.pipeline.joint.results import JointResults
from labdata.pipeline.values import number_at
from labdata.result.schema.gauges import StageData
from reduction import Analysis
from reduction.arrays import Floats, ratio

_LOADED = 0.2  # of the run's peak force


def stage_rows(
    stages: Sequence[Stage],
    measured: Measurements,
    analysis: Analysis,
    joint: JointResults,
    hoop_force: Floats | None,
    frames: Sequence[Frame],
) -> list[StageData]:
    rows: list[StageData] = []
    sways = _sways(joint, frames) if measured.displacement.kind == "length" else {}
    shear = joint.series.get("joint_shear_force", (None,))[0]
    for index, stage in enumerate(stages):
        direction = analysis.runs[stage.run - 1].direction if stage.run else None
        displacement = number_at(measured.displacement.values, stage.sample)
        carried, hoops = number_at(shear, stage.sample), number_at(hoop_force, index)
        # Near zero load, a share would be a quotient of two residuals.
        loaded = stage.run and abs(stage.force or 0) > _LOADED * abs(
            analysis.runs[stage.run - 1].peak_force
        )
        rows.append(
            {
                "stage": stage.label,
                "typed": stage.typed,
                "sample": stage.sample,
                "run": stage.run,
                "direction": direction,
                "peak": False,
                "force": stage.force,
                "displacement": displacement,
                "joint_shear_force": carried,
                "hoop_force": hoops,
                "hoop_share": ratio(hoops, abs(carried or 0)) if loaded else None,
                "drift_shares": _drift_shares(sways, stage.sample, displacement)
                if loaded
                else None,
            }
        )
    _mark_peaks(rows, analysis)
    return rows


def _mark_peaks(rows: Sequence[StageData], analysis: Analysis) -> None:
    """A run's peak is its farthest stage under load."""
    loaded: dict[int, list[StageData]] = {}
    for row in rows:
        if row["run"] and row["displacement"] is not None:
            least = _LOADED * abs(analysis.runs[row["run"] - 1].peak_force)
            if (row["direction"] or 0) * (row["force"] or 0) > least:
                loaded.setdefault(row["run"], []).append(row)
    for run, own in loaded.items():
        way = analysis.runs[run - 1].direction
        max(own, key=lambda row: way * (row["displacement"] or 0))["peak"] = True


def _sways(joint: JointResults, frames: Sequence[Frame]) -> dict[str, Floats | None]:
    """The displacement due to each part, or None if it was not gauged. Empty if no member was."""
    sways: dict[str, Floats | None] = {}
    for member in ("beam", "column"):
        own = [f.sway for f in frames if member in f.described.member and f.sway is not None]
        sways[member] = np.sum(own, axis=0) if own else None
    gauged = any(sway is not None for sway in sways.values())
    return {**sways, "joint": joint.sway} if gauged else {}


def _drift_shares(
    sways: dict[str, Floats | None], sample: int | None, displacement: float | None
) -> dict[str, float | None] | None:
    """A part that was not gauged is None, and lies in the remainder."""
    if not displacement or not sways:
        return None
    shares = {name: ratio(number_at(sway, sample), displacement) for name, sway in sways.items()}
    return {**shares, "remainder": 1 - sum(share or 0.0 for share in shares.values())}
