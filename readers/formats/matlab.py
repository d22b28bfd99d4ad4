"""MATLAB .mat files. Vectors and the columns of matrices are channels, inside structs too."""

import struct
import warnings
from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np

from readers.account import first_few
from readers.arrays import Array, array_groups, report_unread
from readers.dataset import Contents
from readers.errors import ReadError
from readers.formats.matlab_sizes import Survey, survey
from readers.formats.matlab_tables import table_arrays
from readers.limits import too_large
from readers.source import Source

_NAME_LISTS = ("names", "channels", "channelnames", "headers", "colheaders", "labels")
_OBJECT = np.array([None])  # stands for whatever is not an array
_LARGE = np.array([None])  # and this for an array that is too large to load
_SIZES_4 = (8, 4, 4, 2, 2, 1)  # of version 4's kinds of number

Variables = Iterator[tuple[str, Any]]


def recognises(source: Source) -> bool:
    return _has_header(source) or _is_version_4(source)


def read(source: Source) -> Contents:
    try:
        load = _hdf5 if source.head.startswith(b"MATLAB 7") else _classic
        variables = dict(load(source))
    except (ReadError, MemoryError):
        raise
    except Exception:  # scipy and h5py raise many kinds
        raise ReadError("it is cut off or damaged as a MATLAB file; save it again") from None

    large = [name for name, value in variables.items() if value is _LARGE]
    variables = {name: value for name, value in variables.items() if name not in large}
    texts = {name: value for name, value in variables.items() if value.dtype.kind == "U"}
    header = {
        name: str(value.item())
        for name, value in variables.items()
        if value.size == 1 and value.dtype.kind in "Ufiub"
    }
    numeric = {
        name: value
        for name, value in variables.items()
        if value.dtype.kind in "fiub" and value.size > 1 and value.ndim <= 2
    }
    arrays = [
        Array(
            name,
            name.rpartition(".")[0],
            value,
            names=_lists(texts, name, _NAME_LISTS),
            units=_lists(texts, name, ("units",)),
        )
        for name, value in numeric.items()
    ]
    unread = [
        name
        for name, value in variables.items()
        if value.size and name not in header and name not in texts and name not in numeric
    ]
    if large:
        _report_large(large, source, alone=not arrays)
    elif any(variables[name] is _OBJECT for name in unread):  # mat-io loads the whole file
        tables = table_arrays(source, needed=not arrays)
        read_now = {array.family for array in tables}
        arrays, unread = arrays + tables, [name for name in unread if name not in read_now]
    report_unread(unread, arrays, source)
    return Contents(*array_groups(arrays), header)


def _report_large(names: list[str], source: Source, *, alone: bool) -> None:
    listed = first_few([repr(name or "its objects") for name in names], 5)
    if alone:
        raise ReadError(
            f"{listed} would take too much memory when unpacked; save the channels alone, without "
            "large empty arrays"
        )
    source.warnings.append(f"These would take too much memory, and were not read: {listed}.")


def _lists(texts: dict[str, Any], array: str, keys: tuple[str, ...]) -> list[list[str]]:
    """Lists of text that may label an array: in its own struct first, and never in another's."""
    family, found = array.rpartition(".")[0], []
    for name, value in texts.items():
        own, _, key = name.rpartition(".")
        rank = 0 if own == family else 1 if not own or family.startswith(f"{own}.") else 2
        if key.lower() in keys and (rank < 2 or not family or own.startswith(f"{family}.")):
            found.append((rank, keys.index(key.lower()), list(value.ravel())))
    return [each for *_, each in sorted(found, key=lambda each: each[:2])]


def _has_header(source: Source) -> bool:
    return source.head.startswith(b"MATLAB") and b"MAT-file" in source.head[:30]


def _is_version_4(source: Source) -> bool:
    """It has no signature, but begins with a matrix's kind, size and name."""
    for order, machine in (("<", 0), (">", 1000)):
        kind, rows, columns, imaginary, length = struct.unpack_from(
            f"{order}5i", source.head.ljust(20)
        )
        precision, form = divmod(kind - machine, 10)
        name = source.head[20 : 20 + min(max(length, 0), 80)]
        if 0 <= precision < len(_SIZES_4) and form < 3 and min(rows, columns) >= 0:
            return imaginary in (0, 1) and name[-1:] == b"\0" and name[:1].isalpha()
    return False


def _classic(source: Source) -> Variables:
    from scipy.io import loadmat, whosmat

    with source.path.open("rb") as file, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sizes, objects = survey(source) if _has_header(source) else Survey({}, [])
        large = too_large(sizes, source.packed_size or source.size)
        if not _has_header(source) and source.size < sum(
            prod(shape) for _, shape, kind in whosmat(file) if kind != "sparse"
        ):
            raise ValueError("more values than bytes")
        file.seek(0)
        wanted = [name for name in sizes if name and name not in large] if large else None
        loaded = loadmat(file, simplify_cells=True, variable_names=wanted) if wanted != [] else {}
    # scipy calls every object "None", and warns that the name repeats.
    notes = (str(each.message) for each in caught if issubclass(each.category, UserWarning))
    for note in dict.fromkeys(note for note in notes if '"None"' not in note):
        source.warnings.append(f"The reader of MATLAB files says: {note.splitlines()[0][:200]}")
    for name, value in loaded.items():
        if not name.startswith("__") and not (objects and name == "None"):
            yield from _flattened(name, value)
    yield from ((name, _OBJECT) for name in objects)
    yield from ((name, _LARGE) for name in large)


def _flattened(name: str, value: Any) -> Variables:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _flattened(f"{name}.{key}", inner)
    elif isinstance(value, list):
        for index, inner in enumerate(value, start=1):
            yield from _flattened(f"{name}({index})", inner)
    elif type(value).__name__ == "MatlabOpaque":
        yield name, _OBJECT
    else:
        value = np.asarray(value)
        words = value.dtype == object and all(isinstance(each, str) for each in value.ravel())
        yield name, value.astype(str) if words else value


def _hdf5(source: Source) -> Variables:
    import h5py

    with h5py.File(source.path, "r") as file:
        found: dict[str, Any] = {}
        file.visititems(lambda path, item: found.update({path: item}))
        sets = {path: item for path, item in found.items() if isinstance(item, h5py.Dataset)}
        sizes = {path: 8 * prod(item.shape or ()) for path, item in sets.items()}
        large = set(too_large(sizes, source.packed_size or source.size))
        elsewhere = {path for path, item in sets.items() if item.external or item.is_virtual}
        unloaded = large | elsewhere

        def text(item: Any) -> str | None:
            if item.attrs.get("MATLAB_class") != b"char" or item.name[1:] in unloaded:
                return None
            return "" if "MATLAB_empty" in item.attrs else "".join(map(chr, item[()].ravel()))

        for path, item in sets.items():
            if path.startswith("#"):
                continue
            if path in large:
                value = _LARGE
            elif path in elsewhere:
                value = _OBJECT.copy()
            elif "MATLAB_object_decode" in item.attrs:
                value = _OBJECT
            elif (words := text(item)) is not None:
                value = np.array(words)
            elif "MATLAB_empty" in item.attrs:
                value = np.empty(0)
            elif item.attrs.get("MATLAB_class") == b"cell":
                value = np.array([text(file[each]) for each in item[()].ravel()])
            else:
                value = np.squeeze(item[()].T)
            yield path.replace("/", "."), value
