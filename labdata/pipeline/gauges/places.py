"""Where a gauge is, and what steel it is on."""

import re
from dataclasses import dataclass

from labdata.description.bars import shared_by
from labdata.description.gauges import Gauge
from labdata.description.specimen import DescribedSpecimen


@dataclass(frozen=True)
class Place:
    """`member` is 'hoop', 'beam', 'column' or None. A size that is not described is None."""

    on: str
    member: str | None
    hoop: int | None
    face: str | None
    diameter: float | None
    yield_strength: float | None

    @property
    def resists_shear(self) -> bool:
        """Whether it is on a hoop leg that runs in the direction of loading."""
        return self.member == "hoop" and self.face not in ("back", "front")


def place_of(gauge: Gauge, specimen: DescribedSpecimen) -> Place:
    on = " ".join((gauge.on or gauge.name).split())
    words = set(re.findall(r"[a-z]+", on.lower()))
    transverse = words & {"hoop", "tie", "stirrup"}
    hoop = re.search(r"\d+", on)
    member, steel = None, None
    if transverse and not words & {"column", "beam"}:
        member, steel = "hoop", shared_by(specimen.hoops.each)
    elif "column" in words and not transverse:
        member, steel = "column", shared_by(specimen.column.bars.each)
    elif words & {"beam", "top", "bottom"} and not transverse:
        top = [layer for beam in specimen.beams for layer in beam.top_bars.each]
        bottom = [layer for beam in specimen.beams for layer in beam.bottom_bars.each]
        # A bar has only what all the layers that it could be in share.
        layers = top if "top" in words else bottom if "bottom" in words else top + bottom
        member, steel = "beam", shared_by(layers)
    face = re.search(r"\b(back|front|side)\b", f"{on} {gauge.name}".lower())
    return Place(
        on=f"hoop {hoop[0]}" if member == "hoop" and hoop else on,
        member=member,
        hoop=int(hoop[0]) if member == "hoop" and hoop else None,
        face=gauge.face or (face[1] if face and member == "hoop" else None),
        diameter=gauge.diameter or (steel or {}).get("diameter"),
        yield_strength=gauge.yield_strength or (steel or {}).get("yield_strength"),
    )
