"""What a sheet's headings suggest, where no description says which are the gauges."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

import readers
from labdata.description.gauges import Demec
from labdata.errors import InputError
from labdata.pipeline.gauges.layout import GAUGE, READING, column_key, joined_headings, key
from labdata.pipeline.gauges.sheet import ROLES, Sheet
from labdata.pipeline.gauges.worksheets import read_sheet
from readers.tables.headings import split_heading

_STANDARD = re.compile(r"(invar|std\.?|standard|ref\.?|reference|control)( ?bar)?", re.IGNORECASE)
_BOW = re.compile(r"bow", re.IGNORECASE)
_NO_GAUGE = re.compile(r"temp|remark|note|comment|crack|defl|disp|drift|mean|av(g|er)", re.I)
_HOOP = re.compile(r"(?:h|hoop|joint (?:hoop|tie))[ _-]?(\d+)", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?\d[\d.,/ ]*")
_MICROSTRAIN = r"microstrain|[µμu]strain|[µμu][eε]"
_FACTOR = re.compile(rf"div\w* ?= ?(\d+\.?\d*) ?(?:{_MICROSTRAIN})", re.IGNORECASE)
_FACES = {"a": "b", "n": "s", "e": "w", "l": "r", "north": "south", "east": "west", "left": "right"}


@dataclass
class Station:
    name: str
    columns: list[str]
    electric: bool = False
    hoop: int | None = None
    bow: str | None = None


@dataclass
class Survey:
    reference: str | None
    gauge_factor: str | None
    stations: list[Station] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    """Columns that do not look like gauges."""


def survey(path: Path) -> Survey:
    try:
        book = readers.read_typed(path)
    except readers.ReadError as error:
        raise InputError(str(error)) from None
    names = list(dict.fromkeys(name for rows in book.values() for name in _names(rows)))
    bare = (re.sub(r"(?i)[ _,(-]+(before|start)\)?$", "", name) for name in names)
    reference = next(filter(_STANDARD.fullmatch, bare), None)
    keys = {*map(key, names), key(reference or "")}
    names = [
        name
        for name in names
        if not _has_role(name) and (column_key(name, keys - {key(name)}) == key(name))
    ]
    if not names:
        raise InputError(f"{path}: no gauges were found; put their names above or beside numbers")
    sheet = read_sheet(path, Demec(path=path.name), [*names, *filter(None, [reference])])
    factor = _FACTOR.search(sheet.title)
    found = Survey(reference, f"{factor[1]} microstrain" if factor else None)
    _sort_columns(found, sheet, [name for name in names if name != reference])
    return found


def _has_role(name: str) -> bool:
    return any(re.fullmatch(pattern, name, re.IGNORECASE) for pattern in ROLES.values())


def _names(rows: list[list[str]]) -> list[str]:
    """The headings of numbers, along whichever way holds more words such as Load or Invar."""
    down = [list(row) for row in zip(*zip_longest(*rows, fillvalue=""), strict=True)]
    for y, row in enumerate(down):
        gauges = [x for x, text in enumerate(row) if GAUGE.fullmatch(text)]
        if gauges and any(READING.fullmatch(split_heading(text)[0]) for text in row):
            return [split_heading(line[gauges[0]])[0] for line in down[y + 1 :] if line[gauges[0]]]
    ways = [_headings(lines) for lines in (down, [list(each) for each in zip(*down, strict=True)])]
    return max(ways, key=lambda names: (sum(map(_is_familiar, names)), bool(names)))


def _is_familiar(name: str) -> bool:
    return _has_role(name) or bool(_STANDARD.match(name) or _BOW.match(name))


def _headings(lines: list[list[str]]) -> list[str]:
    counts = [sum(bool(_NUMBER.fullmatch(text)) for text in line) for line in lines]
    first = next((y for y, count in enumerate(counts) if 2 * count > max(counts)), 0)
    above = [line for line in lines[:first] if sum(map(bool, line)) > 1][-2:]
    if not above:
        return []
    read = [
        x for x in range(len(above[0])) if any(_NUMBER.fullmatch(line[x]) for line in lines[first:])
    ]
    headings = above[-1]
    lower = [headings[x] for x in read]
    # The lower line alone names the columns, unless it has blanks or repeats itself.
    if len(above) == 2 and ("" in lower or len(set(lower)) < len(lower)):
        headings = joined_headings(above[0], above[1], ())
    return [split_heading(headings[x])[0] for x in read if headings[x]]


def _sort_columns(found: Survey, sheet: Sheet, names: list[str]) -> None:
    columns = {key(name): sheet.columns[key(name)] for name in names if key(name) in sheet.columns}
    bows = [each.name for each in columns.values() if _BOW.search(each.name)]
    taken = set()
    for own, column in columns.items():
        electric = bool(re.fullmatch(_MICROSTRAIN, column.unit, re.IGNORECASE))
        divisions = not column.unit or column.unit.lower().startswith("div")
        if column.name in bows or _NO_GAUGE.search(column.name) or not (electric or divisions):
            found.others.append(column.name)
        elif own not in taken:
            station = Station(column.name, [column.name], electric)
            for face, opposite in () if electric else _FACES.items():
                stem = own.removesuffix(face)
                if stem not in (own, "") and stem + opposite in columns:
                    taken.add(stem + opposite)
                    station.columns.append(columns[stem + opposite].name)
                    short = column.name[: -len(face)].rstrip(" _-")
                    station.name = column.name if key(short) in columns else short
                    break
            found.stations.append(station)
    found.stations = [each for each in found.stations if key(each.columns[0]) not in taken]
    names = [each.name for each in found.stations]
    for station in found.stations:
        if names.count(station.name) > 1:
            station.name = station.columns[0]
        if hoop := _HOOP.match(station.name):
            station.hoop = int(hoop[1])
            own_bows = [name for name in bows if re.findall(r"\d+", name) == [hoop[1]]]
            station.bow = own_bows[0] if len(own_bows) == 1 and not station.electric else None
    found.others = [name for name in found.others if all(s.bow != name for s in found.stations)]
