"""A joint as one membrane of the modified compression field theory. N, mm, MPa and radians.

The joint is idealised as by Kim and LaFave (2009), section 6.7.4: x lies along the beam, with the
hoops as its only steel, and y along the column. The theory itself is in `membrane`.
"""

from itertools import pairwise

import numpy as np

from reduction.models.interface import Detail, Model, NotApplicable, Point, Prediction
from reduction.models.membrane import (
    RESIDUAL,
    Membrane,
    State,
    Steel,
    carries_normal_stress,
    crushing_margin,
    solve,
)
from reduction.models.search import root, summit
from reduction.specimen import Specimen

__all__ = ["predict"]

LAST_STRAIN = 0.05
"""The principal tensile strain at which a curve ends if the concrete has not crushed."""

_YIELD_TOLERANCE = 0.01  # MPa


def joint_membrane(
    specimen: Specimen, aggregate_size: float = 19.0, peak_strain: float = 0.002
) -> Membrane:
    """Cracks are 1.5 times as far apart as the bars that control them (Eq. 6.57)."""
    column, hoops, bars = specimen.column, specimen.hoops, specimen.column.bars
    height, area = specimen.beam.between_bars, column.width * column.depth
    if hoops.absent:
        along_beam = Steel(0.0, 0.0, 1.5 * height)
    else:
        ratio = hoops.sets * hoops.set_area / (column.width * height)
        along_beam = Steel(ratio, hoops.yield_strength, 1.5 * hoops.spacing)
    bar_spacing = column.row_spacing
    if bar_spacing <= 0:
        raise NotApplicable("the column's bars lie at or beyond its mid-depth")
    return Membrane(
        specimen.concrete_strength,
        along_beam,
        Steel(bars.area / area, bars.yield_strength, 1.5 * bar_spacing),
        -specimen.axial_load / area,
        specimen.steel_modulus,
        aggregate_size,
        peak_strain,
    )


def response(membrane: Membrane, steps: int = 24) -> list[State]:
    """States in order of shear strain, up to crushing, with cracking, hoop yield and the peak."""
    cracking = membrane.cracking_strain
    strains = [cracking / 4, cracking / 2, cracking]
    strains += np.geomspace(1.2 * cracking, LAST_STRAIN, steps).tolist()
    states: list[State] = []
    for strain in strains:
        if not carries_normal_stress(membrane, strain):
            continue
        if crushing_margin(membrane, strain) < 0:
            if not states:
                raise NotApplicable("the axial load alone crushes its concrete")
            states.append(_crushing(membrane, states[-1].strain_1, strain))
            break
        states.append(solve(membrane, strain))
    if not states:
        raise NotApplicable("the axial tension alone yields the column's bars")
    cracked = [state for state in states if state.strain_1 > cracking]
    states += _hoop_yield(membrane, cracked) + _cracked_peak(membrane, cracked)
    rising: list[State] = []
    for state in sorted(states):
        # The stress lost at cracking can take the shear strain back; a test jumps that stretch.
        if not rising or state.shear_strain > rising[-1].shear_strain:
            rising.append(state)
    return rising


def _crushing(membrane: Membrane, sound: float, crushed: float) -> State:
    strain = root(lambda each: crushing_margin(membrane, each), sound, crushed, RESIDUAL / 10)
    return solve(membrane, strain)


def _past_hoop_yield(membrane: Membrane, state: State) -> float:
    return membrane.steel_modulus * state.strain_x - membrane.x.yield_strength


def _hoop_yield(membrane: Membrane, states: list[State]) -> list[State]:
    for before, after in pairwise(states if membrane.x.ratio else ()):
        if _past_hoop_yield(membrane, before) < 0 <= _past_hoop_yield(membrane, after):
            strain = root(
                lambda each: _past_hoop_yield(membrane, solve(membrane, each)),
                before.strain_1,
                after.strain_1,
                _YIELD_TOLERANCE,
            )
            return [solve(membrane, strain)]
    return []


def _cracked_peak(membrane: Membrane, states: list[State]) -> list[State]:
    if len(states) < 2:
        return []
    best = max(range(len(states)), key=lambda index: states[index].shear_stress)
    low, high = states[max(best - 1, 0)], states[min(best + 1, len(states) - 1)]
    strain = summit(
        lambda each: solve(membrane, each).shear_stress, low.strain_1, high.strain_1, steps=8
    )
    return [solve(membrane, strain)]


def predict(specimen: Specimen) -> Prediction:
    """The curve of one specimen, found by iteration.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].

    Returns
    -------
    Prediction
        Forces [N] against strain [rad]. A is cracking, B the hoops' yield on average if that
        precedes the peak, and C the peak.

    References
    ----------
    Vecchio and Collins (1986), as applied in Kim and LaFave (2009), Eqs. 6.57 to 6.80.
    """
    membrane, area = joint_membrane(specimen), specimen.column.width * specimen.column.depth
    states = response(membrane)
    points = {state: Point(state.shear_strain, state.shear_stress * area) for state in states}
    peak = max(states, key=lambda state: state.shear_stress)
    key_points = {}
    for state in states[: states.index(peak) + 1]:
        if state.strain_1 == membrane.cracking_strain:
            key_points["A"] = points[state]
        elif membrane.x.ratio and abs(_past_hoop_yield(membrane, state)) <= _YIELD_TOLERANCE:
            key_points.setdefault("B", points[state])
    warnings = []
    if not peak.crack_width:
        warnings.append("The cracked joint is weaker than the uncracked: its peak is at cracking.")
    if peak.strain_1 == LAST_STRAIN:
        warnings.append("The force is still rising where the curve ends.")
    if specimen.joint in ("exterior", "knee"):
        warnings.append("The theory gives this joint the strength of an interior one.")
    return Prediction(
        points[peak].force,
        area,
        key_points=key_points | {"C": points[peak]},
        curve=(Point(0.0, 0.0), *points.values()),
        details={
            "angle": Detail("Compression's angle to the beam at the peak", peak.angle, "angle"),
            "tensile_strain": Detail("Principal tension at the peak", peak.strain_1, "strain"),
            "hoop_strain": Detail("Strain along the beam at the peak", peak.strain_x, "strain"),
            "compression": Detail("Principal compression at the peak", -peak.stress_2, "stress"),
            "crack_width": Detail("Crack width at the peak", peak.crack_width, "length"),
            "residual": Detail(
                "Largest stress out of balance", max(state.residual for state in states), "stress"
            ),
        },
        assumptions=("The aggregate is 19 mm, and a cylinder peaks at a strain of 0.002.",),
        warnings=tuple(warnings),
    )


MODELS: tuple[Model, ...] = (
    Model(
        "mcft",
        "Modified compression field theory",
        "Vecchio and Collins 1986, as in Kim and LaFave 2009, Eqs. 6.57 to 6.80",
        (
            "concrete_strength",
            "axial_load",
            *(f"column.{name}" for name in ("width", "depth", "per_face")),
            *(f"column.bars.{n}" for n in ("count", "diameter", "yield_strength", "centroid")),
            *(f"beam.{name}" for name in ("depth", "top_bars.centroid", "bottom_bars.centroid")),
            *(f"hoops.{n}" for n in ("sets", "legs", "diameter", "spacing", "yield_strength")),
        ),
        predict,
    ),
)
