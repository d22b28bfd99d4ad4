"""Lower bounds, doubts and pins in the database."""

import json

import pytest

import labdata
from tests.builders import ROOT, says
from tests.marked import doubt, edited, from_any_cycle, lower_bound

FIRST_RELEASE = ROOT / "tests" / "fixtures" / "format-1" / "results"
REASON = "='D1'; DROP TABLE entries; -- is clipped."


@pytest.fixture
def filled(db, example):
    def named(name, *doubts, **changes):
        return edited(example, *doubts, changes={"name": name, **changes})

    db.add(
        named("sound"),
        named("pinned", **{"joint.key_points.C.pinned": True}),
        named("bounded", **lower_bound()),
        named("strain", doubt("joint.key_points.C.strain")),
        named("unsure", doubt("joint.lower_bound")),
        named("ultimate", doubt("directions.positive.ultimate", 50.8, REASON)),
        named("repeat", **from_any_cycle()),
    )
    return db


def test_list_and_show_mark_the_values(cli, filled):
    rows = {line.split()[0]: line for line in cli("db", "list", filled.path)[1].splitlines()}
    names = "sound", "bounded", "strain", "ultimate", "repeat"
    assert [rows[name].count("at least") for name in names] == [0, 3, 0, 0, 0]
    assert [rows[name].count("in doubt") for name in names] == [0, 0, 1, 1, 0]
    assert "(pinned)" in rows["pinned"]
    shown = cli("db", "show", filled.path, "ultimate", "--units", "us")[1]
    assert f"{REASON} The second opinion is 2.00 in." in shown


@pytest.mark.parametrize("name", ["all.csv", "all.xlsx"])
def test_marks_survive_export_and_import(filled, tmp_path, name):
    filled.entries().export(tmp_path / name)
    copy = labdata.Database(tmp_path / "copy.db")
    copy.import_table(tmp_path / name, values={"source": ""})
    assert copy.entries().to_dicts(whole=True) == filled.entries().to_dicts(whole=True)
    assert copy.entry("ultimate")["doubts"][0]["reason"] == REASON


def test_a_score_leaves_out_bounds_and_doubts_and_counts_them(filled):
    score = filled.entries().score("kim_lafave")
    stress, strain = score["scores"]
    bound = "the joint did not give way, so its strength is only a lower bound"
    assert stress["left_out"] == {bound: 1, "stress_c is in doubt": 1}
    assert strain["left_out"] == {bound: 1, "strain_c is in doubt": 2}
    assert says(score["warnings"], "In 1 of the entries, point C was pinned")
    assert filled.entries().score("kim_lafave", point="A")["scores"][0]["count"] == 7


def test_a_fit_of_a_ratio_to_a_model_leaves_them_out_too(db, table):
    marks = [",,"] * 8 + ["no,,", ",yes,", ",,shear_force", ",,ductility"]
    rows = [f"{n},interior,{30 + n},0.3,0.05,{7 + n % 3},{mark}" for n, mark in enumerate(marks)]
    heading = "name,joint,fc (MPa),BI,JI,stress_c (MPa),peak_reached,joint_lower_bound,in_doubt"
    db.import_table(table(heading, *rows))
    fit = db.entries().fit("ratio_kim_lafave", ["fc"])
    assert fit["count"] == 9
    assert fit["left_out"]["ratio_kim_lafave is in doubt"] == 1


def test_a_misspelt_column_in_doubt_is_refused(db, table):
    with pytest.raises(labdata.InputError, match="did you mean 'ductility'"):
        db.import_table(table("name,in_doubt", "A,ductilty"))


def test_adding_warns_of_a_doubt_unless_its_value_is_supplied(db, example):
    result = edited(example, doubt("failure_mode"))
    assert says(db.add(result).warnings, "in doubt in failure_mode")
    assert says(db.entries().score("kim_lafave")["warnings"], "failure_mode of 1")
    db.add(result, values={"failure_mode": "J"}, replace=True)
    assert db.entry("J1")["in_doubt"] is None


def test_the_appendix_carries_marks_in_its_notes(filled, tmp_path):
    filled.entries().export(tmp_path / "a.csv", appendix_a=True)
    lines = (tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()
    assert says(lines, "bounded", "the ratios are lower bounds")
    assert says(lines, ",strain,", "strain_ratio in doubt")


def test_a_result_of_the_first_release_gains_nothing_that_it_did_not_say(cli, db):
    db.add(labdata.load(FIRST_RELEASE))
    entry, stored = db.entry("J1"), json.loads((FIRST_RELEASE / "results.json").read_bytes())
    assert entry["provenance"] == stored["provenance"]
    assert [entry[key] for key in ("doubts", "joint_lower_bound", "ductility_from")] == [None] * 3
    shown = cli("db", "show", db.path, "J1")[1]
    assert "without a second opinion" in shown
    assert "at least 600" in shown
