"""The result's `sheet` key: the sheet as it was understood, and what on it was not used."""

from labdata.description import Description
from labdata.pipeline.gauges.doubts import add_doubt, some
from labdata.pipeline.gauges.layout import key
from labdata.pipeline.gauges.sheet import Sheet
from labdata.pipeline.gauges.stage_names import named_zero
from labdata.pipeline.notes import Notes
from labdata.result.schema.gauges import SheetData


def sheet_account(sheet: Sheet, description: Description, notes: Notes) -> SheetData:
    uses = _uses(sheet, description)
    columns = {name: each for name, each in sheet.columns.items() if name in uses}
    idle = [each for name, each in sheet.columns.items() if name not in uses and any(each.texts)]
    unused = [*(f"column {each.name!r}" for each in idle), *sheet.unused]
    if unused:
        notes.note(f"Not used from {sheet.file}: {some(unused, 12)}.")
    if sheet.passed_over:
        notes.warn(
            f"In {sheet.file}, worksheet {some(map(repr, sheet.passed_over))} names gauges, but "
            f"its stages neither follow on from those of {some(map(repr, sheet.worksheets))} nor "
            "add gauges to them. It was not used. Number the stages on through the test, or give "
            "demec.sheet."
        )
    if sheet.mixed_units:
        reason = (
            f"The worksheets of {sheet.file} differ in the unit of {some(sheet.mixed_units)}, and "
            "the first was used for all. Type them in one unit."
        )
        add_doubt(notes, "strains.raw", reason, "demec.sheet")
    return {
        "file": sheet.file,
        "worksheets": sheet.worksheets,
        "zero": _zero(sheet, description, notes),
        "columns": [
            {
                "name": each.name,
                "unit": each.unit or None,
                "use": uses[name],
                "typed": [" / ".join(dict.fromkeys(c.text for c in own)) for own in each.cells],
                "cells": [", ".join(cell.address for cell in own) for own in each.cells],
            }
            for name, each in columns.items()
        ],
        "marks": [
            {
                "cell": mark.address,
                "column": sheet.columns[mark.column].name,
                "stage_index": mark.stage,
                "suspect": mark.suspect,
                "reason": mark.reason,
            }
            for mark in sorted(sheet.marks, key=lambda mark: mark.stage)
        ],
        "unused": unused,
    }


def _uses(sheet: Sheet, description: Description) -> dict[str, str]:
    uses = {key(str(each.column)): "channel" for each in description.all_channels()}
    if not description.logs:  # its force and displacement may have been found by their units
        uses |= {name: "channel" for name, each in sheet.columns.items() if each.unit}
    for gauge in description.gauges:
        if gauge.bowing.bow:
            uses[key(str(gauge.bowing.bow.column))] = "bow"
        for name in (*(gauge.demec or []), *(gauge.bowing.second or [])):
            uses[key(name)] = gauge.name
    if description.demec and description.demec.reference:
        uses[key(description.demec.reference)] = "standard bar"
    for role, column in sheet.roles.items():
        uses |= {name: role for name, each in sheet.columns.items() if each is column}
    return uses


def _zero(sheet: Sheet, description: Description, notes: Notes) -> str | None:
    """As described, or else as the stages' names say."""
    if description.demec and description.demec.zero:
        return description.demec.zero
    if named := named_zero(sheet):
        notes.assume(f"By the stages' names, the zero was read {named} the axial load was applied.")
    return named and f"{named} axial load"
