"""Renton's theory of a beam-column subassembly, for any rectangular sections.

References
----------
Renton, G. W. (1972). The Behaviour of Reinforced Concrete Beam-Column Joints under Cyclic Loading.
ME thesis, University of Canterbury.
"""

from reduction.models.renton.elastic import (
    concrete_modulus,
    cracked_inertia,
    cracked_stresses,
    cracking_moment,
    modular_ratio,
    moment_per_bar_stress,
    uncracked_section,
)
from reduction.models.renton.frame import THEORY_NEEDS, Theory, theory
from reduction.models.renton.joint import (
    concrete_shear,
    crack_angle,
    detailed_concrete_shear,
    effective_hoop_shear,
    hoop_ratios,
    hoop_shear_at_45_degrees,
    modified_moment,
    steel_ratio,
)
from reduction.models.renton.members import beam_bending, column_rotation
from reduction.models.renton.model import MODELS
from reduction.models.renton.profiles import bar_strains, deflected_shape
from reduction.models.renton.strength import (
    balanced_axis,
    balanced_load,
    first_yield,
    rotational_ductility,
    ultimate_curvature,
    ultimate_strength,
    yield_curvature,
)

__all__ = [
    "MODELS",
    "THEORY_NEEDS",
    "Theory",
    "balanced_axis",
    "balanced_load",
    "bar_strains",
    "beam_bending",
    "column_rotation",
    "concrete_modulus",
    "concrete_shear",
    "crack_angle",
    "cracked_inertia",
    "cracked_stresses",
    "cracking_moment",
    "deflected_shape",
    "detailed_concrete_shear",
    "effective_hoop_shear",
    "first_yield",
    "hoop_ratios",
    "hoop_shear_at_45_degrees",
    "modified_moment",
    "modular_ratio",
    "moment_per_bar_stress",
    "rotational_ductility",
    "steel_ratio",
    "theory",
    "ultimate_curvature",
    "ultimate_strength",
    "uncracked_section",
    "yield_curvature",
]
