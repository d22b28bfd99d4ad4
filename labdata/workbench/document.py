"""A description that is being edited. Its file is the only state that lasts."""

import os
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from labdata.description import Description, check_description
from labdata.description.editing import rewritten
from labdata.description.keys import Key, dotted, steps_of, value_at, with_value
from labdata.description.loading import decoded, stored_bytes, tables_in
from labdata.errors import InputError
from labdata.workbench.folder import Folder, named_files
from labdata.writing.staging import write_whole

Changes = Mapping[Key, object]
"""New values by key. None takes a key out."""


class ChangedElsewhere(Exception):
    """The file is no longer as this page last saw it."""


class Document:
    def __init__(self, path: Path, folder: Folder) -> None:
        self.path, self._folder = path, folder
        self.unsaved: dict[Key, object] = {}
        """What was typed, and is not acceptable as it stands."""
        self.errors: dict[Key, str] = {}
        self._typed_over: dict[Key, object] = {}
        self._earlier: list[bytes] = []
        self._later: list[bytes] = []
        self._take(self._on_disk())

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier or self.unsaved)

    @property
    def can_redo(self) -> bool:
        return bool(self._later)

    def value(self, *key: str | int) -> Any:
        """What a field shows: the file's value, or else what was typed over it."""
        tables = self.tables
        for each, value in self.unsaved.items():
            with suppress(InputError):
                tables = with_value(tables, each, value) or {}
        return value_at(tables, key)

    def error_at(self, key: Key) -> str:
        """What is wrong with a field, as typed or as the file has it."""
        own = (f"{dotted(key)}: ", f"{dotted(tuple(s for s in key if isinstance(s, str)))}: ")
        named = own if not any(isinstance(step, int) and step for step in key) else own[:1]
        lines = self.errors.get(key, "").splitlines() or [
            each for each in self._problems if each.startswith(named)
        ]
        return " ".join(line.removeprefix(own[0]).removeprefix(own[1]) for line in lines)

    def reload(self) -> bool:
        """Take up a change made elsewhere, if there is one."""
        if (data := self._on_disk()) == self._data:
            return False
        # Going back would undo the other's change too.
        self._earlier, self._later = [], []
        self._take(data)
        return True

    def change(self, changes: Changes) -> None:
        """Save all of the changes, or none."""
        if problems := self._problems_with(changes):
            raise InputError("\n".join(problems))
        self._save(changes)
        for key in [each for each in self.unsaved if any(each[: len(k)] == k for k in changes)]:
            self.forget(key)

    def enter(self, key: Key, value: object) -> None:
        """Save what was typed. If it is not acceptable, it waits for what would make it so."""
        self.unsaved.pop(key, None)
        self.unsaved[key] = value
        self._typed_over.setdefault(key, value_at(self.tables, key))
        while group := self._acceptable():
            self._save({each: self.unsaved[each] for each in group})
            for each in group:
                self.forget(each)
            for each in self.unsaved:
                self.insist(each)
        self.errors = {
            each: "\n".join(self._problems_with({each: typed}))
            for each, typed in self.unsaved.items()
        }

    def forget(self, key: Key) -> None:
        self.unsaved.pop(key, None)
        self.errors.pop(key, None)
        self._typed_over.pop(key, None)

    def outdated(self) -> list[Key]:
        """The unsaved keys whose values in the file have changed since they were typed over."""
        return [key for key, old in self._typed_over.items() if value_at(self.tables, key) != old]

    def insist(self, key: Key) -> None:
        self._typed_over[key] = value_at(self.tables, key)

    def unknown_keys(self) -> list[Key]:
        found = (steps_of(p.partition(":")[0]) for p in self._problems if ": unknown key;" in p)
        return [key for key in found if value_at(self.tables, key) is not None]

    def undo(self, *, for_good: bool = False) -> None:
        """What was typed and not saved goes first."""
        if self.unsaved and not for_good:
            self.forget(list(self.unsaved)[-1])
        elif self._earlier:
            self._write(self._earlier[-1], [] if for_good else self._later)
            self._earlier.pop()

    def redo(self) -> None:
        if self._later:
            self._write(self._later[-1], self._earlier)
            self._later.pop()

    def _acceptable(self) -> list[Key]:
        """Keys that can be saved together. Some are right only beside each other."""
        if self.outdated():
            return []
        problems = self._problems_with(self.unsaved)
        blameless = [k for k in self.unsaved if not any(p.startswith(dotted(k)) for p in problems)]
        groups = [list(self.unsaved), blameless, *([each] for each in self.unsaved)]
        for group in filter(None, groups):
            if not self._problems_with({each: self.unsaved[each] for each in group}):
                return group
        return []

    def _changed(self, changes: Changes) -> dict[str, Any]:
        tables = self.tables
        for key, value in changes.items():
            tables = with_value(tables, key, value) or {}
        return tables

    def _problems_with(self, changes: Changes) -> list[str]:
        """Those that the file does not have already, so that it can be put right key by key."""
        if self.unreadable:
            return [self.unreadable]
        try:
            rewritten(self.text, tables := self._changed(changes))
        except InputError as error:
            return [str(error)]
        known = named_files(self.tables, self.path)
        if any(
            p not in known and not self._folder.holds(p) for p in named_files(tables, self.path)
        ):
            return ["that file is outside the opened folder; copy it in first"]
        keys = tuple(dotted(key) for key, value in changes.items() if value is not None)
        found = _checked(tables)[1]
        if self._problems:  # putting one right may bring others to light
            return [each for each in found if each.startswith(tuple(f"{k}:" for k in keys))]
        return found

    def _save(self, changes: Changes) -> None:
        text, encoding, _ = decoded(self._data or b"")
        if (changed := rewritten(text, self._changed(changes))) == text:
            return
        try:
            data = changed.encode(encoding)
        except UnicodeError:
            data = changed.encode(errors="replace")
        decoded(data)  # refuses what is too long to be opened again
        self._write(data, self._earlier)
        self._later.clear()

    def _write(self, data: bytes, history: list[bytes]) -> None:
        if self._data is None or self._on_disk() != self._data:
            raise ChangedElsewhere
        mode = self.path.stat().st_mode
        if not (os.access(self.path, os.W_OK) and mode & stat.S_IWUSR):
            raise InputError(f"{self.path}: it is read-only; allow writing to it, or open a copy")
        write_whole(self.path, data)
        with suppress(OSError):
            self.path.chmod(stat.S_IMODE(mode))
        history.append(self._data)
        self._take(data)

    def _on_disk(self) -> bytes | None:
        try:
            return stored_bytes(self.path)
        except InputError:
            return None

    def _take(self, data: bytes | None) -> None:
        self._data, self.text, self.unreadable = data, "", ""
        self.tables: dict[str, Any] = {}
        try:
            self.text = decoded(stored_bytes(self.path) if data is None else data)[0]
            self.tables = tables_in(self.text)
        except InputError as error:
            self.unreadable = f"{self.path.name}: {error}"
        self.description, self._problems = _checked(self.tables)


def _checked(tables: dict[str, Any]) -> tuple[Description | None, list[str]]:
    try:
        return check_description(tables), []
    except InputError as error:
        return None, str(error).splitlines()
