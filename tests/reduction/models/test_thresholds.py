"""The limits and defaults of the models, each tried just inside and just outside."""

from dataclasses import replace
from math import nan, pi, sqrt

import pytest
from pytest import approx

from reduction import indices
from reduction.models import (
    aci_318_19,
    aci_352r_02,
    catalogue,
    corley_hanson,
    eurocode_8,
    fema_356,
    ichinose,
    kim_lafave,
    mcft,
    membrane,
    nzs_3101_1995,
    renton,
)
from reduction.models.biddah_ghobarah import bond_slip, element, shear, truss
from reduction.models.interface import NotApplicable
from reduction.models.renton.frame import Frame
from reduction.section import Layer, Section, block_factor, flexural_strength
from reduction.specimen import Bars, Beam, Hoops
from tests.reduction.models.specimens import J1

PSI, BAR, HOOP = 0.00689475729, pi * 121, pi * 25
EXTERIOR = replace(J1, joint="exterior")
SIDES = (0.99, 1.01)


def changed(specimen=J1, **parts):
    """`beam={"width": 250}` changes that field of that part."""
    return replace(
        specimen,
        **{
            name: replace(getattr(specimen, name), **value) if isinstance(value, dict) else value
            for name, value in parts.items()
        },
    )


def predict(name, specimen=J1, **parts):
    return catalogue.predict(catalogue.MODELS[name], changed(specimen, **parts))


def warns(words, name, specimen=J1, **parts):
    return any(words in each for each in predict(name, specimen, **parts).warnings)


def test_the_ash_ratios_lower_limit_and_its_halving():
    required = 0.09 * 100 * 560 * 30 / 400  # 0.3 (Ag / Ac - 1) is only 0.044
    given = (300, 100, 400, 600, 600, 20, 30)
    assert indices.ash_ratio(*given) == approx(300 / required)
    assert indices.ash_ratio(*given, confined=True) == approx(600 / required)
    assert changed(transverse_beams=2).ash_ratio == approx(2 * J1.ash_ratio)


def test_a_transverse_beam_confines_from_three_quarters():
    found = [changed(transverse_beams=2, transverse_beam_width=300 * k) for k in SIDES]
    assert [each.confining_transverse_beams for each in found] == [0, 2]


def test_the_mean_of_two_beams():
    other = Beam(200.0, 350.0, 1000.0, 260.0, Bars(2, 22.0, 450.0, 45.0), J1.beam.bottom_bars)
    mean = J1.beam.mean_with(other)
    assert (mean.width, mean.depth, mean.length, mean.lever_arm) == (250, 400, 1500, 310)
    assert (mean.top_bars.area, mean.bottom_bars.area) == approx((3 * BAR, 3 * BAR))
    # Eq. 5.25 is in proportion to the mean of the widths: 350 mm against 300 mm.
    assert warns("by 17%", "kim_lafave_5_25", beam=mean, unlike_beams=(J1.beam, other))


def test_many_intermediate_bars_lie_in_pairs():
    column = replace(J1.column, bars=replace(J1.column.bars, count=28))
    assert column.row_areas == approx([4 * BAR, *[2 * BAR] * 10, 4 * BAR])


def test_the_stress_block_and_an_elastic_bar():
    assert [block_factor(each) for each in (20, 42, 70)] == approx([0.85, 0.75, 0.65])
    # With c = 200 mm, a bar at 250 mm has a strain of 0.003 / 4, and so 150 MPa.
    block = 0.85 * 20 * 300 * 170
    found = flexural_strength(Section(300, 400, (Layer(250, 1000, 400),), 20), block - 150e3)
    assert (found.neutral_axis, found.moment) == approx((200, block * 115 + 150e3 * 50))


def test_aci_352s_factors_width_and_detailing():
    knee = [aci_352r_02.strength_factor(2, n, continuous_column=False) for n in (2, 0)]
    assert knee == [1.25, 1.00]
    assert aci_352r_02.joint_width(200, 1000, 400) == approx(200 + 2 * 0.5 * 400 / 2)
    for diameter, greatest in ((22.0, 6 * 22), (32.0, 150)):
        column = {"width": 900, "depth": 900, "bars": Bars(12, diameter)}
        assert aci_352r_02.spacing_ratio(changed(column=column)) == approx(80 / greatest)
    knee = aci_352r_02.moment_ratio(changed(joint="knee"))
    assert aci_352r_02.moment_ratio(EXTERIOR) == approx(2 * knee)


def test_aci_318_19s_roof_joint_and_eccentricity():
    roof = {"column_continuous": False, "beam_continuous": True}
    found = [aci_318_19.strength_factor(**roof, confined=each) for each in (False, True)]
    assert found == approx([12 * sqrt(PSI), 15 * sqrt(PSI)])
    assert predict("aci_318_19", eccentricity=199.0).joint_area == approx(2 * 400)
    assert [warns("overhangs", "aci_318_19", eccentricity=50 * k) for k in SIDES] == [False, True]


def test_nzs_3101s_width_and_eurocode_2s_high_strength_concrete():
    assert nzs_3101_1995.joint_width(200, 900, 400) == 400
    assert eurocode_8.tensile_strength(52.0) == approx(2.12 * 1.94591)  # ln 7


def test_fema_356s_steps():
    assert [fema_356.strength_factor("knee", 2, 0.003 * k) for k in SIDES] == [0.33, 0.67]
    found = [fema_356.conforms(changed(hoops={"spacing": 400 / 3 * k})) for k in SIDES]
    assert found == [True, False]


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [
        ("f'c", 19, 117),
        ("JI", 0.0085, 0.2582),
        ("BI", 0.087, 1.078),
        ("1 - e/bc", 0.69, 1),
        ("hb/hc", 0.8, 2),
        ("bb/bc", 0.39, 1),
        ("Ash ratio", 0.09, 3.54),
    ],
)
def test_the_range_of_kim_and_lafaves_tests(name, least, most):
    def outside(value):
        v = {"f'c": 30, "JI": 0.05, "BI": 0.3, "Ash ratio": 1, "1 - e/bc": 1, name: value}
        joint = kim_lafave.Joint(
            "interior", v["f'c"], v["JI"], v["BI"], v["Ash ratio"], 0, 1 - v["1 - e/bc"]
        )
        return name in kim_lafave.outside_fitted_range(joint, v.get("hb/hc", 1), v.get("bb/bc", 1))

    found = [outside(end * k) for end in (least, most) for k in SIDES]
    assert found == [True, False, False, True]


def test_the_range_of_spacing_and_the_least_confinement():
    for ratio, expected in ((0.36, [True, False]), (2.14, [False, True])):
        hoops = [{"sets": 2, "spacing": 100 * ratio * k} for k in SIDES]
        assert [warns("Spacing", "kim_lafave_full", hoops=each) for each in hoops] == expected
    few, enough = ({"legs": 4 * 0.7 * k / J1.ash_ratio} for k in SIDES)
    assert [warns("at least", "kim_lafave_5_16", hoops=h) for h in (few, enough)] == [True, False]
    assert predict("parra_montesinos_wight", hoops=enough)
    with pytest.raises(NotApplicable, match="confined"):
        predict("parra_montesinos_wight", hoops=few)


def test_the_modified_struts_curve_ends_at_twice_its_peak_strain():
    found = predict("parra_montesinos_wight_modified")
    assert found.curve[-1].strain == approx(2 * found.key_points["C"].strain)


def test_corley_and_hansons_limits():
    def detail(name, specimen=J1, **parts):
        return predict("corley_hanson", specimen, **parts).details[name].value

    strong = [{"yield_strength": 60_000 * PSI * k} for k in SIDES]
    assert [warns("60 ksi", "corley_hanson", hoops=each) for each in strong] == [False, True]
    thin = {"diameter": 6.0, "legs": 4.1}  # three hoops across the core
    one = 3.5 * 36 * 400 / ((400**2 / 340**2 - 1) * 34 * 340 / 3)
    assert detail("confinement_spacing", hoops=thin) == approx(one)
    assert detail("confinement_spacing", hoops=thin, transverse_beams=2) == approx(2 * one)
    assert detail("confinement_spacing", hoops={"diameter": 16.0}) == approx(4 * 25.4)
    top = {"top_bars": replace(J1.beam.top_bars, yield_strength=550.0)}
    lengths = [detail("top_anchorage", beam=top | {"depth": 45 + 304.8 * k}) for k in SIDES]
    assert lengths[1] / lengths[0] == approx(38 / 27)
    ratio = detail("top_anchorage_ratio", EXTERIOR, beam=top | {"anchorage": 300.0})
    assert ratio == approx((300 + 15 * 22) / lengths[1])


def test_corley_and_hansons_equation_3_in_a_knee_joint():
    pull = 4 * BAR * 450
    moment = pull * 360 / 2800 / 0.9 * (2800 - 225)
    stress = 1.9 * sqrt(34 / PSI) + 2500 * 4 * BAR / (400 * 349) * pull * 349 / moment
    found = corley_hanson.predict(changed(joint="knee", axial_load=0.0))
    assert found.details["concrete_shear"].value == approx(stress * PSI * 400 * 349)


def test_ichinoses_uncracked_and_wholly_cracked_columns():
    # Uncracked: A = 160,000 + 30,000 mm², and I = 400⁴ / 12 + 30,000 × 150².
    mean, bending = 3e6 / 190e3, 2e7 * 150 / (400**4 / 12 + 30e3 * 150**2)
    found = ichinose.column_bar_forces(2e7, 3e6, 400, 400, 300, 1000)
    assert found == approx((15e3 * (bending - mean), 15e3 * (bending + mean)))
    # In tension the bars alone carry N / 2 ± M / jc.
    assert ichinose.column_bar_forces(3e6, -4e5, 400, 400, 300, 1000) == approx((21e4, -19e4))


def test_ichinoses_equation_16_for_a_specimen():
    top, bottom = 1.1 * 450 * 4 * BAR, 1.1 * 450 * 3 * BAR
    column = (top + bottom) * 360 / 2800 / 0.9
    beam, aspect = column * 0.7, 298 / 360
    pull, push = ichinose.column_bar_forces(column * 1175, 5e5, 400, 400, 298, 4 * BAR)
    clamping = 4 * BAR * 450 + 5e5 + 2 * pull - beam - (top + bottom - column) / aspect
    bond = pull + push - beam
    required = (top + 3 * bottom) / 2 - column - aspect * bond * (1 - bond / clamping)
    assert predict("ichinose").details["required_hoop_force"].value == approx(required)


def test_ichinoses_strut_b_turns_negative_with_few_bottom_bars():
    seen = set()
    for count in range(100, 300, 2):
        bottom = replace(J1.beam.bottom_bars, count=count / 100)
        found = predict("ichinose", beam={"bottom_bars": bottom})
        value = {key: each.value for key, each in found.details.items()}
        column = 1.1 * 450 * BAR * (4 + bottom.count) / 7
        bond = value["column_bar_tension"] + value["column_bar_compression"] - 0.7 * column
        negative = 2 * 1.1 * bottom.yield_force - column < 298 / 360 * bond
        assert any("Strut action B" in each for each in found.warnings) == negative
        seen.add(negative)
    assert seen == {True, False}


def test_the_membranes_defaults():
    steel = mcft.joint_membrane(changed(hoops=Hoops(sets=0))).x
    assert steel.crack_spacing == 1.5 * 360
    assert membrane.Membrane(30.0, steel, steel).aggregate_size == 19
    light = membrane.Steel(0.0005, 300.0, 100.0)
    assert mcft.response(membrane.Membrane(100.0, light, light))[-1].strain_1 == approx(0.05)


def test_biddah_and_ghobarahs_panel():
    panel = shear.panel_of(J1)
    assert (panel.aggregate_size, panel.tension_factor) == (20, 0.7)
    assert panel.concrete_modulus == approx(34_000)
    assert truss.crack_spacing(0.6, 0.8, None) == 300
    assert truss.softened_compression(30.0, 0.0, 0.002, 0.002) == 30
    assert shear.slab_factor(interior=False) == 1.05
    # Eq. 24, with transverse beams taken as 3/4 of the column's depth.
    assert shear.shear_spring(changed(transverse_beams=2)).factor == approx(1 + 0.35 * 0.75)
    assert "as deep" in " ".join(predict("biddah_ghobarah", transverse_beams=2).assumptions)


@pytest.mark.parametrize(("k", "spacings"), [(0.99, (0.9 * 405, 0.9 * 349)), (1.01, (80, 298 / 3))])
def test_biddah_and_ghobarahs_bars_control_the_cracks_from_a_ratio_of_0_004(k, spacings):
    # So weak that the hoops do not meet Eq. 4.
    hoops = {"legs": k * 0.004 * 400 * 80 / HOOP, "yield_strength": 50.0}
    bars = replace(J1.column.bars, one_area=k * 0.004 * 400 * 298 / 3 / 2)
    panel = shear.panel_of(changed(hoops=hoops, column={"bars": bars}))
    assert panel.crack_spacings == approx(spacings)


def test_biddah_and_ghobarahs_anchorage():
    bars = J1.beam.top_bars
    assert element.default_anchorage(J1, bars) == approx((400 + 225, 200))
    assert element.default_anchorage(EXTERIOR, bars) == approx((349 + 12 * 22, 349))
    long = bond_slip.Anchorage(5000.0, 5000.0)
    *_, yielding, last = bond_slip.slip_spring(bars, 360.0, 34.0, 2e5, long)
    assert last.moment == approx(1.25 * yielding.moment)


def test_rentons_cracking_of_two_beams():
    even = changed(beam={"bottom_bars": J1.beam.top_bars})
    n = 200_000 / (33 * 144**1.5 * sqrt(34 * PSI))
    moment = 7.5 * sqrt(34 * PSI) * (300 * 450**3 / 12 + n * 8 * BAR * 180**2) / 225
    assert renton.theory(even).cracking_shear == approx(2 * moment / 1800 * 2000 / 2800)


def test_rentons_column_is_cracked_at_two_thirds_of_the_ultimate_load():
    frame = Frame(J1)
    moment = 2 / 3 * frame.ultimate_shear() * 1175
    axis = renton.cracked_stresses(frame.column, frame.ratio, moment, 5e5).neutral_axis
    assert frame.cracked_column() == approx(renton.cracked_inertia(frame.column, frame.ratio, axis))


def test_rentons_pulled_bars_are_those_in_the_far_half():
    bars = Bars.of(J1.beam.top_bars, Bars(2, 22.0, 450.0, 215.0))
    frame = Frame(changed(beam={"top_bars": bars}))
    assert [len(frame.pulled_bars(top_in_tension=top)) for top in (True, False)] == [2, 1]


def test_rentons_shapes_and_squash_load():
    near, halfway = renton.deflected_shape(J1, 1e5, "column", [1e-3, 700])
    assert halfway == approx(near / 1e-3 * 700 * 0.5 * 0.75, rel=1e-5)
    inside, outside = renton.deflected_shape(EXTERIOR, 1e5, "beam", [-199, -201])
    assert (inside > 0, outside) == (True, approx(nan, nan_ok=True))
    squash = 0.85 * 34 * 400**2 + 12 * BAR * 450
    with pytest.raises(NotApplicable, match="crushes"):
        renton.ultimate_strength(J1.column_section, 1.001 * squash)
