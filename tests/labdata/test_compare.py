"""Comparisons of elastic-plastic springs, whose answers are known, and of the examples."""

import json
import re
import shutil
from math import sqrt

import pytest
from matplotlib.figure import Figure
from openpyxl import load_workbook
from pytest import approx

import labdata
from labdata.comparison import compare, drawing, files
from labdata.comparison.assembly import assemble
from labdata.comparison.tables import summary_tables
from tests.builders import INCH, KIP, elastic_plastic, says, write_log


def spring(
    folder, name, strength=100, targets=(2, -2, 4, -4, 4, -4, 0), units=("mm", "kN"), **more
):
    """It yields at a displacement of 10. `targets` are in tens."""
    displacement, force = elastic_plastic(targets)
    folder.mkdir(exist_ok=True)
    channels = {"x": 10 * displacement, "y": strength * force}
    log = write_log(folder / f"{name}.csv", channels, dict(zip("xy", units, strict=True)))
    return labdata.reduce(log, "y", "x", **more)


def renamed(result, name):
    return labdata.Result(result.to_dict() | {"name": name}, result.record)


def chart(comparison, name):
    return next(each for each in comparison.charts if each.name == name)


def curves(comparison, name):
    return {each.label: curve for each, curve in chart(comparison, name).drawn.items()}


def panels_of(comparison, name, monkeypatch):
    """The axes of a chart's first figure."""

    def unsaved(panels, *_, **__):
        axes = [Figure().add_subplot() for _ in panels]
        for panel, ax in zip(panels, axes, strict=True):
            panel(ax)
        return axes

    monkeypatch.setattr(drawing, "draw_figure", unsaved)
    found = chart(comparison, name)
    return drawing.draw(found, next(iter(found.sheets().values())), comparison)


@pytest.fixture(scope="module")
def springs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("springs")
    return [spring(folder, "weak"), spring(folder, "strong", 200)]


@pytest.fixture
def undrawn(monkeypatch):
    """Drawing takes most of the time."""
    monkeypatch.setattr(files, "draw", lambda *_: {"png": b""})
    monkeypatch.setattr(files, "screen_copy", lambda png, _: png)


def test_the_table_and_curves_of_known_springs(springs):
    table = compare(springs)
    assert list(table["peak_force"]) == approx([100, 200])
    assert list(table["ductility_positive"]) == approx([4, 4])
    assert not table["ultimate_reached_positive"].any()
    comparison = assemble(springs, {})
    assert [point[:2] for point in curves(comparison, "stiffness")["strong"]] == [
        approx((20, 200 / 20)),
        approx((40, 200 / 40)),
    ]
    assert curves(comparison, "stiffness_ratio")["weak"][-1].y == approx(0.5)
    # Plastic travel, in mm: 10 + 20 at the first level, and 40 + 60 + 60 + 60 + 20 after it.
    # The spring ends at its yield force, and holds 100 × 10 / 2 more.
    assert [point.y for point in curves(comparison, "energy")["weak"]] == approx(
        [0, 100 * 30, 100 * 270 + 500]
    )
    farthest = max(curves(comparison, "ductility")["strong"], key=lambda point: point.x)
    assert farthest[:2] == approx((4, 1))


def test_the_examples_give_rentons_row_and_the_constructed_joint(example, exterior):
    comparison = assemble([exterior, example], {"units": "us"})
    strength, _, joint = summary_tables(comparison)
    # Renton (1972, Table 8.2), unit 4, which the exterior example follows.
    assert strength.cells[0][1:6] == approx([4220, 33.3, 31.3, 35.0, 90], rel=0.015)
    psi = INCH**2 / KIP
    assert joint.cells[1][1:3] == approx([8.8 * psi, 8.8 * psi / sqrt(34 * psi)], rel=0.01)
    marks = [p for p in curves(comparison, "joint")["J1 (synthetic)"] if p.mark]
    assert [point.mark for point in marks] == list("ABCD")
    assert marks[2][:2] == approx((0.012, 8.8), rel=0.02)
    along, drift = (curves(comparison, name)["J1 (synthetic)"] for name in ("envelopes", "drift"))
    assert [point.x / 2800 for point in along] == approx([point.x for point in drift])
    assert says(comparison.warnings, "rigs differ", "beam", "column")


def test_hoop_figures_leave_out_bowed_gauges_and_ungauged_specimens(example, exterior):
    data = exterior.to_dict()
    for row in data["strains"]:
        gauge = next(each for each in data["gauges"] if each["name"] == row["gauge"])
        row["strain"] = 100.0 * (gauge["hoop"] or 99) if gauge["usable"] else 1e6
    comparison = assemble([labdata.Result(data, exterior.record), example], {})
    (profile,) = curves(comparison, "hoop_profile").values()
    assert [point[:2] for point in profile] == [(100 * hoop, hoop) for hoop in range(1, 10)]
    (growth,) = curves(comparison, "hoop_strain").values()
    assert growth[-1].y == 900
    assert comparison.left_out(chart(comparison, "hoop_strain")) == [
        "J1 (synthetic): no hoop was gauged"
    ]


def test_unlike_units_share_no_axis_or_column(springs, tmp_path):
    others = [
        spring(tmp_path, "bare", units=("", "")),
        spring(tmp_path, "turned", units=("%", "kN")),
    ]
    comparison = assemble([*springs, *others], {})

    def grouped(name):
        return [
            [each.label for each in group] for group in chart(comparison, name).sheets().values()
        ]

    assert grouped("envelopes") == [["weak", "strong"], ["bare"], ["turned"]]
    assert grouped("ductility") == [["weak", "strong", "bare", "turned"]]
    assert max(point.x for point in curves(comparison, "drift")["turned"]) == approx(0.4)
    strength = summary_tables(comparison)[0]
    assert strength.headings[1:3] == ["Peak force (kN)", "Peak force (unit unknown)"]
    assert strength.cells[2][:3] == ["bare", None, approx(100)]
    assert says(comparison.warnings, "unknown in bare")
    assert says(comparison.warnings, "rad for turned")


def test_unlike_settings_are_made_alike_or_warned_of(springs, tmp_path):
    other = spring(tmp_path, "other", yield_method="eeep", ultimate_ratio=0.85)
    comparison = assemble([*springs, other], {})
    assert comparison.yield_method == "park"
    assert says(comparison.warnings, "eeep for other", "all use park")
    assert says(comparison.warnings, "85% of the peak for other")


def test_a_monotonic_test_has_no_stiffness_and_every_null_has_a_reason(springs, tmp_path):
    comparison = assemble([springs[0], spring(tmp_path, "push", targets=[5])], {})
    assert comparison.left_out(chart(comparison, "stiffness")) == ["push: no cycle was completed"]
    summary = list(comparison.summaries.values())[1]
    assert summary.reasons["ductility_negative"] == "it was not loaded this way"
    assert {key for key, value in summary.values.items() if value is None} == set(summary.reasons)


def test_a_parent_folder_and_repeated_names(springs, tmp_path):
    springs[0].save(tmp_path / "all/J10", report=False)
    for name in ("all/J2", "a/results", "b/results"):
        shutil.copytree(tmp_path / "all/J10", tmp_path / name)
    twice = [tmp_path / "all", tmp_path / "all/J2/results.json"]
    assert list(compare(twice).index) == ["weak (J2)", "weak (J10)"]
    assert list(compare([tmp_path / "a", tmp_path / "b"]).index) == ["weak (a)", "weak (b)"]
    assert list(compare([springs[0], tmp_path / "a"]).index) == ["weak", "weak (2)"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (["one"], "two or more"),
        (["one", "gone"], "no such folder"),
        (["one", "empty"], "no results.json"),
        (["one", "one/record.nc"], "it is a file"),
        (["one", "two", "--units", "metric"], "units"),
        (["one", "damaged"], "damaged"),
    ],
)
def test_bad_input_writes_nothing(cli, springs, tmp_path, monkeypatch, given, words):
    monkeypatch.chdir(tmp_path)
    for name in ("one", "two", "damaged"):
        springs[0].save(name, report=False)
    (tmp_path / "damaged/results.json").write_text("{")
    (tmp_path / "empty").mkdir()
    status, out, errors = cli("compare", *given)
    assert (status, out) == (2, "")
    assert words in errors
    assert not (tmp_path / "comparison").exists()


@pytest.mark.usefixtures("undrawn")
def test_a_comparison_and_results_can_share_a_folder(cli, springs, tmp_path):
    for result in springs:
        result.save(tmp_path / result.name, report=False)
    assert cli("compare", tmp_path, "-o", tmp_path / "weak")[0] == 0
    assert labdata.load(tmp_path / "weak") == springs[0]
    springs[0].save(tmp_path / "weak", report=False)
    assert (tmp_path / "weak/comparison.html").exists()
    for _ in range(2):  # the second time, the pattern matches the comparison too
        assert cli("compare", tmp_path / "*", "-o", tmp_path / "both")[0] == 0


def test_the_files_hold_names_as_typed(cli, springs, tmp_path):
    names = ["=1+1 <b>&", "_$x^$/../[red]"]
    for result, name, folder in zip(springs, names, "ab", strict=True):
        renamed(result, name).save(tmp_path / folder, report=False)
    out = tmp_path / "out"
    options = ("--units", "us", "--style", "thesis", "--width", "column", "--vector", "svg")
    status, printed, errors = cli("compare", tmp_path / "a", tmp_path / "b", "-o", out, *options)
    assert (status, errors) == (0, "")
    assert says([printed], *names, "Peak force (kip)", "22.5", "all: there is no test description")
    page = (out / "comparison.html").read_text(encoding="utf-8")
    assert says([page], "=1+1 &lt;b&gt;&amp;", "Joint envelopes. Left out")
    assert page.count('src="data:image/png') == page.count("src=") == 5
    assert len(list((out / "figures").iterdir())) == 11
    assert "compare_envelopes\nEnvelopes. Force" in (
        out / "figures/compare_captions.txt"
    ).read_text("utf-8")
    assert names[1] in (out / "figures/compare_envelopes.svg").read_text(encoding="utf-8")
    name, peak = load_workbook(out / "comparison.xlsx")["Strength"][2][:2]
    assert (name.value, name.data_type, peak.value) == (names[0], "s", approx(100 / KIP))
    saved = json.loads((out / "comparison.json").read_text(), parse_constant=pytest.fail)
    assert saved["format_version"] == 1
    assert saved["specimens"][1]["summary"]["peak_force"] == approx(200)
    assert max(saved["figures"]["envelopes"]["curves"][0]["x"]) == approx(40)


@pytest.mark.usefixtures("undrawn")
def test_a_narrow_terminal_folds_no_number(cli, example, exterior, tmp_path, monkeypatch):
    example.save(tmp_path / "a", report=False)
    exterior.save(tmp_path / "b", report=False)

    def numbers():
        status, out, _ = cli("compare", tmp_path, "-o", tmp_path / "out")
        assert status == 0
        tables = re.sub(r"\x1b\[\d*m", "", out[: out.index("Warning")])  # without the bold
        return set(re.findall(r"\S*\d\S*", tables)), max(map(len, tables.splitlines()))

    piped, width = numbers()
    assert width > 100
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    shown, width = numbers()
    assert shown == piped
    assert width <= 60


def test_twenty_specimens_are_shared_among_like_panels(springs, monkeypatch):
    many = [renamed(springs[number > 3], f"S{number}") for number in range(20)]
    axes = panels_of(assemble(many, {"units": "us"}), "stiffness", monkeypatch)
    legends = [ax.get_legend_handles_labels() for ax in axes]
    assert [labels for _, labels in legends] == [
        [f"S{number}" for number in range(first, first + 5)] for first in range(0, 20, 5)
    ]
    assert all(len({line.get_marker() for line in lines}) == 5 for lines, _ in legends)
    assert len({(ax.get_xlim(), ax.get_ylim()) for ax in axes}) == 1
    assert legends[0][0][0].get_xydata()[0] == approx((20 / INCH, 5 * INCH / KIP))


def test_measured_columns_keep_their_published_peaks(shared):
    folder = shared / "records/rc-columns"
    table = compare(labdata.reduce(folder / f"peer_{number}.csv") for number in ("028", "098"))
    assert list(table["peak_force"]) == approx([87.52, 322.64], rel=0.02)
