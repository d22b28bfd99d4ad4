"""A test's standing among the 341 of Kim and LaFave (2009, Appendix A)."""

import csv
from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from statistics import median
from typing import NamedTuple

from labdata.result.doubts import marked, ratio_marks
from labdata.result.schema import ResultData

APPENDIX_JOINTS = {"interior": "Int", "exterior": "Ext", "knee": "Knee"}
_FEWEST_PEERS = 10


class Standing(NamedTuple):
    """Where a test's ratio to Kim and LaFave's model falls among those of its peers."""

    quantity: str
    ratio: float
    peers: list[float]
    kind: str
    """What the peers are, such as 'knee joints with hoops'."""
    marks: Sequence[str] = ()

    @property
    def share_below(self) -> float:
        """Ties count half. The published ratios have two decimals."""
        own = round(self.ratio, 2)
        return sum((each < own) + (each == own) / 2 for each in self.peers) / len(self.peers)

    @property
    def sentence(self) -> str:
        share, ratio = self.share_below, marked(f"{self.ratio:.2f}", self.marks)
        place = {0.0: "below all", 1.0: "above all"}.get(share) or f"above {share:.0%}"
        return (
            f"The {self.quantity} at C is {ratio} times Kim and LaFave's, which is "
            f"{place} of the {len(self.peers)} {self.kind} in their Appendix A "
            f"({self.peers[0]:.2f} to {self.peers[-1]:.2f}, median {median(self.peers):.2f})."
        )


@cache
def appendix_rows() -> list[dict[str, str]]:
    text = (files("labdata.result") / "kim_lafave_appendix_a.csv").read_text("utf-8")
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def standings(
    joint: str | None,
    ash_ratio: float | None,
    ratios: dict[str, float | None],
    marks: Callable[[str], Sequence[str]],
) -> list[Standing]:
    """A standing for each of the `ratios`, in 'stress' and 'strain', that the test has.

    Its peers are joints of its type, likewise with or without hoops; or of any type, if those are
    too few.
    """
    hooped, found = ash_ratio != 0, []
    for quantity, ratio in ratios.items():
        key = f"{quantity}_ratio"
        alike = [r for r in appendix_rows() if r[key] and (float(r["ash_ratio"]) > 0) == hooped]
        same = [row for row in alike if row["joint"] == APPENDIX_JOINTS.get(joint or "")]
        peers, kind = (same, f"{joint} joints") if len(same) >= _FEWEST_PEERS else (alike, "joints")
        if ratio:
            kind += " with hoops" if hooped else " without hoops"
            theirs = sorted(float(row[key]) for row in peers)
            found.append(Standing(quantity, ratio, theirs, kind, marks(quantity)))
    return found


def standings_of(data: ResultData) -> list[Standing]:
    """The standings of a reduced test."""
    model, described = data["models"].get("kim_lafave"), data["description"]
    if not (model and model["key_points"] and described):
        return []
    peak = model["key_points"]["C"]
    return standings(
        described["specimen"]["joint"],
        model["details"]["ash_ratio"]["value"],
        {"stress": peak["stress_ratio"], "strain": peak["strain_ratio"]},
        lambda quantity: ratio_marks(data, "C", quantity),
    )
