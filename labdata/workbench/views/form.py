"""Fields for keys of the description. Each saves itself when it is left."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

from nicegui import ui

from labdata.description.forms import Entry, entries_of, entry_at
from labdata.description.keys import Key, dotted
from labdata.units.display import legible
from labdata.workbench.hints import hint_for
from labdata.workbench.views.editor import Editor

_WORDS = {"true": "yes", "false": "no"}
_LABELS = {"p_delta": "P-delta", "yield_strength": "Yield strength", "demec": "DEMEC"}


class Form:
    """Fields that are shown together."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self._fields: list[_Field] = []

    def field(self, key: Key, label: str = "") -> None:
        entry = entry_at(key)
        assert entry, key
        self._fields.append(_Field(self.editor, key, entry, label or label_of(entry.name)))

    def fields(self, place: Key, names: Iterable[str]) -> None:
        with ui.element().classes("fields"):
            for name in names:
                self.field((*place, name))

    def table(self, place: Key, first: Collection[str], without: Collection[str] = ()) -> None:
        """The usual keys of a table, and all its others folded under them."""
        self.fields(place, first)
        if rest := [name for name in plain_keys(place) if name not in (*first, *without)]:
            given = any(self.editor.document.value(*place, name) is not None for name in rest)
            with ui.expansion("More", value=given).props("dense").classes("more"):
                self.fields(place, rest)

    def show(self) -> None:
        self._fields = [each for each in self._fields if not each.box.is_deleted]
        for each in self._fields:
            each.show()


class Part:
    """A part of a view that is built again when its shape changes, and otherwise left alone."""

    def __init__(self, shape: Callable[[], object], build: Callable[[], None]) -> None:
        self._shape, self._build = shape, build
        self._built: object = self
        self.holder = ui.element().classes("part")

    def again(self) -> None:
        self._built = self
        self.show()

    def show(self) -> None:
        if (shape := self._shape()) != self._built:
            self._built = shape
            self.holder.clear()
            with self.holder:
                self._build()


def plain_keys(place: Key) -> list[str]:
    entry = entry_at(place)
    assert entry
    assert entry.table
    return [each.name for each in entries_of(entry.table) if not each.table]


def label_of(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def choice(options: dict[Any, str] | list[str], label: str | None = None, **more: Any) -> ui.select:
    return ui.select(options, label=label, **more).props("dense outlined options-dense")


def text_box(label: str, value: str = "") -> ui.input:
    return ui.input(label, value=value).props("dense outlined stack-label spellcheck=false")


class _Field:
    def __init__(self, editor: Editor, key: Key, entry: Entry, label: str) -> None:
        self._editor, self._key, self._entry = editor, key, entry
        self._shown = ""
        self.box: ui.select | ui.input
        if entry.choices:
            texts = [entry.text(each) for each in entry.choices]
            options = {text: _WORDS.get(text, text) for text in texts}
            self.box = choice(options, label, clearable=True, on_change=self._leave)
            self.box.props("stack-label")
        else:
            self.box = text_box(label).on("blur", self._leave, [])
            self.box.on("keydown.enter", self._leave, [])
        self.box.props.update({"data-key": dotted(key), "no-error-icon": True})
        self.box.props["hint"] = hint_for(key)
        self.show()

    def show(self) -> None:
        document, entry = self._editor.document, self._entry
        text = entry.text(document.value(*self._key))
        if isinstance(self.box, ui.select):
            text = next((each for each in self.box.options if each.lower() == text.lower()), text)
            if text and text not in self.box.options:
                self.box.set_options(dict(self.box.options) | {text: legible(text)})
        # What is being typed is left alone.
        if (self.box.value or "") == self._shown != text:
            self._shown = text
            self.box.value = text if isinstance(self.box, ui.input) else text or None
        unit = entry.unit(self._editor.system)
        usual = "" if entry.default is None else entry.text(entry.default).removesuffix(".0")
        error = document.error_at(self._key)
        wanted: dict[str, object] = {
            "suffix": unit if not text else "",
            "placeholder": "" if entry.measures else usual,
            "error": bool(error),
            "error-message": legible(error),
        }
        if isinstance(self.box, ui.select) and text:
            self.box.classes(remove="usual").props(remove="display-value")
        elif isinstance(self.box, ui.select):
            self.box.classes("usual")
            wanted["display-value"] = _WORDS.get(usual, usual)
        names = [step for step in self._key if isinstance(step, str)]
        needed = not text and ".".join(names) in self._editor.bench.needed
        self.box.classes(add="needed" if needed else None, remove=None if needed else "needed")
        if changed := {k: v for k, v in wanted.items() if self.box.props.get(k) != v}:
            self.box.props.update(changed)

    async def _leave(self) -> None:
        if (typed := self.box.value or "") != self._shown:
            stored = self._entry.text(self._editor.document.value(*self._key))
            overtaken, self._shown = stored.lower() != self._shown.lower(), typed
            if overtaken and not await self._editor.may_replace(self._key):
                self._editor.bench.tell()
            else:
                await self._editor.enter(self._key, self._entry.value(typed, self._editor.system))
