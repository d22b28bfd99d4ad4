"""Kim and LaFave's models on whole specimens, and the codes that they summarise."""

from dataclasses import fields, is_dataclass, replace
from math import nan, sqrt

import pytest
from pytest import approx

from labdata.validation.kim_lafave import checks
from reduction.models import (
    aci_318_05,
    aci_352r_02,
    aij_1999,
    kim_lafave,
    kim_lafave_cracking,
    kim_lafave_full,
    kim_lafave_strength,
    nzs_3101_1995,
)
from reduction.models.interface import NotApplicable
from tests.reduction.models.specimens import AWKWARD, J1, assert_sound_or_refused, seeded_specimens

MODULES = (
    kim_lafave,
    kim_lafave_full,
    kim_lafave_strength,
    aci_352r_02,
    aci_318_05,
    aij_1999,
    nzs_3101_1995,
)
MODELS = {model.name: model for module in MODULES for model in module.MODELS}
EXTERIOR = replace(J1, joint="exterior", beam=replace(J1.beam, anchorage=320.0))


DEFAULTED = (
    "transverse_beams",
    "slab",
    "eccentricity",
    "steel_modulus",
    "headed_bars",
    "plain_bars",
)


def blanked(item, prefix=""):
    """The item with each of its measurements unknown in turn."""
    for name in (each.name for each in fields(item)):
        value = getattr(item, name)
        if is_dataclass(value):
            for path, part in blanked(value, f"{prefix}{name}."):
                yield path, replace(item, **{name: part})
        elif isinstance(value, float | int) and name not in DEFAULTED:
            yield prefix + name, replace(item, **{name: nan})


@pytest.mark.parametrize("name", MODELS)
def test_awkward_and_seeded_specimens_are_sound_or_refused(name):
    for specimen in (*AWKWARD.values(), *seeded_specimens(40)):
        assert_sound_or_refused(MODELS[name], specimen)


@pytest.mark.parametrize("name", MODELS)
def test_a_field_that_is_not_needed_may_be_unknown(name):
    for whole in (J1, EXTERIOR, AWKWARD["knee"]):
        for path, specimen in blanked(whole):
            if path not in MODELS[name].needs:
                assert_sound_or_refused(MODELS[name], specimen)


@pytest.mark.parametrize(
    ("name", "specimen", "kilonewtons"),
    [
        ("kim_lafave", J1, 8.51 * 140),
        ("kim_lafave_5_16", J1, 1.02 * 0.8415 * 0.7148 * 14.080 * 140),
        ("kim_lafave_5_20", J1, 1.21 * 0.7152 * 0.6674 * 14.793 * 140),
        ("kim_lafave_5_25", J1, 1.25 * 5.831 * 140),
        ("kim_lafave_5_26", AWKWARD["eccentric"], 1.3694 * 5.831 * 0.8373 * 140),
        ("aci_352r_02", J1, 1020),
        ("aci_352r_02", AWKWARD["transverse beams"], 1.67 * 5.831 * 140),
        ("aci_352r_02", AWKWARD["knee"], 0.67 * 5.831 * 140),
        ("aci_352r_02", AWKWARD["wide beam"], 1.25 * 5.831 * 160),
        ("aci_318_05", J1, 1166),
        ("aci_318_05", AWKWARD["knee"], 5.831 * 160),
        ("aci_318_05", AWKWARD["eccentric"], 1.25 * 5.831 * 120),
        ("aij_1999", J1, 1124),
        ("aij_1999", EXTERIOR, 1124 * 0.7 * 0.8),
        ("aij_1999", AWKWARD["knee"], 1124 * 0.4 * 0.75),
        ("aij_1999", AWKWARD["transverse beams"], 1124 / 0.85),
        ("aij_1999", AWKWARD["wide beam"], 1124 * 400 / 350),
        ("nzs_3101_1995", J1, 34 / (6 * 1.2529) * 502.7 / 684.2 * 160),
        ("nzs_3101_1995", replace(EXTERIOR, axial_load=-544e3), 0.2 * 34 * 160),
        ("nzs_3101_1995", replace(EXTERIOR, axial_load=-1632e3), 34 / 4.5 * 502.7 / 684.2 * 160),
        ("nzs_3101_1995", replace(EXTERIOR, axial_load=4500e3), 0.2 * 34 * 160),
    ],
)
def test_strengths_by_hand(name, specimen, kilonewtons):
    assert MODELS[name].predict(specimen).shear_strength == approx(kilonewtons * 1e3, rel=0.002)


def test_the_simple_model_gives_its_indices_and_curve():
    found = kim_lafave.predict(J1)
    values = {name: detail.value for name, detail in found.details.items()}
    assert values == approx({"JI": 0.085, "BI": 0.261, "ash_ratio": 1.18}, rel=0.005)
    assert found.key_points["C"].strain == approx(0.0126, abs=0.00005)
    assert list(found.curve) == [(0, 0), *(found.key_points[name] for name in "ABCD")]
    assert not found.warnings
    assert ["is inferred" in each for each in found.assumptions] == [True]


def test_cover_is_needed_only_with_hoops():
    column = replace(J1.column, cover=nan)
    with pytest.raises(NotApplicable, match=r"column\.cover"):
        kim_lafave.predict(replace(J1, column=column))
    found = kim_lafave.predict(replace(AWKWARD["no hoops"], column=column))
    assert "virtual JI of 0.0139" in found.assumptions[0]


@pytest.mark.parametrize("name", [name for name in MODELS if name.startswith("kim")])
def test_a_wide_beam_is_an_extrapolation(name):
    assert (
        "bb/bc = 2.25 is outside the range to which Kim and LaFave's model was fitted "
        "(0.39 to 1). Its prediction is an extrapolation."
    ) in MODELS[name].predict(AWKWARD["wide beam"]).warnings


def test_the_full_model_against_table_6_17_written_out():
    terms = {"spacing": 0.8, "bb/bc": 0.7, "hb/hc": 1.3, "Ash": 0.6, "TB": 1.2, "1 - e/bc": 0.9}
    terms |= {"JI": 0.05, "axial": 0.1, "BI": 0.3, "JP": 0.75, "JPRU": 0.49, "f'c": 34}
    s, b, h, ash, tb, e, ji, n, bi, jp, jpru, fc = terms.values()
    va = 0.731 * ash**0.0047 * ji**-0.00814 * h**-0.0333 * s**-0.0191 * b**0.106 * e**0.372
    va *= tb**0.493 * jp**0.458 * bi**0.141 * n**0.256 * fc**0.656
    ga = 0.0000329 * bi * b**0.174 * h**-0.37 * ash**-0.233 * s**0.224 * ji**0.259 * e**0.247
    ga *= tb**2.504 * n**0.122 * jpru**1.93 * (va / fc) ** -2.08
    vb = 0.86 * s**-0.00861 * b**-0.0433 * h**-0.0715 * ash**0.082 * tb**1.09 * e**0.61
    vb *= ji**0.0623 * bi**0.3 * jp**1.27 * fc**0.768
    gb = 0.00189 * bi * b**0.405 * s**-0.164 * ash**-0.193 * h**0.432 * e**-0.834 * tb**1.07
    gb *= ji**0.249 * (vb / fc) ** -1.87 * jpru**1.85
    vc = 1.08 * s**-0.01 * b**-0.035 * h**-0.101 * ash**0.052 * tb**0.957 * e**0.699
    vc *= ji**0.097 * bi**0.289 * jp**1.29 * fc**0.761
    gc = 0.00653 * bi * h**0.647 * s**-0.168 * b**0.257 * ash**-0.403 * e**-0.712 * ji**0.121
    gc *= tb**2.01 * (vc / fc) ** -1.57 * jpru**2.01
    vd = 0.96 * s**-0.00662 * b**-0.0573 * h**-0.101 * ash**0.0555 * tb**0.958 * e**0.733
    vd *= ji**0.0958 * bi**0.287 * jp**1.29 * fc**0.762
    gd = 0.0245 * bi * h**0.0938 * ji**0.0676 * tb**2.17 * s**-0.36 * ash**-0.292 * b**1.099
    gd *= e**-2.22 * (vd / fc) ** -1.11 * jpru**1.73
    assert [kim_lafave_full.stress(point, terms) for point in "ABCD"] == approx([va, vb, vc, vd])
    assert [kim_lafave_full.strain(point, terms) for point in "ABCD"] == approx([ga, gb, gc, gd])


@pytest.mark.parametrize("case", ["no axial load", "axial tension"])
def test_without_compression_point_a_is_a_share_of_point_c(case):
    found = kim_lafave_full.predict(AWKWARD[case])
    peak = found.key_points["C"]
    assert found.key_points["A"] == approx((0.0264 * peak.strain, 0.441 * peak.force))
    assert "6.19" in found.assumptions[0]


def test_compression_delays_cracking_and_tension_can_cause_it():
    details = kim_lafave_full.predict(J1).details
    assert details["cracking_stress"].value == approx(sqrt(1.924 * (1.924 + 3.125)), rel=0.001)
    assert details["cracking_strain"].value == approx(2 * 3.117 / 27405, rel=0.001)
    pulled = kim_lafave_full.predict(AWKWARD["axial tension"]).details["cracking_stress"]
    assert (pulled.value, pulled.note) == (None, "axial tension alone cracks the joint")


def test_a_closing_knee_cracks_in_equilibrium():
    in_column, in_beam = kim_lafave_cracking.axial_stresses(AWKWARD["knee"])
    column_shear = -in_beam * 300 * 450
    assert -in_column * 400 * 400 == approx(column_shear * 2800 / 2000)
    joint_shear = column_shear * (1.4 * 1800 - 180) / 360
    assert kim_lafave_cracking.cracking_stress(34, in_column, in_beam) == approx(
        joint_shear / 140e3
    )


def test_detailing_ratios_by_hand():
    details = aci_352r_02.predict(J1).details
    assert details["ash_ratio"].value == approx(1.18, abs=0.005)
    assert details["spacing_ratio"].value == approx(0.8)
    assert details["column_depth_ratio"].value == approx(400 / 471.4, rel=0.001)
    # Columns of about 380 kN m each; beams of about 255 and 195 kN m.
    assert details["moment_ratio"].value == approx(760 / 450, rel=0.05)
    hooked = aci_352r_02.predict(EXTERIOR).details
    assert hooked["hook_length_ratio"].value == approx(320 / 342.3, rel=0.001)
    assert hooked["moment_ratio"].value == approx(760 / 255, rel=0.05)


def test_eccentricity_narrows_the_joint():
    assert aci_352r_02.joint_width(200, 600, 400, 75) == approx(400)
    assert aci_352r_02.joint_width(200, 600, 400, 200) == approx(260)
    assert aij_1999.joint_width(200, 600, 400, 200) == approx(300)


def test_every_printed_value_holds():
    assert [check for check in checks() if not check.holds] == []
