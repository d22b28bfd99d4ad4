from dataclasses import replace
from math import nan

import pytest
from pytest import approx

from reduction.models.aci_318_19 import MODELS, effective_width, predict, shear_strength
from reduction.models.interface import NotApplicable
from tests.reduction.models.specimens import AWKWARD, J1, assert_sound_or_refused, with_a_blank


@pytest.mark.parametrize(
    ("joint", "transverse_beams", "factor"),
    [
        ("interior", 2, 20),
        ("interior", 1, 15),
        ("exterior", 2, 15),
        ("exterior", 0, 12),
        ("knee", 2, 12),
        ("knee", 0, 8),
    ],
)
def test_the_table_worked_in_pounds_and_inches(joint, transverse_beams, factor):
    # 34 MPa is 4931.3 psi, whose root is 70.223; 400 mm square is 248.00 in².
    found = predict(replace(J1, joint=joint, transverse_beams=transverse_beams))
    assert found.shear_strength == approx(factor * 70.223 * 248.00 * 4.44822, rel=1e-4)
    assert found.joint_area == 160_000


def test_narrow_transverse_beams_do_not_confine():
    narrow = replace(J1, transverse_beams=2, transverse_beam_width=290.0)
    assert predict(narrow).shear_strength == predict(J1).shear_strength


def test_the_effective_width():
    assert effective_width(300, 1000, 400) == 700
    assert effective_width(300, 400, 400, -50) == 300
    assert effective_width(900, 400, 400, 50) == 400
    with pytest.raises(NotApplicable, match="outside the column"):
        predict(replace(J1, eccentricity=200.0))


def test_lightweight_concrete_has_three_quarters_of_the_strength():
    assert shear_strength(1.0, 25.0, 100.0, lightweight=True) == 375


def test_what_the_table_ignores_is_warned_of():
    assert not predict(J1).warnings
    assert "no hoops" in predict(AWKWARD["no hoops"]).warnings[0]
    assert "tension" in predict(AWKWARD["axial tension"]).warnings[0]


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_specimens(name):
    assert_sound_or_refused(MODELS[0], AWKWARD[name])


@pytest.mark.parametrize("specimen", [*with_a_blank(MODELS[0]), replace(J1, steel_modulus=nan)])
def test_the_strength_does_not_depend_on_a_field_that_is_not_needed(specimen):
    assert_sound_or_refused(MODELS[0], specimen)
    assert predict(specimen).shear_strength == predict(J1).shear_strength
