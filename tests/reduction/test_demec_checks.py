"""What steel can and cannot do between two stages, on readings that are built by hand."""

import numpy as np
import pytest

from reduction import demec
from reduction.demec_checks import standard_slips, suspects, swap_gains
from reduction.demec_steps import Column

# Eight runs, each read at half load, at its peak and unloaded. Yield is at 80 divisions.
PEAKS = np.array([50, -50, 70, -70, 90, -90, 100, -100.0])
FORCE = np.append(0, np.outer(PEAKS, [0.5, 1, 0]))
STAGES = np.arange(len(FORCE))
ELASTIC = 0.8 * np.abs(FORCE)
FLOW = 100.0 * (STAGES >= 20) + 150.0 * (STAGES >= 23)


def hoop(values, **more):
    return Column(np.array(values), yields_at=80, on_hoop=True, **more)


def found(**columns):
    others = {"other": hoop(0.7 * ELASTIC), "another": hoop(0.5 * ELASTIC)}
    return [each[:3] for each in suspects(others | columns, FORCE, 7)]


def alone(change):
    bow = Column(0.3 * ELASTIC + 0.1 * FLOW, on_hoop=True, partner="face")
    return found(bow=bow, face=hoop(ELASTIC + FLOW + change, partner="bow"))


def paired(change):
    return found(
        a=hoop(ELASTIC + FLOW + change, opposite="b"), b=hoop(ELASTIC + FLOW, opposite="a")
    )


def test_yield_alone_is_not_suspect():
    assert alone(0) == paired(0) == []


@pytest.mark.parametrize("size", [20, -20])
@pytest.mark.parametrize("stage", [8, 9, 13, 14])
def test_a_slip_on_a_lone_face_is_found_in_its_own_cell(stage, size):
    assert alone(size * (stage == STAGES)) == [("face", stage, "slip")]


def test_a_slip_at_a_yield_shows_as_the_load_comes_off():
    assert alone(30 * (STAGES == 20)) == [("face", 21, "shift")]


def test_a_lone_stud_that_moved_is_found_on_the_way_back_up():
    assert alone(40 * (STAGES >= 13)) == [("face", 13, "shift")]


def test_a_first_yield_that_hardly_springs_back_is_no_yield():
    weak = 0.4 * ELASTIC
    assert found(face=hoop(weak + 150 * (STAGES >= 8))) == [("face", 8, "shift")]


def test_legs_that_are_alike_elsewhere_do_not_part_at_one_yield():
    assert paired(35 * (STAGES >= 23)) == [("a", 23, "shift"), ("b", 23, "shift")]


def test_legs_may_part_at_every_yield():
    assert paired(30 * (STAGES >= 20) - 45 * (STAGES >= 23)) == []


def test_a_yielded_bar_that_is_pushed_back_is_no_slip():
    bar = np.where(FORCE > 0, 0.88, 0.25) * FORCE
    bar[14:] = [280, 200, 150, 60, 130, 175, 400, 320, 200, 90, 170]
    assert found(bar=Column(bar, yields_at=80)) == []


def test_a_dial_that_passes_its_end_by_over_half_a_turn():
    one, other = np.array([[700, 760, 710, 380, 300, 340], [500, 560, 510, 170, 90, 130.0]])
    assert demec.long_stretches(one, 1000, other, None) == [3]
    assert demec.long_stretches(one, 1000, None, np.array([0, 2, 1, 30, 28, 29.0])) == [3]
    # Alone, it is a stud that moved.
    assert demec.long_stretches(one, 1000, np.array([500, 560, 510, 580, 500, 540.0]), None) == []
    assert demec.long_stretches(one, 1000, None, np.array([0, 2, 1, 3, 1, 2.0])) == []


def test_swapping_two_digits_adds_a_multiple_of_nine():
    assert swap_gains(np.array([834, -1612, 7, 55, 83.5, 190])).tolist() == [9, -9, 0, 0, 0, -81]


@pytest.mark.parametrize(("booked", "slips"), [(843, [("face", 9, "slip")]), (845, [])])
def test_nine_divisions_are_a_slip_only_if_the_digits_bear_it_out(booked, slips):
    values = ELASTIC + FLOW + 9 * (STAGES == 9)
    swaps = swap_gains(np.where(STAGES == 9, booked, 800.0))
    bow = Column(0.3 * ELASTIC + 0.1 * FLOW, on_hoop=True, partner="face")
    assert found(bow=bow, face=hoop(values, partner="bow", swaps=swaps)) == slips


def test_swapped_digits_of_the_standard_bar_are_found_at_a_yield():
    standard = np.where(STAGES == 20, 642.0, 624.0)
    gauges = [800 + share * ELASTIC + FLOW for share in (0.6, 0.8, 1.0)]
    assert standard_slips(standard, gauges, [np.abs(FORCE)], STAGES // 9) == [20]


def test_a_stud_that_moved_just_before_a_yield_is_no_slip_of_the_pen():
    # It falls by 120 at half load. The yield that follows makes up for 100 of that.
    bow = Column(0.3 * ELASTIC, on_hoop=True, partner="face")
    face = hoop(ELASTIC + FLOW - 120 * (STAGES >= 19), partner="bow")
    assert found(bow=bow, face=face) == [("face", 19, "shift")]


def test_the_other_face_stands_in_only_if_it_is_sound_itself():
    at = STAGES == 13
    both = found(a=hoop(ELASTIC + 600 * at, opposite="b"), b=hoop(ELASTIC + 200 * at, opposite="a"))
    assert sorted(both) == [("a", 13, "slip"), ("b", 13, "slip")]
