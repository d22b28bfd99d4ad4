"""labdata compare."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from labdata.cli.options import Style, Units, Vector, Width, expanded
from labdata.cli.printing import print_table
from labdata.cli.stopping import stoppable
from labdata.progress import shown, working

if TYPE_CHECKING:
    from labdata.comparison.assembly import Comparison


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

    for table in summary_tables(comparison):
        print(table.title)
        print_table(table.headings, as_texts(table), left=("Specimen",))
        print()
    for warning in comparison.warnings:
        print("Warning:", warning)
    titles: dict[str, list[str]] = {}
    for chart in comparison.charts:
        for line in comparison.left_out(chart):
            titles.setdefault(line, []).append(chart.title.lower())
    for line, figures in titles.items():
        print(f"Left out of {', '.join(figures)}:\n  {line}")
