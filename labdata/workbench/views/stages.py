"""Strains: one stage at a time, on the specimen."""

from functools import partial

from nicegui import ui

from labdata.result import Result
from labdata.result.doubts import Marks, folded, ordinate_of
from labdata.result.headline import display_of
from labdata.result.schema import ResultData
from labdata.units.display import legible
from labdata.workbench.bench import Bench
from labdata.workbench.plots.parts import figure
from labdata.workbench.plots.specimen import strain_bars, strains_on_specimen
from labdata.workbench.views.texts import Lines


class Stages:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._drawn: tuple[Result | None, int] = None, 0
        self._none = ui.label("This test has no strain gauges. Add them under Describe.").classes(
            "note"
        )
        with ui.element().classes("split") as self._whole:
            with ui.element().classes("main curves"):
                with ui.element().classes("toolbar"):
                    for icon, label, by in (
                        ("chevron_left", "Previous", -1),
                        ("chevron_right", "Next", 1),
                    ):
                        step = ui.button(icon=icon, on_click=partial(self._step, by)).props(
                            "dense flat"
                        )
                        step.props["aria-label"] = f"{label} stage"
                    self._slider = ui.slider(min=0, max=1, value=0, on_change=self.show)
                self._label = ui.label().classes("picked stage")
                self._sketch = ui.plotly(figure([])).classes("strained")
                self._key = ui.label().classes("note")
            with ui.element().classes("side wide"):
                self._doubts = Lines("Doubts", "problem")
                self._warnings = Lines("Warnings", "warning", folded=True)
                self._bars = ui.plotly(figure([])).classes("bars")
                self._remarks = Lines("Remarks at this stage", "note")

    def _step(self, by: int) -> None:
        self._slider.value = min(max(self._slider.value + by, 0), self._slider.props["max"])

    def show(self) -> None:
        result = self._bench.result
        gauged = bool(result and result.view["gauges"] and result.view["stages"])
        self._none.visible, self._whole.visible = bool(result) and not gauged, gauged
        if not result or not gauged:
            return
        data, first = result.view, self._drawn[0] is None
        self._slider.props["max"] = len(data["stages"]) - 1
        stage = _most_loaded(data) if first else min(self._slider.value, len(data["stages"]) - 1)
        if self._drawn[0] is result and self._drawn[1] == stage:
            return
        self._drawn, self._slider.value = (result, stage), stage
        self._label.text = legible(_stage_text(data, stage))
        sketch, bars = strains_on_specimen(data, stage), strain_bars(data, stage)
        self._sketch.visible = bool(sketch)
        self._sketch.update_figure(sketch or figure([]))
        self._key.text = (
            "Tension is red. A square is beyond the yield strain. "
            "Gauges with no position are not drawn."
            if sketch
            else "The specimen is drawn once it has a joint type, and its members' depths."
        )
        self._bars.style(f"height: {bars['layout']['height']}px").update_figure(bars)
        doubts = [each for key in ("stages", "strains") for each in Marks(data).about(key)]
        self._doubts.show(folded(doubts, display_of(data), ordinate_of(data)))
        self._warnings.show(data["warnings"])
        flagged = (
            each for each in data["strains"] if each["stage_index"] == stage and each["flag"]
        )
        self._remarks.show([f"{each['gauge']}: {each['flag']}" for each in flagged])


def _most_loaded(data: ResultData) -> int:
    return max(range(len(data["stages"])), key=lambda i: abs(data["stages"][i]["force"] or 0))


def _stage_text(data: ResultData, index: int) -> str:
    stage, display = data["stages"][index], display_of(data)
    facts = [f"run {stage['run']}"] if stage["run"] else []
    facts += [
        display.text(v, kind)
        for kind in ("force", "displacement")
        if (v := stage[kind]) is not None
    ]
    return ", ".join([f"Stage {stage['stage']} ({index + 1} of {len(data['stages'])})", *facts])
