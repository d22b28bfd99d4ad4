"""Text that finds its own place on a panel: numbers on curves, and names beside points."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Annotation, Text

from labdata.figures.style import INK
from reduction.arrays import Floats

_WAYS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)], float)
_ALONG = np.array([0.5, 0.3, 0.7])  # of each stretch of a curve
_PAST_THE_END = 3.5  # points
_MOST_POINTS = 2500  # of one line, as obstacles
_STEP = 2.0  # points between the obstacles along a line
_TOUCHING = np.array([3.0, 3.0])  # points
_NOWHERE = np.empty((0, 2))
_CLEAR = 5.0  # points from anything else, beyond which a place is no better


@dataclass(frozen=True, eq=False)
class _Label:
    text: Annotation
    anchors: Floats
    gaps: tuple[float, ...] = ()
    """The distances from the anchor that are tried [points]; none for a number on its curve."""
    curve: Line2D | None = None
    at_ends: bool = False


class Labels(Artist):
    """Places its labels each time that the axes are drawn, when their size and limits are known."""

    zorder = -1  # so that it is drawn before its labels

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax, self._labels = ax, list[_Label]()
        self.set_in_layout(False)
        ax.add_artist(self)

    @classmethod
    def of(cls, ax: Axes) -> "Labels":
        """Tests on the same axes share one, so that their labels keep apart."""
        return next((each for each in ax.artists if isinstance(each, cls)), None) or cls(ax)

    def numbers(self, curve: Artist) -> bool:
        return any(each.curve is curve for each in self._labels)

    def on_curve(self, curve: Line2D, text: str, *, at_ends: bool = True, **look: Any) -> None:
        """Set the text in the curve or at an end, wherever it stands clearest of the others."""
        if len(points := _finite(np.asarray(curve.get_xydata(), dtype=float))):
            box = {"boxstyle": "round,pad=0.1", "facecolor": "white", "linewidth": 0}
            note = self._note(text, points[0], bbox=box, **look)
            self._labels.append(
                _Label(note, points, () if len(points) > 1 else (3, 8), curve, at_ends)
            )

    def beside(self, x: float, y: float, text: str, *, leader: bool = False, **look: Any) -> None:
        """Set the text near a point; with a `leader` line, as far off as it needs."""
        if leader:
            look["arrowprops"] = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 3}
            look["bbox"] = {"boxstyle": "square,pad=0.1", "facecolor": "white", "linewidth": 0}
        gaps = (10.0, 18.0, 28.0, 40.0, 55.0) if leader else (2.5, 4.5, 6.5)
        point = np.array([x, y])
        self._labels.append(_Label(self._note(text, point, **look), point[None], gaps))

    def _note(self, text: str, at: Floats, **look: Any) -> Annotation:
        look = {"fontsize": 8, "color": INK, "zorder": 5, **look}
        note = self._ax.annotate(
            text,
            (at[0], at[1]),
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            parse_math=False,
            **look,
        )
        note.set_in_layout(False)
        return note

    def draw(self, renderer: RendererBase) -> None:
        if not self._labels:
            return
        ax, point = self._ax, float(np.asarray(renderer.points_to_pixels(1.0)))
        lines = {line: _along(line, point) for line in ax.lines if line.get_visible()}
        outlines = [np.asarray(each.get_verts()) for each in ax.patches if type(each) is Polygon]
        # No label may hide a marker or an outline, even of its own curve.
        fixed = [_markers(line, point) for line in lines] + [_dotted(e / point) for e in outlines]
        frame, taken = ax.bbox.get_points() / point, np.empty((0, 4))
        for label in self._labels:
            label.text.xyann = (0, 0)
            label.text.update_positions(renderer)
            half = np.array(Text.get_window_extent(label.text, renderer).size) / point / 2 + 0.7
            anchors, offsets = _choices(label, ax.transData.transform(label.anchors) / point, half)
            places = ax.transData.transform(anchors) / point + offsets
            cost = 2 * _hidden(places, half, _together(fixed)) + 0.15 * np.hypot(*offsets.T)
            cost += self._confusion(label, places, offsets, half, lines)
            if label.text.arrow_patch:  # a leader through a mark would seem to point at it
                marks = _together([*fixed, taken[:, :2]])
                for share in np.linspace(0.1, 0.7, 7):
                    cost += 15 * _hidden(places - share * offsets, _TOUCHING, marks).clip(max=1)
            overlap = (half + taken[:, 2:] - np.abs(places[:, None] - taken[:, :2])).min(axis=2)
            cost += (100 * (overlap > 0) + 10 * overlap.clip(0)).sum(axis=1)
            cost += 1000 * ((places - half < frame[0]) | (places + half > frame[1])).any(axis=1)
            best = int(cost.argmin())
            label.text.xy, label.text.xyann = tuple(anchors[best]), tuple(offsets[best])
            taken = np.vstack([taken, [*places[best], *half]])

    def _confusion(
        self,
        label: _Label,
        places: Floats,
        offsets: Floats,
        half: Floats,
        lines: dict[Line2D, Floats],
    ) -> Floats:
        """For each place, how much the label would hide other lines or be taken for theirs."""
        others = _together(each for line, each in lines.items() if line is not label.curve)
        cost = _hidden(places, half, others, shy=not label.gaps)
        if not label.gaps:  # an end that two curves share does not tell them apart
            rivals = [
                each
                for line, each in lines.items()
                if line is not label.curve and self.numbers(line)
            ]
            shared = _hidden((places - offsets)[-2:], _TOUCHING, _together(rivals)) > 0
            cost[-2:] += 200 * (shared | (not label.at_ends))
        for share in (0.2, 0.4, 0.6) if label.text.arrow_patch else ():
            cost += 0.3 * _hidden(places - share * offsets, _TOUCHING, others)  # under the leader
        return cost


def _together(groups: Iterable[Floats]) -> Floats:
    return np.vstack([_NOWHERE, *groups])


def _finite(points: Floats) -> Floats:
    return points[np.isfinite(points).all(axis=1)]


def _choices(label: _Label, on_page: Floats, half: Floats) -> tuple[Floats, Floats]:
    """The places to try, each as an anchor in the data and an offset [points]."""
    points = label.anchors
    if label.gaps:
        reach = 1 / np.hypot(*_WAYS.T)[:, None]
        offsets = np.vstack([_WAYS * (half + gap * reach) for gap in label.gaps])
        return np.repeat(points, len(offsets), axis=0), offsets
    within = (points[:-1, None] + np.diff(points, axis=0)[:, None] * _ALONG[:, None]).reshape(-1, 2)
    onward = on_page[[0, -1]] - on_page[[1, -2]]
    onward /= np.abs(onward).max(axis=1, keepdims=True).clip(1e-9)
    offsets = np.vstack([np.zeros_like(within), onward * (half + _PAST_THE_END)])
    return np.vstack([within, points[[0, -1]]]), offsets


def _on_page(line: Line2D, point: float) -> Floats:
    xy = np.asarray(line.get_xydata(), dtype=float).reshape(-1, 2)
    return _finite(line.get_transform().transform(xy) / point)


def _markers(line: Line2D, point: float) -> Floats:
    if line.get_marker() in ("None", "", None):
        return _NOWHERE
    every = line.get_markevery()
    centres = _on_page(line, point)
    if isinstance(every, list) and len(centres) == len(np.asarray(line.get_xydata())):
        centres = centres[every]
    centres = centres[:_MOST_POINTS, None]
    return np.reshape(centres + _WAYS * line.get_markersize() / 2.2, (-1, 2))


def _along(line: Line2D, point: float) -> Floats:
    return _NOWHERE if line.get_linestyle() == "None" else _dotted(_on_page(line, point))


def _dotted(xy: Floats) -> Floats:
    """Evenly spaced places along a path."""
    if len(xy) < 2:
        return _NOWHERE
    travel = np.append(0, np.hypot(*np.diff(xy, axis=0).T).cumsum())
    at = np.linspace(0, travel[-1], min(_MOST_POINTS, int(travel[-1] / _STEP) + 2))
    return np.column_stack([np.interp(at, travel, each) for each in xy.T])


def _hidden(places: Floats, half: Floats, obstacles: Floats, *, shy: bool = False) -> Floats:
    """How many obstacles a label would hide at each place. A `shy` one also shuns near ones."""
    low, high = places.min(axis=0) - half - _CLEAR, places.max(axis=0) + half + _CLEAR
    near = obstacles[((obstacles > low) & (obstacles < high)).all(axis=1)]
    apart = (np.abs(places[:, None] - near) - half).max(axis=2)
    count = (apart < 0).sum(axis=1).astype(float)
    if not shy:
        return np.asarray(count)
    # Where curves merge, a number would belong to any of them.
    nearest = np.linalg.norm(places[:, None] - near, axis=2).min(axis=1, initial=_CLEAR)
    return np.asarray(count - apart.min(axis=1, initial=_CLEAR) + 10 * (_CLEAR - nearest))
