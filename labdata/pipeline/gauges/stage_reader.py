"""Channels at the stages, whether the logger recorded them or someone read a dial."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from labdata.description import Channel, Description
from labdata.errors import InputError
from labdata.pipeline.channels.conversion import Signal
from labdata.pipeline.channels.health import advice, end_of
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.channels.signals import SignalReader
from labdata.pipeline.gauges.layout import key
from labdata.pipeline.gauges.sheet import Sheet, SheetColumn
from labdata.pipeline.gauges.stages import Stage
from labdata.pipeline.notes import Notes
from reduction.arrays import Floats
from reduction.health import Fault, find_faults
from reduction.reversals import turning_points

_UNLOADED = 0.1  # of the greatest load
_CRUSHING = 0.0015  # of compression in a bar that the concrete still helps


@dataclass(frozen=True, eq=False)
class Staged:
    """A channel at each stage, and over the record, where a hand reading has gaps between them."""

    name: str
    at_stages: Floats
    series: Floats
    logged: bool
    dead: bool = False


class StageReader:
    """`stages` begin with the sheet's, if there is one. `sheet` is None if it is also the log."""

    def __init__(
        self,
        description: Description,
        measured: Measurements,
        sheet: Sheet | None,
        stages: Sequence[Stage],
        notes: Notes,
    ) -> None:
        self._named, self._sheet, self._notes = description.channels.named, sheet, notes
        self._reader, self._force = measured.reader, measured.force.values
        self._tied = np.array(
            [i for i, stage in enumerate(stages) if stage.sample is not None], dtype=int
        )
        self._samples = np.array([stages[i].sample for i in self._tied], dtype=int)
        self._count = len(stages)
        if sheet:
            self._by_hand = SignalReader([sheet.as_logged()], self._named)
            self._by_hand.begin_at_first_sample(notes)

    @property
    def begins_unloaded(self) -> bool:
        """Whether the first stage came before any real load, as far as can be told."""
        if not len(self._tied) or self._tied[0]:
            return True
        loads = np.nan_to_num(np.abs(self._force))
        return bool(loads[: self._samples[0] + 1].max() <= _UNLOADED * loads.max())

    def at_stages(self, series: Floats) -> Floats:
        values = np.full(self._count, np.nan)
        values[self._tied] = series[self._samples]
        return values

    def as_series(self, at_stages: Floats) -> Floats:
        series = np.full(self._reader.base.length, np.nan)
        series[self._samples] = at_stages[self._tied]
        return series

    def padded(self, at_sheet_stages: Floats) -> Floats:
        return np.pad(
            at_sheet_stages, (0, self._count - len(at_sheet_stages)), constant_values=np.nan
        )

    def read(self, channel: Channel, role: str, kind: str, fallback_unit: str = "") -> Staged:
        """The channel's change since before loading. `fallback_unit` serves if it has none."""
        by_hand = self._is_in_sheet(channel)
        reader = self._by_hand if by_hand else self._reader
        try:
            signal = reader.read(channel, role, (kind,), zeroed=True, quietly=True)
        except InputError:
            if by_hand or not (self._sheet and (blank := self._column(channel))):
                raise
            self._notes.warn(f"{blank.name!r} of {self._sheet.file} has no readings.")
            values = self.padded(np.empty(0))
            return Staged(blank.name, values, self.as_series(values), logged=False)
        if signal.kind is None and fallback_unit and signal.unit == "unknown":
            self._notes.warn(
                f"{signal.name!r} has no unit, and was taken in {fallback_unit}. Give its unit."
            )
            channel = channel.model_copy(update={"unit": fallback_unit})
            signal = reader.read(channel, role, (kind,), zeroed=True, quietly=True)
        if signal.kind is None:
            raise InputError(
                f"{role}: {signal.name!r} is in {signal.unit} units; give its unit or calibration"
            )
        if by_hand:
            values = self.padded(signal.values)
            return Staged(signal.name, values, self.as_series(values), logged=False)
        return self._screened(signal, on_steel=kind == "strain")

    def sheet_column(self, channel: Channel) -> str | None:
        """The key of the one column of the sheet that a channel reads, if it does."""
        columns = {str(self._named.get(str(c.column), c).column) for c in channel.family()}
        return key(columns.pop()) if len(columns) == 1 and self._is_in_sheet(channel) else None

    def _is_in_sheet(self, channel: Channel) -> bool:
        column = self._column(channel)
        return column is not None and any(column.readings)

    def _column(self, channel: Channel) -> SheetColumn | None:
        if self._sheet is None:
            return None
        first = next(
            each for each in channel.family() if each.column is not None or each.log is not None
        )
        first = self._named.get(str(first.column), first)
        named = first.log is None and isinstance(first.column, str)
        return self._sheet.columns.get(key(str(first.column))) if named else None

    def _screened(self, signal: Signal, *, on_steel: bool) -> Staged:
        """A logged channel without its strays, if it has enough samples between stages to tell."""
        faults = find_faults(signal.values, self._force)
        if on_steel:
            faults = [each for each in faults if not self._is_at_rest(each, signal.values)]
        found = {fault.kind: fault.samples for fault in faults}
        series = self._reader.hand_over(signal, faults)
        if "spiking" in found and len(series) - len(found.get("gaps", ())) > 5 * self._count:
            strays, series[found["spiking"]] = series[found["spiking"]], np.nan
            inside = (strays >= np.nanmin(series)) & (strays <= np.nanmax(series))
            say = self._notes.note if inside.all() else self._notes.warn
            say(f"{len(strays)} stray readings of {signal.name!r} were left out.")
        if ending := end_of(signal.name, faults, len(series)):
            series[ending[0] :] = np.nan
            self._notes.warn(f"{ending[1]} Nothing is used from there on.")
        self._notes.warn(*advice(signal.name, faults, ending[0] if ending else len(series)))
        return Staged(signal.name, self.at_stages(series), series, True, "dead" in found)

    def _is_at_rest(self, fault: Fault, strain: Floats) -> bool:
        """A bar may stand still for half a cycle, while the concrete takes the compression."""
        if fault.kind not in ("saturated", "stuck"):
            return False
        if not ((strain[fault.samples] < 0) & (strain[fault.samples] > -_CRUSHING)).all():
            return False
        if fault.kind == "saturated":
            return True
        force = np.nan_to_num(self._force)
        return len(turning_points(force[fault.samples], float(np.ptp(force)) / 4)) < 4
