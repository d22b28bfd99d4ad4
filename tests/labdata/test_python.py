"""Tests, logs and changes that are given from Python, and what a result offers there."""

import tomllib

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx

import labdata
import reduction
from labdata import InputError
from tests.builders import EXAMPLE, elastic_plastic, says, write_test

X, Y = elastic_plastic([2, -2, 4, -4, 0])
NUMBERS = ("runs", "cycles", "levels", "directions", "joint", "models", "doubts", "synthetic")


def numbers(result):
    return {key: result.view[key] for key in NUMBERS}


def tables():
    return tomllib.loads(EXAMPLE.read_text("utf-8"))


@pytest.fixture(scope="module")
def log():
    return labdata.read(EXAMPLE.with_name("log.csv"))


def with_units(frame, **units):
    frame.attrs["units"] = units
    return frame


@pytest.mark.parametrize(
    "given",
    [
        pd.DataFrame({"Stroke (mm)": X, "Load [kN]": Y}),
        pd.DataFrame({"Stroke (in)": X / 25.4, "Load (N)": 1000 * Y}, index=7 * np.arange(len(X))),
        pd.DataFrame({("Stroke", "mm"): X, ("Load", "(kN)"): Y}),
        pd.DataFrame({"Stroke (mm)": X, "Load (kN)": Y}).astype("Float64"),
        pd.DataFrame({"Note": "ok", "Stroke (mm)": X.astype(str), "Load (kN)": Y}),
        with_units(pd.DataFrame({"a": X, "b": Y}), a="mm", b="kN"),
        xr.Dataset({"u": ("n", X, {"units": "mm"}), "Load (kN)": ("n", Y)}),
    ],
)
def test_a_log_in_memory_is_headed_as_a_file_is(given):
    before = given.copy(deep=True)
    result = labdata.reduce(given)
    assert list(result.ductility.query("method == 'park'")["ductility"]) == approx([4, 4])
    assert result.runs["peak_force"].abs().max() == approx(1)
    assert (result.units["force"], result.units["displacement"]) == ("kN", "mm")
    assert given.equals(before)


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(0.5 * np.arange(len(X)), name="Time (s)"),
        pd.to_timedelta(0.5 * np.arange(len(X)), "s"),
        pd.date_range("2026-03-01 09:00", periods=len(X), freq="500ms"),
    ],
)
def test_an_index_of_times_is_the_clock(index):
    result = labdata.reduce(pd.DataFrame({"Stroke (mm)": X, "Load (kN)": Y}, index))
    assert result.record["time"].to_numpy() == approx(0.5 * np.arange(len(X)))


def test_text_and_markers_in_a_frame_are_reported_and_the_frame_is_kept():
    frame = pd.DataFrame({"Stroke (mm)": X, "Load (kN)": Y.astype(object)})
    frame.iloc[30, 1], frame.iloc[50, 0] = "over", 9999.0
    warnings = labdata.reduce(frame).warnings
    assert says(warnings, "'over'", "gap")
    assert says(warnings, "Markers")
    assert frame.iloc[50, 0] == 9999


def test_what_read_gives_reduces_as_its_file_does(log, example):
    assert numbers(labdata.reduce(log)) == numbers(labdata.reduce(EXAMPLE.with_name("log.csv")))
    for description in (EXAMPLE, tables(), labdata.load_description(EXAMPLE)):
        assert numbers(labdata.reduce(description, logs=log)) == numbers(example)


def test_a_description_finds_its_logs_beside_its_file_or_else_here(example, monkeypatch):
    assert numbers(labdata.reduce(labdata.load_description(EXAMPLE))) == numbers(example)
    monkeypatch.chdir(EXAMPLE.parent)
    assert numbers(labdata.reduce(tables())) == numbers(example)


def test_the_result_names_no_file_that_was_not_read(log):
    halved = log.assign(Load=log["Load"].copy(data=log["Load"] / 2))
    first, second = (labdata.reduce(EXAMPLE, logs={"log.csv": each}) for each in (log, halved))
    inputs = [each.view["provenance"]["inputs"] for each in (first, second)]
    assert [each["file"] for each in inputs[0]] == ["test.toml", "log in memory"]
    assert inputs[0][1] != inputs[1][1]
    assert second.total_energy == approx(first.total_energy / 2)


@pytest.mark.parametrize(
    "changes",
    [
        {"specimen.beam.lever_arm": "340 mm"},
        {"specimen.hoops": None, "analysis.yield_method": "eeep"},
        {"key_points.A.stress": "3 MPa"},
    ],
)
def test_an_override_is_the_same_as_typing_it(tmp_path, example, changes):
    typed = labdata.reduce(write_test(tmp_path, changes))
    for description in (EXAMPLE, labdata.load_description(EXAMPLE)):
        assert numbers(labdata.reduce(description, overrides=changes)) == numbers(typed)
    assert numbers(typed) != numbers(example)
    assert labdata.predict(EXAMPLE, overrides=changes) == labdata.predict(tmp_path / "test.toml")


def test_an_override_reaches_into_lists_and_bare_names_and_leaves_the_original():
    given, before = tables(), tables()
    changes = {"channels.force.sign": -1, "panel.diagonals[2].sign": 1, "logs.interval": "2 s"}
    changes["logs[1].path"] = EXAMPLE.with_name("log.csv")
    described = labdata.reduce(given, overrides=changes).view["description"]
    assert described["channels"]["force"][0]["sign"] == -1
    assert described["logs"][0]["interval"] == 2
    assert given == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"overrides": {"specimen.beam.leverarm": "3 m"}}, "overrides.*did you mean 'lever_arm'"),
        ({"overrides": {"specimen.beam.lever_arm": 340}}, "overrides.*unit"),
        ({"overrides": {"logs[3].sheet": 1}}, "no such place"),
        ({"overrides": {"specimen.beam.leverarm": None}}, "overrides.*did you mean 'lever_arm'"),
        ({"logs": {"lgo.csv": pd.DataFrame()}}, "did you mean 'log.csv'"),
        ({"logs": [pd.DataFrame()] * 2}, "has 1, and 2 were given"),
        ({"logs": pd.DataFrame()}, "no series of numbers"),
        ({"logs": np.zeros((5, 2))}, "not a ndarray"),
        ({"logs": pd.DataFrame(), "sheet": 2}, "sheet is for reading a file"),
    ],
)
def test_a_bad_argument_says_what_to_change(arguments, words):
    with pytest.raises(InputError, match=words):
        labdata.reduce(EXAMPLE, **arguments)


def test_arrays_are_sent_to_analyse():
    with pytest.raises(InputError, match=r"reduction\.analyse"):
        labdata.reduce(X, Y)


def test_a_description_that_was_changed_behind_its_checks_takes_no_override():
    changed = labdata.load_description(EXAMPLE).model_copy(update={"gauges": [], "logs": []})
    with pytest.raises(InputError, match="changed after"):
        labdata.reduce(changed, overrides={"specimen.name": "J2"})


def test_a_cycle_and_a_run_are_parts_of_the_record():
    result = labdata.reduce(pd.DataFrame({"Stroke (mm)": X, "Load (kN)": Y}))
    second, third = result.cycle(2), result.run(np.int64(3))
    assert (second["displacement"].min(), second["displacement"].max()) == (-4, 4)
    assert third["force"].min() == approx(0, abs=0.06)
    assert third["displacement"].to_numpy() == approx(X[third["sample"]])
    for number in (0, 3, 1.5):
        with pytest.raises(InputError, match="from 1 to 2"):
            result.cycle(number)


def test_tables_carry_their_units(exterior):
    units = exterior.cycles.attrs["units"]
    assert (units["energy"], units["secant_stiffness"], units["damping"]) == ("kN·mm", "kN/mm", "")
    assert exterior.strains.attrs["units"]["corrected"] == "µε"
    assert exterior.key_points.attrs["units"]["stress"] == "MPa"
    assert exterior.models.attrs["units"]["shear_strength"] == "kN"
    unitless = labdata.reduce(pd.DataFrame({"a": X, "b": Y}), "b", "a")
    assert unitless.runs.attrs["units"]["peak_force"] == "unknown"
    assert "strain" in unitless.strains


def test_models_and_assumptions(example):
    assert example.models.loc["kim_lafave", "shear_stress"] == approx(8.51, abs=0.005)
    assert example.assumptions == example.to_dict()["assumptions"]


def test_a_gauge_is_in_the_record_by_its_own_name_also_after_saving(exterior, tmp_path):
    gauge = next(each for each in exterior.view["gauges"] if each["series"])
    exterior.save(tmp_path, report=False)
    for result in (exterior, labdata.load(tmp_path)):
        assert result.record[gauge["name"]].variable.equals(result.record[gauge["series"]].variable)
    assert labdata.load(tmp_path) == exterior
    with xr.open_dataset(tmp_path / "record.nc") as stored:
        assert gauge["name"] not in stored


def test_reprs_fit_a_screen(example, exterior):
    noisy = labdata.Result(example.to_dict() | {"warnings": ["word " * 90] * 30}, example.record)
    found = reduction.analyse(example.record["displacement"], example.record["force"])
    things = [exterior, noisy, found, found.positive.envelope, labdata.load_description(EXAMPLE)]
    for lines in (repr(each).splitlines() for each in things):
        assert len(lines) <= 36
        assert max(map(len, lines)) <= 100
    assert "30 warnings" in repr(noisy)
    assert str(noisy).count("Warning:") == 30


@pytest.mark.parametrize(("line", "warned"), [('name = "Prüfkörper 1"', True), ("# Größe", False)])
def test_a_description_in_an_old_code_page_warns_if_a_name_may_be_garbled(
    tmp_path, log, line, warned
):
    (tmp_path / "test.toml").write_bytes(f"[specimen]\n{line}".encode("cp1252"))
    assert says(labdata.reduce(tmp_path / "test.toml", logs=log).warnings, "not UTF-8") == warned
