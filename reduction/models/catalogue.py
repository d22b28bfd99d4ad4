"""Every model, in the order in which they are reported."""

from dataclasses import replace
from math import inf, isfinite

from reduction import buildable
from reduction.errors import ReductionError
from reduction.models import (
    aci_318_05,
    aci_318_19,
    aci_352r_02,
    aij_1999,
    biddah_ghobarah,
    corley_hanson,
    coverage,
    eurocode_8,
    fema_356,
    ichinose,
    kim_lafave,
    kim_lafave_full,
    kim_lafave_strength,
    mcft,
    nzs_3101_1995,
    parra_montesinos_wight,
    renton,
    teraoka_fujii,
)
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.specimen import Specimen

_MODULES = (
    kim_lafave,
    kim_lafave_full,
    kim_lafave_strength,
    aci_352r_02,
    aci_318_05,
    aci_318_19,
    aij_1999,
    nzs_3101_1995,
    eurocode_8,
    fema_356,
    teraoka_fujii,
    parra_montesinos_wight,
    mcft,
    biddah_ghobarah,
    ichinose,
    corley_hanson,
    renton,
)
MODELS: dict[str, Model] = {model.name: model for module in _MODULES for model in module.MODELS}


def predict(model: Model, specimen: Specimen) -> Prediction:
    """A model's prediction, which is sound, or else `NotApplicable` with the reason.

    A model refuses where its equations have no answer. Any other error is a fault, and propagates.
    """
    if lacking := specimen.lacking(*model.needs):
        raise NotApplicable(f"it needs {', '.join(lacking)}")
    faults = buildable.faults(specimen)
    sound = buildable.without(specimen, *faults)
    found = _despite(faults, model, specimen) if faults else _checked(model, specimen)
    return replace(
        found,
        assumptions=[*found.assumptions, *coverage.assumptions(model, sound)],
        warnings=[*found.warnings, *coverage.warnings(model, sound)],
    )


def _despite(faults: list[buildable.Fault], model: Model, specimen: Specimen) -> Prediction:
    """An answer stands only if it is the same with the impossible values as without them."""
    for fault in faults:
        if set(fault.fields) & set(model.needs):
            raise NotApplicable(fault.text)
    reason = "; ".join(fault.text for fault in faults)
    described, found = (
        _answer_or_reason(model, each) for each in (specimen, buildable.without(specimen, *faults))
    )
    if isinstance(described, str) or isinstance(found, str):
        raise NotApplicable(found if found == described else reason)
    if (found.shear_strength, found.curve) != (described.shear_strength, described.curve):
        raise NotApplicable(reason)
    details = {
        name: detail
        if detail.value == described.details[name].value
        else Detail(detail.label, None, detail.kind, reason)
        for name, detail in found.details.items()
    }
    return replace(found, details=details)


def _answer_or_reason(model: Model, specimen: Specimen) -> Prediction | str:
    try:
        return _checked(model, specimen)
    except NotApplicable as refusal:
        return str(refusal)


def _checked(model: Model, specimen: Specimen) -> Prediction:
    try:
        found = model.predict(specimen)
    except ReductionError as error:
        raise NotApplicable(str(error)) from None
    positive = [found.shear_strength, found.joint_area]
    positive += [value for point in found.key_points.values() for value in point]
    finite = [value for point in found.curve for value in point]
    finite += [detail.value for detail in found.details.values() if detail.value is not None]
    if not all(map(isfinite, finite)) or not all(x is None or 0 < x < inf for x in positive):
        raise NotApplicable("its equations give no finite, positive answer for this specimen")
    return found
