import csv
import datetime

import openpyxl
import pytest
from pytest import approx

import labdata
from labdata.database import exporting

AWKWARD = [
    "=1+1",
    "'=A1",
    "+x",
    "-2",
    "@a",
    "007",
    "1E5",
    "NA",
    "接合部 1",
    'a,"b";c',
    "x\ny",
    "_x0041_",
]


@pytest.mark.parametrize(("suffix", "units"), [("csv", "si"), ("xlsx", "us")])
def test_export_then_import_loses_nothing(
    db, table, example, exterior, tmp_path, suffix, units, monkeypatch
):
    monkeypatch.setattr(exporting, "LONGEST_TEXT", 97)  # so that details span many cells
    db.add(example, exterior)
    typed = [name.replace("'=", "''=") for name in AWKWARD]  # one apostrophe only marks text
    rows = [(name, name, 1 / 3, name, 30 + 1 / 7) for name in typed]
    db.import_table(table(("source", "name", "=own (kg)", "notes", "fc (MPa)"), *rows))
    assert list(db.entries().to_frame()["name"][2:]) == AWKWARD
    path = tmp_path / f"out.{suffix}"
    db.entries().export(path, units=units)
    copy = labdata.Database(tmp_path / "copy.db")
    changes = copy.import_table(path)
    assert copy.entries().to_dicts(whole=True) == db.entries().to_dicts(whole=True)
    assert not [text for text in changes.warnings if "was not used" in text]
    assert len(db.import_table(path).unchanged) == 2 + len(AWKWARD)


def test_no_exported_cell_is_a_formula(db, table, tmp_path):
    db.import_table(table("name,=heading", "=1+1,@x"))
    for suffix in ("csv", "xlsx"):
        db.entries().export(tmp_path / f"out.{suffix}")
    headings, row = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert (headings[-1], row[1], row[-1]) == ("'=heading", "'=1+1", "'@x")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx")["Entries"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_an_export_replaces_a_file_only_when_told_to(cli, db, table):
    path = table("name", "A")
    db.import_table(path)
    assert "--replace" in cli("db", "export", db.path, path)[2]
    assert path.read_text().split() == ["name", "A"]
    assert cli("db", "export", db.path, path, "--replace")[0] == 0
    assert "source" in path.read_text("utf-8")


def test_the_template_can_be_filled_in_and_imported(cli, db, tmp_path):
    path = tmp_path / "blank.xlsx"
    assert cli("db", "template", path, "--units", "us")[0] == 0
    assert "no rows" in cli("db", "import", db.path, path)[2]
    book = openpyxl.load_workbook(path)
    places = {cell.value: cell.column for cell in book["Entries"][1]}
    for heading, value in {"name": 7, "column_width (in)": 15, "hoops_sets": 0}.items():
        book["Entries"].cell(2, places[heading], value)
    book["Entries"].cell(3, places["name"], datetime.date(2026, 1, 2))
    book.save(path)
    assert (
        "cell B3 (name): the spreadsheet made a date"
        in db.import_table(path, skip_bad=True).skipped[3][0]
    )
    assert (db.entry("7")["column_width"], db.entry("7")["joint_index"]) == (381, 0)


def test_headings_are_mapped_and_a_missing_column_is_supplied(cli, db, table):
    path = table("Unit,fcc,P [kip],junk,fc (MPa)", "1,4220,148,x,99")
    maps = ["Unit=name", "fcc=concrete_strength (psi)", "P=axial_load", "4=skip"]
    options = [part for each in maps for part in ("--map", each)]
    assert cli("db", "import", db.path, path, *options, "--set", "joint=ext")[0] == 0
    entry = db.entry("1")
    assert (entry["concrete_strength"], entry["axial_load"]) == approx((29.096, 658.34), rel=1e-4)
    assert (entry["joint"], entry["source"]) == ("exterior", "table")
    assert entry["own_columns"] == {"fc (MPa) (column E)": 99}


@pytest.mark.parametrize(
    "content",
    [
        "Tests;;\r\n\r\nSpecimen;Concrete strength;Scale\r\n;[N/mm²];-\r\nÜ1;34,5;0,5\r\n;;".encode(
            "cp1252"
        ),
        "name\tf'c [MPa]\tscale\nÜ1\t34.5\t1:2\n".encode("utf-16"),
        "# credit\n NAME , concrete_strength , scale (%)\n Ü1 , 34500 kPa , 50".encode(),
    ],
)
def test_tables_are_read_as_people_keep_them(db, tmp_path, content):
    (tmp_path / "t.txt").write_bytes(content)
    db.import_table(tmp_path / "t.txt")
    assert (db.entry("Ü1")["concrete_strength"], db.entry("Ü1")["scale"]) == (34.5, 0.5)


def test_bad_rows_are_named_and_nothing_is_added_unless_they_are_skipped(cli, db, table):
    path = table(
        "source,name,joint,fc (MPa),hoops_sets,hb (mm),beam_lever_arm (mm)",
        "S,good,knee,30,2,400,300",
        "S,a,corner,3O,2.5,,",
        "S,b,knee,4220,,,",
        "S,,knee,30,,,",
        "S,c,knee,30,2,400,450",
        "S,good,knee,31,2,400,300",
        "S,d,knee,30,5,2,400,300",
    )
    status, _, errors = cli("db", "import", db.path, path)
    assert status == 2
    for words in (
        "row 3, cell C3 (joint): 'corner' is not a choice",
        "row 3, cell D3 (fc (MPa)):",
        "row 3, cell E3 (hoops_sets): 2.5 is not a whole number",
        "row 4, cell D4 (fc (MPa)): '4220 MPa' is 4220 MPa, which is implausible",
        "row 5, cell B5 (name): it is empty",
        "row 6: beam_lever_arm is 450 mm, but must be less",
        "row 7: row 2 is also 'good' of 'S'",
        "row 8: it has more cells than there are headings",
    ):
        assert words in errors
    assert not db.path.exists()
    assert "1 added, 6 skipped" in cli("db", "import", db.path, path, "--skip-bad")[1]


def test_a_conflict_in_the_last_row_undoes_the_rest(db, table):
    db.import_table(table("name,fc (MPa)", "A,30"))
    before = db.path.read_bytes()
    with pytest.raises(labdata.InputError, match=r"row 3: 'A' of 'table'.*concrete_strength"):
        db.import_table(table("name,fc (MPa)", "B,30", "A,31"))
    assert db.path.read_bytes() == before


def test_without_sources_repeated_names_are_numbered(db, table):
    changes = db.import_table(table("name,x", "A,1", "A,2", "A (2),3", "A,1", "A,2"))
    assert changes.added == ["A", "A (3)", "A (2)"]
    assert "Row 5 repeats row 2, and counts once." in changes.warnings


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["name,column_width", "A,400"], "heading 'column_width' needs its unit"),
        (["name,column_width (kN)", "A,400"], "is a force, but a length is needed"),
        (["name,ash_ratio (mm)", "A,1"], "has no unit"),
        (["name,bc (mm),column_width (in)", "A,400,16"], "columns B and C are both column_width"),
        (["label,x", "A,1"], '--map "label=name"'),
        (["name,warnings_json", "A,[oops"], "warnings_json was edited"),
        (["name,provenance_json", ("A", '{"inputs": 3}')], "provenance_json was edited"),
        (["name,notes"], "no rows"),
        ([""], "holds no table"),
    ],
)
def test_a_table_that_cannot_be_understood_is_refused(db, table, rows, words):
    with pytest.raises(labdata.InputError, match=words):
        db.import_table(table(*rows))


def test_an_unclosed_quotation_mark_does_not_swallow_rows(db, tmp_path):
    (tmp_path / "t.csv").write_text('name,notes\nA,"12 in\nB,x\nC,y\n')
    with pytest.raises(labdata.InputError, match=r"row 2.*quotation mark"):
        db.import_table(tmp_path / "t.csv")


def test_a_misspelt_heading_is_pointed_out(db, table):
    warnings = db.import_table(table("name,concrete_strenght (MPa)", "A,30")).warnings
    assert "meant as concrete_strength?" in warnings[0]


def test_the_reference_is_exported_in_its_own_columns_with_new_entries(cli, db, exterior, tmp_path):
    db.add(exterior, values={"source": "Us", "name": "E1"})
    path = tmp_path / "appendix.csv"
    assert cli("db", "export", db.path, path, "--reference", "--appendix-a")[0] == 0
    lines = path.read_text("utf-8-sig").splitlines()
    assert lines[0].startswith("number,first_author,name,joint,failure_mode,ash_ratio,eccentric,")
    assert (
        lines[1] == '1,Walker,PEER-14,Int,BJ,0.0,N,0,0.92,0.8,"Kim and LaFave (2009), Appendix A"'
    )
    assert lines[342].startswith("342,Us,E1,Ext,J,")
    assert lines[342].endswith("synthetic data")
