"""One test from several files, with calibrations and declared faults."""

import numpy as np
import pytest
from pytest import approx

import labdata
from labdata import InputError
from tests.builders import protocol, says, write_log

TIME = np.arange(2000) / 2
STROKE, LOAD = protocol([5, 5, 10, 10, 20, 20, 40, 40], 2000)
PEAKS = np.repeat([5, 10, 20, 40], 2)
WHOLE = {"Time": TIME, "Load": LOAD, "Stroke": STROKE}


@pytest.fixture
def reduced(tmp_path):
    def reduce(description, **logs):
        for name, channels in logs.items():
            write_log(tmp_path / f"{name}.csv", channels)
        if "logs" not in description:
            description += "".join(f"\n[[logs]]\npath = '{name}.csv'" for name in logs)
        (tmp_path / "test.toml").write_text(description, encoding="utf-8")
        return labdata.reduce(tmp_path / "test.toml")

    return reduce


def part(first, end, **changes):
    return {name: values[first:end] + changes.get(name, 0) for name, values in WHOLE.items()}


def assert_true_record(result, tolerance=0.01):
    assert list(result.cycles["amplitude"]) == approx(PEAKS, rel=tolerance)
    assert list(result.runs["peak_displacement"][::2]) == approx(PEAKS, rel=tolerance)
    assert list(result.runs["peak_force"][::2]) == approx(200 * np.tanh(PEAKS / 20), rel=0.01)


@pytest.mark.parametrize("restart", [0, -500])
def test_consecutive_files_are_joined_without_being_told(reduced, restart):
    result = reduced("", a=part(0, 1000), b=part(1000, 2000, Time=restart))
    assert_true_record(result)
    assert result.record["time"].to_numpy() == approx(TIME)
    assert result.to_dict()["logs"][1]["align"] == "after"


def test_a_restarted_logger_that_was_zeroed_again(reduced):
    held = int(STROKE.argmax()) + 3
    logs = {"a": part(0, held), "b": part(held, 2000, Stroke=-40)}
    assert says(reduced("", **logs).warnings, "step in 'Stroke'", f"sample {held}", "rezeroed")
    assert_true_record(
        reduced("logs = [{path = 'a.csv'}, {path = 'b.csv', rezeroed = ['Stroke']}]", **logs)
    )


def test_a_later_file_with_other_units_order_and_channels(reduced):
    later = {"stroke [in]": STROKE[900:] / 25.4, "LOAD [N]": LOAD[900:] * 1000}
    result = reduced(
        "logs = [{path = 'a.csv'}, {path = 'b.csv', align = 'after'}]", a=part(0, 900), b=later
    )
    assert_true_record(result)
    assert says(result.warnings, "Only one", "'Time'")


def test_one_file_per_channel(reduced, tmp_path):
    np.savetxt(tmp_path / "F.txt", LOAD)
    np.savetxt(tmp_path / "u.txt", STROKE)
    logs = "logs = [{path = 'F.txt'}, {path = 'u.txt'}]\n[channels]\n"
    assert_true_record(
        reduced(logs + "force = {column = 'F', unit = 'kN'}\ndisplacement = {log = 2, unit = 'mm'}")
    )


def second_logger(lag):
    time = np.arange(0, 1000 - lag, 0.2)
    return {
        "Time": time,
        "Stroke": np.interp(time + lag, TIME, STROKE),
        "Cell [V]": np.interp(time + lag, TIME, LOAD) / -50,
    }


@pytest.mark.parametrize("how", ["offset = '17.3 s'", "match = ['Load', 'Cell']"])
def test_simultaneous_loggers_by_offset_or_by_a_shared_channel(reduced, how):
    logs = f"logs = [{{path = 'a.csv'}}, {{path = 'b.csv', {how}}}]"
    result = reduced(logs, a={"Time": TIME, "Load": LOAD}, b=second_logger(17.3))
    assert_true_record(result)
    assert result.to_dict()["logs"][1]["offset"] == approx(17.3, abs=0.01)
    assert says(result.to_dict()["assumptions"], "shifted by 17.")


def test_simultaneous_loggers_by_their_clocks(reduced, tmp_path):
    for name, heading, values, first in (
        ("a", "Load [kN]", LOAD, 0),
        ("b", "Stroke [mm]", STROKE, 30),
    ):
        stamps = np.datetime64("2024-03-25T23:55:00") + (TIME * 1000).astype("timedelta64[ms]")
        rows = "".join(
            f"{stamp},{value}\n" for stamp, value in list(zip(stamps, values, strict=True))[first:]
        )
        (tmp_path / f"{name}.csv").write_text(f"When,{heading}\n{rows}")
    result = reduced("logs = [{path = 'a.csv'}, {path = 'b.csv'}]")
    assert_true_record(result)
    assert (result.to_dict()["logs"][1]["align"], result.to_dict()["logs"][1]["offset"]) == (
        "clock",
        15,
    )


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ("", "how does b fit with a"),
        (", align = 'clock'", "date and time"),
        (", offset = '2 h'", "does not overlap"),
        (", match = ['Load', 'Time']", "do not agree"),
        (", match = 'Load'", "no channel 'Load'"),
        (", offset = '1 s', match = 'Load'", "keep one"),
    ],
)
def test_loggers_that_cannot_be_aligned_say_why(reduced, how, words):
    with pytest.raises(InputError, match=words):
        reduced(
            f"logs = [{{path = 'a.csv'}}, {{path = 'b.csv'{how}}}]",
            a={"Time": TIME, "Load": LOAD},
            b=second_logger(17.3),
        )


@pytest.mark.parametrize(
    ("heading", "readings", "keys"),
    [
        ("F [V]", LOAD / 50 + 0.3, "calibration = '50 kN/V', zero = 'start'"),
        ("F [V]", LOAD / 50, "calibration = '0.05 kN/mV'"),
        ("F", LOAD * 8 + 4000, "calibration = '0.125 kN/div', zero = 4000"),
        ("F [mV/V]", LOAD / 250, "calibration = {capacity = '500 kN', output = '2 mV/V'}"),
        (
            "F [V]",
            LOAD / 250,
            "calibration = {capacity = '500 kN', output = '2 mV/V', "
            "excitation = '10 V', gain = 100}",
        ),
        (
            "F [V]",
            np.sqrt(2500 + 2 * LOAD) - 50,
            "calibration = {polynomial = [0, 50, 0.5], gives = 'kN'}",
        ),
        (
            "F [V]",
            np.where(LOAD > 0, LOAD / 50, LOAD / 40),
            "calibration = {points = [[-5, -200], [0, 0], [5, 250]], gives = 'kN'}",
        ),
        ("F [tf]", -LOAD / 9.80665 / 2, "sign = -1, scale = 2"),
        ("F [kN]", LOAD + 44.4822, "zero = '10 kip'"),
    ],
)
def test_calibration_and_zeroing(reduced, heading, readings, keys):
    result = reduced(
        f"[channels]\nforce = {{column = 1, {keys}}}", a={heading: readings, "Stroke": STROKE}
    )
    assert result.record["force"].to_numpy() == approx(LOAD, abs=1e-3)
    assert result.units["force"] == "kN"


def test_a_strain_bridge_is_balanced_and_kept_in_the_record(reduced, tmp_path):
    strain = STROKE / 2000
    output = (1 + 2.1 * strain) / (2 + 2.1 * strain) - 0.5
    gauge = (
        "'bar/1' = {column = 'SG', calibration = {bridge = 'quarter', "
        "gauge_factor = 2.1, excitation = '5 V'}}"
    )
    result = reduced(f"[channels]\n{gauge}", a={**WHOLE, "SG [mV]": 5000 * output + 0.7})
    result.save(tmp_path / "out", report=False)
    assert labdata.load(tmp_path / "out").record["channel_bar_1"].to_numpy() == approx(
        strain, abs=1e-8
    )


def test_sums_and_differences(reduced):
    channels = {
        "N [kN]": 0.6 * LOAD,
        "S [V]": 0.4 * LOAD / 50,
        "Tip [in]": 1.1 * STROKE / 25.4,
        "Slip [mm]": 0.1 * STROKE,
    }
    description = (
        "[channels]\nsouth = {column = 'S', calibration = '50 kN/V'}\n"
        "force = {add = ['N', 'south']}\ndisplacement = {column = 'Tip', subtract = 'Slip'}"
    )
    assert_true_record(reduced(description, a=channels))


@pytest.mark.parametrize("when", ["1504", "'750 s'"])
def test_a_reset_is_found_as_a_jump_and_removed_when_declared(reduced, when):
    log = {**WHOLE, "Stroke": STROKE - 25 * (np.arange(2000) >= 1500)}
    assert says(reduced("", a=log).warnings, "'Stroke' is jumping at samples 1500", "resets")
    result = reduced(f"[channels]\ndisplacement = {{column = 'Stroke', resets = [{when}]}}", a=log)
    assert result.record["displacement"].to_numpy() == approx(STROKE, abs=0.05)
    assert result.to_dict()["health"] == []


def test_a_reset_that_took_a_while(reduced):
    held = int(STROKE.argmax()) + 3
    stroke = np.concatenate((STROKE[:held], np.linspace(55, -5, 10), STROKE[held + 10 :] - 30))
    description = (
        f"[channels]\ndisplacement = {{column = 'Stroke', resets = [[{held}, {held + 9}]]}}"
    )
    assert_true_record(reduced(description, a={**WHOLE, "Stroke": stroke}))


def test_a_channel_valid_until_some_time_and_samples_left_out(reduced):
    spoilt = {
        **WHOLE,
        "Load": np.where(TIME // 10 == 1, 900, LOAD),
        "Stroke": np.where(TIME > 765, 99, STROKE),
    }
    description = (
        "[channels]\ndisplacement = {column = 'Stroke', until = '765 s'}\n[analysis]\n"
        "exclude = [20, 39]"
    )
    result = reduced(description, a=spoilt)
    assert list(result.cycles["amplitude"]) == approx(PEAKS[:6])
    assert says(result.to_dict()["assumptions"], "Samples 20 to 39")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("column = 'Load', until = 5000", "last is 1999"),
        ("column = 'Load', until = '2 h'", "outside the log"),
        ("column = 'Load', exclude = [[50, 20]]", "backwards"),
        ("column = 'Load', log = 'b'", "no log 'b'"),
        ("add = ['Load', 'Stroke']", "cannot be added"),
        ("column = 'Load', calibration = '50 kN/V'", "per V"),
        ("column = 'Load', calibration = {capacity = '5 kN'}", "needs output"),
        ("column = 'Load', calibration = {polinomial = [0, 1]}", "did you mean 'polynomial'"),
        ("unit = 'kN'", "give its column"),
    ],
)
def test_a_bad_channel_is_named(reduced, keys, words):
    with pytest.raises(InputError, match=f"force.*{words}"):
        reduced(f"[channels]\nforce = {{{keys}}}", a=WHOLE)


def test_channels_defined_by_each_other_are_an_error(reduced):
    with pytest.raises(InputError, match="no channel"):
        reduced("[channels]\nforce = 'p'\np = {add = ['q']}\nq = {add = ['p']}", a=WHOLE)


def test_health_covers_unused_channels_without_warning_of_them(reduced, tmp_path):
    result = reduced("", a={**WHOLE, "Load": np.clip(LOAD, -160, 160), "<SG1> [ue]": 0 * LOAD})
    assert [
        (each["channel"], each["fault"], each["used"]) for each in result.to_dict()["health"]
    ] == [
        ("Load", "saturated", True),
        ("<SG1>", "dead", False),
    ]
    assert says(result.warnings, "'Load' is saturated")
    assert not says(result.warnings, "SG1")
    result.save(tmp_path / "out")
    assert ">&lt;SG1&gt;</td>" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
