"""The ways in which a sound test is booked."""

from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook

from benchmarks.trust.demec.joints import Test

TIES = ("run and load", "date and time", "names", "merged run")
LAYOUTS = ("down", "across", "two rows of headings", "a worksheet a day", "a reading a row")
STANDARDS = ("each stage", "before and after", "once a day")
DIALS = ("rises", "rises", "wraps", "falls")

Lines = list[list[Any]]


def choose(test: Test, random: np.random.Generator) -> dict[str, str]:
    """Pick the habits of one laboratory, and apply those that change the readings."""
    kinds = {"tie": TIES, "layout": LAYOUTS, "standard": STANDARDS, "dial": DIALS}
    habits = {name: str(random.choice(each)) for name, each in kinds.items()}
    if habits["layout"] == "a reading a row":
        habits["tie"] = "run and load"
    for name, values in test.columns.items():
        if habits["dial"] == "falls" and not name.startswith("Bow"):
            values[:] = 2400 - values
        elif habits["dial"] == "wraps" and name.startswith("H"):
            values %= 1000
    if habits["dial"] == "falls":
        test.demec["dial"] = "falls"
    standard = test.columns["Invar"]
    if habits["standard"] == "once a day":
        standard[1:][np.diff(test.days) == 0] = np.nan
    elif habits["standard"] == "before and after":
        del test.columns["Invar"]
        test.columns |= {"Invar before": standard - 1, "Invar after": standard + 1}
    return habits


def label(test: Test, stage: int, tie: str) -> str:
    """A stage's name, as the description gives it."""
    run, load = test.runs[stage], test.loads[stage]
    if tie in TIES[:2]:
        return str(stage)
    if not run:
        return ("Zero", "Axial on")[stage]
    return (
        f"Run {run} / {abs(load):.0f} kN" if tie == "names" else f"Run {run} / {round(load, 1):g}"
    )


def write(test: Test, habits: dict[str, str], path: Path) -> None:
    book, layout = Workbook(), habits["layout"]
    book.remove(book.worksheets[0])
    for day in np.unique(test.days) if layout == "a worksheet a day" else [None]:
        stages = [each for each in test.booked if day in (None, test.days[each])]
        sheet = book.create_sheet("Readings" if day is None else f"Day {day + 1}")
        for line in [["Synthetic data"], [], *_lines(test, stages, habits["tie"], layout)]:
            sheet.append([None if cell != cell else cell for cell in line])
    book.save(path)


def _ties(test: Test, stages: list[int], tie: str) -> dict[str, list[Any]]:
    runs, loads = [test.runs[i] for i in stages], [round(test.loads[i], 1) for i in stages]
    if tie == "run and load":
        return {"Stage": stages, "Run": runs, "Load (kN)": loads}
    if tie == "names":
        return {"Stage": [label(test, i, tie) for i in stages]}
    if tie == "merged run":
        names = [f"Run {test.runs[i]}" if test.runs[i] else label(test, i, tie) for i in stages]
        return {"Stage": _once(names), "Load (kN)": loads}
    dates = _once([test.times[i].date() for i in stages])
    return {"Stage": stages, "Date": dates, "Time": [test.times[i].time() for i in stages]}


def _once(cells: list[Any]) -> list[Any]:
    """As merged cells are read."""
    return [None if i and cell == cells[i - 1] else cell for i, cell in enumerate(cells)]


def _lines(test: Test, stages: list[int], tie: str, layout: str) -> Lines:
    ties = _ties(test, stages, tie)
    read = {
        f"{name} (mm)" if name.startswith("Bow") else name: values[stages].tolist()
        for name, values in test.columns.items()
    }
    if layout == "a reading a row":
        return [[*ties, "Gauge", "Reading"]] + [
            [*(each[row] for each in ties.values()), name, values[row]]
            for row in range(len(stages))
            for name, values in read.items()
        ]
    columns = ties | read
    if layout == "across":
        return [[name, *values] for name, values in columns.items()]
    headings: Lines = [list(columns)]
    if layout == "two rows of headings":
        parts = [name.split(" ") if name[0] in "HI" else [name] for name in columns]
        headings = [_once([each[0] for each in parts]), [[*each, None][1] for each in parts]]
    return [*headings, *map(list, zip(*columns.values(), strict=True))]
