"""A sheet of every channel of a log, for a first look."""

from io import BytesIO
from math import ceil

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from labdata.errors import InputError
from labdata.figures.sheets import explain_boxes, house_style
from labdata.figures.style import BLUE, nothing_to_draw, thinned, wrapped
from labdata.logs import seconds_of

_MOST_CHANNELS = 300


def channel_sheet(log: xr.Dataset, title: str, kind: str) -> bytes:
    """A small plot of each channel against its time, as a file of this kind: png, pdf or svg."""
    clocks = {channel.attrs.get("time") for channel in log.values()}
    names = [name for name in log.data_vars if name not in clocks] or list(log.data_vars)
    if len(names) > _MOST_CHANNELS:
        raise InputError(
            f"{len(names)} channels are too many to plot; the limit is {_MOST_CHANNELS}"
        )
    across = min(len(names), 2 if len(names) <= 8 else 3 if len(names) <= 30 else 6)
    down = ceil(len(names) / across)
    labels = [_label(log[name]) for name in names]
    file = BytesIO()
    with house_style("colour", title + "".join(labels)) as missing:
        figure = Figure(figsize=(4.2 * across, 1.9 * down + 0.4), layout="constrained")
        for index, (name, label) in enumerate(zip(names, labels, strict=True), start=1):
            ax, channel = figure.add_subplot(down, across, index), log[name]
            seconds = seconds_of(log, channel)
            along = np.arange(channel.size, dtype=float) if seconds is None else seconds
            x, y = thinned(along, channel.to_numpy())
            ax.plot(x, y, color=BLUE, linewidth=0.6, marker="." if len(x) < 30 else None)
            if not len(x):
                nothing_to_draw(ax, "No readings")
            ax.set_title(wrapped(label, 48), loc="right", fontsize=9, parse_math=False)
            ax.set_xlabel("Sample" if seconds is None else "Time (s)", fontsize=8)
        figure.suptitle(
            wrapped(title, 50 * across), x=0.01, ha="left", fontsize=10, parse_math=False
        )
        explain_boxes(figure, missing)
        figure.savefig(file, format=kind, dpi=110)
    return file.getvalue()


def _label(channel: xr.DataArray) -> str:
    unit = channel.attrs["units"]
    return f"{channel.attrs['column']}: {channel.name}" + (f" ({unit})" if unit else "")
