"""A difference of one count is no evidence, however few counts a channel spans."""

import numpy as np
import pytest
from pytest import approx

from reduction import analyse
from reduction.ductility import eeep, ultimate_point
from reduction.envelope import Envelope
from reduction.health import find_faults
from reduction.noise import coarse_count, roughness
from tests.builders import polyline


def cycles(amplitudes, per_leg=150):
    x, _ = polyline([(0, 0), *((way * a, 0) for a in amplitudes for way in (1, -1))], per_leg)
    return x, 100 * np.tanh(x / 10) + np.random.default_rng(0).normal(0, 0.02, len(x))


def rounded(values, count):
    return np.round(values / count) * count


@pytest.mark.parametrize("count", [0.02, 0.5, 300])
def test_the_error_of_rounding_is_the_noise(count):
    smooth = 20 * count * np.sin(np.linspace(0, 20, 5000))
    error = np.std(rounded(smooth, count) - smooth)
    assert roughness(rounded(smooth, count)) == approx(error, rel=0.1)


def test_even_steps_between_holds_are_no_counts():
    x = np.concatenate([np.append(np.arange(k, k + 10.0), [k + 9] * 30) for k in range(0, 200, 10)])
    assert coarse_count(x) == 0


@pytest.mark.parametrize("seed", range(5))
def test_a_gauge_that_spans_a_few_counts_is_sound(seed):
    _, load = cycles([2, 2, 5, 5, 10, 10, 20, 20, 40, 40])
    gauge = 0.0012 * load + np.random.default_rng(seed).normal(0, 0.002, len(load))
    assert find_faults(rounded(gauge, 0.02), load) == []


def test_such_a_gauge_is_still_seen_to_reach_a_limit():
    x, load = cycles([2, 2, 4, 4, 6, 6, 8, 8])
    gauge = rounded(np.minimum(0.1 * x, 0.4), 0.02)
    assert [each.kind for each in find_faults(gauge, load)] == ["saturated"]


def test_repeats_that_round_to_different_counts_put_the_levels_in_doubt():
    x, y = cycles([2, 2, 4.77, 4.73, 9.5, 9.5, 14, 14])
    assert (len(analyse(x, y).levels), analyse(x, y).doubts) == (4, ())
    doubts = analyse(rounded(x, 0.5), y).doubts
    assert [(each.about, each.other_value) for each in doubts] == [("levels", 4)]


def test_a_load_that_is_reached_within_one_count_is_the_yield_load():
    envelope = Envelope(np.array([0, 1e-16, 50]), np.array([0.0, 100, 100]), np.arange(3))
    point = eeep(envelope, ultimate_point(envelope))
    assert (point.force, point.displacement * 1e16) == approx((100, 1))


def test_a_broad_summit_that_stands_on_one_count_is_no_limit():
    x = np.linspace(0, 60, 400)
    load = 100 * x / 25 * np.exp(1 - x / 25) + np.random.default_rng(0).normal(0, 0.05, len(x))
    for count in (0.5, 1.0, 2.0):
        assert find_faults(rounded(load, count), rounded(x, 0.5), is_load=True) == []
        clipped = find_faults(rounded(load.clip(max=80), count), rounded(x, 0.5), is_load=True)
        assert [each.kind for each in clipped] == ["saturated"]
