"""How a figure shows that a point is in doubt, pinned or confirmed."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from labdata.figures.style import INK, PURPLE
from labdata.result.doubts import CONFIRMED, IN_DOUBT, PINNED, Marks, listed, name_of

_OUTLINES: dict[str, dict[str, Any]] = {
    IN_DOUBT: {"marker": "o", "markersize": 13, "color": PURPLE, "markeredgewidth": 1.5},
    PINNED: {"marker": "D", "markersize": 10, "color": INK, "markeredgewidth": 0.8},
    CONFIRMED: {"marker": "p", "markersize": 13, "color": INK, "markeredgewidth": 0.8},
}


def outline(ax: Axes, x: float, y: float, words: Iterable[str]) -> None:
    """Draw round a point the outline of each of its marks."""
    for word in words:
        if look := _OUTLINES.get(word):
            label = once(ax, word.capitalize())
            (line,) = ax.plot(
                x,
                y,
                linestyle="",
                markerfacecolor="none",
                zorder=4,
                clip_on=False,
                label=label,
                **look,
            )
            line.set_in_layout(False)


def second_opinion(ax: Axes, x: ArrayLike, y: ArrayLike) -> None:
    """A line at the other value of a number in doubt."""
    ax.plot(x, y, "-.", color=PURPLE, linewidth=1.2, label=once(ax, "Second opinion"))


def caveat(marks: Marks, *keys: str) -> str:
    """A heading that names those of a figure's sources that are in doubt, or nothing."""
    doubted = [name_of(key) for key in keys if marks.in_doubt(key)]
    return f"In doubt: {listed(doubted)}" if doubted else ""


def once(ax: Axes, label: str) -> str | None:
    """The label, unless the legend has it already."""
    return None if label in ax.get_legend_handles_labels()[1] else label
