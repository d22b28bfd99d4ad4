"""Second opinions on the joint's key points."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from labdata.description import Description
from labdata.pipeline.joint.strain import Suspicion
from labdata.result.doubts import OTHER, STRONGER
from reduction.arrays import Floats
from reduction.directions import DIRECTION_NAMES
from reduction.findings import MATERIAL, MATERIAL_LOAD, Doubt, disagree
from reduction.giving_way import Verdict
from reduction.joint_response import JointDirection, KeyPoint
from reduction.joint_shear import swayed_span
from reduction.key_points import DESCENT, LIKE_YIELD, PLASTIC
from reduction.runs import Run

_DIRECTIONS_DIFFER, _KNEE_DIFFERS = 0.3, 1.0  # in the stress at cracking
_LATE_CRACKING, _NEAR_PEAK = 0.6, 0.8  # of the peak stress
_HIDES_CRACKING = 0.0075  # of the displacement: half of what faint cracking bends an envelope by
_FEWEST_SAMPLES = 28  # in the run that holds the peak
_STRAINS_DIFFER = 1.5
_OFFSET = 0.07  # of the load at cracking
_STIFFEST, _UNCRACKED = 18_000, 2_500  # MPa: the range of an uncracked joint's shear modulus
_JUST_AFTER = 0.0002  # shear strain
_STIFFENS = 1.1


def point_doubts(sides: Sequence[JointDirection], *, knee: bool) -> Iterator[Doubt]:
    """From the other direction, and from the envelope of load against displacement."""
    for key, side, other in zip((STRONGER, OTHER), sides, [*sides[1:], sides[0]], strict=False):
        for name in side.unmeasured:
            reason = (
                "The strain curve ends too soon, so only the load-displacement envelope could be "
                "searched, and that also bends where the members crack and yield."
            )
            yield _doubt(key, side, name, reason)
        yield from _late_cracking(key, side, other)
        if other is not side:
            yield from _against_other(
                key, side, other, _KNEE_DIFFERS if knee else _DIRECTIONS_DIFFER
            )
        yield from _against_displacement(key, side)


def sampling_doubts(
    sides: Sequence[JointDirection], verdicts: Sequence[Verdict], runs: Sequence[Run]
) -> Iterator[Doubt]:
    """A corner can hide between the samples of a sparse log, and no other curve shows it."""
    for key, side, verdict in zip((STRONGER, OTHER), sides, verdicts, strict=False):
        run = runs[side.key_points["C"].run - 1]
        count = run.end_sample - run.start_sample
        if count < _FEWEST_SAMPLES and len(runs) > 2:
            reason = "The log has so few samples in each run that a corner may lie between them."
            yield from (_doubt(key, side, name, reason) for name in "AB")
            yield _strain_doubt(key, side, "C", reason)
            fallen = side.overall.y[side.overall.peak :].min() / side.peak_stress
            if fallen < DESCENT + MATERIAL_LOAD:
                yield _doubt(key, side, "D", reason)
                if not verdict.gave_way and any(each.gave_way for each in verdicts):
                    yield Doubt(f"{key}.lower_bound", reason, "specimen.failure_mode")


def offset_doubts(sides: Sequence[JointDirection], force: Floats) -> Iterator[Doubt]:
    """A starting force too small to matter at the peak may still matter at cracking."""
    start = abs(float(force[np.isfinite(force)][0]))
    for key, side in zip((STRONGER, OTHER), sides, strict=False):
        point, peak = side.key_points.get("A"), float(np.nanmax(side.sign * force))
        if point and start > _OFFSET * peak * point.stress / side.peak_stress:
            reason = "The force is not zero at the start. If that is an offset, it moves A."
            yield Doubt(f"{key}.key_points.A", reason, "channels.force.zero")


def sticking_doubts(sides: Sequence[JointDirection]) -> Iterator[Doubt]:
    """Gauges with backlash bend the envelope where they begin to move. Stresses are in MPa."""
    for key, side in zip((STRONGER, OTHER), sides, strict=False):
        first = side.key_points.get("A")
        if not (first and side.envelope) or first.strain is None or first.pinned:
            continue
        after = (side.envelope.y_at(first.strain + _JUST_AFTER) - first.stress) / _JUST_AFTER
        if first.stress > _STIFFEST * first.strain and after > _UNCRACKED:
            reason = (
                "Up to the first bend the joint is stiffer than any concrete, and after it no "
                "softer than if it were uncracked. The gauges may have stuck at first."
            )
            yield from (_doubt(key, side, name, reason) for name in "AB")


def sway_doubts(sides: Sequence[JointDirection], description: Description) -> Iterator[Doubt]:
    """Under P-delta, an exterior joint's stress depends on which way its beam points."""
    rig, specimen = description.rig, description.specimen
    if (
        not (rig.p_delta and specimen.joint == "exterior" and specimen.beam.length)
        or rig.towards_beam
    ):
        return
    for key, side in zip((STRONGER, OTHER), sides, strict=False):
        sway = side.key_points["C"].displacement or 0.0
        if (share := 1 - swayed_span(specimen.beam.length, sway)) > MATERIAL_LOAD * 2 / 3:
            reason = (
                f"At the peak, the sway changes the beam's moment by {share:.0%}, up or down "
                "according to the side that the beam is on."
            )
            yield Doubt(f"{key}.key_points", reason, "rig.towards_beam")


def gauge_doubts(
    sides: Sequence[JointDirection], verdicts: Sequence[Verdict], suspicions: Sequence[Suspicion]
) -> Iterator[Doubt]:
    """Whatever rests on strains that were measured after a gauge went wrong."""
    for suspicion in suspicions:
        if suspicion.sample == 0:
            yield from (
                Doubt(key, suspicion.reason, suspicion.settled_by)
                for key in (STRONGER, "failure_mode")
            )
            continue
        for key, side, verdict in zip((STRONGER, OTHER), sides, verdicts, strict=False):
            keys = list(_resting_on(key, side, verdict, suspicion))
            yield from (Doubt(about, suspicion.reason, suspicion.settled_by) for about in keys)


def _resting_on(
    key: str, side: JointDirection, verdict: Verdict, suspicion: Suspicion
) -> Iterator[str]:
    if suspicion.cut:
        yield f"{key}.envelope"
        unknown = (name for name, point in side.key_points.items() if point.strain is None)
        yield from (f"{key}.key_points.{name}.strain" for name in unknown)
        if verdict.gave_way is None:
            yield "failure_mode"
    if side.envelope is None:
        return
    points, shift = side.key_points, suspicion.shift
    peak = points["C"]
    if side.envelope.sample.max() >= suspicion.sample:
        yield f"{key}.envelope"
    if shift is not None and shift < MATERIAL * ((points.get("A") or peak).strain or 0.0):
        return
    # A fault on the way to the peak can also make a bend, or hide one.
    early = peak.sample >= suspicion.sample
    large = shift is None or shift > MATERIAL * ((points.get("B") or peak).strain or 0.0)
    for name in "ABCD":
        point = points.get(name)
        after = point is not None and point.sample >= suspicion.sample
        if name in "AB" and (after or (early and large and name == "B") or (early and not point)):
            yield f"{key}.key_points.{name}"
        elif (
            point and point.strain and after and (shift is None or shift > MATERIAL * point.strain)
        ):
            yield f"{key}.key_points.{name}.strain"
    if large and max(verdict.sample, peak.sample) >= suspicion.sample:
        yield from (f"{key}.lower_bound", "failure_mode")
        if (
            "D" not in points
            or not verdict.gave_way
            or verdict.sample >= suspicion.sample > peak.sample
        ):
            yield f"{key}.key_points.D"


def _late_cracking(key: str, side: JointDirection, other: JointDirection) -> Iterator[Doubt]:
    """A first bend that may be the second, because cracking was too faint to see."""
    points = side.key_points
    if (first := points.get("A")) is None or first.pinned:
        return
    share, reason = first.stress / side.peak_stress, None
    if side.basis == "displacement":
        # The end of a climb to a lifted run bends sharply too. Its range reaches down to cracking.
        climbed = first.indistinct and first.stress_range[0] < first.stress / 2
        kept = first.stiffness_ratio or 0.0
        like_yield = share > _LATE_CRACKING and kept < (PLASTIC if climbed else LIKE_YIELD)
        cracking = other.key_points.get("A") if "B" in other.key_points else None
        borne_out = other is not side and cracking and cracking.stress > _NEAR_PEAK * first.stress
        blurred = side.overall.noise_x > _HIDES_CRACKING * (first.displacement or 0.0)
        if ("B" not in points or like_yield) and (blurred or not borne_out):
            reason = "The first bend of the load-displacement envelope may be cracking or yield."
    elif share > _NEAR_PEAK and "D" in points and points["D"].strain:
        reason = "The first bend is near the peak. Cracking may have been missed before it."
    if reason:
        yield from (_doubt(key, side, name, reason) for name in "AB")


def _against_other(
    key: str, side: JointDirection, other: JointDirection, share: float
) -> Iterator[Doubt]:
    """Concrete cracks at much the same stress either way, though less so in a knee."""
    own, theirs = side.key_points.get("A"), other.key_points.get("A")
    if not theirs or theirs.pinned or (own and own.pinned) or side.basis != other.basis:
        return
    name = DIRECTION_NAMES[other.sign]
    if own and side.basis == "displacement" and _yields_first(side, other):
        return
    if own and _crack_apart(own, theirs, side.peak_stress, share) and not _to_scale(side, other):
        reason = "The two directions first lose stiffness at clearly different stresses."
        yield _doubt(key, side, "A", reason, theirs.stress)
        yield _doubt(key, side, "B", reason)  # it is sought from A on
    elif (
        own
        and own.strain
        and theirs.strain
        and disagree(own.strain, theirs.strain, _STRAINS_DIFFER)
    ):
        reason = (
            "The two directions crack at very different strains, as when a gauge sticks or drifts."
        )
        yield from (_doubt(key, side, name, reason) for name in "AB")
    elif not own and side.peak_stress > (1 + share) * theirs.stress:
        reason = f"No bend was found, though the {name} direction cracks at a lower stress."
        yield _doubt(key, side, "A", reason, theirs.stress)


def _yields_first(*sides: JointDirection) -> bool:
    """Whether the lower first bend is a weak beam's yield, which tells nothing of cracking."""
    weak, strong = sorted(sides, key=lambda side: side.key_points["A"].stress)
    lower, higher = weak.key_points["A"], strong.key_points["A"]
    yields = (lower.stiffness_ratio or 0.0) < LIKE_YIELD and "B" in strong.key_points
    return yields and weak.peak_stress < (1 + MATERIAL) * higher.stress


def _to_scale(side: JointDirection, other: JointDirection) -> bool:
    """Whether one direction is weaker all the way, by the same share at every point."""
    if any(name not in each.key_points for each in (side, other) for name in "AB"):
        return False
    shares = [side.key_points[name].stress / other.key_points[name].stress for name in "ABC"]
    return not disagree(min(shares), max(shares))


def _crack_apart(own: KeyPoint, theirs: KeyPoint, peak_stress: float, share: float) -> bool:
    """A gradual bend stands for its whole range."""
    held = (
        one.indistinct and one.stress_range[0] <= other.stress <= one.stress_range[1]
        for one, other in ((own, theirs), (theirs, own))
    )
    if any(held):
        return False
    never_reached = own.strain is not None and peak_stress < theirs.stress_range[0]
    return never_reached or disagree(own.stress, theirs.stress, share)


def _against_displacement(key: str, side: JointDirection) -> Iterator[Doubt]:
    overall, points = side.overall, side.key_points
    descent = points.get("D")
    if descent and descent.displacement and not descent.pinned:
        high = overall.y > (DESCENT + MATERIAL_LOAD / 2) * points["C"].stress
        regained = overall.x[high].max(initial=0.0) / descent.displacement
        reason = f"The stress recovers after its first fall to {DESCENT:.0%} of the peak."
        if regained > 1 + MATERIAL:
            yield _doubt(key, side, "D", reason)
        elif regained > 1 and descent.strain:  # a failing joint strains faster than it drifts
            yield _strain_doubt(key, side, "D", reason)
    if descent and _peaks_short(side):
        reason = "The joint is strained less at its peak than in an earlier and smaller run."
        yield _strain_doubt(key, side, "C", reason)
    if side.basis != "strain":
        return
    for name, following in ("AB", "BC"):
        point, after = points.get(name), points.get(following) or points["C"]
        if point and point.displacement and after.displacement:
            gain, travel = after.stress - point.stress, after.displacement - point.displacement
            if travel > 0 and gain / travel > _STIFFENS * point.stress / point.displacement:
                reason = "The specimen loses no stiffness there, as it must if the joint does."
                yield _doubt(key, side, name, reason)


def _peaks_short(side: JointDirection) -> bool:
    peak, envelope = side.key_points["C"], side.envelope
    if envelope is None or not peak.strain:
        return False
    earlier = envelope.x[envelope.sample < peak.sample].max(initial=0.0)
    # A joint that a weak beam protects is held back for good, which is no fault.
    return bool((1 + MATERIAL) * peak.strain < earlier < envelope.x[-1] / (1 + MATERIAL))


def _strain_doubt(key: str, side: JointDirection, name: str, reason: str) -> Doubt:
    whole = _doubt(key, side, name, reason)
    return replace(whole, about=f"{whole.about}.strain")


def _doubt(
    key: str, side: JointDirection, name: str, reason: str, other: float | None = None
) -> Doubt:
    pin = f"key_points.{DIRECTION_NAMES[side.sign]}.{name}"
    return Doubt(f"{key}.key_points.{name}", reason, pin, other)
