"""The keys that come from gauges on bars, hoops and members."""

from typing import Annotated as A
from typing import NotRequired

from typing_extensions import TypedDict

from labdata.result.schema.cyclic import Number
from labdata.result.schema.keys import Key, listed, shown


class StageData(TypedDict):
    """A moment at which gauges are reported: a row of the sheet, or else the peak of a run."""

    stage: A[int | float | str, shown("Stage", "Its name")]
    typed: A[bool, Key("True if it is the sheet's")]
    run: A[int | None, shown("Run", "The run in which it lies")]
    direction: A[int | None, Key("1 or -1; null if it is not known")]
    sample: A[int | None, listed("Sample", "Its place in the record, if it is tied to one")]
    force: A[Number, shown("Force", "The applied force", "force")]
    displacement: A[Number, shown("Displacement", "Of the loaded point", "displacement")]
    drift: NotRequired[A[Number, shown("Drift", "That as a drift ratio", "percent")]]
    joint_shear_force: A[Number, shown("Joint shear", "Horizontal", "joint_force")]
    hoop_force: A[Number, shown("Hoop force", "In all legs along the load", "joint_force")]
    hoop_share: A[Number, shown("Hoops' share of shear", "Null near zero load", "percent")]
    drift_shares: A[
        dict[str, Number] | None, Key("Of `beam`, `column`, `joint` and `remainder`", "percent")
    ]
    peak: A[bool, listed("Peak of its run", "True if it is the farthest stage of its run")]


class GaugeData(TypedDict):
    """A strain gauge, or a station of DEMEC studs."""

    name: A[str, shown("Gauge", "As described")]
    kind: A[str, shown("Kind", "`demec` or `electric`")]
    on: A[str, shown("On", "The bar or hoop")]
    member: A[str | None, Key("`beam`, `column`, `hoop`, or `tie` for a column's tie")]
    hoop: A[int | None, Key("The hoop's number, from the bottom")]
    face: A[str | None, shown("Face", "Of the joint")]
    along_load: A[bool | None, Key("True for a hoop's leg that counts in the hoop force")]
    position: A[Number, shown("Position", "Along the bar or leg", "length")]
    bowing_method: A[str | None, shown("Bowing removed by", "Null if it was not")]
    shape: A[str | None, shown("Leg's shape", "`arc`, `pinned` or `fixed`; null if not known")]
    span: A[Number, shown("Leg's span", "Between the corners of a leg that bows", "length")]
    usable: A[bool, Key("False if bowing is left in")]
    yield_strain: A[Number, shown("Yield strain", "Of its steel", "microstrain")]
    series: A[str | None, Key("Its name in `record.nc`")]


class StrainData(TypedDict):
    """One gauge at one stage."""

    gauge: A[str, shown("Gauge", "Its name")]
    stage: A[int | float | str, shown("Stage", "Its name")]
    stage_index: A[int, Key("The stage's place in `stages`, from 0")]
    raw: A[Number, shown("As read", "With any bowing in it", "microstrain")]
    first_face: A[Number, listed("First face", "As read, if there are two", "microstrain")]
    second_face: A[Number, listed("Second face", "As read", "microstrain")]
    bowing_error: A[Number, shown("Bowing error", "What bowing adds", "microstrain")]
    bow: A[Number, shown("Bow", "How far the leg has bowed outwards", "length")]
    corrected: A[Number, shown("Corrected", "With bowing removed", "microstrain")]
    corrected_range: A[
        list[float] | None, Key("Its least and greatest, if the shape is not known", "microstrain")
    ]
    bowing_method: A[str | None, Key("How it was removed")]
    strain: A[Number, Key("The value that later results use", "microstrain")]
    stress: A[Number, shown("Stress", "In the steel, from its history", "steel_stress")]
    stress_range: A[
        list[float] | None, Key("Its least and greatest, if the shape is not known", "steel_stress")
    ]
    flag: A[str | None, shown("Remark", "Why a value is missing or unsure")]
    doubts: A[list[str] | None, Key("The keys of the doubts that were raised about it, if any")]


class FirstYield(TypedDict):
    """When a bar or hoop first yielded."""

    on: A[str, shown("Bar or hoop", "As described")]
    member: A[str | None, Key("`beam`, `column` or `hoop`")]
    gauge: A[str, shown("Gauge", "The one that showed it")]
    sense: A[str, shown("In", "`tension` or `compression`")]
    run: A[int | None, shown("Run", "The run in which it was seen")]
    stage: A[int | float | str | None, shown("By stage", "For a DEMEC gauge")]
    after_sample: A[int | None, Key("It came after this sample")]
    sample: A[int | None, shown("Sample", "And by this one")]
    force: A[Number, shown("Force", "The applied force there", "force")]


BondData = TypedDict(
    "BondData",
    {
        "on": A[str, shown("Bar", "As described")],
        "from": A[Number, shown("From", "The position of one gauge", "length")],
        "to": A[Number, shown("To", "And of the next", "length")],
        "stress": A[list[Number], shown("Bond stress", "Between them, at each stage", "stress")],
    },
)


class RotationData(TypedDict):
    """A frame with a pair of gauges."""

    name: A[str, shown("Frame", "As described")]
    member: A[str, Key("The member that it is on")]
    series: A[str, Key("The rotation's name in `record.nc`")]
    moment_series: A[str | None, Key("The moment's name there")]
    rotation: A[list[Number], shown("Rotation", "At each stage", "rotation")]
    moment: A[list[Number] | None, shown("Moment", "At the joint's face, at each stage", "moment")]


class DeflectionData(TypedDict):
    """A dial gauge along a member."""

    member: A[str, shown("Member", "`beam` or `column`")]
    position: A[float, shown("Position", "From the joint's centre", "length")]
    support: A[bool, Key("True if it measures the rig's own movement")]
    deflection: A[list[Number], shown("Deflection", "At each stage, less the rig's", "length")]


class BehindB(TypedDict):
    """The first yield that goes with point B."""

    member: A[str | None, Key("`beam`, `column` or `hoop`")]
    on: A[str | None, Key("The bar or hoop")]
    text: A[str, Key("The same, as a sentence")]


class FailureMode(TypedDict):
    """J: the joint failed. BJ: it failed after the beam yielded. B: only the beam failed."""

    mode: A[str | None, Key("As stated, or else as proposed")]
    proposed: A[str | None, Key("What the gauges show")]
    stated: A[bool, Key("True if the description gives it")]
    overruled: A[bool, Key("True if it is stated, and the gauges do not show the same")]
    beam_yielded: A[bool | None, Key("Null if that could not be seen")]
    evidence: A[list[str], Key("Sentences")]
    point_b: A[BehindB | None, Key("Null without a point B, or without gauges")]


class SheetColumnData(TypedDict):
    """A column of the DEMEC sheet that was used."""

    name: A[str, Key("Its heading")]
    unit: A[str | None, Key("As typed")]
    use: A[str, Key("A gauge's name, or a role such as `load`, `bow` or `standard bar`")]
    typed: A[list[str], Key("What its cells hold, at each stage")]
    cells: A[list[str], Key("Their addresses")]


class SheetMark(TypedDict):
    """A cell that was not simply used."""

    cell: A[str, Key("Its address, such as `H12` or `Tue!H12`")]
    column: A[str, Key("Its heading")]
    stage_index: A[int, Key("The stage's place in `stages`, from 0")]
    suspect: A[bool, Key("True if it should be checked")]
    reason: A[str, Key("What was made of it")]


class SheetData(TypedDict):
    """The DEMEC sheet, as it was understood."""

    file: A[str, Key("Its name")]
    worksheets: A[list[str], Key("Those that were used")]
    zero: A[str | None, Key("`before axial load` or `after axial load`; null if not known")]
    columns: A[list[SheetColumnData], Key("In the sheet's order")]
    marks: A[list[SheetMark], Key("In the order of the stages")]
    unused: A[list[str], Key("Worksheets, columns and lines that were not used")]


class GaugesData(TypedDict):
    stages: A[list[StageData], Key("Those of the sheet come first")]
    gauges: A[list[GaugeData], Key("As described")]
    strains: A[list[StrainData], Key("Each gauge at each stage")]
    yields: A[list[FirstYield], Key("In order")]
    bond: A[list[BondData], Key("Between neighbouring gauges of a bar")]
    rotations: A[list[RotationData], Key("As described")]
    deflections: A[list[DeflectionData], Key("As described")]
    failure_mode: A[FailureMode | None, Key("Null if it is neither stated nor gauged")]
    sheet: A[SheetData | None, Key("Null without gauges that are read from a sheet")]


def no_gauges(mode: FailureMode | None = None) -> GaugesData:
    """The keys of a test without gauges."""
    return GaugesData(
        stages=[],
        gauges=[],
        strains=[],
        yields=[],
        bond=[],
        rotations=[],
        deflections=[],
        failure_mode=mode,
        sheet=None,
    )
