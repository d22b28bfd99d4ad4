"""Biddah and Ghobarah's joint: a shear spring and a bond-slip spring in series.

N, mm, MPa and radians.

References
----------
Biddah, A. and Ghobarah, A. Modelling of shear deformation and bond slip in reinforced concrete
joints.
"""

from reduction.models.biddah_ghobarah.bond_slip import Anchorage, pinching_factor, slip_spring
from reduction.models.biddah_ghobarah.element import (
    Springs,
    in_series,
    springs,
    transferred_moment,
)
from reduction.models.biddah_ghobarah.model import MODELS, predict
from reduction.models.biddah_ghobarah.shear import (
    panel_of,
    shear_spring,
    slab_factor,
    transverse_beam_factor,
)
from reduction.models.biddah_ghobarah.truss import Panel, residual, trace

__all__ = [
    "MODELS",
    "Anchorage",
    "Panel",
    "Springs",
    "in_series",
    "panel_of",
    "pinching_factor",
    "predict",
    "residual",
    "shear_spring",
    "slab_factor",
    "slip_spring",
    "springs",
    "trace",
    "transferred_moment",
    "transverse_beam_factor",
]
