"""Doubts about the gauges, of which one number may gather several."""

from collections.abc import Iterable
from dataclasses import replace

from labdata.pipeline.notes import Notes
from reduction.findings import Doubt


def add_doubt(notes: Notes, about: str, reason: str, settled_by: str) -> None:
    """One key stands for every gauge, so a later reason joins the earlier and is not lost."""
    for index, known in enumerate(notes.doubts):
        if known.about == about and reason not in known.reason:
            notes.doubts[index] = replace(known, reason=f"{known.reason} {reason}")
    notes.doubt(Doubt(about, reason, settled_by))


def some(names: Iterable[object], most: int = 8) -> str:
    """The first few, for a sentence."""
    listed = [str(each) for each in dict.fromkeys(names)]
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more
