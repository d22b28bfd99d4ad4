"""Plain numbers such as -12.345 and 1.2345E+01, which are most of any log, read many at a time.

A cell's digits make a whole number, which is scaled by a power of ten. Both are exact in floating
point, so the result is correctly rounded: it is what `float` gives.
"""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from readers.dataset import Floats

Places = NDArray[np.intp]
Bytes = NDArray[np.uint8]
Wholes = NDArray[np.unsignedinteger[Any]]

_LONGEST = 15  # digits and mark; a longer number need not be exact
_MOST_PADDING = 16  # spaces before a number
_POWERS = np.array([*(float(10**power) for power in range(23)), np.nan])  # the exact ones
_EXPONENT = re.compile(rb"\d([eE][-+]\d{1,3})\b")
_MARGIN = 16  # bytes before the text, so that its first cells can be looked at from their ends
_BATCH = 1 << 16  # cells whose working fits in the processor's cache


class PlainTable(NamedTuple):
    columns: Floats
    """With NaN for a cell that is empty or is not a plain number."""
    others: dict[int, tuple[Places, Places]]
    """For each column that holds anything else, where its cells start and end in the text."""


def plain_table(lines: bytes, delimiter: str, mark: str, width: int) -> PlainTable | None:
    """None unless each line has `width` cells. Quotation marks are like any other text."""
    text = np.frombuffer(bytes(_MARGIN) + lines, dtype=np.uint8)
    line_ends = text == ord("\n")
    ends = np.flatnonzero(line_ends | (text == ord(delimiter)))
    rows = np.count_nonzero(line_ends)
    if len(ends) != rows * width or not line_ends[ends[width - 1 :: width]].all():
        return None
    starts = np.append(_MARGIN - 1, ends[:-1])
    starts += 1
    exponent = _EXPONENT.search(lines, 0, lines.index(b"\n"))
    values, irregular = np.empty((width, rows)), np.zeros(width, dtype=bool)
    step = max(1, _BATCH // width)
    for row in range(0, rows, step):
        part = slice(row * width, (row + step) * width)
        found = _numbers(text, starts[part], ends[part], mark, len(exponent[1]) if exponent else 0)
        unread = np.flatnonzero(np.isnan(found))
        irregular[unread[ends[part][unread] > starts[part][unread]] % width] = True
        values[:, row : row + step] = found.reshape(-1, width).T
    others = {
        column: (starts[column::width] - _MARGIN, ends[column::width] - _MARGIN)
        for column in np.flatnonzero(irregular).tolist()
    }
    return PlainTable(values, others)


def _numbers(text: Bytes, starts: Places, ends: Places, mark: str, exponent_length: int) -> Floats:
    """NaN for a cell that is not a plain number."""
    firsts = text.take(starts)
    for _ in range(_MOST_PADDING):
        if not (blank := firsts == ord(" ")).any():
            break
        starts = starts + blank
        firsts = text.take(starts)
    negative = firsts == ord("-")
    if exponent_length:
        ends, exponents = _without_exponents(text, ends, exponent_length)
    lengths = np.clip(ends - starts, 0, 255).astype(np.uint8) - (negative | (firsts == ord("+")))
    lengths *= lengths <= _LONGEST
    whole, decimals, plain = _digits(_tails(text, ends, lengths), lengths, mark)
    if exponent_length:
        values = whole * _POWERS.take(exponents - decimals, mode="clip")
        values /= _POWERS.take(decimals - exponents, mode="clip")
    else:
        values = whole / _POWERS.take(decimals, mode="clip")
    values *= 1 - 2 * negative.view(np.int8)
    values[~plain] = np.nan
    return values


def _without_exponents(text: Bytes, ends: Places, length: int) -> tuple[Places, NDArray[np.int16]]:
    """Where the cells end without an exponent of this length, such as E-03, and its value."""
    places = ends - length
    letter, sign, *digits = (text[offset:].take(places) for offset in range(length))
    minus = sign == ord("-")
    found = ((letter == ord("e")) | (letter == ord("E"))) & (minus | (sign == ord("+")))
    value = np.zeros(len(ends), dtype=np.int16)
    for digit in digits:
        digit -= ord("0")
        found &= digit < 10
        value = 10 * value + digit
    return np.where(found, places, ends), value * found * (1 - 2 * minus.view(np.int8))


def _tails(text: Bytes, ends: Places, lengths: Bytes) -> Bytes:
    """A column for each cell, which ends in the last row and has zeros above it."""
    span = 8 if lengths.max() <= 8 else _MARGIN
    tails = sliding_window_view(text, span).view(f"V{span}")[:, 0][ends - span]
    characters = np.ascontiguousarray(tails.view(np.uint8).reshape(-1, span).T)
    return characters * (_from_end(span) < lengths).view(np.uint8)


def _from_end(span: int) -> Bytes:
    return np.arange(span, dtype=np.uint8)[::-1, None]


def _digits(
    characters: Bytes, lengths: Bytes, mark: str
) -> tuple[Wholes, Bytes, NDArray[np.bool_]]:
    """Each cell's digits as one number, how many follow its mark, and whether that is all of it."""
    is_mark = (characters == ord(mark)).view(np.uint8)
    digits = characters - np.uint8(ord("0"))
    is_digit = (digits < 10).view(np.uint8)
    marks, count, decimals = (
        each.sum(axis=0, dtype=np.uint8)
        for each in (is_mark, is_digit, is_mark * _from_end(len(characters)))
    )
    whole = _joined(digits * is_digit, is_digit * np.uint8(9) + np.uint8(1))
    return whole, decimals, (marks <= 1) & (count > 0) & (count + marks == lengths)


def _joined(digits: Wholes, bases: Wholes) -> Wholes:
    """Horner's rule down each column, by pairs, in the narrowest integers that hold each step."""
    for kind in (np.uint8, np.uint16, np.uint32, np.uint64):
        if len(digits) > 1:
            digits, bases = digits.astype(kind, copy=False), bases.astype(kind, copy=False)
            digits, bases = digits[::2] * bases[1::2] + digits[1::2], bases[::2] * bases[1::2]
    return digits[0]
