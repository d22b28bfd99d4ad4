"""First cracking and first yields, as points of the record."""

from typing import NamedTuple

from labdata.result.doubts import IN_DOUBT, Marks, joint_sides
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import FirstYield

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
    words = [IN_DOUBT] if strains_in_doubt(marks) else []
    firsts: dict[str | None, FirstYield] = {}
    for each in data["yields"]:
        firsts.setdefault(each["member"], each)
    for member, each in firsts.items():
        if each["sample"] is not None:
            # A DEMEC gauge shows only that yield came before it was read.
            verb = "yields" if each["stage"] is None else "has yielded"
            events.append(
                Event(f"{_STEEL.get(member or '', 'Steel')} {verb}", each["sample"], words)
            )
    return events


def strains_in_doubt(marks: Marks) -> bool:
    return marks.in_doubt("stages") or marks.in_doubt("strains")
