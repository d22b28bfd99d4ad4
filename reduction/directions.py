"""What one loading direction gives: envelope, peak, ultimate, yield and ductility."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reduction.branch import Branch
from reduction.ductility import YIELD_METHODS, Ultimate, YieldPoint, ultimate_point
from reduction.envelope import Envelope, build_envelope, first_loadings
from reduction.rules import RULES, Rules
from reduction.settings import Settings
from reduction.trace import Trace

DIRECTION_NAMES = {1: "positive", -1: "negative"}


@dataclass(frozen=True)
class Direction:
    """Results of one direction. Forces and displacements are magnitudes."""

    sign: int
    envelope: Envelope
    first_loading_runs: tuple[int, ...]
    """Numbers of the runs that the envelope follows."""
    ultimate: Ultimate
    yield_points: dict[str, YieldPoint]
    weak_repeat: Ultimate | None = None
    """Where a run first carried too little, if that came before `ultimate`."""
    ductility_from: str = "ultimate"

    def __repr__(self) -> str:
        least = "" if self.ultimate.reached else "at least "
        return (
            f"<{DIRECTION_NAMES[self.sign].title()} direction: peak {self.peak_force:.4g} at "
            f"{self.peak_displacement:.4g}, ultimate {least}{self.ultimate.displacement:.4g}>"
        )

    @property
    def ultimate_any_cycle(self) -> Ultimate:
        """As `ultimate`, but a repeat that carries too little counts as well."""
        return self.weak_repeat or self.ultimate

    @property
    def peak_force(self) -> float:
        return float(self.envelope.y[self.envelope.peak])

    @property
    def peak_displacement(self) -> float:
        """The displacement at the peak force."""
        return float(self.envelope.x[self.envelope.peak])

    @property
    def ductility(self) -> dict[str, float]:
        """Ultimate over yield displacement, by method; lower bounds if ultimate was not reached."""
        end = self.ultimate if self.ductility_from == "ultimate" else self.ultimate_any_cycle
        return {
            method: end.displacement / point.displacement
            for method, point in self.yield_points.items()
        }


def envelope_of(
    trace: Trace, driven: Mapping[int, Branch], virgin: Branch, rules: Rules = RULES
) -> tuple[Envelope | None, tuple[int, ...]]:
    """The envelope of one direction's driven branches, and the numbers of the runs it follows."""
    numbers, branches = list(driven), list(driven.values())
    chosen = first_loadings(branches, trace.noise_x, rules)
    if not chosen:
        return None, ()
    strongest = max(branches, key=lambda each: each.y[each.x > 0].max(initial=-np.inf))
    envelope = build_envelope(trace, [branches[i] for i in chosen], strongest, virgin, rules)
    return envelope, tuple(numbers[i] for i in chosen)


def reduce_direction(
    trace: Trace, sign: int, driven: Mapping[int, Branch], virgin: Branch, settings: Settings
) -> Direction | None:
    """Reduce the driven branches of one direction, keyed by run number. See `build_envelope`."""
    envelope, chosen = envelope_of(trace, driven, virgin)
    if envelope is None:
        return None
    if pinned := settings.pinned_ultimate.get(sign):
        ultimate, weak = Ultimate(pinned, envelope.y_at(pinned), reached=True, pinned=True), None
    else:
        ultimate = ultimate_point(envelope, settings.ultimate_ratio)
        weak = _weak_repeat(driven, envelope, ultimate, settings.ultimate_ratio)
    points = {name: method(envelope, ultimate) for name, method in YIELD_METHODS.items()}
    if given := settings.yield_displacement:
        points["given"] = YieldPoint(given, envelope.y_at(given))
    if pinned := settings.pinned_yield.get(sign):
        method = settings.yield_method
        force = envelope.y_at(pinned) if method == "given" else points[method].force
        points[method] = YieldPoint(pinned, force, pinned=True)
    return Direction(sign, envelope, chosen, ultimate, points, weak, settings.ductility_from)


def _weak_repeat(
    driven: Mapping[int, Branch], envelope: Envelope, ultimate: Ultimate, share: float
) -> Ultimate | None:
    """The first run after the peak that goes about as far as any before and carries too little."""
    peak = float(envelope.y.max())
    reached, past_peak = 0.0, False
    for branch in driven.values():
        tip, load = float(branch.x[-1]), float(branch.y[-1])
        if past_peak and tip >= (1 - RULES.same_amplitude) * reached and load < share * peak:
            if ultimate.reached and ultimate.displacement <= tip:
                break
            return Ultimate(min(tip, ultimate.displacement), load, reached=True)
        reached = max(reached, tip)
        past_peak = past_peak or branch.peak_load >= (1 - RULES.near_peak) * peak
    return None
