"""Plain decimals such as -12.345, which are most of any log, read many at a time.

A cell's digits make a whole number, which is divided by a power of ten. Both are exact in floating
point, so the quotient is correctly rounded: it is what `float` gives.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from readers.dataset import Floats

Places = NDArray[np.intp]
Bytes = NDArray[np.uint8]
Wholes = NDArray[np.unsignedinteger[Any]]

_LONGEST = 15  # characters after the sign; a longer number need not be exact
_BATCH = 1 << 16  # cells whose working fits in the processor's cache
_DIVISORS = np.outer([10**power for power in range(_LONGEST + 1)], [1.0, -1.0]).ravel()


class PlainTable(NamedTuple):
    columns: Floats
    """With NaN for a cell that is empty or is not a plain decimal."""
    others: dict[int, tuple[Places, Places]]
    """For each column that holds anything else, where its cells start and end in the text."""


def plain_table(lines: bytes, delimiter: str, mark: str, width: int) -> PlainTable | None:
    """None unless each line has `width` cells. Quotation marks are not understood."""
    text = np.frombuffer(lines, dtype=np.uint8)
    line_ends = text == ord("\n")
    ends = np.flatnonzero(line_ends | (text == ord(delimiter)))
    rows = np.count_nonzero(line_ends)
    if len(ends) != rows * width or not line_ends[ends[width - 1 :: width]].all():
        return None
    padded = np.concatenate((np.zeros(16, np.uint8), text))
    starts = np.empty_like(ends)
    starts[0] = 0
    np.add(ends[:-1], 1, out=starts[1:])
    values, irregular = np.empty((width, rows)), np.zeros(width, dtype=bool)
    step = max(1, _BATCH // width)
    for row in range(0, rows, step):
        part = slice(row * width, (row + step) * width)
        lengths = np.minimum(ends[part] - starts[part], 255).astype(np.uint8)
        negative = text.take(starts[part]) == ord("-")
        found = _numbers(padded, ends[part], lengths - negative, negative, mark)
        irregular[np.flatnonzero(np.isnan(found) & (lengths > 0)) % width] = True
        values[:, row : row + step] = found.reshape(-1, width).T
    others = {i: (starts[i::width], ends[i::width]) for i in np.flatnonzero(irregular).tolist()}
    return PlainTable(values, others)


def _numbers(
    padded: Bytes, ends: Places, lengths: Bytes, negative: NDArray[np.bool_], mark: str
) -> Floats:
    """NaN for a cell that is not a plain decimal. `lengths` leave out the sign."""
    lengths = lengths * (lengths <= _LONGEST)
    span = 8 if lengths.max() <= 8 else 16
    tails = sliding_window_view(padded[16 - span :], span).view(f"V{span}")[:, 0][ends]
    # A column for each cell, which ends in the last row.
    characters = np.ascontiguousarray(tails.view(np.uint8).reshape(-1, span).T)
    from_end = np.arange(len(characters), dtype=np.uint8)[::-1, None]
    characters *= (from_end < lengths).view(np.uint8)
    is_mark = (characters == ord(mark)).view(np.uint8)
    digits = characters - np.uint8(ord("0"))
    is_digit = (digits < 10).view(np.uint8)
    marks, count, decimals = (
        each.sum(axis=0, dtype=np.uint8) for each in (is_mark, is_digit, is_mark * from_end)
    )
    whole = _joined(digits * is_digit, is_digit * np.uint8(9) + np.uint8(1))
    values = whole / _DIVISORS.take(2 * decimals + negative, mode="clip")
    values[(marks > 1) | (count == 0) | (count + marks != lengths)] = np.nan
    return values


def _joined(digits: Wholes, bases: Wholes) -> Wholes:
    """Horner's rule down each column, by pairs, in the narrowest integers that hold each step."""
    for kind in (np.uint8, np.uint16, np.uint32, np.uint64):
        if len(digits) > 1:
            digits, bases = digits.astype(kind, copy=False), bases.astype(kind, copy=False)
            digits, bases = digits[::2] * bases[1::2] + digits[1::2], bases[::2] * bases[1::2]
    return digits[0]
