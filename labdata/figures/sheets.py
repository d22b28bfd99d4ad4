"""Drawing the figures that are saved with a result."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from math import ceil

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from PIL import Image

from labdata.description.schema import Report
from labdata.figures.fonts import fonts_for, names_drawn
from labdata.figures.plan import Plate
from labdata.figures.style import settings, wrapped
from labdata.result import Result, headline

_WIDTHS = {"page": 7.0, "column": 3.4}  # inches
_DPI = 200
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def house_style(style: str, names: str) -> Iterator[str]:
    """The same look whatever the user's own matplotlib settings are. `names` will be drawn.

    Gives those of their letters that no installed font has.
    """
    fonts = fonts_for(style, names)
    with matplotlib.style.context(["default", settings(style, fonts)]), warnings.catch_warnings():
        if fonts.missing:
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        yield fonts.missing


def explain_boxes(figure: Figure, missing: str) -> None:
    """A footnote, if the figure holds any of the `missing` letters."""
    if missing and any(set(missing) & set(each.get_text()) for each in figure.findobj(Text)):
        note = "Boxes stand for letters that no installed font has."
        figure.supxlabel(note, x=0.01, ha="left", fontsize=7)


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
    with house_style(options.style, title + names) as missing:
        figure = Figure(figsize=(_WIDTHS[options.width], height * down + 0.2), dpi=_DPI)
        canvas = FigureCanvasAgg(figure)
        axes = [figure.add_subplot(down, across, i + 1) for i in range(len(panels))]
        for panel, ax in zip(panels, axes, strict=True):
            panel(ax)
        if shared:
            lows, highs = zip(*(getattr(ax, f"get_{shared}lim")() for ax in axes), strict=True)
            for ax in axes:
                ax.set(**{f"{shared}lim": (min(lows), max(highs))})
        name = wrapped(title, 42 if narrow else 85)
        figure.suptitle(name, x=0.01, ha="left", fontsize=9 if narrow else 10, parse_math=False)
        explain_boxes(figure, missing)
        # A figure that owned the engine would be laid out, and drawn twice, for each file.
        ConstrainedLayoutEngine(wspace=0.06, hspace=0.03).execute(figure)
        files = {"png": _png(canvas)}
        if options.vector != "none":
            file = BytesIO()
            figure.savefig(file, format=options.vector, metadata=_UNDATED[options.vector])
            files[options.vector] = file.getvalue()
    return files


def _png(canvas: FigureCanvasAgg) -> bytes:
    """Without transparency, which only makes the file larger and slower to write."""
    canvas.draw()
    file = BytesIO()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.save(file, "png", dpi=(_DPI, _DPI), compress_level=3)
    return file.getvalue()


def draw_sheet(result: Result, sheet: Plate, options: Report) -> dict[str, bytes]:
    """One of a result's figures, as `draw_figure` gives it."""
    data = result.view
    return draw_figure(
        [partial(each, result, units=options.units, style=options.style) for each in sheet.panels],
        headline.title(data["name"], data["synthetic"]),
        options,
        across=sheet.across,
        height=sheet.height,
        shared=sheet.shared,
        names=names_drawn(data),
    )
