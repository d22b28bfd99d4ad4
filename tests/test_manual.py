"""The manual's examples run, and its reference is complete."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import labdata
from labdata.description import Description, check_description
from labdata.description.loading import tables_of
from tests.builders import EXAMPLE, ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    found = re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)
    assert found
    return found


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A folder to follow the manual in. Reports there skip their figures, which are slow."""
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    shutil.copy(EXAMPLE.with_name("log.csv"), tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("labdata.report.files.plan", lambda *_: {})
    return tmp_path


def follow(name, cli):
    """Run a page's labdata commands, typing its descriptions into test.toml. Gives their output."""
    printed = []
    for language, block in re.findall(r"```(sh|toml)\n(.*?)```", page(name), re.DOTALL):
        if language == "toml":
            Path("test.toml").write_text(block, encoding="utf-8")
        for line in re.findall(r"^labdata (.*)", block, re.MULTILINE):
            status, out, errors = cli(*shlex.split(line, comments=True))
            assert status == 0, (line, errors)
            printed.append(out)
    assert printed
    return "".join(printed)


@pytest.mark.parametrize(
    ("name", "made"),
    [("usage.md", "figure"), ("compare.md", "table"), ("database.md", "equation")],
)
def test_the_python_examples_run(folder, name, made):
    names = {}
    exec("\n".join(blocks(name, "python")), names)
    assert made in names


def test_the_first_test_goes_as_told(folder, cli):
    printed = follow("first-test.md", cli)
    for stated in ("36 cycles", "12 levels", "205 kN", "8.77 MPa"):
        assert stated in printed
        assert stated in page("first-test.md")


def test_the_readmes_commands_run(folder, cli):
    assert "36 cycles" in follow("../README.md", cli)


def test_the_database_commands_run(folder, cli, example):
    example.save("labdata-demo/interior-joint", report=False)
    assert "copy.db: 1 added" in follow("database.md", cli)


def test_the_export_commands_run(folder, cli, example):
    example.save("results", report=False)
    shutil.copy(EXAMPLE, folder)
    assert follow("opensees.md", cli).count("uniaxialMaterial Pinching4") == 2


def test_the_commands_for_several_tests_run(folder, cli, monkeypatch):
    monkeypatch.setattr("labdata.comparison.files._write_figures", lambda *_: [])
    for name in "AB":
        (folder / "specimens" / name).mkdir(parents=True)
        description = '[[logs]]\npath = "../../log.csv"\n[report]\nvector = "none"'
        (folder / "specimens" / name / "test.toml").write_text(description)
    assert "comparison.html" in follow("compare.md", cli)


def test_every_link_leads_somewhere():
    for path in (*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")):
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", path.read_text("utf-8")):
            target = path.parent / file if file else path
            assert target.exists(), (path.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in anchors, (path.name, file, anchor)


def test_the_citation_is_of_this_version():
    assert f"version: {labdata.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_description_examples_are_valid():
    for block in blocks("description.md", "toml") + blocks("gauges.md", "toml"):
        assert check_description(tomllib.loads(block)).model_fields_set


def test_every_key_of_the_description_is_in_the_manual():
    quoted = set(
        re.findall(
            r"\w+", " ".join(re.findall(r"`([^`\n]+)`", page("description.md") + page("gauges.md")))
        )
    )
    keys = {key for _, keys in tables_of(Description, ()) for key in keys}
    assert keys - quoted <= set("ABCD")
