import datetime

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from openpyxl import Workbook

from readers import ReadError, read
from tests.builders import says

ROWS = [(i / 4, -1.5 * i) for i in range(12)]


def body(form="{},{}"):
    return "".join(form.format(*row) + "\n" for row in ROWS)


@pytest.fixture
def reading(tmp_path):
    def read_text(text, saved_as="utf-8", **options):
        (tmp_path / "log.txt").write_bytes(text.encode(saved_as) if isinstance(text, str) else text)
        return read(tmp_path / "log.txt", **options)

    return read_text


def channels(log):
    return [(name, channel.attrs["units"]) for name, channel in log.items()]


def values(log):
    return list(zip(*(channel.to_numpy() for channel in log.values()), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Stroke,Load\nmm,kN\n" + body(),
        "Stroke,Load\n[mm],(kN)\n" + body(),
        "Stroke [mm],Load (kN)\n" + body(),
        "Test 7\nDate,2024-03-01\nWidth,300,mm\n\nStroke,Load\nmm,kN\n\n" + body(),
        "L0,8,mm\nA,28,mm2\n\nStroke [mm],Load [kN]\n" + body(),
        "Stroke,Load\nmm,kN\nGain 1,Gain 2\nCH 0,CH 1\n" + body(),
        '"Stroke";"Load"\n"mm";"kN"\n' + body('"{}";"{}"').replace(".", ","),
        "Stroke\tLoad\t\nmm\tkN\t\n" + body("{}\t{}\t"),
        "  Stroke (mm)   Load (kN)\n" + body("{:8} {:8}"),
        "Stroke (mm) Load (kN)\n" + body("{} {}"),
        "Stroke | Load\nmm | kN\n" + body("{} | {}"),
        ("Stroke,Load\nmm,kN\n" + body()).replace("\n", "\r"),
        ("Stroke,Load\nmm,kN\n" + body()).replace("\n", "\r\r\n"),
        "Stroke,Load\nmm,kN\n" + body() + "Max,2.75\nEnd of test\n",
    ],
)
def test_layouts(reading, text):
    log = reading(text)
    assert channels(log) == [("Stroke", "mm"), ("Load", "kN")]
    assert values(log) == ROWS


def test_no_header_at_all(reading):
    log = reading(body())
    assert channels(log) == [("column 1", ""), ("column 2", "")]
    assert values(log) == ROWS


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Disp_mm,Load_kN", [("Disp_mm", "mm"), ("Load_kN", "kN")]),
        ("LVDT_N,Load (west)", [("LVDT_N", ""), ("Load (west)", "")]),
        ("d,F", [("d", ""), ("F", "")]),
        ("mm,kN", [("column 1", "mm"), ("column 2", "kN")]),
        ("Load,Load", [("Load", ""), ("Load (column 2)", "")]),
        ("sample,2", [("sample", ""), ("2", "")]),
    ],
)
def test_headings(reading, heading, expected):
    assert channels(reading(heading + "\n" + body())) == expected


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        *(
            (["Dehnung µm", "Prüfkraft"], each)
            for each in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
        ),
        (["変位", "荷重"], "cp932"),
        (["位移", "荷载"], "gbk"),
    ],
)
def test_encodings(reading, names, encoding):
    log = reading(",".join(names) + "\n" + body(), encoding)
    assert (list(log), values(log)) == (names, ROWS)


def test_gaps_and_words_become_gaps_and_text_columns_coordinates(reading):
    log = reading(
        "Clock,Load,Stroke,Note\n10:00,1,,start\n10:01,NaN,2,\n10:02,OverRange,3,crack\n10:03,4,4,\n"
    )
    assert_array_equal(log["Load"], [1, np.nan, np.nan, 4])
    assert_array_equal(log["Stroke"], [np.nan, 2, 3, 4])
    assert list(log) == ["Load", "Stroke"]
    assert list(log.coords["Note"].values) == ["start", "", "crack", ""]
    assert log["Stroke"].attrs["column"] == 3
    assert says(log.attrs["warnings"], "OverRange", "row 4")


def test_an_early_remark_and_a_repeated_heading_lose_no_data(reading):
    lines = body().splitlines()
    log = reading("\n".join(["a,b", *lines[:2], "paused", *lines[2:4], "a,b", *lines[4:]]))
    assert values(log) == ROWS
    assert says(log.attrs["warnings"], "left out", "row 4")
    assert says(log.attrs["warnings"], "2 blocks", "4, 8 rows")


def test_a_spreadsheets_negatives_and_totals(reading):
    log = reading("Stage,a,b\nfirst,(1.5),2-\nsecond,3,4\nTotal,1.5,2\n")
    assert values(log) == [(-1.5, -2), (3, 4)]
    assert says(log.attrs["warnings"], "left out", "row 4")


def test_a_stray_quotation_mark_swallows_no_rows(reading):
    log = reading('a,b,note\n1,2,"crack\n3,4,\n5,6,2" wide\n7,8,\n')
    assert_array_equal(log["a"], [1, 3, 5, 7])


def test_a_late_long_row_is_kept_and_reported(reading):
    log = reading("a,b\n" + body() * 60 + "1,2,3\n" + body())
    assert log["a"].size == 733
    assert says(log.attrs["warnings"], "more cells", "row 722")


def test_a_row_cut_off_is_left_out_and_reported(reading):
    log = reading("a,b\n" + body() + "3.")
    assert values(log) == ROWS
    assert says(log.attrs["warnings"], "middle of a row")


def test_an_ambiguous_comma_asks_for_the_setting(reading):
    text = "a;b\n1,234;2,500\n3,000;4,125\n"
    with pytest.raises(ReadError, match="decimal setting"):
        reading(text)
    assert_array_equal(reading(text, decimal=",")["a"], [1.234, 3])
    assert_array_equal(reading(text, decimal=".")["a"], [1234, 3000])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"Dear all,\nsee you on Monday\n", "no table"),
        (b"Load,Stroke\nkN,mm\n", "no table"),
        (bytes(range(256)) * 9, "neither"),
        (b"PK\x03\x04" + bytes(100), "cannot be opened"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(reading, content, cause):
    with pytest.raises(ReadError, match=rf"log\.txt: .*{cause}"):
        reading(content)


@pytest.fixture
def workbook(tmp_path):
    book = Workbook()
    book.active.title = "Cover"
    book.active.append(["Specimen J1"])
    for title, scale in (("Run 1", 1), ("Run 2", 2)):
        sheet = book.create_sheet(title)
        sheet.append([None, None, "Joint test"])
        sheet.append([None, None, "Stroke", "Load", "Clock"])
        sheet.append([None, None, "mm", "kN"])
        for stroke, load in ROWS:
            sheet.append([None, None, stroke * scale, str(load), datetime.datetime(2024, 3, 1)])
    book.save(tmp_path / "log.xlsx")
    return tmp_path / "log.xlsx"


def test_a_workbook_gives_its_first_table_and_names_the_others(workbook):
    log = read(workbook.rename(workbook.with_suffix(".dat")))
    assert channels(log) == [("Stroke", "mm"), ("Load", "kN")]
    assert values(log) == ROWS
    assert log["Stroke"].attrs["column"] == 1
    assert says(log.attrs["warnings"], "'Run 2'")


@pytest.mark.parametrize("sheet", ["run 2", 3])
def test_a_sheet_can_be_chosen(workbook, sheet):
    assert read(workbook, sheet=sheet)["Stroke"][-1] == 5.5


def test_a_missing_sheet_lists_those_that_exist(workbook):
    with pytest.raises(ReadError, match="'Cover', 'Run 1', 'Run 2'"):
        read(workbook, sheet="Data")


def test_a_heading_with_line_breaks_in_its_quotes(reading):
    log = reading('"Time\n(s)","Beam\nload\n(kN)"\n' + body())
    assert channels(log) == [("Time", "s"), ("Beam load", "kN")]
    assert_array_equal(log["Beam load"], [row[1] for row in ROWS])
    assert log.attrs["warnings"] == []


@pytest.mark.parametrize(("label", "warned"), [("about 0.0", True), ("Offset", False)])
def test_a_spoilt_first_row_is_not_lost_in_silence(reading, label, warned):
    log = reading(f"t,F,d\n{label},5,1\n" + body("{},{},7"))
    assert_array_equal(log["F"], [row[1] for row in ROWS])
    assert says(log.attrs["warnings"], "Row 2 was taken as a title", label) == warned


@pytest.mark.parametrize("heading", ["Time t (s)   Load (kN)\n", "Time t   Load\ns   kN\n"])
def test_spaced_names_below_a_title_and_in_a_repeated_heading(reading, heading):
    log = reading("Width   300\n\n" + (heading + body("{}   {}")) * 2)
    assert channels(log) == [("Time t", "s"), ("Load", "kN")]
    assert_array_equal(log["Load"], [row[1] for row in ROWS] * 2)
