"""What every model is, and gives. N, mm, MPa and radians."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reduction.errors import ReductionError
from reduction.specimen import Specimen


class NotApplicable(ReductionError):
    """The model has no answer for this specimen, or did not converge; the message says why."""


class Point(NamedTuple):
    """A joint's horizontal shear force at a shear strain."""

    strain: float
    force: float


class Detail(NamedTuple):
    """A further result of a model, under a label for people.

    `kind` is 'force', 'moment', 'length', 'area', 'stress', 'stiffness' (N/mm), 'strain' or
    'angle' (rad), or None for a ratio or a count. `value` is None if an input is missing, and
    `note` says which.
    """

    label: str
    value: float | None
    kind: str | None = None
    note: str | None = None


@dataclass(frozen=True)
class Prediction:
    """Forces, not stresses, so that models with different joint areas can be compared."""

    shear_strength: float | None
    """None for a check that gives no strength."""
    joint_area: float | None
    """The model's own."""
    key_points: Mapping[str, Point] = field(default_factory=dict)
    """Those of A, B, C and D that the model has."""
    curve: Sequence[Point] = ()
    """From the origin, in order of strain."""
    details: Mapping[str, Detail] = field(default_factory=dict)
    assumptions: Sequence[str] = ()
    """Choices made for this specimen where its description is silent."""
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Model:
    """`predict` is called only if the specimen has the fields that it `needs`."""

    name: str
    title: str
    source: str
    """Author, year and equation."""
    needs: Sequence[str]
    predict: Callable[[Specimen], Prediction]
    plastic_strain: bool = False
    """Whether its strains count from yield, and so compare with a test's less that at B."""
