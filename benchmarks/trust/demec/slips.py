"""What goes wrong in reading and booking. Each spoils a test, and says what it did."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from benchmarks.trust.demec.booking import label
from benchmarks.trust.demec.joints import Test

Slip = Callable[[Test, dict[str, str], Generator], str]


def cell(test: Test, random: Generator, start: str = "H") -> tuple[str, int]:
    """Any reading of a column whose name starts so."""
    names = test.aimed_at if start == "H" else [n for n in test.columns if n.startswith(start)]
    name = str(random.choice(names))
    return name, int(random.choice(np.flatnonzero(~np.isnan(test.columns[name]))))


def _mistyped(start: str, change: Callable[[float, Generator], float], zero: bool = False) -> Slip:
    def slip(test: Test, _: dict[str, str], random: Generator) -> str:
        name, stage = cell(test, random, start)
        stage = 0 if zero else stage
        was = test.columns[name][stage]
        test.columns[name][stage] = change(was, random)
        return f"{name} at stage {stage}: {test.columns[name][stage]:g} for {was:g}"

    return slip


def _transposed(value: float, random: Generator) -> float:
    digits = list(f"{value:03.0f}")
    at = random.integers(len(digits) - 1)
    digits[at : at + 2] = digits[at + 1], digits[at]
    return float("".join(digits))


def _wrong_digit(value: float, random: Generator) -> float:
    digits = list(f"{value:03.0f}")
    at = random.integers(len(digits) - 1)
    digits[at] = str((int(digits[at]) + random.integers(1, 10)) % 10)
    return float("".join(digits))


def _digit_count(value: float, random: Generator) -> float:
    return value // 10 if random.random() < 0.5 else value * 10 + value % 10


def _turn_of_the_dial(value: float, random: Generator) -> float:
    return value + float(random.choice([-1, 1]) * random.choice([1, 2.54]))


def _wrong_column(test: Test, _: dict[str, str], random: Generator) -> str:
    names, stage = [each for each in test.columns if each.startswith("H")], cell(test, random)[1]
    at = min(names.index(random.choice(test.aimed_at)), len(names) - 2)
    a, b = (test.columns[name] for name in names[at : at + 2])
    a[stage], b[stage] = b[stage], a[stage]
    return f"{names[at]} and {names[at + 1]} swapped at stage {stage}"


def _peak_not_read(test: Test, _: dict[str, str], random: Generator) -> str:
    stage, gauge = int(random.choice(test.peaks)), test.gauges[random.integers(len(test.gauges))]
    for name in gauge["demec"]:
        test.columns[name][stage] = np.nan
    return f"{gauge['name']} not read at stage {stage}"


def _peak_not_booked(test: Test, _: dict[str, str], random: Generator) -> str:
    stage = int(random.choice(test.peaks))
    test.booked.remove(stage)
    return f"no row for stage {stage}"


def _new_studs(faces: int, declared: bool) -> Slip:
    def slip(test: Test, habits: dict[str, str], random: Generator) -> str:
        column = cell(test, random)[0]
        gauge = next(each for each in test.gauges if column in each["demec"])
        stage = int(random.integers(2, len(test.runs) - 1))
        names = [str(name) for name in random.permutation(gauge["demec"])[:faces]]
        for name in names:
            test.columns[name][stage:] += random.choice([-1, 1]) * random.integers(30, 300)
            test.columns[name] %= 1000 if habits["dial"] == "wraps" else np.inf
        if declared:
            at = label(test, stage, habits["tie"])
            test.demec["replaced"] = [{"column": name, "stage": at} for name in names]
        return f"{' and '.join(names)} from stage {stage}"

    return slip


def _dial_misdescribed(test: Test, _: dict[str, str], __: Generator) -> str:
    test.demec["dial"] = "rises" if test.demec.get("dial") == "falls" else "falls"
    return f"described as a dial that {test.demec['dial']}"


def _shape_not_given(test: Test, _: dict[str, str], __: Generator) -> str:
    return f"the legs are {test.demec.pop('shape')}"


SLIPS: dict[str, Slip] = {
    "digits transposed": _mistyped("H", _transposed),
    "wrong digit": _mistyped("H", _wrong_digit),
    "digit dropped or doubled": _mistyped("H", _digit_count),
    "zero mistyped": _mistyped("H", _wrong_digit, zero=True),
    "standard bar transposed": _mistyped("Invar", _transposed),
    "standard bar, wrong digit": _mistyped("Invar", _wrong_digit),
    "bow misread by a turn": _mistyped("Bow", _turn_of_the_dial),
    "booked in the wrong column": _wrong_column,
    "peak not read on a hoop": _peak_not_read,
    "peak not booked": _peak_not_booked,
    "one face's studs replaced": _new_studs(1, declared=True),
    "both faces' studs replaced": _new_studs(2, declared=True),
    "stud moved, and not described": _new_studs(1, declared=False),
    "dial described backwards": _dial_misdescribed,
    "shape not given": _shape_not_given,
}
