"""The description's [demec], [[gauges]], [[rotations]] and [[deflections]] tables."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from labdata.description.channels import ChannelOrName
from labdata.description.fields import (
    BarStrain,
    Detail,
    DialUnit,
    Diameter,
    GaugeFactor,
    LowerCase,
    NameOrNumber,
    Position,
    Section,
    SteelStrength,
    StudLength,
    TomlTable,
    as_list,
)
from labdata.errors import InputError
from labdata.units.parsing import split_quantity

Label = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]
Shape = Annotated[Literal["arc", "pinned", "fixed"], LowerCase]
Faces = Annotated[list[Label], Field(min_length=1, max_length=2), BeforeValidator(as_list)]


class Replacement(TomlTable):
    """New studs, first read at `stage`."""

    column: Label
    stage: Label
    strain: BarStrain | None = None


class Demec(TomlTable):
    path: str
    sheet: NameOrNumber | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    gauge_factor: GaugeFactor | None = None
    gauge_length: Detail | None = None
    dial_unit: DialUnit | None = None
    reference: Label | None = None
    stud_length: StudLength | None = None
    stage: str | None = None
    date: str | None = None
    time: str | None = None
    sample: str | None = None
    run: str | None = None
    load: str | None = None
    dial: Annotated[Literal["rises", "falls"], LowerCase] = "rises"
    wraps_at: Annotated[int, Field(ge=0)] | None = None
    zero: Annotated[Literal["before axial load", "after axial load"], LowerCase] | None = None
    shape: Shape | None = None
    replaced: Annotated[list[Replacement], BeforeValidator(as_list)] = Field(default_factory=list)

    @property
    def strain_per_division(self) -> float | None:
        """Negative for a dial that falls in tension."""
        size = self.gauge_factor
        if self.dial_unit and self.gauge_length:
            size = self.dial_unit / self.gauge_length
        return -size if size and self.dial == "falls" else size

    @model_validator(mode="before")
    @classmethod
    def _negative_factor(cls, written: Any) -> Any:
        """A minus sign on the gauge factor is another way to say that the dial falls."""
        factor = written.get("gauge_factor") if isinstance(written, dict) else None
        if not (isinstance(factor, str) and factor.strip().startswith(("-", "−"))):
            return written
        if str(written.get("dial", "falls")).lower() != "falls":
            raise InputError("a negative gauge_factor means that the dial falls; leave dial out")
        return {**written, "gauge_factor": factor.strip()[1:], "dial": "falls"}

    @model_validator(mode="after")
    def _one_factor(self) -> Self:
        if self.gauge_factor and self.dial_unit:
            raise InputError("give either gauge_factor, or gauge_length and dial_unit")
        return self


class Bowing(TomlTable):
    stud_length: StudLength | None = None
    span: Section | None = None
    shape: Shape | None = None
    bow: ChannelOrName | None = None
    paired: Label | None = None
    second: Faces | None = None
    second_length: StudLength | None = None
    _span_unit: str = PrivateAttr("")

    @property
    def span_unit(self) -> str:
        """The unit in which the span was written."""
        return self._span_unit

    @model_validator(mode="wrap")
    @classmethod
    def _one_method(cls, written: Any, check: Any) -> Any:
        bowing = check(written)
        if sum(each is not None for each in (bowing.bow, bowing.paired, bowing.second)) > 1:
            raise InputError("give only one of bow, paired and second")
        if (bowing.second is None) != (bowing.second_length is None):
            raise InputError("second and second_length go together; give both")
        if isinstance(written, dict) and bowing.span:
            bowing._span_unit = split_quantity(written["span"])[1]
        return bowing


class Gauge(TomlTable):
    name: Label
    on: str | None = None
    face: Annotated[str, LowerCase] | None = None
    along_load: bool | None = None
    position: Position | None = None
    demec: Faces | None = None
    channel: ChannelOrName | None = None
    bowing: Bowing = Bowing()
    diameter: Diameter | None = None
    yield_strength: SteelStrength | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if (self.demec is None) == (self.channel is None):
            raise InputError(
                f"{self.name!r} needs either demec or channel; a DEMEC and an electric gauge at "
                "one place are two gauges"
            )
        if self.channel and "bowing" in self.model_fields_set:
            raise InputError(
                f"{self.name!r} is electric, and bowing is removed from DEMEC gauges only"
            )
        return self


class GaugeTable(TomlTable):
    """A text file or worksheet that lists gauges, one to a row."""

    path: str
    sheet: NameOrNumber | None = None
    encoding: str | None = None


class Rotation(TomlTable):
    """A pair of gauges on a frame, on opposite sides of a member."""

    member: Annotated[Literal["column above", "column below", "beam", "second beam"], LowerCase]
    gauges: Annotated[list[ChannelOrName], Field(min_length=2, max_length=2)]
    separation: Section
    length: Section | None = None
    start: Position = 0.0
    name: str | None = None

    @property
    def label(self) -> str:
        return self.name or self.member


class Deflection(TomlTable):
    member: Annotated[Literal["column", "beam"], LowerCase]
    position: Position
    channel: ChannelOrName
    support: bool = False

    @model_validator(mode="after")
    def _support_is_a_columns(self) -> Self:
        if self.support and (self.member != "column" or not self.position):
            raise InputError("a support is at an end of the column; give that member and position")
        return self
