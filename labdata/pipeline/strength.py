"""Whether point C is the joint's strength, or only a lower bound on it."""

from collections.abc import Mapping, Sequence
from typing import Any

from labdata.doubts import joint_sides
from labdata.pipeline.notes import Notes
from reduction.directions import DIRECTION_NAMES
from reduction.findings import Doubt
from reduction.giving_way import Verdict

Row = dict[str, Any]

RISING = "the envelope was still rising when the test ended"
_MEMBER = "a beam or column limited the load, and the joint did not give way"


def mark_lower_bounds(
    results: Row, verdicts: Sequence[Verdict], stated: str | None, notes: Notes
) -> None:
    """Give each direction of the joint its `lower_bound`. One that did not give way has no D."""
    for (key, side), verdict in zip(joint_sides(results).items(), verdicts, strict=True):
        gave_way = verdict.gave_way
        if stated and (stated == "B" or key == "joint" or verdict.narrow or gave_way is None):
            gave_way = "J" in stated
        reason, unsure = None, None
        if verdict.rising:
            reason = RISING
        elif gave_way is None:
            if reason := _member_yielded(results, verdicts):
                unsure = (
                    f"No joint strain was measured past the peak, and {reason}. Either may have "
                    "lost the load."
                )
        elif not gave_way:
            reason = _MEMBER
            if verdict.narrow and not stated:
                unsure = "After the peak the joint's strain grows, but too little to show failure."
        if side["key_points"]["D"] and side["key_points"]["D"]["pinned"]:
            reason = unsure = None
        if reason == _MEMBER:
            side["key_points"]["D"] = None
            side["reasons"]["D"] = _MEMBER
        side |= {"lower_bound": reason is not None, "lower_bound_reason": reason}
        if reason:
            notes.note(
                f"In the {DIRECTION_NAMES[side['direction']]} direction, point C is a lower bound "
                f"on the joint's strength, because {reason}."
            )
        if unsure:
            fell = side["key_points"]["D"] or verdict.narrow
            keys = [f"{key}.lower_bound", *([f"{key}.key_points.D"] if fell else [])]
            notes.doubt(*(Doubt(about, unsure, "specimen.failure_mode") for about in keys))


def _member_yielded(results: Mapping[str, Any], verdicts: Sequence[Verdict]) -> str | None:
    """Why a member may have limited the load, where the joint's strain does not tell."""
    mode, theory = (results["failure_mode"] or {}).get("mode"), results["theory"]
    if mode:
        # A joint that is seen to fail one way may still be protected by a weak beam the other.
        by_hoops = "J" in mode and not any(each.gave_way for each in verdicts)
        return None if mode == "J" or by_hoops else "the beam hinged before the peak"
    if any(each["member"] in ("beam", "column") for each in results["yields"]):
        return "a member's bars yielded"
    force = max(abs(run["peak_force"]) for run in results["runs"])
    if theory and force >= theory["yield_force"]:
        return f"the load passed that at which the {theory['yield_member']} yields in theory"
    return None
