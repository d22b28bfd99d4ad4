"""labdata validate."""

from dataclasses import asdict
from math import isnan
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

from labdata.cli.options import Json
from labdata.cli.printing import print_json, print_table

if TYPE_CHECKING:
    from labdata.validation.check import Check


def validate(
    as_json: Json = False,
    model: Annotated[
        str | None, Option(metavar="NAME", help="Show only the values that check this model.")
    ] = None,
) -> None:
    """Show values printed in the publications beside ours, and which models they check."""
    from labdata.errors import InputError, suggestion
    from labdata.validation import all_checks, by_model, hand_checks

    found, by_hand = all_checks(), hand_checks()
    models = by_model(found, by_hand)
    if model is not None:
        if model not in models:
            raise InputError(f"there is no model {model!r}; {suggestion(model, models)}")
        found, by_hand = ([c for c in each if c.model == model] for each in (found, by_hand))
        models = {model: models[model]}
    checks = [each for each in found if each.counts]
    misprints = [each for each in found if each.misprint]
    differences = [each for each in found if each.difference]
    if as_json:
        groups = {"checks": checks, "misprints": misprints, "differences": differences}
        groups["hand_calculations"] = by_hand
        rows = {name: list(map(_row, chosen)) for name, chosen in groups.items()}
        print_json({**rows, "models": models})
    else:
        _print_checks("Published", checks)
        _print_checks("By hand", by_hand)
        _print_reasons("Values that a publication itself gets wrong:", misprints)
        _print_reasons("Values that labdata does not reproduce:", differences)
        _print_models(models)
        print(
            f"\n{sum(each.holds for each in checks)} of {len(checks)} values hold; "
            f"{len(misprints)} more are misprints, and {len(differences)} differ. "
            f"{sum(each.holds for each in by_hand)} of {len(by_hand)} worked by hand hold."
        )
    if not all(each.holds for each in checks + by_hand):
        raise Exit(1)


def _row(check: "Check") -> dict[str, Any]:
    computed = None if isnan(check.computed) else check.computed
    return {**asdict(check), "computed": computed, "holds": check.holds}


def _print_checks(heading: str, checks: list["Check"]) -> None:
    rows = [
        (
            c.model or "",
            c.source,
            c.quantity,
            f"{c.published:.6g}",
            "no answer" if isnan(c.computed) else f"{c.computed:.5g}",
            f"{c.tolerance:.2g}",
            "yes" if c.holds else "NO",
        )
        for c in sorted(checks, key=lambda each: each.model or "")
    ]
    if rows:
        names = ("Model", "Source", "Quantity")
        print_table([*names, heading, "Computed", "Tolerance", "Holds"], rows, left=names)
        print()


def _print_reasons(heading: str, checks: list["Check"]) -> None:
    if checks:
        print(heading)
    for each in checks:
        print(
            f"  {each.source}, {each.quantity}: printed {each.published:.6g}, "
            f"computed {each.computed:.5g}.\n    {each.misprint or each.difference}"
        )


def _print_models(models: dict[str, dict[str, int]]) -> None:
    print()
    print_table(
        ["Model", "Printed values", "Of them, from a description", "By hand", "Failing"],
        [(name, *map(str, counts.values())) for name, counts in models.items()],
        left=("Model",),
    )
    unprinted = [name for name, counts in models.items() if not counts["printed"]]
    if unprinted:
        print(f"\nNo printed value checks these models: {', '.join(unprinted)}.")
    if unchecked := [name for name in unprinted if not models[name]["by_hand"]]:
        print(f"Nor does a hand calculation check these, which iterate: {', '.join(unchecked)}.")
