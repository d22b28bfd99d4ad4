"""A loop's energy over that of an elastic-plastic one, from its cycle to every output."""

import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx

import labdata
from tests.builders import ROOT, elastic_plastic, polyline


def reduced(x, y, **changes):
    return labdata.reduce(pd.DataFrame({"Stroke (mm)": x, "Load (kN)": y}), overrides=changes)


@pytest.fixture(scope="module")
def slipping():
    """Yields at 1 mm and 1 kN, and carries nothing until it has taken up its earlier stretch."""
    out = [(1, 1), (3, 1), (2, 0), (0, 0), (-1, -1), (-3, -1), (-2, 0)]
    again = [(2, 0), (3, 1), (5, 1), (4, 0), (-2, 0), (-3, -1), (-5, -1), (-4, 0)]
    return reduced(*polyline([(0, 0), *out, *again]))


def test_an_elastic_plastic_loop_gives_one_and_an_elastic_one_nothing():
    result = reduced(*elastic_plastic([0.9, -0.9, 4, -4, 4, -4, 0]))
    first, second, third = result.view["cycles"]
    assert first["energy_ratio"] is None
    # The first loop past yield starts from the origin, so it lacks 3 of its 12 kN·mm.
    assert (second["energy_ratio"], third["energy_ratio"]) == approx((9 / 12, 1), rel=1e-3)
    assert result.view["energy_ratio"] == approx(21 / 24, rel=1e-3)
    assert reduced(*elastic_plastic([4, 3])).view["energy_ratio"] is None


def test_it_reaches_every_output(slipping, example, tmp_path, monkeypatch):
    """Each cycle dissipates 4 kN·mm, where elastic-plastic ones would dissipate 8 and 16."""
    assert list(slipping.cycles["energy_ratio"]) == approx([1 / 2, 1 / 4], rel=0.01)
    assert "Energy over elastic-plastic          33.3 %" in str(slipping)
    monkeypatch.setattr("labdata.report.files.plan", lambda *_: {})
    slipping.save(tmp_path / "out")
    assert "Of elastic-plastic (%)" in (tmp_path / "out/report.html").read_text("utf-8")
    headings, first, _ = load_workbook(tmp_path / "out/results.xlsx")["Cycles"].values
    assert first[headings.index("Of elastic-plastic (%)")] == approx(50, rel=0.01)
    assert labdata.compare([slipping, example])["energy_ratio"]["test"] == approx(1 / 3, rel=0.01)
    database = labdata.Database(tmp_path / "a.db")
    database.add(slipping)
    assert database.entries().to_dicts()[0]["energy_ratio"] == approx(1 / 3, rel=0.01)


def test_it_shares_the_doubts_of_what_it_is_made_from(example):
    doubt = {
        "about": "directions.negative.peak",
        "reason": "",
        "settled_by": "",
        "other_value": None,
    }
    doubted = labdata.Result(example.to_dict() | {"doubts": [doubt]}, example.record)
    assert "energy_ratio" in labdata.compare([doubted, example])["in_doubt"].iloc[0]


def test_a_result_of_the_first_release_has_none(example):
    table = labdata.compare([ROOT / "tests/fixtures/format-1/results", example])
    assert list(table["energy_ratio"].isna()) == [True, False]
