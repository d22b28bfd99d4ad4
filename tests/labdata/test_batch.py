"""Reducing several tests at once, stopping, and progress."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from labdata.cli import capacity, reducing, workers
from labdata.writing.locking import locked
from tests.builders import EXAMPLE, ROOT, protocol, says, write_log, write_test
from tests.stand_ins import StandIn, wait_for

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and terminals")


def start(module, *arguments, cwd, seed="0", **options):
    return subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(ROOT), "PYTHONHASHSEED": seed, "TERM": "xterm"},
        text=True,
        start_new_session=True,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
    )


def on_a_terminal(module, *arguments, **options):
    """The status, what went down the pipe of standard output, and what the terminal got."""
    near, far = os.openpty()
    with start(module, *arguments, stderr=far, **options) as process:
        os.close(far)
        shown = b""
        with suppress(OSError):  # how Linux says that the far end has closed
            while chunk := os.read(near, 4096):
                shown += chunk
        os.close(near)
        return process.wait(), process.stdout.read(), shown.decode()


def names(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*"))


@pytest.fixture
def batch(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(reducing, "Job", StandIn)
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: cli("reduce", *arguments, "-o", "out")


def test_results_come_in_the_order_given_though_they_end_in_another(batch):
    """The first cannot end until the last has, so they must run at once."""
    assert batch("slow", "next", "last", "-j", 2) == (0, "done slow\ndone next\ndone last\n", "")


def test_no_kind_of_failure_stops_the_others(batch, tmp_path):
    status, out, errors = batch("killed", "a", "bad", "faulty", "b", "-j", 2)
    assert (status, out) == (1, "done a\ndone b\n")
    heading, killed, bad, faulty = errors.splitlines()[-4:]
    assert (heading, bad) == ("3 of 5 tests failed:", "  bad: it is bad input")
    assert says([killed], "killed: ", "was killed")
    assert says([faulty], "faulty: ", "ZeroDivisionError")
    assert sorted(os.listdir(tmp_path / "out")) == ["a", "b"]


@pytest.mark.parametrize(("failing", "status"), [("bad", 2), ("faulty", 1)])
def test_one_job_at_a_time_stays_in_this_process(batch, tmp_path, failing, status):
    assert batch(failing, "a", "-j", 1)[:2] == (status, "done a\n")
    assert (tmp_path / "out/a/process").read_text() == str(os.getpid())


def test_logs_that_would_fill_the_memory_take_turns(batch, tmp_path, monkeypatch):
    for name in "ab":
        (tmp_path / name).write_bytes(bytes(1000))
    monkeypatch.setattr(
        workers, "memory_to_use", lambda: 2 * capacity.memory_needed(tmp_path / "a") - 1
    )
    assert batch("a", "b", "-j", 2)[0] == 0
    assert len({(tmp_path / "out" / name / "process").read_text() for name in "ab"}) == 1


def test_the_memory_needed_counts_the_logs_of_a_description(tmp_path):
    test = write_test(tmp_path)
    test.write_text("[[logs]]\npath = 'log.csv'\n")
    grown = capacity.memory_needed(test) - capacity.memory_needed(tmp_path / "absent.toml")
    assert 2 < grown / (tmp_path / "log.csv").stat().st_size < 10


@posix
@pytest.mark.parametrize(
    ("tests", "number"),
    [(["endless"], signal.SIGTERM), (["endless", "endless2", "never"], signal.SIGINT)],
)
def test_a_signal_stops_everything_cleanly(tmp_path, tests, number):
    (tmp_path / "out").mkdir()
    process = start("tests.stand_ins", "reduce", *tests, "-o", "out", "-j", 2, cwd=tmp_path)
    wait_for(lambda: len(list(tmp_path.glob("*.started"))) == len(tests[:2]))
    os.killpg(process.pid, number)  # a terminal sends Ctrl-C to the workers too
    out, errors = process.communicate(timeout=30)  # a worker left alive would hold the pipes
    assert (process.returncode, out) == (128 + number, "")
    assert errors == "Interrupted. No results were left half written.\n"
    assert names(tmp_path / "out") == []


@posix
@pytest.mark.parametrize("name", ["converting", "finalising"])
def test_an_interruption_that_a_library_hides_still_stops_the_batch(tmp_path, name):
    process = start("tests.stand_ins", "reduce", name, "a", "-o", "out", "-j", 1, cwd=tmp_path)
    out, errors = process.communicate(timeout=30)
    assert (process.returncode, out, errors.count("\n")) == (130, "", 1)


@posix
def test_workers_do_not_outlive_a_killed_command(tmp_path):
    process = start("tests.stand_ins", "reduce", "endless", "a", "-o", "out", cwd=tmp_path)
    wait_for((tmp_path / "endless.started").exists)
    process.kill()
    process.communicate(timeout=30)
    with locked(tmp_path / "out/endless", 5):
        assert not (tmp_path / "out/endless/process").exists()


@posix
def test_progress_shows_on_a_terminal_and_changes_no_result(example, tmp_path):
    """Nor do the working folder, the seed of Python's hashes, or reducing in parallel."""
    log = write_log(
        tmp_path / "log.csv", dict(zip(("Stroke", "Load"), protocol([5, 9], 400), strict=True))
    )
    status, out, shown = on_a_terminal(
        "labdata", "reduce", EXAMPLE, "log.csv", "--no-report", "-j", 2, cwd=tmp_path, seed="1"
    )
    assert (status, out.count("Written"), "\x1b" in out) == (0, 2, False)
    assert says([shown], "Reducing 2 tests", "50%")

    elsewhere = tmp_path / "elsewhere"
    status, _, shown = on_a_terminal(
        "labdata", "reduce", log, "--no-report", "-o", elsewhere / "log", cwd=ROOT, seed="2"
    )
    assert status == 0
    assert says([shown], "Reducing", "Writing")
    example.save(elsewhere / "test", report=False)
    for name in ("log", "test"):
        for file in ("results.json", "record.nc"):
            parallel = tmp_path / f"{name}-results" / file
            assert parallel.read_bytes() == (elsewhere / name / file).read_bytes()
