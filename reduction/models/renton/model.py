"""Renton's theory and his check of the joint's hoops, as a model."""

from dataclasses import replace
from math import isnan

from reduction import joint_shear, steel
from reduction.models.interface import Detail, Model, NotApplicable, Prediction
from reduction.models.renton import joint, strength
from reduction.models.renton.frame import THEORY_NEEDS, Frame, Theory, theory
from reduction.models.renton.profiles import bonded_length
from reduction.section import Section
from reduction.specimen import Bars, Specimen

_HOOP_FIELDS = ("hoops.sets", "hoops.legs", "hoops.diameter", "hoops.yield_strength")
_CRACKED_ALREADY = "axial tension alone cracks the column"


def predict(specimen: Specimen) -> Prediction:
    """The strength is the joint shear that 75% of the hoops carry, with none from the concrete."""
    frame, found = Frame(specimen), theory(specimen)
    column, beam, load = specimen.column, specimen.beam, specimen.axial_load
    area = column.width * column.depth
    shear = _joint_shear(frame, found.ultimate_shear)

    warnings, assumptions, capacity = [], [], None
    if specimen.hoops.absent:
        warnings.append("without hoops, Renton's rule gives the joint no strength")
    elif lacking := specimen.lacking(*_HOOP_FIELDS):
        warnings.append(f"the joint's strength needs {', '.join(lacking)}")
    else:
        capacity = joint.effective_hoop_shear(specimen.hoops.yield_force)
    if not found.cracking_shear:
        warnings.append(_CRACKED_ALREADY)
    if load > strength.balanced_load(frame.column):
        warnings.append("the column is above its balanced load, and crushes before its bars yield")
    assumptions.append(
        "the column's shear is from statics, where Renton takes it as the beam's load, and the "
        "joint's shear is from the beam's cracked elastic lever arm, not lever_arm"
    )
    if frame.interior:
        assumptions.append("a theory for exterior joints is extended to two beams by statics")
    elif isnan(specimen.beam.anchorage):
        assumptions.append("the beam's bars are hooked at the column's far bars")
    assumptions += specimen.anchored_length_assumptions
    if isnan(specimen.tensile_strength):
        assumptions.append("the modulus of rupture is 7.5 √f'c in psi")
    else:
        assumptions.append("tensile_strength is the modulus of rupture of both members")
    if any(map(strength.has_inner_bars, (frame.column, *frame.beams.values()))):
        assumptions.append(
            "a section with inner bars has its strength by strain compatibility, since Renton's "
            "rule that every bar yields is for two rows"
        )

    details = {
        **_loads(found, column.height),
        "joint_shear_at_ultimate": Detail("Joint shear at ultimate", shear, "force"),
        "crack_angle": Detail(
            "Crack angle to the column's axis at ultimate",
            joint.crack_angle(shear / area, load / area),
            "angle",
        ),
        "bond_stress": Detail(
            "Bond stress of the beam's bars at ultimate",
            max(
                _bond_stress(frame, found.ultimate_shear, bars, top=top)
                for top, face in ((True, beam.top_bars), (False, beam.bottom_bars))
                for bars in face.each
            ),
            "stress",
        ),
        "column_ductility": _ductility("column", [frame.column], load),
        "beam_ductility": _ductility("beam", list(frame.beams.values()), 0.0),
        **_hoops(frame, shear, found.ultimate_shear * frame.clear_column),
    }
    return Prediction(capacity, area, details=details, assumptions=assumptions, warnings=warnings)


def _loads(found: Theory, height: float) -> dict[str, Detail]:
    cracking = found.cracking_shear or None
    return {
        "cracking_shear": Detail(
            "Column shear at cracking", cracking, "force", None if cracking else _CRACKED_ALREADY
        ),
        "yield_shear": Detail(
            "Column shear at first yield",
            found.yield_shear,
            "force",
            f"in the {found.yield_member}",
        ),
        "ultimate_shear": Detail("Column shear at ultimate", found.ultimate_shear, "force"),
        "uncracked_stiffness": Detail(
            "Uncracked storey stiffness", found.uncracked_stiffness / height, "stiffness"
        ),
        "cracked_stiffness": Detail(
            "Cracked storey stiffness", found.cracked_stiffness / height, "stiffness"
        ),
    }


def _joint_shear(frame: Frame, column_shear: float) -> float:
    """T - H (B.1.8), with the elastic lever arm averaged over the two ways of bending."""
    arms = [
        1 / sum(layer.area * stress for layer, stress in frame.pulled_bars(top_in_tension=top))
        for top in frame.beams
    ]
    column, length = frame.specimen.column, frame.specimen.beam.length
    shear = joint_shear.joint_shear(
        column_shear, column.height, length, column.depth, sum(arms) / 2
    )
    if shear <= 0:
        raise NotApplicable("the column is too short for the beam to put shear into the joint")
    return shear


def _bond_stress(frame: Frame, column_shear: float, bars: Bars, *, top: bool) -> float:
    """B.2.9. A bar that runs through the joint is pulled at one face and pushed at the other."""
    specimen = frame.specimen

    def stress(*, pulled: bool) -> float:
        way = top == pulled
        moment = frame.beam_load(column_shear, top_in_tension=way) * frame.clear_beam
        depth = specimen.beam.depth - bars.centroid if pulled else bars.centroid
        found = -frame.beam_ratio * moment * frame.unit_stresses[way].at(depth)
        return min(bars.yield_strength, max(-bars.yield_strength, found))

    change = stress(pulled=True) - (stress(pulled=False) if frame.interior else 0.0)
    return steel.bond_stress(change, bars.diameter, bonded_length(specimen, bars))


def _ductility(member: str, sections: list[Section], axial_load: float) -> Detail:
    label = f"Rotational ductility of the {member}"
    try:
        return Detail(label, min(strength.rotational_ductility(s, axial_load) for s in sections))
    except NotApplicable as refusal:
        return Detail(label, None, note=str(refusal))


def _hoops(frame: Frame, shear: float, moment: float) -> dict[str, Detail]:
    specimen, force = frame.specimen, frame.specimen.hoops.yield_force
    in_joint = replace(frame.column, concrete_strength=specimen.concrete_strength)
    ratios = joint.hoop_ratios(
        force, in_joint, specimen.beam.between_bars, specimen.axial_load, shear, moment
    )
    named = {f"method_{method.lower()}": (f"method {method}", ratios[method]) for method in ratios}
    named["rule"] = ("75% rule", joint.effective_hoop_shear(force) / shear)
    lacking = specimen.lacking(*_HOOP_FIELDS)
    details = {}
    for key, (name, ratio) in named.items():
        note = "the joint has no hoops" if specimen.hoops.absent else None
        if lacking:
            ratio, note = None, f"needs {', '.join(lacking)}"
        elif ratio is None:
            note = "the concrete alone carries the shear"
        details[f"hoops_by_{key}"] = Detail(
            f"Hoops provided over required, {name}", ratio, note=note
        )
    return details


MODELS: tuple[Model, ...] = (
    Model(
        "renton",
        "Renton's theory and 75% rule",
        "Renton (1972), 8.3 and Appendix B",
        THEORY_NEEDS,
        predict,
    ),
)
