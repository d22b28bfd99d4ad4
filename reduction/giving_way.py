"""Whether it was the joint that gave way, or a member that limited the load."""

from dataclasses import dataclass

import numpy as np

from reduction.arrays import Floats, reading_near
from reduction.joint_response import JointDirection
from reduction.key_points import DESCENT

_AT_END = 0.95  # of the greatest displacement; noise moves a flat peak by a little
JOINT_SHARE = 0.25
"""A joint that takes this share of the drift is a weak link."""
DISTRESSED_STRAIN = 0.01
_KEEPS_PACE = 0.5  # the strain's growth over the displacement's


@dataclass(frozen=True)
class Verdict:
    """What the strain shows of one direction, after the peak load."""

    rising: bool
    """True if the test ended before any peak."""
    gave_way: bool | None
    """None if the strain was not measured past the peak."""
    narrow: bool = False
    """True if the evidence is weak."""
    sample: int = 0
    """The last sample that the verdict rests on."""


def judge(response: JointDirection, strain: Floats | None, sway: float | None) -> Verdict:
    """What fails takes up the displacement that is added after the peak, while the rest unloads.

    `sway` is the displacement that unit strain causes, if the geometry is known.
    """
    overall, points = response.overall, response.key_points
    top = overall.peak
    if "D" in points and points["D"].pinned:
        return Verdict(rising=False, gave_way=True)
    if overall.x[top] >= _AT_END * overall.x[-1] and "D" not in points and not points["C"].pinned:
        return Verdict(rising=True, gave_way=False)
    if strain is None:
        return Verdict(rising=False, gave_way=None)

    strains = response.sign * np.array([reading_near(strain, each) for each in overall.sample])
    fallen = np.flatnonzero(overall.y[top:] <= DESCENT * overall.y[top])
    end = top + int(fallen[0]) if len(fallen) else len(strains) - 1
    measured = top + np.flatnonzero(np.isfinite(strains[top : end + 1]))
    if len(measured) < 2 or measured[0] != top:
        return Verdict(rising=False, gave_way=None)
    last = int(measured[-1])
    gain, travel = strains[last] - strains[top], overall.x[last] - overall.x[top]
    keeps_pace = gain / travel >= _KEEPS_PACE * np.nanmax(strains[: top + 1]) / overall.x[top]
    share = None if sway is None else float(gain * sway / travel)
    if share is None:
        gave_way, narrow = bool(keeps_pace), False
    else:
        gave_way = bool(share >= JOINT_SHARE or (keeps_pace and strains[last] >= DISTRESSED_STRAIN))
        narrow = not gave_way and share >= JOINT_SHARE / 2
    if last < end and (not gave_way or travel < (1 - _AT_END) * overall.x[top]):
        return Verdict(rising=False, gave_way=None)  # the gauges came off too soon to tell
    return Verdict(False, gave_way, narrow, int(overall.sample[last]))
