"""Kim and LaFave's (2009) Appendix A: 341 tests, as ratios to their own two equations."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from labdata.database.criteria import CREDIT
from labdata.database.derivation import refusal
from labdata.database.entry import Entry
from labdata.database.fields import STATED
from labdata.database.marks import marks_of
from labdata.database.values import value_of
from labdata.report.columns import Table
from labdata.result.doubts import LOWER_BOUND, phrases
from labdata.result.peers import APPENDIX_JOINTS, Standing, appendix_rows, standings
from reduction.models.catalogue import MODELS

_RATIOS_ONLY = refusal("the reference holds only ratios to Kim and LaFave's model at C")


@cache
def reference_entries() -> tuple[Entry, ...]:
    entries = []
    for row in appendix_rows():
        cells = {key.replace("first_author", "source"): cell for key, cell in row.items()}
        given = {key: value_of(STATED[key], cell) for key, cell in cells.items() if cell}
        entries.append(Entry(given | {"notes": CREDIT}, models=dict.fromkeys(MODELS, _RATIOS_ONLY)))
    return tuple(entries)


def entry_standings(values: Mapping[str, Any]) -> list[Standing]:
    return standings(
        values.get("joint"),
        values.get("ash_ratio"),
        {quantity: values.get(f"{quantity}_ratio") for quantity in ("stress", "strain")},
        lambda quantity: marks_of(values, f"{quantity}_ratio"),
    )


def appendix_table(entries: Sequence[Entry]) -> Table:
    """Entries in the appendix's own columns, with a last one that credits each."""
    rows = []
    for number, entry in enumerate(entries, start=1):
        values = entry.values
        remark = "synthetic data" if values.get("synthetic") else None
        rows.append(
            [
                number,
                *entry.identity,
                APPENDIX_JOINTS.get(values.get("joint", "")),
                values.get("failure_mode"),
                _two_decimals(values.get("ash_ratio")),
                "Y" if values.get("eccentric") else "N",
                values.get("transverse_beams", 0),
                _two_decimals(values.get("stress_ratio")),
                _two_decimals(values.get("strain_ratio")),
                "; ".join(filter(None, [remark or values.get("notes"), *_remarks(values)])) or None,
            ]
        )
    return Table("Appendix A", [*appendix_rows()[0], "notes"], rows)


def _remarks(values: Mapping[str, Any]) -> list[str]:
    """The appendix has no columns for marks."""
    keys = ("failure_mode", "stress_ratio", "strain_ratio")
    words = {key: marks_of(values, key) for key in keys if values.get(key)}
    bound = any(LOWER_BOUND in each for each in words.values())
    return (["the ratios are lower bounds"] if bound else []) + phrases(words)


def _two_decimals(value: float | None) -> float | None:
    return None if value is None else round(value, 2)
