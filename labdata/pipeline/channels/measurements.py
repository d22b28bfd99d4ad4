"""The signals that a reduction needs, taken from the logs as the description says."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from labdata.description import Channel, Description
from labdata.description.channels import AXIAL_LOAD
from labdata.errors import InputError
from labdata.pipeline.channels.columns import LogColumn, Logged, TimeBase
from labdata.pipeline.channels.conversion import Signal
from labdata.pipeline.channels.selection import candidates, listing
from labdata.pipeline.channels.signals import SignalReader
from labdata.pipeline.notes import Notes
from labdata.units.display import UNKNOWN
from reduction.arrays import Floats

_KINDS = {"force": ("force", "moment", "stress"), "displacement": ("length", "strain")}


@dataclass(frozen=True, eq=False)
class Measurements:
    """Signals of one length. With two actuators, force is their sum and displacement their mean."""

    force: Signal
    displacement: Signal
    actuators: int
    time: Signal | None
    shear_strain: Signal | None
    joint_shear: Signal | None
    diagonals: list[list[Signal]]
    """One or two gauges for each gauged face of the joint."""
    named: dict[str, Signal]
    force_columns: frozenset[LogColumn]
    displacement_columns: frozenset[LogColumn]
    start: np.datetime64 | None
    """The date and time of day at time zero."""
    reader: SignalReader
    """For reading further channels alike."""
    axial_load: Signal | None = None
    """On the column, in kN; compression is positive."""

    @property
    def base(self) -> TimeBase:
        return self.reader.base

    @property
    def used(self) -> dict[LogColumn, Floats]:
        """Each column of the logs that has been read, with its values as used."""
        return self.reader.used


def take_measurements(
    logs: Sequence[Logged], description: Description, notes: Notes, by_hand: Collection[str] = ()
) -> Measurements:
    """Select, calibrate and zero the channels, except the named ones that were read `by_hand`."""
    channels = description.channels
    force_channels = channels.force or [_inferred(logs, "force", notes)]
    displacement_channels = channels.displacement or [_inferred(logs, "displacement", notes)]
    reader = SignalReader(logs, channels.named)
    base = reader.begin(force_channels[0], description.analysis.exclude, notes)
    forces = [reader.read(each, "force", _KINDS["force"]) for each in force_channels]
    force_columns = frozenset(reader.used)
    displacements = [
        reader.read(each, "displacement", _KINDS["displacement"]) for each in displacement_channels
    ]
    displacement_columns = frozenset(reader.used) - force_columns
    named = {
        name: reader.read(channel, name, None)
        for name, channel in channels.named.items()
        if name not in by_hand
    }
    names = [signal.name for signal in (*forces, *displacements)] if len(logs) == 1 else []
    if len(set(names)) < len(names):
        twice = max(names, key=names.count)
        raise InputError(
            f"{twice!r} is given twice as force or displacement; choose another channel"
        )

    force, displacement = _summed(forces, notes), _summed(displacements, notes)
    if len(displacements) > 1:
        displacement = displacement.with_values(displacement.values / len(displacements))
    for role, signal in (("force", force), ("displacement", displacement)):
        if signal.kind is None:
            needed = "unit" if signal.unit == UNKNOWN else "calibration"
            notes.warn(
                f"The unit of the {role} channel {signal.name!r} is {signal.unit}, so its numbers "
                f"are kept as they are. Give its {needed}."
            )
    strain, shear = channels.shear_strain, channels.joint_shear
    measured = Measurements(
        force=force,
        displacement=displacement,
        actuators=len(forces),
        time=reader.read(channels.time, "time", ("time",)) if channels.time else _time(base),
        shear_strain=reader.read(strain, "shear_strain", ("strain",), zeroed=True)
        if strain
        else None,
        joint_shear=reader.read(shear, "joint_shear", ("force",)) if shear else None,
        diagonals=[
            [reader.read(gauge, "diagonal", ("length",), zeroed=True) for gauge in face]
            for face in description.panel.diagonals or []
        ],
        named=named,
        force_columns=force_columns,
        displacement_columns=displacement_columns,
        start=logs[0].start,
        reader=reader,
        axial_load=_axial_load(named.get(AXIAL_LOAD), description, notes),
    )
    reader.expect(description.all_channels())
    return measured


def _axial_load(signal: Signal | None, description: Description, notes: Notes) -> Signal | None:
    """Load cells are wired either way, so the sign is settled by the stated load if it can be."""
    if signal is None:
        return None
    if signal.kind != "force" or np.isnan(signal.values).all():
        notes.warn(
            f"channels.axial_load has no readings in a unit of force (its unit is {signal.unit}), "
            "so it is not used. Give its unit or calibration."
        )
        return None
    usual, stated = float(np.nanmedian(signal.values)), description.specimen.axial_load
    if "sign" in description.channels.named[AXIAL_LOAD].model_fields_set:
        return signal
    if stated and stated * usual < 0:
        notes.assume("The sign of the logged axial load was reversed to agree with that stated.")
    elif stated is None and usual < 0:
        notes.warn(
            "The logged axial load is mostly negative, and was taken to be compression. Give "
            "channels.axial_load its sign: 1 if it is tension, -1 if it is compression."
        )
    else:
        return signal
    return signal.with_values(-signal.values)


def _inferred(logs: Sequence[Logged], role: str, notes: Notes) -> Channel:
    found = candidates(logs, role)
    if len(found) != 1:
        listed = listing(found or [column for log in logs for column in log.columns])
        raise InputError(
            f"which channel is the {role}? Give its name or column number with --{role} "
            f"({role}= in Python), or as channels.{role} in a description. The candidates are: "
            f"{listed}"
        )
    notes.assume(f"The {role} was taken to be the channel {found[0].name!r}.")
    return Channel(column=found[0].number, log=found[0].log)


def _time(base: TimeBase) -> Signal | None:
    """The log's own time, if it runs forwards throughout."""
    seconds = base.seconds
    if seconds is None or not (np.diff(seconds) >= 0).all() or not np.ptp(seconds):
        return None
    return Signal("time", seconds, "time", "s")


def _summed(signals: list[Signal], notes: Notes) -> Signal:
    """Two beam actuators move opposite ways, and may have been wired either way."""
    if len(signals) == 1:
        return signals[0]
    first, second = signals
    if first.unit != second.unit:
        raise InputError(f"{first.name!r} and {second.name!r} differ in unit; give each its unit")
    a, b = (signal.values - np.nanmean(signal.values) for signal in signals)
    opposed = np.nansum(a * b) < 0
    if opposed:
        notes.assume(f"{second.name!r} runs against {first.name!r}, so its sign was reversed.")
    return replace(
        first,
        name=f"{first.name} {'-' if opposed else '+'} {second.name}",
        values=first.values - second.values if opposed else first.values + second.values,
    )
