"""What papers quote beside a displacement or a stress: drift, v / √f'c and principal stresses."""

from math import isnan, sqrt

from labdata.description import Description
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen
from labdata.pipeline.values import number_at
from labdata.result.doubts import joint_sides
from labdata.result.schema import FindingsData
from labdata.result.schema.cyclic import RunData
from labdata.result.schema.joint import KeyPointData
from reduction.arrays import Floats, ratio
from reduction.principal import principal_stresses


def unit_drift(description: Description, measured: Measurements) -> float | None:
    """The displacement that makes a drift of 1. One that was logged as a ratio is the drift."""
    lengths = {"strain": 1.0, "length": description.drift_length}
    return lengths.get(measured.displacement.kind or "")


def add_drifts(found: FindingsData, length: float | None) -> None:
    """Put a drift ratio beside each displacement; null if the `length` is not known."""
    for run in found["runs"]:
        run["peak_drift"] = ratio(run["peak_displacement"], length)
        run["residual_drift"] = ratio(run["residual_displacement"], length)
    for cycle in found["cycles"]:
        cycle["drift"] = ratio(cycle["amplitude"], length)
    for level in found["levels"]:
        level["drift"] = ratio(level["amplitude"], length)
    for stage in found["stages"]:
        stage["drift"] = ratio(stage["displacement"], length)
    for each in filter(None, found["directions"].values()):
        ends = each["peak"], each["ultimate"], each["ultimate_any_cycle"]
        for point in filter(None, (*ends, *each["yield"].values())):
            point["drift"] = ratio(point["displacement"], length)
        for curve in (each["envelope"], *each["peak_curves"]):
            curve["drift"] = [x / length for x in curve["displacement"]] if length else None
    for side in joint_sides(found).values():
        for key_point in filter(None, side["key_points"].values()):
            key_point["drift"] = ratio(key_point["displacement"], length)


def add_stresses(
    found: FindingsData, description: Description, axial_load: Floats | None, notes: Notes
) -> None:
    """At each run's peak and each key point. `axial_load` is the measured one [kN], if any."""
    specimen = described_specimen(description)[0]
    # A knee joint has no column above it to load.
    knee = specimen.joint == "knee" and isnan(specimen.axial_load)
    stated = 0.0 if knee else specimen.axial_load
    area, root = specimen.column.width * specimen.column.depth, sqrt(specimen.concrete_strength)

    def put(place: RunData | KeyPointData, stress: float | None, sample: int) -> None:
        logged = number_at(axial_load, sample)
        load = stated if axial_load is None else None if logged is None else 1000 * logged
        known = stress is not None and load is not None and not isnan(load)
        place["normalised_stress"] = None if isnan(root) else ratio(stress, root)
        place["principal_tension"], place["principal_compression"] = (
            principal_stresses(stress or 0.0, (load or 0.0) / area) if known else (None, None)
        )

    for run in found["runs"]:
        put(run, run["joint_stress"], run["peak_sample"])
    for side in joint_sides(found).values():
        for point in filter(None, side["key_points"].values()):
            put(point, point["stress"], point["sample"])
    if found["joint"] and found["joint"]["ordinate"] == "stress":
        if isnan(root):
            notes.switch_off("normalised joint stress", ["specimen.concrete_strength"])
        if axial_load is None and isnan(stated):
            notes.switch_off("principal stresses", ["specimen.axial_load"])
