"""What the db commands share: their options, the choice of entries, and their messages."""

import inspect
import sys
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from labdata.errors import InputError

if TYPE_CHECKING:
    from labdata.database import Changes, Entries

File = Annotated[Path, Argument(metavar="DB", help="The database, such as joints.db.")]
OptionalFile = Annotated[
    Path | None, Argument(metavar="[DB]", help="The database; not needed with --reference.")
]
Source = Annotated[str | None, Option(help="Who tested it, or where it was published.")]
Values = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Supply a value, such as scale=1/2. Repeatable."),
]
Replace = Annotated[bool, Option("--replace", help="Replace an entry of that source and name.")]
Overwrite = Annotated[bool, Option("--replace", help="Replace the file if it exists.")]


def _chosen(
    file: Path | None,
    *,
    reference: Annotated[
        bool, Option("--reference", help="Include the 341 tests of Kim and LaFave's Appendix A.")
    ] = False,
    joint: Annotated[list[str] | None, Option(help="Only interior, exterior or knee.")] = None,
    failure_mode: Annotated[
        list[str] | None, Option("--failure-mode", "--mode", help="Only J, BJ or B.")
    ] = None,
    dataset: Annotated[str | None, Option(help="Only the total, reduced or basic one.")] = None,
    source: Annotated[list[str] | None, Option(help="Only from this source.")] = None,
    ranges: Annotated[
        list[str] | None,
        Option("--range", metavar="KEY=LOW:HIGH", help="Such as fc=30:60 or BI=:0.4. Repeatable."),
    ] = None,
) -> "Entries":
    from labdata import database

    if file is None and not reference:
        raise InputError("name a database, or give --reference for Kim and LaFave's")
    entries = database.reference() if reference else database.Entries([])
    if file:
        entries += database.Database(file).entries()
    bounds: dict[str, Any] = {}
    for key, text in pairs(ranges, "--range", "fc=30:60").items():
        if text.count(":") != 1:
            raise InputError(f"--range {key}={text}: put a colon between the ends, as in fc=30:60")
        bounds[key] = tuple(text.split(":"))
    return entries.select(
        joint=joint, failure_mode=failure_mode, source=source, dataset=dataset, ranges=bounds
    )


Chooser = Callable[[Path | None], "Entries"]


def with_filters(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the filter options. Its first argument chooses entries from a file by them."""
    filters = dict(list(inspect.signature(_chosen).parameters.items())[1:])
    own = list(inspect.signature(command).parameters.values())[1:]

    @wraps(command)
    def filtered(**given: Any) -> None:
        wanted = {name: given.pop(name) for name in filters}
        command(lambda file: _chosen(file, **wanted), **given)

    signature = inspect.Signature([*own, *filters.values()])
    filtered.__dict__["__signature__"] = signature
    filtered.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
    return filtered


def pairs(texts: list[str] | None, option: str, example: str) -> dict[str, str]:
    """The values of a repeated KEY=VALUE option."""
    found: dict[str, str] = {}
    for text in texts or []:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals):
            raise InputError(f'{option} {text}: write it as in {option} "{example}"')
        if found.setdefault(key, value) != value:
            raise InputError(f"{option} gives {key} twice; give it once")
    return found


def supplied(values: list[str] | None, **named: str | None) -> dict[str, str]:
    given = {key: value for key, value in named.items() if value is not None}
    return pairs(values, "--set", "joint=interior") | given


def warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        print(f"warning: {text}", file=sys.stderr)


def print_changes(changes: "Changes", file: Path) -> None:
    warn(f"skipped {line}" for lines in changes.skipped.values() for line in lines)
    warn(changes.warnings)
    counts = [
        f"{len(names)} {what}"
        for what in ("added", "replaced", "unchanged", "skipped")
        if (names := getattr(changes, what))
    ]
    print(f"{file}: {', '.join(counts)}.")
