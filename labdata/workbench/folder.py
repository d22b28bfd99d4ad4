"""The opened folder. Every name that comes from the page is turned into a path here."""

import filecmp
import os
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.resources import files
from itertools import count
from pathlib import Path
from typing import Any

from labdata.description import resolve
from labdata.description.loading import is_description
from labdata.errors import InputError
from labdata.remembering import Memory
from labdata.writing.manifest import MANIFEST

_DEEPEST, _MOST_SEEN = 3, 3000
_NO_DATA = re.compile(
    r"~\$.*|.*\.(png|jpe?g|gif|svg|pdf|docx?|pptx?|html?|md|py|tcl|tex|db|sqlite|exe|lnk|ini)", re.I
)
_OTHER_FILES = ("demec", "gauge_table")
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.I)


@dataclass
class Contents:
    """Names within the folder."""

    descriptions: list[str] = field(default_factory=list)
    results: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    whole: bool = True
    """False if the folder holds too much to list."""


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.memory = Memory()
        self.pages: list[Path] = []
        """The reports that were written from the page. No other file is ever served."""

    @classmethod
    def opened_on(cls, path: Path) -> tuple["Folder", str]:
        """The folder, and the name in it of what to show first, if anything."""
        if not os.path.exists(path):
            raise InputError(f"{path}: there is no such file or folder; check its name")
        path = path.resolve()
        folder = cls(path if path.is_dir() else path.parent)
        if (folder.root / "results.json").is_file() and not is_description(path):
            return folder, "results.json"
        if path.is_file():
            return folder, path.name
        own = [name for name in folder.contents().descriptions if "/" not in name]
        return folder, own[0] if len(own) == 1 else ""

    def holds(self, path: Path) -> bool:
        try:
            # Resolving a network path would already reach out to its host.
            plain = Path(os.path.normpath(path))
            return plain.is_relative_to(self.root) and path.resolve().is_relative_to(self.root)
        except (OSError, ValueError, RuntimeError):
            return False

    def path(self, name: str) -> Path:
        path = resolve(name.strip(), self.root)
        if not name.strip() or not self.holds(path):
            raise InputError(
                f"{name!r} is no name within the opened folder, and the page keeps to that; give "
                "one that is"
            )
        return path.resolve()

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def shortened(self, message: str) -> str:
        """The message as the command would give it in this folder."""
        return message.replace(f"{self.root}{os.sep}", "")

    def contents(self) -> Contents:
        found = Contents()
        for seen, path in enumerate(self._files()):
            if seen == _MOST_SEEN:
                found.whole = False
                break
            if path.name == "results.json":
                found.results.append(self.name(path))
            elif is_description(path):
                found.descriptions.append(self.name(path))
            elif not _NO_DATA.fullmatch(path.name):
                found.others.append(self.name(path))
        return found

    def _files(self) -> Iterator[Path]:
        """The nearest come first."""
        folders = [self.root]
        for folder in folders:
            try:
                entries = sorted(os.scandir(folder), key=lambda each: each.name.casefold())
            except OSError:
                continue
            is_output = any(each.name == MANIFEST for each in entries)
            for entry in entries:
                path = Path(entry.path)
                if entry.name.startswith(".") or (entry.is_symlink() and not self.holds(path)):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    if len(path.relative_to(self.root).parts) < _DEEPEST:
                        folders.append(path)
                elif entry.is_file() and not (is_output and _is_written(entry.name)):
                    yield path

    def keep(self, arrived: Path, name: str) -> Path:
        """Give a dropped file its name. It never replaces another, and is not kept twice."""
        if is_description(Path(name)):
            raise InputError(
                f"{name}: it is a description; to use it, open its folder with labdata open"
            )
        for path in free_or_taken(self.root / _portable(name)):
            if not os.path.lexists(path):
                return arrived.rename(path)
            if self.holds(path) and path.is_file() and filecmp.cmp(path, arrived, shallow=False):
                return path
        raise AssertionError("there is always a free name")

    def copy_of_demo(self, name: str) -> Path:
        """The description of a bundled example, copied here so that it can be edited."""
        source, target = demos()[name], self.path(f"demo-{name}")
        if not (target / "test.toml").is_file():
            target = unused(target)
            partial = target.with_name(f".{target.name}.partial")
            try:
                shutil.copytree(source, partial, copy_function=shutil.copyfile, dirs_exist_ok=True)
                partial.rename(target)
            except OSError as error:
                shutil.rmtree(partial, ignore_errors=True)
                raise InputError(
                    f"{target}: it cannot be written ({error.strerror}); open another folder"
                ) from None
        return target / "test.toml"


def demos() -> dict[str, Path]:
    found = sorted(Path(str(files("sample_data"))).glob("*/test.toml"))
    return {each.parent.name: each.parent for each in found}


def named_files(tables: dict[str, Any], description: Path) -> list[Path]:
    """The logs, the sheet and the table of gauges, even of a description that has errors."""
    logs = tables.get("logs")
    entries = [*(logs if isinstance(logs, list) else [logs]), *map(tables.get, _OTHER_FILES)]
    names = [each.get("path") for each in entries if isinstance(each, dict)]
    return [resolve(name, description.parent) for name in names if isinstance(name, str)]


def free_or_taken(path: Path) -> Iterator[Path]:
    yield path
    stem, dot, ending = path.name.partition(".")
    yield from (path.with_name(f"{stem}-{number}{dot}{ending}") for number in count(2))


def unused(path: Path) -> Path:
    return next(each for each in free_or_taken(path) if not os.path.lexists(each))


def _is_written(name: str) -> bool:
    return name in ("record.nc", "results.xlsx") or name.startswith("comparison.")


def _portable(name: str) -> str:
    """A name that every system takes as one plain, visible file."""
    name = (
        _FORBIDDEN.sub("_", name)
        .strip(". ")
        .encode(errors="replace")[-200:]
        .decode(errors="ignore")
    )
    return f"_{name}" if _DEVICE.match(name) else name or "log"
