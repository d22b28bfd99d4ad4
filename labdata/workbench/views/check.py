"""Check: the three linked curves, and what can be done at a point or over a stretch of them."""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil, floor
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments

from labdata.description.keys import Key, value_at
from labdata.result.headline import display_of
from labdata.result.places import runs_around, spots_of, stretches_of
from labdata.result.schema import DoubtData
from labdata.units.display import legible
from labdata.workbench import edits
from labdata.workbench.channel_edits import as_logged, channels_behind, greatest_step
from labdata.workbench.document import Changes
from labdata.workbench.plots.curves import LOGGED, Curves, Limits, Looking, has_joint_curve
from labdata.workbench.plots.parts import figure
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.findings import Findings
from labdata.workbench.views.form import choice
from reduction.arrays import Floats

_MAIN = ("force", "displacement", "joint_strain")
# Plotly's own events hold the whole trace.
# A click waits, since drawing it at once would spoil a double click.
_CLICKED = """(event) => {
  clearTimeout(window.click);
  if (event.points?.length) window.click = setTimeout(() => emit(event.points[0].customdata), 300);
}"""
_DOUBLE_CLICKED = "() => setTimeout(() => clearTimeout(window.click), 50)"
_DRAGGED = "(event) => event.range && emit(event.range.x)"
_ZOOMED = "(event) => Object.keys(event).some((key) => key.includes('axis.')) && emit(event)"


class Check:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._bench, self._looking = editor, editor.bench, Looking()
        self._curves: Curves | None = None
        self._cycle, self._picked_on = 0, ""
        self._dragged: tuple[int, int] | None = None
        with ui.element().classes("split"):
            with ui.element().classes("main curves") as self._whole:
                self._toolbar()
                self._plots = {"history": self._plot("history")}
                self._actions = ui.element().classes("actions")
                with ui.element().classes("pair"):
                    self._plots |= {name: self._plot(name) for name in ("loops", "joint")}
            with ui.element().classes("side"):
                self._findings = Findings(editor, self._show_doubts)
        self._plots["history"].on("plotly_selected", self._selected, js_handler=_DRAGGED)

    def _toolbar(self) -> None:
        with ui.element().classes("toolbar"):
            self._series = choice({}, "History of", on_change=self._other_series).classes("series")
            if self._bench.document:
                ui.label("Drag to")
                ways = {"zoom": "zoom", "select": "mark a stretch"}
                toggle = ui.toggle(ways, value="zoom", on_change=lambda e: self._drag_to(e.value))
                toggle.props("dense no-caps unelevated")
            ui.space()
            for icon, label, by in (("chevron_left", "Previous", -1), ("chevron_right", "Next", 1)):
                step = ui.button(icon=icon, on_click=partial(self._step, by)).props("dense flat")
                step.props["aria-label"] = f"{label} cycle"
                if by < 0:
                    self._cycle_label = ui.label().classes("cycle")
            button("Show all", self._show_all)

    def _plot(self, name: str) -> ui.plotly:
        plot = ui.plotly(figure([])).classes(name)
        plot.on("plotly_click", partial(self._clicked, name), js_handler=_CLICKED)
        plot.on("plotly_doubleclick", js_handler=_DOUBLE_CLICKED)
        return plot.on("plotly_relayout", partial(self._zoomed, name), js_handler=_ZOOMED)

    def show(self) -> None:
        result, looking = self._bench.result, self._looking
        self._whole.visible = result is not None
        self._findings.show()
        if not result or (self._curves and self._curves.result is result):
            return
        logged = {name: self._logged(key) for name, key in self._behind(*_MAIN).items()}
        known = {name: values for name, values in logged.items() if values is not None}
        before, self._curves = self._curves, Curves(result, known)
        length = self._curves.length
        if looking.window and before and length > before.length - 1 == looking.window[1]:
            looking.window = looking.window[0], length - 1  # it follows a log that grows
        if (looking.window and looking.window[1] >= length) or (looking.picked or 0) >= length:
            looking.window, looking.picked, self._dragged = None, None, None
        looking.ringed, looking.stretches = [], [self._dragged] if self._dragged else []
        if looking.series not in self._curves.series:
            looking.series = "displacement"
        labels = {name: legible(each.label) for name, each in self._curves.series.items()}
        self._series.set_options(labels, value=looking.series)
        self._draw()

    def _draw(self, *names: str) -> None:
        assert self._curves
        curves, cycles = self._curves, self._curves.result.view["cycles"]
        self._plots["joint"].visible = has_joint_curve(curves.result)
        drawn = {"history": curves.history, "loops": curves.loops, "joint": curves.joint}
        for name in names or drawn:
            if self._plots[name].visible:
                self._plots[name].update_figure(drawn[name](self._looking))
        self._cycle = min(self._cycle, len(cycles))
        self._cycle_label.text = (
            f"Cycle {self._cycle} of {len(cycles)}, level {cycles[self._cycle - 1]['level']}"
            if self._cycle
            else "Step through cycles"
        )
        self._actions.clear()
        with self._actions:
            self._offer()

    def _offer(self) -> None:
        assert self._curves
        result, sample = self._curves.result, self._looking.picked
        if self._dragged:
            return self._offer_stretch(*self._dragged)
        if sample is None:
            doing = "to pin a point or leave out its run" if self._bench.document else "to read it"
            ui.label(f"Click a curve {doing}. Drag to zoom; double-click to zoom out.").classes(
                "note"
            )
            return None
        at, display = result.record.isel(sample=sample), display_of(result.view)
        reach, force = (display.text(float(at[n]), n) for n in ("displacement", "force"))
        ui.label(f"Sample {sample}: {reach}, {force}").classes("picked")
        if not self._bench.document:
            return None
        if pins := list(edits.pins_at(result, sample, by_strain=self._picked_on == "joint")):
            ui.label("Pin as")
        for label, changes in pins:
            self._action(label, lambda _, changes=changes: changes)
        if run := int(at["run"]):
            self._action(f"Leave out run {run}", partial(edits.leave_out_run, run=run))
        return None

    def _offer_stretch(self, first: int, last: int) -> None:
        series = self._looking.series
        ui.label(f"Samples {first} to {last}").classes("picked")
        self._action("Leave out", partial(edits.leave_out, first=first, last=last))
        for name, key in self._behind(series).items():
            reset, logged = partial(edits.reset, channel=key), self._logged(key)
            # The record may have had the very step taken out already.
            if logged is not None and (step := greatest_step(logged, first, last)):
                self._action(f"{name} jumped", partial(reset, moment=step)).tooltip(
                    f"Take out its step at sample {step}"
                )
            self._action(f"{name} was reset at rest", partial(reset, moment=[first, last])).tooltip(
                "The specimen stood still over the whole stretch"
            )

    def _behind(self, *series: str) -> dict[str, Key]:
        """The description's channels that these series are made from, by name."""
        result, document = self._bench.result, self._bench.document
        found: dict[str, Key] = {}
        for name in series if result and document else ():
            assert result
            if name.startswith(LOGGED):
                found |= {n: k for n, k in self._behind(*_MAIN).items() if LOGGED + n == name}
            elif name in result.record:
                found |= channels_behind(result, name, self._editor.document.tables)
        return found

    def _logged(self, channel: Key) -> Floats | None:
        assert self._bench.result
        given = value_at(self._editor.document.tables, channel)
        return as_logged(self._bench.overview, given, self._bench.result.record.sizes["sample"])

    def _action(self, label: str, changes: Callable[..., Changes]) -> ui.button:
        async def act() -> None:
            self._looking.picked, self._dragged, self._looking.stretches = None, None, []
            self._draw()
            await self._editor.attempt(changes)

        return button(label, act)

    def _clicked(self, name: str, event: GenericEventArguments) -> None:
        if self._curves and isinstance(event.args, int) and 0 <= event.args < self._curves.length:
            self._looking.picked, self._picked_on, self._dragged = event.args, name, None
            self._looking.stretches = []
            self._draw()

    def _selected(self, event: GenericEventArguments) -> None:
        self._dragged = self._samples_within(event.args)
        self._looking.picked, self._looking.stretches = (
            None,
            [self._dragged] if self._dragged else [],
        )
        self._draw()

    def _zoomed(self, name: str, event: GenericEventArguments) -> None:
        (x, y), looking = (_limits(event.args, each) for each in ("xaxis", "yaxis")), self._looking
        if name == "history":
            looking.window, self._cycle = self._samples_within(x) if x else None, 0
            return self._draw()
        old_x, old_y = looking.boxes.get(name, (None, None)) if x or y else (None, None)
        looking.boxes[name] = x or old_x, y or old_y
        return self._draw(name)

    def _samples_within(self, limits: Sequence[float]) -> tuple[int, int] | None:
        assert self._curves
        first, last = max(0, floor(min(limits))), min(self._curves.length - 1, ceil(max(limits)))
        return (first, last) if first < last else None

    def _step(self, by: int) -> None:
        assert self._curves
        cycles = self._curves.result.view["cycles"]
        self._cycle = (self._cycle + by) % (len(cycles) + 1)
        cycle = cycles[self._cycle - 1] if self._cycle else None
        self._looking.window = cycle and (cycle["start_sample"], cycle["end_sample"])
        self._draw()

    def _show_all(self) -> None:
        self._looking = Looking(self._looking.series, dragging=self._looking.dragging)
        self._cycle, self._dragged = 0, None
        self._draw()

    def _show_doubts(self, doubts: Sequence[DoubtData]) -> None:
        """Ring their points, and bring forward the runs that these or their reasons lie in."""
        assert self._curves
        data, looking = self._curves.result.view, self._looking
        looking.ringed, looking.stretches = spots_of(data, doubts), stretches_of(data, doubts)
        samples = [each for stretch in looking.stretches for each in stretch] or [
            spot.sample for spot in looking.ringed if spot.sample is not None
        ]
        looking.window = runs_around(data, samples)
        looking.boxes, looking.picked, self._dragged, self._cycle = {}, None, None, 0
        self._draw()

    def _other_series(self) -> None:
        if self._series.value and self._series.value != self._looking.series:
            self._looking.series = self._series.value
            self._draw("history")

    def _drag_to(self, way: str) -> None:
        self._looking.dragging = way
        self._draw("history")


def _limits(changed: dict[str, Any], axis: str) -> Limits | None:
    ends = changed.get(f"{axis}.range") or [changed.get(f"{axis}.range[{i}]") for i in range(2)]
    return None if None in ends else (float(ends[0]), float(ends[1]))
