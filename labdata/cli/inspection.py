"""labdata inspect."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from labdata.cli.options import (
    Block,
    Dates,
    Decimal,
    Encoding,
    FirstRow,
    Format,
    HeadingRow,
    Json,
    LastRow,
    Separator,
    Sheet,
    TimeColumn,
    UnitsRow,
)
from labdata.cli.printing import print_json, print_table
from labdata.errors import InputError

_MOST_LISTED = 6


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
    separator: Separator = None,
    heading_row: HeadingRow = None,
    units_row: UnitsRow = None,
    first_row: FirstRow = None,
    last_row: LastRow = None,
    time_column: TimeColumn = None,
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
        separator=separator,
        heading_row=heading_row,
        units_row=units_row,
        first_row=first_row,
        last_row=last_row,
        time_column=time_column,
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
    if summary["layout"]:
        _show_layout(summary["layout"])
    print("Time:", _times(summary))
    for warning in summary["warnings"]:
        print("Warning:", warning)


def _show_layout(layout: dict[str, Any]) -> None:
    rows = [
        f"{what} in row {layout[key]}" if layout[key] else f"no row of {what}"
        for what, key in (("names", "heading_row"), ("units", "units_row"))
    ]
    samples = _rows([(layout["first_row"], layout["last_row"])])
    print(f"Layout: {', '.join(rows)}, samples in {samples}")
    if layout["separator"]:
        mark = "comma" if layout["decimal"] == "," else "point"
        print(f"Separator: {layout['separator']}, with a decimal {mark}")
    reasons: dict[str, list[tuple[int, int]]] = {}
    for each in layout["left_out"]:
        reasons.setdefault(each["reason"], []).append((each["first"], each["last"]))
    listed = [f"{_rows(stretches)} ({reason})" for reason, stretches in reasons.items()]
    print("Left out:", "; ".join(listed) or "nothing")


def _rows(stretches: list[tuple[int, int]]) -> str:
    spans = [str(first) if first == last else f"{first} to {last}" for first, last in stretches]
    more = sum(last - first + 1 for first, last in stretches[_MOST_LISTED:])
    several = len(spans) > 1 or " " in spans[0]
    text = f"{'rows' if several else 'row'} {', '.join(spans[:_MOST_LISTED])}"
    return f"{text} and {more} more" if more else text


def _times(summary: dict[str, Any]) -> str:
    found = []
    for time in summary["time_columns"]:
        users = list(map(str, time["for_columns"]))
        text = f"column {time['column']}, {time['name']}"
        if time["column"] is None:
            text = "worked out from the file's dates, times or rate"
        if len(users) < len(summary["channels"]):
            text += f", for {'columns' if len(users) > 1 else 'column'} {', '.join(users)}"
        found.append(text)
    return "; ".join(found) or "none found"


def _text(value: object) -> str:
    return "-" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
