"""The description's [channels] and [panel] tables."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from labdata.description.fields import (
    Excitation,
    LowerCase,
    Moment,
    NameOrNumber,
    RatedOutput,
    Section,
    Stretches,
    TomlTable,
    as_list,
)
from labdata.errors import InputError
from labdata.units.parsing import kind_of, split_quantity


def _known_unit(unit: str) -> str:
    kind_of(unit)
    return unit


def _with_unit(text: str) -> str:
    number, unit = split_quantity(text)
    if not number or not unit:
        raise InputError(f'{text!r} needs a number other than zero and a unit, as in "50 kN/V"')
    return text


def _zero(value: object) -> object:
    fix = 'give "start", or the value at zero, such as "1.2 mm"'
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(fix)
    if isinstance(value, str) and value != "start":
        try:
            split_quantity(value)
        except InputError:
            raise InputError(fix) from None
    return value


Unit = Annotated[str, AfterValidator(_known_unit)]
WithUnit = Annotated[str, AfterValidator(_with_unit)]
Point = Annotated[list[float], Field(min_length=2, max_length=2)]


class Calibration(TomlTable):
    """One of: a factor; a capacity with its rated output; a polynomial; points; a bridge."""

    factor: WithUnit | None = None
    capacity: WithUnit | None = None
    output: RatedOutput | None = None
    polynomial: Annotated[list[float], Field(min_length=2, max_length=10)] | None = None
    points: Annotated[list[Point], Field(min_length=2)] | None = None
    gives: Unit | None = None
    bridge: Annotated[Literal["quarter", "half", "full"], LowerCase] | None = None
    gauge_factor: Annotated[float, Field(ge=0.5, le=250)] | None = None
    excitation: Excitation | None = None
    gain: Annotated[float, Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        needs = {"factor": None, "capacity": "output", "polynomial": "gives", "points": "gives"}
        needs["bridge"] = "gauge_factor"
        given = self.model_fields_set
        kinds = given & set(needs)
        if len(kinds) != 1:
            raise InputError(f"give exactly one of {', '.join(needs)}")
        kind = kinds.pop()
        allowed = {kind, needs[kind], "excitation", "gain"}
        if needs[kind] not in {None, *given}:
            raise InputError(f"{kind} needs {needs[kind]} beside it")
        if given - allowed:
            raise InputError(f"{min(given - allowed)} does not go with {kind}; leave it out")
        if self.points and len({reading for reading, _ in self.points}) < len(self.points):
            raise InputError("two points have the same reading; give each reading once")
        return self


def _as_calibration(value: object) -> object:
    return {"factor": value} if isinstance(value, str | int | float) else value


def _as_table(value: object) -> object:
    return value if isinstance(value, dict | Channel) else {"column": value}


def _as_stretches(value: object) -> object:
    return [each if isinstance(each, list) else [each, each] for each in as_list(value)]


class Channel(TomlTable):
    """A column of a log, or a sum of other channels, and what is done to it."""

    column: NameOrNumber | None = None
    log: NameOrNumber | None = None
    add: Annotated[list["ChannelOrName"], BeforeValidator(as_list)] = Field(default_factory=list)
    subtract: Annotated[list["ChannelOrName"], BeforeValidator(as_list)] = Field(
        default_factory=list
    )
    unit: Unit | None = None
    calibration: Annotated[Calibration, BeforeValidator(_as_calibration)] | None = None
    zero: Annotated[str | float, BeforeValidator(_zero)] | None = None
    sign: Literal[1, -1] = 1
    scale: Annotated[float, Field(gt=0)] = 1.0
    resets: Annotated[Stretches, BeforeValidator(_as_stretches)] = Field(default_factory=list)
    until: Moment | None = None
    exclude: Stretches = Field(default_factory=list)

    def family(self) -> Iterator["Channel"]:
        """This channel and all those written inside it."""
        yield self
        for part in (*self.add, *self.subtract):
            yield from part.family()

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if self.column is None and self.log is None and not self.add:
            raise InputError("give its column, or the channels to add")
        return self


def _as_faces(value: object) -> object:
    faces = as_list(value)
    if any(isinstance(face, list) for face in faces):
        return faces
    if len(faces) > 2:
        raise InputError('for two faces, write a pair for each: [["D1", "D2"], ["D3", "D4"]]')
    return [faces]


ChannelOrName = Annotated[Channel, BeforeValidator(_as_table)]
OneOrTwo = Annotated[
    list[ChannelOrName], Field(min_length=1, max_length=2), BeforeValidator(as_list)
]
Channel.model_rebuild()


AXIAL_LOAD = "axial_load"
"""Held among the named channels: as a fixed role it would make their like names misspellings."""


class Channels(TomlTable):
    """The fixed roles, and any channels that the user names."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, ChannelOrName]

    force: OneOrTwo | None = None
    displacement: OneOrTwo | None = None
    time: ChannelOrName | None = None
    shear_strain: ChannelOrName | None = None
    joint_shear: ChannelOrName | None = None

    @property
    def force_is_zeroed(self) -> bool:
        """Whether the user has said where the force's zero is."""
        return any(each.zero is not None for each in self.force or [])

    @property
    def named(self) -> dict[str, Channel]:
        return self.__pydantic_extra__


class Panel(TomlTable):
    width: Section | None = None
    height: Section | None = None
    diagonals: (
        Annotated[list[OneOrTwo], Field(min_length=1, max_length=2), BeforeValidator(_as_faces)]
        | None
    ) = None
    trusted: bool = False
