"""Builds the manual as a site: sphinx-build -W docs build/manual"""

import inspect
import re
import sys
from pathlib import Path

from sphinx.application import Sphinx

DOCS = Path(__file__).resolve().parent
sys.path[:0] = [str(DOCS.parent), str(DOCS / "tools")]

from python_reference import write_reference  # noqa: E402

from labdata import __version__  # noqa: E402

project, release = "labdata", __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 4
smartquotes_action = "D"  # dashes only: a curled quote in a value could not be pasted
default_role = "py:obj"
highlight_language = "none"
autodoc_member_order = "bysource"
napoleon_google_docstring = napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"
html_theme, html_title = "furo", f"labdata {release}"
html_static_path, html_css_files = ["site"], ["manual.css"]
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # a browser does not let it read pages from the disk

# Pages of the site whose text is kept at the top of the repository.
_FROM_THE_TOP = {"index": "README.md", "contributing": "CONTRIBUTING.md"}


def _for_the_site(app: Sphinx, name: str, source: list[str]) -> None:
    """Add what only Sphinx understands, so that the files themselves stay plain Markdown."""
    text = source[0]
    if name in _FROM_THE_TOP:
        app.env.note_dependency(DOCS.parent / _FROM_THE_TOP[name])
        text = (DOCS.parent / _FROM_THE_TOP[name]).read_text("utf-8")
        text = re.sub(r"\]\((?!#|\w+:)", "](../", text).replace("](../docs/", "](")
    for page, file in _FROM_THE_TOP.items():
        text = text.replace(f"](../{file}", f"]({page}.md")
    if name == "index":
        text += _sidebar(text, app.env.found_docs)
    elif name == "python":
        text += "\n```{toctree}\n:glob:\n:maxdepth: 1\n\npython/*\n```\n"
    source[0] = text


def _sidebar(readme: str, pages: set[str]) -> str:
    """The groups of the README's tables of pages, then any page that those leave out."""
    tables = re.findall(r"^\| (.+) \| What it holds \|\n((?:\|.*\n)+)", readme, re.MULTILINE)
    groups = {
        title: re.findall(r"^\| \[.+?\]\(([\w-]+)\.md\)", rows, re.MULTILINE)
        for title, rows in tables
    }
    listed = {"index"}.union(*groups.values())
    groups["More"] = sorted(page for page in pages - listed if not page.startswith("python/"))
    return "".join(
        "\n".join(["\n```{toctree}", ":hidden:", f":caption: {title}", "", *names, "```\n"])
        for title, names in groups.items()
        if names
    )


def _plain_signature(
    app: Sphinx, kind: str, name: str, found: object, options: object, signature: str, _: object
) -> tuple[str, str] | None:
    """Without type hints, since the docstrings give types and units in words."""
    if not signature or kind not in ("function", "method", "class"):
        return None
    if name == "labdata.Description":
        return "", ""
    parameters = inspect.signature(found).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(plain)), ""


def _no_type_before_colon(
    app: Sphinx, kind: str, name: str, found: object, options: object, lines: list[str]
) -> None:
    """Napoleon would take an attribute's words before its first colon for its type."""
    if kind in ("attribute", "property", "data") and lines and lines[0]:
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", lambda _: write_reference(DOCS / "python"))
    app.connect("source-read", _for_the_site)
    app.connect("autodoc-process-signature", _plain_signature)
    app.connect("autodoc-process-docstring", _no_type_before_colon, priority=400)
