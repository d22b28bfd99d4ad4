"""The loading sequence, run by run."""

from typing import Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.marks import caveat, once
from labdata.figures.style import BLUE, INK, run_look
from labdata.result import Result
from labdata.result.doubts import IN_DOUBT, marked
from labdata.result.rows import loaded_directions

_RUNS_AN_INCH = 4.5  # that leave room for a number at each


def loading_sequence(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """Each run from its zero-load start to its peak, evenly spaced, as in Renton's Fig. 3.2.

    Where there is room, a peak has its run's marker and, past yield, its ductility factor.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data, scale = canvas.ax, canvas.data, canvas.display.scale("displacement")
    runs, method = data["runs"], data["provenance"]["settings"]["yield_method"]
    along = np.ravel([(run["run"] - 0.5, run["run"]) for run in runs])
    moved = np.ravel([(run["start_displacement"], run["peak_displacement"]) for run in runs])
    ax.plot(along, moved * scale, color=BLUE, linewidth=0.9)
    ax.axhline(0, color=INK, linewidth=0.5)
    directions = dict(loaded_directions(data))
    doubted = any(canvas.marks.in_doubt(f"directions.{way}.yield.{method}") for way in directions)
    for direction in directions.values():
        label = once(ax, marked("Yield", [IN_DOUBT] if doubted else []))
        level = direction["yield"][method]["displacement"] * scale
        ax.axhline(level, color=INK, linewidth=0.8, linestyle="-.", label=label)
    ax.locator_params(axis="x", integer=True)
    if len(runs) <= _RUNS_AN_INCH * canvas.inches:
        ax.set_xticks([run["run"] for run in runs])
        for run in runs:
            at = run["run"], run["peak_displacement"] * scale
            ax.plot(*at, **run_look(run["run"]))
            if (run["ductility"] or 0) > 1:
                canvas.labels.beside(*at, f"{run['ductility']:.1f}")
        ax.margins(y=0.12)
    label = canvas.display.label("Displacement", "displacement")
    return canvas.finish("Run", label, caveat(canvas.marks, "runs"))
