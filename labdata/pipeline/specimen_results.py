"""The results that need a description: the joint, the gauges, the theory and the models."""

from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.comparison import acceptance, comparison
from labdata.pipeline.gauges.results import gauge_results
from labdata.pipeline.inputs import Inputs
from labdata.pipeline.joint.results import joint_results
from labdata.pipeline.joint.strength import mark_lower_bounds
from labdata.pipeline.models import model_results
from labdata.pipeline.notes import Notes
from labdata.pipeline.reported import add_stresses
from labdata.pipeline.theory import RigTheory, theory_lines
from labdata.result.schema import FindingsData
from reduction import Analysis
from reduction.arrays import Floats


def add_specimen_results(
    found: FindingsData,
    inputs: Inputs,
    measured: Measurements,
    analysis: Analysis,
    theory: RigTheory | None,
    notes: Notes,
) -> dict[str, tuple[Floats, str]]:
    """Add the keys that need a description, and give their series for the record."""
    description, runs = inputs.description, found["runs"]
    joint = joint_results(description, measured, analysis, runs, notes)
    gauges = gauge_results(description, inputs.sheet, measured, analysis, joint, runs, notes)
    found.update({"joint": joint.summary, **gauges.keys})
    if theory:
        lines = theory_lines(theory, gauges.keys, description.rig.loaded_at == "beam", notes)
        found["theory"] = {**theory.summary, "lines": lines}
    mark_lower_bounds(found, joint.verdicts, description, notes)
    found["models"] = model_results(description, joint.summary, notes)
    found["comparison"] = comparison(found, description)
    found["acceptance"] = acceptance(description, measured, analysis, notes)
    logged = measured.axial_load.values if measured.axial_load else None
    add_stresses(found, description, logged, notes)
    return joint.series | gauges.series
