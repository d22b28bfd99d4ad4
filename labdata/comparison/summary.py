"""A specimen's row of the comparison, in the units of its result."""

from dataclasses import dataclass, field

from labdata.result.parts import Lacking, stressed_joint
from labdata.result.quantities import OF_A_DIRECTION, OF_THE_JOINT, OF_THE_TEST, Quantity, Subject
from labdata.result.schema import ResultData
from labdata.result.schema.keys import Row

DIRECTIONS = ("positive", "negative")


@dataclass(frozen=True)
class Summary:
    """`reasons` has an entry for each of `values` that is None, and `marks` for each marked."""

    values: Row = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)
    marks: dict[str, list[str]] = field(default_factory=dict)

    def marked(self, word: str) -> list[str]:
        """The keys of the values that have this mark."""
        return [key for key, words in self.marks.items() if word in words]

    def add(self, key: str, quantity: Quantity, subject: Subject) -> None:
        try:
            if quantity.source.startswith("joint."):  # joints are compared only by their stress
                stressed_joint(subject.data)
            self.values[key] = quantity.find(subject)
        except Lacking as lack:
            self.values[key], self.reasons[key] = None, str(lack)
            return
        if words := quantity.marks(subject):
            self.marks[key] = words


def summarise(data: ResultData, yield_method: str) -> Summary:
    summary = Summary()
    for way, group in (
        (None, OF_THE_TEST + OF_THE_JOINT),
        *((w, OF_A_DIRECTION) for w in DIRECTIONS),
    ):
        for each in group:
            if each.compared != "no":
                summary.add(
                    f"{each.key}_{way}" if way else each.key, each, Subject(data, yield_method, way)
                )
    return summary
