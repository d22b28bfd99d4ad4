"""What several figures and tables take from a specimen. Each raises Lacking if it cannot."""

from math import sqrt
from typing import NamedTuple

from labdata.comparison.specimens import Lacking
from labdata.result.rows import Data, Row, loaded_directions
from labdata.units.display import Display

ROOT_STRESS = "root_stress"
"""The kind of a stress over the root of the concrete strength."""


class SpecimenDisplay(Display):
    """Knows one kind more: `ROOT_STRESS`."""

    def scale(self, kind: str | None) -> float:
        return sqrt(super().scale("stress")) if kind == ROOT_STRESS else super().scale(kind)

    def unit(self, kind: str | None) -> str:
        return f"√{super().unit('stress')}" if kind == ROOT_STRESS else super().unit(kind)


class HoopReadings(NamedTuple):
    stage: Row
    strains: list[tuple[Row, float]]
    """Each gauge that was read, and its microstrain."""


def directions(data: Data) -> dict[str, Row]:
    if found := dict(loaded_directions(data)):
        return found
    raise Lacking("neither direction has an envelope")


def peak_force(data: Data) -> float:
    return float(max(abs(each["peak"]["force"]) for each in directions(data).values()))


def concrete_strength(data: Data) -> float:
    if strength := _described(data)["specimen"]["concrete_strength"]:
        return float(strength)
    raise Lacking("the description lacks specimen.concrete_strength")


def theory(data: Data) -> Row:
    _described(data)
    if data["theory"]:
        return dict(data["theory"])
    model = data["models"].get("renton", {})
    if model.get("missing"):
        raise Lacking("there is no theoretical load; `labdata predict` shows what renton lacks")
    if reason := model.get("reason"):
        raise Lacking(f"there is no theoretical load ({reason.rstrip('.')})")
    raise Lacking("a theoretical load needs rig.loaded_at, and channels with known units")


def stressed_joint(data: Data) -> Row:
    _described(data)
    if data["joint"] and data["joint"]["ordinate"] == "stress":
        return dict(data["joint"])
    raise Lacking("the joint's stress is not known; its report says what that needs")


def hoop_readings(data: Data) -> list[HoopReadings]:
    """The stages at which a hoop was read, without gauges whose bowing is left in."""
    _described(data)
    gauges = [each for each in data["gauges"] if each["member"] == "hoop"]
    usable = {each["name"]: each for each in gauges if each["usable"]}
    if not usable:
        raise Lacking("bowing is left in every hoop gauge" if gauges else "no hoop was gauged")
    stages = [HoopReadings(stage, []) for stage in data["stages"]]
    for row in data["strains"]:
        if row["gauge"] in usable and row["strain"] is not None:
            stages[row["stage_index"]].strains.append((usable[row["gauge"]], row["strain"]))
    if read := [each for each in stages if each.strains]:
        return read
    raise Lacking("the hoop gauges have no readings")


def _described(data: Data) -> Row:
    if not data["description"]:
        raise Lacking("there is no test description")
    return dict(data["description"])
