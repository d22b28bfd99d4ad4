"""Kim and LaFave's (2009) Appendix A: 341 tests, as ratios to their own two equations."""

import csv
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from statistics import median
from typing import Any, NamedTuple

from labdata.database.criteria import CREDIT
from labdata.database.derivation import refusal
from labdata.database.entry import Entry
from labdata.database.fields import STATED
from labdata.database.marks import marks_of
from labdata.database.values import value_of
from labdata.doubts import LOWER_BOUND, marked, phrases, ratio_marks
from labdata.report.columns import Table
from reduction.models.catalogue import MODELS

_FEWEST_PEERS = 10
_JOINTS = {"interior": "Int", "exterior": "Ext", "knee": "Knee"}
_RATIOS_ONLY = refusal("the reference holds only ratios to Kim and LaFave's model at C")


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
def _rows() -> list[dict[str, str]]:
    text = (files("labdata.database") / "kim_lafave_appendix_a.csv").read_text("utf-8")
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


@cache
def reference_entries() -> tuple[Entry, ...]:
    entries = []
    for row in _rows():
        cells = {key.replace("first_author", "source"): cell for key, cell in row.items()}
        given = {key: value_of(STATED[key], cell) for key, cell in cells.items() if cell}
        entries.append(Entry(given | {"notes": CREDIT}, models=dict.fromkeys(MODELS, _RATIOS_ONLY)))
    return tuple(entries)


def standings(values: Mapping[str, Any]) -> list[Standing]:
    """A standing for each of the two ratios that the test has.

    Its peers are joints of its type, likewise with or without hoops; or of any type, if those are
    too few.
    """
    hooped = values.get("ash_ratio") != 0
    hoops = "with hoops" if hooped else "without hoops"
    found = []
    for quantity in ("stress", "strain"):
        key = f"{quantity}_ratio"
        given = (entry.given for entry in reference_entries())
        alike = [each for each in given if key in each and (each["ash_ratio"] > 0) == hooped]
        same = [each for each in alike if each["joint"] == values.get("joint")]
        peers, kind = (same, f"{values['joint']} ") if len(same) >= _FEWEST_PEERS else (alike, "")
        if values.get(key):
            ratios = sorted(each[key] for each in peers)
            marks = marks_of(values, key)
            found.append(Standing(quantity, values[key], ratios, f"{kind}joints {hoops}", marks))
    return found


def standings_of(data: Mapping[str, Any]) -> list[Standing]:
    """The standings of a reduced test."""
    model = data["models"].get("kim_lafave")
    if not (model and model["applicable"]):
        return []
    joint, ash_ratio = data["description"]["specimen"]["joint"], model["details"]["ash_ratio"]
    found = standings({"joint": joint, "ash_ratio": ash_ratio["value"], **model["key_points"]["C"]})
    return [each._replace(marks=ratio_marks(data, "C", each.quantity)) for each in found]


def appendix_table(entries: Sequence[Entry]) -> Table:
    """Entries in the appendix's own columns, with a last one that credits each."""
    rows = []
    for number, entry in enumerate(entries, start=1):
        values = entry.values
        remark = "synthetic data" if values.get("synthetic") else None
        rows.append(
            [
                number,
                *entry.identity,
                _JOINTS.get(values.get("joint", "")),
                values.get("failure_mode"),
                _two_decimals(values.get("ash_ratio")),
                "Y" if values.get("eccentric") else "N",
                values.get("transverse_beams", 0),
                _two_decimals(values.get("stress_ratio")),
                _two_decimals(values.get("strain_ratio")),
                "; ".join(filter(None, [remark or values.get("notes"), *_remarks(values)])) or None,
            ]
        )
    return Table("Appendix A", [*_rows()[0], "notes"], rows)


def _remarks(values: Mapping[str, Any]) -> list[str]:
    """The appendix has no columns for marks."""
    keys = ("failure_mode", "stress_ratio", "strain_ratio")
    words = {key: marks_of(values, key) for key in keys if values.get(key)}
    bound = any(LOWER_BOUND in each for each in words.values())
    return (["the ratios are lower bounds"] if bound else []) + phrases(words)


def _two_decimals(value: float | None) -> float | None:
    return None if value is None else round(value, 2)
