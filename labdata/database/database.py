"""Adding tests to a database, and taking them out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from labdata.database.entry import Entry
from labdata.database.from_result import entry_from
from labdata.database.headings import stated_field
from labdata.database.importing import read_table
from labdata.database.selection import Entries
from labdata.database.specimens import BadValues
from labdata.database.store import Store, read_entries, writing
from labdata.database.values import as_text, value_of
from labdata.errors import InputError, nearest

if TYPE_CHECKING:
    from labdata.result import Result


@dataclass
class Changes:
    """The names of the entries, by what became of them. `skipped` has each bad row's problems."""

    added: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    skipped: dict[int, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


class Database:
    """One SQLite file of tests, made on first use. Each change happens whole or not at all.

    `values` are given by key as they would be typed in a table, such as ``{"scale": "1/2"}``.
    """

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)

    def __repr__(self) -> str:
        return f"Database({str(self.path)!r})"

    def entries(self) -> Entries:
        """All the entries, in the order in which they were added."""
        return Entries(read_entries(self.path))

    def add(
        self, *results: "Result", values: Mapping[str, Any] | None = None, replace: bool = False
    ) -> Changes:
        """Add reduced tests. `values`, such as their source, overrule the results' own."""
        changes, supplied, entries = Changes(), _supplied(values), dict[tuple[str, str], Entry]()
        for result in results:
            try:
                entry, warnings = entry_from(result, supplied)
            except BadValues as error:
                raise InputError(f"{result.name}: {error}") from None
            if entries.setdefault(entry.identity, entry) != entry:
                raise InputError(
                    f"two of the tests are {entry.label}; add each with its own --name"
                )
            changes.warnings += warnings
        with writing(self.path) as store:
            changes.warnings += _twins(list(entries.values()), store.all())
            if conflicts := [
                c for e in entries.values() if (c := _put(store, e, replace, changes))
            ]:
                raise InputError("\n".join(f"{self.path}: {each}" for each in conflicts))
        return changes

    def import_table(
        self,
        path: str | PathLike[str],
        *,
        mapping: Mapping[str, str] | None = None,
        values: Mapping[str, Any] | None = None,
        replace: bool = False,
        skip_bad: bool = False,
        sheet: str | int | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
    ) -> Changes:
        """Add the rows of a CSV file or workbook. One bad row stops all, unless `skip_bad`.

        `mapping` takes a heading to a key and unit, as in ``{"fc": "concrete_strength (psi)"}``.
        `values` fill what a row leaves empty.
        """
        table = read_table(
            Path(path),
            mapping or {},
            _supplied(values),
            sheet=sheet,
            encoding=encoding,
            decimal=decimal,
        )
        changes = Changes(skipped=table.bad, warnings=table.warnings)

        def stop_if_bad() -> None:
            changes.skipped = dict(sorted(changes.skipped.items()))
            if changes.skipped and not skip_bad:
                lines = [f"{path}: {line}" for lines in changes.skipped.values() for line in lines]
                advice = "nothing was added; correct these rows, or give --skip-bad to add the rest"
                raise InputError("\n".join([*lines, advice]))

        stop_if_bad()
        with writing(self.path) as store:
            for number, entry in table.entries.items():
                if conflict := _put(store, entry, replace, changes):
                    changes.skipped[number] = [f"row {number}: {conflict}"]
            stop_if_bad()
        return changes

    def entry(self, name: str, source: str | None = None) -> dict[str, Any]:
        """One whole entry. `source` is needed only if several have the name."""
        return self._named(read_entries(self.path), name, source).to_dict(whole=True)

    def remove(self, *names: str, source: str | None = None) -> None:
        """Remove entries: all of them or, if one cannot be found, none."""
        with writing(self.path, create=False) as store:
            entries = store.all()
            for name in names:
                store.delete(self._named(entries, name, source))

    def _named(self, entries: list[Entry], name: str, source: str | None) -> Entry:
        within = [each for each in entries if source is None or each.identity[0] == as_text(source)]
        found = [each for each in within if each.identity[1] == as_text(name)]
        if len(found) > 1:
            sources = " or ".join(repr(each.identity[0]) for each in found)
            raise InputError(f"{self.path}: several entries are {name!r}; give --source {sources}")
        if not found:
            close = nearest(name, (each.identity[1] for each in within))
            hint = f"did you mean {close!r}?" if close else "db list shows what there is"
            whose = "" if source is None else f" of {source!r}"
            raise InputError(f"{self.path}: there is no entry {name!r}{whose}; {hint}")
        return found[0]


def _supplied(values: Mapping[str, Any] | None) -> dict[str, Any]:
    supplied = {}
    for name, typed in (values or {}).items():
        field = stated_field(name)
        try:
            supplied[field.key] = value_of(field, typed)
        except InputError as error:
            raise InputError(f"{field.key}: {error}") from None
    return {key: value for key, value in supplied.items() if value is not None}


def _put(store: Store, entry: Entry, replace: bool, changes: Changes) -> str | None:
    """Store an entry, or say what it conflicts with."""
    stored, name = store.find(entry.identity), entry.identity[1]
    news = entry.news_for(stored) if stored else []
    if stored and not news and not (replace and stored.news_for(entry)):
        changes.unchanged.append(name)
        return None
    if stored and not replace:
        listed = ", ".join(news[:4]) + (f" and {len(news) - 4} more" if len(news) > 4 else "")
        return (
            f"{entry.label} is there already, and differs in {listed}; give --replace, or another "
            "name or source"
        )
    store.put(entry)
    (changes.replaced if stored else changes.added).append(name)
    return None


def _twins(new: list[Entry], stored: list[Entry]) -> list[str]:
    """One test under two names would count twice in a score."""

    def inputs(entry: Entry) -> object:
        return entry.details.get("provenance", {}).get("inputs")

    return [
        f"{entry.label} was reduced from the same files as {other.label}."
        for entry in new
        for other in stored
        if other.identity != entry.identity and inputs(other) == inputs(entry)
    ]
