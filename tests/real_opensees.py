"""Runs code in real OpenSeesPy, in a process of its own."""

import os
import subprocess
import sys
from functools import cache

from tests.needs import missing


def run_python(*arguments, folder=None, given=None):
    """What Python prints. Without OpenSeesPy the test is skipped, or fails if it is in CI."""
    if not _installed():
        missing("OpenSeesPy cannot be imported")
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=folder,
        input=given,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONIOENCODING": "utf-8"},
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@cache
def _installed():
    command = [sys.executable, "-c", "import openseespy.opensees"]
    return subprocess.run(command, capture_output=True).returncode == 0
