"""A beam-column joint specimen, in N, mm and MPa. A value that is not known is NaN."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import isnan, nan

from reduction import indices, joint_shear
from reduction.section import Layer, Section

HOOK = 15.0
"""The diameters that a 90° hook adds: a tail of 12, and a bend as in Renton's (1972) unit 4."""


@dataclass(frozen=True)
class Bars:
    """Longitudinal bars: of one size, or several `layers` as `Bars.of` joins them.

    `centroid` is measured from the nearer face. `one_area` is of one bar, if not πd²/4.
    """

    count: float = nan
    diameter: float = nan
    yield_strength: float = nan
    centroid: float = nan
    ultimate_strength: float = nan
    one_area: float | None = None
    layers: tuple["Bars", ...] = ()

    @classmethod
    def of(cls, *parts: "Bars") -> "Bars":
        """The diameter is the largest; the strengths and the centroid are weighted by area."""
        layers = tuple(layer for part in parts for layer in part.each)
        if len(layers) == 1:
            return layers[0]
        count, area = sum(each.count for each in layers), sum(each.area for each in layers)
        yield_strength, centroid, ultimate = (
            sum(getattr(each, name) * each.area for each in layers) / area
            for name in ("yield_strength", "centroid", "ultimate_strength")
        )
        diameter = nan if isnan(area) else max(each.diameter for each in layers)
        return cls(count, diameter, yield_strength, centroid, ultimate, area / count, layers)

    @property
    def each(self) -> tuple["Bars", ...]:
        return self.layers or (self,)

    @property
    def outermost(self) -> "Bars":
        """The layers within a diameter of that nearest the face."""
        reach = min(each.centroid for each in self.each) + self.diameter
        return Bars.of(*(each for each in self.each if not each.centroid > reach))

    @property
    def area(self) -> float:
        """Of all the bars."""
        return self.count * (self.one_area or indices.bar_area(self.diameter))

    @property
    def yield_force(self) -> float:
        return self.area * self.yield_strength


@dataclass(frozen=True)
class Column:
    """`depth` lies in the direction of loading, and `cover` is to the outside of the hoops.

    `height` runs between points of contraflexure; for a knee joint, up to the beam's axis.
    `per_face` of the bars lie along each of the two faces that bending strains most, and the rest
    are spread evenly down the other two. Bars in layers have a number each in `layers_per_face`,
    and their `centroid` and `per_face` are those of the outermost row.
    """

    width: float = nan
    depth: float = nan
    height: float = nan
    cover: float = nan
    bars: Bars = Bars()
    per_face: float = nan
    layers_per_face: tuple[float, ...] = ()
    concrete_strength: float | None = None
    """If it is not the joint's."""

    def with_layers(self, layers: Sequence[Bars], per_face: Sequence[float]) -> "Column":
        """The column with these bars, `per_face` of each lying at its centroid from each face."""
        column = replace(self, bars=Bars.of(*layers), layers_per_face=tuple(per_face))
        if isnan(column.bars.centroid + sum(per_face)):
            return column
        face = column.face
        bars = replace(column.bars, centroid=face.centroid)
        return replace(column, bars=bars, per_face=face.count)

    @property
    def groups(self) -> list[tuple[Bars, float]]:
        """Each layer of bars, with the number of them at each face."""
        return list(zip(self.bars.each, self.layers_per_face or (self.per_face,), strict=True))

    @property
    def face(self) -> Bars:
        """The outermost row of bars at one face."""
        faces = (replace(bars, count=count) for bars, count in self.groups if count)
        return Bars.of(*faces).outermost

    @property
    def steel(self) -> tuple[Layer, ...]:
        """Every bar, the intermediate ones included, in order of depth."""
        layers = []
        for bars, per_face in self.groups:
            rest = bars.count - 2 * per_face
            rows = max(round(rest / 2), 1) if rest else 0
            step = (self.depth - 2 * bars.centroid) / (rows + 1)
            counts = [per_face, *[rest / max(rows, 1)] * rows, per_face]
            layers += [
                Layer(bars.centroid + i * step, count * bars.area / bars.count, bars.yield_strength)
                for i, count in enumerate(counts)
                if count
            ]
        return tuple(sorted(layers))

    @property
    def row_areas(self) -> list[float]:
        """The area of each row. Mixed bars within a diameter of each other make one row."""
        rows: list[list[Layer]] = []
        for layer in self.steel:
            if rows and self.bars.layers and layer.depth - rows[-1][0].depth <= self.bars.diameter:
                rows[-1].append(layer)
            else:
                rows.append([layer])
        return [sum(layer.area for layer in row) for row in rows]

    @property
    def row_spacing(self) -> float:
        """The mean distance between the rows."""
        return (self.depth - 2 * self.bars.centroid) / max(len(self.row_areas) - 1, 1)


@dataclass(frozen=True)
class Beam:
    """`length` runs from the column's axis.

    `anchorage` is the horizontal length of hooked or headed bars in the joint, and
    `anchorage_along_bar` their whole length from the column's face. `slab_bars` are those that act
    with the beam, their centroid measured from its top.
    """

    width: float = nan
    depth: float = nan
    length: float = nan
    lever_arm: float = nan
    top_bars: Bars = Bars()
    bottom_bars: Bars = Bars()
    anchorage: float = nan
    anchorage_along_bar: float | None = None
    slab_bars: Bars | None = None
    concrete_strength: float | None = None
    """If it is not the joint's."""

    @property
    def between_bars(self) -> float:
        return self.depth - self.top_bars.centroid - self.bottom_bars.centroid

    @property
    def top_steel(self) -> Bars:
        """The top bars with the slab's."""
        return Bars.of(self.top_bars, self.slab_bars) if self.slab_bars else self.top_bars

    def mean_with(self, other: "Beam") -> "Beam":
        """One beam that stands for two unlike ones: their mean sizes, and half of all the bars."""

        def halved(first: Bars, second: Bars) -> Bars:
            layers = (replace(each, count=each.count / 2) for each in first.each + second.each)
            return first if first == second else Bars.of(*layers)

        return replace(
            self,
            width=(self.width + other.width) / 2,
            depth=(self.depth + other.depth) / 2,
            length=(self.length + other.length) / 2,
            lever_arm=(self.lever_arm + other.lever_arm) / 2,
            top_bars=halved(self.top_bars, other.top_bars),
            bottom_bars=halved(self.bottom_bars, other.bottom_bars),
        )


@dataclass(frozen=True)
class Hoops:
    """The sets between the beam's bars, each with `legs` in the direction of loading.

    A joint without hoops has no `sets`, and NaN for the rest. Mixed hoops have their `kinds`,
    whose counts are legs, with the largest diameter and the mean area and yield strength.
    """

    sets: float = nan
    legs: float = nan
    diameter: float = nan
    spacing: float = nan
    yield_strength: float = nan
    one_area: float | None = None
    kinds: tuple[Bars, ...] = ()

    @property
    def absent(self) -> bool:
        return self.sets == 0

    @property
    def set_area(self) -> float:
        """Of one set's legs."""
        one = self.one_area or indices.bar_area(self.diameter)
        return 0.0 if self.absent else self.legs * one

    @property
    def yield_force(self) -> float:
        """Of the legs of all sets."""
        return 0.0 if self.absent else self.sets * self.set_area * self.yield_strength


@dataclass(frozen=True)
class Specimen:
    """`joint` is 'interior', 'exterior' or 'knee', or empty if not known.

    `axial_load` is positive in compression. `tensile_strength` is the modulus of rupture.
    `transverse_beam_width` and `slab` describe what frames in from the sides.
    `concrete_strength` is the joint's. Two unlike beams are in `unlike_beams`, and `beam` is then
    their mean.
    """

    joint: str = ""
    concrete_strength: float = nan
    axial_load: float = nan
    column: Column = Column()
    beam: Beam = Beam()
    hoops: Hoops = Hoops()
    transverse_beams: int = 0
    transverse_beam_width: float = nan
    slab: bool = False
    eccentricity: float = 0.0
    steel_modulus: float = 200_000.0
    tensile_strength: float = nan
    headed_bars: bool = False
    plain_bars: bool = False
    unlike_beams: tuple[Beam, ...] = ()

    def lacking(self, *names: str) -> list[str]:
        """Those of the dotted fields that are not known. Absent hoops lack nothing."""
        values = {name: reduce(getattr, name.split("."), self) for name in names}
        return [
            name
            for name, value in values.items()
            if (value == "" or (isinstance(value, float) and isnan(value)))
            and not (self.hoops.absent and name.startswith("hoops."))
        ]

    @property
    def joint_area(self) -> float:
        """The area on which measured stress is reported: mean width times column depth."""
        return joint_shear.joint_area(self.beam.width, self.column.width, self.column.depth)

    @property
    def beam_index(self) -> float:
        """Kim and LaFave's BI."""
        beam = self.beam
        force = beam.top_bars.yield_force + beam.bottom_bars.yield_force
        return indices.beam_index(force, beam.width, beam.depth, self.concrete_strength)

    @property
    def joint_index(self) -> float:
        """Kim and LaFave's JI; zero without hoops."""
        if self.hoops.absent:
            return 0.0
        column = self.column
        return indices.joint_index(
            self.hoops.yield_force,
            column.depth - 2 * column.cover - self.hoops.diameter,
            column.width,
            column.depth,
            self.beam.between_bars,
            self.concrete_strength,
        )

    @property
    def confining_transverse_beams(self) -> int:
        """Those that cover 3/4 of the column's side; all, if their width is not known."""
        return 0 if self.transverse_beam_width < 0.75 * self.column.depth else self.transverse_beams

    @property
    def confining_beams(self) -> int:
        """The loaded beams that cover 3/4 of the column's width."""
        beams = self.unlike_beams or (self.beam,) * (2 if self.joint == "interior" else 1)
        return sum(beam.width >= 0.75 * self.column.width for beam in beams)

    def anchored_length(self, bars: Bars, straight: float, hook: float = HOOK) -> float:
        """Along bars that end in the joint: `straight`, and `hook` diameters unless headed."""
        given = self.beam.anchorage_along_bar
        return given or straight + (0.0 if self.headed_bars else hook * bars.diameter)

    @property
    def anchored_length_assumptions(self) -> list[str]:
        """What `anchored_length` assumes."""
        if self.joint == "interior" or self.beam.anchorage_along_bar or self.headed_bars:
            return []
        return [
            f"A hook's bend and tail add {HOOK:g} diameters to the anchorage. Give "
            "specimen.beam.anchorage_along_bar for the bars' true length."
        ]

    @property
    def ash_ratio(self) -> float:
        """Hoop area over that recommended by ACI 352R-02; zero without hoops."""
        if self.hoops.absent:
            return 0.0
        column, hoops = self.column, self.hoops
        return indices.ash_ratio(
            hoops.set_area,
            hoops.spacing,
            hoops.yield_strength,
            column.width,
            column.depth,
            column.cover,
            self.concrete_strength,
            confined=self.confining_beams == self.confining_transverse_beams == 2,
        )

    @property
    def column_section(self) -> Section:
        """Needs `COLUMN_SECTION`."""
        column = self.column
        strength = column.concrete_strength or self.concrete_strength
        return Section(column.width, column.depth, column.steel, strength, self.steel_modulus)

    def beam_section(self, *, top_in_tension: bool) -> Section:
        """Needs `BEAM_SECTION`. It has the slab's bars, but not the slab's concrete."""
        beam = self.beam
        pushed, pulled = (beam.bottom_bars, beam.top_steel)[:: 1 if top_in_tension else -1]
        layers = (
            *(Layer(each.centroid, each.area, each.yield_strength) for each in pushed.each),
            *(Layer(beam.depth - e.centroid, e.area, e.yield_strength) for e in pulled.each),
        )
        strength = beam.concrete_strength or self.concrete_strength
        return Section(beam.width, beam.depth, tuple(sorted(layers)), strength, self.steel_modulus)


def _of(table: str, *names: str) -> tuple[str, ...]:
    return tuple(f"{table}.{name}" for name in names)


# Groups of fields, from which a model states what it needs.
SIZES = (
    "joint",
    "concrete_strength",
    *_of("column", "width", "depth"),
    *_of("beam", "width", "depth"),
)
FRAME = ("column.height", "beam.length", "beam.lever_arm")
BEAM_BARS = (
    *_of("beam.top_bars", "count", "diameter", "yield_strength"),
    *_of("beam.bottom_bars", "count", "diameter", "yield_strength"),
)
BEAM_SECTION = (*SIZES, *BEAM_BARS, "beam.top_bars.centroid", "beam.bottom_bars.centroid")
COLUMN_SECTION = (
    *SIZES,
    *_of("column.bars", "count", "diameter", "yield_strength", "centroid"),
    "column.per_face",
)
HOOPS = (*_of("hoops", "sets", "legs", "diameter", "spacing", "yield_strength"), "column.cover")
