"""The whole test description."""

import copy
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from math import hypot
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from labdata.description.channels import Channel, Channels, Panel
from labdata.description.fields import (
    Displacement,
    JointStrain,
    JointStress,
    Load,
    LowerCase,
    Reach,
    Stiffness,
    Stretches,
    TomlTable,
    as_list,
)
from labdata.description.gauges import Deflection, Demec, Gauge, GaugeTable, Rotation
from labdata.description.logs import Log
from labdata.description.specimen import DescribedSpecimen
from labdata.errors import InputError, nearest, suggestion
from reduction.settings import YieldMethod

FORMAT_VERSION = 1


class Rig(TomlTable):
    loaded_at: Annotated[Literal["column", "beam", "diagonal"], LowerCase] | None = None
    p_delta: bool = False
    closing: Annotated[Literal["positive", "negative"], LowerCase] | None = None
    towards_beam: Annotated[Literal["positive", "negative"], LowerCase] | None = None


class DescribedAnalysis(TomlTable):
    ultimate_ratio: Annotated[float, Field(ge=0.5, le=0.99)] = 0.8
    yield_method: Annotated[YieldMethod | None, LowerCase] = None
    yield_displacement: Displacement | None = None
    theoretical_load: Load | None = None
    theoretical_stiffness: Stiffness | None = None
    exclude: Stretches = Field(default_factory=list)
    ductility_from: Annotated[Literal["ultimate", "ultimate_any_cycle"], LowerCase] = "ultimate"
    exclude_runs: Annotated[list[Annotated[int, Field(ge=1)]], BeforeValidator(as_list)] = Field(
        default_factory=list
    )
    force_sign: Literal[1, -1] | None = None
    strain_sign: Literal[1, -1] | None = None
    confirmed: Annotated[list[str], BeforeValidator(as_list)] = Field(default_factory=list)

    @property
    def method(self) -> YieldMethod:
        """The yield method behind the headline ductility and the runs' ductility factors."""
        return self.yield_method or ("given" if self.yield_displacement else "park")


class Report(TomlTable):
    """Defaults for how the result is shown."""

    units: Annotated[Literal["si", "us"], LowerCase] = "si"
    style: Annotated[Literal["colour", "journal", "thesis"], LowerCase] = "colour"
    width: Annotated[Literal["page", "column"], LowerCase] = "page"
    vector: Annotated[Literal["pdf", "svg", "none"], LowerCase] = "pdf"
    runs: list[Annotated[int, Field(ge=1)]] | None = None


def _unsigned(value: object) -> object:
    if isinstance(value, str):
        return value.strip().lstrip("-−")
    return -value if isinstance(value, int | float) and value < 0 else value


class DescribedPin(TomlTable):
    stress: JointStress | None = None
    strain: JointStrain | None = None
    displacement: Displacement | None = None

    @model_validator(mode="before")
    @classmethod
    def _as_magnitudes(cls, given: object) -> object:
        """A point of the negative direction may be written with its sign."""
        if not isinstance(given, dict):
            return given
        return {key: _unsigned(value) for key, value in given.items()}

    @model_validator(mode="after")
    def _says_where(self) -> Self:
        if not (self.stress or self.strain or self.displacement):
            raise InputError("give the point's stress, strain or displacement")
        return self


class Pins(TomlTable):
    A: DescribedPin | None = None
    B: DescribedPin | None = None
    C: DescribedPin | None = None
    D: DescribedPin | None = None

    def given(self) -> dict[str, DescribedPin]:
        return {name: pin for name, pin in self if isinstance(pin, DescribedPin)}


class KeyPoints(Pins):
    """Pins of the stronger direction, and of either one by name."""

    positive: Pins = Pins()
    negative: Pins = Pins()


class DirectionPins(TomlTable):
    ultimate: Reach | None = None
    yield_displacement: Reach | None = None


class Directions(TomlTable):
    positive: DirectionPins = DirectionPins()
    negative: DirectionPins = DirectionPins()


@dataclass
class Origin:
    """The tables as they were typed, and their file. Equality takes no account of them."""

    tables: dict[str, Any] = field(default_factory=dict, compare=False)
    path: Path | None = field(default=None, compare=False)
    guessed_encoding: str | None = field(default=None, compare=False)


class Description(TomlTable):
    """A checked test description. Its values are in kN, mm, MPa and radians."""

    format_version: int = FORMAT_VERSION
    specimen: DescribedSpecimen = DescribedSpecimen()
    rig: Rig = Rig()
    logs: Annotated[list[Log], BeforeValidator(lambda v: [v] if isinstance(v, dict) else v)] = (
        Field(default_factory=list)
    )
    channels: Channels = Channels.model_validate({})
    panel: Panel = Panel()
    demec: Demec | None = None
    gauges: list[Gauge] = Field(default_factory=list)
    gauge_table: GaugeTable | None = None
    rotations: list[Rotation] = Field(default_factory=list)
    deflections: list[Deflection] = Field(default_factory=list)
    analysis: DescribedAnalysis = DescribedAnalysis()
    directions: Directions = Directions()
    key_points: KeyPoints = KeyPoints()
    report: Report = Report()

    _origin: Origin = PrivateAttr(default_factory=Origin)

    @property
    def origin(self) -> Origin:
        return self._origin

    def __repr__(self) -> str:
        tables = [name for name in type(self).model_fields if name in self.model_fields_set]
        return (
            f"<Description of {self.specimen.name or 'a test'!r}: {', '.join(tables) or 'empty'}>"
        )

    @model_validator(mode="wrap")
    @classmethod
    def _remember_tables(cls, given: Any, check: Callable[[Any], Self]) -> Self:
        checked = check(given)
        if isinstance(given, dict):
            checked.origin.tables = copy.deepcopy(given)
        return checked

    @property
    def drift_length(self) -> float | None:
        """The measured displacement at unit drift [mm]."""
        height, length = self.specimen.column.height, self.specimen.beam.length
        if self.rig.loaded_at == "diagonal":
            return height * length / hypot(height, length) if height and length else None
        return {"column": height, "beam": length, None: None}[self.rig.loaded_at]

    def lacking(self, *keys: str) -> list[str]:
        """Those of the dotted keys that were left out."""
        return [key for key in keys if reduce(getattr, key.split("."), self) is None]

    def all_channels(self) -> list[Channel]:
        """Every channel that the description gives, wherever it stands."""
        given = [each for _, value in self.channels for each in as_list(value)]
        given += [gauge for face in self.panel.diagonals or [] for gauge in face]
        given += [gauge.channel for gauge in self.gauges] + [
            gauge.bowing.bow for gauge in self.gauges
        ]
        given += [gauge for frame in self.rotations for gauge in frame.gauges]
        given += [each.channel for each in self.deflections]
        return [part for each in given if isinstance(each, Channel) for part in each.family()]

    @model_validator(mode="after")
    def _names_are_meant(self) -> Self:
        """A name of the user's own that nothing refers to may be a misspelt role."""
        mentions = Counter(each.column for each in self.all_channels())
        for name, channel in self.channels.named.items():
            used = mentions[name] > (channel.column == name)
            bare = channel.model_fields_set == {"column"}
            if not used and (bare or nearest(name, Channels.model_fields, cutoff=0.8)):
                hint = suggestion(name, Channels.model_fields)
                raise InputError(f"channels.{name}: unknown key, and nothing refers to it; {hint}")
        return self

    @model_validator(mode="after")
    def _gauges_are_complete(self) -> Self:
        for table, names in (
            ("gauges", [gauge.name for gauge in self.gauges]),
            ("rotations", [frame.label for frame in self.rotations]),
        ):
            if len(set(names)) < len(names):
                twice = max(names, key=names.count)
                raise InputError(f"{table}: two are called {twice!r}; give each its own name")
        for gauge in self.gauges:
            if gauge.demec and not (self.demec and self.demec.strain_per_division):
                raise InputError(
                    f"gauges: {gauge.name!r} needs a [demec] table with the sheet's path and "
                    "either "
                    "gauge_factor, or gauge_length and dial_unit"
                )
        return self

    @model_validator(mode="after")
    def _first_log_stands_alone(self) -> Self:
        if self.logs and self.logs[0].method:
            raise InputError("logs: the others are fitted to the first log; align the later one")
        return self

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        joint, rig, channels = self.specimen.joint, self.rig, self.channels
        two = [len(each or []) == 2 for each in (channels.force, channels.displacement)]
        conflicts = {
            "rig.loaded_at: only a knee joint is loaded along a diagonal; use column or beam": (
                rig.loaded_at == "diagonal" and joint not in ("knee", None)
            ),
            "rig.closing: only a knee joint opens and closes; leave it out": (
                rig.closing and joint not in ("knee", None)
            ),
            "rig.p_delta: the axial load sways only in a rig loaded at the column of an interior "
            "or exterior joint; leave it out": (
                rig.p_delta and (rig.loaded_at in ("beam", "diagonal") or joint == "knee")
            ),
            "rig.p_delta needs specimen.axial_load; give it": (
                rig.p_delta and self.specimen.axial_load is None
            ),
            'channels: two actuators need joint = "interior" and rig.loaded_at = "beam"; give '
            "one force and one displacement otherwise": (
                any(two) and (joint not in ("interior", None) or rig.loaded_at != "beam")
            ),
            "channels.shear_strain and panel.diagonals both give the joint's strain; keep one": (
                channels.shear_strain and self.panel.diagonals
            ),
        }
        for message, conflicting in conflicts.items():
            if conflicting:
                raise InputError(message)
        for side, member in (("width", self.specimen.column), ("height", self.specimen.beam)):
            size = getattr(self.panel, side)
            if size and member.depth and size > 2 * member.depth:
                raise InputError(
                    f"panel.{side} is {size:.4g} mm, over twice the joint's {member.depth:.4g} mm; "
                    "check the number and its unit"
                )
        return self
