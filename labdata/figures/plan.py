"""Which figures a result has data for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from labdata.description.schema import Report
from labdata.figures import bars, cyclic, degradation, hoops, joint, members, models, sketch, staged
from labdata.figures.p_delta import is_corrected, p_delta_loops
from labdata.figures.principal import has_principal_stresses, principal_stresses
from labdata.result.peers import standings_of
from labdata.result.schema import ResultData

Panel = Callable[..., object]

_MOST_HISTORIES = 4
_MOST_PANELS = 16
_PAGE_HEIGHT = 9.4  # inches


@dataclass(frozen=True)
class Plate:
    """One saved figure. `across` panels stand side by side on a page, each `height` inches."""

    caption: str
    panels: Sequence[Panel]
    across: int
    height: float
    section: str
    shared: str = ""
    """The axis, 'x' or 'y', whose scale the panels have in common."""


def plan(data: ResultData, options: Report) -> dict[str, Plate]:
    """The sheets by name, in the order of the report. Each fits a printed page."""
    wanted = _whole_test_sheets(data) | _strain_sheets(data, options.runs)
    wanted |= _member_sheets(data, options.runs)
    return {
        name + (f"_{number}" if number > 1 else ""): page
        for name, sheet in wanted.items()
        for number, page in enumerate(_pages(sheet, options), start=1)
    }


def _pages(sheet: Plate, options: Report) -> Iterator[Plate]:
    panels, caption = sheet.panels[:_MOST_PANELS], sheet.caption
    if len(panels) < len(sheet.panels):
        caption += (
            f" Only the first {len(panels)} of {len(sheet.panels)} panels are drawn; the workbook "
            "has the numbers of all."
        )
    across = 1 if options.width == "column" else sheet.across
    room = across * int(_PAGE_HEIGHT / sheet.height)
    for first in range(0, len(panels), room):
        yield replace(sheet, caption=caption, panels=panels[first : first + room])


def _whole_test_sheets(data: ResultData) -> dict[str, Plate]:
    history: list[Panel] = [cyclic.history, partial(cyclic.history, quantity="force")]
    sheets = {
        "loops": Plate(
            "Loops, with the envelope of each direction and its yield construction.",
            [cyclic.loops],
            1,
            5.2,
            "cyclic",
        ),
        "history": Plate(
            "Loading history, with the peak of each run and the cycles marked.",
            history,
            1,
            2.5,
            "cyclic",
        ),
    }
    if found := data["joint"]:
        modelled = found["ordinate"] == "stress" and data["models"]["kim_lafave"]["applicable"]
        panels = [joint.joint_loops]
        if modelled or found["envelope"]:
            panels.append(joint.key_points)
        sheets["joint"] = Plate(
            "The joint's response, with its envelopes and key points.", panels, 1, 4.0, "joint"
        )
    if is_corrected(data):
        caption = "Loops as measured, and with the part of the lateral force that P-delta adds."
        sheets["p_delta_loops"] = Plate(caption, [p_delta_loops], 1, 4.0, "cyclic")
    if has_principal_stresses(data):
        caption = "The joint's principal stresses at the key points and at the peaks of the runs."
        sheets["principal_stresses"] = Plate(caption, [principal_stresses], 1, 4.0, "joint")
    sheets["model_curves"] = Plate(
        "The models' curves over the measured envelope. Marks are at each curve's peak and end.",
        [models.model_curves] if models.with_curves(data) else [],
        1,
        5.0,
        "models",
    )
    sheets["model_strengths"] = Plate(
        "The models' joint shear strengths, against the measured peak.",
        [models.model_strengths] if models.with_strengths(data) else [],
        1,
        4.6,
        "models",
    )
    sheets["peers"] = Plate(
        "This test among its peers in Kim and LaFave (2009), Appendix A, by ratio to their model.",
        [partial(models.peers, quantity=each.quantity) for each in standings_of(data)],
        2,
        2.8,
        "peers",
    )
    if len(data["runs"]) > 1:
        sheets["degradation"] = Plate(
            "Loss of stiffness with amplitude, and of strength on repeating an amplitude.",
            [degradation.stiffness, degradation.strength],
            2,
            3.4,
            "degradation",
        )
        sheets["energy"] = Plate(
            "Energy dissipated, and equivalent viscous damping.",
            [degradation.energy, degradation.damping],
            2,
            3.4,
            "degradation",
        )
    return sheets


def _directions(data: ResultData, runs: Sequence[int] | None, *, by_hand: bool) -> list[int]:
    return [way for way in (1, -1) if staged.chosen_stages(data, way, runs, 1, by_hand=by_hand)]


def _strain_sheets(data: ResultData, runs: Sequence[int] | None) -> dict[str, Plate]:
    if not data["gauges"]:
        return {}
    ways = _directions(data, runs, by_hand=any(each["kind"] == "demec" for each in data["gauges"]))
    across, faces = max(1, len(ways)), staged.hoop_faces(data)

    def each_way(figure: Panel, choices: Sequence[dict[str, object]]) -> list[Panel]:
        return [
            partial(figure, **choice, direction=way, runs=runs)
            for choice in choices
            for way in ways
        ]

    def long_bars(member: str) -> list[dict[str, object]]:
        return [{"bar": on} for on, gauges in staged.bars(data, member).items() if len(gauges) > 1]

    legs: list[dict[str, object]] = [
        {"hoop": hoop, "face": face} for hoop, face in hoops.gauged_legs(data)
    ]
    loaded = any(
        stage["force"] is not None and stage["typed"] for stage in data["stages"]
    ) or not any(stage["typed"] for stage in data["stages"])
    return {
        "sketch": Plate(
            "Where the gauges are. Hoops are numbered from the bottom.",
            [sketch.specimen_sketch] if sketch.can_sketch(data) else [],
            1,
            5.0,
            "strains",
        ),
        "beam_bars": Plate(
            "Strain along the beam bars at the peaks of runs.",
            each_way(bars.beam_bar_strain, long_bars("beam")),
            across,
            3.3,
            "strains",
            "y",
        ),
        "column_bars": Plate(
            "Strain along the column bars at the peaks of runs.",
            each_way(bars.column_bar_strain, long_bars("column")),
            across,
            4.0,
            "strains",
            "x",
        ),
        "bar_histories": Plate(
            "Strain through the test, at the most strained gauge of a bar.",
            [partial(bars.bar_history, gauge=name) for name in _most_strained(data)],
            2,
            2.8,
            "strains",
        ),
        "hoop_profiles": Plate(
            "Hoop strain over the joint's height. Dashed DEMEC readings include the error from "
            "bowing.",
            each_way(hoops.hoop_strain_profile, [{"face": face} for face in faces]),
            across,
            4.0,
            "strains",
            "x",
        ),
        "hoop_legs": Plate(
            "Strain along the hoop legs that have several stations.",
            each_way(hoops.hoop_leg_strain, legs),
            across,
            3.0,
            "strains",
            "y",
        ),
        "load_hoop_strain": Plate(
            "Load against the hoops' mean strain. Each band spans the hoops during loading.",
            [partial(hoops.load_hoop_strain, face=face, runs=runs) for face in faces if loaded],
            1,
            4.0,
            "strains",
        ),
    }


def _most_strained(data: ResultData) -> list[str]:
    """For each longitudinal bar its most strained gauge, electric if it has one; else a hoop's."""
    peaks: dict[str, float] = {}
    for row in data["strains"]:
        peaks[row["gauge"]] = max(peaks.get(row["gauge"], 0.0), abs(row["raw"] or 0.0))
    ranked = sorted(
        data["gauges"], key=lambda each: (bool(each["series"]), peaks.get(each["name"], 0.0))
    )
    best = {each["on"]: each for each in ranked if peaks.get(each["name"])}
    ordered = sorted(
        best.values(),
        key=lambda each: (each["member"] not in ("beam", "column"), -peaks[each["name"]]),
    )
    return [each["name"] for each in ordered[:_MOST_HISTORIES]]


def _member_sheets(data: ResultData, runs: Sequence[int] | None) -> dict[str, Plate]:
    ways = _directions(data, runs, by_hand=False) if data["deflections"] else []
    split = any(stage["peak"] and stage["drift_shares"] for stage in data["stages"])
    return {
        "moment_rotation": Plate(
            "Moment at the joint's face against the rotation over each frame.",
            [partial(members.moment_rotation, name=each["name"]) for each in data["rotations"]],
            2,
            3.0,
            "members",
        ),
        "deflected_shapes": Plate(
            "Deflected shapes at the peaks of runs, less the rig's own movement.",
            [partial(members.deflected_shapes, direction=way, runs=runs) for way in ways],
            max(1, len(ways)),
            3.6,
            "members",
        ),
        "drift_split": Plate(
            "Drift at each run's peak, split among the parts that were gauged.",
            [members.drift_split] if split else [],
            1,
            3.2,
            "members",
        ),
    }
