"""What a thesis or a journal asks of a figure, and the drawings of Renton's kinds."""

import re
from base64 import b64decode
from io import BytesIO
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image
from pytest import approx

import labdata
from labdata import figures
from labdata.description.schema import Report
from labdata.figures.plan import plan
from labdata.figures.sheets import draw_sheet
from labdata.figures.style import round_magnification
from tests.builders import protocol, write_log
from tests.marked import doubt, edited

INCH = 25.4


def curves(ax):
    """The curve of each run, by its number."""
    return {int(m[1]): line for line in ax.lines if (m := re.match(r"Run (\d+)", line.get_label()))}


def heading(ax):
    return " ".join(ax.get_legend().get_title().get_text().split())


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def drawn(ax):
    """The box of each piece of text, once the figure has been drawn."""
    FigureCanvasAgg(ax.figure).draw()
    return {text: Text.get_window_extent(text) for text in ax.texts}


def changed(result, table, change):
    """The result with `change` made to each row of one table."""
    data = result.to_dict()
    return labdata.Result(data | {table: [r | change(r) for r in data[table]]}, result.record)


def svg_texts(result, name, style):
    options = Report(style=style, vector="svg")
    svg = draw_sheet(result, plan(result.view, options)[name], options)["svg"].decode()
    return re.findall(r"<!-- (.*?) -->", svg)


@pytest.mark.parametrize("style", ["colour", "journal", "thesis"])
def test_print_has_no_title_but_letters_one_legend_and_the_synthetic_mark(exterior, style):
    texts = svg_texts(exterior, "hoop_profiles", style)
    assert any("Unit 4" in each for each in texts) == (style == "colour")
    assert [each for each in texts if re.fullmatch(r"\(.\)", each)] == ["(a)", "(b)", "(c)", "(d)"]
    assert (texts.count("synthetic"), texts.count("Corrected")) == (4, 1)


@pytest.mark.parametrize(("style", "dpi"), [("colour", 200), ("journal", 600), ("thesis", 600)])
def test_print_is_at_600_dpi_and_the_page_embeds_less(tmp_path, style, dpi):
    series = dict(zip(("Stroke", "Load"), protocol([10, 30], 400), strict=True))
    result = edited(
        labdata.reduce(write_log(tmp_path / "a.csv", series)), changes={"name": "$J\n1"}
    )
    result.save(tmp_path / "out", style=style, width="column", vector="none")
    with Image.open(tmp_path / "out/figures/loops.png") as image:
        assert (image.width, round(image.info["dpi"][0])) == (round(3.4 * dpi), dpi)
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    embedded = re.findall(r"image/png;base64,([^\"]*)", page)
    assert {Image.open(BytesIO(b64decode(each))).width for each in embedded} == {680}
    paragraphs = (tmp_path / "out/figures/captions.txt").read_text(encoding="utf-8").split("\n\n")
    captions = dict(each.strip().split("\n") for each in paragraphs)
    assert set(captions) == {path.stem for path in (tmp_path / "out/figures").glob("*.png")}
    assert captions["loops"].startswith("$J 1. Loops")


def test_a_run_has_one_marker_in_every_figure_and_its_number_on_its_curve(exterior):
    markers = {}
    for ax in (
        figures.beam_bar_strain(exterior, runs=[1, 4, 8]),
        figures.hoop_strain_profile(exterior, runs=[8, 10]),
        figures.load_hoop_strain(exterior, runs=[4, 10]),
    ):
        boxes = {t.get_text(): box for t, box in drawn(ax).items() if t.get_weight() == "bold"}
        assert not any(each.startswith("Run") for each in legend(ax))
        for run, line in curves(ax).items():
            assert markers.setdefault(run, line.get_marker()) == line.get_marker()
            path = line.get_transform().transform_path(line.get_path())
            assert path.intersects_bbox(boxes[str(run)].padded(8), filled=False)
    assert len(set(markers.values())) == len(markers) == 4


def test_numbers_of_curves_that_coincide_do_not_hide_each_other(exterior):
    ax = figures.beam_bar_strain(exterior, bar="beam bottom", runs=[1, 2, 4, 8, 10])
    boxes = [box for text, box in drawn(ax).items() if text.get_text().isdigit()]
    assert len(boxes) == 6  # with the theory's
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize(("peak", "yielded"), [(2, 6), (6, 4)])
def test_the_runs_of_peak_load_and_first_yield_are_always_shown(exterior, peak, yielded):
    result = changed(
        exterior, "runs", lambda run: {"peak_force": 900.0} if run["run"] == peak else {}
    )
    result = changed(result, "yields", lambda _: {"run": yielded})
    assert set(curves(figures.hoop_strain_profile(result))) == {1, peak, yielded}


def test_each_station_is_level_with_its_place_in_the_outline(exterior):
    ax = figures.column_bar_strain(exterior, bar="column inner", runs=[4], units="us")
    drawn(ax)
    (outline,) = ax.child_axes
    (stations,) = (line for line in outline.lines if line.get_label() == "Stations")
    heights = [
        {round(y, 3) for y in line.get_transform().transform(line.get_xydata())[:, 1]}
        for line in (stations, curves(ax)[4])
    ]
    assert heights[0] == heights[1]
    assert outline.bbox.x0 > ax.bbox.x1
    assert set(np.abs(outline.patches[0].get_xy()[:, 1]).round(1)) >= {12.5}  # the beam's faces


def test_the_sketch_names_every_gauge_once_and_keeps_the_faces_apart(exterior):
    named = {}
    for face in (None, "side", "back"):
        boxes = drawn(figures.specimen_sketch(exterior, face=face))
        assert not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))
        named[face] = {name for text in boxes for name in text.get_text().split(", ")}
    for gauge in exterior.view["gauges"]:
        assert [face for face in named if gauge["name"] in named[face]] == [gauge["face"]]


@pytest.mark.parametrize(("most", "times"), [(49, 20), (61, 50), (100, 100), (0.3, 0.2), (1.9, 1)])
def test_magnifications_are_round(most, times):
    assert round_magnification(most) == approx(times)


def test_both_directions_have_one_magnification(exterior):
    ways = [heading(figures.deflected_shapes(exterior, direction=way)) for way in (1, -1)]
    assert ways == [f"deflection × 50, {way} runs" for way in ("positive", "negative")]


def test_the_loops_mark_cracking_and_the_first_yield_of_each_kind_of_steel(exterior):
    places = {text.get_text(): text.xy for text in figures.loops(exterior).texts}
    column = next(each for each in exterior.view["yields"] if each["member"] == "column")
    assert places["Column bar yields"][1] == approx(column["force"])
    assert 0 < places["Joint cracks"][1] < column["force"]
    assert {"Hoop yields", "1", "11"} <= set(places)
    assert "Beam bar yields" not in places


def test_the_loops_have_a_scale_of_drift_only_while_it_is_true(example, exterior):
    ax = figures.loops(exterior, units="us")
    drawn(ax)
    (top,) = ax.child_axes
    assert top.get_xlim() == approx(100 * np.array(ax.get_xlim()) / 129.5)
    assert figures.loops(exterior, ax, units="us", label="again").child_axes == [top]
    assert not figures.loops(example, ax, units="us", label="taller").child_axes
    assert not figures.loops(example, ax, units="us", label="once more").child_axes
    assert not figures.loops(edited(example, changes={"description": None})).child_axes


def test_the_sequence_has_a_peak_at_each_run(exterior):
    x, y = figures.loading_sequence(exterior).lines[0].get_data()
    assert list(x[1::2]) == list(range(1, 12))
    assert list(np.sign(y[1::2])) == [1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1]  # Renton's Table 7.1


@pytest.mark.parametrize("about", ["stages", "strains"])
@pytest.mark.parametrize(
    "name",
    ["bar_history", "beam_bar_strain", "bowed_legs", "hoop_strain_profile", "load_hoop_strain"],
)
def test_a_strain_figure_says_that_it_is_in_doubt(exterior, name, about):
    figure = getattr(figures, name)
    assert "in doubt" in heading(figure(edited(exterior, doubt(about))))
    assert "in doubt" not in heading(figure(edited(exterior, doubt("levels"))))


def test_the_letters_of_the_principal_stresses_keep_apart_in_a_column(exterior):
    ax = Figure(figsize=(3.4, 3.4), layout="constrained").add_subplot()
    figures.principal_stresses(exterior, ax).figure.draw_without_rendering()
    boxes = [each.get_window_extent() for each in ax.texts if each.get_text() in set("ABCD")]
    assert len(boxes) == 8
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_stage_without_a_direction_is_drawn_apart(exterior):
    untied = {"sample": None, "run": None, "peak": False}
    result = changed(
        exterior,
        "stages",
        lambda s: untied | {"direction": {2: 1, 8: -1}.get(s["stage"]), "force": 50.0},
    )
    shown = {}
    for panel in plan(result.view, Report())["hoop_profiles"].panels[:3]:
        ax = panel(result)
        shown[heading(ax).split(", ")[1]] = {e for e in legend(ax) if e.startswith("Stage")}
    assert (shown["positive runs"], shown["negative runs"]) == ({"Stage 2"}, {"Stage 8"})
    assert "Stage 1" in shown["direction unknown"]
    (mean,) = (e for e in figures.load_hoop_strain(result).lines if e.get_label() == "Stages")
    assert len(mean.get_ydata()) == 2


def test_the_range_of_a_corrected_strain_is_a_band(exterior):
    def ranged(row):
        return {"corrected_range": [-900.0, 5000.0] if row["gauge"] == "H3A" else None}

    ax = figures.hoop_leg_strain(changed(exterior, "strains", ranged), hoop=3, runs=[8], units="us")
    corners = ax.collections[0].get_paths()[0].vertices
    assert set(corners[np.isclose(corners[:, 0], -4), 1]) == {-900, 5000}
    assert "Range over leg shapes" in legend(ax)
    plain = changed(exterior, "strains", lambda _: {"corrected_range": None})
    assert not figures.hoop_leg_strain(plain).collections


@pytest.mark.parametrize(
    ("shape", "at_a_quarter", "form"),
    [("arc", 0.75, "-"), ("pinned", 0.7125, "-"), ("fixed", 0.5625, "-"), (None, 0.75, "--")],
)
def test_a_leg_bows_in_its_own_shape(exterior, shape, at_a_quarter, form):
    result = changed(exterior, "gauges", lambda _: {"shape": shape, "span": 300.0})
    result = changed(result, "strains", lambda _: {"bow": 2.0})
    ax = figures.bowed_legs(result, face="back", runs=[8])
    leg = curves(ax)[8]
    x, y = leg.get_data()
    assert "bow × 20," in heading(ax)
    assert np.interp([-150, -75, 0], x, y - y[0]) == approx([0, 40 * at_a_quarter, 40])
    assert leg.get_linestyle() == form


def test_column_ties_are_drawn_at_their_heights(tied_column):
    ax = figures.column_tie_strain(tied_column)
    assert curves(ax)
    for line in curves(ax).values():
        assert line.get_ydata() == approx([14 * INCH, 16 * INCH])
    assert "column_ties" in plan(tied_column.view, Report())


def test_no_line_joins_the_ties_above_the_joint_to_those_below(exterior):
    result = changed(exterior, "gauges", lambda g: {"member": "tie"} if g["name"][0] == "O" else {})
    lines = [e for e in figures.column_tie_strain(result).lines if e.get_marker() != "None"]
    assert {tuple(set(np.sign(e.get_ydata()))) for e in lines} - {()} == {(1,), (-1,)}


def test_the_users_own_line_stays_in_the_legend_beside_numbered_runs(exterior):
    ax = Figure().add_subplot()
    ax.plot([0, 1], [0, 1], label="Mine")
    figures.beam_bar_strain(exterior, ax, runs=[4], label="A")
    figures.beam_bar_strain(exterior, ax, runs=[4], label="B", color="red")
    assert {"Mine", "A", "B"} <= set(legend(ax))
    assert len(ax.child_axes) == 1
