"""The joint's reduction for each kind of rig, gauge and incomplete description."""

import numpy as np
import pytest
from pytest import approx

import labdata
from sample_data.interior_joint import CORNERS, DIAGONAL_PER_STRAIN, LOAD_PER_STRESS, simulate
from tests.builders import says, write_test

PEAK_LOAD = 8.8 * LOAD_PER_STRESS


@pytest.fixture
def log():
    return simulate(noise=0.3)


@pytest.fixture
def reduced(tmp_path, log):
    return lambda changes=None, units=None: labdata.reduce(
        write_test(tmp_path, changes, log, units)
    ).to_dict()


def point(data, name):
    return data["joint"]["key_points"][name]


def assert_true_corners(data):
    for name, (strain, stress) in CORNERS.items():
        assert (point(data, name)["strain"], point(data, name)["stress"]) == approx(
            (strain, stress), rel=0.04
        )


def needs(data, result):
    return next(each["needs"] for each in data["switched_off"] if result in each["result"])


def test_the_example_beside_the_model(example):
    data = example.to_dict()
    model = data["models"]["kim_lafave"]
    indices = [model["details"][name]["value"] for name in ("BI", "JI", "ash_ratio")]
    assert indices == approx([0.261, 0.085, 1.18], rel=0.005)
    assert model["key_points"]["C"]["stress"] == approx(8.51, abs=0.005)
    assert model["key_points"]["C"]["strain"] == approx(0.0126, abs=0.00005)
    assert model["key_points"]["C"]["stress_ratio"] == approx(8.8 / 8.51, rel=0.01)
    assert model["key_points"]["B"]["strain_ratio"] == approx(0.0045 / 0.362 / 0.0126, rel=0.02)
    assert model["shear_strength"] == approx(8.51 * 140, rel=0.001)
    assert (data["warnings"], data["switched_off"]) == ([], [])


def test_the_examples_other_direction_swelling_and_share_of_drift(example):
    joint = example.to_dict()["joint"]
    assert (joint["direction"], joint["other_direction"]["direction"]) == (1, -1)
    assert joint["other_direction"]["key_points"]["C"]["stress"] == approx(0.95 * 8.8, rel=0.01)
    own = 0.012 * (1 - 450 / 2800 - 400 / 4000)
    assert joint["key_points"]["C"]["drift_share"] == approx(own / (own + 0.0088), rel=0.02)
    greatest = float(np.abs(example.record["joint_strain"]).max())
    assert joint["peak_swelling"] == approx(40 * greatest / np.hypot(280, 340), rel=0.02)


def test_the_stronger_direction_governs_with_positive_key_points(reduced, log):
    log["Load"], log["Stroke"] = -log["Load"], -log["Stroke"]
    data = reduced()
    assert data["joint"]["direction"] == -1
    assert data["directions"]["negative"]["peak"]["force"] == approx(-PEAK_LOAD, rel=0.01)
    assert_true_corners(data)


def test_wiring_and_offsets_change_nothing(reduced, log):
    log["Load"], log["D1"], log["D2"] = -log["Load"], log["D2"] + 4.2, log["D1"] - 7.0
    data = reduced()
    assert_true_corners(data)
    assert says(data["warnings"], "opposite signs")
    assert says(data["assumptions"], "'D1'", "zero")


def test_calibration_zero_sign_and_named_channels(reduced, log):
    log["Load"], log["D1"] = log["Load"] / 50 * 1000 + 120, -log["D1"]
    changes = {
        "channels.force": {"column": 2, "calibration": "50 kN/V", "zero": "0.12 V"},
        "channels.rising": {"column": "D1", "sign": -1},
        "panel.diagonals": ["rising", "d2"],
    }
    assert_true_corners(reduced(changes, {"Load": "mV"}))


def test_an_exterior_joint_loaded_at_its_beam(reduced, log):
    log["Load"] *= 2800 / 2000
    assert_true_corners(reduced({"specimen.joint": "exterior", "rig.loaded_at": "beam"}))


@pytest.mark.parametrize("wiring", [1, -1])
def test_two_beam_actuators_add_up_however_they_are_wired(reduced, log, wiring):
    log["West"], log["East"] = 0.8 * log["Load"], wiring * 0.6 * log["Load"]
    changes = {"rig.loaded_at": "beam", "channels.force": ["West", "East"]}
    assert_true_corners(reduced(changes, {"West": "kN", "East": "kN"}))


def test_one_force_for_two_beams_is_doubled_and_said(reduced, log):
    log["Load"] *= 0.7
    data = reduced({"rig.loaded_at": "beam"})
    assert_true_corners(data)
    assert says(data["warnings"], "each beam")


def test_p_delta(reduced, log):
    log["Load"] -= 500 * log["Stroke"] / 2800
    assert_true_corners(reduced({"rig.p_delta": True}))
    assert point(reduced(), "C")["stress"] < 8.5


@pytest.mark.parametrize(("closing", "lower_chord"), [("positive", 150), ("negative", 180)])
def test_a_knee_joint_opens_and_closes_apart(reduced, closing, lower_chord):
    knee = {"specimen.joint": "knee", "specimen.beam.lever_arm": "330 mm", "rig.closing": closing}
    data = reduced(knee)
    load = data["directions"]["positive"]["peak"]["force"]
    assert point(data, "C")["shear_force"] == approx(
        load * (1.4 * 1800 - lower_chord) / 330, rel=0.002
    )
    assert data["joint"]["action"] == ("closing" if closing == "positive" else "opening")


def test_the_default_lever_arm_is_stated(reduced):
    data = reduced({"specimen.beam.lever_arm": None})
    assert data["joint"]["lever_arm"] == 360
    assert says(data["assumptions"], "lever arm", "360 mm")


def test_strain_shear_and_drift_that_are_already_reduced(reduced, log):
    log["Gamma"] = (log["D1"] - log["D2"]) / 2 / DIAGONAL_PER_STRAIN * 1e6
    log["Vj"], log["Stroke"] = 6 * log["Load"], log["Stroke"] / 28
    changes = {"panel": None, "channels.shear_strain": "Gamma", "channels.joint_shear": "Vj"}
    data = reduced(
        {**changes, "specimen.beam.length": None}, {"Gamma": "µε", "Vj": "kN", "Stroke": "%"}
    )
    assert_true_corners(data)
    assert data["runs"][-2]["peak_displacement"] == approx(0.045 * 2800, rel=0.002)


def test_two_faces_are_averaged(reduced, log):
    log["D3"], log["D4"] = 0.9 * log["D2"], 0.9 * log["D1"]
    log["D1"], log["D2"] = 1.1 * log["D1"], 1.1 * log["D2"]
    changes = {"panel.diagonals": [["D1", "D2"], ["D3", "D4"]]}
    assert_true_corners(reduced(changes, {"D3": "mm", "D4": "mm"}))


def test_one_diagonal_is_allowed_with_a_warning(reduced):
    data = reduced({"panel.diagonals": ["D1"]})
    assert point(data, "C")["strain"] == approx(0.012 * (1 + 40 / DIAGONAL_PER_STRAIN), rel=0.03)
    assert says(data["warnings"], "swelling")


def test_a_diagonal_wired_in_reverse_is_noticed(reduced, log):
    log["D2"] = -log["D2"]
    assert says(reduced()["warnings"], "wired in reverse")
    kept = reduced({"panel.diagonals": ["D1", {"column": "D2", "sign": 1}]})
    assert not says(kept["warnings"], "wired in reverse")
    assert "panel.diagonals.sign" in [each["settled_by"] for each in kept["doubts"]]


def test_dead_diagonals_leave_the_strain_null(reduced, log):
    log["D1"], log["D2"] = np.random.default_rng(0).normal(0, 0.002, (2, len(log["D1"])))
    data = reduced()
    assert point(data, "C")["strain"] is None
    assert says(data["warnings"], "'D1' never moves")


@pytest.mark.parametrize("rest", [np.nan, 0.0, 25.0])
@pytest.mark.parametrize(("drift", "without"), [(0.014, "CD"), (0.022, "D")])
def test_where_the_gauges_came_off_strain_is_null_but_stress_is_not(
    reduced, log, rest, drift, without
):
    log["D1"][np.argmax(log["Stroke"] > drift * 2800) :] = rest
    data = reduced()
    for name, (strain, stress) in CORNERS.items():
        assert point(data, name)["stress"] == approx(stress, rel=0.03)
        assert point(data, name)["strain"] == (None if name in without else approx(strain, rel=0.2))
    assert says(data["warnings"], "'D1' stops")
    assert data["runs"][-1]["joint_strain"] is None


def test_without_diagonals_the_points_come_from_the_loops(reduced):
    data = reduced({"panel": None})
    for name, (_, stress) in CORNERS.items():
        assert (point(data, name)["stress"], point(data, name)["strain"]) == (
            approx(stress, rel=0.02),
            None,
        )
    assert "panel.diagonals" in needs(data, "strain")


def test_without_the_frame_only_stress_is_switched_off(reduced):
    data = reduced({"specimen.column.height": None})
    assert (point(data, "C")["stress"], point(data, "C")["strain"]) == (
        None,
        approx(0.012, rel=0.03),
    )
    assert needs(data, "stress") == ["specimen.column.height"]
    assert data["models"]["kim_lafave"]["applicable"]


def test_hoops_left_out_are_not_taken_for_no_hoops(reduced):
    unknown = reduced({"specimen.hoops": None})["models"]["kim_lafave"]
    assert (unknown["applicable"], unknown["shear_strength"]) == (False, None)
    assert "sets = 0" in unknown["reason"]
    none = reduced({"specimen.hoops": {"sets": 0}})["models"]["kim_lafave"]
    assert none["key_points"]["C"]["stress"] == approx(
        1.31 * 0.0139**0.15 * 0.2609**0.3 * 34**0.75, rel=1e-3
    )


def test_a_warning_outside_the_models_range(reduced):
    assert says(
        reduced({"specimen.concrete_strength": "15 MPa"})["warnings"], "f'c = 15", "19 to 117"
    )


def test_a_wrong_unit_in_the_log_is_noticed(reduced):
    assert says(reduced(units={"Load": "N"})["warnings"], "implausible", "force's unit")
    assert says(reduced(units={"Stroke": "in"})["warnings"], "implausible", "displacement's unit")


def test_a_pin_is_used_and_said(reduced):
    data = reduced({"key_points.B": {"strain": "0.6 %"}})
    assert (point(data, "B")["strain"], point(data, "B")["stress"]) == (
        0.006,
        approx(7.84, rel=0.005),
    )
    assert [point(data, name)["pinned"] for name in "ABCD"] == [False, True, False, False]
    assert says(data["notes"], "Point B was pinned")


def test_a_pin_off_the_envelope_is_an_error(reduced):
    with pytest.raises(labdata.InputError, match=r"key_points: .*point B"):
        reduced({"key_points.B": {"stress": "12 MPa"}})


def test_the_settings_of_the_analysis(reduced):
    given = {
        "yield_displacement": "21 mm",
        "theoretical_load": "200 kN",
        "theoretical_stiffness": "15 kN/mm",
    }
    data = reduced({"analysis": {**given, "ultimate_ratio": 0.85}})
    assert data["runs"][-2]["ductility"] == approx(6, rel=0.002)
    assert data["directions"]["positive"]["ultimate"]["force"] == approx(0.85 * PEAK_LOAD, rel=0.01)
    first = 0.0015 / (0.001 + 0.7393 * 0.0005 / 3.6) * LOAD_PER_STRESS
    assert data["runs"][0]["share_of_theoretical_load"] == approx(first / 200, rel=0.02)
    assert data["runs"][0]["share_of_theoretical_stiffness"] == approx(first / 4.2 / 15, rel=0.03)
