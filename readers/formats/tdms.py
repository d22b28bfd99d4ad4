"""National Instruments TDMS, through npTDMS."""

import io
import struct
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from readers.dataset import Channel, Contents, Group
from readers.errors import ReadError
from readers.formats.tdms_notes import noted
from readers.limits import check_limit, check_loaded
from readers.source import Source
from readers.tables.headings import split_heading
from readers.tables.moments import seconds
from readers.tables.timing import by_family

_LEAD_IN = 28
_BIG_ENDIAN = 1 << 6
_UNFINISHED = 2**64 - 1  # the length of a segment that was still being written
_NO_CLOCK = np.datetime64("1905-01-01")  # LabVIEW counts from 1904


def recognises(source: Source) -> bool:
    return source.head.startswith((b"TDSm", b"TDSh"))


def read(source: Source) -> Contents:
    """Any index file beside it is ignored, since a stale one gives wrong data."""
    from nptdms import TdmsFile

    if not source.head.startswith(b"TDSm"):
        raise ReadError("it holds no TDMS data; if it is an index, give the .tdms file beside it")
    unscaled: dict[int, str] = {}
    with _Bounded(source) as file, noted() as notes:
        try:
            declared = sum(len(each) for each in _channels(TdmsFile.read_metadata(file)))
            if declared > source.size:
                raise ValueError("more values than bytes")
            if source.packed_size:
                check_loaded(8 * declared, source.packed_size)
            file.seek(0)
            tdms = TdmsFile.read(file)
            found = []
            for each in _channels(tdms):
                notes.scale = None
                found.append((each, each[:]))
                if notes.scale:
                    unscaled[len(found)] = notes.scale
        except (MemoryError, ReadError):
            raise
        except Exception as error:  # npTDMS raises many kinds
            raise ReadError(f"its TDMS structure is damaged ({str(error)[:80]})") from None
    if file.cut:
        source.warnings.append("The recording is cut off. All its whole samples were read.")
    source.warnings += notes.remarks(file.cut)
    spelt = notes.spellings(source)
    repeated = {name for name, count in Counter(c.name for c, _ in found).items() if count > 1}
    channels = {}
    for column, (each, values) in enumerate(found, start=1):
        channel = _channel(each, values, column, each.name in repeated, spelt)
        if column in unscaled:
            raw = f"raw, not in {channel.unit}" if channel.unit else "raw"
            source.warnings.append(
                f"{channel.name} has a scale of the kind {unscaled[column]!r}, which cannot be "
                f"applied. Its numbers are {raw}; "
                "give its calibration, or export it scaled."
            )
            channel = replace(channel, unit="")
        channels[channel] = each
    header = {key: spelt.get(str(value), str(value)) for key, value in tdms.properties.items()}
    return _contents(channels, header, file.cut)


def _channels(tdms: Any) -> list[Any]:
    channels = [channel for group in tdms.groups() for channel in group.channels()]
    check_limit("columns", len(channels))
    return channels


class _Bounded(io.BufferedReader):
    """The file up to its last segment with a whole header. No read can ask for more than that."""

    def __init__(self, source: Source) -> None:
        super().__init__(io.FileIO(source.path))
        self._end, self.cut = source.size, False
        place = 0
        while place < source.size:
            self.seek(place)
            lead_in = self.read(_LEAD_IN).ljust(_LEAD_IN, b"\xff")
            order = ">" if lead_in[4] & _BIG_ENDIAN else "<"
            length, header = struct.unpack_from(f"{order}QQ", lead_in, 12)
            if lead_in[:4] != b"TDSm" or place + _LEAD_IN + header > source.size:
                self._end, self.cut = place, True
                break
            place += _LEAD_IN + length
            self.cut = length == _UNFINISHED or place > source.size
        self.seek(0)
        if not self._end:
            self.close()
            raise ReadError("it is cut off within its first TDMS header, and holds no data")

    def read(self, size: int | None = -1, /) -> bytes:
        left = max(0, self._end - self.tell())
        return super().read(left if size is None or size < 0 else min(size, left))

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        return (
            super().seek(self._end + offset)
            if whence == io.SEEK_END
            else super().seek(offset, whence)
        )


def _contents(found: dict[Channel, Any], header: dict[str, str], cut: bool) -> Contents:
    """`found` gives npTDMS's own object for each channel."""
    starts = [start for c, each in found.items() if len(c.values) > 1 and (start := _start(each))]
    start = min(starts, default=None)
    rates: dict[tuple[object, ...], list[Channel]] = {}
    firsts: dict[tuple[object, ...], float] = {}
    for channel, each in found.items():
        step, first = _timing(each, start)
        # A cut leaves the channels of one group with different lengths. Multiplexed channels
        # start microseconds apart.
        key: tuple[object, ...] = (
            step,
            step and round(first / step),
            each.group_name if cut else len(channel.values),
        )
        firsts.setdefault(key, first)
        rates.setdefault(key, []).append(channel)
    groups = []
    for key, channels in rates.items():
        length = max(len(channel.values) for channel in channels)
        padded = [_padded(channel, length) for channel in channels]
        for group in by_family(padded, [found[channel].group_name for channel in channels]):
            time = group.time if length else None
            if isinstance(time, Channel) and not time.numeric:
                start = time.values[0] if start is None else start
                time = seconds(time.values - start)
            elif time is None and isinstance(key[0], float):
                time = firsts[key] + key[0] * np.arange(length)
            groups.append(Group(group.channels, time))
    return Contents(groups, start, header)


def _start(channel: Any) -> np.datetime64 | None:
    start = channel.properties.get("wf_start_time")
    return start if isinstance(start, np.datetime64) and start > _NO_CLOCK else None


def _timing(channel: Any, origin: np.datetime64 | None) -> tuple[float | None, float]:
    """The step and the first time in seconds. A 1904 start with a step of 1 means neither."""
    step, offset = (channel.properties.get(key) for key in ("wf_increment", "wf_start_offset"))
    start = _start(channel)
    if not isinstance(step, float) or not 1e-12 < step < 1e9 or (step == 1 and start is None):
        return None, 0.0
    late = 0.0 if start is None or origin is None else (start - origin) / np.timedelta64(1, "s")
    return step, float(late) + (offset if isinstance(offset, float) and abs(offset) < 1e12 else 0.0)


def _channel(
    channel: Any, values: Any, column: int, with_group: bool, spelt: dict[str, str]
) -> Channel:
    parts = [channel.group_name, channel.name]
    for given, meant in spelt.items():
        # Names are stored as one path, /'group'/'channel'.
        if given == channel.path:
            parts = [part.replace("''", "'") for part in meant[2:-1].split("'/'")]
    heading = " ".join(("/".join(parts) if with_group else parts[-1]).split())
    name, unit = split_heading(heading)
    keys = ("unit_string", "NI_UnitDescription", "Unit", "unit", "Units", "units")
    stated = next(filter(str.strip, (str(channel.properties.get(key, "")) for key in keys)), "")
    stated = spelt.get(stated, stated).strip()
    if values.dtype.kind in "fiub" or not len(values):
        with np.errstate(invalid="ignore"):
            values = np.asarray(values, dtype=float) if len(values) else np.empty(0)
    elif values.dtype.kind != "M":
        values = values.astype(str).astype(object)
    return Channel(
        name if stated in ("", unit) else heading, stated or unit, values, column, heading
    )


def _padded(channel: Channel, length: int) -> Channel:
    blank = {"f": np.nan, "M": np.datetime64("NaT")}.get(channel.values.dtype.kind, "")
    missing = np.full(length - len(channel.values), blank, dtype=channel.values.dtype)
    return (
        replace(channel, values=np.concatenate((channel.values, missing)))
        if len(missing)
        else channel
    )
