"""The channels of a description, read from its logs at the samples of the force."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from labdata.description import Channel
from labdata.errors import InputError
from labdata.pipeline.channels.columns import LogColumn, Logged, TimeBase
from labdata.pipeline.channels.conversion import Converter, Kinds, Signal
from labdata.pipeline.channels.edits import blanked, stretch_at
from labdata.pipeline.channels.selection import find_columns, find_log, listing
from labdata.pipeline.notes import Notes
from labdata.units.display import UNKNOWN
from reduction.arrays import Floats
from reduction.health import Fault
from reduction.screening import resting_samples, starts_unloaded

_NO_UNIT = ("", "-", "–", "1")


class SignalReader:
    """Resolves names and sums.

    `used` holds each column that was read, with its values as used. For one that was handed over,
    those values may since have changed, and `faults` holds what was found in them.
    """

    def __init__(self, logs: Sequence[Logged], named: Mapping[str, Channel]) -> None:
        self._logs, self._named = logs, named
        self._converter: Converter | None = None
        self.used: dict[LogColumn, Floats] = {}
        self.faults: dict[LogColumn, list[Fault]] = {}
        self._spare: set[LogColumn] = set()

    def begin(
        self, force: Channel, excluded: Sequence[Sequence[int | float]], notes: Notes
    ) -> TimeBase:
        """Take the time base from the force, and the samples before loading for zeroing."""
        values = self.read(force, "force", None).values
        base = self.base
        try:
            stretches = [stretch_at(moments, base) for moments in excluded]
        except InputError as error:
            raise InputError(f"analysis.exclude: {error}") from None
        present = np.flatnonzero(~np.isnan(blanked(values, stretches)))
        if not len(present):
            raise InputError("no sample of the force is left; exclude less")
        resting = present[: resting_samples(values[present])]
        unloaded = force.zero is not None or starts_unloaded(values[present])
        self._converter = Converter(base, notes, stretches, resting, unloaded)
        for first, last in stretches:
            notes.assume(f"Samples {first} to {last} were left out, as described.")
        return base

    def begin_at_first_sample(self, notes: Notes) -> None:
        """For a sheet of hand readings, whose first stage is its zero."""
        self._converter = Converter(self._logs[0].base, notes, resting=np.array([0]))

    @property
    def base(self) -> TimeBase:
        assert self._converter, "reading has not begun"
        return self._converter.base

    def read(
        self,
        channel: Channel,
        role: str,
        kinds: Kinds,
        *,
        zeroed: bool = False,
        quietly: bool = False,
    ) -> Signal:
        """The channel as one of `kinds`. With no unit, or in volts, it keeps its numbers.

        `zeroed` channels start from zero unless the description says otherwise. Gauges come by the
        dozen, so theirs is stated `quietly`, once for all.
        """
        converter = self._converter
        if converter and quietly:
            self._converter = replace(converter, quiet=True)
        try:
            return self._signal(channel, kinds, zeroed, (role,))
        except InputError as error:
            raise InputError(f"{role}: {error}") from None
        finally:
            self._converter = converter or self._converter

    def expect(self, channels: Iterable[Channel]) -> None:
        """Learn, from all the description's channels, which unread columns just one will need."""
        needs: Counter[LogColumn] = Counter()
        for channel in channels:
            with suppress(InputError):  # it is a sum, is read by hand, or will be reported later
                needs.update(self._matches(channel))
        self._spare = {
            column
            for column, count in needs.items()
            if count == 1 and column not in self.used and column.base is self.base
        }

    def hand_over(self, signal: Signal, faults: list[Fault]) -> Floats:
        """The signal's values, for the caller to change.

        They take the place of readings that nothing else needs, or a log would be held twice.
        """
        column = signal.source
        if column:
            self.faults[column] = faults
        if column not in self._spare:
            return signal.values.copy()
        if not column.values.flags.writeable:  # a log that is kept; converted values are our own
            return signal.values if signal.values.flags.writeable else signal.values.copy()
        column.values[:] = signal.values
        self.used[column] = column.values
        return column.values

    def _signal(
        self, channel: Channel, kinds: Kinds, zeroed: bool, within: tuple[str, ...]
    ) -> Signal:
        key = str(channel.column)
        if channel.model_fields_set == {"column"} and key in self._named and key not in within:
            signal = self._signal(self._named[key], kinds, zeroed, (*within, key))
            return replace(signal, name=key)
        column = None
        if channel.add or channel.subtract or (key in self._named and key not in within):
            name, readings, unit = self._combined(channel, within)
        else:
            column = self._column(channel)
            name, readings, unit = column.name, self._readings(column), column.unit
        assert self._converter
        try:
            unit = channel.unit or ("" if unit in _NO_UNIT else unit)
            signal = self._converter.convert(name, readings, unit, channel, kinds, zeroed)
        except InputError as error:
            raise InputError(f"in the channel {name!r}, {error}") from None
        if column:
            self.used[column] = signal.values
        return replace(signal, source=column)

    def _readings(self, column: LogColumn) -> Floats:
        self._converter = self._converter or Converter(column.base, Notes())
        if column.base is not self._converter.base:
            self._converter.notes.assume(
                f"{column.name!r} was interpolated to the times of the force."
            )
        return column.on(self._converter.base)

    def _matches(self, channel: Channel) -> list[LogColumn]:
        logs = self._logs if channel.log is None else [find_log(self._logs, channel.log)]
        if channel.column is not None:
            return find_columns(logs, channel.column)
        found = [each for each in logs[0].columns if each.kind != "time"]
        if len(found) != 1:
            raise InputError(f"give the column to take from {logs[0].label}: {listing(found)}")
        return found

    def _column(self, channel: Channel) -> LogColumn:
        found = self._matches(channel)
        if len({each.log for each in found}) > 1 and self._converter:
            self._converter.notes.warn(
                f"Several logs have a channel {found[0].name!r}. That of {found[0].log} is used; "
                "give the channel's log to take another."
            )
        if np.isnan(found[0].values[:1]).all() and np.isnan(found[0].values).all():
            raise InputError(f"the channel {found[0].name!r} is empty; choose another")
        return found[0]

    def _combined(self, channel: Channel, within: tuple[str, ...]) -> tuple[str, Floats, str]:
        source = channel.model_dump(include={"column", "log"}, exclude_none=True)
        own = [Channel.model_validate(source)] if source else []
        added, taken = (
            [self._signal(each, None, False, within) for each in group]
            for group in (own + channel.add, channel.subtract)
        )
        if len(units := {signal.unit for signal in added + taken}) > 1:
            listed = ", ".join(f"{signal.name!r} ({signal.unit})" for signal in added + taken)
            raise InputError(f"{listed} cannot be added; give each its unit or calibration")
        unit = units.pop()
        if channel.unit and unit != UNKNOWN:
            raise InputError("a sum has the unit of its parts; give the unit there instead")
        name = " - ".join([" + ".join(each.name for each in added), *(each.name for each in taken)])
        total = np.sum([each.values for each in added] + [-each.values for each in taken], axis=0)
        return name, total, "" if unit == UNKNOWN else unit
