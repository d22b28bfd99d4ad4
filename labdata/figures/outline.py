"""The specimen's outline and steel, to draw gauges and their strains against."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from labdata.figures.canvas import ResultCanvas
from labdata.figures.margins import strip
from labdata.figures.staged import specimen_size
from labdata.figures.style import INK, TRACE
from labdata.result.parts import described
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData
from reduction.arrays import Floats

Point = tuple[float, float]
END_FACES = ("back", "front")
"""The faces whose legs run across the direction of loading."""
CONCRETE: dict[str, Any] = {"facecolor": "#EEEEEE", "edgecolor": INK, "linewidth": 0.7}


def can_sketch(data: ResultData) -> bool:
    specimen = (data["description"] or {}).get("specimen")
    return bool(
        specimen and specimen["joint"] and specimen["column"]["depth"] and specimen["beam"]["depth"]
    )


class Elevation:
    """Where things lie in the joint [mm]. Sizes that are not described take usual proportions."""

    def __init__(self, data: ResultData) -> None:
        specimen = described(data)["specimen"]
        column, self.kind, self._beam = specimen["column"], specimen["joint"], specimen["beam"]
        self.half_depth, self.half_height = column["depth"] / 2, self._beam["depth"] / 2
        self.half_width = (column["width"] or column["depth"]) / 2
        self.inset = 1.7 * (column["cover"] or 0.15 * self.half_depth)
        self.column_bar = self.half_depth - self.inset
        self.hoops = max(
            [specimen["hoops"]["sets"] or 0, *(each["hoop"] or 0 for each in data["gauges"])]
        )
        between_bars = self.beam_bar(1) - self.beam_bar(-1)
        self.spacing = min(specimen["hoops"]["spacing"] or np.inf, between_bars / (self.hoops or 1))

        def places(*members: str) -> list[float]:
            found = (each["position"] for each in data["gauges"] if each["member"] in members)
            return [each for each in found if each is not None]

        self.ties = sorted(set(places("tie")))
        self.long = 1.15 * max([2.6 * self.half_depth, *map(abs, places("beam"))])
        self.tall = 1.15 * max([1.7 * self.half_height, *map(abs, places("column", "tie"))])
        self.top = self.half_height if self.kind == "knee" else self.tall

    def outline(self) -> list[Point]:
        x, y = self.half_depth, self.half_height
        beam = [(x, -y), (self.long, -y), (self.long, y), (x, y)]
        other = [(-a, b) for a, b in reversed(beam)] if self.kind == "interior" else []
        return [(x, -self.tall), *beam, (x, self.top), (-x, self.top), *other, (-x, -self.tall)]

    def steel(self) -> list[tuple[list[Point], float]]:
        """Each bar, hoop and gauged tie, with the weight of its line."""
        x, left = self.column_bar, -self.long if self.kind == "interior" else -self.column_bar
        levels = [*map(self.hoop_level, range(1, self.hoops + 1)), *self.ties]
        return [
            *(([(way * x, -self.tall), (way * x, 0.98 * self.top)], 2.0) for way in (1, -1)),
            *(([(left, y), (self.long, y)], 2.0) for y in map(self.beam_bar, (1, -1))),
            *(([(-x, y), (x, y)], 0.8) for y in levels),
        ]

    def beam_bar(self, way: int) -> float:
        centroid = self._beam["top_bars" if way > 0 else "bottom_bars"]["centroid"]
        return float(way * (self.half_height - (centroid or 0.2 * self.half_height)))

    def hoop_level(self, number: int) -> float:
        return float((number - (self.hoops + 1) / 2) * self.spacing)

    def half_leg(self, face: str | None) -> float:
        return float((self.half_width if face in END_FACES else self.half_depth) - self.inset)

    def place(self, gauge: GaugeData) -> Point | None:
        position, words = gauge["position"], gauge["on"].lower().split()
        end = {"back": -self.column_bar, "front": self.column_bar}.get(gauge["face"] or "")
        if gauge["hoop"] and gauge["member"] == "hoop":
            return float(end or position or 0.0), self.hoop_level(gauge["hoop"])
        if position is None:
            return None
        if gauge["member"] == "beam":
            return position, self.beam_bar(-1 if "bottom" in words else 1)
        if gauge["member"] == "column":
            return (-1 if {"outer", "back", "left"} & set(words) else 1) * self.column_bar, position
        return (end or 0.0, position) if gauge["member"] == "tie" else None


def outline_alongside(canvas: ResultCanvas, gauges: Sequence[GaugeData], member: str) -> None:
    """The joint in a strip along the panel, with each gauge level with its strains.

    It is to scale along the strip only. Hoops are placed by their numbers.
    """
    upright = member != "beam"
    if not can_sketch(canvas.data) or not (ax := strip(canvas.ax, "right" if upright else "top")):
        return
    joint, scale = Elevation(canvas.data), canvas.display.scale("length")
    factor, offset = (1 / joint.spacing, (joint.hoops + 1) / 2) if member == "hoop" else (scale, 0)

    def placed(points: Sequence[Point]) -> Floats:
        found = np.reshape(np.array(points, dtype=float), (-1, 2))
        found[:, int(upright)] = found[:, int(upright)] * factor + offset
        return found

    ax.add_artist(Polygon(placed(joint.outline()), **CONCRETE))
    for points, weight in joint.steel():
        if upright or weight > 1:  # a strip above has no room for hoops
            _line(ax, placed(points), color=TRACE, linewidth=0.7 * weight)
    _stations(ax, placed([each for each in map(joint.place, gauges) if each]))
    if upright:
        stub = 1.9 * joint.half_depth
        ax.set_xlim(-stub if joint.kind == "interior" else -1.05 * joint.half_depth, stub)
        seen = placed([(0, way * 1.02 * joint.half_height) for way in (1, -1)])
    else:
        ax.set_ylim(-1.45 * joint.half_height, 1.45 * joint.half_height)
        seen = placed([(way * 1.05 * joint.half_depth, 0) for way in (1, -1)])
    _take_in(canvas.ax, seen, upright=upright)


def shade_joint(canvas: ResultCanvas, *, upright: bool) -> None:
    if depth := specimen_size(canvas.data, "beam" if upright else "column", "depth"):
        half = depth / 2 * canvas.display.scale("length")
        span = canvas.ax.axhspan if upright else canvas.ax.axvspan
        span(-half, half, color=TRACE, alpha=0.17, linewidth=0, label="Joint")


def leg_above(canvas: ResultCanvas, gauges: Sequence[GaugeData]) -> None:
    """One face of the column in plan, in a strip above the panel, with the leg and its gauges."""
    if not can_sketch(canvas.data) or not (ax := strip(canvas.ax, "top")):
        return
    joint, scale = Elevation(canvas.data), canvas.display.scale("length")
    leg = joint.half_leg(gauges[0]["face"]) * scale
    edge, wrap = leg + joint.inset * scale, leg + 0.3 * joint.inset * scale

    def corners(x: float, y: float) -> Floats:
        return np.array([(-x, 2), (-x, y), (x, y), (x, 2)])

    ax.add_artist(Polygon(corners(edge, 0.03), **CONCRETE))
    _line(ax, corners(wrap, 0.3), color=TRACE, linewidth=1.5)
    _line(ax, np.array([(-leg, 0.46), (leg, 0.46)]), color=TRACE, ls="", marker="o", markersize=7)
    _stations(ax, np.array([((each["position"] or 0) * scale, 0.3) for each in gauges]))
    ax.set_ylim(0, 1)
    _take_in(canvas.ax, corners(edge, 0), upright=False)


def _line(ax: Axes, points: Floats, **look: Any) -> None:
    """Without a say in the limits, which the strip shares with its panel."""
    ax.add_artist(Line2D(points[:, 0], points[:, 1], **look))


def _stations(ax: Axes, points: Floats) -> None:
    _line(ax, points, color=INK, linestyle="", marker="o", markersize=2.5, label="Stations")


def _take_in(ax: Axes, points: Floats, *, upright: bool) -> None:
    ax.update_datalim(points, updatex=not upright, updatey=upright)
    ax.autoscale()
