"""Choosing entries."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import inf

from labdata.database.criteria import DATASETS, membership
from labdata.database.entry import Entry
from labdata.database.fields import FIELDS, STATED, Field
from labdata.database.terms import key_of
from labdata.database.values import as_text, measure, unit_of, value_of
from labdata.errors import InputError, suggestion

Choices = str | Sequence[str] | None
Bound = float | str | None
Objection = Callable[[Entry], str | None]


def filtered(
    entries: Sequence[Entry],
    choices: Mapping[str, Choices],
    dataset: str | None,
    ranges: Mapping[str, tuple[Bound, Bound]],
) -> tuple[list[Entry], Counter[str]]:
    """The entries that pass, and how many did not for each reason."""
    tests = list(_tests(entries, choices, dataset, ranges))
    reasons = [next(filter(None, (test(entry) for test in tests)), None) for entry in entries]
    kept = [entry for entry, reason in zip(entries, reasons, strict=True) if not reason]
    return kept, Counter(filter(None, reasons))


def _tests(
    entries: Sequence[Entry],
    choices: Mapping[str, Choices],
    dataset: str | None,
    ranges: Mapping[str, tuple[Bound, Bound]],
) -> Iterator[Objection]:
    for key, wanted in choices.items():
        if wanted:
            yield _one_of(STATED[key], [wanted] if isinstance(wanted, str) else wanted)
    if dataset:
        yield _in_dataset(dataset.strip().lower())
    for name, (low, high) in ranges.items():
        yield _within(key_of(name, entries), low, high)


def _one_of(field: Field, wanted: Sequence[str]) -> Objection:
    words = wanted if field.kind == "text" else [w for each in wanted for w in each.split(",")]
    try:
        values = [str(value_of(field, word)) for word in words]
    except InputError as error:
        raise InputError(f"{field.key}: {error}") from None
    folded = {value.casefold() for value in values}

    def objection(entry: Entry) -> str | None:
        if field.key not in entry.values:
            return f"{field.key} is not given"
        chosen = entry.values[field.key].casefold() in folded
        return None if chosen else f"{field.key} is not {' or '.join(values)}"

    return objection


def _in_dataset(dataset: str) -> Objection:
    if dataset not in DATASETS:
        raise InputError(f"there is no dataset {dataset!r}; {suggestion(dataset, DATASETS)}")

    def objection(entry: Entry) -> str | None:
        member, reason = membership(entry.criteria, dataset)
        if member is None:
            return f"it may be in the {dataset} dataset, but {reason}"
        return None if member else f"it is not in the {dataset} dataset"

    return objection


def _within(key: str, low: Bound, high: Bound) -> Objection:
    field = FIELDS.get(key) or Field(key, "ratio", "")
    try:
        least, most = (
            measure(field, bound, unit_of(field)) if as_text(bound) else default
            for bound, default in ((low, -inf), (high, inf))
        )
    except InputError as error:
        raise InputError(f"the range of {key}: {str(error).split('; type')[0]}") from None
    if least > most:
        raise InputError(f"the range of {key} runs backwards; give its lower end first")

    def objection(entry: Entry) -> str | None:
        value = entry.values.get(key)
        if not isinstance(value, int | float):
            return f"{key} is not given"
        return None if least <= value <= most else f"{key} is outside its range"

    return objection
