"""Choosing channels and ordering logs must leave every other channel meaning what it did."""

import numpy as np
import pytest

from labdata import InputError
from labdata.description import check_description
from labdata.workbench.channel_edits import greatest_step, with_channel, with_logs_in_order

DIAGONALS = ("panel", "diagonals")


def panel(diagonals):
    return {"panel": {"diagonals": diagonals}}


@pytest.mark.parametrize(
    ("given", "place", "chosen", "written"),
    [
        (["A", "B"], (2,), "C", [["A", "B"], ["C"]]),
        (["A", "B", "C", "D"], (0,), None, [["B"], ["C", "D"]]),
        ([["A"], ["C", "D"]], (0, 0), None, ["C", "D"]),
        ([{"column": "A", "resets": [9]}, "B"], (0,), "C", ["C", "B"]),
        (["A"], (0,), None, None),
    ],
)
def test_a_diagonal_stays_on_its_face_and_takes_its_corrections_along(
    given, place, chosen, written
):
    assert with_channel(panel(given), (*DIAGONALS, *place), chosen) == {DIAGONALS: written}


def test_the_way_that_logs_fit_passes_to_the_one_that_becomes_second():
    tables = {"logs": [{"path": "b.csv"}, {"path": "a.csv", "align": "after"}]}
    changes = with_logs_in_order(tables, [1, 0], check_description(tables), loggers=1)
    assert changes == {("logs",): [{"path": "a.csv"}, {"path": "b.csv", "align": "after"}]}


@pytest.mark.parametrize("force", [{"log": 2, "column": "Load"}, 3])
def test_logs_are_not_moved_from_under_a_numbered_channel(force):
    logs = [{"path": "a.csv"}, {"path": "b.csv", "align": "row"}]
    tables = {"logs": logs, "channels": {"force": force}}
    with pytest.raises(InputError, match="choose that channel again"):
        with_logs_in_order(tables, [1, 0], check_description(tables), loggers=2)


def test_a_jump_is_found_across_a_gap_and_only_in_the_stretch():
    values = np.array([0, 9, 9.1, 9.2, np.nan, 12, 12.1])
    assert greatest_step(values, 1, 6) == 5
    assert greatest_step(values, 3, 4) is None
