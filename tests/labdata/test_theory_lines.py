"""The theoretical lines of the exterior example, beside a hand calculation in kips and inches.

The beam is 12 by 25, with 4.909 in² of bars 2.1 from each face; Ec = 57√4220 = 3703 and n = 7.83.
Cracked, 6 kd² = 38.45 (25 - 2 kd), so kd = 7.78 and I = 1884 + 38.45 (5.68² + 15.12²) = 11,915.
Renton's I for deflection, about mid-depth and with n - 1, is 471 + 6921 + 7253 = 14,645.
"""

import pytest
from pytest import approx

KIP, INCH, LENGTH = 4.448222, 25.4, 129.5


def line(result, kind, on, direction):
    """A line's positions [in] and values, and the size of its stage's load [kip]."""
    stages = result.view["stages"]
    (found,) = (
        each
        for each in result.view["theory"]["lines"]
        if (each["kind"], each["on"], stages[each["stage_index"]]["direction"])
        == (kind, on, direction)
    )
    load = abs(stages[found["stage_index"]]["force"]) / KIP
    return [each / INCH for each in found["position"]], found["value"], load


@pytest.mark.parametrize(
    ("bar", "direction", "from_axis"),
    [("top", 1, 15.12), ("bottom", 1, -5.68), ("top", -1, -5.68), ("bottom", -1, 15.12)],
)
def test_strain_of_the_beam_bars(exterior, bar, direction, from_axis):
    positions, strains, load = line(exterior, "strain", f"beam {bar}", direction)
    assert (positions[0], positions[-1]) == approx((-4, 16))
    assert strains[-1] == approx(1e6 * load * (LENGTH - 16) * from_axis / (3703 * 11_915), rel=2e-3)


@pytest.mark.parametrize("direction", [1, -1])
def test_bending_of_the_beam(exterior, direction):
    positions, shape, load = line(exterior, "deflection", "beam", direction)
    assert positions[::20] == approx([0, LENGTH / 2, LENGTH])
    # The joint's turn drops out of the tip's deflection less twice the middle's: PL³/8EI.
    bending = load * LENGTH**3 / (8 * 3703 * 14_645) * INCH
    assert shape[40] - 2 * shape[20] == approx(-direction * bending, rel=2e-3)
