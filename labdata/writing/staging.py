"""Writing a folder of results whole or not at all, and never over someone else's files.

New files are written into a hidden work folder. Then the earlier files move out, and only then do
the new ones move in, so the two are never seen together. The manifest moves last and commits the
change. Until it has, the work folder holds all that is needed to go back, even after a kill.
"""

import errno
import gc
import os
import shutil
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from labdata.errors import InputError
from labdata.writing.locking import LOCK, locked
from labdata.writing.manifest import (
    MANIFEST,
    Output,
    digest,
    files_in,
    is_as_written,
    make_way,
    read_manifest,
    write_manifest,
)

_WORK = ".labdata-work"  # inside the target, so that every move stays on one disk
_PATIENCE = 300  # seconds
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder to write in. If all goes well, its files replace the earlier results."""
    made = [each for each in (folder, *folder.parents) if not os.path.exists(each)]
    try:
        if folder.is_file():
            raise InputError(f"{folder}: it is a file; give a folder for the results")
        with locked(folder, _PATIENCE):
            _clear(folder)
            try:
                (folder / _WORK).mkdir()
                (folder / _WORK / "new").mkdir()
                yield folder / _WORK / "new"
                _swap(folder)
            finally:
                with suppress(OSError):  # what cannot be put back now waits for the next run
                    _clear(folder)
    except OSError as error:
        _drop_writers(error)
        raise InputError(_cannot_write(folder, error)) from None
    finally:
        for each in made:
            with suppress(OSError):  # succeeds only if nothing was written
                each.rmdir()


def recover(folder: Path) -> None:
    """Put right a folder in which a run was killed. One that is in use or read-only is left."""
    if any(os.path.exists(folder / name) for name in (_WORK, LOCK)):
        with suppress(OSError), locked(folder, 0):
            _clear(folder)


def check_room(folder: Path, size: int) -> None:
    """Raise OSError now, if a file of this size could not be written in the folder."""
    with tempfile.TemporaryFile(dir=folder) as trial:
        if hasattr(os, "posix_fallocate"):  # which knows of quotas too
            try:
                return os.posix_fallocate(trial.fileno(), 0, size)
            except OSError as error:
                if error.errno in _NO_ROOM:
                    raise
    if shutil.disk_usage(folder).free < size:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    return None


def write_whole(path: Path, data: bytes) -> None:
    """Write one file, which appears only once it is complete."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be written ({error.strerror}); choose another"
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _swap(folder: Path) -> None:
    new, old = folder / _WORK / "new", folder / _WORK / "old"
    arriving: Output = {name: digest(new / name) for name in files_in(new)}
    leaving, others = make_way(folder, arriving)
    write_manifest(new, [arriving, *others])
    old.mkdir()
    for name in [MANIFEST, *leaving] if (folder / MANIFEST).is_file() else leaving:
        _move(name, folder, old)
    for name in (*arriving, MANIFEST):
        _move(name, new, folder)
    _remove_emptied(folder, leaving)


def _clear(folder: Path) -> None:
    """Undo a swap that was begun but not committed, and remove the work folder."""
    work = folder / _WORK
    new, old = work / "new", work / "old"
    if old.is_dir() and (new / MANIFEST).is_file() and not work.is_symlink():
        for arriving in read_manifest(new)[:1]:
            moved = [name for name in arriving if not (new / name).exists()]
            for name in moved:
                if is_as_written(folder, name, arriving[name]):
                    _move(name, folder, new)
            _remove_emptied(folder, moved)
        for name in files_in(old):
            if not os.path.lexists(folder / name):
                _move(name, old, folder)
        (new / MANIFEST).unlink()  # first, or a half-removed work folder would be undone again
    shutil.rmtree(work, ignore_errors=True)


def _move(name: str, source: Path, target: Path) -> None:
    (target / name).parent.mkdir(parents=True, exist_ok=True)
    (source / name).replace(target / name)


def _remove_emptied(folder: Path, names: list[str]) -> None:
    for parent in {(folder / name).parent for name in names} - {folder}:
        with suppress(OSError):
            parent.rmdir()


def _drop_writers(error: BaseException | None) -> None:
    """Files left open by a failed writer fail again as they close, each with a traceback."""
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
    try:
        while error:
            traceback.clear_frames(error.__traceback__)
            error = error.__context__
        gc.collect()
    finally:
        sys.unraisablehook = hook


def _cannot_write(folder: Path, error: OSError) -> str:
    place, cause, fix = folder, error.strerror or str(error), "Choose another folder"
    if error.errno in _NO_ROOM:
        cause, fix = os.strerror(error.errno), "Make room on the disk, or choose another folder"
    elif isinstance(error, TimeoutError):
        fix = "Let it finish, or choose another folder"
    elif isinstance(error, PermissionError):
        if error.filename and os.path.isfile(error.filename):
            place = Path(error.filename)
        fix = "Close it if it is open elsewhere, or choose another folder"
    return f"{place}: it cannot be written ({cause}). {fix}. Earlier results are unchanged."
