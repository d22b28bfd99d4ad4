"""The text file of captions that goes with a folder of figures."""

from collections.abc import Mapping
from pathlib import Path

from labdata.units.display import legible


def write_captions(path: Path, captions: Mapping[str, str]) -> None:
    """A paragraph for each figure, under its file's name, to paste into a document."""
    text = "\n".join(
        f"{name}\n{' '.join(legible(caption).split())}\n" for name, caption in captions.items()
    )
    path.write_text(text, encoding="utf-8", errors="replace", newline="\n")
