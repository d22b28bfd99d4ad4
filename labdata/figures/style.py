"""The look that the figures share."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from matplotlib.artist import getp, setp
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, ScalarFormatter
from numpy.typing import ArrayLike

from labdata.errors import InputError
from labdata.figures.fonts import Fonts
from labdata.result import Result
from labdata.result.doubts import Marks
from labdata.result.rows import Row
from labdata.result.thinning import kept_samples
from labdata.units.display import Display, legible
from reduction.arrays import Floats

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
TRACE, INK = "#9A9A9A", "#1B1B1B"

_COLOURS = (BLUE, RED, GREEN, "#CC79A7", ORANGE, "#56B4E9", INK)
_MARKERS = "os^DvP*X<>hp"
_UNLABELLED = re.compile(r"_(child\d+|container\d+|nolegend_)")  # matplotlib's own labels
_MOST_BARS = 120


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
        "axes.titley": 1.0,  # spares a search for the title's place
        "agg.path.chunksize": 2000,
        "svg.hashsalt": "labdata",
    }


class Canvas:
    """One panel being drawn, in the reader's units and style."""

    def __init__(
        self, ax: Axes | None, display: Display, style: str, *, synthetic: bool = False
    ) -> None:
        if style not in ("colour", "thesis"):
            raise InputError(f"the style must be 'colour' or 'thesis', not {style!r}")
        self.ax = ax or Figure(layout="constrained").add_subplot()
        self.display = display
        self._style, self._synthetic = style, synthetic

    def key(self, label: str, form: str, **look: Any) -> None:
        """A legend entry for a kind of line that is drawn in several colours."""
        self.ax.plot([], [], form, label=label, **{"color": INK, "linewidth": 1, **look})

    def bars(
        self, places: Sequence[int], heights: ArrayLike, bottom: ArrayLike = 0.0, **look: Any
    ) -> None:
        """A bar at each place, or one stepped shape where bars would be too thin to see."""
        if len(places) <= _MOST_BARS:
            self.ax.bar(places, heights, bottom=bottom, **look)
        else:
            shape = self.ax.fill_between(
                places, bottom, np.add(bottom, heights), step="mid", **look
            )
            shape.sticky_edges.y.append(0)

    def finish(
        self, x_label: str, y_label: str, heading: str = "", *, tag_inside: bool = False
    ) -> Axes:
        """Label the axes, and put the legend above them, where it cannot hide data."""
        ax = self.ax
        ax.set_xlabel(legible(x_label), parse_math=False)
        ax.set_ylabel(legible(y_label), parse_math=False)
        ax.grid(color="#E8E8E8", linewidth=0.6)
        ax.set_axisbelow(True)
        if isinstance(ax.yaxis.get_major_formatter(), ScalarFormatter):
            ax.ticklabel_format(axis="y", style="plain", useOffset=False)  # it would hit the legend
        if self._inches() < 4 and type(ax.xaxis.get_major_locator()) is AutoLocator:
            ax.locator_params(axis="x", nbins=5, min_n_ticks=4)
        self.apply_style(ax)
        self._legend(heading)
        if self._synthetic:
            ax.annotate(
                "synthetic",
                (0, 0.7) if tag_inside else (1, 0),
                xytext=(3, 0),
                xycoords="axes fraction",
                textcoords="offset points",
                rotation=90,
                ha="left",
                va="bottom",
                color=TRACE,
                fontsize=7,
            )
        return ax

    def apply_style(self, ax: Axes) -> None:
        """The thesis style is black and white. Series always differ in more than colour."""
        if self._style != "thesis":
            return
        for line in ax.lines:
            for part in ("markerfacecolor", "markeredgecolor", "color"):
                setp(line, **{part: _grey(getp(line, part))})
        for text in ax.texts:
            text.set_color(_grey(text.get_color()))
        for shape in (*ax.patches, *ax.collections):
            for part in ("facecolor", "edgecolor"):
                colours = [
                    _grey(each, filled=part == "facecolor")
                    for each in to_rgba_array(getp(shape, part))
                ]
                if colours:
                    setp(shape, **{part: colours[0]})

    def _inches(self) -> float:
        grid = self.ax.get_subplotspec()
        across = grid.get_gridspec().ncols if grid else 1
        return float(self.ax.figure.bbox.width / self.ax.figure.dpi / across)

    def _legend(self, heading: str) -> None:
        ax = self.ax
        # Matplotlib would leave out a name that starts with an underscore.
        artists: list[Any] = [*ax.lines, *ax.patches, *ax.collections, *ax.containers]
        for artist in artists:
            label = str(artist.get_label())
            if label.startswith("_") and not _UNLABELLED.fullmatch(label):
                artist.set_label(f" {label}")
        handles, labels = ax.get_legend_handles_labels()
        if not labels and not heading:
            return
        room = self._inches() - 0.6
        labels = [wrapped(each.strip(), int((room - 0.3) / 0.058)) for each in labels]
        longest = max((len(line) for each in labels for line in each.split("\n")), default=0)
        legend = self.ax.legend(
            handles,
            [f" {each}" for each in labels],
            title=wrapped(heading, int(room / 0.085)) or None,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=max(1, int(room / (0.45 + 0.052 * longest))),
            frameon=False,
            borderaxespad=0.1,
            fontsize=8,
            columnspacing=1.0,
            handletextpad=0.5,
            labelspacing=0.25,
            alignment="left",
            title_fontproperties={"size": 9, "weight": "bold"},
        )
        for line in legend.get_lines():  # an outline round a point is taller than a row
            line.set_markersize(min(line.get_markersize(), 8))
        legend.get_title().set_parse_math(False)
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, parse_math=False)


class ResultCanvas(Canvas):
    """A panel of one result."""

    def __init__(self, result: Result, ax: Axes | None, units: str, style: str) -> None:
        self.data = result.view
        self.marks = Marks(self.data)
        display = Display(self.data["units"], units)
        super().__init__(ax, display, style, synthetic=self.data["synthetic"])
        self._record = result.record

    def curve(self, x: str, y: str) -> tuple[Floats, Floats]:
        """Two series of the record, thinned for drawing."""
        return thinned(self._record[x].to_numpy(), self._record[y].to_numpy(), self.data["runs"])


def _grey(colour: Any, filled: bool = False) -> Any:
    if isinstance(colour, str) and colour == "none":
        return colour
    red, green, blue, alpha = to_rgba(colour)
    if red == green == blue:
        return colour
    level = 0.3 * red + 0.59 * green + 0.11 * blue if filled else 0.0
    return level, level, level, alpha


def series_look(index: int) -> dict[str, Any]:
    """The colour and marker of one of several like series."""
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "marker": _MARKERS[index % len(_MARKERS)],
        "markersize": 4,
        "linewidth": 1.0,
    }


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


def thinned(x: Floats, y: Floats, runs: Sequence[Row] = ()) -> tuple[Floats, Floats]:
    """Few enough points to draw quickly, without gaps and with every run's peaks."""
    kept = kept_samples(x, y, runs)
    return x[kept], y[kept]
