import csv

import pytest

import labdata


@pytest.fixture
def db(tmp_path):
    return labdata.Database(tmp_path / "joints.db")


@pytest.fixture
def table(tmp_path):
    """Writes rows of cells, or of text, as a CSV file."""

    def write(*rows, name="table.csv"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(r.split(",") if isinstance(r, str) else r for r in rows)
        return tmp_path / name

    return write
