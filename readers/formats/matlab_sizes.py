"""What a MATLAB file of version 5 to 7 would take in memory, found without loading it."""

import struct
import zlib
from collections.abc import Iterator
from math import prod
from typing import BinaryIO

from readers.limits import check_loaded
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


def check_elements(source: Source) -> list[str]:
    """Refuse a file whose numbers would be too many. Gives the names of its objects."""
    order = "<" if source.head[126:128] == b"IM" else ">"
    packed = source.packed_size or source.size
    place, stored, loaded = _HEADER_BYTES, 0, 0
    objects: list[str] = []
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
            check_loaded(stored, packed)
            for size in _sizes(stream, order, objects):
                loaded += size
                check_loaded(loaded, packed)
    return objects


def _sizes(stream: _Stream, order: str, objects: list[str]) -> Iterator[int]:
    """The bytes that each array in a variable takes as floats. The stream is past its tag."""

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
    outermost = True
    while found:
        if found[0] == _MATRIX and (flags := element()) and (second := element()):
            form = struct.unpack_from(f"{order}I", flags[1])[0] & 0xFF
            if form == _OPAQUE:  # it has a name in place of a shape
                objects += [second[1].decode("latin-1")] * outermost
            elif form != _SPARSE:
                shape = struct.unpack(f"{order}{len(second[1]) // 4}I", second[1])
                each = _PER_ARRAY if form in _CONTAINERS else 8
                yield _PER_ARRAY + each * prod(shape)
            if outermost and form not in _CONTAINERS:
                return
            outermost = False
        found = element()
