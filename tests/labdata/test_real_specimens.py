"""Layers, sizes, slabs, concretes, unlike beams and a logged axial load, from file to database."""

import tomllib
from math import pi, sqrt

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import labdata
from labdata.description import check_description
from labdata.description.loading import saved_description
from labdata.pipeline.specimen import described_specimen
from labdata.validation.check import published
from tests.builders import EXAMPLE, EXTERIOR

MIXED = {"specimen": published("by_hand")["specimens"]["mixed"]}
SLAB = {"count": 6, "size": "D10", "yield_strength": "350 MPa", "centroid": "30 mm"}
BAR = {"diameter": "22 mm", "yield_strength": "450 MPa", "centroid": "45 mm"}
SHALLOW = {"depth": "350 mm", "width": "250 mm", "top_bars": BAR | {"count": 2}}
EVERYTHING = {
    "specimen": MIXED["specimen"] | {"headed_bars": True, "plain_bars": False},
    "specimen.concrete_strength": None,
    "specimen.cube_strength": "40 MPa",
    "specimen.beam.concrete_strength": "24 MPa",
    "specimen.beam.slab_bars": SLAB,
    "specimen.other_beam": SHALLOW | {"depth": "400 mm"},
}


def predict(**changes):
    overrides = {f"specimen.{key.replace('__', '.')}": value for key, value in changes.items()}
    return labdata.predict(EXAMPLE, overrides=overrides)


def specimen_with(**tables):
    return described_specimen(check_description({"specimen": tables}))[0]


def numbers(models):
    return {
        f"{name}.{key}": value
        for name, model in models.items()
        for key, value in (
            ("strength", model["shear_strength"]),
            *((key, each["value"]) for key, each in model["details"].items() if key != "residual"),
        )
        if value is not None
    }


def said(model):
    return " ".join(model["warnings"] + model["assumptions"])


@pytest.mark.parametrize(
    ("size", "diameter", "area"),
    [
        ("D10", 9.53, 71.33),
        ("d 22", 22.2, 387.1),
        ("Ｄ３５", 34.9, 956.6),
        ("#6", 19.05, 283.9),
        ("No. 9", 28.65, 645.2),
        ("20M", 19.5, 300),
    ],
)
def test_a_size_gives_the_standards_diameter_and_area(size, diameter, area):
    bars = specimen_with(beam={"top_bars": {"count": 1, "size": size}}).beam.top_bars
    assert (bars.diameter, bars.area) == approx((diameter, area), rel=2e-4)


@pytest.mark.parametrize("area", ["200 mm2", "2 cm²", "0.31 in^2"])
def test_an_area_is_that_of_one_bar(area):
    bars = specimen_with(beam={"top_bars": {"count": 3, "area": area}}).beam.top_bars
    assert (bars.area, bars.diameter) == approx((600, sqrt(800 / pi)), rel=1e-4)


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ({"size": "D12"}, r"top_bars.size: 'D12' is not a size.*give diameter"),
        ({"size": "D10", "diameter": "10 mm"}, "leave out size"),
        ({"count": 3, "area": "600 mm2", "diameter": "16 mm"}, "area of one bar"),
        ({"area": "200 mm"}, "is a length"),
        ([], "the list is empty"),
        ([BAR | {"count": 2}, BAR], "layer 2 has no count"),
        ([BAR | {"count": 2}, {"count": 2}], "layer 2 needs its size"),
        ([BAR | {"count": 2}, {"count": 2, "sise": "D10"}], r"top_bars\[2\].sise: .*'size'"),
        ([BAR | {"count": 2}, BAR | {"count": 2, "centroid": "400 mm"}], "nearer face"),
    ],
)
def test_bad_bars_are_refused_with_the_place_and_the_remedy(bars, message):
    with pytest.raises(labdata.InputError, match=message):
        specimen_with(beam={"depth": "450 mm", "top_bars": bars})


def test_splitting_bars_into_like_layers_changes_no_answer():
    column = {"diameter": "22 mm", "yield_strength": "450 MPa"}
    hoop = {"diameter": "10 mm", "yield_strength": "400 MPa"}
    split = predict(
        beam__top_bars=[BAR | {"count": 1}, BAR | {"count": 3}],
        beam__bottom_bars=[BAR | {"count": 2}, BAR | {"count": 1}],
        column__bars=[column | {"count": 4}, column | {"count": 8}],
        hoops=[hoop | {"legs": 2, "sets": 4, "spacing": "80 mm"}, hoop | {"legs": 2}],
    )
    assert numbers(split) == approx(numbers(predict()), rel=1e-5)


def test_every_model_answers_for_mixed_bars():
    assert all(model["applicable"] for model in labdata.predict(MIXED).values())


def test_a_layer_without_its_strength_leaves_the_total_unknown():
    models = predict(beam__top_bars=[BAR | {"count": 2}, {"count": 2, "size": "D16"}])
    assert "specimen.beam.top_bars.yield_strength" in models["kim_lafave"]["missing"]


@pytest.mark.parametrize(
    ("layers", "rows"),
    [
        ([(4, 400, 50), (8, 200, 50)], {50: 1200, 150: 400, 250: 400, 350: 1200}),
        ([(4, 200, 50), (4, 400, 50)], {50: 1000, 200: 400, 350: 1000}),
        ([(8, 400, 50), (4, 200, 120)], {50: 1600, 120: 400, 280: 400, 350: 1600}),
        ([(6, 400, 50), (2, 200, 200)], {50: 1200, 200: 400, 350: 1200}),
    ],
)
def test_mixed_column_bars_are_placed_in_rows(layers, rows):
    bars = [{"count": n, "area": f"{a} mm2", "centroid": f"{c} mm"} for n, a, c in layers]
    column = specimen_with(column={"depth": "400 mm", "bars": bars}).column
    found = {}
    for layer in column.steel:
        found[round(layer.depth)] = found.get(round(layer.depth), 0) + layer.area
    assert found == approx(rows)
    assert (column.face.area, column.bars.centroid) == approx((rows[50], 50))


def test_the_corners_go_to_a_layer_that_reaches_the_faces():
    bars = [{"count": 4, "size": "D25", "per_face": 0}, {"count": 2, "size": "D19"}]
    column = specimen_with(column={"depth": "400 mm", "cover": "30 mm", "bars": bars}).column
    assert (column.face.count, column.face.diameter) == (1, 19.1)


def test_slab_bars_add_to_the_top_steel_or_the_model_says_that_they_do_not():
    plain, models = predict(slab=True), predict(beam__slab_bars=SLAB)
    moved = {k.split(".")[0] for k, v in numbers(models).items() if v != numbers(plain)[k]}
    assert moved - {"kim_lafave_full"} == {"aci_352r_02", "eurocode_8", "corley_hanson", "renton"}
    assert all("slab's bars" in said(model) for model in models.values())
    more = numbers(models)["eurocode_8.shear_demand"] / numbers(plain)["eurocode_8.shear_demand"]
    assert more == approx(1 + 6 * 71.33 * 350 / (7 * 380.13 * 450), rel=1e-4)


def test_a_members_concrete_enters_its_section_only():
    plain, models = numbers(predict()), predict(beam__concrete_strength="17 MPa")
    weak, found = numbers(predict(concrete_strength="17 MPa")), numbers(models)
    assert all(found[key] == plain[key] for key in plain if key.endswith(".strength"))
    assert found["aci_352r_02.moment_ratio"] > plain["aci_352r_02.moment_ratio"]
    for key in ("renton.cracking_shear", "renton.yield_shear", "renton.beam_ductility"):
        assert found[key] == approx(weak[key])
    assert all("concrete" in said(model) for model in models.values())


@pytest.mark.parametrize("key", ["cube_strength", "column__cube_strength"])
def test_a_cube_strength_is_converted_by_a_stated_rule(key):
    model = predict(concrete_strength=None, **{key: "45 MPa"})["aci_352r_02"]
    assert model["shear_strength"] == approx(1.25 * 6 * 350 * 0.4)
    assert "0.8 of its cube strength: 36 MPa" in said(model)
    assert predict(cube_strength="45 MPa") == predict()


@pytest.mark.parametrize(("key", "words"), [("headed_bars", "headed"), ("plain_bars", "plain")])
def test_every_model_speaks_of_headed_and_plain_bars(key, words):
    assert all(words in " ".join(each["warnings"]) for each in predict(**{key: True}).values())


def test_the_tensile_strength_is_a_modulus_of_rupture():
    plain, models = numbers(predict()), predict(tensile_strength="5 MPa")
    assert {key for key, v in numbers(models).items() if v != plain[key]} == {
        "renton.cracking_shear"
    }
    assert "is not used" in said(models["mcft"])


def test_unlike_beams_give_their_mean_and_say_so():
    models = predict(other_beam=SHALLOW)
    index = (3.5 + 2.5) * 380.13 * 450 / (275 * 400 * 34)
    assert models["kim_lafave"]["details"]["BI"]["value"] == approx(index, rel=1e-4)
    assert all("like beams" in said(each) for each in models.values() if each["applicable"])
    # The narrow beam confines no face, although the mean of 250 and 380 mm would.
    wide = predict(other_beam=SHALLOW, beam__width="380 mm")["aci_352r_02"]
    assert wide["details"]["factor"]["value"] == 1
    assert predict(other_beam={"width": "300 mm"}) == predict()


def test_unlike_beams_in_the_joints_shear(example):
    joint = labdata.reduce(EXAMPLE, overrides={"specimen.other_beam": SHALLOW}).view["joint"]
    # Each beam's bars pull T: Vc H = T (360 + 260) / 0.9, and Vjh = 2 T - Vc, against 6 Vc.
    share = (2 * 2800 * 0.9 / 620 - 1) / 6
    peak, plain = joint["key_points"]["C"], example.view["joint"]["key_points"]["C"]
    assert peak["shear_force"] == approx(share * plain["shear_force"])
    assert peak["stress"] == approx(peak["shear_force"] * 1000 / (337.5 * 400))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"specimen.joint": "exterior"}, "only an interior joint"),
        ({"rig.loaded_at": "beam"}, "unequal length"),
        ({"specimen.beam.slab_bars": {"count": 4}}, "slab_bars needs"),
    ],
)
def test_what_cannot_be_used_is_refused(changes, message):
    with pytest.raises(labdata.InputError, match=message):
        labdata.predict(EXAMPLE, overrides={"specimen.other_beam.length": "1500 mm"} | changes)


@pytest.fixture(scope="module")
def everything():
    return labdata.reduce(EXAMPLE, overrides=EVERYTHING)


def test_a_saved_result_keeps_its_layers_and_their_totals(everything, tmp_path):
    everything.save(tmp_path / "out", report=False)
    stored = labdata.load(tmp_path / "out").view["description"]
    top = stored["specimen"]["beam"]["top_bars"]
    assert top["count"] * pi * top["diameter"] ** 2 / 4 == approx(3 * 387.08 + 400, rel=1e-4)
    assert top["centroid"] == approx(45 + 45 * 400 / 1561.2, rel=1e-4)
    with open(EXAMPLE, "rb") as file:
        described = labdata.description.overrides.description_from(tomllib.load(file), EVERYTHING)
    restored = described_specimen(saved_description(stored))
    assert repr(restored) == repr(described_specimen(described))


@pytest.mark.parametrize(("name", "units"), [("table.csv", "si"), ("table.xlsx", "us")])
def test_the_database_keeps_it_all(everything, tmp_path, name, units):
    db, copy = labdata.Database(tmp_path / "a.db"), labdata.Database(tmp_path / "b.db")
    db.add(everything)
    db.entries().export(tmp_path / name, units=units)
    copy.import_table(tmp_path / name)
    for (entry,) in (db.entries().to_dicts(), copy.entries().to_dicts()):
        assert (entry["beam_top_bars_count"], entry["concrete_strength"]) == approx((5, 32))
        assert (entry["headed_bars"], entry["total_dataset"], entry["slab"]) == (True, False, True)
        for model, row in everything.view["models"].items():
            assert entry[f"ratio_{model}"] == approx(row["strength_ratio"])


def test_a_table_may_give_sizes_and_cubes(tmp_path):
    (tmp_path / "t.csv").write_text(
        "name,cube_strength (MPa),hoops_size,hoops_legs,beam_top_bars_layers\n"
        "A,50,D10,3.41,\n"
        'B,50,D10,2,"[{ count = 2, size = ""D22"" }, { count = 2, size = ""D12"" }]"\n'
    )
    db = labdata.Database(tmp_path / "a.db")
    with pytest.raises(labdata.InputError, match=r"row 3, cell E3.*'D12' is not a size"):
        db.import_table(tmp_path / "t.csv")
    (tmp_path / "t.csv").write_text((tmp_path / "t.csv").read_text().replace("D12", "D13"))
    db.import_table(tmp_path / "t.csv")
    first, second = db.entries().to_dicts()
    assert (first["concrete_strength"], first["hoops_diameter"]) == (40, 9.53)
    assert (first["hoops_legs"], second["beam_top_bars_count"]) == (3.41, 4)


def with_axial_load(load, heading="N (kN)", **overrides):
    """`load` gives the axial load from the example's force."""
    record = labdata.read(EXAMPLE.with_name("log.csv"))
    log = pd.DataFrame(
        {f"{name} ({each.attrs['units']})": each.values for name, each in record.data_vars.items()}
    )
    log[heading] = load(record["Load"].values)
    changes = {"channels.axial_load": "N", "specimen.axial_load": None}
    changes |= {key.replace("__", "."): value for key, value in overrides.items()}
    return labdata.reduce(EXAMPLE, logs=log, overrides=changes)


def test_the_principal_stresses_follow_the_logged_axial_load():
    result = with_axial_load(lambda force: 500 + force)
    run = min(result.view["runs"], key=lambda each: each["peak_force"])
    half = (500 + float(result.record["force"][run["peak_sample"]])) / 160 / 2
    tension = sqrt(half**2 + run["joint_stress"] ** 2) - half
    assert run["principal_tension"] == approx(tension, rel=1e-3)


def test_a_logged_axial_load_is_recorded_and_used_at_the_peak():
    result = with_axial_load(lambda force: 1000 * (500 + abs(force)), "N (N)")
    series, force = result.record["axial_load"], abs(result.record["force"].values)
    assert series.attrs["units"] == "kN"
    assert series.values == approx(500 + force, abs=1)
    ratio = result.view["models"]["eurocode_8"]["details"]["axial_ratio"]["value"]
    assert ratio == approx((500 + force.max()) / (160 * 34), rel=1e-3)
    assert any("axial load of" in each for each in result.view["assumptions"])


@pytest.mark.parametrize(
    ("overrides", "sign", "warning"),
    [
        ({}, 1, "mostly negative"),
        ({"specimen__axial_load": "500 kN"}, 1, None),
        ({"specimen__axial_load": "800 kN"}, 1, "the models use the stated"),
        ({"channels__axial_load": {"column": "N", "sign": 1}}, -1, None),
    ],
)
def test_the_sign_of_a_logged_axial_load(overrides, sign, warning):
    result = with_axial_load(lambda force: -500 + 0.01 * force, **overrides)
    assert float(result.record["axial_load"].median()) == approx(sign * 500, abs=1)
    found = [each for each in result.warnings if "axial load" in each]
    assert [warning in each for each in found] == ([True] if warning else [])


def test_p_delta_follows_the_logged_axial_load():
    result = with_axial_load(lambda force: 500 + force, rig__p_delta=True)
    record = result.record
    column_shear = record["force"] + record["axial_load"] * record["displacement"] / 2800
    assert np.allclose(record["joint_shear_force"], 6 * column_shear)


def test_an_axial_load_in_volts_is_not_used():
    result = with_axial_load(lambda force: 2 + force / 1000, "N (V)")
    assert result.view["description"]["specimen"]["axial_load"] is None
    assert any("channels.axial_load" in each for each in result.warnings)


def test_the_force_in_mixed_hoops_is_from_their_whole_area(exterior):
    hoops = tomllib.loads(EXTERIOR.read_text("utf-8"))["specimen"]["hoops"]
    plain = exterior.view["description"]["specimen"]["hoops"]
    inner = {"legs": plain["legs"], "diameter": f"{plain['diameter'] / 2} mm"}
    kinds = [hoops, inner | {"yield_strength": hoops["yield_strength"]}]
    mixed = labdata.reduce(EXTERIOR, overrides={"specimen.hoops": kinds})
    forces = [each.view["comparison"]["hoop_force"] for each in (mixed, exterior)]
    assert forces[0] == approx(1.25 * forces[1], rel=0.01)  # the legs' span differs a little


def test_the_bond_level_is_given_for_the_test(example, exterior):
    levels = example.view["comparison"]["bond_levels"]
    # The beam's bars are at yield, and at the other face they carry between none and half of that.
    least = 450 * 22 / (4 * 400) / sqrt(34)
    assert least < levels["beam"]["value"] < 1.5 * least
    assert "interior" in exterior.view["comparison"]["bond_levels"]["beam"]["note"]
