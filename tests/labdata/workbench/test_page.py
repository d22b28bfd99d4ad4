"""The workbench in Chromium, used by clicks and form entries alone."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import labdata
from tests.builders import EXAMPLE, ROOT, polyline, write_log
from tests.labdata.workbench.driving import User, copied, served, tables, until

CASES = ROOT / "tests" / "cases"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    with served(folder) as address:
        yield folder, address


@pytest.fixture
def at(browser, opened):
    """Opens tabs. Each must end with a clean console, and with no request to anywhere else."""
    users = []

    def open_tab(**asked):
        users.append(User(browser, opened[1], **asked))
        return users[-1]

    yield open_tab
    for user in users:
        user.leave()


@pytest.fixture
def copy(opened, request):
    """A copy of the interior example: its name in the folder, and its description."""
    name = f"{request.node.name[5:25]}/test.toml"
    copied(EXAMPLE.parent, (opened[0] / name).parent)
    return name, opened[0] / name


def test_from_a_dropped_log_to_the_key_points_that_the_command_gives(at, opened, example, tmp_path):
    folder, user, dropped = opened[0], at(test=""), tmp_path / "first.csv"
    heads = "Time,Load,Stroke,D1,D2"
    dropped.write_text(
        EXAMPLE.with_name("log.csv").read_text().replace(heads, "Time,Load,Stroke,NE,NW")
    )
    user.page.locator(".drop.logs input").set_input_files(dropped)
    user.sees("Which channel is which")
    user.page.locator(".channels").get_by_text("Displacement", exact=True).wait_for()
    user.choose("panel.diagonals[1]", "NE (mm)")
    until(lambda: user.page.locator(".channels").get_by_text("Diagonal 1").count())
    user.choose("panel.diagonals[2]", "NW (mm)")
    user.go("Describe")
    user.choose("specimen.joint", "interior")
    user.choose("rig.loaded_at", "column")
    user.type("specimen.column.width", "400 kN")
    assert "kN" in user.box("specimen.column.width").get_by_role("alert").inner_text()
    sizes = {"column.depth": 400, "column.height": 2800, "beam.width": 300, "beam.depth": 450}
    sizes |= {"beam.length": 2000, "beam.lever_arm": 360, "concrete_strength": 34}
    for key, size in sizes.items():
        user.type(f"specimen.{key}", str(size))
    user.type("panel.width", "28 cm")
    user.type("panel.height", "340")
    until(lambda: user.plot("drawing").evaluate("plot => plot.data.length") > 5)
    assert max(user.trace("drawing", "outline")["x"]) > 200
    assert user.box("specimen.column.width").locator("input").input_value() == "400 kN"
    user.type("specimen.column.width", "400")
    user.go("Check")
    peak = example.key_points.loc["C"]
    until(lambda: user.headline().get("Joint, point C", "").startswith(f"{peak.stress:.3g} MPa"))
    shown = user.trace("joint", "points")
    user.go("Finish")
    user.press("Write the report")
    with user.page.context.expect_page() as report:
        user.page.get_by_role("link", name="Open report.html").click()
    assert report.value.inner_text("h1").startswith("first")

    command = [
        sys.executable,
        "-m",
        "labdata",
        "reduce",
        "first.toml",
        "--no-report",
        "-o",
        tmp_path / "own",
    ]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    written = (tmp_path / "own" / "results.json").read_bytes()
    assert written == (folder / "first-results" / "results.json").read_bytes()
    points = json.loads(written)["joint"]["key_points"]
    assert np.abs(shown["y"][:4]) == approx([points[name]["stress"] for name in "ABCD"])
    assert [points[name]["stress"] for name in "ABCD"] == approx(list(example.key_points.stress))
    assert (folder / "first.csv").read_bytes() == dropped.read_bytes()


def test_pin_leave_out_mark_a_reset_and_undo(at, copy, example):
    user, path, record = at(test=copy[0]), copy[1], example.record
    original, run = path.read_text(), example.runs.iloc[-4]
    tip = record.isel(sample=run.peak_sample)
    way = "positive" if run.direction > 0 else "negative"
    user.click("history", run.peak_sample, float(tip.displacement))
    user.press("Ultimate")
    until(lambda: "pinned" in user.headline()["Ultimate displacement (80% of peak)"])
    pinned = tables(path)["directions"][way]["ultimate"]
    assert float(pinned.removesuffix(" mm")) == approx(abs(run.peak_displacement), rel=0.05)

    early = record.isel(sample=example.runs.iloc[12].peak_sample)
    user.click("joint", float(early.joint_strain), float(early.joint_stress))
    user.press("B")
    user.sees("B (pinned)")
    assert list(tables(path)["key_points"]["positive"]["B"]) == ["strain"]

    user.press("mark a stretch")
    user.drag("history", (2000, 0), (2100, 0))
    user.press("Leave out")
    user.sees("Left out: ")
    assert tables(path)["analysis"]["exclude"][0] == approx([2000, 2100], abs=15)
    until(lambda: not {*range(2020, 2080)} & {*user.trace("loops", "record")["samples"]})
    user.drag("history", (3000, 0), (3100, 0))
    user.press("Stroke jumped")
    user.sees("Reset of Stroke at")
    assert 2990 < tables(path)["channels"]["displacement"]["resets"][0] < 3110
    assert [line for line in original.splitlines() if line not in path.read_text()] == [
        'displacement = "Stroke"'
    ]

    for _ in range(4):
        before = path.read_text()
        user.press("Undo")
        until(lambda before=before: path.read_text() != before)
    assert path.read_text() == original
    until(lambda: "pinned" not in str(user.headline()))


def test_zooming_and_stepping_show_the_real_samples(at, copy, example):
    user = at(test=copy[0])
    assert len(user.trace("history", "record")["x"]) < example.record.sizes["sample"]
    user.drag("history", (4000, 0), (4300, 0))
    loop = until(lambda: len((t := user.trace("loops", "record"))["x"]) < 400 and t)
    assert loop["samples"] == list(range(loop["samples"][0], loop["samples"][-1] + 1))
    assert loop["y"] == approx(example.record.force.values[loop["samples"]])
    for _ in range(2):
        user.press("Next cycle")
    user.sees("Cycle 2 of")
    until(lambda: user.trace("joint", "record")["samples"] == list(example.cycle(2).sample))


def test_a_doubt_shows_its_place_and_is_settled(at, opened):
    copied(CASES / "joints" / "gauge_lost", opened[0] / "lost")
    user, path = at(test="lost/test.toml"), opened[0] / "lost" / "test.toml"
    user.sees("Either may have lost the load")
    user.press("Show me")
    until(lambda: any(user.trace(plot, "doubted")["x"] for plot in ("loops", "joint")))
    user.choose("specimen.failure_mode", "BJ")
    until(lambda: "Either may" not in user.page.inner_text(".side"))
    assert tables(path)["specimen"]["failure_mode"] == "BJ"


def test_it_follows_a_growing_log_until_the_strength_has_fallen(at, opened):
    tips = [(10, 60), (20, 100), (30, 90), (40, 70)]
    corners = [(0, 0)]
    for reach, force in tips:
        corners += [
            (way * x, way * y) for way in (1, -1) for x, y in ((reach, force), (reach / 2, 0))
        ]
    displacement, force = polyline([*corners, (0, 5)], per_leg=30)
    whole = opened[0] / "whole.txt"
    write_log(whole, {"Load": force, "Stroke": displacement}, {"Load": "kN", "Stroke": "mm"})
    text, log = whole.read_text(), opened[0] / "live.csv"
    lines = text.splitlines(keepends=True)
    ends = [len("".join(lines[: 120 * cycles + 8])) + 3 for cycles in (2, 3)]  # within a line
    log.write_text(text[: ends[0]])
    user = at(test="live.csv")
    user.sees("Which channel is which")
    user.go("Check")
    drawn = len(user.trace("loops", "record")["x"])
    with log.open("a") as file:
        file.write(text[ends[0] : ends[1]])
        file.flush()
        user.sees("Run 6, negative: 90% of the peak")
        assert "is reached" not in user.page.inner_text(".side")
        file.write(text[ends[1] :])
    user.sees("Run 7, positive: 70% of the peak")
    user.sees("The ultimate point, at 80%, is reached")
    until(lambda: len(user.trace("loops", "record")["x"]) == len(force) > drawn)
    assert log.read_text() == text


def test_two_tabs_and_an_editor_lose_nothing_of_each_other(at, copy):
    first, second = (at(test=copy[0], view="Describe") for _ in range(2))
    depth = second.box("specimen.beam.depth").locator("input")
    second.box("specimen.name").locator("input").fill("half typed")
    first.type("specimen.beam.depth", "460")
    until(lambda: depth.input_value() == "460 mm")
    copy[1].write_text(copy[1].read_text() + "# typed in an editor\n")
    second.box("specimen.name").locator("input").press("Enter")
    agree = second.page.get_by_role("button", name="Add my change to it")
    # It asks, unless it had already seen the editor's change.
    until(lambda: agree.is_visible() or "half typed" in copy[1].read_text())
    if agree.is_visible():
        agree.click()
    until(lambda: "half typed" in copy[1].read_text())
    assert "# typed in an editor" in copy[1].read_text()
    assert tables(copy[1])["specimen"]["beam"]["depth"] == "460 mm"


def test_gauges_are_pasted_from_a_spreadsheet_and_their_stages_stepped(at, opened):
    copied(CASES / "demec" / "01_clean", opened[0] / "demec" / "clean")
    shutil.copy(CASES / "demec" / "log.csv", opened[0] / "demec")
    path = opened[0] / "demec" / "clean" / "test.toml"
    typed = labdata.reduce(path, overrides={"gauges[1].name": MARKUP})
    path.write_text(path.read_text().partition("[[gauges]]")[0])
    user = at(test="demec/clean/test.toml", view="Describe")
    rows = [f"hoop {n}\thoop {n}\tside\tH{n}N\tH{n}S\t12\tBow{n}" for n in range(1, 6)]
    cells = "\r\n".join(["Name\tOn\tFace\tDEMEC\tOpposite\tSpan (in)\tBow", *rows])
    user.page.evaluate("text => navigator.clipboard.writeText(text)", cells)
    first = user.page.locator('.ag-row[row-index="0"] [col-id="name"]')
    first.click()
    user.page.keyboard.press("Control+V")
    until(lambda: first.inner_text() == "hoop 1")
    first.dblclick()
    first.locator("input").fill(MARKUP)
    user.page.keyboard.press("Enter")
    until(lambda: tables(path)["gauges"][0]["name"] == MARKUP)
    assert labdata.reduce(path).strains.equals(typed.strains)

    user.go("Strains")
    stage = int(typed.stages.force.abs().idxmax()) + 1
    user.sees(f"({stage} of {len(typed.stages)})")
    user.press("Next stage")
    wanted = list(typed.strains[typed.strains.stage_index == stage].strain)
    until(lambda: user.trace("bars", "strains")["x"] == approx(wanted))
    assert len(user.trace("strained", "gauges")["x"]) == 5
    user.page.locator(".ytick").get_by_text(MARKUP).wait_for()


def test_a_dropped_sheet_is_drafted_and_its_bows_are_used(at, opened):
    case, folder = CASES / "demec" / "01_clean", opened[0] / "drafted" / "own"
    folder.mkdir(parents=True)
    shutil.copy(case.parent / "log.csv", folder.parent)
    path = folder / "test.toml"
    path.write_text((case / "test.toml").read_text().partition("[demec]")[0])
    user, typed = at(test="drafted/own/test.toml", view="Start"), tables(case / "test.toml")
    user.page.locator(".drop.sheet input").set_input_files(case / typed["demec"]["path"])
    for key in ("gauge_factor", "stud_length"):
        user.type(f"demec.{key}", typed["demec"][key])
    until(lambda: "stud_length" in tables(path).get("demec", {}))
    user.page.get_by_label("Span of the hoops' legs").fill("12 in")
    user.press("Remove bowing with the sheet's bows")
    until(lambda: all("bowing" in each for each in tables(path)["gauges"]))
    assert [(each["demec"], each["bowing"]["bow"]) for each in tables(path)["gauges"]] == [
        ([f"H{n}N", f"H{n}S"], f"Bow{n}") for n in range(1, 6)
    ]


def test_a_saved_result_opens_and_goes_to_a_database_a_spring_and_a_comparison(
    at, opened, example, exterior
):
    folder = opened[0]
    for name, result in (("one", example), ("two", exterior)):
        result.save(folder / name, report=False)
    user = at(test="one/results.json")
    assert len(user.trace("joint", "points")["x"]) == 8
    assert not user.page.get_by_role("button", name="Undo").count()
    user.go("Finish")
    user.page.get_by_label("Database", exact=True).fill("../outside.db")
    user.press("Add to the database")
    user.sees("no name within the opened folder")
    user.page.get_by_label("Database", exact=True).fill("tests.db")
    user.press("Add to the database")
    user.sees("J1 added")
    assert [
        each["name"] for each in labdata.Database(folder / "tests.db").entries().to_dicts()
    ] == ["J1"]
    user.press("Export the spring")
    user.sees("Written: one/joint_spring.py")
    assert "Pinching4" in (folder / "one" / "joint_spring.py").read_text()
    chips = user.page.locator(".tests .q-chip__icon--remove")
    while left := chips.count():
        chips.first.click()
        until(lambda left=left: chips.count() < left)
    user.page.locator(".tests").click()
    for name in ("one", "two"):
        user.page.get_by_role("option", name=f"{name}/results.json").click()
        user.page.locator(".tests .q-chip").get_by_text(name).wait_for()
    user.page.keyboard.press("Escape")
    user.press("Compare")
    user.sees("Open comparison.html")
    assert "J1" in (folder / "comparison" / "comparison.html").read_text("utf-8")
