"""A text file in pieces of whole lines, so that a long one is never held whole."""

import codecs
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from readers.limits import LIMITS, check_limit
from readers.source import Source

PIECE_BYTES = 3 << 20

_KEEP_ASCII = ("cp125", "iso8859", "utf-8")
_CR, _LF = b"\r\n"


def text_pieces(source: Source, start: int, *, keep_unended: bool) -> Iterator[bytes]:
    """The lines from index `start` on, in UTF-8, each ending in a line feed."""
    for piece in _whole_lines(source, keep_unended, PIECE_BYTES):
        if start:
            *skipped, piece = piece.split(b"\n", start)
            start -= len(skipped)
        if piece:
            yield piece


def text_lines(source: Source, start: int) -> Iterator[str]:
    for piece in text_pieces(source, start, keep_unended=True):
        yield from piece.decode().split("\n")[:-1]


@dataclass
class Excerpt:
    """The lines from index `start` up to index `end`, or to one that begins with `footer`."""

    start: int
    end: int | None
    footer: str | None = None
    rest: int = 0
    """How many lines followed, once all have been gone through."""

    def of(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        left = None if self.end is None else max(0, self.end - self.start)
        for piece in pieces:
            length = 0 if self.rest else len(piece)
            if self.footer and (place := (b"\n" + piece).find(f"\n{self.footer}".encode())) >= 0:
                length = min(length, place)
            if left is not None:
                if (count := piece.count(b"\n")) > left:
                    length = min(length, len(piece) - len(piece.split(b"\n", left)[-1]))
                left = max(0, left - count)
            self.rest += piece.count(b"\n", length)
            if length:
                yield piece[:length]


def _whole_lines(source: Source, keep_unended: bool, size: int) -> Iterator[bytes]:
    rest = b""
    for chunk in _in_utf8(source, size):
        # A crash pads a file with zeros, and DOS ends one with Ctrl-Z.
        text = chunk.replace(b"\0", b"").replace(b"\x1a", b"")
        if rest.endswith(b"\r"):
            text, rest = rest + text, b""
        # A carriage return at the very end waits for the line feed that may follow it.
        end = max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
        piece = _with_line_feeds(rest + text[:end]) if end else b""
        rest = text[end:] if end else rest + text
        _check_lengths(piece)
        check_limit("characters in a line", len(rest))
        yield piece
    if rest.endswith(b"\r") or (rest and keep_unended):
        yield rest.removesuffix(b"\r") + b"\n"


def _in_utf8(source: Source, size: int) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(source.encoding)("replace")
    keeps_ascii = codecs.lookup(source.encoding).name.startswith(_KEEP_ASCII)
    mark = "\ufeff"
    with source.path.open("rb") as file:
        while chunk := file.read(size):
            # Ended here, a piece need not be copied again. Unlike + and `isascii`, these two let
            # the other thread go on parsing.
            chunk = b"".join((chunk, file.readline(size // 16)))
            is_ascii = np.frombuffer(chunk, dtype=np.uint8).max() < 128
            if keeps_ascii and is_ascii and not decoder.getstate()[0]:
                yield chunk
            else:
                yield decoder.decode(chunk).removeprefix(mark).encode(errors="replace")
            mark = ""
    yield decoder.decode(b"", final=True).encode(errors="replace")


def _with_line_feeds(text: bytes) -> bytes:
    if b"\r" not in text:
        return text
    codes = np.frombuffer(text, dtype=np.uint8)
    if (codes.take(np.flatnonzero(codes == _CR) + 1, mode="clip") == _LF).all():
        return text.replace(b"\r", b"")  # several times faster than replacing pairs
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _check_lengths(piece: bytes) -> None:
    """Stride from line end to line end, as far each time as one line may reach."""
    at, longest = 0, LIMITS["characters in a line"]
    while at < len(piece):
        end = max(piece.rfind(b"\n", at, at + longest + 1), piece.find(b"\n", at))
        check_limit("characters in a line", end - at)
        at = end + 1
