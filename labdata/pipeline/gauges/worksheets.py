"""A DEMEC file's worksheets, joined into one sheet."""

from collections.abc import Collection
from pathlib import Path

import numpy as np

import readers
from labdata.description.gauges import Demec
from labdata.errors import InputError
from labdata.pipeline.gauges.layout import find_table, key, names_in
from labdata.pipeline.gauges.sheet import Sheet, SheetColumn, gathered
from labdata.pipeline.gauges.stage_names import named_runs
from readers.tables.cells import decimal_mark
from readers.tables.moments import parse_stamps


def read_sheet(
    path: Path, demec: Demec, wanted: Collection[str], channels: Collection[str] = ()
) -> Sheet:
    """The layout is recognised by the `wanted` DEMEC columns. It may hold `channels` too."""
    try:
        book = readers.read_typed(path, **demec.model_dump(include={"sheet", "encoding"}))
    except readers.ReadError as error:
        raise InputError(str(error)) from None
    counts = {name: names_in(rows, wanted) for name, rows in book.items()}
    main = max(book, key=lambda name: (counts[name], bool(book[name])))
    bows = {name for name in book if not counts[name] and names_in(book[name], channels)}
    named = [name for name in book if counts[name] or name == main or name in bows]
    parts = {}
    for name in named:
        try:
            prefix = f"{name}!" if len(named) > 1 else ""
            own = channels if name in bows and name != main else wanted
            table = find_table(book[name], own, channels, prefix)
            decimal = demec.decimal or decimal_mark(cell.text for row in table.rows for cell in row)
            parts[name] = gathered(table, demec, set(map(key, own)), decimal)
        except (InputError, readers.ReadError) as error:
            if name == main:
                raise InputError(f"{path}: {error}") from None
    sheet, used = _joined(parts, main, set(map(key, [*wanted, *channels])))
    sheet.title = " ".join(text for row in book[main][:4] for text in row)
    sheet.worksheets = [name for name in used if name]
    for name in book:
        if name not in used and any(map(any, book[name])):
            sheet.unused.append(f"worksheet {name!r}")
            if counts[name]:
                sheet.passed_over.append(name)
    return sheet


def _joined(parts: dict[str, Sheet], main: str, wanted: set[str]) -> tuple[Sheet, list[str]]:
    """Worksheets with later stages go below, and those with other gauges go beside."""
    measured = {name: _measured(part) & wanted for name, part in parts.items()}
    rest, chains = [main, *(name for name in parts if name != main)], list[list[str]]()
    while rest:
        chain = [rest.pop(0)]
        for name in [name for name in rest if measured[name] & measured[chain[0]]]:
            rest.remove(name)
            places = (
                at
                for at in range(len(chain), -1, -1)
                if all(_follows(parts[each], parts[name]) for each in chain[:at])
                and all(_follows(parts[name], parts[each]) for each in chain[at:])
            )
            if (at := next(places, None)) is not None:
                chain.insert(at, name)
        chains.append(chain)
    sheets = [_stacked([parts[name] for name in chain]) for chain in chains]
    used = list(chains[0])
    for chain, other in zip(chains[1:], sheets[1:], strict=True):
        if _put_beside(sheets[0], other):
            used += chain
    return sheets[0], used


def _measured(sheet: Sheet) -> set[str]:
    roles = list(sheet.roles.values())
    return {name for name, each in sheet.columns.items() if not any(each is r for r in roles)}


def _clocks(sheet: Sheet) -> dict[str, np.ndarray]:
    """The numbers that grow as a test goes on, the surest first."""
    found = {"run": sheet.roles["run"].values if "run" in sheet.roles else named_runs(sheet)}
    if "sample" in sheet.roles:
        found["sample"] = sheet.roles["sample"].values
    if "stage" in sheet.roles and all(label.isdecimal() for label in sheet.stages):
        found["stage"] = np.array(sheet.stages, dtype=float)
    dates = sheet.roles.get("date") or sheet.roles.get("time")
    if dates and (stamps := parse_stamps(dates.texts)) and stamps.dated:
        found["date"] = stamps.moments[~np.isnat(stamps.moments)].astype(float)
    return {name: own[~np.isnan(own)] for name, own in found.items() if not np.isnan(own).all()}


def _follows(first: Sheet, then: Sheet) -> bool:
    """Whether a worksheet goes on from another, and is not a copy of it or another test."""
    before, after = _clocks(first), _clocks(then)
    shared = [name for name in before if name in after]
    # Stages may be numbered afresh each day, but runs and dates are not.
    for name in shared:
        if name != "stage" or "date" not in shared:
            low, high = before[name], after[name]
            if np.ptp([*low, *high]):
                return bool(high[0] >= low[-1] and high[-1] > low[0])
    return "stage" in first.roles and 2 * len({*first.stages} & {*then.stages}) < len(then.stages)


def _stacked(parts: list[Sheet]) -> Sheet:
    sheet = Sheet(parts[0].file)
    for day, part in enumerate(parts):
        start = len(sheet.stages)
        own = "stage" in part.roles
        sheet.stages += (
            part.stages if own else [str(start + i + 1) for i in range(len(part.stages))]
        )
        sheet.parts += [day] * len(part.stages)
        _copy(part, sheet, list(range(start, len(sheet.stages))), part.columns)
    return sheet


def _put_beside(sheet: Sheet, other: Sheet) -> bool:
    """Only if each of its stages is one of the sheet's, by name."""
    if "stage" not in other.roles or "stage" not in sheet.roles:
        return False
    if other.stages == sheet.stages:
        places = list(range(len(sheet.stages)))
    elif all(sheet.stages.count(label) == other.stages.count(label) == 1 for label in other.stages):
        places = [sheet.stages.index(label) for label in other.stages]
    else:
        return False
    _copy(other, sheet, places, _measured(other) - set(sheet.columns))
    return True


def _copy(part: Sheet, sheet: Sheet, places: list[int], names: Collection[str]) -> None:
    sheet.unused += part.unused
    roles = {id(column): role for role, column in part.roles.items()}
    targets = {}
    for name, column in part.columns.items():
        if name in names:
            role = roles.get(id(column), "")
            blank = SheetColumn(column.name, column.unit, [], [])
            targets[name] = sheet.roles.get(role) or sheet.columns.setdefault(name, blank)
            if role:
                sheet.roles[role] = targets[name]
    for column in sheet.columns.values():
        column.extend_to(len(sheet.stages))
    for name, target in targets.items():
        source = part.columns[name]
        if source.unit and target.unit and key(source.unit) != key(target.unit):
            sheet.mixed_units.append(f"{target.name!r} ({target.unit} and {source.unit})")
        target.unit = target.unit or source.unit
        for own, place in enumerate(places):
            target.readings[place], target.texts[place] = source.readings[own], source.texts[own]
            target.cells[place] = source.cells[own]
        remarks = [(places[stage], cell) for stage, cell in part.remarks.get(name, [])]
        sheet.remarks.setdefault(name, []).extend(remarks)
