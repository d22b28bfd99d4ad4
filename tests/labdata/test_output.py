"""A folder is written whole or not at all, and no one else's file is touched."""

import gc
import json
import multiprocessing
import os
import shutil
import signal
import sys
import threading
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest

from labdata import InputError
from labdata.report.columns import Table
from labdata.report.workbook import write_sheets
from labdata.writing import staging as output
from labdata.writing.manifest import MANIFEST
from labdata.writing.staging import recover, staged

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals, limits or links")

OLD = {"a.json": "old", "a.xlsx": "same", "figures/gone.png": "old"}
NEW = {"a.json": "new", "a.xlsx": "same", "figures/come.png": "new"}


def fill(stage, files):
    for name, text in files.items():
        (stage / name).parent.mkdir(exist_ok=True)
        (stage / name).write_text(text)


def write(folder, files):
    with staged(folder) as stage:
        fill(stage, files)


def held(folder):
    """Every file but the manifest, hidden ones included."""
    files = (path for path in folder.rglob("*") if path.is_file() and path != folder / MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def forked(target, *arguments):
    process = multiprocessing.get_context("fork").Process(target=target, args=arguments)
    process.start()
    return process


def killed(step, work, *arguments):
    """Whether a process that does the work died, just before that many changes to the disk."""
    steps = count()

    def audit(event, _):
        if event in ("os.rename", "os.remove", "os.rmdir") and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    def dying():
        sys.addaudithook(audit)
        work(*arguments)

    process = forked(dying)
    process.join()
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode != 0


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "out", OLD)
    return tmp_path / "out"


@posix
def test_a_kill_at_any_step_leaves_one_whole_set_to_recover(tmp_path):
    ended = []
    for step in count():
        folder, copy = tmp_path / f"out{step}", tmp_path / f"copy{step}"
        write(folder, OLD)
        if not killed(step, write, folder, NEW):
            break
        seen = {name: text for name, text in held(folder).items() if not name.startswith(".")}
        assert seen.items() <= OLD.items() or seen.items() <= NEW.items()
        shutil.copytree(folder, copy)
        recover(folder)
        ended.append(held(folder))
        write(copy, {"a.json": "third"})
        assert sorted(os.listdir(copy)) == [MANIFEST, "a.json"]
    moves = len(OLD) + len(NEW) + 2  # and the manifest, out and in
    assert ended[:moves] == [OLD] * moves
    assert ended[moves:] == [NEW] * max(1, len(ended) - moves)


@posix
def test_recovery_may_itself_be_killed(folder, tmp_path):
    assert killed(7, write, folder, NEW)
    for step in count():
        copy = shutil.copytree(folder, tmp_path / str(step))
        interrupted = killed(step, recover, copy)
        recover(copy)
        assert held(copy) == OLD
        if not interrupted:
            break
    assert step > 7


@posix
def test_recovery_keeps_what_the_user_did_after_the_kill(folder):
    assert killed(7, write, folder, NEW)
    (folder / "a.json").write_text("mine")
    recover(folder)
    assert held(folder) == OLD | {"a.json": "mine"}


def test_a_second_run_waits_for_the_first(folder):
    second = threading.Thread(target=write, args=(folder, {"a.json": "second", "b": "second"}))
    with staged(folder) as stage:
        fill(stage, NEW)
        second.start()
        second.join(0.2)
        recover(folder)  # must not take a live run for a dead one
        assert second.is_alive()
        assert held(stage) == NEW
    second.join()
    assert held(folder) == {"a.json": "second", "b": "second"}


def test_it_does_not_wait_for_ever(folder, monkeypatch):
    monkeypatch.setattr(output, "_PATIENCE", 0.05)
    with staged(folder) as stage:
        fill(stage, NEW)
        with pytest.raises(InputError, match="another run"):
            write(folder, OLD)
    assert held(folder) == NEW


@posix
def test_many_processes_at_once_do_not_mix(folder):
    sets = [{"a.json": each, f"figures/{each}.png": each} for each in "abcdef"]
    runs = [forked(write, folder, each) for each in sets]
    for run in runs:
        run.join()
    assert [run.exitcode for run in runs] == [0] * len(sets)
    assert held(folder) in sets


@contextmanager
def disk_that_fills(room):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@posix
@pytest.mark.parametrize("room", [20_000, 400_000])  # too little for the JSON, then for the record
def test_a_full_disk_leaves_earlier_results(example, tmp_path, room):
    example.save(tmp_path, report=False)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with disk_that_fills(room), pytest.raises(InputError, match="Make room on the disk"):
        example.save(tmp_path, report=False)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@posix
def test_a_workbook_that_fills_the_disk_leaves_no_traceback_for_later(folder, monkeypatch):
    late = []
    monkeypatch.setattr(sys, "unraisablehook", late.append)
    with disk_that_fills(5000):
        with pytest.raises(InputError, match="Make room"), staged(folder) as stage:
            write_sheets([Table("T", ["x"], [[1.5]] * 2000)], stage / "a.xlsx")
        gc.collect()
    assert (held(folder), late) == (OLD, [])


def test_a_workbook_that_windows_will_not_move_is_named(folder, monkeypatch):
    replace = Path.replace

    def refusing(source, target):
        if source == folder / "a.xlsx":
            raise PermissionError(13, "used by another process", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    with pytest.raises(InputError, match=r"a\.xlsx: .* Close it"):
        write(folder, NEW)
    assert held(folder) == OLD


@pytest.mark.parametrize("mark", ["~$a.xlsx", ".~lock.a.xlsx#"])
def test_a_workbook_marked_as_open_is_left(folder, mark):
    (folder / mark).write_text("me")
    with pytest.raises(InputError, match=r"a\.xlsx: it is open"):
        write(folder, NEW)
    assert held(folder) == OLD | {mark: "me"}


def test_an_edited_file_is_neither_replaced_nor_removed(folder):
    (folder / "figures/gone.png").write_text("retouched")
    (folder / "a.xlsx").write_text("with my chart")
    before = held(folder)
    with pytest.raises(InputError, match=r"a\.xlsx: this file has been changed"):
        write(folder, NEW)
    assert held(folder) == before
    (folder / "a.xlsx").rename(folder / "mine.xlsx")
    write(folder, NEW)
    assert held(folder) == NEW | {"mine.xlsx": "with my chart", "figures/gone.png": "retouched"}


@posix
@pytest.mark.parametrize("name", ["a.json", "figures"])
@pytest.mark.parametrize("dangling", [False, True])
def test_a_link_is_neither_replaced_nor_followed(folder, tmp_path, name, dangling):
    (folder / name).rename(tmp_path / "moved")
    (folder / name).symlink_to(tmp_path / ("nowhere" if dangling else "moved"))
    before = held(tmp_path)
    with pytest.raises(InputError, match=f"{name}: labdata did not write this link"):
        write(folder, NEW)
    assert (folder / name).is_symlink()
    assert held(tmp_path) == before


@posix
def test_the_folder_itself_may_be_a_link(folder, tmp_path):
    (tmp_path / "link").symlink_to(folder)
    write(tmp_path / "link", NEW)
    assert held(folder) == NEW


@pytest.mark.parametrize("mine", ["figures", "a.json/inside"])
def test_a_file_for_a_folder_or_a_folder_for_a_file_is_left(tmp_path, mine):
    fill(tmp_path, {mine: "mine"})
    with pytest.raises(InputError, match="did not write"):
        write(tmp_path, NEW)
    assert held(tmp_path) == {mine: "mine"}


@pytest.mark.parametrize("manifest", ["", "[1]", '{"format_version": 2, "outputs": [3]}'])
def test_without_a_manifest_only_identical_files_are_replaced(folder, manifest):
    (folder / MANIFEST).write_text(manifest)
    with pytest.raises(InputError, match="no record"):
        write(folder, NEW)
    write(folder, OLD)
    write(folder, NEW)
    assert held(folder) == NEW


def test_a_first_version_manifest_is_honoured_inside_the_folder_only(folder, tmp_path):
    (tmp_path / "outside").write_text("mine")
    files = [*OLD, "../outside", str(tmp_path / "outside")]
    (folder / MANIFEST).write_text(json.dumps({"format_version": 1, "files": files}))
    write(folder, NEW)
    assert held(folder) == NEW
    assert (tmp_path / "outside").read_text() == "mine"


def test_unrelated_outputs_share_a_folder(folder):
    other = {"b.json": "other", "figures/b.png": "other"}
    write(folder, other)
    write(folder, NEW)
    assert held(folder) == NEW | other
    write(folder, {"b.json": "again"})
    assert held(folder) == NEW | {"b.json": "again"}
