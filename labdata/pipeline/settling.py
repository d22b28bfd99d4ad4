"""The doubts that are left once the description has had its say."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, cast

from labdata.pipeline.notes import Notes
from labdata.result.doubts import covers, joint_sides
from labdata.result.schema import DoubtData, FindingsData
from reduction.directions import DIRECTION_NAMES
from reduction.findings import Doubt


def inherited_doubts(results: FindingsData, doubts: Sequence[Doubt]) -> list[Doubt]:
    """The joint's stress is made from the force, and shares a doubt about its peak or fall."""
    found = []
    for key, side in joint_sides(results).items():
        name, descent = DIRECTION_NAMES[side["direction"]], side["key_points"]["D"]
        for doubt in doubts:
            if covers(doubt.about, f"directions.{name}.peak"):
                keys = f"{key}.key_points", f"{key}.lower_bound", "failure_mode"
                found += [Doubt(about, doubt.reason, doubt.settled_by) for about in keys]
            elif doubt.about == f"directions.{name}.ultimate" and descent and descent["strain"]:
                about = f"{key}.key_points.D.strain"
                found.append(Doubt(about, doubt.reason, f"key_points.{name}.D"))
    return found


def open_doubts(
    results: Mapping[str, Any], confirmed: Sequence[str], notes: Notes
) -> list[DoubtData]:
    """The result's `doubts` key. One that the user has confirmed becomes a note."""
    doubts = [each for each in notes.doubts if _is_open(results, each.about)]
    left = []
    for doubt in doubts:
        if any(covers(key, doubt.about) for key in confirmed):
            notes.note(
                f"Confirmed in the description: {doubt.about}. The doubt was: {doubt.reason}"
            )
        else:
            left.append(cast(DoubtData, asdict(doubt)))
    for key in confirmed:
        if not any(covers(key, doubt.about) for doubt in doubts):
            notes.warn(f"analysis.confirmed lists {key!r}, which is not in doubt. Take it out.")
    return left


def _is_open(results: Mapping[str, Any], about: str) -> bool:
    """False for a number that is pinned, or that belongs to a part which the result lacks."""
    *parents, last = about.split(".")
    if parents in (["stages"], ["strains"]):  # a key of every row
        return True
    value: Any = results
    for key in parents:
        value = value.get(key)
        if not value or value.get("pinned"):
            return False
    value = value.get(last)
    if last == "failure_mode":
        return bool(value and not value["stated"])
    if isinstance(value, dict):
        pins = [value] if last != "yield" else value.values()
        return not any(each.get("pinned") for each in pins)
    return value is not None or "key_points" in parents
