"""Examples that go from a description through `predict`, as a user's specimen does."""

from collections.abc import Iterator, Mapping
from math import nan
from typing import Any

from labdata.pipeline.models import predict
from labdata.validation.check import Check, published


def checks(name: str) -> Iterator[Check]:
    """Those of one data file. An example's `specimen` is a description's table of that name."""
    data = published(name)
    for example in data["examples"]:
        like = data.get("specimens", {}).get(example.get("like"))
        if like:
            models = predict({"specimen": like}, overrides=_dotted(example.get("changes", {})))
        else:
            models = predict({"specimen": example["specimen"]})
        for each in example["values"]:
            found = number_at(models[each["model"]], each["key"])
            if "over" in each:
                found /= number_at(models[each["model"]], each["over"])
            yield Check(
                example["source"],
                f"{example['name']}: {each.get('quantity', each['key'])}",
                each["value"],
                found / each.get("unit", 1),
                each["within"] if "within" in each else data["share"] * abs(each["value"]),
                each.get("misprint"),
                each["model"],
                described=True,
                difference=each.get("difference"),
            )


def _dotted(changes: Mapping[str, Any]) -> dict[str, Any]:
    return {f"specimen.{key}": value for key, value in changes.items()}


def number_at(row: Mapping[str, Any], key: str) -> float:
    """A dotted key of a model's answer, or the name of a detail. NaN if there is no number."""
    path = key if key.split(".")[0] in row else f"details.{key}.value"
    found: Any = row
    for part in path.split("."):
        found = (found or {}).get(part)
    return nan if found is None else float(found)
