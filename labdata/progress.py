"""Progress of long work, shown by the workbench, and by the command on a terminal."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol, TypeVar

Item = TypeVar("Item")


class Watcher(Protocol):
    """What rich's progress bars offer, and the workbench too."""

    def add_task(self, description: str, *, total: float | None) -> Any: ...
    def advance(self, task_id: Any) -> None: ...
    def remove_task(self, task_id: Any) -> None: ...


_display: ContextVar[Watcher | None] = ContextVar("progress", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Within this, `working` and `tracked` tell the watcher."""
    token = _display.set(watcher)
    try:
        yield
    finally:
        _display.reset(token)


@contextmanager
def shown() -> Iterator[None]:
    """Within this, `working` and `tracked` draw on standard error if it is a terminal."""
    if not sys.stderr.isatty() or _display.get():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    display = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True, markup=False, emoji=False, highlight=False),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    )
    with watched(display), display:
        yield


@contextmanager
def working(label: str) -> Iterator[None]:
    """A step of unknown length."""
    for _ in tracked([None], label, None):
        yield


def tracked(items: Iterable[Item], label: str, total: int | None) -> Iterator[Item]:
    """The items, with a bar that advances as each is dealt with."""
    display = _display.get()
    if display is None:
        yield from items
        return
    task = display.add_task(label, total=total)
    try:
        for item in items:
            yield item
            display.advance(task)
    finally:
        display.remove_task(task)
