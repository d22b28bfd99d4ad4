"""MATLAB's tables and timetables, through the optional package mat-io."""

import warnings
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from readers.arrays import Array
from readers.errors import ReadError
from readers.source import Source
from readers.tables.moments import seconds

_NO_PACKAGE = (
    "it holds MATLAB objects, such as tables, which need the package mat-io; install that, or "
    "save the table with writetable"
)


def table_arrays(source: Source, *, needed: bool) -> list[Array]:
    """The columns of every table. `needed` says that the file holds nothing else to read."""
    try:
        matio = import_module("matio")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            loaded = matio.load_from_mat(str(source.path), add_table_attrs=True)
    except MemoryError:
        raise
    except Exception as error:  # mat-io raises many kinds
        problem = f"its tables cannot be read ({str(error)[:60]}); save them with writetable"
        problem = _NO_PACKAGE if isinstance(error, ImportError) else problem
        if needed:
            raise ReadError(problem) from None
        source.warnings.append(f"{problem[0].upper()}{problem[1:]}.")
        return []
    for note in dict.fromkeys(str(each.message) for each in caught):
        # These two are about how times are shown and stored, and change none of them.
        if "rounded to nanoseconds" not in note and "Defaulting to 'ms'" not in note:
            source.warnings.append(f"The reader of MATLAB tables says: {note[:200]}")
    tables = dict(pair for name, value in loaded.items() for pair in _tables(name, value))
    return [
        array
        for name, table in tables.items()
        for array in _columns(name, table, f"{name}." if len(tables) > 1 else "", source)
    ]


def _tables(name: str, value: Any) -> Iterator[tuple[str, pd.DataFrame]]:
    if isinstance(value, pd.DataFrame) and len(value):
        yield name, value
    elif isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
        for key in value.dtype.names:
            yield from _tables(f"{name}.{key}", value[key].item())


def _columns(name: str, table: pd.DataFrame, prefix: str, source: Source) -> Iterator[Array]:
    units = list(table.attrs.get("VariableUnits") or table.attrs.get("varUnits") or [])
    if len(units) != table.shape[1]:
        if any(units):
            source.warnings.append(
                f"The units of {name} were not read, as one of its variables has several columns."
            )
        units = [""] * table.shape[1]
    columns = [(str(label), column.to_numpy()) for label, column in table.items()]
    if table.index.dtype.kind in "mM":
        columns, units = [(str(table.index.name), table.index.to_numpy()), *columns], ["", *units]
    for (label, values), unit in zip(columns, units, strict=True):
        if values.dtype.kind == "m":
            values, unit = seconds(values), "s"
        elif values.dtype.kind not in "fiubM":
            values = np.array([str(cell)[:200] for cell in values], dtype=object)
        yield Array(prefix + label, name, values, unit)
