"""LabVIEW measurement files. One saved without its header is plain text."""

import re
from collections import deque
from dataclasses import replace

import numpy as np

from readers.account import Account, row_list
from readers.dataset import Channel, Contents, Group
from readers.errors import ReadError
from readers.formats.lvm_segments import Segments, Tags
from readers.source import Source
from readers.tables.cells import number
from readers.tables.delimited import head_rows, read_table
from readers.tables.layout import as_texts, layout_at
from readers.tables.moments import parse_moment, seconds
from readers.tables.pieces import text_pieces
from readers.tables.timing import by_owner

_SIGNATURE = "LabVIEW Measurement"
_X = "X_Value"


def recognises(source: Source) -> bool:
    return source.top_line.startswith(_SIGNATURE)


def read(source: Source) -> Contents:
    declared = next((line for line in source.lines[:20] if line.startswith("Separator")), "")
    delimiter = declared[len("Separator") :][:1] or "\t"
    rows = [as_texts(row) for row in head_rows(source, delimiter)]
    names_row = next((i for i, row in enumerate(rows) if row[:1] == [_X]), None)
    if names_row is None:
        raise ReadError(f"its LabVIEW header is cut off before the {_X} row; it holds no data")
    # The segment's header overrides the file's. Each of its values stands over its channel.
    tags = {
        row[0]: row
        for row in rows[source.top + 1 : names_row]
        if len(row) > 1 and any(row[1:]) and row[0]
    }
    facts = {tag: _unescaped(row[1]) for tag, row in tags.items()}
    names = [_unescaped(name) for name in rows[names_row]]
    timed = facts.get("X_Dimension", "Time") == "Time"
    x_unit = facts.get("X_Unit_Label") or ("s" if timed else "")
    labels = dict(enumerate(tags.get("Y_Unit_Label", [])))
    units = [
        x_unit if name == _X else _unescaped(labels.get(i, "")) for i, name in enumerate(names)
    ]
    layout = layout_at(rows, names_row + 1, names_row, None)
    layout = replace(layout, names=names, units=units, own_clocks=True, segmented=True)
    mark = facts.get("Decimal_Separator")
    segments = Segments(delimiter)
    contents = read_table(
        source, delimiter, layout, mark if mark in (".", ",") else None, tidied=segments.blanked
    )
    if source.settings.first_row:  # the header of the first sample may lie among the skipped rows
        below = names_row + 1
        deque(segments.blanked(text_pieces(source, below, keep_unended=True), below), maxlen=0)
    if other := [row + 1 for row, own in segments.headers if _units(own) not in ([], _units(tags))]:
        source.warnings.append(
            f"The header that ends in {row_list(other)} gives other units than the first. The "
            "first one's were used; to read another segment alone, give its rows."
        )

    channels = sorted(
        (c for g in contents.groups for c in g.channels if c.name != "Comment" or _is_used(c)),
        key=lambda channel: channel.column,
    )
    groups = contents.groups
    if timed and _one_table(contents) and contents.account:
        headers = [(names_row, tags), *segments.headers]
        groups = _by_columns(channels) or _by_steps(channels, headers, contents.account)
    return replace(contents, groups=groups, start=_moment(tags), header=facts)


def _units(tags: Tags) -> list[str]:
    return list(filter(None, tags.get("Y_Unit_Label", [])))


def _is_used(channel: Channel) -> bool:
    return not channel.numeric or not np.isnan(channel.values).all()


def _tag(tags: Tags, name: str, column: int) -> str:
    """A channel's own value, or else the first channel's."""
    cells = tags.get(name, [])
    return "".join(cells[column : column + 1]) or "".join(cells[1:2])


def _moment(tags: Tags) -> np.datetime64 | None:
    return parse_moment(f"{_tag(tags, 'Date', 1)} {_tag(tags, 'Time', 1)}")


def _unescaped(text: str) -> str:
    """LabVIEW writes a separator inside text as a backslash and its code."""
    return " ".join(re.sub(r"\\(2C|09|0A|0D|5C)", lambda m: chr(int(m[1], 16)), text).split())


def _one_table(contents: Contents) -> bool:
    return not any("(block " in c.name for group in contents.groups for c in group.channels)


def _by_steps(
    channels: list[Channel], headers: list[tuple[int, Tags]], account: Account
) -> list[Group]:
    """Without an X column, each segment's header gives each channel's start and step."""
    rows = account.sample_rows() - 1
    tops = np.array([row for row, _ in headers])
    segment = np.maximum(np.searchsorted(tops, rows) - 1, 0)
    within = np.arange(len(rows)) - np.searchsorted(segment, segment)
    if "before the first row" in account.left_out:  # the skipped samples took time too
        within[segment == segment[0]] += rows[0] - tops[segment[0]] - 1
    rates: dict[tuple[tuple[float, float], ...], list[Channel]] = {}
    for channel in channels:
        if channel.name != _X:
            # Channels are numbered from the first column in use, which is that of X.
            timing = _timing([tags for _, tags in headers], channel.column - 1)
            rates.setdefault(timing, []).append(channel)
    groups = []
    for timing, members in rates.items():
        firsts, steps = np.array(timing).T
        if not (steps > 0).all() or any(len(each.values) != len(rows) for each in members):
            groups.append(Group(members))
            continue
        time = firsts[segment] + steps[segment] * within
        used = np.any(
            [~np.isnan(each.values) for each in members if each.numeric] or [[False]], axis=0
        )
        if len(rates) > 1 and used.any():  # a slower channel fills only the top of each segment
            lengths = np.zeros(len(headers), dtype=int)
            np.maximum.at(lengths, segment[used], within[used] + 1)
            kept = within < lengths[segment]
            members = [replace(each, values=each.values[kept]) for each in members]
            time = time[kept]
        groups.append(Group(members, time))
    return groups


def _timing(headers: list[Tags], column: int) -> tuple[tuple[float, float], ...]:
    """The first time and the step in each segment. The step is 0 if it is unknown."""

    def value(tags: Tags, name: str) -> float:
        return float(np.nan_to_num(number(_tag(tags, name, column).replace(",", ".")) or 0.0))

    found = [(value(tags, "X0"), value(tags, "Delta_X")) for tags in headers]
    if len(found) > 1 and len({first for first, _ in found}) == 1:
        # Each segment counts from its own time of day.
        moments = [moment for tags in headers if (moment := _moment(tags)) is not None]
        if len(moments) == len(found):
            late = seconds(np.array(moments) - moments[0]).tolist()
            found = [(first + own, step) for (first, step), own in zip(found, late, strict=True)]
    return tuple(found)


def _by_columns(channels: list[Channel]) -> list[Group]:
    """A channel's time is the X column before it. No groups if those are empty."""
    if not any(c.name == _X and c.numeric and _is_used(c) for c in channels):
        return []
    owners: dict[Channel, Channel] = {}
    clock = channels[0]
    for channel in channels:
        if channel.name == _X:
            same = (
                c
                for c in owners.values()
                if np.array_equal(c.values, channel.values, equal_nan=True)
            )
            clock = next(same, channel)
            if clock is not channel:
                continue
            if owners:
                clock = channel = replace(channel, name=f"{_X} (column {channel.column})")
        owners[channel] = clock
    return by_owner(owners)
