"""From a result or a description to the files of its spring."""

from os import PathLike
from pathlib import Path
from typing import Any

from labdata.description import Description, load_description
from labdata.description.loading import report_options, saved_description
from labdata.errors import InputError
from labdata.opensees.files import check_name, write_export
from labdata.opensees.measured import measured_spring
from labdata.opensees.modelled import modelled_spring, usable_models
from labdata.opensees.scripts import python_script, tcl_script
from labdata.opensees.spring import Spring
from labdata.opensees.summary import summarise
from labdata.pipeline.notes import Notes
from labdata.result import Result, load
from labdata.result.doubts import covers, folded, ordinate_of
from labdata.result.schema.keys import Row
from labdata.units.display import STANDARD_UNITS, Display


def export_opensees(
    source: Result | str | PathLike[str],
    path: str | PathLike[str],
    *,
    model: str | None = None,
    units: str = "si",
    style: str | None = None,
    width: str | None = None,
    vector: str | None = None,
    replace: bool = False,
) -> dict[str, Any]:
    """Write the joint's Pinching4 spring as an OpenSeesPy script, and return its summary.

    The Tcl commands and, for a measured spring, an overlay figure are written beside the script.

    Parameters
    ----------
    source
        A result or its folder; with `model`, a test description will do.
    path
        The script, whose name ends in ``.py``.
    model
        The name of a model that gives key points, to use in place of the measured ones.
    units
        'si' for moments in kN·m, or 'us' for kip·in.
    style, width, vector
        The figure's look, as in `Result.save`.
    replace
        Replace files that labdata did not write, or that were edited since.
    """
    script, display, notes = Path(path), Display(STANDARD_UNITS, units), Notes()
    check_name(script)
    place = source.name if isinstance(source, Result) else source
    opened = source if isinstance(source, Result) else _open(Path(source))
    data = opened.view if isinstance(opened, Result) else _heading(opened, Path(place))
    options = report_options(data, {"style": style, "width": width, "vector": vector})
    try:
        spring = _spring(opened, model, notes)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None

    summary: Row = {
        "name": data["name"],
        "synthetic": data["synthetic"],
        **summarise(spring, display, notes),
    }
    summary["doubts"], summary["doubt_lines"] = [], []
    if isinstance(opened, Result) and model is None:  # a model takes nothing from the record
        doubts = [each for each in opened.doubts if covers("joint", each["about"])]
        summary |= {
            "doubts": doubts,
            "doubt_lines": folded(doubts, display, ordinate_of(opened.view)),
        }
    beside, reversals = {"tcl": tcl_script(summary).encode()}, []
    if spring.replay:
        from labdata.figures.spring import draw_overlay

        beside |= draw_overlay(spring.replay, spring.key_points, summary, display, options)
        reversals = spring.replay.loops.reversals.tolist()
    written = write_export(script, python_script(summary, reversals), beside, replace=replace)
    return summary | {"files": [str(each) for each in written]}


def _open(path: Path) -> Result | Description:
    if path.suffix.lower() == ".toml":
        return load_description(path)
    if path.is_file() and path.name != "results.json":
        raise InputError(
            f"{path}: give a folder that `labdata reduce` wrote, or a description with --model"
        )
    return load(path)


def _heading(description: Description, path: Path) -> dict[str, Any]:
    """What a result would say of a test that has not been reduced."""
    specimen = description.specimen
    return {
        "name": specimen.name or path.stem,
        "synthetic": specimen.synthetic,
        "description": None,
    }


def _spring(opened: Result | Description, model: str | None, notes: Notes) -> Spring:
    if not isinstance(opened, Result):
        description = opened
    elif saved := opened.view["description"]:
        description = saved_description(saved)
    else:
        raise InputError(
            "it was reduced from a log alone, so nothing is known of the joint. Describe the test "
            "with `labdata init LOG`, and reduce the description."
        )
    if model is not None:
        return modelled_spring(description, model, notes)
    if isinstance(opened, Result):
        return measured_spring(opened, description, notes)
    raise InputError(
        "a description needs --model. For the measured spring, reduce the test and give its "
        f"folder of results. {usable_models(description)}"
    )
