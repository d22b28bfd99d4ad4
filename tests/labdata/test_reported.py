"""Drift, normalised and principal stresses, and the table and paragraph for a paper."""

import shutil
import subprocess
from math import hypot, sqrt

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx

import labdata
from labdata import figures
from labdata.report.method import method_paragraph
from labdata.report.paper import escaped, latex
from labdata.result.landmarks import landmarks
from labdata.units.display import Display
from reduction.principal import principal_stresses
from sample_data.interior_joint import CORNERS, LOAD_PER_STRESS
from tests.builders import EXAMPLE, ROOT, polyline

AWKWARD = "[J1] 50% & $x_1^2$ #{a}~ \\input{x} <b>--|\nnext"
HEIGHT, AXIAL_STRESS = 2800, 500e3 / 400**2


@pytest.fixture(scope="module")
def lopsided():
    """Elastic to 10 mm, strongest at 30, and weaker and never failing the other way."""
    push = [(10, 100), (30, 120), (60, 60), (54, 0)]
    pull = [(0, -1), (-10, -80), (-30, -100), (-40, -95), (-32, 0)]
    x, y = polyline([(0, 0), (10, 100), (0, 0), (-10, -80), (0, 0), *push, *pull])
    description = {
        "specimen": {"name": AWKWARD, "column": {"height": "2 m"}},
        "rig": {"loaded_at": "column"},
    }
    return labdata.reduce(description, logs=pd.DataFrame({"u (mm)": x, "F (kN)": y}))


def test_principal_stresses_by_hand():
    assert principal_stresses(2, 3) == principal_stresses(-2, 3) == approx((1, 4))
    assert principal_stresses(2, -3) == approx((4, 1))


def test_drift_stands_beside_every_displacement(lopsided):
    data = lopsided.view
    assert [run["peak_drift"] for run in data["runs"]] == approx([0.005, -0.005, 0.03, -0.02])
    assert data["runs"][2]["residual_drift"] == approx(0.027)
    assert [each["drift"] for each in data["cycles"]] == approx([0.005, 0.025])
    side = data["directions"]["positive"]
    assert (side["peak"]["drift"], side["ultimate"]["drift"]) == approx((0.015, 0.021))
    assert side["yield"]["park"]["drift"] == approx(0.006)
    assert list(lopsided.envelopes["drift"]) == approx(
        list(lopsided.envelopes["displacement"] / 2000)
    )
    assert "2.10 % / -2.00 % (not reached)" in str(lopsided)


def test_drift_is_null_without_a_length_and_is_itself_where_it_was_logged():
    x, y = polyline([(0, 0), (1, 100), (3, 120)])
    unknown, logged = (
        labdata.reduce(pd.DataFrame({h: x, "F (kN)": y}), 2, 1) for h in ("u (mm)", "u (%)")
    )
    assert unknown.view["runs"][0]["peak_drift"] is None
    assert "drift" not in str(unknown)
    assert logged.view["runs"][0]["peak_drift"] == approx(0.03)


def test_the_key_points_and_runs_have_normalised_and_principal_stresses(example):
    for name, (_, stress) in CORNERS.items():
        point = example.view["joint"]["key_points"][name]
        radius = hypot(AXIAL_STRESS / 2, stress)
        assert point["normalised_stress"] == approx(stress / sqrt(34), rel=0.04)
        assert point["principal_tension"] == approx(radius - AXIAL_STRESS / 2, rel=0.06)
        assert point["principal_compression"] == approx(radius + AXIAL_STRESS / 2, rel=0.04)
    runs = example.runs
    assert np.sign(runs["normalised_stress"]).tolist() == runs["direction"].tolist()
    assert list(runs["principal_compression"] - runs["principal_tension"]) == approx(
        [AXIAL_STRESS] * len(runs)
    )
    assert list(runs["principal_compression"] * runs["principal_tension"]) == approx(
        list(runs["joint_stress"] ** 2)
    )
    assert "1.50 √MPa" in str(example)


def test_the_residual_joint_strain_is_that_at_zero_load(example):
    run = example.view["runs"][50]
    assert abs(example.record["force"][run["end_sample"]]) < 0.05 * abs(run["peak_force"])
    assert run["residual_joint_strain"] == example.record["joint_strain"][run["end_sample"]]
    assert 0 < run["residual_joint_strain"] / run["joint_strain"] < 1


def test_without_an_axial_load_the_principal_stresses_are_switched_off():
    result = labdata.reduce(EXAMPLE, overrides={"specimen.axial_load": None})
    assert result.view["joint"]["key_points"]["C"]["principal_tension"] is None
    assert {"result": "principal stresses", "needs": ["specimen.axial_load"]} in result.view[
        "switched_off"
    ]
    with pytest.raises(labdata.InputError, match="axial load"):
        figures.principal_stresses(result)


def test_the_figure_of_principal_stresses(example):
    lines = {line.get_label(): line for line in figures.principal_stresses(example).lines}
    radius = hypot(AXIAL_STRESS / 2, 8.8)
    assert max(lines["Tension"].get_ydata()) == approx(radius - AXIAL_STRESS / 2, rel=0.01)
    assert min(lines["Compression"].get_ydata()) == approx(-radius - AXIAL_STRESS / 2, rel=0.01)


def test_the_loops_are_corrected_for_p_delta(swaying, example):
    record = swaying.record
    added = (record["force_with_p_delta"] - record["force"]).to_numpy()
    assert added == approx(500 * record["displacement"].to_numpy() / HEIGHT)
    lines = {line.get_label(): line for line in figures.p_delta_loops(swaying).lines}
    assert max(lines["With P-delta"].get_xdata()) == approx(4.5, rel=0.01)
    assert max(lines["With P-delta"].get_ydata()) == approx(
        record["force_with_p_delta"].max().item()
    )
    assert "force_with_p_delta" not in example.record


def test_people_read_energy_in_kilonewton_metres_and_it_is_stored_as_before(example):
    assert f"{example.total_energy / 1000:.0f} kN·m\n" in str(example)
    assert example.units["energy"] == "kN*mm"


def test_the_summary_has_each_direction_and_their_mean(lopsided, example):
    positive, negative, mean = landmarks(lopsided.view, "park")
    assert positive.points["ultimate"][:3] == approx((96, 42, 0.021))
    assert positive.points["yield"][:2] == approx((102, 12))
    assert negative.points["peak"][:3] == approx((100, 30, 0.015))
    assert mean.points["ultimate"][:3] == approx((95.5, 41, 0.0205))
    assert (mean.points["ultimate"].marks, mean.ductility_marks) == (
        ["not reached"],
        ["lower bound"],
    )
    assert mean.ductility == approx((42 / 12 + 40 / 12.5) / 2)
    assert "cracking" not in mean.points
    cracking = landmarks(example.view, "park")[0].points["cracking"]
    assert cracking.force == approx(CORNERS["A"][1] * LOAD_PER_STRESS, rel=0.04)


def test_the_summary_reaches_the_report_the_workbook_and_latex(
    lopsided, example, tmp_path, monkeypatch
):
    monkeypatch.setattr("labdata.report.files.plan", lambda *_: {})
    monkeypatch.setattr("labdata.comparison.files._write_figures", lambda *_: [])
    lopsided.save(tmp_path)
    labdata.compare([lopsided, example, ROOT / "tests/fixtures/format-1/results"], tmp_path)
    for name in ("results", "comparison"):
        headings, _, _, mean, *_ = load_workbook(tmp_path / f"{name}.xlsx")["For a paper"].values
        assert mean[headings.index("Peak force (kN)")] == approx(110)
    for name in ("summary", "comparison"):
        text = (tmp_path / f"{name}.tex").read_text("utf-8")
        assert r"& 95.5 & $\geq$41.0 & $\geq$2.05 & $\geq$3.35 \\" in text
        assert "Park, R. (1989)" in text
        assert r"\input" not in text
    assert "J1 (synthetic)" in text
    assert "Drift is the displacement over 2000 mm" in (tmp_path / "report.html").read_text("utf-8")


def test_the_method_states_the_settings():
    changes = {
        "analysis": {"yield_method": "eeep", "ultimate_ratio": 0.85, "exclude_runs": [3, 4]},
        "directions.negative.ultimate": "90 mm",
        "rig.p_delta": True,
    }
    result = labdata.reduce(EXAMPLE, overrides=changes)
    text = method_paragraph(result.view, Display(result.units, "us"), "eeep")
    stated = (
        "synthetic",
        "ASTM E2126",
        "85%",
        "left out: 3 and 4",
        "including the P-delta",
        "14.2 in",
    )
    assert [each for each in stated if each not in text] == []
    assert "pinned the negative ultimate displacement" in text


def test_a_name_holds_no_command():
    assert escaped("a_1 & 5% \\x{y}") == r"a\_1 \& 5\% \textbackslash{}x\{y\}"


@pytest.mark.skipif(
    not shutil.which("pdftotext") or not shutil.which("pdflatex"), reason="no LaTeX"
)
def test_latex_prints_a_name_as_it_was_typed(lopsided, example, tmp_path):
    body = latex({AWKWARD: lopsided.view, "*J2": example.view}, "park", "us", [AWKWARD])
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
    (tmp_path / "a.tex").write_text(f"{preamble}\n{body}\\end{{document}}", "utf-8")
    for command in (["pdflatex", "-halt-on-error", "a.tex"], ["pdftotext", "a.pdf"]):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    printed = (tmp_path / "a.txt").read_text("utf-8")
    assert printed.count("\\input{x} <b>--| next") == 2
    assert "*J2" in printed
