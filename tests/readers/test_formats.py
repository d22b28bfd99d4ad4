import gzip
import struct
import sys
import tracemalloc
import zipfile

import h5py
import numpy as np
import pandas as pd
import pytest
from nptdms import ChannelObject, TdmsWriter
from numpy.testing import assert_allclose, assert_array_equal
from openpyxl import Workbook
from scipy.io import savemat

from readers import FORMATS, ReadError, read
from readers.limits import LIMITS
from tests.builders import ROOT, says
from tests.readers import writers
from tests.readers.truncation import assert_survives_truncation
from tests.readers.writers import LOAD, START, STROKE, TIME


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log"


def assert_whole(log):
    assert_allclose(log["Load"], LOAD)
    assert_allclose(log["Stroke"], STROKE)
    assert (log["Load"].attrs["units"], log["Stroke"].attrs["units"]) == ("kN", "mm")
    assert_allclose(log[log["Load"].attrs["time"]], TIME)


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "optotrak"])
def test_each_format_is_recognised_and_keeps_names_units_and_time(path, name):
    getattr(writers, name)(path)
    log = read(path)
    assert log.attrs["format"] == name
    assert_whole(log)
    clocked = name.startswith("catman") or name in ("lvm", "toa5", "tdms", "netcdf")
    clocked |= name in ("graphtec", "keyence", "kyowa")
    assert log.attrs.get("start") == (START if clocked else None)


@pytest.mark.parametrize("name", [*FORMATS, "matlab_hdf5"])
def test_a_cut_off_file_gives_right_data_or_a_clear_error(path, name):
    getattr(writers, name)(path)
    readable = assert_survives_truncation(path, path.with_name("cut"), cuts=120)
    assert readable or "workbook" in name or "matlab" in name or name in ("hdf5", "netcdf")


@pytest.mark.parametrize("name", FORMATS)
def test_a_corrupted_file_never_gives_a_traceback(path, name):
    getattr(writers, name)(path)
    data, random, outcomes = path.read_bytes(), np.random.default_rng(0), set()
    for _ in range(60):
        spoilt = np.frombuffer(data, np.uint8).copy()
        spoilt[random.integers(0, min(len(data), 900), 3)] = random.integers(0, 256, 3)
        path.write_bytes(spoilt.tobytes())
        try:
            outcomes.add(len(read(path)) > 0)
        except ReadError as error:
            outcomes.add(str(error).startswith(str(path)))
    assert outcomes == {True}


@pytest.mark.parametrize("name", FORMATS)
def test_forcing_the_wrong_format_is_a_clear_error(path, name):
    path.write_bytes(b"Dear all,\n" * 30)
    with pytest.raises(ReadError, match="log: "):
        read(path, format=name)


def test_the_format_can_be_overridden(path):
    writers.mts_testsuite(path)
    assert read(path, format="text").attrs["format"] == "text"
    with pytest.raises(ReadError, match="use one of tdms"):
        read(path, format="dewesoft")


@pytest.mark.parametrize("options", [{"separator": ",", "decimal": "."}, {"x_column": False}])
def test_lvm_with_commas_or_without_a_time_column(path, options):
    writers.lvm(path, **options)
    log = read(path)
    assert_whole(log)
    assert log.attrs["header"]["Notes"] == "cracked, then spalled"


@pytest.mark.parametrize("name", ["log.xls", "log.ods"])
def test_old_and_open_workbooks(name):
    """The fixtures are `writers.workbook` saved again by LibreOffice."""
    assert_whole(read(ROOT / "tests" / "fixtures" / "workbooks" / name))


@pytest.mark.parametrize("added", [b"sep=,\r\n", b"```text\r\n", b"\r\n"])
@pytest.mark.parametrize(
    "name",
    ["lvm", "catman_text", "toa5", "mts_793", "mts_testsuite", "graphtec", "keyence", "kyowa"],
)
def test_a_line_added_above_a_loggers_header(path, name, added):
    getattr(writers, name)(path)
    path.write_bytes(added + path.read_bytes())
    log = read(path)
    assert log.attrs["format"] == name
    assert_whole(log)


def test_graphtec_with_its_units_only_among_the_amplifiers(path):
    heading = [
        "Vendor,GRAPHTEC Corporation",
        "CH,Signal name,Span,,Unit,Color",
        "CH3,Jack,9,-9,kN,5",
    ]
    heading += ["CH,Position,Vernier,,", "CH3,50%,100%,,", "Data", "Number,Date,Time,us,CH3"]
    data = [f"{i + 1},25/03/2024,10:00:{i // 4:02},{i % 4 * 250000},{LOAD[i]}" for i in range(60)]
    writers.save(path, heading + data)
    log = read(path)
    assert (log["CH3"].attrs["units"], log.attrs["start"]) == ("kN", START)
    assert_allclose(log["time"], TIME)


def test_keyence_with_the_time_gone_by(path):
    heading = ["#BeginHeader,3", "単位,,kN", "#EndHeader,日時(μs),Load"]
    data = [f"0日 00時00分{i // 4:02}秒,{i % 4 * 250000:06},{LOAD[i]}" for i in range(60)]
    writers.save(path, heading + data)
    assert_allclose(read(path)["time"], TIME)


def test_kyowa_with_channels_that_were_not_named(path):
    heading = ['"ID No.","EDX"', '"Sampling Frequency(Hz)",4', '"CH Name"', '"CH No","CH1","CH2"']
    writers.save(path, [*heading, '"Unit","kN","mm"', *writers.rows("{:.2f},{:.3f},{:.3f}")])
    log = read(path)
    assert (list(log), log.attrs["warnings"]) == (["Time", "CH1", "CH2"], [])


def test_an_xls_that_is_really_text(tmp_path):
    writers.text(tmp_path / "log.xls")
    assert_whole(read(tmp_path / "log.xls"))


def test_optotrak_with_a_hidden_marker(path):
    writers.optotrak(path)
    log = read(path)
    assert_allclose(log["time"], TIME)
    assert_allclose(log["A y"], np.where(np.arange(60) == 7, np.nan, STROKE))
    assert [each.attrs["units"] for each in log.values()] == ["", "mm", "mm"]


def test_netcdf_4(path):
    writers.netcdf(path, "h5netcdf")
    log = read(path)
    assert_whole(log)
    assert (log.attrs["format"], log.attrs["start"], log.attrs["warnings"]) == ("netcdf", START, [])


def test_hdf5_tables_and_data_kept_in_another_file(path):
    with h5py.File(path, "w") as file:
        names = ["Time (s)", "Load (kN)", "Stroke (mm)"]
        file["log"] = np.rec.fromarrays([TIME, LOAD, STROKE], names=names)
        file.create_dataset("Other", (60,), "f8", external=[("other.bin", 0, 480)])
    log = read(path)
    assert_whole(log)
    assert says(log.attrs["warnings"], "not read: Other")


def test_matlab_4(path):
    with path.open("wb") as file:
        savemat(file, {"Load_kN": LOAD, "Stroke_mm": STROKE}, format="4")
    assert_array_equal(read(path)["Stroke_mm"], STROKE)


def test_a_matlab_table(tmp_path, monkeypatch):
    matio, path = pytest.importorskip("matio"), tmp_path / "log.mat"
    table = pd.DataFrame({"Time (s)": TIME, "Load (kN)": LOAD, "Stroke (mm)": STROKE})
    matio.save_to_mat(str(path), {"log": table}, version="v7")
    assert_whole(read(path))
    monkeypatch.setitem(sys.modules, "matio", None)
    with pytest.raises(ReadError, match=r"mat-io.*writetable"):
        read(path)


@pytest.mark.parametrize(
    ("opening", "maker"), [(b"MULTI_STREAM_FILE_VER02105", "Dewesoft"), (b"|CF,2,1,1;|CK", "imc")]
)
def test_a_loggers_own_file_is_named_with_the_way_to_export_it(path, opening, maker):
    path.write_bytes(opening + bytes(range(256)))
    with pytest.raises(ReadError, match=f"{maker}.*export it"):
        read(path)


@pytest.mark.parametrize("name", ["text", "tdms", "workbook"])
def test_a_log_in_an_archive(path, name):
    getattr(writers, name)(path)
    path.with_suffix(".gz").write_bytes(gzip.compress(path.read_bytes()))
    with zipfile.ZipFile(path.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, "test/log")
        archive.writestr("__MACOSX/test/._log", "clutter")
    for suffix in (".gz", ".zip"):
        assert_whole(read(path.with_suffix(suffix)))


def test_a_cut_off_archive_gives_its_whole_rows(path):
    writers.text(path)
    path.write_bytes(gzip.compress(path.read_bytes())[:-200])
    log = read(path)
    assert 10 < log["Load"].size < 60
    assert_allclose(log["Load"], LOAD[: log["Load"].size])
    assert says(log.attrs["warnings"], "archive is cut off")


def test_an_archive_of_several_logs_lists_them(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("a.csv", "1,2")
        archive.writestr("b.csv", "3,4")
    with pytest.raises(ReadError, match=r"'a\.csv', 'b\.csv'.*unpack"):
        read(path)


def test_matlab_7_3(path):
    writers.matlab_hdf5(path)
    assert_array_equal(read(path)["rig.Stroke"], STROKE)


def test_tdms_channels_at_different_rates_keep_their_own_time(path):
    with path.open("wb") as file, TdmsWriter(file) as writer:
        writer.write_segment(
            [
                ChannelObject("fast", "Load", LOAD, {"wf_increment": 0.25}),
                ChannelObject(
                    "slow", "Load", LOAD[::4], {"wf_increment": 2.0, "unit_string": "µm/m"}
                ),
            ]
        )
    log = read(path)
    assert [float(log[log[name].attrs["time"]][-1]) for name in log] == [14.75, 28]
    assert log["slow/Load"].attrs["units"] == "µm/m"


@pytest.mark.parametrize("ending", ["mid-segment", "unfinished length", "padded with zeros"])
def test_a_tdms_recording_cut_by_a_power_failure_gives_its_whole_samples(tmp_path, ending):
    path = tmp_path / "log.tdms"
    writers.tdms(path)
    data = bytearray(path.read_bytes())
    if ending == "unfinished length":
        struct.pack_into("<Q", data, data.rfind(b"TDSm") + 12, 2**64 - 1)
    path.write_bytes(data + bytes(4096) if ending == "padded with zeros" else data[:-43])
    path.with_suffix(".tdms_index").write_bytes(b"TDSh stale")
    log = read(path)
    assert_array_equal(log["Load"], LOAD)
    assert int(log["Stroke"].count()) == (60 if ending == "padded with zeros" else 54)
    assert says(log.attrs["warnings"], "cut off")


def test_a_text_log_padded_by_a_power_failure(path):
    writers.lvm(path)
    path.write_bytes(path.read_bytes()[:-6] + bytes(3000))
    log = read(path)
    assert_allclose(log["Stroke"], STROKE[:-1])
    assert says(log.attrs["warnings"], "cut off")


def test_markers_become_gaps_and_are_counted(path):
    path.write_text("a,b,c\n1,3.4E+38,5000\n-9999,2,-9999\n3,-inf,9999\n4,5,-8000\n-9999,6,1\n")
    log = read(path)
    assert [channel.attrs["markers"] for channel in log.values()] == [2, 1, 0]
    assert_array_equal(log["a"], [1, np.nan, 3, 4, np.nan])
    assert says(log.attrs["warnings"], "2 in 'a'")


def huge_length(path):
    writers.catman_binary(path)
    data = bytearray(path.read_bytes())
    struct.pack_into("<h", data, 6, 32_000)
    path.write_bytes(data)


def far_cell(path):
    book = Workbook()
    book.active["A1"], book.active["ZZ1048576"] = 1, 2
    book.save(path)


def zip_bomb(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b"<a/>")
        archive.infolist()[0].file_size = 3 << 30


def far_ods_cell(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="1000000"><table:table-cell '
            'table:number-columns-repeated="1000" office:value-type="float"/>'
            "</table:table-row></table:table>",
        )


def matlab_bytes(path):
    with path.open("wb") as file:
        savemat(file, {"rig": {"a": np.zeros(80_000_000, np.uint8)}}, do_compression=True)


def empty_hdf5(path):
    with h5py.File(path, "w") as file:
        file.create_dataset("a", (200_000_000,), "u1", chunks=True)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (matlab_bytes, "when unpacked"),
        (empty_hdf5, "when unpacked"),
        (huge_length, "damaged"),
        (far_cell, "cells in a sheet"),
        (far_ods_cell, "cells in a sheet"),
        (zip_bomb, "when unpacked"),
        (lambda path: path.write_text("1," * 6000 + "\n"), "5,000 columns"),
        (lambda path: path.write_text("7" * 6_000_000), "characters in a line"),
        (lambda path: path.write_text("1,2\n" * 600 + "7" * 6_000_000), "characters in a line"),
        (lambda path: path.write_text('{"load": [1, 2, 3],\n"stroke": [4, 5, 6]}'), "markup"),
        (lambda path: path.mkdir(), "not a file"),
    ],
)
def test_past_the_limits_a_file_is_refused_in_little_memory(path, make, words):
    make(path)
    tracemalloc.start()
    try:
        with pytest.raises(ReadError, match=words):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


def test_the_numbers_in_an_archive_count_as_they_are_loaded(path, monkeypatch):
    path.write_bytes(gzip.compress(b"a,b\n" + b"1,2\n" * 1000))
    for limit in (3000, 10_000):  # less than the text, and less than its numbers
        monkeypatch.setitem(LIMITS, "bytes when unpacked", limit)
        with pytest.raises(ReadError, match="when unpacked"):
            read(path)


def test_a_file_past_the_size_limit_is_refused(path, monkeypatch):
    writers.text(path)
    monkeypatch.setitem(LIMITS, "bytes", 100)
    with pytest.raises(ReadError, match="limit of 100 bytes"):
        read(path)
