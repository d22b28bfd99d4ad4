"""The description and the log behind a call to `reduce`."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr

from labdata.description import Description, Log, check_description, load_description, resolve
from labdata.description.logs import READER_KEYS
from labdata.errors import InputError
from labdata.logs import read
from labdata.pipeline.gauges.sheet import Sheet, read_sheet
from labdata.pipeline.gauges.strains import demec_groups
from labdata.writing.manifest import digest


@dataclass(frozen=True, eq=False)
class Inputs:
    description: Description
    described: bool
    """False where a log was given alone, and the description holds only the caller's settings."""
    logs: list[xr.Dataset]
    """One for each of the description's."""
    sheet: Sheet | None
    hashes: Future[list[dict[str, str]]]
    """Worked out while the test is being reduced."""


def is_description(path: Path) -> bool:
    """Notepad adds .txt to a name unless told not to."""
    return path.name.lower().endswith((".toml", ".toml.txt"))


def gather_inputs(
    path: Path,
    channels: dict[str, dict[str, Any]],
    log_options: dict[str, Any],
    settings: dict[str, Any],
) -> Inputs:
    """Load a description or a lone log. The caller's choices override the description's."""
    described = is_description(path)
    description = load_description(path) if described else check_description({})
    try:
        description = _overridden(description, channels, settings)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not described:
        description = description.model_copy(update={"logs": [Log(path=path.name)]})
    if not description.logs and not description.demec:
        raise InputError(f'{path}: logs: give one, as [[logs]] followed by path = "log.csv"')
    files, logs = {path.name: path}, []
    for entry in description.logs:
        files[entry.path] = resolve(entry.path, path.parent) if described else path
        options = entry.model_dump(include=READER_KEYS) | log_options
        logs.append(read(files[entry.path], **options))
    sheet = None
    if demec := description.demec:
        files[demec.path] = resolve(demec.path, path.parent)
        sheet = read_sheet(files[demec.path], demec, _sheet_names(description))
    pool = ThreadPoolExecutor(1)
    hashes = pool.submit(lambda: [{"file": n, "sha256": digest(file)} for n, file in files.items()])
    pool.shutdown(wait=False)
    return Inputs(description, described, logs, sheet, hashes)


def _sheet_names(description: Description) -> list[str]:
    """Names that stand in the sheet: the DEMEC columns or, with none, the channels."""
    names = [name for group in demec_groups(description) for name in group]
    reference = description.demec.reference if description.demec else None
    columns = [each.column for each in description.all_channels() if isinstance(each.column, str)]
    return [*names, *filter(None, [reference])] if names else columns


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
