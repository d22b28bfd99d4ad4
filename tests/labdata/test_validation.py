import json
from math import log, pi

import pytest
from pytest import approx

import labdata
from labdata.validation.check import published
from reduction import indices
from reduction.models import aci_352r_02, aij_1999, catalogue, kim_lafave, nzs_3101_1995


def test_the_working_gives_the_values_by_hand():
    data, names = published("by_hand"), {"pi": pi}
    for name, working in data["working"].items():
        names[name] = eval(working, names)
    for example in data["examples"]:
        for each in example["values"]:
            assert eval(each["working"], names) == approx(each["value"], rel=5e-5)


def test_every_model_is_reported_with_what_checks_it(cli):
    found = json.loads(cli("validate", "--json")[1])
    assert list(found["models"]) == list(catalogue.MODELS)
    assert all(each["holds"] for each in found["hand_calculations"])
    assert not any(each["holds"] for each in found["differences"])
    unchecked = [k for k, v in found["models"].items() if not v["printed"] + v["by_hand"]]
    assert unchecked == ["mcft", "biddah_ghobarah"]
    assert "checks these models: aij_1999." in cli("validate", "--model", "aij_1999")[1]
    assert cli("validate", "--model", "aij")[0] == 2


@pytest.mark.parametrize(
    ("module", "name", "model", "printed"),
    [
        (indices, "beam_index", "kim_lafave", True),
        (indices, "joint_index", "kim_lafave", True),
        (aci_352r_02, "shear_strength", "aci_352r_02", True),
        (kim_lafave, "peak_strain", "kim_lafave", False),
        (aij_1999, "standard_strength", "aij_1999", False),
        (nzs_3101_1995, "axial_factor", "nzs_3101_1995", False),
    ],
)
def test_a_wrong_equation_fails_the_command(cli, monkeypatch, module, name, model, printed):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: 1.5 * right(*given))
    status, output, _ = cli("validate", "--json")
    found = json.loads(output)
    assert (status, found["models"][model]["failing"] > 0) == (1, True)
    assert any(not each["holds"] for each in found["checks"]) is printed


def test_a_score_gives_kim_and_lafaves_scale_beside_the_natural_one(tmp_path, cli):
    (tmp_path / "t.csv").write_text("name,stress_ratio\nA,2\nB,8\n")
    db = labdata.Database(tmp_path / "a.db")
    db.import_table(tmp_path / "t.csv")
    score = db.entries().score("kim_lafave")["scores"][0]
    assert (score["theta"], score["theta_base_2"]) == approx((log(4), 2))
    assert "base 2" in cli("db", "score", tmp_path / "a.db")[1]
