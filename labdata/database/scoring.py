"""Each model's bias θ and scatter σ on the entries (Kim and LaFave 2009, Eq. 5.13)."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from math import log
from typing import Any

import numpy as np

from labdata.database.criteria import DATASETS
from labdata.database.entry import Entry
from labdata.database.fields import POINTS
from labdata.database.marks import BEAM_FAILED, why_unfit
from labdata.errors import InputError, suggestion
from labdata.result.schema.keys import Row
from reduction import regression
from reduction.models.catalogue import MODELS

NO_HOOPS = "without hoops"
_APART = "it has no hoops, and is scored in a group of its own"


def scores(entries: Sequence[Entry], models: Sequence[str], point: str) -> list[Row]:
    """A row for each model's stress, and for its strain if it gives any."""
    if point not in POINTS or len(point) != 1:
        raise InputError(f"there is no key point {point!r}; use A, B, C or D")
    for name in models:
        if name not in MODELS:
            raise InputError(f"there is no model {name!r}; {suggestion(name, MODELS)}")
    return [
        _score(entries, name, quantity, point)
        for quantity in ("stress", "strain")
        for name in dict.fromkeys(models or MODELS)
        if quantity == "stress"
        or name == "kim_lafave"
        or any(point in entry.models[name]["strain"] for entry in entries)
    ]


def _score(entries: Sequence[Entry], model: str, quantity: str, point: str) -> Row:
    found = [(entry, _compared(entry, model, quantity, point)) for entry in entries]
    left_out = Counter(each for _, each in found if isinstance(each, str))
    tests = [(entry, each) for entry, each in found if not isinstance(each, str)]
    # As in their sections 5.3 and 5.4, joints without hoops are kept apart, if there are others.
    overall = [each for each in tests if not each[0].without_hoops] or tests
    left_out[_APART] = len(tests) - len(overall)
    groups = dict(_groups(overall)) | {NO_HOOPS: [each for each in tests if each[0].without_hoops]}
    return {
        "model": model,
        "title": MODELS[model].title,
        "quantity": quantity,
        **_statistics(overall),
        "groups": {name: _statistics(members) for name, members in groups.items() if members},
        "left_out": dict((+left_out).most_common()),
        "entries": [
            {"source": entry.identity[0], "name": entry.identity[1], **each}
            for entry, each in tests
        ],
    }


def _compared(entry: Entry, model: str, quantity: str, point: str) -> Row | str:
    """The test's value, the model's and their ratio, or the reason why there are none."""
    values, answer, key = entry.values, entry.models[model], f"{quantity}_{point.lower()}"
    test, predicted = values.get(key), answer[quantity].get(point)
    if values.get("failure_mode") == "B" and point != "A":
        return BEAM_FAILED
    if reason := why_unfit(values, key):
        return reason
    if test and predicted and quantity == "strain" and MODELS[model].plastic_strain:
        if reason := why_unfit(values, "strain_b"):
            return reason
        if not 0 < values.get("strain_b", 0) < test:
            return "the model's strain is plastic, and needs a strain_b below strain_c"
        test -= values["strain_b"]
    if test and predicted:
        return {"test": test, "predicted": predicted, "ratio": test / predicted}
    stated = values.get(f"{quantity}_ratio")
    if (model, point) == ("kim_lafave", "C"):
        if stated:
            return {"test": None, "predicted": None, "ratio": stated}
        if not test:
            return f"neither {key} nor {quantity}_ratio is given"
    # Whatever else it lacks, an entry with nothing measured is of no use to any model.
    if (test or stated) and (answer["reason"] or not predicted):
        return answer["reason"] or f"the model gives no {quantity} at {point} for it"
    return f"{key} is not given"


def _groups(tests: Sequence[tuple[Entry, Row]]) -> Iterator[tuple[str, list[tuple[Entry, Row]]]]:
    conditions: list[tuple[str, str, Any]] = [
        *((joint, "joint", joint) for joint in ("interior", "exterior", "knee")),
        *((f"mode {mode}", "failure_mode", mode) for mode in ("J", "BJ", "B")),
        *((f"{name} dataset", f"{name}_dataset", True) for name in DATASETS),
        ("eccentric", "eccentric", True),
        ("two transverse beams", "transverse_beams", 2),
    ]
    for name, key, value in conditions:
        yield name, [each for each in tests if each[0].values.get(key) == value]


def _statistics(tests: Sequence[tuple[Entry, Mapping[str, Any]]]) -> Row:
    logs = np.log([each["ratio"] for _, each in tests])
    row: Row = {"count": len(logs), "theta": float(logs.mean()) if len(logs) else None}
    # Kim and LaFave's printed θ fit base 2, though their σ are of the natural logarithm.
    row["theta_base_2"] = row["theta"] / log(2) if len(logs) else None
    if len(logs) < 2:
        reason = "one entry has no scatter" if len(logs) else "no entry can be scored"
        return (
            row | dict.fromkeys(("theta_interval", "sigma", "sigma_interval")) | {"reason": reason}
        )
    posterior = regression.bias(logs)
    half = float(posterior.half_widths()[0])
    return row | {
        "theta_interval": [row["theta"] - half, row["theta"] + half],
        "sigma": posterior.scatter,
        "sigma_interval": list(posterior.sigma_interval),
        "reason": None,
    }
