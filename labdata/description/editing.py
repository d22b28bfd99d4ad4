"""Changing a description's text so that its comments and order stay."""

import re
import tomllib
from collections import Counter
from collections.abc import MutableMapping, MutableSequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable

from labdata.description.loading import plain_toml
from labdata.errors import InputError

_COMMENTED = re.compile(r"""((?:[^"'#]|"(?:\\.|[^"\\])*"|'[^']*')*)(#.*)""")
# Other tables are written on one line, as the manual writes them.
_HEADED = re.compile(
    r"[^.]+|specimen\.(column|beam|other_beam|hoops)|(directions|key_points)\.(posi|nega)tive"
)
_NO_HEADINGS = "inline"


def rewritten(text: str, tables: dict[str, Any]) -> str:
    """The text, changed as little as possible so that it says `tables`."""
    before = plain_toml(text)
    # Among dotted keys, a new heading would capture the keys after it.
    for place in ("", _NO_HEADINGS):
        with suppress(TOMLKitError, tomllib.TOMLDecodeError):
            document = tomlkit.parse(before)
            _match_table(document, tomllib.loads(before), tables, place)
            after = _with_comments_of(before, tomlkit.dumps(document))
            if _same(_pruned(tomllib.loads(after)), _pruned(tables)):
                return after.replace("\n", "\r\n") if "\r\n" in text else after
    raise InputError("this change cannot be written into the file's layout; make it by hand")


def _same(first: Any, second: Any) -> bool:
    """Unlike ==, this tells true from 1, and a sample's number from a time."""
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_same(v, second[k]) for k, v in first.items())
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_same, first, second))
    return type(first) is type(second) and repr(first) == repr(second)


def _pruned(value: Any) -> Any:
    """Without the headings that have nothing under them."""
    if not isinstance(value, dict):
        return value
    return {key: inner for key, each in value.items() if (inner := _pruned(each)) != {}}


def _match_table(
    written: MutableMapping[str, Any], old: dict[str, Any], new: dict[str, Any], place: str
) -> None:
    for name in old.keys() - new.keys():
        del written[name]
    for name, value in new.items():
        inner = f"{place}.{name}".removeprefix(".")
        if name in old and _matched(written[name], old[name], value, inner):
            continue
        headed = not isinstance(written, InlineTable)
        written[name] = _item(value, inner) if headed else _inline(value)


def _matched(written: Any, old: Any, new: Any, place: str) -> bool:
    """Change a value where it stands, if it can be."""
    if _same(old, new):
        return True
    if isinstance(old, dict) and isinstance(new, dict):
        # One line holds no comments, and tomlkit spaces what it adds to one unevenly.
        if isinstance(written, InlineTable) and old.keys() != new.keys():
            return False
        _match_table(written, old, new, place)
        return True
    if not (isinstance(old, list) and isinstance(new, list) and new):
        return False
    if isinstance(written, AoT) and not all(isinstance(each, dict) for each in new):
        return False
    _match_list(written, old, new, place)
    return True


def _match_list(written: MutableSequence[Any], old: list[Any], new: list[Any], place: str) -> None:
    def made(value: Any) -> Any:
        return _table(value, f"{place}.entry") if isinstance(written, AoT) else _inline(value)

    steps = SequenceMatcher(None, [*map(repr, old)], [*map(repr, new)], autojunk=False)
    for _, first, end, start, stop in reversed(steps.get_opcodes()):
        paired = min(end - first, stop - start)
        for index in reversed(range(first + paired, end)):
            del written[index]
        for offset in range(paired, stop - start):
            written.insert(first + offset, made(new[start + offset]))
        for offset in range(paired):
            at, value = first + offset, new[start + offset]
            if not _matched(written[at], old[at], value, f"{place}.entry"):
                written[at] = made(value)


def _item(value: Any, place: str) -> Any:
    if isinstance(value, dict) and _HEADED.fullmatch(place):
        return _table(value, place)
    if "." not in place and isinstance(value, list) and all(isinstance(v, dict) for v in value):
        return AoT([_table(each, f"{place}.entry") for each in value])
    return _inline(value)


def _table(values: dict[str, Any], place: str) -> Any:
    table = tomlkit.table()
    for name, value in values.items():
        table[name] = _item(value, f"{place}.{name}")
    return table


def _inline(value: Any) -> Any:
    return tomlkit.value(inline_text(value))


def inline_text(value: Any) -> str:
    """A value as TOML, on one line."""
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(k).as_string()} = {inline_text(v)}" for k, v in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(inline_text, value))}]"
    # tomlkit writes the escape character as TOML 1.1 does, which Python cannot read.
    written = tomlkit.item(value).as_string()
    return re.sub(r"\\(.)", lambda found: r"\u001b" if found[1] == "e" else found[0], written)


def _with_comments_of(before: str, after: str) -> str:
    """Lines that were taken out stay as comments, if they had one."""
    old, new = before.split("\n"), after.split("\n")
    lost = Counter(map(_comment, old)) - Counter(map(_comment, new))
    lines: list[str] = []
    for kind, first, end, start, stop in SequenceMatcher(None, old, new, False).get_opcodes():
        gone, at = old[first:end] if kind != "equal" else [], len(lines)
        # Of two like headings, it is the first that went with the lines between them.
        while kind == "delete" and at and lines[at - 1] == gone[-1]:
            gone, at = [gone[-1], *gone[:-1]], at - 1
        commented = [line for line in gone if _comment(line) and lost[_comment(line)]]
        lost.subtract(map(_comment, commented))
        # With its table gone, a comment would seem to be about the next one.
        titled = gone and gone[0].startswith("[") and at and lines[at - 1].startswith("#")
        kept = gone if kind == "delete" and (commented or titled) else commented
        lines[at:at] = [line if line.lstrip()[:1] in ("#", "") else f"# {line}" for line in kept]
        lines += new[start:stop]
    return "\n".join(lines)


def _comment(line: str) -> str:
    found = _COMMENTED.fullmatch(line)
    return found[2] if found else ""
