"""A number in doubt, a pinned number and a lower bound are marked wherever they go."""

import html
import json
import re

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import labdata
from labdata import figures
from labdata.opensees import export_opensees
from labdata.report.page import report_html
from labdata.report.workbook import write_workbook
from labdata.result import Result
from labdata.result.headline import headline
from labdata.units.display import Display
from tests.builders import ROOT, polyline, says, write_log
from tests.marked import HINGED, doubt, edited, from_any_cycle, lower_bound
from tests.real_opensees import run_python

FIRST_RELEASE = ROOT / "tests" / "fixtures" / "format-1" / "results"
AWKWARD = '=1+1 <b>"D1"</b> $x {{ 7 }} [exit 3]\nexit(4)\\'
ULTIMATE = "Ultimate displacement (80% of peak)"


def lines_of(result):
    return dict(headline(result.view, Display(result.units)))


def page_of(result):
    return " ".join(html.unescape(report_html(result.view, Display(result.units), [], "")).split())


def drawn(ax, label):
    return next(line for line in ax.lines if line.get_label() == label).get_xydata()


@pytest.fixture(scope="module")
def doubted(example):
    return edited(
        example,
        doubt("directions.positive.ultimate", 50.8, AWKWARD),
        doubt("joint.key_points.C.strain", 0.02),
        doubt("joint.other_direction.key_points.A", 2.5, "It cracks gradually."),
        doubt("levels", 17, "One amplitude was never applied."),
        changes={
            "name": "Doubted",
            "notes": ["The record ends mid-run."],
            "directions.negative.yield.park.pinned": True,
            "joint.key_points.B.pinned": True,
            "provenance.settings.confirmed": ["directions.negative.peak"],
        },
    )


@pytest.fixture(scope="module")
def bounded(example):
    changes = lower_bound() | lower_bound("joint.other_direction") | {"name": "Bounded"}
    return edited(example, changes=changes)


def test_the_headline_marks_each_number_and_no_other(doubted):
    shapes = {label: re.sub(r"-?[\d.]+", "#", text) for label, text in lines_of(doubted).items()}
    assert {
        label: text for label, text in shapes.items() if re.search("doubt|pinned|confirmed", text)
    } == {
        "Loading": "# runs, # cycles, # levels (in doubt)",
        "Peak force": "# kN / # kN (confirmed)",
        "Yield displacement (park)": "# mm / # mm (pinned)",
        ULTIMATE: "# mm (in doubt) / # mm",
        "Peak drift": "# % / # % (confirmed)",
        "Yield drift": "# % / # % (pinned)",
        "Ultimate drift": "# % (in doubt) / # %",
        "Ductility (park)": "# (in doubt) / # (pinned)",
        "Joint, point B": "# MPa at # rad (pinned)",
        "Joint, point C": "# MPa at # rad (strain in doubt)",
        "Joint (negative), point A": "# MPa at # rad (in doubt)",
        "Test / Kim and LaFave, at C": "# in stress, # in strain (in doubt)",
    }


def test_the_terminal_gives_doubts_then_warnings_and_no_notes(doubted):
    text = str(Result(doubted.to_dict() | {"warnings": ["Look here."]}, doubted.record))
    assert text.rindex("Doubt:") < text.index("analysis.confirmed") < text.index("Warning:")
    assert (text.count("Doubt:"), text.count("analysis.confirmed")) == (4, 1)
    assert "mid-run" not in text


def test_the_report_and_notebook_never_call_a_doubted_result_clean(example, doubted):
    for page in (doubted._repr_html_(), report_html(doubted.view, Display(doubted.units), [], "")):
        assert "No warnings" not in page
        assert "&lt;b&gt;" in page
        assert "<b>" not in page
    assert "ends mid-run" in page_of(doubted)
    assert "This table is in doubt" in page_of(doubted).split('id="cycles"')[1]
    assert "No warnings, and no doubts." in page_of(edited(example))


def test_the_results_own_lists_and_tables(doubted):
    assert doubted.doubts[3] == doubt("levels", 17, "One amplitude was never applied.")
    assert doubted.notes == ["The record ends mid-run."]
    assert list(doubted.key_points["in_doubt"]) == [False, False, True, False]
    assert list(doubted.ductility["in_doubt"]) == [True] * 5 + [False] * 5


def test_a_missing_point_or_mode_can_be_in_doubt(example):
    changes = {"joint.key_points.B": None, "failure_mode": None}
    result = edited(
        example, doubt("joint.key_points.B", 7.0), doubt("failure_mode"), changes=changes
    )
    assert (
        lines_of(result)["Joint, point B"] == lines_of(result)["Failure mode"] == "none (in doubt)"
    )
    assert drawn(figures.key_points(result), "Second opinion")[:, 1] == approx(7)


def test_a_joint_that_did_not_give_way_is_at_least_as_strong(example, bounded):
    lines = lines_of(bounded)
    assert lines["Joint, point C"].startswith("at least 8.")
    assert lines["Joint gave way"] == f"no: {HINGED}"
    assert lines["Test / Kim and LaFave, at C"].count("at least") == 2
    assert "at C is at least" in page_of(bounded)
    weaker = lines_of(edited(example, changes=lower_bound("joint.other_direction")))
    assert weaker["Joint, point C"].startswith("8.")
    assert weaker["Joint (negative), point C"].startswith("at least")


def test_the_ultimate_that_ductility_uses_decides_whether_it_is_a_bound(example):
    assert "Ultimate in any cycle" not in lines_of(edited(example))
    result = edited(example, changes=from_any_cycle())
    lines = lines_of(result)
    assert "not reached" in lines[ULTIMATE]
    assert lines["Ultimate in any cycle"].startswith("60.0 mm /")
    assert lines["Ductility (park)"].startswith("2.00 /")
    assert lines["Ductility is from"] == "the ultimate in any cycle"
    assert not result.ductility["lower_bound"].any()
    assert drawn(figures.loops(result), "Idealised (park)")[-1, 0] == 60


def test_the_workbook_keeps_numbers_and_marks_them_alongside(doubted, tmp_path):
    write_workbook(doubted, Display(doubted.units, "us"), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")

    def column(sheet, heading):
        headings, *rows = book[sheet].values
        return [row[headings.index(heading)] for row in rows]

    assert column("Doubts", "Second opinion") == approx([2, 0.02, 362.6, 17], rel=1e-3)
    assert column("Doubts", "Unit") == ["in", "rad", "psi", None]
    assert (book["Doubts"]["E2"].value, book["Doubts"]["E2"].data_type) == (AWKWARD, "s")
    assert all(isinstance(each, float) for each in column("Ductility", "Ductility"))
    assert column("Ductility", "Remarks")[::5] == [
        "ultimate and ductility in doubt",
        "yield and ductility pinned",
    ]
    assert column("Key points", "Remarks")[1:5] == ["pinned", "strain in doubt", None, "in doubt"]
    assert column("Kim and LaFave", "Remarks")[2] == "test strain in doubt"
    assert set(column("Cycles", "Mark")) == {"table in doubt"}
    assert "Note" in column("Summary", "Specimen")


def test_figures_ring_the_point_and_draw_the_other_value(doubted):
    ax = figures.loops(doubted, units="us")
    ultimate = doubted.view["directions"]["positive"]["ultimate"]["displacement"]
    assert drawn(ax, "In doubt")[0, 0] == approx(ultimate / 25.4)
    assert drawn(ax, "Second opinion")[:, 0] == approx(2)
    assert drawn(ax, "Pinned")[0, 0] < 0
    assert ax.get_legend().get_title().get_text().count("in doubt") == 1
    assert drawn(figures.key_points(doubted), "Second opinion")[:, 0] == approx(0.02)
    assert any(np.all(line.get_ydata()[0] == -2.5) for line in figures.joint_loops(doubted).lines)
    assert figures.stiffness(doubted).get_legend().get_title().get_text() == "In doubt: the levels"


def test_a_backbone_listed_from_end_to_end_is_drawn_and_compared(example, tmp_path):
    path = [(0, 0), (2, 100), (9, 60), (7, 0), (-2, -100), (-9, -60)]
    series = dict(zip(("Stroke", "Load"), polyline(path), strict=True))
    found = labdata.reduce(write_log(tmp_path / "log.csv", series))
    unplaced = dict.fromkeys(("cycle", "level", "repeat"))
    runs = [run | unplaced for run in reversed(found.view["runs"])]
    result = edited(found, changes={"runs": runs, "cycles": [], "levels": []})
    result.save(tmp_path / "out", vector="none")
    low, high = figures.history(result).get_xlim()
    assert high - low > 0.9 * len(series["Load"])
    assert list(labdata.compare([result, example])["cycles"]) == [0, 36]


def test_a_comparison_marks_its_tables_and_files(cli, doubted, bounded, tmp_path):
    for result in (doubted, bounded):
        result.save(tmp_path / "in" / result.name, report=False)
    status, printed, _ = cli("compare", tmp_path / "in", "-o", tmp_path / "out", "--vector", "none")
    assert status == 0
    assert "ultimate displacement and ductility in doubt" in printed
    assert "Doubt: Doubted (synthetic): The levels" in printed
    first, second = json.loads((tmp_path / "out/comparison.json").read_text())["specimens"]
    assert first["marks"]["kim_lafave_ratio"] == ["lower bound"]
    assert second["marks"]["yield_displacement_negative"] == ["pinned"]
    assert second["doubts"] == doubted.doubts
    assert "<b>" not in (tmp_path / "out/comparison.html").read_text(encoding="utf-8")
    assert set(labdata.compare([doubted, bounded])["in_doubt"].iloc[0].split(", ")) == {
        *("ultimate_displacement_positive", "ultimate_any_cycle_displacement_positive"),
        *("ultimate_drift_positive", "ductility_positive", "joint_strain"),
    }


def test_ductilities_from_different_points_are_not_compared_silently(example):
    table = labdata.compare([edited(example), edited(example, changes=from_any_cycle())])
    assert says(table.attrs["warnings"], "different points", "--ductility-from")
    assert list(table["lower_bounds"]) == ["", ""]


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr("labdata.figures.spring.draw_overlay", lambda *_: {})


@pytest.mark.usefixtures("undrawn")
def test_a_spring_does_not_soften_where_the_joint_did_not_give_way(example, tmp_path):
    """The example's envelope falls to 70% after C in both directions."""
    result = edited(example, changes=lower_bound("joint.other_direction"))
    summary = export_opensees(result, tmp_path / "spring.py")
    assert summary["lower_bound"] == {"positive": False, "negative": True}
    material = summary["materials"]["shear"]
    assert material["negative"][6] == approx(material["negative"][4], rel=2e-4)
    assert material["positive"][6] < 0.9 * material["positive"][4]
    assert says(summary["warnings"], "negative direction is a lower bound", HINGED)
    assert "Point negative C: lower bound" in run_python(tmp_path / "spring.py")


def test_cycles_do_not_weaken_a_spring_whose_joint_never_gave_way(bounded, tmp_path):
    summary = export_opensees(bounded, tmp_path / "spring.py", vector="none")
    assert summary["materials"]["shear"]["gF"][-1] == 0
    assert "lost strength" not in (tmp_path / "spring.py").read_text(encoding="utf-8")


@pytest.mark.usefixtures("undrawn")
def test_a_spring_carries_the_joints_doubts_as_text(example, tmp_path):
    clipped = doubt("joint.other_direction.key_points.C.strain", reason=AWKWARD)
    result = edited(example, clipped, doubt("levels"), changes={"joint.key_points.A.pinned": True})
    summary = export_opensees(result, tmp_path / "spring.py")
    assert summary["doubts"] == [clipped]
    assert summary["marks"] == {"positive": {"A": ["pinned"]}, "negative": {"C": ["in doubt"]}}
    assert says(summary["warnings"], "doubts about numbers other")
    assert "Point negative C: in doubt" in run_python(tmp_path / "spring.py")
    *comments, command = (tmp_path / "spring.tcl").read_text(encoding="utf-8").splitlines()
    assert says(comments, "# Doubt: The joint's strain at C")
    assert all(line.startswith("#") and not line.endswith("\\") for line in comments)
    assert command.startswith("uniaxialMaterial")


def test_a_result_of_the_first_release_is_redrawn_unchanged_and_says_what_it_lacks(tmp_path):
    old = labdata.load(FIRST_RELEASE)
    assert (old.doubts, old.notes) == ([], [])
    old.save(tmp_path, vector="none")
    assert (tmp_path / "results.json").read_bytes() == (FIRST_RELEASE / "results.json").read_bytes()
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "saved without a second opinion" in page
    assert "no doubts" not in page
    assert lines_of(old)["Joint, point C"] == "at least 4.29 MPa"


def test_it_is_compared_and_exported(example, tmp_path):
    table = labdata.compare([FIRST_RELEASE, edited(example)])
    assert table["ductility_positive"].iloc[0] == approx(4)
    assert says(table.attrs["warnings"], "without a second opinion")
    assert export_opensees(FIRST_RELEASE, tmp_path / "a.py", model="kim_lafave")["doubts"] == []


@pytest.mark.parametrize(("mode", "bound"), [("BJ", False), ("B", True)])
def test_of_its_hinged_beams_only_an_intact_joint_is_a_lower_bound(mode, bound):
    old = labdata.load(FIRST_RELEASE)
    data = old.to_dict() | {"failure_mode": {"mode": mode}}
    data["comparison"] |= {"peak_reached": True, "reason": "the beam hinged before the peak"}
    assert Result(data, old.record).view["joint"]["lower_bound"] is bound
