"""Specimens on which a model was once wrong, or silent."""

import pytest
from pytest import approx

import labdata
from tests.builders import EXAMPLE, ROOT

CASES = ROOT / "tests" / "cases" / "specimens"
PSI = 0.00689476


def predict(case, **changes):
    overrides = {f"specimen.{key.replace('__', '.')}": value for key, value in changes.items()}
    return labdata.predict(CASES / f"{case}.toml", overrides=overrides)


def detail(models, model, name):
    return models[model]["details"][name]["value"]


def said(model):
    return " ".join(model["warnings"] + model["assumptions"])


def refused(models):
    return {name for name, model in models.items() if not model["applicable"]}


@pytest.mark.parametrize("case", ["anchorage_beyond_column", "renton_unit4_32in"])
def test_an_anchorage_beyond_the_column_gives_nothing_that_rests_on_it(case):
    models, sound = predict(case), predict(case, beam__anchorage="300 mm")
    assert refused(models) - refused(sound) == {"aij_1999", "teraoka_fujii"}
    assert "beam.anchorage" in models["aij_1999"]["reason"]
    for name, key in (
        ("aci_352r_02", "hook_length_ratio"),
        ("corley_hanson", "top_anchorage_ratio"),
        ("renton", "bond_stress"),
    ):
        assert detail(models, name, key) is None
        assert "cannot be built" in said(models[name])
        assert models[name]["shear_strength"] == sound[name]["shear_strength"]


def test_hoops_that_cannot_fit_leave_only_the_models_that_ignore_hoops():
    models = predict("hoops_cannot_fit")
    assert set(models) - refused(models) == {
        *("kim_lafave_5_25", "kim_lafave_5_26", "aci_352r_02", "aci_318_05", "aci_318_19"),
        *("aij_1999", "eurocode_8", "teraoka_fujii"),
    }
    assert detail(models, "aci_352r_02", "ash_ratio") is None
    assert "do not fit" in said(models["kim_lafave"])


@pytest.mark.parametrize(
    ("changes", "model", "words"),
    [
        ({"column__bars__centroid": "200 mm"}, "eurocode_8", "mid-depth"),
        ({"column__bars__centroid": "350 mm"}, "corley_hanson", "mid-depth"),
        ({"column__bars__centroid": "350 mm"}, "renton", "mid-depth"),
        ({"hoops__spacing": "8 mm"}, "mcft", "do not fit"),
        (
            {"column__width": "150 mm", "column__cover": "45 mm", "hoops__diameter": "32 mm"},
            "kim_lafave",
            "no core",
        ),
    ],
)
def test_other_geometry_that_cannot_be_built(changes, model, words):
    models = predict("diamond_hoops", **changes)
    assert words in models[model]["reason"]
    assert words in said(models[model])
    assert models["aij_1999"]["applicable"]


def test_a_reduction_warns_of_it_and_keeps_what_does_not_depend_on_it(example, tmp_path):
    result = labdata.reduce(EXAMPLE, overrides={"specimen.hoops.sets": 12})
    assert any("cannot be built" in warning for warning in result.warnings)
    assert result.view["theory"] == example.view["theory"]
    db = labdata.Database(tmp_path / "joints.db")
    assert "cannot be built" in str(db.add(result))
    (entry,) = db.entries().to_dicts()
    assert (entry["joint_index"], entry["stress_ratio"]) == (None, None)


def test_no_spring_is_exported_from_an_impossible_anchorage(cli, tmp_path):
    case = CASES / "anchorage_beyond_column.toml"
    status, _, errors = cli(
        "export", case, "--model", "biddah_ghobarah", "--opensees", tmp_path / "spring.py"
    )
    assert (status, "beam.anchorage" in errors) == (2, True)


def test_a_hooked_bar_is_measured_along_its_hook():
    # Renton's 8.1 gives the bars 32 in, and B.2.9 gives 9.79 psi for each of their 43.7 ksi.
    for changes in ({}, {"beam__anchorage_along_bar": "32 in"}):
        models = predict("renton_unit4", **changes)
        assert detail(models, "corley_hanson", "top_anchorage_ratio") == approx(0.70, abs=0.01)
        assert detail(models, "renton", "bond_stress") == approx(428 * PSI, rel=0.01)
        assert ("15 diameters" in said(models["renton"])) == (not changes)


def test_a_headed_bar_has_no_hook():
    models = predict("renton_unit4", headed_bars=True)
    assert detail(models, "renton", "bond_stress") == approx(43_700 * 1.25 / 52 * PSI, rel=1e-3)


def test_corley_and_hansons_doubled_hoops():
    spacing = detail(predict("corley_example"), "corley_hanson", "confinement_spacing")
    assert spacing == approx(3.27 * 25.4, rel=0.01)


def test_the_difference_from_ichinoses_table_is_explained():
    model = predict("ichinose_sw10")["ichinose"]
    assert f"{model['details']['required_share']['value']:.2f}" in said(model)
    assert "0.74" in said(model)


def test_intermediate_column_bars_do_not_all_yield():
    models = predict("weak_column_12bars")
    assert detail(models, "renton", "ultimate_shear") == approx(389, abs=1)
    assert "strain compatibility" in said(models["renton"])


def test_teraoka_and_fujii_count_narrow_transverse_beams():
    models = predict("narrow_transverse")
    assert models["teraoka_fujii"]["shear_strength"] == approx(1520, abs=1)
    assert "not counted" in said(models["fema_356"])


def test_femas_strain_is_plastic(example, tmp_path):
    points = example.view["joint"]["key_points"]
    plastic = (points["C"]["strain"] - points["B"]["strain"]) / 0.015
    ratio = example.view["models"]["fema_356"]["key_points"]["C"]["strain_ratio"]
    assert ratio == approx(plastic) == approx(0.50, abs=0.02)
    db = labdata.Database(tmp_path / "joints.db")
    db.add(example)
    (_, strain) = db.entries().score("fema_356")["scores"]
    assert strain["entries"][0]["ratio"] == approx(plastic)


def test_without_point_b_there_is_no_plastic_strain():
    result = labdata.reduce(
        ROOT / "tests/cases/joints/cracked_only/test.toml", overrides={"specimen.hoops.sets": 0}
    )
    model = result.view["models"]["fema_356"]
    assert model["key_points"]["C"]["strain_ratio"] is None
    assert "no strain at B" in said(model)


@pytest.mark.parametrize(
    ("case", "doubted"), [("acc_first_cycle_15mm", True), ("acc_plain", False)]
)
def test_a_first_cycle_that_was_not_elastic_puts_the_acceptance_in_doubt(case, doubted):
    data = labdata.reduce(CASES / case / "test.toml").view
    assert data["acceptance"]["passed"] is doubted
    assert any(doubt["about"] == "acceptance" for doubt in data["doubts"]) is doubted


@pytest.mark.parametrize("case", ["wide_ecc_400", "wide_ecc_401"])
def test_the_jump_in_aci_318_19s_width_is_pointed_out(case):
    assert "jumps from 50%" in said(predict(case)["aci_318_19"])
    assert not predict(case, eccentricity="0 mm")["aci_318_19"]["warnings"]


@pytest.mark.parametrize("name", ["aci_352r_02", "aci_318_05", "aci_318_19", "aij_1999"])
def test_the_codes_presume_hoops(name):
    assert "no hoops" in said(predict("no_hoops")[name])


def test_a_diamond_hoop_has_fractional_legs():
    force = detail(predict("diamond_hoops"), "ichinose", "provided_hoop_force")
    assert force == approx(4 * 3.41 * 78.54 * 0.4, rel=1e-4)


@pytest.mark.parametrize("quantity", ["stress_ratio", "ratio_kim_lafave"])
def test_a_fit_leaves_out_lower_bounds(quantity, tmp_path):
    db = labdata.Database(tmp_path / "joints.db")
    db.import_table(CASES / "fit_lower_bounds.csv")
    fit = db.entries().fit(quantity=quantity, terms=["fc"])
    assert fit["count"] == 20
    assert (fit["coefficient"], fit["sigma"]) == approx((1.026, 0.052), abs=0.001)
