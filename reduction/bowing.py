"""The error that a bowing hoop leg causes in a DEMEC reading (Renton 1972, A.5.4.1).

Studs on a curved leg splay, so the gauge reads the bar's strain plus the stud length times the mean
curvature between the studs. Renton's parabola, the `arc`, has the same curvature everywhere.
"""

from typing import Literal, TypeVar

from reduction.arrays import Floats

Value = TypeVar("Value", float, Floats)
Shape = Literal["arc", "pinned", "fixed"]

SHAPES: tuple[Shape, ...] = ("arc", "pinned", "fixed")
ARC = 8.0


def mean_curvature(shape: Shape, centre: float = 0.0, length: float = 0.0) -> float:
    """The mean curvature between two studs, in units of Δ / s².

    `centre` is the station's distance from mid-leg and `length` the gauge length, both as shares of
    the span. A `pinned` or `fixed` leg is a beam with such ends under even pressure.
    """
    mean_square = centre**2 + length**2 / 12
    return {"arc": ARC, "pinned": 9.6 * (1 - 4 * mean_square), "fixed": 16 - 192 * mean_square}[
        shape
    ]


def bowing_error(bow: Value, stud_length: float, span: float, curvature: float = ARC) -> Value:
    """The strain over-read for a bow at mid-span: 8 r Δ / s² on an arc."""
    return curvature * stud_length * bow / span**2


def inferred_bow(error: Value, stud_length: float, span: float, curvature: float = ARC) -> Value:
    """The bow at mid-span that causes this over-reading."""
    return error * span**2 / (curvature * stud_length)


def error_from_two_heights(
    strain: Value, stud_length: float, other_strain: Value, other_length: float
) -> Value:
    """The over-reading in `strain`, from a second reading on studs of another length."""
    return (other_strain - strain) * stud_length / (other_length - stud_length)
