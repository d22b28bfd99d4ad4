"""Pinching and degradation that make a Pinching4 spring follow measured loops."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import qmc

from reduction.arrays import Floats
from reduction.pinching4.loops import Loops
from reduction.pinching4.material import Backbone, Damage, Material, Pinch, monotonic_energy
from reduction.pinching4.response import respond

# Each parameter's least value, the one that it keeps if the test says nothing of it, and its most.
_LEAST, _NEUTRAL, _MOST = np.transpose(
    [
        (-0.5, 0.5, 0.9),  # rDisp
        (0.02, 0.25, 0.98),  # rForce
        (0.0, 0.67, 1.0),  # uForce, from its least up to rForce
        (0.0, 0.0, 2.5),  # decades of unloading stiffness lost at the ultimate deformation
        (-2.5, -0.5, 0.3),  # the logarithm of its power
        (0.0, 0.0, 0.5),  # reloading damage at the end of the test
        (0.3, 1.0, 2.0),  # its power
        (0.0, 0.0, 0.7),  # strength damage at the end of the test
        (0.3, 1.0, 2.0),  # its power
    ]
)
_LEAST_UNLOAD_FORCE = -0.5
_TRIALS, _STARTS, _STEPS = 256, 6, 25
_PROBE = 0.02  # wide enough to see past the small jumps where a rule changes
_ENERGY_WEIGHT, _NEUTRAL_WEIGHT = 0.5, 0.005
_STRIDE = 3  # stations; more would only slow the solver
_SPARE_CAPACITY = 2.0  # times the test's energy; at its capacity, damage jumps to the limits


@dataclass(frozen=True, eq=False)
class Replay:
    """A spring's response beside measured loops."""

    loops: Loops
    x: Floats
    y: Floats
    work: Floats
    """Done on the spring up to the end of each leg."""
    load_errors: Floats
    """At the stations, as shares of the measured peak."""

    @property
    def force_error(self) -> float:
        """Their root mean square."""
        return float(np.sqrt(np.mean(self.load_errors**2)))

    @property
    def energy_error(self) -> float | None:
        """The spring's energy over the test's, less one; None if the test dissipated none."""
        measured = self.loops.work[-1]
        return float(self.work[-1] / measured - 1) if measured > 0 else None


def replay(material: Material, loops: Loops) -> Replay:
    """Take a spring through the reversals of measured loops."""
    x, y = respond(material, loops.reversals.tolist())
    loads, work = loops.read(x, y)
    return Replay(loops, x, y, work, (loads - loops.loads) / loops.peak)


def fit_loops(backbones: tuple[Backbone, Backbone], loops: Loops) -> Material:
    """Least squares on load and on cumulative energy, from the best of a fixed set of trials.

    The backbones are kept as they are. Damage takes effect only at reversals, so a push from
    rest passes through their points.
    """
    energy = float(np.abs(loops.work).max())
    neutral = (_NEUTRAL - _LEAST) / (_MOST - _LEAST)

    def residuals(shares: Floats) -> Floats:
        found = replay(_material(shares, backbones, energy), loops)
        misfit = _ENERGY_WEIGHT * (found.work - loops.work) / energy
        parts = (
            found.load_errors[::_STRIDE],
            misfit,
            misfit[-1:],
            _NEUTRAL_WEIGHT * (shares - neutral),
        )
        return np.concatenate([each / len(each) ** 0.5 for each in parts])

    trials = qmc.Sobol(len(neutral), scramble=False).random(_TRIALS) + 0.5 / _TRIALS
    starts = sorted(trials, key=lambda shares: np.linalg.norm(residuals(shares)))[:_STARTS]
    ends = [
        least_squares(residuals, start, bounds=(0, 1), ftol=1e-3, diff_step=_PROBE, max_nfev=_STEPS)
        for start in starts
    ]
    return _material(min(ends, key=lambda end: end.cost).x, backbones, energy)


def _material(shares: Floats, backbones: tuple[Backbone, Backbone], energy: float) -> Material:
    """The spring at these shares of the parameters' ranges."""
    values = (_LEAST + shares * (_MOST - _LEAST)).tolist()
    deformation, force, unload, decades, power = values[:5]
    unload = _LEAST_UNLOAD_FORCE + unload * (force - 0.01 - _LEAST_UNLOAD_FORCE)
    loss = 1 - 10**-decades
    # Each limit is the damage at the end of the test: there is no evidence for more.
    reloading, strength = (
        Damage(0.0, final * _SPARE_CAPACITY**exponent, 1.0, exponent, final)
        for final, exponent in (values[5:7], values[7:9])
    )
    return Material(
        backbones,
        Pinch(deformation, force, unload),
        Damage(loss, 0.0, 10**power, 1.0, loss),
        reloading,
        strength,
        _SPARE_CAPACITY * energy / monotonic_energy(backbones),
    )
