"""The spring that a model predicts."""

from collections.abc import Mapping, Sequence

from labdata.description import Description
from labdata.errors import InputError, suggestion
from labdata.opensees.spring import ASSUMED_PINCH, Spring, frame_of
from labdata.pipeline.models import model_results
from labdata.pipeline.notes import Notes
from labdata.pipeline.specimen import missing_keys
from labdata.result.schema.models import ModelData
from reduction import scissors
from reduction.buildable import faults
from reduction.models import biddah_ghobarah, catalogue
from reduction.models.biddah_ghobarah.bond_slip import Curve, SpringPoint
from reduction.models.biddah_ghobarah.element import SPRING_NEEDS
from reduction.models.interface import Point
from reduction.pinching4 import Backbone, Material, Vertex, backbone_through, departure
from reduction.specimen import Specimen

_NOTABLE = 0.005  # of the peak


def modelled_spring(description: Description, model: str, notes: Notes) -> Spring:
    """Through a model's key points. Its one curve of joint shear serves both directions."""
    row = _prediction(description, model)
    points, found = row["key_points"], row["curve"]
    assert points
    assert found
    closing = -1 if description.rig.closing == "negative" else 1
    specimen, arms = frame_of(description, closing, notes)
    for text in row["assumptions"]:
        notes.assume(text)
    for text in row["warnings"]:
        notes.warn(text)
    notes.warn("The model gives a backbone only: the pinching is assumed, with no degradation.")
    if "D" not in points:
        notes.warn("The model has no point D, so the spring loses no more strength than its curve.")

    curve = list(zip(found["strain"], found["shear_force"], strict=True))
    if len({x for x, _ in curve}) < len(curve):
        notes.assume("Each vertical step of the model's curve is spread over 1% of C's rotation.")
    curves = [[(x, y * arm) for x, y in curve] for arm in arms]
    positive, negative = (
        {name: (at["strain"], at["shear_force"] * arm) for name, at in points.items()}
        for arm in arms
    )
    backbones = _backbone(positive, curves[0], notes), _backbone(negative, curves[1], notes)
    materials = {"shear": Material(backbones, ASSUMED_PINCH)}
    if model == "biddah_ghobarah":
        for fault in faults(specimen) if specimen.joint != "interior" else ():
            if "beam.anchorage" in fault.fields:
                raise InputError(f"the bond-slip spring has no answer: {fault.text}")
        shear = [Point(x, y * 1000) for x, y in curve]
        materials["bond slip"], series = _bond_slip(specimen, shear, curves, closing, notes)
        positive, negative = (
            {str(i): (x, y) for i, (x, y) in enumerate(each) if i} for each in series
        )
    source = f"the model {model} ({row['source']})"
    return Spring(source, specimen, arms, materials, (positive, negative))


def usable_models(description: Description) -> str:
    """A sentence that lists the models that give a spring for this specimen."""
    rows = model_results(description, None, Notes())
    if names := [name for name, row in rows.items() if row["key_points"]]:
        return f"These models give key points for this specimen: {', '.join(names)}."
    return (
        "No model gives key points for this specimen yet; `labdata predict` shows what each lacks."
    )


def _prediction(description: Description, model: str) -> ModelData:
    if model not in catalogue.MODELS:
        raise InputError(f"there is no model {model!r}; {suggestion(model, catalogue.MODELS)}")
    row = model_results(description, None, Notes())[model]
    if row["key_points"]:
        return row
    if not row["applicable"]:
        problem = f"has no answer: {row['reason']}."
    else:
        problem = " ".join(["gives no strains, and a spring needs them.", *row["warnings"]])
    raise InputError(f"the model {model} {problem} {usable_models(description)}")


def _backbone(points: Mapping[str, Vertex], curve: Sequence[Vertex], notes: Notes) -> Backbone:
    backbone = backbone_through(points, curve)
    if (gap := departure(backbone, curve)) > _NOTABLE:
        notes.warn(f"Four points follow the model's curve to within {gap:.1%} of its peak.")
    return backbone


def _bond_slip(
    specimen: Specimen,
    shear: Sequence[Point],
    panels: Sequence[Sequence[Vertex]],
    closing: int,
    notes: Notes,
) -> tuple[Material, list[Curve]]:
    """Biddah and Ghobarah's second spring, and each direction's curve of the two in series."""
    if missing := missing_keys(specimen, SPRING_NEEDS):
        raise InputError(f"the bond-slip spring needs {', '.join(missing)}")
    to_centre = scissors.centre_over_face_moment(specimen)
    backbones, series, pinching = [], [], 1.0
    for sign, panel in zip((1, -1), panels, strict=True):
        found = biddah_ghobarah.springs(specimen, top_in_tension=sign == closing, shear_curve=shear)
        slip = tuple(SpringPoint(x, y * to_centre / 1e6) for x, y in found.bond_slip)
        series.append(biddah_ghobarah.in_series(tuple(map(SpringPoint._make, panel)), slip))
        # Unlike top and bottom bars give one corner too many, which a weaker panel never reaches.
        if series[-1][-1].moment < slip[:4][-1].moment:
            slip = slip[:4]
        backbones.append(_backbone({"C": slip[-1]}, slip, notes))
        pinching = min(pinching, found.pinching)
    notes.assume(
        f"The paper's moments are at the column's faces. They were multiplied by {to_centre:.4g} "
        "to act at the joint's centre."
    )
    if specimen.joint == "exterior":
        notes.assume(f"A {'positive' if closing > 0 else 'negative'} rotation pulls the top bars.")
    notes.assume(
        f"Halfway to its target, the bond-slip spring reloads at {pinching:.0%} of the secant's "
        "moment, which is the paper's pinching factor."
    )
    pinch = ASSUMED_PINCH._replace(reload_force=pinching * ASSUMED_PINCH.reload_deformation)
    return Material((backbones[0], backbones[1]), pinch), series
