"""A specimen's trilinear shear spring (section 3), with its side members (section 8)."""

from math import isnan
from typing import NamedTuple

from reduction.models.biddah_ghobarah.truss import Panel, Response, Steel, required_tie_area, trace
from reduction.models.elementwise import Values, minimum
from reduction.models.interface import Point
from reduction.specimen import COLUMN_SECTION, Specimen

__all__ = ["panel_of", "shear_spring", "slab_factor", "transverse_beam_factor"]

NEEDS = (
    *(name for name in COLUMN_SECTION if name != "beam.width"),
    "axial_load",
    "beam.top_bars.centroid",
    "beam.bottom_bars.centroid",
    *(f"hoops.{name}" for name in ("sets", "legs", "diameter", "spacing", "yield_strength")),
)
CRACKING_FACTOR = 1.4
"""β* on the cracking stress, with a transverse beam on each side."""


class ShearSpring(NamedTuple):
    """`factor` is that on the strength for transverse beams and slab together."""

    key_points: dict[str, Point]
    panel: Panel
    response: Response
    factor: float

    @property
    def curve(self) -> tuple[Point, ...]:
        return tuple(dict.fromkeys((Point(0.0, 0.0), *self.key_points.values())))


def transverse_beam_factor(side_area: Values, joint_sides: Values, *, interior: bool) -> Values:
    """The factor on strength for a transverse beam on each side.

    Parameters
    ----------
    side_area, joint_sides : float or array
        Σ bT DT, and Dc (DL left + DL right) [mm²].
    interior : bool
        Whether the joint is interior.

    Returns
    -------
    float or array
        β* [-].

    References
    ----------
    Biddah and Ghobarah (undated), Eq. 24.
    """
    return minimum(1 + 0.35 * side_area / joint_sides, 1.3 if interior else 1.4)


def slab_factor(*, interior: bool) -> float:
    """The factor on strength for a slab.

    Parameters
    ----------
    interior : bool
        Whether the joint is interior.

    Returns
    -------
    float
        The factor [-].

    References
    ----------
    Biddah and Ghobarah (undated), section 8.
    """
    return 1.10 if interior else 1.05


def panel_of(specimen: Specimen) -> Panel:
    """The joint as a panel of the column's width.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].

    Returns
    -------
    Panel
        Its materials [MPa] and crack spacings [mm].

    References
    ----------
    Biddah and Ghobarah (undated), section 3, with crack spacings paired as in Fig. 2.
    """
    column, beam, hoops = specimen.column, specimen.beam, specimen.hoops
    bars, width, strength = column.bars, column.width, specimen.concrete_strength
    horizontal, tied = Steel(0.0, 0.0), False
    if not hoops.absent:
        ratio = hoops.sets * hoops.set_area / (width * beam.between_bars)
        horizontal = Steel(ratio, hoops.yield_strength)
        least = required_tie_area(strength, hoops.yield_strength, width, hoops.spacing)
        tied = hoops.set_area >= least
    spacing_x = 0.9 * (beam.depth - beam.top_bars.centroid)
    if not hoops.absent and hoops.set_area >= 0.004 * width * hoops.spacing:
        spacing_x = hoops.spacing
    spacing_y = column.row_spacing
    if min(column.row_areas) < 0.004 * width * spacing_y:
        spacing_y = 0.9 * (column.depth - bars.centroid)
    area = width * column.depth
    return Panel(
        strength,
        specimen.axial_load / area,
        horizontal,
        Steel(bars.area / area, bars.yield_strength),
        None if tied else (spacing_x, spacing_y),
        specimen.steel_modulus,
    )


def shear_spring(specimen: Specimen, panel: Panel | None = None) -> ShearSpring:
    """One specimen's shear spring: A is cracking, B first yield and C the greatest shear.

    B is left out unless it lies between A and C, and C is A if the cracked joint is the weaker.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].
    panel : Panel or None
        In place of `panel_of(specimen)`, to vary its materials.

    Returns
    -------
    ShearSpring
        Points of strain [rad] and force [N].

    References
    ----------
    Biddah and Ghobarah (undated), sections 3 and 8.
    """
    panel = panel or panel_of(specimen)
    response, column = trace(panel), specimen.column
    interior, area = specimen.joint == "interior", column.width * column.depth
    at_cracking, factor = 1.0, slab_factor(interior=interior) if specimen.slab else 1.0
    if specimen.transverse_beams == 2:
        width = specimen.transverse_beam_width
        width = 0.75 * column.depth if isnan(width) else min(width, column.depth)
        sides = column.depth * specimen.beam.depth * (2 if interior else 1)
        factor *= transverse_beam_factor(2 * width * specimen.beam.depth, sides, interior=interior)
        at_cracking = CRACKING_FACTOR
    points = {}
    peak = Point(response.peak.shear_strain, factor * response.peak.shear_stress * area)
    if state := response.cracking:
        points["A"] = Point(state.shear_strain, at_cracking * state.shear_stress * area)
        if peak.force <= points["A"].force or peak.strain <= points["A"].strain:
            peak = Point(state.shear_strain, max(at_cracking, factor) * state.shear_stress * area)
            points["A"] = peak
    if state := response.yielding:
        before = points.get("A", Point(0.0, 0.0))
        point = Point(state.shear_strain, factor * state.shear_stress * area)
        if before.strain < point.strain < peak.strain and before.force < point.force < peak.force:
            points["B"] = point
    return ShearSpring(points | {"C": peak}, panel, response, factor)
