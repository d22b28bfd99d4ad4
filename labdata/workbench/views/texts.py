"""Text on the page. It is never taken as markup."""

from collections.abc import Sequence

from nicegui import ui

from labdata.units.display import legible


def heading(text: str) -> None:
    with ui.element("h2"):
        ui.label(legible(text))


class Lines:
    """A heading over sentences, shown only while there are any."""

    def __init__(self, title: str, look: str, *, folded: bool = False) -> None:
        self._title, self._look, self._folded = title, look, folded
        self._lines: Sequence[str] = ()
        self._holder = ui.element().classes("part")

    def show(self, lines: Sequence[str]) -> None:
        if list(lines) == list(self._lines):
            return
        self._lines = lines
        self._holder.clear()
        if not lines:
            return
        with self._holder:
            if not self._folded:
                heading(self._title)
            fold = f"{self._title} ({len(lines)})"
            with (
                ui.expansion(fold).props("dense").classes("more") if self._folded else ui.element()
            ):
                for line in lines:
                    ui.label(legible(line)).classes(f"line {self._look}")
