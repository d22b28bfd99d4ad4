"""Where the headings and rows of someone's table are, and what is worth saying about them."""

from collections.abc import Mapping, Sequence
from typing import Any

from labdata.database.fields import STATED
from labdata.database.headings import TableColumn, find_headings, is_units_row, table_columns
from labdata.database.table_files import UNCLOSED, Rows
from labdata.database.values import as_text, needs_unit, own_value, unit_of
from labdata.errors import InputError, nearest
from readers.tables.cells import is_number, is_text

_TAKEN_AS_NONE = {
    "transverse_beams": "transverse beams",
    "eccentricity": "eccentricity",
    "slab": "slab",
}


def best_grid(
    grids: dict[str, Rows], mapping: Mapping[str, str], warnings: list[str]
) -> tuple[Rows, int]:
    """The sheet or delimiter that gives the best headings, and the index of their row."""
    merits = {name: find_headings(rows, mapping) for name, rows in grids.items()}
    best = max(merits, key=lambda name: (merits[name][0], len((grids[name] or [[]])[0])))
    grid, (merit, top) = grids[best], merits.pop(best)
    rivals = [name for name, (other, _) in merits.items() if other >= max(2, merit / 2)]
    if rivals and best.startswith("sheet"):
        warnings.append(
            f"Only {best} was read, not {' or '.join(rivals)}; --sheet chooses another."
        )
    if grid and grid[-1] is UNCLOSED:
        raise InputError(f"row {len(grid)}: {UNCLOSED[0]}")
    if not any(map(any, grid)):
        raise InputError("it holds no table; labdata db template FILE.xlsx writes a blank one")
    return grid, top


def layout(
    grid: Rows, top: int, mapping: Mapping[str, str], bad: dict[int, list[str]]
) -> tuple[list[TableColumn], dict[int, list[Any]]]:
    headings = [" ".join(as_text(cell).split()) for cell in grid[top]]
    rows = {
        number: row + [""] * (len(headings) - len(row))
        for number, row in enumerate(grid[top + 1 :], start=top + 2)
        if any(str(cell).strip() for cell in row)
    }
    columns = table_columns(headings, [], mapping)
    name = next((column for column in columns if column.field is STATED["name"]), None)
    if name is None:
        raise InputError(
            f"no heading in row {top + 1} is 'name'; say which column names the specimens, as in "
            f'--map "{next(filter(None, headings), "1")}=name"'
        )
    if top + 2 in rows and is_units_row(rows[top + 2], name.index):
        columns = table_columns(headings, rows.pop(top + 2), mapping)
    if not rows:
        raise InputError("it has headings but no rows; type a test on each row")
    # In a text file, a stray delimiter shifts the rest of its row under the wrong headings.
    for number in [n for n, row in rows.items() if any(map(as_text, row[len(headings) :]))]:
        del rows[number]
        bad[number] = [
            f"row {number}: it has more cells than there are headings; put quotation marks round a "
            "cell that holds the delimiter, or add the heading"
        ]
    filled = [c for c in columns if c.field or any(row[c.index] != "" for row in rows.values())]
    _check_units(filled, rows)
    return filled, rows


def _check_units(columns: Sequence[TableColumn], rows: dict[int, list[Any]]) -> None:
    """A unit that a whole column lacks is one problem, not one for each row."""
    problems = []
    for column in columns:
        if column.field and needs_unit(column.field) and not column.unit:
            cells = [row[column.index] for row in rows.values()]
            if any(is_number(c) and own_value(c) for c in cells) and not any(map(is_text, cells)):
                problems.append(
                    f"heading {column.heading!r} needs its unit, as in "
                    f'--map "{column.heading}={column.field.key} ({unit_of(column.field)})"'
                )
    if problems:
        raise InputError("\n".join(problems))


def remarks(columns: Sequence[TableColumn], keys: set[str]) -> list[str]:
    found = []
    if own := [each.heading for each in columns if not each.field and not each.detail]:
        hints = "".join(
            f" Is {heading!r} meant as {close}?"
            for heading in own
            if (close := nearest(heading.split(" (")[0], set(STATED) - keys, cutoff=0.8))
        )
        found.append(
            f"These columns are kept as they are, for filters and fits: {', '.join(own)}. No model "
            f'sees them, unless mapped as in --map "HEADING=concrete_strength (MPa)".{hints}'
        )
    if "joint" not in keys:
        found.append("No column gives the joint's type; --set joint=interior supplies one for all.")
    if "concrete_strength" in keys and (
        lacking := [v for k, v in _TAKEN_AS_NONE.items() if k not in keys]
    ):
        found.append(f"The models take these joints to have no {', no '.join(lacking)}.")
    if "stress_c" in keys and "shear_force" not in keys:
        found.append(
            "stress_c is taken to be on the mean of the beam and column widths times the column "
            "depth. If the table's area is another, give shear_force instead."
        )
    return found
