"""What qualifies the comparison of a test with the models, and the test's acceptance."""

from dataclasses import asdict
from typing import cast

from labdata.description import Description
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.joint.strength import RISING
from labdata.pipeline.notes import Notes
from labdata.result.schema import FindingsData
from labdata.result.schema.joint import point_c
from labdata.result.schema.models import AcceptanceData, ComparisonData
from reduction import Analysis
from reduction.acceptance import aci_374


def comparison(data: FindingsData) -> ComparisonData | None:
    """The result's `comparison` key, from its other keys."""
    joint = data["joint"]
    if not (joint and (peak := point_c(joint)["shear_force"])):
        return None
    hoop_forces = [
        stage["hoop_force"] for stage in data["stages"] if stage["hoop_force"] is not None
    ]
    return {
        "shear_force": peak,
        "peak_reached": joint["lower_bound_reason"] != RISING,
        "lower_bound": joint["lower_bound"],
        "reason": joint["lower_bound_reason"],
        "hoop_force": max(hoop_forces, default=None),
    }


def acceptance(
    description: Description, measured: Measurements, analysis: Analysis, notes: Notes
) -> AcceptanceData | None:
    """The result's `acceptance` key: the check of ACI 374.1."""
    displacement = measured.displacement
    length = {"strain": 1.0, "length": description.drift_length, None: None}[displacement.kind]
    if length is None:
        span = (
            "specimen.beam.length"
            if description.rig.loaded_at == "beam"
            else "specimen.column.height"
        )
        needs = description.lacking("rig.loaded_at", span) or ["channels.displacement.unit"]
        notes.switch_off("acceptance by ACI 374.1", needs)
        return None
    return cast(
        AcceptanceData,
        asdict(aci_374(analysis, displacement.values, measured.force.values, length)),
    )
