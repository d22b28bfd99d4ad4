"""The gauges' part of a result."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from labdata.description import Description
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.gauges import bars, members
from labdata.pipeline.gauges.doubts import add_doubt
from labdata.pipeline.gauges.failure import failure_mode
from labdata.pipeline.gauges.gauge_strain import GaugeStrain, extremes_of
from labdata.pipeline.gauges.missed_peaks import withhold_stresses
from labdata.pipeline.gauges.sheet import Sheet
from labdata.pipeline.gauges.sheet_account import sheet_account
from labdata.pipeline.gauges.stage_reader import StageReader
from labdata.pipeline.gauges.stage_rows import stage_rows
from labdata.pipeline.gauges.stage_times import stage_days
from labdata.pipeline.gauges.stages import Stage, peak_stages, sheet_stages
from labdata.pipeline.gauges.strains import gauge_strains
from labdata.pipeline.joint.results import JointResults
from labdata.pipeline.notes import Notes
from labdata.pipeline.values import number_at, numbers
from labdata.result.doubts import IN_DOUBT
from labdata.result.schema.cyclic import RunData
from labdata.result.schema.gauges import (
    FailureMode,
    FirstYield,
    GaugeData,
    GaugesData,
    StrainData,
    no_gauges,
)
from reduction import Analysis, steel
from reduction.arrays import Floats, last_reading


@dataclass(frozen=True, eq=False)
class GaugeResults:
    keys: GaugesData
    """The result's keys."""
    series: dict[str, tuple[Floats, str]] = field(default_factory=dict)
    """Values and unit of each series for the record."""


def gauge_results(
    description: Description,
    sheet: Sheet | None,
    measured: Measurements,
    analysis: Analysis,
    joint: JointResults,
    runs: Sequence[RunData],
    notes: Notes,
) -> GaugeResults:
    """`runs` are the result's, with their joint values."""
    specimen, displacement = description.specimen, measured.displacement.values
    if not (description.gauges or description.rotations or description.deflections):
        stated = specimen.failure_mode
        return GaugeResults(
            no_gauges(failure_mode(stated, [], set(), None, runs, displacement) if stated else None)
        )

    alone = not description.logs
    stages = (
        sheet_stages(sheet, analysis, measured, measured.start, notes, alone=alone) if sheet else []
    )
    if all(stage.sample is None for stage in stages):
        stages += peak_stages(analysis, measured)
    reader = StageReader(description, measured, None if alone else sheet, stages, notes)
    typed = [stage for stage in stages if stage.typed]
    force = np.array([np.nan if s.sample is None else s.force for s in typed], dtype=float)
    times = np.array([number_at(measured.base.seconds, s.sample) for s in typed], dtype=float)
    days = stage_days(sheet, times) if sheet else np.empty(0)
    strains = gauge_strains(description, sheet, reader, force, days, notes)
    stresses = bars.stresses(strains, specimen, reader, notes)
    yields = bars.first_yields(strains, stages, analysis, specimen.steel_modulus)
    frames = members.rotation_frames(
        description, reader, measured.force.values, joint.column_shear, notes
    )
    gauged = {each.place.member for each, stress in stresses.items() if not np.isnan(stress).all()}
    unseen = withhold_stresses(
        stresses, stages, analysis, displacement, specimen.steel_modulus, notes
    )
    for event in yields:
        event["force"] = number_at(measured.force.values, event["sample"])

    # In place, as nothing else needs them now, and together they are as large as the log.
    series = {
        f"strain_{number}": (np.multiply(each.series, 1e6, out=each.series), "microstrain")
        for number, each in enumerate(strains, start=1)
        if each.series is not None
    }
    for number, frame in enumerate(frames, start=1):
        series[f"rotation_{number}"] = (frame.rotation, "rad")
        if frame.moment is not None:
            series[f"moment_{number}"] = (frame.moment, "kN*m")
    hoop_force = bars.hoop_force(stresses, specimen, notes)
    shapes = members.deflections(description, reader, notes)

    def mode_by(seen: Sequence[FirstYield], hidden: set[str | None]) -> FailureMode:
        lost = _lost(strains) | dict.fromkeys(hidden, -1)
        stated, summary = specimen.failure_mode, joint.summary
        return failure_mode(stated, seen, gauged, summary, runs, displacement, joint.verdicts, lost)

    mode = mode_by(yields, unseen)
    if doubted := {each.place.member for each in strains if each.doubted}:
        sure = bars.first_yields(strains, stages, analysis, specimen.steel_modulus, sure=True)
        _doubt_mode(mode, mode_by(sure, unseen | doubted), notes)
    keys: GaugesData = {
        "stages": stage_rows(stages, measured, analysis, joint, hoop_force, frames),
        "gauges": [
            _gauge_row(each, i + 1, specimen.steel_modulus) for i, each in enumerate(strains)
        ],
        "strains": [
            row
            for each in strains
            for row in _strain_rows(
                each, stresses.get(each), stages, description.specimen.steel_modulus
            )
        ],
        "yields": yields,
        "bond": [
            {
                "on": a.place.on,
                "from": a.gauge.position,
                "to": b.gauge.position,
                "stress": numbers(values),
            }
            for a, b, values in bars.bond(stresses)
        ],
        "rotations": [
            {
                "name": frame.described.label,
                "member": frame.described.member,
                "series": f"rotation_{number}",
                "moment_series": None if frame.moment is None else f"moment_{number}",
                "rotation": numbers(reader.at_stages(frame.rotation)),
                "moment": None if frame.moment is None else numbers(reader.at_stages(frame.moment)),
            }
            for number, frame in enumerate(frames, start=1)
        ],
        "deflections": [
            {
                "member": each.member,
                "position": each.position,
                "support": each.support,
                "deflection": numbers(values),
            }
            for each, values in zip(description.deflections, shapes, strict=True)
        ],
        "failure_mode": mode if strains or specimen.failure_mode else None,
        "sheet": sheet_account(sheet, description, notes) if sheet else None,
    }
    return GaugeResults(keys, series)


def _doubt_mode(mode: FailureMode, sure: FailureMode, notes: Notes) -> None:
    """`sure` is what the strains that are not in doubt would give by themselves."""
    if mode["proposed"] and mode["proposed"] != sure["proposed"]:
        reason = "It rests on strains that are in doubt."
        add_doubt(notes, "failure_mode", reason, "specimen.failure_mode")


def _lost(strains: Sequence[GaugeStrain]) -> dict[str | None, int]:
    """For each member, the last sample that all its electric gauges measured."""
    lost: dict[str | None, int] = {}
    for each in strains:
        if each.gauge.channel is not None and (each.series is not None or each.strain is None):
            last = -1 if each.series is None else last_reading(each.series)
            lost[each.place.member] = min(last, lost.get(each.place.member, last))
    return lost


def _gauge_row(each: GaugeStrain, number: int, modulus: float) -> GaugeData:
    place = each.place
    return {
        "name": each.gauge.name,
        "kind": "demec" if each.gauge.demec else "electric",
        "on": place.on,
        "member": place.member,
        "hoop": place.hoop,
        "face": place.face,
        "along_load": place.along_load if place.member == "hoop" else None,
        "position": each.gauge.position,
        "bowing_method": each.method,
        "shape": each.shape,
        "span": each.span,
        "usable": each.strain is not None,
        "yield_strain": place.yield_strength and place.yield_strength / modulus * 1e6,
        "series": None if each.series is None else f"strain_{number}",
    }


def _strain_rows(
    each: GaugeStrain, stress: Floats | None, stages: Sequence[Stage], modulus: float
) -> list[StrainData]:
    def listed(values: Floats | None, scale: float = 1.0) -> Sequence[float | None]:
        return [None] * len(stages) if values is None else numbers(values * scale)

    def ranges(series: list[Floats], scale: float = 1.0) -> list[list[float] | None]:
        lows, highs = (listed(bound, scale) for bound in extremes_of(series) or (None, None))
        pairs = zip(lows, highs, strict=True)
        return [None if low is None or high is None else [low, high] for low, high in pairs]

    raw, corrected, error, strain = (
        listed(values, 1e6) for values in (each.raw, each.corrected, each.error, each.strain)
    )
    bows, stresses, rows = listed(each.bow), listed(stress), list[StrainData]()
    faces = (
        [listed(face, 1e6) for face in each.faces] if len(each.faces) == 2 else [listed(None)] * 2
    )
    strength = each.place.yield_strength
    by_shape = [steel.bar_stress(one, strength, modulus) for one in each.by_shape if strength]
    strain_ranges, stress_ranges = ranges(each.by_shape, 1e6), ranges(by_shape)
    for index, stage in enumerate(stages[: len(each.flags)] if each.gauge.demec else stages):
        if stage.sample is None and each.series is not None:
            continue
        flag = each.flags[index] if index < len(each.flags) else None
        if each.method and raw[index] is not None and corrected[index] is None:
            flag = flag if flag and flag.startswith("bow") else "no measure of bowing"
        doubts = [about for about, covered in each.doubted.items() if covered[index]]
        # An unknown shape is no fault of a reading, and the ranges show it.
        unsure = any(about != "strains.corrected" for about in doubts)
        flag = flag or ("no reading" if raw[index] is None else IN_DOUBT if unsure else None)
        rows.append(
            {
                "gauge": each.gauge.name,
                "stage": stage.label,
                "stage_index": index,
                "raw": raw[index],
                "first_face": faces[0][index],
                "second_face": faces[1][index],
                "corrected": corrected[index],
                "corrected_range": strain_ranges[index],
                "bowing_method": each.method,
                "bowing_error": error[index],
                "bow": bows[index],
                "strain": strain[index],
                "stress": stresses[index],
                "stress_range": None if stresses[index] is None else stress_ranges[index],
                "flag": flag,
                "doubts": doubts or None,
            }
        )
    return rows
