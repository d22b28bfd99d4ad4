"""How the rig moves through a protocol, and so where the logger's samples fall."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from benchmarks.trust.protocols import Protocol
from benchmarks.trust.trial import Array, Indices


class Timeline(NamedTuple):
    steps: Array
    """The model's step at each sample. A fraction lies between two steps."""
    tips: Indices
    """The samples at which the runs turn back."""
    load_left: Array
    """The share of the model's load that relaxation leaves at each sample."""


def stepped(protocol: Protocol, force: Array, random: np.random.Generator) -> Timeline:
    """A reading at each step of the model, and more in the holds, if the protocol has those."""
    _, tips = protocol.commands()
    repeats = np.ones(_last_step(protocol, force) + 1, int)
    repeats[0], hold = random.integers(5, 40), int(random.integers(8, 30))
    if protocol.relaxation:
        repeats[tips] += hold
    steps = np.repeat(np.arange(len(repeats)), repeats)
    load_left = np.ones(len(steps))
    for tip, following in zip(tips, [*tips[1:], len(force)], strict=True):
        start = np.searchsorted(steps, tip)
        unloaded = min(_unloaded_after(tip, force), (tip + following) // 2)
        end = np.searchsorted(steps, unloaded, "right")
        load_left[start:end] -= protocol.relaxation * (
            1 - np.exp(-3 * np.arange(end - start) / hold)
        )
    return Timeline(steps.astype(float), np.searchsorted(steps, tips, "right") - 1, load_left)


def sine(protocol: Protocol, force: Array, random: np.random.Generator) -> Timeline:
    """Sine waves of one period, so that the rig slows to a stop at every tip."""
    turns = _turns(protocol)
    times = np.cumsum([0, 0.25, *[0.5] * (len(turns) - 3), 0.25])
    clock = _clock(times[-1], 1 / np.exp(random.uniform(np.log(60), np.log(800))), random)
    wave = np.sin(2 * np.pi * clock)
    leg = np.searchsorted(times[1:-1], clock)
    at_turns = np.sin(2 * np.pi * times).round()
    done = (wave - at_turns[leg]) / np.diff(at_turns)[leg]
    return _by_the_clock(protocol, force, leg, done, random)


def ramp(protocol: Protocol, force: Array, random: np.random.Generator) -> Timeline:
    """One speed throughout, so that the small cycles have few samples and the large ones many."""
    travel = np.abs(np.diff(protocol.commands()[0][_turns(protocol)]))
    times = np.append(0, np.cumsum(travel))
    clock = _clock(times[-1], 4 * travel[0] / random.uniform(16, 60), random)
    leg = np.searchsorted(times[1:-1], clock)
    return _by_the_clock(protocol, force, leg, (clock - times[leg]) / travel[leg], random)


PACES: dict[str, Callable[[Protocol, Array, np.random.Generator], Timeline]] = {
    "fe": stepped,
    "sine": sine,
    "ramp": ramp,
}


def _turns(protocol: Protocol) -> Indices:
    """The steps at which the legs start and end."""
    drifts, tips = protocol.commands()
    return np.array([0, *tips, len(drifts) - 1])


def _clock(end: float, tick: float, random: np.random.Generator) -> Array:
    return np.arange(random.uniform(0, tick), end, tick)


def _by_the_clock(
    protocol: Protocol, force: Array, leg: Indices, done: Array, random: np.random.Generator
) -> Timeline:
    """For samples that are on these legs, with this share of their travel done."""
    drifts, tips = protocol.commands()
    steps = np.empty(len(leg))
    for number, (start, end) in enumerate(pairwise(_turns(protocol))):
        shares = (drifts[start : end + 1] - drifts[start]) / (drifts[end] - drifts[start])
        steps[leg == number] = np.interp(done[leg == number], shares, np.arange(start, end + 1))
    steps = np.append(np.zeros(random.integers(5, 40)), steps[steps <= _last_step(protocol, force)])
    travel = np.interp(steps, np.arange(len(drifts)), drifts)
    after = np.searchsorted(steps, tips).clip(max=len(steps) - 1)
    turned = after - (np.abs(travel[after - 1]) > np.abs(travel[after]))
    return Timeline(steps, turned, np.ones(len(steps)))


def _last_step(protocol: Protocol, force: Array) -> int:
    if protocol.ends_at_zero_load:
        return _unloaded_after(protocol.commands()[1][-1], force)
    return len(force) - 1


def _unloaded_after(tip: int, force: Array) -> int:
    turned = np.flatnonzero(force[tip:] * force[tip] <= 0)
    return tip + int(turned[0]) - 1 if turned.size else len(force) - 1
