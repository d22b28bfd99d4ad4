"""Theory against the measured deflections and rotations, after Renton's Table 8.3."""

from itertools import takewhile

from labdata.report.columns import Source, TableColumn
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import RunData
from labdata.result.schema.keys import Row
from labdata.result.schema.models import TheoryData
from labdata.units.display import Kind

_RUN, _FORCE = TableColumn("run", "Run"), TableColumn("force", "Force", "force")


def theory_sources(data: ResultData) -> dict[str, Source]:
    """Sizes, without their signs, in the runs before the first that leaves the elastic range."""
    if not (theory := data["theory"]):
        return {}

    def elastic(run: RunData) -> bool:
        return abs(run["peak_force"]) < theory["yield_force"] and (run["ductility"] or 0) <= 1

    runs = list(takewhile(elastic, (run for run in data["runs"] if not run["excluded"])))
    where = TableColumn("where", "Rotation of")
    return {
        "Elastic deflections": (
            [_RUN, _FORCE, *_compared("displacement")],
            [_deflection(theory, run) for run in runs],
        ),
        "Elastic rotations": (
            [_RUN, where, _FORCE, *_compared("rotation")],
            _rotations(data, theory, {run["run"] for run in runs}),
        ),
    }


def _compared(kind: Kind) -> list[TableColumn]:
    return [
        TableColumn("uncracked", "Theory, uncracked", kind),
        TableColumn("cracked", "Theory, cracked", kind),
        TableColumn("measured", "Measured", kind),
        TableColumn("ratio", "Cracked / measured", "percent"),
    ]


def _row(run: int, force: float, uncracked: float, cracked: float, measured: float | None) -> Row:
    return {
        "run": run,
        "force": force,
        "uncracked": uncracked,
        "cracked": cracked,
        "measured": measured,
        "ratio": cracked / measured if measured else None,
    }


def _deflection(theory: TheoryData, run: RunData) -> Row:
    force = abs(run["peak_force"])
    uncracked, cracked = force / theory["uncracked_stiffness"], force / theory["cracked_stiffness"]
    travel = abs(run["peak_displacement"] - run["start_displacement"])
    return _row(run["run"], force, uncracked, cracked, travel)


def _rotations(data: ResultData, theory: TheoryData, runs: set[int]) -> list[Row]:
    """The column's turn at the joint is theory alone, so it is given only beside frames."""
    frames, rows = {each["name"]: each["rotation"] for each in data["rotations"]}, []
    for index, stage in enumerate(data["stages"] if len(theory["rotations"]) > 1 else []):
        if stage["peak"] and (run := stage["run"] or 0) in runs and stage["force"]:
            force = abs(stage["force"])
            share = force / theory["yield_force"]
            for each in theory["rotations"]:
                read = frames[each["frame"]][index] if each["frame"] else None
                expected = share * each["uncracked"], share * each["cracked"]
                row = _row(run, force, *expected, read and abs(read))
                rows.append(row | {"where": each["frame"] or "whole column, at the joint"})
    return rows
