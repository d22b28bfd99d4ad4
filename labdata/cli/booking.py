"""labdata booking."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from labdata.errors import InputError


def booking(
    test: Annotated[Path, Argument(metavar="TEST.toml", help="A description with DEMEC gauges.")],
    out: Annotated[Path, Option("--out", "-o", help="The workbook to write.")] = Path(
        "booking.xlsx"
    ),
    stages: Annotated[int, Option(min=1, max=1000, help="How many rows to rule.")] = 40,
) -> None:
    """Write a blank sheet for DEMEC readings, to print or fill in."""
    if out.suffix.lower() != ".xlsx":
        raise InputError(f"{out}: a booking sheet's name must end in .xlsx")
    if out.exists():
        raise InputError(f"{out}: it exists already and is left alone; choose another name with -o")
    from labdata.description import load_description
    from labdata.description.gauge_table import with_listed_gauges
    from labdata.report.booking import booking_sheet
    from labdata.writing.staging import write_whole

    description = with_listed_gauges(load_description(test))
    try:
        workbook = booking_sheet(description, stages)
    except InputError as error:
        raise InputError(f"{test}: {error}") from None
    write_whole(out, workbook)
    print(f"Written: {out}\nWhen it is filled in, give its name as demec.path in {test}.")
