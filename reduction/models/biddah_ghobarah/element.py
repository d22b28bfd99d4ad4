"""The joint as two rotational springs in series, section 5."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan

import numpy as np

from reduction.models.biddah_ghobarah import bond_slip, shear
from reduction.models.biddah_ghobarah.bond_slip import Anchorage, Curve, SpringPoint
from reduction.models.elementwise import Values, unless
from reduction.models.interface import NotApplicable, Point
from reduction.specimen import BEAM_BARS, FRAME, Bars, Specimen

__all__ = ["in_series", "springs", "transferred_moment"]

SPRING_NEEDS = (*shear.NEEDS, *FRAME, *BEAM_BARS)


@dataclass(frozen=True)
class Springs:
    """Points of (rotation [rad], sum of the beams' moments [N mm]), from the origin."""

    shear: Curve
    bond_slip: Curve
    series: Curve
    pinching: float


def transferred_moment(
    joint_shear: Values, lever_arm: Values, height: Values, span: Values, column_depth: Values
) -> Values:
    """The sum of the beams' moments that causes a joint shear.

    Parameters
    ----------
    joint_shear : float or array
        Vjh [N].
    lever_arm, height, span, column_depth : float or array
        jd; Lc; Lb, which is twice the beam's length from the column's axis; and hc [mm].

    Returns
    -------
    float or array
        ΣMb [N mm].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 8.
    """
    per_moment = 1 / lever_arm - 1 / (height * (1 - column_depth / span))
    reason = "the column is too short for its beams to shear the joint"
    return joint_shear / unless(per_moment <= 0, per_moment, reason)


def in_series(*curves: Curve) -> Curve:
    """Springs whose rotations add at each moment, up to the strength of the weakest.

    Parameters
    ----------
    *curves : Curve
        Each spring's points of rotation [rad] and moment [N mm], from the origin.

    Returns
    -------
    Curve
        The points of the springs together.

    References
    ----------
    Biddah and Ghobarah (undated), section 5.
    """
    limit = min(curve[-1].moment for curve in curves)
    moments = sorted({moment for curve in curves for _, moment in curve if moment <= limit})
    columns = [np.transpose(curve) for curve in curves]
    return tuple(
        SpringPoint(sum(float(np.interp(at, each[1], each[0])) for each in columns), at)
        for at in moments
    )


def in_parallel(*curves: Curve) -> Curve:
    """Moments add at each rotation; a spring holds its moment beyond its last point."""
    rotations = sorted({round(rotation, 15) for curve in curves for rotation, _ in curve})
    columns = [np.transpose(curve) for curve in curves]
    return tuple(
        SpringPoint(at, sum(float(np.interp(at, each[0], each[1])) for each in columns))
        for at in rotations
    )


def default_anchorage(specimen: Specimen, bars: Bars) -> Anchorage:
    """Stands in for Fig. 10, which is not available.

    A bar through the joint slips up to half a beam depth beyond it, and yields to its middle.
    A hooked bar slips over its embedment and a tail of 12 diameters, and yields up to the hook.
    """
    column, beam = specimen.column, specimen.beam
    if specimen.joint == "interior":
        return Anchorage(column.depth + beam.depth / 2, column.depth / 2)
    straight = column.depth - column.bars.centroid if isnan(beam.anchorage) else beam.anchorage
    return Anchorage(specimen.anchored_length(bars, straight, hook=12), straight)


def springs(
    specimen: Specimen,
    *,
    top_in_tension: bool = True,
    anchorage: Anchorage | None = None,
    hardening: float = bond_slip.HARDENING,
    shear_curve: Sequence[Point] | None = None,
) -> Springs:
    """The two springs of one specimen, and both in series.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].
    top_in_tension : bool
        Which bars a lone beam pulls. Two beams pull the top of one and the bottom of the other.
    anchorage : Anchorage or None
        Lmax and Lymax [mm], in place of `default_anchorage`.
    hardening : float
        ζ = Esh / Es [-].
    shear_curve : sequence of Point or None
        Strain [rad] and force [N], in place of the truss's.

    Returns
    -------
    Springs
        Points of rotation [rad] and moment [N mm].

    References
    ----------
    Biddah and Ghobarah (undated), sections 3.2, 4 and 5.
    """
    if lacking := specimen.lacking(*SPRING_NEEDS):
        raise NotApplicable(f"the springs need {', '.join(lacking)}")
    beam, column, interior = specimen.beam, specimen.column, specimen.joint == "interior"
    strength, modulus = specimen.concrete_strength, specimen.steel_modulus
    arm = beam.lever_arm  # no column above a knee joint relieves its shear
    if specimen.joint != "knee":
        arm = transferred_moment(1.0, arm, column.height, 2 * beam.length, column.depth)
    curve = shear_curve or shear.shear_spring(specimen).curve
    panel = tuple(SpringPoint(strain, arm * force) for strain, force in curve)
    faces = (beam.top_bars, beam.bottom_bars)[:: 1 if top_in_tension else -1]
    slips, pinching = [], 1.0
    for bars in Bars.of(*(faces if interior else faces[:1])).each:
        limits = anchorage or default_anchorage(specimen, bars)
        slips.append(
            bond_slip.slip_spring(bars, beam.between_bars, strength, modulus, limits, hardening)
        )
        length = bond_slip.slip_length(bars.diameter, strength, modulus)
        pinching = min(
            pinching,
            bond_slip.pinching_factor(length, limits.slip_limit, column.depth, interior=interior),
        )
    slip = in_parallel(*slips)
    return Springs(panel, slip, in_series(panel, slip), pinching)
