"""Small synthetic logs in each logger's format, all holding the same three channels."""

import struct

import h5py
import numpy as np
import xarray as xr
from nptdms import ChannelObject, TdmsWriter
from openpyxl import Workbook
from scipy.io import savemat

TIME = np.arange(60) / 4
LOAD = np.round(120 * np.sin(TIME) + 0.123, 3)
STROKE = np.round(15 * np.sin(TIME - 0.1) + 0.001, 3)
START = "2024-03-25T10:00:00.000"


def rows(form, decimal="."):
    lines = [form.format(*row) for row in zip(TIME, LOAD, STROKE, strict=True)]
    return [line.replace(".", decimal) for line in lines]


def save(path, lines, encoding="utf-8"):
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode(encoding))


def lvm(path, separator="\t", decimal=",", x_column=True):
    lines = [
        "LabVIEW Measurement|",
        f"Separator|{'Tab' if separator == chr(9) else 'Comma'}",
        f"Decimal_Separator|{decimal}",
        "***End_of_Header***|",
        "|",
        "Notes|cracked\\2C then spalled",
        "Channels|2||",
        "Samples|7|7|",
        "Date|2024/03/25|2024/03/25|",
        "Time|10:00:00|10:00:00|",
        "Y_Unit_Label|kN|mm|",
        "X_Dimension|Time|Time|",
        "X0|0|0|",
        f"Delta_X|0{decimal}25|0{decimal}25|",
        "***End_of_Header***|||",
        "X_Value|Load|Stroke|Comment",
        *rows("{0:f}" * x_column + "|{1:f}|{2:f}", decimal),
    ]
    save(path, [line.replace("|", separator) for line in lines])


def catman_text(path):
    heading = ["HBM_CATMAN_DATAFILE_40", "", "25.03.2024", "10:01", "CHANNELS: 3", "SEPARATOR: 59"]
    heading += ["MAXLINES: 61", "", "Time CH=1;Load CH=2;Stroke CH=3;", "s;kN;mm;"]
    heading += ["T0 =24.03.25 10:00:00;" * 3, "dt =250 ms;" * 3, "0  Zero;" * 3, ""]
    save(path, heading + rows("{};{};{};", ","), "cp1252")


def catman_workbook(path):
    book = Workbook()
    heading = [["File comment: "], ["Time", "Load", "Stroke"], ["s", "kN", "mm"], []]
    heading += [["25.03.24 10:00:00"] * 3, ["250.00 ms (4 Hz)"] * 3, ["Hardware channel:0"] * 3, []]
    for row in (*heading, *zip(TIME, LOAD, STROKE, strict=True)):
        book.active.append(list(row))
    book.save(path)


def catman_binary(path):
    def text(words):
        return struct.pack("<h", len(words)) + words.encode("cp1252")

    headers, data = [], b""
    for number, (name, unit, values) in enumerate(
        [("Time", "s", TIME), ("Load", "kN", LOAD), ("Stroke", "mm", STROKE)]
    ):
        extension = struct.pack("<dd", 45376 + 10 / 24, 250).ljust(148, b"\0")
        headers.append(
            struct.pack("<hi", number, len(values))
            + text(name)
            + text(unit)
            + text("")
            + struct.pack("<hhdi", 0, 8, 0, 148)
            + extension
        )
        data += values.astype("<f8").tobytes()
    first = 6 + 33 * 2 + 6 + 4 * 4
    places = first + np.cumsum([0, *map(len, headers)])
    table = struct.pack("<hi4i", 3, 0, *(places[:3] + 2), 0)
    path.write_bytes(
        struct.pack("<hi", 5012, places[3]) + text("") * 33 + table + b"".join(headers) + data
    )


def toa5(path):
    heading = ['"TOA5","Rig","CR1000X","1","OS","CPU:a.CR1X","2","Fast"']
    heading += ['"TIMESTAMP","Load","Stroke"', '"TS","kN","mm"', '"","Smp","Smp"']
    save(path, heading + rows('"2024-03-25 10:00:{:05.2f}",{},{}'))


def mts_793(path):
    heading = ["", "Data Acquisition\t\t\tTime:\t15\ts", "Load\tTime\tStroke", "kN\ts\tmm"]
    data = rows("{1}\t{0}\t{2}", ",")
    save(path, ["MTS793|MPT|DEU|1|2|,|.|:|49|1|1|A", *heading, *data[:30], *heading, *data[30:]])


def mts_testsuite(path):
    facts = [
        "File Path: C:\\Data\\run.txt",
        "Test: Joint",
        "Test Run: 1",
        "Date: 3/25/2024",
        "",
        "",
    ]
    save(path, [*facts, "Time \tLoad \tStroke ", "sec\tkN\tmm", *rows("{}\t{}\t{}")], "utf-8-sig")


def instron(path):
    results = ["Results Table 1", ";Maximum Load;Width", ";(kN);(mm)", '"1";"120,1";"400"', ""]
    save(path, [*results, "Time;Load;Stroke", "(s);(kN);(mm)", *rows('"{}";"{}";"{}"', ",")])


def tdms(path):
    timing = {"wf_increment": 0.25, "wf_start_offset": 0.0, "wf_start_time": np.datetime64(START)}
    with path.open("wb") as file, TdmsWriter(file) as writer:
        for part in np.split(np.arange(60), 3):
            writer.write_segment(
                [
                    ChannelObject("Rig", name, values[part], {**timing, "unit_string": unit})
                    for name, unit, values in (("Load", "kN", LOAD), ("Stroke", "mm", STROKE))
                ]
            )


def matlab(path):
    names, units = ["Time", "Load", "Stroke"], ["s", "kN", "mm"]
    test = {"names": np.array(names, object), "units": np.array(units, object)}
    with path.open("wb") as file:
        savemat(file, {"test": {**test, "data": np.c_[TIME, LOAD, STROKE]}}, do_compression=True)


def matlab_hdf5(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["Load"], file["rig/Stroke"] = LOAD[None, :], STROKE[None, :]
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def text(path):
    save(path, ["Time [s],Load [kN],Stroke [mm]", *rows("{:.2f},{:.3f},{:.3f}")], "utf-16")


def workbook(path):
    book = Workbook()
    for row in (["Time (s)", "Load (kN)", "Stroke (mm)"], *zip(TIME, LOAD, STROKE, strict=True)):
        book.active.append(list(row))
    book.save(path)


def graphtec(path):
    heading = ['Vendor,"GRAPHTEC Corporation"', 'Model,"GL240"', "Sampling,250ms", "Data"]
    heading += ["Number,Date&Time,ms,Load,Stroke,Alarm1", "NO.,Time,ms,kN,mm,A1234567890"]
    data = [
        f"{i + 1},2024/03/25 10:00:{i // 4:02},{i % 4 * 250},{load:=+9.3f},{stroke:=+8.3f},LLLL"
        for i, (load, stroke) in enumerate(zip(LOAD, STROKE, strict=True))
    ]
    save(path, heading + data)


def keyence(path):
    heading = ["#BeginHeader,4", "Samples,60", 'Unit,,"kN","mm"', "#EndHeader,Date(us),Load,Stroke"]
    data = [
        f"2024/03/25 10:00:{i // 4:02},{i % 4 * 250000},{load:.3f},{stroke:.3f}"
        for i, (load, stroke) in enumerate(zip(LOAD, STROKE, strict=True))
    ]
    save(path, [*heading, *data, "#BeginMark,3", "1,2,3,4", "#EndMark"])


def kyowa(path):
    heading = ['"ID No.","EDX"', '"Test Date","2024/03/25","10:00:00"']
    heading += ['"Sampling Frequency(Hz)",4', '"CH Name","Load","Stroke"', '"Range",10,10']
    save(path, [*heading, '"Unit","kN","mm"', *rows("{:.2f},{:.3f},{:.3f}")])


def optotrak(path):
    heading = ["Number of frames: 60", "Frequency: 4", "Units: mm", "", "Frame\tA x\tA y"]
    hidden = ["-3.697314E28" if i == 7 else f"{value:.3f}" for i, value in enumerate(STROKE)]
    save(path, heading + [f"{i + 1}\t{STROKE[i]:.3f}\t{hidden[i]}\t" for i in range(60)])


def hdf5(path):
    with h5py.File(path, "w") as file:
        file["rig/Time"], file["rig/data"] = TIME, np.c_[LOAD, STROKE]
        file["rig/Time"].attrs["units"] = "s"
        file["rig/data"].attrs.update(names=["Load", "Stroke"], units=["kN", "mm"])


def netcdf(path, engine="scipy"):
    times = np.datetime64(START) + (1000 * TIME).astype("timedelta64[ms]")
    channels = {"Load": ("t", LOAD, {"units": "kN"}), "Stroke": ("t", STROKE, {"units": "mm"})}
    packing = {
        "Load": {"dtype": "int32", "scale_factor": 0.001, "_FillValue": -(2**31)},
        "t": {"units": "seconds since 2024-03-25 10:00:00", "dtype": "float64"},
    }
    xr.Dataset(channels, {"t": times}).to_netcdf(path, engine=engine, encoding=packing)
