"""What a MATLAB file of version 5 to 7 would take in memory, found without loading it."""

import struct
import zlib
from collections.abc import Iterator
from math import prod
from typing import BinaryIO, NamedTuple

from readers.limits import check_limit, too_large
from readers.source import Source

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_CONTAINERS, _SPARSE, _OPAQUE = (1, 2, 3), 5, 17  # cells, structs and objects are containers
_CHUNK = 1 << 20
_PER_ARRAY = 200  # bytes, however small it is


class _Stream:
    """One variable's bytes, unpacked as they are needed."""

    def __init__(self, file: BinaryIO, length: int, compressed: bool) -> None:
        self._chunks = self._unpacked(file, length, compressed)
        self._held = memoryview(b"")

    @staticmethod
    def _unpacked(file: BinaryIO, length: int, compressed: bool) -> Iterator[bytes]:
        inflater = zlib.decompressobj()
        for place in range(0, length, _CHUNK):
            data = file.read(min(_CHUNK, length - place))
            while compressed and (chunk := inflater.decompress(data, _CHUNK)):
                yield chunk
                data = inflater.unconsumed_tail
            if not compressed:
                yield data

    def take(self, count: int) -> bytes:
        """Passes `count` bytes, and gives the first few. Fewer come back at the end."""
        kept = b""
        while count > 0 and (held := self._held or memoryview(next(self._chunks, b""))):
            kept += held[: min(count, 256 - len(kept))]
            self._held, count = held[count:], count - len(held)
        return kept


class Survey(NamedTuple):
    sizes: dict[str, int]
    """The bytes that each variable takes once it is loaded."""
    objects: list[str]


def survey(source: Source) -> Survey:
    order = "<" if source.head[126:128] == b"IM" else ">"
    place, stored, found = _HEADER_BYTES, 0, Survey({}, [])
    with source.path.open("rb") as file:
        while place < source.size:
            file.seek(place)
            kind, length = struct.unpack(f"{order}II", file.read(8))
            place += 8 + length
            if place > source.size:
                raise ValueError("a variable reaches past the end")
            stream = _Stream(file, length, kind == _COMPRESSED)
            if kind == _COMPRESSED:
                length = struct.unpack(f"{order}II", stream.take(8))[1]
            stored += length
            check_limit("bytes when unpacked", stored)
            name, loaded = _measured(
                stream, order, found.objects, source.packed_size or source.size
            )
            found.sizes[name] = found.sizes.get(name, 0) + max(length, loaded)
    return found


def _measured(stream: _Stream, order: str, objects: list[str], packed: int) -> tuple[str, int]:
    """A variable's name, and the bytes of its arrays as floats. The stream is past its tag."""

    def element() -> tuple[int, bytes] | None:
        if len(tag := stream.take(8)) < 8:
            return None
        kind, length = struct.unpack(f"{order}II", tag)
        if kind >> 16:  # a small one lies within its tag
            return kind & 0xFFFF, tag[4 : 4 + (kind >> 16)]
        if kind == _MATRIX:  # its parts follow as elements
            return kind * bool(length), b""
        return kind, stream.take(length + -length % 8)[:length]

    found: tuple[int, bytes] | None = (_MATRIX, b"")
    outermost, name, loaded = True, "", 0
    while found and not too_large({name: loaded}, packed):
        if found[0] == _MATRIX and (flags := element()) and (second := element()):
            form = struct.unpack_from(f"{order}I", flags[1])[0] & 0xFF
            if form == _OPAQUE:  # it has a name in place of a shape
                if outermost:
                    objects.append(second[1].decode("latin-1"))
            else:
                shape = struct.unpack(f"{order}{len(second[1]) // 4}I", second[1])
                # Images and other arrays that are no channels stay in their own kind of number.
                flat = form != _SPARSE and sum(side > 1 for side in shape) <= 2
                loaded += _PER_ARRAY + prod(shape) * (
                    _PER_ARRAY if form in _CONTAINERS else 8 * flat
                )
                if outermost and (third := element()):
                    name = third[1].decode("latin-1")
            if outermost and form not in _CONTAINERS:
                break
            outermost = False
        found = element()
    return name, loaded
