"""Results with chosen doubts, pins and lower bounds, whatever the reduction itself found."""

from functools import reduce

from labdata.result import Result

HINGED = "a beam limited the load"


def doubt(about, other_value=None, reason="The two routes disagree.", settled_by=None):
    return {
        "about": about,
        "reason": reason,
        "other_value": other_value,
        "settled_by": settled_by or about,
    }


def edited(result, *doubts, changes=None):
    """The result with these doubts alone and no other mark, then `changes` by dotted key."""
    data = result.to_dict() | {"doubts": list(doubts), "notes": [], "warnings": []}
    data["provenance"]["settings"] |= {"ductility_from": "ultimate", "confirmed": []}
    for direction in filter(None, data["directions"].values()):
        for point in (direction["ultimate"], *direction["yield"].values()):
            point["pinned"] = False
        direction["ultimate_any_cycle"] = dict(direction["ultimate"])
    for side in filter(None, (data["joint"], data["joint"] and data["joint"]["other_direction"])):
        side |= {"lower_bound": False, "lower_bound_reason": None}
    for key, value in (changes or {}).items():
        *path, last = key.split(".")
        reduce(lambda table, name: table[name], path, data)[last] = value
    return Result(data, result.record)


def lower_bound(side="joint"):
    """The `changes` that say that the joint did not give way in one direction."""
    return {
        f"{side}.lower_bound": True,
        f"{side}.lower_bound_reason": HINGED,
        f"{side}.key_points.D": None,
        f"{side}.reasons.D": HINGED,
        **({"comparison.lower_bound": True} if side == "joint" else {}),
    }


def from_any_cycle(displacement=60.0, ductility=2.0):
    """The `changes` that take ductility from a repeat, where the envelope itself never fell."""
    return {
        "provenance.settings.ductility_from": "ultimate_any_cycle",
        "directions.positive.ultimate.reached": False,
        "directions.positive.ultimate_any_cycle.displacement": displacement,
        "directions.positive.ultimate_any_cycle.reached": True,
        "directions.positive.ductility.park": ductility,
    }
