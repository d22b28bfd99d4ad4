"""What makes a large test quick must not change its results."""

import hashlib
import json
import threading
import tracemalloc

import numpy as np
import pint
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import labdata
from labdata.cli import head_start
from labdata.cli.jobs import Job
from labdata.pipeline import inputs
from labdata.pipeline.channels.columns import TimeBase
from labdata.pipeline.channels.edits import sample_at
from labdata.remembering import Memory
from labdata.units import parsing as units
from readers.tables import pieces
from reduction.health import find_faults
from tests.builders import protocol, says, write_description, write_log

STROKE, LOAD = protocol([5, 10, 20], 3000)[:2]
UNITS = {"Load": "kN", "Stroke": "mm"}


def described(folder, logged, gauges, load=LOAD, stroke=STROKE):
    channels = {"Load": load, "Stroke": stroke, **logged}
    write_log(folder / "log.csv", channels, dict.fromkeys(logged, "ue") | UNITS)
    tables = {
        "logs": [{"path": "log.csv"}],
        "gauges": [{"name": f"G{i}", "channel": each} for i, each in enumerate(gauges)],
    }
    return write_description(folder / "test.toml", tables)


def test_a_column_that_several_gauges_need_is_whole_for_each(tmp_path):
    logged = {"A": 40 + 9 * LOAD, "B": 70 + 2 * LOAD, "C": 10 + 5 * LOAD, "D": 3 * LOAD}
    gauges = ["A", {"column": 3, "sign": -1}, "B", {"column": "C", "subtract": ["B"]}, "D"]
    record = labdata.reduce(described(tmp_path, logged, gauges)).record
    for number, gain in enumerate([9, -9, 2, 3, 3], start=1):
        assert_allclose(record[f"strain_{number}"], gain * LOAD, atol=0.01)


def test_a_stray_leaves_the_strain_but_stays_in_the_health_table(tmp_path):
    strain = 9 * LOAD
    strain[1234] = 20_000
    result = labdata.reduce(described(tmp_path, {"A": strain}, ["A"]))
    assert np.flatnonzero(np.isnan(result.record["strain_1"].values)).tolist() == [1234]
    faults = [(each["channel"], each["fault"], each["places"]) for each in result.view["health"]]
    assert faults == [("A", "spiking", [[1234, 1234]])]
    assert says(result.warnings, "1 stray readings of 'A'")


def test_a_log_that_is_kept_stays_as_it_was_read(tmp_path):
    strain = 40 + 9 * LOAD
    strain[1234] = 20_000
    test = described(tmp_path, {"A": strain}, ["A"])
    with Memory().in_use():
        first, second = labdata.reduce(test), labdata.reduce(test)
        assert_allclose(labdata.read(tmp_path / "log.csv")["A"], strain, atol=0.01)
    for result in (first, second):
        assert_allclose(np.delete(result.record["strain_1"].values - 9 * LOAD, 1234), 0, atol=0.01)
        assert says(result.warnings, "1 stray readings of 'A'")


# A long channel is searched in pieces of 2**17 samples.
@pytest.mark.parametrize("sample", [0, 2**17 - 1, 2**17, 2**17 + 1, 299_999])
def test_a_fault_is_found_wherever_it_lies_in_a_long_channel(sample):
    load = np.sin(np.linspace(0, 38, 300_000))

    def found(values):
        return [(each.kind, each.samples.tolist()) for each in find_faults(values, load)]

    at = np.arange(len(load)) == sample
    assert found(load) == []
    assert found(load + 5 * at) == [("spiking", [sample])]
    assert found(np.where(at, np.nan, load)) == [("gaps", [sample])]
    if 0 < sample < 299_999:
        assert found(load - 0.15 * np.cumsum(at)) == [("jumping", [sample])]


def test_each_channel_of_a_long_log_keeps_its_own_faults(tmp_path, monkeypatch):
    monkeypatch.setattr("labdata.pipeline.channels.fault_search.LONG", 10)
    logged = {f"S{i}": LOAD + 5000 * (np.arange(len(LOAD)) == 100 + i) for i in range(8)}
    health = labdata.reduce(described(tmp_path, logged, []), "Load", "Stroke").view["health"]
    assert [(each["channel"], each["places"]) for each in health] == [
        (f"S{i}", [[100 + i, 100 + i]]) for i in range(8)
    ]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_search_that_starts_during_the_analysis_finds_the_same(tmp_path, monkeypatch, sign):
    """The load's one wild reading would make the hold of 'Idle' look like a gauge that stuck."""
    load, idle = sign * LOAD.copy(), LOAD.copy()
    idle[1000:1020] = idle[1000]
    idle[1020:] += 0.04 * np.ptp(LOAD)
    load[1010] *= 9
    logged = {"Idle": idle, "Clipped": LOAD.clip(max=0.7 * LOAD.max())}
    for each in (load, sign * LOAD):
        log = described(tmp_path, logged, [], each).with_name("log.csv")
        in_turn = labdata.reduce(log, "Load", "Stroke").view["health"]
        with monkeypatch.context() as patch:
            patch.setattr("labdata.pipeline.channels.fault_search.LONG", 10)
            patch.setattr("readers.dataset.LONG", 10)
            assert labdata.reduce(log, "Load", "Stroke").view["health"] == in_turn
        kinds = {(row["channel"], row["fault"]) for row in in_turn}
        assert ("Clipped", "saturated") in kinds
        assert ("Idle", "stuck") not in kinds


def test_a_long_log_is_hashed_once_while_the_libraries_load(tmp_path, monkeypatch):
    def wait_for_the_hash(name):
        for thread in set(threading.enumerate()) - before:
            thread.join()

    log = described(tmp_path, {}, []).with_name("log.csv")
    before = set(threading.enumerate())
    monkeypatch.setattr(head_start, "_PIECE", 1000)
    monkeypatch.setattr("labdata.cli.jobs.import_quickly", wait_for_the_hash)
    monkeypatch.delattr(inputs, "digest")
    Job(log, tmp_path / "out", {}, {"units": "si"}, report=False).run()
    (hashed,) = json.loads((tmp_path / "out" / "results.json").read_text())["provenance"]["inputs"]
    assert hashed["sha256"] == hashlib.sha256(log.read_bytes()).hexdigest()


def test_the_gauges_are_held_once(tmp_path, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_BYTES", 1 << 16)
    stroke, load = protocol([5, 10, 20], 20_000, noise=(0.02, 0.3))[:2]
    logged = {f"SG{i}": np.round(5000 + (2 + i / 4) * load, 1) for i in range(60)}
    test = described(tmp_path, logged, list(logged), load, stroke)
    monkeypatch.setattr("readers.HEAD_BYTES", 1 << 16)
    monkeypatch.setattr("readers.tables.ending._TAIL_BYTES", 1 << 16)
    labdata.reduce(test)  # so that imports are not counted
    tracemalloc.start()
    labdata.reduce(test)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * 8 * 62 * len(load)


@pytest.mark.parametrize(("moment", "sample"), [(0.0, 0), (1.2, 1), (1.9, 5), (3.4, 4), (4.0, 6)])
def test_a_moment_is_the_first_sample_nearest_to_it(moment, sample):
    assert sample_at(moment, TimeBase(7, np.array([0, 1, 1, np.nan, 3, 2, 4]))) == sample


def test_every_unit_is_what_pint_itself_defines():
    theirs = pint.UnitRegistry()
    for name, spellings in units._SPELLINGS.items():
        quantity, word = theirs.Quantity(1.0, name), spellings.split()[0]
        bases = ("N", "m", "Pa", "N*m", "rad", "s", "V", "V/ohm", "ohm")
        base = next(each for each in bases if quantity.is_compatible_with(each))
        assert units.factor(word, base) == approx(quantity.m_as(base), rel=1e-14), name
