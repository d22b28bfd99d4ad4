"""The description and the logs behind a call to `reduce`."""

import hashlib
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

import readers
from labdata.description import Description, Log, check_description, resolve
from labdata.description.gauge_table import table_file, with_listed_gauges
from labdata.description.logs import READER_KEYS
from labdata.description.overrides import Described, description_from
from labdata.errors import InputError, suggestion
from labdata.logs import read
from labdata.pipeline.gauges.sheet import Sheet
from labdata.pipeline.gauges.strains import demec_groups
from labdata.pipeline.gauges.worksheets import read_sheet
from labdata.result.schema import InputFile
from labdata.writing.manifest import digest

GivenLog = pd.DataFrame | xr.Dataset | str | PathLike[str]
GivenLogs = GivenLog | Sequence[GivenLog] | Mapping[str, GivenLog]

_IN_MEMORY = "log in memory"


@dataclass(frozen=True, eq=False)
class Inputs:
    description: Description
    described: bool
    """False where a log was given alone, and the description holds only the caller's settings."""
    place: str
    """What an error is said to be about."""
    name: str
    """For a specimen that has none."""
    logs: list[xr.Dataset]
    """One for each of the description's."""
    sheet: Sheet | None
    hashes: Future[list[InputFile]]
    """Worked out while the test is being reduced."""


def is_description(path: Path) -> bool:
    """Notepad adds .txt to a name unless told not to."""
    return path.name.lower().endswith((".toml", ".toml.txt"))


def gather_inputs(
    test: Described | GivenLog,
    given: GivenLogs | None,
    overrides: Mapping[str, Any] | None,
    channels: dict[str, dict[str, Any]],
    log_options: Mapping[str, Any],
    settings: dict[str, Any],
) -> Inputs:
    """Load a description or a lone log. The caller's choices override the description's."""
    path = Path(test) if isinstance(test, str | PathLike) else None
    if isinstance(test, pd.DataFrame | xr.Dataset) or (path and not is_description(path)):
        if given is not None:
            raise InputError("logs= goes with a description; give that first, and the log here")
        given, description = path or _checked(test), description_from({}, overrides)
        # Settings alone describe no specimen.
        described = not description.model_fields_set <= {
            "analysis",
            "channels",
            "directions",
            "logs",
            "report",
        }
    elif isinstance(test, str | PathLike | Mapping | Description):
        description, described = with_listed_gauges(description_from(test, overrides)), True
        path = description.origin.path
    else:
        raise InputError(
            f"a {type(test).__name__} cannot be reduced; give a file's name, a DataFrame, a "
            "Dataset or a description. For two arrays, use reduction.analyse."
        )
    place = str(path or ("the description" if described else f"the {_IN_MEMORY}"))
    try:
        description = _overridden(description, channels, settings)
        entries, sources = _logs_of(description, given)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    description, own = description.model_copy(update={"logs": entries}), description.origin.path
    files: dict[str, Path | xr.Dataset] = {own.name: own} if own else {}
    logs = []
    for entry, source in zip(entries, sources, strict=True):
        logs.append(_read(source, entry, log_options))
        files[entry.path] = source if isinstance(source, Path) else logs[-1]
    if description.gauge_table and (listed := table_file(description)):
        files[description.gauge_table.path] = listed
    sheet = None
    if demec := description.demec:
        file = files[demec.path] = resolve(demec.path, _folder(description))
        sheet = read_sheet(file, demec, _sheet_names(description), _sheet_channels(description))
    pool = ThreadPoolExecutor(1)
    hashes = pool.submit(lambda: [InputFile(file=n, sha256=_digest(f)) for n, f in files.items()])
    pool.shutdown(wait=False)
    if own and len(entries) == 1:
        place += f" ({entries[0].path})"
    return Inputs(description, described, place, path.stem if path else "test", logs, sheet, hashes)


def _folder(description: Description) -> Path:
    return description.origin.path.parent if description.origin.path else Path()


def _checked(log: object) -> pd.DataFrame | xr.Dataset | Path:
    if isinstance(log, pd.DataFrame | xr.Dataset):
        return log
    if isinstance(log, str | PathLike):
        return Path(log)
    raise InputError(
        f"logs: give a DataFrame, a Dataset or a file's name, not a {type(log).__name__}"
    )


def _logs_of(
    description: Description, given: GivenLogs | None
) -> tuple[list[Log], list[pd.DataFrame | xr.Dataset | Path]]:
    """The description's entries, each with its own file or with what was given in its place."""
    entries = list(description.logs)
    if isinstance(given, Mapping) and not isinstance(given, xr.Dataset):
        entries = entries or [Log(path=str(name)) for name in given]
        known = {
            name: i for i, each in enumerate(entries) for name in (each.path, each.name) if name
        }
        if unknown := [str(name) for name in given if name not in known]:
            raise InputError(
                f"logs: there is no log {unknown[0]!r}; {suggestion(unknown[0], known)}"
            )
        chosen = {known[name]: _checked(log) for name, log in given.items()}
    else:
        listed = given if isinstance(given, list | tuple) else [] if given is None else [given]
        chosen = dict(enumerate(map(_checked, listed)))
        if entries and chosen and len(chosen) != len(entries):
            raise InputError(
                f"logs: the description has {len(entries)}, and {len(chosen)} were given; give "
                "them all in order, or some by name"
            )
        entries = entries or [Log(path="")] * len(chosen)
    if not entries and not description.demec:
        raise InputError('logs: give one, as [[logs]] followed by path = "log.csv"')
    # The result must not name a file that was never read.
    for i, log in chosen.items():
        name = log.name if isinstance(log, Path) else _IN_MEMORY
        old = Path(entries[i].path.replace("\\", "/"))
        several = len(entries) > 1
        label = entries[i].name or ((old.stem or None) if several else None)
        path = f"{name} {i + 1}" if several and not isinstance(log, Path) else name
        entries[i] = entries[i].model_copy(update={"path": path, "name": label})
    own = (resolve(each.path, _folder(description)) for each in entries)
    return entries, [chosen.get(i, file) for i, file in enumerate(own)]


def _read(
    source: pd.DataFrame | xr.Dataset | Path, entry: Log, options: Mapping[str, Any]
) -> xr.Dataset:
    if isinstance(source, Path):
        return read(source, **{**entry.model_dump(include=READER_KEYS), **options})
    if options:
        raise InputError(
            f"{next(iter(options))} is for reading a file; leave it out for a {_IN_MEMORY}"
        )
    try:
        return readers.from_memory(source)
    except readers.ReadError as error:
        raise InputError(f"the {entry.path}: {error}") from None


def _digest(source: Path | xr.Dataset) -> str:
    if isinstance(source, Path):
        return digest(source)
    found = hashlib.sha256()
    for name, channel in source.items():
        found.update(f"{name}\0{channel.attrs['units']}\0".encode(errors="replace"))
        found.update(np.ascontiguousarray(channel, "<f8").data)
    return found.hexdigest()


def _sheet_names(description: Description) -> list[str]:
    """Names that stand in the sheet: the DEMEC columns or, with none, the channels."""
    names = [name for group in demec_groups(description) for name in group]
    reference = description.demec.reference if description.demec else None
    return (
        [*names, *filter(None, [reference])] if names else _sheet_channels(description, every=True)
    )


def _sheet_channels(description: Description, *, every: bool = False) -> list[str]:
    """The columns of channels that may be read by hand; or of `every` channel."""
    channels = [each for gauge in description.gauges for each in (gauge.channel, gauge.bowing.bow)]
    channels += [each.channel for each in description.deflections]
    parts = [part for each in channels if each for part in each.family()]
    return [
        each.column
        for each in (description.all_channels() if every else parts)
        if isinstance(each.column, str)
    ]


def _overridden(
    description: Description, channels: dict[str, dict[str, Any]], settings: dict[str, Any]
) -> Description:
    # Checked as a description of their own, so that they get the same messages.
    given = description.analysis.yield_displacement
    extra = {"yield_displacement": f"{given!r} mm"} if given else {}
    checked = check_description({"analysis": {**settings, **extra}}).analysis
    analysis = description.analysis.model_copy(
        update={key: getattr(checked, key) for key in settings}
    )
    roles = {}
    for role, choice in channels.items():
        current = getattr(description.channels, role)
        if "column" in choice:
            roles[role] = getattr(check_description({"channels": {role: choice}}).channels, role)
        elif choice and not current:
            raise InputError(f"a unit was given for the {role}, so name its channel too")
        elif choice:
            roles[role] = [channel.model_copy(update=choice) for channel in current]
    return description.model_copy(
        update={"analysis": analysis, "channels": description.channels.model_copy(update=roles)}
    )
