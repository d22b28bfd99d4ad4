"""Finding the results to compare, and giving each a label of its own."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from labdata.errors import InputError
from labdata.progress import tracked
from labdata.result import Result, load
from labdata.result.folders import result_folders
from labdata.result.schema import ResultData

Source = Result | str | PathLike[str]

STEM = "comparison"
"""The name of the page, the workbook and the JSON."""


@dataclass(frozen=True, eq=False)
class Compared:
    """`data` is a result without its record, so that twenty long tests fit in memory."""

    label: str
    data: ResultData


def gather(sources: Source | Iterable[Source]) -> list[Compared]:
    """The specimens in the order given. A folder that is reached twice counts once."""
    found: dict[object, Result | Path] = {}
    for source in [sources] if isinstance(sources, Result | str | PathLike) else sources:
        if isinstance(source, Result):
            found[id(source)] = source
        else:
            found |= {folder.resolve(): folder for folder in result_folders(Path(source))}
    results = [
        (each if isinstance(each, Result) else load(each)).view
        for each in tracked(found.values(), "Reading results", len(found))
    ]
    if len(results) < 2:
        only = f"only {results[0]['name']!r} was" if results else "none was"
        raise InputError(
            f"a comparison needs two or more reduced tests, and {only} found; give their folders"
        )
    places = [key.parts if isinstance(key, Path) else () for key in found]
    labels = _labels([each["name"] for each in results], places)
    return [
        Compared(
            label
            + (" (synthetic)" if data["synthetic"] and "synthetic" not in label.lower() else ""),
            data,
        )
        for label, data in zip(labels, results, strict=True)
    ]


def _labels(names: list[str], places: list[tuple[str, ...]]) -> list[str]:
    """A repeated name gains the part of its path that tells it from its namesakes, or a number."""
    labels = list(names)
    for name in (name for name, count in Counter(names).items() if count > 1):
        sharing = [index for index, each in enumerate(names) if each == name]
        for parts in zip(*(reversed(places[index]) for index in sharing), strict=False):
            if len(set(parts)) > 1:
                for index, part in zip(sharing, parts, strict=True):
                    labels[index] = name if part == name else f"{name} ({part})"
                break
    for index, label in enumerate(labels):
        number = 1
        while labels[index] in labels[:index]:
            number += 1
            labels[index] = f"{label} ({number})"
    return labels
