"""A table's layout, where the caller states some of it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from readers.errors import ReadError
from readers.settings import Settings, spoken
from readers.tables.cells import is_number
from readers.tables.headings import is_units_row
from readers.tables.layout import Layout, as_texts, find_layout, layout_at
from readers.tables.rows import Row


def chosen_layout(rows: Sequence[Row], known: Layout | None, settings: Settings) -> Layout:
    """`known` is the layout that the format gives. What is not stated is taken from it, or found.

    `rows` reach past the stated heading, but need not reach the stated first row.
    """
    if (settings.heading_row, settings.units_row, settings.first_row) == (None, None, None):
        return known or find_layout(rows)
    for key in ("heading_row", "units_row"):
        if (row := getattr(settings, key)) and not any(
            any(as_texts(r)) for r in rows[row - 1 : row]
        ):
            cause = "is empty" if row <= len(rows) else f"is past the last row, {len(rows)}"
            raise ReadError(
                f"{spoken(key)}, {row}, {cause}; count the rows from 1, as an editor does"
            )
    top = min(filter(None, (settings.heading_row, settings.units_row)), default=0)
    first = None if settings.first_row is None else settings.first_row - 1
    start, names, units = _guess(rows, known, top, first)

    if settings.heading_row is not None:
        if settings.heading_row and names != settings.heading_row - 1:
            units = _units_under(rows, settings.heading_row - 1)
        names = settings.heading_row - 1 if settings.heading_row else None
    if settings.units_row is not None:
        units = settings.units_row - 1 if settings.units_row else None
    if names == units and names is not None:  # what was taken for the names is the units
        names = next((i for i in reversed(range(names)) if any(as_texts(rows[i]))), None)
    if first is None:
        start = max(start, settings.heading_row or 0, settings.units_row or 0)
    else:
        start = first
        names, units = (None if row is None or row >= start else row for row in (names, units))

    # Samples that are skipped are no titles.
    below = max(-1 if row is None else row for row in (names, units)) + 1
    skipped = (i for i in range(below, min(start, len(rows))) if any(map(is_number, rows[i])))
    end = min(start, len(rows)) if first is None else next(skipped, min(start, len(rows)))
    layout = replace(layout_at(rows, end, names, units), start=start)
    if known:
        layout = replace(
            layout, footer=known.footer, own_clocks=known.own_clocks, segmented=known.segmented
        )
        if names == known.names_row:
            layout = replace(layout, names=known.names)
        if units == known.units_row and settings.units_row != 0:
            layout = replace(layout, units=known.units)
    return layout


def _guess(
    rows: Sequence[Row], known: Layout | None, top: int, first: int | None
) -> tuple[int, int | None, int | None]:
    """Indices of the first sample, the names and the units, given the top of a stated heading."""
    guess = known
    with suppress(ReadError):
        guess = known or find_layout(rows)
    if top and not (guess and top - 1 in (guess.names_row, guess.units_row)):
        # Any rows of text further down are judged, and reported, with the whole table.
        start = next((i for i in range(top, len(rows)) if _has_number(rows[i])), top)
        return start, top - 1, _units_under(rows, top - 1)
    if not known and not top and first is not None and first < len(rows):
        # The heading is the one nearest above the stated row.
        words = [i for i in range(first) if any(as_texts(rows[i])) and not _has_number(rows[i])]
        with suppress(ReadError):
            begin = max(0, words[-1] - 2) if words else 0
            near = find_layout([*rows[begin:first], *list(rows[first : first + 1]) * 50])
            if near.names_row is not None and (not guess or near.has_units or guess.start > first):
                units = None if near.units_row is None else begin + near.units_row
                return first, begin + near.names_row, units
    return (guess.start, guess.names_row, guess.units_row) if guess else (top, None, None)


def _has_number(row: Row) -> bool:
    return any(map(is_number, row))


def _units_under(rows: Sequence[Row], names: int) -> int | None:
    cells = [cell for row in rows[names + 1 : names + 2] for cell in as_texts(row) if cell]
    return names + 1 if cells and is_units_row(cells) and not _has_number(cells) else None
