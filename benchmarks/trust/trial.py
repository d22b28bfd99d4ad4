"""A test as its logger saw it, with its right answers."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import labdata
from benchmarks.trust.truth import Truth

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Channel:
    role: str
    """time, force, displacement, diagonal or bar."""
    unit: str
    values: Array
    noise: float
    count: float
    """The step to which readings are rounded; 0 for none."""

    @property
    def reach(self) -> float:
        return float(np.nanmax(np.abs(self.values)))


@dataclass(frozen=True)
class Trial:
    name: str
    summary: str
    channels: dict[str, Channel]
    tips: Indices
    """The sample at which each run turns back."""
    truth: Truth
    description: dict[str, Any] = field(default_factory=dict)
    """The tables of test.toml, but for its logs."""
    truth_of: Callable[[Indices], Truth] | None = None
    """For a simulated test, the truth if only some of its samples had been logged."""

    @property
    def synthetic(self) -> bool:
        return bool(self.description.get("specimen", {}).get("synthetic"))

    @property
    def force(self) -> Array:
        return np.sum([self.channels[name].values for name in self.named("force")], axis=0)

    @property
    def displacement(self) -> Array:
        return np.mean([self.channels[name].values for name in self.named("displacement")], axis=0)

    def named(self, role: str) -> list[str]:
        return [name for name, channel in self.channels.items() if channel.role == role]

    def with_values(self, name: str, values: Array) -> Self:
        changed = replace(self.channels[name], values=values)
        return replace(self, channels=self.channels | {name: changed})

    def with_truth(self, truth: Truth) -> Self:
        return replace(self, truth=truth)

    def at(self, samples: Indices) -> Self:
        """The log of these samples, which may repeat. Its clock ticks evenly."""
        channels = {
            name: replace(
                channel,
                values=channel.values[1] * np.arange(len(samples))
                if channel.role == "time"
                else channel.values[samples],
            )
            for name, channel in self.channels.items()
        }
        return replace(self, channels=channels, tips=np.flatnonzero(np.isin(samples, self.tips)))

    def write(self, folder: Path) -> Path:
        """Writes log.csv and test.toml, and gives the latter."""
        folder.mkdir(parents=True, exist_ok=True)
        columns = {
            f"{name} ({channel.unit})" if channel.unit else name: (
                np.round(channel.values / channel.count) * channel.count
                if channel.count
                else channel.values
            )
            for name, channel in self.channels.items()
        }
        pd.DataFrame(columns).to_csv(folder / "log.csv", index=False, float_format="%.9g")
        path = folder / "test.toml"
        path.write_text(_toml({"logs": [{"path": "log.csv"}]} | self.description), encoding="utf-8")
        return path

    def reduce(self) -> labdata.Result:
        with TemporaryDirectory() as folder:
            return labdata.reduce(self.write(Path(folder)))


def _toml(tables: dict[str, Any]) -> str:
    blocks = []
    for name, content in tables.items():
        heading = f"[[{name}]]" if isinstance(content, list) else f"[{name}]"
        for table in content if isinstance(content, list) else [content]:
            blocks.append("\n".join([heading, *_pairs(table), ""]))
    return "\n".join(blocks)


def _pairs(table: dict[str, Any]) -> list[str]:
    return [
        f"{key} = {{ {', '.join(_pairs(value))} }}"
        if isinstance(value, dict)
        else f"{key} = {json.dumps(value)}"
        for key, value in table.items()
    ]
