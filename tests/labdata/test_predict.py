import json
import re
import shutil

from pytest import approx, mark, raises

import labdata
from labdata.validation.check import Check
from tests.builders import EXAMPLE, EXTERIOR, polyline, write_test


def test_the_printed_values_hold_and_the_misprints_do_not(cli):
    status, output, _ = cli("validate", "--json")
    found = json.loads(output)
    assert status == 0
    assert len(found["checks"]) >= 150
    assert all(each["holds"] for each in found["checks"])
    assert not any(each["holds"] for each in found["misprints"])


def test_a_value_that_does_not_hold_fails_the_command(cli, monkeypatch):
    monkeypatch.setattr("labdata.validation.all_checks", lambda: [Check("a", "b", 1, 2, 0.1)])
    status, output, _ = cli("validate")
    assert (status, "0 of 1 values hold" in output) == (1, True)


def test_predict_gives_the_hand_calculated_strengths(cli):
    status, output, _ = cli("predict", EXAMPLE, "--json")
    models = json.loads(output)
    assert status == 0
    strengths = [models[name]["shear_strength"] for name in ("aci_352r_02", "aci_318_05")]
    assert strengths == approx([1020, 1166], rel=0.005)


def test_the_details_are_shown_in_the_chosen_units(cli):
    status, output, _ = cli("predict", EXTERIOR, "--details", "--units", "us")
    assert (status, "kip" in output, "interior joints only" in output) == (0, True, True)


def test_a_bare_specimen_names_what_each_model_lacks(tmp_path):
    (tmp_path / "test.toml").write_text('[specimen]\nname = "Bare"\n')
    for model in labdata.predict(tmp_path / "test.toml").values():
        assert model["missing"][0] in model["reason"]
        assert (model["applicable"], model["shear_strength"]) == (False, None)


def test_a_ratio_is_the_measured_force_over_the_models(example):
    data = example.view
    expected = data["joint"]["key_points"]["C"]["shear_force"] / 1020
    assert data["models"]["aci_352r_02"]["strength_ratio"] == approx(expected, rel=0.005)


@mark.parametrize(("last_load", "rising"), [(110, True), (95, False)])
def test_a_test_that_ends_before_its_peak_gives_a_lower_bound(tmp_path, last_load, rising):
    stroke, load = polyline([(0, 0), (5, 50), (20, 100), (40, last_load)])
    channels = {"Load": load, "Stroke": stroke, "D1": stroke / 50, "D2": -stroke / 50}
    result = labdata.reduce(write_test(tmp_path, {"specimen.failure_mode": "J"}, channels))
    assert result.view["comparison"]["lower_bound"] is rising
    assert any("still rising" in note for note in result.notes) is rising
    db = labdata.Database(tmp_path / "tests.db")
    db.add(result)
    assert db.entries().score("aci_352r_02")["scores"][0]["count"] == (0 if rising else 1)
    with raises(labdata.InputError, match="too few") as refusal:
        db.entries().fit(terms=["fc"])
    assert ("ended before the joint's peak" in str(refusal.value)) is rising


def test_the_theory_matches_rentons_unit_4(exterior):
    # Table 8.2 prints 35.0 kip, taking the column shear as equal to the beam load.
    assert exterior.view["theory"]["ultimate_force"] == approx(35.0 * 4.448, rel=0.04)


@mark.parametrize(("mode", "capped"), [("J", False), ("BJ", False), ("B", True)])
def test_only_a_joint_that_did_not_give_way_is_a_lower_bound(tmp_path, mode, capped):
    folder = shutil.copytree(EXAMPLE.parent, tmp_path / "joint")
    text = re.sub(r"(?m)^failure_mode.*\n", "", EXAMPLE.read_text("utf-8"))
    text = text.replace("[specimen]\n", f'[specimen]\nfailure_mode = "{mode}"\n')
    (folder / "test.toml").write_text(text, "utf-8")
    assert labdata.reduce(folder / "test.toml").view["comparison"]["lower_bound"] is capped
