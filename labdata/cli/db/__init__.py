"""labdata db."""

import typer

from labdata.cli.db import entries, studies, tables

app = typer.Typer(
    help="Keep tests in a database; score and fit models on them.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
app.command()(entries.add)
app.command("list")(entries.list_entries)
app.command()(entries.show)
app.command()(entries.remove)
app.command("import")(tables.import_table)
app.command()(tables.export)
app.command()(tables.template)
app.command()(studies.score)
app.command()(studies.fit)
