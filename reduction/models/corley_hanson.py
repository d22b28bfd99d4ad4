"""Corley and Hanson's check of a joint's shear, confinement and anchorage. N, mm and MPa.

References
----------
Corley, W. G. and Hanson, N. W. (1969). Design of beam-column joints for seismic resistant
reinforced concrete frames.
"""

from math import ceil, isnan, nan

from reduction.models.elementwise import Values, maximum, sqrt, where
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import Specimen

__all__ = [
    "anchorage_length",
    "bond_length",
    "concrete_shear",
    "confinement_spacing",
    "hoop_shear",
    "joint_shear",
    "least_bond_length",
    "low_axial_concrete_shear",
    "shear_spacing",
    "spiral_ratio",
]

PHI = 0.85
INCH = 25.4
PSI = 4.4482216152605 / INCH**2


def joint_shear(bar_forces: Values, storey_shear: Values) -> Values:
    """The joint's shear.

    Parameters
    ----------
    bar_forces, storey_shear : float or array
        The sum of the tensions in the beams' bars, and H [N].

    Returns
    -------
    float or array
        V [N].

    References
    ----------
    Corley and Hanson (1969), Eq. 1.
    """
    return bar_forces - storey_shear


def concrete_shear(
    width: Values,
    effective_depth: Values,
    strength: Values,
    axial_stress: Values,
    phi: Values = PHI,
) -> Values:
    """The most shear that the concrete carries; none beyond 500 psi of tension.

    Parameters
    ----------
    width, effective_depth : float or array
        The column's b and d [mm].
    strength, axial_stress : float or array
        f'c, and N / Ag, positive in compression [MPa].
    phi : float or array
        The strength reduction factor φ [-].

    Returns
    -------
    float or array
        Vc [N].

    References
    ----------
    Corley and Hanson (1969), Eq. 2, with its root taken to cover the axial term.
    """
    root = sqrt(strength / PSI * maximum(0.0, 1 + 0.002 * axial_stress / PSI))
    return 3.5 * width * effective_depth * phi * root * PSI


def low_axial_concrete_shear(
    width: Values,
    depth: Values,
    effective_depth: Values,
    strength: Values,
    steel_ratio: Values,
    shear: Values,
    moment: Values,
    axial_load: Values,
    phi: Values = PHI,
) -> Values | None:
    """The shear that the concrete carries under a low axial load.

    Parameters
    ----------
    width, depth, effective_depth : float or array
        The column's b, t and d [mm].
    strength : float or array
        f'c [MPa].
    steel_ratio : float or array
        p, of the column's bars in tension [-].
    shear, axial_load : float or array
        The joint's V, and N, positive in compression [N].
    moment : float or array
        The column's greatest M [N mm].
    phi : float or array
        The strength reduction factor φ [-].

    Returns
    -------
    float or array or None
        Vc [N]. Where M - N (4t - d) / 8 is not positive, Eq. 2 governs: None, or NaN in an array.

    References
    ----------
    Corley and Hanson (1969), Eq. 3.
    """
    reduced = moment - axial_load * (4 * depth - effective_depth) / 8
    if isinstance(reduced, float | int) and reduced <= 0:
        return None
    reduced = where(reduced > 0, reduced, nan)
    stress = 1.9 * sqrt(strength / PSI) + 2500 * steel_ratio * shear * effective_depth / reduced
    return width * effective_depth * phi * stress * PSI


def hoop_shear(
    set_force: Values, effective_depth: Values, spacing: Values, phi: Values = PHI
) -> Values:
    """The shear that the hoops carry.

    Parameters
    ----------
    set_force : float or array
        Av fyh [N].
    effective_depth, spacing : float or array
        The column's d, and the hoops' s [mm].
    phi : float or array
        The strength reduction factor φ [-].

    Returns
    -------
    float or array
        V - Vc [N].

    References
    ----------
    Corley and Hanson (1969), Eq. 4.
    """
    return phi * set_force * effective_depth / spacing


def shear_spacing(
    set_force: Values, effective_depth: Values, excess_shear: Values, phi: Values = PHI
) -> Values:
    """The spacing at which the hoops carry what the concrete does not.

    Parameters
    ----------
    set_force, excess_shear : float or array
        Av fyh, and V - Vc [N].
    effective_depth : float or array
        The column's d [mm].
    phi : float or array
        The strength reduction factor φ [-].

    Returns
    -------
    float or array
        s [mm].

    References
    ----------
    Corley and Hanson (1969), Eq. 4.
    """
    return phi * set_force * effective_depth / excess_shear


def spiral_ratio(gross_over_core: Values, strength: Values, yield_strength: Values) -> Values:
    """The least volume of a spiral over that of the core.

    Parameters
    ----------
    gross_over_core : float or array
        Ag / Ac [-].
    strength, yield_strength : float or array
        f'c, and the spiral's fy [MPa].

    Returns
    -------
    float or array
        p" [-].

    References
    ----------
    Corley and Hanson (1969), Eq. 5.
    """
    return 0.45 * (gross_over_core - 1) * strength / yield_strength


def confinement_spacing(
    diameter: Values,
    yield_strength: Values,
    gross_over_core: Values,
    strength: Values,
    side: Values,
) -> Values:
    """The greatest spacing at which hoops confine the core.

    Parameters
    ----------
    diameter, side : float or array
        The hoop bar's diameter, and the hoop's longer side [mm].
    yield_strength, strength : float or array
        fy and f'c [MPa].
    gross_over_core : float or array
        Ag / Ac [-].

    Returns
    -------
    float or array
        s [mm].

    References
    ----------
    Corley and Hanson (1969), Eq. 6.
    """
    return 3.5 * diameter**2 * yield_strength / ((gross_over_core - 1) * strength * side)


def bond_length(diameter: Values, yield_strength: Values, strength: Values, *, top: bool) -> Values:
    """The length that bond needs to develop a bar.

    Parameters
    ----------
    diameter : float or array
        The bar's diameter [mm].
    yield_strength, strength : float or array
        fy and f'c [MPa].
    top : bool
        Whether over 12 in of concrete is cast below the bar.

    Returns
    -------
    float or array
        The length [mm].

    References
    ----------
    Corley and Hanson (1969), the first term of Eq. 7 (top bars) or Eq. 8.
    """
    bond = PHI * (27 if top else 38) * sqrt(strength / PSI)
    return (diameter / INCH) ** 2 * yield_strength / PSI / bond * INCH


def least_bond_length(diameter: Values, yield_strength: Values, *, top: bool) -> Values:
    """The length that a bar needs, however strong the concrete.

    Parameters
    ----------
    diameter : float or array
        The bar's diameter [mm].
    yield_strength : float or array
        fy [MPa].
    top : bool
        Whether over 12 in of concrete is cast below the bar.

    Returns
    -------
    float or array
        The length [mm].

    References
    ----------
    Corley and Hanson (1969), the second term of Eq. 7 (top bars) or Eq. 8.
    """
    return diameter * yield_strength / PSI / (PHI * (2240 if top else 3200))


def anchorage_length(
    diameter: Values, yield_strength: Values, strength: Values, *, top: bool
) -> Values:
    """The anchorage that a bar needs, which is at least 24 in.

    Parameters
    ----------
    diameter : float or array
        The bar's diameter [mm].
    yield_strength, strength : float or array
        fy and f'c [MPa].
    top : bool
        Whether over 12 in of concrete is cast below the bar.

    Returns
    -------
    float or array
        L [mm].

    References
    ----------
    Corley and Hanson (1969), Eq. 7 (top bars) or Eq. 8.
    """
    least = maximum(least_bond_length(diameter, yield_strength, top=top), 24 * INCH)
    return maximum(bond_length(diameter, yield_strength, strength, top=top), least)


def predict(specimen: Specimen, phi: float = 1.0) -> Prediction:
    """The nominal strength, as befits a test; pass `PHI` for the design strength."""
    column, hoops, bars = specimen.column, specimen.hoops, specimen.column.bars
    strength, load = specimen.concrete_strength, specimen.axial_load
    effective = column.depth - bars.centroid
    if effective <= 0:
        raise NotApplicable("the column's bars lie outside it, so it has no effective depth")
    area = column.width * effective
    concrete = concrete_shear(
        column.width, effective, strength, load / (column.width * column.depth), phi
    )
    shear, moment = _actions(specimen)
    ratio = column.face.area / area
    assumptions = [
        f"The shear strength has φ = {phi:g}; the paper designs with {PHI}.",
        "The root in Eq. 2 covers the axial term, as the paper's example requires.",
    ]
    if isnan(shear + moment + ratio):
        assumptions.append("Eq. 3 is not checked: it needs the frame and all the bars.")
    else:
        low = low_axial_concrete_shear(
            column.width, column.depth, effective, strength, ratio, shear, moment, load, phi
        )
        concrete = concrete if low is None else min(concrete, low)
    steel = 0.0
    if not hoops.absent:
        steel = hoop_shear(hoops.set_area * hoops.yield_strength, effective, hoops.spacing, phi)
    if concrete + steel <= 0:
        raise NotApplicable("the axial tension leaves no concrete shear, and there are no hoops")
    if not hoops.absent:
        assumptions.append(
            "In Eq. 6 the hoops, of two legs each, divide the core's longer side equally, as in "
            "the paper's example."
        )
    if specimen.beam.anchorage > 0:
        assumptions += specimen.anchored_length_assumptions
    frame = "needs the beam's bars and length and the column's height"
    details = {
        "concrete_shear": Detail("Shear carried by concrete", concrete, "force"),
        "hoop_shear": Detail("Shear carried by hoops", steel, "force"),
        "joint_shear": _detail("Joint shear at beam yield", shear, "force", frame),
        **_confinement(specimen),
        **_anchorage(specimen),
    }
    warnings = []
    if hoops.yield_strength > 60_000 * PSI:
        warnings.append("The hoops' yield strength is above the paper's design limit of 60 ksi.")
    return Prediction(
        concrete + steel, area, details=details, assumptions=assumptions, warnings=warnings
    )


def _actions(specimen: Specimen) -> tuple[float, float]:
    """Joint shear and column moment when the beams yield; NaN if an input is missing."""
    beam, column = specimen.beam, specimen.column
    forces = beam.top_steel.yield_force, beam.bottom_bars.yield_force
    pull = sum(forces) - (0.0 if specimen.joint == "interior" else min(forces))
    storey = pull * beam.between_bars / column.height / (1 - column.depth / (2 * beam.length))
    if specimen.joint == "knee":
        return pull, storey * (column.height - beam.depth / 2)
    return joint_shear(pull, storey), storey * (column.height - beam.depth) / 2


def _confinement(specimen: Specimen) -> dict[str, Detail]:
    column, hoops = specimen.column, specimen.hoops
    width, depth = column.width - 2 * column.cover, column.depth - 2 * column.cover
    spacing = nan
    if not hoops.absent and column.cover > 0:
        spacing = min(
            confinement_spacing(
                kind.diameter,
                kind.yield_strength,
                column.width * column.depth / (width * depth),
                specimen.concrete_strength,
                max(width, depth) / ceil(hoops.legs / 2),
            )
            for kind in hoops.kinds or (hoops,)
        )
        if specimen.confining_beams == specimen.confining_transverse_beams == 2:
            spacing *= 2
        spacing = min(spacing, 4 * INCH)
    note = "needs hoops and the column's cover"
    return {
        "confinement_spacing": _detail("Greatest spacing for confinement", spacing, "length", note),
        "confinement_ratio": _detail(
            "Greatest spacing over that provided", spacing / hoops.spacing, None, note
        ),
    }


def _anchorage(specimen: Specimen) -> dict[str, Detail]:
    beam, details = specimen.beam, {}
    deep = beam.depth - beam.top_bars.centroid > 12 * INCH
    for face, bars, top in (("top", beam.top_bars, deep), ("bottom", beam.bottom_bars, False)):
        length = share = nan
        if not isnan(bars.diameter + bars.yield_strength + beam.depth + bars.centroid):
            strength = specimen.concrete_strength
            required = {
                each: anchorage_length(each.diameter, each.yield_strength, strength, top=top)
                for each in bars.each
            }
            length = max(required.values())
            share = min(specimen.anchored_length(e, beam.anchorage) / required[e] for e in required)
        note = f"needs the beam's depth and {face} bars"
        details[f"{face}_anchorage"] = _detail(
            f"Anchorage required, {face} bars", length, "length", note
        )
        if specimen.joint in ("exterior", "knee"):
            details[f"{face}_anchorage_ratio"] = _detail(
                f"Anchorage provided over required, {face} bars",
                share,
                None,
                f"{note}, and their anchorage",
            )
    return details


def _detail(label: str, value: float, kind: str | None, note: str) -> Detail:
    return Detail(label, None, kind, note) if isnan(value) else Detail(label, value, kind)


_NEEDS = (
    "joint",
    "concrete_strength",
    "axial_load",
    *(f"column.{name}" for name in ("width", "depth", "bars.centroid")),
    *(f"hoops.{name}" for name in ("legs", "diameter", "spacing", "yield_strength")),
)
MODELS: tuple[Model, ...] = (
    Model(
        "corley_hanson",
        "Corley and Hanson",
        "Corley and Hanson (1969), Eqs. 1 to 8",
        _NEEDS,
        predict,
    ),
)
