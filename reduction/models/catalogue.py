"""Every model, in the order in which they are reported."""

from math import inf, isfinite

from reduction.errors import ReductionError
from reduction.models import (
    aci_318_05,
    aci_318_19,
    aci_352r_02,
    aij_1999,
    biddah_ghobarah,
    corley_hanson,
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
from reduction.models.interface import Model, NotApplicable, Prediction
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
