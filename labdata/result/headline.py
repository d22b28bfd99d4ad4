"""The few numbers that open the report, the workbook and the command's output."""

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
from labdata.result.rows import (
    ULTIMATE_NAMES,
    Data,
    Row,
    any_cycle_differs,
    ductility_ultimate,
    loaded_directions,
)
from labdata.units.display import Display, legible, rounded
from reduction.directions import DIRECTION_NAMES

_FEW_KEYS = 4


def display_of(data: Data, system: str | None = None) -> Display:
    """In the units asked for, or else the description's."""
    described = (data["description"] or {}).get("report", {}).get("units", "si")
    return Display(data["units"], system or described)


def title(data: Data) -> str:
    """The specimen's name, which says so if its data are synthetic."""
    marked = data["synthetic"] and "synthetic" not in data["name"].lower()
    return f"{data['name']} (synthetic data)" if marked else str(data["name"])


def headline(data: Data, display: Display) -> list[tuple[str, str]]:
    """Labels and values. Where there are two, the positive direction's comes first."""
    marks = Marks(data)
    lines = {
        "Loading": ", ".join(
            marked(counted(len(data[key]), key[:-1]), marks.words(key))
            for key in ("runs", "cycles", "levels")
        ),
        **_directions(data, display, marks),
        "Energy dissipated": marked(
            display.text(data["total_energy"], "energy"), marks.words("total_energy")
        ),
        **_joint(data, display, marks),
        "Failure mode": _failure_mode(data, marks),
        "Test / Kim and LaFave, at C": _over_model(data),
    }
    return [(label, value) for label, value in lines.items() if value]


def headline_text(data: Data, system: str | None = None) -> str:
    """The headline, the doubts and the warnings as plain text."""
    display = display_of(data, system)
    lines = headline(data, display)
    width = max(len(label) for label, _ in lines)
    return "\n".join(
        [
            title(data),
            *(f"  {label:<{width}}  {value}" for label, value in lines),
            *(f"  Doubt: {legible(line)}" for line in doubt_lines(data, display)),
            *(f"  {line}" for line in after_doubts(data)),
            *(f"  Warning: {warning}" for warning in data["warnings"]),
            *(f"  {line}" for line in switched_off(data)),
        ]
    )


def after_doubts(data: Data) -> list[str]:
    """What is said once, under the list of doubts or in its place."""
    if data["doubts"] is None:
        return [NO_SECOND_OPINION]
    return [HOW_TO_CONFIRM] if data["doubts"] else []


def switched_off(data: Data) -> list[str]:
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


def _directions(data: Data, display: Display, marks: Marks) -> dict[str, str]:
    settings = data["provenance"]["settings"]
    method, basis = settings["yield_method"], settings["ductility_from"]
    directions = {f"directions.{name}": each for name, each in loaded_directions(data)}

    def ultimates(part: str) -> str:
        return " / ".join(
            marked(
                display.text(each[part]["displacement"], "displacement"),
                ([] if each[part]["reached"] else ["not reached"]) + marks.words(f"{key}.{part}"),
            )
            for key, each in directions.items()
        )

    both = basis != "ultimate" or any(map(any_cycle_differs, directions.values()))
    return {
        "Peak force": " / ".join(
            marked(display.text(each["peak"]["force"], "force"), marks.words(f"{key}.peak"))
            for key, each in directions.items()
        ),
        f"Yield displacement ({method})": " / ".join(
            marked(
                display.text(each["yield"][method]["displacement"], "displacement"),
                marks.words(f"{key}.yield.{method}"),
            )
            for key, each in directions.items()
        ),
        f"Ultimate displacement ({settings['ultimate_ratio']:.0%} of peak)": ultimates("ultimate"),
        "Ultimate in any cycle": ultimates("ultimate_any_cycle") if both else "",
        f"Ductility ({method})": " / ".join(
            marked(
                rounded(each["ductility"][method]),
                ([] if ductility_ultimate(data, each)["reached"] else [LOWER_BOUND])
                + marks.words(f"{key}.ductility.{method}"),
            )
            for key, each in directions.items()
        ),
        "Ductility is from": f"the {ULTIMATE_NAMES[basis]}" if both else "",
    }


def _joint(data: Data, display: Display, marks: Marks) -> dict[str, str]:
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


def _key_point(side_key: str, side: Row, name: str, display: Display, marks: Marks) -> str:
    key, point = f"{side_key}.key_points.{name}", side["key_points"][name]
    if not point:
        return marked("not reached" if name == "D" else "none", marks.words(key))
    kinds = {"stress": "stress", "force": "force", "strain": "strain"}
    if point["stress"] is None:
        kinds = {"shear_force": "joint_force", **kinds}
    values = [display.text(point[each], kind) for each, kind in kinds.items() if point.get(each)]
    words = marks.point_words(key) + (["indistinct"] if point["indistinct"] else [])
    if name == "C" and side["lower_bound"]:
        words.append(LOWER_BOUND)
    return marked(" at ".join(values), words)


def _failure_mode(data: Data, marks: Marks) -> str:
    mode, words = data["failure_mode"], marks.words("failure_mode")
    if mode and mode["mode"]:
        return marked(mode["mode"], ["as described" if mode["overruled"] else "proposed", *words])
    return marked("none", words) if words else ""


def _over_model(data: Data) -> str:
    model = data["models"].get("kim_lafave")
    if not (model and model["applicable"]):
        return ""
    return ", ".join(
        marked(f"{ratio:.2f} in {quantity}", ratio_marks(data, "C", quantity))
        for quantity in ("stress", "strain")
        if (ratio := model["key_points"]["C"][f"{quantity}_ratio"])
    )
