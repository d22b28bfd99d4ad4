"""Beam-column joints of ductility class high by Eurocode 8. N, mm and MPa.

Measured strengths stand for both the characteristic and the design values.

References
----------
CEN (2004). Eurocode 8: Design of Structures for Earthquake Resistance, Part 1. EN 1998-1:2004.
CEN (2004). Eurocode 2: Design of Concrete Structures, Part 1-1. EN 1992-1-1:2004.
"""

from reduction.joint_shear import face_moment
from reduction.models.elementwise import Values, log, maximum, minimum, sqrt, unless, where
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import BEAM_BARS, FRAME, Specimen

__all__ = [
    "compression_limit",
    "effective_width",
    "hoop_force_after_cracking",
    "hoop_stress_against_cracking",
    "shear_demand",
    "strength_reduction",
    "tensile_strength",
]

OVERSTRENGTH = 1.2
"""γRd, the least allowed. It stands for the beam bars' hardening, and is not a partial factor."""

_CRACKED_ALREADY = "the column's tension alone cracks the joint"
_CENTROIDS = ("beam.depth", "beam.top_bars.centroid", "beam.bottom_bars.centroid")


def effective_width(beam_width: Values, column_width: Values, column_depth: Values) -> Values:
    """The effective joint width.

    Parameters
    ----------
    beam_width, column_width, column_depth : float or array
        bb, bc and hc [mm].

    Returns
    -------
    float or array
        bj [mm].

    References
    ----------
    EN 1998-1:2004, Eq. 5.34; not confirmed against the standard's own text.
    """
    narrower, wider = minimum(beam_width, column_width), maximum(beam_width, column_width)
    return minimum(wider, narrower + column_depth / 2)


def strength_reduction(concrete_strength: Values) -> Values:
    """The share of its strength that concrete keeps when cracked in shear.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].

    Returns
    -------
    float or array
        η [-].

    References
    ----------
    EN 1998-1:2004, Eq. 5.33; not confirmed against the standard's own text.
    """
    return 0.6 * (1 - concrete_strength / 250)


def compression_limit(concrete_strength: Values, axial_ratio: Values, *, interior: bool) -> Values:
    """The shear stress that crushes the joint's strut. There is none unless νd is below η.

    Parameters
    ----------
    concrete_strength : float or array
        f'c [MPa].
    axial_ratio : float or array
        νd = N / (f'c Ag), positive in compression [-].
    interior : bool
        Whether the joint is interior. Others have 80% of the limit.

    Returns
    -------
    float or array
        The stress on bj hjc [MPa].

    References
    ----------
    EN 1998-1:2004, Eq. 5.33; not confirmed against the standard's own text.
    """
    eta = strength_reduction(concrete_strength)
    eta = unless(eta <= 0, eta, "η is not positive for concrete of 250 MPa or more")
    eta = unless(
        axial_ratio >= eta,
        eta,
        "the axial load ratio, {:.2f}, is not below η = {:.2f}, which leaves no strength for shear",
        axial_ratio,
        eta,
    )
    return (1.0 if interior else 0.8) * eta * concrete_strength * sqrt(1 - axial_ratio / eta)


def tensile_strength(concrete_strength: Values) -> Values:
    """The concrete's mean tensile strength.

    Parameters
    ----------
    concrete_strength : float or array
        f'c, which stands for fck [MPa].

    Returns
    -------
    float or array
        fctm [MPa].

    References
    ----------
    EN 1992-1-1:2004, Table 3.1; not confirmed against the standard's own text.
    """
    high = 2.12 * log(1 + (concrete_strength + 8) / 10)
    return where(concrete_strength <= 50, 0.30 * concrete_strength ** (2 / 3), high)


def hoop_stress_against_cracking(
    shear_stress: Values, axial_stress: Values, tensile: Values
) -> Values:
    """The hoops that keep the diagonal tension within the concrete's tensile strength.

    Parameters
    ----------
    shear_stress, axial_stress, tensile : float or array
        Vjhd / (bj hjc); the column's stress, positive in compression; and fct [MPa].

    Returns
    -------
    float or array
        Ash fyw / (bj hjw) [MPa].

    References
    ----------
    EN 1998-1:2004, Eq. 5.35; not confirmed against the standard's own text.
    """
    reserve = unless(tensile + axial_stress <= 0, tensile + axial_stress, _CRACKED_ALREADY)
    return maximum(0.0, shear_stress**2 / reserve - tensile)


def hoop_force_after_cracking(bar_force: Values, axial_ratio: Values) -> Values:
    """The hoops that hold a cracked joint together.

    Parameters
    ----------
    bar_force : float or array
        The yield force of the beam's bars, times γRd [N].
    axial_ratio : float or array
        νd = N / (f'c Ag), positive in compression [-].

    Returns
    -------
    float or array
        Ash fyw [N].

    References
    ----------
    EN 1998-1:2004, Eq. 5.36; not confirmed against the standard's own text.
    """
    return bar_force * (1 - 0.8 * axial_ratio)


def shear_demand(specimen: Specimen, overstrength: float = OVERSTRENGTH) -> float:
    """The joint's shear, with the column shear that balances the same bar forces.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].
    overstrength : float
        γRd [-].

    Returns
    -------
    float
        Vjhd [N].

    References
    ----------
    EN 1998-1:2004, Eqs. 5.22 and 5.23; not confirmed against the standard's own text.
    """
    column, beam = specimen.column, specimen.beam
    forces = beam.top_steel.yield_force, beam.bottom_bars.yield_force
    pull = overstrength * (sum(forces) if specimen.joint == "interior" else max(forces))
    if specimen.joint == "knee":  # no column above to take a share
        return pull
    return pull * (1 - beam.lever_arm / face_moment(1.0, column.height, beam.length, column.depth))


def predict(specimen: Specimen, overstrength: float = OVERSTRENGTH) -> Prediction:
    """The strength is the diagonal compression limit; the hoops that it presumes are details."""
    column, concrete = specimen.column, specimen.concrete_strength
    width = effective_width(specimen.beam.width, column.width, column.depth)
    area = width * (column.depth - 2 * column.bars.centroid)
    axial_ratio = specimen.axial_load / (column.width * column.depth * concrete)
    stress = compression_limit(concrete, axial_ratio, interior=specimen.joint == "interior")
    if area <= 0:
        raise NotApplicable("the column's bars lie at or beyond its mid-depth")
    details = {
        "effective_width": Detail("Effective joint width, bj", width, "length"),
        "strength_reduction": Detail("Strength reduction, η", strength_reduction(concrete)),
        "axial_ratio": Detail("Axial load ratio, νd", axial_ratio),
        **_hoop_details(specimen, width, area, axial_ratio, overstrength),
    }
    assumptions = [f"The hoops required are for beam bars at {overstrength:g} times their yield."]
    if specimen.joint == "knee":
        assumptions.append("A knee joint counts as exterior, since the code has no rule for it.")
    warnings = []
    share = details["hoop_share"].value
    if share is not None and share < 1:
        warnings.append(f"The joint has {share:.0%} of the hoops that this strength presumes.")
    elif share is None and specimen.hoops.absent:
        warnings.append("The joint has no hoops; the code gives this strength to joints with them.")
    if axial_ratio < 0:
        warnings.append("The column is in tension, which raises this limit but weakens the joint.")
    if specimen.eccentricity:
        warnings.append("The effective width takes no account of the beam's eccentricity.")
    return Prediction(
        stress * area, area, details=details, assumptions=assumptions, warnings=warnings
    )


def _hoop_details(
    specimen: Specimen, width: float, area: float, axial_ratio: float, overstrength: float
) -> dict[str, Detail]:
    """Either rule may be met, so the hoops provided are set against the lesser."""
    beam, hoops = specimen.beam, specimen.hoops
    frame = () if specimen.joint == "knee" else FRAME
    axial_stress = axial_ratio * specimen.concrete_strength
    tensile = tensile_strength(specimen.concrete_strength)
    demand = shear_demand(specimen, overstrength)

    notes = {
        "5.35": _needs(specimen, *BEAM_BARS, *frame, *_CENTROIDS),
        "5.36": _needs(specimen, *BEAM_BARS),
    }
    if tensile + axial_stress <= 0:
        notes["5.35"] = _CRACKED_ALREADY
    forces = {}
    if not notes["5.35"]:
        stress = hoop_stress_against_cracking(demand / area, axial_stress, tensile)
        forces["5.35"] = stress * width * beam.between_bars
    if not notes["5.36"]:
        top = beam.top_steel.yield_force if specimen.joint == "interior" else 0.0
        pull = overstrength * (top + beam.bottom_bars.yield_force)
        forces["5.36"] = hoop_force_after_cracking(pull, axial_ratio)

    note = _needs(specimen, *BEAM_BARS, *frame)
    details = {"shear_demand": Detail("Joint shear, Vjhd", None if note else demand, "force", note)}
    steel = None if hoops.yield_strength > 0 else "it needs hoops.yield_strength"
    for key, rule in (("against_cracking", "5.35"), ("after_cracking", "5.36")):
        note = notes[rule] or steel
        details[f"hoop_force_{key}"] = Detail(
            f"Hoop force required by Eq. {rule}", forces.get(rule), "force", notes[rule]
        )
        details[f"hoop_area_{key}"] = Detail(
            f"Hoop area required by Eq. {rule}",
            None if note else forces[rule] / hoops.yield_strength,
            "area",
            note,
        )

    required = min(forces.values(), default=0.0)
    provided = (f"hoops.{name}" for name in ("sets", "legs", "diameter", "yield_strength"))
    note = _needs(specimen, *BEAM_BARS, *provided)
    if not note and not required:
        note = "Eq. 5.35 asks for no hoops"
    details["hoop_share"] = Detail(
        "Hoops provided over required", None if note else hoops.yield_force / required, note=note
    )
    return details


def _needs(specimen: Specimen, *names: str) -> str | None:
    lacking = specimen.lacking(*names)
    return f"it needs {', '.join(lacking)}" if lacking else None


MODELS: tuple[Model, ...] = (
    Model(
        "eurocode_8",
        "Eurocode 8",
        "EN 1998-1:2004, 5.5.3.3, Eqs 5.33 to 5.36",
        (
            "joint",
            "concrete_strength",
            "axial_load",
            "column.width",
            "column.depth",
            "column.bars.centroid",
            "beam.width",
        ),
        predict,
    ),
)
