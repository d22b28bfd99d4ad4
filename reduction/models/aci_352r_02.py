"""Joint shear strength and detailing by ACI 352R-02, for seismic joints. N, mm and MPa.

Equations are numbered as in Kim and LaFave (2009), sections 2.1.1, 3.2 and 3.3.
"""

from collections.abc import Callable, Sequence
from math import isnan

from reduction.errors import ReductionError
from reduction.models.elementwise import (
    Values,
    absolute,
    if_two,
    maximum,
    minimum,
    sqrt,
    unless,
    where,
)
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.section import flexural_strength
from reduction.specimen import BEAM_SECTION, COLUMN_SECTION, HOOPS, SIZES, Specimen

__all__ = [
    "hook_length",
    "joint_width",
    "least_column_depth",
    "moment_ratio",
    "shear_strength",
    "strength_factor",
]

NEEDS = tuple(name for name in SIZES if name != "beam.depth")

_BAR_SIZES = tuple(
    f"beam.{bars}.{name}"
    for bars in ("top_bars", "bottom_bars")
    for name in ("diameter", "yield_strength")
)


def confined_faces(specimen: Specimen) -> tuple[int, int]:
    """Faces covered to 3/4 of their width: by the loaded beams, and by transverse beams."""
    return specimen.confining_beams, specimen.confining_transverse_beams


def strength_factor(
    in_plane: Values, transverse: Values, *, continuous_column: bool = True
) -> Values:
    """The multiple of √f'c.

    Parameters
    ----------
    in_plane, transverse : int or array
        The faces confined by the loaded beams, and by transverse beams: each 0, 1 or 2.
    continuous_column : bool
        Whether the column continues above the joint.

    Returns
    -------
    float or array
        γ [√MPa].

    References
    ----------
    ACI 352R-02, as quoted in Kim and LaFave (2009), Table 2.1.
    """
    all_four, opposite, other = (1.67, 1.25, 1.00) if continuous_column else (1.25, 1.00, 0.67)
    return if_two(
        in_plane, if_two(transverse, all_four, opposite), if_two(transverse, opposite, other)
    )


def overhangs(
    beam_width: Values, column_width: Values, eccentricity: Values
) -> tuple[Values, Values]:
    """How far the column extends beyond each side of the beam; negative where the beam does."""
    apart = absolute(eccentricity) >= (beam_width + column_width) / 2
    mean = unless(apart, (column_width - beam_width) / 2, "the beam lies wholly outside the column")
    return mean - eccentricity, mean + eccentricity


def joint_width(
    beam_width: Values, column_width: Values, column_depth: Values, eccentricity: Values = 0.0
) -> Values:
    """The effective joint width.

    Parameters
    ----------
    beam_width, column_width, column_depth, eccentricity : float or array
        bb, bc, hc, and the offset of the beam's axis from the column's [mm].

    Returns
    -------
    float or array
        bj [mm].

    References
    ----------
    ACI 352R-02, as quoted in Kim and LaFave (2009), Eq. 2.2.
    """
    slope = where(absolute(eccentricity) > column_width / 8, 0.3, 0.5)
    left, right = (
        minimum(slope * column_depth / 2, maximum(0.0, overhang))
        for overhang in overhangs(beam_width, column_width, eccentricity)
    )
    widest = minimum((beam_width + column_width) / 2, column_width)
    return minimum(beam_width + (left + right), widest)


def shear_strength(factor: Values, concrete_strength: Values, joint_area: Values) -> Values:
    """The nominal joint shear strength.

    Parameters
    ----------
    factor : float or array
        From `strength_factor` [√MPa].
    concrete_strength : float or array
        f'c [MPa].
    joint_area : float or array
        bj hc [mm²].

    Returns
    -------
    float or array
        Vn [N].

    References
    ----------
    ACI 352R-02, as quoted in Kim and LaFave (2009), Eq. 2.1.
    """
    return factor * sqrt(concrete_strength) * joint_area


def spacing_ratio(specimen: Specimen) -> float:
    """The hoops' spacing over the greatest recommended, section 3.3.1."""
    if specimen.hoops.absent:
        raise NotApplicable("the joint has no hoops")
    column = specimen.column
    thinnest = min(each.diameter for each in column.bars.each)
    greatest = min(column.width / 4, column.depth / 4, 6 * thinnest, 150.0)
    return specimen.hoops.spacing / greatest


def least_column_depth(diameter: Values, yield_strength: Values) -> Values:
    """The least depth of a column through which the beam's bars pass.

    Parameters
    ----------
    diameter : float or array
        The bar's diameter [mm].
    yield_strength : float or array
        The bar's fy [MPa].

    Returns
    -------
    float or array
        hc [mm].

    References
    ----------
    ACI 352R-02, as quoted in Kim and LaFave (2009), Eq. 3.3.
    """
    return 20 * diameter * maximum(1.0, yield_strength / 420)


def hook_length(diameter: Values, yield_strength: Values, concrete_strength: Values) -> Values:
    """The development length of a hooked bar.

    Parameters
    ----------
    diameter : float or array
        The bar's diameter [mm].
    yield_strength, concrete_strength : float or array
        fy and f'c [MPa].

    Returns
    -------
    float or array
        ldh [mm].

    References
    ----------
    ACI 352R-02, as quoted in Kim and LaFave (2009), Eq. 3.4.
    """
    return 1.25 * yield_strength * diameter / (6.2 * sqrt(concrete_strength))


def moment_ratio(specimen: Specimen) -> float:
    """The columns' flexural strength over the beams'. A lone beam bends its stronger way.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].

    Returns
    -------
    float
        ΣMc / ΣMb [-].

    References
    ----------
    ACI 352R-02, as quoted in Kim and LaFave (2009), Eq. 3.2.
    """
    column = flexural_strength(specimen.column_section, specimen.axial_load).moment
    beams = [
        flexural_strength(specimen.beam_section(top_in_tension=top)).moment for top in (True, False)
    ]
    columns = column if specimen.joint == "knee" else 2 * column
    return columns / (sum(beams) if specimen.joint == "interior" else max(beams))


def confinement_assumptions(specimen: Specimen) -> list[str]:
    """That transverse beams of unknown width confine the joint, if there are any."""
    if specimen.transverse_beams and isnan(specimen.transverse_beam_width):
        return ["The transverse beams are taken to cover three quarters of the column's side."]
    return []


def hoop_warnings(specimen: Specimen) -> list[str]:
    """For the codes whose strength does not depend on the hoops that they require."""
    if specimen.hoops.absent:
        return ["The joint has no hoops; the code gives this strength to joints with them."]
    return []


def predict(specimen: Specimen) -> Prediction:
    """Nominal strength, with the detailing ratios."""
    column = specimen.column
    factor = strength_factor(*confined_faces(specimen), continuous_column=specimen.joint != "knee")
    width = joint_width(specimen.beam.width, column.width, column.depth, specimen.eccentricity)
    return Prediction(
        shear_strength(factor, specimen.concrete_strength, width * column.depth),
        width * column.depth,
        details={
            "factor": Detail("Joint shear strength factor, on √f'c in MPa", factor),
            "joint_width": Detail("Effective joint width", width, "length"),
            **_detailing(specimen),
        },
        assumptions=confinement_assumptions(specimen),
        warnings=hoop_warnings(specimen),
    )


def _detailing(specimen: Specimen) -> dict[str, Detail]:
    def detail(label: str, needs: Sequence[str], value: Callable[[], float]) -> Detail:
        if lacking := specimen.lacking(*dict.fromkeys(needs)):
            return Detail(label, None, note=f"it needs {', '.join(lacking)}")
        try:
            return Detail(label, value())
        except ReductionError as refusal:
            return Detail(label, None, note=str(refusal))

    beam, hooped = specimen.beam, not specimen.hoops.absent
    faces = beam.top_bars, beam.bottom_bars
    bars = [(each.diameter, each.yield_strength) for face in faces for each in face.each]
    details = {
        "ash_ratio": detail(
            "Hoop area over that recommended (at least 1)",
            [name for name in HOOPS if hooped and name != "hoops.sets"],
            lambda: specimen.ash_ratio,
        ),
        "spacing_ratio": detail(
            "Hoop spacing over that recommended (at most 1)",
            ("hoops.spacing", "column.bars.diameter") if hooped else (),
            lambda: spacing_ratio(specimen),
        ),
        "moment_ratio": detail(
            "Column-to-beam flexural strength (at least 1.2)",
            (*COLUMN_SECTION, *BEAM_SECTION, "axial_load"),
            lambda: moment_ratio(specimen),
        ),
    }
    if specimen.joint == "interior":
        details["column_depth_ratio"] = detail(
            "Column depth over that recommended (at least 1)",
            _BAR_SIZES,
            lambda: specimen.column.depth / max(least_column_depth(*each) for each in bars),
        )
    else:
        strength = specimen.concrete_strength
        details["hook_length_ratio"] = detail(
            "Hooked bars' length over that recommended (at least 1)",
            (*_BAR_SIZES, "beam.anchorage"),
            lambda: beam.anchorage / max(hook_length(*each, strength) for each in bars),
        )
    return details


MODELS: tuple[Model, ...] = (
    Model(
        "aci_352r_02",
        "ACI 352R-02",
        "ACI 352R-02, as in Kim and LaFave (2009), Eqs. 2.1 and 2.2",
        NEEDS,
        predict,
    ),
)
