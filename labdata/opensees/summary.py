"""Everything that is said of a spring, in the reader's units. The scripts are written from it."""

from typing import Any

from labdata.opensees.spring import DIRECTIONS, Spring, drift_share
from labdata.pipeline.notes import Notes
from labdata.result.doubts import HOW_TO_CONFIRM, LOWER_BOUND
from labdata.units.display import Display, legible
from reduction.pinching4 import Material


def summarise(spring: Spring, display: Display, notes: Notes) -> dict[str, Any]:
    """Moments and rotations carry their signs, as OpenSees takes them."""
    scale, followed = display.scale("moment"), spring.replay
    materials = {name: _arguments(each, scale) for name, each in spring.materials.items()}
    return {
        "source": spring.source,
        "units": {
            "moment": display.unit("moment").replace("·", "*"),
            "rotation": "rad",
            "length": "in" if display.system == "us" else "m",
        },
        "moment_per_shear": {
            name: short(arm * scale / display.scale("joint_force"))
            for name, arm in zip(DIRECTIONS, spring.arms, strict=True)
        },
        "drift_per_strain": drift_share(spring),
        "key_points": {
            name: {
                letter: {"rotation": short(sign * x), "moment": short(sign * y * scale)}
                for letter, (x, y) in points.items()
            }
            for (name, sign), points in zip(DIRECTIONS.items(), spring.key_points, strict=True)
        },
        "marks": dict(zip(DIRECTIONS, spring.marks, strict=True)),
        "lower_bound": {
            name: LOWER_BOUND in marks.get("C", [])
            for name, marks in zip(DIRECTIONS, spring.marks, strict=True)
        },
        "materials": materials,
        "tcl": _tcl(list(materials.values())),
        "fit": followed
        and {
            "fitted": spring.fitted,
            "force_error": followed.force_error,
            "energy_error": followed.energy_error,
            "measured_energy": float(followed.loops.work[-1] * scale),
            "spring_energy": float(followed.work[-1] * scale),
        },
        "assumptions": [*notes.assumptions, "Beyond its last point, a backbone holds its moment."],
        "warnings": notes.warnings,
    }


def statements(summary: dict[str, Any]) -> list[str]:
    """What the spring is, how well it fits, and every caveat, as sentences."""
    units, fit = summary["units"], summary["fit"]
    positive, negative = (
        f"{arm:.4g} {units['length']}" for arm in summary["moment_per_shear"].values()
    )
    arm = positive if positive == negative else f"{positive} (positive) or {negative} (negative)"
    slip = " plus the rotation from bond slip" if len(summary["materials"]) > 1 else ""
    lines = [
        f"A scissors spring from {summary['source']}, in {units['moment']} and radians.",
        f"Its moment is column shear x height, or joint shear x {arm}. Its rotation is the "
        f"joint's shear strain{slip}.",
    ]
    if share := summary["drift_per_strain"]:
        lines.append(
            f"A scissors spring adds its whole rotation to the drift; the real panel adds "
            f"{share:.3f} of it. To match drift, multiply the rotations by that."
        )
    if fit:
        error = fit["energy_error"]
        energy = "unknown, as the test dissipated none" if error is None else f"{error:+.1%}"
        lines.append(
            f"Error in force: {fit['force_error']:.1%} of the peak (root mean square). Error in "
            f"energy: {energy}."
        )
    lines += [f"Assumed: {text}" for text in summary["assumptions"]]
    if doubts := summary["doubt_lines"]:
        lines += [*(f"Doubt: {legible(text)}" for text in doubts), HOW_TO_CONFIRM]
    return lines + [f"Warning: {text}" for text in summary["warnings"]]


def short(value: float) -> float:
    """To six significant figures."""
    return float(f"{value:.6g}")


def _arguments(material: Material, scale: float) -> dict[str, list[float]]:
    """Pinching4's numbers in their order, in the groups that its manual uses."""
    groups = {
        name: [sign * value for x, y in backbone for value in (y * scale, x)]
        for (name, sign), backbone in zip(DIRECTIONS.items(), material.backbones, strict=True)
    }
    groups |= {
        "pinching": [*material.pinch] * 2,
        "gK": [*material.unloading],
        "gD": [*material.reloading],
        "gF": [*material.strength],
        "gE": [material.energy_factor],
    }
    return {name: [short(value) for value in values] for name, values in groups.items()}


def _tcl(materials: list[dict[str, list[float]]]) -> list[str]:
    """Commands that define the spring as material 1."""
    tags = [1] if len(materials) == 1 else range(2, 2 + len(materials))
    lines = []
    for tag, groups in zip(tags, materials, strict=True):
        numbers = " ".join(f"{value:g}" for values in groups.values() for value in values)
        lines.append(f"uniaxialMaterial Pinching4 {tag} {numbers} energy")
    if len(materials) > 1:
        lines.append(f"uniaxialMaterial Series 1 {' '.join(map(str, tags))}")
    return lines
