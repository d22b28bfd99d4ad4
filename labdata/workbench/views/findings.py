"""Beside the curves: the doubts with their choices, the latest runs, and the headline."""

from collections.abc import Callable, Sequence
from functools import partial

from nicegui import ui

from labdata.description.keys import Key, value_at
from labdata.result.doubts import listed, name_of, ordinate_of, what_next
from labdata.result.headline import display_of, headline, switched_off
from labdata.result.latest import latest_runs
from labdata.result.places import spots_of, stretches_of
from labdata.result.schema import DoubtData, ResultData
from labdata.units.display import legible
from labdata.workbench import edits
from labdata.workbench.channel_edits import channel_name
from labdata.workbench.document import Changes
from labdata.workbench.views.editor import Editor, button
from labdata.workbench.views.form import Form, Part, label_of
from labdata.workbench.views.texts import Lines, heading

_MOST_FIELDS = 4


class Findings:
    def __init__(self, editor: Editor, show_place: Callable[[Sequence[DoubtData]], None]) -> None:
        self._editor, self._bench, self._show_place = editor, editor.bench, show_place
        self._form, document = Form(editor), editor.bench.document
        with ui.element() as above:
            self._parts = [
                Part(lambda: self._bench.grown and self._latest_lines(), self._following),
                Part(lambda: (self._data["doubts"], document and document.text), self._doubts),
            ]
        # One of these may be why there is no result.
        self._own = Part(lambda: [each.label for each in self._by_hand()], self._chips)
        with ui.element() as below:
            self._warnings = Lines("Warnings", "warning")
            self._parts.append(Part(self._headline_rows, self._headline))
            self._last = Lines("Last runs", "", folded=True)
            self._assumed = Lines("Assumed or left out", "note", folded=True)
            self._notes = Lines("Notes", "note", folded=True)
        self._of_result = above, below

    @property
    def _data(self) -> ResultData:
        assert self._bench.result
        return self._bench.result.view

    def show(self) -> None:
        self._own.show()
        for each in self._of_result:
            each.visible = self._bench.result is not None
        if not self._bench.result:
            return
        for part in self._parts:
            part.show()
        if self._bench.document:
            self._form.show()
        self._warnings.show(self._data["warnings"])
        self._last.show([] if self._bench.grown else [line for line, _ in self._latest_lines()])
        self._assumed.show(self._data["assumptions"] + switched_off(self._data))
        self._notes.show(self._data["notes"])

    def _latest_lines(self) -> list[tuple[str, bool]]:
        display, ratio = (
            display_of(self._data),
            self._data["provenance"]["settings"]["ultimate_ratio"],
        )
        return [
            (
                f"Run {run['run']}, {way}: {share:.0%} of the peak, with "
                f"{display.text(run['peak_force'], 'force')} and "
                f"{display.text(run['peak_displacement'], 'displacement')}."
                + (f" The ultimate point, at {ratio:.0%}, is reached." if fallen else ""),
                fallen,
            )
            for way, run, share, fallen in latest_runs(self._data)
        ]

    def _following(self) -> None:
        if self._bench.grown:
            heading("Following the log")
            for line, fallen in self._latest_lines():
                ui.label(line).classes("line latest" + (" problem" if fallen else ""))

    def _doubts(self) -> None:
        by_reason: dict[str, list[DoubtData]] = {}
        for doubt in self._data["doubts"] or []:
            by_reason.setdefault(doubt["reason"], []).append(doubt)
        if by_reason:
            heading("Doubts")
        else:
            checked = self._data["doubts"] is not None
            ui.label("No doubts." if checked else "Saved without a second opinion.").classes(
                "clear"
            )
        for reason, doubts in by_reason.items():
            with ui.element().classes("doubt"):
                first, *rest = dict.fromkeys(name_of(each["about"]) for each in doubts)
                more = f", and {len(rest)} more" if rest else ""
                ui.label(first[0].upper() + first[1:] + more).classes("subject")
                ui.label(legible(" ".join([reason, *self._advice(doubts)])))
                if rest:
                    ui.label(f"Also {listed(rest)}.").classes("note")
                self._choices(doubts)

    def _advice(self, doubts: Sequence[DoubtData]) -> list[str]:
        """A key is named only where no button or field stands for it."""
        tables = self._bench.document.tables if self._bench.document else None
        offered = [
            tables is not None
            and (each["settled_by"] == "analysis.confirmed" or edits.settling_keys([each], tables))
            for each in doubts
        ]
        told = [d | {"settled_by": ""} if o else d for d, o in zip(doubts, offered, strict=True)]
        return what_next(told, display_of(self._data), ordinate_of(self._data))

    def _choices(self, doubts: Sequence[DoubtData]) -> None:
        data, editor, document = self._data, self._editor, self._bench.document
        with ui.element().classes("actions"):
            if any(each["about"].startswith(("strains", "stages")) for each in doubts):
                button("Show me", partial(editor.turn_to, "Strains"), strong=True)
            elif spots_of(data, doubts) or stretches_of(data, doubts):
                button("Show me", partial(self._show_place, doubts), strong=True)
            if not document:
                return
            offered = [
                *edits.second_opinions(data, doubts),
                *edits.remedies(doubts, document.tables),
            ]
            for label, changes in offered:
                button(label, partial(self._make, changes))
            button("It is right", partial(self._confirm, doubts))
        if keys := edits.settling_keys(doubts, document.tables)[:_MOST_FIELDS]:
            with ui.element().classes("fields"):
                for key in keys:
                    self._form.field(key, self._label(key))

    async def _confirm(self, doubts: Sequence[DoubtData]) -> None:
        reasons = dict.fromkeys(each["reason"] for each in edits.also_confirmed(self._data, doubts))
        question = "\n\n".join(["This would confirm the numbers of these doubts too.", *reasons])
        if not reasons or await self._editor.ask(question, "Confirm them all", "Cancel"):
            await self._editor.attempt(partial(edits.confirm, doubts=doubts))

    def _label(self, key: Key) -> str:
        if key[0] in ("channels", "panel") and len(key) > 2:
            owner = channel_name(value_at(self._editor.document.tables, key[:-1]))
            return legible(f"{label_of(str(key[-1]))} of {owner}")
        return ", ".join([label_of(str(key[-1])), *map(str, reversed(key[1:-1]))])

    def _by_hand(self) -> list[edits.Choice]:
        return list(edits.made_by_hand(self._bench.document.tables)) if self._bench.document else []

    def _chips(self) -> None:
        if choices := self._by_hand():
            heading("Your own choices")
        for label, changes in choices:
            with ui.element().classes("file own"):
                ui.label(legible(label))
                button("Take back", partial(self._make, changes)).props("flat size=sm")

    async def _make(self, changes: Changes) -> None:
        await self._editor.attempt(lambda _: changes)

    def _headline_rows(self) -> list[tuple[str, str]]:
        return headline(self._data, display_of(self._data))

    def _headline(self) -> None:
        heading("Results")
        with ui.element().classes("headline"):
            for label, value in self._headline_rows():
                ui.label(label)
                ui.label(legible(value)).classes("doubted" if "in doubt" in value else "value")
