"""One writer at a time in a folder. The system drops the lock of a process that dies."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from labdata.progress import working

LOCK = ".labdata-lock"


@contextmanager
def locked(folder: Path, patience: float) -> Iterator[None]:
    """Make the folder and hold it. Raises TimeoutError if another does for `patience` seconds."""
    lock = FileLock(folder / LOCK)
    if not _take(lock, 0):
        with working(f"Waiting for another run to finish with {folder}"):
            if not _take(lock, patience):
                raise TimeoutError("another run of labdata is writing there")
    try:
        yield
    finally:
        with suppress(OSError):  # Windows refuses, and filelock then removes it
            (folder / LOCK).unlink()
        lock.release()


def _take(lock: FileLock, patience: float) -> bool:
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        return False
    except OSError as error:
        # Some network drives have no locks, and must be usable all the same.
        if error.errno not in (errno.ENOLCK, errno.EOPNOTSUPP):
            raise
    return True
