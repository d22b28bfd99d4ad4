"""A log that is already in memory, headed as a file would be."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from readers.dataset import Channel, Contents, Group, build_dataset
from readers.source import Settings, Source
from readers.tables.headings import bare_unit, split_heading, split_headings
from readers.tables.timing import timed_groups

_MOSTLY = 0.5


def from_memory(log: pd.DataFrame | xr.Dataset) -> xr.Dataset:
    """The dataset that `read` would give for a file of these columns. `log` is not changed.

    A unit stands in a heading, as in ``Load (kN)``; in a second level of headings; or in
    ``attrs["units"]``. An index counts as a column if it has a name or holds times.
    """
    source = Source(Path(), b"", 0, Settings(), list(log.attrs.get("warnings", [])))
    sets = [_of_frame(log, source)] if isinstance(log, pd.DataFrame) else _of_dataset(log, source)
    groups: list[Group] = []
    start = np.datetime64(log.attrs["start"]) if "start" in log.attrs else None
    for group in sets:
        found, began = (
            ([group], None) if group.time is not None else timed_groups(group.channels, source)
        )
        groups, start = groups + found, began if start is None else start
    titles = [
        *log.attrs.get("preamble", []),
        *([str(log.attrs["source"])] if "source" in log.attrs else []),
    ]
    contents = Contents(groups, start, log.attrs.get("header", {}), titles)
    return build_dataset(contents, log.attrs.get("format", "memory"), source.warnings)


def _of_frame(frame: pd.DataFrame, source: Source) -> Group:
    units = frame.attrs.get("units")
    columns = [(label, column.to_numpy()) for label, column in frame.items()]
    # It comes last, so that the columns keep the numbers that the user sees.
    if frame.index.nlevels == 1 and (frame.index.name or frame.index.dtype.kind in "mM"):
        columns.append((frame.index.name or "Time", frame.index.to_numpy()))
    channels = []
    split = split_headings([str(label) for label, _ in columns])
    for number, (label, values) in enumerate(columns, start=1):
        heading, unit = label, units.get(label) if isinstance(units, Mapping) else None
        if isinstance(label, tuple) and len(label) > 1:
            heading, unit = (
                label[0],
                "" if "Unnamed" in str(label[-1]) else bare_unit(str(label[-1])),
            )
        channel = _channel(str(heading), unit, values, number, source)
        if not unit and isinstance(label, str) and values.dtype.kind != "m":
            channel = replace(channel, name=split[number - 1][0], unit=split[number - 1][1])
        channels.append(channel)
    return Group(channels)


def _of_dataset(log: xr.Dataset, source: Source) -> list[Group]:
    """A group for each dimension. A coordinate that only holds a channel's time stays so."""
    series = {str(name): each for name, each in {**log.data_vars, **log.coords}.items()}
    if flat := [name for name, each in series.items() if each.ndim != 1 and name in log.data_vars]:
        source.warnings.append(
            f"Variables that are not one series were left out: {', '.join(flat)}."
        )
    numbers = [each.attrs.get("column") for each in log.data_vars.values()]
    numbered = None not in numbers and len(set(numbers)) == len(numbers)
    groups, count = [], max(filter(None, numbers), default=0) if numbered else 0
    for dims in dict.fromkeys(each.dims for each in log.data_vars.values() if each.ndim == 1):
        own = {name: each for name, each in series.items() if each.dims == dims}
        clock = next((str(t) for each in own.values() if (t := each.attrs.get("time")) in own), "")
        implied = numbered and clock in log.coords and "column" not in own[clock].attrs
        channels = {}
        for name, each in own.items():
            if not (implied and name == clock):
                number = each.attrs.get("column") if numbered else None
                count += number is None
                unit, heading = each.attrs.get("units"), each.attrs.get("heading")
                channels[name] = _channel(
                    name, unit, each.to_numpy(), number or count, source, heading
                )
        time = own[clock].to_numpy() if implied else channels.get(clock)
        groups.append(Group(list(channels.values()), time))
    return groups


def _channel(
    label: str, unit: object, values: Any, number: int, source: Source, heading: str | None = None
) -> Channel:
    name, unit = (label, str(unit)) if unit else split_heading(label)
    if values.dtype.kind == "m":
        values, unit = values / np.timedelta64(1, "s"), "s"
    elif values.dtype.kind == "M":
        values = np.datetime_as_string(values, "us").astype(object)
    elif values.dtype.kind in "fiub":
        values = values.astype(float)  # a copy, since markers are taken out in place
    else:
        cells = pd.Series(values, dtype=object)
        parsed = pd.to_numeric(cells, errors="coerce").to_numpy(float, na_value=np.nan, copy=True)
        unread = cells[cells.notna().to_numpy() & np.isnan(parsed)]
        numeric = len(unread) < _MOSTLY * cells.count()
        if numeric and len(unread):
            source.warnings.append(
                f"In {name}, text such as {str(unread.iloc[0])[:30]!r} was read as a gap, in "
                f"{len(unread)} of its rows."
            )
        values = parsed if numeric else cells.fillna("").astype(str).to_numpy(object)
    return Channel(name, unit, values, number, label if heading is None else heading)
