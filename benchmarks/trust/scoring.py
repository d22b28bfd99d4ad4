"""Whether a result is right, in doubt or silently wrong."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from benchmarks.trust.truth import DIRECTIONS, Expected, Truth

TOLERANCES = {
    "peak": 0.03,
    "ultimate": 0.10,
    "ductility": 0.15,
    "A.stress": 0.10,
    "B.stress": 0.05,
    "C.stress": 0.03,
    "D.stress": 0.03,
    "A.strain": 0.25,
    "B.strain": 0.20,
    "C.strain": 0.15,
    "D.strain": 0.15,
}
_DEPENDS_ON = {
    "cycles": ("runs",),
    "levels": ("runs",),
    "ultimate": ("peak",),
    "ductility": ("peak", "ultimate", "yield"),
}


class Verdict(StrEnum):
    RIGHT = "right"
    IN_DOUBT = "in doubt"
    SILENTLY_WRONG = "silently wrong"


@dataclass(frozen=True)
class Found:
    value: float | bool | int | str | None
    explained: bool = True
    """If it is null, whether the result says why."""
    is_bound: bool = False
    stated_range: tuple[float, float] | None = None
    indistinct: bool = False


@dataclass(frozen=True)
class Miss:
    key: str
    truth: str
    found: str
    doubted: bool


def misses(result: dict[str, Any], truth: Truth) -> list[Miss]:
    found = findings(result)
    wrong = [key for key in truth if key in found and not _is_right(key, truth[key], found[key])]
    # A key point that should not be there has no true values.
    invented = tuple(f"{key}." for key in wrong if key[-1] in "ABCD")
    return [
        Miss(key, str(truth[key]), _shown(found[key]), doubted(key, result))
        for key in wrong
        if not key.startswith(invented)
    ]


def verdict(missed: list[Miss]) -> Verdict:
    if not missed:
        return Verdict.RIGHT
    return Verdict.IN_DOUBT if all(miss.doubted for miss in missed) else Verdict.SILENTLY_WRONG


def findings(result: dict[str, Any]) -> dict[str, Found]:
    """A result's headline numbers under the truth's keys. An absent key point has no values."""
    mode = result.get("failure_mode") or {}
    found = {
        "cycles": Found(len(result["cycles"])),
        "levels": Found(len(result["levels"])),
        "failure_mode": Found(mode.get("mode"), explained=bool(mode.get("evidence"))),
    }
    for name, way in DIRECTIONS.items():
        direction = _direction(result["directions"][name], way)
        found |= {f"directions.{name}.{key}": each for key, each in direction.items()}
        side = _joint_side(joint_sides(result).get(way, {}))
        found |= {f"joint.{name}.{key}": each for key, each in side.items()}
    return found


def joint_sides(result: dict[str, Any]) -> dict[int, dict[str, Any]]:
    joint = result.get("joint") or {}
    return {side["direction"]: side for side in (joint, joint.get("other_direction")) if side}


def doubted(key: str, result: dict[str, Any]) -> bool:
    """Whether a doubt names this number, something above it, or something that it rests on."""
    parts = key.removesuffix(".reached").split(".")
    if parts[0] == "joint":
        stronger = DIRECTIONS[parts[1]] == (result.get("joint") or {}).get("direction")
        parts[1:2] = [] if stronger else ["other_direction"]
    names = {".".join(parts[:end]) for end in range(1, len(parts) + 1)}
    names |= {".".join([*parts[:-1], source]) for source in _DEPENDS_ON.get(parts[-1], ())}
    return any(doubt["about"] in names for doubt in result.get("doubts", []))


def _direction(direction: dict[str, Any] | None, way: int) -> dict[str, Found]:
    if direction is None:
        keys = ("peak", "ultimate", "ultimate.reached", "ductility")
        return dict.fromkeys(keys, Found(None, explained=False))
    reached = direction["ultimate"]["reached"]
    return {
        "peak": Found(float(way * direction["peak"]["force"])),
        "ultimate": Found(float(way * direction["ultimate"]["displacement"]), is_bound=not reached),
        "ultimate.reached": Found(reached),
        "ductility": Found(direction["ductility"].get("park"), is_bound=not reached),
    }


def _joint_side(side: dict[str, Any]) -> dict[str, Found]:
    is_bound = side.get("lower_bound")
    found = {"lower_bound": Found(is_bound, explained="lower_bound" in side)}
    for letter in "ABCD":
        point = side.get("key_points", {}).get(letter)
        explained = letter in side.get("reasons", {})
        found[f"key_points.{letter}"] = Found(point is not None, explained)
        for quantity in ("stress", "strain") if point else ():
            found[f"key_points.{letter}.{quantity}"] = Found(
                point.get(quantity),
                explained,
                is_bound=letter == "C" and bool(is_bound),
                stated_range=point.get(f"{quantity}_range"),
                indistinct=bool(point.get("indistinct")),
            )
    return found


def _is_right(key: str, expected: Expected, found: Found) -> bool:
    value = found.value
    absent = value is None or (value is False and key[-1] in "ABCD")
    if absent and expected.may_be_null and found.explained:
        return True
    tolerance = next((share for end, share in TOLERANCES.items() if key.endswith(end)), None)
    if tolerance is None or not isinstance(value, float):
        return value in expected.readings
    for span in expected.spans:
        low, high = span.low - tolerance * abs(span.low), span.high + tolerance * abs(span.high)
        if value <= high and (value >= low or (found.is_bound and expected.may_be_bound)):
            return True
        if found.stated_range and (found.indistinct or expected.on_plateau):
            least, most = found.stated_range
            if least <= span.high and most >= span.low:
                return True
    return False


def _shown(found: Found) -> str:
    if not isinstance(found.value, float):
        return str(found.value)
    text = f"{'at least ' if found.is_bound else ''}{found.value:.4g}"
    if found.indistinct and found.stated_range:
        text += " (indistinct, {:.4g} to {:.4g})".format(*found.stated_range)
    return text
