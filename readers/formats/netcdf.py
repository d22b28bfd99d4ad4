"""netCDF files: the classic kinds through scipy, and version 4, which is HDF5."""

import warnings

import numpy as np

from readers.dataset import Contents
from readers.errors import ReadError
from readers.formats import hdf5
from readers.limits import check_loaded
from readers.source import Source
from readers.variables import variable_contents

_CLASSIC = (b"CDF\x01", b"CDF\x02")
_SIGNS = (b"_NCProperties", b"_Netcdf4")


def recognises(source: Source) -> bool:
    modern = hdf5.recognises(source) and any(sign in source.head for sign in _SIGNS)
    return modern or source.head.startswith(_CLASSIC)


def read(source: Source) -> Contents:
    if hdf5.recognises(source):
        return hdf5.read(source)
    from scipy.io import netcdf_file

    try:
        # Mapped, so that a damaged length cannot ask for more than the file has.
        with warnings.catch_warnings(), source.path.open("rb") as handle:
            warnings.filterwarnings("ignore", "Cannot close a netcdf_file")
            with netcdf_file(handle, mmap=True) as file:
                size = sum(8 * each.data.size for each in file.variables.values())
                check_loaded(size, source.packed_size or source.size)
                variables = {
                    name: (np.array(each.data), dict(each._attributes))
                    for name, each in file.variables.items()
                }
                facts = dict(file._attributes)
        return variable_contents(variables, facts, source)
    except ReadError:
        raise
    except Exception:  # scipy raises many kinds
        raise ReadError("it is cut off or damaged as a netCDF file; save it again") from None
