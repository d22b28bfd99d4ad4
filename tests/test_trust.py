"""The proving ground: its model obeys statics, its scorer can fail, and the reduction passes it."""

import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.trust import cases, curves, tally
from benchmarks.trust.__main__ import main
from benchmarks.trust.faults import ON_REQUEST, USUAL
from benchmarks.trust.instruments import diagonal_extensions
from benchmarks.trust.paces import PACES
from benchmarks.trust.records import find_records
from benchmarks.trust.scoring import Verdict, misses, verdict
from benchmarks.trust.simulations import simulation
from benchmarks.trust.specimens import RIGS
from benchmarks.trust.truth import Expected, Span, one_of, with_strain_lost
from tests.builders import ROOT, elastic_plastic
from tests.real_opensees import run_python

SLICE = 60
SEEDS, NAMES = cases.simulation_seeds(0, SLICE), cases.simulated_names(0, SLICE)


def simulate(*seeds):
    """Fills the cache in another process, so that this one needs no OpenSees."""
    script = f"from benchmarks.trust.simulations import *\nfor seed in {seeds}: simulation(seed)"
    run_python("-c", script, folder=ROOT)


def seed_of(case):
    return int(re.search(r"\d+", case)[0])


@pytest.fixture(scope="module")
def simulated():
    simulate(*SEEDS)


@pytest.fixture(scope="module")
def sound(simulated):
    return [cases.run_first([name], {}) for name in NAMES]


@pytest.fixture(scope="module")
def spoilt(simulated):
    return [cases.run_first(ids, {}) for ids in cases.plan(0, SLICE, USUAL, NAMES, [])]


def test_nothing_is_silently_wrong(sound, spoilt):
    wrong = [each for each in sound + spoilt if each.verdict == Verdict.SILENTLY_WRONG]
    assert not wrong, tally.listing(wrong)


def test_four_in_five_spoilt_tests_are_right(spoilt):
    right = sum(each.verdict == Verdict.RIGHT for each in spoilt)
    assert right >= 0.8 * SLICE, tally.table(spoilt)


def test_a_strain_that_cannot_be_mended_is_doubted(simulated):
    outcomes = [cases.run_first(ids, {}) for ids in cases.plan(0, 12, ON_REQUEST, NAMES, [])]
    verdicts = {each.verdict for each in outcomes}
    assert Verdict.IN_DOUBT in verdicts
    assert Verdict.SILENTLY_WRONG not in verdicts, tally.listing(outcomes)


def test_sound_tests_raise_no_alarm(sound):
    alarmed = [each for each in sound if tally.is_false_alarm(each)]
    assert not alarmed, tally.listing(alarmed)


@pytest.mark.parametrize(
    "case",
    [
        pytest.param("fe1600027:clipping:1600325", id="a clipped force that only hardens"),
        pytest.param("fe33300019:clipping:33300349", id="a clipped summit that ends in a cliff"),
        pytest.param("fe31000021:loose_anchor:31000075", id="a loose anchor in a lopsided panel"),
        pytest.param("fe33500037:coarse:33500391", id="a snap between two samples"),
        pytest.param("fe34000081:lost_gauge:34000484", id="a gauge that freezes in a hold"),
        pytest.param("fe10400013", id="a joint that creeps behind a yielded beam"),
        pytest.param("fe36800103", id="a corner that is placed on such creep"),
        pytest.param("fe37000029:reversed:37000599", id="a first run without strain"),
        pytest.param("fe1700021:loose_anchor:1700255", id="an anchor loose in the last run"),
        pytest.param("fe1700015:slip:1700302", id="a slip that leaves two runs unpaired"),
        pytest.param("fe1800005:force_offset:1800226", id="an offset in one of two actuators"),
        pytest.param("fe10600084:loose_anchor:10600003", id="an anchor loose in the last swing"),
        pytest.param("fe10800038", id="cracking just before a beam yields, without diagonals"),
        pytest.param("fe10600069", id="strength lost in a repeat"),
        pytest.param("fe2100012:clipping:2100421", id="a clipped summit, reached by several runs"),
        pytest.param("fe10100083:clipping:10100097", id="a clipped force that relaxes in holds"),
        pytest.param("fe35200082:loose_anchor:35200123", id="a loose anchor that hides swelling"),
        pytest.param("fe35800082:lost_gauge:35800436", id="a gentle bend on a curve cut short"),
        pytest.param("fe35900074:loose_anchor:35900075", id="a loose anchor in a brittle joint"),
        pytest.param("sine37600061:coarse_counts:37600281", id="a count that looks like a bend"),
        pytest.param("ramp37500024:coarse_counts:37500301", id="tips between ticks and counts"),
        pytest.param("fe38600064:clipping:38600239", id="a clipped summit between two levels"),
        pytest.param("fe38700037:pin_slop:38700256", id="gentle cracking soon before yield"),
        pytest.param("sine38700076:coarse_counts:38700021", id="cracking that counts hide"),
        pytest.param("ramp39700028:coarse_counts:39700009", id="a count for every sample"),
        pytest.param("ramp39700012:coarse_counts:39700405", id="a count between two halves"),
        pytest.param("ramp39600001:clipping:39600095", id="a gauge lost while a run reloads"),
        pytest.param("sine39400098:coarse_counts:39400541", id="a curve that counts straighten"),
        pytest.param("fe39000004:coarse:39000501", id="an ultimate just past the last sample"),
    ],
)
def test_a_rare_case_is_not_silently_wrong(case):
    simulate(seed_of(case))
    outcome = cases.run_first([case], {})
    assert outcome.verdict != Verdict.SILENTLY_WRONG, tally.listing([outcome])


@pytest.mark.parametrize(
    "case",
    [
        pytest.param("fe10500032", id="a trailing cycle that P-delta leaves unresisted"),
        pytest.param("fe20400069", id="a run that fails as it passes the earlier tip"),
        pytest.param("fe20400082", id="swelling under trailing cycles"),
        pytest.param("fe20500008", id="cracking in a lifted run, without diagonals"),
        pytest.param("fe20500017", id="cracking in the last step of a run"),
        pytest.param("fe300042", id="a plateau on which hardening and P-delta cancel"),
        pytest.param("fe400084", id="a noisy sample low on the first line"),
        pytest.param("fe1500042", id="a joint that creeps under its cracking stress"),
        pytest.param("fe31000065", id="two noisy samples just past the seating"),
        pytest.param("fe32000019", id="a beam that hardens, and bends the envelope twice"),
        pytest.param("fe1700080", id="a first attempt whose hinge left equilibrium"),
        pytest.param("fe34800011", id="a weak beam that hardens until both sides are as strong"),
        pytest.param("fe35300024", id="a joint that ratchets towards the side that fails"),
        pytest.param("fe35300095", id="a joint left to one side when its beam fails"),
        pytest.param("fe38000033", id="a joint that has failed one way, and ratchets on"),
        pytest.param("fe35700012", id="a lopsided panel whose swelling stops growing"),
        pytest.param("sine38700051", id="cracks that stay shut in trailing cycles"),
        pytest.param("fe38500078", id="a joint that creeps behind a beam that still hardens"),
        pytest.param("sine38100074", id="one corner that two samples round"),
        pytest.param("sine38300054", id="a yield close behind cracking, without diagonals"),
        pytest.param("ramp39200044", id="a yield only a tenth above cracking"),
        pytest.param("sine38100029", id="a level plateau with many tips on it"),
        pytest.param("ramp38500017", id="a failed joint that unloads stiffly"),
        pytest.param("sine39400085", id="a slow turn with little load left to take off"),
        pytest.param("fe39400030", id="cracking in the step that passes the earlier strain"),
        pytest.param("fe39900099", id="a plateau that is mostly quiet by chance"),
        pytest.param("ramp38000019", id="a noisy sample in a small first run"),
    ],
)
def test_a_rare_sound_test_is_right_and_raises_no_alarm(case):
    simulate(seed_of(case))
    outcome = cases.run_first([case], {})
    assert [*outcome.misses, *outcome.doubts, *outcome.warnings] == [], tally.listing([outcome])


@pytest.mark.parametrize("seed", [36800052, 37000038])
def test_a_stiff_joint_read_to_a_fiftieth_of_a_millimetre_raises_no_alarm(seed):
    simulate(seed)
    trial, _ = cases.build(f"fe{seed}", {})
    coarse = {name: replace(trial.channels[name], count=0.02) for name in trial.named("diagonal")}
    outcome = cases.judge(trial.name, replace(trial, channels=trial.channels | coarse), "coarse")
    assert (outcome.verdict, outcome.warnings, outcome.doubts) == (Verdict.RIGHT, [], [])


def test_the_slice_has_every_rig_pace_and_fault(spoilt):
    specimens = [simulation(seed)[0] for seed in SEEDS]
    assert {(each.joint, each.loaded_at) for each in specimens} == set(RIGS)
    assert {name.rstrip("0123456789") for name in NAMES} == set(PACES)
    assert {each.fault for each in spoilt} == set(USUAL)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_model_obeys_statics(simulated, seed):
    specimen, history = simulation(seed)
    forces, load = history.reactions, np.abs(history.force).max()
    assert np.abs(forces.sum(axis=1)).max() < 1e-3 * load
    places = history.ends if specimen.p_delta else history.ends[:1]
    moments = places[..., 0] * forces[..., 1] - places[..., 1] * forces[..., 0]
    assert np.abs(moments.sum(axis=1)).max() < 2e-3 * load * specimen.travel_per_drift


@pytest.mark.parametrize("seed", SEEDS)
def test_the_panel_carries_the_bar_forces_less_the_column_shear(simulated, seed):
    specimen, history = simulation(seed)
    beams = history.hinge_moment @ [1, -1][: history.hinge_moment.shape[1]] / specimen.lever_arm
    # A knee's beam carries the column's shear, half of it in each chord.
    column = history.reactions[:, 0, 0] / (2 if specimen.joint == "knee" else 1)
    shear = history.horizontal_stress * specimen.joint_area
    assert shear == approx(beams - column, abs=0.005 * np.abs(shear).max())


def test_the_diagonals_of_a_square_move_by_its_strain(simulated):
    specimen, history = simulation(3)
    rising, falling = diagonal_extensions(specimen, history, (200, 200))
    assert rising == approx(-falling, abs=1e-3)
    assert np.abs(rising) == approx(np.abs(history.strain) * 200 / 2**0.5, abs=1e-3)


def test_heavy_p_delta_turns_the_force_against_the_displacement(simulated):
    specimen, history = simulation(0)
    last = specimen.protocol.commands()[1][-1]
    assert history.force[last, 0] * history.travel[last, 0] < 0


def test_the_truth_of_an_elastic_plastic_spring():
    displacement, force = elastic_plastic([2, -2, 4, -4])
    on = curves.first_loadings(displacement, force)
    truth = curves.direction_truth("positive", displacement[on], force[on])
    ductility = truth["directions.positive.ductility"].spans[0]
    assert (ductility.low, ductility.high) == approx((4, 4), rel=0.011)
    assert truth["directions.positive.ultimate.reached"].readings == (False,)


def test_the_true_envelope_bridges_reloading_and_keeps_a_loss():
    displacement = np.array([0, 10, 0, 11, 13, 14, 15, 20.0])
    force = np.array([0, 100, 0, 85, 105, 60, 90, 90.0])
    assert force[curves.first_loadings(displacement, force)].tolist() == [0, 100, 105, 60, 90, 90]


def test_the_true_envelope_does_not_bridge_a_flat_residual():
    displacement = np.array([0, 10, 0, 11, 15, 20.0])
    force = np.array([0, 100, 0, 40, 40, 40.0])
    assert displacement[curves.first_loadings(displacement, force)].tolist() == [0, 10, 11, 15, 20]


def test_a_case_is_written_and_drawn(simulated, tmp_path, capsys):
    main(["--case", "fe3:creep:1", "--no-records", "-o", str(tmp_path)])
    written = {path.name for path in (tmp_path / "fe3-creep-1").iterdir()}
    assert written == {"log.csv", "test.toml", "case.png"}
    assert "truth cycles" in capsys.readouterr().out


def test_a_measured_record_is_its_own_reference(shared):
    records = find_records(shared / "records")
    assert sum(record.path.parent.name == "rc-columns" for record in records.values()) == 39
    assert cases.run_first(["peer_104"], records).verdict == Verdict.RIGHT


@pytest.mark.parametrize(
    "case",
    [
        pytest.param("peer_104:slip:21", id="a step back in a record with gaps"),
        pytest.param("FD_SC5_Godio2019:slip:4", id="a gap just after a slip"),
        pytest.param("peer_069:clipping:109", id="a weak run whose tip is clipped"),
        pytest.param("peer_156:slip:18", id="a first run that may or may not pair"),
    ],
)
def test_a_spoilt_record_is_not_silently_wrong(shared, case):
    outcome = cases.run_first([case], find_records(shared / "records"))
    assert outcome.verdict != Verdict.SILENTLY_WRONG, tally.account(outcome)


TRUTH = {
    "cycles": one_of(2),
    "directions.positive.peak": one_of(Span(100, 100)),
    "directions.positive.ultimate": one_of(Span(40, 40)),
    "directions.positive.ductility": one_of(Span(4, 4)),
    "joint.negative.key_points.B": Expected((True,), shown_by=500),
    "joint.negative.key_points.B.strain": Expected((Span(0.004, 0.004),), shown_by=500),
}


def judged(truth=TRUTH, doubts=(), cycles=2, peak=100.0, ultimate=40.0, reached=True, **point):
    """The verdict on a result that is right unless an argument says otherwise."""
    reasons = point.pop("reasons", {})
    weaker = {"direction": -1, "key_points": {"B": {"strain": 0.004} | point}, "reasons": reasons}
    positive = {
        "peak": {"force": peak},
        "ultimate": {"displacement": ultimate, "reached": reached},
        "ductility": {"park": ultimate / 10},
    }
    result = {
        "cycles": [{}] * cycles,
        "levels": [],
        "directions": {"positive": positive, "negative": None},
        "joint": {"direction": 1, "other_direction": weaker},
        "doubts": [{"about": about} for about in doubts],
        "warnings": ["Everything may be wrong."],
    }
    return verdict(misses(result, truth))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "right"),
        ({"peak": 102.9}, "right"),
        ({"peak": 103.1}, "silently wrong"),
        ({"peak": -100.0}, "silently wrong"),
        ({"peak": 90.0, "doubts": ["directions.positive"]}, "in doubt"),
        ({"peak": 90.0, "doubts": ["directions.negative"]}, "silently wrong"),
        ({"peak": 90.0, "doubts": ["directions.positive.ultimate"]}, "silently wrong"),
        ({"ultimate": 30.0, "doubts": ["directions.positive.peak"]}, "in doubt"),
        ({"ultimate": 30.0, "doubts": ["directions.positive.ultimate"]}, "in doubt"),
        ({"ultimate": 30.0, "doubts": ["directions.positive.yield"]}, "silently wrong"),
        ({"ultimate": 30.0, "reached": False}, "silently wrong"),
        ({"cycles": 3, "doubts": ["runs"]}, "in doubt"),
        ({"cycles": 3, "doubts": ["levels"]}, "silently wrong"),
        ({"cycles": 3, "peak": 90.0, "doubts": ["cycles"]}, "silently wrong"),
        ({"strain": 0.006, "doubts": ["joint"]}, "in doubt"),
        ({"strain": 0.006, "doubts": ["joint.other_direction.key_points.B"]}, "in doubt"),
        ({"strain": 0.006, "doubts": ["joint.key_points"]}, "silently wrong"),
        ({"strain": 0.006, "strain_range": [0.003, 0.007]}, "silently wrong"),
        ({"strain": 0.006, "strain_range": [0.003, 0.007], "indistinct": True}, "right"),
        ({"strain": 0.006, "strain_range": [0.005, 0.007], "indistinct": True}, "silently wrong"),
    ],
)
def test_the_scorer(changes, expected):
    assert judged(**changes) == expected


def test_a_null_is_right_only_with_a_reason_and_lost_evidence():
    reasons = {"B": "the gauge came off"}
    assert judged(with_strain_lost(TRUTH, 400), strain=None, reasons=reasons) == "right"
    assert judged(with_strain_lost(TRUTH, 400), strain=None) == "silently wrong"
    assert judged(with_strain_lost(TRUTH, 600), strain=None, reasons=reasons) == "silently wrong"


def test_a_lower_bound_is_right_only_if_it_is_marked_and_holds():
    truth = {"directions.positive.ultimate": Expected((Span(40, 40),), may_be_bound=True)}
    assert judged(truth, ultimate=30.0, reached=False) == "right"
    assert judged(truth, ultimate=30.0) == "silently wrong"
    assert judged(truth, ultimate=50.0, reached=False) == "silently wrong"
