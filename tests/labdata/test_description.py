import pytest
from pytest import approx

from labdata import InputError
from labdata.description import load_description, resolve
from labdata.units import parsing
from labdata.units.parsing import quantity
from tests.builders import EXAMPLE, write_test


@pytest.mark.parametrize(
    ("text", "kind", "standard"),
    [
        ("15 in", "length", 381),
        ("2.8m", "length", 2800),
        ("10 FT", "length", 3048),
        ("400 MM", "length", 400),
        ("4220 psi", "stress", 29.0959),
        ("60 ksi", "stress", 413.685),
        ("34 Mpa", "stress", 34),
        ("34 N/mm²", "stress", 34),
        ("300 kgf/cm2", "stress", 29.42),
        ("148 kips", "force", 658.337),
        ("500 KN", "force", 500),
        ("1000 lbs", "force", 4.44822),
        ("50 tf", "force", 490.333),
        ("0.5 MN", "force", 500),
        ("0.4 %", "strain", 0.004),
        ("4000 µε", "strain", 0.004),
        ("4000 µm/m", "strain", 0.004),
        (0.004, "strain", 0.004),
        ("38.9 kip/in", "stiffness", 6.81244),
    ],
)
def test_units_in_any_system(text, kind, standard):
    assert quantity(text, kind) == approx(standard, rel=1e-5)


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("specimen.column.depth", "400 m", "implausible"),
        ("specimen.concrete_strength", "34 psi", "implausible"),
        ("specimen.concrete_strength", "4220 MPa", "implausible"),
        ("specimen.column.height", "2.8 mm", "implausible"),
        ("specimen.hoops.yield_strength", "60 MPa", "implausible"),
        ("specimen.concrete_strength", "34 MPaa", "did you mean 'MPa'"),
        ("specimen.concrete_strength", "4,220 psi", "comma"),
        ("specimen.column.width", 400, "needs its unit"),
        ("specimen.column.width", "400 kN", "a length is needed"),
        ("specimen.column.width", "wide", "not a number"),
        ("specimen.axial_load", "50 ton", "metric"),
        ("specimen.joint", "exterier", "did you mean 'exterior'"),
        ("specimen.concrete_strenght", "34 MPa", "did you mean 'concrete_strength'"),
        ("specimen.beam.top_bars.diam", "22 mm", "did you mean 'diameter'"),
        ("specimen.loaded_at", "beam", "belongs under [rig]"),
        ("specimen.hoops.sets", "four", "whole number"),
        ("specimen.transverse_beams", 3, "2"),
        ("specimen.column", "400 mm", "must be a table"),
        ("channels.forse", "Load", "did you mean 'force'"),
        ("pannel", {}, "did you mean 'panel'"),
        ("panel.width", "2800 mm", "twice"),
        ("panel.diagonals", ["a", "b", "c"], "two faces"),
        ("rig.closing", "positive", "knee"),
        ("analysis.ultimate_ratio", 80, "0.99"),
        ("format_version", 99, "newer"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_fix(tmp_path, key, value, words):
    with pytest.raises(InputError) as raised:
        load_description(write_test(tmp_path, {key: value}))
    assert f"test.toml: {key}" in str(raised.value)
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"specimen.beam.lever_arm": "460 mm"}, "lever_arm"),
        ({"specimen.beam.top_bars.centroid": "405 mm"}, "nearer face"),
        ({"specimen.beam.length": "300 mm"}, "beam.length"),
        ({"specimen.eccentricity": "250 mm"}, "eccentricity"),
        ({"specimen.axial_load": "5000 kip"}, "axial_load"),
        ({"channels.force": ["West", "East"]}, "two actuators"),
        ({"rig.p_delta": True, "specimen.axial_load": None}, "axial_load"),
        ({"channels.shear_strain": "Gamma"}, "keep one"),
        ({"channels.force": {"column": "Load", "unit": "kNN"}}, "did you mean 'kN'"),
        ({"channels.force": {"colum": "Load"}}, "did you mean 'column'"),
    ],
)
def test_values_that_cannot_go_together(tmp_path, changes, words):
    with pytest.raises(InputError, match=words):
        load_description(write_test(tmp_path, changes))


@pytest.mark.parametrize(
    ("line", "fix"), [("name = “J1”", "straight"), ("width = 400 mm", "quotes")]
)
def test_bad_toml_shows_the_line(tmp_path, line, fix):
    (tmp_path / "t.toml").write_text(f"[specimen]\n{line}\n", encoding="utf-8")
    with pytest.raises(InputError, match=rf"line 2.*{line}.*{fix}"):
        load_description(tmp_path / "t.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_description_opens_as_notepad_saves_it(tmp_path, encoding):
    text = (
        EXAMPLE.read_text().replace('"J1"', '"Prüfkörper"').replace("log.csv", r"tests\new\log.csv")
    )
    (tmp_path / "t.toml").write_text(text, encoding=encoding, newline="\r\n")
    description = load_description(tmp_path / "t.toml")
    assert description.specimen.name == "Prüfkörper"
    assert resolve(description.logs[0].path, tmp_path) == tmp_path / "tests" / "new" / "log.csv"


def test_a_usual_unit_has_the_kind_that_its_dimensions_give():
    # The brackets send a unit past the table of usual ones.
    assert {unit: parsing.kind_of(f"({unit})") for unit in parsing._KINDS} == parsing._KINDS
