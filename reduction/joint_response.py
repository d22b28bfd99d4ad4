"""The joint's stress-strain envelopes and their key points."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats, reading_near
from reduction.branch import Branch, loading_branch
from reduction.directions import Direction
from reduction.envelope import Envelope, build_envelope, first_loadings
from reduction.errors import ReductionError
from reduction.key_points import DESCENT, LIKE_YIELD, Corner, Corners, Pin, find_key_points
from reduction.noise import roughness, wavering
from reduction.preparation import prepare
from reduction.rules import RULES
from reduction.runs import Run
from reduction.trace import Trace, make_trace

_SAME_PEAK = 0.01
_WELL_BELOW = 0.8
_ELASTIC, _FEWEST_POINTS = 0.25, 10  # of the peak stress, and points under it


@dataclass(frozen=True)
class JointPin:
    """A key point fixed by the user, by any of its coordinates."""

    stress: float | None = None
    strain: float | None = None
    displacement: float | None = None


@dataclass(frozen=True)
class KeyPoint:
    """One of the points A to D. Values are magnitudes."""

    stress: float
    stress_range: tuple[float, float]
    strain: float | None
    strain_range: tuple[float, float] | None
    displacement: float | None
    """Where the load-displacement envelope carries this stress."""
    run: int
    sample: int
    stiffness_ratio: float | None
    indistinct: bool
    pinned: bool


@dataclass(frozen=True)
class JointDirection:
    """The joint's response in one loading direction."""

    sign: int
    peak_stress: float
    envelope: Envelope | None
    """Stress against strain; None without a strain."""
    basis: str
    """The envelope on which the points were found: 'strain' or 'displacement'."""
    key_points: dict[str, KeyPoint]
    reasons: dict[str, str]
    """Why a point, or its strain, is missing."""
    overall: Envelope
    """Stress against displacement."""
    unmeasured: tuple[str, ...] = ()
    """The bends that were taken from `overall`, because the strain curve ends too soon."""


def joint_response(
    analysis: Analysis,
    displacement: Floats,
    stress: Floats,
    strain: Floats | None = None,
    pins: Mapping[str, JointPin] | None = None,
    pins_by_direction: Mapping[int, Mapping[str, JointPin]] | None = None,
) -> list[JointDirection]:
    """The response in each loaded direction, the stronger first. `pins` apply to that one.

    The series have the length of the analysed record, and agree with it in sign.
    """
    overall_trace = _trace(displacement, stress)
    local_trace = None if strain is None else _trace(strain, stress)
    overall = [
        (direction, envelope)
        for direction in analysis.directions
        if (envelope := _envelope(overall_trace, analysis, direction))
    ]
    # Rounding must not decide between directions of equal strength.
    if len(overall) == 2 and overall[1][1].y.max() > overall[0][1].y.max() * (1 + 1e-9):
        overall.reverse()
    searches = [
        partial(
            _response,
            analysis,
            direction.sign,
            envelope,
            _envelope(local_trace, analysis, direction, overall_trace) if local_trace else None,
            strain,
            {**(pins or {} if i == 0 else {}), **(pins_by_direction or {}).get(direction.sign, {})},
        )
        for i, (direction, envelope) in enumerate(overall)
    ]
    return _both_ways(searches) if strain is None else [search() for search in searches]


def _both_ways(searches: Sequence[Callable[..., JointDirection]]) -> list[JointDirection]:
    """Without a strain, one direction may show the cracking that the other's envelope hides."""
    sides = [search() for search in searches]
    for i, (side, other) in enumerate(zip(sides[:], sides[::-1], strict=True)):
        own, theirs = side.key_points.get("A"), other.key_points.get("A")
        if not (own and theirs and "B" in other.key_points) or own.pinned or theirs.pinned:
            continue
        cracks = (theirs.stiffness_ratio or 0.0) > LIKE_YIELD
        seen = cracks and theirs.stress < other.overall.lifted_from
        if seen and theirs.stress < _WELL_BELOW * own.stress:
            sides[i] = searches[i](theirs.stress)
    return sides


def _trace(deformation: Floats, stress: Floats) -> Trace:
    return make_trace(prepare(deformation, stress, sign=1))


def _envelope(
    trace: Trace, analysis: Analysis, direction: Direction, whole: Trace | None = None
) -> Envelope | None:
    """Follows the runs of the load-displacement envelope.

    A repeat strains the joint further at a lower stress, which is not first loading. If `trace`
    is of the joint's strain, `whole` is that of the displacement.
    """
    counted = [run for run in analysis.runs if not run.excluded]
    branches = {
        run.run: branch
        for run in counted
        if run.direction == direction.sign and (branch := _branch(trace, run, analysis))
    }
    numbers = [run for run in direction.first_loading_runs if run in branches]
    leading = [branches[run] for run in numbers]
    if whole and len(leading) > 1:
        to_its_end = _branch(whole, analysis.runs[numbers[-1] - 1], analysis)
        if to_its_end and _left_reloading(leading[-1], leading[-2], to_its_end):
            leading.pop()
    if not (chosen := [leading[i] for i in first_loadings(leading, trace.noise_x)]):
        return None
    strongest: Branch | None = max(branches.values(), key=lambda branch: branch.peak_load)
    if whole and strongest and _held_back(strongest, chosen):
        strongest = None
    virgin = _branch(trace, counted[0], analysis) or leading[0]
    envelope = build_envelope(trace, chosen, strongest, virgin)
    if envelope:
        scatter = max(
            envelope.noise_x, _elastic_scatter(trace), 0.0 if whole else wavering(trace.x)
        )
        envelope = replace(envelope, noise_x=scatter)
    return envelope


def _left_reloading(seen: Branch, before: Branch, to_its_end: Branch) -> bool:
    """Whether the gauges gave out before a run regained its load. That would read as a fall."""
    return seen.peak_load < min(float(before.y[-1]), (1 - _SAME_PEAK) * to_its_end.peak_load)


def _elastic_scatter(trace: Trace) -> float:
    """The deformation's noise about its first straight line, which cracking is not far above."""
    load = np.abs(trace.y)
    early = slice(int((load > _ELASTIC * load.max()).argmax()))
    x, y = trace.x[early], trace.y[early]
    return roughness(x - y * (x @ y) / (y @ y)) if len(x) >= _FEWEST_POINTS and y.any() else 0.0


def _held_back(strongest: Branch, chosen: list[Branch]) -> bool:
    """Whether the peak came at less strain than before, as the joint ratchets the other way."""
    earlier = (each.x[-1] for each in chosen if each.position[-1] < strongest.position[0])
    at_peak = strongest.x[strongest.y.argmax()]
    return bool(max(earlier, default=0.0) > (1 + RULES.same_amplitude) * at_peak)


def _branch(trace: Trace, run: Run, analysis: Analysis) -> Branch | None:
    start, end, reversal = map(trace.point, (run.start_sample, run.end_sample, run.peak_sample))
    if analysis.backbone and run.peak_sample - run.start_sample < run.end_sample - run.peak_sample:
        start, end = end, start
    return loading_branch(trace, run.direction, start, end, reversal)


def _response(
    analysis: Analysis,
    sign: int,
    overall: Envelope,
    local: Envelope | None,
    strain: Floats | None,
    pins: Mapping[str, JointPin],
    cracking: float | None = None,
) -> JointDirection:
    peak = float(overall.y.max())
    at_peak = (
        np.nan if strain is None else sign * reading_near(strain, overall.sample[overall.peak])
    )
    holds_peak = local and local.y.max() >= (1 - _SAME_PEAK) * peak - 3 * local.noise_y
    on_strain = bool(holds_peak and np.isfinite(at_peak))
    basis = local if local and on_strain else overall
    corners = find_key_points(
        basis,
        {name: _pin(name, pin, overall, local, on_strain) for name, pin in pins.items()},
        whole_specimen=not on_strain,
        cracking=cracking,
    )
    unmeasured: tuple[str, ...] = ()
    if on_strain:
        points, reasons = _on_strain(analysis, corners, basis, overall)
        if strain is not None and "D" in points and points["D"].strain is None:
            _take_strain_at_d(points, reasons, overall, sign * strain[overall.sample])
    else:
        points, reasons = _on_displacement(analysis, corners, overall, local)
        if local and not pins.keys() & {"A", "B"}:
            on_strain = _take_measured_bends(analysis, points, reasons, local, overall, at_peak)
        if strain is not None and np.isnan(at_peak):
            unmeasured = tuple(
                name
                for name in "AB"
                if name not in pins and not (on_strain and name in points and points[name].strain)
            )
        if at_peak > 0:
            points["C"] = replace(points["C"], strain=at_peak, strain_range=(at_peak, at_peak))
            reasons.pop("C", None)
        elif at_peak <= 0:
            reasons["C"] = "the joint was still strained the other way at this peak"
    for name, pin in pins.items():
        if pin.strain is not None:
            points[name] = replace(points[name], strain=pin.strain, strain_range=(pin.strain,) * 2)
            reasons.pop(name, None)
    found_on = "strain" if on_strain else "displacement"
    return JointDirection(sign, peak, local, found_on, points, reasons, overall, unmeasured)


def _take_strain_at_d(
    points: dict[str, KeyPoint], reasons: dict[str, str], overall: Envelope, strains: Floats
) -> None:
    """A joint that snaps loses load at no further strain, which its envelope cannot show."""
    found = float(np.interp(points["D"].displacement or np.nan, overall.x, strains))
    if found > (points["C"].strain or np.inf):
        points["D"] = replace(points["D"], strain=found, strain_range=(found, found))
        del reasons["D"]


def _take_measured_bends(
    analysis: Analysis,
    points: dict[str, KeyPoint],
    reasons: dict[str, str],
    local: Envelope,
    overall: Envelope,
    at_peak: float,
) -> bool:
    """Put in A and B from a strain curve that stops short of the peak. False if it has no bend.

    The load-displacement envelope bends where the members do too, so it is the poorer guide.
    """
    corners = find_key_points(local)
    if "A" not in corners.found and np.isnan(at_peak):
        return False
    for name in "AB":
        corner = corners.found.get(name)
        if corner and not (name == "B" and _is_gentle(corner) and np.isnan(at_peak)):
            at = _carrying(overall, name, corner.y)
            points[name] = _point(analysis, local, corner, corner, at)
            reasons.pop(name, None)
        elif np.isfinite(at_peak):  # the gauges lasted, and saw no such bend
            points.pop(name, None)
            reasons[name] = corners.missing[name]
        elif name in points and points[name].stress > points["A"].stress:
            points[name] = replace(points[name], strain=None, strain_range=None)
            reasons[name] = "the strain curve ends too soon to show this point"
        else:
            points.pop(name, None)
            reasons[name] = "the strain curve ends too soon to show this point"
    return True


def _is_gentle(bend: Corner) -> bool:
    """Where a curve bends all along, its B depends on how much of it was measured."""
    return bend.indistinct or (bend.stiffness_ratio or 0.0) > LIKE_YIELD


def _pin(
    name: str, pin: JointPin, overall: Envelope, local: Envelope | None, on_strain: bool
) -> Pin:
    """The pin in the coordinates of the envelope that is searched."""
    own, foreign = (pin.strain, pin.displacement) if on_strain else (pin.displacement, pin.strain)
    if own is not None or pin.stress is not None:
        return Pin(own, pin.stress)
    other = overall if on_strain else local
    if other is None or foreign is None or foreign > other.x[-1]:
        raise ReductionError(
            f"point {name} is pinned where the record has no measurement; pin its stress instead"
        )
    return Pin(y=other.y_at(foreign))


def _on_strain(
    analysis: Analysis, corners: Corners, local: Envelope, overall: Envelope
) -> tuple[dict[str, KeyPoint], dict[str, str]]:
    points = {
        name: _point(analysis, local, corner, corner, _carrying(overall, name, corner.y))
        for name, corner in corners.found.items()
    }
    reasons = dict(corners.missing)
    if "D" in reasons and (descent := find_key_points(overall).found.get("D")):
        points["D"] = _point(analysis, overall, descent, None, descent.x)
        reasons["D"] = f"the strain curve ends before the stress fell to {DESCENT:.0%} of its peak"
    return points, reasons


def _on_displacement(
    analysis: Analysis, corners: Corners, overall: Envelope, local: Envelope | None
) -> tuple[dict[str, KeyPoint], dict[str, str]]:
    points, reasons = {}, dict(corners.missing)
    for name, corner in corners.found.items():
        strain = None
        if local and name in "AB" and (x := local.x_rising_to(corner.y)):
            low, high = (local.x_rising_to(y) for y in corner.y_range)
            strain = replace(corner, x=x, x_range=(low or 0.0, high or float(local.x[-1])))
        elif local:
            reasons[name] = "the strain curve ends before this point"
        points[name] = _point(analysis, overall, corner, strain, corner.x)
    return points, reasons


def _carrying(overall: Envelope, name: str, stress: float) -> float | None:
    peak_x = float(overall.x[overall.peak])
    if name == "D":
        return overall.x_falling_to(stress, after=peak_x)
    at_peak = name == "C" and stress >= (1 - _SAME_PEAK) * overall.y.max()
    return peak_x if at_peak else overall.x_rising_to(stress)


def _point(
    analysis: Analysis,
    envelope: Envelope,
    corner: Corner,
    strain: Corner | None,
    displacement: float | None,
) -> KeyPoint:
    # A point on a bridge belongs to the run that the bridge leads to.
    sample = envelope.sample[min(int(np.searchsorted(envelope.x, corner.x)), len(envelope.x) - 1)]
    run = next((run for run in analysis.runs if sample <= run.end_sample), analysis.runs[-1])
    return KeyPoint(
        stress=corner.y,
        stress_range=corner.y_range,
        strain=strain.x if strain else None,
        strain_range=strain.x_range if strain else None,
        displacement=displacement,
        run=run.run,
        sample=int(sample),
        stiffness_ratio=corner.stiffness_ratio,
        indistinct=corner.indistinct,
        pinned=corner.pinned,
    )
