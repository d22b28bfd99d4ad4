"""The description's gauges as rows of text, with the columns of a table of gauges."""

import csv
from io import StringIO
from typing import Any

from labdata.description.editing import inline_text
from labdata.description.forms import entry_at
from labdata.description.gauge_table import column_of
from labdata.description.gauges import Bowing, Gauge
from labdata.description.keys import Key, value_at, with_value
from labdata.errors import InputError, suggestion

_FIRST = ("name", "on", "face", "position", "demec", "opposite", "channel", "span", "bow")
COLUMNS: dict[str, Key] = {
    **dict.fromkeys(_FIRST, ()),
    **{name: (name,) for name in Gauge.model_fields if name != "bowing"},
    **{name: ("bowing", name) for name in Bowing.model_fields},
    "demec": ("demec", 0),
    "opposite": ("demec", 1),
}
"""The key within a gauge that each column shows."""
_NAMES = ("name", "on", "face", "demec", "opposite", "paired")
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def as_row(gauge: Any) -> dict[str, str]:
    values = {name: value_at(gauge, key) for name, key in COLUMNS.items()}
    return {
        name: "" if value is None else value if isinstance(value, str) else inline_text(value)
        for name, value in values.items()
    }


def with_cells(gauges: list[Any], row: int, cells: list[dict[str, str]], system: str) -> list[Any]:
    """The gauges with these texts typed into rows from `row` on. A row left empty goes."""
    changed = [*gauges, *[None] * (row + len(cells) - len(gauges))]
    for index, texts in enumerate(cells, start=row):
        for name, text in texts.items():
            changed[index] = _with_cell(changed[index], name, text.strip(), system)
    return [each for each in changed if each]


def with_bows(gauges: list[Any], bows: dict[str, str], span: object) -> list[Any]:
    """`bows` are by the column of a gauge's first face. One that has its own bowing keeps it."""
    return [
        each | {"bowing": {"span": span, "bow": bow}}
        if (bow := bows.get(value_at(each, ("demec", 0)))) and "bowing" not in each
        else each
        for each in gauges
    ]


def pasted(text: str, column: str) -> list[dict[str, str]]:
    """A spreadsheet's cells under their own headings, or else from `column` onwards."""
    # A blank line is a blank cell, which keeps the cells below it in their rows.
    rows = [row or [""] for row in csv.reader(StringIO(text, newline=None), delimiter="\t")]
    headings = [column_of(each) for each in rows[0]] if rows else []
    names = [name for name, _ in headings if name]
    if "name" in names or (names and set(names) <= COLUMNS.keys()):
        rows = rows[1:]
    else:
        names = list(COLUMNS)
        headings = [(name, "") for name in names[names.index(column) :]]
    found = []
    for row in rows:
        cells = {}
        for index, cell in enumerate(row):
            name, unit = headings[index] if index < len(headings) else ("", "")
            if name in COLUMNS:
                entry = entry_at(("gauges", *COLUMNS[name]))
                bare = entry and entry.measures and entry.value(cell, "si") != cell.strip()
                cells[name] = f"{cell} {unit}" if unit and bare and cell.strip() else cell
            elif cell.strip() and not name:
                raise InputError(f"{cell!r} stands under no heading; paste fewer columns")
            elif cell.strip() and not name.startswith(("remark", "note", "comment")):
                raise InputError(f"{name!r} is no key of a gauge; {suggestion(name, COLUMNS)}")
        found.append(cells)
    return found


def _with_cell(gauge: Any, name: str, text: str, system: str) -> Any:
    entry = entry_at(("gauges", *COLUMNS[name]))
    assert entry
    value = text or None if name in _NAMES else entry.value(text, system)
    if name == "along_load":
        value = _TRUTHS.get(text.lower(), value)
    if name in ("demec", "opposite"):
        faces = [
            value if each == name else value_at(gauge, COLUMNS[each])
            for each in ("demec", "opposite")
        ]
        kept = [each for each in faces if each is not None]
        return with_value(gauge, ("demec",), kept[0] if len(kept) == 1 else kept or None)
    return with_value(gauge, COLUMNS[name], value)
