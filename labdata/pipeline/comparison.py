"""What qualifies the comparison of a test with the models, and the test's acceptance."""

from dataclasses import asdict
from typing import cast

from labdata.description import Description
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.details import detail_data
from labdata.pipeline.joint.strength import RISING
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen
from labdata.result.schema import FindingsData
from labdata.result.schema.joint import point_c
from labdata.result.schema.models import AcceptanceData, ComparisonData
from reduction import Analysis
from reduction.acceptance import LEAST_DRIFT, aci_374, first_cycle_doubt
from reduction.buildable import faults, without
from reduction.findings import Doubt
from reduction.models.bond_level import bond_levels


def comparison(data: FindingsData, description: Description) -> ComparisonData | None:
    """The result's `comparison` key, from its other keys."""
    joint = data["joint"]
    if not (joint and (peak := point_c(joint)["shear_force"])):
        return None
    hoop_forces = [
        stage["hoop_force"] for stage in data["stages"] if stage["hoop_force"] is not None
    ]
    specimen = described_specimen(description)[0]
    specimen = without(specimen, *faults(specimen))
    return {
        "shear_force": peak,
        "peak_reached": joint["lower_bound_reason"] != RISING,
        "lower_bound": joint["lower_bound"],
        "reason": joint["lower_bound_reason"],
        "hoop_force": max(hoop_forces, default=None),
        "bond_levels": {
            member: detail_data(detail)
            for member, detail in bond_levels(specimen, 1000 * abs(peak)).items()
        },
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
    record = (displacement.values, measured.force.values)
    found = aci_374(analysis, *record, length)
    if found.drift and found.drift < LEAST_DRIFT * (1 - 1e-9):
        notes.assume(
            f"The cycle judged by ACI 374.1 reached a drift of {found.drift:.4f}. It was counted, "
            f"though the standard asks for {LEAST_DRIFT}."
        )
    if reason := first_cycle_doubt(found, analysis, *record):
        notes.doubt(Doubt("acceptance", reason, "analysis.confirmed"))
    return cast(AcceptanceData, asdict(found))
