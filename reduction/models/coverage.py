"""What each model makes of the features of a specimen that its source does not have."""

from dataclasses import replace

from reduction.errors import ReductionError
from reduction.models.interface import Model
from reduction.specimen import Specimen

_COUNT_SLAB_BARS = {"aci_352r_02", "eurocode_8", "corley_hanson", "renton"}
_ANALYSE_SECTIONS = {"aci_352r_02", "kim_lafave_full", "renton"}
_OWN_TENSILE_STRENGTH = {
    *("kim_lafave_full", "eurocode_8", "teraoka_fujii", "mcft", "biddah_ghobarah")
}


def assumptions(model: Model, specimen: Specimen) -> list[str]:
    """How a feature was counted, or that it plays no part."""
    beam, found = specimen.beam, []
    if "beam.top_bars.centroid" in model.needs and (
        beam.top_bars.layers or beam.bottom_bars.layers
    ):
        found.append(
            "The distance between the beam's top and bottom bars is that between the centroids "
            "of their areas."
        )
    mixed = {each.yield_strength for each in specimen.hoops.kinds}
    if "hoops.yield_strength" in model.needs and len(mixed) > 1:
        found.append("The hoops' yield strength is the mean of their kinds, weighted by area.")
    if beam.slab_bars and model.name in _COUNT_SLAB_BARS:
        found.append(
            "The slab's bars add to the beam's top bars in bending. Its concrete does not."
        )
    members = {specimen.column.concrete_strength, beam.concrete_strength}
    if members - {None, specimen.concrete_strength}:
        found.append(
            "Each member's section has its own concrete; the joint's is used for the rest."
            if model.name in _ANALYSE_SECTIONS
            else "The joint's concrete is used throughout; the members' own plays no part."
        )
    if specimen.tensile_strength > 0 and model.name in _OWN_TENSILE_STRENGTH:
        found.append(
            "The given tensile_strength is a modulus of rupture and is not used: this model has "
            "its own rule, from f'c."
        )
    return found


def warnings(model: Model, specimen: Specimen) -> list[str]:
    """A sentence for each feature that the model cannot count."""
    found = []
    if specimen.beam.slab_bars and model.name not in _COUNT_SLAB_BARS:
        found.append("The model takes no account of the slab's bars.")
    if specimen.headed_bars:
        found.append("The model has no rule for headed bars, and gives a head no effect.")
    if specimen.plain_bars:
        found.append("The model is for deformed bars, and takes no account of plain bars' slip.")
    if specimen.unlike_beams:
        found.append(
            "The model is for like beams, so it was given the mean of the two."
            + _strength_with_either(model, specimen)
        )
    return found


def _strength_with_either(model: Model, specimen: Specimen) -> str:
    try:
        first, second = (
            model.predict(replace(specimen, beam=beam, unlike_beams=())).shear_strength
            for beam in specimen.unlike_beams
        )
    except ReductionError:
        return ""
    if not (first and second):
        return ""
    change = round(100 * abs(first - second) / min(first, second))
    return f" With one or the other on both sides, its strength differs by {change}%."
