"""Taking a slip out of the displacement, where the record proves one."""

from dataclasses import replace

from labdata.description import Description
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.notes import Notes
from reduction.health import find_faults
from reduction.slips import Slip


def without_slips(
    measured: Measurements, slips: list[Slip], description: Description, notes: Notes
) -> Measurements | None:
    """None if there is nothing to take out, or the description says where the resets are."""
    channels = description.channels.displacement or []
    certain = [slip for slip in slips if slip.certain]
    if not certain or any("resets" in each.model_fields_set for each in channels):
        return None
    signal = measured.displacement
    # A gauge at its limit puts the cycles off centre too, so they prove nothing.
    if any(each.kind == "saturated" for each in find_faults(signal.values, measured.force.values)):
        return None
    values = signal.values.copy()
    for slip in certain:
        values[slip.sample :] -= slip.size
        notes.warn(
            f"{signal.name!r} is jumping at samples {slip.sample} (counted from 0): it steps by "
            f"{slip.size:.3g} {signal.unit} while the load does not, and the cycles after it are "
            "off centre by as much. That was taken as a slip, and removed. Give it resets = "
            f"[{slip.sample}] if you agree, or resets = [] to keep the step."
        )
    return replace(measured, displacement=signal.with_values(values))
