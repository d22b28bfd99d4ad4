"""Bars and hoops in a description: one table, or a list of layers.

A list is held as a table of the layers' totals, with the layers under `layers`.
"""

from collections.abc import Sequence
from math import pi, sqrt
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.description.fields import (
    BarArea,
    Count,
    Detail,
    Diameter,
    SteelStrength,
    TomlTable,
)
from labdata.errors import InputError
from reduction.bar_sizes import SIZES, designation
from reduction.indices import bar_area

_AREA_AGREES = 1.3  # wider than any rib or rounding, and narrower than two bars


def _known_size(value: object) -> str:
    size = designation(value) if isinstance(value, str) else None
    if size not in SIZES:
        raise InputError(
            f"{value!r} is not a size that labdata knows. It knows the Japanese D4 to D51, the "
            'American #2 to #18 and the Canadian 10M to 55M; for another bar, give diameter = "12 '
            'mm" instead'
        )
    return str(size)


class Steel(TomlTable):
    """`area` is of one bar. A `size` gives both it and the diameter."""

    size: Annotated[str, BeforeValidator(_known_size)] | None = None
    diameter: Diameter | None = None
    area: BarArea | None = None
    yield_strength: SteelStrength | None = None

    @property
    def one_area(self) -> float | None:
        return self.area or (bar_area(self.diameter) if self.diameter else None)

    @model_validator(mode="after")
    def _sized(self) -> Self:
        if self.size:
            if self.diameter or self.area:
                raise InputError("size gives the diameter and the area; leave out size, or those")
            diameter, area = SIZES[self.size]
            return self.model_copy(update={"diameter": diameter, "area": area})
        if self.area and not self.diameter:
            return self.model_copy(update={"diameter": _round_bar(self.area)})
        if self.area and self.diameter:
            usual = bar_area(self.diameter)
            if not 1 / _AREA_AGREES < self.area / usual < _AREA_AGREES:
                raise InputError(
                    f"area is {self.area:.4g} mm², but a bar of {self.diameter:.4g} mm has about "
                    f"{usual:.4g} mm²; give the area of one bar"
                )
        return self


class BarLayer(Steel):
    count: Count | None = None
    ultimate_strength: SteelStrength | None = None
    centroid: Detail | None = None


class ColumnLayer(BarLayer):
    per_face: Annotated[int, Field(ge=0, le=200)] | None = None

    @model_validator(mode="after")
    def _faces_share_the_bars(self) -> Self:
        if self.per_face and self.count and 2 * self.per_face > self.count:
            raise InputError("two faces of per_face bars are more than count; check both")
        return self


class HoopLayer(Steel):
    sets: Annotated[int, Field(ge=0, le=50)] | None = None
    legs: Annotated[int | float, BeforeValidator(lambda value: _legs(value))] | None = None
    spacing: Detail | None = None

    @property
    def absent(self) -> bool:
        """True if the joint is described as having none."""
        return self.sets == 0 or self.legs == 0


def _legs(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 20:
        raise InputError("must be a number from 0 to 20, without quotes, such as 4 or 3.41")
    return value


def _as_table(given: Any) -> Any:
    if isinstance(given, dict) and "layers" in given:
        if len(given) > 1:
            raise InputError("layers stands alone; give the other keys in each layer")
        given = given["layers"]
    if not isinstance(given, list):
        return given
    if not given:
        raise InputError("the list is empty; give a table for each layer, or leave it out")
    return given[0] if len(given) == 1 else {"layers": given}


class BeamBars(BarLayer):
    layers: list[BarLayer] | None = None

    _listed = model_validator(mode="before")(_as_table)

    @property
    def each(self) -> Sequence[BarLayer]:
        return self.layers or [self]

    @model_validator(mode="after")
    def _totalled(self) -> Self:
        return self.model_copy(update=_bar_totals(self.layers)) if self.layers else self


class ColumnBars(ColumnLayer):
    layers: list[ColumnLayer] | None = None

    _listed = model_validator(mode="before")(_as_table)

    @property
    def each(self) -> Sequence[ColumnLayer]:
        return self.layers or [self]

    @model_validator(mode="after")
    def _totalled(self) -> Self:
        if all(layer.per_face == 0 for layer in self.each):
            raise InputError("per_face is 0, which leaves no bars at the faces; give at least 1")
        if not self.layers:
            return self
        outermost = min(filter(None, (layer.centroid for layer in self.layers)), default=None)
        return self.model_copy(update=_bar_totals(self.layers) | {"centroid": outermost})


class DescribedHoops(HoopLayer):
    """The kinds of hoop in a list lie together, and share a `sets` or `spacing` given once."""

    layers: list[HoopLayer] | None = None

    _listed = model_validator(mode="before")(_as_table)

    @property
    def each(self) -> Sequence[HoopLayer]:
        return self.layers or [self]

    @model_validator(mode="after")
    def _totalled(self) -> Self:
        if not self.layers:
            return self
        if any(layer.absent or not layer.legs for layer in self.layers):
            raise InputError("each kind of hoop in a list needs its legs, and some sets")
        sets = max(filter(None, (layer.sets for layer in self.layers)), default=None)
        legs = [(each.legs or 0) * (each.sets or sets or 1) / (sets or 1) for each in self.layers]
        totals = {
            "sets": sets,
            "legs": sum(legs),
            "spacing": min(filter(None, (each.spacing for each in self.layers)), default=None),
            **_means(self.layers, legs, "yield_strength"),
        }
        return self.model_copy(update=totals)


def _bar_totals(layers: Sequence[BarLayer]) -> dict[str, Any]:
    counts = [layer.count or 0 for layer in layers]
    if not all(counts):
        raise InputError(f"layer {counts.index(0) + 1} has no count; give each layer its own")
    means = _means(layers, counts, "yield_strength", "ultimate_strength", "centroid")
    return {"count": sum(counts), **means}


def _means(layers: Sequence[Steel], counts: Sequence[float], *names: str) -> dict[str, Any]:
    """The mean bar, and each named value weighted by area. One that a layer lacks is left out."""
    areas = [count * (layer.one_area or 0) for layer, count in zip(layers, counts, strict=True)]
    if not all(areas):
        raise InputError(f"layer {areas.index(0) + 1} needs its size, diameter or area; give one")
    area = sum(areas) / sum(counts)
    means = {"area": area, "diameter": _round_bar(area)}
    for name in names:
        values = [getattr(layer, name) for layer in layers]
        if None not in values:
            means[name] = sum(v * a for v, a in zip(values, areas, strict=True)) / sum(areas)
    return means


def _round_bar(area: float) -> float:
    return sqrt(4 * area / pi)


def shared_by(layers: Sequence[Steel]) -> dict[str, float]:
    """The diameter and the yield strength, each only if every layer has the same."""
    first = layers[0].model_dump(include={"diameter", "yield_strength"})
    return {
        name: value
        for name, value in first.items()
        if all(getattr(layer, name) == value for layer in layers)
    }
