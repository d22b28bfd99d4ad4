import html
import re
from itertools import pairwise

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import labdata
from labdata import figures
from labdata.report.page import report_html
from labdata.result.thinning import kept_samples
from labdata.units.display import Display
from tests.builders import KIP, polyline, protocol, write_log, write_test


def page_of(result):
    return html.unescape(report_html(result.view, Display(result.units), [], ""))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    changes = {"specimen.concrete_strength": "15 MPa"}
    labdata.reduce(write_test(folder / "in", changes)).save(folder / "out", units="us")
    return folder / "out"


def test_the_page_is_self_contained_and_opens_with_headline_and_warnings(saved):
    page = (saved / "report.html").read_text(encoding="utf-8")
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    assert page.index("Peak force") < page.index("outside the range") < page.index("<img")
    assert page.count("<figure>") == 10
    assert "46.0 kip" in page


def test_unconfirmed_coefficients_are_named_beside_their_results(saved):
    page = html.unescape((saved / "report.html").read_text(encoding="utf-8"))
    models, acceptance = page.split('<h2 id="models">')[1].split("Acceptance by ACI 374.1</h2>")
    flagged = re.findall(r'<tr><td class="words">([^<]*).*not confirmed', models)
    assert flagged == ["ACI 318-19", "Eurocode 8"]
    assert "not confirmed against ACI 374.1's own text" in acceptance.split("<h2")[0]
    book = load_workbook(saved / "results.xlsx")
    assert [row[0] for row in book["Models"].values if "not confirmed" in str(row)] == flagged
    assert "not confirmed" in str(list(book["ACI 374.1"].values)[1])


def test_us_units_change_the_workbook_and_not_the_json(saved):
    heading, *rows = load_workbook(saved / "results.xlsx")["Runs"].values
    forces = [row[heading.index("Peak force (kip)")] for row in rows]
    result = labdata.load(saved)
    assert result.units["force"] == "kN"
    assert np.array(forces) * KIP == approx(result.runs["peak_force"].to_numpy())


def test_the_saved_figures(saved):
    names = [
        "degradation",
        "energy",
        "history",
        "joint",
        "loops",
        "model_curves",
        "model_strengths",
        "peers",
        "principal_stresses",
        "sequence",
    ]
    files = sorted(path.name for path in (saved / "figures").iterdir())
    assert files == [
        "captions.txt",
        *(f"{name}.{kind}" for name in names for kind in ("pdf", "png")),
    ]


def test_the_key_point_figure_draws_the_corners_in_the_readers_units(example):
    lines = {line.get_label(): line for line in figures.key_points(example, units="us").lines}
    assert lines["Test, with range"].get_ydata() == approx([522, 1102, 1276, 1149], rel=0.01)
    assert lines["Kim and LaFave (2009)"].get_ydata().max() == approx(1234, rel=0.002)


@pytest.mark.parametrize("count", [3, 2000])
def test_thinning_keeps_the_peaks_of_every_run(count):
    random = np.random.default_rng(0)
    x, y = random.normal(size=(2, 300_001))
    x[random.choice(len(x), 50)] = np.nan
    y[np.isnan(x)] = np.nan
    edges = list(pairwise(sorted({0, len(x), *random.choice(len(x), count).tolist()})))
    kept = kept_samples(x, y, [{"start_sample": a, "end_sample": b - 1} for a, b in edges])
    assert len(kept) < 60_000
    assert np.all(np.diff(kept) > 0)
    assert np.isfinite(x[kept]).all()
    finds = np.nanargmin, np.nanargmax
    peaks = {a + find(each[a:b]) for a, b in edges for each in (x, y) for find in finds}
    assert peaks <= set(kept)


def test_many_cycles_leave_the_page_short_and_the_figures_whole(tmp_path):
    series = protocol(np.linspace(5, 60, 400), 40_000)
    log = write_log(tmp_path / "long.csv", dict(zip(("Stroke", "Load"), series, strict=True)))
    result = labdata.reduce(log)
    page = " ".join(page_of(result).split())
    assert page.count("<tr>") < 320
    assert "The workbook has all 800." in page
    assert "<tr><td>800</td>" in page
    drawn = next(each for each in figures.loops(result).lines if each.get_label() == "Record")
    at_rest = np.flatnonzero(np.diff(np.sign(series[0])))
    tips = np.maximum.reduceat(np.abs(series[1]), at_rest)[:800]
    assert len(drawn.get_ydata()) < 25_000
    assert np.abs(np.abs(drawn.get_ydata())[:, None] - tips).min(axis=0).max() < 1e-4
    ax = figures.energy(result)
    assert len(ax.patches) <= 1
    assert ax.dataLim.ymax == approx(result.cycles["energy"].max() / 1000)


@pytest.mark.parametrize(
    "changes",
    [
        {"panel": None},
        {"specimen": None},
        {"specimen": None, "panel": None},
        {"specimen.beam.width": None},
        {"specimen.joint": "knee", "specimen.hoops": None, "panel": None},
    ],
)
def test_an_incomplete_description_is_reported_with_the_keys_it_lacks(tmp_path, changes):
    labdata.reduce(write_test(tmp_path, changes)).save(tmp_path / "out", vector="none")
    assert "To switch on, give" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_a_specimen_that_no_model_applies_to_gets_one_line_and_no_table(tmp_path):
    page = page_of(labdata.reduce(write_test(tmp_path, {"specimen": None})))
    assert "No model could be applied" in page
    assert "the description lacks" not in page


@pytest.mark.parametrize(
    "path", [[(0, 0), (2, 100), (9, 60)], [(0, 0), (-2, -50), (0, 0), (-5, -90), (-1, 0)]]
)
def test_a_monotonic_or_one_sided_record_is_reported(tmp_path, path):
    log = write_log(
        tmp_path / "push.csv", dict(zip(("Stroke", "Load"), polyline(path), strict=True))
    )
    labdata.reduce(log).save(tmp_path / "out", vector="none")
    assert "never loaded" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert list(labdata.load(tmp_path / "out").to_dict()["directions"].values()).count(None) == 1
