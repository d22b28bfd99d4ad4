"""Which files of a folder are still as labdata wrote them, and so may be replaced."""

import hashlib
import json
import os
from pathlib import Path

from labdata.errors import InputError

MANIFEST = ".labdata-files.json"

Output = dict[str, str | None]
"""The files that one command wrote, each with its SHA-256. Version 1 kept no hashes."""

_MOST_NAMED = 5


def files_in(folder: Path) -> list[str]:
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in found)


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_manifest(folder: Path) -> list[Output]:
    """The outputs in a folder, the latest first. A lost or damaged list claims no file."""
    try:
        data = json.loads((folder / MANIFEST).read_bytes())
        if data["format_version"] == 1:
            return [dict.fromkeys(map(str, data["files"]))]
        return [dict(each.items()) for each in data["outputs"]]
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return []


def write_manifest(folder: Path, outputs: list[Output]) -> None:
    text = json.dumps({"format_version": 2, "outputs": outputs}, indent=1)
    (folder / MANIFEST).write_text(text, encoding="ascii")


def is_as_written(folder: Path, name: str, sha256: str | None) -> bool:
    path = folder / name
    return _lies_within(folder, name) and path.is_file() and sha256 in (None, digest(path))


def make_way(folder: Path, new: Output) -> tuple[list[str], list[Output]]:
    """The files that give way to a new output, and the other outputs, which stay.

    An output succeeds one with which it shares a top-level name. So a comparison and a test's
    results can lie in one folder. Raises InputError if anything else is in the way.
    """
    tops = {name for name in new if "/" not in name} or set(new)
    outputs = read_manifest(folder)
    others = [each for each in outputs if tops.isdisjoint(each)]
    earlier = {name: sha for each in outputs if each not in others for name, sha in each.items()}
    leaving = [name for name, sha in earlier.items() if is_as_written(folder, name, sha)]
    _refuse_if_open(folder, [*new, *leaving])
    obstacles: dict[Path, str] = {}
    for name in (each for each in new if each not in leaving):
        path = folder / name
        if not _lies_within(folder, name):
            link = path if path.is_symlink() else path.parent
            obstacles[link] = "labdata did not write this link"
        elif path.parent.is_file():
            obstacles[path.parent] = "labdata did not write this file"
        elif is_as_written(folder, name, new[name]):  # replacing its like loses nothing
            leaving.append(name)
        elif path.exists() and name in earlier:
            obstacles[path] = "this file has been changed since labdata wrote it"
        elif path.exists():
            obstacles[path] = "labdata did not write this file, or has no record of doing so"
    if obstacles:
        raise InputError(_refusal(obstacles))
    return leaving, others


def _lies_within(folder: Path, name: str) -> bool:
    """Whether the name leads into the folder, and through no link."""
    root = Path(os.path.realpath(folder))
    real = Path(os.path.realpath(root / name))
    return root in real.parents and real == root / name


def _refuse_if_open(folder: Path, names: list[str]) -> None:
    """Excel and LibreOffice mark an open file, and would save the old one over the new."""
    for path in (folder / name for name in names if name.endswith(".xlsx")):
        for mark in (f"~${path.name}", f".~lock.{path.name}#"):
            if path.exists() and path.with_name(mark).exists():
                raise InputError(
                    f"{path}: it is open in another program, so nothing was written; close it "
                    f"(if it is closed, delete the hidden file {mark})"
                )


def _refusal(obstacles: dict[Path, str]) -> str:
    lines = [f"{path}: {reason}" for path, reason in obstacles.items()]
    if len(lines) > _MOST_NAMED + 1:
        lines[_MOST_NAMED:] = [f"and {len(lines) - _MOST_NAMED} more"]
    them = "it" if len(lines) == 1 else "them"
    return "\n".join(lines) + (
        f". Nothing was replaced. Rename, move or delete {them}, or choose another folder."
    )
