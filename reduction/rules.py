"""The few judgements that an envelope rests on, so that each can be varied for a second opinion."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace


@dataclass(frozen=True)
class Rules:
    """Each is a ratio, so none depends on units."""

    same_amplitude: float = 0.05
    """A run that passes the earlier reach by no more than this is a repeat."""
    run_on: float = 0.02
    """How far a gauge may creep on once the rig has stopped, unless the record shows more."""
    relaxation: float = 0.25
    """How much load a hold may lose, unless the record shows more."""
    unregained: float = 0.5
    """A fall at a reversal was no loss if the next runs win back all but this share of it."""
    residual: float = 1.15
    """A run that no longer gains load is not reloading, if what it carries is at most this many
    times what it has lost."""
    ripple: float = 0.03
    """A fall of the load by less than this, and the noise, is no event."""
    near_peak: float = 0.05
    """A fall counts from where the load first came this near to its peak."""

    def varied(self) -> Iterator[tuple[str, "Rules"]]:
        """Each rule halved, then doubled, with its name."""
        for each in fields(self):
            for factor in (0.5, 2.0):
                # More repeats as first loadings is what `ultimate_any_cycle` reports, and a fall
                # of which nothing is won back is not regained.
                if (each.name, factor) not in (("same_amplitude", 0.5), ("unregained", 2.0)):
                    value = factor * getattr(self, each.name)
                    yield each.name, replace(self, **{each.name: value})


RULES = Rules()
