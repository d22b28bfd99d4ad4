"""Figures of a result.

Each function takes a `Result` and, optionally, the matplotlib axes to draw on. It returns the axes.
All take ``units="us"``, ``style="thesis"`` for black and white, and a ``label`` and ``color`` that
tell one test from another on the same axes.
"""

from labdata.figures.bars import bar_history, beam_bar_strain, column_bar_strain
from labdata.figures.cyclic import history, loops
from labdata.figures.degradation import damping, energy, stiffness, strength
from labdata.figures.hoops import hoop_leg_strain, hoop_strain_profile, load_hoop_strain
from labdata.figures.joint import joint_loops, key_points
from labdata.figures.members import deflected_shapes, drift_split, moment_rotation
from labdata.figures.models import model_curves, model_strengths, peers
from labdata.figures.p_delta import p_delta_loops
from labdata.figures.principal import principal_stresses
from labdata.figures.sketch import specimen_sketch

__all__ = [
    "bar_history",
    "beam_bar_strain",
    "column_bar_strain",
    "damping",
    "deflected_shapes",
    "drift_split",
    "energy",
    "history",
    "hoop_leg_strain",
    "hoop_strain_profile",
    "joint_loops",
    "key_points",
    "load_hoop_strain",
    "loops",
    "model_curves",
    "model_strengths",
    "moment_rotation",
    "p_delta_loops",
    "peers",
    "principal_stresses",
    "specimen_sketch",
    "stiffness",
    "strength",
]
