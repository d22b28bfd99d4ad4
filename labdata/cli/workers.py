"""Reducing several tests at once, in processes of their own.

The standard pools will not do: when one worker dies they fail every job, or wait for ever.
"""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from labdata.cli.capacity import memory_needed, memory_to_use
from labdata.cli.jobs import Job, Outcome
from labdata.writing.staging import recover

_MOST_WORKERS = 60  # Windows can wait for no more than 63


def in_parallel(jobs: Sequence[Job], most: int) -> Generator[tuple[int, Outcome], None, None]:
    """Each job's index and outcome, as it ends. Closing the generator ends the workers.

    At `most` so many run at once, and fewer where their logs would fill the memory.
    """
    needs, memory = [memory_needed(job.test) for job in jobs], memory_to_use()
    waiting, most = deque(range(len(jobs))), min(most, _MOST_WORKERS)
    workers: list[_Worker] = []
    busy: dict[_Worker, int] = {}

    def has_room(index: int) -> bool:
        return len(busy) < most and sum(needs[i] for i in (index, *busy.values())) <= memory

    try:
        while waiting or busy:
            while waiting and (not busy or has_room(waiting[0])):
                idle = [each for each in workers if each not in busy and each.process.is_alive()]
                if not idle:
                    workers.append(_Worker())
                worker = (idle or workers)[-1]
                busy[worker] = waiting.popleft()
                worker.begin(jobs[busy[worker]])
            ready = wait([each.pipe for each in busy])
            for worker in [each for each in busy if each.pipe in ready]:
                outcome = worker.outcome()
                yield busy.pop(worker), outcome
    finally:
        for worker in workers:
            worker.process.kill()  # all at once, before the slower tidying
        for worker in workers:
            worker.end()


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # the same on every system
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self._job: Job | None = None
        self._new_folder = False
        # Inherited, so that Ctrl-C brings no traceback from a worker that is still starting.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self.process.start()
        finally:
            signal.signal(signal.SIGINT, handler)
        far_end.close()

    def begin(self, job: Job) -> None:
        self._job, self._new_folder = job, not os.path.exists(job.folder)
        with suppress(OSError):  # `outcome` reports a worker that has died
            self.pipe.send(job)

    def outcome(self) -> Outcome:
        assert self._job
        try:
            outcome: Outcome = self.pipe.recv()
        except (EOFError, OSError):
            self.end()
            outcome = Outcome(
                1,
                f"{self._job.test}: the process that was reducing it was killed or crashed (code "
                f"{self.process.exitcode}), perhaps for want of memory; try it alone",
            )
        self._job = None
        return outcome

    def end(self) -> None:
        """Wait for the process to go, and undo whatever it was writing."""
        self.process.join()
        self.pipe.close()
        if self._job:
            recover(self._job.folder)
            if self._new_folder:
                with suppress(OSError):
                    self._job.folder.rmdir()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not inherit it
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(pipe.recv().attempt())


def _end_with_parent() -> None:
    """A worker left running could write over the results of a later run."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)
