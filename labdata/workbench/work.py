"""Long work, away from the loop that keeps the page alive."""

import asyncio
import os
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from labdata.errors import InputError
from labdata.progress import watched
from labdata.workbench.folder import Folder

Made = TypeVar("Made")

# Matplotlib's settings are global, so one thread draws. Another stays free for edits.
_READING, _WRITING = ThreadPoolExecutor(1), ThreadPoolExecutor(1)


@dataclass(eq=False)
class Step:
    label: str
    total: float | None
    done: int = 0


class Work:
    """Runs one page's jobs, and knows how far they have come."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._steps: list[Step] = []

    @property
    def step(self) -> Step | None:
        return next(iter(self._steps[-1:]), None)

    async def run(self, label: str, job: Callable[[], Made], *, writes: bool = False) -> Made:
        """Whatever goes wrong is raised as an InputError, with the command's message."""

        def watched_job() -> Made:
            with self._folder.memory.in_use(), watched(self):
                return job()

        step = self.add_task(label, total=None)
        try:
            pool = _WRITING if writes else _READING
            return await asyncio.get_running_loop().run_in_executor(pool, watched_job)
        except InputError as error:
            raise InputError(self._folder.shortened(str(error))) from None
        except Exception as error:
            if os.environ.get("LABDATA_DEBUG"):
                traceback.print_exc()
            raise InputError(
                f"labdata failed ({type(error).__name__}: {error}). This is its fault, not your "
                "input's. Set LABDATA_DEBUG=1 to see details for a bug report."
            ) from None
        finally:
            self.remove_task(step)

    def add_task(self, description: str, *, total: float | None) -> Step:
        self._steps.append(step := Step(self._folder.shortened(description), total))
        return step

    def advance(self, task_id: Step) -> None:
        task_id.done += 1

    def remove_task(self, task_id: Step) -> None:
        self._steps.remove(task_id)
