"""A sheet of hand readings: its stages, and each column's readings at them."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

import readers
from labdata.description.gauges import Demec
from labdata.errors import InputError, nearest
from labdata.pipeline.channels.columns import LogColumn, Logged, TimeBase
from labdata.pipeline.gauges.layout import Cell, SheetGrid, find_table, key, mentions
from readers.tables.cells import decimal_mark, number
from reduction.arrays import Floats

_ROLES = {
    "stage": r"(load ?)?(stage|step|increment)( ?(no\.?|number|#))?|ls|no\.?",
    "time": r"(elapsed |clock )?time|clock|date ?(and |/)?time|timestamp",
    "sample": r"(sample|scan)( ?(no\.?|number|index|#))?",
    "run": r"(load ?)?run( ?(no\.?|number|#))?",
    "load": r"((applied|beam|lateral) )?(load|force)(_\w+)?|p",
}
_REPEAT = re.compile(r"(.+?)[ _]?(\(\d\)|[ _.#]\d|'+)")
_REMARK = re.compile(r"\s*[^-+\d.,/;\s].*", re.DOTALL)
_DASHES = re.compile(r"[-–—.x*?/ ]*|n/?a|nan", re.IGNORECASE)


class Reading(NamedTuple):
    value: float
    address: str


@dataclass
class SheetColumn:
    name: str
    unit: str
    readings: list[list[Reading]]
    """All those taken at each stage."""
    texts: list[str]
    """The first thing typed at each stage."""

    @property
    def values(self) -> Floats:
        """The mean at each stage."""
        return np.array(
            [np.mean([r.value for r in each]) if each else np.nan for each in self.readings]
        )


@dataclass
class Sheet:
    file: str
    stages: list[str] = field(default_factory=list)
    columns: dict[str, SheetColumn] = field(default_factory=dict)
    roles: dict[str, SheetColumn] = field(default_factory=dict)
    """The columns that give each stage's label, time, sample, run and load."""
    remarks: dict[str, list[Cell]] = field(default_factory=dict)
    """Cells with words in them, by their column's key."""
    title: str = ""

    def column(self, name: str) -> SheetColumn:
        if key(name) not in self.columns:
            names = [column.name for column in self.columns.values()]
            close = nearest(name, names)
            hint = f"did you mean {close!r}?" if close else f"it has {', '.join(names[:40])}"
            raise InputError(f"{self.file} has no {name!r}; {hint}")
        return self.columns[key(name)]

    def as_logged(self) -> Logged:
        """The sheet as a log with one sample a stage."""
        base, label = TimeBase(len(self.stages), None), Path(self.file).stem
        columns = [
            LogColumn(label, each.name, each.name, number, each.unit, each.values, base)
            for number, each in enumerate(self.columns.values(), start=1)
            if any(each.readings)
        ]
        return Logged((label, self.file), columns, [], None)


def read_sheet(path: Path, demec: Demec, wanted: Collection[str]) -> Sheet:
    """`wanted` are the names of DEMEC columns, by which the layout is recognised."""
    try:
        sheets = readers.read_typed(path, **demec.model_dump(include={"sheet", "encoding"}))
    except readers.ReadError as error:
        raise InputError(str(error)) from None
    texts = max(sheets.values(), key=lambda rows: (mentions(rows, wanted), bool(rows)))
    try:
        table = find_table(texts, wanted)
        decimal = demec.decimal or decimal_mark(cell.text for row in table.rows for cell in row)
        sheet = _gathered(table, demec, set(map(key, wanted)), decimal)
    except (InputError, readers.ReadError) as error:
        raise InputError(f"{path}: {error}") from None
    sheet.title = " ".join(text for row in texts[:4] for text in row)
    return sheet


def _gathered(table: SheetGrid, demec: Demec, wanted: set[str], decimal: str) -> Sheet:
    keys = [_column_key(name, wanted) for name, _ in table.headings]
    roles = _roles(table, demec, keys, wanted)
    if "stage" in roles:
        keys[roles["stage"]] = keys[roles["stage"]] or "stage"
    sheet = Sheet(demec.path)
    for column, (name, unit) in zip(keys, table.headings, strict=True):
        if column:
            sheet.columns.setdefault(column, SheetColumn(name or "Stage", unit, [], []))
    sheet.roles = {role: sheet.columns[keys[index]] for role, index in roles.items()}

    for label, rows in _stages(table, roles, keys, decimal):
        sheet.stages.append(label or str(len(sheet.stages) + 1))
        for each in sheet.columns.values():
            each.readings.append([])
            each.texts.append("")
        for column, cell in (pair for row in rows for pair in zip(keys, row, strict=True)):
            if column and cell.text:
                values, remarked = _readings(cell.text, decimal)
                each = sheet.columns[column]
                each.readings[-1] += [Reading(value, cell.address) for value in values]
                each.texts[-1] = each.texts[-1] or cell.text
                if remarked:
                    sheet.remarks.setdefault(column, []).append(cell)
    if not sheet.stages:
        raise InputError("it holds no readings under its names")
    return sheet


def _column_key(name: str, wanted: set[str]) -> str:
    """A second reading may stand under a name such as 'H3 (2)'."""
    repeat = _REPEAT.fullmatch(name)
    return (
        key(repeat[1])
        if key(name) not in wanted and repeat and key(repeat[1]) in wanted
        else key(name)
    )


def _roles(table: SheetGrid, demec: Demec, keys: list[str], wanted: set[str]) -> dict[str, int]:
    roles = {}
    for role, pattern in _ROLES.items():
        stated = getattr(demec, role)
        found = [
            index
            for index, (name, _) in enumerate(table.headings)
            if (
                keys[index] == key(stated)
                if stated
                else keys[index] not in wanted and re.fullmatch(pattern, name, re.I)
            )
        ]
        if stated and not found:
            raise InputError(f"it has no {stated!r}, which demec.{role} names")
        if found:
            roles[role] = found[0]
    # With the stages across, their labels often stand beside a heading such as "Gauge".
    gauges = [index for index, column in enumerate(keys) if column in wanted]
    read = [row for row in table.rows if any(row[index].text for index in gauges)]
    for index in range(min(gauges, default=0)):
        free = index not in roles.values() and not table.headings[index][1]
        if free and all(row[index].text for row in read):
            roles.setdefault("stage", index)
    return roles


def _stages(
    table: SheetGrid, roles: dict[str, int], keys: list[str], decimal: str
) -> list[tuple[str, list[list[Cell]]]]:
    """Each stage's label and rows. Rows that repeat a stage, or leave it blank, are re-readings."""
    marks = [roles[role] for role in ("stage", "run") if role in roles]
    if "stage" not in roles:
        marks = list(roles.values())
    measured = [
        index for index, column in enumerate(keys) if column and index not in roles.values()
    ]
    stages: list[tuple[str, list[list[Cell]]]] = []
    by_mark: dict[tuple[str, ...], list[list[list[Cell]]]] = {}
    previous: tuple[str, ...] = ("",) * len(marks)
    for row in table.rows:
        typed = tuple(row[index].text for index in marks)
        numbers = [i for i in (*measured, *roles.values()) if _readings(row[i].text, decimal)[0]]
        if not set(numbers) - {roles.get("stage")} and not (
            numbers and any(row[i].text for i in measured)
        ):
            continue
        mark = tuple(now or before for now, before in zip(typed, previous, strict=True))
        alike = by_mark.setdefault(mark, [])
        if mark == previous and marks and stages:
            rows = stages[-1][1]
        else:
            # A label such as "zero" may come again for a new stage; a gauge not yet read may too.
            whole = all(row[index].address for index in measured)
            rows = [] if whole else next((r for r in alike if _adds_to(r, row, measured)), [])
        if not rows:
            stages.append((mark[0] if "stage" in roles else "", rows))
            alike.append(rows)
        rows.append(row)
        previous = mark
    return stages


def _adds_to(rows: list[list[Cell]], row: list[Cell], measured: list[int]) -> bool:
    """Whether a lone reading belongs to a stage that lacks it, as in a list sorted by gauge."""
    return not all(any(each[i].address for each in rows) for i in measured if row[i].address)


def _readings(text: str, decimal: str) -> tuple[list[float], bool]:
    """The numbers in a cell such as '812', '812/813' or '812 (loose)', and whether it has words."""
    if _DASHES.fullmatch(text):
        return [], False
    if " " not in text and (value := number(text, decimal)) is not None:
        return [] if np.isnan(value) else [value], False
    bare = _REMARK.sub("", text)
    values = [number(part, decimal) for part in re.split(r"\s*[/;]\s*|,?\s+", bare) if part]
    # A letter inside a number, as in 8l2, is a typing error and not a remark.
    if None in values or re.match(r"[a-zA-Z]\d|[lIoO]\b", text[len(bare) :]):
        return [], True
    return [value for value in values if value is not None and value == value], bare != text
