"""The cost of the report, the workbook and the figures as records grow.

Run as ``python -m benchmarks.report [SAMPLES]``. Times are CPU times.
"""

import sys
import tempfile
import tracemalloc
from importlib.resources import files
from pathlib import Path
from time import process_time

import numpy as np
from nptdms import ChannelObject, TdmsWriter

import labdata
from benchmarks.records import cyclic
from labdata.description.schema import Report
from labdata.report.files import write_report

DEMO = Path(str(files("sample_data") / "interior-joint" / "test.toml"))


def reduced(samples: int, cycles: int = 36, gauges: int | None = None) -> labdata.Result:
    """A synthetic log alone or, given `gauges`, described as the demo's joint with its diagonals.

    Half of the gauges are on hoops, and the others along the beam's top bars.
    """
    displacement, force = cyclic(samples, cycles)
    channels = {"Load": (force, "kN"), "Stroke": (displacement, "mm")}
    description = DEMO.read_text(encoding="utf-8").replace("log.csv", "log.tdms")
    if gauges is not None:
        shear, swelling = 0.04 * displacement - 0.002 * force, 0.004 * np.abs(displacement)
        channels |= {"D1": (swelling + shear, "mm"), "D2": (swelling - shear, "mm")}
    for number in range(gauges or 0):
        name, place = f"SG{number}", number // 2
        if number % 2:
            where, strain = f'on = "beam top"\nposition = "{100 * place} mm"', 9 * force
        else:
            where, strain = f'on = "hoop {place % 4 + 1}"\nface = "side"', 20 * np.abs(displacement)
        channels[name] = (strain * (1 + number / (4 * (gauges or 1))), "microstrain")
        description += f'\n[[gauges]]\nname = "{name}"\nchannel = "{name}"\n{where}\n'
    with tempfile.TemporaryDirectory() as folder:
        log, test = Path(folder, "log.tdms"), Path(folder, "test.toml")
        with TdmsWriter(str(log)) as writer:
            writer.write_segment(
                [
                    ChannelObject("synthetic", name, values, {"unit_string": unit})
                    for name, (values, unit) in channels.items()
                ]
            )
        test.write_text(description, encoding="utf-8")
        return labdata.reduce(log if gauges is None else test)


def drawn(result: labdata.Result) -> tuple[float, float]:
    """Seconds to write the figures, workbook and page, and the page's size in MB."""
    with tempfile.TemporaryDirectory() as folder:
        start = process_time()
        write_report(result, Path(folder), Report())
        return process_time() - start, Path(folder, "report.html").stat().st_size / 1e6


def memory(result: labdata.Result) -> int:
    tracemalloc.start()
    drawn(result)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main(samples: int) -> None:
    demo = labdata.reduce(DEMO)
    drawn(demo)  # loads the fonts
    for name, gauges in (("log alone", None), ("diagonals", 0), ("diagonals and 8 gauges", 8)):
        result = reduced(samples, gauges=gauges)
        (usual, _), (seconds, size) = drawn(demo), drawn(result)
        print(
            f"{samples:,} samples, {name}: {seconds / usual:.2f} times the demo's {usual:.1f} s "
            f"(at most 2); page {size:.1f} MB (under 10)"
        )
    for name, few, many in (
        ("200 to 2,000 cycles", (20_000, 200, 2), (200_000, 2000, 2)),
        ("10 to 100 gauges", (20_000, 36, 10), (20_000, 36, 100)),
    ):
        small, large = reduced(*few), reduced(*many)
        (usual, _), (seconds, size) = drawn(small), drawn(large)
        print(
            f"{name}: {seconds / usual:.1f} times the time and "
            f"{memory(large) / memory(small):.1f} times the memory (at most 12); "
            f"page {size:.1f} MB"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000_000)
