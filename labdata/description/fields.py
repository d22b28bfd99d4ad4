"""The kinds of value in a description, each with the range that is plausible for it."""

from functools import partial
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from labdata.errors import InputError
from labdata.units.parsing import STANDARD, kind_of, quantity, split_quantity


class TomlTable(BaseModel):
    """A table of the description. Dimensional values are held in kN, mm, MPa and radians."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


def _plausible(kind: str, least: float, most: float, value: object) -> float:
    number = quantity(value, kind)
    if not least <= number <= most:
        unit = STANDARD[kind]
        raise InputError(
            f"{value!r} is {number:.4g} {unit}, which is implausible here (expected {least:g} to "
            f"{most:g} {unit}); check the number and its unit"
        )
    return number


def _within(kind: str, least: float, most: float) -> BeforeValidator:
    return BeforeValidator(partial(_plausible, kind, least, most))


# Wide enough for small-scale models and bridge joints, narrow enough to catch a wrong unit.
Section = Annotated[float, _within("length", 40, 4000)]
Span = Annotated[float, _within("length", 200, 20_000)]
Detail = Annotated[float, _within("length", 3, 1000)]
Diameter = Annotated[float, _within("length", 2, 65)]
BarArea = Annotated[float, _within("area", 3, 3400)]
Offset = Annotated[float, _within("length", -2000, 2000)]
Displacement = Annotated[float, _within("length", 0.001, 3000)]
ConcreteStrength = Annotated[float, _within("stress", 4, 220)]
TensileStrength = Annotated[float, _within("stress", 0.3, 25)]
SteelStrength = Annotated[float, _within("stress", 120, 2200)]
JointStress = Annotated[float, _within("stress", 0.05, 500)]
JointStrain = Annotated[float, _within("strain", 1e-6, 0.3)]
AxialLoad = Annotated[float, _within("force", -50_000, 100_000)]
Load = Annotated[float, _within("force", 0.01, 100_000)]
Stiffness = Annotated[float, _within("stiffness", 0.001, 100_000)]
Count = Annotated[int, Field(ge=1, le=200)]
Position = Annotated[float, _within("length", -20_000, 20_000)]
StudLength = Annotated[float, _within("length", 1, 150)]
DialUnit = Annotated[float, _within("length", 1e-5, 0.1)]
GaugeFactor = Annotated[float, _within("strain", 1e-7, 1e-3)]
BarStrain = Annotated[float, _within("strain", -0.2, 0.2)]
SteelModulus = Annotated[float, _within("stress", 30_000, 250_000)]
Seconds = Annotated[float, _within("time", -1e8, 1e8)]
Interval = Annotated[float, _within("time", 1e-7, 1e6)]
Excitation = Annotated[float, _within("voltage", 0.1, 30)]
RatedOutput = Annotated[float, _within("bridge output", 0.01, 2000)]


def as_list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _name_or_number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError("give a name in quotes, or a number counted from 1")
    return value


def _moment(value: object) -> int | float:
    if isinstance(value, str):
        return quantity(value, "time")
    if type(value) is not int or value < 0:
        raise InputError('give a sample counted from 0, or a time in quotes such as "512 s"')
    return value


def _reach(value: object) -> str | float:
    """Kept as written, since the record may be in millimetres, in radians or in no known unit."""
    fix = 'give a displacement such as "30 mm", or a bare number if the log has no units'
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(fix)
    number, unit = split_quantity(value) if isinstance(value, str) else (value, "")
    if not number or (unit and kind_of(unit, "length") not in ("length", "strain")):
        raise InputError(fix)
    return value


def _stretches(value: object) -> object:
    """One pair of moments stands for a list of one."""
    pairs = as_list(value)
    return pairs if all(isinstance(pair, list) for pair in pairs) else [pairs]


LowerCase = BeforeValidator(
    lambda value: value.strip().lower() if isinstance(value, str) else value
)
NameOrNumber = Annotated[str | int, BeforeValidator(_name_or_number)]
Reach = Annotated[str | float, BeforeValidator(_reach)]
Moment = Annotated[int | float, BeforeValidator(_moment)]
"""A sample if it is an int, and a time in seconds if it is a float."""
Stretches = Annotated[
    list[Annotated[list[Moment], Field(min_length=2, max_length=2)]], BeforeValidator(_stretches)
]
