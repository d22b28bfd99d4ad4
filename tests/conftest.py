import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

import labdata
from tests.builders import EXAMPLE, EXTERIOR

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's measured records, which lies beside the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "records").is_dir():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("the measured records are not beside the project")
    return folder


@pytest.fixture(scope="session")
def example():
    return labdata.reduce(EXAMPLE)


@pytest.fixture(scope="session")
def exterior():
    return labdata.reduce(EXTERIOR)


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
