"""A printed value beside the one that labdata computes."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class Check:
    """Both values, and the `tolerance` on their difference, are in the publication's unit."""

    source: str
    quantity: str
    published: float
    computed: float
    tolerance: float
    misprint: str | None = None
    """For a value that the publication itself gets wrong, the arithmetic that shows it."""
    model: str | None = None
    """The model that it checks, if any."""
    described: bool = False
    """Whether it was computed from a description, and not by calling one equation."""
    difference: str | None = None
    """For a sound value that labdata does not reproduce, the reason."""

    @property
    def counts(self) -> bool:
        """Whether it is expected to hold."""
        return not (self.misprint or self.difference)

    @property
    def holds(self) -> bool:
        return bool(abs(self.computed - self.published) <= self.tolerance)


def published(name: str) -> dict[str, Any]:
    """The inputs and values in one of the data files."""
    return tomllib.loads((files("labdata.validation") / "data" / f"{name}.toml").read_text("utf-8"))
