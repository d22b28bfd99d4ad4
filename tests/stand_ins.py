"""The command with jobs that import nothing heavy, and that misbehave as their names say.

Run as ``python -m tests.stand_ins reduce NAME... -o OUT``.
"""

import os
import signal
import time
from pathlib import Path

from labdata.cli import main, reducing
from labdata.cli.jobs import Job
from labdata.errors import InputError
from labdata.writing.staging import staged


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


class _InterruptedFinaliser:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)


class StandIn(Job):
    def run(self):
        name = self.test.name
        with staged(self.folder) as stage:
            (stage / "process").write_text(str(os.getpid()))
            if name == "bad":
                raise InputError("bad: it is bad input")
            if name == "faulty":
                raise ZeroDivisionError("a bug")
            if name == "killed":
                os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
            if name == "slow":
                wait_for(self.folder.with_name("last").joinpath("process").exists)
            if name == "converting":
                try:
                    signal.raise_signal(signal.SIGINT)
                except KeyboardInterrupt:
                    raise ImportError("as an extension module does") from None
            if name == "finalising":
                _InterruptedFinaliser()
            if name.startswith(("endless", "finalising")):
                Path(f"{self.test}.started").touch()
                wait_for(lambda: False)
        return f"done {name}"


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # ignored in a background job
    reducing.Job = StandIn
    main()
