"""The strain of every gauge at every stage, with bowing removed where it can be."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from labdata.description import Description
from labdata.description.gauges import Gauge
from labdata.errors import InputError, suggestion
from labdata.pipeline.gauges.corrections import pair, remove_bowing
from labdata.pipeline.gauges.doubts import add_doubt, some
from labdata.pipeline.gauges.gauge_strain import GaugeStrain
from labdata.pipeline.gauges.places import place_of
from labdata.pipeline.gauges.readings import DemecReadings, Other, Station
from labdata.pipeline.gauges.sheet import Sheet
from labdata.pipeline.gauges.stage_reader import StageReader
from labdata.pipeline.notes import Notes
from labdata.progress import tracked
from reduction import bowing
from reduction.arrays import Floats

_INWARD = 100e-6  # of over-reading
_SQUEEZED = 500e-6  # more compression than a hoop that holds a joint together can take


def gauge_strains(
    description: Description,
    sheet: Sheet | None,
    reader: StageReader,
    force: Floats,
    days: np.ndarray,
    notes: Notes,
) -> list[GaugeStrain]:
    """`force` and `days` are those of the sheet's stages."""
    gauges = tracked(description.gauges, "Reading the gauges", len(description.gauges))
    strains = [_begun(gauge, description, sheet, reader, notes) for gauge in gauges]
    if sheet and description.demec and (stations := _stations(strains, description, reader)):
        others = {
            column: Other(
                values[: len(force)],
                _yield_strain(each, description) if each.gauge.channel else np.inf,
                each.place.member,
            )
            for each in strains
            if (column := _hand_column(each, reader)) and (values := _as_strain(each)) is not None
        }
        readings = DemecReadings(sheet, description.demec, stations, others, force, days, notes)
        for each in sorted(strains, key=lambda each: bool(each.gauge.demec)):
            with _about(each.gauge):
                _take_readings(each, strains, readings, reader, len(force))
        remove_bowing(strains, description, notes)
        _check_sense(strains, sheet, notes)
    if sheet and not reader.begins_unloaded:
        _doubt_zero(strains, sheet, notes)
    for each in strains if sheet and sheet.mixed_units else ():
        each.doubt("strains.raw", 0 if each.series is None else None)
    _report(strains, notes)
    return strains


def demec_groups(description: Description) -> list[list[str]]:
    """The sheet's columns that gauges read, opposite faces together."""
    return [
        group for each in description.gauges for group in (each.demec, each.bowing.second) if group
    ]


@contextmanager
def _about(gauge: Gauge) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"gauge {gauge.name!r}: {error}") from None


def _begun(
    gauge: Gauge, description: Description, sheet: Sheet | None, reader: StageReader, notes: Notes
) -> GaugeStrain:
    """An electric gauge with its strain, or a DEMEC gauge with its leg and any measured bow."""
    place = place_of(gauge, description.specimen)
    if gauge.channel is not None:
        read = reader.read(gauge.channel, f"gauge {gauge.name!r}", "strain")
        if read.dead:
            notes.warn(
                f"The gauge {gauge.name!r} never moves by more than its noise, and is not used."
            )
            return GaugeStrain(gauge, place, np.full_like(read.at_stages, np.nan))
        return GaugeStrain(
            gauge, place, read.at_stages, series=read.series if read.logged else None
        )
    assert sheet
    assert description.demec
    given, each = gauge.bowing, GaugeStrain(gauge, place, reader.padded(np.empty(0)))
    each.stud = given.stud_length or description.demec.stud_length
    each.span = given.span or _leg_length(each, description)
    if place.member in ("hoop", "tie") or "bowing" in gauge.model_fields_set:
        each.shape = description.demec.shape
    with _about(gauge):
        for name in (*(gauge.demec or []), *(given.second or [])):
            sheet.column(name)
        # A leg that is not placed has no known length, and is reported with the unplaced.
        if given.bow and not (each.stud and (each.span or place.along_load is None)):
            raise InputError("a measured bow needs bowing.stud_length and bowing.span; give them")
        if given.bow and each.span:
            bow = reader.read(given.bow, "bow", "length", given.span_unit).at_stages
            if np.isnan(bow).all():
                return each
            each.method, each.bow = "measured_bow", bow
            if given.bow.zero is None and reader.sheet_column(given.bow):
                _count_from_first_bow(each, sheet, notes)
    return each


def _count_from_first_bow(each: GaugeStrain, sheet: Sheet, notes: Notes) -> None:
    """A dial starts anywhere, so a bow with no zero cannot be used as it was read."""
    assert each.bow is not None
    if first := int(np.argmax(~np.isnan(each.bow))):
        each.bow = each.bow - each.bow[first]
        reason = (
            f"The bow of {each.gauge.name!r} has no zero reading, so it counts from stage "
            f"{sheet.stages[first]}."
        )
        add_doubt(notes, "strains.raw", reason, "gauges.bowing.bow.zero")
        each.doubt("strains.raw", 0)


def _doubt_zero(strains: Sequence[GaugeStrain], sheet: Sheet, notes: Notes) -> None:
    for each in (each for each in strains if each.gauge.demec):
        each.doubt("strains.raw", 0)
        reason = (
            f"Strains count from stage {sheet.stages[0]}, the first of {sheet.file}, but the "
            "loading had begun by then. Put the zero readings first."
        )
        add_doubt(notes, "strains.raw", reason, "demec.path")


def _leg_length(each: GaugeStrain, description: Description) -> float | None:
    """Between the centres of a hoop's corners."""
    column, place = description.specimen.column, each.place
    side = column.depth if place.resists_shear else column.width
    if place.along_load is None and column.depth != column.width:
        return None
    diameter = place.diameter or description.specimen.hoops.diameter  # the mean, of mixed hoops
    if place.member == "hoop" and place.face and side and column.cover and diameter:
        return side - 2 * column.cover - diameter
    return None


def _stations(
    strains: Sequence[GaugeStrain], description: Description, reader: StageReader
) -> list[Station]:
    return [
        Station(
            faces,
            _yield_strain(each, description),
            each.place.member,
            _hand_column(each, reader),
        )
        for each in strains
        for faces in (each.gauge.demec, each.gauge.bowing.second)
        if faces
    ]


def _yield_strain(each: GaugeStrain, description: Description) -> float | None:
    strength = each.place.yield_strength
    return strength and strength / description.specimen.steel_modulus


def _hand_column(each: GaugeStrain, reader: StageReader) -> str | None:
    """The column of the sheet that holds an electric gauge's readings, or a DEMEC gauge's bow."""
    channel = each.gauge.channel or each.gauge.bowing.bow
    return reader.sheet_column(channel) if channel else None


def _as_strain(each: GaugeStrain) -> Floats | None:
    if each.bow is not None and each.stud and each.span:
        curvature = bowing.mean_curvature(each.gauge.bowing.shape or each.shape or "arc")
        return bowing.bowing_error(each.bow, each.stud, each.span, curvature)
    return each.raw if each.gauge.channel else None


def _take_readings(
    each: GaugeStrain,
    strains: Sequence[GaugeStrain],
    readings: DemecReadings,
    reader: StageReader,
    count: int,
) -> None:
    column, given = _hand_column(each, reader), each.gauge.bowing
    flags = [readings.flag(column or "", stage) for stage in range(count)]
    if not each.gauge.demec:
        if column:
            each.raw, each.flags = readings.without_slips(column, each.raw), flags
            each.doubt("strains.raw", readings.doubted_from([column]))
        return
    read = readings.strain(each.gauge.name, each.gauge.demec)
    each.raw, each.faces = reader.padded(read.strain), [reader.padded(f) for f in read.faces]
    flags = [flag and f"bow {flag}" for flag in flags]
    if column and each.bow is not None:
        each.bow = readings.without_slips(column, each.bow)
    elif given.second and given.second_length:
        if not each.stud or abs(given.second_length - each.stud) < 0.1 * each.stud:
            raise InputError("two heights need a stud_length that differs from second_length")
        other = readings.strain(each.gauge.name, given.second)
        each.method, flags = "two_heights", other.flags
        each.error = bowing.error_from_two_heights(
            each.raw, each.stud, reader.padded(other.strain), given.second_length
        )
    elif given.paired:
        electric = {other.gauge.name: other for other in strains if other.gauge.channel}
        if given.paired not in electric:
            raise InputError(
                f"no electric gauge is called {given.paired!r}; "
                f"{suggestion(given.paired, electric)}"
            )
        pair(each, electric[given.paired])
    each.flags = [own or other for own, other in zip(read.flags, flags, strict=True)]
    read_from = [column or "", *each.gauge.demec, *(given.second or [])]
    each.doubt("strains.raw", readings.doubted_from(read_from))


def _check_sense(strains: Sequence[GaugeStrain], sheet: Sheet, notes: Notes) -> None:
    """Hoops are stretched and pushed outward by the joint, whichever way it is loaded."""
    squeezed = []
    for each in strains:
        strain = each.bounds[1] if each.bounds else each.strain
        if each.gauge.demec and each.place.member == "hoop" and strain is not None:
            stages = np.flatnonzero(strain < -_SQUEEZED)
            # The cause may be a wrong zero or a wrong sign, which spoil every stage.
            each.doubt("strains.raw", 0 if len(stages) else None)
            squeezed += [f"{each.gauge.name!r} from stage {sheet.stages[i]}" for i in stages[:1]]
    inward = [
        each
        for each in strains
        if each.place.member == "hoop"
        and each.method == "measured_bow"
        and (np.asarray(_as_strain(each)) < -_INWARD).any()
    ]
    for each in inward:
        each.doubt("strains.raw", 0)
    if inward:
        reason = (
            f"The bow of {some(repr(each.gauge.name) for each in inward)} is inward, but the core "
            "pushes a leg outward. Check its zero. If its dial falls as the leg bows, give that "
            "channel sign = -1."
        )
        add_doubt(notes, "strains.raw", reason, "gauges.bowing.bow.sign")
    if squeezed:
        reason = (
            f"A hoop shows compression: {some(squeezed, 5)}. Check its zero and its bow. If the "
            'dial falls in tension, give demec.dial = "falls"; if it passed its end, give '
            "demec.wraps_at."
        )
        add_doubt(notes, "strains.raw", reason, "demec.dial")


def _report(strains: Sequence[GaugeStrain], notes: Notes) -> None:
    def listed(chosen: list[GaugeStrain]) -> str:
        return some((repr(each.gauge.name) for each in chosen), 10)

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
    hoops = [each for each in strains if each.place.member == "hoop"]
    if unturned := [each for each in hoops if each.place.along_load is None]:
        faces = some(repr(each.place.face) for each in unturned)
        notes.warn(
            f"The face {faces} does not say which way the leg runs, so the hoop force leaves out "
            f"{listed(unturned)}. Give each along_load = true or false."
        )
