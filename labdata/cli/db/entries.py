"""labdata db add, list, show and remove."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from labdata.cli.db.common import (
    Chooser,
    File,
    OptionalFile,
    Replace,
    Source,
    Values,
    print_changes,
    supplied,
    warn,
    with_filters,
)
from labdata.cli.options import Json, expanded
from labdata.cli.printing import print_json, print_table
from labdata.errors import InputError

ShownUnits = Annotated[str, Option(help="si or us. JSON is always in kN, mm, MPa and radians.")]
_LISTED = ("source", "name", "joint", "failure_mode", "concrete_strength", "ash_ratio", "stress_c")
_LISTED_RATIOS = ("stress_ratio", "strain_ratio", "ductility")


def add(
    file: File,
    results: Annotated[
        list[Path],
        Argument(metavar="OUT...", help="Folders that reduce wrote, or one that holds them."),
    ],
    source: Source = None,
    name: Annotated[str | None, Option(help="Another name than the specimen's own.")] = None,
    values: Values = None,
    replace: Replace = False,
) -> None:
    """Add reduced tests. The database is made on first use."""
    from labdata.database import Database
    from labdata.result import load
    from labdata.result.folders import result_folders

    tests = [load(folder) for path in expanded(results) for folder in result_folders(path)]
    if not tests:
        raise InputError(
            f"{results[0]}: it holds no test's results; give a folder that reduce wrote"
        )
    given = supplied(values, source=source, name=name)
    print_changes(Database(file).add(*tests, values=given, replace=replace), file)


@with_filters
def list_entries(
    choose: Chooser, file: OptionalFile = None, as_json: Json = False, units: ShownUnits = "si"
) -> None:
    """List the entries, a line each."""
    from labdata.database.criteria import DATASETS
    from labdata.database.exporting import heading
    from labdata.database.fields import FIELDS

    entries = choose(file)
    rows = entries.to_dicts()
    warn(entries.warnings)
    if as_json:
        print_json(rows)
        return

    def narrowest(row: dict[str, Any]) -> str:
        member = [name for name in DATASETS if row[f"{name}_dataset"]]
        return member[-1] if member else "undecided" if row["total_dataset"] is None else "none"

    keys = [key for key in (*_LISTED, *_LISTED_RATIOS) if any(r[key] is not None for r in rows)]
    if rows:
        print_table(
            [*(heading(FIELDS[key], units).replace("_", " ") for key in keys), "dataset"],
            [
                [*(_cell(key, row, units) for key in keys), narrowest(row)]
                + (["synthetic"] if row["synthetic"] else [])
                for row in rows
            ],
            left=("source", "name", "joint", "failure mode", "dataset"),
        )
    print(f"{len(rows)} {'entry' if len(rows) == 1 else 'entries'}.")
    if doubted := sum(bool(row["in_doubt"]) for row in rows):
        print(f"{doubted} with values in doubt; db show gives them and the reasons.")
    for reason, count in entries.left_out.items():
        print(f"{count} left out because {reason}.")


def show(
    file: File,
    name: Annotated[str, Argument(help="The entry's name.")],
    source: Source = None,
    as_json: Json = False,
    units: ShownUnits = "si",
) -> None:
    """Show one entry, with the criteria it meets and its peers."""
    from labdata.database import Database
    from labdata.database.appendix import entry_standings
    from labdata.database.exporting import heading
    from labdata.database.fields import FIELDS
    from labdata.database.values import shown

    entry = Database(file).entry(name, source)
    if as_json:
        print_json(entry)
        return
    values = {
        heading(field, units): _cell(key, entry, units)
        for key, field in FIELDS.items()
        if entry[key] is not None and not key.endswith("_dataset")
    }
    rows = [(key, shown(value)) for key, value in (values | entry["own_columns"]).items()]
    print_table(["Column", "Value"], rows, left=("Column", "Value"))
    print()
    words = {True: "yes", False: "no", None: "unknown"}
    rows_with_reasons = [
        *(
            (
                each["criterion"],
                "assumed" if each["assumed"] else words[each["holds"]],
                each["reason"],
            )
            for each in entry["criteria"]
        ),
        *(
            (f"in the {dataset} dataset", words[each["member"]], each["reason"])
            for dataset, each in entry["datasets"].items()
        ),
    ]
    headings = ["Kim and LaFave's criteria", "Met", "Why"]
    print_table(headings, rows_with_reasons, left=headings)
    lines = [each.sentence for each in entry_standings(entry)]
    lines += _doubt_lines(entry, units)
    lines += [f"Warning: {text}" for text in entry["warnings"] or []]
    inputs = (entry["provenance"] or {}).get("inputs", [])
    lines += [f"From {each['file']}, SHA-256 {each['sha256']}" for each in inputs]
    print("", *lines, sep="\n")


def remove(
    file: File,
    names: Annotated[list[str], Argument(metavar="NAME...", help="The entries' names.")],
    source: Source = None,
) -> None:
    """Remove entries."""
    from labdata.database import Database

    Database(file).remove(*names, source=source)
    print(f"{file}: {len(set(names))} removed.")


def _cell(key: str, row: dict[str, Any], units: str) -> str:
    from labdata.database.exporting import converted
    from labdata.database.fields import FIELDS
    from labdata.database.marks import marks_of
    from labdata.database.values import shown
    from labdata.result.doubts import marked

    text = shown(converted(FIELDS[key], row[key], units))
    return text if row[key] is None else marked(text, marks_of(row, key))


def _doubt_lines(entry: dict[str, Any], units: str) -> list[str]:
    from labdata.result.doubts import HOW_TO_CONFIRM, NO_SECOND_OPINION, folded
    from labdata.units.display import STANDARD_UNITS, Display, legible

    if entry["doubts"] is None:
        return [NO_SECOND_OPINION] if entry["provenance"] else []
    display = Display(STANDARD_UNITS | (entry["envelopes"] or {}).get("units", {}), units.lower())
    ordinate = "stress" if entry["stress_c"] else "shear_force" if entry["shear_force"] else "force"
    lines = [f"Doubt: {legible(line)}" for line in folded(entry["doubts"], display, ordinate)]
    return [*lines, HOW_TO_CONFIRM] if lines else []
