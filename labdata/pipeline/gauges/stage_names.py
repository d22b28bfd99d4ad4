"""What a stage's name says, as in 'Zero', 'Axial on' or 'Run 3 / 20 kip'."""

import re

import numpy as np

from labdata.errors import InputError
from labdata.pipeline.gauges.sheet import Sheet
from labdata.units.parsing import factor
from reduction.arrays import Floats

_RUN = re.compile(r"\b(?:run|r)[ .#]*(?:no\.? ?)?(\d+)(?![.,]?\d)", re.IGNORECASE)
_LOAD = re.compile(r"(\d+(?:[.,]\d+)?) ?(kn|kips?|lbf?|tf|kgf|n)\b", re.IGNORECASE)
_UNITS = {"kn": "kN", "n": "N", "kips": "kip", "lb": "lbf"}
_AT_REST = re.compile(r"zero|axial|initial|datum|start|before|no load|column load", re.IGNORECASE)
_UNLOADED = re.compile(r"\b(zero|unload(ed)?|end|off|no load)\b|[/,:@] ?0$", re.IGNORECASE)
_PEAK = re.compile(r"\b(peak|max(imum)?)\b", re.IGNORECASE)
_AXIAL = re.compile(r"axial|column load", re.IGNORECASE)
_WITHOUT = re.compile(r"\b(no|before|without|off)\b", re.IGNORECASE)


def named_runs(sheet: Sheet) -> Floats:
    """Each stage's run, by its name. Those that are named as before the first run are in run 0."""
    found = [_RUN.search(label) for label in sheet.stages]
    runs = np.array([float(each[1]) if each else np.nan for each in found])
    for index, label in enumerate(sheet.stages if any(found) else ()):
        if found[index] or not _AT_REST.search(label):
            break
        runs[index] = 0
    return runs


def named_loads(sheet: Sheet) -> Floats:
    """Each stage's load [kN], by its name."""
    loads = np.full(len(sheet.stages), np.nan)
    for index, label in enumerate(sheet.stages):
        rest = _RUN.sub("", label)
        if (load := _LOAD.search(rest)) and not _AXIAL.search(label):
            try:
                unit = factor(_UNITS.get(load[2].lower(), load[2].lower()), "kN")
            except InputError:
                continue
            loads[index] = float(load[1].replace(",", ".")) * unit
        elif rest != label and _UNLOADED.search(rest):
            loads[index] = 0.0
    return loads


def names_a_peak(label: str) -> bool:
    return bool(_PEAK.search(label))


def named_zero(sheet: Sheet) -> str | None:
    """Whether the zero was read 'before' or 'after' the axial load, if the names say."""
    first, *later = sheet.stages
    if _AXIAL.search(first):
        return "before" if _WITHOUT.search(first) else "after"
    return "before" if any(_AXIAL.search(label) for label in later[:3]) else None
