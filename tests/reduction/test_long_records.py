"""The short cuts that long records take give the answers that were built into them."""

import numpy as np
import pytest
from pytest import approx

from reduction import analyse, panel, steel
from reduction.arrays import median, telling_samples
from reduction.health import find_faults
from reduction.reversals import turning_points
from reduction.smoothing import smooth
from tests.builders import polyline, protocol

PIECE = 32_768  # long series are scanned in pieces of this length
AMPLITUDES = np.repeat([1.0, 2, 5, 20, 100], 2)


def slow_noise(samples, length, seed):
    """Noise of unit deviation that stays alike over about `length` samples."""
    knots = np.random.default_rng(seed).normal(size=samples // length + 2)
    return np.interp(np.arange(samples) / length, np.arange(len(knots)), knots)


@pytest.mark.parametrize("samples", [30_000, 230_000, 250_000, 2_000_000])
def test_peaks_and_energies_are_true_however_far_a_record_is_averaged(samples):
    found = analyse(*protocol(AMPLITUDES, samples, noise=(0.02, 0.1)))
    amplitudes = np.repeat(AMPLITUDES, 2)
    loads = 200 * np.tanh(amplitudes / 20)
    assert [abs(run.peak_displacement) for run in found.runs] == approx(amplitudes, abs=0.03)
    assert [abs(run.peak_force) for run in found.runs] == approx(loads, rel=0.01, abs=0.2)
    # Trapezoids out and back: 0.09 + 0.26 - 0.21 - 0.03 of the amplitude times the load.
    # The two noises add a random walk to that, in each run's share of the samples.
    scatter = 0.02 * 0.1 * (samples / 20 / 2) ** 0.5
    assert [run.energy for run in found.runs] == approx(
        0.11 * amplitudes * loads, rel=0.002, abs=4 * scatter
    )


def test_quick_cycles_in_a_long_slow_record_are_not_averaged_away():
    slow = protocol([50, 100], 300_000)
    quick = np.tile(np.sin(np.arange(8) * np.pi / 4), 100)
    noise = np.random.default_rng(0).normal(0, 0.02, (2, 300_801))
    displacement = np.concatenate((slow[0], 60 * quick, [0])) + noise[0]
    force = np.concatenate((slow[1], 150 * quick, [0])) + noise[1]
    assert len(analyse(displacement, force).cycles) == 102


@pytest.mark.parametrize("stray", [PIECE - 1, PIECE, PIECE + 1, PIECE + 100, PIECE + 101])
def test_samples_keep_their_numbers_past_gaps_strays_and_the_ends_of_pieces(stray):
    displacement, force = polyline([(0, 0), (10, 80), (2, 0), (-10, -80), (-2, 0)], 20_000)
    force[500:600], force[stray] = np.nan, 500
    found = analyse(displacement, force)
    assert list(found.strays) == [stray]
    assert [run.peak_sample for run in found.runs] == [20_000, 60_000]
    assert found.total_energy == approx(80 + 160)


@pytest.mark.parametrize("jump", [PIECE - 1, PIECE, PIECE + 1])
def test_faults_of_a_long_channel_are_placed_exactly(jump):
    force = 100 * np.sin(np.linspace(0, 20, 100_000))
    values = force / 10 + np.random.default_rng(jump).normal(0, 0.01, len(force))
    values[jump:] += 5
    values[50_000:50_010], values[55_000] = np.nan, 90
    values[62_000:66_000] = values[62_000]
    found = {fault.kind: list(fault.samples) for fault in find_faults(values, force)}
    assert found == {
        "jumping": [jump],
        "gaps": list(range(50_000, 50_010)),
        "spiking": [55_000],
        "stuck": list(range(62_000, 66_000)),
    }


@pytest.mark.parametrize("per_leg", [10, 600, 700, 30_000])
def test_turning_points_are_the_extremes_of_each_noisy_swing(per_leg):
    values, _ = polyline([(each, 0) for each in (0, 5, -7, 9, -3, 4, -9)], per_leg)
    values += np.random.default_rng(per_leg).uniform(-0.2, 0.2, len(values))
    swings = np.split(values, per_leg // 2 + per_leg * np.arange(6))
    expected = [each.max() if i % 2 else each.min() for i, each in enumerate(swings)]
    assert list(values[turning_points(values, 1.0)]) == expected


@pytest.mark.parametrize("swings", [20, 50_000])
def test_a_dying_vibration_under_the_threshold_makes_no_turning_point(swings):
    ringing = np.linspace(0.4, 0.01, swings) * (-1) ** np.arange(swings)
    values = np.concatenate(([0, 10], ringing, [10, 0]))
    assert list(turning_points(values, 1.0)) == [0, 1, 3, swings + 2, swings + 3]


@pytest.mark.parametrize("per_leg", [5, 3_000, 20_000])
def test_bar_stress_agrees_with_a_spring_and_slider_followed_sample_by_sample(per_leg):
    strain, _ = polyline([(each, 0) for each in (0, 1.5, -0.5, 4, 3, 6, -5, 0.5)], per_leg)
    strain = np.round(strain + np.random.default_rng(1).normal(0, 0.1, len(strain)), 1)
    strain[per_leg + 1 :: 97] = np.nan
    expected, stress, before = np.full(len(strain), np.nan), 0.0, 0.0
    for index in np.flatnonzero(~np.isnan(strain)):
        stress = min(400, max(-400, stress + 400 * (strain[index] - before)))
        expected[index], before = stress, strain[index]
    np.testing.assert_allclose(steel.bar_stress(strain, 400, 400), expected, atol=1e-6)


@pytest.mark.parametrize("place", [0, PIECE - 1, PIECE, 99_000])
def test_first_yield_and_a_gauges_last_movement_are_found_anywhere(place):
    strain = np.zeros(100_000)
    strain[place] = -0.002
    strain[place + 1] = np.nan
    assert steel.first_yield(strain, 0.002) == place
    strain[:place:3] = np.nan
    assert panel.last_live_sample(strain) == place


@pytest.mark.parametrize("samples", [300, 5_000])
def test_smoothing_quietens_straight_legs_and_keeps_their_corner(samples):
    true = -np.abs(np.arange(-samples, samples + 1.0))
    noisy = true + np.random.default_rng(2).normal(0, 0.05, len(true))
    smoothed = smooth(noisy, 0.05, 65)
    assert np.std(smoothed - true) < 0.02
    assert smoothed[samples] == approx(0, abs=0.15)
    assert list(smooth(noisy, 0.05, 65, slice(250, None))) == list(smoothed[250:])


@pytest.mark.parametrize("samples", [1_001, 100_003])
def test_thinning_for_drawing_keeps_peaks_beside_gaps_and_at_the_end(samples):
    x, y = np.random.default_rng(3).normal(50, 1, (2, samples))
    peaks = np.array([7, samples // 2, samples - 2])
    x[peaks], y[peaks - 1], x[peaks - 3], y[peaks - 3] = 90, 10, np.nan, np.nan
    kept = telling_samples(x, y, 100)
    assert {0, *peaks, *(peaks - 1), samples - 1} <= set(kept)
    assert len(kept) <= 102


def test_the_median_of_an_odd_and_an_even_count():
    assert (median(np.array([9.0, 1, 4])), median(np.array([9.0, 1, 4, 2]))) == (4, 3)


def test_slow_noise_before_the_test_seldom_makes_a_run_and_hides_no_first_cycle():
    displacement, force = (np.pad(each, (100_000, 0)) for each in protocol(AMPLITUDES, 10_000))
    false_runs = 0
    for seed in range(0, 20, 2):
        runs = analyse(
            displacement + 0.12 * slow_noise(110_000, 1000, seed),
            force + 0.8 * slow_noise(110_000, 1000, seed + 1),
        ).runs
        real = [abs(run.peak_displacement) for run in runs if run.peak_sample > 100_000]
        assert real == approx(np.repeat(AMPLITUDES, 2), abs=0.4)
        false_runs += len(runs) - len(real)
    assert false_runs < 10  # the noise swings about 300 times in these ten waits


@pytest.mark.parametrize("crests", [5, 300])
def test_an_envelope_with_an_even_ripple_is_thinned_without_losing_it(crests):
    displacement = np.linspace(0, 1, 50_000)
    force = displacement + np.sin(2 * np.pi * crests * displacement) / (7 * crests) * 0.9
    envelope = analyse(displacement, force).positive.envelope
    assert np.abs(np.interp(displacement, envelope.x, envelope.y) - force).max() <= 0.0003
    assert len(envelope.x) < 5_000
