"""Describe: the specimen and the rig as a form, beside a drawing that follows the numbers."""

from functools import partial

from nicegui import ui

from labdata.description.fields import as_list
from labdata.description.keys import Key
from labdata.workbench.plots.parts import figure
from labdata.workbench.plots.specimen import drawing
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import Form, Part, label_of, plain_keys
from labdata.workbench.views.gauge_grid import GaugeGrid
from labdata.workbench.views.texts import Lines, heading

_COLUMN, _BEAM, _OTHER = (("specimen", name) for name in ("column", "beam", "other_beam"))
_BARS = ("count", "diameter", "size", "yield_strength", "centroid")
_HOOPS = ("sets", "legs", "diameter", "size", "spacing", "yield_strength")


class Describe:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._form = editor, Form(editor)
        self._parts: list[Part] = []
        self._added: dict[Key, int] = {}
        self._drawn: object = None
        with ui.element().classes("split"):
            with ui.element().classes("main"):
                self._specimen()
                self._gauges()
                with ui.expansion("Analysis").classes("section"):
                    self._form.fields(("analysis",), plain_keys(("analysis",)))
                with ui.expansion("The description's file").classes("section"):
                    self._text = ui.label().classes("source")
            with ui.element().classes("side"):
                self._wanted = ui.label(
                    "The joint is drawn here once it has a type, and a depth of column and of beam."
                ).classes("note")
                self._drawing = ui.plotly(figure([])).classes("drawing")
                self._missing = Lines("Not yet computed: see the shaded fields", "note")
                self._warnings = Lines("Warnings", "warning")

    def show(self) -> None:
        document, result = self._editor.document, self._editor.bench.result
        for part in self._parts:
            part.show()
        self._form.show()
        self._grid.show()
        self._text.text = document.text
        lacking = result.view["switched_off"] if result else []
        self._missing.show([each["result"][0].upper() + each["result"][1:] for each in lacking])
        self._warnings.show(result.warnings if result else [])
        gauges = result.view["gauges"] if result else []
        if document.description and (state := (document.text, gauges)) != self._drawn:
            self._drawn, drawn = state, drawing(document.description, gauges)
            self._wanted.visible, self._drawing.visible = not drawn, bool(drawn)
            self._drawing.update_figure(drawn or figure([]))

    def _specimen(self) -> None:
        form = self._form
        heading("Specimen")
        form.table(("specimen",), ("name", "joint", "concrete_strength", "axial_load"))
        heading("Rig")
        form.table(("rig",), ("loaded_at", "p_delta"))
        heading("Column")
        form.table(_COLUMN, ("width", "depth", "height", "cover"))
        self._layers((*_COLUMN, "bars"), _BARS[:-1])
        heading("Beam")
        form.table(_BEAM, ("width", "depth", "length", "lever_arm"))
        self._layers((*_BEAM, "top_bars"), _BARS)
        self._layers((*_BEAM, "bottom_bars"), _BARS)
        with (
            ui.expansion("Slab bars, or a second beam that differs").classes("more").props("dense")
        ):
            self._layers((*_BEAM, "slab_bars"), _BARS)
            heading("The second beam")
            form.table(_OTHER, ("width", "depth", "length", "lever_arm"))
            self._layers((*_OTHER, "top_bars"), _BARS)
            self._layers((*_OTHER, "bottom_bars"), _BARS)
        heading("Joint")
        self._layers(("specimen", "hoops"), _HOOPS)
        ui.label("The rectangle across which the diagonal gauges run").classes("subheading")
        form.table(("panel",), ("width", "height"))

    def _layers(self, place: Key, first: tuple[str, ...]) -> None:
        def given() -> int:
            return len(as_list(self._editor.document.value(*place) or []))

        def count() -> int:
            return max(1, given() + (self._added.get(place) == given()))

        def add() -> None:
            self._added[place] = given()
            self.show()

        def build() -> None:
            for index in range(count()):
                name = label_of(str(place[-1]))
                with ui.row().classes("subheading"):
                    ui.label(f"{name}, layer {index + 1}" if count() > 1 else name)
                    if count() > 1:
                        button("Remove", partial(remove, index)).props("flat size=sm")
                    if index == count() - 1:
                        button("Add a layer or size", add).props("flat size=sm")
                self._form.table((*place, index), first)

        async def remove(index: int) -> None:
            self._added.pop(place, None)
            document = self._editor.document
            # The later layers move up, so what waits in them would land in another.
            for key in [each for each in document.unsaved if each[: len(place)] == place]:
                if int(key[len(place)]) >= index:
                    document.forget(key)
            await self._editor.change(lambda _: {(*place, index): None})

        self._parts.append(Part(count, build))

    def _gauges(self) -> None:
        def sheet() -> None:
            if self._editor.document.value("demec"):
                heading("DEMEC sheet")
                usual = (
                    "gauge_factor",
                    "reference",
                    "gauge_length",
                    "stud_length",
                    "shape",
                    "zero",
                )
                self._form.table(("demec",), usual, without=["path"])

        self._parts.append(Part(lambda: bool(self._editor.document.value("demec")), sheet))
        heading("Strain gauges")
        self._grid = GaugeGrid(self._editor)
