"""The `labdata` command. Heavy libraries are imported inside the commands that need them."""

import io
import os
import sys
from typing import Annotated

import typer

from labdata.cli import (
    booking,
    comparing,
    db,
    drafting,
    exporting,
    inspection,
    predicting,
    reducing,
)
from labdata.errors import InputError
from labdata.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(reducing.demo)
app.command()(inspection.inspect)
app.command()(drafting.init)
app.command()(booking.booking)
app.command()(reducing.reduce)
app.command()(reducing.redraw)
app.command()(predicting.predict)
app.command()(predicting.validate)
app.command()(comparing.compare)
app.command()(exporting.export)
app.add_typer(db.app, name="db")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"labdata {__version__}")
        raise typer.Exit


@app.callback()
def _labdata(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Reduce cyclic tests of reinforced concrete beam-column joints. Start with: labdata demo"""


def main() -> None:
    """Run the command. The exit status is 0 if done, 2 for bad input, and 1 for anything else."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot carry every character
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="labdata")
    except InputError as error:
        reducing.show_error(error)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("LABDATA_DEBUG"):
            raise
        print(
            f"error: labdata failed ({type(error).__name__}: {error}). This is its fault, not your "
            "input's. Set LABDATA_DEBUG=1 to see details for a bug report.",
            file=sys.stderr,
        )
        sys.exit(1)
