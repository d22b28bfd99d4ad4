"""One test in the database."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import isclose
from typing import Any

from labdata.database.criteria import DATASETS, Criterion, criteria, membership
from labdata.database.derivation import derive, unbuildable
from labdata.database.fields import DETAILS, FIELDS
from labdata.database.marks import check_marks
from labdata.database.values import shown
from labdata.result.schema.keys import Row

_AGREES = 0.02  # wider than the rounding of a printed table


@dataclass(frozen=True)
class Entry:
    """Values are in kN, mm, MPa and radians, by key. One that is not known is left out."""

    given: Row
    own: Row = field(default_factory=dict)
    """The cells of a table's other columns, by heading."""
    details: Row = field(default_factory=dict)
    worked_out: Row = field(default_factory=dict)
    models: Row = field(default_factory=dict)
    """For each model, its `stress` and `strain` by key point, and the `reason` if it has none."""

    @property
    def identity(self) -> tuple[str, str]:
        return self.given.get("source", ""), self.given["name"]

    @property
    def label(self) -> str:
        source, name = self.identity
        return f"{name!r} of {source!r}" if source else repr(name)

    @cached_property
    def criteria(self) -> list[Criterion]:
        return criteria(self.given | self.worked_out)

    @cached_property
    def values(self) -> Row:
        """Every single value that is known."""
        member = {f"{name}_dataset": membership(self.criteria, name)[0] for name in DATASETS}
        known = {key: value for key, value in member.items() if value is not None}
        return self.own | self.given | self.worked_out | known

    @property
    def without_hoops(self) -> bool:
        return self.values.get("ash_ratio") == 0

    def to_dict(self, *, whole: bool = False) -> Row:
        """Every field, null where not known. The `whole` has reasons, predictions and details."""
        row = {key: self.values.get(key) for key in FIELDS} | {"own_columns": self.own}
        if not whole:
            return row
        datasets = {name: membership(self.criteria, name) for name in DATASETS}
        return row | {
            "criteria": [each._asdict() for each in self.criteria],
            "datasets": {name: {"member": m, "reason": why} for name, (m, why) in datasets.items()},
            "models": self.models,
            **{key: self.details.get(key) for key in DETAILS},
        }

    def news_for(self, stored: "Entry") -> list[str]:
        """The keys in which this entry says something that the stored one does not."""
        ours, theirs = (
            each.own | each.given | _unversioned(each.details) for each in (self, stored)
        )
        return [
            key for key, value in ours.items() if value != (stored.worked_out | theirs).get(key)
        ]


def make_entry(
    given: Mapping[str, Any], own: Mapping[str, Any], details: Mapping[str, Any]
) -> tuple[Entry, dict[str, str]]:
    """The entry, and a remark by key on each given value that its other values contradict.

    What can be worked out is never stored as given, so it cannot go stale when a table is edited.
    """
    check_marks(given)
    worked_out, models = derive(given)
    remarks = {
        key: f"{shown(given[key])} was not used, since the other values give {shown(value)}"
        for key, value in worked_out.items()
        if key in given and not isclose(given[key], value, rel_tol=_AGREES)
    }
    kept = {key: value for key, value in given.items() if key not in worked_out}
    return Entry(kept, dict(own), dict(details), worked_out, models), remarks | unbuildable(given)


def _unversioned(details: Row) -> Row:
    """The same results from a later labdata are the same test."""
    provenance = details.get("provenance")
    return details | {"provenance": provenance | {"version": None}} if provenance else details
