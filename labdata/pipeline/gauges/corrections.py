"""The removal of bowing from DEMEC strains, for the shape that each leg takes."""

from collections.abc import Mapping, Sequence

import numpy as np

from labdata.description import Description
from labdata.pipeline.gauges.doubts import add_doubt, some
from labdata.pipeline.gauges.gauge_strain import GaugeStrain
from labdata.pipeline.notes import Notes
from reduction import bowing
from reduction.arrays import Floats
from reduction.bowing import SHAPES, Shape

_USUAL_LENGTH = 101.6  # mm: Renton's 4 in gauge
_STRAIGHT = 2.0  # a curvature, in Δ / s², too slight to tell the bow from


def remove_bowing(strains: Sequence[GaugeStrain], description: Description, notes: Notes) -> None:
    """Finish the corrections of gauges that have a bow or an error of their own, and share them."""
    demecs = [each for each in strains if each.gauge.demec]
    stated = description.demec.gauge_length if description.demec else None
    length = stated or _USUAL_LENGTH
    _share_shapes(demecs, notes)
    _pair_by_place(demecs, strains, notes)
    sources = [each for each in demecs if each.method == "paired_gauge"]
    for each in demecs:
        curvature = _curvature(each, each.shape or "arc", length)
        known = each.stud and each.span and abs(curvature) > _STRAIGHT
        if each.error is not None and known:
            each.bow = bowing.inferred_bow(each.error, each.stud or 0, each.span or 0, curvature)
    shaped = []
    for each in demecs:
        if each.method == "measured_bow":
            _apply(each, _from_bow(each, length))
        elif not each.method and (source := _source(each, sources, length)):
            each.method, each.bow = source.method, source.bow
            each.share_doubts(source)
            _apply(each, _borrowed(each, source, length))
        else:
            continue
        shaped.append(each)
    if not stated and any(each.shape in ("pinned", "fixed") for each in shaped):
        notes.warn(
            "The correction of a pinned or fixed leg depends on the gauge length, which was taken "
            "as 4 in (101.6 mm). Give demec.gauge_length."
        )
    _report_shapes(shaped, description.specimen.steel_modulus, notes)


def pair(each: GaugeStrain, electric: GaugeStrain) -> None:
    error = each.raw - electric.raw
    if not np.isnan(error).all():
        each.method, each.error = "paired_gauge", error
        each.share_doubts(electric)


def _same_leg(a: GaugeStrain, b: GaugeStrain) -> bool:
    placed = a.place.member in ("hoop", "tie") and a.place.face is not None
    return placed and (a.place.on, a.place.face) == (b.place.on, b.place.face)


def _share_shapes(demecs: Sequence[GaugeStrain], notes: Notes) -> None:
    """A leg has one shape and span, at whichever of its stations they are given."""
    for each in demecs:
        given = [other.gauge.bowing for other in demecs if _same_leg(each, other)]
        own = each.gauge.bowing
        each.shape = own.shape or next((b.shape for b in given if b.shape), each.shape)
        each.span = own.span or next((b.span for b in given if b.span), each.span)
        off = each.span and abs(each.gauge.position or 0) > each.span / 2
        if off and each.place.member == "hoop":
            notes.warn(
                f"{each.gauge.name!r} lies beyond the end of its leg. Its position counts from "
                "the middle of the leg."
            )


def _pair_by_place(
    demecs: Sequence[GaugeStrain], strains: Sequence[GaugeStrain], notes: Notes
) -> None:
    """An electric gauge pairs with the nearest DEMEC station of a leg with no other measure."""
    paired = []
    for electric in (each for each in strains if each.gauge.channel):
        leg = [each for each in demecs if _same_leg(each, electric)]
        if leg and not any(each.method for each in leg):
            nearest = min(
                leg,
                key=lambda each: abs((each.gauge.position or 0) - (electric.gauge.position or 0)),
            )
            pair(nearest, electric)
            if nearest.method:
                paired.append(repr(nearest.gauge.name))
    if paired:
        notes.assume(
            f"Each of these was paired with the electric gauge on its leg: {', '.join(paired)}."
        )


def _curvature(each: GaugeStrain, shape: Shape, length: float) -> float:
    """Only a hoop's position is along its leg. Other stations are taken at the middle."""
    if not each.span:
        return bowing.mean_curvature(shape)
    position = abs(each.gauge.position or 0) if each.place.member == "hoop" else 0.0
    return bowing.mean_curvature(shape, min(position / each.span, 0.5), min(length / each.span, 1))


def _from_bow(each: GaugeStrain, length: float) -> dict[Shape, Floats]:
    assert each.bow is not None
    stud, span = each.stud or np.nan, each.span or np.nan
    return {
        shape: bowing.bowing_error(each.bow, stud, span, _curvature(each, shape, length))
        for shape in SHAPES
    }


def _source(each: GaugeStrain, sources: Sequence[GaugeStrain], length: float) -> GaugeStrain | None:
    """The paired station of the leg. One where the leg stays straight says nothing of the rest."""
    shape = each.shape or "arc"
    if shape != "arc" and not each.span:
        return None
    on_leg = (other for other in sources if _same_leg(other, each))
    return next((o for o in on_leg if abs(_curvature(o, shape, length)) > _STRAIGHT), None)


def _borrowed(each: GaugeStrain, source: GaugeStrain, length: float) -> dict[Shape, Floats]:
    assert source.error is not None
    studs = each.stud / source.stud if each.stud and source.stud else 1.0
    errors = {}
    for shape in SHAPES:
        theirs = _curvature(source, shape, length)
        theirs = float(np.copysign(max(abs(theirs), _STRAIGHT), theirs))
        errors[shape] = source.error * studs * _curvature(each, shape, length) / theirs
    return errors


def _apply(each: GaugeStrain, errors: Mapping[Shape, Floats]) -> None:
    each.error = errors[each.shape or "arc"]
    if each.shape is None:
        each.by_shape = [each.raw - error for error in errors.values()]


def _report_shapes(shaped: Sequence[GaugeStrain], modulus: float, notes: Notes) -> None:
    if unknown := [repr(each.gauge.name) for each in shaped if each.bounds]:
        notes.assume(
            f"The shape of the bowed leg is not known at {some(unknown)}. It was taken as an arc, "
            "and the ranges of strain and stress cover pinned and fixed ends too."
        )
    depends = []
    for each in shaped:
        if each.bounds and (strength := each.place.yield_strength):
            yielded = [np.fmax.accumulate(np.abs(b)) >= strength / modulus for b in each.bounds]
            if (differ := yielded[0] != yielded[1]).any():
                each.doubt("strains.corrected", differ)
                depends.append(repr(each.gauge.name))
    if depends:
        reason = (
            f"The first yield of {some(depends)} depends on the shape of the bowed leg, "
            "which is not known. An arc was assumed; the others are pinned and fixed."
        )
        add_doubt(notes, "strains.corrected", reason, "demec.shape")
