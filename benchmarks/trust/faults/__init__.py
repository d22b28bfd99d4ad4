"""Seeded faults. Each takes a sound trial, and gives the spoilt one and what was done to it."""

from collections.abc import Callable

import numpy as np

from benchmarks.trust.faults import gauges, rig, sampling
from benchmarks.trust.faults.common import DoesNotApply, Spoilt
from benchmarks.trust.trial import Trial

FAULTS: dict[str, Callable[[Trial, np.random.Generator], Spoilt]] = {
    "creep": rig.creep,
    "clipping": gauges.clipping,
    "slip": gauges.slip,
    "loose_anchor": gauges.loose_anchor,
    "lost_gauge": gauges.lost_gauge,
    "lost_half_cycle": sampling.lost_half_cycle,
    "trial_push": sampling.trial_push,
    "coarse": sampling.coarse,
    "coarse_counts": sampling.coarse_counts,
    "pin_slop": rig.pin_slop,
    "preload": rig.preload,
    "force_offset": rig.force_offset,
    "reversed": gauges.reversed_wiring,
    "moved_anchor": gauges.moved_anchor,
    "dead_diagonal": gauges.dead_diagonal,
}
ON_REQUEST = ("moved_anchor", "dead_diagonal")
"""With one gauged face these leave no way to the right strain, so only a doubt can be asked."""
USUAL = [name for name in FAULTS if name not in ON_REQUEST]

__all__ = ["FAULTS", "ON_REQUEST", "USUAL", "DoesNotApply"]
