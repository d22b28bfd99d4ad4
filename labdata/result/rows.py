"""The nested parts of a result as flat rows."""

from collections.abc import Iterator, Mapping
from math import isclose
from typing import Any

from labdata.result.doubts import LOWER_BOUND, Marks, joint_sides, phrases, ratio_marks
from reduction.directions import DIRECTION_NAMES

Data = Mapping[str, Any]
Row = dict[str, Any]

ULTIMATE_NAMES = {"ultimate": "envelope's ultimate", "ultimate_any_cycle": "ultimate in any cycle"}
"""By each value of the setting `ductility_from`."""


def loaded_directions(data: Data) -> Iterator[tuple[str, Row]]:
    """The name and results of each direction that has an envelope."""
    return ((name, each) for name, each in data["directions"].items() if each)


def joint_directions(data: Data) -> list[Row]:
    """The joint's directions, the stronger first."""
    return list(joint_sides(data).values())


def ductility_ultimate(data: Data, direction: Row) -> Row:
    """The ultimate point that the direction's ductility was computed from."""
    return dict(direction[data["provenance"]["settings"]["ductility_from"]])


def any_cycle_differs(direction: Row) -> bool:
    """Whether counting repeats gives another ultimate point, by more than rounding."""
    first, other = direction["ultimate"], direction["ultimate_any_cycle"]
    return bool(other) and not (
        first["reached"] == other["reached"]
        and isclose(first["displacement"], other["displacement"], rel_tol=1e-3)
    )


def envelope_rows(data: Data) -> list[Row]:
    return [
        {"direction": name, **point}
        for name, direction in loaded_directions(data)
        for point in _points(direction["envelope"], "displacement", "force")
    ]


def peak_curve_rows(data: Data) -> list[Row]:
    return [
        {"direction": name, "repeat": curve["repeat"], **point}
        for name, direction in loaded_directions(data)
        for curve in direction["peak_curves"]
        for point in _points(curve, "displacement", "force")
    ]


def ductility_rows(data: Data) -> list[Row]:
    marks, rows = Marks(data), []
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
                    "ultimate_any_cycle_displacement": any_cycle and any_cycle["displacement"],
                    "ductility_from": data["provenance"]["settings"]["ductility_from"],
                    "in_doubt": marks.in_doubt(numbers["ductility"]),
                    "remarks": "; ".join(marks.remarks(numbers)) or None,
                }
            )
    return rows


def joint_envelope_rows(data: Data) -> list[Row]:
    return [
        {"direction": _joint_direction_name(direction), **point}
        for direction in joint_directions(data)
        if direction["envelope"]
        for point in _points(direction["envelope"], *direction["envelope"])
    ]


def key_point_rows(data: Data, *, stronger_only: bool = False) -> list[Row]:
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


def model_rows(data: Data) -> list[Row]:
    measured = data["joint"]["key_points"] if data["joint"] else {}
    return [
        {
            **point,
            "point": name,
            "test_stress": (measured.get(name) or {}).get("stress"),
            "test_strain": (measured.get(name) or {}).get("strain"),
            "remarks": "; ".join(ratio_remarks(data, name, point)) or None,
        }
        for name, point in (data["models"].get("kim_lafave", {}).get("key_points") or {}).items()
    ]


def ratio_remarks(data: Data, point: str, ratios: Row) -> list[str]:
    """What qualifies a model's `stress_ratio` and `strain_ratio` at a key point."""
    words = {
        f"test {quantity}": ratio_marks(data, point, quantity)
        for quantity in ("stress", "strain")
        if ratios.get(f"{quantity}_ratio")
    }
    bound = any(LOWER_BOUND in each for each in words.values())
    return ([LOWER_BOUND] if bound else []) + phrases(words)


def health_rows(data: Data) -> list[Row]:
    """The faults of the channels that were used come first."""
    rows = []
    for fault in sorted(data["health"], key=lambda each: not each["used"]):
        places = [f"{a}–{b}" if b > a else f"{a}" for a, b in fault["places"]]
        rows.append({**fault, "where": ", ".join(places[:6] + ["…"] * (len(places) > 6))})
    return rows


def _joint_direction_name(direction: Row) -> str:
    name = DIRECTION_NAMES[direction["direction"]]
    return f"{name} ({direction['action']})" if direction["action"] else name


def _points(curve: Row, *keys: str) -> Iterator[Row]:
    for values in zip(*(curve[key] for key in keys), strict=True):
        yield dict(zip(keys, values, strict=True))
