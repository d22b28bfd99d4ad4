"""The other joint shear strength models of Kim and LaFave (2009), chapter 5. N, mm and MPa."""

from dataclasses import replace
from functools import partial
from math import isnan

from reduction.models import kim_lafave
from reduction.models.elementwise import Values, if_two, sqrt
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.models.kim_lafave import Joint
from reduction.specimen import SIZES, Specimen

__all__ = [
    "confined_stress",
    "design_factor",
    "design_stress",
    "out_of_plane_geometry",
    "reduced_strength",
    "unified_stress",
]

IN_PLANE_GEOMETRY = {"interior": 1.0, "exterior": 0.75, "knee": 0.5}
"""JP, Table 5.5."""

COEFFICIENT_5_25 = 1.25
COEFFICIENT_5_26 = 0.82 * 1.67
STRENGTH_REDUCTION = 0.89
"""φdev, Eq. 5.27."""

_CONFINED_ASH_RATIO = 0.70  # section 3.2


def out_of_plane_geometry(transverse_beams: Values) -> Values:
    """The factor for transverse beams.

    Parameters
    ----------
    transverse_beams : int or array
        0, 1 or 2.

    Returns
    -------
    float or array
        TB [-].

    References
    ----------
    Kim and LaFave (2009), Table 5.5.
    """
    return if_two(transverse_beams, 1.2, 1.0)


def confined_stress(joint: Joint[Values]) -> Values:
    """The peak stress of a joint with an Ash ratio of at least 0.70.

    Parameters
    ----------
    joint : Joint
        Its kind, f'c [MPa], JI, BI and other ratios [-]. Each number may be an array.

    Returns
    -------
    float or array
        vj [MPa].

    References
    ----------
    Kim and LaFave (2009), Eq. 5.16.
    """
    return (
        1.02
        * kim_lafave.STRENGTH_GEOMETRY[joint.kind]
        * if_two(joint.transverse_beams, 1.18, 1.0)
        * (1 - joint.eccentricity_ratio) ** 0.77
        * joint.joint_index**0.07
        * joint.beam_index**0.25
        * joint.concrete_strength**0.75
    )


def unified_stress(joint: Joint[Values]) -> Values:
    """The peak stress of a joint that has hoops, however few.

    Parameters
    ----------
    joint : Joint
        Its kind, f'c [MPa], JI, BI and other ratios [-]. Each number may be an array.

    Returns
    -------
    float or array
        vj [MPa].

    References
    ----------
    Kim and LaFave (2009), Eq. 5.20.
    """
    return (
        1.21
        * out_of_plane_geometry(joint.transverse_beams) ** 0.981
        * (1 - joint.eccentricity_ratio) ** 0.679
        * joint.joint_index**0.136
        * joint.beam_index**0.301
        * IN_PLANE_GEOMETRY[joint.kind] ** 1.33
        * joint.concrete_strength**0.764
    )


def design_factor(coefficient: Values, kind: str, transverse_beams: Values) -> Values:
    """The multiple of √f'c in the two design forms.

    Parameters
    ----------
    coefficient : float or array
        `COEFFICIENT_5_25` or `COEFFICIENT_5_26` [√MPa].
    kind : str
        'interior', 'exterior' or 'knee'.
    transverse_beams : int or array
        0, 1 or 2.

    Returns
    -------
    float or array
        The factor [√MPa].

    References
    ----------
    Kim and LaFave (2009), Eqs. 5.25 and 5.26, as multiples of Eq. 5.24. Eq. 5.26 is printed with
    1.45 as JP's exponent, but Table 5.13 follows from 1.43.
    """
    return (
        coefficient
        * out_of_plane_geometry(transverse_beams) ** 1.03
        * IN_PLANE_GEOMETRY[kind] ** 1.43
    )


def design_stress(factor: Values, concrete_strength: Values, eccentricity_ratio: Values) -> Values:
    """The peak stress by a design form.

    Parameters
    ----------
    factor : float or array
        From `design_factor` [√MPa].
    concrete_strength : float or array
        f'c [MPa].
    eccentricity_ratio : float or array
        e/bc [-].

    Returns
    -------
    float or array
        vj [MPa].

    References
    ----------
    Kim and LaFave (2009), Eq. 5.23.
    """
    return factor * sqrt(concrete_strength) * (1 - eccentricity_ratio) ** 1.33


def reduced_strength(nominal: Values) -> Values:
    """The design strength, which 94.5% of the well-confined tests exceeded.

    Parameters
    ----------
    nominal : float or array
        The strength by Eq. 5.26 [N].

    Returns
    -------
    float or array
        φdev Vj [N].

    References
    ----------
    Kim and LaFave (2009), Eq. 5.27.
    """
    return STRENGTH_REDUCTION * nominal


def hooped_joint_of(specimen: Specimen) -> Joint:
    """For the equations to which the virtual JI was not fitted."""
    if specimen.hoops.absent:
        raise NotApplicable("it was fitted only to joints with hoops")
    if specimen.joint_index == 0:
        raise NotApplicable(kim_lafave.NO_CORE)
    return kim_lafave.joint_of(specimen)


def _confinement_warnings(ash_ratio: float) -> list[str]:
    if isnan(ash_ratio) or ash_ratio >= _CONFINED_ASH_RATIO:
        return []
    return [
        f"The Ash ratio is {ash_ratio:.3g}, and this equation was fitted to joints with at least "
        f"{_CONFINED_ASH_RATIO:.2f}. Its prediction is an extrapolation."
    ]


def _predict_confined(specimen: Specimen) -> Prediction:
    joint, area = hooped_joint_of(specimen), specimen.joint_area
    warnings = [*_confinement_warnings(joint.ash_ratio), *kim_lafave.range_warnings(specimen)]
    return Prediction(confined_stress(joint) * area, area, warnings=warnings)


def _predict_unified(specimen: Specimen) -> Prediction:
    joint, area = hooped_joint_of(specimen), specimen.joint_area
    warnings = kim_lafave.range_warnings(specimen)
    return Prediction(unified_stress(joint) * area, area, warnings=warnings)


def _predict_design(coefficient: float, specimen: Specimen) -> Prediction:
    factor = design_factor(coefficient, specimen.joint, specimen.transverse_beams)
    offset, beam, column = kim_lafave.eccentricity_ratio(specimen), specimen.beam, specimen.column
    values = {
        "f'c": specimen.concrete_strength,
        "1 - e/bc": 1 - offset,
        "hb/hc": beam.depth / column.depth,
        "bb/bc": beam.width / column.width,
    }
    # A quantity that is not known is NaN, and lies neither below nor above a limit.
    warnings = [
        kim_lafave.range_warning(name, value, kim_lafave.FITTED_RANGE[name])
        for name, value in values.items()
        if value < kim_lafave.FITTED_RANGE[name][0] or value > kim_lafave.FITTED_RANGE[name][1]
    ]
    warnings += _confinement_warnings(specimen.ash_ratio)
    return Prediction(
        design_stress(factor, specimen.concrete_strength, offset) * specimen.joint_area,
        specimen.joint_area,
        details={"factor": Detail("Joint shear strength factor, on √f'c in MPa", factor)},
        warnings=warnings,
    )


def _predict_second_form(specimen: Specimen) -> Prediction:
    found = _predict_design(COEFFICIENT_5_26, specimen)
    assert found.shear_strength is not None
    details = {
        "strength_reduction": Detail("Strength reduction factor, Eq. 5.27", STRENGTH_REDUCTION),
        "design_strength": Detail(
            "Design strength, Eq. 5.27", reduced_strength(found.shear_strength), "force"
        ),
    }
    departure = (
        "The exponents are 1.43 and 1.33, as in Eq. 5.24, from which Table 5.13 follows. Eq. 5.26 "
        "prints 1.45 and 1.31."
    )
    return replace(found, details={**found.details, **details}, assumptions=[departure])


_HOOPED = (*kim_lafave.NEEDS, *kim_lafave.NEEDS_WITH_HOOPS)
_DESIGN = tuple(name for name in SIZES if name != "beam.depth")

MODELS: tuple[Model, ...] = tuple(
    Model(
        f"kim_lafave_5_{number}",
        f"Kim and LaFave, {title}",
        f"Kim and LaFave (2009), Eq. 5.{number}",
        needs,
        predict,
    )
    for number, title, needs, predict in (
        (16, "well-confined joints", _HOOPED, _predict_confined),
        (20, "unified strength", _HOOPED, _predict_unified),
        (25, "first design form", _DESIGN, partial(_predict_design, COEFFICIENT_5_25)),
        (26, "second design form", _DESIGN, _predict_second_form),
    )
)
