"""labdata init."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from labdata.cli.options import Block, Dates, Decimal, Encoding, Format, Sheet
from labdata.errors import InputError


def init(
    logs: Annotated[list[Path], Argument(metavar="LOG...", help="The logs of one test, in order.")],
    out: Annotated[Path, Option("--out", "-o", help="The description to write.")] = Path(
        "test.toml"
    ),
    format: Format = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
    block: Block = None,
    demec: Annotated[Path | None, Option(help="A DEMEC sheet, to draft its gauges.")] = None,
) -> None:
    """Write a commented test description. The likely channels are filled in."""
    if out.suffix.lower() != ".toml":
        raise InputError(f"{out}: a description's name must end in .toml")
    if out.exists():
        raise InputError(f"{out}: it exists already and is left alone; choose another name with -o")
    from labdata.drafting import draft_description, draft_gauges
    from labdata.writing.staging import write_whole

    options = {"format": format, "sheet": sheet, "encoding": encoding, "decimal": decimal}
    text = draft_description(logs, out.parent, options | {"dates": dates, "block": block})
    if demec:
        text += draft_gauges(demec, out.parent)
    write_whole(out, text.encode("utf-8", errors="replace"))
    print(
        f"Written: {out}\nCheck its channels, type in the specimen, then run: labdata reduce {out}"
    )
