"""Times, signs, decimal marks and headings that could each be read in a wrong way."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import labdata
from readers import read
from tests.builders import says

LOAD = 1.25 * (np.arange(12) - 3)


@pytest.fixture
def reading(tmp_path):
    def read_rows(heading, row, count=12):
        lines = [heading, *map(row, range(count))]
        (tmp_path / "log.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return read(tmp_path / "log.txt")

    return read_rows


@pytest.mark.parametrize(
    ("heading", "spelt", "step"),
    [
        ("Time", lambda i: f"00:{i / 2:04.1f}", 0.5),
        ("Time", lambda i: f"{(3597 + i) // 60 % 60:02}:{(3597 + i) % 60:02},0", 1),
        ("Time (mm:ss)", lambda i: f"{i // 3:02}:{i % 3 * 20:02}", 20),
        ("Time (hh:mm)", lambda i: f"{i * 3}:00", 10_800),
        ("Time", lambda i: f"{i // 3:02}:{i % 3 * 20:02}", 1200),
        ("Elapsed", lambda i: f"{95 + i}:00:00", 3600),
        ("Elapsed", lambda i: f"{i // 4} days {i % 4 * 6:02}:00:00", 21_600),
    ],
)
def test_time_gone_by(reading, heading, spelt, step):
    log = reading(f"{heading};Load", lambda i: f"{spelt(i)};{LOAD[i]}")
    assert_allclose(log["time"], step * np.arange(12))
    assert log.attrs["warnings"] == []


def test_two_parts_that_pass_24_may_be_minutes(reading):
    log = reading("Time,Load", lambda i: f"{i * 3}:00,{LOAD[i]}")
    assert says(log.attrs["warnings"], "'27:00' was read as hours and minutes")


def test_a_time_of_day_outranks_a_stopwatch(reading):
    log = reading("Lap,When,Load", lambda i: f"00:{i:02}.0,2024-03-15 10:00:{2 * i:02},{LOAD[i]}")
    assert (log["time"][-1], log.attrs["start"]) == (22, "2024-03-15T10:00:00.000")


def test_the_latest_sample_at_the_top(reading):
    log = reading("Time (s),Load", lambda i: f"{11 - i},{LOAD[i]}")
    assert says(log.attrs["warnings"], "Time runs backwards")


def test_a_short_date_is_doubted_only_where_it_changes_the_time(reading):
    log = reading("Time,Load", lambda i: f"15/03/24 10:00:{i:02},{LOAD[i]}")
    assert (log.attrs["start"], log.attrs["warnings"]) == ("2024-03-15T10:00:00.000", [])
    log = reading("Time,Load", lambda i: f"15/{2 + i // 6:02}/24 10:00:{i:02},{LOAD[i]}")
    assert says(log.attrs["warnings"], "If the year comes first")


@pytest.mark.parametrize(("second", "doubted"), [("24/03/15", False), ("24/03/16", True)])
def test_short_dates_in_logs_of_different_days(tmp_path, second, doubted):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    stroke = 10 * np.sin(np.arange(60) * np.pi / 10)
    for path, begun in zip(paths, ("24/03/15 10", f"{second} 11"), strict=True):
        rows = [f"{begun}:00:{i:02},{3 * x:.3f},{x:.3f}\n" for i, x in enumerate(stroke)]
        path.write_text("Time,Load (kN),Stroke (mm)\n" + "".join(rows))
    result = labdata.reduce({"logs": [{"path": str(path)} for path in paths]})
    assert any("If the year comes first" in each for each in result.warnings) == doubted


@pytest.mark.parametrize("plus", ["+", " "])
@pytest.mark.parametrize("before", [0, 600])
def test_padded_signs_between_spaces(reading, plus, before):
    load = np.append(np.ones(before), LOAD)

    def row(i):
        return f"{i:4}  {'-' if load[i] < 0 else plus}{abs(load[i]):6.2f}  {i / 10:6.2f}"

    log = reading("Time Load Stroke\ns kN mm", row, len(load))
    assert_allclose([log["Load"], log["Stroke"]], [load, np.arange(len(load)) / 10])
    assert log.attrs["warnings"] == []


@pytest.mark.parametrize("gaps", [2, 10, 12])
def test_a_dash_between_spaces_is_a_gap(reading, gaps):
    log = reading("Time Load Stroke", lambda i: f"{i} {'-' if i < gaps else LOAD[i]} {i + 1}")
    assert_allclose(log["Stroke"], np.arange(1, 13))
    assert log["Load"].count() == 12 - gaps


def test_an_en_dash_for_a_minus(reading):
    assert_allclose(reading("t,Load", lambda i: f"{i},{LOAD[i]}".replace("-", "–"))["Load"], LOAD)


def test_a_column_with_its_own_decimal_mark(reading):
    log = reading("t;a;b", lambda i: f"{i / 2:.3f};" + f"{LOAD[i]};{LOAD[i]}".replace(".", ","))
    assert_allclose([log["t"], log["a"]], [np.arange(12) / 2, LOAD])
    assert says(log.attrs["warnings"], "t was read with a decimal point")


def test_a_column_whose_every_mark_might_be_a_decimal_one(reading):
    log = reading("a;b", lambda i: f"{LOAD[i]};1,{111 + i}")
    assert says(log.attrs["warnings"], "'1,111' was read as 1111")


@pytest.mark.parametrize(
    "heading", ["s,kN\nTime,Load", "Time,Load\n1,2\ns,kN", "Time (s),Load (kN)\n---,---"]
)
def test_other_rows_in_a_heading(reading, heading):
    log = reading(heading, lambda i: f"{i},{LOAD[i]}")
    assert {name: each.attrs["units"] for name, each in log.items()} == {"Time": "s", "Load": "kN"}
    assert_allclose(log["Load"], LOAD)
    assert log.attrs["warnings"] == []
