"""Pinching4's response, backbone and fit, and the moment of a scissors spring."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from reduction import ReductionError, scissors
from reduction.pinching4 import (
    Damage,
    Material,
    Pinch,
    backbone_through,
    departure,
    fit_loops,
    measured_loops,
    replay,
    respond,
)
from reduction.specimen import Bars, Beam, Column, Specimen
from tests.builders import elastic_plastic, polyline
from tests.real_opensees import run_python

BACKBONE = ((1.0, 10.0), (3.0, 16.0), (6.0, 20.0), (12.0, 14.0))
PLAIN = Material((BACKBONE, BACKBONE), Pinch(0.5, 0.25, 0.0))

FOLLOW = """
import json, sys
import openseespy.opensees as ops
answers = []
for numbers, history in json.load(sys.stdin):
    ops.wipe()
    ops.uniaxialMaterial("Pinching4", 1, *numbers, "energy")
    ops.testUniaxialMaterial(1)
    answers.append([ops.setStrain(each) or ops.getStress() for each in history])
print(json.dumps(answers))
"""


def travel(x):
    return np.append(0, np.cumsum(np.abs(np.diff(x))))


def test_a_cycle_worked_by_hand():
    corners = np.transpose(respond(PLAIN, [3, -3, 3]))
    assert corners[:3] == approx(np.array([(0, 0), (1, 10), (3, 16)]))
    # Unloading at the first stiffness, 10; then through half of the deformation and a quarter of
    # the load of the earlier peak.
    assert corners[-4:] == approx(np.array([(-3, -16), (-1.4, 0), (1.5, 4), (3, 16)]))


def seeded_case(seed):
    random = np.random.default_rng(seed)

    def backbone():
        x = np.cumsum(random.uniform(0.3, 1, 4) * [1, 4, 8, 20])
        y = np.append(np.cumsum(random.uniform(0.2, 1, 3) * [10, 6, 3]), 0)
        y[3] = y[2] * random.uniform(0.2, 1.1)
        return tuple(zip(x.tolist(), y.tolist(), strict=True))

    def damage(most):
        return Damage(*random.uniform([0, 0, 0.1, 0.3, 0], [most, most, 2, 2, most]).tolist())

    force = random.uniform(0.02, 0.98)
    pinch = Pinch(random.uniform(-0.5, 0.9), force, random.uniform(-0.5, force - 0.01))
    damages = damage(0.99), damage(0.5), damage(0.7)
    material = Material((backbone(), backbone()), pinch, *damages, random.uniform(1, 10))
    # Growing cycles, with partial ones that stay on one side.
    legs = np.geomspace(0.3, 50, 14) * random.uniform(0.3, 1.3, 14) * (-1) ** np.arange(14)
    return material, np.cumsum(legs * random.choice([1, -1])).tolist()


def test_the_response_is_that_of_real_opensees():
    cases = [seeded_case(seed) for seed in range(40)]
    # OpenSees takes a step to bring damage into effect, so each leg starts with a tiny one.
    shares = np.append(1e-7, np.linspace(0, 1, 301)[1:])
    jobs = []
    for material, reversals in cases:
        signed = zip((1, -1), material.backbones, strict=True)
        numbers = [way * value for way, points in signed for x, y in points for value in (y, x)]
        numbers += [*material.pinch * 2, *material.unloading, *material.reloading]
        numbers += [*material.strength, material.energy_factor]
        history = [a + (b - a) * shares for a, b in pairwise([0, *reversals])]
        jobs.append((numbers, np.concatenate([[0], *history]).tolist()))
    answers = json.loads(run_python("-c", FOLLOW, given=json.dumps(jobs)))
    for (material, reversals), (_, history), loads in zip(cases, jobs, answers, strict=True):
        x, y = respond(material, reversals)
        ours = np.interp(travel(history), travel(x), y)
        assert np.abs(ours - loads).max() < 0.005 * np.abs(loads).max()


def test_loops_hold_the_reversals_and_work_of_an_elastic_plastic_spring():
    x, y = elastic_plastic([4, -4, 4, 3.98, 4, 0])
    x[30] = np.nan
    loops = measured_loops(x, y)
    assert loops.reversals == approx([4, -4, 4, 0])
    assert loops.work == approx([3.5, 9.5, 15.5, 17.5], abs=0.01)


def test_the_fit_recovers_a_known_spring_at_any_sampling_rate():
    truth = Material(
        (BACKBONE, BACKBONE),
        Pinch(0.4, 0.3, -0.05),
        Damage(0.6, 0.0, 0.5, 1.0, 0.6),
        strength=Damage(0.0, 0.4, 1.0, 1.0, 0.9),
        energy_factor=6.0,
    )
    corners = np.transpose(respond(truth, [2, -2, 4, -4, 4, -4, 8, -8, 8, -8, 11, -11, 0]))
    for per_leg, noise in ((1, 0.0), (1500, 0.01)):
        x, y = polyline(corners, per_leg)
        scatter = np.random.default_rng(0).normal(0, noise, (2, len(x)))
        loops = measured_loops(x + scatter[0], y + 5 * scatter[1])
        found = fit_loops(truth.backbones, loops)
        assert found.pinch == approx(truth.pinch, abs=0.02)
        assert replay(found, loops).force_error < 0.01
        assert abs(replay(found, loops).energy_error) < 0.01
    assert fit_loops(truth.backbones, loops) == found


def test_errors_are_measured_against_the_test():
    x, y = respond(PLAIN, [6, -6, 6])
    followed = replay(PLAIN, measured_loops(x, 1.25 * y))
    assert followed.energy_error == approx(-0.2)
    assert np.abs(followed.load_errors).max() == approx(0.2, abs=0.001)


A, B, C, D = (1.0, 10.0), (3.0, 16.0), (6.0, 20.0), (8.0, 18.0)


@pytest.mark.parametrize(
    ("points", "curve", "expected"),
    [
        ({"A": A, "B": B, "C": C, "D": D}, [], [A, B, C, D]),
        # The descent goes on to the end of the curve, or to its least load.
        ({"A": A, "B": B, "C": C, "D": D}, [C, D, (12, 5)], [A, B, C, (12, 14)]),
        ({"A": A, "B": B, "C": C, "D": D}, [C, D, (30, 15)], [A, B, C, (11, 15)]),
        # Without D it must not go on rising, nor take a last dip for a descent.
        ({"A": A, "B": B, "C": C}, [C, (6.1, 19)], [A, B, C, (12, 20)]),
        ({"A": A, "B": B, "C": C}, [C, (9, 19)], [A, B, C, (9, 19)]),
        ({"A": A, "C": C}, [(0.5, 9), A, (2, 13), B, C], [A, B, C, (12, 20)]),
        ({"A": C, "C": C}, [], [(3, 10), (4.5, 15), C, (12, 20)]),
        ({"C": C}, [(0, 0), (0, 20), C, (6, 4), (9, 4)], [(0.06, 20), (3.03, 20), C, (6.06, 4)]),
    ],
)
def test_backbones(points, curve, expected):
    found = np.array(backbone_through(points, curve))
    assert found == approx(np.array(expected), rel=3e-4)
    assert list(np.sign(np.diff(found[:, 1]))) == [1, 1, -1]


def test_departure_from_a_curve():
    assert departure(BACKBONE, [(0, 0), (2, 14), (6, 20), (6, 3)]) == approx(1 / 20)


def test_the_moment_is_column_shear_times_height():
    bars = Bars(centroid=45)
    joint = Specimen(
        "interior",
        column=Column(depth=400, height=2800),
        beam=Beam(depth=450, length=2000, lever_arm=360, top_bars=bars, bottom_bars=bars),
    )
    # 100 kN of column shear is 280 kN m at the centre, 252 at the faces and 600 kN in the joint.
    assert scissors.moment_arm(joint, closing=True) == approx(280e3 / 600)
    assert scissors.centre_over_face_moment(joint) == approx(280 / 252)
    # A knee's beam also carries the 100 kN, 100 mm above its lower chord when closing, 180 opening.
    knee = replace(joint, joint="knee", beam=replace(joint.beam, lever_arm=280))
    assert scissors.moment_arm(knee, closing=True) == approx(280e3 / ((252 - 10) / 0.28))
    assert scissors.moment_arm(knee, closing=False) == approx(280e3 / ((252 - 18) / 0.28))
    with pytest.raises(ReductionError, match="no shear"):
        scissors.moment_arm(replace(joint, column=Column(depth=400, height=380)), closing=True)
