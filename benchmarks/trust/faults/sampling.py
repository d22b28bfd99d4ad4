"""Faults in which samples were logged."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from benchmarks.trust.curves import direction_truth, first_loadings
from benchmarks.trust.faults.common import (
    Spoilt,
    first_loading,
    pick_channel,
    reaching,
    require,
    with_fresh_noise,
)
from benchmarks.trust.trial import Trial
from benchmarks.trust.truth import DIRECTIONS, either, one_of


def lost_half_cycle(trial: Trial, random: np.random.Generator) -> Spoilt:
    """The logger is started as the first run's load comes off."""
    tip, force = first_loading(trial)[-1], trial.force
    start = tip + int(np.argmax(force[tip:] / force[tip] <= random.uniform(0, 0.1)))
    require(abs(force[start]) < 0.3 * abs(force[tip]))
    first, second, third, fourth = np.abs(trial.displacement[trial.tips[:4]])
    require(0.8 < first / second < 1.25)
    truth = dict(trial.truth)
    if "cycles" in truth:
        truth["cycles"] = one_of(*(count - 1 for count in truth["cycles"].counts))
        require(_runs_pair_up(trial))
    if "levels" in truth and max(abs(third / first - 1), abs(fourth / second - 1)) > 0.05:
        # All that is left of the first level is one run, which might have been a trial push.
        truth["levels"] = truth["levels"].also(*(count - 1 for count in truth["levels"].counts))
    spoilt = trial.at(np.arange(start, len(force))).with_truth(truth)
    return spoilt, f"the log starts at sample {start}"


def _runs_pair_up(trial: Trial) -> bool:
    """Where several runs are left over already, one more or less may rightly make a cycle."""
    counts = trial.truth["cycles"].counts if "cycles" in trial.truth else []
    return all(len(trial.tips) - 2 * count <= 1 for count in counts)


def trial_push(trial: Trial, random: np.random.Generator) -> Spoilt:
    """Part of the first run is rehearsed, either way, before the test."""
    turn = reaching(trial, random.uniform(0.3, 0.7))
    first = np.abs(trial.displacement[[0, turn, trial.tips[0]]])
    require(turn >= 2 and first[0] < 0.1 * first[2] and first[1] < 0.8 * first[2])
    require(_runs_pair_up(trial))
    push = np.r_[0:turn, turn:0:-1]
    spoilt = trial.at(np.r_[push, 0 : len(trial.force)])
    way = int(random.choice([1, -1]))
    for name, channel in spoilt.channels.items():
        if channel.role != "time":
            values = channel.values.copy()
            values[: len(push)] = values[0] + way * (values[: len(push)] - values[0])
            spoilt = spoilt.with_values(name, values)
    sense = "with" if way == 1 else "against"
    return (
        with_fresh_noise(spoilt, np.arange(len(push)), random),
        f"a push of {first[1] / first[2]:.0%} of the first run, {sense} it",
    )


def coarse(trial: Trial, random: np.random.Generator) -> Spoilt:
    """Readings are taken at stages that include each peak, or by a slow clock that misses them."""
    require(len(trial.tips) >= 4)
    per_cycle, length = int(random.integers(20, 51)), len(trial.force)
    require(length > per_cycle * len(trial.tips))
    # Between two runs the same way, the unloaded state is a stage too.
    ways = np.sign(trial.force[trial.tips])
    unloaded = [
        a + np.nanargmin(way * trial.force[a:b])
        for (a, b), (way, next_way) in zip(pairwise(trial.tips), pairwise(ways), strict=True)
        if way == next_way and not trial.synthetic
    ]
    ends = np.unique([0, *trial.tips, *unloaded, length - 1])
    legs = [np.linspace(a, b, per_cycle // 2, endpoint=False) for a, b in pairwise(ends)]
    places = np.concatenate([*legs, [length - 1]])
    by_clock = trial.truth_of is not None and random.random() < 0.4
    if by_clock:
        # The clock beats against the cycles, so that each peak is missed by a different amount.
        beats = np.arange(0, len(places) - 1, random.uniform(0.93, 0.98))
        places = np.interp(beats, np.arange(len(places)), places)
    kept = np.unique(np.round(places).astype(int))
    if trial.truth_of is None:
        # There is no truth for what a measured record would have shown without its peaks.
        reversals = [
            a + np.nanargmax(way * trial.displacement[a : (a + b + 1) // 2])
            for a, b, way in zip(trial.tips, [*trial.tips[1:], length], ways, strict=True)
        ]
        kept = np.union1d(kept, [np.nanargmax(trial.force), np.nanargmin(trial.force), *reversals])
    truth = either(trial.truth, trial.truth_of(kept)) if trial.truth_of else trial.truth
    if trial.truth_of:
        # A sample from the end of a hold shows the relaxed load, and nothing else shows the hold.
        for name, way in DIRECTIONS.items():
            x, y = way * trial.displacement[kept], way * trial.force[kept]
            on = first_loadings(x, y, to_tips=True)
            logged = direction_truth(name, x[on], y[on])
            key = f"directions.{name}.ultimate.reached"
            truth = either(truth, {key: logged[key]})
    how = "by the clock" if by_clock else "with the peaks"
    return trial.at(kept).with_truth(truth), f"{per_cycle} samples a cycle, {how}"


def coarse_counts(trial: Trial, random: np.random.Generator) -> Spoilt:
    """The channels of one kind are read to few figures, as a display or a cheap logger has them."""
    require(trial.synthetic)
    role = trial.channels[pick_channel(trial, random, "force", "displacement", "diagonal")].role
    counts = {"force": (0.2, 0.5, 1.0), "displacement": (0.1, 0.2, 0.5), "diagonal": (0.005, 0.01)}
    count = float(random.choice(counts[role]))
    coarse = {name: replace(trial.channels[name], count=count) for name in trial.named(role)}
    # The first run must still show, and the peak be known to 1%.
    first = min(abs(each.values[trial.tips[0]]) for each in coarse.values())
    reach = min(each.reach for each in coarse.values())
    require(100 * count < reach and (role == "diagonal" or 4 * count < first))
    return replace(trial, channels=trial.channels | coarse), f"the {role} is read to {count:g}"
