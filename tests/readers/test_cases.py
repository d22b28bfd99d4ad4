"""Small logs in layouts that are easy to misread, against the values they were made from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from readers import ReadError, read
from readers.tables import sheets
from tests.builders import ROOT, says

CASES = ROOT / "tests" / "cases" / "readers"
TEN = "2024-03-15T10:00:00.000"
MIDNIGHT = "2024-03-15T00:00:00.000"


def ramp(first, step, count):
    return first + step * np.arange(count, dtype=float)


def gaps(values, places):
    values[places] = np.nan
    return values


LOAD = ramp(1.5, 1, 12)
HOURS = np.r_[ramp(0, 3600, 6), ramp(86400, 3600, 6)]

# A channel, its unit, its values, and its time; ... where that is not the point.
ANSWERS = [
    ("lvm_segments.lvm", "Load", "kN", ramp(1, 1, 20), ramp(0, 0.1, 20)),
    (
        "lvm_segments_no_x.lvm",
        "LVDT",
        "mm",
        ramp(0.1, 0.1, 20),
        np.r_[ramp(0, 0.1, 10), ramp(60, 0.1, 10)],
    ),
    ("lvm_two_rates.lvm", "Load", "kN", ramp(1, 1, 10), ramp(0, 0.1, 10)),
    ("lvm_two_rates.lvm", "Temp", "Deg C", [20, 21], [0, 0.5]),
    ("graphtec_padded_sign.csv", "CH2", "mm", ramp(-1, -0.1, 12), ...),
    ("gauge_mostly_over.csv", "SG1", "ue", gaps(ramp(0, 500, 60), slice(4, None)), ...),
    ("graphtec_ms_column.csv", "CH1", "kN", ramp(1.5, 1, 60), ramp(0, 0.1, 60)),
    ("toa5_duration_channel.dat", "Load", "kN", LOAD, ramp(0, 3600, 12)),
    ("north_south.csv", "LVDT (N)", "", ramp(0, 0.1, 12), None),
    ("north_south.csv", "LVDT (S)", "", ramp(0, 0.11, 12), None),
    ("seconds_under_d.csv", "Kraft", "kN", LOAD, ...),
    ("tdms_unsupported_scale.tdms", "Load", "", ramp(1, 1, 10), ...),
    ("tdms_cp1252_unit.tdms", "SG1", "µm/m", ramp(100, 100, 10), ...),
    ("tdms_cp1252_unit.tdms", "Temp", "°C", ramp(21, 1, 10), ...),
    ("yy_mm_dd.csv", "Load", "kN", LOAD, HOURS),
    ("ambiguous_date_column.csv", "Creep", "ue", ramp(100, 1, 10), None),
    ("pause.csv", "Load", "kN", ramp(0, 1, 20), np.r_[ramp(0, 0.2, 10), ramp(1802, 0.2, 10)]),
    ("fixed_width_blank.txt", "LVDT1", "", gaps(ramp(0, 0.1, 12), [5, 6, 7]), ...),
    ("fixed_width_blank.txt", "LVDT2", "", ramp(50, 1, 12), ...),
    ("late_decimal_comma.csv", "Kraft", "kN", np.r_[np.zeros(510), ramp(1.125, 1.125, 10)], ...),
    ("dot_thousands.csv", "Kraft", "N", ramp(0, 250, 12), ...),
    ("footer_as_sample.csv", "(1)TH-CH01", "ﾟC", ramp(1.5, 1, 40), ramp(0, 1, 40)),
    ("max_min_above.csv", "Load", "kN", LOAD, ramp(0, 1, 12)),
    ("coefficient_row.csv", "Load", "kN", LOAD, ramp(0, 1, 12)),
    ("settings_table.csv", "Load", "kN", ramp(1.5, 1, 30), ramp(0, 1, 30)),
    ("open_at_start.csv", "Load", "kN", ramp(1.5, 1, 20), ...),
    ("dead_channel.txt", "DMS", "um/m", np.full(12, np.nan), ...),
    ("toa5_inner_marker.dat", "SG", "microstrain", gaps(ramp(0, -1000, 12), 3), ...),
    ("tdms_two_clocks.tdms", "Temp", "degC", ramp(21, 1, 10), ramp(60, 60, 10)),
    ("two_time_columns.csv", "LVDT", "mm", ramp(0, 0.1, 12), ramp(0, 2, 12)),
    ("two_time_columns.csv", "Load", "kN", LOAD, ramp(0, 0.1, 12)),
    ("mat_two_structs.mat", "Load", "kN", ramp(1, 1, 12), ...),
    ("mat_two_structs.mat", "LVDT1", "mm", ramp(0.1, 0.1, 12), ...),
    ("mat_wide.mat", "SG9", "", ramp(9, 10, 6), ...),
    ("percent_cells.xlsx", "Drift", "%", ramp(0, 0.25, 12), ...),
    ("kyowa.csv", "荷重", "kN", LOAD, ramp(0, 0.02, 12)),
    ("optotrak.tsv", "M1 x", "mm", ramp(100, 0.5, 12), ramp(0, 0.05, 12)),
    ("pasco.csv", "Force", "N", LOAD, ...),
    ("midnight_first.xlsx", "Load", "kN", LOAD, ramp(0, 21600, 12)),
    ("stray_cell.xlsx", "Load", "kN", LOAD, ramp(0, 1, 12)),
]
STARTS = {
    "graphtec_ms_column.csv": TEN,
    "toa5_duration_channel.dat": MIDNIGHT,
    "yy_mm_dd.csv": "2024-03-15T08:00:00.000",
    "kyowa.csv": TEN,
    "midnight_first.xlsx": MIDNIGHT,
}
# Every other case gives no warning.
WARNINGS = {
    "gauge_mostly_over.csv": "'+OVER' was read as a gap",
    "seconds_under_d.csv": "labelled in days",
    "tdms_unsupported_scale.tdms": "'Reciprocal', which cannot be applied",
    "tdms_cp1252_unit.tdms": "read as cp1252",
    "ambiguous_date_column.csv": "dmy or mdy",
    "late_decimal_comma.csv": "decimals or thousands",
    "dot_thousands.csv": "decimals or thousands",
    "footer_as_sample.csv": "read as cp932",
    "open_at_start.csv": "'OPEN' was read as a gap",
    "dead_channel.txt": "12 in 'DMS'",
    "toa5_inner_marker.dat": "1 in 'SG'",
    "two_time_columns.csv": "names repeat",
    "kyowa.csv": "read as cp932",
    "stray_cell.xlsx": "left out: CP1048576",
}


@pytest.mark.parametrize(
    ("file", "name", "unit", "values", "time"), ANSWERS, ids=[each[0] for each in ANSWERS]
)
def test_each_case(monkeypatch, file, name, unit, values, time):
    if file == "stray_cell.xlsx":  # this parser would fill 3 GB
        monkeypatch.delattr(sheets, "CalamineWorkbook")
    log = read(CASES / file)
    assert log[name].attrs["units"] == unit
    assert_allclose(log[name], values, atol=1e-9)
    if time is None:
        assert "time" not in log[name].attrs
    elif time is not ...:
        assert_allclose(log[log[name].attrs["time"]], time, atol=1e-9)
    if file in STARTS:
        assert log.attrs["start"] == STARTS[file]
    if file in WARNINGS:
        assert says(log.attrs["warnings"], WARNINGS[file])
    else:
        assert log.attrs["warnings"] == []


def test_every_case_has_an_answer():
    assert {path.name for path in CASES.iterdir()} == {each[0] for each in ANSWERS}


def test_a_first_row_in_a_later_segment_keeps_its_time():
    assert_allclose(read(CASES / "lvm_segments_no_x.lvm", first_row=46)["time"], ramp(60.1, 0.1, 9))


def test_a_first_row_past_the_end_of_a_sheet():
    with pytest.raises(ReadError, match="no rows of samples from row 40"):
        read(CASES / "percent_cells.xlsx", first_row=40)


def test_the_order_of_dates_gives_the_time():
    assert read(CASES / "ambiguous_date_column.csv", dates="mdy")["time"][-1] == 778140
