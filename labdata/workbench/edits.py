"""What each action on a curve or a doubt writes in the description."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from labdata.description.fields import as_list
from labdata.description.forms import entry_at
from labdata.description.keys import Key, steps_of, value_at
from labdata.result import Result
from labdata.result.doubts import OTHER, STRONGER, covers, joint_sides, name_of, ordinate_of
from labdata.result.headline import display_of
from labdata.result.places import named_in
from labdata.result.schema import DoubtData, ResultData
from labdata.units.display import Kind, rounded
from labdata.workbench.channel_edits import channel_name, diagonal_keys
from labdata.workbench.document import Changes
from reduction.directions import DIRECTION_NAMES

Tables = dict[str, Any]
_PINS = {"Yield": "yield_displacement", "Ultimate": "ultimate"}
_EXCLUDE, _EXCLUDE_RUNS = ("analysis", "exclude"), ("analysis", "exclude_runs")
_CONFIRMED = ("analysis", "confirmed")


class Choice(NamedTuple):
    label: str
    changes: Changes


def pins_at(result: Result, sample: int, *, by_strain: bool) -> Iterator[Choice]:
    """What the sample may be pinned as. The envelope supplies each pin's other coordinate."""
    data, at = result.view, result.record.isel(sample=sample)
    displacement = float(at["displacement"])
    if (way := _way(displacement)) and data["directions"][way] and not by_strain:
        for label, name in _PINS.items():
            reach = _written(data, displacement, "displacement")
            yield Choice(label, {("directions", way, name): reach})
    if by_strain:
        way, pin = (
            _way(strain := float(at["joint_strain"])),
            {"strain": _written(data, strain, "strain")},
        )
    elif data["units"]["displacement"] == "mm":
        pin = {"displacement": _written(data, displacement, "displacement")}
    else:
        return
    if way in (DIRECTION_NAMES[side["direction"]] for side in joint_sides(data).values()):
        yield from (Choice(name, _key_point(data, way, name, pin)) for name in "ABCD")


def leave_out(tables: Tables, first: int, last: int) -> Changes:
    return _with_stretches(tables, _EXCLUDE, [(first, last)])


def leave_out_run(tables: Tables, run: int) -> Changes:
    return _added(tables, _EXCLUDE_RUNS, run)


def reset(tables: Tables, channel: Key, moment: int | list[int]) -> Changes:
    return _added(tables, (*channel, "resets"), moment)


def confirm(tables: Tables, doubts: Sequence[DoubtData]) -> Changes:
    return _added(tables, _CONFIRMED, *(each["about"] for each in doubts))


def also_confirmed(data: ResultData, doubts: Sequence[DoubtData]) -> list[DoubtData]:
    """A key is confirmed with all under it, whatever the reason of their doubts."""
    others = (each for each in data["doubts"] or [] if each not in doubts)
    return [other for other in others if any(covers(d["about"], other["about"]) for d in doubts)]


def second_opinions(data: ResultData, doubts: Sequence[DoubtData]) -> Iterator[Choice]:
    """A choice for each other value that the description can pin."""
    for doubt in doubts:
        value, about = doubt["other_value"], doubt["about"]
        if about == "failure_mode" and value in ("J", "BJ", "B"):
            yield Choice(f"Use mode {value}", {("specimen", "failure_mode"): value})
        if not isinstance(value, float) or not value:
            continue
        match about.replace(OTHER, STRONGER).split("."):
            case ["directions", way, "ultimate" | "yield" as part, *_]:
                pin = _written(data, value, "displacement")
                changes: Changes = {("directions", way, _PINS[part.title()]): pin}
            case ["joint", "key_points", name, *rest] if rest == ["strain"] or (
                ordinate_of(data) == "stress"
            ):
                kind: Kind = "strain" if rest == ["strain"] else "stress"
                side = joint_sides(data)[OTHER if covers(OTHER, about) else STRONGER]
                pin, way = _written(data, value, kind), DIRECTION_NAMES[side["direction"]]
                changes = _key_point(data, way, name, {kind: pin})
            case _:
                continue
        yield Choice(f"Use {pin} for {name_of(about)}", changes)


def remedies(doubts: Sequence[DoubtData], tables: Tables) -> Iterator[Choice]:
    """Where a doubt names both a place and a key, the choice of giving the one for the other."""
    keys = settling_keys(doubts, tables)
    samples, runs = named_in(doubts, "sample"), named_in(doubts, "run")
    for key in keys:
        alone = sum(each[-1] == key[-1] for each in keys) == 1
        if key == _EXCLUDE_RUNS and len(runs) == 1 and runs[0][0] == runs[0][1]:
            yield Choice(f"Leave out run {runs[0][0]}", leave_out_run(tables, runs[0][0]))
        elif key[-1] == "exclude" and samples and alone:
            yield Choice("Leave those samples out", _with_stretches(tables, key, samples))
        elif key[-1] == "resets" and samples and alone:
            label = "Take the jump out" if len(samples) == 1 else "Take the jumps out"
            yield Choice(label, _added(tables, key, *(first for first, _ in samples)))


def settling_keys(doubts: Sequence[DoubtData], tables: Tables) -> list[Key]:
    """The keys that settle the doubts, as far as a field can stand for each."""
    found: list[Key] = []
    for key in dict.fromkeys(steps_of(each["settled_by"]) for each in doubts):
        if key[:2] == ("panel", "diagonals") and len(key) == 3:
            found += [(*k, key[2]) for k in diagonal_keys(tables) if value_at(tables, k)]
        elif key[0] == "channels" and len(key) == 3:
            found += [(*k, key[2]) for k in ((*key[:2], 0), (*key[:2], 1)) if value_at(tables, k)]
        elif key[:2] == ("demec", "replaced"):
            listed = range(len(as_list(value_at(tables, key[:2]) or [])))
            found += [(*key[:2], index, *key[2:]) for index in listed if key[2:]]
        elif key[0] == "key_points" and key[-1] in ("A", "B", "C", "D"):
            found += [(*key, "stress"), (*key, "strain")]
        elif key != _CONFIRMED and (entry := entry_at(key)) and not entry.table:
            found += [key] if key[0] not in ("gauges", "logs") else []
    return found


def made_by_hand(tables: Tables) -> Iterator[Choice]:
    """Each pin, omission, reset and confirmation, with what takes it back."""
    for way in ("positive", "negative"):
        for label, name in _PINS.items():
            if (value := value_at(tables, key := ("directions", way, name))) is not None:
                yield Choice(f"{label}, {way}: {value}", {key: None})
    for ways in ((), ("positive",), ("negative",)):
        for name in "ABCD":
            if isinstance(pin := value_at(tables, point := ("key_points", *ways, name)), dict):
                label = ", ".join([f"Point {name}", *ways])
                yield Choice(f"{label}: {', '.join(map(str, pin.values()))}", {point: None})
    lists: dict[Key, str] = {
        _EXCLUDE: "Left out:",
        _EXCLUDE_RUNS: "Left out: run",
        _CONFIRMED: "Confirmed:",
    }
    roles: list[Key] = [
        ("channels", role, i) for role in ("force", "displacement") for i in range(2)
    ]
    gauges = [("gauges", i, "channel") for i in range(len(as_list(tables.get("gauges", []))))]
    for channel in (*roles, *diagonal_keys(tables), *gauges, ("channels", "shear_strain")):
        if given := value_at(tables, channel):
            lists[(*channel, "resets")] = f"Reset of {channel_name(given)} at"
            lists[(*channel, "exclude")] = f"Left out of {channel_name(given)}:"
    for listed, label in lists.items():
        entries = _entries(tables, listed)
        for index, each in enumerate(entries):
            rest = entries[:index] + entries[index + 1 :]
            yield Choice(f"{label} {' to '.join(map(str, as_list(each)))}", {listed: rest or None})


def _added(tables: Tables, key: Key, *more: object) -> Changes:
    listed = _entries(tables, key)
    for each in more:
        if each not in listed:
            listed.append(each)
    return {key: listed}


def _with_stretches(tables: Tables, key: Key, more: Sequence[tuple[int, int]]) -> Changes:
    return {key: [*_entries(tables, key), *map(list, more)]}


def _entries(tables: Tables, key: Key) -> list[Any]:
    """One value may stand for a list of one, and so may one stretch."""
    given = [] if (value := value_at(tables, key)) is None else list(as_list(value))
    lone = key[-1] == "exclude" and not all(isinstance(each, list) for each in given)
    return [given] if lone else given


def _way(value: float) -> str:
    return "positive" if value > 0 else "negative" if value < 0 else ""


def _written(data: ResultData, value: float, kind: Kind) -> str | float:
    """A magnitude as the user would type it, which is bare if the log has no units."""
    display = display_of(data)
    number = rounded(abs(value) * display.scale(kind), 4)
    known = kind != "displacement" or data["units"][kind] in ("mm", "rad")
    return f"{number} {display.unit(kind)}" if known else float(number)


def _key_point(data: ResultData, way: str, name: str, pin: object) -> Changes:
    """It replaces a pin of the same point that names no direction."""
    stronger = data["joint"] and DIRECTION_NAMES[data["joint"]["direction"]] == way
    return {("key_points", way, name): pin, **({("key_points", name): None} if stronger else {})}
