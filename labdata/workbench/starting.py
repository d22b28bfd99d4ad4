"""A first description for dropped or chosen files, and further files for one."""

import os
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from labdata.description.editing import rewritten
from labdata.description.schema import FORMAT_VERSION
from labdata.drafting import draft_description, draft_gauges
from labdata.errors import InputError
from labdata.pipeline.gauges.survey import survey
from labdata.workbench.document import Document
from labdata.workbench.folder import Folder, named_files, unused
from labdata.writing.staging import write_whole

_OPENING = "# A test description, begun by labdata open. It may also be edited by hand.\n"


def description_of(log: Path, folder: Folder) -> Path:
    """The description that names the log, or else a new one."""
    for name in folder.contents().descriptions:
        path = folder.path(name)
        named = named_files(Document(path, folder).tables, path)
        if any(folder.holds(each) and each.resolve() == log for each in named):
            return path
    return new_description([log])


def new_description(logs: Sequence[Path]) -> Path:
    # The form offers every key, so the draft's examples of them would only be in the way.
    lines = draft_description(logs, logs[0].parent, {}).splitlines(keepends=True)
    return _written(logs[0], "".join(line for line in lines if not line.startswith("#")))


def bare_description(log: Path) -> Path:
    """For a log that cannot be read until its layout is stated."""
    return _written(log, rewritten("", _heading(log) | {"logs": [{"path": log.name}]}))


def sheet_description(sheet: Path) -> Path:
    """For a test that begins with its sheet. Gauges wait until there is a gauge factor."""
    tables = sheet_tables(sheet, sheet)
    if "gauge_factor" not in tables["demec"]:
        tables.pop("gauges", None)
    return _written(sheet, rewritten("", _heading(sheet) | tables))


def log_entry(document: Document, log: Path) -> dict[str, Any]:
    """The [[logs]] table for one more log, with how it seems to fit the others."""
    here, count = (
        document.path.parent,
        len(document.description.logs if document.description else []),
    )
    earlier = named_files(document.tables, document.path)[:count]
    if any(os.path.normpath(each) == str(log) for each in earlier):
        raise InputError(f"{log}: it is a log of this test already")
    entry: dict[str, Any] = tomllib.loads(draft_description([log], here, {}))["logs"][0]
    with suppress(InputError):  # an earlier log may need settings to be read
        entry = tomllib.loads(draft_description([*earlier, log], here, {}))["logs"][-1]
    return entry


def sheet_tables(sheet: Path, description: Path) -> dict[str, Any]:
    return tomllib.loads(draft_gauges(sheet, description.parent))


def bows_in(sheet: Path) -> dict[str, str]:
    """The column that seems to hold each gauge's bow, by the column of its first face."""
    return {each.columns[0]: each.bow for each in survey(sheet).stations if each.bow}


def _heading(file: Path) -> dict[str, Any]:
    return {"format_version": FORMAT_VERSION, "specimen": {"name": _stem(file)}}


def _stem(file: Path) -> str:
    return file.stem.strip(". ") or "test"


def _written(beside: Path, text: str) -> Path:
    path = unused(beside.with_name(f"{_stem(beside)}.toml"))
    write_whole(path, (_OPENING + text).encode(errors="replace"))
    return path
