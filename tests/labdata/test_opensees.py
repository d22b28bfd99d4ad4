"""labdata export, with its scripts run in real OpenSeesPy."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import labdata
from labdata.description import load_description
from labdata.opensees import export_opensees, files
from labdata.pipeline.specimen import described_specimen
from reduction.models import biddah_ghobarah
from sample_data import interior_joint
from tests.builders import EXAMPLE, INCH, KIP, ROOT, polyline, says, write_test
from tests.needs import missing
from tests.real_opensees import run_python

ARM = 2.8 / 6
"""Of the example [m]: its joint shear is six times the load on a column 2.8 m high."""

# The example's subassembly with rigid members, in N and mm, pushed at the top of its column.
FRAME = """
import json, sys
import openseespy.opensees as ops
from spring import joint_spring
ops.model("basic", "-ndm", 2, "-ndf", 3)
for node, place in enumerate([(0, 0), (0, 0), (0, -1400), (0, 1400), (-2000, 0), (2000, 0)], 1):
    ops.node(node, *map(float, place))
ops.fix(3, 1, 1, 0), ops.fix(5, 0, 1, 0), ops.fix(6, 0, 1, 0)
ops.geomTransf("Linear", 1)
for tag, ends in enumerate([(1, 3), (1, 4), (2, 5), (2, 6)], 2):
    ops.element("elasticBeamColumn", tag, *ends, 1e6, 1e9, 1e10, 1)
ops.element("zeroLength", 1, 1, 2, "-mat", joint_spring(10, moment_scale=1e6), "-dir", 6)
ops.equalDOF(1, 2, 1, 2)
ops.timeSeries("Linear", 1), ops.pattern("Plain", 1, 1), ops.load(4, 1000.0, 0.0, 0.0)
ops.constraints("Transformation"), ops.numberer("Plain"), ops.system("FullGeneral")
ops.test("NormDispIncr", 1e-7, 50), ops.algorithm("Newton")
ops.integrator("DisplacementControl", 4, 1, 1.0), ops.analysis("Static")
loads = []
for drift in json.load(sys.stdin):
    ops.integrator("DisplacementControl", 4, 1, (2800 * drift - ops.nodeDisp(4, 1)) / 50)
    assert ops.analyze(50) == 0
    loads.append(ops.getLoadFactor(1))
print(json.dumps(loads))
"""


def column_loads(folder, drifts):
    return json.loads(run_python("-c", FRAME, folder=folder, given=json.dumps(list(drifts))))


def pushed(printed):
    """Rotation and OpenSees's moment at each point that a script prints."""
    rows = re.findall(r"^(positive|negative) +(\w) +(\S+) +\S+ +(\S+)$", printed, re.MULTILINE)
    return {(way, name): (float(x), float(y)) for way, name, x, y in rows}


def reduced(folder, vertices, changes=None, gauged=None):
    """The example's specimen, with these vertices of strain and load [kN], 20 samples apart."""
    strain, load = polyline(vertices)
    diagonal = strain * interior_joint.DIAGONAL_PER_STRAIN
    diagonal[gauged or len(strain) :] = np.nan
    channels = {"Load": load, "Stroke": 2000 * strain + load / 10, "D1": diagonal, "D2": -diagonal}
    return labdata.reduce(write_test(folder, changes, channels))


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr("labdata.figures.spring.draw_overlay", lambda *_: {})


@pytest.fixture(scope="module")
def demo(example, tmp_path_factory):
    folder = tmp_path_factory.mktemp("spring")
    summary = export_opensees(example, folder / "spring.py")
    return folder, summary


def test_the_demo_passes_through_its_key_points_and_dissipates_its_energy(demo, example):
    folder, summary = demo
    printed, joint = run_python(folder / "spring.py"), example.view["joint"]
    for way, sign, side in (("positive", 1, joint), ("negative", -1, joint["other_direction"])):
        for name, point in side["key_points"].items():
            expected = sign * point["strain"], sign * point["shear_force"] * ARM
            assert pushed(printed)[way, name] == approx(expected, rel=1e-4)
    record = example.record
    measured = np.trapezoid(record["force"] * 2.8, record["joint_strain"])
    energy = float(re.search(r"  OpenSees (\S+)\s*$", printed)[1])
    assert energy == approx(measured, rel=0.1)
    assert summary["fit"]["energy_error"] == approx(energy / measured - 1, abs=0.002)
    assert summary["fit"]["force_error"] < 0.05
    assert not summary["warnings"]
    assert "synthetic" in printed
    assert [Path(each).suffix for each in summary["files"]] == [".py", ".tcl", ".png", ".pdf"]


def test_without_opensees_the_script_says_what_to_install(demo):
    command = [sys.executable, "-S", demo[0] / "spring.py"]  # -S hides what is installed
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "pip install openseespy" in done.stderr


def test_in_a_frame_the_spring_gives_the_tests_column_loads(demo):
    strains, stresses = np.transpose(list(interior_joint.CORNERS.values()))
    assert column_loads(demo[0], strains) == approx(
        stresses * interior_joint.LOAD_PER_STRESS, rel=0.01
    )


@pytest.mark.parametrize(("joint", "sign"), [("interior", 1), ("exterior", 1), ("exterior", -1)])
def test_biddahs_two_springs_give_the_series_curve(tmp_path, joint, sign):
    changes = {"specimen.joint": joint, "specimen.beam.bottom_bars.diameter": "25 mm"}
    test = write_test(tmp_path, changes)
    summary = export_opensees(test, tmp_path / "spring.py", model="biddah_ghobarah")
    assert summary["tcl"][-1] == "uniaxialMaterial Series 1 2 3"
    specimen = described_specimen(load_description(test))[0]
    series = biddah_ghobarah.springs(specimen, top_in_tension=sign > 0).series
    rotations, moments = np.transpose(series[1:])
    # Each kN of column load puts 2.52 kN m on the column's faces, where the paper's springs are.
    loads = column_loads(tmp_path, sign * np.append(rotations, 2 * rotations[-1]))
    assert loads == approx(sign * np.append(moments, moments[-1]) / 2.52e6, rel=0.002)


def test_every_model_with_key_points_is_passed_through(tmp_path):
    models = {name: row for name, row in labdata.predict(EXAMPLE).items() if row["key_points"]}
    del models["biddah_ghobarah"]
    assert len(models) >= 7
    for name, row in models.items():
        export_opensees(EXAMPLE, tmp_path / "spring.py", model=name, units="us")
        found = pushed(run_python(tmp_path / "spring.py"))
        for letter, point in row["key_points"].items():
            moment = point["shear_force"] / KIP * ARM * 1000 / INCH
            assert found["negative", letter] == approx((-point["strain"], -moment), rel=3e-4)


def test_a_saved_result_gives_the_models_spring_of_its_description(cli, example, tmp_path):
    example.save(tmp_path / "out", report=False)
    options = "--opensees", tmp_path / "spring.py", "--model", "biddah_ghobarah"
    saved = json.loads(cli("export", tmp_path / "out", *options, "--json")[1])
    status, printed, _ = cli("export", EXAMPLE, *options)
    assert status == 0
    assert printed.splitlines()[-3:] == saved["tcl"]
    assert "joint shear x 0.4667 m" in printed
    assert "Warning: The model gives a backbone only" in printed


def test_a_knee_has_a_moment_for_each_action(tmp_path):
    changes = {"specimen.joint": "knee", "specimen.beam.lever_arm": "280 mm"}
    test = write_test(tmp_path, changes | {"rig.closing": "negative"})
    summary = export_opensees(test, tmp_path / "spring.py", model="kim_lafave")
    arms = {"positive": 2.8 * 0.28 / 2.34, "negative": 2.8 * 0.28 / 2.42}
    assert summary["moment_per_shear"] == approx(arms, rel=1e-5)
    assert says(summary["assumptions"], "negative rotation closes")


@pytest.mark.usefixtures("undrawn")
def test_a_push_that_never_fell_is_mirrored_and_does_not_go_on_hardening(tmp_path):
    result = reduced(tmp_path, [(0, 0), (-0.001, -100), (-0.01, -200)])
    summary = export_opensees(result, tmp_path / "spring.py")
    assert not summary["fit"]["fitted"]
    for words in ("positive direction in earnest", "Point B", "D of the negative", "is assumed"):
        assert says(summary["warnings"], words)
    assert column_loads(tmp_path, [0.001, 0.01, 0.05]) == approx([100, 200, 200], rel=0.001)


@pytest.mark.usefixtures("undrawn")
def test_one_sided_cycles_are_fitted_with_no_damage_invented(tmp_path):
    # Every unloading is at the first stiffness.
    first = [(0, 0), (0.001, 100), (0.004, 160), (0.0024, 0), (0.004, 160), (0.01, 200), (0.008, 0)]
    result = reduced(tmp_path, [*first, (0.01, 200), (0.03, 160), (0.0284, 0)])
    summary = export_opensees(result, tmp_path / "spring.py")
    assert summary["fit"]["fitted"]
    assert summary["fit"]["force_error"] < 0.02
    assert max(summary["materials"]["shear"][kind][-1] for kind in ("gK", "gD", "gF")) < 0.05
    assert says(summary["warnings"], "negative", "mirrors")


@pytest.mark.usefixtures("undrawn")
def test_a_poor_fit_and_indistinct_points_are_warned_of(exterior, tmp_path):
    summary = export_opensees(exterior, tmp_path / "spring.py")
    assert says(summary["warnings"], "poorly", "in force")
    assert says(summary["warnings"], "Point A", "indistinct")


@pytest.mark.usefixtures("undrawn")
def test_the_measured_steel_panel(shared, tmp_path):
    path = shared / "records/steel-joint/Test_PZ_V_gamma.txt"
    # The sizes are nominal: the errors do not depend on them.
    (tmp_path / "panel.toml").write_text(
        f"logs = [{{ path = '{path}' }}]\n[channels]\n"
        "force = { column = 2, unit = 'kip' }\njoint_shear = { column = 2, unit = 'kip' }\n"
        "displacement = { column = 1, unit = 'rad' }\nshear_strain = { column = 1, unit = 'rad' }\n"
        "[specimen]\njoint = 'interior'\ncolumn = { depth = '18 in', height = '200 in' }\n"
        "beam = { length = '150 in', lever_arm = '35 in' }\n"
    )
    summary = export_opensees(labdata.reduce(tmp_path / "panel.toml"), tmp_path / "spring.py")
    assert summary["fit"]["force_error"] < 0.1
    assert abs(summary["fit"]["energy_error"]) < 0.1
    assert says(summary["warnings"], "Point D", "not reached")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"panel": None}, ["strain was not measured", "[panel]", "--model", "kim_lafave"]),
        ({"specimen.column.height": None}, ["shear is not known", "specimen.column.height"]),
    ],
)
def test_a_test_without_strain_or_shear_is_refused(tmp_path, changes, words):
    result = reduced(tmp_path, [(0, 0), (0.001, 100), (0.01, 200)], changes)
    with pytest.raises(labdata.InputError) as refusal:
        export_opensees(result, tmp_path / "spring.py")
    assert says([str(refusal.value)], *words)


ONE_CYCLE = [(0, 0), (0.001, 100), (0.01, 200), (0.008, 0), (-0.001, -80), (-0.02, -150)]


@pytest.mark.usefixtures("undrawn")
def test_a_weaker_direction_without_strain_keeps_its_own_strength(tmp_path):
    summary = export_opensees(reduced(tmp_path, ONE_CYCLE, gauged=85), tmp_path / "spring.py")
    assert summary["key_points"]["negative"]["C"] == approx({"rotation": -0.01, "moment": -420})
    assert says(summary["warnings"], "strain ends before the negative peak")
    assert says(summary["warnings"], "84% of the record")


def test_gauges_that_came_off_before_the_peak_are_refused(tmp_path):
    result = reduced(tmp_path, ONE_CYCLE, gauged=30)
    with pytest.raises(labdata.InputError, match="strain ends before its peak"):
        export_opensees(result, tmp_path / "spring.py")


def test_other_refusals_say_what_to_do_and_write_nothing(cli, tmp_path):
    log = EXAMPLE.with_name("log.csv")
    labdata.reduce(log, "Load", "Stroke").save(tmp_path / "alone", report=False)
    short = write_test(tmp_path / "short", {"specimen.beam.length": None})
    for source, name, options, words in [
        (EXAMPLE, "a.py", ["--model", "aci_318_05"], ["no strains", "kim_lafave", "mcft"]),
        (EXAMPLE, "a.py", ["--model", "kim_lafav"], ["did you mean 'kim_lafave'"]),
        (EXAMPLE, "a.py", [], ["needs --model"]),
        (EXAMPLE, "a.csv", ["--model", "mcft"], ["end in .py"]),
        (EXAMPLE, "openseespy.py", ["--model", "mcft"], ["hide OpenSeesPy"]),
        (EXAMPLE, "a.py", ["--model", "mcft", "--units", "cgs"], ["'si' or 'us'"]),
        (short, "a.py", ["--model", "kim_lafave"], ["lacks specimen.beam.length"]),
        (log, "a.py", [], ["log.csv", "labdata reduce"]),
        (tmp_path / "alone", "a.py", [], ["log alone", "labdata init"]),
    ]:
        status, _, errors = cli("export", source, "--opensees", tmp_path / "new" / name, *options)
        assert status == 2
        assert says([errors], *words)
    assert not (tmp_path / "new").exists()


AWKWARD = 'J"1\'s """ {{ 7 }} } [exit 3] $x 試験体\nexit(4)\r\\'


def test_a_name_stays_text_in_python(tmp_path):
    test = write_test(tmp_path, {"specimen.name": AWKWARD, "specimen.synthetic": False})
    export_opensees(test, tmp_path / "spring.py", model="kim_lafave")
    code = "import json, spring; print(json.dumps(spring.NAME))"
    assert json.loads(run_python("-c", code, folder=tmp_path)) == AWKWARD


def test_tcl_is_given_the_same_numbers_as_python_whatever_the_name(tmp_path):
    if not shutil.which("tclsh"):
        missing("tclsh is not on PATH")
    test = write_test(tmp_path, {"specimen.name": AWKWARD, "specimen.synthetic": False})
    export_opensees(test, tmp_path / "spring.py", model="biddah_ghobarah")
    pasted = (tmp_path / "spring.tcl").read_bytes()
    main = b"proc uniaxialMaterial args {puts $args}\nproc build {} {\n%s}\nbuild\n" % pasted
    (tmp_path / "main.tcl").write_bytes(main)
    tcl = subprocess.check_output(["tclsh", "main.tcl"], cwd=tmp_path, text=True)
    code = "import spring; spring.ops.uniaxialMaterial = print; spring.joint_spring(1)"

    def words(text):
        return [word if word[0].isalpha() else float(word) for word in text.split()]

    assert words(tcl) == words(run_python("-c", code, folder=tmp_path))
    assert len(words(tcl)) == 2 * 41 + 4


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("name", ["spring.py", "spring.tcl", "spring.png"])
@pytest.mark.parametrize("exported", [False, True])
def test_a_file_that_the_user_wrote_or_edited_is_replaced_only_if_asked(tmp_path, name, exported):
    script, beside = tmp_path / "spring.py", {"tcl": b"tcl\n", "png": b"png"}
    if exported:
        files.write_export(script, "first\n", beside, replace=False)
    with (tmp_path / name).open("a") as file:
        file.write("mine\n")
    before = contents(tmp_path)
    with pytest.raises(labdata.InputError, match=f"{name}.*--replace"):
        files.write_export(script, "second\n", beside, replace=False)
    assert contents(tmp_path) == before
    files.write_export(script, "second\n", beside, replace=True)
    assert b"mine" not in (tmp_path / name).read_bytes()


def test_an_export_removes_its_own_stale_figure_and_no_other(tmp_path):
    script = tmp_path / "spring.py"
    files.write_export(script, "first\n", {"png": b"png"}, replace=False)
    (tmp_path / "spring.svg").write_text("mine")
    files.write_export(script, "second\n", {}, replace=False)
    assert set(contents(tmp_path)) == {"spring.py", "spring.svg"}


def test_a_failure_leaves_the_earlier_export_whole(tmp_path):
    script = tmp_path / "spring.py"
    files.write_export(script, "first\n", {}, replace=False)
    (tmp_path / "spring.png").mkdir()
    before = contents(tmp_path)
    with pytest.raises(labdata.InputError, match="cannot be written"):
        files.write_export(script, "second\n", {"tcl": b"", "png": b""}, replace=False)
    assert contents(tmp_path) == before


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "opensees.md").read_text(encoding="utf-8")
    frame, export = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    write_test(tmp_path)
    monkeypatch.chdir(tmp_path)
    exec(export, {})
    assert run_python("-c", frame + "print(ops.getEleTags())").split() == ["[1]"]
