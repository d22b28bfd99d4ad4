"""Every row is accounted for, and a layout that is misread can be stated."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from openpyxl import Workbook
from typer.testing import CliRunner

import labdata
from labdata.cli import app
from readers import ReadError, read
from tests.builders import says

LOAD = np.round(10 * np.sin(np.arange(12)) + 0.013, 3)


def body(form="{t},{load}", first=0):
    return "".join(
        form.format(i=first + i, t=(first + i) / 2, load=load) + "\n" for i, load in enumerate(LOAD)
    )


@pytest.fixture
def reading(tmp_path):
    def read_text(text, **options):
        (tmp_path / "log.txt").write_text(text, encoding="utf-8")
        return read(tmp_path / "log.txt", **options)

    return read_text


@given(
    delimiter=st.sampled_from([",", ";", "\t", "fixed"]),
    comma=st.booleans(),
    clocks=st.sampled_from(["seconds", "stamps", "both", "fraction", "duration"]),
    above=st.sets(st.sampled_from(["title", "settings", "summary", "coefficients"])),
    below=st.sets(st.sampled_from(["totals", "remark", "mark"])),
    faults=st.sets(st.sampled_from(["blank", "marker", "open", "dead", "late", "remark"])),
    seed=st.integers(0, 9999),
)
@settings(max_examples=300, deadline=None)
def test_every_row_ends_up_where_it_belongs(
    tmp_path_factory, delimiter, comma, clocks, above, below, faults, seed
):
    random = np.random.default_rng(seed)
    late = 520 * ("late" in faults)
    count = late + int(random.integers(25, 60))
    truth = np.round(random.normal(0, 90, (count, 3)), 2)
    truth[:late] = truth[:late].round()
    mark = "," if comma and delimiter != "," else "."
    cells = [[f"{value:g}".replace(".", mark) for value in row] for row in truth]
    for fault, rows, column, word in (
        ("blank", random.integers(4, count, 5), 1, ""),
        ("marker", random.integers(0, count, 3), 0, "-99999"),
        ("open", range(3), 1, "OPEN"),
        ("dead", range(4, count), 2, "+OVER"),
    ):
        for row in rows if fault in faults else ():
            cells[row][column], truth[row, column] = word, np.nan

    step = 0.25 if clocks == "fraction" else 2
    time = step * np.arange(count)
    stamps = [f"2024-03-15T10:{int(t) // 60:02}:{int(t) % 60:02}" for t in time]
    leading = {
        "seconds": {"Time (s)": [f"{t:g}" for t in time]},
        "stamps": {"Date": stamps},
        "both": {"Date": stamps, "Time (s)": [f"{t:g}" for t in time]},
        "fraction": {"Date": stamps, "ms": [f"{1000 * (t % 1):g}" for t in time]},
        "duration": {"Date": stamps, "Pump (s)": [str(i // 3) for i in range(count)]},
    }[clocks]
    spare = [""] * (len(leading) - 1)
    rows = [("title", ["Joint test 7"]), ("", [])] * ("title" in above)
    if "settings" in above:
        rows += [("title", ["CH", "Name", "Gain"])]
        rows += [("title", [str(i), f"SG{i}", "2"]) for i in range(1, 11)] + [("", [])]
    rows += [("heading", [*leading, "Load (kN)", "LVDT (mm)", "SG (ue)"])]
    rows += [("title", ["Max", *spare, "7", "8", "9"])] * ("summary" in above)
    rows += [("title", ["Coefficient", *spare, "2", "4", "6"])] * ("coefficients" in above)
    samples = [("sample", [*own, *row]) for *own, row in zip(*leading.values(), cells, strict=True)]
    samples[9:9] = [("other", ["paused"])] * ("remark" in faults)
    rows += samples + [("other", ["Mean", *spare, "1", "2", "3"])] * ("totals" in below)
    rows += [("other", ["#Mark", "3"])] * ("mark" in below)
    rows += [("other", ["End of data"])] * ("remark" in below)
    path = tmp_path_factory.getbasetemp() / "layout.txt"
    path.write_text(
        "".join(
            ("".join(c.rjust(22) for c in row) if delimiter == "fixed" else delimiter.join(row))
            + "\n"
            for _, row in rows
        )
    )

    log = read(path)
    assert_allclose(np.column_stack([log[name] for name in ("Load", "LVDT", "SG")]), truth)
    assert_allclose(log[log["Load"].attrs["time"]], time)
    layout, roles = log.attrs["layout"], [role for role, _ in rows]
    assert layout["heading_row"] == roles.index("heading") + 1
    assert layout["first_row"] == roles.index("sample") + 1
    assert layout["last_row"] == len(roles) - roles[::-1].index("sample")
    left_out = [
        row for each in layout["left_out"] for row in range(each["first"], each["last"] + 1)
    ]
    assert left_out == [i for i, role in enumerate(roles, start=1) if role in ("title", "other")]
    if not below and faults <= {"blank", "late"}:
        assert log.attrs["warnings"] == []


@pytest.mark.parametrize("row", ["about 0.0,about 0", "zero,zero", "zero,0", "100 mm,500 kN"])
def test_a_stray_first_row_does_not_become_the_heading(reading, row):
    log = reading(f"Stroke,Load\n{row}\n" + body())
    assert list(log) == ["Stroke", "Load"]
    assert_array_equal(log["Load"], LOAD)
    assert says(log.attrs["warnings"], "Row 2")


def test_a_first_sample_with_a_label_and_a_stray_word_is_kept(reading):
    log = reading("Stage,Stroke,Load\nstart,about 0.0,7\n" + body("S{i},{t},{load}"))
    assert_array_equal(log["Load"], [7, *LOAD])
    assert says(log.attrs["warnings"], "'about 0.0' was read as a gap")


@pytest.mark.parametrize("row", ["０．５,－２", "0.5 mm,-2 kN", "0.5mm,-2", "+  0.5,-  2"])
def test_other_spellings_of_a_first_sample(reading, row):
    log = reading(f"Stroke (mm),Load (kN)\n{row}\n" + body())
    assert (log["Stroke"][0], log["Load"][0], log.attrs["warnings"]) == (0.5, -2, [])


def test_a_column_takes_the_unit_that_its_cells_share(reading):
    log = reading("Stroke;Load\n" + body("{t} mm;{load} kN").replace(".", ",") + "7 mm;1 kip\n")
    assert_array_equal(log["Load"], LOAD)
    assert log["Load"].attrs["units"] == "kN"
    assert says(log.attrs["warnings"], "left out: row 14")


@pytest.mark.parametrize(
    "above",
    [
        "".join(f"Setting {i}: on\n" for i in range(700)),
        "CH,Name,Gain\n" + "".join(f"{i},SG{i},2\n" for i in range(700)),
    ],
    ids=["remarks", "settings"],
)
def test_a_header_longer_than_the_first_look(reading, above):
    log = reading(above + "Time (s),Load (kN)\n" + body())
    assert_array_equal(log["Load"], LOAD)
    assert log.attrs["warnings"] == []


def test_a_remark_as_wide_as_the_table_is_no_heading(reading):
    log = reading("Stroke,Load\n3,1\n1,2\n2,3\npaused,crack seen\n" + body())
    assert_array_equal(log["Load"], [1, 2, 3, *LOAD])


def test_later_rows_overrule_the_first_decimal_mark(reading):
    log = reading("t;Load\n0;0.0\n" + "0;0\n" * 600 + body("{t};{load}").replace(".", ","))
    assert_array_equal(log["Load"][-12:], LOAD)


def test_a_short_row_between_single_spaces_is_reported(reading):
    log = reading("a b c\n" + body("{i} {t} {load}") + "12 4\n" + body("{i} {t} {load}", 13))
    assert says(log.attrs["warnings"], "too few cells", "row 14")


def test_a_unit_is_found_under_its_name_in_fixed_widths(reading):
    log = reading("      No    Load\n              kN\n" + body("{i:8}{load:8.3f}"))
    assert [each.attrs["units"] for each in log.values()] == ["", "kN"]


def test_a_row_of_numbers_without_a_time_is_no_sample(reading):
    log = reading("Time (s),Load (kN)\n,0.25\n" + body())
    assert_array_equal(log["Load"], LOAD)
    assert says(log.attrs["warnings"], "no time", "row 2")


def test_time_that_goes_back_is_reported(reading):
    log = reading("Time (s),Load (kN)\n" + body() * 2)
    assert says(log.attrs["warnings"], "Time goes back at row 14")


def test_the_time_that_does_not_start_again_is_used(reading):
    rows = "".join(f"{i % 20},{i},{-i}\n" for i in range(60))
    assert reading("Step time (s),Total time (s),F\n" + rows)["F"].attrs["time"] == "Total time"


def test_another_kind_of_time_does_not_take_the_channels_after_it(reading):
    log = reading("Time (s),Stroke,Hold time (s),Load\n" + body("{i},1,{t},{load}"))
    assert log["Load"].attrs["time"] == "Time"
    assert says(log.attrs["warnings"], "columns 1 and 3 do not agree")


def test_a_date_without_a_time_is_midnight_only_at_the_start_of_its_day(reading):
    stamps = ["25.03.2024", *(f"25.03.2024 00:{i:02}" for i in range(1, 20))]
    stamps[9] = stamps[0]
    log = reading("When;Load\n" + "".join(f"{stamp};1\n" for stamp in stamps))
    assert_allclose(log["time"], 60 * np.arange(20))


def test_a_time_that_the_stamps_contradict(reading):
    text = "Date,Time (s),Load\n" + body("2024-03-15 10:00:{i:02},{i}000,{load}")
    log = reading(text)
    assert_array_equal(log[log["Load"].attrs["time"]], range(12))
    assert says(log.attrs["warnings"], "11000 s", "11 s", "time column")
    stated = reading(text, time_column="time")
    assert (stated["Load"].attrs["time"], stated.attrs["warnings"]) == ("Time", [])
    assert_array_equal(reading(text, time_column=1)["time"], range(12))
    assert "time" not in reading(text, time_column=0)["Load"].attrs


# Numbers for names, units that are not known, and rows of numbers above and below the samples.
MISLEADING = ["1:2:3", "tick:digit:digit", "9:9:9", *body("{i}:{t}:{load}").split(), "8:8:8"]
STATED = {"heading_row": 1, "units_row": 2, "first_row": 4, "last_row": 15}


def assert_as_stated(log):
    assert [(name, each.attrs["units"]) for name, each in log.items()] == [
        ("1", "tick"),
        ("2", "digit"),
        ("3", "digit"),
    ]
    assert_array_equal(log["3"], LOAD)
    assert [(each["first"], each["last"]) for each in log.attrs["layout"]["left_out"]] == [
        (3, 3),
        (16, 16),
    ]
    assert log.attrs["warnings"] == []


def test_a_stated_layout(reading):
    assert_as_stated(reading("\n".join(MISLEADING), separator=":", **STATED))


def test_a_stated_layout_in_a_workbook(tmp_path):
    book = Workbook()
    for line in MISLEADING:
        book.active.append([c if c.isalpha() else float(c) for c in line.split(":")])
    book.save(tmp_path / "log.xlsx")
    assert_as_stated(read(tmp_path / "log.xlsx", **STATED))


def test_a_first_row_far_down_keeps_the_heading(reading):
    log = reading("Time,Load\ns,kN\n" + body() * 100, first_row=1191)
    assert_array_equal(log["Load"], LOAD)
    assert log["Load"].attrs["units"] == "kN"


def test_a_first_row_that_is_really_the_heading(reading):
    assert_array_equal(reading("Time (s),Load (kN)\n" + body(), first_row=1)["Load"], LOAD)


def test_a_stated_heading_brings_the_units_under_it(reading):
    log = reading("Time,Load\ns,kN\nA,B\nV,V\n" + body(), heading_row=1)
    assert [(n, each.attrs["units"]) for n, each in log.items()] == [("Time", "s"), ("Load", "kN")]
    assert list(reading("Time,Load\n" + body(), heading_row=0)) == ["column 1", "column 2"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"heading_row": 99}, "past the last row, 13"),
        ({"first_row": 99}, "past the end"),
        ({"first_row": 0}, "from 1"),
        ({"first_row": 5, "last_row": 4}, "must lie below"),
        ({"heading_row": 3, "first_row": 3}, "must lie below"),
        ({"separator": "pipes"}, "comma, semicolon"),
        ({"time_column": "Zeit"}, "1 Time, 2 Load"),
        ({"time_column": "Load"}, "is in kN"),
    ],
)
def test_a_wrong_statement_is_named(reading, options, words):
    with pytest.raises(ReadError, match=rf"log\.txt: .*{words}"):
        reading("Time (s),Load (kN)\n" + body(), **options)


def test_the_layout_is_shown_and_passes_from_options_to_a_description(tmp_path):
    turns = np.linspace(0, 6 * np.pi, 300)
    rows = [f"{i}:{9 * np.sin(t):.3f}:{50 * np.sin(t + 0.3):.3f}" for i, t in enumerate(turns)]
    log, toml = tmp_path / "log.txt", tmp_path / "test.toml"
    log.write_text("\n".join(["n:Stroke (mm):Load (kN)", "0:0:900", *rows, "0:0:-900", ""]))
    flags = ["--separator", ":", "--first-row", "3", "--last-row", "302", "--time-column", "n"]

    def run(*arguments):
        outcome = CliRunner().invoke(app, [*map(str, arguments), *flags], catch_exceptions=False)
        assert outcome.exit_code == 0
        return outcome.stdout

    shown = run("inspect", log)
    assert "names in row 1, no row of units, samples in rows 3 to 302" in shown
    assert "row 2 (before the first row); row 303 (after the samples)" in shown
    assert json.loads(run("inspect", log, "--json"))["channels"][2]["interval"] == 1
    run("init", log, "-o", toml)
    run("reduce", log, "--no-report", "-o", tmp_path / "out")
    for result in (labdata.reduce(toml), labdata.load(tmp_path / "out")):
        peak = result.to_dict()["directions"]["positive"]["peak"]["force"]
        assert peak == pytest.approx(50, rel=0.02)
