"""Writes the site's Python reference from each module's `__all__`. docs/conf.py calls it."""

import inspect
from pathlib import Path
from types import ModuleType

import labdata
import reduction
from labdata import figures
from labdata.figures.canvas import Look
from reduction import models
from reduction.ductility import Ultimate, YieldPoint
from reduction.envelope import Envelope
from reduction.models.interface import NotApplicable

_OWN_PAGE = ("Database", "Result")
_OF_A_DIRECTION = (Envelope, Ultimate, YieldPoint)


def write_reference(folder: Path) -> None:
    """Only what has changed is written, so that a second build is quick."""
    wanted = {folder / f"{name}.rst": text for name, text in _pages().items()}
    for stale in set(folder.rglob("*.rst")) - wanted.keys():
        stale.unlink()
    for path, text in wanted.items():
        if not path.exists() or path.read_text("utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")


def _pages() -> dict[str, str]:
    names = [name for name in labdata.__all__ if name not in (*_OWN_PAGE, "__version__")]
    contents = ".. toctree::\n   :glob:\n   :maxdepth: 1\n\n   models/*\n"
    return {
        "labdata": _module(labdata, names),
        **{
            f"labdata.{name}": _title(f"labdata.{name}") + _entry(labdata, name)
            for name in _OWN_PAGE
        },
        "labdata.figures": _module(figures, figures.__all__) + _class(Look),
        "reduction": _module(reduction, reduction.__all__) + "".join(map(_class, _OF_A_DIRECTION)),
        "reduction.models": _module(models, []) + _class(NotApplicable) + contents,
        **{
            f"models/{name}": _module(module, module.__all__, name)
            for name in models.__all__
            for module in [getattr(models, name)]
        },
    }


def _title(text: str) -> str:
    return f"{text}\n{'=' * len(text)}\n\n"


def _module(module: ModuleType, names: list[str], title: str = "") -> str:
    functions_first = sorted(names, key=lambda name: inspect.isclass(getattr(module, name)))
    opening = f"{_title(title or module.__name__)}.. automodule:: {module.__name__}\n\n"
    return opening + "".join(_entry(module, name) for name in functions_first)


def _entry(module: ModuleType, name: str) -> str:
    found, path = getattr(module, name), f"{module.__name__}.{name}"
    if inspect.isclass(found):
        return _class(found, path)
    return f".. auto{'function' if callable(found) else 'data'}:: {path}\n\n"


def _class(found: type, path: str = "") -> str:
    path = path or f"{found.__module__}.{found.__name__}"
    if issubclass(found, Exception):
        return f".. autoexception:: {path}\n\n"
    if found is labdata.Description:  # its keys have a page of the manual
        return f".. autoclass:: {path}\n\n   See :doc:`/description`.\n\n"
    return f".. autoclass:: {path}\n   :members:\n   :undoc-members:\n\n"
