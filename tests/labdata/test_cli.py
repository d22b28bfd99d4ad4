import json
import subprocess
import sys
from importlib.metadata import requires

import numpy as np
import pytest
from pytest import approx

import labdata
from tests.builders import EXAMPLE, INCH, KIP, ROOT, protocol, says, write_log, write_test


@pytest.fixture
def log(tmp_path):
    def write(headings):
        displacement, force = protocol([5, 10, 20], 600)
        columns = [displacement, force, *([force / 2] * (len(headings) - 2))]
        return write_log(tmp_path / "log.csv", dict(zip(headings, columns, strict=True)))

    return write


def test_demo(cli, tmp_path):
    status, out, _ = cli("demo", "-o", tmp_path, "--no-report", "--jobs", 1)
    assert status == 0
    assert "synthetic" in out
    for example in ("interior-joint", "exterior-joint"):
        assert {path.name for path in (tmp_path / example).iterdir()} >= {
            "results.json",
            "record.nc",
        }


def test_inspect(cli, tmp_path):
    (tmp_path / "a.csv").write_text("[b]Load (kN),Empty,Note\n2,,x\n,,y\n-3,,z\n")
    status, out, _ = cli("inspect", tmp_path / "a.csv", "--json")
    load, empty = json.loads(out)["channels"]
    assert status == 0
    assert load == {
        "name": "[b]Load",
        "column": 1,
        "unit": "kN",
        "count": 2,
        "gaps": 0,
        "interval": None,
        "first": 2,
        "min": -3,
        "max": 2,
    }
    assert (empty["count"], empty["first"]) == (0, None)
    assert "[b]Load" in cli("inspect", tmp_path / "a.csv")[1]


@pytest.mark.parametrize(
    "headings",
    [
        ["x [in]", "y [kip]"],
        ["Disp [in]", "Lateral load [kip]", "Axial load [kip]", "Drift [%]", "Gauge 3 [in]"],
    ],
)
def test_channels_are_inferred_and_converted(log, headings):
    run = labdata.reduce(log(headings)).runs.iloc[-2]
    assert (run.peak_displacement, run.peak_force) == approx((20 * INCH, 152.3 * KIP), rel=0.01)


def test_channels_that_cannot_be_inferred_are_asked_for(cli, log, tmp_path):
    path = log(["x [mm]", "North [kN]", "South [kN]"])
    status, _, errors = cli("reduce", path, "-o", tmp_path / "out")
    assert status == 2
    assert says([errors], "--force", "2 'North' (kN)", "3 'South' (kN)")
    assert cli("reduce", path, "--force", 3, "-o", tmp_path / "out", "--no-report")[0] == 0
    assert labdata.load(tmp_path / "out").runs["peak_force"].max() == approx(76.2, rel=0.01)


def test_a_log_without_units_keeps_its_numbers_and_says_so(log):
    result = labdata.reduce(log(["a", "b"]), force="b", displacement=1)
    assert result.runs["peak_displacement"].max() == 20
    assert (result.units["force"], result.units["energy"]) == ("unknown", "unknown")
    assert says(result.warnings, "'b'", "unknown")
    given = labdata.reduce(log(["a", "b"]), 2, 1, force_unit="N", displacement_unit="in")
    assert given.runs["peak_displacement"].max() == approx(20 * INCH)


@pytest.mark.parametrize(
    ("changes", "units", "words"),
    [
        ({"channels.force": "Lod"}, {}, ["did you mean 'Load'", "'Stroke' (mm)", "'D2'"]),
        ({"panel.diagonals": ["D1", "D9"]}, {}, ["'D9'", "'Stroke'"]),
        ({"channels.force": "Stroke"}, {}, ["not that of a force"]),
        ({}, {"Load": "kNN"}, ["'Load'", "did you mean 'kN'"]),
        ({}, {}, ["no loading"]),
        ({"logs": [{"path": "gone.csv"}]}, {}, ["gone.csv", "no such file"]),
        ({"logs": None}, {}, ["[[logs]]"]),
        ({"specimen.column.depth": "400 m"}, {}, ["test.toml", "implausible"]),
    ],
)
def test_bad_input_exits_2_and_leaves_earlier_output(cli, example, tmp_path, changes, units, words):
    example.save(tmp_path / "out", report=False)
    idle = dict(
        zip(
            ("Load", "Stroke", "D1", "D2"),
            np.random.default_rng(0).normal(size=(4, 500)),
            strict=True,
        )
    )
    status, out, errors = cli(
        "reduce", write_test(tmp_path, changes, idle, units), "-o", tmp_path / "out"
    )
    assert (status, out) == (2, "")
    assert says([errors], *words)
    assert labdata.load(tmp_path / "out") == example


def test_several_tests_get_a_folder_each_and_a_bad_one_stops_no_other(cli, tmp_path):
    tests = [
        write_test(tmp_path / name, changes)
        for name, changes in (("J1", {}), ("J2", {"x": 1}), ("J3", {}))
    ]
    assert cli("reduce", *tests, "-o", tmp_path / "out", "--no-report", "-j", 1)[0] == 2
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["J1", "J3"]


def test_the_default_folder_and_the_settings(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (
        cli("reduce", EXAMPLE, "--no-report", "--ultimate-ratio", 0.85, "--yield-method", "eeep")[0]
        == 0
    )
    settings = labdata.load("test-results").to_dict()["provenance"]["settings"]
    assert (settings["ultimate_ratio"], settings["yield_method"]) == (0.85, "eeep")
    assert cli("reduce", EXAMPLE, "--yield-method", "parc")[0] == 2
    assert cli("reduce", "--nonsense")[0] == 2


def test_patterns_that_no_shell_expanded(cli, tmp_path):
    folder = tmp_path / "series [1]"
    folder.mkdir()
    for name in ("b", "a"):
        write_log(
            folder / f"{name}.csv", dict(zip(("Stroke", "Load"), protocol([5], 99), strict=True))
        )
    status, out, _ = cli("reduce", folder / "*.csv", "-o", tmp_path / "out", "--no-report", "-j", 1)
    assert status == 0
    assert [line for line in out.splitlines() if not line.startswith(" ")] == ["a", "b"]
    status, _, errors = cli("reduce", folder / "*.toml")
    assert status == 2
    assert says([errors], "*.toml", "nothing matches")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["--help"], 0), (["compare", "--help"], 0), (["reduce"], 2), (["reduce", "a", "-j", "0"], 2)],
)
def test_help_and_usage_errors_import_no_heavy_library(arguments, status):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "labdata", *arguments],
        capture_output=True,
        text=True,
        cwd=ROOT,
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert done.returncode == status
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "xarray", "matplotlib", "pint", "labdata.description"}
    # Some releases of typer check a command's arguments with pydantic.
    assert "pydantic" not in imported or (
        arguments != ["--help"] and says(requires("typer"), "pydantic")
    )
