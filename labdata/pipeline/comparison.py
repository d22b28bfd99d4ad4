"""What qualifies the comparison of a test with the models, and the test's acceptance."""

from dataclasses import asdict
from typing import Any

from labdata.description import Description
from labdata.pipeline.joint_load import drift_length
from labdata.pipeline.measurements import Measurements
from labdata.pipeline.notes import Notes
from reduction import Analysis
from reduction.acceptance import aci_374

Row = dict[str, Any]

_AT_END = 0.95  # of the greatest displacement; noise moves a flat peak by a little


def comparison(data: Row, notes: Notes) -> Row | None:
    """The result's `comparison` key, from its other keys."""
    peak = data["joint"] and data["joint"]["key_points"]["C"]["shear_force"]
    if not peak:
        return None
    reason, rising = _capped(data), _still_rising(data)
    if rising:
        reason = "the envelope was still rising when the test ended"
        notes.warn(f"Point C may not be the joint's peak: {reason}.")
    if reason:
        notes.assume(
            f"The measured joint shear is a lower bound on the joint's strength, because {reason}."
        )
    hoop_forces = [
        stage["hoop_force"] for stage in data["stages"] if stage["hoop_force"] is not None
    ]
    return {
        "shear_force": peak,
        "peak_reached": not rising,
        "lower_bound": reason is not None,
        "reason": reason,
        "hoop_force": max(hoop_forces, default=None),
    }


def _still_rising(data: Row) -> bool:
    joint = data["joint"]
    side = data["directions"]["positive" if joint["direction"] > 0 else "negative"]
    reach = max(map(abs, side["envelope"]["displacement"]))
    at_end = abs(side["peak"]["displacement"]) >= _AT_END * reach
    return bool(at_end and not joint["key_points"]["D"] and not joint["key_points"]["C"]["pinned"])


def _capped(data: Row) -> str | None:
    mode, theory = (data["failure_mode"] or {}).get("mode"), data["theory"]
    if mode:
        return "the beam hinged before the peak" if "B" in mode else None
    force = max(abs(run["peak_force"]) for run in data["runs"])
    if theory and force >= theory["yield_force"]:
        return f"the load passed that at which the {theory['yield_member']} yields in theory"
    return None


def acceptance(
    description: Description, measured: Measurements, analysis: Analysis, notes: Notes
) -> Row | None:
    """The result's `acceptance` key: the check of ACI 374.1."""
    displacement = measured.displacement
    length = {"strain": 1.0, "length": drift_length(description), None: None}[displacement.kind]
    if length is None:
        span = (
            "specimen.beam.length"
            if description.rig.loaded_at == "beam"
            else "specimen.column.height"
        )
        needs = description.lacking("rig.loaded_at", span) or ["channels.displacement.unit"]
        notes.switch_off("acceptance by ACI 374.1", needs)
        return None
    return asdict(aci_374(analysis, displacement.values, measured.force.values, length))
