"""A log read in many pieces is what was written, wherever the pieces happen to end."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from readers import read
from readers.tables import columns, decimals, delimited, moments, parsing, pieces
from readers.tables.decimals import plain_table
from tests.builders import says

ROWS, WIDTH = 24, 13
TRUTH = np.round(np.random.default_rng(0).normal(0, 900, (ROWS, WIDTH)), 2)


def table(delimiter=",", decimal="."):
    rows = [[f"{value:.2f}".replace(".", decimal) for value in row] for row in TRUTH]
    return [delimiter.join(row) for row in [[f"µ{i}" for i in range(WIDTH)], *rows]]


@pytest.fixture
def in_pieces(tmp_path, monkeypatch):
    def run(data, size, **settings):
        monkeypatch.setattr(pieces, "PIECE_BYTES", size)
        monkeypatch.setattr(parsing, "_LEAST_HALVED", 200)
        monkeypatch.setattr(decimals, "_BATCH", 2 * WIDTH)
        monkeypatch.setattr(moments, "_BATCH", 5)
        (tmp_path / "log.txt").write_bytes(data if isinstance(data, bytes) else data.encode())
        return read(tmp_path / "log.txt", **settings)

    return run


def numbers(log):
    return np.column_stack([each.values for each in log.data_vars.values()])


def joined(*parts):
    choices = (st.sampled_from(each) if isinstance(each, list) else each for each in parts)
    return st.tuples(*choices).map("".join)


DIGITS = st.text("0123456789", max_size=9)
EXPONENTS = ["", "", "E+02", "e-07", "E+21", "e-22", "E+30", "E-1", "e+003", "E5", "E+0x"]
CELLS = joined(["", "-", "+", "  ", " -"], DIGITS, ["", "."], DIGITS, EXPONENTS)


@given(st.lists(CELLS | st.text("-+.019e :/µ"), min_size=1, max_size=6))
@settings(max_examples=300)
def test_a_cell_is_read_exactly_or_left_to_the_general_parser(cells):
    found = plain_table((";".join(cells) + "\n").encode(), ";", ".", len(cells))
    for index, cell in enumerate(cells):
        if index not in found.others:
            assert repr(float(found.columns[index, 0])) == repr(float(cell.strip() or "nan"))


@pytest.mark.parametrize(
    "line",
    [
        "0;-0,0;12345678;,5;7,",
        "-123456789012,45;  +3,25;",
        "1,50000E+02;-2,5e-09;4;7E+22",
        "1e-3;2",
    ],
)
def test_usual_numbers_need_no_general_parser(line):
    cells = line.replace(",", ".").split(";")
    found = plain_table(f"{line}\n".encode(), ";", ",", len(cells))
    assert not found.others
    assert_array_equal(found.columns[:, 0], [float(cell or "nan") for cell in cells])


@pytest.mark.parametrize("indent", range(8))
def test_a_mark_may_stand_anywhere_in_a_number_of_any_length(indent):
    cells = [
        f"{sign}{digits[:place]}.{digits[place:]}"
        for digits in ("98765432109876"[:count] for count in range(1, 15))
        for place in range(len(digits) + 1)
        for sign in ("", "-")
    ]
    found = plain_table(f"{' ' * indent}{';'.join(cells)}\n".encode(), ";", ".", len(cells))
    assert found.columns[:, 0].tolist() == list(map(float, cells))


@given(
    st.lists(st.integers(0, 6), min_size=8, max_size=10),
    st.none() | CELLS | st.text("-+.019/ ", max_size=4) | st.just("1" * 258 + ".5"),
    st.randoms(),
)
@settings(max_examples=300)
def test_fixed_decimals_are_read_exactly_with_or_without_an_odd_cell(places, odd, random):
    rows = [
        [
            f"{random.uniform(-0.9, 0.9) * 10 ** random.randint(0, 7 - each):.{each}f}"
            for each in places
        ]
        for _ in range(4)
    ]
    if odd is not None:
        random.choice(rows)[random.randrange(len(places))] = odd
    text = "".join(";".join(row) + "\n" for row in rows).replace(".", ",")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decimals, "_BATCH", 2 * len(places))
        if odd is None:
            patch.delattr(decimals, "_numbers")
        found = plain_table(text.encode(), ";", ",", len(places))
    assert len(found.others) <= (odd is not None)
    for index, cells in enumerate(zip(*rows, strict=True)):
        if index not in found.others:
            written = [float(cell.strip() or "nan") for cell in cells]
            assert repr(found.columns[index].tolist()) == repr(written)


def test_whole_numbers_too_large_for_single_precision_are_read_exactly(monkeypatch):
    monkeypatch.delattr(decimals, "_numbers")
    cells = ["16777217", "-99999999", *["0.5"] * 6]
    found = plain_table(f"{';'.join(cells)}\n".encode(), ";", ".", len(cells))
    assert found.columns[:, 0].tolist() == [16777217, -99999999, *[0.5] * 6]


def test_long_columns_grow_and_can_be_written_to(in_pieces, monkeypatch):
    monkeypatch.setattr(columns, "_LONG", 1)
    monkeypatch.setattr(delimited, "_likely_rows", lambda *_: 3)
    log = in_pieces("\n".join([*table(), ""]), 333)
    assert_array_equal(numbers(log), TRUTH)
    assert all(each.values.flags.writeable for each in log.values())


def test_a_short_row_does_not_make_up_for_a_long_one():
    assert plain_table(b"1,2,3\n4\n", ",", ".", 2) is None


@pytest.mark.parametrize("size", [1, 7, 333])
@pytest.mark.parametrize(
    ("encoding", "delimiter", "decimal", "line_end"),
    [
        ("utf-8-sig", ",", ".", "\n"),
        ("cp1252", ";", ",", "\r\n"),
        ("utf-16", "\t", ".", "\r\n"),
        ("utf-8", "  ", ".", "\r"),
    ],
)
def test_a_piece_may_end_within_a_character_or_a_line_end(
    in_pieces, size, encoding, delimiter, decimal, line_end
):
    text = line_end.join(["Prüfung", "", *table(delimiter, decimal), ""])
    log = in_pieces(text.encode(encoding), size, encoding=encoding)
    assert list(log) == [f"µ{i}" for i in range(WIDTH)]
    assert_array_equal(numbers(log), TRUTH)
    assert log.attrs["warnings"] == []


@pytest.mark.parametrize("row", range(8, 13))  # first, last and within a piece of three or four
@pytest.mark.parametrize(
    ("cell", "value", "warning"),
    [
        ("", np.nan, None),
        ("1.5e2", 150, None),
        ('"2.5"', 2.5, None),
        ("0.1234567890123456", 0.1234567890123456, None),
        ("-99999", np.nan, "Markers of overflow"),
        ("NaN", np.nan, None),
        ("OverRange", np.nan, "'OverRange' was read as a gap: row {}."),
        ("1.2.3", np.nan, "'1.2.3' was read as a gap: row {}."),
        ('"x', np.nan, "'x' was read as a gap: row {}."),
    ],
)
def test_an_odd_cell(in_pieces, row, cell, value, warning):
    lines, truth = table(), TRUTH.copy()
    lines[row + 1] = f"{lines[row + 1].rpartition(',')[0]},{cell}"
    truth[row, -1] = value
    log = in_pieces("\n".join(lines) + "\n", 333)
    assert_array_equal(numbers(log), truth)
    assert len(log.attrs["warnings"]) == bool(warning)
    assert not warning or says(log.attrs["warnings"], warning.format(row + 2))


@pytest.mark.parametrize("row", range(9, 14))
@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("", "without any value were left out: row {}."),
        ('"paused', "of text among the data were left out: row {}."),
        (table()[0], "2 blocks under the same heading were joined"),
    ],
)
def test_an_odd_line_and_a_cut_off_end(in_pieces, row, line, warning):
    lines = table()
    lines.insert(row, line)
    log = in_pieces("\r\n".join(lines)[:-20], 333)
    assert_array_equal(numbers(log), TRUTH[:-1])
    assert says(log.attrs["warnings"], warning.format(row + 1))
    assert says(log.attrs["warnings"], "cut off")


@pytest.mark.parametrize("row", range(600, 604))
def test_a_long_row_past_the_head_keeps_its_last_cell(in_pieces, row):
    lines = ["a,b", *(f"{i},{-i}" for i in range(700))]
    lines[row + 1] += ",7"
    log = in_pieces("\n".join(lines) + "\n", 27)
    assert_array_equal(log["b"], -np.arange(700))
    assert_array_equal(log["column 3"], np.where(np.arange(700) == row, 7, np.nan))
    assert says(log.attrs["warnings"], f"more cells than the heading has names: row {row + 2}.")


def test_a_quoted_delimiter_does_not_fill_a_short_row(in_pieces):
    wide = [",".join([line] * 2) for line in table()[1:]]
    wide[10] = wide[10].rsplit(",", 2)[0] + ',"a,b"'
    truth = np.hstack([TRUTH, TRUTH])
    truth[10, -2:] = np.nan
    log = in_pieces("\n".join(wide) + "\n", 700)
    assert_array_equal(numbers(log), truth)
    assert says(log.attrs["warnings"], "'a,b' was read as a gap: row 11.")


def test_more_rows_than_the_first_lines_suggest(in_pieces):
    lines = ["a,b", *(f"{i:.9f},{-i:.9f}" if i < 500 else f"{i},{-i}" for i in range(3000))]
    assert_array_equal(in_pieces("\n".join(lines) + "\n", 2000)["b"], -np.arange(3000))


@pytest.mark.parametrize(
    "spelt",
    [
        lambda t: f"{t:%d.%m.%Y %H:%M:%S.%f}",
        lambda t: (
            f"{t.month}/{t.day}/{t:%y} {t.hour % 12 or 12}:{t:%M:%S.%f} {'AP'[t.hour // 12]}M"
        ),
        lambda t: f"{t.day}-{('Feb', 'Mar')[t.month - 2]}-{t:%Y %H:%M:%S.%f}".rstrip("0") + "0",
    ],
)
def test_timestamps_that_change_shape(in_pieces, spelt):
    times = [datetime(2024, 2, 28, 9) + timedelta(hours=3 * i, seconds=i / 4) for i in range(ROWS)]
    stamps = ["When", *map(spelt, times)]
    text = "".join(f"{stamp},{line}\n" for stamp, line in zip(stamps, table(), strict=True))
    log = in_pieces(text, 333)
    assert_array_equal(log["When"], np.array(times, dtype="datetime64[us]"))
    assert_array_equal(numbers(log), TRUTH)
