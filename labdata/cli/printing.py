"""Tables and JSON on the terminal."""

import json
from collections.abc import Collection, Iterable, Sequence


def print_json(content: object) -> None:
    print(json.dumps(content, indent=1, allow_nan=False, default=float))


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], left: Collection[str]
) -> None:
    """Columns are aligned right, except those whose heading is in `left`. Text stays as it is."""
    from rich.console import Console
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for heading in headings:
        table.add_column(heading, justify="left" if heading in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console = Console(markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 400  # a file or pipe has no edge to fold at
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
