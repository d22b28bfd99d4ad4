from dataclasses import replace
from math import nan

import pytest
from pytest import approx

from reduction.models.eurocode_8 import MODELS, effective_width, predict, tensile_strength
from reduction.models.interface import NotApplicable
from reduction.specimen import Bars
from tests.reduction.models.specimens import AWKWARD, J1, assert_sound_or_refused, with_a_blank

BAR = 380.133 * 450  # the yield force of one beam bar


def details(specimen, **options):
    return {name: each.value for name, each in predict(specimen, **options).details.items()}


def test_the_compression_limit_by_hand():
    # η = 0.5184, ν = 0.091912, and the root of 1 - ν/η is 0.90703.
    found = predict(J1)
    assert found.joint_area == 400 * 298
    assert found.shear_strength == approx(0.5184 * 34 * 0.90703 * 119_200, rel=1e-5)
    assert predict(AWKWARD["exterior"]).shear_strength == approx(0.8 * found.shear_strength)
    assert predict(AWKWARD["knee"]).shear_strength == approx(0.8 * 0.5184 * 34 * 119_200)


@pytest.mark.parametrize(("beam", "width"), [(150, 350), (300, 400), (500, 500), (900, 600)])
def test_the_effective_width(beam, width):
    assert effective_width(beam, 400, 400) == width


@pytest.mark.parametrize(("strength", "tabled"), [(20, 2.2), (50, 4.1), (60, 4.4), (90, 5.0)])
def test_the_tensile_strengths_of_eurocode_2(strength, tabled):
    assert tensile_strength(strength) == approx(tabled, abs=0.05)


def test_the_hoops_by_hand():
    # The column takes 360 / 2520 of the pull of seven bars, which leaves 10.3325 MPa of shear.
    # With fct = 3.14853 and 3.125 of axial stress, the hoops must give 13.8690 MPa.
    found = details(J1)
    assert found["shear_demand"] == approx(1.2 * 6 * BAR, rel=1e-5)
    assert found["hoop_area_against_cracking"] == approx(13.8690 * 400 * 360 / 400, rel=1e-4)
    assert found["hoop_area_after_cracking"] == approx(1.2 * 7 * BAR * 0.92647 / 400, rel=1e-5)
    assert found["hoop_share"] == approx(1256.64 / 3328.1, rel=1e-4)
    assert "38%" in predict(J1).warnings[0]


def test_one_beam_pulls_with_its_stronger_bars_and_needs_hoops_for_its_bottom_bars():
    found = details(AWKWARD["exterior"], overstrength=1.0)
    assert found["shear_demand"] == approx(4 * BAR * 6 / 7, rel=1e-5)
    assert found["hoop_force_after_cracking"] == approx(3 * BAR * 0.92647, rel=1e-5)
    assert details(AWKWARD["knee"])["shear_demand"] == approx(1.2 * 4 * BAR, rel=1e-5)


def test_a_joint_without_hoops_is_given_the_force_but_no_area():
    found = details(AWKWARD["no hoops"])
    assert found["hoop_force_after_cracking"] == approx(1.2 * 7 * BAR * 0.92647, rel=1e-5)
    assert (found["hoop_area_after_cracking"], found["hoop_share"]) == (None, 0)


def test_a_joint_that_stays_uncracked_needs_no_hoops_for_shear():
    light = Bars(2, 10.0, 450.0, 45.0)
    found = details(replace(J1, beam=replace(J1.beam, top_bars=light, bottom_bars=light)))
    assert (found["hoop_area_against_cracking"], found["hoop_share"]) == (0, None)


def test_tension_that_cracks_the_column_leaves_only_the_rule_after_cracking():
    found = predict(AWKWARD["great tension"])
    assert "cracks" in found.details["hoop_area_against_cracking"].note
    assert "tension" in found.warnings[-1]


def test_a_crushed_strut_is_refused():
    with pytest.raises(NotApplicable, match="no strength for shear"):
        predict(AWKWARD["great compression"])
    with pytest.raises(NotApplicable, match="250 MPa"):
        predict(replace(J1, concrete_strength=250.0))


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_specimens(name):
    assert_sound_or_refused(MODELS[0], AWKWARD[name])


@pytest.mark.parametrize("specimen", [*with_a_blank(MODELS[0]), replace(J1, steel_modulus=nan)])
def test_the_strength_does_not_depend_on_a_field_that_is_not_needed(specimen):
    assert_sound_or_refused(MODELS[0], specimen)
    assert predict(specimen).shear_strength == predict(J1).shear_strength
