"""Things that a specimen does which look like faults, and faults that look like the specimen."""

import numpy as np
import pytest
from pytest import approx

from reduction import analyse
from reduction.diagonals import slips, uneven_from
from reduction.health import find_faults
from reduction.hidden_load import unloaded_tips
from tests.builders import polyline

RISING = [(0, 0), (10, 100), (5, 0), (30, 120), (24, 0)]


def doubted(found):
    return {each.about for each in found.doubts}


def cycles(amplitudes, per_leg=20):
    """Even cycles on a spring that softens, and unloads to half of each amplitude."""
    legs = [
        vertex
        for x in amplitudes
        for way in (1, -1)
        for vertex in ((way * x, way * 100 * np.tanh(x / 10)), (way * x / 2, 0))
    ]
    return polyline([(0, 0), *legs], per_leg)


@pytest.mark.parametrize(
    "failing",
    [
        pytest.param([(29, 80), (33, 72), (60, 72)], id="peaks, falls and levels off"),
        pytest.param([(27, 72), (60, 72)], id="holds a residual"),
    ],
)
def test_a_run_that_has_failed_is_not_bridged(failing):
    found = analyse(*polyline([*RISING, *failing, (56, 0)]))
    assert found.positive.ultimate.displacement == approx(30, rel=0.04)
    assert found.doubts == ()


def test_a_bridge_lands_where_the_residual_is_reached():
    found = analyse(*polyline([*RISING, (40, 72), (80, 72), (76, 0)]))
    # Halfway down the line from (30, 120) to (40, 72).
    assert found.positive.ultimate.displacement == approx(35, rel=0.02)


def test_a_softened_run_that_bends_over_is_still_bridged():
    found = analyse(*polyline([*RISING, (29, 94), (50, 92), (60, 88), (56, 0)]))
    assert found.positive.ultimate.displacement == approx(30 + 30 * 24 / 32)


def test_a_trailing_cycle_counts_though_one_half_meets_no_resistance():
    large = [(70, 95), (65, 0), (-70, -95), (-65, 0), (90, 100), (80, 0), (-90, -100)]
    trailing = [(-60, -5), (30, -4), (-30, -50), (-20, 0)]
    last = [(120, 40), (110, 0), (-120, -90), (-100, 0)]
    found = analyse(*polyline([(0, 0), *large, *trailing, *last]))
    assert [run.peak_displacement for run in found.runs[-4:]] == approx([30, -30, 120, -120])


def test_an_offset_is_not_hidden_by_the_load_at_the_first_reading():
    x, y = cycles([10, 20, 40], per_leg=400)
    # The log starts under 0.8 of real load, so an offset of -3.3 shows as -2.5.
    found = analyse(x[4:], y[4:] - 3.3)
    assert {"directions.positive.peak", "directions.negative.peak"} <= doubted(found)


def test_levels_that_only_the_noise_joins_are_in_doubt():
    x, y = cycles([1, 1, 1.35, 1.35, 4, 4, 8, 8], per_leg=400)
    found = analyse(x + np.random.default_rng(0).normal(0, 0.2, len(x)), y)
    assert len(found.levels) == 4 or "levels" in doubted(found)


def saturated(displacement, force):
    return any(
        each.kind == "saturated" for each in find_faults(displacement, force, is_driven=True)
    )


@pytest.mark.parametrize("limits", [(-38.5, 38.5), (None, 38.5)])
def test_a_displacement_that_is_clipped_for_a_few_samples_is_found(limits):
    x, y = cycles([5, 10, 15, 20, 25, 30, 40], per_leg=40)
    assert not saturated(x, y)
    assert saturated(np.clip(x, *limits), y)


def test_one_hold_at_the_last_peak_is_no_limit():
    x, y = cycles([5, 10, 15, 20, 25, 30, 40], per_leg=40)
    after = int(x.argmax()) + 1
    relaxing = y.max() * (0.9 + 0.1 * np.exp(-np.arange(1, 9) / 2))
    assert not saturated(np.insert(x, after, [40] * 8), np.insert(y, after, relaxing))


def held(amplitudes, lengths, limit=np.inf, noise=0.0):
    """`cycles` with a hold of so many samples at each tip, in which the load relaxes by 8%."""
    x, y = cycles(amplitudes, per_leg=40)
    tips = 40 + 80 * np.arange(2 * len(amplitudes))
    for tip, length in zip(tips[::-1], np.repeat(lengths, 2)[::-1], strict=True):
        relaxing = y[tip] * (0.92 + 0.08 * np.exp(-4 * np.arange(1, length + 1) / length))
        x, y = np.insert(x, tip + 1, [x[tip]] * length), np.insert(y, tip + 1, relaxing)
    return x, np.clip(y, -limit, limit) + np.random.default_rng(0).normal(0, noise, len(y))


def test_holds_that_last_longer_at_the_last_level_are_no_limit():
    amplitudes = [5, 10, 15, 20, 25, 30, 40]
    assert not saturated(*held(amplitudes, [12, 12, 12, 12, 12, 12, 30]))


@pytest.mark.parametrize(("limit", "is_limit"), [(np.inf, False), (88, True)])
def test_a_load_that_stops_relaxing_in_its_holds_is_at_a_limit(limit, is_limit):
    amplitudes = [4, 6, 8, 10, 12, 30]
    assert cut_off(*held(amplitudes, [30] * 6, limit, noise=0.25)) == is_limit


@pytest.mark.parametrize(("load_step", "steps"), [(0.4, []), (1.0, [31])])
def test_a_step_of_a_diagonal_is_a_crack_if_the_load_falters(load_step, steps):
    load, shear = np.arange(60.0), 0.005 * np.arange(60)
    after = load > 30
    stretching, shortening = shear + 0.04 * after, -shear - 0.002 * after
    found = slips(stretching, shortening, load - (1 - load_step) * after)
    assert [sample for sample, _ in found] == steps


@pytest.mark.parametrize("follows", [1.0, 0.4])
def test_swelling_under_trailing_cycles_is_no_loose_anchor(follows):
    x, y = cycles([1, 2.5, 0.8, 7, 2.3, 20, 6.5, 55, 18, 130])
    width = 0.4 * np.maximum.accumulate(np.abs(x)) + 0.6 * np.abs(x)
    first, second = 0.6 * width + x, 0.6 * width - x
    loose = len(x) // 2
    second[loose:] = second[loose] + follows * (second[loose:] - second[loose])
    assert (uneven_from(first, second, analyse(x, y).runs) is None) == (follows == 1)


def peak_oriented(backbone, limit=np.inf):
    """Two cycles a level. Each run reloads straight to the last tip, and follows the backbone."""
    path, left = [(0, 0)], 0.0
    for reach in (20, 20, 40, 40, 70, 70, 110, 110, 170, 170):
        knots = [left, *(x for x in backbone[0] if left < x < reach), reach]
        for way in (1, -1):
            path += [(way * x, way * np.interp(x, *backbone)) for x in dict.fromkeys(knots) if x]
            path.append((way * (reach - 15), 0))
        left = reach
    x, y = polyline(path, per_leg=40)
    return x, np.clip(y, -limit, limit) + np.random.default_rng(0).normal(0, 0.1, len(y))


def cut_off(displacement, force):
    return any(each.kind == "saturated" for each in find_faults(force, displacement, is_load=True))


@pytest.mark.parametrize("notch", [(0, 0), (0.25, 0), (0.4, 0.5)])
def test_a_notch_in_a_clipped_summit_is_no_tip(notch):
    rng, x = np.random.default_rng(1), np.linspace(0, 25, 200)
    y = np.minimum(np.interp(x, [0, 2, 6, 23, 25], [0, 25, 45, 48, 20]), 38.7)
    y[150:152] -= notch
    x[150:152] = x[149]  # the rig pauses, and goes on
    assert cut_off(x, y + rng.normal(0, 0.012, 200))


def test_a_hardening_force_that_is_clipped_reloads_to_above_its_limit():
    hardening = [(0, 19, 170), (0, 140, 170)]
    assert not cut_off(*peak_oriented(hardening))
    assert cut_off(*peak_oriented(hardening, limit=148))


def test_a_plateau_that_runs_reload_to_is_no_limit():
    assert not cut_off(*peak_oriented([(0, 19, 110, 170), (0, 138, 152, 152)]))


@pytest.mark.parametrize("follows", [1.0, 0.55])
def test_a_loose_anchor_is_found_in_a_panel_that_is_strained_one_way(follows):
    x, y = cycles([10, 10, 20, 20, 30, 30, 45, 45, 60, 60, 80, 80])
    shear = np.where(x > 0, x, 0.1 * x)
    width = 0.4 * np.maximum.accumulate(shear) + 0.6 * np.abs(shear)
    first, second = 0.55 * width + shear, 0.55 * width - shear
    loose = len(x) // 2
    first[loose:] = first[loose] + follows * (first[loose:] - first[loose])
    found = uneven_from(first, second, analyse(x, y).runs)
    assert found is None if follows == 1 else found.sound_to <= loose


@pytest.mark.parametrize("follows", [1.0, 0.45])
def test_an_anchor_that_works_loose_in_the_last_cycle_is_found(follows):
    x, y = cycles([2, 4, 8, 16, 30, 55, 100])
    x, y = x[:-15], y[:-15]
    width = 0.4 * np.maximum.accumulate(np.abs(x)) + 0.6 * np.abs(x)
    first, second = 0.55 * width + x, 0.55 * width - x
    loose = int(x.argmax()) - 5
    second[loose:] = second[loose] + follows * (second[loose:] - second[loose])
    found = uneven_from(first, second, analyse(x, y).runs)
    assert found is None if follows == 1 else found.sound_to <= loose


@pytest.mark.parametrize("slack", [0, 1])
@pytest.mark.parametrize("follows", [0.2, 0.4, 0.6])
def test_a_loose_anchor_is_measured_though_the_cracks_open_and_close_widely(slack, follows):
    x, y = cycles([10, 10, 20, 20, 30, 30, 45, 45, 60, 60])
    shear = np.where(x > 0, x, 0.5 * x)
    gauges = [0.4 * np.abs(shear) + shear, 0.4 * np.abs(shear) - shear]
    runs, loose, gauge = analyse(x, y).runs, 610, gauges[slack]
    assert uneven_from(*gauges, runs) is None
    gauge[loose:] = gauge[loose] + follows * (gauge[loose:] - gauge[loose])
    found = uneven_from(*gauges, runs)
    assert loose - 80 < found.sound_to <= loose
    assert found.share == approx(follows * (1, -1)[slack], abs=0.05)


@pytest.mark.parametrize("tick", [0.47, 0.54, 0.61, 0.68])
def test_tips_that_fall_between_the_ticks_of_a_clock_keep_their_level(tick):
    turns = np.r_[0, np.outer(np.repeat([2.2, 5.5, 11, 22], 3), [1, -1]).ravel(), 0]
    travel = np.append(0, np.cumsum(np.abs(np.diff(turns))))
    x = np.interp(np.arange(0, travel[-1], tick), travel, turns)
    found = analyse(x, 100 * np.tanh(x / 10))
    assert [len(level.cycles) for level in found.levels] == [3, 3, 3, 3]
    assert "levels" not in doubted(found)


@pytest.mark.parametrize("noise", [0.1, 0.4])
def test_unloadings_show_the_load_that_a_limit_hides_in_one_run(noise):
    x, y = cycles([3, 5, 7, 9, 13], per_leg=60)
    scatter = np.random.default_rng(0).normal(0, noise, len(y))
    assert not cut_off(x, y + scatter)
    tips = unloaded_tips(x, np.minimum(y, 80), level=80, band=1, blur=0)
    assert [tip.excess for tip in tips if tip.on_top] == [approx(100 * np.tanh(1.3) / 80 - 1)]
    assert cut_off(x, np.minimum(y, 80) + scatter)


@pytest.mark.parametrize(
    ("stray", "in_doubt"), [((20, 96), True), ((20, 0), False), ((70, 96), False)]
)
def test_a_stray_that_repeats_a_tip_may_be_a_run(stray, in_doubt):
    x, y = cycles([10, 20, 30], per_leg=40)
    x[321], y[321] = stray  # just after the second cycle has been unloaded
    found = analyse(x, y)
    assert list(found.strays) == [321]
    assert ("runs" in doubted(found)) == in_doubt


def test_a_side_that_is_clipped_at_the_others_limit_is_found_with_it():
    x, y = peak_oriented([(0, 19, 170), (0, 140, 170)], limit=148)
    brief = np.where(y > 0, 147.9 * np.minimum(1, np.interp(x, [0, 165], [0, 1])), y)
    brief[np.flatnonzero(brief == 147.9)[::2]] = 148.1
    clipped = next(each for each in find_faults(brief, x, is_load=True) if each.kind == "saturated")
    assert {*np.sign(brief[clipped.samples])} == {1, -1}


@pytest.mark.parametrize(("logged", "in_doubt"), [([131, 126], True), ([137, 132], False)])
def test_a_peak_that_a_slow_logger_met_only_in_its_hold_is_in_doubt(logged, in_doubt):
    x = [0, 5, 10, 5, 0, -10, -5, 0, 10, 19, 23, 26.5, 26.5, 20, 10, 0, -20, -26, -10]
    y = [0, 45, 80, 30, 0, -80, -30, 0, 80, 122, 130, *logged, 70, 0, -40, -120, -131, 0]
    found = analyse(np.array(x, float), np.array(y, float))
    assert ("directions.positive.peak" in doubted(found)) == in_doubt


@pytest.mark.parametrize(
    ("before", "in_doubt"), [([65, 100], True), ([65, 128], False), ([128, 110], False)]
)
def test_a_hold_that_was_met_late_hides_a_peak_only_if_the_load_was_climbing(before, in_doubt):
    x = [0, 5, 10, 5, 0, -10, -5, 0, 8, 16, 24, 26, 26, 20, 10, 0, -20, -26, -10]
    y = [0, 45, 80, 30, 0, -80, -30, 0, *before, 130, 129, 127, 70, 0, -40, -120, -131, 0]
    doubts = analyse(np.array(x, float), np.array(y, float)).doubts
    others = [each.other_value for each in doubts if each.about == "directions.positive.peak"]
    # 30 in 8 mm, kept up for 2 mm more.
    assert others == ([approx(137.5)] if in_doubt else [])


def test_the_luckiest_samples_of_a_noisy_plateau_are_no_limit():
    for seed in range(20):
        x, y = peak_oriented([(0, 19, 170), (0, 140, 138.5)])
        assert not cut_off(x, np.round(y + np.random.default_rng(seed).normal(0, 0.1, len(y)), 1))


@pytest.mark.parametrize("wander", [0.0, -1.5])
def test_bedding_in_does_not_move_the_yield_of_a_redrawn_foot(wander):
    # The first run has a stiffness of 10, and the second is softer.
    start = [(0, 0), (wander, 1), (0.5, 5), (10, 100), (20, 100), (12, 0), (-11, -100)]
    found = analyse(*polyline([*start, (-20, -100), (-10, 0), (30, 100), (20, 0)], per_leg=40))
    assert found.negative.envelope.x_rising_to(40) == approx(4, rel=0.03)


@pytest.mark.parametrize(("last", "in_doubt"), [(120, True), (136, False)])
def test_a_slow_logger_may_miss_the_ultimate_at_the_last_tip(last, in_doubt):
    x = [0, 10, 20, 10, 0, -20, -10, 0, 20, 30, 42, 54, 68, 67.5, 60, 55]
    y = [0, 60, 110, 30, -20, -110, -30, 20, 110, 128, 135, 140, last, 80, 10, 0]
    found = analyse(np.array(x, float), np.array(y, float))
    assert not found.positive.ultimate.reached
    assert ("directions.positive.ultimate" in doubted(found)) == in_doubt


def test_a_gauge_that_froze_at_a_tip_was_sound_at_the_tips_before():
    x, y = cycles([5, 10, 20, 20, 20, 20], per_leg=200)
    frozen = 200 * 4 * 4 + 200
    gauge = np.where(np.arange(len(x)) < frozen, x, 20.0)
    gauge += np.random.default_rng(0).normal(0, 0.02, len(x))
    first = min(each.samples[0] for each in find_faults(gauge, y))
    assert first == approx(frozen, abs=5)


def test_a_plateau_that_the_load_leaves_at_every_tip_is_no_limit():
    """It is met before each earlier tip, as a clipped force is, but unloading starts at once."""
    path = [(0, 0)]
    for reach in (20, 40, 60, 80, 100):
        for way in (1, -1):
            path += [(way * reach / 2, way * 100), (way * reach, way * 100), (way * 0.8 * reach, 0)]
    x, y = polyline(path, per_leg=25)
    assert not cut_off(x, y + np.random.default_rng(0).normal(0, 0.05, len(y)))


def test_a_gauge_that_is_read_late_leaves_no_notch():
    x, y = cycles([1, 1, 2, 2, 4, 4], per_leg=5)
    tips = np.arange(5, len(x) - 1, 10)
    x[tips + 1] = 1.2 * x[tips]  # the load has fallen by a fifth, but the gauge goes on
    for direction in analyse(x, y).directions:
        envelope = direction.envelope
        assert (np.diff(envelope.y[envelope.x < 4]) > 0).all()


def test_a_stop_to_read_the_gauges_while_reloading_is_no_tip():
    first = [(0, 0), (10, 100), (20, 110), (12, 0), (-20, -110), (-12, 0)]
    stop = [(22, 70), (22.01, 65), (22.02, 62), (22.3, 70)]
    x, y = polyline([*first, *stop, (34, 112), (40, 114), (30, 0)], per_leg=20)
    envelope = analyse(x, y).positive.envelope
    assert envelope.y[envelope.x > 10].min() > 100


def test_a_flicker_on_the_way_to_a_limit_does_not_round_its_corner():
    x = np.linspace(0, 25, 200)
    y = np.minimum(np.interp(x, [0, 2, 6, 15, 25], [0, 25, 45, 48, 20]), 38.7)
    corner = int(y.argmax())
    y[corner - 2 : corner] = [38.55, 38.4]
    assert cut_off(x, y + np.random.default_rng(1).normal(0, 0.012, 200))


def test_a_limit_is_found_though_its_longest_stay_is_stiller_than_the_rest():
    x, y = cycles([5, 10, 20, 22, 40], per_leg=40)
    rng, over = np.random.default_rng(0), np.flatnonzero(y > 90)
    y[over] = 90 + 0.05 * rng.integers(-1, 2, len(over))
    last = over[over > x.argmax() - 40]
    y[last] = 89.95 + 0.001 * rng.integers(0, 2, len(last))
    y[over[:8]] = 90.05
    assert cut_off(x, y)
