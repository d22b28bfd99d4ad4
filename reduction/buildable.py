"""Geometry that cannot be built, though each of its values is plausible alone."""

from dataclasses import replace
from math import isnan, nan
from typing import Any, NamedTuple

from reduction.specimen import Beam, Specimen

_SLACK = 1.02  # drawings round their sizes


class Fault(NamedTuple):
    """One of the dotted `fields` must be wrong, as `text` says."""

    fields: tuple[str, ...]
    text: str


def faults(specimen: Specimen) -> list[Fault]:
    """A value that is not known is NaN, and so makes no fault."""
    column, hoops, found = specimen.column, specimen.hoops, []
    if specimen.beam.anchorage > _SLACK * column.depth:
        text = (
            f"beam.anchorage is {specimen.beam.anchorage:.4g} mm, but the column is only "
            f"{column.depth:.4g} mm deep; give the bars' horizontal length, without the hook's tail"
        )
        found.append(Fault(("beam.anchorage",), text))
    deepest = max(each.centroid for each in column.bars.each)
    # An inner row of bars may lie at mid-depth, but the outermost may not.
    if 2 * column.bars.centroid >= column.depth or 2 * deepest > _SLACK * column.depth:
        text = (
            f"the column's bars lie {deepest:.4g} mm from its face, at or beyond its mid-depth; "
            "give column.bars.centroid from the nearer face"
        )
        found.append(Fault(("column.bars.centroid",), text))
    if hoops.absent:
        return found
    room = max(map(_room_for_hoops, specimen.unlike_beams or (specimen.beam,)))
    if (hoops.sets - 1) * hoops.spacing > _SLACK * room:
        text = (
            f"{hoops.sets:g} sets of hoops at {hoops.spacing:.4g} mm do not fit in the "
            f"{room:.4g} mm between the beam's top and bottom bars; check hoops.sets and "
            "hoops.spacing"
        )
        found.append(Fault(("hoops.sets", "hoops.spacing"), text))
    elif hoops.sets > 1 and hoops.spacing * _SLACK < hoops.diameter:
        text = (
            f"hoops of {hoops.diameter:.4g} mm do not fit at a spacing of {hoops.spacing:.4g} mm; "
            "check hoops.diameter and hoops.spacing"
        )
        found.append(Fault(("hoops.diameter", "hoops.spacing"), text))
    if any(side <= 2 * (column.cover + hoops.diameter) for side in (column.width, column.depth)):
        text = (
            "the cover and the hoops leave the column no core; check column.cover and "
            "hoops.diameter"
        )
        found.append(Fault(("column.cover", "hoops.diameter"), text))
    return found


def _room_for_hoops(beam: Beam) -> float:
    """Between the outermost bars, or the beam's whole depth if their place is not known."""
    edges = (min(e.centroid for e in bars.each) for bars in (beam.top_bars, beam.bottom_bars))
    return beam.depth - sum(edge for edge in edges if not isnan(edge))


def without(specimen: Specimen, *found: Fault) -> Specimen:
    """The specimen with the faults' fields unknown."""

    def blanked(part: Any, path: list[str]) -> Any:
        name, *rest = path
        if rest:
            return replace(part, **{name: blanked(getattr(part, name), rest)})
        # A nominal area or a layer would go on giving what the diameter or the centroid gave.
        more: dict[str, Any] = {"one_area": None, "kinds": ()} if name == "diameter" else {}
        if name == "centroid":
            more["layers"] = tuple(replace(each, centroid=nan) for each in part.layers)
        return replace(part, **{name: nan}, **more)

    for fault in found:
        for field in fault.fields:
            specimen = blanked(specimen, field.split("."))
    return specimen
