"""What stands just outside a panel: a second scale, or a strip with the specimen's outline."""

from functools import partial
from typing import Literal, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox, ScaledTranslation, Transform

Side = Literal["top", "right"]

# The inches that each takes, by the label of its axes.
_SCALE, _STRIPS = "second scale", {"top": "outline above", "right": "outline beside"}
_INCHES = {_SCALE: 0.36, _STRIPS["top"]: 0.5, _STRIPS["right"]: 0.55}
_GAP = 0.04


def above(ax: Axes) -> Transform:
    """The axes' own coordinates, raised clear of what stands on them."""
    return _shifted(ax, 0.0, _taken(ax, _SCALE, _STRIPS["top"]))


def beside(ax: Axes) -> Transform:
    """The axes' own coordinates, moved clear of what stands to their right."""
    return _shifted(ax, _taken(ax, _STRIPS["right"]), 0.0)


def top_scale(ax: Axes, label: str, factor: float = 1.0) -> Axes | None:
    """A second scale, `factor` times the first.

    Tests that share axes keep it only while it is true of them all.
    """
    if earlier := _child(ax, _SCALE):
        if earlier.get_gid() != repr(factor):
            drop_top_scale(ax)
        return None
    scales = partial(np.multiply, factor), partial(np.multiply, 1 / factor)
    top = ax.secondary_xaxis("top", functions=scales)
    top.set(label=_SCALE, gid=repr(factor))
    top.set_xlabel(label, labelpad=3)
    top.tick_params(pad=1.5)
    return cast(Axes, top)


def drop_top_scale(ax: Axes) -> None:
    if earlier := _child(ax, _SCALE):
        earlier.remove()


def strip(ax: Axes, side: Side) -> Axes | None:
    """Bare axes along one side, on the same scale along it. None if there are some already."""
    name = _STRIPS[side]
    if _child(ax, name):
        return None

    def locate(*_: object) -> Bbox:
        box, gap, far = ax.bbox, _GAP * ax.figure.dpi, _INCHES[name] * ax.figure.dpi
        corners = (
            [[box.x0, box.y1 + gap], [box.x1, box.y1 + far]]
            if side == "top"
            else [[box.x1 + gap, box.y0], [box.x1 + far, box.y1]]
        )
        return Bbox(corners).transformed(ax.figure.transSubfigure.inverted())

    shared = {"sharex" if side == "top" else "sharey": ax}
    found = ax.inset_axes((0, 0, 1, 1), label=name, **shared)  # type: ignore[arg-type]
    found.set_axes_locator(locate)
    found.set_axis_off()
    return found


def _child(ax: Axes, name: str) -> Axes | None:
    named = (each for each in ax.child_axes if each.get_label() == name)
    return cast(Axes | None, next(named, None))


def _taken(ax: Axes, *names: str) -> float:
    return sum(_INCHES[name] for name in names if _child(ax, name))


def _shifted(ax: Axes, x: float, y: float) -> Transform:
    return ax.transAxes + ScaledTranslation(x, y, ax.figure.dpi_scale_trans)
