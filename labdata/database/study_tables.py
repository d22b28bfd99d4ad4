"""A score or a fit as tables, for the terminal and the workbook alike."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from labdata.report.columns import Table
from labdata.result.schema.keys import Row

_STATISTICS = ["Tests", "θ", "90% interval of θ", "σ", "90% interval of σ", "θ, base 2"]


def scored(score: Row) -> list[Row]:
    return [each for each in score["scores"] if each["count"]]


def score_table(score: Row) -> Table:
    rows = [[each["model"], each["quantity"], *_statistics(each)] for each in scored(score)]
    return Table("Scores", ["Model", "Quantity", *_STATISTICS], rows)


def group_table(score: Row) -> Table:
    rows = [
        [each["model"], each["quantity"], name, *_statistics(group)]
        for each in scored(score)
        for name, group in each["groups"].items()
    ]
    return Table("By group", ["Model", "Quantity", "Group", *_STATISTICS], rows)


def left_out_table(study: Row) -> Table:
    """Models that left out as many entries for the same reason share a row."""
    rows = [[count, reason, "all"] for reason, count in study["left_out"].items()]
    sharing: dict[tuple[int, str], list[str]] = {}
    for each in study.get("scores", []):
        for reason, count in each["left_out"].items():
            name = each["model"] + (" (strain)" if each["quantity"] == "strain" else "")
            sharing.setdefault((count, reason), []).append(name)
    rows += [[count, reason, ", ".join(names)] for (count, reason), names in sharing.items()]
    return Table("Left out", ["Entries", "Because", "Models"], rows)


def ratio_table(score: Row) -> Table:
    keys = ("source", "name", "test", "predicted", "ratio")
    rows = [
        [each["model"], each["quantity"], *(test[key] for key in keys)]
        for each in scored(score)
        for test in each["entries"]
    ]
    headings = ["Source", "Name", "Test (MPa or rad)", "Predicted (MPa or rad)", "Test / model"]
    return Table("Ratios", ["Model", "Quantity", *headings], rows)


def removal_table(fit: Row) -> Table:
    """Like Kim and LaFave's Table 5.1: O where a term is in, and X once it has gone."""
    steps = fit["steps"]
    lasting = Counter(term for step in steps for term in step["terms"])
    rows: list[list[Any]] = [
        [term, *("O" if term in step["terms"] else "X" for step in steps)]
        for term, _ in lasting.most_common()
    ]
    rows.append(["Mean of σ", *(step["mean_sigma"] for step in steps)])
    numbers = [f"{step['step']}{'*' if step['step'] == fit['step'] else ''}" for step in steps]
    return Table("Removal", ["Step (* chosen)", *numbers], rows)


def exponent_table(fit: Row) -> Table:
    rows = [
        [each["term"], each["exponent"], tuple(each["interval"]), each["cov"]]
        for each in fit["exponents"]
    ]
    return Table("Exponents", ["Term", "Exponent", "90% interval", "c.o.v."], rows)


def prediction_table(fit: Row) -> Table:
    rows = [
        [each["source"], each["name"], each["test"], each["predicted"], tuple(each["interval"])]
        for each in fit["entries"]
    ]
    return Table("Predictions", ["Source", "Name", "Test", "Predicted", "90% interval"], rows)


def fit_summary(fit: Row) -> list[str]:
    """The fit in sentences."""

    def interval(ends: Sequence[float]) -> str:
        return f"(90% interval {ends[0]:.3g} to {ends[1]:.3g})"

    bounds = [(each["test"], *each["interval"]) for each in fit["entries"]]
    used = [f"{key} in {unit}" for key, unit in fit["units"].items() if key in fit["equation"]]
    lines = [
        fit["equation"] + (f", with {' and '.join(used)}" if used else ""),
        f"The coefficient is {fit['coefficient']:.4g} {interval(fit['coefficient_interval'])}.",
        f"σ is {fit['sigma']:.3f} {interval(fit['sigma_interval'])}, and "
        f"{fit['cross_validated_sigma']:.3f} cross-validated.",
        f"Of the {fit['count']} entries, {sum(low <= test <= high for test, low, high in bounds)} "
        "lie within their 90% predictive intervals.",
    ]
    if found := fit["prediction"]:
        lines.append(f"The prediction is {found['predicted']:.4g} {interval(found['interval'])}.")
    return lines


def remarks_table(lines: Sequence[str]) -> Table:
    return Table("Summary", ["Summary"], [[line] for line in lines])


def _statistics(row: Row) -> list[Any]:
    theta, sigma = (row[key] and tuple(row[key]) for key in ("theta_interval", "sigma_interval"))
    return [row["count"], row["theta"], theta, row["sigma"], sigma, row["theta_base_2"]]
