"""The description's [specimen] tables."""

from math import isclose
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.description.bars import BeamBars, ColumnBars, DescribedHoops
from labdata.description.fields import (
    AxialLoad,
    ConcreteStrength,
    Detail,
    LowerCase,
    Offset,
    Section,
    Span,
    SteelModulus,
    TensileStrength,
    TomlTable,
)
from labdata.errors import InputError

CYLINDER_PER_CUBE = 0.8


def _upper_case(value: object) -> object:
    return value.strip().upper() if isinstance(value, str) else value


class Concrete(TomlTable):
    """A cube strength stands in for a cylinder strength that is not given."""

    concrete_strength: ConcreteStrength | None = None
    cube_strength: ConcreteStrength | None = None

    @property
    def converted(self) -> bool:
        """Whether the cylinder strength is that worked out from the cubes."""
        cube, cylinder = self.cube_strength, self.concrete_strength
        return bool(cube and cylinder and isclose(cylinder, CYLINDER_PER_CUBE * cube))

    @model_validator(mode="after")
    def _from_cubes(self) -> Self:
        if self.concrete_strength or not self.cube_strength:
            return self
        return self.model_copy(update={"concrete_strength": CYLINDER_PER_CUBE * self.cube_strength})


class DescribedColumn(Concrete):
    width: Section | None = None
    depth: Section | None = None
    height: Span | None = None
    cover: Detail | None = None
    bars: ColumnBars = ColumnBars()


class BeamSide(TomlTable):
    """What may differ between the two beams of an interior joint."""

    width: Section | None = None
    depth: Section | None = None
    length: Span | None = None
    lever_arm: Section | None = None
    top_bars: BeamBars = BeamBars()
    bottom_bars: BeamBars = BeamBars()

    @property
    def between_bars(self) -> float | None:
        """Distance between the centroids of the top and bottom bars."""
        top, bottom = self.top_bars.centroid, self.bottom_bars.centroid
        return self.depth - top - bottom if self.depth and top and bottom else None


class DescribedBeam(BeamSide, Concrete):
    anchorage: Section | None = None
    anchorage_along_bar: Section | None = None
    slab_bars: BeamBars | None = None


class DescribedSpecimen(Concrete):
    """Its own concrete is the joint's, and also that of a member that gives none."""

    name: Annotated[str, BeforeValidator(lambda v: str(v) if type(v) is int else v)] | None = None
    synthetic: bool = False
    joint: Annotated[Literal["interior", "exterior", "knee"], LowerCase] | None = None
    axial_load: AxialLoad | None = None
    steel_modulus: SteelModulus = 200_000.0
    failure_mode: Annotated[Literal["J", "BJ", "B"], BeforeValidator(_upper_case)] | None = None
    transverse_beams: Annotated[int, Field(ge=0, le=2)] = 0
    transverse_beam_width: Section | None = None
    slab: bool = False
    headed_bars: bool | None = None
    plain_bars: bool | None = None
    tensile_strength: TensileStrength | None = None
    eccentricity: Offset = 0.0
    column: DescribedColumn = DescribedColumn()
    beam: DescribedBeam = DescribedBeam()
    other_beam: BeamSide | None = None
    hoops: DescribedHoops = DescribedHoops()

    @property
    def beams(self) -> list[DescribedBeam]:
        """The beam, and then the other if it is described. That is alike in what it leaves out."""
        if not self.other_beam:
            return [self.beam]
        own = {key: value for key, value in self.other_beam if value not in (None, BeamBars())}
        if own.get("depth", self.beam.depth) != self.beam.depth:
            own.setdefault("lever_arm", None)
        return [self.beam, self.beam.model_copy(update=own)]

    def mean_of_beams(self, key: str) -> float | None:
        """A size of the beam, or its mean over two unlike beams. A lever arm has its default."""
        values = [
            getattr(beam, key) or (beam.between_bars if key == "lever_arm" else None)
            for beam in self.beams
        ]
        return sum(filter(None, values)) / len(values) if all(values) else None

    @model_validator(mode="after")
    def _follows_from_members(self) -> Self:
        implied: dict[str, object] = {}
        if self.beam.slab_bars:
            if "slab" in self.model_fields_set and not self.slab:
                raise InputError("beam.slab_bars need a slab; leave out slab = false, or the bars")
            implied["slab"] = True
        if self.column.concrete_strength and not self.concrete_strength:
            implied["concrete_strength"] = self.column.concrete_strength
        return self.model_copy(update=implied) if implied else self

    @model_validator(mode="after")
    def _beams_are_whole(self) -> Self:
        if self.other_beam and self.joint not in ("interior", None):
            raise InputError("other_beam: only an interior joint has a second beam; leave it out")
        slab = self.beam.slab_bars
        if slab and not (slab.count and slab.diameter and slab.yield_strength and slab.centroid):
            raise InputError(
                "beam.slab_bars needs count, yield_strength, centroid, and a size, diameter or "
                "area; give them all"
            )
        return self

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for name, beam in zip(("beam", "other_beam"), self.beams, strict=False):
            self._check_sizes(name, beam)
        self.check_axial_load("axial_load")
        return self

    def _check_sizes(self, name: str, beam: DescribedBeam) -> None:
        column = self.column
        sides = min(filter(None, (column.width, column.depth)), default=None)
        widest = max(filter(None, (column.width, beam.width)), default=None)
        from_face = "half the beam's depth, being measured from the nearer face"
        offset = abs(self.eccentricity)
        # Each value, times a factor, must be less than the limit.
        limits = (
            (f"{name}.lever_arm", beam.lever_arm, 1, beam.depth, "the beam's depth"),
            *(
                (f"{name}.{key}.centroid", layer.centroid, 2, beam.depth, from_face)
                for key in ("top_bars", "bottom_bars", "slab_bars")
                for layer in (getattr(beam, key) or BeamBars()).each
            ),
            (f"{name}.depth", beam.depth, 1.5, column.height, "two thirds of column.height"),
            ("column.depth", column.depth, 1, beam.length, f"{name}.length"),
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

    def check_axial_load(self, name: str) -> None:
        """Refuse a load that the column could not carry. `name` is what the message calls it."""
        column = self.column
        strength = column.concrete_strength or self.concrete_strength
        if self.axial_load and strength and column.width and column.depth:
            crushing = strength * column.width * column.depth / 1000
            if abs(self.axial_load) > 1.5 * crushing:
                raise InputError(
                    f"{name} is {self.axial_load:.4g} kN, far more than the column can carry "
                    f"({crushing:.4g} kN); check the number and its unit"
                )
