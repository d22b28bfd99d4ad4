"""A power law fitted to the entries, as Kim and LaFave (2009, section 5.1) fitted theirs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from labdata.database.entry import Entry
from labdata.database.exporting import own_headings
from labdata.database.fields import FIELDS, Field
from labdata.database.marks import marks_of, why_unfit
from labdata.database.terms import Term, key_of, numbers
from labdata.database.values import measure, unit_of
from labdata.errors import InputError
from labdata.result.doubts import PINNED
from labdata.result.schema.keys import Row
from reduction import ReductionError, regression
from reduction.arrays import Floats

# Those of their Eq. 5.14.
_USUAL_TERMS = (
    "concrete_strength",
    "in_plane",
    "beam_index",
    "joint_index",
    "eccentricity_factor",
    "out_of_plane",
    "depth_ratio",
    "width_ratio",
    "ash_ratio",
    "spacing_ratio",
)
_OF_THE_JOINT = ("shear_force", "strain_c", "strain_ratio", "stress_c", "stress_ratio")
_ENTANGLED = 10  # a variance inflation that is worth a warning


@dataclass(frozen=True)
class _Sample:
    """The logarithms of the usable entries' values."""

    entries: list[Entry]
    quantity: Floats
    terms: Floats
    left_out: Counter[str]


def fit(
    entries: Sequence[Entry],
    quantity: str,
    terms: Sequence[str],
    keep: Sequence[str],
    step: int | None,
    at: Mapping[str, float | str],
) -> Row:
    """The fit's results. `step` counts from 1."""
    warnings: list[str] = []
    target = Term(quantity, entries)
    if not np.isfinite(target.values(partial(numbers, entries))).any():
        raise InputError(
            f"no entry has {target.name}; choose another with --quantity{_measured(entries)}"
        )
    names = list(terms) or _usual_terms(entries, target, warnings)
    candidates = [Term(name, entries) for name in names]
    fixed = {term.name: term for term in (Term(name, entries) for name in keep)}
    candidates += [term for name, term in fixed.items() if name not in {c.name for c in candidates}]
    names = [term.name for term in candidates]
    kept = [names.index(name) for name in fixed]
    if target.name in names:
        raise InputError(f"{target.name} is both the quantity and a term; take it out of the terms")
    sample = _sample(entries, target, candidates)
    try:
        regression.check_terms(sample.terms, names)
    except ReductionError as error:
        causes = "".join(
            f"\n{n} left out because {why}" for why, n in sample.left_out.most_common(4)
        )
        raise InputError(f"{error}{causes}") from None

    removal = regression.stepwise(sample.terms, sample.quantity, kept)
    if step is not None and not 1 <= step <= len(removal.steps):
        raise InputError(f"there is no step {step}; choose from 1 to {len(removal.steps)}")
    index = None if step is None else step - 1
    chosen = removal.chosen if index is None else index
    posterior = removal.steps[chosen]
    used = [candidates[term] for term in posterior.terms]
    return {
        "quantity": target.name,
        "units": {
            key: unit_of(FIELDS[key])
            for term in (target, *candidates)
            for key in term.keys
            if key in FIELDS and unit_of(FIELDS[key])
        },
        "count": len(sample.entries),
        "left_out": dict(sample.left_out.most_common()),
        "steps": _steps(removal, names),
        "step": chosen + 1,
        **_equation(posterior, target, used),
        "cross_validated_sigma": regression.cross_validated_sigma(
            sample.terms, sample.quantity, kept, index
        ),
        "entries": [
            {"source": entry.identity[0], "name": entry.identity[1], "test": float(np.exp(test))}
            | predicted
            for entry, test, predicted in zip(
                sample.entries, sample.quantity, _predicted(posterior, sample.terms), strict=True
            )
        ],
        "prediction": _at(at, posterior, candidates, sample, warnings) if at else None,
        "warnings": [
            *warnings,
            *_unlike(sample.entries, [target, *used]),
            *_cautions(sample.terms[:, posterior.terms], used),
        ],
    }


def _measured(entries: Sequence[Entry]) -> str:
    """The end of a sentence that offers quantities to fit."""
    keys = [*_OF_THE_JOINT, "peak_force", "ductility", *own_headings(entries)]
    known = [key for key in keys if np.isfinite(numbers(entries, key)).any()]
    return f", such as one of {', '.join(known)}" if known else ""


def _usual_terms(entries: Sequence[Entry], target: Term, warnings: list[str]) -> list[str]:
    """Kim and LaFave's terms or, in a table that has none of them, the table's own columns."""
    measured = target.values(partial(numbers, entries)) > 0

    def usable(key: str) -> bool:
        values = numbers(entries, key)[measured]
        known = values[values > 0]
        return key not in target.keys and 2 * len(known) > len(values) and regression.varies(known)

    for keys in (_USUAL_TERMS, own_headings(entries)):
        if chosen := list(filter(usable, keys)):
            if unused := [key for key in keys if key not in (*chosen, *target.keys)]:
                warnings.append(
                    "These terms were not tried, because they never vary or most entries have no "
                    f"positive value: {', '.join(unused)}."
                )
            return chosen
    raise InputError("the entries have none of Kim and LaFave's terms; choose some with --terms")


def _sample(entries: Sequence[Entry], target: Term, terms: Sequence[Term]) -> _Sample:
    columns = [term.values(partial(numbers, entries)) for term in (target, *terms)]
    reasons: list[str | None] = []
    for row, entry in enumerate(entries):
        objections = (
            _objection(entry, term, column[row])
            for term, column in zip((target, *terms), columns, strict=True)
        )
        reasons.append(next(filter(None, objections), None))
    usable = np.array([reason is None for reason in reasons])
    logs = np.log(np.column_stack(columns)[usable])
    kept = [entry for entry, reason in zip(entries, reasons, strict=True) if reason is None]
    return _Sample(kept, logs[:, 0], logs[:, 1:], Counter(filter(None, reasons)))


def _objection(entry: Entry, term: Term, value: float) -> str | None:
    for key in term.keys:
        if not isinstance(entry.values.get(key), int | float):
            return f"{key} is not given"
        if reason := why_unfit(entry.values, key):
            return reason
    return None if 0 < value < np.inf else f"{term.name} is not positive, so it has no logarithm"


def _steps(removal: regression.Removal, names: Sequence[str]) -> list[Row]:
    return [
        {
            "step": number,
            "terms": [names[term] for term in each.terms],
            "sigma": each.scatter,
            "mean_sigma": each.mean_sigma,
        }
        for number, each in enumerate(removal.steps, start=1)
    ]


def _equation(posterior: regression.Posterior, target: Term, used: Sequence[Term]) -> Row:
    mean, half, deviation = (
        each.tolist() for each in (posterior.mean, posterior.half_widths(), posterior.deviation)
    )
    if abs(mean[0]) + half[0] > 700:
        raise InputError("a term varies too little to determine its exponent; leave it out")
    exponents = [
        {
            "term": term.name,
            "exponent": mean[i],
            "deviation": deviation[i],
            "cov": deviation[i] / abs(mean[i]) if mean[i] else None,
            "interval": [mean[i] - half[i], mean[i] + half[i]],
        }
        for i, term in enumerate(used, start=1)
    ]
    powers = "".join(
        f" * {term.name if term.name.isidentifier() else f'({term.name})'}^{exponent:.4g}"
        for term, exponent in zip(used, mean[1:], strict=True)
    )
    return {
        "equation": f"{target.name} = {np.exp(mean[0]):.4g}{powers}",
        "coefficient": float(np.exp(mean[0])),
        "coefficient_interval": np.exp([mean[0] - half[0], mean[0] + half[0]]).tolist(),
        "exponents": exponents,
        "sigma": posterior.scatter,
        "mean_sigma": posterior.mean_sigma,
        "sigma_interval": list(posterior.sigma_interval),
    }


def _predicted(posterior: regression.Posterior, terms: Floats) -> list[Row]:
    return [
        {"predicted": float(np.exp(mean)), "interval": np.exp([mean - half, mean + half]).tolist()}
        for mean, half in zip(*posterior.predict(terms), strict=True)
    ]


def _at(
    at: Mapping[str, float | str],
    posterior: regression.Posterior,
    terms: Sequence[Term],
    sample: _Sample,
    warnings: list[str],
) -> Row:
    """The prediction for a specimen that is not among the entries."""
    values = {}
    for name, typed in at.items():
        key = key_of(name, sample.entries)
        field = FIELDS.get(key) or Field(key, "ratio", "")
        values[key] = measure(field, typed, unit_of(field))
    needed = dict.fromkeys(key for index in posterior.terms for key in terms[index].keys)
    if lacking := [key for key in needed if key not in values]:
        raise InputError(f"the prediction also needs {', '.join(lacking)}; give each with --at")
    row = np.zeros((1, len(terms)))
    for index in posterior.terms:
        term, fitted = terms[index], np.exp(sample.terms[:, index])
        value = term.values(lambda key: np.array([values[key]]))[0]
        if not 0 < value < np.inf:
            raise InputError(f"the prediction needs a positive {term.name}")
        if not fitted.min() * (1 - 1e-9) <= value <= fitted.max() * (1 + 1e-9):
            warnings.append(
                f"The prediction is an extrapolation: {term.name} is {value:.4g}, and was fitted "
                f"from {fitted.min():.4g} to {fitted.max():.4g}."
            )
        row[0, index] = np.log(value)
    return {"at": values, **_predicted(posterior, row)[0]}


def _unlike(entries: Sequence[Entry], terms: Sequence[Term]) -> list[str]:
    """Warnings of fitted values that were not all found in one way."""
    keys, found = dict.fromkeys(key for term in terms for key in term.keys), []
    for key in keys:
        if count := sum(PINNED in marks_of(entry.values, key) for entry in entries):
            found.append(f"In {count} of the entries, {key} was pinned, not found from the record.")
    any_cycle = sum(each.values.get("ductility_from") == "ultimate_any_cycle" for each in entries)
    if "ductility" in keys and 0 < any_cycle < len(entries):
        found.append(
            f"Ductility is from the ultimate in any cycle in {any_cycle} of the entries, and from "
            "the envelope's in the rest."
        )
    return found


def _cautions(terms: Floats, used: Sequence[Term]) -> list[str]:
    if not used:
        return ["No term explains the quantity significantly, so the equation is a constant."]
    inflations = regression.inflation(terms)
    tied = [term.name for term, each in zip(used, inflations, strict=True) if each > _ENTANGLED]
    if not tied:
        return []
    return [f"The terms {', '.join(tied)} go closely together, so read their exponents as a set."]
