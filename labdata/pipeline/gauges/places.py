"""Where a gauge is, and what steel it is on."""

import re
from dataclasses import dataclass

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
        member, steel = "hoop", specimen.hoops.model_dump()
    elif "column" in words and not transverse:
        member, steel = "column", specimen.column.bars.model_dump()
    elif words & {"beam", "top", "bottom"} and not transverse:
        top, bottom = specimen.beam.top_bars.model_dump(), specimen.beam.bottom_bars.model_dump()
        # A bar that is not said to be either has what the two layers share.
        shared = {name: value for name, value in top.items() if bottom[name] == value}
        member, steel = "beam", top if "top" in words else bottom if "bottom" in words else shared
    face = re.search(r"\b(back|front|side)\b", f"{on} {gauge.name}".lower())
    return Place(
        on=f"hoop {hoop[0]}" if member == "hoop" and hoop else on,
        member=member,
        hoop=int(hoop[0]) if member == "hoop" and hoop else None,
        face=gauge.face or (face[1] if face and member == "hoop" else None),
        diameter=gauge.diameter or (steel or {}).get("diameter"),
        yield_strength=gauge.yield_strength or (steel or {}).get("yield_strength"),
    )
