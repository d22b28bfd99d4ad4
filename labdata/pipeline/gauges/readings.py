"""From the readings of a DEMEC sheet to the strain of each gauge."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from labdata.description.gauges import Demec, Replacement
from labdata.errors import InputError, suggestion
from labdata.pipeline.gauges.layout import key
from labdata.pipeline.gauges.sheet import Reading, Sheet
from labdata.pipeline.notes import Notes
from reduction import demec as formulas
from reduction.arrays import Floats

_REPEATS_AGREE = 8.0  # divisions


class DemecReadings:
    """The DEMEC columns of a sheet, cleared of mistyped readings. `groups` are opposite faces."""

    def __init__(
        self, sheet: Sheet, demec: Demec, groups: Sequence[Sequence[str]], notes: Notes
    ) -> None:
        self._sheet, self._demec, self._notes = sheet, demec, notes
        groups = [*groups, *([[demec.reference]] if demec.reference else [])]
        opposite = {key(a): key(b) for group in groups for a in group for b in group if a != b}
        names = dict.fromkeys(name for group in groups for name in group)
        self._values = {key(name): self._agreed(name) for name in names}
        self._restarts: dict[str, dict[int, Replacement]] = {}
        for each in demec.replaced:
            self._add_restart(each)
        typed = dict(self._values)
        for column in typed:
            others = [values for name, values in typed.items() if name != column]
            self._drop_slips(column, typed.get(opposite.get(column, "")), others)
        self._standard = self._values[key(demec.reference)] if demec.reference else None
        if self._standard is not None and np.isnan(self._standard).all():
            raise InputError(
                f"{demec.reference!r} of {sheet.file} has no readings; leave demec.reference out"
            )
        if self._standard is not None and np.isnan(self._standard).any():
            notes.assume("Where the standard bar was not read, its reading was interpolated.")
        remarks = [cell for column in self._values for cell in sheet.remarks.get(column, [])]
        if remarks:
            listed = "; ".join(f"{cell.address} {cell.text[:40]!r}" for cell in remarks[:6])
            notes.warn(
                f"{sheet.file} has words among its readings: {listed}{'; …' * (len(remarks) > 6)}. "
                "A number before a remark was used; the other cells are gaps."
            )

    def strain(self, gauge: str, faces: Sequence[str]) -> tuple[Floats, list[str | None]]:
        """The strain at each stage, and a word on any stage that is not a plain mean."""
        changes = [formulas.change(self._values[key(name)], self._standard) for name in faces]
        for index, name in enumerate(faces):
            for stage, restart in sorted(self._restarts.get(key(name), {}).items()):
                value = self._restart_value(
                    restart, stage, changes[index], changes[1 - index] if len(faces) > 1 else None
                )
                changes[index] = formulas.restarted(changes[index], stage, value)
        mean, disagree = formulas.face_mean(changes[0], changes[-1])
        if disagree.any():
            stages = ", ".join(self._sheet.stages[i] for i in np.flatnonzero(disagree))
            self._notes.warn(
                f"The faces of {gauge!r} differ from their mean by more than 10% at stage "
                f"{stages}, "
                "which is left out."
            )
        missing = np.isnan(changes).sum(axis=0)
        flags = [
            "faces disagree"
            if apart
            else "no reading"
            if gaps == len(faces)
            else "one face"
            if gaps
            else None
            for apart, gaps in zip(disagree, missing, strict=True)
        ]
        return mean * (self._demec.strain_per_division or np.nan), flags

    def _flag(self, name: str, stage: int, readings: Sequence[Reading], why: str) -> None:
        cells = ", ".join(dict.fromkeys(each.address for each in readings))
        typed = ", ".join(f"{each.value:g}" for each in readings)
        self._notes.warn(
            f"{self._sheet.file}, cell {cells}: {typed} for {name!r} at stage "
            f"{self._sheet.stages[stage]} {why}, and was left out."
        )

    def _agreed(self, name: str) -> Floats:
        """The mean of each stage's repeats, without any that disagree with the rest."""
        column = self._sheet.column(name)
        values = column.values
        for stage, readings in enumerate(column.readings):
            typed = np.array([each.value for each in readings])
            if len(typed) > 1 and np.ptp(typed) > _REPEATS_AGREE:
                # Of two, the one nearer the stages around it is believed.
                around = np.delete(values, stage)[max(0, stage - 1) : stage + 1]
                centre = np.median(
                    np.append(typed, around[~np.isnan(around)] if len(typed) == 2 else [])
                )
                good = np.abs(typed - typed[np.abs(typed - centre).argmin()]) <= _REPEATS_AGREE
                odd = [each for each, kept in zip(readings, good, strict=True) if not kept]
                self._flag(column.name, stage, odd, "disagrees with its repeats")
                values[stage] = typed[good].mean()
        if np.isnan(values[0]) and name != self._demec.reference:
            if np.isnan(values).all():
                self._notes.warn(f"{column.name!r} of {self._sheet.file} has no readings.")
            else:
                first = self._sheet.stages[int(np.argmax(~np.isnan(values)))]
                self._notes.warn(
                    f"{column.name!r} has no zero reading, so its strain counts from stage {first}."
                )
        return values

    def _add_restart(self, restart: Replacement) -> None:
        if key(restart.column) not in self._values:
            raise InputError(f"demec.replaced: no gauge reads {restart.column!r}")
        if restart.stage not in self._sheet.stages:
            hint = suggestion(restart.stage, self._sheet.stages)
            raise InputError(f"demec.replaced: there is no stage {restart.stage!r}; {hint}")
        self._restarts.setdefault(key(restart.column), {})[
            self._sheet.stages.index(restart.stage)
        ] = restart

    def _drop_slips(self, column: str, opposite: Floats | None, others: Sequence[Floats]) -> None:
        values, sheet_column = self._values[column].copy(), self._sheet.columns[column]
        edges = [0, *sorted(self._restarts.get(column, {})), len(values)]
        for part in (slice(first, end) for first, end in pairwise(edges)):
            found = formulas.slipped_stages(
                values[part],
                None if opposite is None else opposite[part],
                [each[part] for each in others],
            )
            for stage in (part.start + each for each in found):
                why = "looks mistyped" if stage else "looks mistyped (all its strains depend on it)"
                self._flag(sheet_column.name, stage, sheet_column.readings[stage], why)
                values[
                    part if stage == 0 and column != key(self._demec.reference or "") else stage
                ] = np.nan
        self._values[column] = values

    def _restart_value(
        self, restart: Replacement, stage: int, own: Floats, opposite: Floats | None
    ) -> float:
        """The change, in divisions, that the first reading on new studs stands for."""
        first = stage + int(np.argmax(~np.isnan(own[stage:])))
        earlier = own[:stage][~np.isnan(own[:stage])]
        if restart.strain is not None:
            value, source = (
                restart.strain / (self._demec.strain_per_division or np.nan),
                "as described",
            )
        elif opposite is not None and not np.isnan(opposite[first]):
            value, source = float(opposite[first]), "that of the opposite face"
        else:
            value, source = float(earlier[-1]) if len(earlier) else 0.0, "its last before that"
        self._notes.assume(
            f"{restart.column!r} has new studs from stage {restart.stage}. Its strain there is "
            f"{source}."
        )
        return value
