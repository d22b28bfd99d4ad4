"""The look that the figures share."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.artist import getp, setp
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, ScalarFormatter

from labdata.display import Display
from labdata.errors import InputError
from labdata.result import Result
from reduction.arrays import Floats, telling_samples

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
TRACE, INK = "#9A9A9A", "#1B1B1B"

_COLOURS = (BLUE, RED, GREEN, "#CC79A7", ORANGE, "#56B4E9", INK)
_MARKERS = "os^DvP*X<>hp"
_MOST_POINTS = 40_000
_OTHER_SCRIPTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Yu Gothic",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Hiragino Sans",
    "PingFang SC",
    "Arial Unicode MS",
)


@cache
def settings(style: str, other_scripts: bool) -> dict[str, Any]:
    """Matplotlib settings for saved figures. Fonts for `other_scripts` are slow to load."""
    installed = {font.name for font in font_manager.fontManager.ttflist if other_scripts}
    first = ["STIXGeneral", "DejaVu Serif"] if style == "thesis" else ["DejaVu Sans"]
    return {
        "font.family": [*first, *(name for name in _OTHER_SCRIPTS if name in installed)],
        "font.size": 10 if style == "thesis" else 9,
        "text.usetex": False,
        "axes.spines.top": style == "thesis",
        "axes.spines.right": style == "thesis",
        "pdf.fonttype": 42,  # text that journals can embed and readers can search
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

    def finish(
        self, x_label: str, y_label: str, heading: str = "", *, tag_inside: bool = False
    ) -> Axes:
        """Label the axes, and put the legend above them, where it cannot hide data."""
        ax = self.ax
        ax.set_xlabel(x_label, parse_math=False)
        ax.set_ylabel(y_label, parse_math=False)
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
        handles, labels = self.ax.get_legend_handles_labels()
        if not labels and not heading:
            return
        entry = 0.45 + 0.052 * max(map(len, labels), default=0)  # inches
        legend = self.ax.legend(
            handles,
            labels,
            title=heading or None,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=max(1, int((self._inches() - 0.6) / entry)),
            frameon=False,
            borderaxespad=0.1,
            fontsize=8,
            columnspacing=1.0,
            handletextpad=0.5,
            labelspacing=0.25,
            alignment="left",
            title_fontproperties={"size": 9, "weight": "bold"},
        )
        for text in (*legend.get_texts(), legend.get_title()):
            text.set_parse_math(False)


class ResultCanvas(Canvas):
    """A panel of one result."""

    def __init__(self, result: Result, ax: Axes | None, units: str, style: str) -> None:
        self.data = result.view
        display = Display(self.data["units"], units)
        super().__init__(ax, display, style, synthetic=self.data["synthetic"])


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


def thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Few enough points to draw quickly, without gaps."""
    present = np.isfinite(x) & np.isfinite(y)
    x, y = x[present], y[present]
    kept = telling_samples(x, y, _MOST_POINTS)
    return x[kept], y[kept]
