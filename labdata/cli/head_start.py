"""Making the most of the time that it takes to import the libraries."""

import gc
import hashlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from threading import Thread

from labdata.remembering import Memory, stamp

# A thread waits for the interpreter after each piece, so small pieces would take it far longer.
_PIECE = 16 << 20
_LARGEST = 8 << 30  # a larger log is refused


def import_quickly(name: str) -> None:
    """The collector would search the modules' objects again and again, though all are kept."""
    if name in sys.modules or not gc.isenabled():
        return
    gc.disable()
    try:
        import_module(name)
        gc.freeze()
    finally:
        gc.enable()


@contextmanager
def hashed_ahead(test: Path) -> Iterator[None]:
    """A spare core hashes a long log at once, and a reduction within this finds that done."""
    version = stamp(test)
    if not version or not _PIECE < version[0] <= _LARGEST:  # no description is that long
        yield
        return
    memory = Memory()

    def remember() -> None:
        with suppress(OSError):  # the reader says what is wrong
            memory.recall(test, "checksum", None, lambda: _sha256(test))

    Thread(target=remember, daemon=True).start()
    with memory.in_use():
        yield
    Thread(target=memory.forget).start()  # freeing the log takes half as long as saving the result


def _sha256(path: Path) -> str:
    found, buffer = hashlib.sha256(), memoryview(bytearray(_PIECE))
    with path.open("rb", buffering=0) as file:
        while count := file.readinto(buffer):
            found.update(buffer[:count])
    return found.hexdigest()
