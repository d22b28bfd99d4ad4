import pytest

from labdata.validation.ichinose import checks
from reduction.models import ichinose
from reduction.models.interface import NotApplicable
from tests.reduction.models.specimens import AWKWARD, J1, assert_sound_or_refused, with_a_blank

(MODEL,) = ichinose.MODELS


@pytest.mark.parametrize("check", list(checks()), ids=lambda check: check.quantity)
def test_printed_values(check):
    assert check.holds == (check.misprint is None)


def test_section_recovers_a_constructed_plane_of_strain():
    # 9 MPa at the face and the axis at 150 mm: 202.5 kN of concrete, bars at 90 and -180 MPa.
    moment = 202.5e3 * 150 + (90e3 + 180e3) * 150
    forces = ichinose.column_bar_forces(moment, 112.5e3, 300, 400, 300, 1000)
    assert forces == pytest.approx((180e3, 90e3))


def test_equation_16_reduces_to_17_and_18():
    bars = ichinose.BarForces(450.0, 0.0)
    share = ichinose.required_hoop_force(600, 300, 0, 0, bars, 400, 500, 1) / 900
    assert share == pytest.approx(1 / 3 + 1 / 4)
    assert ichinose.simplified_hoop_share(1 / 3, 1.0) == pytest.approx(share)
    equal = ichinose.equal_steel_share(1 / 3, 0.4)
    assert ichinose.simplified_hoop_share(1 / 3, 0.4 + equal) == pytest.approx(equal)


def test_forces_of_a_specimen_by_hand():
    found = MODEL.predict(J1)
    assert found.shear_strength is None
    assert found.details["provided_hoop_force"].value == pytest.approx(502.65e3, rel=1e-4)
    assert found.details["joint_shear"].value == pytest.approx(1317.2e3 * 6 / 7, rel=1e-4)


@pytest.mark.parametrize("name", ["exterior", "knee"])
def test_only_interior_joints(name):
    with pytest.raises(NotApplicable, match="interior"):
        MODEL.predict(AWKWARD[name])


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_specimens(name):
    assert_sound_or_refused(MODEL, AWKWARD[name])


def test_fields_that_are_not_needed_may_be_blank():
    for specimen in with_a_blank(MODEL):
        assert MODEL.predict(specimen).details
        assert_sound_or_refused(MODEL, specimen)
