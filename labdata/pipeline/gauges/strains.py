"""The strain of every gauge at every stage, with bowing removed where it can be."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from labdata.description import Description
from labdata.description.gauges import Gauge
from labdata.errors import InputError, suggestion
from labdata.pipeline.gauges.places import Place, place_of
from labdata.pipeline.gauges.readings import DemecReadings
from labdata.pipeline.gauges.sheet import Sheet
from labdata.pipeline.gauges.stage_reader import StageReader
from labdata.pipeline.notes import Notes
from labdata.progress import tracked
from reduction import bowing
from reduction.arrays import Floats


@dataclass(eq=False)
class GaugeStrain:
    """Arrays have a value for each stage, except `series`, which is an electric gauge's record."""

    gauge: Gauge
    place: Place
    raw: Floats
    flags: list[str | None] = field(default_factory=list)
    series: Floats | None = None
    method: str | None = None
    error: Floats | None = None
    bow: Floats | None = None

    @property
    def corrected(self) -> Floats | None:
        if not self.gauge.demec:
            return self.raw
        return None if self.error is None else self.raw - self.error

    @property
    def strain(self) -> Floats | None:
        """The bar's own strain. Longitudinal bars are taken to stay straight unless described."""
        straight = (
            self.place.member in ("beam", "column") and "bowing" not in self.gauge.model_fields_set
        )
        return self.raw if straight else self.corrected


def gauge_strains(
    description: Description, sheet: Sheet | None, reader: StageReader, notes: Notes
) -> list[GaugeStrain]:
    readings = None
    if sheet and description.demec and (groups := demec_groups(description)):
        for gauge in description.gauges:
            for name in (*(gauge.demec or []), *(gauge.bowing.second or [])):
                _in_gauge(gauge, sheet.column, name)
        readings = DemecReadings(sheet, description.demec, groups, notes)
    gauges = tracked(description.gauges, "Reading the gauges", len(description.gauges))
    strains = [_raw(gauge, description, readings, reader, notes) for gauge in gauges]
    demecs = [each for each in strains if each.gauge.demec]
    for each in demecs:
        assert readings
        _in_gauge(each.gauge, _own_correction, each, strains, description, readings, reader)
    _pair_by_place(demecs, strains, notes)
    for each in demecs:
        _borrow(each, demecs, description)
    for each in demecs:
        stud, span = _stud_length(each.gauge, description), _span(each, description)
        if each.error is not None and each.bow is None and stud and span:
            each.bow = bowing.inferred_bow(each.error, stud, span)
    _report(strains, notes)
    return strains


def demec_groups(description: Description) -> list[list[str]]:
    """The sheet's columns that gauges read, opposite faces together."""
    return [
        group for each in description.gauges for group in (each.demec, each.bowing.second) if group
    ]


def _in_gauge(gauge: Gauge, step: Callable[..., object], *arguments: object) -> None:
    try:
        step(*arguments)
    except InputError as error:
        raise InputError(f"gauge {gauge.name!r}: {error}") from None


def _raw(
    gauge: Gauge,
    description: Description,
    readings: DemecReadings | None,
    reader: StageReader,
    notes: Notes,
) -> GaugeStrain:
    place = place_of(gauge, description.specimen)
    if gauge.channel is None:
        assert readings
        strain, flags = readings.strain(gauge.name, gauge.demec or [])
        return GaugeStrain(gauge, place, reader.padded(strain), flags)
    read = reader.read(gauge.channel, f"gauge {gauge.name!r}", "strain")
    if read.dead:
        notes.warn(f"The gauge {gauge.name!r} never moves by more than its noise, and is not used.")
        return GaugeStrain(gauge, place, np.full_like(read.at_stages, np.nan))
    return GaugeStrain(gauge, place, read.at_stages, series=read.series if read.logged else None)


def _stud_length(gauge: Gauge, description: Description) -> float | None:
    return gauge.bowing.stud_length or (
        description.demec.stud_length if description.demec else None
    )


def _span(each: GaugeStrain, description: Description) -> float | None:
    """As described, or else the hoop leg's length between the centres of its corners."""
    column, place = description.specimen.column, each.place
    side = column.depth if place.resists_shear else column.width
    diameter = place.diameter or description.specimen.hoops.diameter  # the mean, of mixed hoops
    known = place.member == "hoop" and place.face and side and column.cover and diameter
    leg = (side or 0) - 2 * (column.cover or 0) - (diameter or 0) if known else None
    return each.gauge.bowing.span or leg


def _own_correction(
    each: GaugeStrain,
    strains: Sequence[GaugeStrain],
    description: Description,
    readings: DemecReadings,
    reader: StageReader,
) -> None:
    given = each.gauge.bowing
    stud, span = _stud_length(each.gauge, description), _span(each, description)
    if given.bow:
        if not (stud and span):
            raise InputError("a measured bow needs bowing.stud_length and bowing.span; give them")
        each.bow = reader.read(given.bow, "bow", "length", given.span_unit).at_stages
        each.method, each.error = "measured_bow", bowing.bowing_error(each.bow, stud, span)
    elif given.second and given.second_length:
        if not stud or abs(given.second_length - stud) < 0.1 * stud:
            raise InputError("two heights need a stud_length that differs from second_length")
        other = reader.padded(readings.strain(each.gauge.name, given.second)[0])
        each.method = "two_heights"
        each.error = bowing.error_from_two_heights(each.raw, stud, other, given.second_length)
    elif given.paired:
        electric = {other.gauge.name: other for other in strains if other.gauge.channel}
        if given.paired not in electric:
            raise InputError(
                f"no electric gauge is called {given.paired!r}; "
                f"{suggestion(given.paired, electric)}"
            )
        _pair(each, electric[given.paired])


def _pair(each: GaugeStrain, electric: GaugeStrain) -> None:
    error = each.raw - electric.raw
    if not np.isnan(error).all():
        each.method, each.error = "paired_gauge", error


def _same_leg(a: GaugeStrain, b: GaugeStrain) -> bool:
    placed = a.place.member == "hoop" and a.place.face is not None
    return placed and (a.place.on, a.place.face) == (b.place.on, b.place.face)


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
            _pair(nearest, electric)
            if nearest.method:
                paired.append(repr(nearest.gauge.name))
    if paired:
        notes.assume(
            f"Each of these was paired with the electric gauge on its leg: {', '.join(paired)}."
        )


def _borrow(each: GaugeStrain, demecs: Sequence[GaugeStrain], description: Description) -> None:
    """A parabola's curvature is the same all along it, so a paired station corrects its leg."""
    source = next(
        (other for other in demecs if other.method == "paired_gauge" and _same_leg(other, each)),
        None,
    )
    if each.method or source is None or source.error is None:
        return
    own, theirs = (_stud_length(one.gauge, description) for one in (each, source))
    each.method, each.bow = source.method, source.bow
    each.error = source.error * (own / theirs if own and theirs else 1.0)


def _report(strains: Sequence[GaugeStrain], notes: Notes) -> None:
    def listed(chosen: list[GaugeStrain]) -> str:
        first = ", ".join(repr(each.gauge.name) for each in chosen[:10])
        return f"{first}, …" if len(chosen) > 10 else first

    if uncorrected := [each for each in strains if each.strain is None]:
        notes.warn(
            f"Bowing cannot be told from strain in {listed(uncorrected)}. It stays in, so no "
            "stress is given there. Give a measured bow, a paired gauge or a second stud length."
        )
    if any(each.corrected is None and each.strain is not None for each in strains):
        notes.assume(
            "Beam and column bars were taken not to bow, so their DEMEC strain is used as read."
        )
    if unplaced := [each for each in strains if each.place.member is None]:
        notes.assume(
            f"{listed(unplaced)} are on no joint hoop, beam bar or column bar, and are in no "
            "profile."
        )
