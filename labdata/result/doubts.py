"""Which numbers of a result are in doubt, pinned or confirmed, and how that is put in words.

A number is known by its dotted key in ``results.json``. A key covers everything under it.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from labdata.result.schema import DoubtData, FindingsData, ResultData
from labdata.result.schema.cyclic import CyclicData, DirectionData, UltimateData, YieldData
from labdata.result.schema.joint import JointSide, KeyPointData, Ordinate
from labdata.result.schema.keys import keys_of
from labdata.units.display import Display, Kind

IN_DOUBT, PINNED, CONFIRMED, LOWER_BOUND = "in doubt", "pinned", "confirmed", "lower bound"
STRONGER, OTHER = "joint", "joint.other_direction"
"""The keys of the joint's two directions."""

HOW_TO_CONFIRM = (
    "If you have checked a number and it is right, list its key, shown in square brackets, under "
    "analysis.confirmed in the description."
)
NO_SECOND_OPINION = (
    "This result was saved without a second opinion on its numbers. Reduce the test again for one."
)

_TOTALS = {name: key for name, key in keys_of(CyclicData).items() if key.label}
_OF_A_DIRECTION = {name: key for name, key in keys_of(DirectionData).items() if key.label}
_WHOLE_TEST = {
    "runs": "the runs",
    "cycles": "the cycles",
    "levels": "the levels",
    **{name: f"the {key.label.lower()}" for name, key in _TOTALS.items()},
    "directions": "the envelopes of both directions",
    "joint": "the joint's response in both directions",
    "failure_mode": "the failure mode",
    "acceptance": "the verdict of ACI 374.1",
    "stages": "the gauges' stages",
    "stages.sample": "the stages' places in the log",
    "strains": "the gauges' strains",
    "strains.raw": "the gauges' readings",
    "strains.corrected": "the strains corrected for bowing",
    "strains.stress": "the steel's stress and yield",
}


class Marks:
    """Answers for any key of one result, as `Result.view` gives it."""

    def __init__(self, data: ResultData) -> None:
        settings = data["provenance"]["settings"]
        self.doubts: list[DoubtData] = data["doubts"] or []
        self._confirmed, self._ductility_from = settings["confirmed"], settings["ductility_from"]
        self.pins = [key for key, point in _points(data) if point and point["pinned"]]

    def in_doubt(self, key: str) -> bool:
        """Whether a doubt covers the key, a part of it, or a number that it was made from."""
        if self.about(key):
            return True
        # A pinned number is the user's, and was made from no other.
        return not self.pinned(key) and any(map(self.in_doubt, self._made_from(key)))

    def about(self, key: str) -> list[DoubtData]:
        """The doubts that cover the key or a part of it, without those that it inherits."""
        return [
            each for each in self.doubts if covers(each["about"], key) or covers(key, each["about"])
        ]

    def pinned(self, key: str) -> bool:
        return any(covers(each, key) for each in self.pins)

    def words(self, key: str) -> list[str]:
        """Those of `PINNED`, `IN_DOUBT` and `CONFIRMED` that hold."""
        sources = self._made_from(key) if ".ductility" in key else []
        words = [PINNED] if any(map(self.pinned, [key, *sources])) else []
        if self.in_doubt(key):
            return [*words, IN_DOUBT]
        confirmed = any(covers(each, key) for each in self._confirmed)
        return words or ([CONFIRMED] if confirmed else [])

    def point_words(self, key: str) -> list[str]:
        """`words` for a key point of the joint. A mark of its strain alone says so."""
        words = self.words(f"{key}.stress")
        return words + [
            f"strain {each}" for each in self.words(f"{key}.strain") if each not in words
        ]

    def remarks(self, named: Mapping[str, str]) -> list[str]:
        """For keys by their names, phrases such as 'ultimate and ductility in doubt'."""
        return phrases({name: self.words(key) for name, key in named.items()})

    def other_value(self, key: str) -> Any:
        """The second opinion's value for exactly this key, if it gave one."""
        values = (each["other_value"] for each in self.doubts if each["about"] == key)
        return next((value for value in values if value is not None), None)

    def _made_from(self, key: str) -> list[str]:
        match key.split("."):
            case ["cycles" | "levels", *_]:
                return ["runs"]
            case [total] if total in _TOTALS:
                return list(_TOTALS[total].rests_on)
            case ["directions", way, "ductility", *method]:
                parts = [".".join(["yield", *method]), self._ductility_from]
            case ["directions", way, "ultimate_any_cycle", *_]:
                parts = ["ultimate"]
            case ["directions", way, "yield", "eeep", *_]:  # it balances areas up to the ultimate
                parts = ["peak", "ultimate"]
            case ["directions", way, "ultimate" | "yield", *_]:
                parts = ["peak"]
            case _:
                return []
        return [f"directions.{way}.{part}" for part in parts]


def covers(wide: str, key: str) -> bool:
    return key == wide or key.startswith(f"{wide}.")


def joint_sides(data: FindingsData) -> dict[str, JointSide]:
    """The joint's directions by their keys, the stronger first."""
    if not (joint := data["joint"]):
        return {}
    return (
        {STRONGER: joint, OTHER: other}
        if (other := joint["other_direction"])
        else {STRONGER: joint}
    )


def ratio_marks(data: ResultData, point: str, quantity: str) -> list[str]:
    """The marks of a ratio of test to model in 'stress' or 'strain', which are its test value's."""
    if not data["joint"]:
        return []
    marks = Marks(data)
    words = marks.words(f"joint.key_points.{point}.{quantity}")
    if point != "C":
        return words
    if marks.in_doubt("joint.lower_bound") and IN_DOUBT not in words:
        words = [*(word for word in words if word != CONFIRMED), IN_DOUBT]
    return [LOWER_BOUND, *words] if data["joint"]["lower_bound"] else words


def marked(text: str, words: Sequence[str]) -> str:
    """A value with its marks, such as 'at least 8.8 MPa (in doubt)'."""
    if LOWER_BOUND in words:
        text = f"at least {text}"
    rest = [word for word in words if word != LOWER_BOUND]
    return f"{text} ({', '.join(rest)})" if rest else text


def phrases(words_by_name: Mapping[str, Sequence[str]]) -> list[str]:
    """A phrase for each mark, which names the numbers that have it."""
    found = {
        word: [name for name, words in words_by_name.items() if word in words]
        for word in (IN_DOUBT, PINNED, CONFIRMED)
    }
    return [f"{listed(names)} {word}" for word, names in found.items() if names]


def name_of(key: str) -> str:
    """A key in plain words. One that has no name stands for itself."""
    if covers(OTHER, key):
        return _joint_name(key.split(".")[2:], "weaker") or key
    match key.split("."):
        case _ if key in _WHOLE_TEST:
            return _WHOLE_TEST[key]
        case ["directions", way]:
            return f"the {way} envelope"
        case ["directions", way, part, *_] if part in _OF_A_DIRECTION:
            return f"the {way} {_OF_A_DIRECTION[part].label.lower()}"
        case ["joint", *parts]:
            return _joint_name(parts, "stronger") or key
    return key


def kind_of(key: str, ordinate: str) -> Kind | None:
    """The kind, as for `Display`, of a doubt's other value. `ordinate` is the joint's."""
    match key.split("."):
        case [total] if total in _TOTALS:
            return _TOTALS[total].kind
        case ["directions", _, part, *_] if part in _OF_A_DIRECTION:
            return _OF_A_DIRECTION[part].kind
        case ["joint", *_, "key_points", _, "strain"]:
            return "strain"
        case ["joint", *_, "key_points", _] | ["joint", *_, "key_points", _, "stress"]:
            return keys_of(KeyPointData)[ordinate].kind
    return None


def ordinate_of(data: ResultData) -> Ordinate:
    return data["joint"]["ordinate"] if data["joint"] else "stress"


def doubt_lines(data: ResultData, display: Display) -> list[str]:
    """A result's doubts as people read them."""
    return folded(data["doubts"] or [], display, ordinate_of(data))


def folded(doubts: Iterable[DoubtData], display: Display, ordinate: str) -> list[str]:
    """A line for each reason, which names all the numbers that it puts in doubt."""
    by_reason: dict[str, list[DoubtData]] = {}
    for doubt in doubts:
        by_reason.setdefault(doubt["reason"], []).append(doubt)
    return [_line(reason, alike, display, ordinate) for reason, alike in by_reason.items()]


def listed(names: Iterable[str]) -> str:
    """Such as 'a, b and c', without repeats."""
    *first, last = dict.fromkeys(names)
    return f"{', '.join(first)} and {last}" if first else last


def _line(reason: str, doubts: Sequence[DoubtData], display: Display, ordinate: str) -> str:
    subject = listed(f"{name_of(each['about'])} [{each['about']}]" for each in doubts)
    return " ".join(
        [f"{subject[0].upper()}{subject[1:]}.", reason, *what_next(doubts, display, ordinate)]
    )


def what_next(doubts: Sequence[DoubtData], display: Display, ordinate: str) -> list[str]:
    """Sentences with the second opinions, and the keys that settle the doubts."""
    sentences = []
    others = [
        (name_of(each["about"]), _text(value, kind_of(each["about"], ordinate), display))
        for each in doubts
        if (value := each["other_value"]) is not None
    ]
    if others:
        values = (text if len(doubts) == 1 else f"{text} for {name}" for name, text in others)
        sentences.append(f"The second opinion is {listed(values)}.")
    if keys := [each["settled_by"] for each in doubts if each["settled_by"]]:
        sentences.append(f"To settle it, give {listed(keys)}.")
    return sentences


def _text(value: Any, kind: Kind | None, display: Display) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) or (kind and isinstance(value, int)):
        return display.text(value, kind) if kind or value % 1 else f"{value:.0f}"
    return str(value)


def _joint_name(parts: list[str], which: str) -> str | None:
    # Where no direction is named, the stronger is meant, as in the headline.
    where = "" if which == "stronger" else f" in the {which} direction"
    match parts:
        case []:
            return f"the joint's response{where}"
        case ["key_points"]:
            return f"the joint's key points{where}"
        case ["key_points", point]:
            return f"the joint's point {point}{where}"
        case ["key_points", point, quantity]:
            return f"the joint's {quantity} at {point}{where}"
        case ["envelope"]:
            return f"the joint's stress-strain curve{where}"
        case ["lower_bound"]:
            return f"whether the joint gave way{where}"
    return None


def _points(
    data: ResultData,
) -> Iterator[tuple[str, UltimateData | YieldData | KeyPointData | None]]:
    """Everything that can be pinned, with its key."""
    for way, direction in data["directions"].items():
        if direction:
            for part in ("ultimate", "ultimate_any_cycle"):
                yield f"directions.{way}.{part}", direction[part]
            for method, at_yield in direction["yield"].items():
                yield f"directions.{way}.yield.{method}", at_yield
    for key, side in joint_sides(data).items():
        for name, point in side["key_points"].items():
            yield f"{key}.key_points.{name}", point
