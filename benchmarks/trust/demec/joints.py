"""A joint's hoops through a test of several days, and what the gauges read on them."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.trust.demec.legs import over_studs
from reduction.arrays import Floats

MODULUS = 200_000.0
_STUD, _GAUGE_LENGTH = 12.7, 101.6
_STEP = 8  # samples between stages


@dataclass(eq=False)
class Test:
    """`columns` are the readings as they were taken, with NaN where there is none."""

    log: pd.DataFrame
    runs: list[int]
    loads: Floats
    times: list[datetime]
    days: np.ndarray
    strength: float
    division: float
    demec: dict[str, Any]
    gauges: list[dict[str, Any]] = field(default_factory=list)
    columns: dict[str, Floats] = field(default_factory=dict)
    strains: dict[str, Floats] = field(default_factory=dict)
    stresses: dict[str, Floats] = field(default_factory=dict)
    booked: list[int] = field(default_factory=list)
    """The stages that have a row in the sheet."""
    aimed_at: list[str] = field(default_factory=list)
    """The DEMEC columns in which a slip may fall."""

    def keep_one_face(self, gauge: dict[str, Any], name: str) -> None:
        """As if the gauge had studs on one face only, which read what the two did on average."""
        a, b = (self.columns.pop(each) for each in gauge["demec"])
        self.columns[name], gauge["demec"] = np.round((a + b) / 2), [name]

    @property
    def peaks(self) -> list[int]:
        loads = np.abs(self.loads)
        return [i for i in range(2, len(loads) - 1) if loads[i - 1] < loads[i] > loads[i + 1]]


def simulate(random: np.random.Generator) -> Test:
    """Three to six hoops, read on both faces at part load, peak and zero load of each run."""
    test, drifts = _loading(random)
    count, share = len(test.runs), np.abs(test.loads) / np.abs(test.loads).max()
    warmth = random.uniform(-5, 5, 3)[test.days] + np.sin(np.arange(count) / 3)

    def dial(strain: Floats) -> Floats:
        noise = random.normal(0, 0.5, count)
        return np.round(random.uniform(550, 950) + strain / test.division + warmth + noise)

    test.columns["Invar"] = dial(np.zeros(count))
    shape, span = test.demec["shape"], float(random.integers(280, 420))
    unlike = random.choice([0, 1]) * random.uniform(0.03, 0.13)
    for hoop in range(1, random.integers(4, 8)):
        name, centre = f"hoop {hoop}", float(random.choice([0, 0, 40, 70]))
        elastic, plastic = _history(random, test, share, drifts)
        strain = elastic + plastic
        # A leg bows with its force and with its stretch, and neither in strict proportion.
        bow = span * (random.uniform(0.3, 0.7) * elastic + random.uniform(0.1, 0.3) * plastic)
        bow *= random.normal(1, 0.02, count)
        flows = np.cumsum(np.diff(plastic, prepend=0) * random.uniform(-1, 1, count))
        for face, way in (("N", 1), ("S", -1)):
            own = strain + way * unlike * (strain + flows)
            read = [
                over_studs(each, bowed, shape, span, centre, _GAUGE_LENGTH, _STUD)
                for each, bowed in zip(own, bow, strict=True)
            ]
            test.columns[f"H{hoop} {face}"] = dial(np.array(read))
        test.columns[f"Bow{hoop}"] = np.round(5 + bow + random.normal(0, 0.003, count), 3)
        test.strains[name], test.stresses[name] = strain, MODULUS * elastic
        test.gauges.append(
            {
                "name": name,
                "on": name,
                "face": "side",
                "position": f"{centre} mm",
                "demec": [f"H{hoop} N", f"H{hoop} S"],
                "bowing": {"span": f"{span} mm", "bow": f"Bow{hoop}"},
            }
        )
    if random.random() < 0.3:
        test.keep_one_face(test.gauges[0], "H1 N")
    return test


def _loading(random: np.random.Generator) -> tuple[Test, Floats]:
    count = int(random.choice([6, 8, 10]))
    reach = np.repeat(np.geomspace(8, random.uniform(40, 70), count // 2), 2)
    peaks = 150 * np.tanh(reach / 12) * (1 - reach / 300) * random.uniform(0.93, 1, count)
    runs, points, days = [0, 0], [(0.0, 0.0), (0.0, 0.0)], [0, 0]
    for run, (far, peak) in enumerate(zip(reach, peaks, strict=True), start=1):
        way, start, part = (-1) ** (run + 1), points[-1][0], random.uniform(0.4, 0.6)
        points += [(start + (way * far - start) * part, way * peak * part)]
        points += [(way * far, way * peak), (way * far * far / 130, 0.0)]
        runs, days = runs + [run] * 3, days + [3 * (run - 1) // count] * 3
    drifts, loads = np.array(points).T
    at = np.arange(_STEP * (len(runs) - 1) + 1) / _STEP
    day = np.array(days)[np.ceil(at).astype(int)]
    minutes = 4 * (np.arange(len(at)) - np.searchsorted(day, day)) + 1440 * np.array([0, 1, 4])[day]
    clock = [datetime(2026, 3, 2, 9) + timedelta(minutes=int(each)) for each in minutes]
    log = pd.DataFrame(
        {
            "Timestamp": clock,
            "Load (kN)": np.interp(at, range(len(runs)), loads),
            "Tip (mm)": np.interp(at, range(len(runs)), drifts),
        }
    )
    division = float(random.choice([16.1, 19.9]))
    demec = {
        "gauge_factor": f"{division} microstrain",
        "gauge_length": f"{_GAUGE_LENGTH} mm",
        "stud_length": f"{_STUD} mm",
        "reference": "Invar",
        "shape": str(random.choice(["arc", "pinned", "fixed"])),
    }
    strength = float(random.integers(300, 460))
    test = Test(log, runs, loads, clock[::_STEP], np.array(days), strength, division / 1e6, demec)
    test.booked = list(range(len(runs)))
    return test, drifts


def _history(
    random: np.random.Generator, test: Test, share: Floats, drifts: Floats
) -> tuple[Floats, Floats]:
    """Elastic and plastic strain. A hoop works harder one way, and as the joint cracks."""
    limit, damage = test.strength / MODULUS, np.maximum.accumulate(np.abs(drifts) / drifts.max())
    leaning = 1 + random.uniform(-0.2, 0.2) * np.sign(test.loads)
    working = (0.2 * np.sqrt(damage) + 0.8 * share * leaning) * (0.6 + 0.6 * damage)
    demand = random.uniform(0.6, 1.5) * working * random.normal(1, 0.02, len(share))
    # Steel flows at a peak, and is still elastic on the way there.
    at_peak = np.isin(np.arange(len(share)), test.peaks)
    flow = np.where(at_peak, np.maximum(demand - 1, 0), 0) * random.uniform(1, 4, len(share))
    return limit * np.minimum(demand, np.where(at_peak, 1, 0.95)), limit * np.cumsum(flow)
