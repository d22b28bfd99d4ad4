"""Figures of strain in the joint's hoops."""

from collections.abc import Sequence
from typing import Any, Literal, Unpack

import numpy as np
from matplotlib.axes import Axes

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.staged import (
    ELECTRIC,
    chosen_stages,
    heading,
    hoop_faces,
    mark_yield,
    pick,
    position_of,
    strain_table,
)
from labdata.figures.style import INK, nothing_to_draw, series_look
from labdata.result import Result
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData
from reduction.arrays import Floats

_RAW = {"linestyle": "--", "linewidth": 0.7, "markersize": 2.5, "label": None}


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
    _compare(
        canvas, sorted(shown, key=lambda each: each["hoop"] or 0), "hoop", 1.0, direction, runs
    )
    canvas.ax.set_yticks(sorted({each["hoop"] or 0 for each in gauges}))
    strain = canvas.display.label("Strain", "microstrain")
    return canvas.finish(strain, "Hoop", heading(f"{face} legs", direction))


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
    _compare(canvas, gauges, "position", canvas.display.scale("length"), direction, runs)
    along = canvas.display.label("Distance from middle of leg", "length")
    return canvas.finish(
        along, canvas.display.label("Strain", "microstrain"), heading(name, direction)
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


def _compare(
    canvas: ResultCanvas,
    gauges: list[GaugeData],
    along: Literal["hoop", "position"],
    scale: float,
    direction: int,
    runs: Sequence[int] | None,
) -> None:
    """Raw DEMEC dashed, corrected DEMEC solid, and electric gauges as open marks."""
    ax, upright = canvas.ax, along == "hoop"
    raw, corrected = strain_table(canvas.data, "raw"), strain_table(canvas.data, "corrected")
    demec = [each for each in gauges if each["kind"] == "demec"]
    electric = [each for each in gauges if each["kind"] == "electric"]

    def draw(
        chosen: list[GaugeData], table: dict[str, Floats], index: int, look: dict[str, Any]
    ) -> None:
        values = np.array([table[each["name"]][index] for each in chosen])
        places = np.array([(each[along] or 0) * scale for each in chosen])[~np.isnan(values)]
        values = values[~np.isnan(values)]
        ax.plot(*((values, places) if upright else (places, values)), **look)

    stages = chosen_stages(canvas.data, direction, runs, 3, by_hand=bool(demec))
    for index, look in stages.items():
        draw(demec or electric, corrected, index, look)
        if demec:
            draw(demec, raw, index, look | _RAW)
            draw(electric, raw, index, look | ELECTRIC)
    if not stages:
        nothing_to_draw(ax, "No readings this way")
    elif demec:
        canvas.key("As read", "--", linewidth=0.7)
        if any(each["usable"] for each in demec):
            canvas.key("Corrected", "-")
        if electric:
            canvas.key("Electric", "o", markerfacecolor="none", markersize=6)
    mark_yield(canvas, gauges, upright=upright)
    (ax.axvline if upright else ax.axhline)(0, color=INK, linewidth=0.5)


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
        [each["force"] is not None for each in data["stages"]]
    )
    numbers = np.unique(run_of[read]).tolist()
    if not runs and len(numbers) > 12:
        numbers = [numbers[round(each)] for each in np.linspace(0, len(numbers) - 1, 8)]
    for place, number in enumerate(each for each in numbers if each in (runs or numbers)):
        own = np.flatnonzero(read & (run_of == number))
        # A run starts from the zero-load stage that ended the one before it.
        before = own[0] - 1
        if number and before >= 0 and read[before] and not data["stages"][before]["peak"]:
            own = np.append(before, own)
        load = np.array([data["stages"][i]["force"] for i in own]) * canvas.display.scale("force")
        low, high, look = (
            np.nanmin(strains[:, own], 0),
            np.nanmax(strains[:, own], 0),
            series_look(place),
        )
        rising = slice(int(np.abs(load).argmax()) + 1)
        ax.fill_betweenx(
            load[rising], low[rising], high[rising], color=look["color"], alpha=0.15, linewidth=0
        )
        ax.plot(
            [low[rising][-1], high[rising][-1]],
            [load[rising][-1]] * 2,
            color=look["color"],
            linewidth=0.6,
        )
        ax.plot(
            np.nanmean(strains[:, own], 0),
            load,
            linestyle="-" if usable else "--",
            label=f"Run {number}" if number else "Stages",
            **look,
        )
    if not read.any():
        nothing_to_draw(ax, "The stages have no load")
    mark_yield(canvas, gauges, upright=True)
    ax.axhline(0, color=INK, linewidth=0.5)
    subject = f"{face} legs" + (", as read" if not usable else "")
    return canvas.finish(
        canvas.display.label("Hoop strain", "microstrain"),
        canvas.display.label("Force", "force"),
        subject,
    )
