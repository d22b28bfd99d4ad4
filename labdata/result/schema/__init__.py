"""Every key of ``results.json``, with its type, unit and meaning."""

from typing import Annotated as A
from typing import Any

from typing_extensions import TypedDict

from labdata.result.schema.cyclic import CyclicData, Number, UltimateKey
from labdata.result.schema.gauges import GaugesData
from labdata.result.schema.joint import JointData
from labdata.result.schema.keys import Key, shown
from labdata.result.schema.models import ModelsData


class DoubtData(TypedDict):
    """A number on which a second opinion disagrees."""

    about: A[str, Key("Its dotted key, which covers the keys under it")]
    reason: A[str, Key("Why it is in doubt")]
    settled_by: A[str, Key("The key of the description that settles it")]
    other_value: A[float | str | None, Key("The second opinion, if it gives a value")]


class SwitchedOff(TypedDict):
    """A result that was left out."""

    result: A[str, Key("Its name in words")]
    needs: A[list[str], Key("The keys of the description that would give it")]


class InputFile(TypedDict):
    """A file that was read."""

    file: A[str, Key("Its name, as the description gives it")]
    sha256: A[str, Key("Its checksum")]


class SettingsData(TypedDict):
    """The channels, and the description's `[analysis]` table, as they were used."""

    force: A[str, Key("The channel's name")]
    displacement: A[str, Key("The channel's name")]
    ultimate_ratio: A[float, Key("The share of the peak force that marks the ultimate point")]
    yield_method: A[str, Key("The method behind the headline ductility")]
    yield_displacement: A[Number, Key("For the method `given`", "displacement")]
    theoretical_load: A[Number, Key("As described, or from theory", "force")]
    theoretical_stiffness: A[Number, Key("As described, or from theory", "stiffness")]
    exclude: A[list[list[int]], Key("Stretches of samples that were left out")]
    ductility_from: A[UltimateKey, Key("The point behind every ductility", earlier="ultimate")]
    exclude_runs: A[list[int], Key("Runs that were left out", earlier=[])]
    force_sign: A[int | None, Key("1 or -1, if the description forces it")]
    strain_sign: A[int | None, Key("1 or -1, if the description forces it")]
    confirmed: A[list[str], Key("Keys whose doubts the user has checked", earlier=[])]


class Provenance(TypedDict):
    """What the result was made from."""

    inputs: A[list[InputFile], Key("The description, logs and sheet")]
    version: A[str, Key("Of labdata")]
    settings: A[SettingsData, Key("As used")]


class LogData(TypedDict):
    """A log, and how it was fitted to the first."""

    file: A[str, shown("File", "Its name")]
    format: A[str, shown("Format", "As it was recognised")]
    samples: A[int, shown("Samples", "How many it has")]
    start: A[str | None, shown("Started", "The date and time of day at time zero")]
    header: A[dict[str, str], Key("The facts above its table")]
    align: A[str | None, shown("Aligned by", "How it was fitted")]
    offset: A[Number, shown("Offset (s)", "Seconds after the first log")]
    correlation: A[Number, shown("Correlation", "Of the channel that both have")]


class FaultData(TypedDict):
    """A fault of a channel."""

    log: A[str, shown("Log", "The log's name")]
    channel: A[str, shown("Channel", "The channel's name")]
    used: A[bool, shown("Used", "True if a result comes from this channel")]
    fault: A[str, shown("Fault", "`dead`, `gaps`, `spiking`, `saturated`, `stuck` or `jumping`")]
    count: A[int, shown("Samples", "How many have it")]
    places: A[list[list[int]], Key("The first and last sample of the first 50 stretches")]


class AboutData(TypedDict):
    format_version: A[int, Key("Of this file's layout")]
    name: A[str, Key("The specimen's, or else the file's")]
    synthetic: A[bool, Key("True if the data were made by a program")]
    units: A[dict[str, str], Key("By kind of quantity; `unknown` where the log gives none")]
    doubts: A[list[DoubtData] | None, Key("Null in a result saved without a second opinion")]
    warnings: A[list[str], Key("Sentences that call for action")]
    notes: A[list[str], Key("Sentences that do not", earlier=[])]
    assumptions: A[list[str], Key("Choices made where the description is silent")]
    switched_off: A[list[SwitchedOff], Key("What more description would give")]
    provenance: A[Provenance, Key("Inputs, version and settings")]
    description: A[dict[str, Any] | None, Key("In standard units; null for a log alone")]
    logs: A[list[LogData], Key("In the description's order")]
    health: A[list[FaultData], Key("The faults of all channels")]


class FindingsData(CyclicData, GaugesData, ModelsData):
    joint: A[JointData | None, Key("Null if neither its shear nor its strain is known")]


class ResultData(AboutData, FindingsData):
    """A reduced test."""
