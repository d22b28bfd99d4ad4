"""Every equation in a module's `__all__` explains itself, and takes arrays as it takes floats."""

import inspect
import pkgutil
import re
import subprocess
import sys
from dataclasses import astuple, is_dataclass
from importlib import import_module
from math import nan
from typing import get_args

import numpy as np
import pytest
from pytest import approx

import reduction.models
from reduction.models import aci_352r_02, eurocode_8, kim_lafave_full
from reduction.models.elementwise import Values
from reduction.models.ichinose import BarForces
from reduction.models.interface import NotApplicable
from reduction.models.kim_lafave import Joint
from reduction.models.parra_montesinos_wight import Strut
from reduction.models.sheikh_uzumeri import Core
from tests.builders import ROOT
from tests.reduction.models.specimens import J1

MODULES = {
    found.name.removeprefix("reduction.models."): import_module(found.name)
    for found in pkgutil.walk_packages(reduction.models.__path__, "reduction.models.")
}
EQUATIONS = {
    f"{member.__module__.removeprefix('reduction.models.')}.{name}": member
    for module in MODULES.values()
    for name in getattr(module, "__all__", ())
    if inspect.isfunction(member := getattr(module, name))
}


def parameters(equation):
    return inspect.signature(equation).parameters.values()


BROADCASTING = [
    name
    for name, equation in EQUATIONS.items()
    if any(Values in (each.annotation, *get_args(each.annotation)) for each in parameters(equation))
]

# Wide enough to reach each side of the equations' branches and limits. The first match is used.
RANGES = {
    "eccentricity_ratio": (0, 0.3),
    "eccentricity": (-400, 400),
    "axial_ratio": (-0.3, 1.2),
    "axial_load|^moment": (-2e6, 2e6),
    "(axial|column|beam)_stress": (-8, 8),
    "stress_ratio": (1, 1.15),
    "strain_ratio": (0, 6),
    "strain": (0.0001, 0.01),
    "concrete_strength|^strength": (15, 120),
    "_strength": (250, 600),
    "force|shear$|column_tension": (1e4, 1e6),
    "diameter|aggregate": (10, 32),
    "width|depth|length|spacing|side|arm|between|limit$|span|height|axis": (100, 900),
    "": (0.1, 1.4),
}
PARTICULAR = {
    "corley_hanson.low_axial_concrete_shear.moment": (1e7, 5e8),
    "fema_356.strength_factor.ratio": (0, 0.006),
    "membrane.tension_across_crack.limit": (0.05, 1),
    "nzs_3101_1995.shear_stress.factor": (-0.5, 1.4),
    "renton.joint.detailed_concrete_shear.moment": (1e7, 5e8),
    "sheikh_uzumeri.stress.strain": (0, 0.05),
}
CORE = (30.0, 120_000.0, 300.0, 12.0, 100.0, 75.0, 0.02, 400.0)
COUNT = 40


def arguments(name, number, choice):
    """`number(low, high)` gives each numeric input, and `choice` is one of 0, 1 and 2."""
    kind = ("interior", "exterior", "knee")[choice]

    def beams():
        return number(0, 3) // 1

    def terms():
        usual = kim_lafave_full.terms_of(J1)
        return {key: number(0.5, 1.5) * usual[key] for key in usual} | {"axial": number(-0.2, 0.4)}

    composite = {
        "kind": lambda: kind,
        "point": lambda: "ABD"[choice],
        "terms": terms,
        "joint": lambda: Joint(
            kind,
            number(20, 90),
            0.05 * beams(),
            number(0.1, 1),
            number(0, 2),
            beams(),
            number(0, 0.3),
        ),
        "core": lambda: Core(*(each * number(0.5, 2) for each in CORE)),
        "strut": lambda: Strut(350.0, 270.0, 0.7, Core(*CORE), 2.0, 500.0, 0.6),
        "column_bars": lambda: BarForces(number(0, 5e5), number(0, 5e5)),
        "spacings": lambda: (number(50, 400), number(50, 400)) if choice else None,
        **dict.fromkeys(("section", "column"), lambda: J1.column_section),
        **dict.fromkeys(("transverse_beams", "in_plane", "transverse"), beams),
    }
    given = {}
    for each in parameters(EQUATIONS[name]):
        if each.name in composite:
            given[each.name] = composite[each.name]()
        elif each.annotation is bool:
            given[each.name] = choice == 1
        else:
            usual = next(ends for words, ends in RANGES.items() if re.search(words, each.name))
            given[each.name] = number(*PARTICULAR.get(f"{name}.{each.name}", usual))
    return given


def leaves(result):
    if is_dataclass(result):
        result = astuple(result)
    if isinstance(result, dict):
        result = tuple(result.values())
    if isinstance(result, tuple):
        return [leaf for each in result for leaf in leaves(each)]
    return [result]


def test_only_the_machinery_lists_no_equations():
    assert {name for name, module in MODULES.items() if not hasattr(module, "__all__")} == {
        *("catalogue", "coverage", "elementwise", "interface", "search", "renton.model")
    }


def test_importing_the_package_is_enough():
    code = "import reduction.models; reduction.models.aij_1999.shear_strength"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


@pytest.mark.parametrize("name", EQUATIONS)
def test_the_help_gives_parameters_units_and_a_reference(name):
    summary, *parts = re.split(r"\n\n(\w+)\n-+\n", inspect.getdoc(EQUATIONS[name]))
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert "\n" not in summary.split("\n\n")[0]
    assert list(sections) == ["Parameters", "Returns", "References"]
    entries = re.findall(r"^\*?(\S.*) : (.*)((?:\n .*)+)", sections["Parameters"], re.MULTILINE)
    described = {each: entry for names, *entry in entries for each in names.split(", ")}
    assert set(described) == {each.name for each in parameters(EQUATIONS[name])}
    for each, (kind, text) in described.items():
        assert "float" not in kind or re.search(r"\[.+\]", text), each
    reference = " ".join(sections["References"].split())
    assert re.search(r"(\d{4}|undated)\)?, .*(Eq|Table|section)", reference)


@pytest.mark.parametrize("name", BROADCASTING)
def test_arrays_give_what_floats_give(name):
    answered = 0
    for choice in range(3):

        def call(pick, choice=choice):
            random = np.random.default_rng(choice)
            given = arguments(name, lambda *ends: pick(random.uniform(*ends, COUNT)), choice)
            return leaves(EQUATIONS[name](**given))

        together = np.array(call(lambda values: values))
        assert together.shape[1:] == (COUNT,)
        for i in range(COUNT):
            try:
                alone = call(lambda values, i=i: float(values[i]))
            except NotApplicable:
                alone = [None]
            if alone == [None]:
                assert np.isnan(together[:, i]).all()
            else:
                assert {type(each) for each in alone} == {float}
                assert alone == approx(together[:, i].tolist(), rel=1e-12, abs=0)
                answered += 1
    assert answered >= COUNT / 2


def test_a_column_and_a_row_give_a_grid():
    # Eq. 2.2 by hand: the mean width governs until the eccentricity passes bc / 8.
    found = aci_352r_02.joint_width(np.array([[200], [300]]), 600.0, 400.0, np.array([0, 100, 425]))
    assert found == approx(np.array([[400, 320, nan], [450, 410, 360]]), nan_ok=True)


def test_an_unknown_input_gives_no_number():
    assert np.isnan(eurocode_8.effective_width(300.0, nan, 400.0))
    assert np.isnan(eurocode_8.effective_width(300.0, 400.0, nan))


def test_the_manuals_example_gives_the_values_worked_by_hand():
    page, names = (ROOT / "docs" / "models.md").read_text(encoding="utf-8"), {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["width"] == 350
    assert names["force"][1] == approx(0.85 * 9.4432 * 350 * 400, rel=1e-4)
    assert names["stress"][1] == approx(8.458, abs=0.0005)
