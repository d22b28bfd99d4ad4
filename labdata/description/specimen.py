"""The description's [specimen] tables."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.description.fields import (
    AxialLoad,
    ConcreteStrength,
    Count,
    Detail,
    Diameter,
    LowerCase,
    Offset,
    Section,
    Span,
    SteelModulus,
    SteelStrength,
    TensileStrength,
    TomlTable,
)
from labdata.errors import InputError


def _upper_case(value: object) -> object:
    return value.strip().upper() if isinstance(value, str) else value


class DescribedBars(TomlTable):
    count: Count | None = None
    diameter: Diameter | None = None
    yield_strength: SteelStrength | None = None
    ultimate_strength: SteelStrength | None = None


class BeamBars(DescribedBars):
    centroid: Detail | None = None


class ColumnBars(BeamBars):
    per_face: Count | None = None

    @model_validator(mode="after")
    def _faces_share_the_bars(self) -> Self:
        if self.per_face and self.count and 2 * self.per_face > self.count:
            raise InputError("two faces of per_face bars are more than count; check both")
        return self


class DescribedColumn(TomlTable):
    width: Section | None = None
    depth: Section | None = None
    height: Span | None = None
    cover: Detail | None = None
    bars: ColumnBars = ColumnBars()


class DescribedBeam(TomlTable):
    width: Section | None = None
    depth: Section | None = None
    length: Span | None = None
    lever_arm: Section | None = None
    anchorage: Section | None = None
    top_bars: BeamBars = BeamBars()
    bottom_bars: BeamBars = BeamBars()

    @property
    def between_bars(self) -> float | None:
        """Distance between the centroids of the top and bottom bars."""
        top, bottom = self.top_bars.centroid, self.bottom_bars.centroid
        return self.depth - top - bottom if self.depth and top and bottom else None


class DescribedHoops(TomlTable):
    sets: Annotated[int, Field(ge=0, le=50)] | None = None
    legs: Annotated[int, Field(ge=0, le=20)] | None = None
    diameter: Diameter | None = None
    spacing: Detail | None = None
    yield_strength: SteelStrength | None = None

    @property
    def absent(self) -> bool:
        """True if the joint is described as having none."""
        return self.sets == 0 or self.legs == 0


class DescribedSpecimen(TomlTable):
    name: Annotated[str, BeforeValidator(lambda v: str(v) if type(v) is int else v)] | None = None
    synthetic: bool = False
    joint: Annotated[Literal["interior", "exterior", "knee"], LowerCase] | None = None
    concrete_strength: ConcreteStrength | None = None
    axial_load: AxialLoad | None = None
    steel_modulus: SteelModulus = 200_000.0
    failure_mode: Annotated[Literal["J", "BJ", "B"], BeforeValidator(_upper_case)] | None = None
    transverse_beams: Annotated[int, Field(ge=0, le=2)] = 0
    transverse_beam_width: Section | None = None
    slab: bool = False
    tensile_strength: TensileStrength | None = None
    eccentricity: Offset = 0.0
    column: DescribedColumn = DescribedColumn()
    beam: DescribedBeam = DescribedBeam()
    hoops: DescribedHoops = DescribedHoops()

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        column, beam = self.column, self.beam
        sides = min(filter(None, (column.width, column.depth)), default=None)
        widest = max(filter(None, (column.width, beam.width)), default=None)
        from_face = "half the beam's depth, being measured from the nearer face"
        offset = abs(self.eccentricity)
        # Each value, times a factor, must be less than the limit.
        limits = (
            ("beam.lever_arm", beam.lever_arm, 1, beam.depth, "the beam's depth"),
            ("beam.top_bars.centroid", beam.top_bars.centroid, 2, beam.depth, from_face),
            ("beam.bottom_bars.centroid", beam.bottom_bars.centroid, 2, beam.depth, from_face),
            ("beam.depth", beam.depth, 1.5, column.height, "two thirds of column.height"),
            ("column.depth", column.depth, 1, beam.length, "beam.length"),
            ("column.cover", column.cover, 3, sides, "a third of the column's side"),
            ("eccentricity", offset, 2, widest, "half the wider member's width"),
            ("eccentricity", offset, 1, column.width, "the column's width"),
        )
        for key, value, times, limit, words in limits:
            if value and limit and value * times >= limit:
                raise InputError(
                    f"{key} is {value:.4g} mm, but must be less than {words} "
                    f"({limit / times:.4g} mm); check both"
                )
        if self.axial_load and self.concrete_strength and column.width and column.depth:
            crushing = self.concrete_strength * column.width * column.depth / 1000
            if abs(self.axial_load) > 1.5 * crushing:
                raise InputError(
                    f"axial_load is {self.axial_load:.4g} kN, far more than the column can carry "
                    f"({crushing:.4g} kN); check the number and its unit"
                )
        return self
