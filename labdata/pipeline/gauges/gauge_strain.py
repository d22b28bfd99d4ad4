"""One gauge's strain at each stage."""

from dataclasses import dataclass, field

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
    bounds: tuple[Floats, Floats] | None = None
    """The least and greatest corrected strain, where it depends on a shape that is not known."""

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
