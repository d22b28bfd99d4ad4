"""The series of a result's record."""

from typing import NamedTuple

import xarray as xr

from labdata.result.schema import ResultData
from labdata.units.display import Kind


class Series(NamedTuple):
    label: str
    kind: Kind | None


_USUAL = {
    "time": Series("Time (s)", None),
    "run": Series("Run", None),
    "displacement": Series("Displacement", "displacement"),
    "force": Series("Force", "force"),
    "joint_strain": Series("Joint strain", "strain"),
    "joint_stress": Series("Joint stress", "stress"),
    "joint_shear_force": Series("Joint shear", "joint_force"),
}


def known_series(data: ResultData) -> dict[str, Series]:
    """What each series would be, by its name in ``record.nc``. The user's channels are not here."""
    series = dict(_USUAL)
    for frame in data["rotations"]:
        series[frame["series"]] = Series(f"Rotation, {frame['name']}", "rotation")
        if frame["moment_series"]:
            series[frame["moment_series"]] = Series(f"Moment, {frame['name']}", "moment")
    series |= {g["series"]: Series(g["name"], "microstrain") for g in data["gauges"] if g["series"]}
    return series | {
        "panel_swelling": Series("Swelling", "strain"),
        "force_with_p_delta": Series("Force with P-delta", "force"),
    }


def own_names(data: ResultData, record: xr.Dataset) -> dict[str, str]:
    """The name in ``record.nc`` of each gauge, frame and channel, by its user's name for it."""
    given: list[tuple[str | None, str | None]] = [
        (each["name"], each["series"]) for each in data["gauges"]
    ]
    given += [(each["name"], each["series"]) for each in data["rotations"]]
    given += [(each.attrs.get("long_name"), str(name)) for name, each in record.items()]
    taken = {*record.variables, *record.dims}
    return {own: name for own, name in reversed(given) if own and name and own not in taken}
