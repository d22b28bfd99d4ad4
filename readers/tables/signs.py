"""Signs that stand apart from their digits, as in '+  0.28', in a table separated by spaces."""

import re
from collections.abc import Sequence

from readers.tables.cells import is_text
from readers.tables.moments import is_stamp

_PADDED = re.compile(r"(?<!\S)([-+])( +)(?=[.,]?\d)")


def closed_up(text: str) -> str:
    """Each sign is moved up to its digits, which stay in their place."""
    return _PADDED.sub(r"\2\1", text)


def has_padded_signs(lines: Sequence[str]) -> bool:
    """A lone minus may as well be a gap, which leaves its row as long as the others."""
    rows = [line for line in lines if line.strip() and not any(map(_is_word, line.split()[:6]))]
    if 2 * sum("+" in line.split() for line in rows) > len(rows):
        return True
    before, after = ({len(line.split()) for line in each} for each in (rows, map(closed_up, rows)))
    return len(before) > len(after) == 1


def _is_word(cell: str) -> bool:
    return cell != "+" and is_text(cell) and not is_stamp(cell)
