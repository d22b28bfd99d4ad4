"""A sheet of hand readings: its stages, and each column's readings at them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from labdata.description.gauges import Demec
from labdata.errors import InputError, nearest
from labdata.pipeline.channels.columns import LogColumn, Logged, TimeBase
from labdata.pipeline.gauges.layout import Cell, SheetGrid, column_key, column_name, key
from readers.tables.cells import number
from reduction.arrays import Floats

ROLES = {
    "stage": r"(load ?)?(stage|step|increment)( ?(no\.?|number|#))?|ls|no\.?",
    "date": r"date|day",
    "time": r"(elapsed |clock )?time|clock|date ?(and |/)?time|timestamp",
    "sample": r"(sample|scan)( ?(no\.?|number|index|#))?",
    "run": r"(load ?)?run( ?(no\.?|number|#))?",
    "load": r"((applied|beam|lateral) )?(load|force)(_\w+)?|p",
}
_OTHER_LOAD = 0.05  # of the greatest in the sheet
_REMARK = re.compile(r"\s*[^-+\d.,/;\s].*", re.DOTALL)
_NO_STAGE = re.compile(
    r"(max|min)(imum)?\.?|mean|av(g|erage)|total|range|(gauge )?(length|factor).*", re.IGNORECASE
)
_THOUSANDS = re.compile(r"^([1-9]) (\d{3})$")
_DASHES = re.compile(r"[-–—.x*?/ ]*|n/?a|nan", re.IGNORECASE)


class Reading(NamedTuple):
    value: float
    address: str


class Mark(NamedTuple):
    """What was made of a cell that was not simply used."""

    column: str
    stage: int
    address: str
    reason: str
    suspect: bool


@dataclass
class SheetColumn:
    name: str
    unit: str
    readings: list[list[Reading]]
    """All those taken at each stage."""
    texts: list[str]
    """The first thing typed at each stage."""
    cells: list[list[Cell]] = field(default_factory=list)
    """Those of each stage that are not empty."""

    def extend_to(self, stages: int) -> None:
        for _ in range(stages - len(self.texts)):
            self.readings.append([])
            self.texts.append("")
            self.cells.append([])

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
    remarks: dict[str, list[tuple[int, Cell]]] = field(default_factory=dict)
    """Cells with words in them and their stages, by their column's key."""
    title: str = ""
    worksheets: list[str] = field(default_factory=list)
    parts: list[int] = field(default_factory=list)
    """Which of a run of worksheets each stage is on."""
    unused: list[str] = field(default_factory=list)
    """Worksheets, rows and nameless columns that hold something and were not read."""
    passed_over: list[str] = field(default_factory=list)
    """Those of the unused worksheets that name gauges."""
    mixed_units: list[str] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

    def mark(
        self,
        column: str,
        stage: int,
        reason: str,
        readings: Sequence[Reading] | None = None,
        *,
        suspect: bool = True,
    ) -> str:
        """Keep a remark on a column's cells at a stage, and give their addresses."""
        cells = self.columns[column].cells[stage] if readings is None else readings
        address = ", ".join(dict.fromkeys(each.address for each in cells))
        if (mark := Mark(column, int(stage), address, reason, suspect)) not in self.marks:
            self.marks.append(mark)
        return address

    def index_of(self, label: str) -> int | None:
        """The first stage of this name, or else the first under a name that several share."""
        for names in (self.stages, [each.rpartition(" / ")[0] for each in self.stages]):
            if label in names:
                return names.index(label)
        return None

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


def gathered(table: SheetGrid, demec: Demec, wanted: set[str], decimal: str) -> Sheet:
    """One table's readings, by stage and column."""
    keys = [column_key(name, wanted) for name, _ in table.headings]
    roles = _roles(table, demec, keys, wanted)
    if "stage" in roles:
        keys[roles["stage"]] = keys[roles["stage"]] or "stage"
    sheet = Sheet(demec.path)
    for column, (name, unit) in zip(keys, table.headings, strict=True):
        if column:
            title = column_name(name, wanted) or "Stage"
            sheet.columns.setdefault(column, SheetColumn(title, unit, [], []))
    sheet.roles = {role: sheet.columns[keys[index]] for role, index in roles.items()}

    stages = _stages(table, roles, keys, decimal)
    for stage, (label, rows) in enumerate(stages):
        sheet.stages.append(label or str(stage + 1))
        for each in sheet.columns.values():
            each.extend_to(stage + 1)
        for column, cell in (pair for row in rows for pair in zip(keys, row, strict=True)):
            if column and cell.text:
                values, remarked = _readings(cell.text, decimal)
                each = sheet.columns[column]
                each.readings[-1] += [Reading(value, cell.address) for value in values]
                each.texts[-1] = each.texts[-1] or cell.text
                each.cells[-1].append(cell)
                if remarked:
                    sheet.remarks.setdefault(column, []).append((stage, cell))
    if not sheet.stages:
        raise InputError("it holds no readings under its names")
    if "stage" in roles and "load" in roles:
        _tell_apart(sheet)
    sheet.unused = _unread(table, keys, {id(row) for _, rows in stages for row in rows})
    return sheet


def _tell_apart(sheet: Sheet) -> None:
    """Stages under one merged name get their load added to it."""
    labels = list(sheet.stages)
    for index, (label, load) in enumerate(zip(labels, sheet.roles["load"].texts, strict=True)):
        if load and label in labels[max(0, index - 1) : index] + labels[index + 1 : index + 2]:
            sheet.stages[index] = f"{label} / {load}"


def _unread(table: SheetGrid, keys: list[str], read: set[int]) -> list[str]:
    lines = [("the line", row) for row in (*table.passed, *table.rows) if id(row) not in read]
    lines += [
        ("the cells with no heading", [row[index] for row in table.rows if id(row) in read])
        for index, column in enumerate(keys)
        if not column
    ]
    firsts = ((what, next((cell for cell in line if cell.text), None)) for what, line in lines)
    return [f"{what} from {cell.address} ({cell.text[:30]!r})" for what, cell in firsts if cell]


def _roles(table: SheetGrid, demec: Demec, keys: list[str], wanted: set[str]) -> dict[str, int]:
    roles = {}
    for role, pattern in ROLES.items():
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
    """Each stage's label and rows. A row of the same or a blank stage is a re-reading."""
    marks = [roles[role] for role in ("stage", "run") if role in roles]
    if "stage" not in roles:
        marks = [index for role, index in roles.items() if role != "date" or len(roles) > 1]
    measured = [
        index for index, column in enumerate(keys) if column and index not in roles.values()
    ]
    stages: list[tuple[str, list[list[Cell]]]] = []
    by_mark: dict[tuple[str, ...], list[list[list[Cell]]]] = {}
    previous: tuple[str, ...] = ("",) * len(marks)
    loads = [
        _readings(row[roles["load"]].text, decimal)[0][:1] if "load" in roles else []
        for row in table.rows
    ]
    apart = _OTHER_LOAD * max((abs(each[0]) for each in loads if each), default=0.0)
    held: list[float] = []
    today = ""
    for row, load in zip(table.rows, loads, strict=True):
        typed = tuple(row[index].text for index in marks)
        numbers = [i for i in (*measured, *roles.values()) if _readings(row[i].text, decimal)[0]]
        if not set(numbers) - {roles.get("stage"), roles.get("date")} and not (
            numbers and any(row[i].text for i in measured)
        ):
            continue
        ties = [row[index].text for role, index in roles.items() if role != "stage"]
        if ties and not any(ties) and _NO_STAGE.fullmatch(row[roles.get("stage", 0)].text):
            continue
        mark = tuple(now or before for now, before in zip(typed, previous, strict=True))
        alike = by_mark.setdefault(mark, [])
        # A load creeps while a stage is read again, but another load is another stage.
        moved = bool(load and held and abs(load[0] - held[0]) > apart)
        # So is the same stage read again on another day, when the standard bar has moved.
        if "date" in roles and (date := row[roles["date"]].text):
            moved, today = moved or today not in ("", date), date
        held = load or (held if mark == previous else [])
        if mark == previous and marks and stages and not moved:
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
    text = _THOUSANDS.sub(r"\1\2", unicodedata.normalize("NFKC", text))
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
