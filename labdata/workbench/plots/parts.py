"""What the plots share."""

from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from labdata.units.display import legible

Figure = dict[str, Any]
Trace = dict[str, Any]

BLUE, INK, GREY, ORANGE, GREEN = "#0060a0", "#1b1b1b", "#c4c9ce", "#c8500a", "#00795c"


def plain(text: object) -> str:
    """Plotly takes tags in any text as markup, links among them."""
    return escape(legible(str(text)), quote=False)


def axis(title: str, limits: tuple[float, float] | None = None, **more: object) -> dict[str, Any]:
    return {
        "title": {"text": plain(title), "standoff": 4},
        "gridcolor": "#eef0f2",
        "zerolinecolor": "#9aa0a6",
        "automargin": True,
        "exponentformat": "none",
        **({"range": list(limits), "autorange": False} if limits else {"autorange": True}),
        **more,
    }


def figure(traces: list[Trace], *, synthetic: bool = False, **layout: Any) -> Figure:
    notes = list(layout.pop("annotations", []))
    if synthetic:
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "showarrow": False}
        notes.append({"text": "synthetic data", "font": {"color": "#767676"}, **corner})
    return {
        "data": traces,
        "layout": {
            "margin": {"l": 50, "r": 10, "t": 8, "b": 36},
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
            "showlegend": False,
            "hovermode": "closest",
            "annotations": notes,
            **layout,
        },
        "config": {"displayModeBar": False, "doubleClick": "autosize", "showTips": False},
    }


def trace(x: ArrayLike, y: ArrayLike, mode: str, **look: Any) -> Trace:
    """It does not answer to the mouse, unless `look` says so."""
    x, y = (np.ascontiguousarray(each, dtype=float) for each in (x, y))
    return {"type": "scatter", "x": x, "y": y, "mode": mode, "hoverinfo": "skip", **look}
