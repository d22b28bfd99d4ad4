"""Public laboratory records against the values published with them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import labdata
from tests.builders import says


def directions(path, *channels):
    return labdata.reduce(path, *channels).to_dict()["directions"].values()


def test_39_rc_columns(shared):
    folder = shared / "records" / "rc-columns"
    published = pd.read_csv(folder / "published.csv")
    assert len(published) == 39
    matching = alarms = 0
    for test in published.itertuples():
        result = labdata.reduce(folder / test.file)
        alarms += bool(result.warnings or result.doubts)
        both = result.view["directions"].values()
        assert max(abs(each["peak"]["force"]) for each in both) == approx(
            test.peak_force_kN, rel=0.02
        )
        ultimates = [abs(each["ultimate"]["displacement"]) for each in both]
        matching += approx(test.ultimate_displacement_mm, rel=0.1) in ultimates
    assert matching >= 37
    assert alarms <= 39 / 4


def test_masonry_walls_hold_the_peaks_of_their_records(shared):
    paths = sorted((shared / "records" / "masonry").glob("FD_*.csv"))
    assert len(paths) == 12
    for path in paths:
        force = pd.read_csv(path, skiprows=4, header=None, encoding="latin-1")[1]
        peaks = [each["peak"]["force"] for each in directions(path)]
        assert peaks == approx([force.max(), force.min()], rel=0.02), path.name


def test_spc1_has_28_cycles(shared):
    result = labdata.reduce(shared / "records/timber/SPC1.csv")
    assert len(result.cycles) == 28
    assert result.levels["trailing"].sum() == 7


def test_the_one_sided_braced_wall(shared):
    positive, negative = directions(shared / "records/timber/3BM1C1.csv", 2, 3)
    assert (positive["peak"]["force"], negative) == (approx(1124, rel=0.005), None)


def test_the_stray_points_of_wsh6_make_no_cycle(shared):
    result = labdata.reduce(shared / "records/rc-walls/Dazio_WSH6.txt", 2, 1)
    assert list(result.record["force"].isnull().to_numpy().nonzero()[0] + 1) == [2, 22, 34]
    assert result.cycles["amplitude"][:2].max() < 11
    stuck = [each for each in result.to_dict()["health"] if each["fault"] == "stuck"]
    assert [(each["channel"], each["places"]) for each in stuck] == [("column 2", [[97, 119]])]
    assert says(result.warnings, "stuck", "97–119")
    assert not says(result.warnings, "saturated")


def test_the_two_loggers_of_lp9_align_by_their_loads(shared, tmp_path):
    (tmp_path / "lp9.toml").write_text(
        f"[[logs]]\npath = '{shared / 'loggers/catman/Temp_LP9.XLSX'}'\n"
        f"[[logs]]\npath = '{shared / 'loggers/tables/LP9_machine.xlsx'}'\n"
        "match = ['Load', 'C_1_Force']\n"
        "[channels]\nforce = 'Load'\ndisplacement = 'Extenso'\n"
        "machine = { column = 'C_1_Force', log = 2 }\n"
    )
    result = labdata.reduce(tmp_path / "lp9.toml")
    ours, theirs = result.record["force"], result.record["channel_machine"]
    assert result.to_dict()["logs"][1]["offset"] == approx(17, abs=1)
    assert [float(ours.min()), float(theirs.min())] == approx([-18.757] * 2, rel=0.005)
    assert float((ours - theirs).std()) < 0.01 * 18.757


def test_the_steel_joint_from_one_file_per_channel(shared, tmp_path):
    folder = shared / "records" / "steel-joint"
    (tmp_path / "ut04.toml").write_text(
        "".join(f"[[logs]]\npath = '{folder}/Test_{name}.txt'\n" for name in ("F", "u", "theta_pz"))
        + "[channels]\nforce = { log = 'Test_F', unit = 'kip' }\n"
        "displacement = { log = 'Test_u', unit = 'rad' }\n"
        "shear_strain = { log = 'Test_theta_pz', unit = 'rad' }\n"
    )
    result = labdata.reduce(tmp_path / "ut04.toml")
    # The SAC loading protocol, as far as it goes.
    assert [len(cycles) for cycles in result.levels["cycles"][:6]] == [6, 6, 6, 4, 2, 2]
    assert result.key_points.loc["C", "strain"] > 0.03


def test_a_wall_reduces_alike_from_text_and_from_its_workbook(shared):
    folder = shared / "records" / "rc-walls"
    text, workbook = (
        labdata.reduce(folder / "Hiro75-82.txt", 2, 1),
        labdata.reduce(folder / "Hiro75-No82.xlsx"),
    )
    pd.testing.assert_frame_equal(text.runs, workbook.runs)


def test_the_steel_joints_panel_curve_has_key_points(shared, tmp_path):
    path = shared / "records/steel-joint/Test_PZ_V_gamma.txt"
    (tmp_path / "panel.toml").write_text(
        f"logs = [{{ path = '{path}' }}]\n[channels]\n"
        "force = { column = 2, unit = 'kip' }\njoint_shear = { column = 2, unit = 'kip' }\n"
        "displacement = { column = 1, unit = 'rad' }\nshear_strain = { column = 1, unit = 'rad' }\n"
    )
    points = labdata.reduce(tmp_path / "panel.toml").key_points
    shear = pd.read_csv(path, sep="\t", header=None)[1].abs().max() * 4.44822
    assert points.loc["C", "shear_force"] == approx(shear, rel=0.005)
    assert 0.001 < points.loc["A", "strain"] < 0.006  # structural steel yields in shear near 0.003


@pytest.mark.parametrize("name", ["rc-walls/Thomsen_RW2.txt", "timber/Ts1_Experiment_Shear.csv"])
def test_headerless_records_are_reported(cli, shared, tmp_path, name):
    assert (
        cli("reduce", shared / "records" / name, "--displacement", 1, "--force", 2, "-o", tmp_path)[
            0
        ]
        == 0
    )
    force = pd.read_csv(shared / "records" / name, sep=None, header=None, engine="python")[1]
    assert labdata.load(tmp_path).runs["peak_force"].max() == approx(force.max(), rel=0.005)


def hard(shared, name):
    (path,) = (shared / "records" / "hard").glob(f"*{name}*")
    return labdata.reduce(path).to_dict()


def doubted(data):
    return {each["about"] for each in data["doubts"]}


@pytest.mark.parametrize(
    ("name", "low", "high"), [("O268", 14.4, 20.5), ("P297", 5.0, 6.0), ("2654", 9.3, 12.9)]
)
def test_taos_envelopes_keep_off_the_unloading_branches(shared, name, low, high):
    """The bounds are the amplitudes of the runs either side of the fall to 80%."""
    assert low < -hard(shared, name)["directions"]["negative"]["ultimate"]["displacement"] < high


def test_taos_loss_between_two_peaks_stays_and_is_a_doubt(shared):
    data = hard(shared, "9733")
    envelope = data["directions"]["positive"]["envelope"]
    assert np.interp(7.5, envelope["displacement"], envelope["force"]) == approx(2.8, rel=0.05)
    assert {"directions.positive.ultimate", "directions.negative.ultimate"} <= doubted(data)


def test_zhangs_swings_on_friction_alone_are_counted(shared):
    assert [len(level["cycles"]) for level in hard(shared, "Zhang")["levels"]] == [2] * 13


@pytest.mark.parametrize("name", ["Peterman", "WS1100"])
def test_no_cycle_lies_across_two_levels(shared, name):
    data = hard(shared, name)
    for cycle in data["cycles"][3:]:
        first, second = (data["runs"][cycle[key] - 1] for key in ("first_run", "second_run"))
        assert first["peak_displacement"] < 0
        assert -first["peak_displacement"] == approx(second["peak_displacement"], rel=0.25)


def test_a_narrow_loss_of_a_stone_wall_stays(shared):
    data = hard(shared, "SW1002")
    assert data["directions"]["positive"]["ultimate"]["displacement"] == approx(18.9, abs=0.2)
    assert doubted(data) == {"directions.positive.ultimate"}


def test_a_walls_backbone_has_both_directions(shared):
    peaks = [each["peak"]["force"] for each in hard(shared, "PR5")["directions"].values()]
    assert peaks == approx([89.5, -86.4])


def test_a_force_logged_at_its_peaks_alone_is_not_dead(shared):
    assert "dead" not in {each["fault"] for each in hard(shared, "SC6")["health"]}
