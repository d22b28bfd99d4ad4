"""labdata open."""

import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def open_workbench(
    path: Annotated[
        Path, Argument(help="A folder, a log, a description, or a folder of results.")
    ] = Path(),
    port: Annotated[int, Option(min=0, max=65535, help="By default, any that is free.")] = 0,
    no_browser: Annotated[
        bool, Option("--no-browser", help="Only print the page's address.")
    ] = False,
) -> None:
    """Describe, check and finish a test in the browser."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        from labdata.workbench.folder import Folder

        folder, first = Folder.opened_on(path)
        print("Starting the workbench. Press Ctrl-C here to stop it.", file=sys.stderr)
        from labdata.workbench.server import serve

        serve(folder, first, port, browser=not no_browser)
