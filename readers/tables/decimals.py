"""Plain numbers such as -12.345 and 1.2345E+01, which are most of any log, read many at a time.

A cell's digits make a whole number, which is scaled by a power of ten. Both are exact in floating
point, so the result is correctly rounded: it is what `float` gives.
"""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from readers.dataset import Floats
from readers.tables.columns import Flags

Places = NDArray[np.intp]
Bytes = NDArray[np.uint8]
Words = NDArray[np.uint64]

_LONGEST = 15  # digits and mark; a longer number need not be exact
_MOST_PADDING = 16  # spaces before a number
_POWERS = np.array([float(10**power) for power in range(23)])  # the exact ones
_DIVISORS = np.append(np.nan, np.outer(_POWERS, [1, -1]))  # one division also signs or voids
_EXPONENT = re.compile(rb"\d([eE][-+]\d{1,3})\b")
_WIDE = 8  # columns; NumPy is slow to repeat a shorter row
_MARGIN = 16  # bytes before the text, so that its first cells can be looked at from their ends
_EACH_BYTE = 0x0101010101010101
_BATCH = 1 << 17  # cells: few enough for the cache, and enough that threads seldom take turns


class PlainTable(NamedTuple):
    columns: Floats
    """With NaN for a cell that is empty or is not a plain number."""
    others: dict[int, tuple[Places, Places]]
    """For each column that holds anything else, where its cells start and end in the text."""


def plain_table(lines: bytes, delimiter: str, mark: str, width: int) -> PlainTable | None:
    """None unless each line has `width` cells. Quotation marks are like any other text."""
    padded = b"".join((b"\n".rjust(_MARGIN, b"0"), lines, b"0" * (-len(lines) % 8)))
    text = np.frombuffer(padded, dtype=np.uint8)
    ends = text == ord("\n")
    rows = np.count_nonzero(ends) - 1
    ends |= text == ord(delimiter)
    bounds = np.flatnonzero(ends)
    if len(bounds) != rows * width + 1 or (text[bounds[::width]] != ord("\n")).any():
        return None
    exponent = _EXPONENT.search(first := lines[: lines.index(b"\n")])
    values, irregular = np.empty((width, rows)), np.zeros(width, dtype=bool)
    step = max(1, _BATCH // width)
    fixed = _Fixed.like(first, delimiter, mark) if width >= _WIDE else None
    for row in range(0, rows, step):
        part = bounds[row * width : (row + step) * width + 1]
        if fixed and fixed.read(text, part, values[:, row : row + step]):
            continue
        fixed = None
        found, odd = _numbers(text, part[:-1], part[1:], mark, len(exponent[1]) if exponent else 0)
        if odd.any():
            irregular |= odd.reshape(-1, width).any(axis=0)
        values[:, row : row + step] = found.reshape(-1, width).T
    others = {
        column: (bounds[column:-1:width] + 1 - _MARGIN, bounds[column + 1 :: width] - _MARGIN)
        for column in np.flatnonzero(irregular).tolist()
    }
    return PlainTable(values, others)


class _Fixed(NamedTuple):
    """Most loggers write each column to a fixed number of decimals, so no mark need be sought."""

    shortest: Bytes
    """For each column, as are the others: the length of a number with one digit before its mark."""
    zeros: Words
    """The eight characters that stand for zero."""
    highest: Bytes
    """The most that each of the eight may differ from those."""
    before_mark: Words
    divisors: Floats

    @classmethod
    def like(cls, line: bytes, delimiter: str, mark: str) -> "_Fixed | None":
        """None unless the line is all numbers of at most eight characters and a sign."""
        cells = [cell.removeprefix("-") for cell in line.decode().split(delimiter)]
        if not all(len(cell) <= 8 and cell.replace(mark, "", 1).isdecimal() for cell in cells):
            return None
        tails = np.array([len(cell) - cell.find(mark) if mark in cell else 0 for cell in cells])
        at_mark = np.array([1 << 64 - 8 * each if each else 0 for each in tails.tolist()], "u8")
        return cls(
            (tails + 1).astype(np.uint8),
            _EACH_BYTE * ord("0") ^ at_mark * (ord(mark) ^ ord("0")),
            (_EACH_BYTE * 9 - at_mark * 9).view(np.uint8),
            at_mark - (at_mark > 0),
            _POWERS[np.maximum(tails - 1, 0)],
        )

    def read(self, text: Bytes, bounds: Places, columns: Floats) -> bool:
        """Fill in the columns, if every cell between these bounds is written so."""
        shape, before, ends = columns.shape[::-1], bounds[:-1], bounds[1:]
        negative = (text[1:].take(before, mode="wrap") == ord("-")).reshape(shape)
        if (widths := ends - before).max() > 255:
            return False
        lengths = widths.astype(np.uint8).reshape(shape) - np.uint8(1) - negative
        if lengths.max() > 8 or (lengths < self.shortest).any():
            return False
        words = _words_before(text, ends).reshape(shape)
        words ^= self.zeros
        spare = _keep_last(words, lengths)
        if (words.view(np.uint8) > self.highest).any():
            return False
        _join_digits(words, np.bitwise_and(words, self.before_mark, out=spare))
        whole = words.astype(np.int32)
        # Rows become columns far sooner in single precision, which is exact up to this size.
        signed: Floats = whole.astype("f4" if whole.max() < 1 << 24 else "f8")
        signed *= 1 - 2 * negative.view(np.int8)
        np.divide(signed.T, self.divisors[:, None], out=columns)
        return True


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
    widths = ends - before
    spans = (widths.clip(max=255) if widths.max() > 255 else widths).astype(np.uint8)
    lengths = spans - np.uint8(1) - (negative | (firsts == ord("+")))
    if exponent_length:
        scaled, exponents = _exponents(text, ends, exponent_length)
        ends = ends - exponent_length * scaled
        lengths -= np.uint8(exponent_length) * scaled
    lengths *= lengths <= _LONGEST
    whole, decimals, plain = _digits(text, ends, lengths, mark)
    if exponent_length:
        exponents -= decimals
        plain &= np.abs(exponents) < len(_POWERS)
        decimals = np.clip(-exponents, 0, len(_POWERS) - 1).astype(np.uint8)
    choice = (2 * decimals + negative + np.uint8(1)) * plain
    values = _DIVISORS.take(choice, mode="clip")
    np.divide(whole.view(np.int64), values, out=values)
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


def _digits(text: Bytes, ends: Places, lengths: Bytes, mark: str) -> tuple[Words, Bytes, Flags]:
    """Each cell's digits as one number, how many follow its mark, and whether that is all of it."""
    is_long = lengths > 8
    extra = (lengths - np.uint8(8)) * is_long
    whole, decimals, marks, plain = _last_eight(text, ends, lengths - extra, mark)
    if count := np.count_nonzero(is_long):
        long = slice(None) if 2 * count > len(ends) else np.flatnonzero(is_long)
        head, head_decimals, head_marks, head_plain = _last_eight(
            text, ends[long] - 8, extra[long], mark
        )
        whole[long] += head * np.where(marks[long], np.uint64(10**7), np.uint64(10**8))
        decimals[long] += (head_decimals + np.uint8(8)) * head_marks
        marks[long] += head_marks
        plain[long] &= head_plain
    return whole, decimals, plain & (marks <= 1) & (lengths > marks)


def _last_eight(
    text: Bytes, ends: Places, lengths: Bytes, mark: str
) -> tuple[Words, Bytes, Bytes, Flags]:
    """As `_digits`, with the count of marks, for eight characters or fewer.

    They fill one 64-bit word, the last of them its highest byte, and are all worked on at once.
    """
    words = _words_before(text, ends)
    words ^= _EACH_BYTE * ord("0")
    spare = _keep_last(words, lengths)
    digits, code = words.view(np.uint8), ord(mark) ^ ord("0")
    is_mark = digits == code
    at_mark = is_mark.view(np.uint64)
    plain = (digits > 9).view(np.uint64) == at_mark
    marks = np.bitwise_count(at_mark)
    words -= np.multiply(at_mark, code, out=spare)
    before_mark = np.subtract(at_mark, marks, out=at_mark)
    decimals = (np.uint8(7) - (np.bitwise_count(before_mark) >> 3)) * marks
    before_mark &= words
    _join_digits(words, before_mark)
    return words, decimals, marks, plain


def _keep_last(words: Words, lengths: Bytes) -> Words:
    """Clear all but so many characters of each word. The array that is returned is free for use."""
    unused = (np.uint8(64) - np.uint8(8) * lengths).astype(np.uint64)
    words >>= unused
    words <<= unused
    return unused


def _join_digits(words: Words, before_mark: Words) -> None:
    """Turn each word's digits into one number. Those before the mark move up into its place."""
    before_mark *= 255
    words += before_mark
    # Neighbours are joined into numbers of two digits, then four, then eight.
    for size in (1, 2, 4):
        pairs = words.view(f"u{2 * size}")
        pairs *= 1 + (10**size << 8 * size)
        pairs >>= 8 * size


def _words_before(text: Bytes, ends: Places) -> Words:
    """Put together from two aligned words, which are far quicker to fetch than one that is not."""
    aligned = text.view("<u8")
    places = ends >> 3
    later = aligned.take(places, mode="wrap")
    places -= 1
    words = aligned.take(places, mode="wrap")
    bits = np.left_shift(ends, 3, out=places).view(np.uint64)
    bits &= 63
    words >>= bits
    later <<= np.subtract(64, bits, out=bits)
    words |= later
    return words
