"""A sketch of the joint with its gauges on it."""

from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from labdata.errors import InputError
from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.style import BLUE, GREEN, INK, RED, TRACE
from labdata.result import Result
from labdata.result.parts import described
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData

Point = tuple[float, float]


def can_sketch(data: ResultData) -> bool:
    specimen = (data["description"] or {}).get("specimen")
    return bool(
        specimen and specimen["joint"] and specimen["column"]["depth"] and specimen["beam"]["depth"]
    )


def specimen_sketch(result: Result, ax: Axes | None = None, **options: Unpack[Look]) -> Axes:
    """The joint in elevation, to scale, with its bars, hoops, diagonals and strain gauges.

    Hoops are numbered from the bottom. Gauges on a back or front leg are drawn at the column's
    side; gauges without a position are left out, unless they are on a hoop.
    """
    canvas = ResultCanvas(result, ax, **options)
    ax, data, scale = canvas.ax, canvas.data, canvas.display.scale("length")
    if not can_sketch(data):
        raise InputError("a sketch needs specimen.joint, and the depths of the column and the beam")
    frame = _Frame(data)

    def draw(points: list[Point], form: str, **look: Any) -> None:
        if points:
            ax.plot(*(np.array(points).T * scale), form, **look)

    ax.add_patch(
        Polygon(
            np.array(frame.outline()) * scale, facecolor="#F2F2F2", edgecolor=INK, linewidth=0.8
        )
    )
    for way in (1, -1):
        draw(
            [(way * frame.column_bar, y) for y in (-frame.tall, frame.top * 0.98)],
            "-",
            color=TRACE,
            linewidth=2,
        )
        left = -frame.long if frame.kind == "interior" else -frame.column_bar
        draw([(x, frame.beam_bar(way)) for x in (left, frame.long)], "-", color=TRACE, linewidth=2)
    for number in range(1, frame.hoops + 1):
        y = frame.hoop_level(number)
        draw([(-frame.column_bar, y), (frame.column_bar, y)], "-", color=TRACE, linewidth=0.8)
        beside = (-frame.half_depth * scale, y * scale)
        ax.annotate(
            str(number),
            beside,
            xytext=(-3, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=7,
        )
    panel = described(data)["panel"]
    for way in (1, -1) if panel["width"] and panel["height"] else ():
        corners = [(end * panel["width"] / 2, end * way * panel["height"] / 2) for end in (-1, 1)]
        draw(corners, "--", color=GREEN, linewidth=1, label="Diagonal" if way > 0 else None)
    for kind, form, look in (
        ("demec", "o", {"color": BLUE, "markersize": 3.5, "label": "DEMEC station"}),
        (
            "electric",
            "s",
            {"color": RED, "markersize": 7, "markerfacecolor": "none", "label": "Electric gauge"},
        ),
    ):
        places = [frame.place(each) for each in data["gauges"] if each["kind"] == kind]
        draw([each for each in places if each], form, **look)
    ax.set_aspect("equal", adjustable="datalim")
    canvas.finish(
        *(canvas.display.label(name, "length") for name in ("From column axis", "Above beam axis"))
    )
    ax.grid(visible=False)
    return ax


class _Frame:
    """Where things lie in the sketch [mm]. Sizes that are not described take usual proportions."""

    def __init__(self, data: ResultData) -> None:
        specimen = described(data)["specimen"]
        self.kind, self._beam = specimen["joint"], specimen["beam"]
        self.half_depth, self.half_height = specimen["column"]["depth"] / 2, self._beam["depth"] / 2
        self.column_bar = self.half_depth - 1.7 * (
            specimen["column"]["cover"] or 0.15 * self.half_depth
        )
        self.hoops = max(
            [specimen["hoops"]["sets"] or 0, *(each["hoop"] or 0 for each in data["gauges"])]
        )
        self._spacing = specimen["hoops"]["spacing"] or np.inf

        def reach(member: str, least: float) -> float:
            places = [
                abs(each["position"] or 0) for each in data["gauges"] if each["member"] == member
            ]
            return 1.15 * max([least, *places])

        self.long, self.tall = (
            reach("beam", 2.6 * self.half_depth),
            reach("column", 1.7 * self.half_height),
        )
        self.top = self.half_height if self.kind == "knee" else self.tall

    def outline(self) -> list[Point]:
        x, y = self.half_depth, self.half_height
        beam = [(x, -y), (self.long, -y), (self.long, y), (x, y)]
        other = [(-a, b) for a, b in reversed(beam)] if self.kind == "interior" else []
        return [(x, -self.tall), *beam, (x, self.top), (-x, self.top), *other, (-x, -self.tall)]

    def beam_bar(self, way: int) -> float:
        centroid = self._beam["top_bars" if way > 0 else "bottom_bars"]["centroid"]
        return float(way * (self.half_height - (centroid or 0.2 * self.half_height)))

    def hoop_level(self, number: int) -> float:
        spacing = min(self._spacing, (self.beam_bar(1) - self.beam_bar(-1)) / self.hoops)
        return float((number - (self.hoops + 1) / 2) * spacing)

    def place(self, gauge: GaugeData) -> Point | None:
        position, words = gauge["position"], gauge["on"].lower().split()
        if gauge["hoop"]:
            sides = {"back": -self.column_bar, "front": self.column_bar}
            return float(sides.get(gauge["face"] or "") or position or 0.0), self.hoop_level(
                gauge["hoop"]
            )
        if position is not None and gauge["member"] == "beam":
            return position, self.beam_bar(-1 if "bottom" in words else 1)
        if position is not None and gauge["member"] == "column":
            return (-1 if {"outer", "back", "left"} & set(words) else 1) * self.column_bar, position
        return None
