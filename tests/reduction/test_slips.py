"""Slips of the displacement in records whose samples are uneven, as digitised ones are."""

import numpy as np
import pytest
from pytest import approx

from reduction import analyse
from reduction.slips import find_slips

REACHES = [20, -20, 40, -28, 44, -52, 64, -52, 80, -80]
EVEN = [way * reach for reach in (20, 20, 40, 40, 60, 60) for way in (1, -1)]


def digitised(reaches, gaps):
    """Steps of 1 mm on a soft spring, less five points at 10 mm before each of these tips."""
    ends = zip([0, *reaches], [*reaches, 0], strict=True)
    x = np.concatenate([np.arange(a, b, np.sign(b - a)) for a, b in ends]).astype(float)
    tips = np.cumsum(np.abs(np.diff([0, *reaches])))
    x = np.delete(x, np.concatenate([tips[each] - np.arange(10, 15) for each in gaps]))
    return x, 100 * np.tanh(x / 12)


def slipped(x, y, sample, size):
    x = x + size * (np.arange(len(x)) >= sample)
    return find_slips(x, y, analyse(x, y))


@pytest.mark.parametrize("way", [1, -1])
def test_a_step_back_under_a_rising_load_is_no_gap(way):
    """The cycles are lopsided, so they cannot prove it, and gaps of its size are common."""
    x, y = (way * each for each in digitised(REACHES, gaps=(4, 6, 7, 8, 9)))
    assert slipped(x, y, 0, 0) == []
    sample = int(np.flatnonzero(way * x == 44)[0]) - 40
    (slip,) = slipped(x, y, sample, -5 * way)
    assert (slip.sample, slip.size) == (sample, approx(-5 * way))


def test_a_gap_beside_a_slip_is_not_taken_out_with_it():
    x, y = digitised(EVEN, gaps=(6,))
    gap = int(np.diff(x).argmax()) + 1
    y[gap:] = y[gap - 1 : -1]  # the load is late, so that it does not step with the gap
    (slip,) = slipped(x, y, gap - 15, 5.5)
    assert slip == (gap - 15, approx(5.5), True)


def test_two_slips_in_different_levels_are_both_taken_out():
    x, y = digitised([*EVEN, 80, -80, 80, -80], gaps=(0,))
    x[250:] += 6
    found = slipped(x, y, 950, 6)
    assert found == [(250, approx(6), True), (950, approx(6), True)]
