"""Options that several commands share."""

import os
from glob import glob
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from labdata.errors import InputError

Units = Annotated[str | None, Option(help="si or us, for the report, workbook and figures.")]
Style = Annotated[str | None, Option(help="colour; or for print, journal or thesis (no colour).")]
Width = Annotated[str | None, Option(help="Figures of page or column width.")]
Vector = Annotated[str | None, Option(help="Beside each PNG figure: pdf, svg or none.")]
Runs = Annotated[str | None, Option(help="The runs that strain figures show, such as 1,4,8.")]
Json = Annotated[bool, Option("--json", help="Print JSON and nothing else.")]
NoReport = Annotated[bool, Option("--no-report", help="Skip the figures, report and workbook.")]
Jobs = Annotated[
    int | None,
    Option("--jobs", "-j", min=1, help="Tests to reduce at once; by default, one a core."),
]
Sheet = Annotated[str | None, Option(help="A workbook's sheet, by name or number.")]
Encoding = Annotated[str | None, Option(help="A text log's encoding, such as cp1252.")]
Decimal = Annotated[str | None, Option(help="The log's decimal mark: . or ,")]
Format = Annotated[str | None, Option(help="The log's format, if it is not recognised.")]
Dates = Annotated[str | None, Option(help="The order of the log's dates: dmy, mdy or ymd.")]
Block = Annotated[int | None, Option(help="One block of a log with repeated headings.")]
_LAYOUT = "If the log's layout is misread"
Separator = Annotated[
    str | None, Option(help="comma, semicolon, tab, space or bar.", rich_help_panel=_LAYOUT)
]
HeadingRow = Annotated[
    int | None, Option(help="The row of names, from 1; 0 for none.", rich_help_panel=_LAYOUT)
]
UnitsRow = Annotated[
    int | None, Option(help="The row of units; 0 for none.", rich_help_panel=_LAYOUT)
]
FirstRow = Annotated[int | None, Option(help="The first row of samples.", rich_help_panel=_LAYOUT)]
LastRow = Annotated[int | None, Option(help="The last row of samples.", rich_help_panel=_LAYOUT)]
TimeColumn = Annotated[
    str | None, Option(help="A name or column number; 0 for none.", rich_help_panel=_LAYOUT)
]


def looks(
    units: str | None, style: str | None, width: str | None, vector: str | None, runs: str | None
) -> dict[str, Any]:
    """These options as the arguments of `Result.save`."""
    numbers = runs.replace(",", " ").split() if runs else []
    if not all(each.isdecimal() for each in numbers):
        raise InputError(f"--runs {runs}: give run numbers with commas between them, such as 1,4,8")
    chosen = [int(each) for each in numbers] or None
    return {
        "units": units and units.lower(),
        "style": style,
        "width": width,
        "vector": vector,
        "runs": chosen,
    }


def expanded(paths: list[Path]) -> list[Path]:
    """With each * and ? that no shell has expanded replaced by what it matches, in name order."""
    found = []
    for path in paths:
        if os.path.exists(path) or not {"*", "?"} & set(str(path)):
            found.append(path)
        elif matches := glob(str(path).replace("[", "[[]"), recursive=True):
            found += map(Path, sorted(matches))
        else:
            raise InputError(f"{path}: nothing matches this pattern; check it and its folder")
    return found
