"""labdata compare."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from labdata.cli.options import Style, Units, Vector, Width, expanded
from labdata.cli.printing import print_table
from labdata.cli.stopping import stoppable
from labdata.progress import shown, working

if TYPE_CHECKING:
    from labdata.comparison.assembly import Comparison

_WIDEST_LABEL, _GAP = 22, 2


def compare(
    results: Annotated[
        list[Path],
        Argument(metavar="OUT...", help="Folders that reduce wrote, or a folder that holds them."),
    ],
    out: Annotated[Path, Option("--out", "-o", help="Folder for the comparison.")] = Path(
        "comparison"
    ),
    units: Units = None,
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
) -> None:
    """Set reduced tests side by side, in tables and on common axes."""
    folders = expanded(results)
    with stoppable(), shown(), working("Comparing"):
        from labdata.comparison.assembly import assemble
        from labdata.comparison.files import save
        from labdata.comparison.specimens import STEM

        look = {"units": units, "style": style, "width": width, "vector": vector}
        comparison = assemble(folders, look)
        save(comparison, out)
    _show(comparison)
    print(f"Written: {out / f'{STEM}.html'}")


def _show(comparison: "Comparison") -> None:
    from labdata.comparison.tables import summary_tables
    from labdata.report.columns import as_texts
    from labdata.result.doubts import HOW_TO_CONFIRM
    from labdata.units.display import legible

    for table in summary_tables(comparison):
        print(table.title)
        _print_in_parts([table.headings, *as_texts(table)])
    for label, line in comparison.doubts:
        print(legible(f"Doubt: {label}: {line}"))
    if comparison.doubts:
        print(HOW_TO_CONFIRM)
    for warning in comparison.warnings:
        print("Warning:", warning)
    alike: dict[tuple[str, ...], list[str]] = {}
    for chart in comparison.charts:
        if chart.left_out:
            alike.setdefault(tuple(comparison.left_out(chart)), []).append(chart.title.lower())
    for lines, titles in alike.items():
        print(f"Left out of {', '.join(titles)}:", *lines, sep="\n  ")


def _print_in_parts(rows: Sequence[Sequence[str]]) -> None:
    """A table too wide for the terminal goes on below, because a folded number misleads."""
    labels, *columns = (list(each) for each in zip(*rows, strict=True))
    parts = [columns]
    if sys.stdout.isatty():
        labels = [textwrap.fill(each, _WIDEST_LABEL) for each in labels]
        room = shutil.get_terminal_size().columns - _width(labels)
        parts = [[]]
        for heading, *cells in columns:
            if heading == "Remarks":  # words may fold
                cells = [textwrap.fill(each, _WIDEST_LABEL) for each in cells]
            column = [textwrap.fill(heading, _width([*heading.split(), *cells])), *cells]
            if parts[-1] and sum(_width(each) + _GAP for each in (*parts[-1], column)) > room:
                parts.append([])
            parts[-1].append(column)
    for part in parts:
        headings, *body = zip(labels, *part, strict=True)
        print_table(headings, body, left=(labels[0], "Remarks"))
        print()


def _width(texts: Sequence[str]) -> int:
    from rich.cells import cell_len

    return max(cell_len(line) for text in texts for line in text.split("\n"))
