import pytest

from labdata.validation.corley_hanson import checks
from reduction.models import corley_hanson
from reduction.models.corley_hanson import INCH, PSI
from tests.reduction.models.specimens import AWKWARD, J1, assert_sound_or_refused, with_a_blank

(MODEL,) = corley_hanson.MODELS
POUND = 4.44822


def test_printed_values():
    assert [check for check in checks() if not check.holds] == []


def test_equation_3_applies_only_at_low_axial_load():
    given = (
        15 * INCH,
        15 * INCH,
        12.75 * INCH,
        4900 * PSI,
        0.024,
        2e5 * POUND,
        1.8e6 * POUND * INCH,
    )
    assert corley_hanson.low_axial_concrete_shear(*given, 640e3 * POUND) is None
    by_hand = 15 * 12.75 * 0.85 * (133 + 85) * POUND
    assert corley_hanson.low_axial_concrete_shear(*given, 0) == pytest.approx(by_hand, rel=1e-5)


def test_spiral_ratio_by_hand():
    assert corley_hanson.spiral_ratio(1.4, 30, 300) == pytest.approx(0.018)


def test_a_specimen_by_hand():
    # Eq. 3 governs: 133.4 psi, and 2500 x 0.010892 x 1026.4 x 349 / (201.0e3 - 78.19e3) = 79.4 psi.
    concrete, hoops = 212.85 * PSI * 400 * 349, 314.16 * 400 * 349 / 80
    assert MODEL.predict(J1).shear_strength == pytest.approx(concrete + hoops, rel=1e-3)
    # Eq. 6: 3.5 x 100 x 400 / (0.3841 x 34 x 170).
    assert MODEL.predict(J1).details["confinement_spacing"].value == pytest.approx(63.06, abs=0.1)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_specimens(name):
    assert_sound_or_refused(MODEL, AWKWARD[name])


def test_fields_that_are_not_needed_may_be_blank():
    for specimen in with_a_blank(MODEL):
        assert MODEL.predict(specimen).details
        assert_sound_or_refused(MODEL, specimen)
