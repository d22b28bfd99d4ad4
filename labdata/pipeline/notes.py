"""What a reduction has to tell its reader besides numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from labdata.result.schema import SwitchedOff
from reduction.findings import Findings


@dataclass
class Notes(Findings):
    """Collected as the reduction goes, and written into the result."""

    assumptions: list[str] = field(default_factory=list)
    switched_off: list[SwitchedOff] = field(default_factory=list)

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def switch_off(self, result: str, needs: Iterable[str]) -> None:
        """Record a result that was left out, with the description's keys that would give it."""
        self.switched_off.append({"result": result, "needs": list(dict.fromkeys(needs))})
