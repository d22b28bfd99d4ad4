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
from readers.tables.columns import Flags

Places = NDArray[np.intp]
Bytes = NDArray[np.uint8]
Wholes = NDArray[np.unsignedinteger[Any]]

_LONGEST = 15  # digits and mark; a longer number need not be exact
_MOST_PADDING = 16  # spaces before a number
_POWERS = np.array([float(10**power) for power in range(23)])  # the exact ones
_DIVISORS = np.append(np.nan, np.outer(_POWERS, [1, -1]))  # one division also signs or voids
_EXPONENT = re.compile(rb"\d([eE][-+]\d{1,3})\b")
_MARGIN = 16  # bytes before the text, so that its first cells can be looked at from their ends
_BATCH = 1 << 17  # cells: few enough for the cache, and enough that threads seldom take turns


class PlainTable(NamedTuple):
    columns: Floats
    """With NaN for a cell that is empty or is not a plain number."""
    others: dict[int, tuple[Places, Places]]
    """For each column that holds anything else, where its cells start and end in the text."""


def plain_table(lines: bytes, delimiter: str, mark: str, width: int) -> PlainTable | None:
    """None unless each line has `width` cells. Quotation marks are like any other text."""
    text = np.frombuffer(b"\n".rjust(_MARGIN, b"0") + lines, dtype=np.uint8)
    line_ends = text == ord("\n")
    rows = np.count_nonzero(line_ends) - 1
    bounds = np.flatnonzero(line_ends | (text == ord(delimiter)))
    if len(bounds) != rows * width + 1 or not line_ends[bounds[::width]].all():
        return None
    exponent = _EXPONENT.search(lines, 0, lines.index(b"\n"))
    values, irregular = np.empty((width, rows)), np.zeros(width, dtype=bool)
    step = max(1, _BATCH // width)
    for row in range(0, rows, step):
        part = bounds[row * width : (row + step) * width + 1]
        found, odd = _numbers(text, part[:-1], part[1:], mark, len(exponent[1]) if exponent else 0)
        irregular |= odd.reshape(-1, width).any(axis=0)
        values[:, row : row + step] = found.reshape(-1, width).T
    others = {
        column: (bounds[column:-1:width] + 1 - _MARGIN, bounds[column + 1 :: width] - _MARGIN)
        for column in np.flatnonzero(irregular).tolist()
    }
    return PlainTable(values, others)


def _numbers(
    text: Bytes, before: Places, ends: Places, mark: str, exponent_length: int
) -> tuple[Floats, Flags]:
    """The number between each pair of places, and whether something else stands there instead."""
    firsts = text[1:].take(before)
    for _ in range(_MOST_PADDING):
        if not (blank := firsts == ord(" ")).any():
            break
        before = before + blank
        firsts = text[1:].take(before)
    negative = firsts == ord("-")
    spans = np.minimum(ends - before, 255).astype(np.uint8)
    lengths = spans - np.uint8(1) - (negative | (firsts == ord("+")))
    if exponent_length:
        scaled, exponents = _exponents(text, ends, exponent_length)
        ends = ends - exponent_length * scaled
        lengths -= np.uint8(exponent_length) * scaled
    lengths *= lengths <= _LONGEST
    whole, decimals, plain = _digits(_tails(text, ends, lengths), lengths, mark)
    if exponent_length:
        exponents -= decimals
        plain &= np.abs(exponents) < len(_POWERS)
        decimals = np.clip(-exponents, 0, len(_POWERS) - 1).astype(np.uint8)
    choice = (2 * decimals + negative + np.uint8(1)) * plain
    values = whole / _DIVISORS.take(choice)
    if exponent_length:
        values *= _POWERS.take(exponents, mode="clip")
    return values, ~plain & (spans > 1)


def _exponents(text: Bytes, ends: Places, length: int) -> tuple[Flags, NDArray[np.int16]]:
    """Whether each cell ends in an exponent of this length, such as E-03, and its value."""
    places = ends - length
    letter, sign, *digits = (text[offset:].take(places) for offset in range(length))
    minus = sign == ord("-")
    found = ((letter == ord("e")) | (letter == ord("E"))) & (minus | (sign == ord("+")))
    value = np.zeros(len(ends), dtype=np.int16)
    for digit in digits:
        digit -= ord("0")
        found &= digit < 10
        value = 10 * value + digit
    return found, value * found * (1 - 2 * minus.view(np.int8))


def _tails(text: Bytes, ends: Places, lengths: Bytes) -> Bytes:
    """A column for each cell, which ends in the last row and has zeros above it."""
    span = 8 if lengths.max() <= 8 else _MARGIN
    tails = sliding_window_view(text, span).view(f"V{span}")[:, 0][ends - span]
    characters = np.ascontiguousarray(tails.view(np.uint8).reshape(-1, span).T)
    return characters * (_from_end(span) < lengths).view(np.uint8)


def _from_end(span: int) -> Bytes:
    return np.arange(span, dtype=np.uint8)[::-1, None]


def _digits(characters: Bytes, lengths: Bytes, mark: str) -> tuple[Wholes, Bytes, Flags]:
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
