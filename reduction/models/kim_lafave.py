"""The simple and unified joint shear model of Kim and LaFave. MPa and radians.

Stress is on the mean of the beam and column widths times the column depth.

References
----------
Kim, J. and LaFave, J. M. (2009). Joint Shear Behavior of Reinforced Concrete Beam-Column
Connections subjected to Seismic Lateral Loading. NSEL Report NSEL-020, University of Illinois at
Urbana-Champaign.
"""

from dataclasses import dataclass
from math import exp
from typing import Generic

from reduction.models.elementwise import Values, if_two, where
from reduction.models.interface import Detail, Model, NotApplicable, Point, Prediction
from reduction.specimen import BEAM_BARS, HOOPS, SIZES, Specimen

__all__ = ["Joint", "key_points", "peak_strain", "peak_stress", "strain_geometry"]

NEEDS = (*SIZES, *BEAM_BARS, *(name for name in HOOPS if name.startswith("hoops.")))
NEEDS_WITH_HOOPS = ("column.cover", "beam.top_bars.centroid", "beam.bottom_bars.centroid")

NO_CORE = "the cover and the hoops leave the column no core"

VIRTUAL_JOINT_INDEX = 0.0139
"""Stands in for JI in a joint without hoops (sections 5.4 and 6.6)."""

FITTED_RANGE = {
    "f'c": (19.0, 117.0),
    "JI": (0.0085, 0.2582),
    "BI": (0.087, 1.078),
    "1 - e/bc": (0.69, 1.0),
    "hb/hc": (0.80, 2.00),
    "bb/bc": (0.39, 1.00),
    "Ash ratio": (0.09, 3.54),
}
"""Least and greatest values in the tests behind the model (Tables 5.5 and 6.19)."""

# Table 6.18: stress over that at C and its σ, then the same for strain.
_KEY_POINTS = {
    "A": (0.442, 0.299, 0.0197, 0.437),
    "B": (0.890, 0.154, 0.362, 0.420),
    "C": (1.0, 0.153, 1.0, 0.410),
    "D": (0.90, 0.156, 2.02, 0.401),
}
STRENGTH_GEOMETRY = {"interior": 1.0, "exterior": 0.7, "knee": 0.4}  # as in Eq. 5.16
_STRAIN_GEOMETRY = {"interior": 1.0, "exterior": 1 / 1.7, "knee": 1 / 3.1}  # Table 6.3


@dataclass(frozen=True)
class Joint(Generic[Values]):
    """The inputs of Kim and LaFave's equations.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    concrete_strength : float or array
        f'c [MPa].
    joint_index, beam_index, ash_ratio : float or array
        JI, BI and the Ash ratio [-]. Without hoops, JI and the Ash ratio are zero.
    transverse_beams : int or array
        0, 1 or 2.
    eccentricity_ratio : float or array
        e/bc, the offset of the beam's axis from the column's over the column's width [-].

    References
    ----------
    Kim and LaFave (2009), sections 3.2, 4.3.1.3 and 4.3.4.
    """

    kind: str
    concrete_strength: Values
    joint_index: Values
    beam_index: Values
    ash_ratio: Values
    transverse_beams: Values = 0
    eccentricity_ratio: Values = 0.0


@dataclass(frozen=True)
class ModelPoint(Generic[Values]):
    """A predicted key point. The bands span one standard deviation of the logarithm each way."""

    stress: Values
    strain: Values
    stress_band: tuple[Values, Values]
    strain_band: tuple[Values, Values]


def joint_of(specimen: Specimen) -> Joint:
    """The model's inputs, from a specimen that has `NEEDS`."""
    if not specimen.hoops.absent and (lacking := specimen.lacking(*NEEDS_WITH_HOOPS)):
        raise NotApplicable(f"for a joint with hoops it needs {', '.join(lacking)}")
    if specimen.joint_index < 0:
        raise NotApplicable(NO_CORE)
    return Joint(
        specimen.joint,
        specimen.concrete_strength,
        specimen.joint_index,
        specimen.beam_index,
        specimen.ash_ratio,
        specimen.transverse_beams,
        eccentricity_ratio(specimen),
    )


def eccentricity_ratio(specimen: Specimen) -> float:
    """e/bc, section 4.3.4."""
    ratio = abs(specimen.eccentricity) / specimen.column.width
    if ratio >= 1:
        raise NotApplicable("the beam's eccentricity is not less than the column's width")
    return ratio


def strain_geometry(joint: Joint[Values]) -> Values:
    """The factor on strain for the joint's kind and its confinement.

    Parameters
    ----------
    joint : Joint
        Its kind, f'c [MPa], JI, BI and other ratios [-]. Each number may be an array.

    Returns
    -------
    float or array
        JPRU [-].

    References
    ----------
    Kim and LaFave (2009), Table 6.3.
    """
    return _STRAIN_GEOMETRY[joint.kind] / where(joint.ash_ratio >= 0.7, 1.0, 1.2)


def peak_stress(joint: Joint[Values]) -> Values:
    """The shear stress at point C. A joint without hoops takes the virtual JI.

    Parameters
    ----------
    joint : Joint
        Its kind, f'c [MPa], JI, BI and other ratios [-]. Each number may be an array.

    Returns
    -------
    float or array
        vj [MPa], on the mean of the beam's and column's widths times the column's depth.

    References
    ----------
    Kim and LaFave (2009), Eq. 5.21. Its factors were not legible, and 0.67 is not confirmed.
    """
    return (
        1.31
        * STRENGTH_GEOMETRY[joint.kind]
        * if_two(joint.transverse_beams, 1.18, 1.0)
        * (1 - joint.eccentricity_ratio) ** 0.67
        * where(joint.joint_index == 0, VIRTUAL_JOINT_INDEX, joint.joint_index) ** 0.15
        * joint.beam_index**0.30
        * joint.concrete_strength**0.75
    )


def peak_strain(joint: Joint[Values]) -> Values:
    """The shear strain at point C.

    Parameters
    ----------
    joint : Joint
        Its kind, f'c [MPa], JI, BI and other ratios [-]. Each number may be an array.

    Returns
    -------
    float or array
        γ [rad].

    References
    ----------
    Kim and LaFave (2009), Eq. 6.9; without hoops, section 6.6.
    """
    return (
        where(joint.joint_index == 0, 0.00761, 0.00549)
        * strain_geometry(joint) ** 2.10
        * if_two(joint.transverse_beams, 1.40, 1.0)
        * (1 - joint.eccentricity_ratio) ** -0.60
        * joint.beam_index
        * where(joint.joint_index == 0, VIRTUAL_JOINT_INDEX, joint.joint_index) ** 0.10
        * (peak_stress(joint) / joint.concrete_strength) ** -1.75
    )


def key_points(joint: Joint[Values]) -> dict[str, ModelPoint[Values]]:
    """Points A to D, as multiples of point C.

    Parameters
    ----------
    joint : Joint
        Its kind, f'c [MPa], JI, BI and other ratios [-]. Each number may be an array.

    Returns
    -------
    dict of ModelPoint
        Each point's stress [MPa] and strain [rad], with their bands.

    References
    ----------
    Kim and LaFave (2009), Table 6.18.
    """
    points, stress_at_c, strain_at_c = {}, peak_stress(joint), peak_strain(joint)
    for name, (stress_share, stress_sigma, strain_share, strain_sigma) in _KEY_POINTS.items():
        stress, strain = stress_share * stress_at_c, strain_share * strain_at_c
        points[name] = ModelPoint(
            stress, strain, _band(stress, stress_sigma), _band(strain, strain_sigma)
        )
    return points


def outside_fitted_range(joint: Joint, depth_ratio: float, width_ratio: float) -> dict[str, float]:
    """The quantities outside `FITTED_RANGE`. The ratios are of the beam to the column."""
    values = {
        "f'c": joint.concrete_strength,
        "BI": joint.beam_index,
        "1 - e/bc": 1 - joint.eccentricity_ratio,
        "hb/hc": depth_ratio,
        "bb/bc": width_ratio,
    }
    if joint.joint_index:
        values |= {"JI": joint.joint_index, "Ash ratio": joint.ash_ratio}
    return {
        name: value
        for name, value in values.items()
        if not FITTED_RANGE[name][0] <= round(value, 9) <= FITTED_RANGE[name][1]
    }


def range_warnings(specimen: Specimen) -> list[str]:
    """A sentence for each quantity outside `FITTED_RANGE`."""
    beam, column = specimen.beam, specimen.column
    outside = outside_fitted_range(
        joint_of(specimen), beam.depth / column.depth, beam.width / column.width
    )
    return [range_warning(name, value, FITTED_RANGE[name]) for name, value in outside.items()]


def range_warning(name: str, value: float, fitted: tuple[float, float]) -> str:
    """The sentence for one quantity outside its `fitted` range."""
    least, most = fitted
    return (
        f"{name} = {value:.3g} is outside the range to which Kim and LaFave's model was "
        f"fitted ({least:g} to {most:g}). Its prediction is an extrapolation."
    )


def index_details(joint: Joint) -> dict[str, Detail]:
    """The three inputs that are worked out from the reinforcement."""
    return {
        "JI": Detail("Joint reinforcement index, JI", joint.joint_index),
        "BI": Detail("Beam reinforcement index, BI", joint.beam_index),
        "ash_ratio": Detail("Ash ratio", joint.ash_ratio),
    }


def hoop_assumptions(joint: Joint) -> list[str]:
    """That the virtual JI is used, if it is."""
    if joint.joint_index:
        return []
    return [
        f"The joint has no hoops, so Kim and LaFave's model uses their virtual JI of "
        f"{VIRTUAL_JOINT_INDEX} (section 6.6)."
    ]


def _reading_assumptions(joint: Joint) -> list[str]:
    found = [
        "The factors of Eq. 5.21 were not legible. Its constant, 1.31, is inferred from Tables "
        "5.10 and 5.11, and the factors for the joint's kind are those of Eq. 5.16."
    ]
    if joint.eccentricity_ratio:
        found.append("The exponent of eccentricity, 0.67, is not confirmed; Eq. 5.20 has 0.679.")
    return found


def predict(specimen: Specimen) -> Prediction:
    """Table 6.18, as forces."""
    joint, area = joint_of(specimen), specimen.joint_area
    points = {
        name: Point(point.strain, point.stress * area) for name, point in key_points(joint).items()
    }
    return Prediction(
        points["C"].force,
        area,
        key_points=points,
        curve=(Point(0.0, 0.0), *points.values()),
        details=index_details(joint),
        assumptions=hoop_assumptions(joint) + _reading_assumptions(joint),
        warnings=range_warnings(specimen),
    )


def _band(value: Values, sigma: float) -> tuple[Values, Values]:
    return value * exp(-sigma), value * exp(sigma)


MODELS: tuple[Model, ...] = (
    Model("kim_lafave", "Kim and LaFave", "Kim and LaFave (2009), Table 6.18", NEEDS, predict),
)
