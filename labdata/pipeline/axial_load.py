"""The column's axial load, where it was logged."""

import numpy as np

from labdata.description import Description
from labdata.errors import InputError
from labdata.pipeline.channels.measurements import Measurements
from labdata.pipeline.notes import Notes

_AGREES = 0.1  # of the greater load


def with_axial_load(description: Description, measured: Measurements, notes: Notes) -> Description:
    """The models take one axial load: that stated, or else that logged at the greatest force."""
    if not measured.axial_load:
        return description
    loads, force = measured.axial_load.values, np.abs(measured.force.values)
    both = np.flatnonzero(np.isfinite(loads) & np.isfinite(force))
    if not len(both):
        notes.warn("The axial load was never logged together with the force, and is not used.")
        return description
    peak = both[np.argmax(force[both])]
    load, stated = float(loads[peak]), description.specimen.axial_load
    when = "at the greatest force"
    if force[peak] < np.nanmax(force):
        when += " at which it was logged"
    if stated is not None:
        if abs(load - stated) > _AGREES * max(abs(load), abs(stated), force[peak]):
            notes.warn(
                f"The axial load was logged as {load:.4g} kN {when}, but the models use the stated "
                f"{stated:.4g} kN. Leave out specimen.axial_load to use the logged one."
            )
        return description
    specimen = description.specimen.model_copy(update={"axial_load": load})
    try:
        specimen.check_axial_load("The logged axial load")
    except InputError as error:
        notes.warn(f"{error}. The models do not use it.")
        return description
    notes.assume(
        f"The models use an axial load of {load:.4g} kN, that {when}. The log runs from "
        f"{np.nanmin(loads):.4g} to {np.nanmax(loads):.4g} kN."
    )
    return description.model_copy(update={"specimen": specimen})
