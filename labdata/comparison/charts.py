"""The figures of a comparison: who is in each, and who is left out and why."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from labdata.comparison import curves
from labdata.comparison.curves import Curve
from labdata.comparison.specimens import Compared
from labdata.result.doubts import Marks
from labdata.result.parts import Lacking
from labdata.units.display import YIELD_NAMES, Display, Kind


class Axis(NamedTuple):
    name: str
    kind: Kind | None


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    caption: str
    x: Axis
    y: Axis
    find: Callable[[Compared], Curve]
    rests_on: Sequence[str] = ()
    """The keys of a result that put its whole curve in doubt."""
    drawn: dict[Compared, Curve] = field(default_factory=dict)
    left_out: dict[Compared, str] = field(default_factory=dict)

    def units(self, specimen: Compared) -> tuple[str, str]:
        """Of the specimen's curve as it is held, in which a share is a fraction."""
        display = Display(specimen.data["units"])
        return display.stored(self.x.kind), display.stored(self.y.kind)

    def in_doubt(self, specimen: Compared) -> bool:
        return any(map(Marks(specimen.data).in_doubt, self.rests_on))

    def sheets(self) -> dict[str, list[Compared]]:
        """The specimens of each figure, by its file's name. Unlike units never share axes."""
        groups: dict[tuple[str, str], list[Compared]] = {}
        for specimen in self.drawn:
            groups.setdefault(self.units(specimen), []).append(specimen)
        return {
            f"compare_{self.name}" + (f"_{number}" if number > 1 else ""): members
            for number, members in enumerate(groups.values(), start=1)
        }


def charts(specimens: Sequence[Compared], yield_method: str) -> list[Chart]:
    found = _blank_charts(yield_method)
    for chart in found:
        for specimen in specimens:
            try:
                chart.drawn[specimen] = chart.find(specimen)
            except Lacking as lack:
                chart.left_out[specimen] = str(lack)
    return found


def _blank_charts(yield_method: str) -> list[Chart]:
    force, drift = Axis("Force", "force"), Axis("Drift", "percent")
    amplitude, strain = Axis("Amplitude", "displacement"), Axis("Joint shear strain", "strain")
    return [
        Chart(
            "envelopes",
            "Envelopes",
            "Force against displacement. A curve with no open mark never fell to its ultimate.",
            Axis("Displacement", "displacement"),
            force,
            curves.envelope,
        ),
        Chart(
            "drift",
            "Envelopes against drift",
            "Drift is displacement over the column's height or the beam's length, whichever was "
            "loaded. A displacement that was logged as an angle or a ratio is taken as the drift.",
            drift,
            force,
            curves.drift_envelope,
        ),
        Chart(
            "theory",
            "Envelopes over theory",
            "Force over the load at which the weaker member reaches its flexural strength.",
            drift,
            Axis("Force / theoretical ultimate", None),
            curves.theory_envelope,
        ),
        Chart(
            "ductility",
            "Normalised envelopes",
            "Force over the test's greatest, and displacement over that direction's at yield.",
            Axis(f"Displacement / yield ({YIELD_NAMES[yield_method]})", None),
            Axis("Force / peak force", None),
            partial(curves.ductility_envelope, yield_method=yield_method),
            [f"directions.{way}.yield.{yield_method}" for way in ("positive", "negative")],
        ),
        Chart(
            "joint",
            "Joint envelopes",
            "The stronger direction. A is cracking, B yield, C the peak and D the fall to 90%. "
            "A peak marked ≥ is a lower bound.",
            strain,
            Axis("Joint shear stress", "stress"),
            curves.joint_envelope,
        ),
        Chart(
            "joint_normalised",
            "Normalised joint envelopes",
            "The stronger direction, with stress over the root of the concrete's strength.",
            strain,
            Axis("Joint shear stress / √f′c", "root_stress"),
            curves.normalised_joint_envelope,
        ),
        Chart(
            "stiffness",
            "Stiffness",
            "Secant stiffness of the first cycle at each new amplitude.",
            amplitude,
            Axis("Secant stiffness", "stiffness"),
            curves.stiffness,
            ("cycles", "levels"),
        ),
        Chart(
            "stiffness_ratio",
            "Stiffness degradation",
            "Secant stiffness over its first value, which depends on where each test began.",
            amplitude,
            Axis("Stiffness / first stiffness", None),
            curves.stiffness_ratio,
            ("cycles", "levels"),
        ),
        Chart(
            "energy",
            "Cumulative energy",
            "All the energy dissipated before the amplitude next grew. It depends on how many "
            "cycles each test had.",
            amplitude,
            Axis("Cumulative energy", "energy"),
            curves.energy,
            ("levels", "total_energy"),
        ),
        Chart(
            "hoop_strain",
            "Hoop strain",
            "The greatest strain read on any hoop so far. Gauges with bowing left in are not used.",
            Axis("Greatest displacement so far", "displacement"),
            Axis("Greatest hoop strain", "microstrain"),
            curves.hoop_strain,
            ("stages", "strains"),
        ),
        Chart(
            "hoop_profile",
            "Hoop strain up to the peak",
            "Each hoop's greatest strain, up to the reading taken under the greatest force.",
            Axis("Hoop strain", "microstrain"),
            Axis("Hoop", None),
            curves.hoop_profile,
            ("stages", "strains"),
        ),
    ]
