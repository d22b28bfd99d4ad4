"""A test's logs and their channels, and which is the force, the displacement and each diagonal."""

from functools import partial
from typing import Any

import numpy as np
from nicegui import ui
from nicegui.events import ValueChangeEventArguments

from labdata.description.keys import Key, dotted, value_at
from labdata.errors import InputError
from labdata.pipeline.channels.columns import LogColumn
from labdata.pipeline.overview import Overview, own_faults, reference_to
from labdata.units.display import legible, rounded
from labdata.workbench.channel_edits import channel_name, diagonal_keys, with_channel
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import Form, Part, choice
from labdata.workbench.views.texts import Lines, heading
from reduction.arrays import telling_samples

_USUAL = ("unit", "calibration", "sign")
_FURTHER = ("zero", "scale", "resets", "until", "exclude")
_SPARK = """<q-td :props="props"><svg viewBox="0 -1 240 24" class="spark"
preserveAspectRatio="none"><polyline :points="props.value" /></svg></q-td>"""
_HEALTH = """<q-td :props="props" :class="props.value === 'sound' ? '' : 'faulty'">
{{ props.value }}</q-td>"""
_HEADINGS = ("Column", "Name", "Unit", "Record", "Least", "Greatest", "Health", "Used as")


class Channels:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._bench, self._form = editor, editor.bench, Form(editor)
        self._measured: tuple[Overview | None, list[dict[str, Any]]] = None, []
        self._more = False
        heading("Which channel is which")
        ui.label(
            "At first these are guessed from the channels' names, units and shapes. Check them."
        ).classes("note")
        self._roles = Part(self._shape, self._build_roles)
        heading("Channels")
        columns = [{"name": n, "label": n, "field": n, "align": "left"} for n in _HEADINGS]
        self._table = ui.table(columns=columns, rows=[], row_key="key", pagination=0)
        self._table.props("dense flat hide-bottom").classes("channels")
        self._table.add_slot("body-cell-Record", _SPARK)
        self._table.add_slot("body-cell-Health", _HEALTH)
        self._warnings = Lines("Of the reading", "warning")

    def show(self) -> None:
        self._roles.show()
        self._form.show()
        overview, result = self._bench.overview, self._bench.result
        # Until the logs are read the lists are empty, and one that was opened would be shut again.
        self._roles.holder.visible = bool(overview.columns or result or self._bench.problem)
        self._warnings.show(overview.warnings)
        if self._measured[0] is not overview:
            self._measured = overview, []
            with self._table:
                ui.timer(0, partial(self._measure, overview), once=True)
        tables = self._editor.document.tables
        roles = {
            overview.meant_by(value_at(tables, k)): label for k, label in self._slots().items()
        }
        faults: dict[tuple[str, str], list[str]] = {}
        for each in result.view["health"] if result else []:
            faults.setdefault((each["log"], each["channel"]), []).append(each["fault"])
        rows = []
        for column, row in zip(overview.columns, self._measured[1], strict=False):
            found = faults.get((column.log, column.name), []) if result else row["faults"]
            rows.append(
                row | {"Health": ", ".join(found) or "sound", "Used as": roles.get(column, "")}
            )
        if rows != self._table.rows:
            self._table.rows = rows

    async def _measure(self, overview: Overview) -> None:
        several, alone = len(overview.logs) > 1, self._bench.result is None
        try:
            rows = await self._bench.work.run(
                "Looking at the channels",
                lambda: [_row(each, several, with_faults=alone) for each in overview.columns],
            )
        except InputError as error:
            return self._editor.say(error)
        if self._measured[0] is overview:
            self._measured = overview, rows
        return self.show()

    def _slots(self) -> dict[Key, str]:
        first, second, third, fourth = diagonal_keys(self._editor.document.tables)
        return {
            ("channels", "force", 0): "Force",
            ("channels", "displacement", 0): "Displacement",
            first: "Diagonal 1",
            second: "Diagonal 2",
            third: "Diagonal 1 of the other face",
            fourth: "Diagonal 2 of the other face",
            ("channels", "force", 1): "Force of a second actuator",
            ("channels", "displacement", 1): "Displacement of a second actuator",
            ("channels", "shear_strain"): "Joint strain, if it is logged",
            ("channels", "joint_shear"): "Joint shear, if it is logged",
            ("channels", "axial_load"): "Axial load, if it is logged",
            ("channels", "time"): "Time",
        }

    def _shape(self) -> object:
        tables, overview = self._editor.document.tables, self._bench.overview
        given = {key: value_at(tables, key) for key in self._slots()}
        chosen = {k: v and (value_at(v, ("log",)), channel_name(v)) for k, v in given.items()}
        return chosen, [(each.log, each.name) for each in overview.columns], self._more

    def _build_roles(self) -> None:
        tables, slots = self._editor.document.tables, self._slots()
        given = {key: value_at(tables, key) for key in slots}
        diagonals = diagonal_keys(tables)
        # A list has no gaps, so each of its places is offered once the one before it is filled.
        after = {key: (*key[:-1], 0) for key in slots if key[0] == "channels" and key[-1] == 1}
        after |= dict(zip(diagonals[1:], diagonals, strict=False))
        for index, (key, label) in enumerate(slots.items()):
            waits = key in after and given[after[key]] is None
            if given[key] is not None or (not waits and (index < 4 or self._more)):
                held = any(given[later] is not None for later in after if after[later] == key)
                self._role(key, label, given[key], clearable=not held)
        if not self._more:
            button("More channels and corrections", self._show_more).props("flat size=sm")

    def _show_more(self) -> None:
        self._more = True
        self.show()

    def _role(self, key: Key, label: str, given: Any, *, clearable: bool) -> None:
        overview = self._bench.overview
        columns, several = overview.columns, len(overview.logs) > 1
        options = {str(i): _label(each, several) for i, each in enumerate(columns)}
        meant = overview.meant_by(given)
        value = None if given is None else str(columns.index(meant)) if meant else "as written"
        if value == "as written":
            options[value] = legible(channel_name(given))

        async def chosen(event: ValueChangeEventArguments[Any]) -> None:
            column = None if event.value is None else columns[int(event.value)]
            tables = self._editor.document.tables
            taken = [
                name
                for other, name in self._slots().items()
                if other != key and column and overview.meant_by(value_at(tables, other)) is column
            ]
            reference = column and reference_to(column, overview.logs)
            if taken:
                self._editor.say(f"That channel is in use already, as: {taken[0]}.", bad=False)
            if taken or not await self._editor.change(
                partial(with_channel, key=key, reference=reference)
            ):
                self._roles.again()

        with ui.element().classes("fields role"):
            box = choice(options, label, value=value, clearable=clearable, on_change=chosen)
            box.props("stack-label").props["data-key"] = dotted(key)
            if given is not None:
                further = [n for n in _FURTHER if self._more or value_at(given, (n,)) is not None]
                for name in (*_USUAL, *further):
                    self._form.field((*key, name))


def _label(column: LogColumn, several: bool) -> str:
    unit, log = f" ({column.unit})" if column.unit else "", f" in {column.log}" if several else ""
    return legible(f"{column.name}{unit}{log}")


def _row(column: LogColumn, several: bool, *, with_faults: bool) -> dict[str, Any]:
    there = np.flatnonzero(np.isfinite(column.values))
    row = {
        "key": f"{column.log} {column.number} {column.name}",
        "Column": legible(f"{column.log} {column.number}") if several else column.number,
        "Name": legible(column.name),
        "Unit": legible(column.unit),
        "Record": "",
        "faults": own_faults(column) if with_faults else [],
    }
    if not len(there):
        return row
    values = column.values[there]
    kept, least, most = telling_samples(values, values, 480), values.min(), values.max()
    x, y = 240 * there[kept] / len(column.values), 22 * (most - values[kept]) / (most - least or 1)
    points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y, strict=True))
    return row | {"Record": points, "Least": rounded(least, 4), "Greatest": rounded(most, 4)}
