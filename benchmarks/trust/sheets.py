"""Contact sheets: each test's loops, with what the reduction made of them."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import labdata
from benchmarks.trust.scoring import joint_sides
from benchmarks.trust.trial import Trial
from benchmarks.trust.truth import DIRECTIONS

_COLUMNS, _ROWS = 4, 3
MEASURED_PER_PAGE, SIMULATED_PER_PAGE = _COLUMNS * _ROWS, _COLUMNS * _ROWS // 2

_LOOPS: dict[str, Any] = {"color": "0.62", "linewidth": 0.5}
_MARKS: dict[str, dict[str, Any]] = {
    "envelope": {"color": "#0b5cad", "linewidth": 1.4},
    "peak": {"color": "#d55e00", "marker": "^", "linestyle": ""},
    "Park's yield": {"color": "#009e73", "marker": "s", "linestyle": ""},
    "ultimate": {"color": "black", "marker": "X", "linestyle": "", "markersize": 8},
    "ultimate not reached": {"color": "black", "marker": "o", "linestyle": "", "fillstyle": "none"},
    "key point": {"color": "#aa3377", "marker": "o", "linestyle": "", "markersize": 4},
    "true key point": {"color": "#e69f00", "marker": "+", "linestyle": "", "markersize": 13},
}


def draw_page(trials: Sequence[Trial], path: Path) -> None:
    """A simulated test takes two panels, the second for its joint."""
    panels = sum(2 if trial.synthetic else 1 for trial in trials)
    columns = min(panels, _COLUMNS)
    rows = -(-panels // columns)
    scale = 1.8 if len(trials) == 1 else 1
    figure = Figure(figsize=(4.6 * columns * scale, 3.8 * rows * scale + 0.4), layout="constrained")
    axes = (figure.add_subplot(rows, columns, place + 1) for place in range(panels))
    for trial in trials:
        loops, joint = next(axes), next(axes) if trial.synthetic else None
        name = f"{trial.name} (synthetic)" if trial.synthetic else trial.name
        loops.set_title(fill(f"{name}: {trial.summary}", int(58 * scale)), fontsize=9, loc="left")
        try:
            result = trial.reduce()
        except labdata.InputError as error:
            loops.plot(trial.displacement, trial.force, **_LOOPS)
            _remark(loops, [f"refused: {error}"])
            continue
        _draw_loops(loops, result)
        if joint:
            _draw_joint(joint, result, trial)
    handles = [Line2D([], [], label=name, **style) for name, style in _MARKS.items()]
    shown = handles if any(trial.synthetic for trial in trials) else handles[:-2]
    figure.legend(handles=shown, loc="outside lower center", ncols=len(shown), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)


def _draw_loops(ax: Axes, result: labdata.Result) -> None:
    data = result.to_dict()
    ax.plot(result.record["displacement"], result.record["force"], **_LOOPS)
    facts = [f"{len(data['cycles'])} cycles, {len(data['levels'])} levels"]
    for sign, direction in zip("+−", data["directions"].values(), strict=True):
        if not direction:
            continue
        reached, park = direction["ultimate"]["reached"], direction["ductility"].get("park")
        for name, point in {
            "envelope": direction["envelope"],
            "peak": direction["peak"],
            "Park's yield": direction["yield"].get("park"),
            "ultimate" if reached else "ultimate not reached": direction["ultimate"],
        }.items():
            if point and point["displacement"] is not None:
                ax.plot(point["displacement"], point["force"], **_MARKS[name])
        if park:
            facts.append(f"μ{sign} {'=' if reached else '≥'} {park:.2f}")
    _finish(ax, facts, f"Displacement [{data['units']['displacement']}]")
    ax.set_ylabel(f"Force [{data['units']['force']}]", fontsize=8)
    alarms = [f"doubt: {about}" for about in _doubts(data) if not _is_of_joint(about)]
    _remark(ax, alarms + ([f"warnings: {len(data['warnings'])}"] if data["warnings"] else []))


def _draw_joint(ax: Axes, result: labdata.Result, trial: Trial) -> None:
    data, record = result.to_dict(), result.record
    if "joint_stress" not in record:
        return
    along = "strain" if "joint_strain" in record else "displacement"
    ax.plot(
        record["joint_strain" if along == "strain" else along], record["joint_stress"], **_LOOPS
    )
    facts = [f"mode {(data.get('failure_mode') or {}).get('mode')}"]
    facts[0] += f" (truly {trial.truth['failure_mode']})"
    for name, way in DIRECTIONS.items():
        side = joint_sides(data).get(way, {})
        if envelope := side.get("envelope"):
            curve = (way * np.array(envelope[key], float) for key in ("strain", "stress"))
            ax.plot(*curve, **_MARKS["envelope"])
        if side.get("lower_bound"):
            facts.append(f"{name} C is a lower bound")
        for letter in "ABCD":
            point = side.get("key_points", {}).get(letter)
            if point and point[along] is not None:
                at = (way * abs(point[along]), way * point["stress"])
                ax.plot(*at, **_MARKS["key point"], zorder=4)
                offset = (-9 * way, 3 * way)
                ax.annotate(
                    letter, at, offset, textcoords="offset points", ha="center", va="center"
                )
            if true := _true_point(trial, f"joint.{name}.key_points.{letter}"):
                ax.plot(way * true[0], way * true[1], **_MARKS["true key point"])
    _finish(ax, facts, "Joint strain [rad]" if along == "strain" else "Displacement [mm]")
    ax.set_ylabel("Joint stress [MPa]", fontsize=8)
    _remark(ax, [f"doubt: {about}" for about in _doubts(data) if _is_of_joint(about)])


def _true_point(trial: Trial, key: str) -> list[float] | None:
    if True not in trial.truth[key].readings:
        return None
    spans = [trial.truth[f"{key}.{quantity}"].spans for quantity in ("strain", "stress")]
    return [(each[0].low + each[0].high) / 2 for each in spans] if all(spans) else None


def _doubts(data: dict[str, Any]) -> list[str]:
    return list(dict.fromkeys(doubt["about"] for doubt in data.get("doubts", [])))


def _is_of_joint(about: str) -> bool:
    return about.startswith(("joint", "failure_mode"))


def _finish(ax: Axes, facts: list[str], label: str) -> None:
    ax.text(0.02, 0.98, "\n".join(facts), transform=ax.transAxes, va="top", fontsize=8)
    ax.set_xlabel(label, fontsize=8)
    ax.tick_params(labelsize=8)
    ax.locator_params(nbins=6)
    for line in (ax.axhline, ax.axvline):
        line(0, color="0.85", linewidth=0.6, zorder=0)


def _remark(ax: Axes, lines: list[str]) -> None:
    text = "\n".join(fill(line, 50) for line in lines)
    corner: dict[str, Any] = {"transform": ax.transAxes, "ha": "right", "va": "bottom"}
    ax.text(0.98, 0.02, text, color="#b00020", fontsize=8, **corner)
