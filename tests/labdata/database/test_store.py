import multiprocessing
import os
import shutil
import sqlite3
from contextlib import closing

import pytest

import labdata
from labdata.database import store
from tests.builders import ROOT

# Forking spares each writer the imports. Elsewhere, the test module cannot be found by its name.
forking = pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@forking
def test_eight_writers_at_once_lose_nothing(db, table):
    context = multiprocessing.get_context("fork")
    start = context.Barrier(8)

    def write(writer):
        paths = [
            table("name", f"{writer}-{i}a", f"{writer}-{i}b", name=f"{writer}{i}.csv")
            for i in range(4)
        ]
        start.wait()
        for path in paths:
            db.import_table(path)
            db.entries()

    writers = [context.Process(target=write, args=(writer,)) for writer in range(8)]
    for each in writers:
        each.start()
    for each in writers:
        each.join()
    assert [each.exitcode for each in writers] == [0] * 8
    assert len(db.entries()) == 64


@forking
@pytest.mark.parametrize("existing", [True, False])
def test_a_writer_killed_mid_import_leaves_the_database_as_it_was(db, table, existing):
    if existing:
        db.import_table(table("name", "kept"))
    before = db.path.read_bytes() if existing else b""
    # Enough to outgrow SQLite's cache, so that the file itself is changed before the end.
    path = table("name,notes", *(f"{i},{'x' * 29_000}" for i in range(150)))

    def write():
        put = store.Store.put

        def dying(self, entry):
            if entry.identity[1] == "149":
                os.kill(os.getpid(), 9)
            put(self, entry)

        store.Store.put = dying
        db.import_table(path)

    writer = multiprocessing.get_context("fork").Process(target=write)
    writer.start()
    writer.join()
    assert writer.exitcode == -9
    assert db.path.stat().st_size > len(before)
    assert len(db.entries()) == existing
    assert db.path.read_bytes() == before
    assert db.import_table(table("name", "next")).added == ["next"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda path: path.write_text("x"), "not a labdata database"),
        (lambda path: path.write_text("time,load\n" * 200), "not a labdata database"),
        (lambda path: sql(path, "CREATE TABLE entries (name)"), "not a labdata database"),
        (lambda path: sql(path, "PRAGMA journal_mode = WAL"), "not a labdata database"),
        (lambda path: sql(shutil.copy(STORED, path), "PRAGMA user_version = 2"), "newer labdata"),
        (lambda path: path.write_bytes(STORED.read_bytes()[:6000]), "damaged"),
    ],
)
def test_a_file_that_is_not_ours_is_left_untouched(cli, db, table, make, words):
    path = table("name", "A")
    make(db.path)
    before = db.path.read_bytes()
    for arguments in (["import", db.path, path], ["list", db.path], ["remove", db.path, "A"]):
        status, _, errors = cli("db", *arguments)
        assert (status, words in errors) == (2, True), errors
    assert db.path.read_bytes() == before
    assert set(path.parent.iterdir()) == {path, db.path}


STORED = ROOT / "tests" / "fixtures" / "format-1" / "joints.db"


@pytest.mark.parametrize("version", [labdata.__version__, "99"])
def test_a_database_of_schema_1_opens_whole(db, monkeypatch, version):
    monkeypatch.setattr(store, "__version__", version)
    shutil.copy(STORED, db.path)
    row, reduced = db.entries().to_dicts(whole=True)
    assert (row["source"], row["name"], row["own_columns"]) == ("Synthetic", "T1", {"year": 2026})
    assert row["stress_ratio"] == pytest.approx(1, rel=1e-3)
    assert reduced["provenance"]["inputs"][0]["file"] == "test.toml"
    assert reduced["envelopes"]["positive"]["force"]
    assert db.path.read_bytes() == STORED.read_bytes()
