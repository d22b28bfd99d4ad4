"""One panel being drawn: its axes, labels, legend and style."""

import re
from collections.abc import Sequence
from typing import Any, Literal, TypedDict

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import getp, setp
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.colors import is_color_like, same_color, to_rgba, to_rgba_array
from matplotlib.container import Container
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import AutoLocator, ScalarFormatter
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from labdata.errors import InputError
from labdata.figures.fonts import fonts_for, names_drawn
from labdata.figures.labels import Labels
from labdata.figures.legends import compact_legend
from labdata.figures.margins import above, beside
from labdata.figures.style import INK, PURPLE, STYLES, TRACE, settings, thinned
from labdata.result import Result
from labdata.result.doubts import Marks
from labdata.units.display import Display, legible
from reduction.arrays import Floats

_UNLABELLED = re.compile(r"_(child\d+|container\d+|nolegend_)")  # matplotlib's own labels
_USUAL_SIZE = 9  # a figure may have set smaller labels of its own
_MOST_BARS = 120
_PRINTED_TRACE = "#5A5A5A"  # a thin, pale line would break up in black-and-white print
_FAINT = 0.35  # the opacity of a record's trace, in the colour of its envelope


class Look(TypedDict, total=False):
    """The keywords that every figure takes."""

    units: Literal["si", "us"]
    style: Literal["colour", "journal", "thesis"]
    """'thesis' is black and white, in a serif face. 'journal' is drawn as 'colour'."""
    label: str | None
    """The legend's name for this test, among others on the same axes."""
    color: ColorType | None
    """One colour for all its series."""


class Canvas:
    """One panel being drawn, in the reader's units and style."""

    def __init__(
        self,
        ax: Axes | None,
        display: Display,
        style: str,
        *,
        synthetic: bool = False,
        label: str | None = None,
        color: ColorType | None = None,
        names: str = "",
    ) -> None:
        """`names` is the user's own text that will be drawn, so that fonts can be found for it."""
        if style not in STYLES:
            raise InputError(f"the style must be 'colour', 'journal' or 'thesis', not {style!r}")
        if color is not None and not is_color_like(color):
            raise InputError(f"color: {color!r} is not a colour; give one such as 'red' or 'C1'")
        self.display, self._label, self._color = display, label, color
        self._style, self._synthetic = style, synthetic
        self._settings: Any = settings(style, fonts_for(style, f"{names} {label or ''}"))
        # Axes that the user made keep their own type, unless the thesis style is asked for.
        self._typeset = ax is None or style == "thesis"
        self.ax = ax or self._new_axes()
        self._theirs: set[int] = set()
        self._named: list[Any] = []
        self.leave_alone(self.ax)
        if self.ax.has_data():
            self.ax.set_autoscale_on(True)

    def _new_axes(self) -> Axes:
        """Through pyplot, so that a notebook and ``plt.show()`` show them."""
        from matplotlib import pyplot

        # A first figure starts Jupyter's interactive mode, which rc_context would switch off again.
        figure = pyplot.figure(layout="constrained")
        with rc_context(self._settings):
            return figure.add_subplot()

    def leave_alone(self, ax: Axes) -> None:
        """Take all that the axes hold now as someone else's."""
        self._theirs |= {id(each) for each in (*ax.get_children(), *ax.containers)}

    def _own(self, artists: Any) -> list[Any]:
        return [each for each in artists if id(each) not in self._theirs]

    @property
    def labels(self) -> Labels:
        """A curve that is numbered through these is left out of the legend."""
        return Labels.of(self.ax)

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
        if self.inches < 4 and type(ax.xaxis.get_major_locator()) is AutoLocator:
            ax.locator_params(axis="x", nbins=5, min_n_ticks=4)
        self._name_series()
        self._legend(heading)
        if self._synthetic and all(each.get_text() != "synthetic" for each in ax.texts):
            ax.annotate(
                "synthetic",
                (0, 0.7) if tag_inside else (1, 0),
                xytext=(3, 0),
                xycoords="axes fraction" if tag_inside else beside(ax),
                textcoords="offset points",
                rotation=90,
                ha="left",
                va="bottom",
                color="#606060",
                fontsize=7,
            )
        self.apply_style(ax)
        for child in self._own(ax.child_axes) if self._typeset else ():
            self._set_type(child)
        return ax

    def apply_style(self, ax: Axes) -> None:
        """Colour and set in type what was drawn here. What the axes held before is left alone."""
        legend = ax.get_legend()
        ours = self._own(ax.get_children())
        if legend:
            ours += [
                drawn for drawn, own in zip(legend.legend_handles, self._keys, strict=True) if own
            ]
        for artist in ours if self._color is not None or self._style == "thesis" else ():
            if isinstance(artist, Line2D):
                for part in ("markerfacecolor", "markeredgecolor", "color"):
                    setp(artist, **{part: self._coloured(getp(artist, part))})
                if same_color(artist.get_color(), TRACE) and artist.get_linewidth() < 1:
                    artist.set_color(_PRINTED_TRACE)
            elif isinstance(artist, Text):
                artist.set_color(self._coloured(artist.get_color()))
            elif isinstance(artist, Patch | Collection):
                for part in ("facecolor", "edgecolor"):
                    for colour in to_rgba_array(getp(artist, part))[:1]:
                        setp(artist, **{part: self._coloured(colour, filled=part == "facecolor")})
        if self._typeset:
            self._set_type(ax)

    def _coloured(self, colour: Any, filled: bool = False) -> Any:
        """The thesis style is black and white. Series always differ in more than colour."""
        if self._color is None or (isinstance(colour, str) and colour == "none"):
            return _grey(colour, filled) if self._style == "thesis" else colour
        red, green, blue, alpha = found = to_rgba(colour)
        if found == to_rgba(TRACE):
            return to_rgba(self._color, _FAINT)
        return (
            colour
            if red == green == blue or found == to_rgba(PURPLE)
            else to_rgba(self._color, alpha)
        )

    def _set_type(self, ax: Axes) -> None:
        family, size = self._settings["font.family"], self._settings["font.size"]
        legend = ax.get_legend()
        labels = [ax.xaxis.label, ax.yaxis.label]
        for label in labels:
            label.set_fontsize(size)
        for text in (*labels, *self._own(ax.texts), *(legend.findobj(Text) if legend else ())):
            text.set_fontfamily(family)
        ax.tick_params(labelfontfamily=family)
        for axis in (ax.xaxis, ax.yaxis):  # further ticks are made only as the figure is drawn
            ticks = axis.get_major_ticks(1)
            if float(ticks[0].label1.get_fontsize()) >= _USUAL_SIZE:
                axis.set_tick_params(labelsize=size)
        if self._style == "thesis" and ax not in self.ax.child_axes:
            ax.spines[["top", "right"]].set_visible(True)

    def _name_series(self) -> None:
        """The user's label goes to the boldest series, or before the names of several as bold."""
        ours = self._own(
            [*self.ax.lines, *self.ax.patches, *self.ax.collections, *self.ax.containers]
        )
        named = [
            each
            for each in ours
            if each.get_label() and not _UNLABELLED.fullmatch(each.get_label())
        ]
        if self._label:
            series = [each for each in ours if _boldness(each)]
            boldest = max(map(_boldness, series), default=0.0)
            main = [each for each in series if _boldness(each) == boldest]
            main = [each for each in main if each in named] or main[:1]
            for each in main:
                each.set_label(
                    f"{self._label}, {each.get_label()}" if len(main) > 1 else self._label
                )
            named += main
            self._named = main
        known = {
            str(each.get_label())
            for each in self.ax.get_legend_handles_labels()[0]
            if id(each) in self._theirs
        }
        for each in named:
            if each.get_label() in known and each.get_label() != self._label:
                each.set_label("_nolegend_")
            elif each.get_label().startswith("_") and not _UNLABELLED.fullmatch(each.get_label()):
                each.set_label(f" {each.get_label()}")  # matplotlib would leave it out

    @property
    def inches(self) -> float:
        """The width of the panel's share of its figure."""
        grid = self.ax.get_subplotspec()
        across = grid.get_gridspec().ncols if grid else 1
        return float(self.ax.figure.bbox.width / self.ax.figure.dpi / across)

    def _legend(self, heading: str) -> None:
        ax = self.ax
        earlier = ax.get_legend()
        listed = {each.get_text() for each in earlier.get_texts()} if earlier else set()
        numbered = [each for each in ax.artists if isinstance(each, Labels)]
        entries = [
            (handle, label)
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
            if handle in self._named
            or label.strip() in listed
            or not any(each.numbers(handle) for each in numbered)
        ]
        self._keys = [id(handle) not in self._theirs for handle, _ in entries]
        if self._label and heading:
            before = earlier.get_title().get_text() if earlier else ""
            heading = f"{before};  {self._label}: {heading}".lstrip("; ")
        if entries or heading:
            place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "bbox_transform": above(ax)}
            compact_legend(ax, entries, heading, self.inches - 0.8, self._style, **place)


class ResultCanvas(Canvas):
    """A panel of one result."""

    def __init__(
        self,
        result: Result,
        ax: Axes | None,
        *,
        units: str = "si",
        style: str = "colour",
        label: str | None = None,
        color: ColorType | None = None,
    ) -> None:
        if not isinstance(result, Result):
            raise InputError(
                "a figure is drawn from a Result; make one with labdata.reduce or load"
            )
        data = self.data = result.view
        self.marks, self._record = Marks(data), result.record
        super().__init__(
            ax,
            Display(data["units"], units),
            style,
            synthetic=data["synthetic"],
            label=label,
            color=color,
            names=names_drawn(data),
        )

    def curve(self, x: str, y: str) -> tuple[Floats, Floats]:
        """Two series of the record, thinned for drawing."""
        return thinned(self._record[x].to_numpy(), self._record[y].to_numpy(), self.data["runs"])


def _boldness(artist: object) -> float:
    """How surely an artist is a figure's main series; 0 for axes, grey traces and mere keys."""
    if isinstance(artist, Container):
        return 0.9
    if not isinstance(artist, Line2D) or not np.size(artist.get_xdata()):
        return 0.0
    red, green, blue, _ = to_rgba(artist.get_color())
    joined = artist.get_linestyle() != "None"
    return (
        0.0
        if red == green == blue and artist.get_linewidth() < 2
        else artist.get_linewidth()
        if joined
        else 0.1
    )


def _grey(colour: Any, filled: bool = False) -> Any:
    if isinstance(colour, str) and colour == "none":
        return colour
    red, green, blue, alpha = to_rgba(colour)
    if red == green == blue:
        return colour
    level = 0.3 * red + 0.59 * green + 0.11 * blue if filled else 0.0
    return level, level, level, alpha
