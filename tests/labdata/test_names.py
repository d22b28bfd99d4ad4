"""The user's own text appears as typed wherever it goes."""

import html

import pytest
from matplotlib.text import Text
from openpyxl import load_workbook

import labdata
from labdata.description.schema import Report
from labdata.figures.canvas import Canvas
from labdata.figures.fonts import fonts_for
from labdata.figures.sheets import draw_figure
from labdata.units.display import STANDARD_UNITS, Display
from tests.builders import protocol, write_description, write_log

SPECIMEN = '=1+1 <script>alert("x")</script> $\\frac{$ ../../接合部'
FORCE = "@Load <i>$a$ 荷重"
BAR = "-beam top <u>$^$"
FACE = "+face $_$ /.."
FRAME = "_Frame $x$ ../A"
GAUGES = {"_sg/../1": BAR, "_SG/../1": BAR, "=H$1$\x07": "hoop 1"}
NO_FONT_HAS = "\U0004fffd"  # in a plane that Unicode has not assigned


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The folder around a saved result, and every text that its figures drew."""
    folder = tmp_path_factory.mktemp("names")
    stroke, load = protocol([10, 30], 400)
    strains = {f"G{n}": (4 + n) * load for n in range(3)}
    units = {FORCE: "kN", "R1": "mm", "R2": "mm"} | dict.fromkeys(strains, "microstrain")
    channels = {FORCE: load, "Stroke": stroke, "R1": stroke / 9, "R2": -stroke / 9, **strains}
    write_log(folder / "log.csv", channels, units)
    gauges = [
        {"name": name, "on": on, "channel": f"G{n}"}
        | ({"position": f"{n * 100} mm"} if on == BAR else {"face": FACE})
        for n, (name, on) in enumerate(GAUGES.items())
    ]
    frame = {"name": FRAME, "member": "beam", "gauges": ["R1", "R2"], "separation": "400 mm"}
    tables = {
        "specimen": {"name": SPECIMEN + NO_FONT_HAS},
        "logs": [{"path": "log.csv"}],
        "channels": {"force": FORCE, "displacement": "Stroke"},
        "gauges": gauges,
        "rotations": [frame],
    }
    result, drawn = labdata.reduce(write_description(folder / "test.toml", tables)), set()
    draw = Text.draw

    def recorded(text, renderer):
        if not text.get_parse_math() or "$" not in text.get_text():
            drawn.add(" ".join(text.get_text().split()))
        draw(text, renderer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", recorded)
        result.save(folder / "deep" / "out", vector="none")
    return folder, "\n".join(drawn)


def test_names_appear_as_typed_in_the_page(saved):
    page = (saved[0] / "deep/out/report.html").read_text(encoding="utf-8")
    assert not any(tag in page for tag in ("<script", "<i>", "<u>", "\x07"))
    assert all(name in html.unescape(page) for name in (SPECIMEN, FORCE))


def test_names_appear_as_typed_in_the_workbook(saved):
    book = load_workbook(saved[0] / "deep/out/results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    expected = {SPECIMEN + NO_FONT_HAS, BAR, FACE, FRAME, "_sg/../1", "_SG/../1", r"=H$1$\x07"}
    assert expected <= {cell.value for cell in cells}


@pytest.mark.parametrize("name", [SPECIMEN, BAR, FACE, FRAME, "_SG/../1", r"=H$1$\x07"])
def test_names_appear_as_typed_in_the_figures(saved, name):
    assert name in saved[1]


def test_no_name_reaches_a_file_name(saved):
    folder = saved[0]
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert {name for name in files if not name.startswith("deep/out/")} == {"log.csv", "test.toml"}
    assert all(path.stem.isidentifier() for path in (folder / "deep/out/figures").iterdir())


def test_letters_that_no_font_has_are_owned_up_to(saved):
    page = (saved[0] / "deep/out/report.html").read_text(encoding="utf-8")
    assert NO_FONT_HAS in page.split("no installed font has:")[1].split(".")[0]
    assert "no installed font has" in saved[1]


def test_a_letter_that_the_usual_font_lacks_is_taken_from_another():
    # Of the fonts that come with matplotlib, only STIX has this script capital.
    fonts = fonts_for("colour", "J1 \U0001d49c\t")
    assert (len(fonts.further), fonts.missing) == (1, "")
    assert fonts_for("colour", "J1 µε Жук")[1:] == ((), "")


@pytest.mark.filterwarnings("error:Glyph")
def test_japanese_is_drawn_or_else_said_to_be_missing():
    files = draw_figure([lambda ax: None], "接合部", Report(vector="svg"))
    assert (b"no installed font" in files["svg"]) == bool(fonts_for("colour", "接合部").missing)


def test_a_legend_keeps_a_name_that_starts_with_an_underscore():
    canvas = Canvas(None, Display(STANDARD_UNITS), "colour")
    for label in ("_J1", None, "$J2$"):
        canvas.ax.plot([0, 1], label=label)
    texts = canvas.finish("x", "y").get_legend().get_texts()
    assert [(each.get_text(), each.get_parse_math()) for each in texts] == [
        ("_J1", False),
        ("$J2$", False),
    ]
