"""Keeping what was made from a file for as long as the file stays the same."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

Made = TypeVar("Made")
Stamp = tuple[int, ...] | None

_MOST_KEPT = 32
_in_use: ContextVar["Memory | None"] = ContextVar("memory", default=None)


def stamp(path: Path) -> Stamp:
    """What changes when a file does. None if there is no such file."""
    try:
        facts = path.stat()
    except (OSError, ValueError):
        return None
    return facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns, facts.st_ino


class Memory:
    """One thing of each kind for each file. Those used longest ago are forgotten first."""

    def __init__(self) -> None:
        self._kept: dict[tuple[Path, str], tuple[Hashable, Any]] = {}
        self._lock = Lock()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _in_use.set(self)
        try:
            yield
        finally:
            _in_use.reset(token)

    def forget(self) -> None:
        with self._lock:
            self._kept.clear()

    def recall(self, path: Path, kind: str, how: Hashable, make: Callable[[], Made]) -> Made:
        # Stamped before it is read, so that a file which grows meanwhile is read again.
        place, version = (path.absolute(), kind), (stamp(path), how)
        with self._lock:
            kept = self._kept.pop(place, None)
        if not kept or kept[0] != version:
            kept = None  # freed first, or a large log would be held twice
            kept = version, make()
        with self._lock:
            self._kept[place] = kept
            while len(self._kept) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
        made: Made = kept[1]
        return made


def memory_in_use() -> Memory | None:
    return _in_use.get()
