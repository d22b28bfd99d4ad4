"""Values of a series as a result holds them, with None for a gap."""

from math import isnan

from reduction.arrays import Floats


def number_at(values: Floats | None, index: int | None) -> float | None:
    if values is None or index is None or isnan(values[index]):
        return None
    return float(values[index])


def numbers(values: Floats) -> list[float | None]:
    return [None if isnan(value) else value for value in values.tolist()]
