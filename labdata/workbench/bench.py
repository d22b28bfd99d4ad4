"""What one browser tab has open: a description and its result, or a saved result alone."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import labdata
from labdata.description import check_description
from labdata.description.loading import is_description
from labdata.errors import InputError
from labdata.pipeline.overview import Overview, overview_of, overview_of_sheet
from labdata.remembering import Stamp, stamp
from labdata.result import Result
from labdata.workbench.document import Document
from labdata.workbench.folder import Folder, named_files
from labdata.workbench.work import Work


class Bench:
    def __init__(self, folder: Folder, path: Path | None) -> None:
        self.folder, self.path, self.work = folder, path, Work(folder)
        self.document = Document(path, folder) if path and is_description(path) else None
        self.result: Result | None = None
        self.problem = ""
        """Why there is no result."""
        self.overview = Overview([], [])
        self.grown = False
        """Whether a log has changed since the page was opened."""
        self.listeners: list[Callable[[], None]] = []
        self._reduced: tuple[str, dict[Path, Stamp]] | None = None
        self._read: object = None
        self._turn = asyncio.Lock()

    @property
    def needed(self) -> set[str]:
        """The keys that would switch more results on."""
        lacking = self.result.view["switched_off"] if self.result else []
        return {key for each in lacking for key in each["needs"]}

    def tell(self) -> None:
        for listener in self.listeners:
            listener()

    async def follow(self) -> bool:
        """Catch up with the disk. True if someone else changed the description."""
        if changed := bool(self.document and self.document.reload()):
            self.tell()
        if not self._turn.locked():
            await self.refresh()
        return changed

    async def refresh(self) -> None:
        """Bring the result up to date with the files."""
        async with self._turn:
            if not self.path or (state := self._state()) == self._reduced:
                return
            before = self._reduced[1] if self._reduced else {}
            self.grown |= any(before.get(path, now) != now for path, now in state[1].items())
            self._reduced = state
            try:
                label = "Reducing" if self.document else "Opening the result"
                self.result, self.problem = await self.work.run(label, self._result), ""
            except InputError as error:
                self.result, self.problem = None, str(error)
        self.tell()

    def _state(self) -> tuple[str, dict[Path, Stamp]]:
        assert self.path
        if not (document := self.document):
            return "", {self.path: stamp(self.path)}
        files = named_files(document.tables, self.path)
        return repr(stamp(self.path)), {path: stamp(path) for path in files}

    def _result(self) -> Result:
        assert self.path
        if not self.document:
            self.folder.path(self.folder.name(self.path.with_name("record.nc")))
            return labdata.load(self.path)
        self._look_at_logs(self.document)
        return labdata.reduce(self.path)

    def _look_at_logs(self, document: Document) -> None:
        """The channels can be shown while the rest of the description has errors."""
        own = "logs" if "logs" in document.tables else "demec"
        tables = {name: each for name, each in document.tables.items() if name == own}
        if (read := (tables, self._state()[1])) == self._read:
            return
        found, here = Overview([], []), document.path.parent
        with suppress(InputError):  # the reduction gives the message
            files = check_description(tables)
            sheet = files.demec
            found = overview_of_sheet(sheet, here) if sheet else overview_of(files.logs, here)
        self.overview, self._read = found, read
