"""The main job: from a description or a log to a result."""

from os import PathLike
from pathlib import Path
from typing import Any

from labdata.errors import InputError
from labdata.logs import says_synthetic
from labdata.pipeline.analysing import checked_analysis, in_length, with_theory
from labdata.pipeline.channels.assembly import assemble
from labdata.pipeline.channels.columns import Logged, as_logged
from labdata.pipeline.channels.health import check_health
from labdata.pipeline.channels.measurements import Measurements, take_measurements
from labdata.pipeline.comparison import acceptance, comparison
from labdata.pipeline.cyclic import cyclic_results
from labdata.pipeline.gauges.layout import key
from labdata.pipeline.gauges.results import gauge_results, no_gauges
from labdata.pipeline.inputs import Inputs, gather_inputs
from labdata.pipeline.joint.results import joint_results
from labdata.pipeline.joint.strength import mark_lower_bounds
from labdata.pipeline.models import model_results
from labdata.pipeline.notes import Notes
from labdata.pipeline.record import build_record
from labdata.pipeline.settling import inherited_doubts, open_doubts
from labdata.pipeline.theory import RigTheory, rig_theory, theory_lines
from labdata.result.result import FORMAT_VERSION, Result
from labdata.units.display import STANDARD_UNITS, compound
from labdata.version import __version__
from reduction import Analysis, ReductionError
from reduction.arrays import Floats


def reduce(
    path: str | PathLike[str],
    force: str | int | None = None,
    displacement: str | int | None = None,
    *,
    force_unit: str | None = None,
    displacement_unit: str | None = None,
    ultimate_ratio: float | None = None,
    yield_method: str | None = None,
    ductility_from: str | None = None,
    format: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    block: int | None = None,
) -> Result:
    """Reduce a test. Nothing is written until the result is saved.

    Parameters
    ----------
    path
        A test description (``.toml``), or a log alone for the cyclic part only.
    force, displacement
        A channel's name, or its column number from 1. Left out, each comes from the description
        or is inferred from the log's units and names.
    force_unit, displacement_unit
        The units of those channels, where the log gives none.
    ultimate_ratio, yield_method, ductility_from
        As in the description's ``[analysis]`` table, which they override.
    format, sheet, encoding, decimal, dates, block
        As for `labdata.read`.

    Raises
    ------
    InputError
        If a file or a setting cannot be used.
    """
    inputs = gather_inputs(
        Path(path),
        channels={
            "force": _given(column=force, unit=force_unit),
            "displacement": _given(column=displacement, unit=displacement_unit),
        },
        log_options=_given(
            format=format, sheet=sheet, encoding=encoding, decimal=decimal, dates=dates, block=block
        ),
        settings=_given(
            ultimate_ratio=ultimate_ratio, yield_method=yield_method, ductility_from=ductility_from
        ),
    )
    try:
        return _reduce(inputs, Path(path))
    except (InputError, ReductionError) as error:
        logs = inputs.description.logs
        place = f"{path} ({logs[0].path})" if inputs.described and len(logs) == 1 else path
        raise InputError(f"{place}: {error}") from None


def _given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _reduce(inputs: Inputs, path: Path) -> Result:
    description, notes = inputs.description, Notes()
    logs, accounts = _assembled(inputs, notes)
    measured = in_length(
        take_measurements(logs, description, notes, _by_hand(inputs)), description, notes
    )
    theory = rig_theory(description, measured)
    settings = with_theory(description.analysis, theory)
    analysis, measured, slips = checked_analysis(measured, description, settings, notes)

    results = cyclic_results(analysis, settings, notes)
    if inputs.described:
        series = _add_specimen_results(results, inputs, measured, analysis, theory, notes)
    else:
        series = {}
        results |= {"joint": None, **no_gauges().keys, "models": {}}
        results |= dict.fromkeys(("theory", "comparison", "acceptance"))
        notes.switch_off("joint shear, key points and models", ["a test description"])

    health = check_health(logs, measured, analysis, slips, notes) if inputs.logs else []
    notes.doubt(*inherited_doubts(results, notes.doubts))
    doubts = open_doubts(results, settings.confirmed, notes)
    force, displacement = measured.force, measured.displacement
    title = inputs.sheet.title.lower() if inputs.sheet else ""
    data = {
        "format_version": FORMAT_VERSION,
        "name": description.specimen.name or path.stem,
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
        "doubts": doubts,
        "warnings": notes.warnings,
        "notes": notes.notes,
        "assumptions": notes.assumptions,
        "switched_off": notes.switched_off,
        "provenance": {
            "inputs": inputs.hashes.result(),
            "version": __version__,
            "settings": {
                "force": force.name,
                "displacement": displacement.name,
                **settings.model_dump(),
            },
        },
        "description": description.model_dump() if inputs.described else None,
        "logs": accounts,
        "health": health,
        **results,
    }
    return Result(data, build_record(measured, analysis, series))


def _add_specimen_results(
    results: dict[str, Any],
    inputs: Inputs,
    measured: Measurements,
    analysis: Analysis,
    theory: RigTheory | None,
    notes: Notes,
) -> dict[str, tuple[Floats, str]]:
    """Add the keys that need a description, and give their series for the record."""
    description, runs = inputs.description, results["runs"]
    joint = joint_results(description, measured, analysis, notes)
    for run, extra in zip(runs, joint.per_run, strict=True):
        run.update(extra)
    gauges = gauge_results(description, inputs.sheet, measured, analysis, joint, runs, notes)
    results |= {"joint": joint.summary, **gauges.keys, "theory": None}
    if theory:
        beam_loaded = description.rig.loaded_at == "beam"
        results["theory"] = theory.summary | theory_lines(theory, gauges.keys, beam_loaded, notes)
    mark_lower_bounds(results, joint.verdicts, description, notes)
    results["models"] = model_results(description, joint.summary, notes)
    results["comparison"] = comparison(results)
    results["acceptance"] = acceptance(description, measured, analysis, notes)
    return joint.series | gauges.series


def _assembled(inputs: Inputs, notes: Notes) -> tuple[list[Logged], list[dict[str, Any]]]:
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
    return logs, [each | fit for each, fit in zip(facts, fitted, strict=True)]


def _by_hand(inputs: Inputs) -> list[str]:
    """The named channels that stand in the sheet of a test that also has a logger."""
    in_sheet = inputs.sheet.columns if inputs.sheet and inputs.logs else {}
    named = inputs.description.channels.named
    return [
        name
        for name, each in named.items()
        if each.log is None and key(str(each.column)) in in_sheet
    ]
