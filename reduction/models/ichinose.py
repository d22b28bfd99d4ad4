"""Ichinose's hoop force for an interior joint whose beams hinge at its faces. N, mm and MPa.

References
----------
Ichinose, T. Shear reinforcement of reinforced concrete inelastic interior beam-column joints.
"""

from math import atan2, cos, pi, sin
from typing import Generic, NamedTuple

from reduction.models.elementwise import Values, sqrt, unless
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import BEAM_SECTION, COLUMN_SECTION, Specimen

__all__ = [
    "bond_stress",
    "column_bar_forces",
    "column_shear",
    "concentric_force",
    "equal_steel_share",
    "required_hoop_force",
    "simplified_hoop_share",
]

OVERSTRENGTH = 1.1
"""λ, as in section 5."""


class BarForces(NamedTuple, Generic[Values]):
    """Tc and Csc, each positive in the sense of its name."""

    tension: Values
    compression: Values


def column_shear(
    bar_forces: Values, between_bars: Values, height: Values, span: Values, column_depth: Values
) -> Values:
    """The column's shear when both beams hinge.

    Parameters
    ----------
    bar_forces : float or array
        T1 + T2 [N].
    between_bars, column_depth : float or array
        jb, between the beam's top and bottom bars, and hc [mm].
    height, span : float or array
        Lc and Lb, between the columns' and between the beams' points of contraflexure [mm].

    Returns
    -------
    float or array
        Vcol [N].

    References
    ----------
    Ichinose (undated), Eq. 19.
    """
    return between_bars / height / (1 - column_depth / span) * bar_forces


def column_bar_forces(
    moment: float,
    axial_load: float,
    width: float,
    depth: float,
    between_bars: float,
    face_area: float,
    modular_ratio: float = 15.0,
) -> BarForces[float]:
    """The forces in the bars of one elastic, cracked column section, found by iteration.

    Parameters
    ----------
    moment : float
        At the beam's face [N mm].
    axial_load : float
        Positive in compression [N].
    width, depth, between_bars : float
        The column's sides, and jc, between its outermost bars [mm].
    face_area : float
        Of the bars at each face [mm²]. Any others are ignored.
    modular_ratio : float
        Es / Ec [-].

    Returns
    -------
    BarForces
        Tc and Csc [N].

    References
    ----------
    Ichinose (undated), section 5.
    """
    half, arm = depth / 2, between_bars / depth

    def resultants(mean: float, slope: float) -> tuple[float, float]:
        """N and M / half, for a concrete stress of mean + slope y, with y from -1 to 1."""
        edge = min(1.0, max(-1.0, -mean / slope))
        first, second, third = ((1 - edge**power) / power for power in (1, 2, 3))
        steel = 2 * modular_ratio * face_area
        return (
            width * half * (mean * first + slope * second) + steel * mean,
            width * half * (mean * second + slope * third) + steel * slope * arm**2,
        )

    # The resultant turns steadily from compression to tension as the plane of strain does.
    low, high, wanted = 0.0, pi, atan2(moment / half, axial_load)
    for _ in range(50):
        turn = (low + high) / 2
        force, couple = resultants(cos(turn), sin(turn))
        low, high = (turn, high) if atan2(couple, force) < wanted else (low, turn)
    scale = (axial_load * force + moment / half * couple) / (force**2 + couple**2)
    scale *= modular_ratio * face_area
    return BarForces(scale * (arm * sin(turn) - cos(turn)), scale * (arm * sin(turn) + cos(turn)))


def concentric_force(
    axial_load: Values, column_tension: Values, beam_shear: Values, vertical_shear: Values
) -> Values:
    """The concentric part of the compression in the column's concrete.

    Parameters
    ----------
    axial_load, column_tension, beam_shear, vertical_shear : float or array
        Pe, positive in compression; Tc; Vb; and Vjv [N].

    Returns
    -------
    float or array
        Pev [N].

    References
    ----------
    Ichinose (undated), Eq. 7.
    """
    return axial_load + 2 * column_tension - beam_shear - vertical_shear


def required_hoop_force(
    top_force: Values,
    bottom_force: Values,
    column_shear: Values,
    beam_shear: Values,
    column_bars: BarForces[Values],
    axial_load: Values,
    vertical_steel_force: Values,
    aspect: Values,
) -> Values:
    """The force that the hoops must carry. There is none unless Pev + Vsv is positive.

    Parameters
    ----------
    top_force, bottom_force, column_shear, beam_shear : float or array
        T1, T2, Vcol and Vb [N].
    column_bars : BarForces
        Tc and Csc [N], which may be arrays.
    axial_load, vertical_steel_force : float or array
        Pe, positive in compression, and Vsv, of the intermediate column bars [N].
    aspect : float or array
        jc / jb [-].

    Returns
    -------
    float or array
        Vsh [N].

    References
    ----------
    Ichinose (undated), Eq. 16, with Eqs. 4, 5 and 7.
    """
    vertical_shear = (top_force + bottom_force - column_shear) / aspect
    clamping = vertical_steel_force + concentric_force(
        axial_load, column_bars.tension, beam_shear, vertical_shear
    )
    clamping = unless(
        clamping <= 0,
        clamping,
        "the axial load and the intermediate column bars give the truss no vertical compression",
    )
    bond = column_bars.tension + column_bars.compression - beam_shear
    return (top_force + 3 * bottom_force) / 2 - column_shear - aspect * bond * (1 - bond / clamping)


def simplified_hoop_share(bottom_share: Values, clamping_share: Values) -> Values:
    """The hoops' share of the joint's shear, in the paper's simplified case.

    Parameters
    ----------
    bottom_share, clamping_share : float or array
        Asb / (Ast + Asb), and (Pe + Vsv) / Vjh [-].

    Returns
    -------
    float or array
        Vsh / Vjh [-].

    References
    ----------
    Ichinose (undated), Eq. 17. Its last term is added, as Eq. 16 requires; the paper subtracts it.
    """
    return bottom_share + 1 / (4 * clamping_share)


def equal_steel_share(bottom_share: Values, axial_share: Values) -> Values:
    """The hoops' share of the joint's shear where Vsv = Vsh.

    Parameters
    ----------
    bottom_share, axial_share : float or array
        Asb / (Ast + Asb), and Pe / Vjh [-].

    Returns
    -------
    float or array
        Vsh / Vjh [-].

    References
    ----------
    Ichinose (undated), Eq. 18, without the stray 2 under its root.
    """
    return (bottom_share - axial_share + sqrt((axial_share + bottom_share) ** 2 + 1)) / 2


def bond_stress(stress_change: Values, diameter: Values, length: Values) -> Values:
    """The uniform bond on a beam's bar within the joint.

    Parameters
    ----------
    stress_change : float or array
        Of the bar, over the length [MPa].
    diameter, length : float or array
        The bar's diameter, and jc [mm].

    Returns
    -------
    float or array
        The bond stress [MPa].

    References
    ----------
    Ichinose (undated), section 5.
    """
    return stress_change * diameter / (4 * length)


def predict(specimen: Specimen, overstrength: float = OVERSTRENGTH) -> Prediction:
    """The hoop force required, beside that provided."""
    if specimen.joint != "interior":
        raise NotApplicable("it is derived for interior joints only")
    beam, column, bars = specimen.beam, specimen.column, specimen.column.bars
    bottom, top = sorted(
        overstrength * each.yield_force for each in (beam.top_bars, beam.bottom_bars)
    )
    span, between = 2 * beam.length, column.depth - 2 * bars.centroid
    if between == 0:
        raise NotApplicable("the column's bars all lie at its mid-depth")
    shear = column_shear(top + bottom, beam.between_bars, column.height, span, column.depth)
    beam_shear, joint_shear = shear * column.height / span, top + bottom - shear
    face = column.face
    face_area = face.area
    moment = shear * (column.height - beam.depth) / 2
    forces = column_bar_forces(
        moment, specimen.axial_load, column.width, column.depth, between, face_area
    )
    vertical = bars.yield_force - 2 * face.yield_force
    aspect = between / beam.between_bars
    required = required_hoop_force(
        top, bottom, shear, beam_shear, forces, specimen.axial_load, vertical, aspect
    )
    if required <= 0 or joint_shear <= 0:
        raise NotApplicable("its three actions give no positive hoop force for this joint")
    assumptions = [
        f"The beam bars reach {overstrength:g} times their yield strength.",
        "The column bars' forces, Tc and Csc, are worked out as section 5 describes. The paper's "
        "Table 1 prints a Tc for its SW10 that does not balance the axial load; with that Tc the "
        "hoops need 0.74 of the joint's shear, and with this analysis 0.84.",
    ]
    if beam.bottom_bars.yield_force > beam.top_bars.yield_force:
        assumptions.append("The bottom bars are the stronger, so the joint is taken upside down.")
    warnings = []
    if max(forces) > face.yield_force:
        warnings.append("The column bars yield, but the model takes the column as elastic.")
    if 2 * bottom - shear < aspect * (sum(forces) - beam_shear):
        warnings.append("Strut action B (Eq. 11) is negative, which the model does not cover.")
    provided = specimen.hoops.yield_force
    details = {
        "required_hoop_force": Detail("Hoop force required", required, "force"),
        "provided_hoop_force": Detail("Hoop force provided", provided, "force"),
        "hoop_force_ratio": Detail("Hoop force provided over required", provided / required),
        "joint_shear": Detail("Joint shear at beam overstrength", joint_shear, "force"),
        "required_share": Detail("Hoop force required over joint shear", required / joint_shear),
        "column_bar_tension": Detail("Tension in the column bars", forces.tension, "force"),
        "column_bar_compression": Detail(
            "Compression in the column bars", forces.compression, "force"
        ),
    }
    return Prediction(None, None, details=details, assumptions=assumptions, warnings=warnings)


_NEEDS = (
    *dict.fromkeys((*BEAM_SECTION, *COLUMN_SECTION)),
    "axial_load",
    "column.height",
    "beam.length",
    *(f"hoops.{name}" for name in ("sets", "legs", "diameter", "yield_strength")),
)
MODELS: tuple[Model, ...] = (
    Model(
        "ichinose",
        "Ichinose's hoop force",
        "Ichinose, Eq. 16",
        tuple(name for name in _NEEDS if name != "beam.width"),
        predict,
    ),
)
