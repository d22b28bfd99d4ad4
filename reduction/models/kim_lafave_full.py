"""Kim and LaFave's (2009) model with a separate fit for each key point, Table 6.17. MPa and rad."""

from collections.abc import Mapping
from itertools import pairwise
from math import nan, prod

from reduction.models import aci_352r_02, bond_level, kim_lafave
from reduction.models import kim_lafave_cracking as cracking
from reduction.models import kim_lafave_strength as strength
from reduction.models.elementwise import Values, where
from reduction.models.interface import Detail, Model, NotApplicable, Point, Prediction
from reduction.specimen import Specimen

__all__ = ["strain", "stress"]

# Each equation is a coefficient, then the exponent of each of these terms.
_SHARED = ("spacing", "bb/bc", "hb/hc", "Ash", "TB", "1 - e/bc", "JI", "axial", "BI")
_STRESS_TERMS = (*_SHARED, "JP", "f'c")
_STRAIN_TERMS = (*_SHARED, "JPRU", "v/f'c")
_STRESS = {
    "A": (
        0.731,
        -0.0191,
        0.106,
        -0.0333,
        0.0047,
        0.493,
        0.372,
        -0.00814,
        0.256,
        0.141,
        0.458,
        0.656,
    ),
    "B": (0.860, -0.00861, -0.0433, -0.0715, 0.0820, 1.09, 0.610, 0.0623, 0, 0.300, 1.27, 0.768),
    "C": (1.08, -0.010, -0.035, -0.101, 0.052, 0.957, 0.699, 0.097, 0, 0.289, 1.290, 0.761),
    "D": (0.960, -0.00662, -0.0573, -0.101, 0.0555, 0.958, 0.733, 0.0958, 0, 0.287, 1.29, 0.762),
}
_STRAIN = {
    "A": (0.0000329, 0.224, 0.174, -0.370, -0.233, 2.504, 0.247, 0.259, 0.122, 1, 1.93, -2.08),
    "B": (0.00189, -0.164, 0.405, 0.432, -0.193, 1.07, -0.834, 0.249, 0, 1, 1.85, -1.87),
    "C": (0.00653, -0.168, 0.257, 0.647, -0.403, 2.01, -0.712, 0.121, 0, 1, 2.01, -1.57),
    "D": (0.0245, -0.360, 1.099, 0.0938, -0.292, 2.17, -2.22, 0.0676, 0, 1, 1.73, -1.11),
}
_SPACING_RANGE = (0.36, 2.14)  # Table 5.5


def terms_of(specimen: Specimen) -> dict[str, float]:
    """The explanatory terms of Table 5.5, with JPRU and the column's axial stress over f'c."""
    joint, beam, column = strength.hooped_joint_of(specimen), specimen.beam, specimen.column
    return {
        "spacing": aci_352r_02.spacing_ratio(specimen),
        "bb/bc": beam.width / column.width,
        "hb/hc": beam.depth / column.depth,
        "Ash": joint.ash_ratio,
        "TB": strength.out_of_plane_geometry(joint.transverse_beams),
        "1 - e/bc": 1 - joint.eccentricity_ratio,
        "JI": joint.joint_index,
        "axial": specimen.axial_load / (column.width * column.depth * joint.concrete_strength),
        "BI": joint.beam_index,
        "JP": strength.IN_PLANE_GEOMETRY[joint.kind],
        "JPRU": kim_lafave.strain_geometry(joint),
        "f'c": joint.concrete_strength,
    }


def stress(point: str, terms: Mapping[str, Values]) -> Values:
    """The shear stress at a key point.

    Parameters
    ----------
    point : str
        'A', 'B', 'C' or 'D'.
    terms : dict of float or array
        "f'c" [MPa], and these ratios [-]: "spacing", "bb/bc", "hb/hc", "Ash", "TB", "1 - e/bc",
        "JI", "BI", "JP" and "axial", which is N / (f'c Ag). `terms_of` gives a specimen's.

    Returns
    -------
    float or array
        vj [MPa].

    References
    ----------
    Kim and LaFave (2009), Eqs. 6.18a, 6.10a, 5.19 and 6.24 for A to D. Without axial compression, A
    is from Eq. 6.19.
    """
    fitted = _power_law(_STRESS[point], _STRESS_TERMS, terms)
    if point != "A":
        return fitted
    return where(terms["axial"] > 0, fitted, 0.441 * stress("C", terms))


def strain(point: str, terms: Mapping[str, Values]) -> Values:
    """The shear strain at a key point.

    Parameters
    ----------
    point : str
        'A', 'B', 'C' or 'D'.
    terms : dict of float or array
        Those of `stress`, and "JPRU" [-].

    Returns
    -------
    float or array
        γ [rad].

    References
    ----------
    Kim and LaFave (2009), Eqs. 6.21a, 6.14a, 6.7 and 6.27a for A to D. Without axial compression, A
    is from Eq. 6.22.
    """
    demand = stress(point, terms) / terms["f'c"]
    fitted = _power_law(_STRAIN[point], _STRAIN_TERMS, {**terms, "v/f'c": demand})
    if point != "A":
        return fitted
    return where(terms["axial"] > 0, fitted, 0.0264 * strain("C", terms))


def predict(specimen: Specimen) -> Prediction:
    """Table 6.17, as forces, with the cracking point of section 4.2."""
    terms, area = terms_of(specimen), specimen.joint_area
    points = {name: Point(strain(name, terms), stress(name, terms) * area) for name in _STRESS}
    assumptions, warnings = [], kim_lafave.range_warnings(specimen)
    if not terms["axial"] > 0:
        assumptions.append(
            "No axial compression is given, and Eqs. 6.18 and 6.21 need some, so point A is from "
            "Eqs. 6.19 and 6.22, which ignore axial load."
        )
    if not _SPACING_RANGE[0] <= terms["spacing"] <= _SPACING_RANGE[1]:
        warnings.append(kim_lafave.range_warning("Spacing ratio", terms["spacing"], _SPACING_RANGE))
    ordered = all(first.strain < second.strain for first, second in pairwise(points.values()))
    if not ordered:
        warnings.append("The separately fitted strains are not in order, so there is no curve.")
    if points["A"].force > points["B"].force:
        warnings.append("The separately fitted stress at A exceeds that at B.")
    return Prediction(
        points["C"].force,
        area,
        key_points=points,
        curve=(Point(0.0, 0.0), *points.values()) if ordered else (),
        details={
            "spacing_ratio": Detail("Spacing ratio", terms["spacing"]),
            **_cracking_details(specimen),
            **{
                f"{member}_bond_level": detail
                for member, detail in bond_level.bond_levels(specimen, points["C"].force).items()
            },
        },
        assumptions=assumptions,
        warnings=warnings,
    )


def _power_law(
    equation: tuple[float, ...], names: tuple[str, ...], terms: Mapping[str, Values]
) -> Values:
    coefficient, *exponents = equation
    powers = {name: power for name, power in zip(names, exponents, strict=True) if power}
    if "axial" in powers:  # tension has no real power
        terms = {**terms, "axial": where(terms["axial"] > 0, terms["axial"], nan)}
    return coefficient * prod(terms[name] ** power for name, power in powers.items())


def _cracking_details(specimen: Specimen) -> dict[str, Detail]:
    try:
        state = (specimen.concrete_strength, *cracking.axial_stresses(specimen))
        found = cracking.cracking_stress(*state), cracking.cracking_strain(*state)
    except NotApplicable as refusal:
        return _labelled(None, None, str(refusal))
    return _labelled(*found, None)


def _labelled(stress: float | None, strain: float | None, note: str | None) -> dict[str, Detail]:
    return {
        "cracking_stress": Detail("Cracking stress, Eq. 4.1", stress, "stress", note),
        "cracking_strain": Detail("Cracking strain, Eq. 4.2", strain, "angle", note),
    }


MODELS: tuple[Model, ...] = (
    Model(
        "kim_lafave_full",
        "Kim and LaFave, all parameters",
        "Kim and LaFave (2009), Table 6.17",
        (*kim_lafave.NEEDS, *kim_lafave.NEEDS_WITH_HOOPS, "column.bars.diameter"),
        predict,
    ),
)
