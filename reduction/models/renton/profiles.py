"""Theoretical strains and deflections along the members (Renton 1972, B.2.3, B.2.4 and B.2.7).

Positions [mm] run along the beam from the column's axis, and up the column from the beam's axis.
A positive column shear pushes down the tip of the beam at positive positions.
"""

from math import isnan, nan

import numpy as np
from numpy.typing import ArrayLike

from reduction.arrays import Floats
from reduction.errors import ReductionError
from reduction.models.renton.elastic import cracked_stresses
from reduction.models.renton.frame import Frame
from reduction.models.renton.members import beam_bending, column_rotation
from reduction.section import Section
from reduction.specimen import Bars, Specimen

__all__ = ["bar_strains", "deflected_shape"]

_SIDES = {"beam": ("top", "bottom"), "column": ("inner", "outer")}


def bonded_length(specimen: Specimen, bars: Bars) -> float:
    """Of beam bars in the joint: the column's depth, or a hook's lead-in, bend and tail.

    A hook whose anchorage is not known reaches the column's far bars.
    """
    column, lead_in = specimen.column, specimen.beam.anchorage
    if specimen.joint == "interior":
        return column.depth
    if isnan(lead_in):
        lead_in = column.depth - column.bars.centroid
    return specimen.anchored_length(bars, lead_in)


def bar_strains(
    specimen: Specimen, column_shear: float, member: str, positions: ArrayLike, *, side: str
) -> Floats:
    """The strains along one specimen's bars, by cracked elastic theory.

    Bond is uniform in the joint, so strain is linear between its faces, or falls to zero at the
    end of a hooked bar.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].
    column_shear : float
        One column shear [N].
    member : str
        'beam' or 'column'.
    positions : array
        Along the beam from the column's axis, or up the column from the beam's axis [mm].
    side : str
        'top' or 'bottom' of the beam; 'inner' (nearer the beam at positive positions) or 'outer' of
        the column.

    Returns
    -------
    array
        Strains, positive in tension [-]; NaN past yield and off the member.

    References
    ----------
    Renton (1972), section B.2.7.
    """
    if side not in _sides(member):
        raise ReductionError(f"a {member}'s bars are {' or '.join(_sides(member))}, not {side!r}")
    frame, places = Frame(specimen), np.asarray(positions, dtype=float)
    along = _beam_strain if member == "beam" else _column_strain
    face = (specimen.column.depth if member == "beam" else specimen.beam.depth) / 2

    def strain(place: float) -> float:
        if abs(place) >= face:
            return along(frame, column_shear, place, side)
        near = along(frame, column_shear, face, side)
        if member == "beam" and not frame.interior:
            bars = specimen.beam.top_bars if side == "top" else specimen.beam.bottom_bars
            return near * max(0.0, 1 - (face - place) / bonded_length(specimen, bars))
        far = along(frame, column_shear, -face, side)
        return near + (far - near) * (face - place) / (2 * face)

    strains = np.full(places.shape, nan)
    present = _on_member(frame, member, places) & np.isfinite(column_shear)
    strains[present] = [strain(place) for place in places[present].tolist()]
    return strains


def deflected_shape(
    specimen: Specimen, column_shear: float, member: str, positions: ArrayLike
) -> Floats:
    """The deflections of one specimen's cracked members, with the column's ends held.

    Each half of the column is the cubic of a pinned member that turns with the joint.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].
    column_shear : float
        One column shear [N].
    member : str
        'beam' or 'column'.
    positions : array
        Along the beam from the column's axis, or up the column from the beam's axis [mm].

    Returns
    -------
    array
        Deflections [mm], positive upward for the beam, and towards the beam at positive positions
        for the column; NaN off the member.

    References
    ----------
    Renton (1972), sections B.2.3 and B.2.4.
    """
    _sides(member)
    frame, places = Frame(specimen), np.asarray(positions, dtype=float)
    rigidity = frame.modulus * frame.cracked_column()
    rotation = column_rotation(column_shear, frame.clear_column, rigidity)
    if member == "column":
        share = np.abs(places) / (specimen.column.height / 2)
        shape = rotation * places * (1 - share) * (1 - share / 2)
    else:
        top = column_shear > 0
        load = frame.beam_load(column_shear, top_in_tension=top)
        # Two beams share their load by stiffness, so one shape serves both.
        bending = beam_bending(
            load,
            specimen.beam.length,
            frame.beam_modulus * frame.cracked_beams[top],
            np.abs(places),
        )
        in_beam = (places > 0) | frame.interior
        shape = -rotation * places - np.sign(column_shear * places) * np.where(in_beam, bending, 0)
    return np.where(_on_member(frame, member, places), shape, nan)


def _sides(member: str) -> tuple[str, str]:
    if member not in _SIDES:
        raise ReductionError(f"the member is beam or column, not {member!r}")
    return _SIDES[member]


def _on_member(frame: Frame, member: str, places: Floats) -> np.ndarray:
    column, length = frame.specimen.column, frame.specimen.beam.length
    if member == "column":
        low, high = -column.height / 2, column.height / 2
    else:
        low, high = -length if frame.interior else -column.depth / 2, length
    slack = 1e-9 * high  # an end given in other units may round to just beyond it
    return np.asarray((places >= low - slack) & (places <= high + slack))


def _beam_strain(frame: Frame, column_shear: float, place: float, side: str) -> float:
    top = column_shear * place > 0
    arm = max(0.0, frame.specimen.beam.length - abs(place))
    moment = frame.beam_load(column_shear, top_in_tension=top) * arm
    return _strain(frame.beams[top], frame.beam_ratio, moment, 0.0, pulled=top == (side == "top"))


def _column_strain(frame: Frame, column_shear: float, place: float, side: str) -> float:
    moment = abs(column_shear) * max(0.0, frame.specimen.column.height / 2 - abs(place))
    axial_load = frame.axial_load(column_shear, above=place > 0)
    pulled = (column_shear * place > 0) == (side == "inner")
    return _strain(frame.column, frame.ratio, moment, axial_load, pulled=pulled)


def _strain(
    section: Section, ratio: float, moment: float, axial_load: float, *, pulled: bool
) -> float:
    """Of the first or last layer; NaN once any has yielded, for the section is then not elastic."""
    found = cracked_stresses(section, ratio, moment, axial_load)
    if any(abs(ratio * found.at(layer.depth)) > layer.yield_strength for layer in section.layers):
        return nan
    return -ratio * found.at(section.layers[-1 if pulled else 0].depth) / section.steel_modulus
