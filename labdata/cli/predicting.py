"""labdata predict and labdata validate."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from labdata.cli.options import Json, Units
from labdata.cli.printing import print_json, print_table


def predict(
    test: Annotated[
        Path, Argument(metavar="TEST.toml", help="A description; [specimen] is enough.")
    ],
    as_json: Json = False,
    units: Units = None,
    details: Annotated[
        bool, Option("--details", help="Show each model's further results.")
    ] = False,
) -> None:
    """Show every model's prediction for a specimen."""
    from labdata.pipeline import models as pipeline
    from labdata.report.columns import as_texts, make_table
    from labdata.report.model_tables import comparison_source, detail_rows
    from labdata.units.display import STANDARD_UNITS, Display

    display = Display(STANDARD_UNITS, (units or "si").lower())
    models = pipeline.predict(test)
    if as_json:
        print_json(models)
        return
    columns, rows = comparison_source(models, None)
    table = make_table("Models", [each for each in columns if each.brief], rows, display)
    print_table(table.headings, as_texts(table), left=("Model", "Remarks"))
    for model in models.values():
        lines = [f"Warning: {text}" for text in model["warnings"]]
        if details:
            lines += [f"Assumed: {text}" for text in model["assumptions"]]
            lines += [
                f"{row['quantity']}: "
                + (
                    row["note"]
                    if row["value"] is None
                    else f"{row['value']:.4g} {row['unit'] or ''}"
                )
                for row in detail_rows(model, display)
            ]
        if lines:
            print(f"\n{model['title']} ({model['source']})", *lines, sep="\n  ")


def validate(as_json: Json = False) -> None:
    """Show values printed in the publications beside ours."""
    from labdata.validation import all_checks

    found = all_checks()
    checks = [each for each in found if not each.misprint]
    misprints = [each for each in found if each.misprint]
    if as_json:
        rows = {
            name: [{**asdict(each), "holds": each.holds} for each in chosen]
            for name, chosen in (("checks", checks), ("misprints", misprints))
        }
        print_json(rows)
    else:
        print_table(
            ["Source", "Quantity", "Published", "Computed", "Tolerance", "Holds"],
            [
                (
                    c.source,
                    c.quantity,
                    f"{c.published:.6g}",
                    f"{c.computed:.5g}",
                    f"{c.tolerance:.2g}",
                    "yes" if c.holds else "NO",
                )
                for c in checks
            ],
            left=("Source", "Quantity"),
        )
        print("\nValues that a publication itself gets wrong:")
        for each in misprints:
            print(
                f"  {each.source}, {each.quantity}: printed {each.published:.6g}, "
                f"computed {each.computed:.5g}.\n    {each.misprint}"
            )
        print(
            f"\n{sum(each.holds for each in checks)} of {len(checks)} values hold; "
            f"{len(misprints)} more are misprints."
        )
    if not all(each.holds for each in checks):
        raise Exit(1)
