"""Each published coefficient, in a calculation typed out from its publication."""

from dataclasses import replace
from math import exp, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from labdata.validation import hand_checks
from reduction.models import bond_level, ichinose, kim_lafave, kim_lafave_full, kim_lafave_strength
from reduction.models.catalogue import MODELS
from tests.reduction.models.specimens import J1

TERMS = {
    **{"spacing": 0.5, "bb/bc": 0.6, "hb/hc": 1.7, "Ash": 2.5, "TB": 1.2, "1 - e/bc": 0.8},
    **{"JI": 0.06, "axial": 0.15, "BI": 0.3, "JP": 0.75, "JPRU": 0.5, "f'c": 40.0},
}


def test_two_layers_of_mixed_bars_match_the_hand_calculation():
    assert [each for each in hand_checks() if not each.holds] == []


def test_table_6_17():
    s, b, h, ash, tb, e, ji, n, bi, jp, jpru, fc = TERMS.values()
    # fmt: off
    va = (0.731 * ash**0.00470 * ji**-0.00814 * h**-0.0333 * s**-0.0191 * b**0.106 * e**0.372
          * tb**0.493 * jp**0.458 * bi**0.141 * n**0.256 * fc**0.656)
    ga = (0.0000329 * bi * b**0.174 * h**-0.370 * ash**-0.233 * s**0.224 * ji**0.259 * e**0.247
          * tb**2.504 * n**0.122 * jpru**1.93 * (va / fc)**-2.08)
    vb = (0.860 * s**-0.00861 * b**-0.0433 * h**-0.0715 * ash**0.0820 * tb**1.09 * e**0.610
          * ji**0.0623 * bi**0.300 * jp**1.27 * fc**0.768)
    gb = (0.00189 * bi * b**0.405 * s**-0.164 * ash**-0.193 * h**0.432 * e**-0.834 * tb**1.07
          * ji**0.249 * (vb / fc)**-1.87 * jpru**1.85)
    vc = (1.08 * s**-0.010 * b**-0.035 * h**-0.101 * ash**0.052 * tb**0.957 * e**0.699
          * ji**0.097 * bi**0.289 * jp**1.290 * fc**0.761)
    gc = (0.00653 * bi * h**0.647 * s**-0.168 * b**0.257 * ash**-0.403 * e**-0.712 * ji**0.121
          * tb**2.01 * (vc / fc)**-1.57 * jpru**2.01)
    vd = (0.960 * s**-0.00662 * b**-0.0573 * h**-0.101 * ash**0.0555 * tb**0.958 * e**0.733
          * ji**0.0958 * bi**0.287 * jp**1.29 * fc**0.762)
    gd = (0.0245 * bi * h**0.0938 * ji**0.0676 * tb**2.17 * s**-0.360 * ash**-0.292 * b**1.099
          * e**-2.22 * (vd / fc)**-1.11 * jpru**1.73)
    # fmt: on
    both = (kim_lafave_full.stress, kim_lafave_full.strain)
    found = [equation(point, TERMS) for point in "ABCD" for equation in both]
    assert found == approx([va, ga, vb, gb, vc, gc, vd, gd])
    unloaded = [equation("A", TERMS | {"axial": 0.0}) for equation in both]
    assert unloaded == approx([0.441 * vc, 0.0264 * gc])


@pytest.mark.parametrize(
    ("point", "stress", "stress_sigma", "strain", "strain_sigma"),
    [
        ("A", 0.442, 0.299, 0.0197, 0.437),
        ("B", 0.890, 0.154, 0.362, 0.420),
        ("C", 1, 0.153, 1, 0.410),
        ("D", 0.90, 0.156, 2.02, 0.401),
    ],
)
def test_table_6_18_for_a_knee_without_hoops(point, stress, stress_sigma, strain, strain_sigma):
    found = kim_lafave.key_points(kim_lafave.Joint("knee", 40.0, 0.0, 0.3, 0.0))[point]
    v = 1.31 * 0.4 * 0.0139**0.15 * 0.3**0.30 * 40**0.75
    g = 0.00761 * (1 / 3.1 / 1.2) ** 2.10 * 0.3 * 0.0139**0.10 * (v / 40) ** -1.75
    assert found.stress_band == approx([stress * v * exp(k * stress_sigma) for k in (-1, 1)])
    assert found.strain_band == approx([strain * g * exp(k * strain_sigma) for k in (-1, 1)])


def test_the_bond_level_of_elastic_bars():
    # Equal top and bottom bars at 45 mm, so that 150 x² = n As (450 - 2 x) gives the axis.
    specimen = replace(J1, beam=replace(J1.beam, bottom_bars=J1.beam.top_bars), axial_load=5e6)
    n, bars = 200_000 / (33 * 144**1.5 * sqrt(34 * 0.00689476)), 4 * pi * 121
    x = (sqrt((2 * n * bars) ** 2 + 600 * n * bars * 450) - 2 * n * bars) / 300
    inertia = 100 * x**3 + n * bars * ((x - 45) ** 2 + (405 - x) ** 2)
    # A joint shear of 600 kN is a column shear of 100 kN, and 126 kN m in each beam.
    beam = n * 126e6 / inertia * 360 * 22 / (4 * 400)
    # The column does not crack, and its bars lie 149 and 49.67 mm from its axis.
    inertia = 400**4 / 12 + n * pi * 121 * (8 * 149**2 + 4 * (149 / 3) ** 2)
    column = n * 100e3 * 1175 / inertia * 298 * 22 / (4 * 450)
    found = bond_level.bond_levels(specimen, 600e3)
    levels = [found[member].value * sqrt(34) for member in ("beam", "column")]
    assert levels == approx([beam, column], rel=1e-5)
    assert [found[member].note.split()[-1] for member in ("beam", "column")] == ["1.17", "1"]
    assert "at yield" in bond_level.bond_levels(specimen, 2e6)["beam"].note


def test_the_full_model_gives_the_bond_level_at_its_strength():
    found = MODELS["kim_lafave_full"].predict(J1)
    assert (
        found.details["beam_bond_level"] == bond_level.bond_levels(J1, found.shear_strength)["beam"]
    )


def test_two_transverse_beams_in_an_array():
    assert kim_lafave_strength.out_of_plane_geometry(np.array([1, 2])).tolist() == [1.0, 1.2]


def test_ichinoses_bond_stress():
    # Section 5: λ fy db / (2 jc) is 7.3 MPa for the bottom bars of specimen C2.
    assert ichinose.bond_stress(2 * 1.1 * 320, 10, 240) == approx(7.3, abs=0.05)
