"""Several reduced tests side by side."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import pandas as pd

from labdata.comparison.assembly import assemble
from labdata.comparison.specimens import Source
from labdata.result.doubts import CONFIRMED, IN_DOUBT, LOWER_BOUND, PINNED

__all__ = ["compare"]

_MARKS = {
    "in_doubt": IN_DOUBT,
    "lower_bounds": LOWER_BOUND,
    "pinned": PINNED,
    "confirmed": CONFIRMED,
}


def compare(
    results: Source | Iterable[Source],
    out: str | PathLike[str] | None = None,
    *,
    units: str | None = None,
    style: str | None = None,
    width: str | None = None,
    vector: str | None = None,
) -> pd.DataFrame:
    """Set two or more reduced tests side by side.

    Parameters
    ----------
    results
        Each is a `Result`, a folder of results, or a folder that holds such folders.
    out
        A folder for the page, workbook, JSON and figures. Without it, nothing is written.
    units, style, width, vector
        As for `Result.save`. They shape the files, not the table that is returned.

    Returns
    -------
    DataFrame
        A row for each specimen, in kN, mm, MPa and radians unless its `force_unit` or
        `displacement_unit` says otherwise. `in_doubt`, `lower_bounds`, `pinned` and `confirmed`
        name the columns that are so. ``attrs["warnings"]`` qualifies the comparison.
    """
    look = {"units": units, "style": style, "width": width, "vector": vector}
    comparison = assemble(results, look)
    if out is not None:
        from labdata.comparison.files import save

        save(comparison, Path(out))
    rows = [
        {
            "specimen": specimen.label,
            "synthetic": specimen.data["synthetic"],
            "force_unit": specimen.data["units"]["force"],
            "displacement_unit": specimen.data["units"]["displacement"],
            **summary.values,
            **{column: ", ".join(summary.marked(word)) for column, word in _MARKS.items()},
        }
        for specimen, summary in comparison.summaries.items()
    ]
    table = pd.DataFrame(rows).set_index("specimen")
    table.attrs["warnings"] = comparison.warnings
    return table
