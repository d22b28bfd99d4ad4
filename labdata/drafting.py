"""A first description of a test, drafted from its logs."""

import json
import os
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from labdata.description import Log
from labdata.errors import InputError
from labdata.logs import read, says_synthetic
from labdata.pipeline.channels.assembly import assemble
from labdata.pipeline.channels.columns import LogColumn, Logged, as_logged
from labdata.pipeline.channels.selection import candidates
from labdata.pipeline.gauges.survey import survey
from labdata.pipeline.notes import Notes
from labdata.pipeline.overview import reference_to

_EXAMPLES = {"force": ("kN", "50 kN/V"), "displacement": ("mm", "25 mm/V")}
_MOST_COMPARED = 12


def draft_description(paths: Sequence[Path], folder: Path, options: dict[str, Any]) -> str:
    """The text of a description that will lie in `folder`. `options` are the reader's settings."""
    entries = [Log(path=_relative(path, folder)) for path in paths]
    datasets = [read(path, **options) for path in paths]
    files: list[Logged] = []
    for number, (entry, log) in enumerate(zip(entries, datasets, strict=True), start=1):
        files.append(as_logged(log, entry, number, taken=[each.label for each in files]))
    entries, logs, fits = _fitted(files, entries)

    chosen, guessed = _likely_pair(logs)
    diagonals = [
        column
        for log in logs
        for column in log.columns
        if re.search(r"diag|^d ?[1-4]$", column.name, re.I) and column not in chosen.values()
    ]
    gauges = [reference_to(column, logs) for column in diagonals]
    return (
        _templates()
        .get_template("draft.toml")
        .render(
            name=paths[0].stem,
            synthetic=says_synthetic(datasets[0]),
            logs=list(zip(entries, files, fits, strict=True)),
            options={key: value for key, value in options.items() if value is not None},
            roles={role: _role(role, chosen.get(role), logs, guessed) for role in _EXAMPLES},
            diagonals={2: gauges, 4: [gauges[:2], gauges[2:]]}.get(len(gauges)),
        )
    )


def draft_gauges(sheet: Path, folder: Path) -> str:
    """The [demec] and [[gauges]] tables that a sheet's headings suggest."""
    template = _templates().get_template("gauges.toml")
    return template.render(path=_relative(sheet, folder), found=survey(sheet))


def _templates() -> Environment:
    template = Environment(
        loader=PackageLoader("labdata.description"),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    template.filters |= {"toml": _toml, "comment": _comment}
    return template


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def _fitted(
    files: list[Logged], entries: list[Log]
) -> tuple[list[Log], list[Logged], list[str | None]]:
    """How each log fits in. Two loggers that both read a force are matched by it."""
    entries = list(entries)
    fits: list[str | None] = [None]
    logs = files[:1]
    for index in range(1, len(files)):
        forces = [candidates([each], "force") for each in (files[0], files[index])]
        tries = [entries[index]]
        if all(len(each) == 1 for each in forces):
            tries.append(
                entries[index].model_copy(update={"match": [each[0].name for each in forces]})
            )
        fits.append(None)
        for entry in tries:
            try:
                logs, found = assemble(files[: index + 1], [*entries[:index], entry], Notes())
            except InputError:
                continue
            entries[index], fits[index] = entry, found[index]["align"]
            if fits[index] != "clock":  # clocks are seldom set to the second
                break
        if fits[index] is None:
            logs = [*logs, files[index]]
    return entries, logs, fits


def _likely_pair(logs: list[Logged]) -> tuple[dict[str, LogColumn], bool]:
    """The force and displacement, and whether they are only a guess."""
    found = {role: candidates(logs, role) for role in _EXAMPLES}
    if all(len(each) == 1 for each in found.values()):
        return {role: each[0] for role, each in found.items()}, False
    unknown = [column for log in logs for column in log.columns if not column.unit]
    pool = {
        role: (each or (unknown if len(unknown) <= 3 else []))[:_MOST_COMPARED]
        for role, each in found.items()
    }
    scores = {
        (force, displacement): _likeness(force, displacement)
        for force, displacement in product(pool["force"], pool["displacement"])
        if force is not displacement and force.base is displacement.base
    }
    fitting = [pair for pair, score in scores.items() if score > 0]
    if not fitting:
        return {role: each[0] for role, each in found.items() if len(each) == 1}, False
    # The actuator's load cell is nearly always wired first.
    pairs = [pair for pair in fitting if pair[0] is fitting[0][0]]
    return dict(zip(_EXAMPLES, max(pairs, key=scores.__getitem__), strict=True)), True


def _likeness(force: LogColumn, displacement: LogColumn) -> float:
    """A force follows its displacement, and does work on it. The actuator moves the farthest."""
    present = ~np.isnan(force.values + displacement.values)
    x, y = displacement.values[present], force.values[present]
    if len(x) < 3 or not np.ptp(x) or not np.ptp(y):
        return 0.0
    correlation = float(np.corrcoef(x, y)[0, 1])
    work = np.sign(correlation) * (np.trapezoid(y, x) - np.trapezoid(x, y))
    if abs(correlation) < 0.3 or (work < 0 and not (force.kind and displacement.kind)):
        return 0.0
    return abs(correlation) ** 0.5 * float(np.ptp(x))


def _role(role: str, column: LogColumn | None, logs: list[Logged], guessed: bool) -> dict[str, Any]:
    if column is None:
        return {"value": None}
    value, (unit, calibration) = reference_to(column, logs), _EXAMPLES[role]
    table = value if isinstance(value, dict) else {"column": value}
    needed = None
    if column.kind in ("voltage", "bridge output"):
        needed = table | {"calibration": calibration.replace("/V", f"/({column.unit})")}
    elif column.kind is None:
        needed = table | {"unit": unit}
    others = [each.name for each in candidates(logs, role) if each is not column]
    return {"value": value, "needed": needed, "others": others[:8], "guessed": guessed}


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _comment(text: str) -> str:
    """Text that cannot end its comment."""
    return "".join(each if each.isprintable() else " " for each in text)
