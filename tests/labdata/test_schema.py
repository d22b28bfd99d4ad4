"""The declared shape of a result is its real shape, and every output reads the declarations."""

import json
import runpy
import subprocess
import sys

import pytest
from pydantic import TypeAdapter, ValidationError

import labdata
from labdata.database.fields import FIELDS
from labdata.result.quantities import OF_A_DIRECTION, OF_THE_JOINT, OF_THE_TEST
from labdata.result.schema import ResultData
from tests.builders import EXAMPLE, ROOT

CASES = ROOT / "tests" / "cases"
SHAPE = TypeAdapter(ResultData)


def check(data):
    """No key is missing, undeclared or of another type."""
    SHAPE.validate_json(json.dumps(dict(data)), strict=True, extra="forbid")


def test_the_examples_have_the_declared_shape(example, exterior):
    check(example.to_dict())
    check(exterior.to_dict())


@pytest.mark.parametrize(
    "path",
    [*CASES.glob("joints/*/test.toml"), *CASES.glob("loops/[1-7]_*.csv")],
    ids=lambda path: path.parent.name if path.suffix == ".toml" else path.stem,
)
def test_imperfect_tests_have_it(path):
    check(labdata.reduce(path).to_dict())


@pytest.mark.parametrize("key", ["specimen.column.width", "specimen.column.height", "panel"])
def test_half_described_tests_have_it(key):
    check(labdata.reduce(EXAMPLE, overrides={key: None}).to_dict())


def test_a_result_of_the_first_release_gets_it_and_is_stored_unchanged():
    folder = ROOT / "tests/fixtures/format-1/results"
    old = labdata.load(folder)
    check(old.view)
    assert old.to_dict() == json.loads((folder / "results.json").read_bytes())
    with pytest.raises(ValidationError):
        check(old.to_dict())


def test_the_manuals_table_of_keys_is_up_to_date():
    tool = runpy.run_path(str(ROOT / "docs/tools/result_keys.py"))
    assert tool["PAGE"].read_text("utf-8") == tool["page"](), "run docs/tools/result_keys.py"


def test_comparisons_and_the_database_have_every_quantity(example, exterior):
    columns = labdata.compare([example, exterior]).columns
    for group, ending in ((OF_THE_TEST + OF_THE_JOINT, ""), (OF_A_DIRECTION, "_negative")):
        for each in group:
            assert each.compared == "no" or each.key + ending in columns
            assert each.column is None or FIELDS[each.column or each.key].meaning == each.meaning


def test_a_type_checker_catches_slips_of_the_pen(tmp_path):
    pytest.importorskip("mypy")
    lines = [
        "import labdata",
        "result = labdata.reduce('test.toml', yield_method='park')",
        "labdata.figures.loops(result, label='J1', color='red')",
        "print(result.view['runs'][0]['peak_force'] + result.total_energy)",
        "labdata.redcue('test.toml')",
        "labdata.reduce('test.toml', yield_method='parc')",
        "result.view['runs'][0]['peak_froce']",
        "labdata.figures.loops(result, style='theses')",
    ]
    (tmp_path / "script.py").write_text("\n".join(lines))
    command = [sys.executable, "-m", "mypy", str(tmp_path / "script.py")]
    found = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    refused = {
        int(line.split("script.py:")[1][0]) for line in found.splitlines() if ": error" in line
    }
    assert refused == {5, 6, 7, 8}, found
