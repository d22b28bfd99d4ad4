"""Legends that take few rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from labdata.figures.margins import above
from labdata.figures.style import wrapped

_HANDLE, _PAD, _GAP = 1.9, 0.4, 0.9  # in letter heights
_NARROW = 3.6  # inches


def compact_legend(
    owner: Axes | Figure,
    entries: Sequence[tuple[Artist, str]],
    heading: str,
    room: float,
    style: str,
    **place: Any,
) -> Legend:
    """A legend in as few rows as fit `room` inches."""
    size = (7.0 if room < _NARROW else 8.0) + (style == "thesis")
    letter, ems = 0.5 if style == "thesis" else 0.54, room * 72 / size
    labels = [wrapped(text.strip(), int((ems - _HANDLE - _PAD) / letter)) for _, text in entries]
    widths = [letter * max(map(len, each.split("\n"))) + _HANDLE + _PAD + _GAP for each in labels]
    legend = owner.legend(
        [handle for handle, _ in entries],
        [f" {each}" for each in labels],  # matplotlib would leave out one that starts with "_"
        title=wrapped(heading, int(1.15 * room * 72 / (size + 1) / letter)) or None,
        ncols=_columns(widths, ems + _GAP),
        frameon=False,
        borderaxespad=0.1,
        borderpad=0.25,
        fontsize=size,
        columnspacing=_GAP,
        handlelength=_HANDLE,
        handletextpad=_PAD,
        labelspacing=0.2,
        alignment="left",
        title_fontproperties={"size": size + 1},
        **place,
    )
    for line in legend.get_lines():  # an outline round a point is taller than a row
        line.set_markersize(min(line.get_markersize(), 7))
    legend.get_title().set_parse_math(False)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)
    return legend


def _columns(widths: Sequence[float], room: float) -> int:
    """The fewest columns that give the fewest rows."""
    fitting = [
        count
        for count in range(1, len(widths) + 1)
        if sum(max(each) for each in np.array_split(widths, count)) <= room
    ]
    return min(fitting, key=lambda count: -(-len(widths) // count), default=1)


def gather_legends(figure: Figure, axes: Sequence[Axes], style: str, top: float) -> Legend | None:
    """One legend for like panels, which keep their headings. `top` is a share of the height."""
    entries: dict[str, Artist] = {}
    for ax in axes:
        if not (own := ax.get_legend()):
            continue
        for handle, text in zip(own.legend_handles, own.get_texts(), strict=True):
            if handle:
                entries.setdefault(" ".join(text.get_text().split()), handle)
        title = own.get_title()
        own.remove()
        if title.get_text():
            bare = ax.legend([], [], frameon=False, borderaxespad=0.1, borderpad=0.25)
            bare.set(loc="lower left", alignment="left")
            bare.set_bbox_to_anchor((0, 1), above(ax))
            bare.set_title(title.get_text(), title.get_fontproperties())
            bare.get_title().set_parse_math(False)
    if not entries:
        return None
    pairs = [(handle, label) for label, handle in entries.items()]
    room = figure.get_figwidth() - 0.15
    return compact_legend(
        figure, pairs, "", room, style, loc="upper center", bbox_to_anchor=(0.5, top)
    )
