"""What gauges on a simulated specimen would log, and the description that goes with it."""

from dataclasses import replace
from math import hypot, log10
from typing import Any

import numpy as np

from benchmarks.trust.model_truth import model_truth
from benchmarks.trust.paces import PACES
from benchmarks.trust.simulations import simulation
from benchmarks.trust.specimens import STEEL_MODULUS, Specimen
from benchmarks.trust.subassembly import History
from benchmarks.trust.trial import Array, Channel, Indices, Trial
from benchmarks.trust.truth import Truth, either, mirrored, with_strain_lost

_FULL_SCALE_COUNTS = 20_000


def simulated_trial(seed: int, pace: str = "fe") -> Trial:
    """The sound test of a seed, at one of the `PACES`."""
    specimen, history = simulation(seed)
    random = np.random.default_rng([seed, 1_000])
    places, tips, load_left = PACES[pace](specimen.protocol, history.force.sum(axis=1), random)
    steps = places.round().astype(int)
    faces = int(random.choice([0, 1, 2], p=[0.15, 0.65, 0.2]))
    has_bar_gauges = random.random() < 0.8
    way = int(random.choice([1, -1]))
    inset = random.uniform(0.65, 0.9)
    rectangle = round(inset * specimen.column_depth), round(inset * specimen.lever_arm)

    def logged(values: Array) -> Array:
        return np.interp(places, np.arange(len(values)), values)

    def gauge(role: str, unit: str, values: Array, noise: float) -> Channel:
        count = 10 ** round(log10(max(noise / 3, np.abs(values).max() / _FULL_SCALE_COUNTS)))
        return Channel(role, unit, random.normal(values, noise), noise, count)

    channels = {"Time": Channel("time", "s", np.arange(0, len(steps) / 2, 0.5), 0.0, 0.0)}
    for number, reaction in enumerate(history.force.T, 1):
        force = way * logged(reaction) * load_left / 1000
        noise = np.abs(force).max() * random.uniform(2e-4, 15e-4)
        channels[f"F{number}"] = gauge("force", "kN", force, noise)
    for number, travel in enumerate(map(logged, way * history.travel.T), 1):
        channels[f"U{number}"] = gauge("displacement", "mm", travel, random.uniform(0.004, 0.025))
    for face in range(faces):
        pair = diagonal_extensions(specimen, history, rectangle) + _swelling(
            specimen, history, random
        ) * hypot(*rectangle)
        for number, values in enumerate(pair, 2 * face + 1):
            channels[f"D{number}"] = gauge(
                "diagonal", "mm", logged(values), random.uniform(5e-4, 2e-3)
            )
    if has_bar_gauges:
        for name, strain in bar_strains(specimen, history).items():
            channels[name] = gauge("bar", "microstrain", logged(strain) * 1e6, random.uniform(2, 6))

    def truth_of(samples: Indices) -> Truth:
        return truth_at(np.unique(steps[samples]))

    def truth_at(seen: Indices) -> Truth:
        truth = model_truth(specimen, history, seen, steps)
        truth = truth if faces else _without_diagonals(truth)
        if not has_bar_gauges:
            truth["failure_mode"] = truth["failure_mode"].also(None)
        return truth if way == 1 else mirrored(truth)

    gauging = [
        *([] if faces == 1 else ["two faces" if faces else "no diagonals"]),
        *([] if has_bar_gauges else ["no bar gauges"]),
    ]
    summary = ", ".join([specimen.summary, *gauging])
    truth = truth_of(np.arange(len(steps)))
    if pace != "fe":  # a clock may pass over some steps
        truth = either(truth, truth_at(np.arange(steps[-1] + 1)))
    trial = Trial(f"{pace}{seed}", summary, channels, tips, truth, truth_of=truth_of)
    description = _description(specimen, trial, rectangle, way)
    # Without diagonals, only someone who saw the specimen can say what failed.
    if not faces and (seen := next(filter(None, truth["failure_mode"].readings), None)):
        description["specimen"]["failure_mode"] = seen
    return replace(trial, description=description)


def diagonal_extensions(
    specimen: Specimen, history: History, rectangle: tuple[float, float]
) -> Array:
    """Of the rising and the falling diagonal of a rectangle drawn on the panel."""
    signs = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    anchors = signs * np.array(rectangle) / 2
    within = anchors / (specimen.column_depth / 2, specimen.lever_arm / 2)
    weights = np.prod(1 + within[:, None] * signs, axis=2) / 4
    moved = weights @ history.corners
    return np.array(
        [
            (moved[:, end] - moved[:, start]) @ (anchors[end] - anchors[start]) / hypot(*rectangle)
            for start, end in ((0, 2), (1, 3))
        ]
    )


def _swelling(specimen: Specimen, history: History, random: np.random.Generator) -> Array:
    """Cracks open with the strain past cracking, either way, and close only in part."""
    opening = np.maximum(np.abs(history.strain) - specimen.panel.corners[0][0], 0)
    lasting = random.uniform(0.4, 0.8)
    width = lasting * np.maximum.accumulate(opening) + (1 - lasting) * opening
    return random.uniform(0.08, 0.3) * width


def bar_strains(specimen: Specimen, history: History) -> dict[str, Array]:
    """At the right beam's hinge. Concrete shares compression, and plastic stretch stays in part."""
    moment, rotation = history.hinge_moment[:, 0], history.hinge_rotation[:, 0]
    stiffness = specimen.yield_moment(specimen.top_bars) / specimen.hinge.yield_rotation
    hinge_length = 1.5 * specimen.beam_depth
    strains = {}
    for name, sense, bars in (("SGT", 1, specimen.top_bars), ("SGB", -1, specimen.bottom_bars)):
        used = sense * moment / specimen.yield_moment(bars)
        elastic = np.where(used > 0, used, 0.25 * used) * specimen.bar_strength / STEEL_MODULUS
        yielded = np.maximum.accumulate(used) >= 1
        plastic = yielded * np.maximum(sense * (rotation - moment / stiffness), 0)
        stretch = 0.7 * plastic + 0.3 * np.maximum.accumulate(plastic)
        strains[name] = elastic + stretch * specimen.lever_arm / hinge_length
    return strains


def _without_diagonals(truth: Truth) -> Truth:
    truth = with_strain_lost(truth, 0)
    for key, expected in truth.items():
        if key.endswith(".strain"):
            truth[key] = replace(expected, readings=(None,))
        elif expected.without_strain and "key_points" in key:
            truth[key] = replace(
                expected, readings=expected.without_strain, may_be_null=False
            ).also()
    return truth


def _description(
    specimen: Specimen, trial: Trial, rectangle: tuple[float, float], way: int
) -> dict[str, Any]:
    def mm(length: float) -> str:
        return f"{length:g} mm"

    def bars(count: int) -> dict[str, Any]:
        return {
            "count": count,
            "diameter": mm(specimen.bar_diameter),
            "yield_strength": f"{specimen.bar_strength:g} MPa",
            "centroid": mm(specimen.bar_centroid),
        }

    def one_or_two(names: list[str]) -> str | list[str]:
        return names if len(names) > 1 else names[0]

    rig: dict[str, Any] = {"loaded_at": specimen.loaded_at, "p_delta": specimen.p_delta}
    if specimen.joint == "knee":
        rig["closing"] = "positive" if way == 1 else "negative"
    if specimen.joint == "exterior" and specimen.p_delta:
        rig["towards_beam"] = "negative" if way == 1 else "positive"
    tables: dict[str, Any] = {
        "specimen": {
            "name": trial.name,
            "synthetic": True,
            "joint": specimen.joint,
            "concrete_strength": f"{specimen.concrete_strength:g} MPa",
            "axial_load": f"{specimen.axial_load / 1000:g} kN",
        },
        "specimen.column": {
            "width": mm(specimen.column_width),
            "depth": mm(specimen.column_depth),
            "height": mm(specimen.column_height),
        },
        "specimen.beam": {
            "width": mm(specimen.beam_width),
            "depth": mm(specimen.beam_depth),
            "length": mm(specimen.beam_length),
            "lever_arm": mm(specimen.lever_arm),
            "top_bars": bars(specimen.top_bars),
            "bottom_bars": bars(specimen.bottom_bars),
        },
        "rig": rig,
        "channels": {role: one_or_two(trial.named(role)) for role in ("force", "displacement")},
        "gauges": [
            {"name": name, "channel": name, "on": "beam top" if name == "SGT" else "beam bottom"}
            for name in trial.named("bar")
        ],
    }
    if diagonals := trial.named("diagonal"):
        tables["panel"] = {
            "width": mm(rectangle[0]),
            "height": mm(rectangle[1]),
            "diagonals": diagonals if len(diagonals) == 2 else [diagonals[:2], diagonals[2:]],
        }
    return tables
