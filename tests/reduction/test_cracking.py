"""Point A on the envelope of a whole specimen, whose members hide the joint's cracking."""

from dataclasses import replace

import numpy as np
from pytest import approx

from labdata.pipeline.joint.checks import point_doubts
from reduction import analyse
from reduction.envelope import Envelope
from reduction.joint_response import joint_response
from reduction.key_points import find_key_points
from tests.builders import polyline


def sampled(vertices, noise=0.0):
    x = np.linspace(0, vertices[-1][0], 601)
    y = np.interp(x, *np.transpose([(0, 0), *vertices]))
    y[1:] += np.random.default_rng(1).normal(0, noise, 600)
    return Envelope(x, y, np.arange(len(x)), noise_y=noise)


def sides_of(path):
    x, y = polyline([(0, 0), *path], per_leg=40)
    return {side.sign: side for side in joint_response(analyse(x, y), x, y)}


def test_cracking_too_faint_for_one_sample_is_found_before_yield():
    # A tenth of the stiffness is lost at 7, which lifts the curve by 0.2 over its chord.
    envelope = replace(sampled([(7, 7), (10, 9.7), (30, 11)], noise=0.01), noise_y=0.075)
    found = find_key_points(envelope, whole_specimen=True).found
    assert (found["A"].y, found["B"].y) == approx((7, 9.7), rel=0.05)


def test_noise_alone_makes_no_cracking():
    found = find_key_points(sampled([(10, 10), (30, 11)], noise=0.06), whole_specimen=True).found
    assert found["A"].y == approx(10, rel=0.02)
    assert "B" not in found


def test_a_whole_specimens_cracking_comes_with_a_range():
    envelope = sampled([(4, 4), (14, 10), (30, 11)])
    assert not find_key_points(envelope).found["A"].indistinct
    assert find_key_points(envelope, whole_specimen=True).found["A"].indistinct


def test_cracking_that_a_lifted_run_hides_is_taken_from_the_other_direction():
    # Both ways crack at 4. The negative yields first, so the positive reloads from -3.
    path = [(3, 3), (0, 0), (-4, -4), (-6, -5.4), (-9, -5.5), (-3, 0), (1, 4), (6, 7.5), (11, 10)]
    sides = sides_of([*path, (30, 11), (20, 0), (-30, -6), (-24, 0)])
    assert sides[1].key_points["A"].stress == approx(4, rel=0.05)


def test_a_weak_beams_yield_casts_no_doubt_on_cracking_the_other_way():
    sides = sides_of(
        [(6, 6), (11, 9.5), (30, 10.5), (20, 0), (0, 0), (-3, -3), (-30, -3.5), (-26, 0)]
    )
    assert [sides[way].key_points["A"].stress for way in (1, -1)] == approx([6, 3], rel=0.05)
    reasons = [each.reason for each in point_doubts(list(sides.values()), knee=False)]
    assert not any("two directions" in each for each in reasons)


def test_one_noisy_sample_low_on_the_first_line_is_not_cracking():
    x = np.r_[np.linspace(0, 1, 11), 1.5, np.linspace(2, 30, 57)]
    y = np.interp(x, [0, 2, 30], [0, 2, 5])
    x[7] -= 0.085
    envelope = Envelope(x, y, np.arange(len(x)), noise_x=0.02)
    assert find_key_points(envelope).found["A"].y == approx(2, rel=0.05)
