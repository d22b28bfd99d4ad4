"""Reduce cyclic tests of reinforced concrete beam-column joints.

>>> result = labdata.reduce("test.toml")  # doctest: +SKIP
>>> result.save("results")  # doctest: +SKIP
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from labdata.errors import InputError
from labdata.version import __version__

if TYPE_CHECKING:
    from labdata import figures as figures
    from labdata.comparison import compare
    from labdata.database import Database, reference
    from labdata.description import Description, load_description
    from labdata.logs import read
    from labdata.opensees import export_opensees
    from labdata.pipeline.chain import reduce
    from labdata.pipeline.models import predict
    from labdata.result import Result, load

__all__ = [
    "Database",
    "Description",
    "InputError",
    "Result",
    "__version__",
    "compare",
    "export_opensees",
    "load",
    "load_description",
    "predict",
    "read",
    "reduce",
    "reference",
]

# Imported on first use, so that the command's help and usage errors are instant.
_HOMES = {
    "Database": "database",
    "reference": "database",
    "Description": "description",
    "load_description": "description",
    "compare": "comparison",
    "export_opensees": "opensees",
    "predict": "pipeline.models",
    "read": "logs",
    "reduce": "pipeline.chain",
    "Result": "result",
    "load": "result",
}


# Hidden from editors, which would otherwise take any misspelt name for a real one.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "figures":
            return import_module("labdata.figures")
        if name not in _HOMES:
            raise AttributeError(f"module 'labdata' has no attribute {name!r}")
        return getattr(import_module(f"labdata.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "figures"]
