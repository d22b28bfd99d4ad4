"""Synthetic text logs of any size, as loggers write them, and a description that uses them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.records import cyclic

TITLE_ROWS = 3
_RATE = 100  # samples a second
_START = datetime(2025, 3, 14, 9)
_ROWS_AT_ONCE = 10_000
_FAULTY_ROWS = 7
_SPECIMEN = """
[specimen]
synthetic = true
joint = "interior"
concrete_strength = "34 MPa"
axial_load = "500 kN"
hoops = { sets = 4, legs = 4, diameter = "10 mm", spacing = "80 mm", yield_strength = "400 MPa" }
[specimen.column]
width = "400 mm"
depth = "400 mm"
height = "2800 mm"
cover = "30 mm"
bars = { count = 12, diameter = "22 mm", yield_strength = "450 MPa" }
[specimen.beam]
width = "300 mm"
depth = "450 mm"
length = "2000 mm"
top_bars = { count = 4, diameter = "22 mm", yield_strength = "450 MPa", centroid = "45 mm" }
bottom_bars = { count = 3, diameter = "22 mm", yield_strength = "450 MPa", centroid = "45 mm" }
[rig]
loaded_at = "column"
[[logs]]
path = "log.csv"
[channels]
force = "Load"
displacement = "Stroke"
[panel]
width = "280 mm"
height = "340 mm"
diagonals = ["D1", "D2"]
"""
_SHEET = """
[demec]
path = "demec.csv"
gauge_factor = "10 microstrain"
[[gauges]]
name = "T"
on = "beam top"
demec = ["Tn", "Ts"]
"""
_PLACES = ("beam top", "beam bottom", "column inner", "hoop 1", "hoop 2")


@dataclass(frozen=True)
class Dialect:
    delimiter: str = ","
    decimal: str = "."
    line_end: str = "\n"
    encoding: str = "utf-8"
    titled: bool = False
    """With title rows, and the units in a row of their own."""
    stamp: str | None = None
    """The format of a timestamp that stands in place of the time."""
    faulty: bool = False
    """With a few blank and text cells, a remark, and a last line that is cut off."""
    exponents: bool = False
    """With numbers such as 1.23456E+02."""


def write_log(path: Path, dialect: Dialect, samples: int, gauges: int, cycles: int) -> None:
    """Time, load, stroke, two diagonals and the strain gauges."""
    names = ["Time", "Load", "Stroke", "D1", "D2", *(f"SG{i + 1}" for i in range(gauges))]
    units = ["" if dialect.stamp else "s", "kN", "mm", "mm", "mm", *["µm/m"] * gauges]
    if dialect.titled:
        heading = [["Synthetic data"], ["Operator", "Müller"], [], names, units]
    else:
        heading = [[f"{n} [{u}]" if u else n for n, u in zip(names, units, strict=True)]]
    with path.open("w", encoding=dialect.encoding, newline=dialect.line_end) as file:
        file.writelines(dialect.delimiter.join(row) + "\n" for row in heading)
        for index, line in enumerate(_lines(dialect, samples, gauges, cycles), start=1):
            if dialect.faulty and index == samples:
                file.write(line[: len(line) // 2])
            elif dialect.faulty and index % (samples // _FAULTY_ROWS) == 0:
                cells = line.split(dialect.delimiter)
                cells[5 + index % gauges], cells[5 + index // 3 % gauges] = "", "OverRange"
                file.write(dialect.delimiter.join(cells) + "\nPaused to mark cracks\n")
            else:
                file.write(line + "\n")


def _lines(dialect: Dialect, samples: int, gauges: int, cycles: int) -> Iterator[str]:
    displacement, force = cyclic(samples, cycles)
    random = np.random.default_rng(1)
    gains = random.uniform(0.3, 1.5, gauges)
    forms = ["%.2f", "%.3f", "%.3f", "%.4f", "%.4f", *["%.2f"] * gauges]
    form = dialect.delimiter.join(["%.5E"] * len(forms) if dialect.exponents else forms)
    for first in range(0, samples, _ROWS_AT_ONCE):
        stroke, load = (each[first : first + _ROWS_AT_ONCE] for each in (displacement, force))
        time = (first + np.arange(len(load))) / _RATE
        diagonals = np.outer(stroke + load / 20, [0.02, -0.015])
        diagonals += random.normal(0, 0.001, diagonals.shape)
        strains = np.outer(8 * load + 15 * np.abs(stroke), gains)
        strains += random.normal(40, 2, strains.shape)
        for row in np.column_stack((time, load, stroke, diagonals, strains)).tolist():
            line = (form % tuple(row)).replace(".", dialect.decimal)
            if dialect.stamp:
                moment = (_START + timedelta(seconds=row[0])).strftime(dialect.stamp)
                line = moment + line[line.index(dialect.delimiter) :]
            yield line


def write_sheet(path: Path, samples: int, cycles: int) -> None:
    """DEMEC readings at the start and at every peak, tied to the log by their time."""
    stages = np.append(0, (np.arange(2 * cycles) + 0.5) * samples / (2 * cycles)).astype(int)
    readings = 800 + np.round(cyclic(samples, cycles)[1][stages] / 4)
    rows = [
        f"{number},{sample / _RATE:.2f},{reading:.0f},{reading + 30:.0f}\n"
        for number, (sample, reading) in enumerate(zip(stages, readings, strict=True))
    ]
    path.write_text("Stage,Time [s],Tn,Ts\n" + "".join(rows), encoding="utf-8")


def write_description(path: Path, gauges: int, *, with_sheet: bool = False) -> None:
    """For the log.csv and demec.csv beside it, using every channel."""
    tables = [
        f'[[gauges]]\nname = "SG{i + 1}"\nchannel = "SG{i + 1}"\n'
        f'on = "{_PLACES[i % len(_PLACES)]}"\nposition = "{5 * (i // len(_PLACES))} mm"\n'
        for i in range(gauges)
    ]
    path.write_text(_SPECIMEN + _SHEET * with_sheet + "".join(tables), encoding="utf-8")
