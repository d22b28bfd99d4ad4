"""What became of each row of a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from readers.settings import SEPARATORS


@dataclass(frozen=True)
class Account:
    """Rows count from 1. A row that is not empty is a heading, a sample or in `left_out`."""

    heading_row: int | None
    units_row: int | None
    first_row: int
    last_row: int
    left_out: dict[str, list[tuple[int, int]]] = field(default_factory=dict)
    """For each reason, the first and last row of each stretch."""
    separator: str | None = None
    decimal: str | None = None

    def sample_rows(self) -> Any:
        """Their numbers, as an array."""
        kept = np.ones(self.last_row + 1, dtype=bool)
        kept[: self.first_row] = False
        for first, last in (each for rows in self.left_out.values() for each in rows):
            kept[first : last + 1] = False
        return np.flatnonzero(kept)

    def as_dict(self) -> dict[str, Any]:
        names = {mark: name for name, mark in SEPARATORS.items()}
        left_out = sorted((a, b, why) for why, rows in self.left_out.items() for a, b in rows)
        return vars(self) | {
            "separator": names.get(self.separator or "", self.separator),
            "left_out": [{"first": a, "last": b, "reason": why} for a, b, why in left_out],
        }


def stretches(rows: Iterable[int]) -> list[tuple[int, int]]:
    """Rising numbers as the first and last of each unbroken stretch."""
    numbers = np.fromiter(rows, dtype=int)
    firsts, lasts = np.diff(numbers, prepend=-2) != 1, np.diff(numbers, append=-2) != 1
    return list(zip(numbers[firsts].tolist(), numbers[lasts].tolist(), strict=True))


def row_list(rows: Any) -> str:
    """Row numbers for a message."""
    more = f" and {len(rows) - 3} more" if len(rows) > 3 else ""
    return f"{'rows' if len(rows) > 1 else 'row'} {', '.join(map(str, rows[:3]))}{more}"


def first_few(items: Sequence[object], most: int) -> str:
    """A list for a message, which ends in dots if it is cut short."""
    shown = ", ".join(map(str, items[:most]))
    return f"{shown}, …" if len(items) > most else shown
