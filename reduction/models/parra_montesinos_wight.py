"""The equivalent strut of Parra-Montesinos and Wight, and Kim and LaFave's refitting of it.

N, mm, MPa and radians. Equation numbers are those of Kim and LaFave (2009), sections 6.7.3 and 6.8.

References
----------
Parra-Montesinos, G. J. and Wight, J. K. (2002). Prediction of strength and shear distortion in R/C
beam-column joints. ACI SP-197.
"""

from dataclasses import dataclass, replace
from math import cos

from reduction.models import kim_lafave, sheikh_uzumeri
from reduction.models.elementwise import Values, atan2, hypot, maximum, minimum, sin, sqrt
from reduction.models.interface import Detail, Model, NotApplicable, Point, Prediction
from reduction.models.kim_lafave_strength import IN_PLANE_GEOMETRY, out_of_plane_geometry
from reduction.models.search import summit
from reduction.models.sheikh_uzumeri import Core
from reduction.specimen import BEAM_SECTION, HOOPS, SIZES, Specimen

__all__ = [
    "compressive_strain",
    "modified_initial_ratio",
    "modified_ratio_slope",
    "original_ratio_slope",
    "shear_force",
    "softening",
    "strut_angle",
    "strut_depth",
    "strut_width",
]

STRAIN_LIMIT = 0.01
"""Of the tests behind Eq. 6.42."""

_SEGMENTS = 50


@dataclass(frozen=True)
class Strut:
    """The ratio of its principal strains is `initial_ratio` plus `ratio_slope` times γ."""

    width: float
    depth: float
    angle: float
    core: Core
    initial_ratio: float
    ratio_slope: float
    least_softening: float

    def strain_ratio(self, shear_strain: Values) -> Values:
        """Ktc, Eqs. 6.42 and 6.81."""
        return self.initial_ratio + self.ratio_slope * shear_strain


def strut_depth(between_bars: Values, column_depth: Values) -> Values:
    """The strut's depth, in the plane of the frame.

    Parameters
    ----------
    between_bars, column_depth : float or array
        The distance between the beam's top and bottom bars, and hc [mm].

    Returns
    -------
    float or array
        The depth [mm].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), Eq. 6.39.
    """
    return between_bars * column_depth / hypot(between_bars, column_depth)


def strut_width(beam_width: Values, column_width: Values) -> Values:
    """The strut's width, across the plane of the frame.

    Parameters
    ----------
    beam_width, column_width : float or array
        bb and bc [mm].

    Returns
    -------
    float or array
        The width [mm].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), Eq. 6.40.
    """
    return (beam_width + column_width) / 2


def strut_angle(between_bars: Values, column_depth: Values) -> Values:
    """The strut's angle to the beam's axis.

    Parameters
    ----------
    between_bars, column_depth : float or array
        The distance between the beam's top and bottom bars, and hc [mm].

    Returns
    -------
    float or array
        θ [rad].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), Eq. 6.41.
    """
    return atan2(between_bars, column_depth)


def original_ratio_slope(eccentricity_ratio: Values) -> Values:
    """The growth of the ratio of principal strains with the shear strain.

    Parameters
    ----------
    eccentricity_ratio : float or array
        e/bc [-].

    Returns
    -------
    float or array
        ks [1/rad].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), Eq. 6.42.
    """
    return 500 + 2000 * eccentricity_ratio


def modified_initial_ratio(
    kind: str,
    joint_index: Values,
    beam_index: Values,
    transverse_beams: Values = 0,
    eccentricity_ratio: Values = 0.0,
) -> Values:
    """The refitted ratio of principal strains at zero shear strain.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    joint_index, beam_index : float or array
        JI and BI [-].
    transverse_beams : int or array
        0, 1 or 2.
    eccentricity_ratio : float or array
        e/bc [-].

    Returns
    -------
    float or array
        Ktc,i [-].

    References
    ----------
    Kim and LaFave (2009), Eq. 6.84, with its factors for geometry unrounded from Eq. 6.82.
    """
    return (
        2.958
        * IN_PLANE_GEOMETRY[kind] ** -0.711
        * out_of_plane_geometry(transverse_beams) ** -4.14
        * (1 - eccentricity_ratio) ** -2.38
        * joint_index**0.062
        * beam_index**0.362
    )


def modified_ratio_slope(
    kind: str,
    joint_index: Values,
    beam_index: Values,
    transverse_beams: Values = 0,
    eccentricity_ratio: Values = 0.0,
) -> Values:
    """The refitted growth of the ratio of principal strains with the shear strain.

    Parameters
    ----------
    kind : str
        'interior', 'exterior' or 'knee'.
    joint_index, beam_index : float or array
        JI and BI [-].
    transverse_beams : int or array
        0, 1 or 2.
    eccentricity_ratio : float or array
        e/bc [-].

    Returns
    -------
    float or array
        Ktc,s [1/rad].

    References
    ----------
    Kim and LaFave (2009), Eq. 6.85, with its factors for geometry unrounded from Eq. 6.83.
    """
    return (
        42.4
        * IN_PLANE_GEOMETRY[kind] ** -1.88
        * out_of_plane_geometry(transverse_beams) ** -0.408
        * (1 - eccentricity_ratio) ** 0.0846
        * joint_index**-0.235
        * beam_index**-0.678
    )


def compressive_strain(shear_strain: Values, strain_ratio: Values, angle: Values) -> Values:
    """The strut's strain, from γ = (εt - εc) sin 2θ.

    Parameters
    ----------
    shear_strain, angle : float or array
        γ and θ [rad].
    strain_ratio : float or array
        Ktc [-].

    Returns
    -------
    float or array
        The size of εc [-].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), Eqs. 6.43 to 6.45.
    """
    return shear_strain / ((1 + strain_ratio) * sin(2 * angle))


def softening(strain_ratio: Values, least: Values = 0.0) -> Values:
    """The share of its strength that the cracked strut keeps, at most 1.

    Parameters
    ----------
    strain_ratio, least : float or array
        Ktc, and the least share [-].

    Returns
    -------
    float or array
        β [-].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), the first Eq. 6.46.
    """
    return minimum(1.0, maximum(least, 1 / (0.85 + 0.27 * strain_ratio)))


def shear_force(strut: Strut, shear_strain: Values) -> Values:
    """The horizontal part of the strut's force.

    Parameters
    ----------
    strut : Strut
        One strut [mm, MPa, rad].
    shear_strain : float or array
        γ [rad].

    Returns
    -------
    float or array
        Vjh [N].

    References
    ----------
    Parra-Montesinos and Wight (2002), as quoted in Kim and LaFave (2009), Eqs. 6.55 and 6.56.
    """
    ratio = strut.strain_ratio(shear_strain)
    stress = sheikh_uzumeri.stress(strut.core, compressive_strain(shear_strain, ratio, strut.angle))
    softened = softening(ratio, strut.least_softening) * stress
    return softened * strut.width * strut.depth * cos(strut.angle)


def confined_core(specimen: Specimen) -> Core:
    """The square core of equal area, with as many hoop legs across the loading as along it."""
    column, hoops, bars = specimen.column, specimen.hoops, specimen.column.bars
    if hoops.absent:
        raise NotApplicable("its confined concrete is not defined for a joint without hoops")
    width, depth = (
        side - 2 * column.cover - hoops.diameter for side in (column.width, column.depth)
    )
    if min(width, depth) <= 0:
        raise NotApplicable(kim_lafave.NO_CORE)
    perimeter = 2 * (column.width + column.depth - 4 * bars.centroid)
    if perimeter == 0:
        raise NotApplicable("the column's bars lie so deep that there is no space between them")
    return Core(
        concrete_strength=specimen.concrete_strength,
        concrete_area=column.width * column.depth - bars.area,
        side=sqrt(width * depth),
        bar_count=bars.count,
        bar_spacing=perimeter / bars.count,
        tie_spacing=hoops.spacing,
        tie_ratio=hoops.set_area * (width + depth) / (width * depth * hoops.spacing),
        tie_strength=hoops.yield_strength,
    )


def predict_original(specimen: Specimen) -> Prediction:
    """Up to 1% strain, for the joints to which Kim and LaFave apply it."""
    if specimen.joint == "knee":
        raise NotApplicable("it does not cover knee joints")
    if specimen.transverse_beams:
        raise NotApplicable("it does not cover joints with transverse beams")
    if specimen.ash_ratio < 0.7:
        raise NotApplicable("it covers only confined joints, with an Ash ratio of 0.70 or more")
    slope = original_ratio_slope(kim_lafave.eccentricity_ratio(specimen))
    strut = _strut(specimen, confined_core(specimen), 2.0, slope, least_softening=0.6)
    return _prediction(specimen, strut, _peak_strain(strut, STRAIN_LIMIT), STRAIN_LIMIT)


def predict_modified(specimen: Specimen) -> Prediction:
    """Up to twice the strain at the peak."""
    core = confined_core(specimen)
    joint = (
        specimen.joint,
        specimen.joint_index,
        specimen.beam_index,
        specimen.transverse_beams,
        kim_lafave.eccentricity_ratio(specimen),
    )
    initial, slope = modified_initial_ratio(*joint), modified_ratio_slope(*joint)
    strut, limit = _strut(specimen, core, initial, slope, least_softening=0.0), 0.2
    if (peak := _peak_strain(strut, limit)) == limit:
        raise NotApplicable(f"its strut has no peak below a shear strain of {limit}")
    found = _prediction(specimen, strut, peak, 2 * peak)
    reading = "The slope's constant is the 42.4 of Eq. 6.85; Eq. 6.83 prints 41.42."
    return replace(found, assumptions=[*found.assumptions, reading])


def _strut(
    specimen: Specimen, core: Core, initial_ratio: float, slope: float, least_softening: float
) -> Strut:
    sides = specimen.beam.between_bars, specimen.column.depth
    width = strut_width(specimen.beam.width, specimen.column.width)
    return Strut(
        width, strut_depth(*sides), strut_angle(*sides), core, initial_ratio, slope, least_softening
    )


def _peak_strain(strut: Strut, limit: float) -> float:
    strains = [limit * step / _SEGMENTS for step in range(_SEGMENTS + 1)]
    best = max(range(1, _SEGMENTS + 1), key=lambda step: shear_force(strut, strains[step]))
    low, high = strains[best - 1], strains[min(best + 1, _SEGMENTS)]
    found = summit(lambda strain: shear_force(strut, strain), low, high, steps=30)
    return limit if shear_force(strut, limit) > shear_force(strut, found) else found


def _prediction(specimen: Specimen, strut: Strut, peak: float, end: float) -> Prediction:
    strains = [end * step / _SEGMENTS for step in range(_SEGMENTS + 1)]
    strains = sorted([peak, *(each for each in strains if abs(each - peak) > 1e-9)])
    strength, ratio = shear_force(strut, peak), strut.strain_ratio(peak)
    warnings = []
    if peak == end:
        warnings.append("The force is still rising at 1% strain, where the model ends.")
    if specimen.beam.width > specimen.column.width:
        warnings.append("The beam is wider than the column, and so is the strut.")
    return Prediction(
        strength,
        strut.width * specimen.column.depth,
        key_points={"C": Point(peak, strength)},
        curve=tuple(Point(strain, shear_force(strut, strain)) for strain in strains),
        details={
            "strut_angle": Detail("Strut's angle to the beam", strut.angle, "angle"),
            "strut_depth": Detail("Strut's depth", strut.depth, "length"),
            "strength_gain": Detail(
                "Gain from confinement, Ks", sheikh_uzumeri.strength_gain(strut.core)
            ),
            "strain_ratio": Detail("Ratio of principal strains at the peak, Ktc", ratio),
            "softening": Detail(
                "Softening at the peak, β", softening(ratio, strut.least_softening)
            ),
            "strut_strain": Detail(
                "Strut's strain at the peak", compressive_strain(peak, ratio, strut.angle), "strain"
            ),
        },
        assumptions=("The hoops have as many legs across the direction of loading as along it.",),
        warnings=tuple(warnings),
    )


_CORE = (*HOOPS, "column.bars.count", "column.bars.diameter", "column.bars.centroid")

MODELS: tuple[Model, ...] = (
    Model(
        "parra_montesinos_wight",
        "Parra-Montesinos and Wight",
        "Parra-Montesinos and Wight 2002, as in Kim and LaFave 2009, Eqs. 6.39 to 6.56",
        (*SIZES, "beam.top_bars.centroid", "beam.bottom_bars.centroid", *_CORE),
        predict_original,
    ),
    Model(
        "parra_montesinos_wight_modified",
        "Parra-Montesinos and Wight, modified",
        "Kim and LaFave 2009, Eqs. 6.81, 6.84 and 6.85",
        (*BEAM_SECTION, *_CORE),
        predict_modified,
    ),
)
