"""The health of every channel of the logs."""

import re
from collections.abc import Sequence
from typing import Any

from labdata.pipeline.columns import Column, Logged
from labdata.pipeline.measurements import Measurements
from labdata.pipeline.notes import Notes
from labdata.progress import tracked
from reduction.health import Fault, find_faults
from reduction.preparation import sample_list, stretches

_COUNTER = re.compile(r"cycle|count|index|step|stage|record|segment|^s/?no|^no\b|ステップ", re.I)
_MOST_PLACES = 50
# Gaps and spikes are reported by the steps that leave them out.
_ADVICE = {
    "stuck": "If it is wrong there, leave those samples out with exclude.",
    "saturated": "If it ran out of range, its peaks there are too low.",
    "jumping": "If the gauge, not the specimen, did that, declare it with resets.",
}


def check_health(
    logs: Sequence[Logged], measured: Measurements, notes: Notes
) -> list[dict[str, Any]]:
    """The result's `health` key. Faults of channels that were used become warnings too."""
    columns, rows = [column for log in logs for column in log.columns], []
    for column in tracked(columns, "Checking the channels", len(columns)):
        used = column in measured.used
        if not used and (column.kind == "time" or _COUNTER.search(column.name)):
            continue
        for fault in _faults(column, measured):
            rows.append(_row(column, used, fault))
            if used and fault.kind in _ADVICE:
                notes.warn(
                    f"{column.name!r} is {fault.kind} at samples {sample_list(fault.samples)} "
                    f"(counted from 0), and was used as it is. {_ADVICE[fault.kind]}"
                )
            elif used and fault.kind == "dead":
                notes.warn(f"{column.name!r} is dead: it never moves by more than its noise.")
    return rows


def _faults(column: Column, measured: Measurements) -> list[Fault]:
    if column in measured.reader.faults:
        return measured.reader.faults[column]
    reference = None
    if column in measured.used or column.base is measured.base:
        is_force = column in measured.force_columns or column.kind == "force"
        reference = (measured.displacement if is_force else measured.force).values
    return find_faults(measured.used.get(column, column.values), reference)


def _row(column: Column, used: bool, fault: Fault) -> dict[str, Any]:
    return {
        "log": column.log,
        "channel": column.name,
        "used": used,
        "fault": fault.kind,
        "count": len(fault.samples),
        "places": stretches(fault.samples)[:_MOST_PLACES],
    }
