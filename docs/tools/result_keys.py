"""Writes docs/keys.md from the declarations of the result's keys."""

from pathlib import Path

from labdata.result.schema import ResultData
from labdata.result.schema.keys import inner_shape, keys_of, may_be_null
from labdata.units.display import STANDARD_UNITS, Display

PAGE = Path(__file__).resolve().parents[1] / "keys.md"
_OPENING = """\
# The keys of `results.json`

<!-- Written by docs/tools/result_keys.py from labdata/result/schema. Change it there. -->

Each table below describes one part of the file. In a heading, `[]` stands for each entry of a list,
and `*` for each name. The units are those of a log whose own units are known; see
[results](results.md). A share is stored as a fraction. A key marked "or null" has no value where
it cannot be known.
"""


def page() -> str:
    places: dict[type, list[str]] = {}
    _find(ResultData, "", places)
    return "\n".join([_OPENING, *(_section(*each) for each in places.items())])


def _find(shape: type, place: str, places: dict[type, list[str]]) -> None:
    """Where each table stands. One that stands in several places is described once."""
    places.setdefault(shape, []).append(place)
    for name in keys_of(shape):
        inner, holder = inner_shape(shape, name)
        if inner:
            ending = {list: "[]", dict: ".*", None: ""}[holder]
            _find(inner, f"{place}.{name}{ending}".lstrip("."), places)


def _section(shape: type, places: list[str]) -> str:
    display = Display(STANDARD_UNITS)
    lines = [f"## `{places[0]}`" if places[0] else "## The top level", ""]
    also = "".join(f" `{place}` has the same keys." for place in places[1:])
    if text := f"{shape.__doc__ or ''}{also}".strip():
        lines += [text, ""]
    lines += ["| Key | Unit | Meaning |", "|---|---|---|"]
    for name, key in keys_of(shape).items():
        unit = "" if inner_shape(shape, name)[0] else display.stored(key.kind)
        null = " or null" if may_be_null(shape, name) else ""
        meaning = f"**{key.label}.** {key.meaning}." if key.label else f"{key.meaning}."
        lines.append(f"| `{name}`{null} | {unit} | {meaning} |")
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
