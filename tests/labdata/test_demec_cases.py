"""One synthetic test of five hoops, booked in nineteen ways, beside its truth."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import labdata
from labdata.report.page import report_html
from labdata.result.headline import display_of
from tests.builders import KIP, ROOT, says

CASES = ROOT / "tests/cases/demec"
TRUTH = pd.read_csv(CASES / "truth.csv")
SOUND = ["00", "01", "06", "07", "09", "10", "12", "13", "14", "16", "18", "19"]


def reduce(number, **overrides):
    return labdata.reduce(next(CASES.glob(f"{number}_*/test.toml")), overrides=overrides).view


@cache
def case(number):
    shape = "fixed" if number in ("09", "18") else "arc"
    return reduce(number, **{"demec.shape": shape, "demec.gauge_length": "4 in"})


def found(data, key, hoop=3):
    return np.array([r[key] for r in data["strains"] if r["gauge"] == f"hoop {hoop}"], dtype=float)


def wrong_or_missing(data):
    """The hoops and stages that are not within 40 microstrain and 15 MPa."""
    return {
        (hoop, int(stage))
        for hoop in range(1, 6)
        for key, unit, allowed in (("strain", "microstrain", 40), ("stress", "MPa", 15))
        for stage in np.flatnonzero(
            ~(np.abs(found(data, key, hoop) - TRUTH[f"hoop {hoop} {key} [{unit}]"]) <= allowed)
        )
    }


def flagged(data):
    rows = (row for row in data["strains"] if row["flag"] and row["gauge"].startswith("hoop"))
    return {(int(row["gauge"][-1]), row["stage_index"]) for row in rows}


def doubts(data):
    return {each["about"]: each for each in data["doubts"]}


@pytest.mark.parametrize("number", [*SOUND, "05", "11", "22"])
def test_the_truth_comes_back(number):
    data = case(number)
    assert wrong_or_missing(data) == flagged(data) == set()
    assert [s["force"] / KIP for s in data["stages"]] == approx(TRUTH["load [kip]"], abs=0.15)
    assert [s["hoop_force"] for s in data["stages"]] == approx(TRUTH["hoop force [kN]"], abs=8)
    assert sum(each["member"] == "hoop" for each in data["yields"]) == 5
    assert not data["doubts"]
    assert bool(data["warnings"]) == (number not in SOUND)


@pytest.mark.parametrize(
    ("number", "stages"), [("02", range(11, 26)), ("04", [15, 16, 17]), ("08", [9, 10, 11])]
)
def test_what_the_readings_do_not_allow_is_flagged(number, stages):
    assert wrong_or_missing(case(number)) == flagged(case(number)) == {(3, i) for i in stages}


def test_no_hoop_force_rests_on_a_missing_hoop():
    forces = [stage["hoop_force"] for stage in case("04")["stages"]]
    assert [stage for stage, force in enumerate(forces) if force is None] == [15, 16, 17]


def test_new_studs_on_both_faces_ask_for_the_strain():
    assert doubts(case("02"))["strains.raw"]["settled_by"] == "demec.replaced.strain"
    # 783 in the bar, and 8 x 0.5 x 0.006 / 12² from its bow.
    data = reduce("02", **{"demec.shape": "arc", "demec.replaced[2].strain": "950 microstrain"})
    assert not wrong_or_missing(data)
    assert not data["doubts"]


@pytest.mark.parametrize(("number", "cell"), [("05", "N13"), ("08", "Q13")])
def test_the_report_marks_a_suspect_cell_by_its_address(number, cell):
    data = case(number)
    assert [mark["cell"] for mark in data["sheet"]["marks"]] == [cell]
    assert f"</strong> [{cell}]</td>" in report_html(data, display_of(data), [], "")


def test_a_standard_bar_read_once_a_day_holds_for_that_day():
    data = case("20")
    assert wrong_or_missing(data) <= flagged(data)
    wrong, said = ({stage for _, stage in each} for each in (wrong_or_missing(data), flagged(data)))
    assert said - wrong == {7}  # where the gauge happened to drift back
    assert found(data, "raw")[16] == approx((876 - 731 - (861 - 857)) * 19.9)


@pytest.mark.parametrize("number", ["09", "18"])
def test_a_shape_that_is_not_given_leaves_a_range_that_holds_the_truth(number):
    data = reduce(number)
    low, high = found(data, "corrected_range").T
    truth = TRUTH["hoop 3 strain [microstrain]"]
    assert ((low - 40 <= truth) & (truth <= high + 40)).all()
    low, high = found(data, "stress_range").T
    truth = TRUTH["hoop 3 stress [MPa]"]
    assert ((low - 15 <= truth) & (truth <= high + 15)).all()
    assert doubts(data)["strains.corrected"]["settled_by"] == "demec.shape"
    assert all(row["corrected_range"] is None for row in case(number)["strains"])


def test_an_unknown_shape_is_a_doubt_only_for_the_yields_that_depend_on_it():
    data = reduce("01")
    assert wrong_or_missing(data) == flagged(data) == set()
    # These two pass 1566 microstrain as arcs, at 1717, and not with fixed ends, at 1442.
    assert "of 'hoop 1', 'hoop 5' depends" in doubts(data)["strains.corrected"]["reason"]
    assert {row["gauge"] for row in data["strains"] if row["doubts"]} == {"hoop 1", "hoop 5"}


def test_only_the_figures_of_a_doubted_strain_are_marked():
    result = labdata.reduce(next(CASES.glob("02_*/test.toml")), overrides={"demec.shape": "arc"})

    def marked(figure, **choice):
        return "in doubt" in figure(result, **choice).get_legend().get_title().get_text()

    assert marked(labdata.figures.bar_history, gauge="hoop 3")
    assert not marked(labdata.figures.bar_history, gauge="hoop 2")
    assert marked(labdata.figures.hoop_strain_profile, runs=[5])
    assert not marked(labdata.figures.hoop_strain_profile, runs=[1, 3])  # before the new studs


def test_a_face_is_placed_by_the_description_and_never_by_a_guess():
    assert says(case("11")["warnings"], "'inside'", "along_load")
    placed = {f"gauges[{number}].along_load": True for number in range(6, 11)}
    assert reduce("11", **placed)["stages"][15]["hoop_force"] < 400


def test_column_ties_are_told_from_joint_hoops():
    assert [each["member"] for each in case("22")["gauges"][-3:]] == ["column", "tie", "tie"]


def test_a_falling_dial_that_is_not_described_is_a_doubt():
    data = reduce("16", **{"demec.gauge_factor": "19.9 microstrain"})
    assert doubts(data)["strains.raw"]["settled_by"] == "demec.dial"


def test_the_sheet_says_what_was_used():
    assert case("07")["sheet"]["worksheets"] == ["Mon", "Tue", "Fri"]
    assert case("00")["sheet"]["unused"] == ["column 'Remarks'"]
    assert (case("00")["sheet"]["zero"], case("01")["sheet"]["zero"]) == ("before axial load", None)


def test_the_theory_counts_from_the_same_zero_as_the_readings():
    def column_line(zero):
        path = ROOT / "sample_data/exterior-joint/test.toml"
        lines = labdata.reduce(path, overrides={"demec.zero": zero}).view["theory"]["lines"]
        return np.array(next(each for each in lines if each["on"] == "column inner")["value"])

    # 148 kip on 225 in² of concrete at 3703 ksi, and on the bars' 4 to 8 in² at 6.83 times more.
    shift = column_line("after axial load") - column_line("before axial load")
    assert np.ptp(shift) < 1e-6
    assert 148e6 / 3703 / (225 + 6.83 * 8) < shift[0] < 148e6 / 3703 / 225
