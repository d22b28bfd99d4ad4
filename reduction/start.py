"""How a record begins: offsets, a preload, and slack in the rig."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reduction.arrays import first_crossing, value_at
from reduction.directions import DIRECTION_NAMES, Direction
from reduction.findings import MATERIAL, MATERIAL_LOAD, Doubt, Findings, disagree
from reduction.loading import Loading
from reduction.noise import roughness
from reduction.preparation import Pair
from reduction.scanning import extremes, first_outside
from reduction.screening import UNLOADED, resting_samples
from reduction.settings import Settings

_SMALL_RUN = 5  # times the starting force
_FEW_POINTS = 50
_HARMLESS_OFFSET = 0.9 * MATERIAL_LOAD  # it is itself read from a few noisy samples
# In a log that starts on the move, a little real load may hide as much of an offset.
_HARMLESS_ON_THE_MOVE = 2 / 3 * MATERIAL_LOAD
_NEARLY_MATERIAL = 0.9 * MATERIAL
_MID_TEST = 0.5  # of the peak force
_FEWEST_STILL = 10  # samples
_STILL = 0.001  # of the displacement's range
_NOTABLE_OFFSET = 0.01  # of half the displacement's range


@dataclass(frozen=True)
class Start:
    """The readings before the load first changed."""

    displacement: float
    force: float
    loaded: bool
    notable: bool
    """Whether the displacement is clearly not zero."""
    zero: float
    """What to subtract from the displacement."""
    rested: bool = False
    """Whether the log began well before the loading."""


def read_start(pair: Pair, loading: Loading, *, find_zero: bool) -> Start:
    """An offset is removed if it would misplace the first runs, and the load is zero there."""
    if loading.backbone or loading.excursions[0].tip == 0:
        return Start(0.0, 0.0, loaded=False, notable=False, zero=0.0)
    resting, trace, first = resting_samples(pair.y), loading.trace, loading.branches[0]
    x, y = float(pair.x[:resting].mean()), float(pair.y[:resting].mean())
    # The load may flicker by a count while the displacement shows that nothing has begun.
    still = first_outside(pair.x, pair.x[0], max(4 * pair.noise_x, _STILL * pair.range_x)) or 1
    if still >= _FEWEST_STILL:
        y = min(y, float(np.median(pair.y[:still])), key=abs)
    if abs(y) <= 3 * min(pair.noise_y, roughness(pair.y[:_FEW_POINTS])) / resting**0.5:
        y = 0.0
    loaded = abs(y) > UNLOADED * max(map(abs, extremes(trace.y)))
    least = max(_NOTABLE_OFFSET * pair.range_x / 2, 4 * trace.noise_x * trace.width**0.5)
    notable = find_zero and not loaded and abs(x) > least
    zero = x if notable and abs(x) > (first.x[-1] - first.x[0]) / 2 else 0.0
    return Start(x if find_zero else 0.0, y, loaded, notable, zero, resting >= _FEWEST_STILL)


def check_start(
    start: Start,
    loading: Loading,
    directions: Sequence[Direction],
    settings: Settings,
    found: Findings,
) -> None:
    """Say how the record begins, and doubt the numbers that would move if that is a fault."""
    if start.zero:
        found.warn(
            f"The displacement read {start.zero:.4g} before loading. That was taken as its zero "
            "and subtracted."
        )
    elif start.notable:
        found.note(
            f"The displacement reads {start.displacement:.4g} before loading, and was left so."
        )
    if start.loaded and directions:
        share = abs(start.force) / max(each.peak_force for each in directions)
        found.note(f"The record starts loaded to {share:.0%} of the peak force.")
        first = loading.excursions[0].direction
        if share > _MID_TEST and start.force * first < 0:
            reason = (
                f"The record starts part of the way through a test, under {share:.0%} of the peak."
            )
            found.doubt(
                *(Doubt(key, reason, "analysis.confirmed") for key in ("directions", "runs"))
            )
    found.doubt(*_force_offset_doubts(start, loading, directions))
    for direction in directions:
        found.doubt(*_shift_doubts(start, direction, settings))
        found.doubt(*_slack_doubts(loading, direction, directions, settings))
        found.doubt(*_foot_doubts(direction, directions, settings))


def _force_offset_doubts(
    start: Start, loading: Loading, directions: Sequence[Direction]
) -> Iterator[Doubt]:
    """A real preload lies on the specimen's line through the origin. An offset does not."""
    offset, peak = abs(start.force), min((each.peak_force for each in directions), default=np.inf)
    if offset <= (_HARMLESS_OFFSET if start.rested else _HARMLESS_ON_THE_MOVE) * peak:
        return
    x = start.displacement - start.zero
    if any(0.5 < stiffness * x / start.force < 2 for stiffness in _first_stiffnesses(loading)):
        return
    reason = (
        "The force is not zero at the start, and the displacement there does not explain it. "
        "Either the force has an offset, or the displacement was zeroed under load."
    )
    for each in directions:
        key = f"directions.{DIRECTION_NAMES[each.sign]}.peak"
        yield Doubt(key, reason, "channels.force.zero", each.sign * each.peak_force - start.force)
    # Runs are parted at zero load, so the smallest depend on where that is.
    smallest = min(each.peak_load for each in loading.branches)
    if offset > max(_HARMLESS_OFFSET * peak, smallest / _SMALL_RUN):
        yield Doubt("runs", reason, "channels.force.zero")


def _shift_doubts(start: Start, direction: Direction, settings: Settings) -> Iterator[Doubt]:
    name, offset = DIRECTION_NAMES[direction.sign], start.displacement - start.zero
    knee = direction.envelope.x_rising_to(0.75 * direction.peak_force) or 0.0
    if not start.notable:
        return
    key = "channels.displacement.zero"
    reason = (
        "The displacement is not zero before loading. If that is an offset, and not left by an "
        "earlier test, it has moved the {} displacement."
    )
    if abs(offset) > MATERIAL * knee and settings.yield_method != "given":
        own = direction.sign * direction.yield_points[settings.yield_method].displacement
        yield Doubt(f"directions.{name}.yield", reason.format("yield"), key, own - offset / 0.75)
    own = direction.sign * direction.ultimate.displacement
    if disagree(abs(own), abs(own - offset), _NEARLY_MATERIAL) and not direction.ultimate.pinned:
        yield Doubt(f"directions.{name}.ultimate", reason.format("ultimate"), key, own - offset)


def _first_stiffnesses(loading: Loading) -> list[float]:
    """Those of the first run, near its start and up to its peak."""
    first = loading.virgin
    top = max(1, int(first.y.argmax()))
    ends = (1, top) if len(loading.trace.x) < _FEW_POINTS else (max(1, top // 4), top)
    return [float((first.y[end] - first.y[0]) / (first.x[end] - first.x[0])) for end in ends]


def _slack_doubts(
    loading: Loading, direction: Direction, both: Sequence[Direction], settings: Settings
) -> Iterator[Doubt]:
    """Loose pins let the rig travel under no load, which counts as the specimen's displacement."""
    envelope, name = direction.envelope, DIRECTION_NAMES[direction.sign]
    low, high, knee = (
        envelope.x_rising_to(share * direction.peak_force) or 0.0 for share in (0.04, 0.08, 0.75)
    )
    dead = _dead_travel(loading)
    # After a first run to yield, pinching looks like slack, and only a large toe tells.
    sound = loading.virgin.peak_load < 0.75 * direction.peak_force
    slack = min(2 * low - high, dead)
    reason = (
        "The specimen takes up load only after some travel, as it does when the pins are loose."
    )
    at_yield, ultimate = direction.yield_points[settings.yield_method], direction.ultimate
    if slack > (1 if sound else 2) * MATERIAL * (knee - slack) and settings.yield_method != "given":
        other = direction.sign * at_yield.displacement * (1 - slack / knee)
        key = f"directions.{name}.yield"
        yield Doubt(key, reason, f"{key}_displacement", other)
    pinched = loading.virgin.peak_load >= 0.75 * max(each.peak_force for each in both)
    if (
        max(slack, 0.0 if pinched or dead == np.inf else dead / 2)
        > MATERIAL * ultimate.displacement
    ):
        key = f"directions.{name}.ultimate"
        yield Doubt(key, reason, key)


def _foot_doubts(
    direction: Direction, both: Sequence[Direction], settings: Settings
) -> list[Doubt]:
    """A yield on a redrawn foot was never measured, so the other direction must bear it out."""
    own, name = direction.yield_points[settings.yield_method], DIRECTION_NAMES[direction.sign]
    others = [each.yield_points[settings.yield_method] for each in both if each is not direction]
    redrawn = direction.envelope.rebuilt_to >= 0.75 * direction.peak_force
    if own.pinned or not (
        redrawn and others and disagree(own.displacement, others[0].displacement)
    ):
        return []
    reason = (
        f"The first {name} run was near its peak load by the time it passed zero displacement, so "
        "its yield is only an estimate. The other value is the other direction's."
    )
    other = direction.sign * others[0].displacement
    return [
        Doubt(f"directions.{name}.yield", reason, f"directions.{name}.yield_displacement", other)
    ]


def _dead_travel(loading: Loading) -> float:
    """How much further the first reversal travels through zero load than its stiffness explains."""
    if loading.backbone or len(loading.branches) < 2:
        return np.inf
    first, second = loading.excursions[:2]
    if first.direction == second.direction:
        return np.inf
    swing, trace = slice(first.tip, second.tip + 1), loading.trace
    x, y = second.direction * trace.x[swing], second.direction * trace.y[swing]
    load = min(branch.peak_load for branch in loading.branches[:2])
    a, b, c, d = (value_at(x, first_crossing(y, load * s) or 0.0) for s in (-0.6, -0.2, 0.2, 0.6))
    return (c - b) - min(b - a, d - c)
