"""The result of a reduction, and its saved form."""

import copy
import hashlib
import json
from collections.abc import Mapping, Sequence
from numbers import Integral
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal, cast

import numpy as np
import pandas as pd
import xarray as xr

import labdata.result.rows as rows
from labdata.description.loading import report_options
from labdata.errors import InputError
from labdata.result.defaults import with_defaults
from labdata.result.doubts import Marks
from labdata.result.headline import headline_text, short_text
from labdata.result.schema import DoubtData, ResultData
from labdata.result.schema.cyclic import CycleData, LevelData, LoadCurve, RunData
from labdata.result.schema.gauges import StageData, StrainData
from labdata.result.schema.joint import KeyPointData
from labdata.result.schema.keys import keys_of
from labdata.result.schema.models import ModelData
from labdata.result.series import own_names
from labdata.units.display import Display
from labdata.writing.staging import check_room, recover, staged

FORMAT_VERSION = 1
_HEADER_BYTES = 16_384  # ample for each variable of the record


class Result:
    """A reduced test, in kN, mm, MPa and radians unless `units` says otherwise.

    Made by `labdata.reduce` and `labdata.load`. The tables are DataFrames whose columns are the
    keys of ``results.json``. Each has its columns' units in ``attrs["units"]``.
    """

    def __init__(self, data: Mapping[str, Any], record: xr.Dataset) -> None:
        # Through JSON, so that a fresh result and a loaded one are the same.
        self._data: dict[str, Any] = json.loads(json.dumps(data, default=_plain, allow_nan=False))
        self._view = with_defaults(self._data)
        self._aliases = own_names(self._view, record)
        self.record = record.assign({own: record[name] for own, name in self._aliases.items()})
        """The reduced series, sample by sample. A logged gauge is there by its own name too."""
        self.record.attrs = record.attrs | {
            "format_version": FORMAT_VERSION,
            "source": "synthetic data" if data["synthetic"] else "measured data",
            "results_sha256": _fingerprint(self._data),
        }

    @property
    def name(self) -> str:
        """The specimen's name."""
        return self._view["name"]

    @property
    def units(self) -> dict[str, str]:
        """The unit of each kind of quantity."""
        return dict(self._view["units"])

    @property
    def warnings(self) -> list[str]:
        """What calls for action."""
        return list(self._view["warnings"])

    @property
    def doubts(self) -> list[DoubtData]:
        """Each number that a second opinion disputes: about, reason, other_value, settled_by."""
        return copy.deepcopy(self._view["doubts"] or [])

    @property
    def notes(self) -> list[str]:
        """Ordinary things about the test, which call for no action."""
        return list(self._view["notes"])

    @property
    def assumptions(self) -> list[str]:
        """The choices that were made where the description is silent."""
        return list(self._view["assumptions"])

    @property
    def total_energy(self) -> float:
        """The work done in the whole test, in ``units["energy"]``."""
        return self._view["total_energy"]

    @property
    def runs(self) -> pd.DataFrame:
        """A row for each excursion from zero load to a peak and back."""
        return self._table(self._view["runs"], RunData)

    @property
    def cycles(self) -> pd.DataFrame:
        """A row for each pair of opposite runs."""
        return self._table(self._view["cycles"], CycleData)

    @property
    def levels(self) -> pd.DataFrame:
        """A row for each amplitude of the loading."""
        return self._table(copy.deepcopy(self._view["levels"]), LevelData)

    @property
    def envelopes(self) -> pd.DataFrame:
        """Displacement and force along the envelope of each direction."""
        return self._table(rows.envelope_rows(self._view), LoadCurve)

    @property
    def ductility(self) -> pd.DataFrame:
        """Yield point and ductility, by direction and method."""
        return self._table(rows.ductility_rows(self._view), rows.DuctilityRow)

    @property
    def stages(self) -> pd.DataFrame:
        """The stages at which gauges are reported."""
        return self._table(copy.deepcopy(self._view["stages"]), StageData)

    @property
    def strains(self) -> pd.DataFrame:
        """Each gauge at each stage, in microstrain."""
        return self._table(self._view["strains"], StrainData)

    @property
    def key_points(self) -> pd.DataFrame:
        """Points A to D of the stronger direction, by name; empty if the joint was not reduced."""
        joint, marks = self._view["joint"], Marks(self._view)
        found = {
            name: {
                **copy.deepcopy(point),
                "lower_bound": name == "C" and bool(joint and joint["lower_bound"]),
                "in_doubt": marks.in_doubt(f"joint.key_points.{name}"),
            }
            for name, point in (joint["key_points"] if joint else {}).items()
            if point
        }
        return self._table(list(found.values()), KeyPointData, pd.Index(found, name="point"))

    @property
    def models(self) -> pd.DataFrame:
        """Each model's answer, by the model's name; empty for a log without a description."""
        found = copy.deepcopy(self._view["models"])
        return self._table(list(found.values()), ModelData, pd.Index(found, name="model"))

    def run(self, number: int) -> xr.Dataset:
        """The part of `record` that one run takes. Runs count from 1."""
        return self._part("run", self._view["runs"], number)

    def cycle(self, number: int) -> xr.Dataset:
        """The part of `record` that one cycle takes. Cycles count from 1."""
        return self._part("cycle", self._view["cycles"], number)

    def _part(self, noun: str, spans: Sequence[RunData | CycleData], number: int) -> xr.Dataset:
        if not (isinstance(number, Integral) and 1 <= number <= len(spans)):
            known = f"give a number from 1 to {len(spans)}" if spans else "the test has none"
            raise InputError(f"there is no {noun} {number!r}; {known}")
        first, end = spans[number - 1]["start_sample"], spans[number - 1]["end_sample"] + 1
        return self.record.isel(sample=slice(first, end)).assign_coords(
            sample=np.arange(first, end)
        )

    def _table(
        self, found: Sequence[Mapping[str, Any]], shape: type, index: "pd.Index[Any] | None" = None
    ) -> pd.DataFrame:
        keys, display = keys_of(shape), Display(self._view["units"])
        table = pd.DataFrame(found, index, None if found else list(keys))
        table.attrs["units"] = {
            name: display.stored(keys[name].kind if name in keys else None)
            for name in table.columns
        }
        return table

    @property
    def view(self) -> ResultData:
        """What `to_dict` gives, typed and without the copy. It must not be changed.

        For a result of an earlier release, it also has stand-ins for the keys added since.
        """
        return cast(ResultData, MappingProxyType(self._view))

    def to_dict(self) -> dict[str, Any]:
        """A copy of everything that ``results.json`` holds."""
        return copy.deepcopy(self._data)

    def save(
        self,
        folder: str | PathLike[str],
        *,
        units: Literal["si", "us"] | None = None,
        report: bool = True,
        style: Literal["colour", "thesis"] | None = None,
        width: Literal["page", "column"] | None = None,
        vector: Literal["pdf", "svg", "none"] | None = None,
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
            record = self.record.drop_vars(self._aliases, errors="ignore")
            check_room(stage, record.nbytes + _HEADER_BYTES * (1 + len(record)))
            record.to_netcdf(stage / "record.nc", engine="h5netcdf")
            if report:
                from labdata.report.files import write_report

                write_report(self, stage, options)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return self._data == other._data and self.record.identical(other.record)

    def __str__(self) -> str:
        return headline_text(self._view)

    def __repr__(self) -> str:
        return short_text(self._view)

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
