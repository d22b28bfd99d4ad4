"""Drawing the figures that are saved with a result."""

import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from math import ceil

import matplotlib.style
from matplotlib.artist import setp
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from labdata.description.schema import Report
from labdata.figures.plan import Sheet
from labdata.figures.style import settings
from labdata.report import headline
from labdata.result import Result

_WIDTHS = {"page": 7.0, "column": 3.4}  # inches
_FIRST_ASIAN_LETTER = 0x2E80
_DPI = 200
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def house_style(style: str, names: str) -> Iterator[None]:
    """The same look whatever the user's own matplotlib settings are. `names` will be drawn."""
    other_scripts = any(ord(letter) >= _FIRST_ASIAN_LETTER for letter in names)
    with (
        matplotlib.style.context(["default", settings(style, other_scripts)]),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # no font here has that script
        yield


def draw_figure(
    panels: Sequence[Callable[[Axes], object]],
    title: str,
    options: Report,
    *,
    across: int = 1,
    height: float = 4.0,
    shared: str = "",
    names: str = "",
) -> dict[str, bytes]:
    """The figure as a PNG file and, if one is asked for, a vector file, by extension.

    `across` panels stand side by side on a page, each `height` inches. `shared` is the axis, 'x'
    or 'y', whose scale they have in common. `names` is any of the user's text that the panels
    draw, so that fonts can be found for it.
    """
    narrow = options.width == "column"
    across = 1 if narrow else min(across, len(panels))
    down = ceil(len(panels) / across)
    height = min(height, 3.6) if narrow else height
    files = {}
    with house_style(options.style, title + names):
        figure = Figure(figsize=(_WIDTHS[options.width], height * down + 0.2))
        figure.set_layout_engine("constrained", wspace=0.06, hspace=0.03)
        axes = [figure.add_subplot(down, across, i + 1) for i in range(len(panels))]
        for panel, ax in zip(panels, axes, strict=True):
            panel(ax)
        if shared:
            lows, highs = zip(*(getattr(ax, f"get_{shared}lim")() for ax in axes), strict=True)
            setp(axes, **{f"{shared}lim": (min(lows), max(highs))})
        name = textwrap.fill(title, 42 if narrow else 90, max_lines=3)
        figure.suptitle(name, x=0.01, ha="left", fontsize=9 if narrow else 10, parse_math=False)
        for kind in ["png"] + [options.vector] * (options.vector != "none"):
            file = BytesIO()
            figure.savefig(file, format=kind, dpi=_DPI, metadata=_UNDATED.get(kind))
            figure.set_layout_engine("none")  # laid out once is enough
            files[kind] = file.getvalue()
    return files


def draw_sheet(result: Result, sheet: Sheet, options: Report) -> dict[str, bytes]:
    """One of a result's figures, as `draw_figure` gives it."""
    data = result.view
    names = [data["units"], data["gauges"], [each["name"] for each in data["rotations"]]]
    return draw_figure(
        [partial(each, result, units=options.units, style=options.style) for each in sheet.panels],
        headline.title(data),
        options,
        across=sheet.across,
        height=sheet.height,
        shared=sheet.shared,
        names=str(names),
    )
