"""HDF5 files. Vectors, and the columns of matrices and tables, are channels."""

from math import prod
from typing import Any

from readers.dataset import Contents
from readers.errors import ReadError
from readers.limits import check_loaded
from readers.source import Source
from readers.variables import variable_contents

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_MERE_DIMENSION = "This is a netCDF dimension but not"


def recognises(source: Source) -> bool:
    return any(source.head.startswith(_SIGNATURE, place) for place in (0, 512, 1024, 2048))


def read(source: Source) -> Contents:
    """Data that the file only points to, in other files, are not read."""
    import h5py

    try:
        with h5py.File(source.path, "r") as file:
            found: dict[str, Any] = {}
            file.visititems(lambda path, item: found.update({path: item}))
            sets = {
                path: item
                for path, item in found.items()
                if isinstance(item, h5py.Dataset)
                and _MERE_DIMENSION not in str(item.attrs.get("NAME"))
            }
            check_loaded(sum(map(_loaded_size, sets.values())), source.packed_size or source.size)
            variables = {
                path: (None if item.external or item.is_virtual else item[()], _facts(item))
                for path, item in sets.items()
            }
            return variable_contents(variables, _facts(file), source)
    except (ReadError, MemoryError):
        raise
    except Exception:  # h5py raises many kinds
        raise ReadError("it is cut off or damaged as an HDF5 file; save it again") from None


def _loaded_size(item: Any) -> int:
    kinds = [item.dtype[key] for key in item.dtype.names] if item.dtype.names else [item.dtype]
    return prod(item.shape or ()) * sum(max(each.itemsize, 8 * prod(each.shape)) for each in kinds)


def _facts(item: Any) -> dict[str, Any]:
    return {key: item.attrs[key] for key in item.attrs if not key.endswith("_LIST")}
