"""labdata inspect."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from labdata.cli.options import Block, Dates, Decimal, Encoding, Format, Json, Sheet
from labdata.cli.printing import print_json, print_table
from labdata.errors import InputError


def inspect(
    log: Annotated[Path, Argument(help="A logger's file.")],
    as_json: Json = False,
    plot: Annotated[
        Path | None, Option(help="Plot every channel to this .png, .pdf or .svg file.")
    ] = None,
    format: Format = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
    block: Block = None,
) -> None:
    """Show what is in a log."""
    from labdata.logs import read, says_synthetic, summarise

    if plot and (
        plot.suffix.lower() not in (".png", ".pdf", ".svg") or plot.resolve() == log.resolve()
    ):
        raise InputError(f"{plot}: give the plot a name of its own that ends in .png, .pdf or .svg")
    data = read(
        log,
        format=format,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        dates=dates,
        block=block,
    )
    summary = summarise(data)
    if plot:
        from labdata.figures.channels import channel_sheet
        from labdata.writing.staging import write_whole

        title = log.name + (" (synthetic data)" if says_synthetic(data) else "")
        write_whole(plot, channel_sheet(data, title, plot.suffix[1:].lower()))
    if as_json:
        print_json(summary)
    else:
        _show(log, summary)


def _show(log: Path, summary: dict[str, Any]) -> None:
    keys = {"column": "Column", "name": "Name", "unit": "Unit", "count": "Samples"}
    keys |= {
        "gaps": "Gaps",
        "interval": "Step (s)",
        "first": "First",
        "min": "Least",
        "max": "Greatest",
    }
    print(
        f"{log}: {summary['format']}"
        + (f", started {summary['start']}" if summary["start"] else "")
    )
    rows = [[_text(channel[key]) for key in keys] for channel in summary["channels"]]
    print_table(list(keys.values()), rows, left=("Name", "Unit"))
    if summary["text_columns"]:
        print("Columns of text:", ", ".join(summary["text_columns"]))
    for warning in summary["warnings"]:
        print("Warning:", warning)


def _text(value: object) -> str:
    return "-" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
