"""DEMEC sheets as they are typed, bowing, and what follows from the strains."""

import numpy as np
import pytest
from openpyxl import Workbook
from pytest import approx

import labdata
from labdata import InputError
from sample_data.interior_joint import DIAGONAL_PER_STRAIN, simulate
from tests.builders import polyline, says, write_description, write_log, write_test

PATH = [(0, 0), (10, 100), (2, 0), (-10, -100), (-2, 0), (20, 120), (10, 0)]
SAMPLES = [0, 50, 100, 200, 300, 400, 500, 600]
RUNS, LOADS = [0, 1, 1, 1, 2, 2, 3, 3], [0, 50, 100, 0, 100, 0, 120, 0]
DIVISIONS = np.array([0, 10, 30, 5, 25, 6, 70, 40])
WARMTH = np.array([0, 1, 1, 2, 2, 3, 2, 1])
COLUMNS = {
    "Stage": list(range(8)),
    "Invar": list(800 + WARMTH),
    "H3a": list(900 + DIVISIONS + WARMTH),
    "H3b": list(1040 + DIVISIONS + WARMTH),
}
GAUGE = {"name": "G", "on": "hoop 3", "demec": ["H3a", "H3b"]}


def down(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


@pytest.fixture
def reduced(tmp_path):
    def reduce(rows, gauges=(GAUGE,), demec=None, logged=None, workbook=False, **tables):
        stroke, load = polyline(PATH, 100)
        channels = {"Time": 2.0 * np.arange(601), "Load": load, "Stroke": stroke, **(logged or {})}
        write_log(tmp_path / "log.csv", channels)
        if workbook:
            book = Workbook()
            book.active.append(["Notes on the test"])
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(
                    [cell.item() if isinstance(cell, np.generic) else cell for cell in row]
                )
            book.save(tmp_path / "demec")
        else:
            (tmp_path / "demec").write_text(
                "".join(";".join(map(str, row)) + "\n" for row in rows), "utf-8"
            )
        sheet = {
            "path": "demec",
            "gauge_factor": "20 microstrain",
            "reference": "Invar",
            **(demec or {}),
        }
        tables = {
            "logs": [{"path": "log.csv"}],
            "demec": {k: v for k, v in sheet.items() if v},
            "gauges": list(gauges),
            **tables,
        }
        return labdata.reduce(write_description(tmp_path / "test.toml", tables))

    return reduce


def strains(result, key="raw", gauge="G"):
    return result.strains.query("gauge == @gauge")[key].astype(float).to_numpy()


def long_rows(order):
    rows = [[stage, name, COLUMNS[name][stage]] for stage in range(8) for name in list(COLUMNS)[1:]]
    return [["Stage", "Gauge", "Reading"], *sorted(rows, key=lambda row: row[order])]


def twice(offset):
    return {
        name: [each + offset * (name != "Stage") for each in values]
        for name, values in COLUMNS.items()
    }


LAYOUTS = {
    "stages down": down(COLUMNS),
    "under a title": [["Unit 4"], ["Read by", "AB"], [], *down(COLUMNS), [], ["End of test"]],
    "other spelling": down(
        {name.upper().replace("3", "3 "): values for name, values in COLUMNS.items()}
    ),
    "stages across": [[name, *values] for name, values in COLUMNS.items()],
    "across, headed Gauge": [
        ["Unit 4"],
        ["Gauge", *range(8)],
        *([n, *v] for n, v in list(COLUMNS.items())[1:]),
    ],
    "a reading a row": long_rows(0),
    "a reading a row, by gauge": long_rows(1),
    "repeated rows": [
        list(COLUMNS),
        *(
            row
            for pair in zip(down(twice(-1))[1:], down(twice(1))[1:], strict=True)
            for row in pair
        ),
    ],
    "repeated rows, label once": [
        list(COLUMNS),
        *(
            row
            for a, b in zip(down(twice(-1))[1:], down(twice(1))[1:], strict=True)
            for row in (a, ["", *b[1:]])
        ),
    ],
    "repeated columns": down(
        {**twice(-1), **{f"{n} (2)": v for n, v in list(twice(1).items())[1:]}}
    ),
    "repeats in a cell": down(
        {**COLUMNS, "H3a": [f"{each - 1}/{each + 1}" for each in COLUMNS["H3a"]]}
    ),
    "decimal commas and remarks": down(
        {**COLUMNS, "H3b": [f"{each},0" for each in COLUMNS["H3b"]], "Remarks": ["ok"] * 8}
    ),
}


@pytest.mark.parametrize("workbook", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_gives_the_same_strains(reduced, layout, workbook):
    result = reduced(LAYOUTS[layout], workbook=workbook)
    assert strains(result) == approx(20 * DIVISIONS)
    assert list(result.strains["stage"]) == list(range(8))


def test_a_gauge_length_with_a_dial_unit(reduced):
    demec = {"gauge_factor": None, "gauge_length": "4 in", "dial_unit": "0.0001 in"}
    assert strains(reduced(down(COLUMNS), demec=demec)) == approx(25 * DIVISIONS)


def changed(**cells):
    columns = {name: list(values) for name, values in COLUMNS.items()}
    for name, (stage, typed) in cells.items():
        columns[name][stage] = typed
    return down(columns)


def test_blanks_dashes_and_remarks(reduced):
    result = reduced(changed(H3a=(2, "–"), H3b=(4, "1067 (stud loose)"), Invar=(4, "")))
    assert strains(result) == approx(20 * (DIVISIONS - 0.5 * (np.arange(8) == 4)))
    assert result.strains["flag"][2] == "one face"
    assert says(result.warnings, "D6", "stud loose")


def test_a_face_that_parts_from_the_other_at_one_stage_is_left_out(reduced):
    result = reduced(changed(H3a=(6, 990)))
    assert strains(result) == approx(20 * DIVISIONS)
    assert result.strains["flag"][6] == "one face"
    assert says(result.warnings, "C8", "stage 6")


@pytest.mark.parametrize("typed", [391, 9311, "9l1", "931/391"])
def test_a_mistyped_reading_is_flagged_by_its_cell(reduced, typed):
    result = reduced(changed(H3a=(2, typed)))
    assert strains(result) == approx(20 * DIVISIONS)
    assert says(result.warnings, "demec", "C4")


@pytest.mark.parametrize("faces", [["H3a", "H3b"], ["H3a"]])
def test_a_lost_stud_is_replaced_and_zeroed_again(reduced, faces):
    columns = {
        **COLUMNS,
        "H3a": [*COLUMNS["H3a"][:4], "lost", *(each + 300 for each in COLUMNS["H3a"][5:])],
    }
    demec = {"replaced": [{"column": "H3a", "stage": 5}]}
    found = strains(reduced(down(columns), [{**GAUGE, "demec": faces}], demec))
    # With one face, the strain at stage 5 can only be taken as its last, one division less.
    assert found[5:] == approx(20 * (DIVISIONS[5:] - (len(faces) == 1)))


@pytest.mark.parametrize(
    "ties",
    [
        {"Sample": SAMPLES},
        {"Time (min)": [each / 30 for each in SAMPLES]},
        {"Run": RUNS, "Load (kN)": LOADS},
        {"Run": [0, 1, "", "", 2, "", 3, ""], "Load (N)": [-1000 * each for each in LOADS]},
    ],
)
def test_stages_are_tied_to_the_record(reduced, ties):
    stages = reduced(down({**COLUMNS, **ties})).stages
    assert list(stages["sample"]) == SAMPLES
    assert list(stages["force"]) == approx([0, 50, 100, 0, -100, 0, 120, 0])
    assert list(stages.query("peak")["run"]) == [1, 2, 3]


@pytest.mark.parametrize(
    ("ties", "words"),
    [
        ({"Sample": [*SAMPLES[:7], 601]}, "stage 7 .* no sample 601"),
        ({"Time (s)": [*SAMPLES[:7], 9999]}, "stage 7 .* outside the log"),
        ({"Run": [*RUNS[:7], 4], "Load": LOADS}, "stage 7 .* 3 runs"),
        ({"Run": RUNS, "Load": [0, 50, 150, *LOADS[3:]]}, "stage 2 .* does not carry 150"),
    ],
)
def test_a_stage_that_matches_no_moment_is_an_error(reduced, ties, words):
    with pytest.raises(InputError, match=words):
        reduced(down({**COLUMNS, **ties}))


def test_a_gauge_absent_from_the_sheet_is_an_error(reduced):
    with pytest.raises(InputError, match=r"gauge 'G': demec has no 'H3c'; did you mean 'H3[ab]'"):
        reduced(down(COLUMNS), [{**GAUGE, "demec": ["H3a", "H3c"]}])


def on_studs(strain, bow, stud, centre=0.0, span=280.0, length=100.0):
    """Between the tips of studs on a stretched bar, bent to a parabola, traced point by point."""
    x = np.linspace(-span / 2, span / 2, 40_001)
    y, slope = bow * (1 - (2 * x / span) ** 2), -8 * bow * x / span**2
    along = np.concatenate(([0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))))
    feet = along[20_000] + (centre + np.array([-length, length]) / 2) * (1 + strain)
    x, y, angle = (np.interp(feet, along, each) for each in (x, y, np.arctan(slope)))
    return (
        np.hypot(*np.diff([x - stud * np.sin(angle), y + stud * np.cos(angle)]).ravel()) / length
        - 1
    )


TRUE, BOWS = DIVISIONS * 30e-6, np.array([0, 0.05, 0.2, 0.15, 0.4, 0.35, 1.0, 0.9])


def bent(stud, centre=0.0):
    return [
        900 + on_studs(strain, bow, stud, centre) / 20e-6
        for strain, bow in zip(TRUE, BOWS, strict=True)
    ]


@pytest.mark.parametrize(
    ("method", "bowing"),
    [
        ("measured_bow", {"bow": "Bow"}),
        ("measured_bow", {"bow": "Logged bow"}),
        ("paired_gauge", {"paired": "E"}),
        ("two_heights", {"second": "Long", "second_length": "25.4 mm"}),
    ],
)
def test_a_bent_bars_readings_come_back_to_its_true_strain(reduced, method, bowing):
    columns = {
        "Sample": SAMPLES,
        "H": bent(12.7),
        "Long": bent(25.4),
        "Bow (in)": 0.2 + BOWS / 25.4,
    }
    logged = {
        "SG [microstrain]": np.interp(np.arange(601), SAMPLES, TRUE * 1e6),
        "Logged bow [mm]": np.interp(np.arange(601), SAMPLES, BOWS),
    }
    bowing = {"stud_length": "12.7 mm", "span": "280 mm", **bowing}
    gauges = [
        {"name": "G", "on": "hoop 3", "demec": "H", "bowing": bowing},
        {"name": "E", "channel": "SG"},
    ]
    result = reduced(down(columns), gauges, {"reference": None}, logged)
    assert strains(result)[6] > 1.5 * TRUE[6] * 1e6
    assert strains(result, "corrected") == approx(TRUE * 1e6, rel=0.02, abs=20)
    assert strains(result, "bow") == approx(BOWS, abs=0.02)
    assert result.strains["bowing_method"][0] == method


def test_a_paired_gauge_corrects_its_own_leg_and_no_other(reduced):
    columns = {"Sample": SAMPLES, "Mid": bent(12.7), "End": bent(12.7, centre=85)}
    leg = {"on": "hoop 3", "face": "side"}
    gauges = [
        {"name": "mid", "demec": "Mid", "position": "0 mm", **leg},
        {"name": "end", "demec": "End", "position": "85 mm", **leg},
        {"name": "E", "channel": "SG", **leg},
        {"name": "other", "demec": "Mid", "on": "hoop 3", "face": "back"},
    ]
    logged = {"SG [microstrain]": np.interp(np.arange(601), SAMPLES, TRUE * 1e6)}
    result = reduced(down(columns), gauges, {"reference": None}, logged)
    assert strains(result, "corrected", "end") == approx(TRUE * 1e6, rel=0.02, abs=20)
    assert np.isnan(strains(result, "corrected", "other")).all()
    assert says(result.warnings, "Bowing cannot be told", "'other'")


def test_a_test_with_only_hand_readings_reduces_in_full(tmp_path):
    stroke, load = polyline(
        [(0, 0), (2, 60), (8, 100), (14, 105), (6, 0), (-12, -100), (-4, 0), (25, 80)], 3
    )
    diagonal = stroke / 2800 / 2 * DIAGONAL_PER_STRAIN
    columns = {
        "Load (kN)": load,
        "Dial": 500 + stroke * 100,
        "D1 (mm)": diagonal,
        "D2 (mm)": -diagonal,
        "T": 900 + load,
    }
    changes = {
        "logs": None,
        "channels.displacement": {"column": "Dial", "calibration": "0.01 mm/div", "zero": "start"},
        "demec": {"path": "hand.csv", "gauge_factor": "25 microstrain"},
        "gauges": [{"name": "T", "on": "beam top", "demec": "T"}],
    }
    path = write_test(tmp_path, changes)
    (tmp_path / "hand.csv").write_text(
        "".join(",".join(map(str, row)) + "\n" for row in down(columns))
    )
    result = labdata.reduce(path)
    assert list(result.runs["peak_force"]) == approx([105, -100, 80])
    assert result.key_points.loc["C", ["shear_force", "strain"]].tolist() == approx([630, 0.0025])
    assert strains(result, gauge="T") == approx(25 * load)
    assert result.to_dict()["yields"][0]["run"] == 1
    result.save(tmp_path / "out", vector="none")
    assert (tmp_path / "out/figures/bar_histories.png").exists()


@pytest.mark.parametrize(("column", "rests_on_it"), [("T", True), ("H3a", False)])
def test_a_failure_mode_shares_the_doubt_of_the_strains_behind_it(reduced, column, rests_on_it):
    steel = {"yield_strength": "200 MPa"}
    columns = COLUMNS | {"Sample": SAMPLES, "T": COLUMNS["H3b"]}
    gauges = [
        {"name": "T", "on": "beam top", "demec": "T", **steel},
        {"name": "C", "on": "column inner", "demec": "H3a", **steel},
        {"name": "E", "on": "hoop 1", "channel": "SG", **steel},
    ]
    logged = {"SG [microstrain]": np.interp(np.arange(601), SAMPLES, 30 * DIVISIONS)}
    demec = {"replaced": [{"column": column, "stage": 1}]}
    data = reduced(down(columns), gauges, demec, logged).view
    assert data["failure_mode"]["mode"] == "BJ"
    assert ("failure_mode" in [each["about"] for each in data["doubts"]]) == rests_on_it


def test_an_untied_sheet_is_drawn_by_stage(reduced, tmp_path):
    result = reduced(down(COLUMNS), [{**GAUGE, "face": "back"}])
    labels = [line.get_label() for line in labdata.figures.hoop_strain_profile(result).lines]
    assert {"Stage 1", "Stage 7", "As read"} <= set(labels)
    assert "Corrected" not in labels
    result.save(tmp_path / "out", vector="none")
    assert (tmp_path / "out/figures/hoop_profiles.png").exists()


@pytest.fixture
def gauged(tmp_path):
    """The interior joint, with bars that yield at the drifts given. B is at 1.1%, C at 1.8%."""

    def reduce(beam_at, hoop_at, changes=None, joint=1.0):
        log = simulate(noise=0.3)
        drift = log["Stroke"] / 28
        log |= {"D1": joint * log["D1"], "D2": joint * log["D2"]}
        log |= {
            "Face": 2250 * drift / beam_at,
            "Mid": 1125 * drift / beam_at,
            "Hoop": 2000 * np.abs(drift) / hoop_at,
        }
        gauges = [
            {"name": "face", "on": "beam top", "position": "200 mm", "channel": "Face"},
            {"name": "mid", "on": "beam top", "position": "0 mm", "channel": "Mid"},
            {"name": "hoop", "on": "hoop 2", "channel": "Hoop"},
        ]
        units = dict.fromkeys(("Face", "Mid", "Hoop"), "ue")
        return labdata.reduce(
            write_test(tmp_path, {"gauges": gauges, **(changes or {})}, log, units)
        ).to_dict()

    return reduce


@pytest.mark.parametrize(
    ("beam_at", "hoop_at", "joint", "mode", "at_b"),
    [
        (1.1, 2.8, 1, "BJ", "beam"),
        (9, 1.15, 1, "J", "hoop"),
        (3.2, 2.2, 1, "J", None),
        (1.1, 9, 0.1, "B", "beam"),
    ],
)
def test_the_failure_mode_and_the_yield_behind_b(gauged, beam_at, hoop_at, joint, mode, at_b):
    found = gauged(beam_at, hoop_at, joint=joint)["failure_mode"]
    assert (found["mode"], found["point_b"]["member"], found["overruled"]) == (mode, at_b, False)


def test_the_user_can_overrule_the_mode(gauged):
    found = gauged(1.1, 2.8, {"specimen.failure_mode": "j"})["failure_mode"]
    assert (found["mode"], found["proposed"], found["overruled"]) == ("J", "BJ", True)


def test_hoop_force_bond_and_order_of_yield_by_hand(gauged):
    data = gauged(beam_at=1.1, hoop_at=2.8)
    stage = next(each for each in data["stages"] if each["run"] == 25)  # the first to 1% drift
    index = data["stages"].index(stage)
    force = 16 * 78.54 * 400 / 2.8 / 1000
    assert stage["hoop_force"] == approx(force, rel=0.01)
    assert stage["hoop_share"] == approx(force / stage["joint_shear_force"], rel=0.01)
    assert data["bond"][0]["stress"][index] == approx(225 / 1.1 * 22 / 800, rel=0.01)
    assert [(each["on"], each["run"]) for each in data["yields"]] == [
        ("beam top", 31),
        ("hoop 2", 49),
    ]
