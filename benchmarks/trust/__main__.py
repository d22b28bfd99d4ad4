"""Spoils tests with known answers, and counts the results that are silently wrong."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.trust import cases, sheets, tally
from benchmarks.trust.faults import FAULTS, USUAL, DoesNotApply
from benchmarks.trust.paces import PACES
from benchmarks.trust.records import USUAL_FOLDER, Record, find_records
from benchmarks.trust.scoring import Verdict


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.seed < 0 or options.count < 0 or options.jobs < 1:
        parser.error("--seed and --count cannot be negative, and --jobs is at least 1.")
    records = {} if options.no_records else find_records(options.records)
    if not records and not options.no_records:
        print(f"No measured records are in {options.records}, so they are skipped.")
    try:
        outcomes = _show_case(options, records) if options.case else _run_all(options, records)
    except cases.UnknownCase as error:
        parser.error(str(error))
    except DoesNotApply:
        parser.error(f"The fault of {options.case} does not apply to its test.")
    return int(any(each.verdict == Verdict.SILENTLY_WRONG for each in outcomes))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.trust", description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=0, help="each base seed gives other specimens and faults")
    add("--count", type=int, default=600, help="spoilt tests (default: 600)")
    add("--fault", action="append", choices=FAULTS, help="only this fault; may be repeated")
    add("--pace", action="append", choices=PACES, help="only this pace; may be repeated")
    add("--case", metavar="ID", help="write one case's log and description, and draw it")
    add("--records", type=Path, default=USUAL_FOLDER, help="the measured records' folder")
    add("--no-records", action="store_true", help="use simulated tests only")
    add("--no-sheets", action="store_true", help="draw no contact sheets")
    add("--jobs", type=int, default=1, help="processes (default: 1)")
    add("-o", "--output", type=Path, default=Path("trust-results"), help="default: trust-results")
    return parser


def _run_all(options: argparse.Namespace, records: dict[str, Record]) -> list[cases.Outcome]:
    simulated = cases.simulated_names(options.seed, options.count, options.pace or list(PACES))
    faults = options.fault or USUAL
    spoilt = cases.plan(options.seed, options.count, faults, simulated, list(records))
    # Cases of one test follow each other, so that it is loaded once.
    planned = [[name] for name in simulated] + sorted(spoilt)
    ran = _map(partial(cases.run_first, records=records), planned, options.jobs)
    outcomes = [outcome for outcome in ran if outcome]

    text = f"{tally.listing(outcomes)}\n{tally.table(outcomes)}"
    options.output.mkdir(parents=True, exist_ok=True)
    (options.output / "cases.txt").write_text(text + "\n", encoding="utf-8")
    print(text, flush=True)
    if not options.no_sheets:
        pages = [
            (names[start : start + size], options.output / f"{kind}-{start // size + 1:02}.png")
            for kind, names, size in (
                ("measured", list(records), sheets.MEASURED_PER_PAGE),
                ("synthetic", simulated, sheets.SIMULATED_PER_PAGE),
            )
            for start in range(0, len(names), size)
        ]
        _map(partial(_draw_page, records=records), pages, options.jobs)
        print(f"{len(pages)} contact sheets are in {options.output}.")
    return outcomes


def _draw_page(page: tuple[list[str], Path], records: dict[str, Record]) -> None:
    names, path = page
    sheets.draw_page([cases.build(name, records)[0] for name in names], path)


def _show_case(options: argparse.Namespace, records: dict[str, Record]) -> list[cases.Outcome]:
    trial, done = cases.build(options.case, records)
    folder = options.output / options.case.replace(":", "-")
    trial.write(folder)
    outcome = cases.judge(options.case, trial, done)
    sheets.draw_page([replace(trial, summary=outcome.summary)], folder / "case.png")
    print(tally.account(outcome), end="")
    print(*(f"  truth {key}: {expected}" for key, expected in trial.truth.items()), sep="\n")
    print(f"Its log.csv, test.toml and case.png are in {folder}.")
    return [outcome]


def _map(work: Callable[[Any], Any], items: Iterable[Any], jobs: int) -> list[Any]:
    if jobs == 1:
        return [work(item) for item in items]
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(work, items, chunksize=2))


if __name__ == "__main__":
    sys.exit(main())
