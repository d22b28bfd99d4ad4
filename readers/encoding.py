"""The character encoding of a text file."""

import codecs
import re

from readers.errors import ReadError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1B, 0x20)])
_OTHER_SCRIPTS = ["cp932", "gb18030", "cp949", "big5", "cp1251"]


def decode(head: bytes, encoding: str | None = None) -> tuple[str, str, bool]:
    """The text of a file's first bytes, its encoding, and whether that encoding is a guess."""
    guessed = False
    if encoding is None:
        encoding, guessed = _detect(head)
    try:
        "".encode(encoding)
        text = codecs.getincrementaldecoder(encoding)("replace" if guessed else "strict").decode(
            head
        )
    except LookupError:
        raise ReadError(
            f"there is no encoding called {encoding!r}; try utf-8, cp1252, shift_jis or gbk"
        ) from None
    except UnicodeError:
        raise ReadError(f"it is not {encoding} text; give another encoding") from None
    codes = text.rstrip("\x00").encode(errors="replace")
    controls = len(codes) - len(codes.translate(None, _CONTROLS))
    if controls > max(6, 0.002 * len(text)):
        raise ReadError(
            "it is neither a text table nor a workbook; export it from the logger as CSV or text"
        )
    return text.removeprefix("\ufeff"), encoding, guessed


def _detect(head: bytes) -> tuple[str, bool]:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, False
    even, odd = (head[start:4000:2] for start in (0, 1))
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.6 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding, False
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _legacy(head), True
    return "utf-8", False


def _legacy(head: bytes) -> str:
    lines = b"\n".join(line for line in head.splitlines()[:-1] or [head] if not line.isascii())
    # Western accents and µ stand alone among ASCII letters; other scripts come in strings.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}", lines):
        return "cp1252"
    if _is_japanese(lines):
        return "cp932"
    if _is_chinese(lines):
        return "gb18030"
    from charset_normalizer import from_bytes

    best = from_bytes(lines, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"


def _is_japanese(data: bytes) -> bool:
    """A heading is too short for statistics, but Shift-JIS has lead bytes that GB2312 lacks."""
    return bool(re.search(rb"[\x81-\x9f]", data)) and _decodes(data, "cp932")


def _is_chinese(data: bytes) -> bool:
    # Common characters have lead bytes below 0xD8; lower-case Cyrillic lies above that.
    leads = [pair[0] for pair in re.findall(rb"[\xa1-\xfe]{2}", data)]
    return _decodes(data, "gb2312") and sum(lead < 0xD8 for lead in leads) > 0.8 * len(leads)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
