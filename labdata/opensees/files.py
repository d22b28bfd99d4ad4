"""Writing a script and the files beside it, never over someone else's work.

The script's last line holds the checksum of every file of its export. A file is labdata's to
replace only while it matches one, so a script that its user has edited is safe too.
"""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from labdata.errors import InputError
from labdata.writing.staging import write_whole

_SEAL = b"# labdata replaces these files only while they are unedited: "
_BESIDE = ("tcl", "png", "pdf", "svg")


def check_name(script: Path) -> None:
    if script.suffix.lower() != ".py":
        raise InputError(f"{script}: the script's name must end in .py, such as joint_spring.py")
    if script.stem.lower() == "openseespy":
        raise InputError(
            f"{script}: that name would hide OpenSeesPy from the script; choose another"
        )


def write_export(
    script: Path, text: str, beside: Mapping[str, bytes], *, replace: bool
) -> list[Path]:
    """Write the script and the files `beside` it, by extension: all of them, or none."""
    body = text.encode()
    seal = _SEAL + b" ".join(map(_checksum, (body, *beside.values()))) + b"\n"
    new = {script: body + seal}
    new |= {script.with_suffix(f".{kind}"): data for kind, data in beside.items()}
    old = _read([script, *(script.with_suffix(f".{kind}") for kind in _BESIDE)])
    ours = _unedited(script, old)
    for path in new:
        if path in old and path not in ours and not replace:
            raise InputError(
                f"{path}: labdata did not write this file, or it was edited since. Choose another "
                "name for the script, or give --replace."
            )
    done = []
    try:
        for path, data in new.items():
            write_whole(path, data)
            done.append(path)
    except BaseException:
        for path in done:
            if path in old:
                write_whole(path, old[path])
            else:
                path.unlink()
        raise
    for path in ours - set(new):  # the figure of an earlier spring
        with suppress(OSError):
            path.unlink()
    return done


def _read(paths: list[Path]) -> dict[Path, bytes]:
    try:
        return {path: path.read_bytes() for path in paths if path.is_file()}
    except OSError as error:
        raise InputError(
            f"{error.filename}: it cannot be read ({error.strerror}); choose another name"
        ) from None


def _unedited(script: Path, old: Mapping[Path, bytes]) -> set[Path]:
    body, _, seal = old.get(script, b"").rpartition(_SEAL)
    checksums, _, appended = seal.partition(b"\n")
    contents = {**old, script: body + appended}
    return {path for path in old if _checksum(contents[path]) in checksums.split()}


def _checksum(data: bytes) -> bytes:
    # Git on Windows changes line endings, which is no edit.
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:8].encode()
