"""A quick slice of the proving ground's DEMEC sheets."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.trust.demec.legs import over_studs
from benchmarks.trust.demec.slips import SLIPS
from benchmarks.trust.demec.trial import run, slip_of
from reduction import bowing, demec_checks


@pytest.mark.parametrize("seed", range(8))
def test_a_sound_sheet_raises_nothing(seed):
    outcome = run(seed, None)
    assert outcome.verdict == "right", outcome.account


@pytest.mark.parametrize("seed", range(len(SLIPS)), ids=slip_of)
def test_a_spoilt_sheet_is_not_silently_wrong(seed):
    outcome = run(seed, SLIPS[slip_of(seed)])
    assert outcome.verdict in ("right", "warned", "doubted"), outcome.account


def small_slip(test, *_):
    test.columns["H2 N"][8] += 40
    return "H2 N at stage 8"


def test_the_trial_sees_a_slip_that_is_not_caught(monkeypatch):
    monkeypatch.setattr(demec_checks, "suspects", lambda *_: [])
    assert run(1, small_slip).verdict == "silently wrong"


def test_a_doubt_about_one_hoop_excuses_no_other(monkeypatch):
    shift = demec_checks.Suspect("h3n", 5, "shift", 30)
    monkeypatch.setattr(demec_checks, "suspects", lambda *_: [shift])
    assert run(1, None).verdict == "doubted"
    assert run(1, small_slip).verdict == "silently wrong"


def test_the_traced_leg_gives_rentons_over_reading():
    assert over_studs(0, 0.01, "arc", 11, 0, 4, 0.5) == approx(330e-6, rel=0.01)


@pytest.mark.parametrize("shape", bowing.SHAPES)
@pytest.mark.parametrize("centre", [0, 45, 99])
def test_the_over_reading_of_each_shape_is_that_of_the_traced_leg(shape, centre):
    curvature = bowing.mean_curvature(shape, centre / 300, 100 / 300)
    traced = over_studs(0, 0.05, shape, 300, centre, 100, 12.7)
    assert bowing.bowing_error(0.05, 12.7, 300, curvature) == approx(traced, rel=0.01)


def test_a_leap_that_every_gauge_shares_is_no_slip_of_the_standard_bar():
    load, days = np.tile([0.0, 10, 20], 4), np.zeros(12)
    knock = 30.0 * (np.arange(12) == 7)
    steady = [800 + load, 700 + 2 * load]
    assert demec_checks.standard_slips(850 + knock, steady, [load], days) == [7]
    assert demec_checks.standard_slips(850 + knock, [g + knock for g in steady], [load], days) == []
