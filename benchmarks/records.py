"""Synthetic records of any length for the benchmarks, and where the measured ones are."""

import os
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

LARGEST_AMPLITUDE, STRENGTH = 120.0, 200.0  # mm, kN
DISPLACEMENT_NOISE, FORCE_NOISE = 0.02, 0.3  # mm, kN
LEVELS = 12
# A half cycle: time, and displacement and force over those at its peak. Load relaxes in the hold.
HALF_CYCLE = np.array(
    [
        (0.10, 0.25, 0.10),
        (0.25, 0.60, 0.40),
        (0.36, 0.85, 0.85),
        (0.45, 1.00, 1.00),
        (0.55, 1.00, 0.96),
        (0.65, 0.80, 0.35),
        (0.78, 0.50, 0.00),
        (1.00, 0.00, -0.06),
    ]
)


def measured_folder() -> Path:
    """The folder that holds records/ and loggers/: LABDATA_RECORDS, or one beside the project."""
    beside = Path(__file__).resolve().parents[2] / "shared"
    return Path(os.environ.get("LABDATA_RECORDS") or beside).expanduser().resolve()


def cyclic(
    samples: int, cycles: int = 36, seed: int = 0
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Displacement [mm] and force [kN] of a noisy, pinched, softening specimen.

    The cycles are shared among twelve growing levels, and each repeat carries a little less load.
    """
    level = np.arange(cycles) * min(LEVELS, cycles) // cycles
    repeat = np.arange(cycles) - np.searchsorted(level, level)
    amplitude = LARGEST_AMPLITUDE * ((level + 1) / (level[-1] + 1)) ** 1.5
    load = STRENGTH * np.tanh(amplitude / 20) * np.interp(amplitude, [60, 120], [1, 0.65])
    load *= 0.88 + 0.12 / (1 + repeat)

    clock = np.append(0, np.arange(2 * cycles)[:, None] + HALF_CYCLE[:, 0])
    time, random = np.linspace(0, 2 * cycles, samples), np.random.default_rng(seed)

    def channel(
        peaks: NDArray[np.float64], shape: NDArray[np.float64], noise: float
    ) -> NDArray[np.float64]:
        vertices = np.append(0, np.outer(np.outer(peaks, [1, -1]), shape))
        return np.interp(time, clock, vertices) + random.normal(0, noise, samples)

    return (
        channel(amplitude, HALF_CYCLE[:, 1], DISPLACEMENT_NOISE),
        channel(load, HALF_CYCLE[:, 2], FORCE_NOISE),
    )
