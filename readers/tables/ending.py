"""Whether a text log was cut off in its last line."""

import re

from readers.source import Source
from readers.tables.cells import is_number, split_quantity
from readers.tables.dialect import split_line

_TAIL_BYTES = 1 << 20
_COMPARED_ROWS = 30


def last_line_is_cut(source: Source, delimiter: str, *, from_logger: bool) -> tuple[bool, str]:
    """Whether the last line must be left out, and the warning that is due, if any.

    People save files without a final line end, so a line that lacks one is judged against those
    before it. A logger's last number that is shorter than the others is not trusted.
    """
    *earlier, last = _tail(source)
    cells = split_line(last, delimiter)
    if not any(re.search(r"\d", cell) for cell in cells):
        return False, ""
    rows = [row for line in earlier if (row := split_line(line, delimiter))]
    rows = [
        row
        for row in rows
        if 2 * sum(map(is_number, row[:20])) >= len(list(filter(None, row[:20])))
    ]
    whole = _is_whole(last, cells, rows)
    longest = max((len(row[-1].strip(" -")) for row in rows), default=0)
    if whole is None and (not from_logger or len(cells[-1].strip(" -")) >= longest > 0):
        return False, (
            "The last line has no line end. If the recording was cut off, its last value, "
            f"{cells[-1].strip()!r}, may be incomplete."
        )
    if whole:
        return False, ""
    return True, "The file is cut off in the middle of a row, which was left out."


def _tail(source: Source) -> list[str]:
    with source.path.open("rb") as file:
        mark = file.read(4) if source.size > _TAIL_BYTES else b""
        file.seek(max(0, source.size - _TAIL_BYTES) // 4 * 4)  # in step with wide characters
        text = (mark + file.read()).decode(source.encoding, errors="replace")
    text = text.rstrip("\0\x1a\ufffd").replace("\r\n", "\n").replace("\r", "\n")
    return text.rsplit("\n", _COMPARED_ROWS + 1)[-_COMPARED_ROWS - 1 :]


def _is_whole(line: str, cells: list[str], rows: list[list[str]]) -> bool | None:
    """None where it cannot be told."""
    if line.count('"') % 2 or len(cells) < min(map(len, rows[-3:]), default=0):
        return False
    last = cells[-1].strip()
    above = [row[-1].strip() for row in rows if len(row) == len(cells)]
    numbers = [cell for cell in above if is_number(cell)]
    if line.rstrip().endswith('"') or (above and not numbers):
        return True
    if not is_number(last):
        return None if not last or split_quantity(last) else False
    shapes = {_shape(cell) for cell in numbers}
    if len(numbers) < 3:
        return None
    if len(shapes) == 1 and shapes != {(0, 0)}:
        return _shape(last) in shapes
    if {len(cell.lstrip("-")) for cell in numbers} == {len(last.lstrip("-"))} and _shape(last)[0]:
        return True
    shorter = _shape(last)[0] < min(decimals for decimals, _ in shapes) and last.strip("0.,")
    return False if shorter else None


def _shape(number: str) -> tuple[int, int]:
    """The lengths of a number's decimals, with their mark, and of its exponent."""
    digits, _, exponent = number.lower().partition("e")
    decimals = re.search(r"[.,]\d*$", digits)
    return len(decimals[0]) if decimals else 0, len(exponent)
