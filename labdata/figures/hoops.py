"""Figures of strain in the joint's hoops."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.outline import leg_above, outline_alongside
from labdata.figures.readings import compare_readings
from labdata.figures.staged import (
    chosen_stages,
    heading,
    hoop_faces,
    known_way,
    legs_of,
    mark_yield,
    number,
    pick,
    position_of,
    strain_table,
)
from labdata.figures.style import INK, nothing_to_draw, run_look
from labdata.result import Result
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData, StageData

_MOST_RUNS = 8


def hoop_strain_profile(
    result: Result,
    ax: Axes | None = None,
    *,
    face: str | None = None,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    **options: Unpack[Look],
) -> Axes:
    """Hoop strain over the joint's height: DEMEC as read and corrected, and electric gauges.

    Of several stations on a leg, the one nearest its middle is shown.
    """
    canvas = ResultCanvas(result, ax, **options)
    face, gauges = pick(hoop_faces(canvas.data), face, "hoop face")
    central = sorted(gauges, key=lambda each: -abs(position_of(each)))
    shown = list({(each["hoop"], each["kind"]): each for each in central}.values())
    direction = known_way(canvas.data, direction, shown)
    shown.sort(key=lambda each: each["hoop"] or 0)
    stages = compare_readings(canvas, [shown], "hoop", direction, runs, upright=True)
    outline_alongside(canvas, shown, "hoop")
    canvas.ax.set_yticks(sorted({each["hoop"] or 0 for each in gauges}))
    strain = canvas.display.label("Strain", "microstrain")
    return canvas.finish(strain, "Hoop", heading(canvas, legs_of(face), shown, direction, stages))


def hoop_leg_strain(
    result: Result,
    ax: Axes | None = None,
    *,
    hoop: int | None = None,
    face: str | None = None,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    **options: Unpack[Look],
) -> Axes:
    """Strain along one hoop leg that has several stations."""
    canvas = ResultCanvas(result, ax, **options)
    legs = {
        f"hoop {number} {side}": gauges
        for (number, side), gauges in gauged_legs(canvas.data).items()
        if hoop in (None, number) and face in (None, side)
    }
    name, gauges = pick(legs, None, "hoop leg with several stations")
    direction = known_way(canvas.data, direction, gauges)
    stages = compare_readings(canvas, [gauges], "position", direction, runs, upright=False)
    leg_above(canvas, gauges)
    along = canvas.display.label("Distance from middle of leg", "length")
    return canvas.finish(
        along,
        canvas.display.label("Strain", "microstrain"),
        heading(canvas, name, gauges, direction, stages),
    )


def gauged_legs(data: ResultData) -> dict[tuple[int, str], list[GaugeData]]:
    """The gauges of each leg that has more than one station, in order along it."""
    legs: dict[tuple[int, str], list[GaugeData]] = {}
    for face, gauges in hoop_faces(data).items():
        for gauge in sorted((g for g in gauges if g["position"] is not None), key=position_of):
            legs.setdefault((gauge["hoop"] or 0, face), []).append(gauge)
    return {
        leg: gauges
        for leg, gauges in sorted(legs.items())
        if len({g["position"] for g in gauges}) > 1
    }


def load_hoop_strain(
    result: Result,
    ax: Axes | None = None,
    *,
    face: str | None = None,
    runs: Sequence[int] | None = None,
    **options: Unpack[Look],
) -> Axes:
    """Load against the hoops' mean strain, run by run, with the band from least to greatest.

    Gauges whose bowing could not be removed are left out, unless there are no others.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data = canvas.ax, canvas.data
    face, gauges = pick(hoop_faces(data), face, "hoop face")
    usable = [each for each in gauges if each["usable"]]
    table = strain_table(data, "strain" if usable else "raw")
    strains = np.array([table[each["name"]] for each in usable or gauges])
    run_of = np.array([stage["run"] or 0 for stage in data["stages"]])
    read = ~np.isnan(strains).all(axis=0) & np.array(
        [has_signed_load(each) for each in data["stages"]]
    )
    numbers = np.unique(run_of[read]).tolist()
    if not runs and len(numbers) > _MOST_RUNS:
        shown = (chosen_stages(data, way, None, _MOST_RUNS // 2, gauges) for way in (1, -1))
        runs = [stage.run or 0 for stages in shown for stage in stages]
    for run in (each for each in numbers if each in (runs or numbers)):
        own = np.flatnonzero(read & (run_of == run))
        # A run starts from the zero-load stage that ended the one before it.
        before = own[0] - 1
        if run and before >= 0 and read[before] and not data["stages"][before]["peak"]:
            own = np.append(before, own)
        load = np.array([data["stages"][i]["force"] for i in own]) * canvas.display.scale("force")
        low, high, look = (
            np.nanmin(strains[:, own], 0),
            np.nanmax(strains[:, own], 0),
            run_look(run or 1),
        )
        rising = slice(int(np.abs(load).argmax()) + 1)
        ax.fill_betweenx(
            load[rising], low[rising], high[rising], color=look["color"], alpha=0.12, linewidth=0
        )
        ax.plot(
            [low[rising][-1], high[rising][-1]],
            [load[rising][-1]] * 2,
            color=look["color"],
            linewidth=0.6,
        )
        (mean,) = ax.plot(
            np.nanmean(strains[:, own], 0),
            load,
            linestyle="-" if usable else "--",
            label=f"Run {run}" if run else "Stages",
            **look,
        )
        number(canvas, mean, run or None)
    if not read.any():
        nothing_to_draw(ax, "No stage has a load and direction")
    mark_yield(canvas, gauges, upright=True)
    ax.axhline(0, color=INK, linewidth=0.5)
    subject = legs_of(face) + (", as read" if not usable else "")
    return canvas.finish(
        canvas.display.label("Hoop strain", "microstrain"),
        canvas.display.label("Force", "force"),
        heading(canvas, subject, usable or gauges),
    )


def has_signed_load(stage: StageData) -> bool:
    """A sheet's load is only a size until the stage is tied to the log or to a direction."""
    if stage["force"] is None:
        return False
    return not stage["force"] or stage["sample"] is not None or stage["direction"] is not None
