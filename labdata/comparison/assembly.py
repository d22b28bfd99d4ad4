"""From results to a comparison, with what a reader must know before trusting it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from labdata.comparison.charts import Chart, charts
from labdata.comparison.specimens import Compared, Source, gather
from labdata.comparison.summary import Summary, summarise
from labdata.description.loading import check_description
from labdata.description.schema import Report
from labdata.report.method import method_paragraph
from labdata.result.doubts import doubt_lines
from labdata.result.rows import ULTIMATE_NAMES
from labdata.result.schema import ResultData, SettingsData
from labdata.units.display import UNKNOWN, Display

_COMMON_METHOD = "park"


@dataclass(frozen=True)
class Comparison:
    summaries: dict[Compared, Summary]
    charts: list[Chart]
    yield_method: str
    warnings: list[str]
    options: Report

    def display(self, specimen: Compared) -> Display:
        return Display(specimen.data["units"], self.options.units)

    @property
    def doubts(self) -> list[tuple[str, str]]:
        """Every specimen's doubts as people read them, each after the specimen's label."""
        return [
            (specimen.label, line)
            for specimen in self.summaries
            for line in doubt_lines(specimen.data, self.display(specimen))
        ]

    @property
    def methods(self) -> list[str]:
        """A paragraph of method for each set of specimens that were reduced alike."""
        found = _labels_by(
            (each, method_paragraph(each.data, self.display(each), self.yield_method))
            for each in self.summaries
        )
        return [
            text if len(found) == 1 else f"{', '.join(labels)}: {text}"
            for text, labels in found.items()
        ]

    def left_out(self, chart: Chart) -> list[str]:
        """A sentence for each reason that keeps specimens out of a figure."""
        return [
            f"{'all' if len(labels) == len(self.summaries) else ', '.join(labels)}: {reason}"
            for reason, labels in _labels_by(chart.left_out.items()).items()
        ]


def assemble(sources: Source | Iterable[Source], look: Mapping[str, Any]) -> Comparison:
    """`look` holds keys of a description's ``[report]``, with None for those not chosen."""
    specimens = gather(sources)
    methods = {_settings(each.data)["yield_method"] for each in specimens}
    method = methods.pop() if len(methods) == 1 else _COMMON_METHOD
    return Comparison(
        {each: summarise(each.data, method) for each in specimens},
        charts(specimens, method),
        method,
        _warnings(specimens),
        _options(specimens, look),
    )


def _options(specimens: Sequence[Compared], look: Mapping[str, Any]) -> Report:
    """What was chosen, or else what all the descriptions ask for."""
    reports = [(each.data["description"] or {}).get("report", {}) for each in specimens]
    chosen = {}
    for key, value in look.items():
        asked = {each.get(key) for each in reports}
        chosen[key] = asked.pop() if value is None and len(asked) == 1 else value
    return check_description({"report": {k: v for k, v in chosen.items() if v is not None}}).report


def _warnings(specimens: Sequence[Compared]) -> list[str]:
    def differing(what: str, find: Callable[[ResultData], str | None], effect: str) -> list[str]:
        found = _labels_by((each, value) for each in specimens if (value := find(each.data)))
        # The commonest case goes unnamed, or twenty names would bury the odd one out.
        usual = max(found, key=lambda value: len(found[value]), default="")
        odd = [f"{value} for {', '.join(found[value])}" for value in found if value != usual]
        return [f"{what}: {'; '.join(odd)}; otherwise {usual}. {effect}"] if odd else []

    warnings = differing(
        "The displacements' units differ",
        lambda data: None if (unit := data["units"]["displacement"]) == UNKNOWN else unit,
        "Unlike units get figures and columns of their own.",
    )
    if unitless := [each.label for each in specimens if UNKNOWN in each.data["units"].values()]:
        warnings.append(
            f"A unit is unknown in {', '.join(unitless)}. Such numbers are shown as logged, and "
            "may not be comparable with any others. Reduce again with --force-unit and "
            "--displacement-unit."
        )
    warnings += differing(
        "The yield methods differ",
        lambda data: _settings(data)["yield_method"],
        f"Here all use {_COMMON_METHOD}, so a ductility may differ from that in its own report.",
    )
    warnings += differing(
        "The ultimate points differ",
        lambda data: f"{_settings(data)['ultimate_ratio']:.0%} of the peak",
        "Their ductilities are not comparable; reduce again with one --ultimate-ratio.",
    )
    warnings += differing(
        "The ductilities are from different points",
        lambda data: f"the {ULTIMATE_NAMES[_settings(data)['ductility_from']]}",
        "They are not comparable; reduce again with one --ductility-from.",
    )
    warnings += differing(
        "The rigs differ",
        _rig,
        "Forces and displacements are each rig's own; drift and joint stress are comparable.",
    )
    if unchecked := [each.label for each in specimens if each.data["doubts"] is None]:
        warnings.append(
            f"Saved without a second opinion: {', '.join(unchecked)}. Reduce again for one."
        )
    if warned := [each.label for each in specimens if each.data["warnings"]]:
        warnings.append(f"Read the warnings in the results of {', '.join(warned)}.")
    return warnings


def _rig(data: ResultData) -> str | None:
    at = data["description"]["rig"]["loaded_at"] if data["description"] else None
    return f"loaded at the {at}" if at else None


def _settings(data: ResultData) -> SettingsData:
    return data["provenance"]["settings"]


def _labels_by(pairs: Iterable[tuple[Compared, str]]) -> dict[str, list[str]]:
    labels: dict[str, list[str]] = {}
    for specimen, value in pairs:
        labels.setdefault(value, []).append(specimen.label)
    return labels
