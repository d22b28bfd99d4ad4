"""The few numbers that open the report, the workbook and the command's output."""

import textwrap

from labdata.result.doubts import (
    HOW_TO_CONFIRM,
    LOWER_BOUND,
    NO_SECOND_OPINION,
    OTHER,
    STRONGER,
    Marks,
    doubt_lines,
    joint_sides,
    marked,
    ratio_marks,
)
from labdata.result.parts import Lacking
from labdata.result.quantities import (
    ANY_CYCLE,
    DUCTILITY,
    NORMALISED,
    PEAK_DRIFT,
    PEAK_FORCE,
    TOTALS,
    ULTIMATE,
    ULTIMATE_DRIFT,
    YIELD,
    YIELD_DRIFT,
    Quantity,
    Subject,
)
from labdata.result.rows import (
    ULTIMATE_NAMES,
    any_cycle_differs,
    loaded_directions,
)
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import UltimateKey
from labdata.result.schema.joint import JointSide, KeyPointData
from labdata.result.schema.keys import keys_of
from labdata.units.display import Display, legible
from reduction.directions import DIRECTION_NAMES

_FEW_KEYS = 4
_WIDTH, _HEIGHT = 100, 36  # letters and lines


def display_of(data: ResultData, system: str | None = None) -> Display:
    """In the units asked for, or else the description's."""
    described = (data["description"] or {}).get("report", {}).get("units", "si")
    return Display(data["units"], system or described)


def title(name: str, synthetic: bool) -> str:
    """The specimen's name, which says so if its data are synthetic."""
    return f"{name} (synthetic data)" if synthetic and "synthetic" not in name.lower() else name


def headline(data: ResultData, display: Display) -> list[tuple[str, str]]:
    """Labels and values. Where there are two, the positive direction's comes first."""
    marks, method = Marks(data), data["provenance"]["settings"]["yield_method"]
    lines = {
        "Loading": ", ".join(
            marked(counted(len(data[key]), key[:-1]), marks.words(key))
            for key in ("runs", "cycles", "levels")
        ),
        **_directions(data, display),
        **{each.label: _value(each, Subject(data, method), display) for each in TOTALS},
        **_joint(data, display, marks),
        "Joint stress over √f′c, at C": _value(NORMALISED, Subject(data, method), display),
        "Failure mode": _failure_mode(data, marks),
        "Test / Kim and LaFave, at C": _over_model(data),
    }
    return [(label, value) for label, value in lines.items() if value]


def headline_text(data: ResultData, system: str | None = None) -> str:
    """The headline, the doubts and the warnings as plain text."""
    display = display_of(data, system)
    lines = headline(data, display)
    width = max(len(label) for label, _ in lines)
    return "\n".join(
        [
            title(data["name"], data["synthetic"]),
            *(f"  {label:<{width}}  {value}" for label, value in lines),
            *(f"  Doubt: {legible(line)}" for line in doubt_lines(data, display)),
            *(f"  {line}" for line in after_doubts(data)),
            *(f"  Warning: {warning}" for warning in data["warnings"]),
            *(f"  {line}" for line in switched_off(data)),
        ]
    )


def short_text(data: ResultData) -> str:
    """The same, to fit a screen."""
    lines = [
        part
        for line in headline_text(data).splitlines()
        for part in textwrap.wrap(line, _WIDTH, subsequent_indent="    ")
    ]
    if len(lines) > _HEIGHT:
        doubts, warnings = (
            counted(len(data["doubts"] or []), "doubt"),
            counted(len(data["warnings"]), "warning"),
        )
        lines[_HEIGHT - 1 :] = [
            f"  … There are {doubts} and {warnings} in all; print() shows them."
        ]
    return "\n".join(lines)


def after_doubts(data: ResultData) -> list[str]:
    """What is said once, under the list of doubts or in its place."""
    if data["doubts"] is None:
        return [NO_SECOND_OPINION]
    return [HOW_TO_CONFIRM] if data["doubts"] else []


def switched_off(data: ResultData) -> list[str]:
    """A sentence for each result that the description would have to say more for."""
    return [
        f"Not computed: {each['result']}. To switch on, give {_by_table(each['needs'])}."
        for each in data["switched_off"]
    ]


def _by_table(keys: list[str]) -> str:
    """A long list of keys, with each table of the description named once."""
    if len(keys) <= _FEW_KEYS:
        return ", ".join(keys)
    tables: dict[str, list[str]] = {}
    for key in keys:
        table, _, name = key.rpartition(".")
        tables.setdefault(table, []).append(name)
    return "; ".join(
        (f"[{table}] " if table else "") + ", ".join(names) for table, names in tables.items()
    )


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _value(quantity: Quantity, subject: Subject, display: Display, *more: str) -> str:
    try:
        text = display.text(quantity.find(subject), quantity.kind)
    except Lacking:
        return ""
    return marked(text, [*more, *quantity.marks(subject)])


def _directions(data: ResultData, display: Display) -> dict[str, str]:
    settings, loaded = data["provenance"]["settings"], dict(loaded_directions(data))
    method, basis = settings["yield_method"], settings["ductility_from"]

    def pair(quantity: Quantity, end: UltimateKey | None = None) -> str:
        texts = []
        for way, each in loaded.items():
            short = end and (point := each[end]) and not point["reached"]
            more = ["not reached"] if short else []
            texts.append(_value(quantity, Subject(data, method, way), display, *more))
        return " / ".join(filter(None, texts))

    both = basis != "ultimate" or any(map(any_cycle_differs, loaded.values()))
    return {
        PEAK_FORCE.label: pair(PEAK_FORCE),
        PEAK_DRIFT.label: pair(PEAK_DRIFT),
        f"{YIELD.label} ({method})": pair(YIELD),
        YIELD_DRIFT.label: pair(YIELD_DRIFT),
        f"{ULTIMATE.label} ({settings['ultimate_ratio']:.0%} of peak)": pair(ULTIMATE, "ultimate"),
        ULTIMATE_DRIFT.label: pair(ULTIMATE_DRIFT, "ultimate"),
        ANY_CYCLE.label: pair(ANY_CYCLE, "ultimate_any_cycle") if both else "",
        f"{DUCTILITY.label} ({method})": pair(DUCTILITY),
        "Ductility is from": f"the {ULTIMATE_NAMES[basis]}" if both else "",
    }


def _joint(data: ResultData, display: Display, marks: Marks) -> dict[str, str]:
    """The stronger direction, and the other too where there is something to say of it."""
    sides, lines = joint_sides(data), {}
    for key, side in sides.items():
        keys = [f"{key}.lower_bound", *(f"{key}.key_points.{name}" for name in side["key_points"])]
        alike = side["lower_bound"] == sides[STRONGER]["lower_bound"]
        if key == OTHER and alike and not any(map(marks.words, keys)):
            continue
        subject = "Joint" if key == STRONGER else f"Joint ({DIRECTION_NAMES[side['direction']]})"
        for name in side["key_points"]:
            lines[f"{subject}, point {name}"] = _key_point(key, side, name, display, marks)
        words = marks.words(f"{key}.lower_bound")
        if side["lower_bound"] or words:
            answer = f"no: {side['lower_bound_reason']}" if side["lower_bound"] else "yes"
            lines[f"{subject} gave way"] = marked(answer, words)
    return lines


def _key_point(side_key: str, side: JointSide, name: str, display: Display, marks: Marks) -> str:
    key, point = f"{side_key}.key_points.{name}", side["key_points"][name]
    if not point:
        return marked("not reached" if name == "D" else "none", marks.words(key))
    values = [
        display.text(value, keys_of(KeyPointData)[each].kind)
        for each in ("shear_force" if point["stress"] is None else "stress", "force", "strain")
        if isinstance(value := point.get(each), float) and value
    ]
    words = marks.point_words(key) + (["indistinct"] if point["indistinct"] else [])
    if name == "C" and side["lower_bound"]:
        words.append(LOWER_BOUND)
    return marked(" at ".join(values), words)


def _failure_mode(data: ResultData, marks: Marks) -> str:
    mode, words = data["failure_mode"], marks.words("failure_mode")
    if mode and mode["mode"]:
        return marked(mode["mode"], ["as described" if mode["overruled"] else "proposed", *words])
    return marked("none", words) if words else ""


def _over_model(data: ResultData) -> str:
    model = data["models"].get("kim_lafave")
    if not (model and model["key_points"]):
        return ""
    peak = model["key_points"]["C"]
    return ", ".join(
        marked(f"{ratio:.2f} in {quantity}", ratio_marks(data, "C", quantity))
        for quantity, ratio in (("stress", peak["stress_ratio"]), ("strain", peak["strain_ratio"]))
        if ratio
    )
