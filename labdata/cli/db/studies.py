"""labdata db score and fit."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from labdata import progress
from labdata.cli.db.common import Chooser, OptionalFile, pairs, warn, with_filters
from labdata.cli.options import Json, Style, Vector, Width
from labdata.cli.printing import print_json, print_table

if TYPE_CHECKING:
    from labdata.description.schema import Report
    from labdata.report.columns import Table

Out = Annotated[Path | None, Option("--out", "-o", help="Folder for figures, a workbook and JSON.")]
_FEW = 4


@with_filters
def score(
    choose: Chooser,
    file: OptionalFile = None,
    models: Annotated[list[str] | None, Option("--model", help="Only these models.")] = None,
    point: Annotated[str, Option(help="The key point: A, B, C or D.")] = "C",
    out: Out = None,
    as_json: Json = False,
    units: Annotated[str | None, Option(help="si or us, for the figures.")] = None,
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
) -> None:
    """Each model's bias θ and scatter σ, overall and by group."""
    from labdata.database import study_tables as tables

    options = _looks(units=units, style=style, width=width, vector=vector)
    entries = choose(file)
    found = entries.score(_listed(models), point=point)
    if out:
        from labdata.database.study_files import save_score

        with progress.shown():
            save_score(found, entries.to_dicts(), out, options)
    warn(found["warnings"])
    if as_json:
        print_json(found)
        return
    counts = found["counts"]
    print(
        f"{found['count']} entries. Datasets: {counts['total']} total, {counts['reduced']} "
        f"reduced, {counts['basic']} basic, {counts['undecided']} undecided. "
        f"{counts['without_hoops']} are without hoops and {counts['eccentric']} eccentric.",
        f"θ and σ are the mean and deviation of ln (test / model) at {found['point']}. Compare "
        "the θ that Kim and LaFave print with θ in base 2."
        if tables.scored(found)
        else "No model can be scored on them.",
        sep="\n",
    )
    _print(tables.score_table(found))
    if len(tables.scored(found)) <= _FEW:
        _print(tables.group_table(found))
    else:
        print("\nFor a model's scores by group, give --model NAME.")
    _print_left_out(found)
    if out or tables.scored(found):
        print(f"\nWritten: {out}" if out else "\nFor the figures and a workbook, give -o FOLDER.")


@with_filters
def fit(
    choose: Chooser,
    file: OptionalFile = None,
    quantity: Annotated[
        str, Option(help="What to fit: a column, or arithmetic on them.")
    ] = "stress_c",
    terms: Annotated[
        list[str] | None,
        Option(help="Such as fc,BI,hb/hc. By default, those of Kim and LaFave's that are known."),
    ] = None,
    keep: Annotated[list[str] | None, Option(help="Terms that are never removed.")] = None,
    step: Annotated[int | None, Option(help="Stop the removal at this step instead.")] = None,
    at: Annotated[
        list[str] | None,
        Option(metavar="KEY=VALUE", help="Predict for a specimen, such as fc=40. Repeatable."),
    ] = None,
    out: Out = None,
    as_json: Json = False,
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
) -> None:
    """Fit a power law by Bayesian estimation. Weak terms are removed stepwise."""
    from labdata.database import study_tables as tables

    options = _looks(style=style, width=width, vector=vector)
    entries = choose(file)
    place = pairs(at, "--at", "fc=40")
    found = entries.fit(quantity, _listed(terms), keep=_listed(keep), step=step, at=place)
    if out:
        from labdata.database.study_files import save_fit

        with progress.shown():
            save_fit(found, entries.to_dicts(), out, options)
    warn(found["warnings"])
    if as_json:
        print_json(found)
        return
    print(*tables.fit_summary(found), sep="\n")
    _print(tables.removal_table(found))
    _print(tables.exponent_table(found))
    _print_left_out(found)
    print(
        f"\nWritten: {out}" if out else "\nFor each entry's interval and figures, give -o FOLDER."
    )


def _listed(texts: list[str] | None) -> list[str]:
    return [name.strip() for text in texts or [] for name in text.split(",") if name.strip()]


def _looks(**given: str | None) -> "Report":
    from labdata.description import check_description

    return check_description({"report": {key: each for key, each in given.items() if each}}).report


def _print(table: "Table") -> None:
    def text(cell: Any) -> str:
        if isinstance(cell, tuple):
            return " to ".join(map(text, cell))
        if isinstance(cell, float):
            return f"{cell:z.3f}"
        return "–" if cell is None else str(cell)

    if table.cells:
        print()
        left = ("Model", "Quantity", "Group", table.headings[0])
        print_table(table.headings, [list(map(text, row)) for row in table.cells], left)


def _print_left_out(study: dict[str, Any]) -> None:
    from labdata.database.study_tables import left_out_table

    if rows := left_out_table(study).cells:
        print("\nLeft out:")
    for count, reason, models in rows:
        names = models.split(", ")
        whose = f"{len(names)} models" if len(names) > _FEW else models
        if reason.startswith("it needs") and len(needs := reason.split(", ")) > _FEW + 1:
            reason = f"{', '.join(needs[:_FEW])} and {len(needs) - _FEW} more"
        print(f"  {count} because {reason}" + (f" [{whose}]" if models != "all" else ""))
