from itertools import combinations

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from openpyxl import load_workbook
from pytest import approx

import labdata
from labdata import figures
from labdata.description.schema import Report
from labdata.figures.plan import plan
from labdata.figures.sheets import house_style


@pytest.mark.parametrize("style", ["colour", "thesis"])
@pytest.mark.parametrize("name", figures.__all__)
def test_each_figure_is_legible_at_column_width(fitting, name, style):
    result = fitting(name)
    with house_style(style, ""):
        figure = Figure(figsize=(3.4, 3.6), layout="constrained")
        ax = figure.add_subplot()
        assert getattr(figures, name)(result, ax, units="us", style=style) is ax
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        assert ax.has_data()
        assert "synthetic" in [text.get_text() for text in ax.texts]
        low, high = ax.get_xlim()
        ticks = [each for each in ax.get_xticklabels() if low <= each.get_position()[0] <= high]
        boxes = [each.get_window_extent() for each in ticks if each.get_visible()]
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        if legend := ax.get_legend():
            box = legend.get_window_extent()
            assert box.x1 <= figure.bbox.x1
            assert box.y0 >= ax.bbox.y1 or name == "history"
    pixels = np.asarray(canvas.buffer_rgba())[..., :3].astype(int)
    assert (np.ptp(pixels, axis=2).max() <= 1) == (style == "thesis")


def test_a_bar_profile_shows_the_chosen_runs_the_joint_yield_and_theory(exterior):
    theory = [([0, 400], [500, 1200])]
    ax = figures.beam_bar_strain(exterior, bar="beam top", runs=[3, 4], theory=theory, units="us")
    lines = {line.get_label(): line for line in ax.lines}
    assert [label for label in lines if label.startswith("Run")] == ["Run 4"]
    assert lines["Run 4"].get_xdata() == approx([-4, 0, 4, 8, 12, 16])
    assert lines["Run 4"].get_ydata()[3] == approx(31.0 * 121.5 / 101 / 0.029, abs=30)
    assert lines["Yield"].get_ydata()[0] == approx(43.7 / 0.029)
    assert lines["Theory"].get_xdata() == approx([0, 400 / 25.4])
    assert (ax.patches[0].get_x(), ax.patches[0].get_width()) == approx((-7.5, 15))


def test_an_uncorrected_hoop_is_drawn_only_dashed(exterior):
    ax = figures.hoop_strain_profile(exterior, face="back", runs=[8])
    drawn = {
        line.get_linestyle(): list(line.get_ydata())
        for line in ax.lines
        if to_rgb(line.get_color())[0] == 0
    }
    assert drawn == {"-": list(range(1, 9)), "--": list(range(1, 10)), "None": [3, 5, 7]}


def test_a_figure_without_its_data_says_so(example, exterior):
    with pytest.raises(labdata.InputError, match="no gauged beam bar"):
        figures.beam_bar_strain(example)
    with pytest.raises(labdata.InputError, match="did you mean 'beam top'"):
        figures.beam_bar_strain(exterior, bar="beam tp")


def test_a_saved_result_is_redrawn_with_every_figure_and_its_numbers(cli, exterior, tmp_path):
    exterior.save(tmp_path, report=False)
    assert cli("redraw", tmp_path, "--runs", "12")[0] == 2
    assert (
        cli("redraw", tmp_path, "--style", "thesis", "--vector", "svg", "--runs", "1,4,5")[0] == 0
    )
    assert {path.stem for path in (tmp_path / "figures").glob("*.svg")} >= {
        *("sketch", "beam_bars", "column_bars", "bar_histories", "hoop_profiles", "hoop_legs"),
        *("load_hoop_strain", "moment_rotation", "deflected_shapes", "drift_split"),
    }
    book = load_workbook(tmp_path / "results.xlsx", read_only=True)
    assert set(book.sheetnames) >= {
        "Strains",
        "Stages",
        "Bond",
        "Rotations",
        "Deflections",
        "Record, thinned",
    }
    assert "Moment (kip·in)" in next(book["Rotations"].values)
    book.close()
    assert labdata.load(tmp_path) == exterior


def test_a_tall_figure_goes_on_in_further_files_and_says_what_it_leaves_out(exterior):
    frames = [{**exterior.view["rotations"][0], "name": f"frame {n}"} for n in range(20)]
    sheets = plan({**exterior.view, "rotations": frames}, Report())
    pages = {name: each for name, each in sheets.items() if name.startswith("moment_rotation")}
    assert {name: len(each.panels) for name, each in pages.items()} == {
        "moment_rotation": 6,
        "moment_rotation_2": 6,
        "moment_rotation_3": 4,
    }
    assert "first 16 of 20" in pages["moment_rotation"].caption


def legend_of(ax):
    return [text.get_text().strip() for text in ax.get_legend().get_texts()]


def test_a_new_figure_is_one_that_pyplot_shows(example):
    assert figures.loops(example).figure.number in pyplot.get_fignums()


@pytest.mark.parametrize("name", figures.__all__)
def test_each_figure_takes_a_label_and_a_colour(fitting, name):
    ax = getattr(figures, name)(fitting(name), label="_$x", color="#00FF00")
    assert any("_$x" in text for text in legend_of(ax))
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    red, green, blue = np.asarray(canvas.buffer_rgba())[..., :3].astype(int).T
    assert (green > red + 50).any()
    assert np.abs(red - blue).max() <= 1


def test_two_tests_share_axes_with_the_users_own_line(example, exterior):
    ax = Figure().add_subplot()
    (own,) = ax.plot([0, 1], [0, 1], color="red", label="_mine")
    figures.stiffness(example, ax, label="J1", style="thesis")
    figures.stiffness(exterior, ax, label="Unit 4", color="C1")
    assert (own.get_color(), own.get_label()) == ("red", "_mine")
    assert {"J1", "Unit 4"} <= set(legend_of(ax))
    assert len(legend_of(ax)) == len(set(legend_of(ax)))
    assert ax.get_xlim()[1] > max(each.cycles["amplitude"].max() for each in (example, exterior))
    assert [text.get_text() for text in ax.texts] == ["synthetic"]


def test_two_tests_share_the_scale_of_cumulative_energy(example, exterior):
    ax = figures.energy(example, label="J1")
    figures.energy(exterior, ax, label="Unit 4", color="red")
    _, total = ax.figure.axes
    assert [to_rgb(line.get_color()) == (1, 0, 0) for line in total.lines] == [False, True]
    assert total.get_ylim()[1] > example.cycles["cumulative_energy"].max() / 1000


def test_the_thesis_style_is_the_commands(example):
    def drawn():
        ax = figures.loops(example, style="thesis")
        canvas = FigureCanvasAgg(ax.figure)
        canvas.draw()
        return np.asarray(canvas.buffer_rgba()).copy()

    with house_style("thesis", ""):
        commands = drawn()
    with pyplot.rc_context({"agg.path.chunksize": 2000}):  # which only speeds up long curves
        assert np.array_equal(drawn(), commands)


def test_history_draws_any_series(exterior):
    gauge = next(each["name"] for each in exterior.view["gauges"] if each["series"])
    for name, label, scale in (
        (gauge, f"{gauge} (µε)", 1),
        ("joint_stress", "Joint stress (psi)", 145.04),
        ("panel_swelling", "Swelling (rad)", 1),
    ):
        ax = figures.history(exterior, quantity=name, units="us")
        assert ax.get_ylabel() == label
        assert max(ax.lines[0].get_ydata()) == approx(
            scale * exterior.record[name].max().item(), rel=1e-4
        )
    with pytest.raises(labdata.InputError, match="did you mean 'joint_strain'"):
        figures.history(exterior, quantity="joint strain")
