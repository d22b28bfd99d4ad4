"""Which figures a result has data for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from labdata.description.schema import Report
from labdata.figures import (
    bars,
    bows,
    cyclic,
    degradation,
    hoops,
    joint,
    members,
    models,
    outline,
    sequence,
    sketch,
    staged,
    ties,
)
from labdata.figures.events import first_events
from labdata.figures.p_delta import is_corrected, p_delta_loops
from labdata.figures.principal import has_principal_stresses, principal_stresses
from labdata.result.doubts import Marks
from labdata.result.peers import standings_of
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import GaugeData

Panel = Callable[..., object]
Choice = tuple[dict[str, object], Sequence[GaugeData]]
"""The keywords that pick a panel's gauges, and those gauges."""

_RUNS = " Numbers on the curves are runs."
_MOST_HISTORIES = 4
_MOST_PANELS = 16
_PAGE_HEIGHT, _USUAL_IN_A_COLUMN = 8.8, 3.4  # inches; the page keeps room for a caption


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
    one_legend: bool = False
    column_height: float | None = None
    """Of a panel in a journal's column, if it needs other than the usual."""

    def height_at(self, width: str) -> float:
        if width == "column":
            return self.column_height or min(self.height, _USUAL_IN_A_COLUMN)
        return self.height


def plan(data: ResultData, options: Report) -> dict[str, Plate]:
    """The sheets by name, in the order of the report. Each fits a printed page."""
    wanted = _whole_test_sheets(data, options.width == "column") | _strain_sheets(
        data, options.runs
    )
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
    room = across * int(_PAGE_HEIGHT / sheet.height_at(options.width))
    room -= room % sheet.across if room > sheet.across else 0  # a pair stays together
    for first in range(0, len(panels), room):
        yield replace(sheet, caption=caption, panels=panels[first : first + room])


def _whole_test_sheets(data: ResultData, narrow: bool) -> dict[str, Plate]:
    history: list[Panel] = [cyclic.history, partial(cyclic.history, quantity="force")]
    sheets = {
        "loops": Plate(
            _loops_caption(data),
            [cyclic.loops],
            1,
            5.4,
            "cyclic",
            column_height=4.2,
        ),
        "history": Plate(
            "Loading history: (a) displacement, with the peak of each run; (b) force.",
            history,
            1,
            2.5,
            "cyclic",
        ),
    }
    sheets["sequence"] = Plate(
        "Loading sequence, from each run's zero-load start to its peak. Any number beside a peak "
        "is its ductility factor.",
        [sequence.loading_sequence] if len(data["runs"]) > 1 else [],
        1,
        2.8,
        "cyclic",
    )
    if found := data["joint"]:
        modelled = found["ordinate"] == "stress" and data["models"]["kim_lafave"]["applicable"]
        panels = [joint.joint_loops]
        if modelled or found["envelope"]:
            panels.append(joint.key_points)
        caption = "The joint's response, with its envelopes and key points."
        if len(panels) > 1:
            caption = "The joint's response: (a) loops and envelopes; (b) key points A to D."
        sheets["joint"] = Plate(caption, panels, 1, 4.0, "joint")
    if is_corrected(data):
        caption = "Loops as measured, and with the part of the lateral force that P-delta adds."
        caption += " The marks are the first tip at each amplitude."
        sheets["p_delta_loops"] = Plate(caption, [p_delta_loops], 1, 4.0, "cyclic")
    if has_principal_stresses(data):
        caption = "The joint's principal stresses at the key points and at the peaks of the runs."
        sheets["principal_stresses"] = Plate(caption, [principal_stresses], 1, 4.0, "joint")
    # In a column, the models' names would take more room than their curves.
    curves = models.with_curves(data)
    key = "; ".join(f"{count}, {title}" for count, title in enumerate(curves, start=1))
    sheets["model_curves"] = Plate(
        "The models' curves over the measured envelope. Marks are at each curve's peak and end."
        + (f" Curves: {key}." if narrow else ""),
        [partial(models.model_curves, numbered=narrow)] if curves else [],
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
        column_height=5.6,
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
            "Loss of (a) stiffness with amplitude, and (b) strength on repeating an amplitude.",
            [degradation.stiffness, degradation.strength],
            2,
            3.4,
            "degradation",
        )
        sheets["energy"] = Plate(
            "(a) Energy dissipated, and (b) equivalent viscous damping.",
            [degradation.energy, degradation.damping],
            2,
            3.4,
            "degradation",
        )
    return sheets


def _loops_caption(data: ResultData) -> str:
    sentences = ["Loops, with the envelope of each direction and its yield construction."]
    if len(data["runs"]) <= cyclic.MOST_NUMBERED:
        sentences.append("Runs are numbered at their tips.")
    if any("has yielded" in each.name for each in first_events(data, Marks(data))):
        sentences.append('"Has yielded" marks the first DEMEC reading past yield.')
    return " ".join(sentences)


def _directions(
    data: ResultData, runs: Sequence[int] | None, gauges: Sequence[GaugeData]
) -> list[int]:
    ways = (1, -1, staged.UNKNOWN_WAY)
    return [way for way in ways if staged.chosen_stages(data, way, runs, 1, gauges)]


def _strain_sheets(data: ResultData, runs: Sequence[int] | None) -> dict[str, Plate]:
    if not data["gauges"]:
        return {}
    faces, sketched = staged.hoop_faces(data), outline.can_sketch(data)

    typed = [stage for stage in data["stages"] if stage["typed"]]
    tied = not typed or any(stage["run"] for stage in typed)

    def by_run(
        caption: str,
        figure: Panel,
        choices: Sequence[Choice],
        height: float,
        shared: str,
        column_height: float | None = None,
    ) -> Plate:
        panels = [
            partial(figure, **keywords, direction=way, runs=runs)
            for keywords, gauges in choices
            for way in _directions(data, runs, gauges)
        ]
        across = min(2, len(panels) // (len(choices) or 1)) or 1
        caption += _RUNS if tied else ""
        return Plate(caption, panels, across, height, "strains", shared, True, column_height)

    def long_bars(member: str) -> list[Choice]:
        found = staged.bars(data, member).items()
        return [({"bar": on}, gauges) for on, gauges in found if len(gauges) > 1]

    legs: list[Choice] = [
        ({"hoop": hoop, "face": face}, gauges)
        for (hoop, face), gauges in hoops.gauged_legs(data).items()
    ]
    loaded = not typed or any(stage["force"] and hoops.has_signed_load(stage) for stage in typed)
    return {
        "sketch": Plate(
            "The joint in elevation, with the gauges outside its hoops. Hoops are numbered from "
            "the bottom.",
            [sketch.specimen_sketch] if sketched else [],
            1,
            5.5,
            "strains",
            column_height=4.6,
        ),
        "sketch_hoops": Plate(
            "The gauges on the hoops, face by face. Hoops are numbered from the bottom.",
            [partial(sketch.specimen_sketch, face=face) for face in faces if sketched],
            2,
            4.2,
            "strains",
            one_legend=True,
            column_height=4.2,
        ),
        "beam_bars": by_run(
            "Strain along the beam bars at the peaks of runs.",
            bars.beam_bar_strain,
            long_bars("beam"),
            3.4,
            "y",
        ),
        "column_bars": by_run(
            "Strain along the column bars at the peaks of runs.",
            bars.column_bar_strain,
            long_bars("column"),
            3.8,
            "x",
        ),
        "bar_histories": Plate(
            "Strain through the test, at the most strained gauge of a bar.",
            [partial(bars.bar_history, gauge=name) for name in _most_strained(data)],
            2,
            2.6,
            "strains",
            one_legend=True,
        ),
        "hoop_profiles": by_run(
            "Hoop strain over the joint's height. Dashed DEMEC readings include the error from "
            "bowing.",
            hoops.hoop_strain_profile,
            [({"face": face}, gauges) for face, gauges in faces.items()],
            3.8,
            "x",
        ),
        "hoop_legs": by_run(
            "Strain along the hoop legs that have several stations.",
            hoops.hoop_leg_strain,
            legs,
            2.9,
            "y",
        ),
        "bowed_legs": by_run(
            "The hoop legs in plan, one above another, with their outward bow magnified upwards.",
            bows.bowed_legs,
            [({"face": face}, gauges) for face, gauges in bows.bowed_faces(data).items()],
            4.2,
            "",
            column_height=4.2,
        ),
        "column_ties": by_run(
            "Strain in the column's ties above and below the joint. Dashed DEMEC readings include "
            "any error from bowing.",
            ties.column_tie_strain,
            [({"face": face}, gauges) for face, gauges in ties.tie_faces(data).items()],
            3.8,
            "x",
        ),
        "load_hoop_strain": Plate(
            "Load against the hoops' mean strain. Each band spans the hoops during loading."
            + (_RUNS if tied else ""),
            [partial(hoops.load_hoop_strain, face=face, runs=runs) for face in faces if loaded],
            1,
            4.0,
            "strains",
            one_legend=True,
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
    ways = _directions(data, runs, ()) if data["deflections"] else []
    split = any(stage["peak"] and stage["drift_shares"] for stage in data["stages"])
    return {
        "moment_rotation": Plate(
            "Moment at the joint's face against the rotation over each frame.",
            [partial(members.moment_rotation, name=each["name"]) for each in data["rotations"]],
            2,
            2.9,
            "members",
        ),
        "deflected_shapes": Plate(
            "Deflected shapes at the peaks of runs, less the rig's own movement." + _RUNS,
            [partial(members.deflected_shapes, direction=way, runs=runs) for way in ways],
            max(1, len(ways)),
            3.4,
            "members",
            one_legend=True,
        ),
        "drift_split": Plate(
            "Drift at each run's peak, split among the parts that were gauged.",
            [members.drift_split] if split else [],
            1,
            3.2,
            "members",
        ),
    }
