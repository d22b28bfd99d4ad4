"""The warnings and notes of an analysis about its record, runs and directions."""

from collections.abc import Iterator, Sequence

import numpy as np

from reduction.directions import DIRECTION_NAMES, Direction
from reduction.excursions import unloads_to
from reduction.findings import MATERIAL, Doubt, Findings
from reduction.loading import Loading
from reduction.preparation import Pair, sample_list
from reduction.runs import Run
from reduction.screening import CLEAR_SIGN, sign_evidence
from reduction.settings import Settings

_NOTABLE_UNLOADING = 0.75  # of the load before
_NOTABLE_FOOT = 0.2  # of the peak force
_CLEAR_WORK = 0.1  # of all the work done and given back


def screening_warnings(pair: Pair, sign_given: bool, found: Findings) -> None:
    """What was left out of the record, or changed in it."""
    if len(pair.gaps):
        found.warn(
            f"Samples without a force or a displacement were left out: {len(pair.gaps)}, at "
            f"{sample_list(pair.gaps)} (counted from 0)."
        )
    if len(pair.strays):
        found.warn(
            f"Stray samples that leap away from both neighbours were left out: "
            f"{len(pair.strays)}, at {sample_list(pair.strays)} (counted from 0)."
        )
    if sign_given:
        found.note(f"The sign of the force is pinned: it was multiplied by {pair.sign}.")
        if sign_evidence(pair.x, pair.y)[0] < -CLEAR_SIGN:
            found.warn(
                "With force_sign as given, the force goes against the displacement. Check it."
            )
        return
    if pair.sign < 0:
        found.warn(
            "Force and displacement were recorded with opposite signs. The sign of the force was "
            "reversed."
        )
    early, work = sign_evidence(pair.x, pair.y)
    if early <= CLEAR_SIGN and min(early, work - _CLEAR_WORK) < 0:
        reason = (
            "The early part of the test does not show whether force and displacement were wired "
            "with the same sign."
        )
        found.doubt(
            *(Doubt(about, reason, "analysis.force_sign") for about in ("directions", "runs"))
        )


def run_notes(
    loading: Loading, runs: Sequence[Run], directions: dict[int, Direction | None]
) -> Iterator[str]:
    """How the runs were read, and directions that have none."""
    if loading.backbone:
        yield (
            "The record is a backbone, and each side was read outwards from the origin. "
            "It has no loops, so its energy is only the area under it."
        )
    elif not runs[-1].complete:
        yield f"The record stops during run {runs[-1].run}, which is kept and marked incomplete."
    if loading.peaks_only:
        yield (
            "The record holds little more than the peaks of its runs, so its energy, damping and "
            "unloading are not those of the loops."
        )
    partial = [
        run.run
        for run, excursion in zip(runs, loading.excursions, strict=True)
        if not loading.backbone and unloads_to(loading.trace, excursion, _NOTABLE_UNLOADING)
    ]
    if partial:
        yield (
            "Unloading that stops short of zero load was not counted as a new run, in run "
            f"{sample_list(np.array(partial))}."
        )
    if loading.excluded:
        yield (
            f"Run {sample_list(np.array(sorted(loading.excluded)))} was left out of the envelopes, "
            "cycles and levels, as described."
        )
    for sign, name in DIRECTION_NAMES.items():
        if directions[sign] is None:
            loaded = any(run.direction == sign for run in runs)
            cause = "moved past zero displacement" if loaded else "loaded"
            yield f"The specimen was never {cause} in the {name} direction: no envelope."


def direction_notes(directions: Sequence[Direction], settings: Settings) -> Iterator[str]:
    """What an engineer should know when quoting these directions' ductility."""
    if unreached := [DIRECTION_NAMES[d.sign] for d in directions if not d.ultimate.reached]:
        yield (
            f"The envelope never fell to {settings.ultimate_ratio:.0%} of its peak "
            f"({' and '.join(unreached)}): ultimate is its last point, and a ductility from it is "
            "a lower bound."
        )
    for direction in directions:
        name, share = (
            DIRECTION_NAMES[direction.sign],
            direction.envelope.rebuilt_to / direction.peak_force,
        )
        if share > _NOTABLE_FOOT:
            yield (
                f"The first {name} run carried {share:.0%} of the peak load by the time it passed "
                "zero displacement. The foot of that envelope is redrawn from the origin at the "
                "first run's stiffness, so its yield displacement is an estimate."
            )
        if direction.ultimate.pinned:
            yield f"The {name} ultimate displacement was pinned, not found from the record."
        if direction.yield_points[settings.yield_method].pinned:
            yield f"The {name} yield displacement was pinned, not found from the record."


def pin_warnings(direction: Direction, settings: Settings) -> Iterator[str]:
    """Pins that the record cannot bear out."""
    name, reach = DIRECTION_NAMES[direction.sign], float(direction.envelope.x[-1])
    ultimate, at_yield = direction.ultimate, direction.yield_points[settings.yield_method]
    if ultimate.pinned and ultimate.displacement > (1 + MATERIAL) * reach:
        yield f"The {name} ultimate is pinned beyond the envelope's end at {reach:.4g}. Check it."
    if (ultimate.pinned or at_yield.pinned) and at_yield.displacement > ultimate.displacement:
        yield f"As pinned, the {name} yield displacement lies beyond the ultimate. Check it."
