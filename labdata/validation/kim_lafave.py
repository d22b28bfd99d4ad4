"""The values printed by Kim and LaFave (2009) for their own models and database."""

import csv
from collections.abc import Iterator
from importlib.resources import files
from math import log
from statistics import fmean, stdev
from typing import Any

from labdata.validation.check import Check, published
from reduction import indices
from reduction.models import aci_352r_02, kim_lafave, kim_lafave_strength

_SOURCE = "Kim and LaFave (2009)"


def checks() -> Iterator[Check]:
    """Tables 5.10 to 5.13, the example of JI, and Appendix A's counts and statistics."""
    data = published("kim_lafave")
    yield from _strengths(data["strengths"])
    yield from _factors(data["factors"])
    yield _joint_index(data["joint_index"])
    text = (files("labdata") / "result" / "kim_lafave_appendix_a.csv").read_text("utf-8")
    tests = list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))
    yield from _counts(data["counts"], tests)
    yield from _statistics(data["statistics"], tests)


def _strengths(rows: list[dict[str, Any]]) -> Iterator[Check]:
    for row in rows:
        # The Ash ratio is not printed, and does not enter the strength.
        joint = kim_lafave.Joint(row["joint"], row["fc"], row["JI"], row["BI"], ash_ratio=1.0)
        yield Check(
            f"{_SOURCE}, Table {row['table']}",
            f"{row['name']}: stress by Eq. 5.21 [MPa]",
            row["stress"],
            kim_lafave.peak_stress(joint),
            row["tolerance"],
            model="kim_lafave",
        )


def _factors(data: dict[str, Any]) -> Iterator[Check]:
    for row in data["rows"]:
        kind, transverse = row["joint"], row["transverse_beams"]
        case = f"{kind}, {transverse} transverse beams"
        for table, key, coefficient, model in (
            ("5.12", "first", kim_lafave_strength.COEFFICIENT_5_25, "kim_lafave_5_25"),
            ("5.13", "second", kim_lafave_strength.COEFFICIENT_5_26, "kim_lafave_5_26"),
        ):
            yield Check(
                f"{_SOURCE}, Table {table}",
                f"{case}: strength factor",
                row[key],
                kim_lafave_strength.design_factor(coefficient, kind, transverse),
                data["tolerance"],
                model=model,
            )
        faces = {"wide": (2 if kind == "interior" else 1, transverse), "narrow": (0, 0)}
        for (beams, confined), printed in zip(faces.items(), row["aci"], strict=True):
            yield Check(
                f"{_SOURCE}, Table 5.12",
                f"{case}: factor of ACI 352R-02 with {beams} beams",
                printed,
                aci_352r_02.strength_factor(*confined, continuous_column=kind != "knee"),
                data["tolerance"],
                model="aci_352r_02",
            )


def _joint_index(data: dict[str, Any]) -> Check:
    side, cover, spacing, steel = (
        data[key] for key in ("side", "cover", "spacing", "yield_strength")
    )
    per_unit_area = indices.ash_ratio(1.0, spacing, steel, side, side, cover, data["fc"])
    force = data["ash_ratio"] / per_unit_area * steel
    leg = side - 2 * cover - data["hoop_diameter"]
    return Check(
        f"{_SOURCE}, section 4.3.1.3",
        "JI at an Ash ratio of 0.70",
        data["JI"],
        indices.joint_index(force, leg, side, side, spacing, data["fc"]),
        data["tolerance"],
        model="kim_lafave",
    )


def _counts(printed: dict[str, int], tests: list[dict[str, str]]) -> Iterator[Check]:
    ratios = [float(test["ash_ratio"]) for test in tests]
    counted = {
        "tests": len(tests),
        "tests with an Ash ratio of at least 0.70": sum(ratio >= 0.7 for ratio in ratios),
        "tests without hoops": ratios.count(0.0),
        "eccentric tests": sum(test["eccentric"] == "Y" for test in tests),
    }
    for name, count in printed.items():
        yield Check(f"{_SOURCE}, Appendix A", f"number of {name}", count, counted[name], 0)


def _statistics(data: dict[str, Any], tests: list[dict[str, str]]) -> Iterator[Check]:
    for quantity in ("stress", "strain"):
        ratios = [test[f"{quantity}_ratio"] for test in tests if float(test["ash_ratio"])]
        logarithms = [log(float(ratio)) for ratio in ratios if ratio]
        found = {"mean": fmean(logarithms) / log(2), "deviation": stdev(logarithms)}
        for name, scale in (("mean", "base 2"), ("deviation", "natural")):
            yield Check(
                f"{_SOURCE}, Appendix A",
                f"{name} of the log {quantity} ratio ({scale}), with hoops",
                data[quantity][name],
                found[name],
                data["tolerance"],
            )
