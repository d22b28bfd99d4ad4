from io import BytesIO

import pytest
from openpyxl import load_workbook

from labdata.report import workbook
from labdata.report.columns import Table


def written(*tables, note=""):
    file = BytesIO()
    workbook.write_sheets(tables, file, note)
    return load_workbook(file)


def test_rows_beyond_excels_limit_go_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 3)
    book = written(Table("Runs", ["Run", "Force"], [[n, n + 0.5] for n in range(5)]))
    assert {sheet.title: list(sheet.values) for sheet in book} == {
        "Runs": [("Run", "Force"), (0, 0.5), (1, 1.5)],
        "Runs (2)": [("Run", "Force"), (2, 2.5), (3, 3.5)],
        "Runs (3)": [("Run", "Force"), (4, 4.5)],
    }


def test_columns_beyond_it_do_too_and_each_sheet_keeps_the_first_and_the_note(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_COLUMNS", 5)
    book = written(Table("Wide", ["n", "a", "b"], [[1, (2.0, 3.0), 4]]), note="Synthetic")
    assert [list(sheet.values) for sheet in book] == [
        [("n", "a, from", "a, to", None, "Synthetic"), (1, 2, 3, None, None)],
        [("n", "b", None, "Synthetic"), (1, 4, None, None)],
    ]


def test_text_too_long_for_a_cell_says_that_it_was_cut():
    sheet = written(Table("Notes", ["Text"], [["x" * 32_767], ["x" * 32_768]])).active
    assert sheet["A2"].value == "x" * 32_767
    assert len(sheet["A3"].value) == 32_767
    assert sheet["A3"].value.endswith("too long for a cell]")


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "#N/A", "<b>$x$</b>", "接合部"]
)
def test_text_stays_text(text):
    sheet = written(Table("Names", [text], [[text]])).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(text, "s")] * 2


def test_sheet_names_are_legal_and_never_collide():
    names = ["J1", "j1", "a/b", "a?b", "'q'", "History", "", "x" * 40, "x" * 41, "a\x07"]
    assert written(*(Table(name, ["n"], []) for name in names)).sheetnames == [
        *("J1", "j1 (2)", "a_b", "a_b (2)", "_q_", "History (2)", "Sheet"),
        *("x" * 31, "x" * 27 + " (2)", "a_x07"),
    ]
