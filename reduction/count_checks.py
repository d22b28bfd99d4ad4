"""Second opinions on the counts of runs, cycles and levels."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats, Indices
from reduction.cycles import Cycle, Level, runs_of
from reduction.excursions import FAINT, unloads_to
from reduction.findings import MATERIAL, Doubt, disagree
from reduction.levels import Group, find_levels
from reduction.loading import Loading
from reduction.noise import wavering
from reduction.pairing import amplitude, group_in_pairs
from reduction.preparation import sample_list
from reduction.reversals import turning_points
from reduction.rules import RULES
from reduction.runs import Run
from reduction.scanning import new_rows
from reduction.trace import Trace

_MARGIN = 0.01  # of the amplitude
_NEARLY_OFF = 0.3  # of the load before
_TINY, _LEAP = 0.005, 4  # of the longest run, and times
_WIDE = 1 / 3  # of the range that the displacement has covered so far


def count_doubts(
    loading: Loading,
    runs: Sequence[Run],
    cycles: Sequence[Cycle],
    levels: Sequence[Level],
    missed: Mapping[int, float],
) -> Iterator[Doubt]:
    """Where a plain look at the displacement counts otherwise."""
    if loading.backbone:
        return
    counted, trace = [run for run in runs if not run.excluded], loading.trace
    if ripple := _ripple(counted):
        yield Doubt(
            "runs",
            f"Run {sample_list(np.array(ripple))} is tiny beside all that follow. It may be hum "
            "or vibration before the test began.",
            "analysis.exclude_runs",
            len(runs) - len(ripple),
        )
    if len(swings := _uncounted_swings(loading)):
        yield Doubt(
            "runs",
            f"The displacement swings widely to sample {sample_list(swings)}, but the load does "
            "not pass through zero, so no run was counted there.",
            "analysis.confirmed",
            len(runs) + len(swings),
        )
    # Where the loading is one-sided, nothing but the return to zero load parts the runs.
    if not cycles and (
        nearly := [
            run.run
            for run in counted
            if unloads_to(trace, loading.excursions[run.run - 1], _NEARLY_OFF)
        ]
    ):
        yield Doubt(
            "runs",
            f"In run {sample_list(np.array(nearly))}, the load is nearly all taken off and put on "
            "again, which was not counted as a new run.",
            "analysis.confirmed",
        )
    repeated = {run for level in levels if len(level.cycles) > 1 for run in level.runs}
    faint = [run.run for run in counted if run.run not in repeated and _is_faint(run, trace)]
    if faint:
        yield Doubt(
            "runs",
            f"Run {sample_list(np.array(faint))} barely rises above the noise. Check on the "
            "loading history that it is real.",
            "analysis.exclude_runs",
            len(runs) - len(faint),
        )
    if idle := _unresisted(counted):
        yield Doubt(
            "runs",
            f"Run {sample_list(np.array(idle))} carries no load its own way. It may be a stray "
            "reading.",
            "analysis.exclude_runs",
            len(runs) - len(idle),
        )
    first = counted[0]
    if cycles and first.cycle is None and _follows_a_run(loading, first):
        yield Doubt(
            "cycles",
            f"Run {first.run} has no partner, but before it the record is loaded about as far the "
            "other way. That may be the first run of a cycle.",
            "analysis.confirmed",
            len(cycles) + 1,
        )
    if cycles and first.level and not levels[0].cycles and levels[1].trailing:
        yield Doubt(
            "levels",
            f"Run {first.run} has no partner, and goes further than the first cycle. It is counted "
            "as a level, but it may be a trial push.",
            "analysis.exclude_runs",
            len(levels) - 1,
        )
    alternates = len(counted) > 1 and counted[1].direction != first.direction
    if first.level is None and alternates and len(levels) > 1 and len(levels[0].cycles) == 1:
        yield Doubt(
            "levels",
            f"Run {first.run} has no partner. It is taken as a trial push, but it may be what is "
            "left of a first level.",
            "analysis.exclude_runs",
            len(levels) + 1,
        )
        if all(a.direction != b.direction for a, b in pairwise(counted)) and (
            len(counted) // 2 > len(cycles)
        ):
            yield Doubt(
                "cycles",
                f"If run {first.run} is no trial push, the runs pair up into more cycles.",
                "analysis.exclude_runs",
                len(counted) // 2,
            )
    groups = group_in_pairs(counted)
    # The noise is only an estimate, and it decides among the smallest cycles.
    noise = max(trace.noise_x, wavering(trace.x[new_rows(trace.x, trace.y)]))
    counts = (len(find_levels(groups, noise * 2.0**way, way * _MARGIN, missed)) for way in (-1, 1))
    if (other := next((count for count in counts if count != len(levels)), None)) is not None:
        yield Doubt(
            "levels",
            "Some cycles differ in amplitude by more than repeats do, but less than levels do.",
            "analysis.confirmed",
            other,
        )
    plain = list(zip(counted[::2], counted[1::2], strict=False))
    if len(plain) > len(cycles) and all(_is_even(*pair, 4 * noise) for pair in plain):
        yield Doubt(
            "cycles",
            "Some runs were left without a partner, but differ from it by no more than the "
            "displacement's noise or its last figure.",
            "analysis.confirmed",
            len(plain),
        )
    yield from _pairing_doubts(counted, groups, len(levels), trace.noise_x, missed)
    if unapplied := _unapplied(runs, cycles):
        yield Doubt(
            "levels",
            f"In cycle {sample_list(np.array(unapplied))}, one run repeats the level before and "
            "the other belongs to the next, so the cycle's amplitude was never applied.",
            "analysis.exclude_runs",
            len(levels) - len(unapplied),
        )


def stray_doubts(strays: Indices, x: Floats, y: Floats, runs: Sequence[Run]) -> Iterator[Doubt]:
    """A run that was read only at its tip leaps like a stray. `x` and `y` are the strays' own."""
    tips = np.array([(run.peak_displacement, run.peak_force) for run in runs])
    after = np.searchsorted([run.peak_sample for run in runs], strays)
    nearby = tips.take(after[:, None] + np.arange(-2, 2), axis=0, mode="clip")
    alike = np.abs(nearby - np.column_stack([x, y])[:, None]) < MATERIAL * np.abs(nearby)
    if len(repeats := strays[alike.all(axis=2).any(axis=1)]):
        yield Doubt(
            "runs",
            f"Sample {sample_list(repeats)} was left out as a stray, but it has the load and the "
            "displacement of a nearby tip. It may be the only reading of a run.",
            "analysis.confirmed",
        )


def _pairing_doubts(
    runs: Sequence[Run],
    groups: Sequence[Group],
    levels: int,
    noise: float,
    missed: Mapping[int, float],
) -> Iterator[Doubt]:
    """The counts that plain order gives, if it pairs the runs otherwise."""
    cycles = sum(len(group) == 2 for group in groups)
    others = [tuple(runs[i : i + 2]) for i in range(0, len(runs) - 1, 2)]
    opposed = all(a.direction != b.direction for a, b in pairwise(runs))
    # An odd half-cycle mid-test is common. With another at the end, it suggests a zero that moved.
    if not (opposed and len(groups[0]) > len(groups[-1]) and len(others) > cycles):
        others = group_in_pairs(runs, evenly=False)
    if others == groups or any(len(group) != 2 for group in others[:-1]):
        return
    reason = (
        "The runs were paired so that each cycle is even about zero. If the zero is off, they "
        "pair up in plain order instead."
    )
    for key, ours, other in (
        ("cycles", cycles, sum(len(group) == 2 for group in others)),
        ("levels", levels, len(find_levels(others, noise, missed=missed))),
    ):
        if other != ours:
            yield Doubt(key, reason, "analysis.exclude_runs", other)


def _is_even(first: Run, second: Run, noise: float) -> bool:
    allowed = max(noise, RULES.same_amplitude * amplitude(first))
    opposed = first.direction != second.direction and second.complete
    return opposed and abs(amplitude(first) - amplitude(second)) <= allowed


def _follows_a_run(loading: Loading, first: Run) -> bool:
    """Whether the samples before the first run hold half of its load and travel, the other way."""
    before = slice(int(loading.excursions[0].start) + 1)
    x, y = loading.trace.x[before], loading.trace.y[before]
    far = -first.direction * x > abs(first.peak_displacement) / 2
    return first.run == 1 and bool((-first.direction * y[far] > abs(first.peak_force) / 2).any())


def _unresisted(runs: Sequence[Run]) -> list[int]:
    """Runs that meet no resistance, before the specimen's peak that way or in a single leap."""
    strongest = {
        run.direction: run.run for run in sorted(runs, key=lambda r: r.direction * r.peak_force)
    }
    dense = np.median([run.peak_sample - run.start_sample for run in runs]) > _LEAP

    def is_stray(run: Run) -> bool:
        if dense and run.peak_sample <= run.start_sample + 1:
            return run.direction * run.force_at_peak_displacement <= 0
        return run.direction * run.peak_force <= 0 and run.run < strongest[run.direction]

    return [run.run for run in runs if is_stray(run)]


def _ripple(runs: Sequence[Run]) -> list[int]:
    """The first runs, if they are far smaller than any protocol begins, and than what is next."""
    travels = np.array([abs(run.peak_displacement - run.start_displacement) for run in runs])
    count = int((travels > _TINY * travels.max()).argmax())
    apart = count > 1 and _LEAP * np.median(travels[:count]) < travels[count : count + 2].max()
    return [run.run for run in runs[:count]] if apart else []


def _is_faint(run: Run, trace: Trace) -> bool:
    travel = abs(run.peak_displacement - run.start_displacement)
    weak = abs(run.peak_force) < FAINT * trace.noise_y
    return travel < FAINT * trace.noise_x * (1 if weak else 0.5)


def _uncounted_swings(loading: Loading) -> Indices:
    """The samples at the end of wide outward swings that are the tip of no run."""
    trace = loading.trace
    x = trace.x[: int(loading.excursions[-1].end) + 1]
    first_travel = np.median([each.x[-1] - each.x[0] for each in loading.branches[:3]])
    points = turning_points(x, max(FAINT * trace.noise_x, first_travel / 3))
    if len(points) < 3:
        return points[:0]
    turns = x[points]
    legs, covered = np.diff(turns), np.maximum.accumulate(turns) - np.minimum.accumulate(turns)
    wide = np.abs(legs) > _WIDE * covered[1:]
    outward = np.sign(legs) * turns[1:] > _WIDE * np.abs(legs)
    # A swing is one only if the displacement comes well back from it.
    ends = points[1:-1][(wide & outward)[:-1] & wide[1:]]
    missed = []
    for way in (1, -1):
        own = ends[np.sign(x[ends]) == way]
        starts = [each.start for each in loading.excursions if each.direction == way]
        # Each swing belongs to the last run its way to have begun, and a run has only one.
        missed.append(own[np.diff(np.searchsorted(starts, own), prepend=0) == 0])
    return trace.samples(np.sort(np.concatenate(missed)).astype(float))


def _unapplied(runs: Sequence[Run], cycles: Sequence[Cycle]) -> list[int]:
    """Cycles that are a level of their own, though each of their runs repeats a neighbour's."""
    found = []
    for before, cycle, after in zip(cycles, cycles[1:], cycles[2:], strict=False):
        if cycle.level in (before.level, after.level):
            continue
        first, second = runs_of(cycle, runs)
        apart = disagree(before.amplitude, after.amplitude)
        if apart and _repeats(first, runs, before) and _repeats(second, runs, after):
            found.append(cycle.cycle)
    return found


def _repeats(run: Run, runs: Sequence[Run], cycle: Cycle) -> bool:
    twins = runs_of(cycle, runs)
    twin = next(each for each in twins if each.direction == run.direction)
    return abs(amplitude(run) - amplitude(twin)) < 0.03 * abs(amplitude(twin))
