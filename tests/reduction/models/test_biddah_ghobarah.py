from dataclasses import replace
from math import nan, pi, sqrt

import numpy as np
import pytest

from reduction.models import biddah_ghobarah as bg
from reduction.models.biddah_ghobarah import bond_slip, truss
from reduction.models.biddah_ghobarah.bond_slip import ORIGIN, SpringPoint
from reduction.models.biddah_ghobarah.truss import Steel
from reduction.models.interface import NotApplicable
from reduction.specimen import Bars
from tests.reduction.models.specimens import (
    AWKWARD,
    J1,
    assert_sound_or_refused,
    seeded_specimens,
    with_a_blank,
)

(MODEL,) = bg.MODELS
BARS, AREA = Bars(4, 24.0, 400.0, 50.0, 600.0), 576 * pi  # Ls is 400 mm in 25 MPa concrete


@pytest.mark.parametrize("name", ["no axial load", "axial tension", "no hoops", "exterior"])
def test_every_state_is_in_equilibrium_and_compatible(name):
    panel = bg.panel_of(AWKWARD[name])
    for state in bg.trace(panel).states:
        half = state.shear_strain / 2
        strains, axes = np.linalg.eigh([[state.strain_x, half], [half, state.strain_y]])
        assert strains == pytest.approx([-state.strain_2, state.strain_1])
        stress = axes @ np.diag([-state.stress_2, state.stress_1]) @ axes.T
        stress[0, 0] += panel.horizontal.ratio * np.clip(2e5 * state.strain_x, -400, 400)
        stress[1, 1] += panel.vertical.ratio * np.clip(2e5 * state.strain_y, -450, 450)
        applied = [0, state.shear_stress, state.shear_stress, -panel.axial_stress]
        assert stress.ravel() == pytest.approx(applied, abs=34 * truss.RESIDUAL)


def test_residual_sees_a_wrong_state():
    panel = bg.panel_of(J1)
    peak = bg.trace(panel).peak
    assert bg.residual(panel, peak._replace(stress_2=1.01 * peak.stress_2)) > 1e-4
    assert bg.residual(panel, peak._replace(shear_strain=1.01 * peak.shear_strain)) > 1e-4


def test_light_steel_reaches_the_plastic_strength_and_fails_in_tension():
    found = bg.trace(bg.Panel(60, 0, Steel(0.002, 400), Steel(0.004, 400), tension_factor=0))
    assert found.peak.shear_stress == pytest.approx(sqrt(0.8 * 1.6), rel=1e-5)
    assert not found.crushes
    assert found.failure.strain_x == pytest.approx(0.03, rel=1e-3)
    assert found.yielding.strain_x == pytest.approx(0.002, rel=1e-3)


def test_heavy_steel_crushes_the_struts():
    found = bg.trace(bg.Panel(20, 0, Steel(0.06, 500), Steel(0.06, 500)))
    assert found.crushes
    assert found.yielding is None
    assert found.failure.strain_2 == 0.002
    assert found.failure.sine_squared == pytest.approx(0.5)


def test_cracking_follows_mohrs_circle():
    found = bg.trace(bg.Panel(25, 4.0, Steel(0, 0), Steel(1e-6, 400)))
    assert found.cracking.shear_stress == pytest.approx(sqrt(1.65 * 5.65), rel=1e-4)


def test_concrete_laws_by_hand():
    assert truss.cracked_tension(25, 0.002, 0.7) == pytest.approx(0.5775)
    assert truss.tension_limit(25, 2, 0.9, 20) == pytest.approx(2.0)
    assert truss.required_tie_area(25, 300, 400, 100) == pytest.approx(40)
    assert truss.crack_spacing(0.6, 0.8, (300, 100)) == pytest.approx(100)
    assert truss.softened_compression(25, 0.01, 0.001, 0.002) == pytest.approx(7.5)


def test_it_converges_over_the_seeded_specimens():
    for specimen in seeded_specimens(500):
        found = MODEL.predict(specimen)
        assert found.details["residual"].value < truss.RESIDUAL
        assert (np.diff(found.curve, axis=0) > 0).all()


def test_transverse_beams_and_slab():
    plain = MODEL.predict(J1).key_points
    framed = replace(J1, transverse_beams=2, transverse_beam_width=200.0, slab=True)
    points = MODEL.predict(framed).key_points
    assert points["A"].force == pytest.approx(1.4 * plain["A"].force)
    assert points["C"].force == pytest.approx(1.175 * 1.1 * plain["C"].force)
    assert MODEL.predict(replace(J1, transverse_beams=1)).key_points == plain
    assert bg.transverse_beam_factor(2, 1, interior=True) == 1.3
    assert bg.transverse_beam_factor(2, 1, interior=False) == 1.4


def test_the_two_forms_of_equation_14_agree():
    first = AREA * 400 * 350**2 / bond_slip.elastic_slip(400, 24, 25)
    assert bond_slip.initial_stiffness(4, 24, 350, 25) == pytest.approx(first)


@pytest.mark.parametrize(
    ("limits", "length", "ratio"), [((900, 200), 200, 1.25), ((450, 200), 50, 1.025)]
)
def test_stiffness_after_yield_is_that_of_equations_17_and_18(limits, length, ratio):
    _, first, last = bg.slip_spring(BARS, 350, 25, 2e5, bg.Anchorage(*limits))
    printed = 2 * (ratio - 1) * AREA * 350**2 * 2e5 / (length * (2 + (ratio - 1) / 0.02))
    assert last.moment == pytest.approx(ratio * AREA * 400 * 350)
    assert (last.moment - first.moment) / (last.rotation - first.rotation) == pytest.approx(printed)


def test_pull_out_before_yield():
    _, last = bg.slip_spring(BARS, 350, 25, 2e5, bg.Anchorage(300, 200))
    assert last == pytest.approx((0.0015 * 300 / 2 / 350, AREA * 300 * 350))


def test_pinching():
    for interior, factors in ((True, [1, 0.75, 0.5]), (False, [1, 0.875, 0.75])):
        found = [bg.pinching_factor(at, 600, 400, interior=interior) for at in (300, 500, 700)]
        assert found == factors


def test_springs_combine():
    one, other = (ORIGIN, SpringPoint(1, 2), SpringPoint(5, 4)), (ORIGIN, SpringPoint(3, 3))
    assert bg.in_series(one, other) == ((0, 0), (3, 2), (6, 3))
    assert bg.element.in_parallel(one, other) == ((0, 0), (1, 3), (3, 6), (5, 7))


def test_springs_of_a_specimen():
    found = bg.springs(J1)
    assert found.shear[-1].moment == pytest.approx(420 * MODEL.predict(J1).shear_strength)
    assert found.bond_slip[1].moment == pytest.approx(7 * 121 * pi * 450 * 360)
    assert found.pinching == 1
    with pytest.raises(NotApplicable, match="height"):
        bg.springs(replace(J1, column=replace(J1.column, height=nan)))


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_specimens(name):
    assert_sound_or_refused(MODEL, AWKWARD[name])


def test_fields_that_are_not_needed_may_be_blank():
    for specimen in with_a_blank(MODEL):
        assert MODEL.predict(specimen).details
        assert_sound_or_refused(MODEL, specimen)
