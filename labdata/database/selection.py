"""A choice of entries, and what can be done with it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from labdata.database import appendix, exporting
from labdata.database.criteria import DATASETS
from labdata.database.entry import Entry
from labdata.database.fields import FIELDS
from labdata.database.filters import Bound, Choices, filtered
from labdata.database.marks import marks_of
from labdata.database.table_files import write_table
from labdata.errors import InputError
from labdata.result.doubts import IN_DOUBT, PINNED
from labdata.result.schema.keys import Row

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1


class Entries:
    """Tests from a `Database`, from `reference`, or from both joined by ``+``.

    Values are in kN, mm, MPa and radians.
    """

    def __init__(
        self, entries: Iterable[Entry], left_out: Mapping[str, int] = {}, dataset: str | None = None
    ) -> None:
        self._entries, self._dataset = list(entries), dataset
        self.left_out = dict(left_out)
        """How many entries were filtered out, by reason."""

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<{len(self)} entries>"

    def __add__(self, other: "Entries") -> "Entries":
        """Where both have a test of one source and name, the right-hand one stands."""
        joined = {entry.identity: entry for entry in (*self._entries, *other._entries)}
        twice = {"it stands in both sets, and counts once": len(self) + len(other) - len(joined)}
        left_out = Counter(self.left_out) + Counter(other.left_out) + Counter(twice)
        return Entries(joined.values(), left_out, self._dataset or other._dataset)

    def select(
        self,
        *,
        joint: Choices = None,
        failure_mode: Choices = None,
        source: Choices = None,
        dataset: str | None = None,
        ranges: Mapping[str, tuple[Bound, Bound]] | None = None,
    ) -> "Entries":
        """Those that meet every condition, as in ``ranges={"concrete_strength": (30, None)}``."""
        choices = {"joint": joint, "failure_mode": failure_mode, "source": source}
        kept, dropped = filtered(self._entries, choices, dataset, ranges or {})
        chosen = dataset.strip().lower() if dataset else self._dataset
        return Entries(kept, Counter(self.left_out) + dropped, chosen)

    @property
    def warnings(self) -> list[str]:
        """What was assumed in choosing these entries, and how many are synthetic."""
        wider = DATASETS[: DATASETS.index(self._dataset) + 1] if self._dataset else ()
        assumed = Counter(
            each.criterion
            for entry in self._entries
            for each in entry.criteria
            if each.assumed and each.dataset in wider
        )
        found = []
        if assumed:
            counts = ", ".join(f"{criterion} for {count}" for criterion, count in assumed.items())
            found.append(
                f"Where entries do not say, the {self._dataset} dataset assumes: {counts}."
            )
        if synthetic := sum(bool(entry.values.get("synthetic")) for entry in self._entries):
            found.append(f"Synthetic data: {synthetic} of the {len(self)} entries.")
        return found

    def to_dicts(self, *, whole: bool = False) -> list[Row]:
        """Each entry's values. The `whole` has its criteria, predictions and envelopes too."""
        return [entry.to_dict(whole=whole) for entry in self._entries]

    def to_frame(self) -> "pd.DataFrame":
        """A row for each entry and a column for each key. ``attrs["units"]`` gives the units."""
        import pandas as pd

        columns = [*FIELDS, *exporting.own_headings(self._entries)]
        frame = pd.DataFrame([entry.values for entry in self._entries], columns=columns)
        frame = frame.astype({k: "boolean" for k, each in FIELDS.items() if each.kind == "flag"})
        units = {key: exporting.unit_in(field, "si") for key, field in FIELDS.items()}
        frame.attrs["units"] = {key: unit for key, unit in units.items() if unit}
        return frame

    def export(
        self,
        path: str | PathLike[str],
        *,
        units: str = "si",
        appendix_a: bool = False,
        replace: bool = False,
    ) -> None:
        """Write a .csv or .xlsx file. Importing it loses nothing, unless it is as `appendix_a`."""
        tables = (
            [appendix.appendix_table(self._entries)]
            if appendix_a
            else [exporting.entry_table(self._entries, units), exporting.meanings(units)]
        )
        write_table(Path(path), tables, replace=replace)

    def score(self, models: Sequence[str] = (), *, point: str = "C") -> Row:
        """Each model's bias and scatter at a key point, as ``db score --json`` prints them."""
        from labdata.database.scoring import scores

        point = point.strip().upper()
        rows = scores(self._some(), _as_list(models), point)
        warnings = self.warnings
        modes = Counter(entry.values.get("failure_mode") for entry in self._entries)
        if modes[None]:
            warnings.append(
                f"{modes[None]} of the entries give no failure_mode. Where only the beam failed, "
                "the ratio is a lower bound."
            )
        if unsure := self._marked("failure_mode", IN_DOUBT):
            warnings.append(
                f"The failure_mode of {unsure} of the entries is in doubt, and so are the groups "
                "and datasets that they are in."
            )
        if pinned := self._marked(f"stress_{point.lower()}", PINNED):
            warnings.append(
                f"In {pinned} of the entries, point {point} was pinned, not found from the record."
            )
        if len({row["count"] for row in rows if row["count"] and row["quantity"] == "stress"}) > 1:
            warnings.append("The models were scored on different entries; compare them with care.")
        counts = {"count": len(self), "point": point, "counts": self._counts()}
        return self._study(counts | {"left_out": {}, "scores": rows}, warnings)

    def fit(
        self,
        quantity: str = "stress_c",
        terms: Sequence[str] = (),
        *,
        keep: Sequence[str] = (),
        step: int | None = None,
        at: Mapping[str, float | str] | None = None,
    ) -> Row:
        """A power law of the `terms`, as ``db fit --json`` prints it.

        The quantity and each term are a column, or arithmetic on columns. Terms to `keep` are never
        removed. `step` chooses a step of the removal, and `at` a specimen to predict.
        """
        from labdata.database.fitting import fit

        found = fit(self._some(), quantity, _as_list(terms), _as_list(keep), step, at or {})
        return self._study(found, self.warnings + found["warnings"])

    def _some(self) -> list[Entry]:
        if not self._entries:
            causes = "".join(f"\n{n} left out because {why}" for why, n in self.left_out.items())
            raise InputError(f"there are no entries; add some, or widen the filters{causes}")
        return self._entries

    def _marked(self, key: str, word: str) -> int:
        return sum(word in marks_of(entry.values, key) for entry in self._entries)

    def _counts(self) -> dict[str, int]:
        rows = [entry.values for entry in self._entries]
        return {
            **{name: sum(bool(row.get(f"{name}_dataset")) for row in rows) for name in DATASETS},
            "undecided": sum("total_dataset" not in row for row in rows),
            "without_hoops": sum(entry.without_hoops for entry in self._entries),
            "eccentric": sum(bool(row.get("eccentric")) for row in rows),
        }

    def _study(self, found: Row, warnings: list[str]) -> Row:
        from reduction.regression import LEVEL

        return {
            "format_version": FORMAT_VERSION,
            "synthetic": any(entry.values.get("synthetic") for entry in self._entries),
            "interval_level": LEVEL,
            **found,
            "left_out": dict(Counter(self.left_out) + Counter(found["left_out"])),
            "warnings": warnings,
        }


def reference() -> Entries:
    """The 341 tests of Kim and LaFave (2009), Appendix A. They hold ratios, not measurements."""
    return Entries(appendix.reference_entries())


def _as_list(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
