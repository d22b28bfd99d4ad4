"""One gauge's strain at each stage."""

from dataclasses import dataclass, field

import numpy as np

from labdata.description.gauges import Gauge
from labdata.pipeline.gauges.places import Place
from reduction.arrays import Floats
from reduction.bowing import Shape


@dataclass(eq=False)
class GaugeStrain:
    """Arrays have a value for each stage, except `series`, which is an electric gauge's record."""

    gauge: Gauge
    place: Place
    raw: Floats
    flags: list[str | None] = field(default_factory=list)
    series: Floats | None = None
    faces: list[Floats] = field(default_factory=list)
    stud: float | None = None
    span: float | None = None
    shape: Shape | None = None
    method: str | None = None
    error: Floats | None = None
    bow: Floats | None = None
    by_shape: list[Floats] = field(default_factory=list)
    """The corrected strain for each shape of the leg, where its shape matters and is not known."""
    doubted: dict[str, np.ndarray] = field(default_factory=dict)
    """The stages that each doubt covers, by its key."""

    def doubt(self, about: str, stages: np.ndarray | int | None) -> None:
        """Given one stage, all from there on: an offset stays, and stress follows the history."""
        if stages is not None:
            covered = np.arange(len(self.raw)) >= stages if np.ndim(stages) == 0 else stages
            self.doubted[about] = self.doubted.get(about, False) | np.asarray(covered)

    def share_doubts(self, source: "GaugeStrain") -> None:
        for about, stages in source.doubted.items():
            self.doubt(about, stages)

    @property
    def bounds(self) -> tuple[Floats, Floats] | None:
        return extremes_of(self.by_shape)

    @property
    def corrected(self) -> Floats | None:
        if not self.gauge.demec:
            return self.raw
        return None if self.error is None else self.raw - self.error

    @property
    def strain(self) -> Floats | None:
        """The bar's own strain. Longitudinal bars are taken to stay straight unless described."""
        straight = (
            self.place.member in ("beam", "column") and "bowing" not in self.gauge.model_fields_set
        )
        return self.raw if straight else self.corrected


def extremes_of(series: list[Floats]) -> tuple[Floats, Floats] | None:
    """The least and the greatest of them at each stage."""
    return (np.min(series, axis=0), np.max(series, axis=0)) if series else None
