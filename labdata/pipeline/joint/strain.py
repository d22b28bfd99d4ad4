"""The joint's shear strain and swelling, from its diagonals or from a channel."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from labdata.description import Channel, Description
from labdata.pipeline.channels.conversion import Signal
from labdata.pipeline.channels.health import end_of
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.joint.load import aligned
from labdata.pipeline.notes import Notes
from reduction import Analysis, centring, diagonals, panel
from reduction.arrays import Floats, last_reading
from reduction.health import find_faults
from reduction.preparation import prepare, sample_list, silent_channel

Resets = Literal["unsaid", "some", "all"]
"""How many of a gauge's steps the description accounts for."""


@dataclass(frozen=True)
class Suspicion:
    """A reason to distrust the strain from some sample on."""

    sample: int
    reason: str
    settled_by: str
    shift: float | None = None
    """How far off the strain may be, where that is known."""
    cut: bool = False
    """True if the strain was left out from about there on."""


@dataclass(frozen=True, eq=False)
class JointStrain:
    """Series in radians, signed as the force; NaN where the gauges gave nothing."""

    shear: Floats
    swelling: Floats | None
    suspicions: tuple[Suspicion, ...] = ()
    moved: tuple[Suspicion, ...] = ()
    """That an anchor of this face moved, which the other face may gainsay."""


def joint_strain(
    description: Description, measured: Measurements, analysis: Analysis, notes: Notes
) -> JointStrain | None:
    """None, with the reason noted, if the strain was not measured."""
    if lacking := _lacking(description, measured):
        notes.switch_off("joint shear strain, swelling and share of drift", lacking)
        return None
    force, sign = measured.force.values, description.analysis.strain_sign
    if measured.shear_strain:
        if not (gauge := _screened(measured.shear_strain, measured, analysis, notes)):
            return None
        resets = [_resets(description.channels.shear_strain, description)]
        _, slips = _without_slips([gauge], force, 1.0, "channels.shear_strain", resets)
        return JointStrain(aligned(gauge, force, notes, sign), None, slips)

    faces = []
    for face, channels in zip(measured.diagonals, description.panel.diagonals or [], strict=True):
        screened = [_screened(gauge, measured, analysis, notes) for gauge in face]
        resets = [
            _resets(channel, description)
            for channel, gauge in zip(channels, screened, strict=True)
            if gauge
        ]
        if gauges := [gauge for gauge in screened if gauge]:
            strain = _face(gauges, resets, description, force, analysis, notes)
            faces.append(strain if "all" in resets else _with_knock_check(strain, measured))
    if not faces:
        return None
    if _is_one_faces_own(faces, analysis):
        faces = [replace(face, suspicions=face.suspicions + face.moved) for face in faces]
    strain = _of_both_faces(faces, analysis, notes) if len(faces) == 2 else faces[0]
    if description.panel.trusted:
        return strain
    if strain.swelling is None:
        strain = _with_swelling_check(strain, analysis)
    return _with_lag_check(strain, analysis)


def with_drift_check(
    strain: JointStrain, sway: float | None, analysis: Analysis
) -> list[Suspicion]:
    """The strain's suspicions, and one more if it accounts for more than all of the drift."""
    sample = diagonals.beyond_drift(strain.shear, sway, analysis.runs) if sway else None
    if sample is None:
        return list(strain.suspicions)
    reason = (
        f"From sample {sample} on, the joint's strain is implausibly large: it accounts for more "
        "than the whole drift. Check the gauges, their unit and the panel's size."
    )
    return [*strain.suspicions, Suspicion(sample, reason, "panel.diagonals")]


def _with_knock_check(strain: JointStrain, measured: Measurements) -> JointStrain:
    if strain.suspicions or not (
        step := diagonals.knock(strain.shear, measured.force.values, measured.displacement.values)
    ):
        return strain
    reason = (
        f"At sample {step[0]}, the shear strain steps while the load and the displacement do not. "
        "If the gauges were knocked, all later strains are shifted."
    )
    return replace(
        strain, suspicions=(Suspicion(step[0], reason, "panel.diagonals.resets", step[1]),)
    )


def _moved_anchor(
    shear: Floats, swelling: Floats, known: tuple[Suspicion, ...], analysis: Analysis
) -> tuple[Suspicion, ...]:
    shift = centring.moved_anchor(shear, swelling, analysis.runs, analysis.cycles)
    if not shift or any(each.shift is None and each.sample <= shift.sample for each in known):
        return ()
    reason = (
        f"Soon after sample {shift.sample}, one diagonal's readings move to one side and stay "
        "there, while the other's do not. Its anchor may have moved, or a crack opened across it."
    )
    return (Suspicion(shift.sample, reason, "panel.trusted", shift.size),)


def _is_one_faces_own(faces: list[JointStrain], analysis: Analysis) -> bool:
    """Whether one face alone seems to have a moved anchor. On both, it is the joint's doing."""
    moved = [each for face in faces for each in face.moved]
    if len(moved) != 1 or len(faces) == 1:
        return len(moved) == 1
    shift = centring.Shift(moved[0].sample, moved[0].shift or 0.0)
    return not centring.faces_move_together(faces[0].shear, faces[1].shear, analysis.runs, shift)


def _with_lag_check(strain: JointStrain, analysis: Analysis) -> JointStrain:
    if not (samples := diagonals.lag(strain.shear, analysis.runs)):
        return strain
    reason = (
        f"The shear strain goes on growing for {samples} samples after each run has turned back. "
        "The diagonals may have been logged late, or filtered."
    )
    return replace(strain, suspicions=(*strain.suspicions, Suspicion(1, reason, "panel.trusted")))


def _with_swelling_check(strain: JointStrain, analysis: Analysis) -> JointStrain:
    if not (shift := centring.off_centre(strain.shear, analysis.runs, analysis.cycles)):
        return strain
    reason = (
        "One diagonal alone cannot tell shear from swelling, and its swings do not show the "
        "swelling to be small."
    )
    suspicion = Suspicion(shift.sample, reason, "panel.trusted", shift.size)
    return replace(strain, suspicions=(*strain.suspicions, suspicion))


def _of_both_faces(faces: list[JointStrain], analysis: Analysis, notes: Notes) -> JointStrain:
    """Their mean, or the one face that is sound where the other is not."""

    def sound_until(face: JointStrain) -> int:
        end = last_reading(face.shear) if face.swelling is not None else -1
        return min([end, *(each.sample for each in face.suspicions)])

    worse, better = sorted(faces, key=sound_until)
    if sound_until(worse) < sound_until(better) and not better.suspicions:
        which = "first" if better is faces[0] else "second"
        causes = " ".join(each.reason for each in worse.suspicions)
        notes.warn(
            f"Only the {which} face's diagonals are used, as they lasted longer. {causes}".strip()
        )
        return better
    suspicions = [*worse.suspicions, *better.suspicions]
    if parted := diagonals.faces_part(faces[0].shear, faces[1].shear, analysis.runs):
        reason = (
            f"From about sample {parted[0]} on, one face's shear strain swings only "
            f"{parted[1]:.0%} as far as the other's. Their mean is used."
        )
        suspicions.append(Suspicion(parted[0], reason, "panel.diagonals"))
    if not suspicions and (step := diagonals.faces_step(faces[0].shear, faces[1].shear)):
        reason = (
            f"At sample {step[0]}, one face's shear strain steps and the other's does not. A gauge "
            "may have slipped. Their mean is used."
        )
        suspicions.append(Suspicion(step[0], reason, "panel.diagonals.resets", step[1] / 2))
    if not suspicions and (
        shift := centring.faces_apart(worse.shear, better.shear, analysis.runs, analysis.cycles)
    ):
        reason = (
            f"After sample {shift.sample}, the two faces' shear strains drift apart. Their mean "
            "is used."
        )
        suspicions.append(Suspicion(shift.sample, reason, "panel.diagonals", shift.size))
    swellings = [face.swelling for face in faces if face.swelling is not None]
    return JointStrain(
        np.mean([face.shear for face in faces], axis=0),
        np.mean(swellings, axis=0) if swellings else None,
        tuple(suspicions),
    )


def _lacking(description: Description, measured: Measurements) -> list[str]:
    if measured.shear_strain:
        return [] if measured.shear_strain.kind else ["channels.shear_strain.unit"]
    unitless = any(gauge.kind is None for face in measured.diagonals for gauge in face)
    lacking = description.lacking("panel.diagonals", "panel.width", "panel.height")
    return [*lacking, "panel.diagonals.unit"] if unitless else lacking


def _face(
    gauges: list[Signal],
    resets: list[Resets],
    description: Description,
    force: Floats,
    analysis: Analysis,
    notes: Notes,
) -> JointStrain:
    size = description.panel.width or 0.0, description.panel.height or 0.0
    names = " and ".join(repr(gauge.name) for gauge in gauges)
    described = [each for face in description.panel.diagonals or [] for each in face]
    signed = any("sign" in each.model_fields_set for each in described)
    gauges, suspicions = _without_slips(
        _wired_alike(gauges, notes) if len(gauges) == 2 and not signed else gauges,
        force,
        panel.shear_strain(2 / len(gauges), 0.0, *size),
        "panel.diagonals",
        resets,
    )
    first = gauges[0].values
    second = gauges[1].values if len(gauges) == 2 else -first
    shear = panel.shear_strain(first, second, *size)
    swelling = panel.swelling(first, second, *size) if len(gauges) == 2 else None
    if swelling is None:
        notes.warn(
            f"Only the diagonal {names} is used on its face, so the shear strain includes the "
            "panel's swelling."
        )
    if swelling is not None and _cycling(first + second, analysis) > _cycling(
        first - second, analysis
    ):
        reason = f"The diagonals {names} lengthen and shorten together, which shear cannot cause."
        suspicions = (Suspicion(0, reason, "panel.diagonals.sign"),)
    elif (
        swelling is not None
        and not description.panel.trusted
        and (uneven := diagonals.uneven_from(first, second, analysis.runs))
    ):
        sound_to, sample, share = uneven
        slack, live = (gauge.name for gauge in (gauges if share > 0 else gauges[::-1]))
        reason = (
            f"From about sample {sample} on, {slack!r} swings only {abs(share):.0%} as far as "
            f"{live!r}, which swelling cannot cause. Its anchor may have worked loose."
        )
        # What a loose gauge missed cannot be known. A lesser difference may be the joint's own.
        if cut := abs(share) < diagonals.LOOSE and sample > analysis.runs[1].end_sample:
            shear[sample:] = swelling[sample:] = np.nan
            reason += " The strain curve stops there."
        suspicions += (Suspicion(sound_to, reason, "panel.trusted", cut=cut),)
    moved: tuple[Suspicion, ...] = ()
    if swelling is not None and not description.panel.trusted and "all" not in resets:
        as_shear = panel.shear_strain(first, -second, *size)
        moved = _moved_anchor(shear, as_shear, suspicions, analysis)
    signal = Signal(f"the strain from {names}", shear, "strain", "rad")
    sign = description.analysis.strain_sign
    return JointStrain(aligned(signal, force, notes, sign), swelling, suspicions, moved)


def _resets(channel: Channel | None, description: Description) -> Resets:
    """Naming one reset says nothing of other steps. An empty list, or trust, vouches for them."""
    if not channel or "resets" not in channel.model_fields_set:
        return "unsaid"
    return "some" if channel.resets and not description.panel.trusted else "all"


def _wired_alike(gauges: list[Signal], notes: Notes) -> list[Signal]:
    """The pair, with one reversed if the two moved as one from the start."""
    if (index := diagonals.reversed_gauge(gauges[0].values, gauges[1].values)) is None:
        return gauges
    wrong = gauges[index]
    notes.warn(
        f"The diagonals {gauges[0].name!r} and {gauges[1].name!r} lengthen and shorten together, "
        f"which shear cannot cause. {wrong.name!r} was taken to be wired in reverse, and its sign "
        "was changed. Give it sign = -1 if you agree, or sign = 1 to keep it as it is."
    )
    return [each.with_values(-each.values) if each is wrong else each for each in gauges]


def _without_slips(
    gauges: list[Signal], force: Floats, strain_per_unit: float, key: str, resets: list[Resets]
) -> tuple[list[Signal], tuple[Suspicion, ...]]:
    """A crack can open as suddenly as a gauge slips, so what follows stays in doubt."""
    gauges, found = list(gauges), []
    for index, (gauge, said) in enumerate(zip(gauges, resets, strict=True)):
        other = gauges[1 - index].values if len(gauges) == 2 else None
        if said == "all" or not (steps := diagonals.slips(gauge.values, other, force)):
            continue
        sample, size = max(steps, key=lambda step: abs(step[1]))
        reason = f"{gauge.name!r} steps by {size:.3g} {gauge.unit} at sample {sample}. "
        # Many steps are the joint's own cracking, and one gauge alone cannot tell which it is.
        if said == "some":
            reason += (
                "That is not among its resets. Add it if the gauge slipped, or give "
                "panel.trusted = true."
            )
        elif len(steps) == 1 and other is not None:
            values = gauge.values - size * (np.arange(len(gauge.values)) >= sample)
            gauges[index] = gauge.with_values(values)
            reason += "The other diagonal does not, so that was taken as a slip, and removed."
        else:
            reason += "If it slipped, all later strains are shifted."
        found.append(Suspicion(sample, reason, f"{key}.resets", abs(size) * strain_per_unit))
    return gauges, tuple(found)


def _cycling(values: Floats, analysis: Analysis) -> float:
    """How strongly a series follows the runs back and forth."""
    tips = values[[run.peak_sample for run in analysis.runs]]
    ways = np.diff([run.direction for run in analysis.runs])
    return abs(float(np.nansum(np.diff(tips) * ways)))


def _screened(
    gauge: Signal, measured: Measurements, analysis: Analysis, notes: Notes
) -> Signal | None:
    """The gauge without its strays, up to where it failed; None if it never worked."""
    values, force = gauge.values.copy(), measured.force.values
    faults = find_faults(values, force)
    if gauge.source:
        measured.reader.faults[gauge.source] = faults
    strays = next((each.samples for each in faults if each.kind == "spiking"), np.empty(0, int))
    values[strays] = np.nan
    last = panel.last_live_sample(values)
    usable = np.count_nonzero(np.isfinite(values + force)[: last + 1])
    if usable < 3 or silent_channel(prepare(values, force)) == 0:
        notes.warn(f"The gauge {gauge.name!r} never moves by more than its noise, and is not used.")
        return None
    if len(strays):
        notes.warn(
            f"Stray readings of {gauge.name!r} were left out: {len(strays)}, at samples "
            f"{sample_list(strays)}."
        )
    gaps = np.flatnonzero(np.isnan(gauge.values[: last + 1]) & np.isfinite(force[: last + 1]))
    if len(gaps):
        notes.warn(f"{gauge.name!r} has no reading at samples {sample_list(gaps)}.")
    # Small runs at the end of a test may rightly leave the joint still.
    reach = max(abs(run.peak_displacement) for run in analysis.runs)
    missed = [run for run in analysis.runs if run.peak_sample > last]
    blank = missed and missed[-1].peak_sample > last_reading(gauge.values)
    ending = end_of(gauge.name, faults, len(values))
    if not (ending and ending[0] < last) and (
        blank or any(r.start_sample > last and abs(r.peak_displacement) > reach / 3 for r in missed)
    ):
        stops = f"The gauge {gauge.name!r} stops at sample {last}, before the peak of run"
        ending = last + 1, f"{stops} {missed[0].run}."
    if ending:
        notes.warn(f"{ending[1]} The strain curve stops there.")
        values[ending[0] :] = np.nan
    for fault in faults:
        if fault.kind == "stuck" and np.isfinite(values[fault.samples]).any():
            places = fault.samples[np.isfinite(values[fault.samples])]
            notes.warn(
                f"{gauge.name!r} is stuck at samples {sample_list(places)}, which are left out."
            )
            values[places] = np.nan
    return gauge.with_values(values) if np.isfinite(values + force).sum() >= 3 else None
