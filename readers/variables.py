"""Variables with attributes, as HDF5 and netCDF files hold them."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from readers.arrays import Array, array_groups, report_unread
from readers.dataset import Contents
from readers.source import Source

Facts = Mapping[str, Any]

_NAMES = ("names", "channels", "channel_names", "columns", "column_names", "labels")
_UNITS = ("units", "unit", "unit_string")
_SINCE = re.compile(r"(\w+?)s? since (.+)")
_STEPS = {"millisecond": "ms", "second": "s", "minute": "min", "hour": "h", "day": "d"}
_FINE_STEPS = {"nanosecond": 1e-9, "microsecond": 1e-6}
_UNWRITTEN = 9.969209968386869e36  # netCDF fills a variable with this


def variable_contents(
    variables: Mapping[str, tuple[Any, Facts]], facts: Facts, source: Source
) -> Contents:
    """`variables` are by their path, with None for values that cannot be read."""
    header = {key: " ".join(_texts(value)) for key, value in facts.items() if key[:1] != "_"}
    repeated = Counter(path.rpartition("/")[2] for path in variables)
    arrays, unread, origins = [], [], []
    for path, (values, attrs) in variables.items():
        family, _, name = path.rpartition("/")
        name = path if repeated[name] > 1 else name
        values = np.squeeze(np.asarray([None, None] if values is None else values))
        if values.dtype.names and values.ndim == 1:
            found = [Array(key, path, values[key]) for key in values.dtype.names]
            arrays += [each for each in found if _is_plain(each.values)]
            unread += [f"{name}.{each.name}" for each in found if not _is_plain(each.values)]
        elif values.size == 1:
            header[name] = " ".join(_texts(values))
        elif _is_plain(values):
            own = {key.lower(): value for key, value in attrs.items()}
            names, units = (
                [_texts(own[key]) for key in keys if key in own]
                + [
                    _texts(variables[p][0])
                    for key in keys
                    if (p := _beside(path, key)) in variables
                ]
                for keys in (_NAMES, _UNITS)
            )
            unit = next((each[0] for each in units if len(each) == 1), "")
            values = _decoded(values, own)
            if since := _SINCE.fullmatch(unit):
                values, unit = _as_time(values, since[1].lower(), unit)
                origins.append(since[2])
            arrays.append(Array(name, family, values, unit, names, units))
        elif values.size and name.rpartition("/")[2] not in (*_NAMES, *_UNITS):
            unread.append(name)
    report_unread(unread, arrays, source)
    groups, start = array_groups(arrays)
    contents = Contents(groups, start, header, markers=[_UNWRITTEN])
    if len(set(origins)) == 1:
        origin = pd.to_datetime(origins[0], errors="coerce", utc=True, format="ISO8601")
        if not pd.isna(origin):
            return replace(contents, start=origin.tz_localize(None).to_datetime64())
    return contents


def _beside(path: str, name: str) -> str:
    return path[: path.rfind("/") + 1] + name


def _is_plain(values: Any) -> bool:
    return values.dtype.kind in "fiub" and values.size > 1 and values.ndim <= 2


def _texts(value: Any) -> list[str]:
    return [
        (each.decode(errors="replace") if isinstance(each, bytes) else str(each)).strip()
        for each in np.ravel(value)[:10_000].tolist()
    ]


def _decoded(values: Any, attrs: Facts) -> Any:
    """With the gaps and the scale that the CF conventions describe."""
    if _texts(attrs.get("_unsigned")) == ["true"] and values.dtype.kind == "i":
        values = values.astype(values.dtype.str.replace("i", "u"))
    gaps = [np.ravel(attrs[key]) for key in ("_fillvalue", "missing_value") if key in attrs]
    gaps = [each.astype(values.dtype) for each in gaps if each.dtype.kind in "fiu"]
    missing = np.isin(values, np.concatenate(gaps)) if gaps else False
    values = values.astype(float)
    values[missing] = np.nan
    values *= float(np.ravel(attrs.get("scale_factor", 1))[0])
    values += float(np.ravel(attrs.get("add_offset", 0))[0])
    return values


def _as_time(values: Any, step: str, unit: str) -> tuple[Any, str]:
    if step in _FINE_STEPS:
        return values * _FINE_STEPS[step], "s"
    return values, _STEPS.get(step, unit)
