"""A result saved by an earlier release, with every key of this one."""

from collections.abc import Mapping
from typing import Any

from labdata.result.doubts import joint_sides
from labdata.result.schema import ResultData
from labdata.result.schema.keys import filled


def with_defaults(stored: Mapping[str, Any]) -> ResultData:
    """Most stand-ins are declared with their keys. `stored` is left as it is."""
    data: ResultData = filled(ResultData, stored)
    for cycle in data["cycles"]:
        cycle["second_run"] = cycle["second_run"] or cycle["first_run"] + 1
    if stored["joint"] and "lower_bound" not in stored["joint"]:
        _mark_lower_bounds(data)
    return data


def _mark_lower_bounds(data: ResultData) -> None:
    comparison, mode = data["comparison"], data["failure_mode"] and data["failure_mode"]["mode"]
    # The first release also counted a joint that gave way after its beams yielded.
    capped = (
        comparison
        and comparison["lower_bound"]
        and (mode != "BJ" or not comparison["peak_reached"])
    )
    for side in joint_sides(data).values():
        bound = side["lower_bound"] = bool(capped and (mode == "B" or not side["key_points"]["D"]))
        side["lower_bound_reason"] = comparison["reason"] if comparison and bound else None
