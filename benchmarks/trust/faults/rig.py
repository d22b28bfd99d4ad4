"""Faults of the rig and its setting up."""

from itertools import pairwise

import numpy as np

from benchmarks.trust.faults.common import (
    Spoilt,
    pick_channel,
    reaching,
    require,
    with_fresh_noise,
)
from benchmarks.trust.trial import Trial
from benchmarks.trust.truth import DIRECTIONS, Span, Truth, either, one_of


def creep(trial: Trial, random: np.random.Generator) -> Spoilt:
    """The displacement runs on while the first part of the load comes off, and then catches up."""
    overrun, lasting = random.uniform(0.005, 0.02), random.uniform(0.2, 0.6)
    force, displacement = trial.force, trial.displacement
    error = np.zeros(len(force))
    for tip, following in pairwise([*trial.tips, len(force)]):
        if not force[tip] * displacement[tip] > 0:
            continue
        shed = 1 - force[tip:following] / force[tip]
        shed = np.fmax.accumulate(shed)
        shed = shed[: np.searchsorted(shed, 1)]
        running = shed <= lasting
        drifted = displacement[tip] * (1 + overrun * shed / lasting)
        ahead = (drifted - displacement[tip : tip + len(shed)])[running]
        fading = ahead[-1] * (1 - shed[~running]) / (1 - shed[running][-1])
        error[tip : tip + len(shed)] = np.nan_to_num([*ahead, *fading])
    require(np.count_nonzero(error) >= len(trial.tips) > 2)
    for name in trial.named("displacement"):
        trial = trial.with_values(name, trial.channels[name].values + error)
    return trial, f"runs on {overrun:.1%} while {lasting:.0%} of the load comes off"


def pin_slop(trial: Trial, random: np.random.Generator) -> Spoilt:
    """Whenever the load changes sign, the actuator crosses the play in its pins."""
    force, displacement, tips = trial.force, trial.displacement, trial.tips
    ways = np.sign(force[tips])
    require(len(tips) >= 4 and np.all(ways[1:] == -ways[:-1]))
    require(np.all(ways * displacement[tips] > 0))
    play = min(
        random.uniform(0.003, 0.015) * np.nanmax(np.abs(displacement)), abs(displacement[tips[0]])
    )
    # The last sample before each run takes up load.
    slack = [
        start + int(np.flatnonzero(~(way * force[start:tip] > 0)).max(initial=0))
        for (start, tip), way in zip(pairwise([0, *tips]), ways, strict=True)
    ]
    repeats = np.ones(len(force), int)
    repeats[slack] += (extra := int(random.integers(2, 8)))
    samples = np.repeat(np.arange(len(force)), repeats)
    spoilt, starts = trial.at(samples), np.searchsorted(samples, slack)
    crossing = (starts[:, None] + np.arange(1, extra + 1)).ravel()
    for name, channel in spoilt.channels.items():
        if channel.role != "time":
            # The other channels wait at the instant of zero load.
            before, after = np.array(slack), np.array(slack) + 1
            share = np.clip(force[before] / (force[before] - force[after] + 1e-30), 0, 1)
            read, values = trial.channels[name].values, channel.values.copy()
            values[crossing] = np.repeat(read[before] + share * (read[after] - read[before]), extra)
            if channel.role == "displacement":
                sides = np.column_stack([[0, *ways[:-1]], ways]).ravel() * play / 2
                ends = np.column_stack([starts + 1, starts + extra]).ravel()
                values += np.interp(np.arange(len(values)), ends, sides)
            spoilt = spoilt.with_values(name, values)
    spoilt = with_fresh_noise(spoilt, crossing, random)
    return spoilt.with_truth(_with_play(trial.truth, play / 2)), f"{play:.3g} of play"


def _with_play(truth: Truth, extra: float) -> Truth:
    """Displacements are right with the play or without it."""
    logged = {}
    for name in DIRECTIONS:
        keys = f"directions.{name}.ultimate", f"directions.{name}.ductility"
        if not all(key in truth and truth[key].spans for key in keys):
            continue
        ultimate, ductility = (truth[key].spans[0] for key in keys)
        yielding = ultimate.low / ductility.low + extra / 0.75
        logged[keys[0]] = one_of(Span(ultimate.low + extra, ultimate.high + extra))
        logged[keys[1]] = one_of(Span.of([(ultimate.low + extra) / yielding]))
    return either(truth, logged)


def preload(trial: Trial, random: np.random.Generator) -> Spoilt:
    """The log starts part of the way up the first run. The gauges may have been zeroed there."""
    start = reaching(trial, random.uniform(0.25, 0.8))
    require(0 < start < trial.tips[0] - 1)
    wait = int(random.integers(0, 20))
    spoilt = trial.at(np.r_[np.full(wait, start), start : len(trial.force)])
    zeroed = random.random() < 0.5
    for name, channel in spoilt.channels.items():
        if zeroed and channel.role != "force":
            spoilt = spoilt.with_values(name, channel.values - channel.values[0])
    share = abs(trial.force[start]) / np.nanmax(np.abs(trial.force))
    return (
        with_fresh_noise(spoilt, np.arange(wait), random),
        f"starts under {share:.0%} of the peak load{', gauges zeroed there' if zeroed else ''}",
    )


def force_offset(trial: Trial, random: np.random.Generator) -> Spoilt:
    """A load cell was not zeroed."""
    # The offset shows only in a log that starts unloaded, at zero displacement.
    require(abs(trial.force[0]) < 0.01 * np.nanmax(np.abs(trial.force)))
    require(
        abs(trial.displacement[0]) < 0.01 * abs(trial.displacement[trial.tips[0]])
        or trial.synthetic
    )
    name = pick_channel(trial, random, "force")
    channel, share = trial.channels[name], random.uniform(0.01, 0.08) * random.choice([1, -1])
    spoilt = trial.with_values(name, channel.values + share * channel.reach)
    return spoilt, f"{name} is offset by {share:+.1%} of its peak"
