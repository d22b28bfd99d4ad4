"""The described specimen as the models take it."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, nan
from typing import Any

from labdata.description import Description
from labdata.description.bars import BarLayer, ColumnLayer, DescribedHoops, Steel
from labdata.description.specimen import CYLINDER_PER_CUBE, DescribedBeam, DescribedSpecimen
from reduction.bar_sizes import standard_of
from reduction.specimen import Bars, Beam, Column, Hoops, Specimen

# Fields of a specimen whose key in the description is another, or that follow from other keys.
_KEYS = {"column.per_face": "column.bars.count", "column.bars.centroid": "column.cover"}
_BAR_KEYS = {"count", "diameter", "yield_strength", "centroid", "ultimate_strength"}


def described_specimen(description: Description) -> tuple[Specimen, dict[str, str]]:
    """The specimen in N, mm and MPa, and what was assumed for each field left to its default."""
    given = description.specimen
    assumed = conversions(given)
    beams = [_beam(each, assumed) for each in given.beams]
    unlike = beams[0] != beams[-1]
    plain = {"concrete_strength", "steel_modulus", "tensile_strength", "transverse_beam_width"}
    specimen = Specimen(
        joint=given.joint or "",
        axial_load=nan if given.axial_load is None else given.axial_load * 1000,
        column=_column(given, assumed),
        beam=beams[0].mean_with(beams[-1]) if unlike else beams[0],
        hoops=_hoops(given.hoops),
        transverse_beams=given.transverse_beams,
        slab=given.slab,
        eccentricity=abs(given.eccentricity),
        headed_bars=bool(given.headed_bars),
        plain_bars=bool(given.plain_bars),
        unlike_beams=tuple(beams) if unlike else (),
        **_known(given.model_dump(include=plain)),
    )
    return specimen, assumed


def conversions(given: DescribedSpecimen) -> dict[str, str]:
    """The rules by which values were worked out from others, by the field that they give."""
    found = {}
    members = {"column.": given.column, "beam.": given.beam}
    for place, part in {"": given, **members}.items():
        if part.converted:
            found[f"{place}concrete_strength"] = (
                f"The {place.rstrip('.') or 'joint'}'s cylinder strength is taken as "
                f"{CYLINDER_PER_CUBE} of its cube strength: {part.concrete_strength:.4g} MPa."
            )
    if given.concrete_strength and given.concrete_strength == given.column.concrete_strength:
        text = f"The joint is of the column's concrete. {found.get('column.concrete_strength', '')}"
        found.setdefault("concrete_strength", text.strip())
    steel: dict[str, Sequence[Steel]] = {
        "column.bars": given.column.bars.each,
        "beam.top_bars": [layer for beam in given.beams for layer in beam.top_bars.each],
        "beam.bottom_bars": [layer for beam in given.beams for layer in beam.bottom_bars.each],
        "hoops": given.hoops.each,
    }
    for place, layers in steel.items():
        sizes = {
            each.size: f"{each.size} is read by {standard_of(each.size)}: "
            f"{each.diameter:.3g} mm and {each.area:.4g} mm²."
            for each in layers
            if each.size
        }
        if sizes:
            found[f"{place}.diameter"] = " ".join(sizes.values())
    if given.hoops.layers:
        found["hoops.legs"] = (
            f"The {len(given.hoops.layers)} kinds of hoop lie together, with "
            f"{given.hoops.legs:.3g} legs in each set."
        )
    return found


def _bars(layer: BarLayer) -> Bars:
    known: dict[str, Any] = _known(layer.model_dump(include=_BAR_KEYS))
    return Bars(**known, one_area=layer.area)


def _beam(given: DescribedBeam, assumed: dict[str, str]) -> Beam:
    sizes = {"width", "depth", "length", "lever_arm", "concrete_strength"}
    sizes |= {"anchorage", "anchorage_along_bar"}
    beam: dict[str, Any] = _known(given.model_dump(include=sizes))
    if "lever_arm" not in beam and given.between_bars:
        beam["lever_arm"] = given.between_bars
        assumed["beam.lever_arm"] = "The beam's lever arm is the distance between its bars."
    for key in ("top_bars", "bottom_bars", "slab_bars"):
        if bars := getattr(given, key):
            beam[key] = Bars.of(*map(_bars, bars.each))
    return Beam(**beam)


def _hoops(given: DescribedHoops) -> Hoops:
    if given.absent:
        return Hoops(sets=0)
    keys = {"sets", "legs", "diameter", "spacing", "yield_strength"}
    known: dict[str, Any] = _known(given.model_dump(include=keys))
    kinds = tuple(
        Bars(each.legs or nan, each.diameter or nan, each.yield_strength or nan)
        for each in given.layers or ()
    )
    if kinds:
        known["diameter"] = max(each.diameter for each in kinds)
    return Hoops(**known, one_area=given.area, kinds=kinds)


def _column(specimen: DescribedSpecimen, assumed: dict[str, str]) -> Column:
    given = specimen.column
    sizes: dict[str, Any] = _known(given.model_dump(exclude={"bars", "cube_strength"}))
    hoop = max(each.diameter or 0 for each in specimen.hoops.each)
    layers = [_bars(each) for each in given.bars.each]
    if given.cover and any(isnan(each.centroid) and each.diameter > 0 for each in layers):
        layers = [
            replace(each, centroid=given.cover + hoop + each.diameter / 2)
            if isnan(each.centroid)
            else each
            for each in layers
        ]
        depths = " and ".join(dict.fromkeys(f"{each.centroid:.3g}" for each in layers))
        assumed["column.bars.centroid"] = f"The column's bars lie {depths} mm from its faces."
    per_face = _per_face(given.bars.each, layers)
    if given.bars.count and any(each.per_face is None for each in given.bars.each):
        numbers = " + ".join(f"{each:g}" for each in per_face)
        where = "of its layers towards" if len(layers) > 1 else "along"
        assumed["column.per_face"] = f"The column has {numbers} bars {where} each face."
    if len(layers) == 1:
        return Column(**sizes, bars=layers[0], per_face=per_face[0])
    return Column(**sizes).with_layers(layers, per_face)


def _per_face(given: Sequence[ColumnLayer], layers: Sequence[Bars]) -> list[float]:
    """Layers at different depths are rows. Otherwise they go round, the largest at the corners."""
    at_faces = (bars for each, bars in zip(given, layers, strict=True) if each.per_face != 0)
    corner = max(at_faces, key=lambda each: each.diameter)
    depths = [each.centroid for each in layers]
    in_rows = max(depths) - min(depths) > corner.diameter

    def usual(bars: Bars) -> float:
        if in_rows:
            return bars.count / 2
        return min(bars.count / 2, bars.count // 4 + (1 if bars is corner else 0))

    return [
        usual(bars) if each.per_face is None else float(each.per_face)
        for each, bars in zip(given, layers, strict=True)
    ]


def missing_keys(specimen: Specimen, needs: Sequence[str]) -> list[str]:
    """The description's keys that would supply the fields that the specimen lacks."""
    return list(
        dict.fromkeys(f"specimen.{_KEYS.get(name, name)}" for name in specimen.lacking(*needs))
    )


def _known(values: dict[str, Any]) -> dict[str, Any]:
    return {key: float(value) for key, value in values.items() if value is not None}
