from dataclasses import fields, is_dataclass, replace
from math import degrees, nan

import numpy as np
import pytest
from pytest import approx

from labdata.validation.renton import checks
from labdata.validation.renton_unit import INCH, KIP, KSI, PSI
from reduction.errors import ReductionError
from reduction.models import renton
from reduction.models.interface import NotApplicable
from reduction.section import Layer, Section, flexural_strength
from reduction.specimen import Bars, Beam, Column, Hoops, Specimen
from tests.reduction.models.specimens import AWKWARD, J1, assert_sound_or_refused, seeded_specimens

(MODEL,) = renton.MODELS
BEAM_BARS = Bars(4, 1.25 * INCH, 43.7 * KSI, 2.1 * INCH)
COLUMN_BARS = Bars(4, 1.128 * INCH, 45.4 * KSI, 2.06 * INCH)
UNIT_4 = Specimen(
    joint="exterior",
    concrete_strength=4.22 * KSI,
    tensile_strength=640 * PSI,
    steel_modulus=29_000 * KSI,
    axial_load=148 * KIP,
    column=Column(15 * INCH, 15 * INCH, 133 * INCH, bars=COLUMN_BARS, per_face=2),
    beam=Beam(12 * INCH, 25 * INCH, 129.5 * INCH, nan, BEAM_BARS, BEAM_BARS, 13 * INCH, 32 * INCH),
    hoops=Hoops(9, 2, 0.625 * INCH, yield_strength=45.4 * KSI),
)
TWO_BEAMS = replace(UNIT_4, joint="interior")
LOAD_PER_SHEAR = 133 / 129.5


def stresses(specimen, shear, member, inches, side):
    """In ksi, for a column shear in kips."""
    places = np.array(inches) * INCH
    return 29_000 * renton.bar_strains(specimen, shear * KIP, member, places, side=side)


def test_printed_values_hold_and_misprints_do_not():
    found = list(checks())
    assert [each for each in found if each.holds == bool(each.misprint)] == []
    assert sum(each.holds for each in found) >= 110


def test_unit_4_has_his_loads_and_stiffnesses():
    found = renton.theory(UNIT_4)
    assert found.cracking_shear == approx(10.0 * KIP / LOAD_PER_SHEAR, rel=0.01)
    assert found.yield_shear == approx(1808 / 54 * KIP, rel=0.01)
    assert found.ultimate_shear == approx(35.0 * KIP, rel=0.005)
    assert found.yield_member == "column"
    per_pound = LOAD_PER_SHEAR * 129.5**2 / 129**3  # from Table B.5's Δv2 to drift
    for stiffness, rotation, bending in (
        (found.uncracked_stiffness, 5.23e-8, 8.47e-6),
        (found.cracked_stiffness, 9.04e-8, 13.28e-6),
    ):
        assert KIP / 1000 / stiffness == approx(rotation + bending * per_pound, rel=0.01)


def test_unit_4_has_his_joint():
    found = MODEL.predict(UNIT_4)
    value = {key: detail.value for key, detail in found.details.items()}
    stress = 35.0 * LOAD_PER_SHEAR * 122 / 100.7
    shear = stress * 4.92 - 35.0
    assert found.shear_strength == approx(0.75 * 9 * 2 * 0.3068 * 45.4 * KIP, rel=0.001)
    assert value["joint_shear_at_ultimate"] == approx(shear * KIP, rel=0.01)
    assert value["hoops_by_method_f"] == approx(250.7 / shear, rel=0.01)
    assert value["hoops_by_method_a"] == approx(250.7 * 12.94 / 20.8 / (shear - 67.2), rel=0.01)
    assert value["bond_stress"] == approx(9.79 * stress * PSI, rel=0.01)
    assert np.tan(2 * value["crack_angle"]) == approx(2 * shear / 148, rel=0.01)


def test_two_beams_each_take_half_the_load():
    found = renton.theory(TWO_BEAMS)
    assert found.cracking_shear == approx(15.2 * KIP, rel=0.01)  # now in the column
    bending = 13.28e-6 * LOAD_PER_SHEAR * 129.5**2 / 129**3 / 2
    assert KIP / 1000 / found.cracked_stiffness == approx(9.04e-8 + bending, rel=0.01)


@pytest.mark.parametrize(("joint", "bars"), [("interior", 7), ("exterior", 3)])
def test_weak_beams_hinge_near_their_steel_couple(joint, bars):
    found = renton.theory(replace(J1, joint=joint))
    couple = bars * 380.13 * 450 * 360 / 1800 * 2000 / 2800
    assert found.yield_member == "beam"
    assert found.cracking_shear < found.yield_shear < found.ultimate_shear
    assert couple < found.ultimate_shear < 1.06 * couple


def test_beam_bars_follow_the_moment_and_shed_stress_along_the_hook():
    face = 20 * LOAD_PER_SHEAR * 122 / 100.7
    top = stresses(UNIT_4, 20, "beam", [-0.5, 7.5, 68.5, 129.5], "top")
    assert top == approx([0.75 * face, face, face / 2, 0], rel=0.01, abs=1e-9)
    assert stresses(UNIT_4, 20, "beam", [7.5], "bottom") == approx([-0.37 * face], rel=0.02)
    assert stresses(UNIT_4, -20, "beam", [7.5], "bottom") == approx([face], rel=0.01)


def test_a_bar_through_an_interior_joint_goes_from_tension_to_compression():
    face = 10 * LOAD_PER_SHEAR * 122 / 100.7
    found = stresses(TWO_BEAMS, 20, "beam", [-7.5, 0, 7.5], "top")
    assert found == approx([-0.37 * face, 0.315 * face, face], rel=0.02)


def test_column_bars_match_table_b8_with_the_greater_load_on_the_propping_side():
    inner = stresses(UNIT_4, 23.2, "column", [-12.5, 12.5], "inner")
    outer = stresses(UNIT_4, 23.2, "column", [-12.5, 12.5], "outer")
    assert inner == approx([-17.2, 21.62], rel=0.03)
    assert outer == approx([17.84, -16.66], rel=0.03)
    assert stresses(UNIT_4, -23.2, "column", [12.5, -12.5], "inner") == approx(inner)
    assert stresses(UNIT_4, 0, "column", [40], "inner") == approx([-7.8 * 0.578], rel=0.01)


def test_strain_is_unknown_past_yield_and_off_the_member():
    found = stresses(UNIT_4, 45, "beam", [-30, 0, 7.5, 100, 140, nan], "bottom")
    assert np.isnan(found).tolist() == [True, True, True, False, True, True]


@pytest.mark.parametrize("specimen", [UNIT_4, J1])
@pytest.mark.parametrize("shear", [5e4, -5e4])
def test_the_deflected_shape_agrees_with_the_stiffness(specimen, shear):
    length, half = specimen.beam.length, specimen.column.height / 2
    root, tip = renton.deflected_shape(specimen, shear, "beam", [0.01, length])
    assert tip == approx(-shear / renton.theory(specimen).cracked_stiffness * length)
    foot, near, head = renton.deflected_shape(specimen, shear, "column", [-half, 0.01, half])
    assert (foot, head) == (0, 0)
    assert near == approx(-root, rel=1e-3)  # the joint stays square
    assert near * shear > 0


def test_the_other_beam_of_an_interior_joint_rises():
    left, right = renton.deflected_shape(J1, 5e4, "beam", [-2000, 2000])
    assert left == approx(-right)
    assert left > 0


@pytest.mark.parametrize(("member", "side"), [("slab", "top"), ("beam", "inner")])
def test_unknown_bars_are_refused(member, side):
    with pytest.raises(ReductionError, match="not '"):
        renton.bar_strains(J1, 1e4, member, [0.0], side=side)


@pytest.mark.parametrize(("moment", "load"), [(2e8, 5e5), (1e7, 3e6), (1e7, -9e5), (-9e7, 0)])
def test_cracked_stresses_are_in_equilibrium(moment, load):
    section = J1.beam_section(top_in_tension=True)
    found = renton.cracked_stresses(section, 7, moment, load)
    depths = (np.arange(4500) + 0.5) / 10
    forces = [*(30 * np.maximum(0, found.at(depths)))]
    forces += [7 * layer.area * found.at(layer.depth) for layer in section.layers]
    arms = 225 - np.array([*depths, *(layer.depth for layer in section.layers)])
    assert (sum(forces), arms @ forces) == approx((load, moment), rel=1e-4, abs=5)


def test_bars_at_the_neutral_axis_take_what_is_left():
    section = Section(400, 400, (Layer(50, 1000, 400), Layer(350, 1000, 400)), 30)
    found = renton.ultimate_strength(section, 0.0)
    assert found.neutral_axis == approx(50)
    assert found.moment == approx(0.85 * 30 * 400 * 42.5 * (50 - 21.25) + 400e3 * 300)


def test_inner_bars_do_not_all_yield():
    # With c = 200 mm the block is 167.14 mm deep, the outer bars yield and the middle row is idle.
    section = Section(400, 400, tuple(Layer(depth, 1000, 400) for depth in (50, 200, 350)), 30)
    block = 0.85 * 30 * 400 * 167.143
    found = renton.ultimate_strength(section, block)
    assert found.neutral_axis == approx(200, rel=1e-5)
    assert found.moment == approx(block * (200 - 83.571) + 400e3 * 300, rel=1e-5)


def test_a_column_above_its_balanced_load_crushes_first():
    specimen = AWKWARD["great compression"]
    moment = flexural_strength(specimen.column_section, specimen.axial_load).moment
    assert renton.ultimate_strength(specimen.column_section, specimen.axial_load).moment == moment
    found = MODEL.predict(specimen)
    assert found.details["column_ductility"].value is None
    assert "balanced" in found.warnings[0]


def test_the_more_heavily_loaded_column_governs_above_the_balanced_load():
    specimen = replace(UNIT_4, axial_load=700 * KIP)
    shear = renton.theory(specimen).ultimate_shear
    below = flexural_strength(specimen.column_section, 700 * KIP + shear * LOAD_PER_SHEAR)
    assert shear * 54 * INCH == approx(below.moment, rel=0.01)


def test_cracks_flatten_from_compression_to_tension():
    angles = [degrees(renton.crack_angle(1, stress)) for stress in (2, 0, -2)]
    assert angles == approx([22.5, 45, 67.5])


def test_what_has_no_value_says_why():
    bare = MODEL.predict(AWKWARD["no hoops"])
    assert bare.shear_strength is None
    assert "without hoops" in bare.warnings[0]
    assert MODEL.predict(AWKWARD["great tension"]).details["cracking_shear"].value is None


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"joint": "knee"}, "continues above"),
        ({"axial_load": -3e6}, "tension alone"),
        ({"axial_load": 9e6}, "crushes"),
        ({"axial_load": nan}, "needs axial_load"),
    ],
)
def test_refusals(change, reason):
    with pytest.raises(NotApplicable, match=reason):
        renton.theory(replace(J1, **change))


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_specimens(name):
    assert_sound_or_refused(MODEL, AWKWARD[name])


def test_every_seeded_specimen_with_a_column_above_has_an_answer():
    for specimen in seeded_specimens(200):
        assert_sound_or_refused(MODEL, specimen)
        if specimen.joint != "knee":
            found = renton.theory(specimen)
            assert 0 < found.yield_shear <= found.ultimate_shear
            assert 0 < found.cracked_stiffness < found.uncracked_stiffness


def blanked(table, prefix=""):
    for field in fields(table):
        name, value = prefix + field.name, getattr(table, field.name)
        if is_dataclass(value):
            yield from (replace(table, **{field.name: each}) for each in blanked(value, name + "."))
        elif field.default is nan and name not in MODEL.needs:
            yield replace(table, **{field.name: nan})


@pytest.mark.parametrize("specimen", [J1, UNIT_4])
def test_only_the_needs_are_needed(specimen):
    for each in blanked(specimen):
        assert MODEL.predict(each).details["ultimate_shear"].value > 0
        assert_sound_or_refused(MODEL, each)
