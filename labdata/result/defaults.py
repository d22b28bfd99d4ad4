"""Stand-ins for the keys that a result saved by an earlier release lacks."""

from collections.abc import Mapping
from typing import Any

Row = dict[str, Any]


def with_defaults(stored: Mapping[str, Any]) -> Row:
    """The result with every key of this release. `stored` is left as it is.

    `doubts` is None, not empty, where no second opinion was taken.
    """
    provenance = stored["provenance"]
    settings = _filled(provenance["settings"], ductility_from="ultimate", confirmed=[])
    return _filled(stored, doubts=None, notes=[]) | {
        "provenance": provenance | {"settings": settings},
        "directions": {
            name: each and _direction(each) for name, each in stored["directions"].items()
        },
        "joint": stored["joint"] and _joint(stored),
    }


def _filled(stored: Mapping[str, Any], **defaults: Any) -> Row:
    return {**stored, **{key: value for key, value in defaults.items() if key not in stored}}


def _direction(stored: Row) -> Row:
    return _filled(stored, ultimate_any_cycle=None) | {
        "ultimate": _filled(stored["ultimate"], pinned=False),
        "yield": {method: _filled(at, pinned=False) for method, at in stored["yield"].items()},
    }


def _joint(stored: Mapping[str, Any]) -> Row:
    comparison, mode = stored["comparison"], (stored["failure_mode"] or {}).get("mode")
    # The first release also counted a joint that gave way after its beams yielded.
    capped = comparison and comparison["lower_bound"]
    capped = capped and (mode != "BJ" or not comparison["peak_reached"])

    def side(direction: Row) -> Row:
        bound = bool(capped and (mode == "B" or not direction["key_points"]["D"]))
        reason = comparison["reason"] if bound else None
        return _filled(direction, lower_bound=bound, lower_bound_reason=reason)

    other = stored["joint"]["other_direction"]
    return side(stored["joint"]) | {"other_direction": other and side(other)}
