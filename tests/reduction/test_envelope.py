import numpy as np
import pytest
from pytest import approx

from reduction import ReductionError, analyse
from reduction.cycles import peak_curves
from tests.builders import elastic_plastic, polyline, protocol, says

METHODS = ["park", "equal_energy", "eeep", "general_yield", "farthest_point"]
BACKBONE = [(0, 0), (1, 40), (4, 90), (10, 100), (20, 70)]


def envelope_of(path):
    return analyse(*polyline(path)).positive.envelope


def test_the_knee_inside_the_first_run_and_a_peak_before_the_reversal_are_kept():
    envelope = envelope_of([(0, 0), (1, 40), (5, 100), (8, 90), (4, 0)])
    assert list(zip(envelope.x, envelope.y, strict=True)) == [(0, 0), (1, 40), (5, 100), (8, 90)]


def test_the_dip_on_reloading_is_bridged():
    envelope = envelope_of([(0, 0), (4, 80), (1, 0), (4, 60), (6, 90), (8, 100), (3, 0)])
    assert envelope.y_at(5) == approx(85)


def test_a_repeat_that_overshoots_slightly_is_not_a_loss_of_strength():
    found = analyse(*polyline([(0, 0), (10, 100), (4, 0), (10.3, 70), (5, 0)]))
    assert found.positive.envelope.x[-1] == 10
    assert not found.positive.ultimate.reached


def test_a_sudden_loss_within_a_run_is_not_bridged():
    path = [(0, 0), (10, 100), (4, 0), (10, 95), (11, 96), (12, 40), (30, 35)]
    assert analyse(*polyline(path)).positive.ultimate.displacement == approx(11 + 16 / 56)


def test_relaxation_in_holds_leaves_no_notch():
    hold = [(12, 94), (12.01, 78), (12.5, 92.5)]
    path = [(0, 0), (10, 100), *hold, (20, 70), (20.02, 62), (15, 0)]
    direction = analyse(*polyline(path)).positive
    assert direction.ultimate.displacement == approx(10 + 20 / 3)
    assert direction.envelope.y[-1] == approx(70)


def test_a_peak_reached_in_a_repeat_is_held():
    envelope = envelope_of([(0, 0), (10, 100), (4, 0), (9.9, 115), (4, 0), (20, 110), (12, 0)])
    assert (envelope.x[envelope.peak], envelope.y.max()) == approx((9.9, 115))
    assert envelope.y[envelope.peak :].min() == approx(110)


def test_curves_through_the_peaks_of_each_repeat():
    found = analyse(*protocol([5, 5, 10, 10, 3, 20], 6000))
    curves = peak_curves(found.runs, found.levels, -1)
    assert {repeat: [run.cycle for run in runs] for repeat, runs in curves.items()} == {
        1: [1, 3, 6],
        2: [2, 4],
    }


@pytest.mark.parametrize("step", [0.05, 1.0])
def test_an_elastic_plastic_loop_has_ductility_4_by_every_method(step):
    found = analyse(*elastic_plastic([4, -4, 4], step), yield_displacement=1.0)
    for direction in (found.positive, found.negative):
        assert direction.ductility == approx(dict.fromkeys([*METHODS, "given"], 4))
    assert says(found.notes, "lower bound")
    assert says(found.notes, "first negative run", "estimate")
    assert found.warnings == found.doubts == ()


def test_each_yield_method_by_hand():
    direction = analyse(*polyline(BACKBONE)).positive
    ultimate = 10 + 20 / 3
    to_peak = 20 + 195 + 570
    eeep = ultimate - (ultimate**2 - 2 * (to_peak + 90 * 20 / 3) / 40) ** 0.5
    assert (direction.ultimate.displacement, direction.ultimate.reached) == (approx(ultimate), True)
    assert {name: point.displacement for name, point in direction.yield_points.items()} == approx(
        {
            "park": 3.1 / 0.75,
            "equal_energy": 2 * (1000 - to_peak) / 100,
            "eeep": eeep,
            "general_yield": 2.5 * 100 / 65,
            "farthest_point": 4,
        }
    )
    assert direction.yield_points["eeep"].force == approx(40 * eeep)


def test_ultimate_at_85_percent():
    assert analyse(
        *polyline(BACKBONE), ultimate_ratio=0.85
    ).positive.ultimate.displacement == approx(15)


def test_eeep_falls_back_to_85_percent_and_says_so():
    point = analyse(*polyline([(0, 0), (8, 40), (9, 100), (10, 100)])).positive.yield_points["eeep"]
    assert (point.force, point.displacement) == approx((85, 17))
    assert "85%" in point.note


@pytest.mark.parametrize(
    "setting", [{"ultimate_ratio": 80}, {"yield_method": "given"}, {"yield_method": "prak"}]
)
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(ReductionError, match=r"ultimate_ratio|yield"):
        analyse(*polyline(BACKBONE), **setting)


def test_series_of_different_lengths_are_refused():
    with pytest.raises(ReductionError, match="one length"):
        analyse(np.arange(5), np.arange(6))
