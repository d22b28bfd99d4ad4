"""What the strains say of the steel: stress, first yield, hoop force and bond."""

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from labdata.description.specimen import DescribedSpecimen
from labdata.pipeline.gauges.gauge_strain import GaugeStrain
from labdata.pipeline.gauges.stage_reader import StageReader
from labdata.pipeline.gauges.stages import Stage
from labdata.pipeline.notes import Notes
from labdata.result.schema.gauges import FirstYield
from reduction import Analysis, steel
from reduction.arrays import Floats
from reduction.indices import bar_area

Stresses = dict[GaugeStrain, Floats]
"""The stress at each stage, for the gauges that have one."""


def stresses(
    strains: Sequence[GaugeStrain], specimen: DescribedSpecimen, reader: StageReader, notes: Notes
) -> Stresses:
    """An electric gauge's stress follows its whole record; a DEMEC gauge's, only the stages."""
    found = {}
    for each in strains:
        strength, strain = each.place.yield_strength, each.strain
        if strength and each.series is not None:
            found[each] = reader.at_stages(
                steel.bar_stress(each.series, strength, specimen.steel_modulus)
            )
        elif strength and strain is not None:
            found[each] = steel.bar_stress(strain, strength, specimen.steel_modulus)
    if unknown := [each.gauge.name for each in strains if not each.place.yield_strength]:
        notes.switch_off(
            f"stress and yield at {', '.join(map(repr, unknown[:6]))}",
            ["the yield_strength of their steel"],
        )
    if found:
        notes.assume(
            "Steel is elastic-perfectly-plastic, with a modulus of "
            f"{specimen.steel_modulus / 1000:.4g} "
            "GPa. A DEMEC gauge's history is known only at its stages."
        )
    return found


def first_yields(
    strains: Sequence[GaugeStrain],
    stages: Sequence[Stage],
    analysis: Analysis,
    modulus: float,
    *,
    sure: bool = False,
) -> list[FirstYield]:
    """Each bar's and hoop's first yield, in order. It came after `after_sample`, by `sample`.

    `sure` passes over the strains that are in doubt.
    """
    events = []
    for each in strains:
        history = each.strain if each.series is None else each.series
        if history is None or not each.place.yield_strength:
            continue
        for covered in each.doubted.values() if sure else ():
            history = np.where(covered, np.nan, history)
        index = steel.first_yield(history, each.place.yield_strength / modulus)
        if index is None:
            continue
        sample: int | None = index
        before: int | None = max(0, index - 1)
        stage = None
        if each.series is None:
            seen = np.flatnonzero(~np.isnan(history[:index]))
            before = stages[seen[-1]].sample if len(seen) else 0
            stage, sample = stages[index].label, stages[index].sample
        run = next(
            (r.run for r in analysis.runs if sample is not None and sample <= r.end_sample), None
        )
        event = FirstYield(
            on=each.place.on,
            member=each.place.member,
            gauge=each.gauge.name,
            sense="tension" if history[index] > 0 else "compression",
            run=run,
            stage=stage,
            sample=sample,
            after_sample=before,
            force=None,
        )
        order = (sample is None, index if sample is None else sample)
        events.append((order, event))
    first: dict[str, FirstYield] = {}
    for _, event in sorted(events, key=lambda pair: pair[0]):
        first.setdefault(event["on"], event)
    return list(first.values())


def hoop_force(found: Stresses, specimen: DescribedSpecimen, notes: Notes) -> Floats | None:
    """The force in all hoop legs in the direction of loading [kN], at each stage."""
    hoops = specimen.hoops
    legs = [g for g in found if g.place.resists_shear and (g.place.diameter or hoops.area)]
    if not legs:
        return None
    if not (hoops.sets and hoops.legs):
        notes.switch_off("hoop force", ["specimen.hoops.sets", "specimen.hoops.legs"])
        return None
    by_hoop = groupby(sorted(legs, key=lambda each: each.place.on), lambda each: each.place.on)
    forces = (
        _mean([found[g] * (hoops.area or bar_area(g.place.diameter or 0.0)) for g in gauges])
        for _, gauges in by_hoop
    )
    if not (per_leg := [each for each in forces if not np.isnan(each).all()]):
        return None
    # Hoops carry very different forces, so the others cannot stand in for one at a few stages.
    if (np.isnan(per_leg).any(axis=0) & ~np.isnan(per_leg).all(axis=0)).any():
        notes.assume("Hoop force is not given at a stage where a gauged hoop has no stress.")
    if len(per_leg) < hoops.sets:
        notes.assume(
            f"Hoop force takes the mean of the {len(per_leg)} gauged hoops for all {hoops.sets}."
        )
    return np.asarray(np.mean(per_leg, axis=0) * hoops.sets * hoops.legs / 1000)


def _mean(rows: Sequence[Floats]) -> Floats:
    """The mean of the rows that have a value at each stage."""
    counts = np.sum(~np.isnan(rows), axis=0)
    return np.asarray(np.where(counts, np.nansum(rows, axis=0) / np.maximum(counts, 1), np.nan))


def bond(found: Stresses) -> list[tuple[GaugeStrain, GaugeStrain, Floats]]:
    """Mean bond stress between neighbouring stations of one kind on each longitudinal bar."""

    def line(each: GaugeStrain) -> tuple[str, str, bool]:
        return each.place.on, each.place.face or "", each.gauge.demec is None

    def position(each: GaugeStrain) -> float:
        return each.gauge.position or 0.0

    stations = [
        each
        for each in found
        if each.place.member in ("beam", "column")
        and each.gauge.position is not None
        and each.place.diameter
    ]
    return [
        (
            a,
            b,
            steel.bond_stress(
                found[b] - found[a], a.place.diameter or 0.0, position(b) - position(a)
            ),
        )
        for _, gauges in groupby(sorted(stations, key=line), line)
        for a, b in pairwise(sorted(gauges, key=position))
        if position(b) > position(a)
    ]
