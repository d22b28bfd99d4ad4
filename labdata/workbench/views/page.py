"""The whole page: a bar, and one view at a time under it."""

from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Protocol

from nicegui import ui

from labdata.description.keys import Key, dotted
from labdata.description.loading import is_description
from labdata.errors import InputError
from labdata.result.headline import counted
from labdata.units.display import legible
from labdata.workbench.bench import Bench
from labdata.workbench.folder import Folder
from labdata.workbench.starting import description_of
from labdata.workbench.views.check import Check
from labdata.workbench.views.describe import Describe
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.finish import Finish
from labdata.workbench.views.form import Part
from labdata.workbench.views.stages import Stages
from labdata.workbench.views.start import Start

_LOOK_EVERY, _PROGRESS_EVERY = 1.0, 0.25  # seconds
# The toolkit asks Plotly to resize a plot as its view is hidden. Plotly declines, which is right.
_HIDDEN_PLOTS = """<script>addEventListener("unhandledrejection", (event) => {
  if (event.reason?.message?.startsWith("Resize must be passed")) event.preventDefault();
});</script>"""


class View(Protocol):
    def show(self) -> None: ...


def build_page(folder: Folder, name: str, view: str | None) -> None:
    """`name` is of a description, a saved result or a log within the folder, or is empty."""
    ui.add_css(files(__package__).joinpath("page.css").read_text("utf-8"))
    ui.add_head_html(_HIDDEN_PLOTS)
    ui.colors(primary="#0060a0", info="#37474f")
    try:
        path, problem = folder.path(name) if name else None, ""
    except InputError as error:
        path, problem = None, str(error)
    is_test = path and (is_description(path) or path.name == "results.json")
    bench = Bench(folder, path if is_test else None)
    bench.problem = problem
    Page(bench, view, None if is_test else path)


class Page:
    def __init__(self, bench: Bench, view: str | None, log: Path | None) -> None:
        self._bench, self._editor, self._log = bench, Editor(bench, self._turn_to), log
        makers = {
            "Start": partial(Start, self._editor),
            "Describe": partial(Describe, self._editor) if bench.document else None,
            "Check": partial(Check, self._editor) if bench.path else None,
            "Strains": partial(Stages, bench) if bench.path else None,
            "Finish": partial(Finish, self._editor),
        }
        self._makers = {name: make for name, make in makers.items() if make}
        self._views: dict[str, View] = {}
        self._chosen = view in self._makers
        self._bar(view if self._chosen else "Check" if bench.path else "Start")
        self._problem = ui.label().classes("problem banner")
        self._unknown = Part(lambda: self._editor.document.unknown_keys(), self._offer_removal)
        self._holders = {
            name: ui.element().classes(f"view {name.lower()}") for name in self._makers
        }
        bench.listeners.append(self._show)
        self._show()
        ui.timer(0, self._begin, once=True)
        ui.timer(_PROGRESS_EVERY, self._show_progress)

    def _bar(self, first: str | None) -> None:
        with ui.element("header").classes("bar"):
            self._title = ui.label("labdata").classes("title")
            self._synthetic = ui.label("synthetic data").classes("note")
            with ui.tabs().props("dense no-caps") as self._tabs:
                for name in self._makers:
                    ui.tab(name)
            self._tabs.value = first
            self._tabs.on_value_change(self._turn)
            ui.space()
            self._unsaved = ui.button(on_click=self._editor.review_unsaved, color="negative")
            self._unsaved.props("flat dense no-caps").visible = False
            self._status = ui.label().classes("status")
            if self._bench.document:
                self._undo = ui.button("Undo", icon="undo", on_click=self._editor.undo)
                self._redo = ui.button("Redo", icon="redo", on_click=self._editor.redo)
                for each in (self._undo, self._redo):
                    each.props("flat dense no-caps")
            self._progress = ui.linear_progress(show_value=False, size="3px").props(
                "instant-feedback"
            )

    async def _begin(self) -> None:
        if self._log:
            start = self._views["Start"]
            assert isinstance(start, Start)
            await start.begin(partial(description_of, self._log, self._bench.folder), self._log)
        await self._bench.refresh()
        if self._bench.problem and not self._chosen and self._tabs.value == "Check":
            self._turn_to("Start")
        ui.timer(_LOOK_EVERY, self._follow)

    async def _follow(self) -> None:
        if await self._bench.follow() and not self._editor.document.unreadable:
            self._editor.say("The description was changed elsewhere.", bad=False)
            await self._editor.settle_outdated()

    def _offer_removal(self) -> None:
        for key in self._editor.document.unknown_keys():
            button(f"Take {dotted(key)} out of the file", partial(self._remove, key)).props("flat")

    async def _remove(self, key: Key) -> None:
        await self._editor.change(lambda _: {key: None})

    def _turn_to(self, view: str) -> None:
        self._tabs.value = view

    def _turn(self) -> None:
        self._show(turned=True)

    def _show(self, *, turned: bool = False) -> None:
        bench, current = self._bench, str(self._tabs.value)
        if new := current not in self._views:
            with self._holders[current]:
                self._views[current] = self._makers[current]()
        for name, holder in self._holders.items():
            holder.visible = name == current
        view = self._views[current]
        if (new or turned) and isinstance(view, Start | Finish):
            view.opened()
        view.show()
        problem = bench.problem
        if "which channel is the" in problem:  # the command's message is about its options
            problem = "Under Start, say which channel is the force, and which the displacement."
        self._problem.text, self._problem.visible = legible(problem), bool(problem)
        if bench.result:
            self._title.text = legible(bench.result.name)
        self._synthetic.visible = bool(bench.result and bench.result.view["synthetic"])
        if document := bench.document:
            self._undo.enabled, self._redo.enabled = document.can_undo, document.can_redo
            waiting = len(document.unsaved)
            self._unsaved.text = f"{counted(waiting, 'field')} not saved"
            self._unsaved.visible = waiting > 0
            self._unknown.show()
        self._show_progress()

    def _show_progress(self) -> None:
        bench, step = self._bench, self._bench.work.step
        resting = bench.folder.name(bench.path) if bench.path else str(bench.folder.root)
        self._status.text = legible(f"{step.label}…" if step else resting)
        self._progress.visible = step is not None
        if step:
            self._progress.value = step.done / step.total if step.total else 0
            if self._progress.props.get("indeterminate") != (not step.total):
                self._progress.props["indeterminate"] = not step.total
