"""Units as they appear in a table's headings. They are recognised here, never converted."""

import re
from collections.abc import Sequence

# Safe to take from the end of a name, as in Load_kN. "N", "m" or "in" there may mean anything.
_DISTINCT = (
    r"kn|mn|kips?|lbs?|lbf|klbf?|kgf|tf|tonf|dan|mm|cm|[µμu]m|inch(?:es)?|[kmg]pa|psi|ksi"
    r"|m?rad|deg|[µμu][eε]|microstrain|mv|sec|%"
)
_OTHER = (
    r"n|newtons?|kilonewtons?|kg|t|tons?|tonnes?|m|in|ft|mils?|millimet(?:er|re)s?|pa|bar|knm|nm"
    r"|radians?|degrees?|°|percent|strain|ε|v|volts?|a|ma|s|secs|seconds?|ms|min|h|hr|d|hz"
    r"|[°º]? ?[cf]|deg ?[cf]|℃|k|g|j|w|cycles?|counts?|-"
    r"|ohms?|Ω|v ?[ad]c|ml|[µμu]strain|ksc|klbs?|[µμ]s|msec|mins|minutes|hrs|hours|[ﾟ゜˚]c"
)
_TERM = rf"(?:{_DISTINCT}|{_OTHER})(?:\^?[23²³])?"
_UNIT = re.compile(rf"{_TERM}(?: ?[-/*·. ] ?{_TERM}){{0,2}}", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?)\s*([\[(（{])([^\[\](){}]*)[\])）}]", re.DOTALL)
_RUN = re.compile(r"(.+[\])）]) *((?:run|lauf|essai) *#? ?\d+)", re.IGNORECASE)  # as PASCO adds
# Letters that tell like instruments apart, though some are also units.
_SIDES = ("NSEW", "ABCDEFGH", "TB", "HV")
_TIME_NAME = re.compile(
    r"time|zeit|temps|tiempo|tempo|tijd|czas|elapsed|clock|x_value|время|時間|時刻|时间|시간"
    r"|^(t|tid|secs?|seconds?|)$",
    re.IGNORECASE,
)
_SUFFIX = re.compile(rf".+[ _/,]({_DISTINCT})|time[ _/](s)", re.IGNORECASE)


def is_unit(cell: str) -> bool:
    """Whether a whole cell is a familiar unit, in brackets or not. '---' underlines a name."""
    return bool(_UNIT.fullmatch(bare_unit(cell))) and not cell.startswith("--")


def is_units_row(cells: Sequence[str]) -> bool:
    """Whether these cells, none of them empty, are a row of units."""
    units = sum(is_unit(cell) or bare_unit(cell) != cell for cell in cells)
    return any(map(is_unit, cells)) and 2 * units >= len(cells)


def bare_unit(cell: str) -> str:
    """A cell of the units row, without its brackets."""
    match = _BRACKETED.fullmatch(cell)
    return match[3].strip() if match and not match[1] else cell


def split_heading(heading: str) -> tuple[str, str]:
    """The name and unit in a heading such as 'Load [kN]', 'Load (kN)' or 'Load_kN'."""
    match = _BRACKETED.fullmatch(heading)
    if match and (match[2] == "[" or _UNIT.fullmatch(match[3].strip())):
        return match[1], match[3].strip()
    suffix = _SUFFIX.fullmatch(heading)
    return heading, (suffix[1] or suffix[2]) if suffix else ""


def split_headings(headings: Sequence[str]) -> list[tuple[str, str]]:
    """As `split_heading`, but 'LVDT (N)' beside 'LVDT (S)' is north and south, not newtons.

    A run's number after the unit stays in the name only where there are several runs.
    """
    letters: dict[str, set[str]] = {}
    tagged = [re.fullmatch(r"(.+?) *[(\[]([A-Z])[)\]]", heading) for heading in headings]
    for match in filter(None, tagged):
        letters.setdefault(match[1], set()).add(match[2])

    def is_side(name: str, letter: str) -> bool:
        if len(own := letters[name]) > 1 and own != {"C", "F"}:
            return any(own <= set(sides) for sides in _SIDES)
        return letter in "SHD" and not names_time(name)

    runs = {run[2] for heading in headings if (run := _RUN.fullmatch(heading))}

    def split(heading: str) -> tuple[str, str]:
        run = _RUN.fullmatch(heading)
        if run and all(named := split_heading(run[1])):
            return (f"{named[0]} {run[2]}" if len(runs) > 1 else named[0]), named[1]
        return split_heading(heading)

    return [
        (heading, "") if match and is_side(match[1], match[2]) else split(heading)
        for heading, match in zip(headings, tagged, strict=True)
    ]


def names_time(name: str) -> bool:
    """Whether a channel's name says that it is a time."""
    return bool(_TIME_NAME.search(name))
