"""The Python and Tcl scripts of a spring."""

import re
import textwrap
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from labdata.opensees.summary import short, statements
from labdata.result.headline import title
from labdata.version import __version__


def python_script(summary: dict[str, Any], reversals: list[float]) -> str:
    """The specimen's name appears only as a string literal."""
    template = (files("labdata.opensees") / "templates" / "spring.py.jinja").read_text("utf-8")
    environment = Environment(
        trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined
    )
    return environment.from_string(template).render(
        summary,
        version=__version__,
        title=repr(title(summary["name"], summary["synthetic"])),
        comments=_comments(statements(summary)),
        reversals=_wrapped(" ".join(f"{short(each)}," for each in reversals), "    ", "    "),
    )


def tcl_script(summary: dict[str, Any]) -> str:
    """Comments, and the commands that define material 1."""
    heading = f"The rotational spring of a beam-column joint. Written by labdata {__version__}."
    comments = _comments(
        [heading, f"Specimen: {title(summary['name'], summary['synthetic'])}", *statements(summary)]
    )
    return "\n".join([comments, *summary["tcl"], ""])


def _comments(sentences: list[str]) -> str:
    """Braces, backslashes and line breaks are spelt out: Tcl heeds them even in a comment."""
    unsafe = re.compile(r"[{}\\\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
    plain = (unsafe.sub(lambda found: f"\\u{ord(found[0]):04x}", text) for text in sentences)
    return "\n".join(_wrapped(text, "# ", "#   ") for text in plain)


def _wrapped(text: str, first: str, later: str) -> str:
    return textwrap.fill(
        text,
        100,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
