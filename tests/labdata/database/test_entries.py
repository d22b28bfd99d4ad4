import json

import pytest
from pytest import approx

import labdata
from labdata.database.fields import STATED
from labdata.description import Description
from labdata.description.loading import tables_of
from tests.builders import EXAMPLE


def test_a_reduced_test_brings_its_specimen_results_and_provenance(db, example):
    assert db.add(example, values={"source": "Us 2026"}).added == ["J1"]
    entry, data = db.entry("J1"), example.to_dict()
    assert (entry["source"], entry["column_width"], entry["synthetic"]) == ("Us 2026", 400, True)
    indices = (entry["beam_index"], entry["joint_index"], entry["ash_ratio"])
    assert indices == approx((0.261, 0.085, 1.18), rel=0.005)
    assert entry["ratio_aci_352r_02"] == approx(entry["shear_force"] / 1020, rel=0.001)
    assert entry["stress_ratio"] == approx(entry["stress_c"] / 8.51, rel=0.001)
    for name, point in data["joint"]["key_points"].items():
        found = (entry[f"stress_{name.lower()}"], entry[f"strain_{name.lower()}"])
        assert found == approx((point["stress"], point["strain"]))
    assert entry["total_energy"] == approx(data["total_energy"] / 1000)
    assert entry["envelopes"]["negative"] == data["directions"]["negative"]["envelope"]
    assert entry["provenance"] == data["provenance"]


def test_every_key_of_a_specimen_has_a_column():
    tables = {
        place[1:]: keys for place, keys in tables_of(Description, ()) if place[:1] == ("specimen",)
    }
    leaves = {
        "_".join((*at, key))
        for at, keys in tables.items()
        for key in keys
        if (*at, key) not in tables
    }
    assert "beam_top_bars_count" in leaves
    inline = tuple(key for key, field in STATED.items() if field.inline)
    assert {key for key in leaves if not key.startswith(inline)} <= set(STATED)


def test_the_same_test_again_changes_nothing_and_another_needs_replace(db, example):
    db.add(example, values={"scale": "1/2"})
    before = db.path.read_bytes()
    assert db.add(example).unchanged == ["J1"]
    other = labdata.reduce(EXAMPLE, yield_method="eeep")
    with pytest.raises(labdata.InputError, match=r"'J1' is there already.*ductility.*--replace"):
        db.add(other)
    assert db.path.read_bytes() == before
    assert db.add(other, replace=True).replaced == ["J1"]
    assert db.entry("J1")["provenance"]["settings"]["yield_method"] == "eeep"
    assert len(db.entries()) == 1


def test_one_test_under_two_names_is_pointed_out(db, example):
    db.add(example)
    assert "same files as 'J1'" in db.add(example, values={"name": "J2"}).warnings[0]


def test_numbers_in_unknown_units_stay_out_of_columns_with_units(db, table):
    log = table("a,b", *((d, 10 * max(-2, min(2, d))) for d in [*range(9), *range(7, -1, -1)]))
    changes = db.add(labdata.reduce(log, force="b", displacement="a"))
    entry = db.entry("table")
    assert (entry["peak_force"], entry["yield_displacement"], entry["cyclic"]) == (
        None,
        None,
        False,
    )
    assert entry["ductility"] == approx(4)
    assert "no joint shear" in changes.warnings[0]


@pytest.mark.parametrize(
    ("cells", "datasets", "reason"),
    [
        ("J,1/3,0.7,,,", (True, True, True), "assuming cyclic"),
        ("BJ,1,0.69,,,", (True, False, False), "ash_ratio is 0.69"),
        ("J,1,1,1,,", (True, True, False), "transverse_beams is 1"),
        ("J,1,1,0,-40,", (True, True, False), "eccentric is yes"),
        ("B,1,1,,,", (False, False, False), "failure_mode is B"),
        ("J,0.25,1,,,", (False, False, False), "scale is 0.25"),
        ("J,1,1,,,yes", (False, False, False), "headed_bars is yes"),
        (",1,1,,,", (None, None, None), "failure_mode is not given"),
        ("J,1,,,,", (True, None, None), "ash_ratio is not given"),
    ],
)
def test_the_datasets_follow_the_criteria(db, table, cells, datasets, reason):
    headings = "name,failure_mode,scale,ash_ratio,transverse_beams,eccentricity (mm),headed_bars"
    db.import_table(table(headings, f"A,{cells}"))
    found = db.entry("A")["datasets"]
    assert tuple(each["member"] for each in found.values()) == datasets
    assert reason in found["basic"]["reason"]


def test_kim_and_lafaves_model_needs_only_the_indices(db, table):
    headings = "name,joint,fc (MPa),JI,BI,ash_ratio,stress_c (MPa),strain_c,eccentric"
    row = "Int,34,0.054,0.32,0.8,8.458,0.01497"
    db.import_table(table(headings, f"A,{row},N", f"B,{row},Y"))
    assert (db.entry("A")["stress_ratio"], db.entry("A")["strain_ratio"]) == approx(
        (1, 1), rel=1e-3
    )
    assert db.entry("B")["models"]["kim_lafave"]["reason"] == "it needs eccentricity"


def test_indices_follow_from_ratios_and_overrule_stale_ones(db, table):
    changes = db.import_table(
        table(
            "name,fc (MPa),hoop_ratio (%),hoops_yield_strength (MPa),beam_bar_ratio (%),"
            "beam_top_bars_yield_strength (MPa),BI",
            "A,40,0.5,400,2,500,0.4",
        )
    )
    assert (db.entry("A")["joint_index"], db.entry("A")["beam_index"]) == approx((0.05, 0.25))
    assert (
        "cell G2 (BI), 0.4 was not used, since the other values give 0.25" in changes.warnings[-1]
    )


def test_filters_choose_entries_and_count_the_rest(db, table):
    db.import_table(
        table(
            "name,joint,failure_mode,fc (MPa),year",
            "A,interior,J,30,1980",
            "B,exterior,BJ,40,1990",
            "C,knee,B,50,2000",
            "D,,,,",
        )
    )

    def names(**filters):
        return "".join(db.entries().select(**filters).to_frame()["name"])

    assert names(joint=["Int", "knee"]) == "AC"
    assert names(failure_mode="bj") == "B"
    assert names(dataset="total") == "AB"
    assert names(ranges={"fc": ("5000 psi", None), "year": (None, 1995)}) == "B"
    assert db.entries().select(ranges={"fc": (40, 50)}).left_out == {
        "concrete_strength is outside its range": 1,
        "concrete_strength is not given": 1,
    }
    assert db.entries().to_frame().attrs["units"]["concrete_strength"] == "MPa"


def test_the_commands_add_list_show_and_remove(cli, db, example, tmp_path):
    example.save(tmp_path / "out", report=False)
    for source in ("A", "B'); DROP TABLE entries; --"):
        assert cli("db", "add", db.path, tmp_path / "out", "--source", source)[0] == 0
    status, out, _ = cli("db", "list", db.path, "--json")
    assert [each["name"] for each in json.loads(out)] == ["J1", "J1"]
    assert "synthetic" in cli("db", "list", db.path)[1]
    status, _, errors = cli("db", "remove", db.path, "J1")
    assert (status, "give --source 'A' or" in errors) == (2, True)
    assert cli("db", "remove", db.path, "J1", "J2", "--source", "A")[0] == 2
    assert len(db.entries()) == 2
    assert cli("db", "remove", db.path, "J1", "--source", "A")[0] == 0
    out = cli("db", "show", db.path, "J1", "--units", "us")[1]
    assert "DROP TABLE" in out
    assert "4931" in out  # 34 MPa in psi
    assert "of the 204 interior joints with hoops" in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["list"], "name a database"),
        (["list", "--reference", "--joint", "inner"], "'inner' is not a choice"),
        (["list", "--reference", "--dataset", "basik"], "did you mean 'basic'"),
        (["list", "--reference", "--range", "ash_ratio=1"], "put a colon"),
        (["list", "--reference", "--range", "ash_ratio=2:1"], "runs backwards"),
        (["list", "--reference", "--range", "ash_rato=1:"], "did you mean 'ash_ratio'"),
        (["list", "--reference", "--range", "fc=3 mm:"], "is a length"),
        (["score", "--reference", "--model", "aij"], "no model 'aij'"),
        (["score", "--reference", "--point", "E"], "no key point 'E'"),
        (["score", "--reference", "--mode", "B"], "there are no entries"),
        (["fit", "--reference"], "no entry has stress_c"),
        (["export", "--reference", "out.txt"], "give a database and a table"),
        (["import", "a.db", "a.csv", "--set", "jiont=knee"], "did you mean 'joint'"),
        (["import", "a.db", "a.csv", "--set", "fc=30"], "needs its unit"),
        (["import", "a.db", "a.csv"], "no such file"),
        (["remove", "a.db", "J1"], "no such database"),
    ],
)
def test_bad_usage_gets_a_message_and_writes_nothing(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    status, _, errors = cli("db", *arguments)
    assert (status, words in errors) == (2, True), errors
    assert not list(tmp_path.iterdir())
