"""How the views change the description, and what the user is told if they cannot."""

import asyncio
from collections.abc import Callable
from typing import Any

from nicegui import ui

from labdata.description.keys import Key, dotted
from labdata.errors import InputError
from labdata.units.display import legible
from labdata.workbench.bench import Bench
from labdata.workbench.document import ChangedElsewhere, Changes, Document


class Editor:
    def __init__(self, bench: Bench, turn_to: Callable[[str], object]) -> None:
        self.bench, self.turn_to = bench, turn_to
        self._asking = asyncio.Lock()
        # Made once, since the element that asks may be redrawn while it waits for the answer.
        with ui.dialog().props("persistent") as self._dialog, ui.card():
            self._question = ui.label().classes("question")
            with ui.row():
                self._yes = button("", lambda: self._dialog.submit(True), strong=True)
                self._no = button("", lambda: self._dialog.submit(False))

    @property
    def document(self) -> Document:
        assert self.bench.document
        return self.bench.document

    @property
    def system(self) -> str:
        return "us" if str(self.document.value("report", "units")).lower() == "us" else "si"

    async def ask(self, question: str, yes: str, no: str) -> bool:
        async with self._asking:
            self._question.text, self._yes.text, self._no.text = legible(question), yes, no
            return bool(await self._dialog)

    def say(self, message: object, *, bad: bool = True) -> None:
        with self._dialog.client:
            ui.notify(
                legible(self.bench.folder.shortened(str(message))),
                type="negative" if bad else "info",
                multi_line=True,
                close_button="Close" if bad else False,
                timeout=15_000 if bad else 4000,
            )

    async def enter(self, key: Key, value: object) -> None:
        """For a field, which keeps what was typed and shows its own error."""
        await self.settle_outdated()
        if not await self._save(lambda: self.document.enter(key, value)):
            self.document.errors.setdefault(key, "not saved")
            self.bench.tell()

    async def settle_outdated(self) -> None:
        """What waits to be saved must not replace a newer value unasked."""
        for key in self.document.outdated():
            if await self.may_replace(key):
                self.document.insist(key)
            else:
                self.document.forget(key)
            self.bench.tell()

    async def may_replace(self, key: Key) -> bool:
        return await self.ask(
            f"{dotted(key)} was changed in the file while you were typing over it.",
            "Keep what I typed",
            "Take the file's value",
        )

    async def review_unsaved(self) -> None:
        lines = [f"{dotted(key)}: {self.document.error_at(key)}" for key in self.document.unsaved]
        if await self.ask("\n".join(["These are not saved.", *lines]), "Discard them", "Keep them"):
            for key in list(self.document.unsaved):
                self.document.forget(key)
            self.bench.tell()

    async def change(self, changes: Callable[[dict[str, Any]], Changes]) -> bool:
        """`changes` is given the tables, and is asked again if the file has changed meanwhile."""
        return await self._save(lambda: self.document.change(changes(self.document.tables)))

    async def attempt(self, changes: Callable[[dict[str, Any]], Changes]) -> None:
        """For an action on a curve. It is taken back if the test cannot be reduced with it."""
        before = self.document.text
        if await self.change(changes) and self.bench.problem and self.document.text != before:
            self.say(self.bench.problem)
            await self._save(lambda: self.document.undo(for_good=True))

    async def undo(self) -> None:
        await self._save(self.document.undo)

    async def redo(self) -> None:
        await self._save(self.document.redo)

    async def _save(self, action: Callable[[], None]) -> bool:
        try:
            action()
        except ChangedElsewhere:
            self.document.reload()
            self.bench.tell()
            if self.document.unreadable or action in (self.document.undo, self.document.redo):
                self.say(f"{self.document.path.name} was changed elsewhere, and is left as it is.")
                return False
            agreed = await self.ask(
                f"{self.document.path.name} was changed in another tab or program. The page now "
                "shows that version, and your own change has not been saved.",
                "Add my change to it",
                "Leave it as it is",
            )
            for key in self.document.outdated() if agreed else ():
                self.document.insist(key)
            return agreed and await self._save(action)
        except InputError as error:
            self.say(error)
            return False
        self.bench.tell()
        await self.bench.refresh()
        return True


def button(label: str, action: Callable[[], object], *, strong: bool = False) -> ui.button:
    look = "no-caps dense " + ("unelevated" if strong else "outline")
    return ui.button(legible(label), on_click=action).props(look)
