"""Bond demand on the bars through an interior joint (Kim and LaFave 2009, 4.3.1.5). N, mm, MPa."""

from math import pi

from reduction import joint_shear
from reduction.models.elementwise import Values, sqrt
from reduction.models.interface import Detail, NotApplicable
from reduction.models.renton.elastic import cracked_stresses, modular_ratio
from reduction.models.renton.frame import Frame
from reduction.section import Section
from reduction.specimen import BEAM_SECTION, COLUMN_SECTION, FRAME, Bars, Specimen

__all__ = ["bond_level", "bond_stress"]

LIMITS = {"beam": 1.17, "column": 1.0}
"""The levels [√MPa] above which bars that had not yielded lost bond (Table 4.1)."""


def bond_stress(tension: Values, compression: Values, perimeter: Values, length: Values) -> Values:
    """The mean bond stress on the outermost bars within the joint.

    Parameters
    ----------
    tension, compression : float or array
        The bars' force at the face where they are pulled, and at the other face, each positive in
        the sense of its name [N].
    perimeter, length : float or array
        The sum of the bars' perimeters, and their length in the joint [mm].

    Returns
    -------
    float or array
        σb [MPa].

    References
    ----------
    Kim and LaFave (2009), Eqs. 4.7 and 4.8, in which compression is negative.
    """
    return (tension + compression) / (perimeter * length)


def bond_level(stress: Values, concrete_strength: Values) -> Values:
    """The bond stress over √f'c.

    Parameters
    ----------
    stress, concrete_strength : float or array
        σb and f'c [MPa].

    Returns
    -------
    float or array
        The bond level [√MPa].

    References
    ----------
    Kim and LaFave (2009), section 4.3.1.5.
    """
    return stress / sqrt(concrete_strength)


def bond_levels(specimen: Specimen, shear: float) -> dict[str, Detail]:
    """The level of the beam's bars and of the column's, under a horizontal joint shear."""
    labels = {member: f"Bond level of the {member}'s bars at C (√MPa)" for member in LIMITS}
    try:
        found = _levels(specimen, shear)
    except NotApplicable as refusal:
        return {member: Detail(labels[member], None, note=str(refusal)) for member in LIMITS}
    details = {}
    for member, (level, yielded) in found.items():
        note = f"by cracked elastic sections; bond is lost above about {LIMITS[member]:g}"
        if yielded:
            note = "the bars are at yield, so the report's limit does not apply"
        if member == "column":
            note = f"over the beam's depth, where Eq. 4.8 prints hc; {note}"
        details[member] = Detail(labels[member], level, note=note)
    return details


def _levels(specimen: Specimen, shear: float) -> dict[str, tuple[float, bool]]:
    if specimen.joint != "interior":
        raise NotApplicable("it is defined for interior joints only")
    needs = dict.fromkeys((*BEAM_SECTION, *COLUMN_SECTION, *FRAME, "axial_load"))
    if lacking := specimen.lacking(*needs):
        raise NotApplicable(f"it needs {', '.join(lacking)}")
    frame, beam, column = Frame(specimen), specimen.beam, specimen.column
    per_shear = joint_shear.joint_shear(
        1.0, column.height, beam.length, column.depth, beam.lever_arm
    )
    if per_shear <= 0:
        raise NotApplicable("this geometry puts no shear in the joint")
    column_shear = shear / per_shear
    bent = {
        top: (section, frame.beam_load(column_shear, top_in_tension=top) * frame.clear_beam, 0.0)
        for top, section in frame.beams.items()
    }
    swayed = (frame.column, column_shear * frame.clear_column, specimen.axial_load)
    strength = specimen.concrete_strength
    return {
        "beam": max(
            _level(bars.outermost, bent[top], bent[not top], column.depth, strength)
            for top, bars in ((True, beam.top_bars), (False, beam.bottom_bars))
        ),
        # Eq. 4.8 prints hc for both members, but the column's bars cross the beam's depth.
        "column": _level(column.face, swayed, swayed, beam.depth, strength),
    }


_State = tuple[Section, float, float]
"""A section, its moment and its axial load."""


def _level(
    bars: Bars, pulling: _State, pushing: _State, length: float, strength: float
) -> tuple[float, bool]:
    def stress(state: _State, depth: float) -> float:
        ratio = modular_ratio(state[0])
        elastic = ratio * cracked_stresses(state[0], ratio, *state[1:]).at(depth)
        return min(bars.yield_strength, max(-bars.yield_strength, elastic))

    pulled = -stress(pulling, pulling[0].depth - bars.centroid)
    pushed = stress(pushing, bars.centroid)
    perimeter = sum(each.count * pi * each.diameter for each in bars.each)
    found = bond_stress(pulled * bars.area, pushed * bars.area, perimeter, length)
    return bond_level(found, strength), bars.yield_strength in (pulled, pushed)
