"""The few numbers that open the report, the workbook and the command's output."""

from labdata.display import Display, rounded
from labdata.report.rows import Data, loaded_directions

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
    directions = [direction for _, direction in loaded_directions(data)]
    settings = data["provenance"]["settings"]
    method = settings["yield_method"]
    bounds = ["" if each["ultimate"]["reached"] else "at least " for each in directions]
    lines = {
        "Loading": ", ".join(
            counted(len(data[key]), key[:-1]) for key in ("runs", "cycles", "levels")
        ),
        "Peak force": " / ".join(
            display.text(each["peak"]["force"], "force") for each in directions
        ),
        f"Yield displacement ({method})": " / ".join(
            display.text(each["yield"][method]["displacement"], "displacement")
            for each in directions
        ),
        f"Ultimate displacement ({settings['ultimate_ratio']:.0%} of peak)": " / ".join(
            display.text(each["ultimate"]["displacement"], "displacement")
            + ("" if each["ultimate"]["reached"] else " (not reached)")
            for each in directions
        ),
        f"Ductility ({method})": " / ".join(
            bound + rounded(each["ductility"][method])
            for bound, each in zip(bounds, directions, strict=True)
        ),
        "Energy dissipated": display.text(data["total_energy"], "energy"),
    }
    return [(label, value) for label, value in (lines | _joint(data, display)).items() if value]


def headline_text(data: Data, system: str | None = None) -> str:
    """The headline and the warnings as plain text."""
    lines = headline(data, display_of(data, system))
    width = max(len(label) for label, _ in lines)
    return "\n".join(
        [
            title(data),
            *(f"  {label:<{width}}  {value}" for label, value in lines),
            *(f"  Warning: {warning}" for warning in data["warnings"]),
            *(f"  {line}" for line in switched_off(data)),
        ]
    )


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
        f"[{table}] " * bool(table) + ", ".join(names) for table, names in tables.items()
    )


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _joint(data: Data, display: Display) -> dict[str, str]:
    lines = {}
    for name, point in (data["joint"]["key_points"] if data["joint"] else {}).items():
        kinds = {"stress": "stress", "force": "force", "strain": "strain"}
        if point and point["stress"] is None:
            kinds = {"shear_force": "joint_force", **kinds}
        values = [
            display.text(point[key], kind)
            for key, kind in kinds.items()
            if point and point.get(key)
        ]
        flags = "".join(f" ({flag})" for flag in ("pinned", "indistinct") if point and point[flag])
        missing = "not reached" if name == "D" else "none"
        lines[f"Joint, point {name}"] = " at ".join(values) + flags if point else missing
    if (mode := data["failure_mode"]) and mode["mode"]:
        lines["Failure mode"] = mode["mode"] + (
            " (as described)" if mode["overruled"] else " (proposed)"
        )
    model = data["models"].get("kim_lafave")
    if model and model["applicable"]:
        peak = model["key_points"]["C"]
        lines["Test / Kim and LaFave, at C"] = ", ".join(
            f"{peak[f'{key}_ratio']:.2f} in {key}"
            for key in ("stress", "strain")
            if peak[f"{key}_ratio"]
        )
    return lines
