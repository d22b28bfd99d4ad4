"""Finish: the report, the database, the spring and a comparison."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from nicegui import ui

import labdata
from labdata.description.loading import is_description
from labdata.errors import InputError
from labdata.opensees.summary import statements
from labdata.result import Result
from labdata.units.display import legible
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import Form, choice, plain_keys, text_box
from labdata.workbench.views.texts import heading

_MEASURED = "the measured points"


class Done(NamedTuple):
    lines: list[str]
    page: Path | None = None


class Finish:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._bench, self._folder = editor, editor.bench, editor.bench.folder
        self._form = Form(editor)
        with ui.element().classes("split"), ui.element().classes("main"):
            self._doubts = ui.label().classes("line problem")
            if self._bench.path:
                for build in (self._report, self._database, self._spring):
                    build()
            self._comparison()

    def opened(self) -> None:
        found = self._folder.contents()
        tests = {name: legible(name) for name in found.descriptions + found.results}
        chosen = [each for each in self._tests.value or [] if each in tests]
        self._tests.set_options(tests, value=chosen or found.descriptions or found.results)

    def show(self) -> None:
        result = self._bench.result
        if self._bench.document:
            self._form.show()
        lines = {
            "There are doubts under Check. Their numbers are marked in every output.": (
                result and result.doubts
            ),
            "Some fields are not saved, and play no part in what is written.": (
                self._bench.document and self._bench.document.unsaved
            ),
        }
        self._doubts.text = " ".join(line for line, holds in lines.items() if holds)
        self._doubts.visible = bool(self._doubts.text)
        if result:
            models = result.view["models"].items()
            options = [_MEASURED, *(name for name, each in models if each["key_points"])]
            if options != self._model.options:
                self._model.set_options(options, value=_MEASURED)

    def _beside(self, ending: str) -> str:
        """A name like the test's own."""
        assert self._bench.path
        path = self._bench.path
        return self._folder.name(
            path.with_name(f"{path.stem if self._bench.document else 'joint'}{ending}")
        )

    def _report(self) -> None:
        assert self._bench.path
        heading("Report, workbook and figures")
        if self._bench.document:
            self._form.fields(("report",), plain_keys(("report",)))
        own = (
            self._beside("-results")
            if self._bench.document
            else self._folder.name(self._bench.path.parent)
        )

        def write(result: Result) -> Done:
            result.save(out := self._folder.path(name.value))
            return Done([f"Written: {out}"], out / "report.html")

        with ui.element().classes("fields ends"):
            name = text_box("Folder", own)
            self._job("Write the report", write)

    def _database(self) -> None:
        def add(result: Result) -> Done:
            file, values = self._folder.path(name.value), {"source": source.value.strip()}
            changes = labdata.Database(file).add(
                result, values=values if values["source"] else None, replace=replace.value
            )
            done = "added" if changes.added else "replaced" if changes.replaced else "unchanged"
            return Done([f"{file}: {result.name} {done}.", *changes.warnings])

        heading("Database")
        with ui.element().classes("fields ends"):
            name, source = text_box("Database", "tests.db"), text_box("Source, as author and year")
            replace = ui.checkbox("Replace its entry")
            self._job("Add to the database", add)

    def _spring(self) -> None:
        def export(result: Result) -> Done:
            model = None if self._model.value == _MEASURED else self._model.value
            system = result.view["description"] and result.view["description"]["report"]["units"]
            script = self._folder.path(name.value)
            summary = labdata.export_opensees(
                result, script, model=model, units=system or "si", replace=replace.value
            )
            return Done([*statements(summary), f"Written: {', '.join(summary['files'])}"])

        heading("Spring for OpenSees")
        with ui.element().classes("fields ends"):
            name = text_box("Script", self._beside("_spring.py"))
            self._model = choice([_MEASURED], "From", value=_MEASURED)
            replace = ui.checkbox("Replace edited files")
            self._job("Export the spring", export)

    def _comparison(self) -> None:
        def compare() -> Done:
            out, results, left = self._folder.path(name.value), [], []
            for path in map(self._folder.path, self._tests.value):
                try:
                    results.append((labdata.reduce if is_description(path) else labdata.load)(path))
                except InputError as error:
                    left.append(f"Left out: {error}")
            if left and len(results) < 2:
                raise InputError("\n".join(left))
            warnings = labdata.compare(results, out).attrs["warnings"]
            return Done([*left, f"Written: {out}", *warnings], out / "comparison.html")

        heading("Compare the tests of this folder")
        self._tests = (
            choice({}, "Tests", multiple=True, value=[]).props("use-chips").classes("tests")
        )
        with ui.element().classes("fields ends"):
            name = text_box("Folder for the comparison", "comparison")
            self._control("Compare", lambda: compare)

    def _job(self, label: str, job: Callable[[Result], Done]) -> None:
        def bound() -> Callable[[], Done]:
            if not self._bench.result:
                raise InputError(self._bench.problem)
            return partial(job, self._bench.result)

        self._control(label, bound)

    def _control(self, label: str, job: Callable[[], Callable[[], Done]]) -> None:
        """A button, and under it what came of pressing it."""

        async def run() -> None:
            pressed.disable()
            outcome.clear()
            try:
                await self._bench.refresh()
                done = await self._bench.work.run(label, job(), writes=True)
            except InputError as error:
                with outcome:
                    ui.label(legible(str(error))).classes("line problem")
                return
            finally:
                pressed.enable()
            with outcome:
                if done.page:
                    self._folder.pages.append(done.page)
                    address = f"/written/{len(self._folder.pages) - 1}"
                    ui.link(f"Open {done.page.name}", address, new_tab=True)
                for line in done.lines:
                    ui.label(legible(self._folder.shortened(line))).classes("line note")

        pressed = button(label, run, strong=True)
        outcome = ui.element().classes("outcome")
