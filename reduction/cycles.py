"""Cycles, levels, and the degradation measured over them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import pi

from reduction.arrays import ratio
from reduction.levels import find_levels, mean_amplitude
from reduction.pairing import group_in_pairs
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
    second_run: int = 0
    """By default the run after the first. It is later if an excluded run lies between."""

    def __post_init__(self) -> None:
        if not self.second_run:
            object.__setattr__(self, "second_run", self.first_run + 1)


@dataclass(frozen=True)
class Level:
    """The cycles of one amplitude, with any runs of that amplitude that make no cycle."""

    level: int
    amplitude: float
    cycles: tuple[int, ...]
    runs: tuple[int, ...]
    start_sample: int
    end_sample: int
    trailing: bool
    """True if a larger level came before it."""


def runs_of(cycle: Cycle, runs: Sequence[Run]) -> tuple[Run, Run]:
    """Its two, among all the runs of the test."""
    return runs[cycle.first_run - 1], runs[cycle.second_run - 1]


def group_runs(
    runs: Sequence[Run],
    noise: float,
    afterwards: float = 0.0,
    *,
    paired: bool = True,
    missed: Mapping[int, float] | None = None,
) -> tuple[list[Run], list[Cycle], list[Level]]:
    """Find the cycles and the levels. The runs come back labelled.

    `afterwards` is the energy that the last run took in from after its end, which no cycle has.
    The sides of a backbone are not `paired`, and make one level. `missed` is the runs'
    `missed_travel`.
    """
    counted = [run for run in runs if not run.excluded]
    groups = group_in_pairs(counted) if paired else [(run,) for run in counted]
    pairs = [group for group in groups if len(group) == 2]
    cycle_of = {run.run: number for number, pair in enumerate(pairs, start=1) for run in pair}
    labelled = {run.run: run for run in runs}
    levels: list[Level] = []
    largest = 0.0
    found = find_levels(groups, noise, missed=missed) if paired else [groups]
    for number, members in enumerate(found, start=1):
        inside = [run for group in members for run in group]
        earlier: dict[int, list[Run]] = {1: [], -1: []}
        for run in inside:
            earlier[run.direction].append(run)
            labelled[run.run] = replace(
                run,
                cycle=cycle_of.get(run.run),
                level=number,
                repeat=len(earlier[run.direction]),
                strength_ratio=ratio(run.peak_force, earlier[run.direction][0].peak_force),
            )
        whole = [group for group in members if len(group) == 2]
        amplitude = sum(map(mean_amplitude, whole or members)) / len(whole or members)
        levels.append(
            Level(
                level=number,
                amplitude=amplitude,
                cycles=tuple(cycle_of[first.run] for first, _ in whole),
                runs=tuple(run.run for run in inside),
                start_sample=inside[0].start_sample,
                end_sample=inside[-1].end_sample,
                trailing=largest > amplitude,
            )
        )
        largest = max(largest, amplitude)
    runs = list(labelled.values())
    return runs, _cycles(runs, [(a.run, b.run) for a, b in pairs], afterwards), levels


def peak_curves(runs: Sequence[Run], levels: Sequence[Level], sign: int) -> dict[int, list[Run]]:
    """For the first, second and later repeats, the runs whose peaks make that repeat's curve."""
    leading = {level.level for level in levels if not level.trailing}
    curves: dict[int, list[Run]] = {}
    for run in runs:
        if run.direction == sign and run.level in leading and run.repeat:
            curves.setdefault(run.repeat, []).append(run)
    return dict(sorted(curves.items()))


def _cycles(
    runs: Sequence[Run], pairs: Sequence[tuple[int, int]], afterwards: float
) -> list[Cycle]:
    cycles: list[Cycle] = []
    counted, cumulative = 0, 0.0
    for number, (first_run, second_run) in enumerate(pairs, start=1):
        first, second = runs[first_run - 1], runs[second_run - 1]
        positive, negative = (first, second) if first.direction > 0 else (second, first)
        amplitude, energy = mean_amplitude((first, second)), first.energy + second.energy
        cumulative += sum(run.energy for run in runs[counted : second.run])
        counted = second.run
        if second is runs[-1]:
            energy -= afterwards
        stiffness = ratio(positive.peak_force - negative.peak_force, 2 * amplitude)
        assert first.level is not None
        assert first.repeat is not None
        cycles.append(
            Cycle(
                cycle=number,
                level=first.level,
                repeat=min(first.repeat, second.repeat or first.repeat),
                first_run=first_run,
                second_run=second_run,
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
        reach = (mean_amplitude((positive, negative)),) * 2
    stored = abs(positive.peak_force * reach[0]) + abs(negative.peak_force * reach[1])
    return ratio(energy, pi * stored)
