"""Kim and LaFave's (2009) inclusion criteria (section 3.1) and datasets (3.2, 5.2.1, 5.2.2)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from labdata.database.values import shown

CREDIT = "Kim and LaFave (2009), Appendix A"
"""The notes of a test that they chose by these criteria."""
DATASETS = ("total", "reduced", "basic")
LEAST_ASH_RATIO = 0.7
_LEAST_SCALE = 0.33  # a third, as tables round it


class Criterion(NamedTuple):
    """A condition of `dataset`, and of the narrower ones after it."""

    dataset: str
    criterion: str
    holds: bool | None
    """None if the entry does not say."""
    reason: str
    assumed: bool = False
    """True if the entry does not say, and it is taken to hold, as it does in most tests."""


def criteria(values: Mapping[str, Any]) -> list[Criterion]:
    """Each criterion's verdict on an entry."""

    def judged(dataset: str, label: str, key: str, holds: bool, *, usual: bool) -> Criterion:
        if key not in values and dataset == "total" and values.get("notes") == CREDIT:
            return Criterion(dataset, label, True, "Kim and LaFave included it")
        if key not in values:
            return Criterion(dataset, label, None, f"{key} is not given", usual)
        return Criterion(dataset, label, holds, f"{key} is {shown(values[key])}")

    def absent(dataset: str, label: str, key: str) -> Criterion:
        return judged(dataset, label, key, not values.get(key), usual=True)

    in_shear = values.get("failure_mode") != "B"
    large = values.get("scale", 0) >= _LEAST_SCALE
    confined = values.get("ash_ratio", 0) >= LEAST_ASH_RATIO
    return [
        judged("total", "failed in joint shear", "failure_mode", in_shear, usual=False),
        judged("total", "at least one-third scale", "scale", large, usual=True),
        judged("total", "cyclic lateral load", "cyclic", bool(values.get("cyclic")), usual=True),
        absent("total", "no headed bars", "headed_bars"),
        absent("total", "deformed bars", "plain_bars"),
        judged("reduced", "Ash ratio of at least 0.7", "ash_ratio", confined, usual=False),
        absent("basic", "no transverse beams", "transverse_beams"),
        absent("basic", "no slab", "slab"),
        absent("basic", "no eccentricity", "eccentric"),
    ]


def membership(verdicts: list[Criterion], dataset: str) -> tuple[bool | None, str]:
    """Whether an entry is in a dataset, and why. None if that cannot be told."""
    wider = DATASETS[: DATASETS.index(dataset) + 1]
    relevant = [each for each in verdicts if each.dataset in wider]
    if failed := [each for each in relevant if each.holds is False]:
        return False, "; ".join(each.reason for each in failed)
    if unknown := [each for each in relevant if each.holds is None and not each.assumed]:
        return None, "; ".join(each.reason for each in unknown)
    assumed = [each.criterion for each in relevant if each.assumed]
    return True, f"assuming {', '.join(assumed)}" if assumed else "every criterion holds"
