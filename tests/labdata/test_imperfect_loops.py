"""Imperfect load-displacement records give the right answer, or a doubt that names the number."""

import numpy as np
import pytest
from pytest import approx

import labdata
from tests.builders import ROOT, elastic_plastic, protocol, says, write_log

LOOPS = ROOT / "tests" / "cases" / "loops"


def case(name):
    (path,) = LOOPS.glob(f"{name}_*.csv")
    return labdata.reduce(path).to_dict()


def sides(data):
    return [each for each in data["directions"].values() if each]


def ultimates(data):
    return [abs(each["ultimate"]["displacement"]) for each in sides(data)]


def doubted(data):
    return {each["about"]: each["other_value"] for each in data["doubts"]}


def counts(data):
    return tuple(len(data[key]) for key in ("runs", "cycles", "levels"))


@pytest.mark.parametrize("name", ["1a", "3", "4a", "4b", "6", "7", "8", "9a", "9b", "9c", "10"])
def test_a_record_that_can_be_read_raises_no_alarm(name):
    data = case(name)
    assert data["warnings"] == data["doubts"] == []


def test_no_line_is_drawn_over_a_cliff():
    data = case("1a")
    assert ultimates(data) == approx([31, 31], abs=1)
    assert [each["ductility"]["park"] for each in sides(data)] == approx([2.5, 2.5], abs=0.1)


def test_a_narrow_loss_stays_and_its_recovery_is_a_doubt():
    data = case("1b")
    assert ultimates(data) == approx([30.4])
    assert doubted(data) == {"directions.positive.ultimate": approx(41.8, abs=0.05)}


def test_a_later_higher_peak_hides_no_loss():
    data = case("2")
    assert ultimates(data) == approx([30.5, 30.5], abs=0.5)
    assert doubted(data) == {
        "directions.positive.ultimate": 70,
        "directions.negative.ultimate": -70,
    }
    assert "62%" in data["doubts"][0]["reason"]


def test_a_gauge_that_runs_on_makes_no_sawtooth():
    data = case("3")
    assert ultimates(data) == approx([68.6, 68.6], abs=0.05)
    assert [each["ductility"]["park"] for each in sides(data)] == approx([14.3, 14.3], abs=0.05)


@pytest.mark.parametrize("name", ["4a", "4b"])
def test_levels_survive_an_odd_half_cycle(name):
    assert [level["amplitude"] for level in case(name)["levels"]] == approx([3, 6, 12, 20])


def test_a_displacement_at_its_limit_is_found_despite_its_flicker():
    data = case("5")
    assert [(each["channel"], each["fault"]) for each in data["health"]] == [
        ("Displacement", "saturated")
    ]
    assert "directions.positive.ultimate" in doubted(data)


def test_one_overshoot_leaves_a_test_one_sided():
    data = case("6")
    assert [level["amplitude"] for level in data["levels"]] == approx([5, 10, 20, 30, 40])
    assert (data["cycles"], data["directions"]["negative"]) == ([], None)


def test_a_backbone_reduces_in_both_directions():
    found = [
        (
            abs(each["peak"]["force"]),
            abs(each["ultimate"]["displacement"]),
            each["ductility"]["park"],
        )
        for each in sides(case("7"))
    ]
    assert found == [approx((120, 45, 3.75))] * 2


@pytest.mark.parametrize(
    ("name", "expected"), [("8", (16, 8, 4)), ("9c", (10, 5, 5)), ("10", (12, 6, 3))]
)
def test_weak_runs_count_and_slips_and_returns_do_not(name, expected):
    assert counts(case(name)) == expected


@pytest.fixture
def reduced(tmp_path):
    def reduce(displacement, force, description="", units=None):
        write_log(tmp_path / "log.csv", {"Stroke": displacement, "Load": force}, units)
        (tmp_path / "test.toml").write_text(
            f"{description}\n[[logs]]\npath = 'log.csv'\n"
            + ("" if "[channels" in description else "[channels]\nforce = 2\ndisplacement = 1")
        )
        return labdata.reduce(tmp_path / "test.toml").to_dict()

    return reduce


def cycling(seed=0):
    return protocol(np.repeat([5, 10, 20, 30, 40], 2), 4000, noise=(0.02, 0.2), seed=seed)


@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_plateau_is_not_a_limit(reduced, seed):
    clean = elastic_plastic([0.5, -0.5, 2, -2, 3, -3, 3, -3, 4, -4, 0], 0.1)
    noise = np.random.default_rng(seed).normal(size=(2, len(clean[0])))
    data = reduced(10 * clean[0] + 0.02 * noise[0], 100 * clean[1] + 0.25 * noise[1])
    assert data["warnings"] == data["doubts"] == []
    assert [each["ductility"]["park"] for each in sides(data)] == approx([4, 4], rel=0.03)


def test_a_clipped_force_puts_its_peak_in_doubt(reduced):
    displacement, force = cycling()
    flicker = np.random.default_rng(1).integers(-1, 2, len(force)) * 0.1
    data = reduced(displacement, np.where(force > 160, 160 + flicker, force))
    assert "directions.positive.peak" in doubted(data)
    assert "directions.negative.peak" not in doubted(data)


@pytest.mark.parametrize("slip", [-3.0, 6.0])
def test_a_slip_that_moves_the_cycles_is_removed_unless_the_description_keeps_it(reduced, slip):
    displacement, force = cycling()
    slipped = displacement + slip * (np.arange(4000) >= 2100)
    data = reduced(slipped, force)
    assert ultimates(data) == approx([40, 40], abs=0.3)
    assert says(data["warnings"], "2100", "removed")
    kept = reduced(
        slipped, force, "[channels]\nforce = 2\ndisplacement = {column = 1, resets = []}"
    )
    assert ultimates(kept) == approx([40 + slip, 40 - slip], abs=0.3)
    assert "directions.positive.ultimate" in doubted(kept)


def test_a_force_offset_is_a_doubt_that_a_zero_settles(reduced):
    displacement, force = cycling()
    peak = 200 * np.tanh(2)
    assert doubted(reduced(displacement, force + 12))["directions.positive.peak"] == approx(
        peak, rel=0.01
    )
    data = reduced(
        displacement,
        force + 12,
        "[channels]\ndisplacement = 1\nforce = {column = 2, zero = 'start'}",
    )
    assert data["doubts"] == []
    assert data["directions"]["positive"]["peak"]["force"] == approx(peak, rel=0.01)


def recovering():
    return np.loadtxt(LOOPS / "2_second_peak_hides_loss.csv", delimiter=",", skiprows=1).T


def test_a_pin_settles_its_own_direction_only(reduced):
    pins = "[directions.negative]\nultimate = '-2 in'\nyield_displacement = '10 mm'"
    data = reduced(*recovering(), pins)
    negative = data["directions"]["negative"]
    assert (negative["ultimate"]["displacement"], negative["ultimate"]["pinned"]) == (-50.8, True)
    assert negative["yield"]["park"]["pinned"]
    assert negative["ductility"]["park"] == approx(5.08)
    assert list(doubted(data)) == ["directions.positive.ultimate"]


def test_a_log_without_units_is_pinned_by_a_bare_number(reduced):
    bare = {"Stroke": "", "Load": ""}
    data = reduced(*recovering(), "[directions.positive]\nultimate = 50", bare)
    assert data["directions"]["positive"]["ultimate"]["displacement"] == 50
    with pytest.raises(labdata.InputError, match=r"directions\.positive\.ultimate.*number bare"):
        reduced(*recovering(), "[directions.positive]\nultimate = '50 mm'", bare)


def test_a_pin_beyond_the_record_is_warned_of(reduced):
    data = reduced(*recovering(), "[directions.positive]\nultimate = '600 mm'")
    assert says(data["warnings"], "pinned beyond", "70")


def test_a_confirmed_doubt_becomes_a_note_and_a_stale_one_a_warning(reduced):
    data = reduced(*recovering(), "[analysis]\nconfirmed = ['directions.positive', 'levels']")
    assert list(doubted(data)) == ["directions.negative.ultimate"]
    assert says(data["notes"], "Confirmed", "recovers")
    assert says(data["warnings"], "'levels'", "not in doubt")


def test_runs_that_are_left_out_keep_their_numbers(reduced):
    data = reduced(*recovering(), "[analysis]\nexclude_runs = [15, 16]")
    assert [run["run"] for run in data["runs"] if run["excluded"]] == [15, 16]
    assert counts(data) == (16, 7, 7)
    peak = data["directions"]["positive"]["peak"]
    assert (peak["displacement"], peak["force"]) == (20, 120)
    with pytest.raises(labdata.InputError, match="no run 17, only 16"):
        reduced(*recovering(), "[analysis]\nexclude_runs = 17")


def test_a_forced_sign_is_used_and_a_wrong_one_named(reduced):
    displacement, force = cycling()
    data = reduced(displacement, -force, "[analysis]\nforce_sign = -1")
    assert (data["warnings"], len(data["cycles"])) == ([], 10)
    assert says(data["notes"], "sign", "pinned")
    with pytest.raises(labdata.InputError, match="force_sign"):
        reduced(displacement, force, "[analysis]\nforce_sign = -1")
