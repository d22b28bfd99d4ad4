"""What the rig did: the runs of a trace, with their loading branches."""

from collections.abc import Collection
from dataclasses import dataclass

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
        return self.excursions[0].backward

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
        ends = (each.end, each.start) if each.backward else (each.start, each.end)
        if branch := loading_branch(trace, each.direction, *ends):
            excursions.append(each)
            branches.append(branch)
    if not branches:
        raise ReductionError(
            "the record has no loading: the force never grows with the displacement"
        )
    return Loading(trace, excursions, branches, frozenset(excluded))
