"""A log that missed part of its test, or gained a part, says which numbers that touches."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import labdata
from tests.builders import polyline, says

AMPLITUDES = np.repeat([5, 10, 20, 30, 45, 60], 2)
PER_LEG = 30
PEAKS = {"directions.positive.peak", "directions.negative.peak"}


def strength(reach):
    return 150 * np.tanh(reach / 25)


def cycles(amplitudes=AMPLITUDES):
    """Each run takes two legs: out to its tip, and back to zero load at half of that."""
    legs = [
        vertex
        for reach in amplitudes
        for way in (1, -1)
        for vertex in ((way * reach, way * strength(reach)), (way * reach / 2, 0))
    ]
    x, y = polyline([(0, 0), *legs], PER_LEG)
    noise = np.random.default_rng(0).normal(0, 1, (2, len(x)))
    columns = np.arange(len(x)) / 2, y + 0.05 * noise[0], x + 0.01 * noise[1]
    return pd.DataFrame(dict(zip(["Time (s)", "Load (kN)", "Stroke (mm)"], columns, strict=True)))


def tip_of(run):
    return (2 * run - 1) * PER_LEG


def doubted(log):
    return {each["about"]: each["other_value"] for each in labdata.reduce(log).doubts}


def test_the_whole_log_raises_no_alarm():
    result = labdata.reduce(cycles())
    assert result.doubts == result.warnings == []


@pytest.mark.parametrize("reading", [np.nan, 0.0, 80.0], ids=["blank", "zero", "off scale"])
def test_a_displacement_that_is_lost_leaves_the_peak_in_doubt(reading):
    log = cycles()
    log.loc[tip_of(13) + 10 :, "Stroke (mm)"] = reading
    found = doubted(log)
    assert "runs" in found
    assert [found[key] for key in sorted(PEAKS)] == approx([-strength(60), strength(60)], rel=0.01)


def test_a_force_that_is_lost_leaves_the_count_and_the_ultimate_in_doubt():
    log = cycles()
    log.loc[tip_of(13) + 10 :, "Load (kN)"] = np.nan
    assert {"runs", "directions.positive.ultimate"} <= doubted(log).keys()


def test_a_gap_between_two_tips_costs_nothing():
    log = cycles()
    log.loc[tip_of(13) + 5 : tip_of(13) + 20, "Stroke (mm)"] = np.nan
    assert doubted(log) == {}


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        pytest.param(tip_of(21) - 12, tip_of(21) + 20, {"runs", "total_energy"}, id="over a tip"),
        pytest.param(tip_of(21) + 5, tip_of(21) + 25, set(), id="while unloading"),
    ],
)
def test_a_logger_that_is_paused(first, last, expected):
    found = doubted(cycles().drop(range(first, last))).keys()
    assert found >= expected
    assert bool(found) == bool(expected)


def test_a_night_in_which_the_rig_stands_still_is_no_pause():
    log = cycles()
    log.loc[tip_of(13) + 1 :, "Time (s)"] += 50_000
    assert doubted(log) == {}


@pytest.mark.parametrize("step", [12, -12], ids=["gains load", "sheds load"])
def test_a_step_of_the_load_cells_zero_is_not_the_specimens_doing(step):
    log = cycles()
    log.loc[tip_of(15) - 8 :, "Load (kN)"] += step
    assert doubted(log).keys() >= PEAKS


def test_a_loss_that_the_other_direction_does_not_make_up_is_the_specimens():
    log = cycles()
    load = log["Load (kN)"]
    load = load.where((load.index < tip_of(15) - 8) | (load < 0), 0.88 * load)
    assert not doubted(log.assign(**{"Load (kN)": load})).keys() & PEAKS


def test_hum_in_the_wait_before_the_test_is_doubted_as_cycles():
    log, ripple = cycles(), np.sin(np.arange(120) * np.pi / 15)
    wait = pd.DataFrame({"Load (kN)": 2 * ripple, "Stroke (mm)": 0.12 * ripple})
    found = doubted(pd.concat([wait, log[wait.columns]], ignore_index=True))
    assert found["runs"] == 2 * len(AMPLITUDES)


@pytest.mark.parametrize("repeats", [2, 3])
def test_small_even_steps_that_are_each_repeated_are_levels(repeats):
    result = labdata.reduce(cycles(np.repeat(3 * np.arange(1, 26), repeats)))
    assert len(result.view["levels"]) == 25
    assert result.doubts == []


def test_an_offset_that_is_left_in_a_push_may_have_moved_its_ultimate():
    x, y = polyline([(0, 0), (10, 100), (30, 110), (50, 55)], PER_LEG)
    found = doubted(pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x + 8}))
    assert found["directions.positive.ultimate"] == approx(38)


def test_a_residual_load_without_noise_is_not_stuck():
    x, y = polyline([(0, 0), (10, 100), (30, 110), (50, 40), (90, 40)], PER_LEG)
    result = labdata.reduce(pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x}))
    assert result.doubts == result.warnings == []


def test_a_load_that_freezes_before_the_ultimate_is_stuck():
    x, y = polyline([(0, 0), (10, 100), (30, 110), (35, 100), (90, 100)], PER_LEG)
    assert "directions.positive.ultimate" in doubted(
        pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x})
    )


def test_pinching_after_a_first_pulse_is_not_slack_in_the_pins():
    pulse = [(0, 0), (10, 100), (50, 110), (39, 0), (10, -20), (-12, -100), (-40, -110), (-29, 0)]
    x, y = polyline(pulse, PER_LEG)
    found = doubted(pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x}))
    assert not [key for key in found if key.endswith("ultimate")]


def test_rows_that_only_repeat_the_last_raise_no_alarm():
    log = cycles().drop(columns="Time (s)").iloc[::6]
    times = np.ones(len(log), int)
    times[[203, 204]] = 20
    result = labdata.reduce(log.loc[log.index.repeat(times)].reset_index(drop=True))
    assert result.doubts == result.warnings == []


def test_a_jack_that_slips_twice_near_zero_load_makes_no_cycles():
    slips = [(-6, 0), (-5, 4), (-5.5, -4), (-4.8, 4), (-5.3, -4)]
    before, after = [(0, 0), (10, 60), (4, 0), (-10, -60)], [(20, 90), (10, 0), (-20, -90), (-9, 0)]
    x, y = polyline([*before, *slips, *after], PER_LEG)
    assert len(labdata.reduce(pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x})).view["runs"]) == 4


def test_a_leap_at_no_load_as_the_log_ends_is_doubted_as_a_run():
    x, y = polyline([(30, -1), (-30, -20)], PER_LEG)
    stray = pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x}).iloc[::5]
    assert "runs" in doubted(pd.concat([cycles()[stray.columns], stray], ignore_index=True))


@pytest.mark.parametrize("width", [2, 3])
@pytest.mark.parametrize(("column", "size"), [("Load (kN)", 120), ("Stroke (mm)", 50)])
def test_a_spike_of_a_few_samples_is_left_out(column, size, width):
    log = cycles()
    log.loc[tip_of(13) - 9 : tip_of(13) - 10 + width, column] += size
    result = labdata.reduce(log)
    positive = result.view["directions"]["positive"]
    assert positive["peak"]["force"] == approx(strength(60), rel=0.01)
    assert positive["ultimate"]["displacement"] == approx(60, rel=0.01)
    assert len(result.view["runs"]) == 2 * len(AMPLITUDES)
    assert says(result.warnings, f"were left out: {width},")


def test_a_displacement_that_slips_slowly_leaves_the_ultimates_in_doubt():
    log = cycles()
    log["Stroke (mm)"] += 8 * np.clip((log.index - tip_of(10)) / (3 * PER_LEG), 0, 1)
    found = doubted(log)
    assert found["directions.positive.ultimate"] == approx(60, rel=0.01)
    assert found["directions.negative.ultimate"] == approx(-60, rel=0.01)


def test_a_rig_that_runs_out_of_stroke_has_not_slipped():
    legs = [
        vertex
        for reach in AMPLITUDES
        for tip in (reach, -min(reach, 32))
        for vertex in ((tip, strength(tip)), (tip / 2, 0))
    ]
    x, y = polyline([(0, 0), *legs], PER_LEG)
    found = doubted(pd.DataFrame({"Load (kN)": y, "Stroke (mm)": x}))
    assert not [key for key in found if key.endswith("ultimate")]


def test_a_pause_that_swallows_a_whole_run():
    assert "runs" in doubted(cycles().drop(range(tip_of(13) + 45, tip_of(15) - 22)))
