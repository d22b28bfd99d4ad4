"""Strain in the column's ties, above and below the joint."""

from collections.abc import Sequence
from typing import Unpack

from matplotlib.axes import Axes

from labdata.figures.canvas import Look, ResultCanvas
from labdata.figures.outline import outline_alongside, shade_joint
from labdata.figures.readings import compare_readings
from labdata.figures.staged import NO_FACE, heading, known_way, pick, position_of
from labdata.result import Result
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData


def tie_faces(data: ResultData) -> dict[str, list[GaugeData]]:
    """The gauges on column ties whose height is given, by face and from the bottom."""
    found: dict[str, list[GaugeData]] = {}
    for gauge in sorted(data["gauges"], key=position_of):
        if gauge["member"] == "tie" and gauge["position"] is not None:
            found.setdefault(gauge["face"] or NO_FACE, []).append(gauge)
    return found


def column_tie_strain(
    result: Result,
    ax: Axes | None = None,
    *,
    face: str | None = None,
    direction: int = 1,
    runs: Sequence[int] | None = None,
    **options: Unpack[Look],
) -> Axes:
    """Strain in the column's ties against their height, as in Renton's Fig. 7.7."""
    canvas = ResultCanvas(result, ax, **options)
    face, gauges = pick(tie_faces(canvas.data), face, "face of column ties")
    overlaid = canvas.ax.has_data()
    direction = known_way(canvas.data, direction, gauges)
    # No line runs through the joint, whose hoops strain quite differently.
    sides = [[each for each in gauges if (position_of(each) > 0) == up] for up in (True, False)]
    groups = [each for each in sides if each]
    stages = compare_readings(canvas, groups, "position", direction, runs, upright=True)
    shade_joint(canvas, upright=True)
    outline_alongside(canvas, gauges, "tie")
    heights = [position_of(each) * canvas.display.scale("length") for each in gauges]
    if len(groups) == 1 and any(heights) and not overlaid:  # the far side would only be blank
        nearest, farthest = min(heights, key=abs), max(heights, key=abs)
        canvas.ax.set_ylim(*sorted((0.6 * nearest, 1.12 * farthest)))
    subject = "column ties" if face == NO_FACE else f"{face} ties"
    return canvas.finish(
        canvas.display.label("Strain", "microstrain"),
        canvas.display.label("Height above beam axis", "length"),
        heading(canvas, subject, gauges, direction, stages),
    )
