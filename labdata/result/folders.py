"""Finding saved results."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from labdata.errors import InputError
from labdata.writing.manifest import MANIFEST
from labdata.writing.staging import recover


def result_folders(path: Path) -> Iterator[Path]:
    """A folder of results itself, or else those that it holds."""
    path = path.parent if path.name == "results.json" else path
    if not os.path.isdir(path):
        if os.path.exists(path):
            raise InputError(f"{path}: it is a file; give the folder that labdata reduce wrote")
        raise InputError(f"{path}: there is no such folder; give one that labdata reduce wrote")
    if _holds_results(path):
        yield path
        return
    try:
        inner = sorted(filter(_holds_results, path.iterdir()), key=counting_order)
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror})") from None
    if not inner and not (path / MANIFEST).exists():  # OUT/* may take in another command's output
        raise InputError(
            f"{path}: there is no results.json in it or in its folders; run labdata reduce first"
        )
    yield from inner


def _holds_results(folder: Path) -> bool:
    recover(folder)
    return os.path.exists(folder / "results.json")


def counting_order(path: Path) -> list[str]:
    """J2 comes before J10."""
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name.casefold()), path.name]
