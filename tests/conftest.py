import shutil
import sys

import pytest
from hypothesis import settings

import labdata
from benchmarks.records import measured_folder
from tests.builders import EXAMPLE, EXTERIOR
from tests.needs import missing

BROWSER_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's measured records and logger exports."""
    folder = measured_folder()
    if not all((folder / part).is_dir() for part in ("records", "loggers")):
        missing(f"{folder} lacks records/ or loggers/; set LABDATA_RECORDS to their folder")
    return folder


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if not path:
        missing("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)


@pytest.fixture(scope="session")
def example():
    return labdata.reduce(EXAMPLE)


@pytest.fixture(scope="session")
def exterior():
    return labdata.reduce(EXTERIOR)


@pytest.fixture(scope="session")
def swaying():
    return labdata.reduce(EXAMPLE, overrides={"rig.p_delta": True})


@pytest.fixture(scope="session")
def fitting(example, exterior, swaying):
    """Gives a result that has the data for a figure. The exterior joint repeats no amplitude."""
    return lambda name: {"strength": example, "p_delta_loops": swaying}.get(name, exterior)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture
def cli(monkeypatch, capsys):
    """Runs the command in this process, and gives its status, output and errors."""
    from labdata.cli import main

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["labdata", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run
