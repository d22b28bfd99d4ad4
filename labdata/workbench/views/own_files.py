"""The logs and the sheet of the open test: adding, ordering and taking out."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from labdata.description.fields import as_list
from labdata.description.keys import value_at
from labdata.errors import InputError
from labdata.units.display import legible
from labdata.workbench.channel_edits import with_log, with_logs_in_order
from labdata.workbench.document import Changes
from labdata.workbench.folder import named_files
from labdata.workbench.starting import log_entry, sheet_tables
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import Form, Part, plain_keys
from labdata.workbench.views.texts import heading

_TO_THE_SHEET = """setTimeout(
  () => document.querySelector('[data-key="demec.gauge_factor"]')?.focus(), 500
)"""


class OwnFiles:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._bench, self._form = editor, editor.bench, Form(editor)
        heading("Files of this test")
        self._part = Part(lambda: (self._logs(), self._sheet()), self._build)

    def show(self) -> None:
        self._part.show()
        self._form.show()

    async def add_logs(self, paths: Sequence[Path]) -> bool:
        """False if the user wants a new test of them instead."""
        editor, document = self._editor, self._editor.document
        known = named_files({"logs": document.tables.get("logs", [])}, document.path)
        lost = [index for index, each in enumerate(known) if not each.exists()]
        if known and not lost:
            question = f"Is {paths[0].name} another log of this same test?"
            if not await editor.ask(question, "Add it to this test", "Start a new test"):
                return False
        for path in paths:
            try:
                entry = await self._bench.work.run("Reading", partial(log_entry, document, path))
            except InputError as error:
                editor.say(error)
                break
            if lost:
                await editor.change(partial(_with_path, lost.pop(0), entry["path"]))
            else:
                await editor.change(partial(with_log, entry=entry))
        return True

    async def use_sheet(self, sheet: Path) -> None:
        editor, document = self._editor, self._editor.document
        drafted = await self._bench.work.run(
            "Reading the sheet", partial(sheet_tables, sheet, document.path)
        )
        demec = drafted["demec"]

        def with_sheet(tables: dict[str, Any]) -> Changes:
            return {("demec",): demec | tables.get("demec", {}) | {"path": demec["path"]}}

        if await editor.change(with_sheet):
            old = as_list(document.value("gauges") or [])
            if not any(value_at(each, ("demec",)) for each in old):
                await editor.enter(("gauges",), [*old, *drafted.get("gauges", [])] or None)
            editor.turn_to("Describe")
            editor.say("Give the sheet's gauge factor, and check its gauges.", bad=False)
            with self._part.holder.client:
                ui.run_javascript(_TO_THE_SHEET)

    def _logs(self) -> list[object]:
        logs = as_list(self._editor.document.tables.get("logs", []))
        return [value_at(each, ("path",)) for each in logs]

    def _sheet(self) -> object:
        return self._editor.document.value("demec", "path")

    def _build(self) -> None:
        places = list(range(len(self._logs())))
        unread = not self._bench.overview.logs and bool(self._bench.problem)
        for index, path in enumerate(self._logs()):
            others = places[:index] + places[index + 1 :]
            with ui.element().classes("file"):
                ui.label(legible(f"Log {index + 1}: {path}"))
                if index:
                    order = [*others[: index - 1], index, *others[index - 1 :]]
                    button("Move up", partial(self._reorder, order)).props("flat size=sm")
                button("Take out", partial(self._reorder, others)).props("flat size=sm")
            with ui.expansion("How it is read", value=unread).props("dense").classes("more"):
                keys = [name for name in plain_keys(("logs",)) if name != "path"]
                self._form.fields(("logs", index), keys)
        if self._sheet():
            with ui.element().classes("file"):
                ui.label(legible(f"DEMEC sheet: {self._sheet()}"))
                button("Take out, with its gauges", self._without_sheet).props("flat size=sm")

    async def _reorder(self, order: list[int]) -> None:
        document, loggers = self._editor.document, len(self._bench.overview.logs)
        for key in [each for each in document.unsaved if each[0] == "logs"]:
            document.forget(key)
        await self._editor.change(
            lambda tables: with_logs_in_order(tables, order, document.description, loggers)
        )

    async def _without_sheet(self) -> None:
        def changes(tables: dict[str, Any]) -> Changes:
            gauges = as_list(tables.get("gauges", []))
            electric = [each for each in gauges if not value_at(each, ("demec",))]
            return {("demec",): None, ("gauges",): electric or None}

        await self._editor.change(changes)


def _with_path(index: int, path: str, _: object) -> Changes:
    return {("logs", index, "path"): path}
