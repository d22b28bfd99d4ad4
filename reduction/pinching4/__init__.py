"""Pinching4, the pinched and degrading spring of OpenSees: its backbone, response and fit.

The model is that of Lowes, Mitra and Altoontash. Its special cases are settled as OpenSees does.

References
----------
Lowes, L. N., Mitra, N. and Altoontash, A. (2003). A beam-column joint model for simulating the
earthquake response of reinforced concrete frames. PEER Report 2003/10.
"""

from reduction.pinching4.backbone import backbone_through, departure
from reduction.pinching4.fitting import Replay, fit_loops, replay
from reduction.pinching4.loops import Loops, measured_loops
from reduction.pinching4.material import Backbone, Damage, Material, Pinch, Vertex
from reduction.pinching4.response import respond

__all__ = [
    "Backbone",
    "Damage",
    "Loops",
    "Material",
    "Pinch",
    "Replay",
    "Vertex",
    "backbone_through",
    "departure",
    "fit_loops",
    "measured_loops",
    "replay",
    "respond",
]
