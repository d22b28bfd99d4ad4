import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from reduction import ReductionError, analyse
from reduction.reversals import turning_points
from tests.builders import elastic_plastic, polyline, protocol, says

LEVELS = np.repeat([5, 7.5, 10, 15, 20, 30, 40, 50, 60, 70, 85, 100], 3)
FROM_ONE_PERCENT = np.repeat(np.geomspace(1, 100, 12), 3)


@pytest.mark.parametrize("samples", [5_000, 20_000, 100_000, 1_000_000])
@pytest.mark.parametrize("seed", [0, 1])
def test_36_noisy_rounded_cycles_with_holds_count_as_36(samples, seed):
    found = analyse(*protocol(LEVELS, samples, noise=(0.2, 1.0), step=0.1, seed=seed))
    assert len(found.cycles) == 36
    assert [len(level.cycles) for level in found.levels] == [3] * 12


@pytest.mark.parametrize("samples", [5_000, 200_000])
def test_first_cycles_of_one_percent_are_counted(samples):
    found = analyse(*protocol(FROM_ONE_PERCENT, samples, noise=(0.05, 0.3), step=0.01))
    assert len(found.cycles) == 36


def test_a_long_noisy_hold_does_not_overstate_the_peak():
    displacement, force = protocol(LEVELS, 300_000, hold=2.0, noise=(0.5, 1.0))
    assert displacement[:8000].max() > 6.5
    assert analyse(displacement, force).runs[0].peak_displacement == approx(5.0, abs=0.1)


def test_clean_twenty_point_cycles_keep_their_exact_peaks():
    displacement = np.concatenate(
        [a * np.sin(np.arange(20) * np.pi / 10) for a in FROM_ONE_PERCENT]
    )
    found = analyse(np.append(displacement, 0), np.append(3 * displacement, 0))
    assert [run.peak_displacement for run in found.runs[::2]] == approx(FROM_ONE_PERCENT, rel=1e-12)


def test_filtered_noise_in_a_long_wait_makes_no_cycle():
    displacement, force = (np.pad(each, (20_000, 0)) for each in protocol(LEVELS, 20_000))
    random, kernel = np.random.default_rng(3), np.hanning(25)
    slow = [np.convolve(random.normal(size=40_000), kernel / 3, "same") for _ in range(2)]
    assert len(analyse(displacement + 0.1 * slow[0], force + 0.7 * slow[1]).cycles) == 36


def test_two_runs_may_go_the_same_way():
    found = analyse(*polyline([(0, 0), (10, 20), (2, 0), (11, 21), (3, 0), (-10, -19), (-2, 0)]))
    assert [run.direction for run in found.runs] == [1, 1, -1]
    assert [run.peak_force for run in found.runs] == approx([20, 21, -19])
    assert [run.cycle for run in found.runs] == [None, 1, 1]
    assert [run.residual_displacement for run in found.runs] == approx([2, 3, -2])


def test_resetting_a_jack_makes_no_run_and_is_reported():
    path = [(0, 0), (6, 60), (3, 25), (6, 60), (10, 80), (2, 0), (-10, -80), (-2, 0)]
    found = analyse(*polyline(path))
    assert [run.peak_displacement for run in found.runs] == approx([10, -10])
    assert says(found.notes, "short of zero load", "run 1")


def test_a_slip_about_zero_load_makes_no_run():
    slip = [(0.5, 2), (0.3, -2), (0.6, 1)]
    path = [(0, 0), (10, 80), (2, 0), (-10, -80), (-2, 0), *slip, (12, 85), (3, 0)]
    assert [run.direction for run in analyse(*polyline(path)).runs] == [1, -1, 1]


def test_a_small_overshoot_of_zero_load_keeps_a_test_one_sided():
    found = analyse(*polyline([(0, 0), (5, 50), (0.9, -1), (10, 70), (2.9, -1), (15, 75), (7, 0)]))
    assert [run.direction for run in found.runs] == [1, 1, 1]
    assert (found.cycles, found.negative) == ((), None)
    assert says(found.notes, "never loaded", "negative")


def test_a_specimen_with_no_strength_left_one_way_still_cycles():
    path = [
        (0, 0),
        (10, 80),
        (2, 0),
        (-10, -80),
        (-2, -20),
        (12, -1),
        (0, -20),
        (-12, -60),
        (-8, 0),
    ]
    assert len(analyse(*polyline(path)).cycles) == 2


def test_a_test_that_stops_mid_run_keeps_and_marks_it():
    found = analyse(*polyline([(0, 0), (10, 80), (2, 0), (-10, -80), (-2, 0), (6, 50)]))
    assert [run.complete for run in found.runs] == [True, True, False]
    assert found.runs[-1].residual_displacement is None
    assert says(found.notes, "stops during run 3")


def test_a_monotonic_record_is_one_run_with_an_envelope():
    found = analyse(*polyline([(0, 0), (-2, -100), (-10, -100), (-20, -50)]))
    assert len(found.runs) == 1
    assert found.positive is None
    assert found.negative.ultimate.displacement == approx(14)


def test_a_small_trial_push_does_not_shift_the_cycles():
    displacement, force = protocol([5, 5, 10, 10, 20, 20], 3000)
    trial = polyline([(0, 0), (-1, -10), (0, 0)])
    found = analyse(np.append(trial[0], displacement), np.append(trial[1], force))
    assert [cycle.amplitude for cycle in found.cycles] == approx([5, 5, 10, 10, 20, 20], rel=0.01)


def test_smaller_cycles_after_larger_ones_are_levels_of_their_own():
    levels = analyse(*protocol([10, 10, 3, 20, 15, 15, 20, 30], 8000)).levels
    assert [level.cycles for level in levels] == [(1, 2), (3,), (4, 7), (5, 6), (8,)]
    assert [level.trailing for level in levels] == [False, True, False, True, False]


def test_run_stiffness_gives_rentons_48_percent():
    """Renton (1972), unit 1, run 1, against his cracked flexibility of 0.0257 in/kip."""
    run = analyse(*polyline([(0, 0), (0.3, 9), (1.28, 23.9), (0.3, 0)])).runs[0]
    assert run.stiffness * 0.0257 == approx(0.48, abs=0.005)


def test_each_stiffness_of_a_pinched_run():
    path = [(0, 0), (-10, -100), (-6, 0), (4, 20), (10, 100), (5, 0)]
    run = analyse(*polyline(path)).runs[1]
    assert run.stiffness == approx(100 / 16)
    assert run.loading_stiffness == approx(80 / 6)
    assert run.unloading_stiffness == approx(20)
    assert run.zero_displacement_stiffness == approx(2)


def test_cycle_stiffness_and_strength_degradation():
    first, second = (
        [(10, 100), (2, 0), (-10, -80), (-2, 0)],
        [(10, 90), (2, 0), (-10, -60), (-2, 0)],
    )
    cycles = analyse(*polyline([(0, 0), *first, *second])).cycles
    assert [cycle.secant_stiffness for cycle in cycles] == approx([9, 7.5])
    assert cycles[1].stiffness_ratio == approx(7.5 / 9)
    assert (cycles[1].strength_ratio_positive, cycles[1].strength_ratio_negative) == approx(
        (0.9, 0.75)
    )


@pytest.mark.parametrize("step", [0.05, 1.0])
def test_an_elastic_plastic_loop_has_damping_0_477(step):
    cycle = analyse(*elastic_plastic([4, -4, 4, -4, 0], step)).cycles[1]
    assert cycle.energy == approx(12)
    assert cycle.damping == approx(0.477, abs=0.0005)


def test_runs_have_ductility_factors_from_the_origin_and_from_their_start():
    runs = analyse(*elastic_plastic([4, -4, -3])).runs
    assert [run.ductility for run in runs] == approx([4, 4])
    assert [run.ductility_from_start for run in runs] == approx([4, 7])
    assert (runs[1].cumulative_ductility, runs[1].cumulative_ductility_from_start) == approx(
        (8, 11)
    )


@pytest.mark.parametrize("samples", [3_000, 200_000])
def test_the_runs_energies_add_up_to_the_whole_record(samples):
    displacement, force = protocol(LEVELS, samples, noise=(0.1, 0.5))
    whole = np.trapezoid(force, displacement)
    assert sum(run.energy for run in analyse(displacement, force).runs) == approx(whole, rel=1e-10)


def test_opposite_wiring_is_found_and_said():
    for displacement, force in (elastic_plastic([4, -4, 8, -8, 0]), protocol(LEVELS, 5000)):
        found = analyse(displacement, -force)
        assert found.runs == analyse(displacement, force).runs
        assert says(found.warnings, "opposite signs")


def test_a_long_softening_branch_is_not_taken_for_opposite_wiring():
    assert analyse(*polyline([(0, 0), (1, 100), (5, 20), (100, 5)])).force_sign == 1


def test_gaps_and_strays_are_left_out_and_said():
    displacement, force = protocol(LEVELS, 5000)
    force[1000:1020], force[2500], displacement[40] = np.nan, 3.4e38, 90
    found = analyse(displacement, force)
    assert len(found.cycles) == 36
    assert found.positive.peak_force == approx(200, rel=0.01)
    assert list(found.strays) == [40, 2500]
    assert says(found.warnings, "1000–1019")
    assert displacement[found.runs[-2].peak_sample] == approx(100, rel=0.01)


def test_a_large_displacement_offset_is_removed_and_said():
    displacement, force = protocol(LEVELS, 5000)
    found = analyse(displacement + 125, force)
    assert found.runs[0].peak_displacement == approx(5)
    assert says(found.warnings, "125", "zero")


@pytest.mark.parametrize("samples", [2, 60, 5000])
@pytest.mark.parametrize("kind", ["zeros", "noise", "free travel", "stuck gauge"])
def test_a_record_with_no_loading_says_so(kind, samples):
    random = np.random.default_rng(samples)
    noise, swing = random.normal(size=(2, samples)), 50 * np.sin(np.linspace(0, 20, samples))
    records = {
        "zeros": 0 * noise,
        "noise": noise,
        "free travel": (swing, noise[1]),
        "stuck gauge": (0 * swing + 3, swing),
    }
    with pytest.raises(ReductionError, match="no loading"):
        analyse(*records[kind])


@given(
    length=st.floats(1e-4, 1e4),
    load=st.floats(1e-4, 1e4),
    mirror=st.sampled_from([1, -1]),
    seed=st.integers(0, 99),
)
@settings(max_examples=25)
def test_units_and_sign_convention_change_nothing(length, load, mirror, seed):
    displacement, force = protocol(LEVELS[::3], 2000, noise=(0.1, 0.5), seed=seed)
    plain = analyse(displacement, force)
    scaled = analyse(displacement * length * mirror, force * load * mirror)
    same = scaled.positive if mirror > 0 else scaled.negative
    assert same.ductility == approx(plain.positive.ductility, rel=1e-6)
    assert [c.damping for c in scaled.cycles] == approx([c.damping for c in plain.cycles], abs=1e-9)


@given(samples=st.integers(5_000, 60_000), seed=st.integers(0, 999))
@settings(max_examples=15)
def test_sampling_rate_and_noise_change_little(samples, seed):
    found = analyse(*protocol(LEVELS, samples, noise=(0.05, 0.4), seed=seed))
    # The envelope joins tips on 200 tanh(d / 20): 150 is reached between those at 15 and 20 mm.
    low, high = 200 * np.tanh([0.75, 1.0])
    assert len(found.cycles) == 36
    assert found.positive.peak_force == approx(200, rel=0.01)
    assert found.positive.yield_points["park"].displacement == approx(
        (15 + 5 * (150 - low) / (high - low)) / 0.75, rel=0.05
    )


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), max_size=30), st.integers(1, 9))
@settings(max_examples=400)
def test_any_record_gives_finite_results_or_a_clear_error(vertices, per_leg):
    try:
        found = analyse(*polyline([(0, 0), *vertices], per_leg))
    except ReductionError as error:
        message = str(error)
    else:
        message = "no loading"
        for direction in found.directions:
            assert (np.diff(direction.envelope.x) > 0).all()
            assert all(0 < value < np.inf for value in direction.ductility.values())
    assert "no loading" in message


@given(st.lists(st.integers(-6, 6), min_size=2, max_size=80), st.integers(0, 5))
def test_turning_points_alternate_and_hold_the_extremes(values, threshold):
    values = np.array(values, dtype=float)
    legs = np.diff(values[turning_points(values, threshold)])
    assert (np.abs(legs) > threshold).all()
    assert (legs[1:] * legs[:-1] < 0).all()
    if np.ptp(values) > threshold:
        assert np.ptp(values[turning_points(values, threshold)]) == np.ptp(values)
