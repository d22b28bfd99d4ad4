"""A model refuses a specimen with its own reason, and a fault in a model is not a refusal."""

import json
from dataclasses import asdict, replace
from math import nan, sqrt

import pytest

from reduction.models import catalogue
from reduction.models.interface import Model, NotApplicable, Prediction
from reduction.specimen import Hoops
from tests.reduction.models.specimens import J1, extreme_specimens


def with_column(specimen=J1, centroid=51.0, **changes):
    bars = replace(specimen.column.bars, centroid=centroid)
    return replace(specimen, column=replace(specimen.column, bars=bars, **changes))


@pytest.fixture(scope="module")
def extremes():
    return extreme_specimens(200)


@pytest.mark.parametrize(
    ("fault", "error"),
    [
        (lambda specimen: specimen.column + 1, TypeError),
        (lambda specimen: sqrt(-specimen.axial_load), ValueError),
        (lambda specimen: 1 / specimen.eccentricity, ZeroDivisionError),
        (lambda specimen: Prediction((-specimen.axial_load) ** 0.3, 1.0), TypeError),
    ],
)
def test_a_fault_in_a_model_is_raised(fault, error):
    with pytest.raises(error) as raised:
        catalogue.predict(Model("faulty", "Faulty", "", (), fault), J1)
    assert raised.type is error


@pytest.mark.parametrize("strength", [nan, -1.0])
def test_an_unsound_answer_is_never_passed_on(strength):
    with pytest.raises(NotApplicable, match="no finite, positive"):
        catalogue.predict(
            Model("unsound", "Unsound", "", (), lambda _: Prediction(strength, 1)), J1
        )


@pytest.mark.parametrize("name", catalogue.MODELS)
def test_extreme_specimens_get_plain_numbers_or_the_models_own_reason(name, extremes):
    answers, reasons = [], []
    for specimen in extremes:
        try:
            answers.append(catalogue.predict(catalogue.MODELS[name], specimen))
        except NotApplicable as refusal:
            reasons.append(str(refusal))
    assert not [reason for reason in reasons if "no finite, positive" in reason]
    assert answers
    assert {type(found.shear_strength) for found in answers} <= {float, type(None)}
    json.dumps([asdict(found) for found in answers], allow_nan=False)


THIN = with_column(width=90.0, depth=90.0, cover=29.0)


@pytest.mark.parametrize(
    ("name", "specimen", "reason"),
    [
        ("kim_lafave", replace(THIN, hoops=Hoops(4, 4, 40.0, 80.0, 400.0)), "no core"),
        ("kim_lafave_full", replace(THIN, hoops=Hoops(4, 4, 32.0, 80.0, 400.0)), "no core"),
        ("parra_montesinos_wight", replace(THIN, hoops=Hoops(4, 4, 32.0, 80.0, 400.0)), "no core"),
        ("parra_montesinos_wight_modified", with_column(centroid=200.0), "no space"),
        ("eurocode_8", with_column(centroid=200.0), "mid-depth"),
        ("ichinose", with_column(centroid=200.0), "mid-depth"),
        ("mcft", with_column(centroid=200.0), "mid-depth"),
        ("biddah_ghobarah", with_column(replace(J1, hoops=Hoops(sets=0)), 200.0), "mid-depth"),
        ("corley_hanson", with_column(centroid=400.0), "effective depth"),
        ("renton", with_column(replace(J1, axial_load=-1500e3), 200.0), "no stiffness"),
    ],
)
def test_an_impossible_column_is_refused_in_plain_words(name, specimen, reason):
    with pytest.raises(NotApplicable, match=r"no core|mid-depth"):
        catalogue.predict(catalogue.MODELS[name], specimen)
    with pytest.raises(NotApplicable, match=reason):  # also for a caller of the model itself
        catalogue.MODELS[name].predict(specimen)
