"""The look that the figures share."""

import textwrap
from collections.abc import Sequence
from math import floor, log10
from typing import Any
from unicodedata import east_asian_width

from matplotlib.axes import Axes

from labdata.figures.fonts import Fonts
from labdata.result.schema.cyclic import RunData
from labdata.result.thinning import kept_samples
from labdata.units.display import legible
from reduction.arrays import Floats

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE = "#A23B86"  # for doubts; darker than theirs, to carry a thin line
TRACE, INK = "#9A9A9A", "#1B1B1B"
PALE = "#B4B4B4"  # for loops that lie under other loops, even in black and white

_COLOURS = (BLUE, RED, GREEN, "#CC79A7", ORANGE, "#56B4E9", INK)
# Black is kept for theory. Eleven colours and twelve markers pair off differently for 132 runs.
_RUN_COLOURS = (*_COLOURS[:-1], "#6B4C2A", "#332288", "#85852B", "#882255", "#8E44AD")
_MARKERS = "os^DvP*X<>pd"
_DASHES = (
    "-",
    (0, (5, 2)),
    (0, (5, 1.5, 1, 1.5)),
    (0, (1, 1.2)),
    (0, (9, 2)),
    (0, (4, 1.2, 1, 1.2, 1, 1.2)),
    (0, (2.5, 2.5)),
    (0, (9, 1.5, 2.5, 1.5)),
)

STYLES = ("colour", "journal", "thesis")
PRINTED = ("journal", "thesis")
"""The styles whose figures go into a document, under a caption."""


def settings(style: str, fonts: Fonts) -> dict[str, Any]:
    """Matplotlib settings for saved figures."""
    return {
        "font.family": [*fonts.usual, *fonts.further],
        "font.size": 10 if style == "thesis" else 9,
        "text.usetex": False,
        "axes.spines.top": style == "thesis",
        "axes.spines.right": style == "thesis",
        # Journals ask for TrueType (42), but fonts of other scripts often cannot be embedded so.
        "pdf.fonttype": 3 if fonts.further else 42,
        "hatch.linewidth": 0.5,
        "axes.titley": 1.0,  # spares a search for the title's place
        "agg.path.chunksize": 20_000,  # shorter pieces leave nicks in a line
        "svg.hashsalt": "labdata",
    }


def series_look(index: int) -> dict[str, Any]:
    """The colour and marker of one of several like series."""
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "marker": _MARKERS[index % len(_MARKERS)],
        "markersize": 4,
        "markeredgewidth": 0.5,
        "linewidth": 1.0,
    }


def dashed_look(index: int, **more: Any) -> dict[str, Any]:
    """As `series_look`, with a line of its own too."""
    return series_look(index) | {"linestyle": _DASHES[index % len(_DASHES)], **more}


def run_look(run: int) -> dict[str, Any]:
    """A run has the same colour and marker in every figure."""
    look = series_look(run - 1) | {"color": _RUN_COLOURS[(run - 1) % len(_RUN_COLOURS)]}
    return look | {"markersize": {"*": 6.5, "P": 5, "X": 5, "D": 3.7}.get(look["marker"], 4)}


def round_magnification(most: float) -> float:
    """The greatest of 1, 2 and 5 times a power of ten that is no more than `most`."""
    power = 10.0 ** floor(log10(most))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)


def nothing_to_draw(ax: Axes, reason: str) -> None:
    ax.text(0.5, 0.5, reason, transform=ax.transAxes, ha="center")
    ax.tick_params(labelleft=False, labelbottom=False)


def cross_hairs(ax: Axes) -> None:
    ax.axhline(0, color=INK, linewidth=0.5)
    ax.axvline(0, color=INK, linewidth=0.5)


def wrapped(text: str, width: int) -> str:
    """The user's text, as typed, on a few lines that are `width` narrow letters long."""
    text = legible(text)
    wide = sum(east_asian_width(letter) in "WF" for letter in text)
    width = max(8, width * len(text) // max(1, len(text) + wide))
    return textwrap.fill(text, width, max_lines=4, placeholder="…", break_on_hyphens=False)


def thinned(x: Floats, y: Floats, runs: Sequence[RunData] = ()) -> tuple[Floats, Floats]:
    """Few enough points to draw quickly, without gaps and with every run's peaks."""
    kept = kept_samples(x, y, runs)
    return x[kept], y[kept]
