"""The nested parts of a result as flat rows."""

from collections.abc import Iterator, Mapping
from math import isclose
from typing import Annotated as A
from typing import Any

from typing_extensions import TypedDict

from labdata.result.doubts import LOWER_BOUND, Marks, joint_sides, phrases, ratio_marks
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import DirectionData, UltimateData
from labdata.result.schema.joint import JointSide
from labdata.result.schema.keys import Key, Row, listed, shown
from reduction.directions import DIRECTION_NAMES

ULTIMATE_NAMES = {"ultimate": "envelope's ultimate", "ultimate_any_cycle": "ultimate in any cycle"}
"""By each value of the setting `ductility_from`."""


def loaded_directions(data: ResultData) -> Iterator[tuple[str, DirectionData]]:
    """The name and results of each direction that has an envelope."""
    return ((name, each) for name, each in data["directions"].items() if each)


def ductility_ultimate(data: ResultData, direction: DirectionData) -> UltimateData:
    """The ultimate point that the direction's ductility was computed from."""
    return direction[data["provenance"]["settings"]["ductility_from"]] or direction["ultimate"]


def any_cycle_differs(direction: DirectionData) -> bool:
    """Whether counting repeats gives another ultimate point, by more than rounding."""
    first, other = direction["ultimate"], direction["ultimate_any_cycle"]
    return other is not None and not (
        first["reached"] == other["reached"]
        and isclose(first["displacement"], other["displacement"], rel_tol=1e-3)
    )


def envelope_rows(data: ResultData) -> list[Row]:
    return [
        {"direction": name, **point}
        for name, direction in loaded_directions(data)
        for point in curve_rows(direction["envelope"])
    ]


def peak_curve_rows(data: ResultData) -> list[Row]:
    return [
        {"direction": name, "repeat": curve["repeat"], **point}
        for name, direction in loaded_directions(data)
        for curve in direction["peak_curves"]
        for point in curve_rows(curve)
    ]


class DuctilityRow(TypedDict):
    """One direction by one method."""

    direction: A[str, shown("Direction", "positive or negative")]
    method: A[str, shown("Method", "Of finding the yield point")]
    yield_displacement: A[float, shown("Yield displacement", "With its sign", "displacement")]
    yield_drift: A[float | None, shown("Yield drift", "That as a drift ratio", "percent")]
    yield_force: A[float, shown("Yield force", "With its sign", "force")]
    ultimate_displacement: A[float, shown("Ultimate displacement", "With its sign", "displacement")]
    ultimate_drift: A[float | None, shown("Ultimate drift", "That as a drift ratio", "percent")]
    ultimate_any_cycle_displacement: A[
        float | None, shown("Ultimate in any cycle", "With its sign", "displacement")
    ]
    ductility: A[float, shown("Ductility", "Ultimate over yield displacement")]
    lower_bound: A[bool, shown("Lower bound", "True if the ultimate point was not reached")]
    ductility_from: A[str, listed("Ductility from", "Which of the two ultimate points")]
    in_doubt: A[bool, Key("True if the ductility is")]
    remarks: A[str | None, shown("Remarks", "What is in doubt, pinned or confirmed")]


def ductility_rows(data: ResultData) -> list[DuctilityRow]:
    marks, rows = Marks(data), list[DuctilityRow]()
    for name, direction in loaded_directions(data):
        key, any_cycle = f"directions.{name}", direction["ultimate_any_cycle"]
        for method, point in direction["yield"].items():
            numbers = {"yield": f"{key}.yield.{method}", "ultimate": f"{key}.ultimate"}
            if any_cycle_differs(direction):
                numbers["any cycle"] = f"{key}.ultimate_any_cycle"
            numbers["ductility"] = f"{key}.ductility.{method}"
            rows.append(
                {
                    "direction": name,
                    "method": method,
                    "yield_displacement": point["displacement"],
                    "yield_force": point["force"],
                    "ultimate_displacement": direction["ultimate"]["displacement"],
                    "ductility": direction["ductility"][method],
                    "lower_bound": not ductility_ultimate(data, direction)["reached"],
                    "ultimate_any_cycle_displacement": any_cycle["displacement"]
                    if any_cycle
                    else None,
                    "ductility_from": data["provenance"]["settings"]["ductility_from"],
                    "yield_drift": point.get("drift"),
                    "ultimate_drift": direction["ultimate"].get("drift"),
                    "in_doubt": marks.in_doubt(numbers["ductility"]),
                    "remarks": "; ".join(marks.remarks(numbers)) or None,
                }
            )
    return rows


def joint_envelope_rows(data: ResultData) -> list[Row]:
    return [
        {"direction": _joint_direction_name(direction), **point}
        for direction in joint_sides(data).values()
        if direction["envelope"]
        for point in curve_rows(direction["envelope"])
    ]


def key_point_rows(data: ResultData, *, stronger_only: bool = False) -> list[Row]:
    marks, rows = Marks(data), []
    for key, direction in list(joint_sides(data).items())[: 1 if stronger_only else None]:
        for name, point in direction["key_points"].items():
            remarks = marks.point_words(f"{key}.key_points.{name}")
            if point and point["indistinct"]:
                remarks.append("indistinct")
            if name == "C":
                if direction["lower_bound"]:
                    remarks.append(f"{LOWER_BOUND}: {direction['lower_bound_reason']}")
                remarks += marks.remarks({"whether the joint gave way is": f"{key}.lower_bound"})
            remarks += filter(None, [direction["reasons"].get(name)])
            rows.append(
                {
                    **(point or {}),
                    "direction": _joint_direction_name(direction),
                    "point": name,
                    "remarks": "; ".join(remarks) or None,
                }
            )
    return rows


def model_rows(data: ResultData) -> list[Row]:
    """Kim and LaFave's key points, each beside the test's."""
    measured, model = (
        data["joint"]["key_points"] if data["joint"] else {},
        data["models"].get("kim_lafave"),
    )
    return [
        {
            **point,
            "point": name,
            **(
                {"test_stress": test["stress"], "test_strain": test["strain"]}
                if (test := measured.get(name))
                else {}
            ),
            "remarks": "; ".join(
                ratio_remarks(data, name, point["stress_ratio"], point["strain_ratio"])
            )
            or None,
        }
        for name, point in ((model and model["key_points"]) or {}).items()
    ]


def ratio_remarks(
    data: ResultData, point: str, stress: float | None, strain: float | None
) -> list[str]:
    """What qualifies a model's ratios of `stress` and `strain` at a key point."""
    ratios = {"stress": stress, "strain": strain}
    words = {f"test {name}": ratio_marks(data, point, name) for name in ratios if ratios[name]}
    bound = any(LOWER_BOUND in each for each in words.values())
    return ([LOWER_BOUND] if bound else []) + phrases(words)


def health_rows(data: ResultData) -> list[Row]:
    """The faults of the channels that were used come first."""
    rows = []
    for fault in sorted(data["health"], key=lambda each: not each["used"]):
        places = [f"{a}–{b}" if b > a else f"{a}" for a, b in fault["places"]]
        rows.append(
            {**fault, "where": ", ".join([*places[:6], "…"] if len(places) > 6 else places)}
        )
    return rows


def _joint_direction_name(direction: JointSide) -> str:
    name = DIRECTION_NAMES[direction["direction"]]
    return f"{name} ({direction['action']})" if direction["action"] else name


def curve_rows(curve: Mapping[str, Any]) -> Iterator[Row]:
    """A row for each point, with a key for each of the curve's lists."""
    lists = {key: each for key, each in curve.items() if isinstance(each, list)}
    return (dict(zip(lists, values, strict=True)) for values in zip(*lists.values(), strict=True))
