"""One writer at a time in a folder. The system drops the lock of a process that dies."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from labdata.progress import working

LOCK = ".labdata-lock"


@contextmanager
def locked(folder: Path, patience: float) -> Iterator[None]:
    """Make the folder and hold it. Raises TimeoutError if another does for `patience` seconds."""
    path, deadline = folder / LOCK, time.monotonic() + patience
    if (handle := _take(path)) is None:
        with working(f"Waiting for another run to finish with {folder}"):
            while (handle := _take(path)) is None:
                if time.monotonic() >= deadline:
                    raise TimeoutError("another run of labdata is writing there")
                time.sleep(0.05)
    try:
        yield
    finally:
        _release(path, handle)


if sys.platform == "win32":
    import msvcrt

    def _take(path: Path) -> int | None:
        path.parent.mkdir(parents=True, exist_ok=True)
        handle = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            os.close(handle)
            return None
        return handle

    def _release(path: Path, handle: int) -> None:
        os.close(handle)
        with suppress(OSError):  # refused if the next writer has opened it
            path.unlink()

else:
    import fcntl

    def _take(path: Path) -> int | None:
        path.parent.mkdir(parents=True, exist_ok=True)
        handle = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # The last writer may have removed this file since it was opened.
            if os.path.samestat(os.fstat(handle), path.stat()):
                return handle
        except (BlockingIOError, FileNotFoundError):
            pass
        except OSError:  # some network drives have no locks, and must be usable all the same
            return handle
        os.close(handle)
        return None

    def _release(path: Path, handle: int) -> None:
        with suppress(OSError):
            path.unlink()
        os.close(handle)
