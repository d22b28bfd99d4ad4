"""What a reduction has to say about its own numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field

MATERIAL = 0.10
"""Two values of a displacement or a strain disagree if they differ by more than this share."""

MATERIAL_LOAD = 0.03
"""The same for a load."""


@dataclass(frozen=True)
class Doubt:
    """A number on which a second opinion disagrees."""

    about: str
    """Its dotted key in the result, such as ``directions.positive.ultimate``."""
    reason: str
    settled_by: str
    """The key of the test description that settles it."""
    other_value: float | str | None = None


@dataclass
class Findings:
    """Doubts name a number, warnings call for action, and notes tell of the ordinary."""

    doubts: list[Doubt] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def doubt(self, *doubts: Doubt) -> None:
        """The first doubt about a number stands; later ones would only repeat it."""
        for doubt in doubts:
            if all(doubt.about != known.about for known in self.doubts):
                self.doubts.append(doubt)

    def warn(self, *texts: str) -> None:
        _add(self.warnings, texts)

    def note(self, *texts: str) -> None:
        _add(self.notes, texts)


def disagree(first: float, second: float, share: float = MATERIAL) -> bool:
    """Whether two magnitudes differ by more than a share of the lesser."""
    return abs(first - second) > share * min(first, second)


def _add(known: list[str], texts: Iterable[str]) -> None:
    known += [text for text in dict.fromkeys(texts) if text not in known]
