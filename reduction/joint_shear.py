"""Joint shear force and stress from the loads on a subassembly. N, mm and MPa.

``height`` runs between the column's points of contraflexure; for a knee joint, from the one point
of contraflexure to the beam's axis. ``length`` runs from the column's centreline to the beam's
load or support point.
"""

from math import hypot
from typing import TypeVar

from reduction.arrays import Floats

Load = TypeVar("Load", float, Floats)


def column_shear_from_beams(beam_loads: Load, length: float, height: float) -> Load:
    """Column shear that balances the sum of the beam loads: Vc H = ΣVb L."""
    return beam_loads * length / height


def column_shear_from_diagonal(force: Load, length: float, height: float) -> Load:
    """Column shear of a knee joint whose actuator joins the ends of its beam and column."""
    return force * length / hypot(length, height)


def p_delta_shear(axial_load: Load | float, displacement: Load, height: float) -> Load:
    """Column shear added by a vertical load [N, compression positive] that sways with the top."""
    return axial_load * displacement / height


def swayed_span(length: float, sway: Load) -> Load:
    """The factor on an exterior joint's beam moment when the column's top sways towards the beam.

    The beam's support moves with the joint, by half the sway, away from the column's foot.
    """
    return length / (length + sway / 2)


def face_moment(column_shear: Load, height: float, length: float, column_depth: float) -> Load:
    """Sum of the beam moments at the column's faces [N mm]: ΣVb (L - hc/2)."""
    return column_shear * height / length * (length - column_depth / 2)


def joint_shear(
    column_shear: Load, height: float, length: float, column_depth: float, lever_arm: float
) -> Load:
    """Horizontal shear in an interior or exterior joint: Vjh = ΣM / jd - Vc."""
    return face_moment(column_shear, height, length, column_depth) / lever_arm - column_shear


def knee_joint_shear(
    column_shear: Load,
    height: float,
    length: float,
    column_depth: float,
    lever_arm: float,
    lower_chord: float,
) -> Load:
    """Horizontal shear in a knee joint: Vjh = (M - Vc z) / jd.

    With no column above, the shear is the whole force in the beam's upper chord. The beam carries
    the column shear as an axial force, so moments are taken about its lower chord, which lies
    `lower_chord` (z) below its axis: see `knee_lower_chord`.
    """
    moment = face_moment(column_shear, height, length, column_depth)
    return (moment - column_shear * lower_chord) / lever_arm


def knee_lower_chord(
    beam_depth: float, tension_centroid: float, lever_arm: float, *, closing: bool
) -> float:
    """Depth of a knee beam's lower chord below its axis [mm].

    Closing pulls the top bars, and the lower chord is the compression, one lever arm below them.
    Opening pulls the bottom bars, which are then the lower chord. `tension_centroid` is measured
    from the face nearer the bars in tension.
    """
    to_bars = beam_depth / 2 - tension_centroid
    return lever_arm - to_bars if closing else to_bars


def joint_area(beam_width: float, column_width: float, column_depth: float) -> float:
    """Mean of the beam and column widths times the column depth (Kim and LaFave 2009, 4.1)."""
    return (beam_width + column_width) / 2 * column_depth


def drift_per_shear_strain(
    beam_depth: float, column_depth: float, height: float, length: float, *, knee: bool = False
) -> float:
    """Drift caused by unit shear strain of the joint between rigid members.

    1 - hb/H - hc/(2L). A knee joint has half of its depth within H, so hb/(2H) there.
    """
    return 1 - beam_depth / (2 * height if knee else height) - column_depth / (2 * length)
