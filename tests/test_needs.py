import pytest

from benchmarks.records import measured_folder
from tests.needs import missing


@pytest.mark.parametrize(
    ("value", "outcome"), [("", pytest.skip), ("1", pytest.fail), ("true", pytest.fail)]
)
def test_any_value_of_ci_turns_a_skip_into_a_failure(monkeypatch, value, outcome):
    monkeypatch.setenv("CI", value)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception)) as stopped:
        missing("it is not there")
    assert stopped.type is outcome.Exception


def test_one_setting_moves_the_measured_records(monkeypatch, tmp_path):
    monkeypatch.setenv("LABDATA_RECORDS", str(tmp_path))
    assert measured_folder() == tmp_path.resolve()
