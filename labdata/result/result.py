"""The result of a reduction, and its saved form."""

import copy
import hashlib
import json
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from labdata.description.loading import report_options
from labdata.errors import InputError
from labdata.result.defaults import with_defaults
from labdata.result.doubts import Marks
from labdata.writing.staging import check_room, recover, staged

FORMAT_VERSION = 1
_HEADER_BYTES = 16_384  # ample for each variable of the record


class Result:
    """A reduced test, in kN, mm, MPa and radians unless `units` says otherwise.

    Made by `labdata.reduce` and `labdata.load`. The tables are DataFrames whose columns are the
    keys of ``results.json``.
    """

    def __init__(self, data: Mapping[str, Any], record: xr.Dataset) -> None:
        # Through JSON, so that a fresh result and a loaded one are the same.
        self._data: dict[str, Any] = json.loads(json.dumps(data, default=_plain, allow_nan=False))
        self._view = with_defaults(self._data)
        self.record = record.assign_attrs(
            format_version=FORMAT_VERSION,
            source="synthetic data" if data["synthetic"] else "measured data",
            results_sha256=_fingerprint(self._data),
        )
        """The reduced series, sample by sample."""

    @property
    def name(self) -> str:
        return str(self._data["name"])

    @property
    def units(self) -> dict[str, str]:
        return dict(self._data["units"])

    @property
    def warnings(self) -> list[str]:
        return list(self._data["warnings"])

    @property
    def doubts(self) -> list[dict[str, Any]]:
        """Each number that a second opinion disputes: about, reason, other_value, settled_by."""
        return copy.deepcopy(self._view["doubts"] or [])

    @property
    def notes(self) -> list[str]:
        """Ordinary things about the test, which call for no action."""
        return list(self._view["notes"])

    @property
    def runs(self) -> pd.DataFrame:
        return pd.DataFrame(self._data["runs"])

    @property
    def cycles(self) -> pd.DataFrame:
        return pd.DataFrame(self._data["cycles"])

    @property
    def levels(self) -> pd.DataFrame:
        return pd.DataFrame(self._data["levels"])

    @property
    def envelopes(self) -> pd.DataFrame:
        """Displacement and force along the envelope of each direction."""
        from labdata.result.rows import envelope_rows

        return pd.DataFrame(envelope_rows(self._data))

    @property
    def ductility(self) -> pd.DataFrame:
        """Yield point and ductility, by direction and method."""
        from labdata.result.rows import ductility_rows

        return pd.DataFrame(ductility_rows(self._view))

    @property
    def stages(self) -> pd.DataFrame:
        """The stages at which gauges are reported."""
        return pd.DataFrame(copy.deepcopy(self._data["stages"]))

    @property
    def strains(self) -> pd.DataFrame:
        """Each gauge at each stage, in microstrain."""
        return pd.DataFrame(self._data["strains"])

    @property
    def key_points(self) -> pd.DataFrame:
        """Points A to D of the stronger direction, by name; empty if the joint was not reduced."""
        joint, marks = self._view["joint"], Marks(self._view)
        found = {
            name: {
                **copy.deepcopy(point),
                "lower_bound": name == "C" and joint["lower_bound"],
                "in_doubt": marks.in_doubt(f"joint.key_points.{name}"),
            }
            for name, point in (joint["key_points"] if joint else {}).items()
            if point
        }
        return pd.DataFrame.from_dict(found, orient="index").rename_axis("point")

    @property
    def view(self) -> Mapping[str, Any]:
        """What `to_dict` gives, without the copy. It must not be changed.

        For a result of an earlier release, it also has stand-ins for the keys added since.
        """
        return MappingProxyType(self._view)

    def to_dict(self) -> dict[str, Any]:
        """A copy of everything that ``results.json`` holds."""
        return copy.deepcopy(self._data)

    def save(
        self,
        folder: str | PathLike[str],
        *,
        units: str | None = None,
        report: bool = True,
        style: str | None = None,
        width: str | None = None,
        vector: str | None = None,
        runs: Sequence[int] | None = None,
    ) -> None:
        """Write the result's files, replacing earlier results only once all are ready.

        ``report=False`` leaves out the report, the workbook and the figures. The other arguments
        shape those, and override the description's ``[report]`` table: `units` ('si' or 'us'),
        `style` ('colour' or 'thesis'), `width` ('page' or 'column'), `vector` ('pdf', 'svg' or
        'none') and the `runs` that strain figures show.
        """
        given = {"units": units, "style": style, "width": width, "vector": vector}
        options = report_options(self._data, {**given, "runs": list(runs) if runs else None})
        with staged(Path(folder)) as stage:
            text = json.dumps(self._data, indent=1)
            (stage / "results.json").write_text(text + "\n", encoding="ascii", newline="\n")
            # HDF5 crashes the process if the disk fills while it writes.
            check_room(stage, self.record.nbytes + _HEADER_BYTES * (1 + len(self.record)))
            self.record.to_netcdf(stage / "record.nc", engine="h5netcdf")
            if report:
                from labdata.report.files import write_report

                write_report(self, stage, options)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return self._data == other._data and self.record.identical(other.record)

    def __repr__(self) -> str:
        from labdata.result.headline import headline_text

        return headline_text(self._view)

    def _repr_html_(self) -> str:
        from labdata.report.page import summary_html

        return summary_html(self._view)


def load(folder: str | PathLike[str]) -> Result:
    """Open a result that `Result.save` or ``labdata reduce`` wrote."""
    folder = Path(folder)
    if folder.name == "results.json":
        folder = folder.parent
    recover(folder)
    path, again = folder / "results.json", "reduce the test again"
    try:
        data = json.loads(path.read_bytes())
        version = data["format_version"]
        if version > FORMAT_VERSION:
            raise InputError(f"{path}: it is from a newer labdata; upgrade to open it")
        path = folder / "record.nc"
        with (
            path.open("rb") as file,
            xr.open_dataset(
                file, engine="h5netcdf", decode_times=False, decode_timedelta=False
            ) as opened,
        ):
            record = opened.load()
        if record.attrs["results_sha256"] != _fingerprint(data):
            raise InputError(
                f"{folder}: results.json was edited, or record.nc is from another test; {again}"
            )
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; give a folder of results") from None
    except (OSError, ValueError, LookupError, TypeError):
        raise InputError(f"{path}: it is damaged or is not labdata's; {again}") from None
    return Result(data, record)


def _plain(value: np.ndarray | np.generic) -> object:
    return value.tolist()


def _fingerprint(data: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()
