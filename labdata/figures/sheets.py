"""Drawing the figures that are saved with a result."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from math import ceil
from string import ascii_lowercase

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
from labdata.figures.legends import gather_legends
from labdata.figures.margins import above
from labdata.figures.plan import Plate
from labdata.figures.style import PRINTED, settings, wrapped
from labdata.result import Result, headline

_WIDTHS = {"page": 7.0, "column": 3.4}  # inches
_SCREEN_DPI, _PRINT_DPI = 200, 600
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
    one_legend: bool = False,
    names: str = "",
) -> dict[str, bytes]:
    """The figure as a PNG file and, if one is asked for, a vector file, by extension.

    `across` panels stand side by side on a page, each `height` inches. `shared` is the axis, 'x'
    or 'y', whose scale they have in common. `names` is any of the user's text that the panels
    draw, so that fonts can be found for it. Like panels may share `one_legend`. A figure for print
    has no title, which belongs in its caption.
    """
    narrow, printed = options.width == "column", options.style in PRINTED
    across = 1 if narrow else min(across, len(panels))
    down, dpi = ceil(len(panels) / across), _PRINT_DPI if printed else _SCREEN_DPI
    with house_style(options.style, title + names) as missing:
        figure = Figure(figsize=(_WIDTHS[options.width], height * down + 0.2), dpi=dpi)
        canvas = FigureCanvasAgg(figure)
        axes = [figure.add_subplot(down, across, i + 1) for i in range(len(panels))]
        for panel, ax in zip(panels, axes, strict=True):
            panel(ax)
        if shared:
            lows, highs = zip(*(getattr(ax, f"get_{shared}lim")() for ax in axes), strict=True)
            for ax in axes:
                ax.set(**{f"{shared}lim": (min(lows), max(highs))})
        top = 1 - 0.03 / figure.get_figheight() if printed else _entitle(figure, title, narrow)
        if one_legend and (legend := gather_legends(figure, axes, options.style, top)):
            top = legend.get_window_extent().y0 / figure.bbox.height
        for letter, ax in zip(ascii_lowercase, axes, strict=False) if len(axes) > 1 else ():
            _letter(ax, letter)
        explain_boxes(figure, missing)
        # A figure that owned the engine would be laid out, and drawn twice, for each file.
        ConstrainedLayoutEngine(wspace=0.04, hspace=0.03, rect=(0, 0, 1, top)).execute(figure)
        files = {"png": _png(canvas, grey=options.style == "thesis")}
        if options.vector != "none":
            file = BytesIO()
            figure.savefig(file, format=options.vector, metadata=_UNDATED[options.vector])
            files[options.vector] = file.getvalue()
    return files


def _entitle(figure: Figure, title: str, narrow: bool) -> float:
    """Gives the share of the figure's height that is left below the title."""
    text = figure.text(
        0.01,
        1 - 0.04 / figure.get_figheight(),
        wrapped(title, 42 if narrow else 85),
        va="top",
        fontsize=9 if narrow else 10,
        parse_math=False,
    )
    return float(text.get_window_extent().y0 / figure.bbox.height)


def _letter(ax: Axes, letter: str) -> None:
    """In the margin, level with the first line of the panel's legend."""
    legend = ax.get_legend()
    ax.annotate(
        f"({letter})",
        (0, 1),
        (-16, -2 if legend else 6),
        xycoords=("axes fraction", legend) if legend else above(ax),
        textcoords="offset points",
        ha="right",
        va="top" if legend else "bottom",
        fontweight="bold",
        annotation_clip=False,
    )


def _png(canvas: FigureCanvasAgg, *, grey: bool) -> bytes:
    """Without transparency, which only makes the file larger and slower to write."""
    canvas.draw()
    file, dpi = BytesIO(), canvas.figure.dpi
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("L" if grey else "RGB")
    image.save(file, "png", dpi=(dpi, dpi), compress_level=3)
    return file.getvalue()


def screen_copy(png: bytes, options: Report) -> bytes:
    """The lighter picture that a page embeds: at a screen's resolution, in 256 colours."""
    file = BytesIO()
    image = Image.open(BytesIO(png)).reduce(
        _PRINT_DPI // _SCREEN_DPI if options.style in PRINTED else 1
    )
    if image.mode == "RGB":
        image = image.quantize(method=Image.Quantize.FASTOCTREE)
    image.save(file, "png", compress_level=3)
    return file.getvalue()


def draw_sheet(result: Result, sheet: Plate, options: Report) -> dict[str, bytes]:
    """One of a result's figures, as `draw_figure` gives it."""
    data = result.view
    return draw_figure(
        [partial(each, result, units=options.units, style=options.style) for each in sheet.panels],
        headline.title(data["name"], data["synthetic"]),
        options,
        across=sheet.across,
        height=sheet.height_at(options.width),
        shared=sheet.shared,
        one_legend=sheet.one_legend,
        names=names_drawn(data),
    )
