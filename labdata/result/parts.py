"""Parts of a result that a test may not have. Each function raises `Lacking` if it does not."""

from typing import NamedTuple

from labdata.description.loading import saved_description
from labdata.result.rows import loaded_directions
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import DirectionData
from labdata.result.schema.gauges import GaugeData, StageData
from labdata.result.schema.joint import JointData
from labdata.result.schema.keys import Row
from labdata.result.schema.models import TheoryData

_NO_STRESS = "the joint's stress is not known; its report says what that needs"


class Lacking(Exception):
    """A test does not have what a figure or a number needs. The message is the reason."""


class HoopReadings(NamedTuple):
    stage: StageData
    strains: list[tuple[GaugeData, float]]
    """Each gauge that was read, and its microstrain."""


def described(data: ResultData) -> Row:
    if not data["description"]:
        raise Lacking("there is no test description")
    return data["description"]


def directions(data: ResultData) -> dict[str, DirectionData]:
    if found := dict(loaded_directions(data)):
        return found
    raise Lacking("neither direction has an envelope")


def peak_force(data: ResultData) -> float:
    return max(abs(each["peak"]["force"]) for each in directions(data).values())


def unit_drift(data: ResultData) -> float:
    """The displacement, in the result's unit, that makes a drift of 1."""
    if (unit := data["units"]["displacement"]) == "rad":
        return 1.0
    if unit != "mm":
        raise Lacking("the displacement's unit is unknown")
    if length := saved_description(described(data)).drift_length:
        return length
    raise Lacking("the description lacks rig.loaded_at or the loaded member's length")


def concrete_strength(data: ResultData) -> float:
    if strength := described(data)["specimen"]["concrete_strength"]:
        return float(strength)
    raise Lacking("the description lacks specimen.concrete_strength")


def theory(data: ResultData) -> TheoryData:
    described(data)
    if data["theory"]:
        return data["theory"]
    model = data["models"]["renton"]
    if model["missing"]:
        raise Lacking("there is no theoretical load; `labdata predict` shows what renton lacks")
    if model["reason"]:
        raise Lacking(f"there is no theoretical load ({model['reason'].rstrip('.')})")
    raise Lacking("a theoretical load needs rig.loaded_at, and channels with known units")


def joint(data: ResultData) -> JointData:
    described(data)
    if not data["joint"]:
        raise Lacking(_NO_STRESS)
    return data["joint"]


def stressed_joint(data: ResultData) -> JointData:
    if (found := joint(data))["ordinate"] != "stress":
        raise Lacking(_NO_STRESS)
    return found


def hoop_readings(data: ResultData) -> list[HoopReadings]:
    """The stages at which a hoop was read, without gauges whose bowing is left in."""
    described(data)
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
