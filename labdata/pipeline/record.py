"""The reduced series, sample by sample, as `record.nc` holds them."""

import re

import numpy as np
import xarray as xr

from labdata.pipeline.channels.measurements import Measurements
from reduction import Analysis
from reduction.arrays import Floats


def build_record(
    measured: Measurements, analysis: Analysis, more: dict[str, tuple[Floats, str]]
) -> xr.Dataset:
    """`more` are the values and unit of each further series."""
    signals = {
        "time": measured.time,
        "force": measured.force,
        "displacement": measured.displacement,
        "axial_load": measured.axial_load,
    }
    series = {name: (each.values, each.unit) for name, each in signals.items() if each} | more
    variables = {
        name: xr.Variable("sample", values, {"units": unit})
        for name, (values, unit) in series.items()
    }
    for name, signal in measured.named.items():
        # A user's name may hold what NetCDF forbids, or be one of ours.
        label = "channel_" + re.sub(r"\W", "_", name)
        while label in variables:
            label += "_"
        unit = "strain" if signal.kind == "strain" else signal.unit
        facts = {"units": unit, "long_name": name.replace("\0", "")}
        variables[label] = xr.Variable("sample", signal.values, facts)
    number = np.zeros(len(measured.force.values), dtype=np.int32)
    for run in analysis.runs:
        number[run.start_sample : run.end_sample + 1] = run.run
    return xr.Dataset({**variables, "run": xr.Variable("sample", number)})
