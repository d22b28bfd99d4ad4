"""labdata reduce, demo and redraw."""

import sys
from collections import Counter
from contextlib import closing
from importlib.resources import files
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from labdata.cli.jobs import Job, Outcome
from labdata.cli.options import (
    Block,
    Dates,
    Decimal,
    Encoding,
    FirstRow,
    Format,
    HeadingRow,
    Jobs,
    LastRow,
    NoReport,
    Runs,
    Separator,
    Sheet,
    Style,
    TimeColumn,
    Units,
    UnitsRow,
    Vector,
    Width,
    expanded,
    looks,
)
from labdata.cli.stopping import stoppable
from labdata.errors import InputError
from labdata.progress import shown, tracked, working


def reduce(
    tests: Annotated[
        list[Path], Argument(metavar="TEST...", help="Test descriptions (.toml), or logs alone.")
    ],
    out: Annotated[
        Path | None,
        Option("--out", "-o", help="Folder for the results; by default, NAME-results here."),
    ] = None,
    force: Annotated[str | None, Option(help="The force channel: a name or column number.")] = None,
    displacement: Annotated[str | None, Option(help="The displacement channel, likewise.")] = None,
    force_unit: Annotated[str | None, Option(help="The force's unit, if the log has none.")] = None,
    displacement_unit: Annotated[str | None, Option(help="The displacement's, likewise.")] = None,
    ultimate_ratio: Annotated[
        float | None, Option(help="Share of the peak force at ultimate; 0.8 by default.")
    ] = None,
    yield_method: Annotated[
        str | None,
        Option(help="park (default), equal_energy, eeep, general_yield or farthest_point."),
    ] = None,
    ductility_from: Annotated[
        str | None, Option(help="ultimate (default), or ultimate_any_cycle to count repeats.")
    ] = None,
    units: Units = None,
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
    runs: Runs = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
    format: Format = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
    block: Block = None,
    separator: Separator = None,
    heading_row: HeadingRow = None,
    units_row: UnitsRow = None,
    first_row: FirstRow = None,
    last_row: LastRow = None,
    time_column: TimeColumn = None,
) -> None:
    """Reduce tests to a report, a workbook, figures and JSON. Several tests get a folder each."""
    tests = expanded(tests)
    names = _folder_names(tests)
    if out is None:
        folders = [Path(f"{name}-results") for name in names]
    else:
        folders = [out] if len(tests) == 1 else [out / name for name in names]
    choices = {
        "force": force,
        "displacement": displacement,
        "force_unit": force_unit,
        "displacement_unit": displacement_unit,
        "ultimate_ratio": ultimate_ratio,
        "yield_method": yield_method,
        "ductility_from": ductility_from,
        "format": format,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "dates": dates,
        "block": block,
        "separator": separator,
        "heading_row": heading_row,
        "units_row": units_row,
        "first_row": first_row,
        "last_row": last_row,
        "time_column": time_column,
    }
    look = looks(units, style, width, vector, runs)
    pairs = zip(tests, folders, strict=True)
    _reduce_all([Job(test, folder, choices, look, not no_report) for test, folder in pairs], jobs)


def demo(
    out: Annotated[Path, Option("--out", "-o", help="Folder for the results.")] = Path(
        "labdata-demo"
    ),
    units: Units = None,
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
    runs: Runs = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
) -> None:
    """Reduce the bundled examples, whose data are synthetic."""
    examples = sorted(Path(str(files("sample_data"))).glob("*/test.toml"))
    look = looks(units, style, width, vector, runs)
    _reduce_all(
        [Job(each, out / each.parent.name, {}, look, not no_report) for each in examples], jobs
    )
    print(f"Their descriptions are in {examples[0].parents[1]}. For yours, run: labdata init LOG")


def redraw(
    results: Annotated[Path, Argument(help="A folder that reduce wrote.")],
    out: Annotated[Path | None, Option("--out", "-o", help="Another folder to write to.")] = None,
    units: Units = None,
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
    runs: Runs = None,
) -> None:
    """Draw a saved result's figures, report and workbook again. The logs are not needed."""
    saved = results if results.is_dir() else results.parent
    folder, look = out or saved, looks(units, style, width, vector, runs)
    with stoppable(), shown(), working(f"Redrawing {results}"):
        from labdata.result import load

        load(results).save(folder, **look)
    print(f"Written: {folder / 'report.html'}")


def show_error(error: InputError | str) -> None:
    for line in str(error).splitlines():
        print(f"error: {line}", file=sys.stderr)


def _reduce_all(jobs: list[Job], most: int | None) -> None:
    with stoppable(), shown():
        if len(jobs) == 1:
            print(jobs[0].run())
            return
        outcomes = _reduce_several(jobs, most)
    failed = [(job, each) for job, each in zip(jobs, outcomes, strict=True) if each.status]
    if failed:
        lines = [
            f"  {job.test}: {each.text.splitlines()[0].removeprefix(f'{job.test}: ')}"
            for job, each in failed
        ]
        print(f"\n{len(failed)} of {len(jobs)} tests failed:", *lines, sep="\n", file=sys.stderr)
        raise Exit(min(each.status for _, each in failed))  # a fault outranks bad input


def _reduce_several(jobs: list[Job], most: int | None) -> list[Outcome]:
    """Print each outcome as soon as those before it are known."""
    from labdata.cli.capacity import cores
    from labdata.cli.workers import in_parallel

    if most == 1:
        ending = ((index, job.attempt()) for index, job in enumerate(jobs))
    else:
        ending = in_parallel(jobs, most or cores())
    early: dict[int, Outcome] = {}
    printed: list[Outcome] = []
    with closing(ending):
        for index, outcome in tracked(ending, f"Reducing {len(jobs)} tests", len(jobs)):
            early[index] = outcome
            while due := early.pop(len(printed), None):
                printed.append(due)
                if due.status:
                    show_error(due.text)
                else:
                    print(due.text, flush=True)
    return printed


def _folder_names(tests: list[Path]) -> list[str]:
    """Each file's own name, or its folder's where several files share one, such as test.toml."""
    stems = Counter(test.stem.casefold() for test in tests)
    names: dict[str, str] = {}
    for test in tests:
        base = test.stem if stems[test.stem.casefold()] == 1 else test.resolve().parent.name
        base = base.strip(". ") or "test"
        name, number = base, 1
        while name.casefold() in names:
            number += 1
            name = f"{base}-{number}"
        names[name.casefold()] = name
    return list(names.values())
