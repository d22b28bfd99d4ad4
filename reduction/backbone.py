"""A backbone that is listed side by side, as curves digitised from papers are."""

from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats, Indices

_JITTER = 0.05  # of a side's extent: the backward steps of digitising
_LEAST_SIDE = 0.1  # of the other side's extent and load
_FEWEST, _MOST = 2, 100_000  # points of a side


class Side(NamedTuple):
    """One direction's points. `foot` is fractional where the list passes through the origin."""

    direction: int
    foot: float
    tip: int


def backbone_sides(x: Floats, y: Floats) -> list[Side]:
    """The sides of such a list, in its order; none for any other record.

    Each side is listed in one piece, outwards or inwards, and is never unloaded. A single side
    listed outwards is an ordinary monotonic test. The load may have either sign.
    """
    if len(x) > 2 * _MOST:
        return []
    found = {way: own for way in (1, -1) if len(own := np.flatnonzero(way * x > 0))}
    sides = [_side(way, own, x) for way, own in found.items()]
    whole = [side for side in sides if side]
    if len(whole) < len(found) or not found:
        return []
    if len(whole) == 1:
        return whole if whole[0].tip < whole[0].foot and _meets_origin(whole[0], x, y) else []
    reaches = [float(np.abs(x[own]).max()) for own in found.values()]
    loads = [float(y[own][np.abs(y[own]).argmax()]) * way for way, own in found.items()]
    alike = loads[0] * loads[1] > 0 and min(map(abs, loads)) > _LEAST_SIDE * max(map(abs, loads))
    apart = found[1][-1] < found[-1][0] or found[-1][-1] < found[1][0]
    wide = min(reaches) > _LEAST_SIDE * max(reaches)
    if not (alike and apart and wide and all(_meets_origin(side, x, y) for side in whole)):
        return []
    return sorted(whole, key=lambda side: side.tip)


def _side(way: int, own: Indices, x: Floats) -> Side | None:
    if len(own) < _FEWEST or own[-1] - own[0] + 1 > (1 + _JITTER) * len(own) + 1:
        return None
    step = 1 if way * x[own[-1]] > way * x[own[0]] else -1
    own = own[::step]
    along = way * x[own]
    if (np.maximum.accumulate(along) - along).max() > _JITTER * along.max():
        return None
    # The point beside the foot counts if it is the origin, or the curve goes on through there.
    foot, beside = int(own[0]), int(own[0]) - step
    if 0 <= beside < len(x) and abs(x[beside]) <= along.max() / 4:
        return Side(way, foot - step * float(x[foot] / (x[foot] - x[beside])), int(own[-1]))
    return Side(way, float(foot), int(own[-1]))


def _meets_origin(side: Side, x: Floats, y: Floats) -> bool:
    """Whether the side's foot is nearer to the origin than to its greatest load and deformation."""
    ends = sorted((round(side.foot), side.tip))
    part, index = slice(ends[0], ends[1] + 1), np.arange(len(x))
    at_x, at_y = (abs(np.interp(side.foot, index, each)) for each in (x, y))
    unloaded = at_x > 0 or at_y <= np.abs(y[part]).max() / 2
    return bool(unloaded and at_x <= np.abs(x[part]).max() / 2)
