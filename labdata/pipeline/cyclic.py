"""The cyclic part of a result: runs, cycles, levels and directions."""

from dataclasses import asdict
from typing import cast

from labdata.description.schema import DescribedAnalysis
from labdata.pipeline.notes import Notes
from labdata.result.schema.cyclic import (
    CycleData,
    CyclicData,
    DirectionData,
    LevelData,
    LoadPoint,
    RunData,
    UltimateData,
)
from reduction import Analysis, Direction
from reduction.arrays import ratio
from reduction.cycles import Cycle, peak_curves, runs_of
from reduction.directions import DIRECTION_NAMES
from reduction.ductility import Ultimate


def cyclic_results(analysis: Analysis, settings: DescribedAnalysis, notes: Notes) -> CyclicData:
    """The result's keys that need only force and displacement."""
    for direction in analysis.directions:
        for method, point in direction.yield_points.items():
            if point.note:
                name = DIRECTION_NAMES[direction.sign]
                notes.assume(f"Yield by {method} in the {name} direction: {point.note}.")
    ideal = [_elastic_plastic_energy(analysis, each, settings.method) for each in analysis.cycles]
    past_yield = [each.energy for each, area in zip(analysis.cycles, ideal, strict=True) if area]
    return {
        "runs": _runs(analysis, settings),
        "cycles": [
            {**cast(CycleData, asdict(cycle)), "energy_ratio": ratio(cycle.energy, area)}
            for cycle, area in zip(analysis.cycles, ideal, strict=True)
        ],
        "levels": [cast(LevelData, asdict(level)) for level in analysis.levels],
        "total_energy": analysis.total_energy,
        "energy_ratio": ratio(sum(past_yield), sum(ideal)),
        "directions": {
            name: _direction(analysis, each) if each else None
            for name, each in (("positive", analysis.positive), ("negative", analysis.negative))
        },
    }


def _elastic_plastic_energy(analysis: Analysis, cycle: Cycle, method: str) -> float:
    """The area of a loop with the cycle's peaks and the stiffness at yield; 0 short of yield."""
    height = width = 0.0
    for run in runs_of(cycle, analysis.runs):
        side = analysis.positive if run.direction > 0 else analysis.negative
        if not (side and run.complete and (run.ductility or 0) > 1):
            return 0.0
        corner, force = side.yield_points[method], run.direction * run.peak_force
        height += force
        width += abs(run.peak_displacement) - force * corner.displacement / corner.force
    return height * width if height > 0 and width > 0 else 0.0


def _runs(analysis: Analysis, settings: DescribedAnalysis) -> list[RunData]:
    greatest = max(abs(run.peak_force) for run in analysis.runs)
    first_stiffness = analysis.runs[0].stiffness
    return [
        {
            **cast(RunData, asdict(run)),
            "share_of_peak_force": abs(run.peak_force) / greatest,
            "share_of_first_stiffness": ratio(run.stiffness, first_stiffness),
            "share_of_theoretical_load": ratio(abs(run.peak_force), settings.theoretical_load),
            "share_of_theoretical_stiffness": ratio(run.stiffness, settings.theoretical_stiffness),
        }
        for run in analysis.runs
    ]


def _direction(analysis: Analysis, direction: Direction) -> DirectionData:
    sign = direction.sign

    def signed(displacement: float, force: float) -> LoadPoint:
        return {"displacement": sign * displacement, "force": sign * force}

    def end(ultimate: Ultimate) -> UltimateData:
        return {
            **signed(ultimate.displacement, ultimate.force),
            "reached": ultimate.reached,
            "pinned": ultimate.pinned,
        }

    return {
        "envelope": {
            "displacement": (sign * direction.envelope.x + 0.0).tolist(),  # no negative zero
            "force": (sign * direction.envelope.y + 0.0).tolist(),
        },
        "peak": signed(direction.peak_displacement, direction.peak_force),
        "ultimate": end(direction.ultimate),
        "ultimate_any_cycle": end(direction.ultimate_any_cycle),
        "yield": {
            method: {
                **signed(point.displacement, point.force),
                "note": point.note,
                "pinned": point.pinned,
            }
            for method, point in direction.yield_points.items()
        },
        "ductility": direction.ductility,
        "peak_curves": [
            {
                "repeat": repeat,
                "displacement": [run.displacement_at_peak_force for run in runs],
                "force": [run.peak_force for run in runs],
            }
            for repeat, runs in peak_curves(analysis.runs, analysis.levels, sign).items()
        ],
    }
