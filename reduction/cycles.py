"""Cycles, levels, and the degradation measured over them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import pi

from reduction.arrays import ratio
from reduction.envelope import SAME_AMPLITUDE
from reduction.runs import Run


@dataclass(frozen=True)
class Cycle:
    """A run and the opposite run after it."""

    cycle: int
    level: int
    repeat: int
    """1 for the first cycle of its level."""
    first_run: int
    start_sample: int
    end_sample: int
    complete: bool
    amplitude: float
    """Half the displacement from peak to peak."""
    energy: float
    cumulative_energy: float
    """Energy from the start of the record to the end of this cycle."""
    secant_stiffness: float | None
    stiffness_ratio: float | None
    """Secant stiffness over that of the first cycle."""
    damping: float | None
    """Equivalent viscous damping ratio; None where the loop was not finished."""
    strength_ratio_positive: float | None
    strength_ratio_negative: float | None


@dataclass(frozen=True)
class Level:
    """Cycles of one amplitude, or runs of one amplitude in a record without cycles."""

    level: int
    amplitude: float
    cycles: tuple[int, ...]
    runs: tuple[int, ...]
    start_sample: int
    end_sample: int
    trailing: bool
    """True if a larger level came before it."""


def group_runs(runs: Sequence[Run], noise: float) -> tuple[list[Run], list[Cycle], list[Level]]:
    """Pair runs into cycles and group those into levels. The runs come back labelled."""
    pairs = _pairs(runs)
    groups = pairs or [(run,) for run in runs]
    amplitudes = [_amplitude(group) for group in groups]
    labelled = {run.run: run for run in runs}
    levels: list[Level] = []
    largest = 0.0
    for number, members in enumerate(_levels(amplitudes, noise), start=1):
        first_peak = {run.direction: run.peak_force for run in groups[members[0]]}
        for repeat, index in enumerate(members, start=1):
            for run in groups[index]:
                labelled[run.run] = replace(
                    run,
                    cycle=index + 1 if pairs else None,
                    level=number,
                    repeat=repeat,
                    strength_ratio=ratio(run.peak_force, first_peak.get(run.direction)),
                )
        amplitude = sum(amplitudes[index] for index in members) / len(members)
        levels.append(
            Level(
                level=number,
                amplitude=amplitude,
                cycles=tuple(index + 1 for index in members) if pairs else (),
                runs=tuple(run.run for index in members for run in groups[index]),
                start_sample=groups[members[0]][0].start_sample,
                end_sample=groups[members[-1]][-1].end_sample,
                trailing=largest > amplitude,
            )
        )
        largest = max(largest, amplitude)
    runs = list(labelled.values())
    return runs, _cycles(runs, [pair[0].run for pair in pairs]), levels


def peak_curves(runs: Sequence[Run], levels: Sequence[Level], sign: int) -> dict[int, list[Run]]:
    """For the first, second and later repeats, the runs whose peaks make that repeat's curve."""
    leading = {level.level for level in levels if not level.trailing}
    curves: dict[int, list[Run]] = {}
    for run in runs:
        if run.direction == sign and run.level in leading and run.repeat:
            curves.setdefault(run.repeat, []).append(run)
    return dict(sorted(curves.items()))


def _pairs(runs: Sequence[Run]) -> list[tuple[Run, ...]]:
    pairs = _pairs_from(runs)
    reaches = [abs(run.peak_displacement) for run in runs]
    if len(runs) > 4 and reaches[0] < max(reaches[1] / 2, max(reaches) / 50):
        # A small trial push the other way would put every later cycle across two levels.
        without_first = _pairs_from(runs[1:])
        if without_first and _lopsidedness(without_first) < _lopsidedness(pairs[1:]) / 2:
            return without_first
    return pairs


def _pairs_from(runs: Sequence[Run]) -> list[tuple[Run, ...]]:
    pairs: list[tuple[Run, ...]] = []
    index = 0
    while index + 1 < len(runs):
        first, second = runs[index], runs[index + 1]
        # A record that stops on the way back has not made another cycle.
        swung = second.direction * second.peak_displacement > abs(first.peak_displacement) / 2
        if first.direction != second.direction and (second.complete or swung):
            pairs.append((first, second))
            index += 1
        index += 1
    return pairs


def _lopsidedness(pairs: Sequence[tuple[Run, ...]]) -> float:
    offsets = [
        abs(a.peak_displacement + b.peak_displacement) / _amplitude((a, b)) for a, b in pairs
    ]
    return sum(offsets) / max(1, len(offsets))


def _amplitude(group: tuple[Run, ...]) -> float:
    return abs(sum(run.direction * run.peak_displacement for run in group)) / len(group)


def _levels(amplitudes: Sequence[float], noise: float) -> list[list[int]]:
    """Each joins the latest level of its amplitude, unless a larger one has come since."""
    levels: list[list[int]] = []
    totals: list[float] = []
    open_levels: list[int] = []  # ever smaller towards the end
    for index, amplitude in enumerate(amplitudes):
        tolerance = max(SAME_AMPLITUDE * amplitude, 2 * noise)
        while open_levels:
            excess = amplitude - totals[open_levels[-1]] / len(levels[open_levels[-1]])
            if excess <= tolerance:
                break
            open_levels.pop()
        if not open_levels or excess < -tolerance:
            open_levels.append(len(levels))
            levels.append([])
            totals.append(0.0)
        levels[open_levels[-1]].append(index)
        totals[open_levels[-1]] += amplitude
    return levels


def _cycles(runs: Sequence[Run], first_runs: Sequence[int]) -> list[Cycle]:
    cycles: list[Cycle] = []
    counted, cumulative = 0, 0.0
    for number, first_run in enumerate(first_runs, start=1):
        first, second = runs[first_run - 1], runs[first_run]
        positive, negative = (first, second) if first.direction > 0 else (second, first)
        amplitude, energy = _amplitude((first, second)), first.energy + second.energy
        cumulative += sum(run.energy for run in runs[counted : second.run])
        counted = second.run
        stiffness = ratio(positive.peak_force - negative.peak_force, 2 * amplitude)
        assert first.level is not None
        assert first.repeat is not None
        cycles.append(
            Cycle(
                cycle=number,
                level=first.level,
                repeat=first.repeat,
                first_run=first_run,
                start_sample=first.start_sample,
                end_sample=second.end_sample,
                complete=second.complete,
                amplitude=amplitude,
                energy=energy,
                cumulative_energy=cumulative,
                secant_stiffness=stiffness,
                stiffness_ratio=ratio(
                    stiffness, cycles[0].secant_stiffness if cycles else stiffness
                ),
                damping=_damping(energy, positive, negative) if second.complete else None,
                strength_ratio_positive=positive.strength_ratio,
                strength_ratio_negative=negative.strength_ratio,
            )
        )
    return cycles


def _damping(energy: float, positive: Run, negative: Run) -> float | None:
    reach = positive.peak_displacement, negative.peak_displacement
    if reach[0] * reach[1] >= 0:  # a loop on one side of the origin is measured from its middle
        reach = (_amplitude((positive, negative)),) * 2
    stored = abs(positive.peak_force * reach[0]) + abs(negative.peak_force * reach[1])
    return ratio(energy, pi * stored)
