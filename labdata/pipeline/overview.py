"""Every channel of a test's logs, before it is known which is which."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from labdata.description import Log, resolve
from labdata.description.gauges import Demec
from labdata.description.logs import READER_KEYS
from labdata.errors import InputError
from labdata.logs import read
from labdata.pipeline.channels.assembly import assemble
from labdata.pipeline.channels.columns import LogColumn, Logged, as_logged
from labdata.pipeline.channels.selection import find_columns, find_log
from labdata.pipeline.gauges.survey import survey
from labdata.pipeline.gauges.worksheets import read_sheet
from labdata.pipeline.notes import Notes
from reduction.health import find_faults


@dataclass(frozen=True, eq=False)
class Overview:
    logs: list[Logged]
    warnings: list[str]

    @property
    def columns(self) -> list[LogColumn]:
        return [column for log in self.logs for column in log.columns]

    def meant_by(self, channel: Any) -> LogColumn | None:
        """The column that a channel of a description reads, if it is one column."""
        table = channel if isinstance(channel, dict) else {"column": channel}
        column, log = table.get("column"), table.get("log")
        if self.logs and isinstance(column, str | int):
            with suppress(InputError):
                logs = self.logs if log is None else [find_log(self.logs, log)]
                return find_columns(logs, column)[0]
        return None


def overview_of(entries: Sequence[Log], folder: Path) -> Overview:
    files: list[Logged] = []
    warnings = []
    for number, entry in enumerate(entries, start=1):
        log = read(resolve(entry.path, folder), **entry.model_dump(include=READER_KEYS))
        files.append(as_logged(log, entry, number, taken=[each.label for each in files]))
        warnings += [f"{entry.path}: {each}" for each in log.attrs["warnings"]]
    with suppress(InputError):  # the reduction says so, if they do not fit together
        files = assemble(files, entries, Notes())[0] if files else files
    return Overview(files, warnings)


def overview_of_sheet(demec: Demec, folder: Path) -> Overview:
    """For a test with hand readings alone."""
    file = resolve(demec.path, folder)
    names = [name for each in survey(file).stations for name in each.columns]
    return Overview([read_sheet(file, demec, names).as_logged()], [])


def reference_to(column: LogColumn, logs: Sequence[Logged]) -> Any:
    """How a description names the column."""
    names = [each.name for log in logs for each in log.columns]
    which = column.number if column.name == f"column {column.number}" else column.name
    certain = len(logs) == 1 or (names.count(column.name) == 1 and isinstance(which, str))
    return which if certain else {"log": column.log, "column": which}


def own_faults(column: LogColumn) -> list[str]:
    """Those that show with no other channel beside it. A load may jump, and be sound."""
    return [each.kind for each in find_faults(column.values) if each.kind != "jumping"]
