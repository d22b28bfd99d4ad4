"""Whether point C is the joint's strength, or only a lower bound on it."""

from collections.abc import Sequence
from math import isnan

from labdata.description import Description
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import described_specimen
from labdata.result.doubts import STRONGER, joint_sides
from labdata.result.schema import FindingsData
from labdata.result.schema.joint import JointSide, point_c
from reduction.directions import DIRECTION_NAMES
from reduction.findings import Doubt
from reduction.giving_way import Verdict

RISING = "the envelope was still rising when the test ended"
_NEAR_YIELD = 0.75  # of the bars' yield force; the column's shear takes the rest off the joint
_MEMBER = "a beam or column limited the load, and the joint did not give way"


def mark_lower_bounds(
    results: FindingsData, verdicts: Sequence[Verdict], description: Description, notes: Notes
) -> None:
    """Give each direction of the joint its `lower_bound`. One that did not give way has no D."""
    stated, mode = description.specimen.failure_mode, results["failure_mode"]
    for (key, side), verdict in zip(joint_sides(results).items(), verdicts, strict=True):
        gave_way, second, descent = (
            verdict.gave_way,
            side["key_points"]["B"],
            side["key_points"]["D"],
        )
        if stated and (stated == "B" or key == STRONGER or verdict.narrow):
            gave_way = "J" in stated
        elif stated and gave_way is None:  # a weak beam may have protected the joint this way
            gave_way = stated == "J" or descent is not None
        reason, unsure = None, None
        if verdict.rising:
            reason = RISING
        elif gave_way is None:
            reason = _member_yielded(results, verdicts, side, description)
            if reason and descent:
                unsure = (
                    f"No joint strain was measured past the peak, and {reason}. Either may have "
                    "lost the load."
                )
                # A joint that had not yielded when its gauges stopped is the less likely one.
                sound = side["basis"] == "strain" and not (second and second["strain"])
                reason = _MEMBER if sound else None
        elif not gave_way:
            reason = _MEMBER
            if verdict.narrow and not stated:
                unsure = "After the peak the joint's strain grows, but too little to show failure."
        if descent and descent["pinned"]:
            reason = unsure = None
        if reason == _MEMBER:
            side["key_points"]["D"] = None
            side["reasons"]["D"] = _MEMBER
        side["lower_bound"], side["lower_bound_reason"] = reason is not None, reason
        if reason:
            notes.note(
                f"In the {DIRECTION_NAMES[side['direction']]} direction, point C is a lower bound "
                f"on the joint's strength, because {reason}."
            )
        if unsure:
            keys = [f"{key}.lower_bound", f"{key}.key_points.D"]
            # A joint that gave way in the other direction has failed, whatever it did in this one.
            decides = not any(each.gave_way for each in verdicts)
            keys += ["failure_mode"] if mode and mode["mode"] and decides else []
            notes.doubt(*(Doubt(about, unsure, "specimen.failure_mode") for about in keys))


def _member_yielded(
    results: FindingsData, verdicts: Sequence[Verdict], side: JointSide, description: Description
) -> str | None:
    """Why a member may have limited the load, where the joint's strain does not tell."""
    failure, theory = results["failure_mode"], results["theory"]
    if failure and (mode := failure["mode"]):
        # A joint that is seen to fail one way may still be protected by a weak beam the other.
        by_hoops = "J" in mode and not any(each.gave_way for each in verdicts)
        return None if mode == "J" or by_hoops else "the beam hinged before the peak"
    if any(each["member"] in ("beam", "column") for each in results["yields"]):
        return "a member's bars yielded"
    if failure and failure["beam_yielded"] is False:
        return None
    force = max(abs(run["peak_force"]) for run in results["runs"])
    if theory and force >= theory["yield_force"]:
        return f"the load passed that at which the {theory['yield_member']} yields in theory"
    return _at_beam_strength(side, description)


def _at_beam_strength(side: JointSide, description: Description) -> str | None:
    """Where no bar was gauged, the joint's shear still shows how hard the beam's bars pulled."""
    specimen, shear = described_specimen(description)[0], point_c(side)["shear_force"]
    beam = specimen.beam
    forces = [bars.yield_force / 1000 for bars in (beam.top_steel, beam.bottom_bars)]
    if isnan(sum(forces)) or not shear:
        return None
    yielding = sum(forces) if specimen.joint == "interior" else min(forces)
    return (
        "the beam's bars were near their yield force" if shear >= _NEAR_YIELD * yielding else None
    )
