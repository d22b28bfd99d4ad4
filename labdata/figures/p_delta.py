"""The loops corrected for P-delta."""

from typing import Unpack

from matplotlib.axes import Axes

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat
from labdata.figures.style import BLUE, PALE, cross_hairs
from labdata.result import Result
from labdata.result.parts import unit_drift
from labdata.result.schema import ResultData


def is_corrected(data: ResultData) -> bool:
    return any(run.get("force_with_p_delta") is not None for run in data["runs"])


def p_delta_loops(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """The force that the specimen resists, with the axial load's part, against drift."""
    canvas = ResultCanvas(result, ax, **options)
    ax, data, display = canvas.ax, canvas.data, canvas.display
    if not is_corrected(data):
        raise InputError(
            "the loops are corrected only where the description has rig.p_delta = true"
        )
    cross_hairs(ax)
    for series, label, colour, width in (
        ("force", "As measured", PALE, 0.8),
        ("force_with_p_delta", "With P-delta", BLUE, 0.5),
    ):
        x, y = canvas.curve("displacement", series)
        ax.plot(
            100 * x / unit_drift(data),
            y * display.scale("force"),
            color=colour,
            linewidth=width,
            label=label,
        )
    heading = caveat(canvas.marks, *(f"directions.{way}.peak" for way in data["directions"]))
    return canvas.finish("Drift (%)", display.label("Force", "force"), heading)
