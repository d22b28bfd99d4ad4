"""Measured records. Their reference is the reduction of the unspoilt record."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import labdata
from benchmarks.records import measured_folder
from benchmarks.trust.curves import direction_truth
from benchmarks.trust.scoring import doubted, findings
from benchmarks.trust.trial import Channel, Trial
from benchmarks.trust.truth import DIRECTIONS, Span, Truth, either, one_of

USUAL_FOLDER = measured_folder() / "records"


@dataclass(frozen=True)
class Record:
    """Where a record's channels are. Columns count from 0."""

    name: str
    path: Path
    displacement: int = 0
    force: int = 1
    sheet: str | None = None
    force_path: Path | None = None


def find_records(folder: Path) -> dict[str, Record]:
    usual = ("rc-columns/peer_*", "masonry/FD_*", "hard/*.csv", "rc-walls/*.txt", "timber/Ts1*")
    steel, connection = folder / "steel-joint", folder / "self-centring/TempData.xlsx"
    records = [
        *(Record(path.stem, path) for each in usual for path in sorted(folder.glob(each))),
        Record("Hiro75-No82", folder / "rc-walls/Hiro75-No82.xlsx"),
        Record("SPC1", folder / "timber/SPC1.csv", displacement=1, force=0),
        Record("3BM1C1", folder / "timber/3BM1C1.csv", displacement=2, force=1),
        *(Record(sheet, connection, sheet=sheet) for sheet in ("SC-1", "SC-2")),
        Record("UT04", steel / "Test_u.txt", force=0, force_path=steel / "Test_F.txt"),
        Record("UT04-panel", steel / "Test_PZ_V_gamma.txt"),
    ]
    return {record.name: record for record in records if record.path.is_file()}


@cache
def measured_trial(record: Record) -> Trial:
    channels = {
        "Displacement": _channel("displacement", record.path, record.displacement, record.sheet),
        "Force": _channel("force", record.force_path or record.path, record.force, record.sheet),
    }
    description = {
        "specimen": {"name": record.name},
        "channels": {"force": "Force", "displacement": "Displacement"},
    }
    trial = Trial(record.name, record.path.parent.name, channels, np.zeros(0, int), {}, description)
    reference = trial.reduce().to_dict()
    tips = np.array([run["peak_sample"] for run in reference["runs"]], int)
    return replace(trial, tips=tips, truth=_reference_truth(reference))


def _channel(role: str, path: Path, column: int, sheet: str | None) -> Channel:
    variable = list(labdata.read(path, sheet=sheet).data_vars.values())[column]
    values = variable.to_numpy().astype(float)
    # Only samples that a fault invents need this noise, so a typical share of the range will do.
    noise = 3e-4 * float(np.nanmax(np.abs(values)))
    return Channel(role, variable.attrs.get("units", ""), values, noise, count=0.0)


def _reference_truth(reference: dict[str, Any]) -> Truth:
    truth = {
        key: one_of(Span.of([found.value]) if isinstance(found.value, float) else found.value)
        for key, found in findings(reference).items()
        if key.startswith(("cycles", "levels", "directions"))
    }
    for name, way in DIRECTIONS.items():
        direction = reference["directions"][name]
        if direction and direction["ductility"]["park"]:
            curve = (way * np.array(direction["envelope"][k]) for k in ("displacement", "force"))
            truth = either(truth, direction_truth(name, *curve))
    return {key: each for key, each in truth.items() if not doubted(key, reference)}
