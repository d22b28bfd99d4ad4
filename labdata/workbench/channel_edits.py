"""What choosing a channel, or adding, moving or taking out a log, writes in the description."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from labdata.description import Description
from labdata.description.editing import inline_text
from labdata.description.fields import as_list
from labdata.description.keys import Key, value_at
from labdata.errors import InputError
from labdata.pipeline.overview import Overview
from labdata.result import Result
from labdata.workbench.document import Changes
from reduction.arrays import Floats

Tables = dict[str, Any]
_FITTING = ("align", "offset", "match", "rezeroed")


def channel_name(channel: object) -> str:
    column = value_at(channel, ("column",))
    if column is None:
        return inline_text(channel)
    return column if isinstance(column, str) else f"column {column}"


def diagonal_keys(tables: Tables) -> list[Key]:
    """Where the two gauges of each of two faces stand, or would."""
    given = value_at(tables, ("panel", "diagonals"))
    if isinstance(given, list) and any(isinstance(each, list) for each in given):
        return [("panel", "diagonals", face, i) for face in range(2) for i in range(2)]
    return [("panel", "diagonals", i) for i in range(4)]


def with_channel(tables: Tables, key: Key, reference: object) -> Changes:
    """Another column, or none. The old one's calibration and corrections go with it."""
    if key[:2] == ("panel", "diagonals"):
        slots = [reference if k == key else value_at(tables, k) for k in diagonal_keys(tables)]
        faces = [kept for pair in (slots[:2], slots[2:]) if (kept := list(filter(None, pair)))]
        return {key[:2]: faces[0] if len(faces) == 1 else faces or None}
    if isinstance(key[-1], int):
        pair = [reference if i == key[-1] else value_at(tables, (*key[:-1], i)) for i in range(2)]
        kept = list(filter(None, pair))
        return {key[:-1]: kept[0] if len(kept) == 1 else kept or None}
    return {key: reference}


def channels_behind(result: Result, series: str, tables: Tables) -> dict[str, Key]:
    """The description's channels that a series of the record is made from, by name."""
    keys: list[Key] = []
    if series in ("force", "displacement"):
        keys = [("channels", series, i) for i in range(2)]
    elif series in ("joint_strain", "panel_swelling"):
        keys = [("channels", "shear_strain"), *diagonal_keys(tables)]
    elif named := result.record[series].attrs.get("long_name"):
        keys = [("channels", named)]
    names = [each["name"] for each in result.view["gauges"] if each["series"] == series]
    for index, gauge in enumerate(as_list(tables.get("gauges", []))):
        if str(value_at(gauge, ("name",))) in names:
            keys.append(("gauges", index, "channel"))
    given = {key: value for key in keys if (value := value_at(tables, key)) is not None}
    return {channel_name(value): key for key, value in given.items()}


def as_logged(overview: Overview, channel: object, length: int) -> Floats | None:
    """A channel before any repair, if it is one column with the record's own samples."""
    column = overview.meant_by(channel)
    return column.values if column and len(column.values) == length else None


def greatest_step(values: Floats, first: int, last: int) -> int | None:
    """The sample after it."""
    present = first + np.flatnonzero(np.isfinite(values[first : last + 1]))
    if len(present) < 2:
        return None
    return int(present[np.abs(np.diff(values[present])).argmax() + 1])


def with_log(tables: Tables, entry: object) -> Changes:
    return {("logs",): [*as_list(tables.get("logs", [])), entry]}


def with_logs_in_order(
    tables: Tables, order: Sequence[int], description: Description | None, loggers: int
) -> Changes:
    """The logs at these places alone. Every channel must go on meaning the column that it did."""
    channels = description.all_channels() if description else []
    if any(str(each.log).isdecimal() for each in channels):
        raise InputError(
            "a channel gives its log by number, and would be taken from another; "
            "choose that channel again first"
        )
    by_number = any(each.log is None and isinstance(each.column, int) for each in channels)
    if by_number and loggers > 1 and list(order[:1]) != [0]:
        raise InputError(
            "a channel is a numbered column of the first log, and would be taken from "
            "another; choose that channel again first"
        )
    old: list[Any] = as_list(tables.get("logs", []))
    logs = [dict(old[index]) for index in order]
    if logs and order[0]:
        fitting = {key: logs[0].pop(key) for key in _FITTING if key in logs[0]}
        if 0 in order and fitting.get("align") in ("after", "row", "clock"):
            logs[order.index(0)]["align"] = fitting["align"]
    return {("logs",): logs or None}
