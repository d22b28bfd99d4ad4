"""Workbooks of several worksheets, drafted and listed gauges, and the blank sheet."""

import shutil
import tomllib

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook
from pytest import approx

import labdata
from labdata import InputError
from tests.builders import KIP, ROOT, says
from tests.labdata.test_demec_cases import CASES, TRUTH, doubts, found, reduce, wrong_or_missing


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
    later[1][7] = 280  # for 820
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


def test_a_table_with_a_row_of_units_and_a_cell_on_two_lines(listed):
    headings, first, *rest = TABLE.replace(" (in)", "").splitlines()
    lines = [headings, ",,,,,(in),,,", f'{first}"Studs glued\non 3 May, late"', *rest]
    assert not wrong_or_missing(listed("\n".join(lines)))


def copy_of(rows=ROWS):
    return [list(row) for row in rows]


def doubted(data):
    return {(int(row["gauge"][-1]), row["stage_index"]) for row in data["strains"] if row["doubts"]}


def test_a_bow_that_was_never_read_leaves_its_hoop_uncorrected(booked):
    data = booked(Read=[HEADINGS, *(row[:-1] for row in ROWS)])
    assert wrong_or_missing(data) == {(5, stage) for stage in range(26)}
    assert says(data["warnings"], "'Bow5'", "no readings")
    assert says(data["warnings"], "Bowing cannot be told", "'hoop 5'")


def test_headings_that_are_typed_again_in_another_order(booked):
    later = [[*row[:3], *row[:2:-1]] for row in [HEADINGS, *ROWS[8:]]]
    data = booked(Read=[HEADINGS, *ROWS[:8], [], *later])
    assert not wrong_or_missing(data)
    assert not data["doubts"]


def test_a_row_of_maxima_is_no_stage(booked):
    greatest = ["Max", None, None, *map(max, list(zip(*ROWS, strict=True))[3:])]
    data = booked(Read=[HEADINGS, *ROWS, greatest])
    assert not wrong_or_missing(data)
    assert data["sheet"]["unused"] == ["the line from A28 ('Max')"]


def test_a_stage_that_is_read_again_next_morning_is_another_stage(booked):
    headings, *rows = rows_of("14_date_and_time")
    again = [rows[7][0], rows[8][1], rows[8][2], *rows[7][3:]]
    data = booked(Read=[headings, *rows[:8], again, *rows[8:]])
    assert len(found(data, "raw")) == 27


def test_a_watch_that_is_wrong_gives_way_to_the_run_and_load(booked):
    times = [row[1:3] for row in rows_of("14_date_and_time")]
    for each in times[1:]:
        each[1] = "03:00"
    data = booked(Read=[[*row, *when] for row, when in zip([HEADINGS, *ROWS], times, strict=True)])
    assert [s["force"] / KIP for s in data["stages"]] == approx(TRUTH["load [kip]"], abs=0.15)
    assert says(data["warnings"], "tied by their run and load")


def test_a_row_copied_from_the_one_above_is_left_out(booked):
    rows = copy_of()
    rows[11][3:] = rows[10][3:]
    data = booked(Read=[HEADINGS, *rows])
    assert wrong_or_missing(data) == {(hoop, 11) for hoop in range(1, 6)}
    assert np.isnan(found(data, "strain")[11])
    assert says(data["warnings"], "stage 11 repeats")


def test_rows_that_changed_places_are_a_doubt_from_there_on(booked):
    rows = copy_of()
    rows[12][3:], rows[13][3:] = rows[13][3:], rows[12][3:]
    data = booked(Read=[HEADINGS, *rows])
    assert {(hoop, 12) for hoop in range(1, 6)} <= wrong_or_missing(data) <= doubted(data)
    assert min(stage for _, stage in doubted(data)) == 11


def test_a_row_that_slid_along_is_a_doubt(booked):
    rows = copy_of()
    del rows[9][4]
    assert "right headings" in doubts(booked(Read=[HEADINGS, *rows]))["strains.raw"]["reason"]


def test_a_first_row_under_load_is_no_zero(booked):
    data = booked(Read=[HEADINGS, *ROWS[2:]])
    assert "loading had begun" in doubts(data)["strains.raw"]["reason"]
    assert len(doubted(data)) == 5 * 24


def test_a_moved_stud_puts_only_its_own_hoop_in_doubt_and_only_from_then(booked):
    rows = copy_of()
    for row in rows[20:]:
        row[3] += 40
    assert doubted(booked(Read=[HEADINGS, *rows])) == {(1, stage) for stage in range(19, 26)}


def test_a_test_of_several_days_needs_its_standard_bar():
    assert says(reduce("14", **{"demec.reference": None})["warnings"], "demec.reference")


def test_each_page_of_the_blank_sheet_says_whose_it_is(tmp_path, cli):
    blank = tmp_path / "blank.xlsx"
    assert cli("booking", ROOT / "sample_data/exterior-joint/test.toml", "-o", blank)[0] == 0
    sheet = load_workbook(blank).active
    assert "Unit 4" in sheet.oddFooter.left.text
    assert sheet.page_setup.pageOrder == "overThenDown"
    lasts = [sheet.cell(4, each.id).value for each in sheet.col_breaks.brk]
    assert len(lasts) > 3
    assert not any(name.endswith("n") for name in lasts)  # its south face comes next


def test_a_small_slip_in_a_standard_bar_that_is_read_once_a_day(booked):
    headings, *rows = rows_of("20_standard_daily")
    rows[17][13] += 11  # as near to the other days' readings as the true 853
    assert doubted(booked(Read=[headings, *rows])) == {
        (hoop, stage) for hoop in range(1, 6) for stage in range(17, 26)
    }


def test_a_hoop_that_has_lost_its_zero_is_not_silently_missing_from_the_yields(booked):
    rows = copy_of()
    rows[0][7:9] = rows[0][7] + 90, rows[0][8] - 90
    data = booked(Read=[HEADINGS, *rows])
    assert "hoop 3" not in {each["gauge"] for each in data["yields"]}
    assert "zero of 'hoop 3' was left out" in doubts(data)["strains.raw"]["reason"]
