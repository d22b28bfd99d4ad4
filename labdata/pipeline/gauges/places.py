"""Where a gauge is, and what steel it is on."""

import re
from dataclasses import dataclass

from labdata.description.bars import shared_by
from labdata.description.gauges import Gauge
from labdata.description.specimen import DescribedSpecimen


@dataclass(frozen=True)
class Place:
    """`member` is 'hoop', 'beam', 'column', 'tie' or None. What is not described is None."""

    on: str
    member: str | None
    hoop: int | None
    face: str | None
    diameter: float | None
    yield_strength: float | None
    along_load: bool | None
    """For a hoop's leg; None if the name of its face does not say."""

    @property
    def resists_shear(self) -> bool:
        """Whether it is on a hoop leg that runs in the direction of loading."""
        return self.member == "hoop" and bool(self.along_load)


def place_of(gauge: Gauge, specimen: DescribedSpecimen) -> Place:
    on = " ".join((gauge.on or gauge.name).split())
    words = set(re.findall(r"[a-z]+", on.lower()))
    transverse = words & {"hoop", "tie", "stirrup"}
    hoop = re.search(r"\d+", on)
    member, steel = None, None
    if transverse and not words & {"column", "beam"}:
        member, steel = "hoop", shared_by(specimen.hoops.each)
    elif transverse and "column" in words:
        member = "tie"
    elif "column" in words:
        member, steel = "column", shared_by(specimen.column.bars.each)
    elif words & {"beam", "top", "bottom"} and not transverse:
        top = [layer for beam in specimen.beams for layer in beam.top_bars.each]
        bottom = [layer for beam in specimen.beams for layer in beam.bottom_bars.each]
        # A bar has only what all the layers that it could be in share.
        layers = top if "top" in words else bottom if "bottom" in words else top + bottom
        member, steel = "beam", shared_by(layers)
    face = re.search(r"\b(back|front|side)\b", f"{on} {gauge.name}".lower())
    named = gauge.face or (face[1] if face and member == "hoop" else None)
    return Place(
        on=f"hoop {hoop[0]}" if member == "hoop" and hoop else on,
        member=member,
        hoop=int(hoop[0]) if member == "hoop" and hoop else None,
        face=named,
        diameter=gauge.diameter or (steel or {}).get("diameter"),
        yield_strength=gauge.yield_strength or (steel or {}).get("yield_strength"),
        along_load=_along_load(named) if gauge.along_load is None else gauge.along_load,
    )


def _along_load(face: str | None) -> bool | None:
    """Names such as 'north' or 'inside' depend on how the specimen stood, and are not guessed."""
    words = set(re.findall(r"[a-z]+", face or "side"))
    along, across = "side" in words, bool(words & {"back", "front"})
    return None if along == across else along
