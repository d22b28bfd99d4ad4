"""The right answers to a test, and what becomes of them when evidence is lost.

A key names a number as a doubt would, except that the joint's directions are `joint.positive` and
`joint.negative`, whichever is the stronger. Values are magnitudes. The key of a key point itself
stands for whether there is one.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import inf

DIRECTIONS = {"positive": 1, "negative": -1}


@dataclass(frozen=True)
class Span:
    """Every value between two readings of a curve."""

    low: float
    high: float

    @classmethod
    def of(cls, values: Iterable[float]) -> "Span":
        listed = [float(value) for value in values]
        return cls(min(listed), max(listed))

    def __str__(self) -> str:
        low, high = f"{self.low:.4g}", f"{self.high:.4g}"
        return low if low == high else f"{low} to {high}"


Reading = Span | bool | int | str | None


@dataclass(frozen=True)
class Expected:
    readings: tuple[Reading, ...]
    """Any of these is right. There are several only where the truth itself is ambiguous."""
    shown_by: float = -inf
    """The sample until which the diagonals must work for the record to show this."""
    without_strain: tuple[Reading, ...] = ()
    """What the curve of load against displacement shows in its place."""
    on_plateau: bool = False
    may_be_null: bool = False
    may_be_bound: bool = False

    def also(self, *readings: Reading) -> "Expected":
        return replace(self, readings=tuple(dict.fromkeys((*self.readings, *readings))))

    @property
    def spans(self) -> list[Span]:
        return [reading for reading in self.readings if isinstance(reading, Span)]

    @property
    def counts(self) -> list[int]:
        return [reading for reading in self.readings if isinstance(reading, int)]

    def __str__(self) -> str:
        return " or ".join(dict.fromkeys(map(str, self.readings)))


Truth = dict[str, Expected]


def one_of(*readings: Reading) -> Expected:
    return Expected(()).also(*readings)


def amended(
    truth: Truth, applies: Callable[[str, Expected], bool], amend: Callable[[Expected], Expected]
) -> Truth:
    return {key: amend(each) if applies(key, each) else each for key, each in truth.items()}


def either(truth: Truth, other: Truth) -> Truth:
    """Accepts the readings of both, and what lies between two values of one number."""
    merged = other | truth
    for key in truth.keys() & other.keys():
        both = truth[key].also(*other[key].readings)
        if len(truth[key].spans) == len(other[key].spans) == 1:
            between = Span.of(end for span in both.spans for end in (span.low, span.high))
            others = (reading for reading in both.readings if not isinstance(reading, Span))
            both = replace(both, readings=(between, *others))
        merged[key] = both
    return merged


def mirrored(truth: Truth) -> Truth:
    """The truth when the displacement is logged the other way round."""
    swap = {"positive": "negative", "negative": "positive"}
    return {
        ".".join(swap.get(part, part) for part in key.split(".")): expected
        for key, expected in truth.items()
    }


def with_strain_lost(truth: Truth, sample: int) -> Truth:
    """The truth when the joint's strain was not measured from this sample on."""
    return amended(
        truth,
        lambda _, expected: expected.shown_by >= sample,
        lambda expected: replace(expected.also(*expected.without_strain), may_be_null=True),
    )
