"""The cyclic part of a result: runs, cycles, levels and directions."""

from dataclasses import asdict
from typing import Any

from labdata.description.schema import DescribedAnalysis
from labdata.pipeline.notes import Notes
from reduction import Analysis, Direction
from reduction.arrays import ratio
from reduction.cycles import peak_curves
from reduction.directions import DIRECTION_NAMES
from reduction.ductility import Ultimate


def cyclic_results(analysis: Analysis, settings: DescribedAnalysis, notes: Notes) -> dict[str, Any]:
    """The result's keys that need only force and displacement."""
    for direction in analysis.directions:
        for method, point in direction.yield_points.items():
            if point.note:
                name = DIRECTION_NAMES[direction.sign]
                notes.assume(f"Yield by {method} in the {name} direction: {point.note}.")
    return {
        "runs": _runs(analysis, settings),
        "cycles": [asdict(cycle) for cycle in analysis.cycles],
        "levels": [asdict(level) for level in analysis.levels],
        "total_energy": analysis.total_energy,
        "directions": {
            "positive": analysis.positive and _direction(analysis, analysis.positive),
            "negative": analysis.negative and _direction(analysis, analysis.negative),
        },
    }


def _runs(analysis: Analysis, settings: DescribedAnalysis) -> list[dict[str, Any]]:
    greatest = max(abs(run.peak_force) for run in analysis.runs)
    first_stiffness = analysis.runs[0].stiffness
    return [
        {
            **asdict(run),
            "share_of_peak_force": abs(run.peak_force) / greatest,
            "share_of_first_stiffness": ratio(run.stiffness, first_stiffness),
            "share_of_theoretical_load": ratio(abs(run.peak_force), settings.theoretical_load),
            "share_of_theoretical_stiffness": ratio(run.stiffness, settings.theoretical_stiffness),
        }
        for run in analysis.runs
    ]


def _direction(analysis: Analysis, direction: Direction) -> dict[str, Any]:
    sign = direction.sign

    def signed(displacement: float, force: float) -> dict[str, float]:
        return {"displacement": sign * displacement, "force": sign * force}

    def end(ultimate: Ultimate) -> dict[str, Any]:
        return asdict(ultimate) | signed(ultimate.displacement, ultimate.force)

    return {
        "envelope": {
            "displacement": sign * direction.envelope.x + 0.0,  # no negative zero
            "force": sign * direction.envelope.y + 0.0,
        },
        "peak": signed(direction.peak_displacement, direction.peak_force),
        "ultimate": end(direction.ultimate),
        "ultimate_any_cycle": end(direction.ultimate_any_cycle),
        "yield": {
            method: asdict(point) | signed(point.displacement, point.force)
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
