"""The history, the loops and the joint's curve, with as many real samples as can be seen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from labdata.result import Result
from labdata.result.doubts import Marks, joint_sides
from labdata.result.headline import display_of
from labdata.result.places import Spot, spots
from labdata.result.rows import loaded_directions
from labdata.result.series import Series, known_series
from labdata.workbench.plots.parts import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Figure,
    Trace,
    axis,
    figure,
    trace,
)
from reduction.arrays import Floats, Indices, telling_samples

Limits = tuple[float, float]
LOGGED = "logged/"
"""Begins the name of a series that is from a log, and not from the record."""

_MOST_DRAWN, _MOST_DOTTED, _MOST_NUMBERED, _MOST_BREAKS = 6000, 400, 90, 400
_JOINT_SERIES = {"stress": "joint_stress", "shear_force": "joint_shear_force", "force": "force"}


@dataclass
class Looking:
    """What the user has zoomed in on or picked. Nothing here changes a result."""

    series: str = "displacement"
    window: tuple[int, int] | None = None
    """The first and last sample that all three plots show."""
    boxes: dict[str, tuple[Limits | None, Limits | None]] = field(default_factory=dict)
    picked: int | None = None
    stretches: list[tuple[int, int]] = field(default_factory=list)
    """Shaded: one that was dragged over, or those of a doubt."""
    ringed: list[Spot] = field(default_factory=list)
    dragging: str = "zoom"


def series_of(result: Result) -> dict[str, Series]:
    """Those that the history can show, by name in the record."""
    known = {k: v for k, v in known_series(result.view).items() if k in result.record}
    for name, each in result.record.items():
        if str(name).startswith("channel_"):
            known[str(name)] = Series(f"{each.attrs['long_name']} ({each.attrs['units']})", None)
    return {name: each for name, each in known.items() if name not in ("time", "run")}


def has_joint_curve(result: Result) -> bool:
    return bool(result.view["joint"]) and "joint_strain" in result.record


class Curves:
    """The plots of one result."""

    def __init__(self, result: Result, logged: Mapping[str, Floats]) -> None:
        """`logged` are channels before any repair, by their names."""
        self.result, self._data, self._display = result, result.view, display_of(result.view)
        self.series, self.length = series_of(result), result.record.sizes["sample"]
        self._marks, self._spots = Marks(self._data), list(spots(self._data))
        self._logged = {LOGGED + name: values for name, values in logged.items()}
        self.series |= {LOGGED + name: Series(f"{name}, as logged", None) for name in logged}
        self._overviews: dict[str, Trace] = {}

    def history(self, looking: Looking) -> Figure:
        name = looking.series
        first, last = looking.window or (0, self.length - 1)
        values, scale = self._values(name)
        samples = first + _thinned(
            np.arange(last + 1 - first, dtype=float), values[first : last + 1]
        )
        traces = [self._line(samples, samples, values[samples] * scale)]
        runs = [each for each in self._data["runs"] if first <= each["peak_sample"] <= last]
        if len(runs) <= _MOST_NUMBERED:
            peaks = np.array([each["peak_sample"] for each in runs], dtype=int)
            tips = values[peaks] * scale
            traces.append(
                trace(
                    peaks,
                    tips,
                    "text",
                    text=[f"<s>{r['run']}</s>" if r["excluded"] else str(r["run"]) for r in runs],
                    textposition=["top center" if tip >= 0 else "bottom center" for tip in tips],
                    textfont={"size": 9, "color": "#555"},
                    cliponaxis=False,
                )
            )
        if looking.picked is not None:
            traces.append(_pointer(looking.picked, values[looking.picked] * scale))
        left_out = self._data["provenance"]["settings"]["exclude"]
        shades = [(a, b, GREY) for a, b in left_out if isinstance(a + b, int)]
        shades += [(a, b, ORANGE) for a, b in looking.stretches]
        return figure(
            traces,
            xaxis=axis("Sample; runs are numbered at their peaks", (first, last)),
            yaxis=axis(self._label(name), fixedrange=True),
            shapes=[_shade(*each) for each in shades],
            dragmode=looking.dragging,
            selectdirection="h",
            selections=[],
            hoverdistance=-1,
            margin={"l": 50, "r": 10, "t": 14, "b": 36},
        )

    def loops(self, looking: Looking) -> Figure:
        envelopes = [
            (each["envelope"]["displacement"], each["envelope"]["force"])
            for _, each in loaded_directions(self._data)
        ]
        return self._against("loops", "displacement", "force", envelopes, looking)

    def joint(self, looking: Looking) -> Figure:
        assert self._data["joint"]
        ordinate = self._data["joint"]["ordinate"]
        envelopes = [
            side["direction"] * np.abs([curve["strain"], curve[ordinate]])
            for side in joint_sides(self._data).values()
            if (curve := side["envelope"])
        ]
        return self._against("joint", "joint_strain", _JOINT_SERIES[ordinate], envelopes, looking)

    def _against(
        self, curve: str, across: str, up: str, envelopes: list[Any], looking: Looking
    ) -> Figure:
        (x, wide), (y, high) = self._values(across), self._values(up)
        x_limits, y_limits = looking.boxes.get(curve, (None, None))
        first, last = looking.window or (0, self.length - 1)
        traces = []
        if looking.window:
            if curve not in self._overviews:
                rest, look = _thinned(x, y), {"color": GREY, "width": 1}
                self._overviews[curve] = trace(x[rest] * wide, y[rest] * high, "lines", line=look)
            traces.append(self._overviews[curve])
        part = slice(first, last + 1)
        seen_x = x[part]
        if x_limits or y_limits:
            seen = _crosses(x[part] * wide, x_limits) & _crosses(y[part] * high, y_limits)
            seen_x = np.where(np.r_[seen, False] | np.r_[False, seen], seen_x, np.nan)
        kept = _thinned(seen_x, y[part])
        traces.append(self._line(first + kept, seen_x[kept] * wide, y[part][kept] * high))
        for along, heights in envelopes:
            along, heights = np.multiply(along, wide), np.multiply(heights, high)
            traces.append(trace(along, heights, "lines", line={"color": INK, "width": 1.6}))
        traces += self._points(curve, looking, wide, high)
        if looking.picked is not None:
            traces.append(_pointer(x[looking.picked] * wide, y[looking.picked] * high))
        return figure(
            traces,
            synthetic=self._data["synthetic"],
            xaxis=axis(self._label(across), x_limits),
            yaxis=axis(self._label(up), y_limits),
            hoverdistance=-1,
        )

    def _points(self, curve: str, looking: Looking, wide: float, high: float) -> list[Trace]:
        own = [each for each in self._spots if each.curve == curve]
        doubted = [self._marks.in_doubt(each.key) for each in own]
        pinned = [self._marks.pinned(each.key) for each in own]
        colours = [
            ORANGE if d else GREEN if p else INK for d, p in zip(doubted, pinned, strict=True)
        ]
        labels = [
            f"<b>{each.label}{'?' if doubt else ' (pinned)' if pin else ''}</b>"
            for each, doubt, pin in zip(own, doubted, pinned, strict=True)
        ]
        rings = [each for each in looking.ringed if each.curve == curve]
        corners = [each for each in own if ".yield." in each.key]
        return [
            # The yield point is the corner of an idealised curve, and need not be on the envelope.
            trace(
                [x * wide for each in corners for x in (0, each.x, np.nan)],
                [y * high for each in corners for y in (0, each.y, np.nan)],
                "lines",
                line={"color": INK, "width": 1, "dash": "dot"},
            ),
            trace(
                [each.x * wide for each in own],
                [each.y * high for each in own],
                "markers+text",
                name="points",
                cliponaxis=False,
                text=labels,
                textposition=[_beside(each) for each in own],
                textfont={"color": colours},
                marker={"size": 8, "color": colours, "line": {"color": "white", "width": 1}},
            ),
            trace(
                [each.x * wide for each in rings],
                [each.y * high for each in rings],
                "markers",
                name="doubted",
                marker={"size": 26, "symbol": "circle-open", "color": ORANGE, "line": {"width": 3}},
            ),
        ]

    def _line(self, samples: Indices, x: Any, y: Floats) -> Trace:
        return trace(
            x,
            y,
            "lines+markers" if np.isfinite(x + y).sum() <= _MOST_DOTTED else "lines",
            name="record",
            customdata=np.ascontiguousarray(samples),
            hoverinfo="all",
            hovertemplate="%{x:.5~r}, %{y:.4~r}<br>sample %{customdata}<extra></extra>",
            line={"color": BLUE, "width": 1},
            marker={"size": 4, "color": BLUE},
        )

    def _values(self, name: str) -> tuple[Floats, float]:
        if name in self._logged:
            return self._logged[name], 1.0
        return self.result.record[name].to_numpy(), self._display.scale(self.series[name].kind)

    def _label(self, name: str) -> str:
        return self._display.label(*self.series[name])


def _thinned(x: Floats, y: Floats) -> Indices:
    """The telling samples, and the first of each gap so that no line is drawn across it."""
    if (present := np.isfinite(x) & np.isfinite(y)).all():
        return telling_samples(x, y, _MOST_DRAWN)
    there, breaks = np.flatnonzero(present), np.flatnonzero(present[:-1] & ~present[1:]) + 1
    kept = there[telling_samples(x[there], y[there], _MOST_DRAWN)]
    # A channel that is read at every other sample would otherwise have no line at all.
    lengths = np.r_[there, len(x)][np.searchsorted(there, breaks)] - breaks
    breaks = breaks if len(breaks) <= _MOST_BREAKS else breaks[lengths > 1][:_MOST_DRAWN]
    return np.unique(np.concatenate([kept, breaks, breaks - 1]))


def _crosses(values: Floats, limits: Limits | None) -> Any:
    """For each step between samples, whether it comes within the limits."""
    low, high = sorted(limits or (-np.inf, np.inf))
    return (np.fmax(values[:-1], values[1:]) >= low) & (np.fmin(values[:-1], values[1:]) <= high)


def _beside(spot: Spot) -> str:
    """Outside the loops, and away from the next point."""
    above, inwards = ("top", "left") if spot.y >= 0 else ("bottom", "right")
    if spot.label in ("Yield", "A", "B"):
        return f"{above} {inwards}"
    if spot.label == "End":
        return f"middle {inwards}"
    if spot.label == "Any cycle":
        return f"{'bottom' if above == 'top' else 'top'} {inwards}"
    return f"{above} center"


def _pointer(x: float, y: float) -> Trace:
    look = {"size": 13, "symbol": "x-thin", "line": {"color": "#d0006f", "width": 2.5}}
    return trace([x], [y], "markers", name="picked", marker=look)


def _shade(first: int, last: int, colour: str) -> dict[str, Any]:
    edges = {"x0": first, "x1": last, "y0": 0, "y1": 1, "yref": "paper"}
    look = {"fillcolor": colour, "opacity": 0.3, "line": {"color": colour, "width": 2}}
    return {"type": "rect", "layer": "below", **edges, **look}
