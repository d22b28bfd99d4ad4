"""What the rig did: the runs of a trace, with their loading branches."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from reduction.branch import Branch, loading_branch
from reduction.errors import ReductionError
from reduction.excursions import Excursion, find_excursions
from reduction.rules import Rules
from reduction.stops import driven_parts
from reduction.trace import Trace


@dataclass(frozen=True, eq=False)
class Loading:
    """`excursions` and `branches` have an entry for each run. Runs are numbered from 1."""

    trace: Trace
    excursions: list[Excursion]
    branches: list[Branch]
    excluded: frozenset[int]

    @property
    def backbone(self) -> bool:
        return self.excursions[0].listed

    @property
    def peaks_only(self) -> bool:
        """Whether the record holds little more than the peaks of its runs."""
        return len(self.branches) > 2 and all(len(branch.x) <= 3 for branch in self.branches)

    @property
    def virgin(self) -> Branch:
        """The first branch that counts, in either direction."""
        return next(each for i, each in enumerate(self.branches, start=1) if i not in self.excluded)

    def driven(self, sign: int, rules: Rules) -> dict[int, Branch]:
        """One direction's branches by run number, each up to where the rig stopped."""
        numbers = [
            number
            for number, excursion in enumerate(self.excursions, start=1)
            if excursion.direction == sign and number not in self.excluded
        ]
        branches = [self.branches[number - 1] for number in numbers]
        if branches and not self.backbone:
            branches = driven_parts(branches, rules)
        return dict(zip(numbers, branches, strict=True))

    def check_exclusions(self) -> None:
        count = len(self.branches)
        if unknown := sorted(self.excluded - set(range(1, count + 1))):
            raise ReductionError(f"exclude_runs: there is no run {unknown[0]}, only {count}")
        if len(self.excluded) == count:
            raise ReductionError("exclude_runs: no run is left; exclude fewer")


def find_loading(trace: Trace, excluded: Collection[int]) -> Loading:
    """Find the runs, or say that there are none."""
    excursions, branches = [], []
    for each in find_excursions(trace):
        ends = (each.end, each.start) if each.tip <= each.start else (each.start, each.end)
        if branch := loading_branch(trace, each.direction, *ends):
            excursions.append(each)
            branches.append(branch)
    if not branches:
        raise ReductionError(
            "the record has no loading: the force never grows with the displacement"
        )
    if first := _listed_peak(trace, excursions, branches):
        excursions.insert(0, first[0])
        branches.insert(0, first[1])
    return Loading(trace, excursions, branches, frozenset(excluded))


def _listed_peak(
    trace: Trace, excursions: list[Excursion], branches: list[Branch]
) -> tuple[Excursion, Branch] | None:
    """The first run of a list of peaks that leaves out the origin."""
    way = -excursions[0].direction
    x, y = way * float(trace.x[0]), way * float(trace.y[0])
    peaks_only = Loading(trace, excursions, branches, frozenset()).peaks_only
    if not peaks_only or excursions[0].listed or x <= 0 or y <= branches[0].peak_load / 5:
        return None
    branch = Branch(np.array([0.0, x]), np.array([0.0, y]), np.zeros(2))
    return Excursion(way, 0.0, 0, excursions[0].start, complete=True), branch
