"""The main job: from a description or a log to a result."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from typing import Any, Unpack, cast

from labdata.description.overrides import Described
from labdata.errors import InputError
from labdata.logs import ReadOptions, says_synthetic
from labdata.pipeline.analysing import checked_analysis, in_length, with_theory
from labdata.pipeline.axial_load import with_axial_load
from labdata.pipeline.channels.assembly import assemble
from labdata.pipeline.channels.columns import Logged, as_logged
from labdata.pipeline.channels.fault_search import FaultSearch
from labdata.pipeline.channels.health import check_health
from labdata.pipeline.channels.measurements import take_measurements
from labdata.pipeline.cyclic import cyclic_results
from labdata.pipeline.gauges.layout import key
from labdata.pipeline.inputs import GivenLog, GivenLogs, Inputs, gather_inputs
from labdata.pipeline.notes import Notes
from labdata.pipeline.record import build_record
from labdata.pipeline.reported import add_drifts, unit_drift
from labdata.pipeline.settling import inherited_doubts, open_doubts
from labdata.result.result import FORMAT_VERSION, Result
from labdata.result.schema import FindingsData, LogData, ResultData, SettingsData
from labdata.result.schema.cyclic import UltimateKey
from labdata.result.schema.gauges import no_gauges
from labdata.units.display import STANDARD_UNITS, compound
from labdata.version import __version__
from reduction import ReductionError
from reduction.settings import YieldMethod


def reduce(
    path: Described | GivenLog,
    force: str | int | None = None,
    displacement: str | int | None = None,
    *,
    logs: GivenLogs | None = None,
    overrides: Mapping[str, Any] | None = None,
    force_unit: str | None = None,
    displacement_unit: str | None = None,
    ultimate_ratio: float | None = None,
    yield_method: YieldMethod | None = None,
    ductility_from: UltimateKey | None = None,
    **log_options: Unpack[ReadOptions],
) -> Result:
    """Reduce a test. Nothing is written until the result is saved.

    Parameters
    ----------
    path
        A test description: its file (``.toml``), a mapping of its tables, or a `Description`. Or a
        log alone, for the cyclic part only: its file, a DataFrame or a Dataset.
    force, displacement
        A channel's name, or its column number from 1. Left out, each comes from the description
        or is inferred from the log's units and names.
    logs
        What to read in place of the description's logs: one log, a list of them all, or a mapping
        from the names of some. Each is a DataFrame, a Dataset or a file. Head a DataFrame's
        columns as a file's would be, such as ``"Load (kN)"``.
    overrides
        Values for keys of the description, such as ``{"specimen.beam.lever_arm": "340 mm"}``.
        Entries of a list count from 1, as in ``gauges[2].position``. None takes a key out.
    force_unit, displacement_unit
        The units of those channels, where the log gives none.
    ultimate_ratio, yield_method, ductility_from
        As in the description's ``[analysis]`` table, which they override.
    **log_options
        The keywords of `labdata.read`.

    Raises
    ------
    InputError
        If a file or a setting cannot be used.
    """
    if unknown := log_options.keys() - ReadOptions.__annotations__.keys():
        raise TypeError(f"reduce() got an unexpected keyword argument {unknown.pop()!r}")
    inputs = gather_inputs(
        path,
        logs,
        overrides,
        channels={
            "force": _given(column=force, unit=force_unit),
            "displacement": _given(column=displacement, unit=displacement_unit),
        },
        log_options=_given(**log_options),
        settings=_given(
            ultimate_ratio=ultimate_ratio, yield_method=yield_method, ductility_from=ductility_from
        ),
    )
    try:
        return _reduce(inputs)
    except (InputError, ReductionError) as error:
        raise InputError(f"{inputs.place}: {error}") from None


def _given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _reduce(inputs: Inputs) -> Result:
    description, notes = inputs.description, Notes()
    # Letters in comments reach no result.
    if (encoding := description.origin.guessed_encoding) and not str(
        description.origin.tables
    ).isascii():
        notes.warn(
            f"The description is not UTF-8, and was read as {encoding}. If names look wrong, save "
            "it as UTF-8."
        )
    if description.origin.path and (keys := description.origin.overridden):
        notes.note(f"These keys were not as the description's file has them: {', '.join(keys)}.")
    logs, accounts = _assembled(inputs, notes)
    measured = in_length(
        take_measurements(logs, description, notes, _by_hand(inputs)), description, notes
    )
    description = with_axial_load(description, measured, notes)
    inputs = replace(inputs, description=description)
    theory = None
    if inputs.described:  # a log alone is spared these imports
        from labdata.pipeline.specimen_results import add_specimen_results
        from labdata.pipeline.theory import rig_theory

        theory = rig_theory(description, measured)
    settings = with_theory(description.analysis, theory.summary if theory else None)
    search = FaultSearch(logs)
    # A description may yet name any column as a gauge, which is screened as it is read.
    with nullcontext() if inputs.described else search.meanwhile(measured):
        analysis, measured, slips = checked_analysis(measured, description, settings, notes)

    found: FindingsData = {
        **cyclic_results(analysis, settings, notes),
        "joint": None,
        **no_gauges(),
        "theory": None,
        "models": {},
        "comparison": None,
        "acceptance": None,
    }
    if inputs.described:
        series = add_specimen_results(found, inputs, measured, analysis, theory, notes)
    else:
        series = {}
        notes.switch_off("joint shear, key points and models", ["a test description"])

    add_drifts(found, unit_drift(description, measured))
    health = check_health(search, measured, analysis, slips, notes) if inputs.logs else []
    notes.doubt(*inherited_doubts(found, notes.doubts))
    force, displacement = measured.force, measured.displacement
    title = inputs.sheet.title.lower() if inputs.sheet else ""
    used = {"force": force.name, "displacement": displacement.name, **settings.model_dump()}
    data: ResultData = {
        "format_version": FORMAT_VERSION,
        "name": description.specimen.name or inputs.name,
        "synthetic": description.specimen.synthetic
        or any(map(says_synthetic, inputs.logs))
        or "synthetic data" in title,
        "units": {
            **STANDARD_UNITS,
            "force": force.unit,
            "displacement": displacement.unit,
            "energy": compound(force.unit, "*", displacement.unit),
            "stiffness": compound(force.unit, "/", displacement.unit),
        },
        "doubts": open_doubts(found, settings.confirmed, notes),
        "warnings": notes.warnings,
        "notes": notes.notes,
        "assumptions": notes.assumptions,
        "switched_off": notes.switched_off,
        "provenance": {
            "inputs": inputs.hashes.result(),
            "version": __version__,
            "settings": cast(SettingsData, used),
        },
        "description": description.model_dump() if inputs.described else None,
        "logs": accounts,
        "health": health,
        **found,
    }
    return Result(data, build_record(measured, analysis, series))


def _assembled(inputs: Inputs, notes: Notes) -> tuple[list[Logged], list[LogData]]:
    if inputs.sheet and not inputs.logs:
        return [inputs.sheet.as_logged()], []
    files: list[Logged] = []
    entries, facts = inputs.description.logs, []
    for number, (entry, log) in enumerate(zip(entries, inputs.logs, strict=True), start=1):
        for warning in log.attrs["warnings"]:
            notes.warn(f"{entry.path}: {warning}")
        file = as_logged(log, entry, number, taken=[each.label for each in files])
        files.append(file)
        facts.append(
            {
                "file": entry.path,
                "format": log.attrs["format"],
                "samples": file.base.length,
                "start": log.attrs.get("start"),
                "header": log.attrs["header"],
            }
        )
    logs, fitted = assemble(files, entries, notes)
    return logs, [cast(LogData, each | fit) for each, fit in zip(facts, fitted, strict=True)]


def _by_hand(inputs: Inputs) -> list[str]:
    """The named channels that stand in the sheet of a test that also has a logger."""
    in_sheet = inputs.sheet.columns if inputs.sheet and inputs.logs else {}
    named = inputs.description.channels.named
    return [
        name
        for name, each in named.items()
        if each.log is None and key(str(each.column)) in in_sheet
    ]
