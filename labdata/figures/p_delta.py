"""The loops corrected for P-delta."""

from typing import Any, Unpack

from matplotlib.axes import Axes

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat
from labdata.figures.style import BLUE, INK, PALE, cross_hairs
from labdata.result import Result
from labdata.result.parts import unit_drift
from labdata.result.schema import ResultData


def is_corrected(data: ResultData) -> bool:
    return any(run.get("force_with_p_delta") is not None for run in data["runs"])


def _tips(data: ResultData) -> list[int]:
    """The samples at which a run turned, having gone markedly further than any before it."""
    reached, tips = {1: 0.0, -1: 0.0}, []
    for run in (each for each in data["runs"] if not each["excluded"]):
        if (reach := run["direction"] * run["peak_displacement"]) > 1.1 * reached[run["direction"]]:
            reached[run["direction"]] = reach
            tips.append(run["peak_sample"])
    return tips


def p_delta_loops(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """The force that the specimen resists, with the axial load's part, against drift."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    if not is_corrected(data):
        raise InputError(
            "the loops are corrected only where the description has rig.p_delta = true"
        )
    cross_hairs(ax)
    tips = _tips(data)
    for series, label, colour, width, face in (
        ("force", "As measured", PALE, 0.8, "white"),
        ("force_with_p_delta", "With P-delta", BLUE, 0.4, INK),
    ):
        x, y = canvas.curve("displacement", series)
        x_scale, y_scale = 100 / unit_drift(data), display.scale("force")
        ax.plot(x * x_scale, y * y_scale, color=colour, linewidth=width, label=label)
        # The loops lie almost on one another, so their tips show the difference.
        x, y = (result.record[name].to_numpy()[tips] for name in ("displacement", series))
        look: dict[str, Any] = {
            "color": INK,
            "markerfacecolor": face,
            "markeredgewidth": 0.6,
            "markersize": 3.2,
        }
        ax.plot(
            x * x_scale,
            y * y_scale,
            "o",
            zorder=3,
            label=f"Tips, {label[0].lower()}{label[1:]}",
            **look,
        )
    heading = caveat(canvas.marks, *(f"directions.{way}.peak" for way in data["directions"]))
    return canvas.finish("Drift (%)", display.label("Force", "force"), heading)
