"""Which numbers a doubt reaches, and how it is put in words."""

import pytest

from labdata.result.doubts import Marks, doubt_lines, name_of
from labdata.units.display import Display
from tests.marked import doubt, edited

PLUS = "directions.positive"
NUMBERS = {
    "runs": "runs",
    "cycles": "cycles",
    "levels": "levels",
    "peak": f"{PLUS}.peak",
    "yield": f"{PLUS}.yield.park",
    "ultimate": f"{PLUS}.ultimate",
    "any": f"{PLUS}.ultimate_any_cycle",
    "ductility": f"{PLUS}.ductility.park",
    "minus": "directions.negative.ductility.park",
    "A": "joint.key_points.A.stress",
    "C": "joint.key_points.C.stress",
    "strain": "joint.key_points.C.strain",
    "other": "joint.other_direction.key_points.A.stress",
}


def reached(result):
    return {name for name, key in NUMBERS.items() if Marks(result.view).in_doubt(key)}


@pytest.mark.parametrize(
    ("about", "expected"),
    [
        ("runs", "runs cycles levels"),
        ("levels", "levels"),
        ("directions", "peak yield ultimate any ductility minus"),
        (PLUS, "peak yield ultimate any ductility"),
        (f"{PLUS}.peak", "peak yield ultimate any ductility"),
        (f"{PLUS}.ultimate", "ultimate any ductility"),
        (f"{PLUS}.ultimate_any_cycle", "any"),
        (f"{PLUS}.yield", "yield ductility"),
        ("joint", "A C strain other"),
        ("joint.key_points", "A C strain"),
        ("joint.key_points.C", "C strain"),
        ("joint.key_points.C.strain", "strain"),
        ("joint.other_direction.key_points.A", "other"),
    ],
)
def test_a_doubt_reaches_what_is_under_it_and_made_from_it(example, about, expected):
    assert reached(edited(example, doubt(about))) == set(expected.split())


def test_ductility_inherits_from_the_ultimate_that_it_uses(example):
    changes = {"provenance.settings.ductility_from": "ultimate_any_cycle"}
    result = edited(example, doubt(f"{PLUS}.ultimate_any_cycle"), changes=changes)
    assert reached(result) == {"any", "ductility"}


def test_a_pinned_number_inherits_nothing(example):
    changes = {f"{PLUS}.ultimate.pinned": True, f"{PLUS}.yield.park.pinned": True}
    assert reached(edited(example, doubt(f"{PLUS}.peak"), changes=changes)) == {"peak"}


def test_a_confirmation_does_not_hide_a_doubt(example):
    changes = {"provenance.settings.confirmed": ["directions"]}
    marks = Marks(edited(example, doubt(f"{PLUS}.ultimate"), changes=changes).view)
    assert marks.words(f"{PLUS}.peak") == ["confirmed"]
    assert marks.words(f"{PLUS}.ultimate") == ["in doubt"]


def test_doubts_with_one_reason_share_a_line(example):
    clipped = {"reason": "'D1' is clipped.", "settled_by": "panel.diagonals"}
    result = edited(
        example,
        doubt("joint.key_points.C.strain", 0.02, **clipped),
        doubt("levels", 17),
        doubt("joint.other_direction.key_points.D", **clipped),
    )
    assert doubt_lines(result.view, Display(result.units)) == [
        "The joint's strain at C [joint.key_points.C.strain] and the joint's point D in the weaker "
        "direction [joint.other_direction.key_points.D]. 'D1' is clipped. The second opinion is "
        "0.0200 rad for the joint's strain at C. To settle it, give panel.diagonals.",
        "The levels [levels]. The two routes disagree. The second opinion is 17. To settle it, "
        "give levels.",
    ]


@pytest.mark.parametrize(
    ("about", "value", "text"),
    [
        ("directions.negative.ultimate", -50.8, "-2.00 in"),
        (f"{PLUS}.yield", 127, "5.00 in"),
        (f"{PLUS}.peak", 222.411, "50.0 kip"),
        ("joint.key_points.A", 3.44738, "500 psi"),
        ("total_energy", 225.97, "2.00 kip·in"),
        ("cycles", 8.0, "8"),
        ("failure_mode", "BJ", "BJ"),
    ],
)
def test_the_other_value_is_in_the_readers_units(example, about, value, text):
    result = edited(example, doubt(about, value))
    assert f"opinion is {text}." in doubt_lines(result.view, Display(result.units, "us"))[0]


def test_a_key_without_a_name_stands_for_itself():
    assert name_of("acceptance.passed") == "acceptance.passed"
