"""The tables of materials, and of the elastic runs against theory, for Renton's Unit 4."""

import pytest
from pytest import approx

from labdata.report.tables import build_tables
from labdata.units.display import Display


@pytest.fixture(scope="module")
def tables(exterior):
    found = build_tables(exterior.view, Display(exterior.units, "us"))
    return {
        name: [dict(zip(table.headings, row, strict=True)) for row in table.cells]
        for name, table in found.items()
    }


def column(rows, heading):
    return [row[heading] for row in rows]


def test_deflections_are_those_of_table_8_3(tables):
    rows = tables["Elastic deflections"]
    assert column(rows, "Run") == [1, 2, 3]
    assert column(rows, "Theory, uncracked (in)") == approx([0.35, 0.36, 0.31], abs=0.005)
    assert column(rows, "Theory, cracked (in)") == approx([0.58, 0.59, 0.51], abs=0.005)
    assert rows[0]["Cracked / measured (%)"] == approx(76, abs=1)


def test_the_columns_turn_is_that_of_table_8_3(tables):
    rows = [row for row in tables["Elastic rotations"] if row["Measured (rad)"] is None]
    assert column(rows, "Theory, uncracked (rad)") == approx([0.0012, 0.0012, 0.0011], abs=5e-5)
    assert column(rows, "Theory, cracked (rad)") == approx([0.0021, 0.0021, 0.0018], abs=5e-5)


def test_a_frame_is_compared_over_its_own_length(exterior, tables):
    row = next(row for row in tables["Elastic rotations"] if row["Rotation of"] == "beam")
    # 23.2 kip, 114.5 in from the frame's middle, over 15 in; Ec and I from Table B.5.
    assert row["Theory, cracked (rad)"] == approx(23.2 * 114.5 * 15 / (3700 * 14_590), rel=0.01)
    stage = next(i for i, each in enumerate(exterior.view["stages"]) if each["peak"])
    assert row["Measured (rad)"] == exterior.view["rotations"][2]["rotation"][stage]


def test_materials_are_those_of_table_a_1(tables):
    concrete, *steels = tables["Materials"]
    assert concrete["f′c (psi)"] == approx(4220)
    assert column(steels, "fy (ksi)") == approx([43.7, 43.7, 45.4, 45.4])
    assert steels[0]["Yield strain (µε)"] == approx(43.7 / 0.029)
