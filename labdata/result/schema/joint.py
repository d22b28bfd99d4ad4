"""The keys of the joint's response."""

from typing import Annotated as A
from typing import Literal, NotRequired

from typing_extensions import TypedDict

from labdata.result.schema.cyclic import Number
from labdata.result.schema.keys import Key, shown

Ordinate = Literal["stress", "shear_force", "force"]
Range = list[float]


class KeyPointData(TypedDict):
    """One of the points A to D, as magnitudes."""

    stress: A[Number, shown("Stress", "Joint shear stress", "stress")]
    stress_range: A[Range | None, shown("Stress range", "Where it could as well lie", "stress")]
    normalised_stress: NotRequired[
        A[
            Number,
            shown(
                "Over √f′c", "Joint stress over the root of the concrete's strength", "root_stress"
            ),
        ]
    ]
    principal_tension: NotRequired[
        A[Number, shown("Principal tension", "From the joint stress and the axial load", "stress")]
    ]
    principal_compression: NotRequired[
        A[Number, shown("Principal compression", "From the same", "stress")]
    ]
    shear_force: A[Number, shown("Joint shear", "Horizontal joint shear force", "joint_force")]
    shear_force_range: NotRequired[A[Range, Key("If that is the ordinate", "joint_force")]]
    force: NotRequired[
        A[float, shown("Force", "The applied one, if that is the ordinate", "force")]
    ]
    force_range: NotRequired[A[Range, Key("If that is the ordinate", "force")]]
    strain: A[Number, shown("Strain", "Joint shear strain", "strain")]
    strain_range: A[Range | None, shown("Strain range", "Where it could as well lie", "strain")]
    displacement: A[Number, shown("Displacement", "Where the load was this", "displacement")]
    drift: NotRequired[A[Number, shown("Drift", "That as a drift ratio", "percent")]]
    run: A[int, shown("Run", "The run in which it came")]
    sample: A[int, Key("Its place in the record")]
    stiffness_ratio: A[Number, shown("Stiffness after / before", "Of the lines between the points")]
    drift_share: A[Number, shown("Joint's share of drift", "At this point", "percent")]
    indistinct: A[bool, Key("True where the curve bends gradually; then quote the range")]
    pinned: A[bool, Key("True if the description gives it")]


class JointCurve(TypedDict):
    """The joint's envelope: its strain, and whichever is the ordinate."""

    strain: A[list[float], shown("Strain", "At each point", "strain")]
    stress: NotRequired[A[list[float], shown("Stress", "At each point", "stress")]]
    shear_force: NotRequired[A[list[float], shown("Joint shear", "At each point", "joint_force")]]
    force: NotRequired[A[list[float], shown("Force", "At each point", "force")]]


class JointSide(TypedDict):
    """The joint in one direction."""

    direction: A[int, Key("1 or -1")]
    action: A[str | None, Key("For a knee joint, `closing` or `opening`")]
    basis: A[str, Key("The envelope that the points were found on: `strain` or `displacement`")]
    key_points: A[dict[str, KeyPointData | None], Key("`A` to `D`, each null if there is none")]
    reasons: A[dict[str, str], Key("By point, why it or its strain is null")]
    envelope: A[JointCurve | None, Key("Null without a strain")]
    lower_bound: A[bool, Key("True if the joint did not give way, so it is stronger than C")]
    lower_bound_reason: A[str | None, Key("Why it is")]


class JointData(JointSide):
    """The joint in its stronger direction, and what holds for both."""

    other_direction: A[JointSide | None, Key("The weaker direction")]
    ordinate: A[Ordinate, Key("`stress`; where sizes are missing, `shear_force` or `force`")]
    area: A[Number, Key("What the shear force is divided by", "area")]
    lever_arm: A[Number, Key("Of the beam", "length")]
    peak_swelling: A[Number, Key("The greatest mean strain of the diagonals", "strain")]


def point_c(side: JointSide) -> KeyPointData:
    """The peak, which every direction has."""
    point = side["key_points"]["C"]
    assert point is not None
    return point


def height(point: KeyPointData, ordinate: Ordinate) -> float:
    """A point's value on the joint's ordinate, which is always known."""
    value = point[ordinate]
    assert value is not None
    return value


def height_range(point: KeyPointData) -> Range:
    """The range of that value."""
    return point["stress_range"] or point.get("shear_force_range") or point["force_range"]
