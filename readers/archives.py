"""A log inside a .gz or .zip file."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from readers.account import first_few
from readers.errors import ReadError
from readers.limits import check_loaded
from readers.source import Source

_GZIP, _ZIP = b"\x1f\x8b\x08", b"PK\x03\x04"
_OF_DOCUMENTS = ("[Content_Types].xml", "content.xml", "mimetype", "xl/")
_CLUTTER = (".tdms_index", ".ds_store", "thumbs.db")


@contextmanager
def unpacked(source: Source) -> Iterator[Path | None]:
    """A temporary copy of the log inside; None if the file is no archive."""
    member = _member(source) if source.head.startswith(_ZIP) else None
    if not member and not source.head.startswith(_GZIP):
        yield None
        return
    with TemporaryDirectory(prefix="labdata-", ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "log"
        _unpack(source, member, path)
        yield path


def _member(source: Source) -> zipfile.ZipInfo | None:
    try:
        with zipfile.ZipFile(source.path) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None  # the reader of workbooks words the damage
    if any(part.filename.startswith(_OF_DOCUMENTS) for part in parts):
        return None
    files = [
        part
        for part in parts
        if part.file_size
        and not part.filename.startswith("__MACOSX/")
        and not part.filename.lower().endswith(_CLUTTER)
    ]
    if len(files) != 1:
        listed = first_few([repr(part.filename) for part in files], 4)
        raise ReadError(
            f"it is an archive of {len(files)} files ({listed or 'all empty'}); unpack it, and "
            "give the log itself"
        )
    if files[0].flag_bits & 1:
        raise ReadError("the archive has a password; unpack it, and give the log itself")
    check_loaded(files[0].file_size, source.size)
    return files[0]


def _unpack(source: Source, member: zipfile.ZipInfo | None, path: Path) -> None:
    with ExitStack() as stack:
        copy = stack.enter_context(path.open("wb"))
        packed: Any
        try:
            if member:
                archive = stack.enter_context(zipfile.ZipFile(source.path))
                packed = stack.enter_context(archive.open(member))
            else:
                packed = stack.enter_context(gzip.open(source.path))
            while chunk := packed.read1(1 << 20):
                if not copy.tell() and chunk[257:262] == b"ustar":
                    raise ReadError("it is a tar archive; unpack it, and give the log itself")
                check_loaded(copy.tell() + len(chunk), source.size)
                copy.write(chunk)
        except EOFError:
            source.warnings.append("The archive is cut off. What it still holds was read.")
        except (gzip.BadGzipFile, zipfile.BadZipFile, zlib.error, NotImplementedError) as error:
            raise ReadError(
                f"the archive cannot be unpacked ({str(error)[:60]}); copy it again, or give the "
                "log itself"
            ) from None
