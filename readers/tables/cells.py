"""What one cell of a table holds: a number, a gap or text."""

import re
from collections.abc import Iterable
from math import isfinite, nan

from readers.errors import ReadError
from readers.tables.headings import is_unit

GAP_WORDS = frozenset(
    {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "+inf", "-inf", "-", "--", "---"}
    | {"#value!", "#div/0!", "#num!", "#ref!"}
)

_ACCOUNTING = re.compile(r"\((\d[\d.,]*)\)|(\d[\d.,]*)-")  # negatives as spreadsheets show them
_OVERFLOW = re.compile(r"[-+]?(over|under)[ _-]?(range|flow|load)?|ovf|[*#+]{3,}", re.IGNORECASE)
# Unlike those, some of these could also be a channel's name.
_FAULT = re.compile(
    r"[-+]?(open|burn[ _-]?out|err(or)?|ol|o\.l\.?|fault|断線)|-{4,}", re.IGNORECASE
)
_PADDED_SIGN = re.compile(r"^([-+]) +")
_NARROW = str.maketrans("０１２３４５６７８９．，＋－−–", "0123456789.,+---")
_EXPONENT = r"(?:[eE][-+]?\d+)?"
_PATTERNS = {
    decimal: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '’\u00a0\u202f]\d{{3}})+|\d+)(?:[{decimal}]\d*)?"
        rf"|[{decimal}]\d+){_EXPONENT}",
        re.ASCII,
    )
    for decimal, group in (".,", ",.")
}
_PLAIN = {mark: re.compile(rf"-?\d{{1,99}}(?:[{mark}]\d*)?", re.ASCII).fullmatch for mark in ".,"}


def number(cell: object, decimal: str = ".") -> float | None:
    """The cell's value; NaN for an empty cell or a word that marks a gap; None for other text."""
    if isinstance(cell, str) and _PLAIN[decimal](cell):  # nearly every cell, so it comes first
        return float(cell.replace(",", "."))
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell) if isfinite(cell) else nan
    if cell is None:
        return nan
    text = _PADDED_SIGN.sub(r"\1", str(cell).strip().translate(_NARROW))
    if accounting := _ACCOUNTING.fullmatch(text):
        text = f"-{accounting[1] or accounting[2]}"
    if _PATTERNS[decimal].fullmatch(text):
        value = float(re.sub(rf"[^-+\deE{decimal}]", "", text).replace(",", "."))
        return value if isfinite(value) else nan
    return nan if not text or text.lower() in GAP_WORDS else None


def is_number(cell: object) -> bool:
    """Whether the cell is a number under either decimal mark."""
    if isinstance(cell, str) and _PLAIN["."](cell):
        return True
    return any((value := number(cell, mark)) is not None and value == value for mark in ".,")


def is_text(cell: object) -> bool:
    """Whether the cell is neither a number, a gap, nor a logger's word for overflow."""
    unread = number(cell, ".") is None and number(cell, ",") is None
    return unread and not _OVERFLOW.fullmatch(str(cell).strip())


def is_fault(cell: object) -> bool:
    """Whether the cell is what a logger writes in place of a reading that it could not take."""
    text = str(cell).strip()
    return bool(_OVERFLOW.fullmatch(text) or _FAULT.fullmatch(text))


def split_quantity(cell: object) -> tuple[str, str] | None:
    """The number and the unit of a cell such as '0.093 mm'."""
    if not isinstance(cell, str) or _PLAIN["."](cell) or not 1 < len(text := cell.strip()) < 40:
        return None
    for end in range(len(text) - 1, 0, -1):  # from the right, as the unit may hold a digit
        figure, unit = text[:end].rstrip(), text[end:]
        # A letter against a number is as often a label, such as 1a or 2F.
        label = len(unit) == 1 and figure == text[:end] and unit.isalpha() and unit not in "sNV"
        if figure[-1].isdigit() and unit[0] not in " -([" and is_unit(unit) and is_number(figure):
            return None if label else (figure, unit)
    return None


def decimal_mark(cells: Iterable[object]) -> str:
    """The decimal mark that the numbers among these cells were written with."""
    only = {".": 0, ",": 0}
    either = None
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            dot, comma = number(cell, "."), number(cell, ",")
            if (dot is None) != (comma is None):
                only["," if dot is None else "."] += 1
                if abs(only["."] - only[","]) > 500:
                    break
            elif dot is not None and "," in cell:
                either = cell
    if either and not any(only.values()):
        raise ReadError(
            f"in {either.strip()!r} the comma could mark decimals or thousands; say which with "
            """the decimal setting (--decimal , or decimal = "," for a decimal comma)"""
        )
    return "," if only[","] > only["."] else "."
