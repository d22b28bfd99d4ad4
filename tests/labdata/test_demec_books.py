"""Workbooks of several worksheets, drafted and listed gauges, and the blank sheet."""

import shutil
import tomllib

import pytest
from openpyxl import Workbook, load_workbook
from pytest import approx

import labdata
from labdata import InputError
from tests.builders import says
from tests.labdata.test_demec_cases import CASES, doubts, found, reduce, wrong_or_missing


def rows_of(case):
    return [list(row) for row in load_workbook(CASES / case / "demec.xlsx").active.values][2:]


HEADINGS, *ROWS = rows_of("01_clean")


@pytest.fixture
def booked(tmp_path):
    def reduced(**worksheets):
        book = Workbook()
        for name, rows in worksheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path := tmp_path / "book.xlsx")
        return reduce("01", **{"demec.path": str(path), "demec.shape": "arc"})

    return reduced


def test_days_are_put_in_order_though_their_stages_are_numbered_afresh(booked):
    later = [[number, *row[1:]] for number, row in enumerate(ROWS[8:])]
    data = booked(Tue=[HEADINGS, *later], Mon=[HEADINGS, *ROWS[:8]])
    assert not wrong_or_missing(data)
    assert data["sheet"]["worksheets"] == ["Mon", "Tue"]


def test_gauges_and_bows_may_have_worksheets_of_their_own(booked):
    rows = [HEADINGS, *ROWS]
    data = booked(
        Low=[row[:9] + row[13:14] for row in rows],
        High=[row[:1] + row[9:13] for row in rows],
        Bows=[row[:1] + row[14:] for row in rows],
    )
    assert not wrong_or_missing(data)
    assert not data["warnings"]


def test_a_worksheet_of_working_is_not_taken_for_more_stages(booked):
    working = [
        [*row[:3], *(a - b for a, b in zip(row[3:], ROWS[0][3:], strict=True))] for row in ROWS
    ]
    data = booked(Read=[HEADINGS, *ROWS], Working=[HEADINGS, *working], Notes=[["Rain"]])
    assert not wrong_or_missing(data)
    assert data["sheet"]["unused"] == ["worksheet 'Working'", "worksheet 'Notes'"]
    assert says(data["warnings"], "'Working'", "not used")


def test_a_suspect_cell_is_named_with_its_worksheet(booked):
    later = [list(row) for row in ROWS[8:]]
    later[1][7] = 802  # for 820
    data = booked(Mon=[HEADINGS, *ROWS[:8]], Tue=[HEADINGS, *later, ["Rig failed"]])
    assert not wrong_or_missing(data)
    assert [mark["cell"] for mark in data["sheet"]["marks"]] == ["Tue!H3"]
    assert data["sheet"]["unused"] == ["the line from Tue!A20 ('Rig failed')"]


def test_stages_that_are_not_tied_have_no_direction(booked):
    data = booked(Read=[[row[0], *row[2:]] for row in [HEADINGS, *ROWS]])
    assert {stage["direction"] for stage in data["stages"] if stage["typed"]} == {None}
    assert "stages.sample" in doubts(data)


def test_times_with_no_date_are_never_tied_to_the_wrong_day(booked):
    data = booked(Read=[[row[0], *row[2:]] for row in rows_of("14_date_and_time")])
    right = [stage["sample"] for stage in reduce("14")["stages"]]
    tied = {i: s["sample"] for i, s in enumerate(data["stages"]) if s["sample"] is not None}
    assert len(tied) > 20
    assert tied == {i: right[i] for i in tied}


@pytest.mark.parametrize("spelling", ["%d/%m/%Y", "%m/%d/%Y"])
def test_the_log_tells_the_day_from_the_month(booked, spelling):
    headings, *rows = rows_of("14_date_and_time")
    data = booked(Read=[headings, *([r[0], r[1].strftime(spelling), *r[2:]] for r in rows)])
    assert [s["sample"] for s in data["stages"]] == [s["sample"] for s in reduce("14")["stages"]]


def test_no_yield_is_not_concluded_from_peaks_that_were_not_read(booked):
    data = booked(Read=[HEADINGS, *ROWS[:12], ROWS[13], ROWS[14]])
    assert not data["yields"]
    assert "strains.stress" in doubts(data)
    assert "No gauged hoop yielded." not in data["failure_mode"]["evidence"]


def test_init_drafts_gauges_that_reduce(tmp_path, cli):
    sheet, out = CASES / "00_natural/demec.xlsx", tmp_path / "test.toml"
    assert cli("init", CASES / "log.csv", "--demec", sheet, "-o", out)[0] == 0
    gauges = tomllib.loads(out.read_text("utf-8"))["gauges"]
    assert [each["demec"] for each in gauges] == [[f"Hoop {n} N", f"Hoop {n} S"] for n in "12345"]
    strains = labdata.reduce(out).strains.query("gauge == 'Hoop 3'")
    assert list(strains["raw"])[9] == approx((820 - 731 - 3) * 19.9)


TABLE = "Name,On,Face,DEMEC,Opposite,Span (in),Bow,Shape,Remarks\n" + "".join(
    f"hoop {n},hoop {n},side,H{n}N,H{n}S,12,Bow{n},arc,\n" for n in "12345"
)


@pytest.fixture
def listed(tmp_path):
    def reduced(text):
        (path := tmp_path / "gauges.csv").write_text(text, "utf-8")
        return reduce("01", **{"gauges": None, "gauge_table.path": str(path)})

    return reduced


def test_gauges_may_be_listed_in_a_table(listed):
    data = listed(TABLE)
    assert not wrong_or_missing(data)
    assert data["provenance"]["inputs"][-2]["file"].endswith("gauges.csv")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Span (in)", "Spam (in)", "row 1: 'spam' is no key of a gauge; did you mean 'span'"),
        ("Span (in)", "Span", "row 2: span: "),
        ("hoop 3,hoop 3", "hoop 2,hoop 3", "row 4: two gauges are called 'hoop 2'"),
        ("Name,", "Title,", "no row has the headings"),
    ],
)
def test_a_fault_in_the_table_is_named_by_its_row(listed, old, new, words):
    with pytest.raises(InputError, match=f"gauges.csv.*{words}"):
        listed(TABLE.replace(old, new))


def test_a_blank_sheet_reduces_once_it_is_filled_in(tmp_path, cli):
    blank = tmp_path / "blank.xlsx"
    assert cli("booking", CASES / "01_clean/test.toml", "-o", blank)[0] == 0
    book = load_workbook(blank)
    for heading in book.active[4]:
        name = heading.value.removesuffix(" before").removesuffix(" after")
        for y, row in enumerate(ROWS, start=5):
            read = dict(zip(HEADINGS, row, strict=True))
            read["Load (kN)"] = read["Load (kip)"] * 4.448
            book.active.cell(y, heading.column, read.get(name))
    book.save(blank)
    data = reduce("01", **{"demec.path": str(blank), "demec.shape": "arc"})
    assert not wrong_or_missing(data)
    assert not data["warnings"]
    assert not data["doubts"]
    assert cli("booking", CASES / "01_clean/test.toml", "-o", blank)[0] == 2
    assert len(found(data, "raw")) == 26


def test_a_name_in_the_blank_sheet_stays_text(tmp_path, cli):
    path = shutil.copy(CASES / "01_clean/test.toml", tmp_path)
    text = (tmp_path / "test.toml").read_text("utf-8")
    (tmp_path / "test.toml").write_text(text.replace("'H1N'", "'=1+1'"), "utf-8")
    assert cli("booking", path, "-o", tmp_path / "blank.xlsx")[0] == 0
    cell = load_workbook(tmp_path / "blank.xlsx").active["G4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_bow_dial_that_reads_backwards_is_a_doubt(booked):
    data = booked(Read=[HEADINGS, *([*row[:-1], 0.4 - row[-1]] for row in ROWS)])
    assert "'hoop 5' is inward" in doubts(data)["strains.raw"]["reason"]


def test_a_bow_with_no_zero_counts_from_its_first_reading_and_is_a_doubt(booked):
    data = booked(Read=[HEADINGS, ROWS[0][:-1], *ROWS[1:]])
    assert wrong_or_missing(data) == {(5, 0)}
    assert "no zero reading" in doubts(data)["strains.raw"]["reason"]


def test_readings_with_spaced_thousands_or_wide_digits(booked):
    rows = [list(row) for row in ROWS]
    rows[18][7:9], rows[0][3] = ["1 072", "1 209"], "\uff18\uff11\uff12"
    data = booked(Read=[HEADINGS, *rows])
    assert not wrong_or_missing(data)
    assert not data["warnings"]


@pytest.mark.parametrize(("mark", "span"), [(", ", "12"), (";", "12,0"), ("\t", "1.2E+01")])
def test_a_table_as_spreadsheets_save_it(listed, mark, span):
    assert not wrong_or_missing(listed(TABLE.replace(",", mark).replace("12", span)))
