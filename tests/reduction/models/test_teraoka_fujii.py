from dataclasses import replace

import pytest
from pytest import approx

from reduction.models.teraoka_fujii import predict
from tests.reduction.models.specimens import AWKWARD, J1

STANDARD = 9.4432  # 0.8 × 34^0.7


def test_the_four_points_by_hand():
    # ft 2.3324, σ0 3.125 and G 11,419 MPa, on 350 × 400 mm.
    strength = STANDARD * 140_000
    assert predict(J1).key_points == {
        "A": approx((3.5677 / 11_419, 3.5677 * 140_000), rel=1e-4),
        "B": approx((0.004, 0.85 * strength), rel=1e-4),
        "C": approx((0.01, strength), rel=1e-4),
        "D": approx((0.02, 0.8 * strength), rel=1e-4),
    }


@pytest.mark.parametrize(
    ("name", "factor", "depth"),
    [("transverse beams", 1.15, 400), ("exterior", 0.7, 300), ("knee", 0.4, 300)],
)
def test_geometry(name, factor, depth):
    found = predict(AWKWARD[name])
    assert found.shear_strength == approx(factor * STANDARD * 350 * depth, rel=1e-4)
    assert bool(found.assumptions) == (depth == 300)


def test_a_known_anchorage_is_the_depth():
    found = predict(replace(J1, joint="exterior", beam=replace(J1.beam, anchorage=330.0)))
    assert (found.joint_area, found.assumptions) == (350 * 330, [])


def test_widths():
    broad = replace(J1, column=replace(J1.column, width=800.0), eccentricity=200.0)
    assert predict(broad).joint_area == (300 + 25 + 100) * 400
    assert predict(AWKWARD["wide beam"]).joint_area == 400 * 400


@pytest.mark.parametrize(
    ("name", "reason"), [("great tension", "alone cracks"), ("great compression", "exceeds")]
)
def test_a_cracking_point_out_of_order_is_left_out(name, reason):
    found = predict(AWKWARD[name])
    assert list(found.key_points) == ["B", "C", "D"]
    assert reason in found.warnings[0]
