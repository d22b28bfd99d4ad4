"""What the rig did decides the envelope and the counts, and a second opinion checks them."""

from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from reduction import Cycle, Direction, analyse
from reduction.diagonals import faces_step
from reduction.health import find_faults
from reduction.slips import find_slips
from tests.builders import elastic_plastic, polyline, protocol

BACKBONE = np.array([(0, 0), (10, 100), (30, 120), (60, 72)]).T
POINTS = np.array([2, 5, 10, 15, 20, 30, 40, 50, 60.0])


def doubted(found):
    return {each.about: each.other_value for each in found.doubts}


def loops(tips):
    """Straight to each (displacement, force) in turn, and back to zero load at a slope of 20."""
    return [(0, 0), *(vertex for x, y in tips for vertex in ((x, y), (x - y / 20, 0)))]


@pytest.mark.parametrize(
    "listed",
    [
        np.r_[-POINTS[::-1], 0, POINTS],
        np.r_[POINTS[::-1], -POINTS],
        np.r_[0, POINTS, 0, -POINTS],
        np.r_[0, POINTS, -POINTS[::-1], 0],
        np.r_[POINTS[::-1], 0, -POINTS[::-1], 0],
        np.c_[POINTS, -POINTS].ravel(),
        np.r_[0, np.c_[-POINTS, POINTS].ravel()],
    ],
)
@pytest.mark.parametrize("wiring", [1, -1])
def test_a_digitised_backbone_reduces_in_any_order(listed, wiring):
    found = analyse(listed, wiring * np.sign(listed) * np.interp(abs(listed), *BACKBONE))
    assert found.doubts == ()
    for side in (found.positive, found.negative):
        assert (side.peak_force, side.ultimate.displacement) == approx((120, 45))
        assert side.ductility["park"] == approx(3.75)


@pytest.mark.parametrize("per_leg", [20, 500])
def test_a_cliff_short_of_the_earlier_tip_is_not_bridged(per_leg):
    path = [*loops([(10, 100), (30, 120)]), (27, 110), (28, 80), (60, 85)]
    assert analyse(*polyline(path, per_leg)).positive.ultimate.displacement == approx(30, rel=0.05)


def test_a_run_that_still_gains_load_is_bridged_from_tip_to_tip():
    found = analyse(*polyline(loops([(10, 100), (30, 120), (60, 72)])))
    assert found.positive.ultimate.displacement == approx(45)


def test_a_flat_run_at_half_the_load_is_a_loss_with_the_bridge_as_its_other_value():
    found = analyse(*polyline([*loops([(10, 100), (30, 120)]), (27, 56), (60, 60)], 100))
    assert found.positive.ultimate.displacement == approx(30, rel=0.01)
    assert doubted(found) == {"directions.positive.ultimate": approx(42)}


def test_an_earlier_fall_from_a_lower_peak_is_a_doubt():
    found = analyse(*polyline([(0, 0), (10, 90), (20, 50), (40, 100), (50, 60)]))
    assert found.positive.ultimate.displacement == approx(45)
    assert doubted(found) == {"directions.positive.ultimate": approx(14.5)}


def test_a_repeat_that_carries_too_little_is_the_ultimate_in_any_cycle():
    record = polyline(loops([(10, 100), (30, 120), (30, 90), (60, 72)]))
    side = analyse(*record).positive
    assert (side.ultimate.displacement, side.ultimate_any_cycle.displacement) == approx((45, 30))
    assert analyse(*record, ductility_from="ultimate_any_cycle").positive.ductility[
        "park"
    ] == approx(30 / 12)


def test_a_small_trailing_cycle_is_no_ultimate_in_any_cycle():
    side = analyse(*polyline(loops([(10, 100), (30, 120), (27, 50), (60, 72)]))).positive
    assert side.ultimate_any_cycle.displacement == approx(45)


@given(share=st.floats(0.002, 0.03), lost=st.floats(0.1, 0.9), per_leg=st.integers(3, 60))
@settings(max_examples=40)
def test_a_gauge_that_runs_on_changes_no_envelope(share, lost, per_leg):
    path = [(0, 0)]
    for x in np.repeat(POINTS, 2):
        y = np.interp(x, *BACKBONE)
        for way in (1, -1):
            turn = [(x, y), (x * (1 + share), y * (1 - lost)), (x - y / 10, 0)]
            path += [(way * a, way * b) for a, b in turn]
    found = analyse(*polyline(path, per_leg))
    assert [side.ultimate.displacement for side in found.directions] == approx([45, 45])
    assert len(found.levels) == 9


@pytest.mark.parametrize("slope", [0.0, 0.2])
@pytest.mark.parametrize("seed", range(4))
def test_a_fat_loops_load_near_the_origin_is_no_first_loading(slope, seed):
    x, y = elastic_plastic([0.5, -0.5, 1, -1, 2, -2, 3, -3, 4, -4, 0], 0.02)
    noise = np.random.default_rng(seed).normal(0, 0.002, (2, len(x)))
    for side in analyse(x + noise[0], y - slope * x + noise[1]).directions:
        assert side.peak_force == approx(1 - slope, rel=0.02)
        assert side.ductility["park"] == approx(1.8 if slope else 4, rel=0.05)


@pytest.mark.parametrize("wiring", [1, -1])
def test_the_sign_holds_when_p_delta_turns_the_force(wiring):
    x, y = protocol(np.repeat([3, 6, 12, 25, 50, 100, 150], 2), 6000)
    found = analyse(x, wiring * (y - 2.5 * x))
    assert (found.force_sign, len(found.cycles)) == (wiring, 14)


def test_a_peak_that_is_a_spike_is_a_doubt():
    x, y = polyline(loops([(10, 100), (30, 120), (60, 72)]), 200)
    y[590:594] = 200
    assert doubted(analyse(x, y))["directions.positive.peak"] == approx(114, abs=2)


@given(st.lists(st.integers(2, 3), min_size=3, max_size=6), st.data())
@settings(max_examples=40)
def test_a_lost_half_cycle_disturbs_one_level(repeats, data):
    amplitudes = 4 * 1.4 ** np.arange(len(repeats))
    tips = [
        way * a for a, count in zip(amplitudes, repeats, strict=True) for way in (1, -1) * count
    ]
    del tips[data.draw(st.integers(0, len(tips) - 1))]
    found = analyse(*polyline(loops([(x, 100 * np.tanh(x / 10)) for x in tips])))
    assert [level.amplitude for level in found.levels] == approx(amplitudes)
    assert len(found.cycles) == sum(repeats) - 1


def test_two_and_a_half_cycles_a_level_pair_within_their_levels():
    tips = [a * (-1) ** i for i, a in enumerate(np.repeat([5, 10, 20], 5))]
    found = analyse(*polyline(loops([(x, 100 * np.tanh(x / 10)) for x in tips])))
    assert [(level.amplitude, len(level.cycles)) for level in found.levels] == [
        (5, 2),
        (10, 2),
        (20, 2),
    ]


def test_wide_swings_that_make_no_run_are_a_doubt():
    found = analyse(*polyline([(0, 0), *[(10, 100), (4, 40)] * 4, (12, 110), (1, 0)]))
    assert len(found.runs) == 1
    assert doubted(found)["runs"] == 5


def test_slack_in_the_pins_is_a_doubt_about_yield():
    x, y = elastic_plastic([0.5, -0.5, 2, -2, 4, -4], 0.01)
    found = analyse(x + 0.2 * np.clip(y / 0.02, -1, 1), y)
    assert doubted(found)["directions.positive.yield"] == approx(1, rel=0.03)


def cycled(*amplitudes):
    return [(way * each, way * min(10 * each, 90 + each)) for each in amplitudes for way in (1, -1)]


def counts(tips):
    found = analyse(*polyline(loops(tips)))
    return len(found.cycles), len(found.levels)


def test_coming_home_from_a_trial_push_makes_no_cycle():
    assert counts([(3, 30), (-0.1, -9), *cycled(5, 5, 10, 10, 20, 20)]) == (6, 3)


def test_several_trial_pushes_make_no_level():
    assert counts([(1, 10), (2, 20), (1.5, 15), *cycled(8, 8, 16, 16)]) == (4, 2)


def test_a_cycle_that_is_turned_back_early_stays_in_its_level():
    assert counts([*cycled(5, 5, 10), (10, 100), (-5, -50), *cycled(10, 20, 20)]) == (7, 3)


def test_a_log_that_starts_at_the_first_peak_doubts_its_cycles():
    x, y = polyline(loops(cycled(5, 5, 10, 10, 20, 20)))
    assert doubted(analyse(x[20:], y[20:])) == {"cycles": 6}


def test_the_peaks_of_a_sparse_pinched_log_are_no_strays():
    x = np.concatenate(
        [way * a * np.r_[0:1:7j, 5 / 6 : 1 / 6 : 5j] for a in range(10, 60, 10) for way in (1, -1)]
    )
    tips = np.arange(6, len(x), 12)
    y = 0.1 * x
    y[tips] = np.sign(x[tips]) * np.repeat([60, 80, 100, 90, 85], 2)
    found = analyse(x, y)
    assert not len(found.strays)
    assert [each.peak_force for each in found.directions] == [100, 100]


def test_a_notch_where_yield_is_read_puts_it_in_doubt():
    even = [(0, 0), (5, 70), (20, 100), (40, 70)]
    notched = [(0, 0), (5, 70), (7, 76), (8, 68), (12, 77), (20, 100), (40, 70)]
    assert doubted(analyse(*polyline(even))) == {}
    assert list(doubted(analyse(*polyline(notched)))) == ["directions.positive.yield"]


def test_a_run_that_fails_under_the_bridge_puts_the_ultimate_in_doubt():
    vertices = [*loops([(10, 100), (30, 120)]), (30, 88), (36, 62), (50, 62), (47, 0)]
    found = analyse(*polyline(vertices))
    key = "directions.positive.ultimate"
    assert doubted(found).get(key, found.positive.ultimate.displacement) == approx(30, rel=0.05)


def test_a_slip_at_a_reversal_is_measured_from_the_cycles():
    x, _ = elastic_plastic([way * each for each in range(12, 61, 12) for way in (1, -1)], step=3)
    y, turn = 100 * np.tanh(x / 30), int(np.flatnonzero(x == 36)[0]) + 1
    x[turn:] += 9
    (slip,) = find_slips(x, y, analyse(x, y))
    assert (slip.sample, slip.certain) == (turn, True)
    assert slip.size == approx(9)


def rounded_push(limit, seed):
    """Over a smooth summit of 100 and down again, on a load cell that flickers at its limit."""
    x = np.linspace(0, 60, 150)
    y = 100 * x / 15 * np.exp(1 - x / 15)
    return x, np.minimum(y, limit) + 0.05 * np.random.default_rng(seed).integers(-1, 2, len(x))


@pytest.mark.parametrize("seed", range(5))
def test_a_flat_summit_is_a_limit_and_a_round_one_is_not(seed):
    for limit, expected in ((88, ["saturated"]), (200, [])):
        x, y = rounded_push(limit, seed)
        assert [each.kind for each in find_faults(y, x, is_load=True)] == expected


def test_a_face_that_steps_alone_is_found_while_both_move_fast():
    shear = 0.02 * np.sin(np.linspace(0, 40, 500)) * np.linspace(0, 1, 500)
    first, second = shear + np.random.default_rng(0).normal(0, 5e-6, (2, 500))
    assert faces_step(first, second) is None
    second[300:] += 0.0015
    assert faces_step(first, second) == (300, approx(0.0015, rel=0.05))


def test_the_first_releases_constructors_still_work():
    found = analyse(*polyline(loops(cycled(5, 10, 20))))
    cycle, side = found.cycles[1], found.positive
    assert Cycle(*astuple(cycle)[:-1]) == cycle
    rebuilt = Direction(1, side.envelope, side.first_loading_runs, side.ultimate, side.yield_points)
    assert rebuilt.ultimate_any_cycle == side.ultimate
