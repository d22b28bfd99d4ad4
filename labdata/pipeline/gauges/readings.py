"""From the readings of a DEMEC sheet to the strain of each gauge."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from labdata.description.gauges import Demec, Replacement
from labdata.errors import InputError, suggestion
from labdata.pipeline.gauges.doubts import add_doubt, some
from labdata.pipeline.gauges.layout import key
from labdata.pipeline.gauges.sheet import Reading, Sheet
from labdata.pipeline.notes import Notes
from reduction import demec as formulas
from reduction import demec_checks as checks
from reduction import demec_rows as rows
from reduction.arrays import Floats
from reduction.demec_steps import Column

_REPEATS_AGREE = 8.0  # divisions
_LEAST_DRIFT = 2.0  # divisions
_LEAST_SLIP = 7.0  # divisions
_LEAST_STRAIN = 120e-6
_MANY_SLIPS = 3  # at one stage
_SLIP = "left out as a slip"
_USUAL_TURN = 1000
_USUAL_YIELD = 1500e-6  # for checking steel whose strength is not given
_STRETCHED = ("hoop", "tie")


class Station(NamedTuple):
    """One column, or two opposite faces."""

    faces: Sequence[str]
    yield_strain: float | None
    member: str | None
    bow: str | None
    """The column of the sheet that holds its leg's bow."""


class Other(NamedTuple):
    """A bow or an electric gauge on the sheet, as the strain that it adds."""

    strain: Floats
    yield_strain: float | None
    member: str | None


class Read(NamedTuple):
    """A station at each stage."""

    strain: Floats
    faces: list[Floats]
    flags: list[str | None]


class DemecReadings:
    """The hand readings of a sheet, cleared of slips.

    `others` are given by their columns. `force` and `days` are those of each stage.
    """

    def __init__(
        self,
        sheet: Sheet,
        demec: Demec,
        stations: Sequence[Station],
        others: Mapping[str, Other],
        force: Floats,
        days: np.ndarray,
        notes: Notes,
    ) -> None:
        self._sheet, self._demec, self._notes = sheet, demec, notes
        self._division = abs(demec.strain_per_division or np.nan)
        self._way = float(np.sign(demec.strain_per_division or 1))
        self._flags: dict[str, dict[int, str]] = {}
        self._doubted: dict[str, int] = {}
        self._force = force
        self._held = np.zeros(len(days), dtype=bool)
        typed = {key(name): self._agreed(name) for each in stations for name in each.faces}
        self._restarts: dict[str, dict[int, Replacement]] = {name: {} for name in typed}
        for restart in demec.replaced:
            self._add_restart(restart)
        counted = {name: self._counted_on(name, values) for name, values in typed.items()}
        added = {name: each.strain / self._division for name, each in others.items()}
        self._follow_long_stretches(counted, typed, stations, added)
        witnesses = [np.abs(force), *added.values()]
        standard = self._standard(list(counted.values()), witnesses, days)
        self._columns = {
            name: self._column(added[name].copy(), yield_strain, member)
            for name, (_, yield_strain, member) in others.items()
        }
        for faces, yield_strain, member, bow in stations:
            names = list(dict.fromkeys(map(key, faces)))
            for name, other in zip(names, reversed(names), strict=True):
                known = self._columns.get(name)
                self._columns[name] = replace(
                    self._column(counted[name] - standard, yield_strain, member),
                    opposite=other if other != name else known.opposite if known else None,
                    breaks=frozenset(self._restarts[name]),
                    partner=bow,
                    swaps=checks.swap_gains(self._way * typed[name]),
                )
            if bow in others:
                self._columns[bow or ""].partner = names[0]
        self._drop_copies(typed)
        self._drop_wild(counted)
        least = max(_LEAST_SLIP, _LEAST_STRAIN / self._division)
        self._report(checks.suspects(self._columns, force, least))
        self._check_rows(typed, days, least)
        for name in typed:
            self._report_turns(name, counted[name] - self._way * typed[name])
        self._report_words()

    def _column(self, values: Floats, yield_strain: float | None, member: str | None) -> Column:
        return Column(
            values,
            yields_at=(yield_strain or _USUAL_YIELD) / self._division,
            feels_axial_load=member in ("column", None),
            on_hoop=member in _STRETCHED,
        )

    def without_slips(self, name: str, values: Floats) -> Floats:
        """One of `others`, in any unit, without the readings that were left out."""
        if key(name) in self._columns:
            values = values.copy()
            values[np.flatnonzero(np.isnan(self._columns[key(name)].values))] = np.nan
        return values

    def strain(self, gauge: str, faces: Sequence[str]) -> Read:
        """The strain at each stage, and a word on any stage that is not a plain mean."""
        names = [key(name) for name in faces]
        columns = [Column(self._columns[name].values.copy()) for name in names]
        flags = self._join_new_studs(names, columns)
        gaps = np.isnan([each.values for each in columns])
        whole = [
            checks.filled(a, b, self._force)
            for a, b in zip(columns, reversed(columns), strict=True)
        ]
        changes = [
            self._from_zero(name, values) * self._division
            for name, values in zip(names, whole, strict=True)
        ]
        first, second = changes[0], changes[-1]
        mean = (
            np.where(np.isnan(first), second, first) + np.where(np.isnan(second), first, second)
        ) / 2
        if np.isnan(mean).all() and any(self.flag(name, 0) for name in names):
            reason = (
                f"The zero of {gauge!r} was left out, so it has no strain, and whether it yielded "
                f"is not known. Correct its first readings in {self._sheet.file}."
            )
            self._doubt(names, 0, reason, "demec.path")
        apart = formulas.face_mean(first / self._division, second / self._division)[1]
        if apart.any():
            self._notes.note(
                f"The faces of {gauge!r} lie more than 10% from their mean at {apart.sum()} "
                "stages. Their mean is used, and the workbook has each."
            )
        for stage in range(len(mean)):
            own = next(filter(None, (self._flags.get(n, {}).get(stage) for n in names)), None)
            if np.isnan(mean[stage]):
                flags[stage] = own or "no reading"
            elif gaps[:, stage].any():
                flags[stage] = flags[stage] or "one face"
            elif self._held[stage]:
                flags[stage] = flags[stage] or "standard bar not read"
        read = [np.where(gap, np.nan, each) for gap, each in zip(gaps, changes, strict=True)]
        return Read(mean, read, flags)

    def flag(self, name: str, stage: int) -> str | None:
        return self._flags.get(key(name), {}).get(stage)

    def doubted_from(self, names: Iterable[str]) -> int | None:
        """The first stage at which any of these columns is in doubt."""
        return min((self._doubted[key(n)] for n in names if key(n) in self._doubted), default=None)

    def _doubt(self, names: Iterable[str], stage: int, reason: str, settled_by: str) -> None:
        for name in names:
            self._doubted[name] = min(stage, self._doubted.get(name, stage))
        add_doubt(self._notes, "strains.raw", reason, settled_by)

    def _from_zero(self, name: str, values: Floats) -> Floats:
        read = np.flatnonzero(~np.isnan(values))
        title = self._sheet.columns[name].name
        if not len(read):
            self._notes.warn(f"{title!r} of {self._sheet.file} has no readings.")
        elif read[0] and self.flag(name, 0):
            self._flags[name] = dict.fromkeys(range(len(values)), "its zero was left out")
            return np.full_like(values, np.nan)
        elif read[0]:
            self._notes.warn(
                f"{title!r} has no zero reading, so its strain counts from stage "
                f"{self._sheet.stages[read[0]]}."
            )
        return formulas.change(values)

    def _leave_out(
        self, name: str, stage: int, why: str, readings: Sequence[Reading] | None = None
    ) -> None:
        column = self._sheet.columns[name]
        if readings is None:
            readings = column.readings[stage]
            self._flags.setdefault(name, {})[stage] = _SLIP
        cells = self._sheet.mark(name, stage, f"It {why}, and was left out.", readings)
        typed = ", ".join(f"{each.value:g}" for each in readings)
        self._notes.warn(
            f"{self._sheet.file}, cell {cells}: {typed} for {column.name!r} at stage "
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
                self._leave_out(key(name), stage, "disagrees with its repeats", odd)
                values[stage] = typed[good].mean()
        return values

    def _parts(self, name: str) -> list[slice]:
        edges = sorted({0, *self._restarts[name], len(self._sheet.stages)})
        return [slice(first, end) for first, end in pairwise(edges)]

    def _counted_on(self, name: str, typed: Floats) -> Floats:
        """The readings, made to rise in tension and to run on past the end of the dial."""
        values, turn = self._way * typed, self._turn(typed)
        for part in self._parts(name) if turn else ():
            values[part] = formulas.unwrapped(values[part], turn or 0)
        return values

    def _turn(self, typed: Floats) -> int:
        """The reading at which a column's dial begins again, or 0 if it does not."""
        if self._demec.wraps_at is not None:
            return self._demec.wraps_at
        return _USUAL_TURN if np.sum((typed < 0) | (typed >= _USUAL_TURN)) <= 1 else 0

    def _follow_long_stretches(
        self,
        counted: Mapping[str, Floats],
        typed: Mapping[str, Floats],
        stations: Sequence[Station],
        others: Mapping[str, Floats],
    ) -> None:
        """Add the turn to a hoop's readings where over half of one passed in a stage."""
        for faces, _, member, bow in stations:
            names = list(dict.fromkeys(map(key, faces))) if member in _STRETCHED else []
            for name, other in zip(names, reversed(names), strict=True):
                turn, restarts = self._turn(typed[name]), self._restarts[name]
                opposite = counted[other] if other != name else None
                for stage in formulas.long_stretches(
                    counted[name], turn, opposite, others.get(bow or "")
                ):
                    if stage not in restarts:
                        end = min((at for at in restarts if at > stage), default=None)
                        counted[name][stage:end] += turn

    def _report_turns(self, name: str, added: Floats) -> None:
        turned = np.flatnonzero((added != 0) & ~np.isnan(self._columns[name].values))
        for stage in turned.tolist():
            reason = f"The dial had passed its end, so {self._way * added[stage]:+g} was added."
            self._sheet.mark(name, stage, reason, suspect=False)
        if len(turned) and self._demec.wraps_at is None:
            self._notes.assume(
                f"The dial was taken to begin again at {_USUAL_TURN} in "
                f"{self._sheet.columns[name].name!r}, from stage {self._sheet.stages[turned[0]]}. "
                "If it does not, give demec.wraps_at = 0."
            )

    def _standard(self, gauges: list[Floats], witnesses: list[Floats], days: np.ndarray) -> Floats:
        if not (name := self._demec.reference):
            if len(np.unique(days)) > 1:
                self._notes.warn(
                    f"{self._sheet.file} spans several days, and any drift of the gauge stays in "
                    "its strains. Give the standard bar's column as demec.reference."
                )
            return np.zeros(len(days))
        standard = self._way * self._agreed(name)
        if np.isnan(standard).all():
            raise InputError(
                f"{name!r} of {self._sheet.file} has no readings; leave demec.reference out"
            )
        slips = checks.standard_slips(standard, gauges, witnesses, days)
        for stage in slips if len(slips) < np.sum(~np.isnan(standard)) else slips[1:]:
            self._leave_out(key(name), stage, "leaps where the gauges do not")
            standard[stage] = np.nan
        if np.isnan(standard).any():
            self._notes.assume(
                "Where the standard bar was not read, its reading was interpolated within the day."
            )
        if (unread := np.flatnonzero(~np.isin(days, days[~np.isnan(standard)]))).size:
            stages = some(self._sheet.stages[stage] for stage in unread)
            reason = (
                f"The standard bar has no reading on the day of stage {stages}, so that of other "
                "days was used. Add one to the sheet."
            )
            self._doubt(self._restarts, int(unread[0]), reason, "demec.reference")
        self._held = formulas.unseen_drift(standard, days) > _LEAST_DRIFT
        return formulas.standard_by_day(standard, days)

    def _drop_copies(self, typed: Mapping[str, Floats]) -> None:
        for stage in rows.copied(list(typed.values()), self._force):
            reason = "It repeats the stage before, under another load, and was left out."
            for name, column in self._columns.items():
                if name in typed or column.steps[stage] == 0:
                    self._sheet.mark(name, stage, reason)
                    self._flags.setdefault(name, {})[stage] = "left out as a copy"
                    column.values[stage] = np.nan
            self._notes.warn(
                f"In {self._sheet.file}, every reading of stage {self._sheet.stages[stage]} "
                "repeats the stage before, though the load changed. They were left out."
            )

    def _check_rows(self, typed: Mapping[str, Floats], days: np.ndarray, least: float) -> None:
        """Doubt every column from a stage that is wrong as a whole."""
        columns = [self._columns[name] for name in typed]
        for stage in rows.against_the_load(columns, self._force, least)[:1]:
            before, then = self._sheet.stages[stage - 1 : stage + 1]
            reason = (
                f"In {self._sheet.file}, most readings do not follow the load from stage {before} "
                f"to {then}. Check the order of those stages, their loads and the standard bar."
            )
            self._sheet.mark(next(iter(typed)), stage, "Its whole stage does not follow the load.")
            self._doubt(self._columns, stage - 1, reason, "demec.path")
        legs = [
            (each, self._columns[each.partner or ""])
            for each in columns
            if each.partner in self._columns and each.on_hoop
        ]
        for stage in rows.overnight(legs, self._force, days, least)[:1]:
            reason = (
                f"In {self._sheet.file}, the hoops' readings all step overnight, before stage "
                f"{self._sheet.stages[stage]}, and their bows do not. Check the standard bar's "
                "readings on both days."
            )
            self._sheet.mark(next(iter(typed)), stage, "Its whole stage steps overnight.")
            self._doubt(typed, stage, reason, "demec.reference")
        for stage, label in enumerate(self._sheet.stages):
            slipped = {
                min(name, self._columns[name].opposite or name)
                for name in self._columns
                if self.flag(name, stage) == _SLIP
            }
            if len(slipped) >= _MANY_SLIPS:
                reason = (
                    f"In {self._sheet.file}, {len(slipped)} gauges look mistyped at stage {label}. "
                    "Check that its readings stand under the right headings."
                )
                self._doubt(self._columns, stage, reason, "demec.path")

    def _drop_wild(self, counted: Mapping[str, Floats]) -> None:
        """Slips so large that they show in a sheet too short for its columns to be fitted."""
        for name, values in counted.items():
            opposite = counted.get(self._columns[name].opposite or "")
            others = [each for other, each in counted.items() if other != name]
            for part in self._parts(name):
                if opposite is not None and np.sum(~np.isnan((values + opposite)[part])) > 5:
                    continue
                for stage in formulas.slipped_stages(
                    self._way * values[part],
                    None if opposite is None else self._way * opposite[part],
                    [each[part] for each in others],
                ):
                    self._leave_out(name, part.start + stage, "looks mistyped")
                    self._columns[name].values[part.start + stage] = np.nan

    def _report(self, suspects: Sequence[checks.Suspect]) -> None:
        shifts = []
        for name, stage, kind, size in suspects:
            if kind == "slip":
                self._leave_out(name, stage, "looks mistyped")
            elif kind == "either":
                self._leave_out(name, stage, "does not fit the opposite face (one is mistyped)")
            else:
                by = f"{size * self._division * 1e6:.0f} microstrain"
                reason = f"Its step differs by {by} from what the other readings show."
                shifts.append(f"{self._sheet.mark(name, stage, reason)} ({by})")
                # Either end of the step may be the wrong one.
                read = np.flatnonzero(~np.isnan(self._columns[name].values[:stage]))
                first = int(max(read, default=0))
                self._doubted[name] = min(first, self._doubted.get(name, first))
        if shifts:
            reason = (
                f"In {self._sheet.file}, the readings take a step that the others do not share at "
                f"cell {some(shifts)}. Check that cell and the one before it. If a stud was moved "
                "or replaced, list it under demec.replaced. Two legs that yield very unequally "
                "show such a step too."
            )
            add_doubt(self._notes, "strains.raw", reason, "demec.replaced")

    def _report_words(self) -> None:
        names = [*self._columns, key(self._demec.reference or "")]
        remarks = [
            (name, stage, cell)
            for name in names
            for stage, cell in self._sheet.remarks.get(name, [])
        ]
        for name, stage, cell in remarks:
            self._sheet.mark(name, stage, "It has words in it.", [Reading(np.nan, cell.address)])
        if remarks:
            listed = some((f"{cell.address} {cell.text[:40]!r}" for *_, cell in remarks), 6)
            self._notes.warn(
                f"{self._sheet.file} has words among its readings: {listed}. "
                "A number before a remark was used; the other cells are gaps."
            )

    def _add_restart(self, restart: Replacement) -> None:
        if key(restart.column) == key(self._demec.reference or ""):
            self._notes.warn("demec.replaced lists the standard bar, which has no effect.")
            return
        if key(restart.column) not in self._restarts:
            raise InputError(f"demec.replaced: no gauge reads {restart.column!r}")
        if (stage := self._sheet.index_of(restart.stage)) is None:
            hint = suggestion(restart.stage, self._sheet.stages)
            raise InputError(f"demec.replaced: there is no stage {restart.stage!r}; {hint}")
        self._restarts[key(restart.column)][stage] = restart

    def _join_new_studs(self, names: list[str], columns: list[Column]) -> list[str | None]:
        """Shift the readings on new studs to follow on from the old, and flag a guessed join."""
        flags: list[str | None] = [None] * len(self._sheet.stages)
        waiting = sorted(
            (stage, restart.strain is None, face)
            for face, name in enumerate(names)
            for stage, restart in self._restarts[name].items()
        )
        while waiting:
            stage, _, face = waiting.pop(0)
            own, restart = columns[face].values, self._restarts[names[face]][stage]
            first = stage + int(np.argmax(~np.isnan(own[stage:])))
            earlier = own[:stage][~np.isnan(own[:stage])]
            opposite = columns[-1 - face].values.copy()
            # The other face says nothing from where its own new studs are still to be joined.
            unjoined = [at for at, _, other in waiting if other != face]
            opposite[min(unjoined, default=len(own)) if len(names) > 1 else 0 :] = np.nan
            before = Column(np.where(np.arange(len(own)) < stage, own, np.nan))
            value = checks.filled(before, Column(opposite))[first]
            source = "follows from the opposite face"
            if restart.strain is not None:
                if not len(earlier):
                    own[0] = 0.0
                value = own[np.argmax(~np.isnan(own))] + restart.strain / self._division
                source = "is as described"
            elif not len(earlier):
                continue
            # Two legs need not yield alike, so one cannot speak for the other through a yield.
            elif not abs(value - earlier[-1]) <= self._columns[names[face]].yields_at:
                if np.isnan(value):
                    value, source = earlier[-1], "is taken as its last before that"
                flags[stage:] = ["counts from an assumed strain"] * (len(own) - stage)
                reason = (
                    f"Nothing measured the strain of {restart.column!r} while its studs were "
                    f"replaced, so every strain from stage {restart.stage} on may be out by one "
                    "amount. Give the strain there as the old studs would have read it."
                )
                self._doubt([names[face]], stage, reason, "demec.replaced.strain")
            own[stage:] += value - own[first]
            self._sheet.mark(names[face], first, "The first reading on new studs.", suspect=False)
            self._notes.assume(
                f"{restart.column!r} has new studs from stage {restart.stage}. Its strain there "
                f"{source}."
            )
        return flags
