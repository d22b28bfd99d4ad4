"""Renton's theory of the members, in the terms of the rig's own force and displacement."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from labdata.description import Description
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.joint.load import column_shear_per_force
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen
from labdata.pipeline.theory_rotations import theory_rotations
from labdata.result.schema.gauges import GaugesData
from labdata.result.schema.models import TheoryData, TheoryLine
from reduction.buildable import faults, without
from reduction.models import catalogue, renton
from reduction.models.interface import NotApplicable
from reduction.specimen import Hoops, Specimen

_POINTS = 41


@dataclass(frozen=True, eq=False)
class RigTheory:
    """`shear_per_force` is the column shear [N] for each kN of the measured force."""

    specimen: Specimen
    shear_per_force: float
    summary: TheoryData
    """The result's `theory` key, without its lines."""


def rig_theory(description: Description, measured: Measurements) -> RigTheory | None:
    """None where the model `renton` says why it does not apply, or the channels lack units."""
    specimen, length = described_specimen(description)[0], description.drift_length
    if not length or (measured.force.kind, measured.displacement.kind) != ("force", "length"):
        return None
    try:
        catalogue.predict(catalogue.MODELS["renton"], replace(specimen, hoops=Hoops()))
    except NotApplicable:
        return None
    specimen = without(specimen, *faults(specimen))
    found = renton.theory(specimen)
    per_force = 1000 * column_shear_per_force(description, measured.actuators)
    summary: TheoryData = {
        "cracking_force": found.cracking_shear / per_force,
        "yield_force": found.yield_shear / per_force,
        "ultimate_force": found.ultimate_shear / per_force,
        "yield_member": found.yield_member,
        "uncracked_stiffness": found.uncracked_stiffness / per_force / length,
        "cracked_stiffness": found.cracked_stiffness / per_force / length,
        "yield_displacement": found.yield_shear / found.cracked_stiffness * length,
        "lines": [],
        "rotations": theory_rotations(description, specimen, found.yield_shear),
    }
    return RigTheory(specimen, per_force, summary)


def theory_lines(
    theory: RigTheory, gauges: GaugesData, beam_loaded: bool, notes: Notes
) -> list[TheoryLine]:
    """Theoretical strains and shapes at the first peak each way that is below yield.

    `gauges` are the gauges' keys of the result. Which way is downward is taken from them.
    """
    firsts: dict[int, int] = {}
    for index, stage in enumerate(gauges["stages"]):
        if stage["peak"] and abs(stage["force"] or 0) < theory.summary["yield_force"]:
            firsts.setdefault(stage["direction"] or 0, index)
    lines = {
        way: _lines(theory, gauges, list(firsts.values()), way, beam_loaded) for way in (1, -1)
    }
    way = max(lines, key=lambda each: sum(agreement for _, agreement in lines[each]))
    if lines[way]:
        notes.assume(
            f"For the theoretical lines, the {'positive' if way > 0 else 'negative'} direction was "
            "taken to bend the beam downward, as the gauges show."
        )
    on_column = {g["on"] for g in gauges["gauges"] if g["member"] == "column"}
    unsaid = gauges["sheet"] and not gauges["sheet"]["zero"] and theory.specimen.axial_load
    if unsaid and any(line["on"] in on_column for line, _ in lines[way]):
        notes.assume(
            "The column's theoretical strains include the axial load's, as if the zero was read "
            'before it was applied. If it was not, give demec.zero = "after axial load".'
        )
    return [line for line, _ in lines[way]]


def _lines(
    theory: RigTheory, gauges: GaugesData, stages: list[int], way: int, beam_loaded: bool
) -> list[tuple[TheoryLine, float]]:
    specimen, lines = theory.specimen, []
    strains = {(row["gauge"], row["stage_index"]): row["strain"] for row in gauges["strains"]}
    placed = [
        (g["on"], g["member"], g["position"], g["name"])
        for g in gauges["gauges"]
        if g["member"] in ("beam", "column") and g["position"] is not None
    ]
    after_axial = gauges["sheet"] and gauges["sheet"]["zero"] == "after axial load"
    for index in stages:
        shear = way * (gauges["stages"][index]["force"] or 0) * theory.shear_per_force
        for on, member in dict.fromkeys((on, member or "") for on, member, _, _ in placed):
            side = re.search("top|bottom" if member == "beam" else "inner|outer", on.lower())
            readings = [
                (at, strains.get((name, index))) for bar, _, at, name in placed if bar == on
            ]
            if side and len(readings) > 1:
                along = np.linspace(
                    min(p for p, _ in readings), max(p for p, _ in readings), _POINTS
                )
                values = renton.bar_strains(specimen, shear, member, along, side=side[0]) * 1e6
                if after_axial:
                    values -= renton.bar_strains(specimen, 0.0, member, along, side=side[0]) * 1e6
                lines.append(_line("strain", on, index, along, values, readings))
        for member in ("beam", "column") if beam_loaded else ():
            readings = [
                (d["position"], d["deflection"][index])
                for d in gauges["deflections"]
                if d["member"] == member
            ]
            if readings:
                along = np.linspace(
                    min(0, *(p for p, _ in readings)), max(0, *(p for p, _ in readings)), _POINTS
                )
                values = renton.deflected_shape(specimen, shear, member, along)
                lines.append(_line("deflection", member, index, along, values, readings))
    return lines


def _line(
    kind: str,
    on: str,
    stage: int,
    along: np.ndarray,
    values: np.ndarray,
    readings: list[tuple[float, Any]],
) -> tuple[TheoryLine, float]:
    """The line, and how well it agrees with the readings, from -1 to 1."""
    known = np.isfinite(values)
    positions, read = np.array(readings, dtype=float).T
    expected = np.interp(positions, along, np.nan_to_num(values))
    size = float(np.linalg.norm(expected) * np.linalg.norm(np.nan_to_num(read)))
    line: TheoryLine = {
        "kind": kind,
        "on": on,
        "stage_index": stage,
        "position": along[known].tolist(),
        "value": values[known].tolist(),
    }
    return line, float(np.nansum(expected * read)) / size if size else 0.0
