"""Rows of a result become a table in the reader's units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from labdata.result.schema.keys import keys_of
from labdata.units.display import Display, Kind, decimals


class TableColumn(NamedTuple):
    key: str
    heading: str
    kind: Kind | None = None
    brief: bool = True
    """False for a column that only the workbook has room for."""


@dataclass(frozen=True)
class Table:
    """A cell is a number, a range as a pair of numbers, text, a truth value or None."""

    title: str
    headings: list[str]
    cells: list[list[Any]]


Source = tuple[list[TableColumn], Sequence[Mapping[str, Any]]]
REMARKS = TableColumn("remarks", "Remarks")


def columns_of(shape: type, after: str = "", *more: TableColumn) -> list[TableColumn]:
    """The columns that a table of the result declares, with `more` put in `after` one of them."""
    columns = []
    for name, key in keys_of(shape).items():
        if key.place != "json":
            columns.append(TableColumn(name, key.label, key.kind, key.place == "report"))
        if name == after:
            columns += more
    return columns


def make_table(
    title: str, columns: list[TableColumn], found: Sequence[Mapping[str, Any]], display: Display
) -> Table:
    columns = [each for each in columns if any(row.get(each.key) is not None for row in found)]
    scales = [display.scale(column.kind) for column in columns]
    return Table(
        title,
        [display.label(column.heading, column.kind) for column in columns],
        [
            [_scaled(row.get(each.key), scale) for each, scale in zip(columns, scales, strict=True)]
            for row in found
        ],
    )


def _scaled(value: Any, scale: float) -> Any:
    if isinstance(value, list):
        return tuple(each * scale for each in value)
    return value * scale if isinstance(value, float) else value


def as_texts(table: Table) -> list[tuple[str, ...]]:
    """The table's rows as people read them."""
    return list(zip(*map(_column_texts, zip(*table.cells, strict=True)), strict=True))


def _column_texts(cells: Sequence[Any]) -> list[str]:
    """A column shares its decimal places, so that the digits line up."""
    numbers = [each for cell in cells for each in (cell if isinstance(cell, tuple) else [cell])]
    sizes = [abs(each) for each in numbers if isinstance(each, float) and each]
    largest = max(sizes, default=0.0)
    places = max(
        decimals(largest, 3), min(decimals(min(sizes, default=0.0), 3), decimals(largest, 4))
    )

    def text(cell: Any) -> str:
        if isinstance(cell, tuple):
            return " to ".join(map(text, cell))
        if isinstance(cell, float):
            return f"{cell:z.{places}f}".replace("-", "−")
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        return "–" if cell is None else str(cell)

    return [text(cell) for cell in cells]
