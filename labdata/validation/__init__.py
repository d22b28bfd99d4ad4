"""Published values, and values worked by hand, beside those that labdata computes."""

from collections.abc import Sequence
from dataclasses import replace

from labdata.validation import corley_hanson, curve_models, described, ichinose, kim_lafave, renton
from labdata.validation.check import Check
from reduction.models.catalogue import MODELS


def all_checks() -> list[Check]:
    """The values that the publications print."""
    modules = {"ichinose": ichinose, "corley_hanson": corley_hanson}
    return [
        *kim_lafave.checks(),
        *curve_models.checks(),
        *(replace(c, model=name) for name, module in modules.items() for c in module.checks()),
        *renton.checks(),
        *described.checks("described"),
    ]


def hand_checks() -> list[Check]:
    """Values worked by hand. They show that an equation is coded, not that it was read rightly."""
    return list(described.checks("by_hand"))


def by_model(printed: Sequence[Check], by_hand: Sequence[Check]) -> dict[str, dict[str, int]]:
    """How many values check each model, and how many of them fail."""
    summary = {}
    for name in MODELS:
        own = [each for each in printed if each.model == name and each.counts]
        worked = [each for each in by_hand if each.model == name]
        summary[name] = {
            "printed": len(own),
            "from_a_description": sum(each.described for each in own),
            "by_hand": len(worked),
            "failing": sum(not each.holds for each in own + worked),
        }
    return summary
