"""First cracking and first yields, as points of the record."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from labdata.result.doubts import IN_DOUBT, Marks, joint_sides
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import FirstYield, GaugeData

_STEEL = {"beam": "Beam bar", "column": "Column bar", "hoop": "Hoop", "tie": "Column tie"}


class Event(NamedTuple):
    name: str
    sample: int
    words: list[str]
    """Its marks, such as 'in doubt'."""


def first_events(data: ResultData, marks: Marks) -> list[Event]:
    """The joint's cracking, and the first yield of each kind of steel, if it is tied to the log."""
    cracks = [
        Event("Joint cracks", point["sample"], marks.words(f"{key}.key_points.A.stress"))
        for key, side in joint_sides(data).items()
        if (point := side["key_points"]["A"])
    ]
    events = sorted(cracks, key=lambda each: each.sample)[:1]
    firsts: dict[str | None, FirstYield] = {}
    for each in data["yields"]:
        firsts.setdefault(each["member"], each)
    for member, each in firsts.items():
        if each["sample"] is not None:
            # A DEMEC gauge shows only that yield came before it was read.
            verb = "yields" if each["stage"] is None else "has yielded"
            name = f"{_STEEL.get(member or '', 'Steel')} {verb}"
            # Any gauge on that kind of steel, at any stage so far, could have been the first.
            alike = [gauge for gauge in data["gauges"] if gauge["member"] == member]
            so_far = [
                i for i, s in enumerate(data["stages"]) if (s["sample"] or 0) <= each["sample"]
            ]
            words = [IN_DOUBT] if strains_in_doubt(data, marks, alike, so_far) else []
            events.append(Event(name, each["sample"], words))
    return events


def strains_in_doubt(
    data: ResultData,
    marks: Marks,
    gauges: Iterable[GaugeData],
    stages: Collection[int] | None = None,
) -> bool:
    """Whether a doubt covers any of these gauges, at these stages or else at any."""
    if marks.in_doubt("stages"):
        return True
    names = {each["name"] for each in gauges}
    for doubt in marks.about("strains"):
        rows = [row for row in data["strains"] if doubt["about"] in (row["doubts"] or ())]
        # One that names no strain in particular covers them all.
        if not rows or any(
            row["gauge"] in names and (stages is None or row["stage_index"] in stages)
            for row in rows
        ):
            return True
    return False
