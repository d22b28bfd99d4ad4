"""Start: the folder's tests and files, and a place to drop more."""

import os
import secrets
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from nicegui import ui
from nicegui.events import MultiUploadEventArguments

from labdata.errors import InputError
from labdata.result.folders import counting_order
from labdata.units.display import legible
from labdata.workbench.folder import demos
from labdata.workbench.starting import (
    bare_description,
    new_description,
    sheet_description,
)
from labdata.workbench.views.channels import Channels
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import Part
from labdata.workbench.views.own_files import OwnFiles
from labdata.workbench.views.texts import heading
from readers.limits import LIMITS

_MOST_LISTED = 60
Use = Callable[[Sequence[Path]], Awaitable[None]]


class Start:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._bench, self._folder = editor, editor.bench, editor.bench.folder
        self._channels, self._files = None, None
        self._contents = self._folder.contents()
        with ui.element().classes("split"):
            if self._bench.document:
                with ui.element().classes("main"):
                    self._channels, self._files = Channels(editor), OwnFiles(editor)
            with ui.element().classes("side" if self._bench.document else "main narrow"):
                if not self._bench.document:
                    heading("Start a test")
                if self._bench.document or not self._bench.path:
                    self._drop_zone("Drop logs here, or click to choose", "logs", self._use_logs)
                    self._drop_zone("Drop a DEMEC sheet here", "sheet", self._use_sheet)
                    ui.label("Dropped files are copied into the folder.").classes("note")
                self._filter = ui.input(placeholder="Find a file", on_change=self.show)
                self._filter.props("dense outlined clearable")
                self._listing = Part(lambda: (self._contents, self._filter.value), self._list)

    def opened(self) -> None:
        self._contents = self._folder.contents()

    def show(self) -> None:
        found = self._contents
        self._filter.visible = len(found.others + found.descriptions) > 12
        self._listing.show()
        if self._channels and self._files:
            self._channels.show()
            self._files.show()

    def _drop_zone(self, label: str, name: str, use: Use) -> None:
        async def arrived(event: MultiUploadEventArguments) -> None:
            zone.reset()
            paths = []
            for file in event.files:
                arriving = self._folder.root / f".labdata-{secrets.token_hex(8)}.partial"
                try:
                    await file.save(arriving)
                    keep = partial(self._folder.keep, arriving, file.name)
                    paths.append(await self._bench.work.run(f"Copying {file.name}", keep))
                except OSError as error:
                    self._editor.say(f"{file.name}: it cannot be copied here ({error.strerror})")
                except InputError as error:
                    self._editor.say(error)
                finally:
                    with suppress(OSError):
                        os.unlink(arriving)
            self.opened()
            self.show()
            if paths:
                await use(paths)

        zone = ui.upload(
            label=label,
            multiple=name == "logs",
            auto_upload=True,
            max_file_size=LIMITS["bytes"],
            on_multi_upload=arrived,
            on_rejected=lambda: self._editor.say(
                f"A file may have {LIMITS['bytes']:,} bytes at most."
            ),
        )
        zone.props("flat bordered color=transparent text-color=primary").classes(f"drop {name}")

    def _list(self) -> None:
        found, wanted = self._contents, (self._filter.value or "").casefold()
        tests, files = (
            [name for name in names if wanted in name.casefold()]
            for names in (found.descriptions + found.results, found.others)
        )
        if tests:
            heading("Tests in this folder")
        for name in tests[:_MOST_LISTED]:
            saved = name in found.results
            label = f"{name.rpartition('/')[0] or '.'} (saved result)" if saved else name
            ui.link(legible(label), address_of(name)).classes("line")
        if files:
            heading("Files in this folder")
        for name in files[:_MOST_LISTED]:
            with ui.element().classes("file"):
                ui.label(legible(name))
                for label, use in (("Use as log", self._use_logs), ("As sheet", self._use_sheet)):
                    button(label, partial(self._chosen, use, name)).props("flat size=sm")
        if max(len(tests), len(files)) > _MOST_LISTED or not found.whole:
            ui.label("There are more. Type part of a name, or open a smaller folder.").classes(
                "note"
            )
        heading("Try it on synthetic data")
        with ui.row():
            for name in demos():
                button(f"Demo: {name.replace('-', ' ')}", partial(self._demo, name))
        if self._bench.path:
            ui.link("Start another test", address_of("")).classes("line")

    async def _chosen(self, use: Use, name: str) -> None:
        try:
            path = self._folder.path(name)
        except InputError as error:
            return self._editor.say(error)
        return await use([path])

    async def _demo(self, name: str) -> None:
        try:
            copy = partial(self._folder.copy_of_demo, name)
            self._go(await self._bench.work.run("Copying", copy), "Check")
        except InputError as error:
            self._editor.say(error)

    async def _use_logs(self, paths: Sequence[Path]) -> None:
        paths = sorted(paths, key=counting_order)
        if not (self._files and await self._files.add_logs(paths)):
            await self.begin(partial(new_description, paths), paths[0])

    async def begin(self, describe: Callable[[], Path], log: Path) -> None:
        """Go to the description of a log, which may have to be written first."""
        try:
            self._go(await self._bench.work.run("Reading", describe))
        except InputError as error:
            if await self._editor.ask(str(error), "State its layout myself", "Choose another file"):
                await self.begin(partial(bare_description, log), log)

    async def _use_sheet(self, paths: Sequence[Path]) -> None:
        try:
            if self._files:
                await self._files.use_sheet(paths[0])
            else:
                describe = partial(sheet_description, paths[0])
                self._go(await self._bench.work.run("Reading the sheet", describe))
        except InputError as error:
            self._editor.say(error)

    def _go(self, path: Path, view: str = "Start") -> None:
        with self._filter.client:
            ui.navigate.to(address_of(self._folder.name(path), view))


def address_of(name: str, view: str = "") -> str:
    asked = {"test": name, "view": view} if view else {"test": name}
    return f"/?{urlencode(asked, errors='replace')}"
