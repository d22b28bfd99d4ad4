"""Files that are mostly empty space: what they do hold is read, in little memory."""

import tracemalloc
import zipfile

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose
from openpyxl import Workbook
from scipy.io import savemat

from readers import limits, read
from readers.tables import sheets, strays
from tests.builders import ROOT, says
from tests.readers import writers
from tests.readers.writers import LOAD, STROKE, TIME


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log"


def read_within(path, most):
    tracemalloc.start()
    try:
        log = read(path)
        assert tracemalloc.get_traced_memory()[1] < most
    finally:
        tracemalloc.stop()
    return log


def ods(path, *rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "content.xml", f'<table:table table:name="A">{"".join(rows)}</table:table>'
        )


def row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


def cell(kind=None, value="", inside="", times=1):
    key = {"float": "value"}.get(kind, f"{kind}-value")
    typed = f'office:value-type="{kind}"' * bool(kind) + f' office:{key}="{value}"' * (value != "")
    opening = f'table:table-cell table:number-columns-repeated="{times}" {typed}'
    return f"<{opening}>{inside}</table:table-cell>"


@pytest.mark.parametrize(
    ("kind", "moment"), [("date", "2024-03-25T10:00:{:05.2f}"), ("time", "PT10H00M{:05.2f}S")]
)
def test_a_stray_cell_in_an_ods_sheet(path, kind, moment):
    remark = "<office:annotation><text:p>New cell</text:p></office:annotation>"
    names = ["<text:p>Time</text:p>", f"{remark}<text:p>Load<text:s/>(kN)</text:p>", "Again"]
    samples = [
        row(cell(kind, moment.format(time)), cell("float", load, times=2))
        for time, load in zip(TIME, LOAD.tolist(), strict=True)
    ]
    heading = row(*(cell("string", inside=name) for name in names))
    ods(path, heading, *samples, row(cell(), times=999_938), row(cell(times=25), cell("float", 7)))
    log = read_within(path, 20e6)
    assert_allclose([log["Load"], log["Again"], log["time"]], [LOAD, LOAD, TIME])
    assert log["Load"].attrs["units"] == "kN"
    assert says(log.attrs["warnings"], "left out: Z1000000")


def test_both_ways_of_reading_an_ods_sheet_agree(monkeypatch):
    (path,) = (ROOT / "tests").rglob("*.ods")
    usual = read(path)
    monkeypatch.setattr(sheets, "is_sparse", lambda *_: True)
    monkeypatch.delattr(sheets, "CalamineWorkbook")
    assert read(path).identical(usual)


def workbook(path, last_row=60):
    book = Workbook()
    book.active.append(["Time (s)", "Load (kN)", "Stroke (mm)"])
    for index in range(last_row):
        book.active.append([index / 4, *LOAD[index : index + 1], *STROKE[index : index + 1]])
    book.save(path)
    return book


def test_a_column_filled_far_past_the_others(path, monkeypatch):
    monkeypatch.setattr(strays, "_MOST_EMPTY", 1000)
    monkeypatch.delattr(sheets, "CalamineWorkbook")
    workbook(path, last_row=2000)
    log = read(path)
    assert_allclose(log["Time"], np.arange(2000) / 4)
    assert_allclose(log["Stroke"], np.append(STROKE, np.full(1940, np.nan)))


def test_a_narrow_sheet_is_not_taken_for_an_empty_one(path, monkeypatch):
    monkeypatch.setattr(strays, "_MOST_EMPTY", 10)
    monkeypatch.delattr(sheets, "opened_slowly")
    workbook(path)
    assert_allclose(read(path)["Load"], LOAD)


def test_a_value_that_openpyxl_drops_is_reported(path):
    book = workbook(path)
    book.active["B9"], book.active["Z1000000"] = 1e10, 1
    book.active["B9"].number_format = "yyyy-mm-dd"
    book.save(path)
    assert says(read(path).attrs["warnings"], "B9 is marked as a date")


def test_the_channels_beside_a_large_empty_array(path):
    with path.open("wb") as file:
        savemat(file, {"spare": np.zeros(80_000_000, np.uint8), "Load": LOAD}, do_compression=True)
    log = read_within(path, 320e6)  # half its size as floats; scipy unpacks some to find its name
    assert list(log) == ["Load"]
    assert_allclose(log["Load"], LOAD)
    assert says(log.attrs["warnings"], "too much memory, and were not read: 'spare'")


def test_the_channels_beside_a_large_empty_array_in_version_7_3(path):
    writers.matlab_hdf5(path)
    with h5py.File(path, "a") as file:
        file.create_dataset("spare", (1, 200_000_000), "u1", chunks=True)
    log = read_within(path, 20e6)
    assert_allclose(log["Load"], LOAD)
    assert says(log.attrs["warnings"], "not read: 'spare'")


def test_pictures_count_at_their_own_size(path, monkeypatch):
    monkeypatch.setattr(limits, "_SMALL", 2_000_000)
    with path.open("wb") as file:
        rig = {"frames": np.zeros((100, 100, 100), np.uint8), "Load": LOAD}
        savemat(file, {"rig": rig}, do_compression=True)
    assert_allclose(read(path)["rig.Load"], LOAD)
