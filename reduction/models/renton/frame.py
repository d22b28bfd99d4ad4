"""Renton's theory for a whole specimen, by exact statics. N, mm, MPa and radians.

A positive column shear pushes down the tip of the beam at positive positions. As in his tests
(A.4), the axial load is the lesser of those above and below an exterior joint.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import isnan, sqrt

from reduction.models.interface import NotApplicable
from reduction.models.renton import elastic, strength
from reduction.models.renton.members import beam_bending, column_rotation
from reduction.section import Layer, Section
from reduction.specimen import BEAM_SECTION, COLUMN_SECTION, Specimen

__all__ = ["theory"]

THEORY_NEEDS = tuple(
    dict.fromkeys((*BEAM_SECTION, *COLUMN_SECTION, "axial_load", "column.height", "beam.length"))
)
"""The fields without which `theory`, `bar_strains` and `deflected_shape` give nothing."""

_ELASTIC_RUN = 2 / 3  # of the ultimate load: his first runs, at which he finds the column's kd


@dataclass(frozen=True)
class Theory:
    """Column shears [N], each the least of the members and directions, and stiffnesses [N/rad].

    `cracking_shear` is zero if axial tension alone cracks the column.
    """

    cracking_shear: float
    yield_shear: float
    ultimate_shear: float
    yield_member: str
    uncracked_stiffness: float
    cracked_stiffness: float


class Frame:
    """A specimen's members and statics. Beams are keyed by whether their top is in tension."""

    def __init__(self, specimen: Specimen) -> None:
        if lacking := specimen.lacking(*THEORY_NEEDS):
            raise NotApplicable(f"Renton's theory needs {', '.join(lacking)}")
        if specimen.joint == "knee":
            raise NotApplicable("Renton's theory is for a column that continues above the joint")
        self.specimen, self.interior = specimen, specimen.joint == "interior"
        self.column = specimen.column_section
        self.beams = {top: specimen.beam_section(top_in_tension=top) for top in (True, False)}
        self.ratio = elastic.modular_ratio(self.column)
        self.modulus = elastic.concrete_modulus(self.column.concrete_strength)
        self.beam_ratio = elastic.modular_ratio(self.beams[True])
        self.beam_modulus = elastic.concrete_modulus(self.beams[True].concrete_strength)
        self.clear_column = (specimen.column.height - specimen.beam.depth) / 2
        self.clear_beam = specimen.beam.length - specimen.column.depth / 2
        if min(self.clear_column, self.clear_beam) <= 0:
            raise NotApplicable("the members do not reach beyond the joint")
        self.load_per_shear = specimen.column.height / specimen.beam.length
        self.unit_stresses = {
            top: elastic.cracked_stresses(beam, self.beam_ratio, 1.0)
            for top, beam in self.beams.items()
        }
        self.cracked_beams = {
            top: elastic.cracked_inertia(
                beam, self.beam_ratio, self.unit_stresses[top].neutral_axis
            )
            for top, beam in self.beams.items()
        }

    def beam_load(self, column_shear: float, *, top_in_tension: bool) -> float:
        """Size of a cracked beam's load. Two beams deflect equally, so share by stiffness."""
        inertia = self.cracked_beams
        share = inertia[top_in_tension] / sum(inertia.values()) if self.interior else 1.0
        return share * abs(column_shear) * self.load_per_shear

    def pulled_bars(self, *, top_in_tension: bool) -> list[tuple[Layer, float]]:
        """Each layer in the far half of a cracked beam, and its tension per unit moment."""
        beam, stresses = self.beams[top_in_tension], self.unit_stresses[top_in_tension]
        return [
            (layer, -self.beam_ratio * stresses.at(layer.depth))
            for layer in beam.layers
            if 2 * layer.depth > beam.depth and stresses.at(layer.depth) < 0
        ]

    def axial_load(self, column_shear: float, *, above: bool) -> float:
        """The column that props a lone beam's load carries that too."""
        props = not self.interior and above == (column_shear < 0)
        return self.specimen.axial_load + (abs(column_shear) * self.load_per_shear if props else 0)

    def column_capacity(self, moment: Callable[[Section, float], float]) -> float:
        """The shear at which either column reaches a moment that depends on its axial load."""
        shear = moment(self.column, self.specimen.axial_load) / self.clear_column
        for _ in range(0 if self.interior else 8):
            heavier = moment(self.column, self.axial_load(shear, above=False)) / self.clear_column
            if heavier >= shear:
                break
            shear = heavier
        return shear

    def ultimate_shear(self) -> float:
        """Both beams of an interior joint must hinge, whereas a lone beam has a weaker way."""
        moments = [strength.ultimate_strength(beam).moment for beam in self.beams.values()]
        load = (sum(moments) if self.interior else min(moments)) / self.clear_beam
        column = self.column_capacity(lambda *state: strength.ultimate_strength(*state).moment)
        return min(load / self.load_per_shear, column)

    def cracked_column(self) -> float:
        """The column's second moment of area in an elastic run."""
        moment = _ELASTIC_RUN * self.ultimate_shear() * self.clear_column
        found = elastic.cracked_stresses(self.column, self.ratio, moment, self.specimen.axial_load)
        return elastic.cracked_inertia(self.column, self.ratio, found.neutral_axis)

    def stiffness(self, column_inertia: float, beam_inertia: float) -> float:
        """Column shear per unit drift, from the column's rotation and the beam's bending."""
        length = self.specimen.beam.length
        load = self.load_per_shear / (2 if self.interior else 1)
        bending = beam_bending(load, length, self.beam_modulus * beam_inertia, length)
        rotation = column_rotation(1.0, self.clear_column, self.modulus * column_inertia)
        return 1 / (rotation + bending / length)


def theory(specimen: Specimen) -> Theory:
    """The loads and stiffnesses of one specimen. A knee joint raises `NotApplicable`.

    Parameters
    ----------
    specimen : Specimen
        One specimen, of floats [N, mm, MPa].

    Returns
    -------
    Theory
        Column shears [N] and stiffnesses [N/rad].

    References
    ----------
    Renton (1972), sections B.2.1 to B.2.5.
    """
    frame = Frame(specimen)
    ratio, ultimate = frame.ratio, frame.ultimate_shear()
    yields = {
        "beam": min(
            layer.yield_strength
            / (stress * frame.beam_load(1.0, top_in_tension=top) * frame.clear_beam)
            for top in frame.beams
            for layer, stress in frame.pulled_bars(top_in_tension=top)
        ),
        "column": frame.column_capacity(_elastic_limit),
    }
    member = min(yields, key=yields.__getitem__)
    return Theory(
        cracking_shear=_cracking_shear(frame),
        yield_shear=min(yields[member], ultimate),
        ultimate_shear=ultimate,
        yield_member=member,
        uncracked_stiffness=frame.stiffness(
            elastic.uncracked_section(frame.column, ratio).inertia,
            elastic.uncracked_section(frame.beams[True], frame.beam_ratio).inertia,
        ),
        cracked_stiffness=frame.stiffness(
            frame.cracked_column(), sum(frame.cracked_beams.values()) / 2
        ),
    )


def _elastic_limit(column: Section, axial_load: float) -> float:
    """The moment at first yield, or at crushing if that comes first."""
    if axial_load > strength.balanced_load(column):
        return strength.ultimate_strength(column, axial_load).moment
    return strength.first_yield(column, axial_load).moment


def _cracking_shear(frame: Frame) -> float:
    specimen = frame.specimen

    def rupture(section: Section) -> float:
        usual = 7.5 * sqrt(section.concrete_strength * elastic.PSI)  # ACI 318: 7.5 √f'c in psi
        return usual if isnan(specimen.tensile_strength) else specimen.tensile_strength

    beam = min(
        elastic.cracking_moment(section, frame.beam_ratio, rupture(section), displaced=False)
        for section in frame.beams.values()
    )
    column = elastic.cracking_moment(
        frame.column, frame.ratio, rupture(frame.column), specimen.axial_load
    )
    loads = (2 if frame.interior else 1) * beam / frame.clear_beam
    return min(loads / frame.load_per_shear, column / frame.clear_column)
