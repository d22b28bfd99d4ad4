"""Edits to the description's file, and the folder that the page keeps to."""

import os

import pytest

import labdata
import readers
from labdata import InputError
from labdata.description import Description
from labdata.description.forms import entry_at
from labdata.description.loading import tables_of
from labdata.remembering import Memory
from labdata.workbench.document import ChangedElsewhere, Document
from labdata.workbench.folder import Folder
from labdata.workbench.gauge_rows import as_row, pasted, with_cells
from labdata.workbench.hints import HINTS
from tests.builders import EXAMPLE, EXTERIOR
from tests.labdata.workbench.driving import copied, tables

WIDTH, DEPTH = ("specimen", "column", "width"), ("specimen", "column", "depth")


@pytest.fixture
def folder(tmp_path):
    copied(EXAMPLE.parent, tmp_path / "work")
    (tmp_path / "private.csv").write_text("a,b\n1,2\n")
    return Folder(tmp_path / "work")


@pytest.fixture
def document(folder):
    return Document(folder.path("test.toml"), folder)


def test_undo_and_redo_give_back_the_very_bytes(document):
    first = document.path.read_bytes()
    document.change({WIDTH: "450 mm"})
    second = document.path.read_bytes()
    document.undo()
    assert document.path.read_bytes() == first != second
    document.redo()
    assert document.path.read_bytes() == second


def test_a_bad_entry_is_kept_with_the_commands_message_and_holds_up_no_other(document):
    document.enter(WIDTH, "400 kN")
    document.enter(DEPTH, "420 mm")
    assert tables(document.path)["specimen"]["column"]["width"] == "400 mm"
    assert tables(document.path)["specimen"]["column"]["depth"] == "420 mm"
    assert document.value(*WIDTH) == "400 kN"
    with pytest.raises(InputError) as command:
        labdata.reduce(EXAMPLE, overrides={"specimen.column.width": "400 kN"})
    assert str(command.value).endswith(f"specimen.column.width: {document.error_at(WIDTH)}")


def test_an_entry_that_needs_another_is_saved_when_that_comes(document):
    document.change({("specimen", "axial_load"): None})
    document.enter(("rig", "p_delta"), True)
    assert "needs specimen.axial_load" in document.error_at(("rig", "p_delta"))
    document.enter(WIDTH, "wide")
    document.enter(("specimen", "axial_load"), "500 kN")
    assert tables(document.path)["rig"]["p_delta"] is True
    assert list(document.unsaved) == [WIDTH]


def test_undo_drops_what_was_not_saved_before_it_touches_the_file(document):
    document.enter(DEPTH, "420 mm")
    document.enter(WIDTH, "wide")
    document.undo()
    assert (document.value(*WIDTH), document.value(*DEPTH)) == ("400 mm", "420 mm")


def test_a_waiting_entry_does_not_replace_a_newer_value_unasked(document, folder):
    document.change({("specimen", "axial_load"): None})
    document.enter(("rig", "p_delta"), True)
    other = Document(document.path, folder)
    other.change({("rig", "p_delta"): False})
    document.reload()
    document.enter(("specimen", "axial_load"), "500 kN")
    assert document.outdated() == [("rig", "p_delta")]
    assert tables(document.path)["rig"]["p_delta"] is False


def test_a_file_with_errors_can_be_put_right_key_by_key(folder):
    path = folder.path("test.toml")
    path.write_text(path.read_text().replace('"400 mm"', '"400"'))
    document = Document(path, folder)
    assert "unit" in document.error_at(DEPTH)
    document.enter(WIDTH, "400 mm")
    document.enter(DEPTH, "400 mm")
    assert labdata.load_description(path).specimen.column.depth == 400


@pytest.mark.parametrize("action", [lambda d: d.change({DEPTH: "410 mm"}), Document.undo])
def test_a_change_made_elsewhere_is_never_overwritten(document, action):
    document.change({WIDTH: "450 mm"})
    theirs = document.path.read_bytes() + b"# mine\n"
    document.path.write_bytes(theirs)
    with pytest.raises(ChangedElsewhere):
        action(document)
    assert document.reload()
    document.undo()
    assert document.path.read_bytes() == theirs


def test_a_failed_save_leaves_the_file_whole(document, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    before = {each: each.read_bytes() for each in document.path.parent.iterdir()}
    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(InputError, match="No space left"):
        document.enter(WIDTH, "450 mm")
    assert {each: each.read_bytes() for each in document.path.parent.iterdir()} == before
    assert document.value(*WIDTH) == "450 mm"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_edit_keeps_the_files_encoding(folder, encoding):
    path, text = folder.path("old.toml"), '[specimen] # café\r\nname = "J1"\r\n'
    path.write_bytes(text.encode(encoding))
    Document(path, folder).change({("specimen", "name"): "J2"})
    assert path.read_bytes() == text.replace("J1", "J2").encode(encoding)


def test_a_read_only_description_stays_as_it_is(document):
    document.path.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        document.change({WIDTH: "450 mm"})


@pytest.mark.parametrize("name", ["../private.csv", "..\\private.csv", "link.csv", "", "a\0b"])
def test_no_name_leads_out_of_the_folder(folder, document, name):
    (folder.root / "link.csv").symlink_to(folder.root.parent / "private.csv")
    assert folder.contents().others == ["log.csv"]
    with pytest.raises(InputError, match="opened folder"):
        folder.path(name)
    if name:
        with pytest.raises(InputError, match="outside the opened folder"):
            document.change({("logs", 0, "path"): name})


@pytest.mark.parametrize(
    ("name", "kept"),
    [("log.csv", "log-2.csv"), ("../up.csv", "_up.csv"), ("NUL.csv", "_NUL.csv"), (".x", "x")],
)
def test_a_dropped_file_replaces_nothing(folder, name, kept):
    log = (folder.root / "log.csv").read_bytes()
    for _ in range(2):
        (arrived := folder.root / ".arriving").write_text("new")
        assert folder.keep(arrived, name) == folder.root / kept
    assert (folder.root / "log.csv").read_bytes() == log


def test_a_log_is_parsed_once_until_it_changes(tmp_path, monkeypatch, exterior):
    path = copied(EXTERIOR.parent, tmp_path / "test") / "test.toml"
    parsed, read = [], readers.read
    monkeypatch.setattr(readers, "read", lambda *a, **k: parsed.append(a) or read(*a, **k))
    with Memory().in_use():
        assert labdata.reduce(path) == labdata.reduce(path) == exterior
        assert len(parsed) == 1
        log = path.with_name("log.csv")
        log.write_text("".join(log.read_text().splitlines(keepends=True)[:-5]))
        shorter = labdata.reduce(path)
    assert shorter == labdata.reduce(path) != exterior


@pytest.mark.parametrize(
    ("key", "typed", "system", "written"),
    [
        (WIDTH, " 400 ", "si", "400 mm"),
        (WIDTH, "15", "us", "15 in"),
        (WIDTH, "15 in", "si", "15 in"),
        (("specimen", "name"), "4", "si", "4"),
        (("specimen", "hoops", "legs"), "3.41", "si", 3.41),
        (("demec", "gauge_factor"), "19.9", "si", "19.9 microstrain"),
        (("analysis", "exclude_runs"), "1, 2", "si", [1, 2]),
        (("channels", "force", 0, "calibration"), "50 kN/V", "si", "50 kN/V"),
        (("rig", "p_delta"), "true", "si", True),
    ],
)
def test_what_is_typed_becomes_the_value_meant(key, typed, system, written):
    assert entry_at(key).value(typed, system) == written


def test_every_hint_is_for_a_key_of_the_description():
    keys = {
        ".".join((*place, name)) for place, names in tables_of(Description, ()) for name in names
    }
    assert [hint for hint in HINTS if not any(f".{key}".endswith(f".{hint}") for key in keys)] == []


def test_pasted_gauges_go_under_their_headings_and_other_keys_stay():
    own = {"name": "SG", "channel": {"column": "SG1", "resets": [40]}}
    cells = pasted("Name\tDEMEC\topposite\tSpan (in)\tRemark\r\n3\tH3N\tH3S\t12\tcracked\r\n", "on")
    gauges = with_cells(with_cells([own], 1, cells, "si"), 0, pasted("hoop 1\tside", "on"), "si")
    assert gauges == [
        own | {"on": "hoop 1", "face": "side"},
        {"name": "3", "demec": ["H3N", "H3S"], "bowing": {"span": "12 in"}},
    ]
    assert as_row(gauges[1])["opposite"] == "H3S"
    with pytest.raises(InputError, match="did you mean 'position'"):
        pasted("name\tpostion\na\t3", "name")


def test_a_blank_cell_of_a_pasted_column_keeps_the_cells_below_in_their_rows():
    gauges = with_cells(
        [{"name": name} for name in "abc"], 0, pasted("top\r\n\r\nside\r\n", "face"), "si"
    )
    assert [each.get("face") for each in gauges] == ["top", None, "side"]
