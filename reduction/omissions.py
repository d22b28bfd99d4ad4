"""Indices before and after some samples were left out of a series."""

import numpy as np

from reduction.arrays import Indices


class Omissions:
    """Holds only the samples left out, since a long record seldom has many."""

    def __init__(self, *groups: Indices) -> None:
        self._samples = np.sort(np.concatenate(groups), kind="stable")
        self._kept_before = self._samples - np.arange(len(self._samples))

    def original(self, kept: Indices) -> Indices:
        """Indices among the kept samples, as indices into the whole series."""
        return kept + self._kept_before.searchsorted(kept, side="right")

    def kept_before(self, sample: int) -> int:
        """How many kept samples come before a sample of the whole series."""
        return sample - int(self._samples.searchsorted(sample))
