"""Finite-element joints with faulty gauges and awkward rigs, against their panels' own curves."""

import shutil
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import labdata
from tests.builders import ROOT, says

JOINTS = ROOT / "tests" / "cases" / "joints"
TRUTH = pd.read_csv(JOINTS / "truth.csv").set_index(["case", "direction"])
SOUND = ["sound", "p_delta_strain", "p_delta_force", "cracked_only", "one_sided_strain"]
SOUND += ["beam_fails", "rounded"]


@cache
def case(name):
    return labdata.reduce(JOINTS / name / "test.toml")


def sides(result):
    joint = result.view["joint"]
    return {side["direction"]: side for side in (joint, joint["other_direction"])}


def doubted(result):
    return {each["about"] for each in result.doubts}


@pytest.fixture
def altered(tmp_path):
    """Reduces a case with more in its description, and its log's columns changed."""

    def reduce(name, description="", diagonals="", **changes):
        folder = shutil.copytree(JOINTS / name, tmp_path / name, dirs_exist_ok=True)
        log = pd.read_csv(folder / "log.csv")
        if "D3" in diagonals:
            log["D3 (mm)"], log["D4 (mm)"] = log["D1 (mm)"], log["D2 (mm)"]
        for column in log:
            log[column] = changes.get(column.split()[0], lambda same: same)(log[column])
        log.to_csv(folder / "log.csv", index=False)
        text = (folder / "test.toml").read_text()
        if diagonals:
            text = text.replace('["D1", "D2"]', diagonals)
        for table in ("[specimen]\n", "[panel]\n", "[rig]\n"):
            if description.startswith(table):
                text, description = text.replace(table, f"{description}\n"), ""
        (folder / "test.toml").write_text(f"{text}\n{description}")
        return labdata.reduce(folder / "test.toml")

    return reduce


@pytest.mark.parametrize(("name", "direction"), TRUTH.index)
def test_key_points_are_the_panels_own(name, direction):
    truth, points = TRUTH.loc[name, direction], sides(case(name))[direction]["key_points"]
    for letter, point in points.items():
        stress, strain = truth[f"{letter} stress [MPa]"], truth[f"{letter} strain"]
        assert (point is None) == np.isnan(stress), letter
        if point is None:
            continue
        # The truth's B is the backbone's, which cycling lowers, and a rounded curve has no corner.
        assert point["stress"] == approx(stress, rel=0.1 if letter == "B" else 0.04), letter
        if name in ("gauge_lost", "out_of_stroke") and letter in "CD":
            assert point["strain"] is None
        else:
            assert point["strain"] == approx(strain, rel=0.15), letter


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_joint_raises_no_alarm_and_has_its_mode(name):
    result = case(name)
    assert result.warnings == result.doubts == []
    assert result.view["failure_mode"]["mode"] == TRUTH.loc[name, 1]["mode"]
    assert len(result.cycles) == 20


def test_cracking_on_a_rounded_curve_is_in_its_range():
    for side in sides(case("rounded")).values():
        low, high = side["key_points"]["A"]["stress_range"]
        assert low <= 2.5 <= high
        assert side["key_points"]["B"]["indistinct"]


@pytest.mark.parametrize(
    ("name", "bounds"),
    [
        ("sound", {1: False, -1: False}),
        ("beam_fails", {1: True, -1: True}),
        ("cracked_only", {1: True, -1: True}),
        ("one_sided_strain", {1: False, -1: True}),
    ],
)
def test_c_is_a_lower_bound_where_the_joint_did_not_give_way(name, bounds):
    assert {way: side["lower_bound"] for way, side in sides(case(name)).items()} == bounds


def test_the_interior_example_gave_way_after_its_beams_would_yield(example):
    assert not example.view["comparison"]["lower_bound"]
    assert "at least 8" not in repr(example)


def test_the_spring_of_a_joint_whose_beam_failed_does_not_soften(tmp_path):
    summary = labdata.export_opensees(case("beam_fails"), tmp_path / "spring.py")
    assert says([*summary["warnings"], *summary["assumptions"]], "lower bound")
    assert not says(summary["warnings"], "lost strength")


def test_nothing_is_used_past_a_gauges_limit():
    result = case("out_of_stroke")
    assert says(result.warnings, "'D1' is saturated")
    clipped = int((pd.read_csv(JOINTS / "out_of_stroke" / "log.csv")["D1 (mm)"] > 1.99).argmax())
    assert result.record["joint_strain"][clipped + 1 :].isnull().all()


def test_a_loose_anchor_ends_the_strain_unless_the_panel_is_trusted(altered):
    result = case("loose_anchor")
    assert "joint.envelope" in doubted(result)
    assert says([each["reason"] for each in result.doubts], "'D1'", "30%")
    assert int(result.record["joint_strain"].notnull().sum()) == approx(0.6 * 3310, abs=10)
    trusted = altered("loose_anchor", "[panel]\ntrusted = true")
    assert trusted.doubts == []
    assert trusted.record["joint_strain"].notnull().all()


def test_a_mode_is_not_proposed_from_lost_evidence(altered):
    result = case("gauge_lost")
    assert result.view["failure_mode"]["mode"] is None
    assert says(result.view["failure_mode"]["evidence"], "measured only as far as")
    assert "joint.lower_bound" in doubted(result)
    assert altered("gauge_lost", '[specimen]\nfailure_mode = "BJ"').doubts == []


@pytest.mark.parametrize("rest", [np.nan, 40_000.0, -40_000.0])
def test_a_bar_gauge_that_fails_shows_neither_yield_nor_its_absence(altered, rest):
    result = altered("sound", SGT=lambda strain: strain.where(strain.index < 700, rest))
    assert result.view["yields"] == []
    assert result.view["failure_mode"]["mode"] is None


def test_a_slip_of_one_diagonal_is_removed_and_stays_in_doubt(altered):
    result = altered("sound", D2=lambda gauge: gauge + 1.5 * (gauge.index >= 1000))
    assert result.key_points.loc["C", "strain"] == approx(0.0124, rel=0.06)
    assert "joint.key_points.C.strain" in doubted(result)


@pytest.mark.parametrize(
    ("diagonals", "description", "in_doubt"),
    [
        ('["D1", { column = "D2", resets = [600] }]', "", True),
        ('[{ column = "D1", resets = [] }, { column = "D2", resets = [600] }]', "", True),
        ('["D1", { column = "D2", resets = [600, 1000] }]', "", False),
        ('["D1", { column = "D2", resets = [600] }]', "[panel]\ntrusted = true", False),
    ],
)
def test_one_declared_reset_does_not_hide_another_slip(altered, diagonals, description, in_doubt):
    def twice(gauge):
        return gauge + 2.0 * (gauge.index >= 600) + 1.5 * (gauge.index >= 1000)

    doubts = altered("sound", description, diagonals, D2=twice).doubts
    assert any("'D2' steps by" in each["reason"] for each in doubts) == in_doubt


def test_a_drifting_diagonal_puts_the_early_points_in_doubt(altered):
    result = altered("sound", D1=lambda gauge: gauge + np.linspace(0, 2, len(gauge)))
    assert {"joint.key_points.A", "joint.other_direction.key_points.B"} <= doubted(result)


def swollen(gauge):
    return gauge + 0.3 * gauge.abs().cummax()


def spalling(size):
    return lambda gauge: gauge + size * np.clip((gauge.index - 940) / 60, 0, 1)


@pytest.mark.parametrize("size", [1.5, -1.5])
def test_an_anchor_that_moves_slowly_puts_the_later_strains_in_doubt(altered, size):
    found = doubted(altered("sound", D2=spalling(size)))
    assert {"joint.key_points.C.strain", "joint.other_direction.key_points.C.strain"} <= found
    assert "joint.key_points.A" not in found
    assert not doubted(altered("sound", "[panel]\ntrusted = true", D2=spalling(size)))


def test_swelling_of_both_diagonals_is_no_moved_anchor(altered):
    assert not doubted(altered("sound", D1=spalling(1.5), D2=spalling(1.5)))


@pytest.mark.parametrize(("shifted", "blamed"), [(0.0, True), (0.75, False)])
def test_a_shift_of_shear_that_the_other_face_shares_is_no_moved_anchor(altered, shifted, blamed):
    second_face = {"D3": spalling(-shifted), "D4": spalling(shifted)}
    result = altered("sound", "", '[["D1", "D2"], ["D3", "D4"]]', D2=spalling(1.5), **second_face)
    assert says(result.warnings, "anchor may have moved") == blamed
    assert not result.doubts


@pytest.mark.parametrize(
    "lone",
    [{"diagonals": '["D1"]', "D1": swollen}, {"D1": swollen, "D2": lambda gauge: 0 * gauge}],
    ids=["as described", "the other is dead"],
)
def test_a_lone_diagonal_that_swells_puts_the_strain_in_doubt(altered, lone):
    assert "joint.key_points.C.strain" in doubted(altered("sound", **lone))
    assert not doubted(altered("sound", "[panel]\ntrusted = true", **lone))


def test_a_lone_diagonal_that_does_not_swell_is_believed(altered):
    assert not doubted(altered("sound", diagonals='["D1"]'))


@pytest.mark.parametrize(("follows", "in_doubt"), [(1.0, False), (0.3, True)])
def test_cracks_that_open_widely_are_no_loose_anchor(altered, follows, in_doubt):
    def breathing(gauge):
        return gauge + 0.7 * gauge.abs() + 0.25 * gauge.abs().cummax()

    def anchored(gauge):
        moved = breathing(gauge)
        return moved.where(gauge.index < 830, moved[830] + follows * (moved - moved[830]))

    result = altered("sound", D1=breathing, D2=anchored)
    assert bool(result.doubts) == in_doubt
    assert says([each["reason"] for each in result.doubts], "worked loose") == in_doubt


def test_diagonals_that_are_logged_late_are_doubted(altered):
    late = dict.fromkeys(["D1", "D2"], lambda gauge: gauge.shift(5, fill_value=0.0))
    result = altered("sound", **late)
    assert "joint.key_points.C.strain" in doubted(result)
    assert says([each["reason"] for each in result.doubts], "for 5 samples")


def test_a_doubt_on_the_peak_reaches_the_verdict_on_the_joint(altered):
    assert "joint.lower_bound" in doubted(altered("sound", F1=lambda load: load + 10))


def test_a_point_is_pinned_in_the_direction_named(altered):
    found = sides(altered("sound", '[key_points.negative]\nB = { stress = "-5 MPa" }'))
    assert [found[way]["key_points"]["B"]["pinned"] for way in (1, -1)] == [False, True]
    # On the leg from (0.0005, 2.5) to (0.004, 6).
    assert found[-1]["key_points"]["B"]["strain"] == approx(0.003, rel=0.02)


def test_a_wrongly_forced_strain_sign_is_warned_of(altered):
    assert altered("sound", "[analysis]\nstrain_sign = -1").warnings == []
    assert says(altered("sound", "[analysis]\nstrain_sign = 1").warnings, "strain_sign")


def test_a_swayed_support_changes_an_exterior_joints_shear(altered):
    plain, swayed = (
        case("p_delta_force"),
        altered("p_delta_force", '[rig]\ntowards_beam = "positive"'),
    )
    sample = int(plain.record["displacement"].to_numpy().argmax())
    column = float(plain.record["force"][sample]) + 1350 * 140 / 2800
    # The beam's reaction acts 70 mm further from the column's foot, and 1800 mm from its face.
    by_hand = column * 2800 / 2070 * 1800 / 360 - column
    assert float(swayed.record["joint_shear_force"][sample]) == approx(by_hand, rel=0.005)


def test_diagonals_that_are_knocked_together_leave_later_strains_in_doubt(altered):
    def shifted(by):
        return lambda gauge: gauge + by * (gauge.index > len(gauge) // 4)

    result = altered("sound", D1=shifted(1.5), D2=shifted(-1.5))
    assert "joint.key_points.C.strain" in doubted(result)
    assert says([each["reason"] for each in result.doubts], "knocked")


def test_diagonals_that_stick_do_not_pass_for_cracking(altered):
    def with_backlash(gauge):
        place, held = 0.0, []
        for reading in gauge - gauge[0]:
            held.append(place := min(max(place, reading - 0.04), reading + 0.04))
        return held

    result = altered("sound", D1=with_backlash, D2=with_backlash)
    assert says([each["reason"] for each in result.doubts], "stuck")
    assert "joint.key_points.A" in doubted(result)
