"""labdata predict."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from labdata.cli.options import Json, Units
from labdata.cli.printing import print_json, print_table

_FEW = 4  # a warning that more models share is printed once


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
    warned = Counter(text for model in models.values() for text in model["warnings"])
    common = [text for text, count in warned.items() if count > _FEW]
    for text in common:
        names = ", ".join(name for name, model in models.items() if text in model["warnings"])
        print(
            f"\nWarning: {text}\n  For: {'every model' if warned[text] == len(models) else names}"
        )
    for model in models.values():
        lines = [f"Warning: {text}" for text in model["warnings"] if text not in common]
        if details:
            lines += [f"Assumed: {text}" for text in model["assumptions"]]
            lines += [
                f"{row['quantity']}: "
                + (
                    row["note"]
                    if row["value"] is None
                    else f"{row['value']:.4g} {row['unit'] or ''}".strip()
                    + (f" ({row['note']})" if row["note"] else "")
                )
                for row in detail_rows(model, display)
            ]
        if lines:
            print(f"\n{model['title']} ({model['source']})", *lines, sep="\n  ")
