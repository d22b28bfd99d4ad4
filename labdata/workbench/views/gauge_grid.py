"""The gauges as a table that can be typed in, or pasted into from a spreadsheet."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from nicegui import ui
from nicegui.events import GenericEventArguments

from labdata.description.fields import as_list
from labdata.description.forms import entry_at
from labdata.description.keys import value_at
from labdata.errors import InputError
from labdata.units.display import legible
from labdata.workbench.folder import named_files
from labdata.workbench.gauge_rows import COLUMNS, as_row, pasted, with_bows, with_cells
from labdata.workbench.starting import bows_in, sheet_tables
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import text_box

Made = TypeVar("Made")
_GAUGES = ("gauges",)
_SPARE_ROWS = 3
# The grid's own clipboard is not free, so the browser's event is used.
_ON_PASTE = """(event) => {
  const text = event.clipboardData.getData("text/plain");
  if (event.target.tagName === "INPUT" && !/[\\t\\n]/.test(text)) return;
  event.preventDefault();
  const grid = getElement(GRID).api, cell = grid.getFocusedCell();
  grid.stopEditing(true);
  emit({text, row: cell?.rowIndex ?? 0, column: cell?.column.getColId() ?? "name"});
}"""


class GaugeGrid:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        ui.label(
            "One row for each gauge. Type in a cell, or click one and paste from a spreadsheet. "
            "Pasted with their headings, columns may be in any order."
        ).classes("note")
        columns = [
            {"headerName": "", ":valueGetter": "(cell) => cell.node.rowIndex + 1", "width": 48}
            | {"editable": False, "pinned": "left", "suppressNavigable": True, "colId": "number"},
            *({"field": name, "headerName": name, "width": 112} for name in COLUMNS),
        ]
        options = {
            "columnDefs": columns,
            "defaultColDef": {"editable": True, "sortable": False, "cellDataType": "text"},
            "rowData": [],
            "suppressMovableColumns": True,
            "stopEditingWhenCellsLoseFocus": True,
            ":getRowId": "(row) => row.data.number",
        }
        with ui.element().classes("part") as holder:
            self._grid = ui.aggrid(options, theme="balham", auto_size_columns=False)
        self._grid.classes("gauges").on(
            "cellValueChanged", self._typed, ["rowIndex", "colId", "newValue"]
        )
        self._grid.on("gridReady", self._fill, [])
        holder.on("paste", self._pasted, js_handler=_ON_PASTE.replace("GRID", str(self._grid.id)))
        self._error = ui.label().classes("line problem")
        self._listed = ui.label().classes("note")
        with ui.row().classes("actions"):
            button("Remove the row", self._remove)
            self._draft = button("Draft the gauges from the sheet", self._drafted)
            with ui.row() as self._bows:
                self._span = text_box("Span of the hoops' legs")
                button("Remove bowing with the sheet's bows", self._use_bows)
        self._rows: list[dict[str, str]] | None = None

    def show(self) -> None:
        document = self._editor.document
        self._error.text = legible(document.error_at(_GAUGES))
        self._error.visible = bool(self._error.text)
        self._draft.visible = bool(document.value("demec")) and not self._gauges()
        by_hand = [each for each in self._gauges() if value_at(each, ("demec",))]
        self._bows.visible = bool(by_hand) and not any("bowing" in each for each in by_hand)
        table = document.value("gauge_table", "path")
        self._listed.text = legible(f"More gauges are listed in {table}.") if table else ""
        if self._rows is not None and self._rows != self._wanted():
            self._fill()

    def _gauges(self) -> list[Any]:
        return as_list(self._editor.document.value(*_GAUGES) or [])

    def _wanted(self) -> list[dict[str, str]]:
        rows = map(as_row, [*self._gauges(), *[None] * _SPARE_ROWS])
        return [row | {"number": str(index)} for index, row in enumerate(rows)]

    def _fill(self) -> None:
        # Updating the element instead would make a new grid, and lose the cursor.
        self._rows = self._wanted()
        self._grid.run_grid_method("setGridOption", "rowData", self._rows)

    async def _put(self, row: int, cells: list[dict[str, str]]) -> None:
        await self._editor.settle_outdated()
        gauges = self._gauges()
        self._rows = []  # the grid now shows what was typed, and not yet what was made of it
        changed = with_cells(gauges, min(row, len(gauges)), cells, self._editor.system)
        await self._editor.enter(_GAUGES, changed or None)

    async def _typed(self, event: GenericEventArguments) -> None:
        cell = event.args
        await self._put(cell["rowIndex"], [{cell["colId"]: cell.get("newValue") or ""}])

    async def _pasted(self, event: GenericEventArguments) -> None:
        column = event.args["column"]
        try:
            cells = pasted(event.args["text"], column if column in COLUMNS else "name")
        except InputError as error:
            return self._editor.say(error)
        return await self._put(event.args["row"], cells)

    async def _remove(self) -> None:
        script = f"getElement({self._grid.id}).api.getFocusedCell()?.rowIndex ?? null"
        row, gauges = await ui.run_javascript(script, timeout=10), self._gauges()
        if row is None or row >= len(gauges):
            return self._editor.say("Click a cell of the gauge first.", bad=False)
        return await self._editor.enter(_GAUGES, gauges[:row] + gauges[row + 1 :] or None)

    async def _from_sheet(self, job: Callable[[Path], Made]) -> Made | None:
        document = self._editor.document
        (sheet,) = named_files({"demec": document.tables["demec"]}, document.path)
        try:
            return await self._editor.bench.work.run("Reading the sheet", partial(job, sheet))
        except InputError as error:
            self._editor.say(error)
            return None

    async def _drafted(self) -> None:
        description = self._editor.document.path
        if tables := await self._from_sheet(partial(sheet_tables, description=description)):
            await self._editor.enter(_GAUGES, tables.get("gauges"))

    async def _use_bows(self) -> None:
        editor, entry = self._editor, entry_at((*_GAUGES, "bowing", "span"))
        assert entry
        span = entry.value(self._span.value, editor.system)
        if not (span and editor.document.value("demec", "stud_length")):
            editor.say("Give the legs' span here, and the stud length above.", bad=False)
        elif bows := await self._from_sheet(bows_in):
            await editor.enter(_GAUGES, with_bows(self._gauges(), bows, span))
        elif bows is not None:
            editor.say("No heading looks like a bow. Type them in the column bow.", bad=False)
