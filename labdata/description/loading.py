"""A TOML file becomes a checked description, or a message that says what to change."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from os import PathLike, fspath
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from labdata.description.schema import FORMAT_VERSION, Description, Report
from labdata.errors import InputError, nearest, suggestion
from readers import ReadError
from readers.encoding import decode

_LARGEST = 1 << 20
_MOST_PROBLEMS = 6
_PATH_STRING = re.compile(r'(\bpath\s*=\s*")([^"\r\n]*)"')
_EXPECTED = {
    "model_type": "must be a table, such as { key = value }",
    "list_type": "must be a list in square brackets",
    "int_type": "must be a whole number, without quotes",
    "float_type": "must be a number, without quotes",
    "bool_type": "must be true or false, without quotes",
    "string_type": "must be text in quotes",
    "missing": "is needed here; add it",
    "too_long": "has too many entries",
    "too_short": "has too few entries",
}


def is_description(path: Path) -> bool:
    """Notepad adds .txt to a name unless told not to."""
    return path.name.lower().endswith((".toml", ".toml.txt"))


def load_description(path: str | PathLike[str]) -> Description:
    """Read and check a description."""
    try:
        tables, guessed = _read_toml(Path(path))
        description = check_description(tables)
    except InputError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None
    description.origin.path, description.origin.guessed_encoding = Path(path), guessed
    return description


def check_description(tables: Mapping[str, Any]) -> Description:
    """Check a description's tables. Each problem gets a line of the error's message."""
    version = tables.get("format_version", FORMAT_VERSION)
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(f"format_version {version} is from a newer labdata; upgrade to read it")
    try:
        return Description.model_validate(_as_toml(tables))
    except ValidationError as error:
        problems = list(dict.fromkeys(_problem(each) for each in error.errors()))
        raise InputError("\n".join(problems[:_MOST_PROBLEMS])) from None


def _as_toml(value: Any) -> Any:
    """Python's other mappings, sequences, paths and numbers, as a TOML file would give them."""
    if isinstance(value, Mapping):
        return {key: _as_toml(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_as_toml(each) for each in value]
    if isinstance(value, PathLike):
        return fspath(value)
    if hasattr(value, "magnitude"):  # a quantity of pint
        return f"{value:~}"
    return value.tolist() if hasattr(value, "tolist") else value


def report_options(data: Mapping[str, Any], given: Mapping[str, Any]) -> Report:
    """How to show a result: as its description says, unless a choice is `given`."""
    described = (data["description"] or {}).get("report", {})
    chosen = {key: value for key, value in given.items() if value is not None}
    options = check_description({"report": described | chosen}).report
    if beyond := [run for run in options.runs or [] if run > len(data["runs"])]:
        raise InputError(f"report.runs: there is no run {beyond[0]}, only {len(data['runs'])}")
    return options


def saved_description(saved: Mapping[str, Any]) -> Description:
    """The specimen and rig of a result's `description`, which were checked and lost their units."""

    def restored(annotation: Any, value: Any) -> Any:
        if isinstance(value, list):
            return [restored(annotation, each) for each in value]
        if not isinstance(value, dict):
            return value
        kind = next(models_in(annotation))
        fields = kind.model_fields
        return kind.model_construct(
            **{key: restored(fields[key].annotation, each) for key, each in value.items()}
        )

    return restored(Description, {key: saved[key] for key in ("specimen", "rig")})


def resolve(written: str, folder: Path) -> Path:
    """A path in a description, which may have been written on Windows."""
    return folder / written.replace("\\", "/")


def _read_toml(path: Path) -> tuple[dict[str, Any], str | None]:
    """The tables, and the encoding if it had to be guessed."""
    text, encoding, guessed = decoded(stored_bytes(path))
    return tables_in(text), encoding if guessed else None


def stored_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_LARGEST + 1)
    except FileNotFoundError:
        raise InputError("there is no such file; check its name and folder") from None
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror})") from None


def decoded(data: bytes) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that is a guess."""
    with suppress(ReadError):
        if len(data) <= _LARGEST:
            return decode(data)
    raise InputError("it is not a test description, which is a short text file")


def plain_toml(text: str) -> str:
    """Backslashes in a Windows path are folders, not the escapes that TOML takes them for."""
    text = _PATH_STRING.sub(
        lambda match: match[1] + re.sub(r"\\\\?(?!u[0-9a-fA-F]{4})", "/", match[2]) + '"', text
    )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def tables_in(text: str) -> dict[str, Any]:
    text = plain_toml(text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_problem(text, str(error))) from None


def _syntax_problem(text: str, cause: str) -> str:
    place = re.search(r"at line (\d+)", cause)
    line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
    if re.search("[“”‘’]", line):
        fix = 'use straight quotation marks (")'
    elif "overwrite" in cause or "twice" in cause:
        fix = "give each key and table once"
    elif "\u00a0" in line:
        fix = "retype its spaces, one of which is a non-breaking space"
    else:
        fix = 'write key = value, with text and units in quotes, as in width = "400 mm"'
    return f"{cause}{f': {line[:60]}' if line else ''}; {fix}"


def _problem(error: Mapping[str, Any]) -> str:
    keys = [part for part in error["loc"] if isinstance(part, str)]
    kind, context = error["type"], error.get("ctx", {})
    if kind == "extra_forbidden":
        cause = f"unknown key; {_key_hint(keys)}"
    elif kind == "value_error":
        cause = str(context["error"])
    elif kind == "literal_error" and "'" not in context["expected"]:
        cause = f"must be {context['expected']}, without quotes"
    elif kind == "literal_error":
        choices = [each.strip("'") for each in re.findall(r"'[^']*'|-?\d+", context["expected"])]
        cause = f"{error['input']!r} is not a choice; {suggestion(str(error['input']), choices)}"
    else:
        cause = _EXPECTED.get(kind) or error["msg"].replace("Input should", "must")
    if keys[-1:] == ["column"] and keys[0] in ("channels", "panel") and kind != "missing":
        keys.pop()  # the user may have given a name where the table stands
    if keys[:1] in (["gauges"], ["rotations"], ["deflections"]) and len(error["loc"]) > 1:
        keys[0] += f"[{error['loc'][1] + 1}]"
    if keys[:1] == ["specimen"] and (places := [p for p in error["loc"] if isinstance(p, int)]):
        at = keys.index("layers")  # the user wrote a list, and no such key
        keys[at - 1 : at + 1] = [f"{keys[at - 1]}[{places[0] + 1}]"]
    return f"{'.'.join(keys)}: {cause}" if keys else cause


def _key_hint(keys: list[str]) -> str:
    tables = dict(tables_of(Description, ()))
    # Channels stand in many places, and all have the same keys.
    channel: tuple[str, ...] = ("channels", "time")
    if keys[-2:-1] == ["calibration"]:
        channel += ("calibration",)
    known = tables.get(tuple(keys[:-1])) or tables[channel]
    homes = [".".join(place) for place, fields in tables.items() if keys[-1] in fields]
    if len(homes) == 1 and not nearest(keys[-1], known, cutoff=0.8):
        return f"it belongs under [{homes[0]}]" if homes[0] else "it is a table of its own"
    return suggestion(keys[-1], known)


def tables_of(
    model: type[BaseModel], place: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], list[str]]]:
    """The place and the keys of every table of the description."""
    yield place, list(model.model_fields)
    for name, field in model.model_fields.items():
        for inner in models_in(field.annotation):
            if inner is not model:
                yield from tables_of(inner, (*place, name))


def models_in(annotation: object) -> Iterator[type[BaseModel]]:
    arguments = get_args(annotation)
    if not arguments and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in arguments:
        yield from models_in(argument)
