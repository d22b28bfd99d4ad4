"""Which of an entry's values are lower bounds, in doubt, pinned or confirmed."""

import re
from collections.abc import Mapping
from typing import Any

from labdata.database.fields import FIELDS, MARK_COLUMNS, field_named
from labdata.database.specimens import BadValues
from labdata.errors import suggestion
from labdata.result.doubts import IN_DOUBT, LOWER_BOUND

Values = Mapping[str, Any]

BEAM_FAILED = "only the beam failed, so the joint's strength was not reached"
STILL_RISING = "the test ended before the joint's peak"
DID_NOT_GIVE_WAY = "the joint did not give way, so its strength is only a lower bound"

JOINT_STRENGTH = {"shear_force", "stress_c", "stress_ratio"}
JOINT_STRENGTH |= {key for key in FIELDS if key.startswith("ratio_")}
_PEAK_STRAIN = {"strain_c", "strain_ratio"}
_JOINT_CAPACITY = JOINT_STRENGTH | _PEAK_STRAIN


def marks_of(values: Values, key: str) -> list[str]:
    """The marks of one column, with those of the measurement that it is worked out from."""
    alike = next((group for group in (JOINT_STRENGTH, _PEAK_STRAIN) if key in group), {key})
    words = [word for word, column in MARK_COLUMNS.items() if alike & _named(values, column)]
    unsure = key in _JOINT_CAPACITY and "joint_lower_bound" in _named(values, "in_doubt")
    if unsure and IN_DOUBT not in words:
        words.append(IN_DOUBT)
    return [LOWER_BOUND, *words] if why_lower_bound(values, key) else words


def why_lower_bound(values: Values, key: str) -> str | None:
    if key in _JOINT_CAPACITY:
        if values.get("failure_mode") == "B":
            return BEAM_FAILED
        if values.get("peak_reached") is False:
            return STILL_RISING
        return DID_NOT_GIVE_WAY if values.get("joint_lower_bound") else None
    ultimate = {
        "ductility": values.get("ductility_from") or "ultimate",
        "ultimate_displacement": "ultimate",
        "ultimate_any_cycle_displacement": "ultimate_any_cycle",
    }.get(key)
    if ultimate and values.get(f"{ultimate}_reached") is False:
        return f"the test stopped before its ultimate point, so {key} is only a lower bound"
    return None


def why_unfit(values: Values, key: str) -> str | None:
    """Why a score or a fit must leave this value out, if it must."""
    if reason := why_lower_bound(values, key):
        return reason
    return f"{key} is in doubt" if IN_DOUBT in marks_of(values, key) else None


def check_marks(given: Values) -> None:
    """A misspelt column would lose its mark without a word."""
    problems = {
        column: f"{word!r} is not a column; {suggestion(word, FIELDS)}"
        for column in MARK_COLUMNS.values()
        for word in _words(given, column)
        if not field_named(word)
    }
    if problems:
        raise BadValues(problems)


def _named(values: Values, column: str) -> set[str]:
    return {field.key for word in _words(values, column) if (field := field_named(word))}


def _words(values: Values, column: str) -> list[str]:
    return re.findall(r"[^\s,;]+", str(values.get(column) or ""))
