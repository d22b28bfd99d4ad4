"""The keys that need only a force and a displacement."""

from typing import Annotated as A
from typing import Literal, NotRequired

from typing_extensions import TypedDict

from labdata.result.schema.keys import Key, listed, shown

UltimateKey = Literal["ultimate", "ultimate_any_cycle"]
Number = float | None


class RunData(TypedDict):
    """One excursion from zero load to a peak and back. A measure that it lacks is null."""

    run: A[int, shown("Run", "Its number")]
    direction: A[int, listed("Direction", "1 or -1")]
    cycle: A[int | None, shown("Cycle", "The cycle that it is half of")]
    level: A[int | None, listed("Level", "The level that it belongs to")]
    repeat: A[int | None, Key("1 for the first run this way at its level")]
    peak_force: A[float, shown("Peak force", "Its greatest force", "force")]
    force_with_p_delta: NotRequired[
        A[
            Number,
            listed(
                "With P-delta",
                "The force at its farthest point, with the axial load's part",
                "force",
            ),
        ]
    ]
    share_of_peak_force: A[float, shown("Of test peak", "Over that of the test", "percent")]
    share_of_theoretical_load: A[
        Number, shown("Of theoretical load", "Over the ultimate load in theory", "percent")
    ]
    peak_displacement: A[float, shown("Peak displacement", "Its farthest", "displacement")]
    peak_drift: NotRequired[A[Number, shown("Peak drift", "That as a drift ratio", "percent")]]
    displacement_at_peak_force: A[float, Key("Where the force was greatest", "displacement")]
    force_at_peak_displacement: A[float, Key("The force at the farthest point", "force")]
    start_displacement: A[float, Key("Where it began, at zero load", "displacement")]
    ductility: A[Number, shown("Ductility factor", "Peak displacement over that at yield")]
    ductility_from_start: A[Number, shown("From own start", "The same, from where it began")]
    cumulative_ductility: A[Number, listed("Cumulative ductility", "The sum so far")]
    cumulative_ductility_from_start: A[
        Number, listed("Cumulative from own start", "The sum so far")
    ]
    stiffness: A[Number, shown("Stiffness", "Peak force over its travel", "stiffness")]
    share_of_first_stiffness: A[Number, shown("Of first run", "Over the first run's", "percent")]
    share_of_theoretical_stiffness: A[
        Number, shown("Of theoretical stiffness", "Over the cracked stiffness", "percent")
    ]
    loading_stiffness: A[Number, listed("Loading stiffness", "From 25% to 75% load", "stiffness")]
    unloading_stiffness: A[Number, listed("Unloading stiffness", "Down to zero load", "stiffness")]
    zero_displacement_stiffness: A[
        Number, listed("Stiffness about zero", "The slope at zero displacement", "stiffness")
    ]
    strength_ratio: A[Number, listed("Strength ratio", "Peak force over the first at its level")]
    residual_displacement: A[
        Number, listed("Residual displacement", "Where it ended, at zero load", "displacement")
    ]
    residual_drift: NotRequired[
        A[Number, shown("Residual drift", "That as a drift ratio", "percent")]
    ]
    energy: A[float, shown("Energy", "The work done in it", "energy")]
    joint_shear_force: NotRequired[A[Number, listed("Joint shear", "At its peak", "joint_force")]]
    joint_stress: NotRequired[A[Number, listed("Joint stress", "At its peak", "stress")]]
    normalised_stress: NotRequired[
        A[
            Number,
            listed(
                "Over √f′c", "Joint stress over the root of the concrete's strength", "root_stress"
            ),
        ]
    ]
    principal_tension: NotRequired[
        A[Number, listed("Principal tension", "From the joint stress and the axial load", "stress")]
    ]
    principal_compression: NotRequired[
        A[Number, listed("Principal compression", "From the same", "stress")]
    ]
    joint_strain: NotRequired[A[Number, shown("Joint strain", "At its peak", "strain")]]
    residual_joint_strain: NotRequired[
        A[Number, listed("Residual joint strain", "Where it ended, at zero load", "strain")]
    ]
    panel_swelling: NotRequired[A[Number, listed("Swelling", "Mean diagonal strain", "strain")]]
    joint_drift_share: NotRequired[
        A[Number, shown("Joint's share of drift", "At its peak", "percent")]
    ]
    start_sample: A[int, listed("First sample", "Where it begins in the record")]
    peak_sample: A[int, listed("Peak sample", "Where it turns back")]
    end_sample: A[int, listed("Last sample", "Where it ends")]
    complete: A[bool, shown("Complete", "False if the record stops before the load is off")]
    excluded: A[bool, Key("True if the description leaves it out", earlier=False)]


class CycleData(TypedDict):
    """A run and the opposite run after it."""

    cycle: A[int, shown("Cycle", "Its number")]
    level: A[int, shown("Level", "The level that it belongs to")]
    repeat: A[int, shown("Repeat", "1 for the first cycle of its level")]
    first_run: A[int, Key("The number of its first run")]
    second_run: A[int, Key("The number of its second run")]
    amplitude: A[float, shown("Amplitude", "Half the travel from peak to peak", "displacement")]
    drift: NotRequired[A[Number, shown("Drift", "That as a drift ratio", "percent")]]
    secant_stiffness: A[Number, shown("Secant stiffness", "From peak to peak", "stiffness")]
    stiffness_ratio: A[Number, shown("Of first cycle", "Over the first cycle's", "percent")]
    strength_ratio_positive: A[Number, shown("Strength ratio +", "That of its positive run")]
    strength_ratio_negative: A[Number, shown("Strength ratio −", "That of its negative run")]
    energy: A[float, shown("Energy", "The area of its loop", "energy")]
    cumulative_energy: A[float, shown("Cumulative energy", "From the start of the test", "energy")]
    damping: A[Number, shown("Damping", "Equivalent viscous ratio, if it is complete", "percent")]
    energy_ratio: A[
        Number,
        shown(
            "Of elastic-plastic",
            "Energy over that of an elastic-plastic loop through its peaks",
            "percent",
        ),
    ]
    start_sample: A[int, listed("First sample", "Where it begins in the record")]
    end_sample: A[int, listed("Last sample", "Where it ends")]
    complete: A[bool, shown("Complete", "False if the record stops before the load is off")]


class LevelData(TypedDict):
    """The cycles of one amplitude."""

    level: A[int, Key("Its number")]
    amplitude: A[float, Key("The mean of its cycles'", "displacement")]
    drift: NotRequired[A[Number, Key("That as a drift ratio", "percent")]]
    cycles: A[list[int], Key("The numbers of its cycles")]
    runs: A[list[int], Key("The numbers of its runs")]
    start_sample: A[int, Key("Where it begins in the record")]
    end_sample: A[int, Key("Where it ends")]
    trailing: A[bool, Key("True if a larger level came before it")]


class LoadPoint(TypedDict):
    """A point of the envelope."""

    displacement: A[float, shown("Displacement", "With its sign", "displacement")]
    drift: NotRequired[A[Number, shown("Drift", "That as a drift ratio", "percent")]]
    force: A[float, shown("Force", "With its sign", "force")]


class UltimateData(LoadPoint):
    """Where the specimen has lost a set share of its strength."""

    reached: A[bool, Key("If false, this is the last point, and ductility is a lower bound")]
    pinned: A[bool, Key("True if the description gives it", earlier=False)]


class YieldData(LoadPoint):
    """The corner of one method's idealised curve."""

    note: A[str | None, Key("What was done where the method has no answer")]
    pinned: A[bool, Key("True if the description gives it", earlier=False)]


class LoadCurve(TypedDict):
    """Force against displacement."""

    displacement: A[list[float], shown("Displacement", "At each point", "displacement")]
    drift: NotRequired[A[list[float] | None, shown("Drift", "At each point", "percent")]]
    force: A[list[float], shown("Force", "At each point", "force")]


class PeakCurve(LoadCurve):
    """The curve through the peaks of one repeat of every level."""

    repeat: A[int, Key("1 for the first cycles")]


DirectionData = TypedDict(
    "DirectionData",
    {
        "envelope": A[LoadCurve, shown("Envelope", "From the origin, through the first loadings")],
        "peak": A[LoadPoint, shown("Peak force", "The greatest force", "force")],
        "ultimate": A[
            UltimateData, shown("Ultimate displacement", "On the envelope", "displacement")
        ],
        "ultimate_any_cycle": A[
            UltimateData | None,
            shown("Ultimate displacement in any cycle", "Counting repeats too", "displacement"),
        ],
        "yield": A[dict[str, YieldData], shown("Yield displacement", "By method", "displacement")],
        "ductility": A[dict[str, float], shown("Ductility", "Ultimate over yield, by method")],
        "peak_curves": A[list[PeakCurve], Key("One for each repeat")],
    },
)


class CyclicData(TypedDict):
    """A number that is `shown` here also goes to the headline, comparisons and the database."""

    runs: A[list[RunData], Key("In order")]
    cycles: A[list[CycleData], Key("In order")]
    levels: A[list[LevelData], Key("In order")]
    total_energy: A[float, shown("Energy dissipated", "The work done in the whole test", "energy")]
    energy_ratio: A[
        Number,
        shown(
            "Energy over elastic-plastic",
            "Of all complete cycles past yield, together",
            "percent",
            "cycles",
            "total_energy",
            "directions.positive.yield",
            "directions.negative.yield",
        ),
    ]
    directions: A[
        dict[str, DirectionData | None],
        Key("`positive` and `negative`, each null if it was never loaded"),
    ]
