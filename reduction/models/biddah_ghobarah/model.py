"""Biddah and Ghobarah's prediction for a specimen."""

from math import isnan

from reduction.models.biddah_ghobarah.element import springs
from reduction.models.biddah_ghobarah.shear import NEEDS, ShearSpring, shear_spring
from reduction.models.biddah_ghobarah.truss import residual
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import Specimen

__all__ = ["predict"]

_SPRING_DETAILS = (
    ("shear_spring_moment", "Strength of the shear spring", "moment"),
    ("bond_slip_moment", "Strength of the bond-slip spring", "moment"),
    ("series_rotation", "Rotation of both springs at the lesser strength", "angle"),
    ("pinching", "Pinching factor", None),
)


def predict(specimen: Specimen) -> Prediction:
    """The shear spring of one specimen, with the other springs among the details.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].

    Returns
    -------
    Prediction
        Forces [N] against strain [rad].

    References
    ----------
    Biddah and Ghobarah (undated), Eqs. 1 to 24.
    """
    spring = shear_spring(specimen)
    response, points = spring.response, spring.key_points
    mode = "the struts crush" if response.crushes else "a bar's strain reaches 0.03"
    worst = max(residual(spring.panel, state) for state in response.states)
    details = {
        "failure_strain": Detail(
            "Shear strain at failure", response.failure.shear_strain, "strain", mode
        ),
        "side_factor": Detail("Factor for transverse beams and slab", spring.factor),
        "residual": Detail("Residual of equilibrium and compatibility", worst),
        **_spring_details(specimen, spring),
    }
    assumptions = ["The constants are for deformed bars, cyclic load and 20 mm aggregate."]
    if details["pinching"].value is not None:
        assumptions.append("The bond-slip spring uses assumed slip lengths and strain hardening.")
    if specimen.transverse_beams == 2:
        assumptions.append("The transverse beams are as deep as the loaded beam.")
        if isnan(specimen.transverse_beam_width):
            assumptions.append("The transverse beams cover 3/4 of the column's depth.")
    warnings = []
    if specimen.joint == "knee":
        warnings.append("A knee joint is treated as exterior; the paper tests none.")
    if "A" not in points:
        warnings.append("The axial tension alone cracks the joint, so there is no point A.")
    if points.get("A") == points["C"]:
        warnings.append("The joint is strongest as it cracks, so C is at A.")
    elif "B" not in points:
        warnings.append("No steel yields between cracking and the peak, so there is no point B.")
    area = specimen.column.width * specimen.column.depth
    return Prediction(points["C"].force, area, points, spring.curve, details, assumptions, warnings)


def _spring_details(specimen: Specimen, spring: ShearSpring) -> dict[str, Detail]:
    try:
        found = springs(specimen, shear_curve=spring.curve)
    except NotApplicable as refusal:
        return {
            key: Detail(label, None, kind, str(refusal)) for key, label, kind in _SPRING_DETAILS
        }
    values = (
        found.shear[-1].moment,
        found.bond_slip[-1].moment,
        found.series[-1].rotation,
        found.pinching,
    )
    return {
        key: Detail(label, value, kind)
        for (key, label, kind), value in zip(_SPRING_DETAILS, values, strict=True)
    }


MODELS: tuple[Model, ...] = (
    Model(
        "biddah_ghobarah",
        "Biddah and Ghobarah's softened truss",
        "Biddah and Ghobarah, Eqs. 1 to 24",
        NEEDS,
        predict,
    ),
)
