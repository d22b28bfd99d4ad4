"""labdata db import, export and template."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from labdata import progress
from labdata.cli.db.common import (
    Chooser,
    File,
    Overwrite,
    Replace,
    Source,
    Values,
    pairs,
    print_changes,
    supplied,
    warn,
    with_filters,
)
from labdata.cli.options import Sheet
from labdata.errors import InputError

TableFile = Annotated[Path, Argument(metavar="TABLE", help="A .csv or .xlsx file.")]
TableUnits = Annotated[str, Option(help="si or us. The headings say which.")]


def import_table(
    file: File,
    table: TableFile,
    mapping: Annotated[
        list[str] | None,
        Option(
            "--map",
            metavar="HEADING=KEY",
            help='Say what a column holds, such as "P=axial_load (kip)", or P=skip. Repeatable.',
        ),
    ] = None,
    values: Values = None,
    source: Source = None,
    replace: Replace = False,
    skip_bad: Annotated[
        bool, Option("--skip-bad", help="Add the good rows of a bad table.")
    ] = False,
    sheet: Sheet = None,
    encoding: Annotated[str | None, Option(help="A text file's encoding, such as cp1252.")] = None,
    decimal: Annotated[str | None, Option(help="The decimal mark: . or ,")] = None,
) -> None:
    """Add the tests in a table, a row each. One bad row stops them all."""
    from labdata.database import Database

    with progress.shown():
        changes = Database(file).import_table(
            table,
            mapping=pairs(mapping, "--map", "fc=concrete_strength (MPa)"),
            values=supplied(values, source=source),
            replace=replace,
            skip_bad=skip_bad,
            sheet=sheet,
            encoding=encoding,
            decimal=decimal,
        )
    print_changes(changes, file)


@with_filters
def export(
    choose: Chooser,
    paths: Annotated[
        list[Path],
        Argument(
            metavar="[DB] TABLE",
            help="The database (not needed with --reference), and a .csv or .xlsx file.",
        ),
    ],
    appendix_a: Annotated[
        bool, Option("--appendix-a", help="Only the columns of Kim and LaFave's Appendix A.")
    ] = False,
    units: TableUnits = "si",
    replace: Overwrite = False,
) -> None:
    """Write the entries to a table. Importing it again loses nothing."""
    *file, table = paths
    if len(file) > 1 or (not file and table.suffix.lower() not in (".csv", ".xlsx")):
        raise InputError("give a database and a table, as in: db export joints.db joints.xlsx")
    if file and file[0].resolve() == table.resolve():
        raise InputError(f"{table}: it is the database itself; choose another name")
    entries = choose(file[0] if file else None)
    entries.export(table, units=units, appendix_a=appendix_a, replace=replace)
    warn(entries.warnings)
    warn(f"{count} left out because {reason}." for reason, count in entries.left_out.items())
    print(f"{table}: {len(entries)} written.")


def template(table: TableFile, units: TableUnits = "si", replace: Overwrite = False) -> None:
    """Write a blank table to fill in and import. A workbook also explains each column."""
    from labdata.database.exporting import blank_table, meanings
    from labdata.database.table_files import write_table

    write_table(table, [blank_table(units), meanings(units)], replace=replace)
    print(f"Written: {table}. Only the name is required; delete the columns that you do not need.")
