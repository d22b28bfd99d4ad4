import json
import math

import numpy as np
import pytest
from pytest import approx

import labdata
from labdata.database.appendix import entry_standings
from labdata.report.page import report_html
from labdata.units.display import Display


def test_the_reference_scores_as_kim_and_lafave_report(cli):
    found = json.loads(cli("db", "score", "--reference", "--json")[1])
    assert found["count"] == 341
    counts = {"total": 341, "reduced": 182, "basic": 136, "without_hoops": 18, "eccentric": 26}
    assert found["counts"] == counts | {"undecided": 0}
    stress, strain = (each for each in found["scores"] if each["count"])  # no other model is scored
    assert (stress["model"], stress["count"], strain["count"]) == ("kim_lafave", 322, 152)
    assert (stress["sigma"], strain["sigma"]) == approx((0.153, 0.410), abs=0.0005)
    for score in found["scores"]:
        assert score["count"] + sum(score["left_out"].values()) == 341
    assert not labdata.reference().select(dataset="total").warnings


def test_a_test_that_is_also_in_the_reference_counts_once(db, table):
    db.import_table(table("source,name,stress_ratio", "Walker,PEER-14,2"))
    both = labdata.reference() + db.entries()
    assert (len(both), both.to_dicts()[0]["stress_ratio"]) == (341, 2)


def test_a_standing_is_among_joints_of_the_same_kind():
    [knee] = entry_standings({"joint": "knee", "ash_ratio": 1.0, "stress_ratio": 0.5})
    assert (len(knee.peers), knee.share_below) == (18, 0)
    [bare] = entry_standings({"joint": "knee", "ash_ratio": 0.0, "stress_ratio": 1.5})
    assert "above all of the 18 joints without hoops" in bare.sentence


def test_a_score_is_the_mean_and_deviation_of_the_log_ratios(cli, db, table, tmp_path):
    strength = 1.25 * 36**0.5  # ACI 352R-02 for an interior joint, where its width is the mean
    db.import_table(
        table(
            "name,failure_mode,stress_c (MPa),fc (MPa),BI",
            *(f"{log},J,{strength * math.exp(log)},36,{0.3 + log}" for log in (-0.1, 0.1, 0.3)),
            "beam,B,3,36,",
            "unmeasured,J,,36,",
            "bare,J,7,,",
        ),
        values={"joint": "int", "bc": "400 mm", "hc": "400 mm", "bb": "300 mm", "synthetic": "yes"},
    )
    arguments = ["--model", "aci_352r_02", "--json", "-o", tmp_path / "out", "--vector", "none"]
    found = json.loads(cli("db", "score", db.path, *arguments)[1])
    [score] = found["scores"]
    assert (score["count"], score["theta"], score["sigma"]) == approx((3, 0.1, 0.2))
    assert score["theta_interval"][1] == approx(0.1 + 2.920 * 0.2 / 3**0.5, rel=1e-3)
    assert score["groups"]["mode J"]["count"] == 3
    assert [reason[:14] for reason in score["left_out"]] == [
        "only the beam ",
        "stress_c is no",
        "it needs concr",
    ]
    assert found["synthetic"]
    assert json.loads((tmp_path / "out" / "score.json").read_text()) == found
    drawn = {path.name for path in (tmp_path / "out" / "figures").iterdir()}
    assert drawn == {"bias_stress.png", "aci_352r_02_stress.png", "score_captions.txt"}


def power_law(table, unit="MPa", per_mpa=1.0):
    """A synthetic table of v = 1.3 fc^0.75 BI^0.3 JI^0.15, with three irrelevant columns."""
    random = np.random.default_rng(5)
    low, high = [20, 0.1, 0.01, 0.5, 0.4, 1], [100, 1.0, 0.25, 2.0, 3.0, 9]
    columns = np.exp(random.uniform(np.log(low), np.log(high), (120, 6)))
    fc, bi, ji = columns.T[:3]
    stress = 1.3 * fc**0.75 * bi**0.3 * ji**0.15 * np.exp(random.normal(0, 0.12, 120))
    columns[:, 0] *= per_mpa
    return table(
        f"name,fc ({unit}),BI,JI,spacing_ratio,ash_ratio,my term,stress_c ({unit})",
        *(
            (i, *row, each * per_mpa)
            for i, (row, each) in enumerate(zip(columns, stress, strict=True))
        ),
    )


@pytest.mark.parametrize(("unit", "per_mpa"), [("MPa", 1), ("psi", 145.0377)])
def test_a_fit_recovers_known_exponents(db, table, unit, per_mpa):
    db.import_table(power_law(table, unit, per_mpa))
    found = db.entries().fit(at={"fc": f"{34 * per_mpa} {unit}", "BI": 0.32, "JI": 0.3})
    exponents = {each["term"]: each["exponent"] for each in found["exponents"]}
    assert exponents == approx(
        {"concrete_strength": 0.75, "beam_index": 0.3, "joint_index": 0.15}, abs=0.05
    )
    assert found["step"] == 3
    logs = np.log(db.entries().to_frame()[["stress_c", *exponents]]).mean()
    constant = logs["stress_c"] - sum(logs[term] * each for term, each in exponents.items())
    assert math.log(found["coefficient"]) == approx(constant)  # the fit passes through the means
    assert found["sigma"] == approx(0.12, abs=0.015)
    assert found["sigma"] < found["cross_validated_sigma"] < 1.1 * found["sigma"]
    logs = np.log(db.entries().to_frame()[list(exponents)].to_numpy())
    rows, new = np.column_stack([np.ones(120), logs]), np.log([math.e, 34, 0.32, 0.3])
    half = 1.658 * found["sigma"] * math.sqrt(1 + new @ np.linalg.solve(rows.T @ rows, new))
    centre = found["coefficient"] * math.exp(new[1:] @ list(exponents.values()))
    band = [centre * math.exp(-half), centre * math.exp(half)]  # 1.658 is t for 116 and 95%
    assert found["prediction"]["interval"] == approx(band, rel=1e-4)
    assert "extrapolation: joint_index is 0.3" in found["warnings"][-1]


def test_terms_may_be_arithmetic_kept_or_refused(cli, db, table, tmp_path):
    db.import_table(power_law(table))
    entries = db.entries()
    found = entries.fit("stress_c / fc^0.75", ["BI * JI^0.5", "ash_ratio"], keep=["my term"])
    exponents = {each["term"]: each["exponent"] for each in found["exponents"]}
    assert exponents == approx({"BI * JI^0.5": 0.3, "my term": 0}, abs=0.04)
    left_out = entries.fit(terms=["fc - 30"])["left_out"]
    assert left_out == {
        "fc - 30 is not positive, so it has no logarithm": sum(
            entries.to_frame()["concrete_strength"] <= 30
        )
    }
    for terms, words in [
        ("BI,JI,BI/JI", "beam_index, joint_index, BI/JI are collinear"),
        ("BI,out_of_plane", "out_of_plane is the same in every usable entry"),
        ("BI,axial_load", "120 left out because axial_load is not given"),
        ("stress_c", "both the quantity and a term"),
        ("__import__('os')", "is not a term"),
        ("fcc", "no column of numbers called 'fcc'"),
    ]:
        status, _, errors = cli("db", "fit", db.path, "--terms", terms)
        assert (status, words in errors) == (2, True), errors
    assert "too few to fit 5 terms" in cli("db", "fit", db.path, "--range", "fc=:21.5")[2]
    out = cli("db", "fit", db.path, "--step", "1", "-o", tmp_path / "fit", "--vector", "none")[1]
    assert "1*" in out
    assert (tmp_path / "fit" / "figures" / "removal.png").exists()


def test_a_ductility_that_is_a_lower_bound_is_marked_and_not_fitted(cli, db, table):
    reached = [(f"R{i}", i, 2 * i**0.5 * (1 + 0.001 * (-1) ** i), "yes") for i in range(1, 11)]
    db.import_table(table("name,x,ductility,ultimate_reached", *reached, "stopped,10,1.5,no"))
    found = db.entries().fit("ductility", ["x"])
    assert found["exponents"][0]["exponent"] == approx(0.5, abs=0.005)
    [(reason, count)] = found["left_out"].items()
    assert (count, "ductility is only a lower bound" in reason) == (1, True)
    out = cli("db", "list", db.path)[1]
    assert (out.count("at least"), "at least 1.5" in out) == (1, True)


def test_entries_without_a_joint_stress_say_so_and_offer_what_they_have(cli, db, table):
    db.import_table(table("name,V", "A,3", "B,4"))
    out = cli("db", "score", db.path)[1]
    assert "No model can be scored" in out
    assert "2 because stress_c is not given [20 models]" in out
    assert "such as one of V" in cli("db", "fit", db.path)[2]


def test_98_real_joints_import_and_fit(db, shared):
    path = shared / "records" / "joint-table" / "joints-98.xlsx"
    mapping = {"V": "stress_c (MPa)", "fc": "fc (MPa)", "bd": "hb (mm)", "ch": "hc (mm)"}
    assert len(db.import_table(path, mapping=mapping).added) == 98
    found = db.entries().fit(terms=["fc", "hb/hc", "crr", "1 - e/cw"], step=1)
    t = db.entries().to_frame()
    terms = [t["concrete_strength"], t["depth_ratio"], t["crr"], 1 - t["e"] / t["cw"]]
    rows = np.column_stack([np.ones(98), *np.log(terms)])
    expected = np.linalg.lstsq(rows, np.log(t["stress_c"]))[0]
    assert [each["exponent"] for each in found["exponents"]] == approx(expected[1:])


def test_the_report_places_the_specimen_among_its_peers(example):
    ax = labdata.figures.peers(example)
    assert sum(bar.get_height() for bar in ax.patches) == 204  # interior joints with hoops
    assert ax.lines[0].get_xdata()[0] == approx(example.key_points["stress"]["C"] / 8.51, rel=1e-3)
    page = report_html(example.view, Display(example.units), [], "")
    assert "of the 204 interior joints with hoops" in page
