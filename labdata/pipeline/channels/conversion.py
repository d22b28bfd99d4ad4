"""Readings become a signal: edited, calibrated, zeroed and in standard units."""

from dataclasses import dataclass, field, replace

import numpy as np

from labdata.description import Channel
from labdata.errors import InputError
from labdata.pipeline.channels.calibrating import calibrated
from labdata.pipeline.channels.columns import LogColumn, TimeBase
from labdata.pipeline.channels.edits import blanked, sample_at, stretch_at, without_reset
from labdata.pipeline.notes import Notes
from labdata.units.display import UNKNOWN
from labdata.units.parsing import STANDARD, factor, kind_of, split_quantity
from reduction.arrays import Floats, Indices
from reduction.noise import roughness

_SLIGHT = 0.02  # of a gauge's range
_UNCALIBRATED = ("voltage", "bridge output")

Kinds = tuple[str, ...] | None
"""The kinds of quantity that a role accepts; None for any."""


@dataclass(frozen=True, eq=False)
class Signal:
    """A channel's values, in the standard unit of their `kind` where that is known."""

    name: str
    values: Floats
    kind: str | None
    unit: str
    source: LogColumn | None = None
    """The column that it was read from, if it is no sum."""

    def with_values(self, values: Floats) -> "Signal":
        return replace(self, values=values)


@dataclass(frozen=True, eq=False)
class Converter:
    """Converts readings that lie on one time base."""

    base: TimeBase
    notes: Notes
    excluded: list[tuple[int, int]] = field(default_factory=list)
    resting: Indices | None = None
    """The samples before the force first changed; None while they are not yet known."""
    unloaded: bool = True
    """Whether the force was zero during them."""
    quiet: bool = False

    def convert(
        self, name: str, readings: Floats, unit: str, channel: Channel, kinds: Kinds, zeroed: bool
    ) -> Signal:
        """See `SignalReader.read`. `unit` is that of the readings, and may be empty."""
        readings = self._edited(name, readings, channel)
        zero = _zero_reading(channel, unit)
        bridge = bool(channel.calibration and channel.calibration.bridge)
        if bridge:  # its formula holds for the change from balance
            balance = self._start(name, readings, unit, asked=True) if zero is None else zero
            readings, zero = readings - balance, 0.0
        values, result_unit = calibrated(readings, unit, channel.calibration)
        if channel.calibration and (
            outside := np.count_nonzero(np.isnan(values) & ~np.isnan(readings))
        ):
            self.notes.warn(
                f"{outside} readings of {name!r} lie outside its calibration, and are gaps."
            )
        kind, scale, shown = _standard(result_unit, kinds)
        values = self._without_resets(
            name, values if scale == 1 else values * scale, shown, channel
        )

        if zero is not None:
            offset = float(calibrated(np.array([zero]), unit, channel.calibration)[0][0]) * scale
        elif isinstance(channel.zero, str) and channel.zero != "start":
            offset = _zero_value(channel.zero, shown if kind else "")
        elif channel.zero == "start" or zeroed:
            offset = self._start(name, values, shown, asked=channel.zero == "start")
        else:
            offset = 0.0
        if np.isnan(offset):
            raise InputError("the zero lies outside the calibration; give one within its table")
        if offset:  # in place where they were scaled, as fresh memory costs more than the sum
            values = np.subtract(values, offset, out=None if scale == 1 else values)
        if channel.sign * channel.scale != 1:
            values = values * (channel.sign * channel.scale)
        return Signal(name, values, kind, shown)

    def _without_resets(self, name: str, values: Floats, unit: str, channel: Channel) -> Floats:
        for moments in channel.resets:
            values, resume, shift = without_reset(values, *stretch_at(moments, self.base))
            self.notes.assume(
                f"For a reset, {name!r} was shifted by {shift:.4g} {unit} from sample {resume} on."
            )
        return values

    def _edited(self, name: str, readings: Floats, channel: Channel) -> Floats:
        own = [stretch_at(moments, self.base) for moments in channel.exclude]
        if channel.until is not None:
            own.append((sample_at(channel.until, self.base) + 1, self.base.length - 1))
        for first, last in own:
            self.notes.assume(f"Samples {first} to {last} of {name!r} were left out, as described.")
        return blanked(readings, own + self.excluded)

    def _start(self, name: str, values: Floats, unit: str, *, asked: bool) -> float:
        """The value before loading. Unless `asked` for, one within the noise counts as zero."""
        if self.resting is None:
            return 0.0
        at_rest = values[self.resting]
        at_rest = at_rest[~np.isnan(at_rest)]
        if len(at_rest) and not (self.unloaded or asked) and _is_slight(at_rest, values):
            self.notes.assume("The record starts under load, so the gauges were not zeroed.")
            return 0.0
        if not len(at_rest) or not (self.unloaded or asked):
            self.notes.warn(
                f"{name!r} has no reading before loading, so it was not zeroed. Give its zero if "
                "it has an offset."
            )
            return 0.0
        offset = float(np.median(at_rest) if len(at_rest) < 10 else at_rest.mean())
        noise = roughness(_first_present(values, max(len(at_rest), 200)))
        if not asked and len(values) > 200 and abs(offset) <= 3 * noise / len(at_rest) ** 0.5:
            return 0.0
        self.notes.assume(
            "Strain, rotation and dial gauges count from their readings before loading."
            if self.quiet
            else f"{name!r} read {offset:.4g} {unit} before loading. That was taken as its zero."
        )
        return offset


def _is_slight(at_rest: Floats, values: Floats) -> bool:
    return bool(abs(at_rest.mean()) <= _SLIGHT * (np.nanmax(values) - np.nanmin(values)))


def _first_present(values: Floats, count: int) -> Floats:
    searched = values if np.isnan(values[:count]).any() else values[:count]
    return searched[~np.isnan(searched)][:count]


def _standard(unit: str, kinds: Kinds) -> tuple[str | None, float, str]:
    """The kind of a unit, its factor to the standard one, and the unit in which it then is."""
    try:
        kind = kind_of(unit, kinds[0] if kinds else None) if unit else None
    except InputError as error:
        if kinds is None:
            return None, 1.0, unit
        raise InputError(f"{error} (the channel's unit setting overrides the log's)") from None
    if kind and kind not in _UNCALIBRATED and (kinds is None or kind in kinds):
        return kind, factor(unit, STANDARD[kind]), STANDARD[kind]
    if unit and kinds and kind not in _UNCALIBRATED:
        raise InputError(
            f"the unit {unit!r} is not that of a {kinds[0]}; choose another channel, or give its "
            "unit or calibration"
        )
    return None, 1.0, unit or UNKNOWN


def _zero_reading(channel: Channel, reading_unit: str) -> float | None:
    """The stated zero, if it is a reading rather than a calibrated value."""
    if channel.zero is None or channel.zero == "start":
        return None
    number, unit = (
        split_quantity(channel.zero) if isinstance(channel.zero, str) else (channel.zero, "")
    )
    if not unit or unit == reading_unit:
        return number
    if reading_unit and kind_of(unit) == kind_of(reading_unit):
        return number * factor(unit, reading_unit)
    if channel.calibration and channel.calibration.bridge:
        raise InputError(
            f"the zero of a bridge is a reading, not {channel.zero!r}; give it in V or mV/V"
        )
    return None


def _zero_value(zero: str, to: str) -> float:
    number, unit = split_quantity(zero)
    if not to or kind_of(unit) != kind_of(to):
        raise InputError(f"the zero {zero!r} is not in a unit of this channel; use the channel's")
    return number * factor(unit, to)
