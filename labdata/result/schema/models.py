"""The keys that set the test beside published models."""

from typing import Annotated as A
from typing import NotRequired

from typing_extensions import TypedDict

from labdata.result.schema.cyclic import Number
from labdata.result.schema.joint import Range
from labdata.result.schema.keys import Key, listed, shown


class ModelPoint(TypedDict):
    """One of the points A to D, as a model gives it."""

    stress: A[Number, shown("Model stress", "On the area of the measured stress", "stress")]
    stress_band: NotRequired[A[Range, shown("Stress band", "One σ each way", "stress")]]
    stress_ratio: A[Number, shown("Stress, test / model", "Measured over predicted")]
    strain: A[float, shown("Model strain", "Joint shear strain", "strain")]
    strain_band: NotRequired[A[Range, shown("Strain band", "One σ each way", "strain")]]
    strain_ratio: A[
        Number, shown("Strain, test / model", "Measured over predicted; for FEMA 356, C less B")
    ]
    shear_force: A[float, Key("Horizontal joint shear force", "joint_force")]


class ModelCurve(TypedDict):
    """A model's curve, from the origin."""

    strain: A[list[float], shown("Strain", "At each point", "strain")]
    stress: A[list[Number], shown("Stress", "At each point", "stress")]
    shear_force: A[list[float], shown("Joint shear", "At each point", "joint_force")]


class ModelDetail(TypedDict):
    """A further result of a model."""

    label: A[str, Key("Its name in words")]
    value: A[Number, Key("Null if an input is missing")]
    unit: A[str | None, Key("Null for a ratio or a count")]
    note: A[str | None, Key("What qualifies it")]


class ModelData(TypedDict):
    """One model's answer. If it has none, its numbers are null."""

    title: A[str, shown("Model", "Its name in words")]
    applicable: A[bool, Key("False if it has no answer")]
    reason: A[str | None, Key("Why it has none")]
    missing: A[list[str], Key("The keys of the description that it lacks")]
    shear_strength: A[Number, shown("Strength", "Horizontal joint shear force", "joint_force")]
    shear_stress: A[Number, shown("Stress on the test's area", "At that strength", "stress")]
    strength_ratio: A[Number, shown("Test / model", "Measured over predicted strength")]
    joint_area: A[Number, listed("Own joint area", "By the model's own rule", "area")]
    source: A[str, listed("Source", "Author, year and equation")]
    key_points: A[dict[str, ModelPoint] | None, Key("Those of `A` to `D` that it has")]
    curve: A[ModelCurve | None, Key("Null if it gives only a strength")]
    details: A[dict[str, ModelDetail], Key("By name")]
    assumptions: A[list[str], Key("Choices made for this specimen")]
    warnings: A[list[str], Key("Such as a specimen outside the model's range")]


class TheoryLine(TypedDict):
    """Strain along a bar, or a deflected shape, as theory gives it."""

    kind: A[str, Key("`strain` or `deflection`")]
    on: A[str, Key("The bar or member")]
    stage_index: A[int, Key("The stage's place in `stages`, from 0")]
    position: A[list[float], Key("From the joint's centre", "length")]
    value: A[list[float], Key("At each position, in microstrain or mm")]


class TheoryRotation(TypedDict):
    """An elastic rotation at `yield_force`. It is in proportion at any lesser force."""

    frame: A[str | None, Key("Its name in `rotations`; null for the column's turn at the joint")]
    uncracked: A[float, Key("With uncracked sections", "rotation")]
    cracked: A[float, Key("With cracked sections", "rotation")]


class TheoryData(TypedDict):
    """The members' response by Renton (1972), as the rig would measure it."""

    cracking_force: A[float, Key("At which a member first cracks", "force")]
    yield_force: A[float, Key("At which a member first yields", "force")]
    ultimate_force: A[float, Key("At which a member reaches its strength", "force")]
    yield_member: A[str, Key("`beam` or `column`")]
    uncracked_stiffness: A[float, Key("Of the whole specimen", "stiffness")]
    cracked_stiffness: A[float, Key("Of the whole specimen", "stiffness")]
    yield_displacement: A[float, Key("Yield force over cracked stiffness", "displacement")]
    lines: A[list[TheoryLine], Key("At the first peak each way that is below yield")]
    rotations: A[
        list[TheoryRotation], Key("Of the column, and over each frame with a length", earlier=[])
    ]


class ComparisonData(TypedDict):
    """What was measured, to set beside the models."""

    shear_force: A[float, Key("At point C", "joint_force")]
    peak_reached: A[bool, Key("False if the envelope was still rising at the end")]
    lower_bound: A[bool, Key("True if the joint's strength is more than that")]
    reason: A[str | None, Key("Why it is")]
    hoop_force: A[Number, Key("The greatest at any stage", "joint_force")]
    bond_levels: A[
        dict[str, ModelDetail] | None,
        Key("Of the `beam` and `column` bars at C, by Kim and LaFave's Eq. 4.8"),
    ]


class CriterionData(TypedDict):
    """One criterion of ACI 374.1."""

    name: A[str, shown("Criterion", "`strength`, `energy` or `stiffness`")]
    direction: A[int | None, shown("Direction", "1 or -1; null for the whole cycle")]
    value: A[Number, shown("Value", "The ratio that was measured")]
    limit: A[float, shown("At least", "The least that is allowed")]
    passed: A[bool | None, shown("Met", "Null if the ratio is not defined")]


class AcceptanceData(TypedDict):
    """The check of ACI 374.1."""

    cycle: A[int | None, Key("The cycle that was checked")]
    drift: A[Number, Key("The lesser of its two peak drifts", "percent")]
    criteria: A[list[CriterionData], Key("Empty if no cycle could be checked")]
    passed: A[bool | None, Key("Whether all are met")]
    reason: A[str | None, Key("Why there is no verdict")]


class ModelsData(TypedDict):
    theory: A[TheoryData | None, Key("Null if the members are not described")]
    models: A[dict[str, ModelData], Key("By the model's name; empty for a log alone")]
    comparison: A[ComparisonData | None, Key("Null if the joint's shear is not known")]
    acceptance: A[AcceptanceData | None, Key("Null if the drift is not known")]
