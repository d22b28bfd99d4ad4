"""One test to reduce and save, and how that went."""

import os
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from labdata.cli.head_start import hashed_ahead, import_quickly
from labdata.cli.stopping import stop_if_asked
from labdata.errors import InputError
from labdata.progress import working


class Outcome(NamedTuple):
    status: int
    """The exit status that this test alone would give."""
    text: str


@dataclass(frozen=True)
class Job:
    """`choices` are arguments of `labdata.reduce`, and `look` those of `Result.save`."""

    test: Path
    folder: Path
    choices: dict[str, Any]
    look: dict[str, Any]
    report: bool

    def run(self) -> str:
        """Reduce the test, save it, and give what is to be printed."""
        with working(f"Reducing {self.test}"), hashed_ahead(self.test):
            import_quickly("labdata.pipeline.chain")
            from labdata.pipeline import chain
            from labdata.result.headline import headline_text

            result = chain.reduce(self.test, **self.choices)
        stop_if_asked()
        with working(f"Writing {self.folder}"):
            result.save(self.folder, report=self.report, **self.look)
        written = self.folder / ("report.html" if self.report else "results.json")
        return f"{headline_text(result.view, self.look['units'])}\n  Written: {written}"

    def attempt(self) -> Outcome:
        """`run`, for one of several tests: whatever goes wrong must not stop the others."""
        try:
            return Outcome(0, self.run())
        except InputError as error:
            return Outcome(2, str(error))
        except MemoryError:
            return Outcome(1, f"{self.test}: there was not enough memory; try it alone")
        except Exception as error:
            if os.environ.get("LABDATA_DEBUG"):
                return Outcome(1, f"{self.test}: {traceback.format_exc()}")
            return Outcome(
                1,
                f"{self.test}: labdata failed ({type(error).__name__}: {error}). Set "
                "LABDATA_DEBUG=1 to see details for a bug report.",
            )
        finally:
            stop_if_asked()
