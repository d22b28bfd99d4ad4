"""Finding fonts that have the letters of the user's names."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from matplotlib.font_manager import FontEntry, FontProperties, findfont, fontManager, get_font

from labdata.result.schema import ResultData
from labdata.units.display import legible

_OWN = "labdata DejaVu Sans"
_SANS = (_OWN, "DejaVu Sans")
_FAMILIES = {"colour": _SANS, "journal": _SANS, "thesis": ("STIXGeneral", "DejaVu Serif")}
_TRIED_FIRST = (
    "DejaVu Sans",
    "Noto Sans CJK JP",
    "Yu Gothic",
    "Hiragino Sans",
    "Microsoft YaHei",
    "PingFang SC",
    "Malgun Gothic",
    "Arial Unicode MS",
)
# These answer for letters that they cannot draw.
_PLACEHOLDERS = ("Last Resort", "LastResort", "Emoji")


class Fonts(NamedTuple):
    usual: tuple[str, ...]
    further: tuple[str, ...]
    """Families for the letters that the usual ones lack."""
    missing: str
    """The letters that no installed font has."""


def names_drawn(data: ResultData) -> str:
    """All of the user's own text that a result's figures may hold."""
    names = [
        data["name"],
        *data["units"].values(),
        *(text for each in data["gauges"] for text in (each["name"], each["on"], each["face"])),
        *(each["name"] for each in data["rotations"]),
        *(each["stage"] for each in data["stages"] if each["typed"]),
    ]
    return " ".join(map(str, names))


def fonts_for(style: str, text: str) -> Fonts:
    """The font families that together draw the text."""
    _register_own()
    return _covering(style, frozenset(legible(text)) - set("\t\n"))


@cache
def _register_own() -> None:
    folder = Path(__file__).with_name("typeface")
    for file, weight in (("DejaVuSans.ttf", 400), ("DejaVuSans-Bold.ttf", 700)):
        entry = FontEntry(fname=str(folder / file), name=_OWN, weight=weight, size="scalable")
        fontManager.ttflist.append(entry)


@cache
def _covering(style: str, letters: frozenset[str]) -> Fonts:
    for family in _FAMILIES[style]:
        letters -= _drawn_by(findfont(FontProperties(family=[family])), letters)
    further = []
    for entry in _installed() if letters else ():
        if found := _drawn_by(entry.fname, letters):
            further.append(entry.name)
            letters -= found
        if not letters:
            break
    return Fonts(_FAMILIES[style], tuple(further), "".join(sorted(letters)))


def _installed() -> list[FontEntry]:
    """The plainest face of each family."""
    plainest_last = sorted(
        fontManager.ttflist,
        key=lambda each: (each.style == "normal", each.weight in (400, "normal"), each.fname),
    )
    faces = {
        each.name: each
        for each in plainest_last
        if not any(word in each.name for word in _PLACEHOLDERS)
    }
    return [faces[name] for name in dict.fromkeys([*_TRIED_FIRST, *sorted(faces)]) if name in faces]


def _drawn_by(file: str, letters: frozenset[str]) -> set[str]:
    try:
        font = get_font(file)
    except (OSError, RuntimeError):  # removed since matplotlib listed it, or not scalable
        return set()
    return {letter for letter in letters if font.get_char_index(ord(letter))}
