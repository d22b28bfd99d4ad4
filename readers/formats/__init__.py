"""One module per format, each with `recognises(source)` and `read(source)`."""

from typing import Protocol

from readers.dataset import Contents
from readers.formats import (
    catman_binary,
    catman_text,
    catman_workbook,
    graphtec,
    hdf5,
    instron,
    keyence,
    kyowa,
    lvm,
    matlab,
    mts_793,
    mts_testsuite,
    netcdf,
    optotrak,
    tdms,
    text,
    toa5,
    workbook,
)
from readers.source import Source


class Format(Protocol):
    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source) -> Contents: ...


FORMATS: dict[str, Format] = {
    "tdms": tdms,
    "catman_binary": catman_binary,
    "matlab": matlab,
    "netcdf": netcdf,
    "hdf5": hdf5,
    "catman_workbook": catman_workbook,
    "workbook": workbook,
    "lvm": lvm,
    "catman_text": catman_text,
    "toa5": toa5,
    "mts_793": mts_793,
    "mts_testsuite": mts_testsuite,
    "graphtec": graphtec,
    "keyence": keyence,
    "kyowa": kyowa,
    "optotrak": optotrak,
    "instron": instron,
    "text": text,
}
"""In the order in which they are tried: binary before text, and particular before general."""

WITHOUT_ROWS = frozenset({"tdms", "catman_binary", "matlab", "netcdf", "hdf5"})
