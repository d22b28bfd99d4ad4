"""The failure mode, after Kim and LaFave (2009, section 4.1), and the yield behind point B."""

from collections.abc import Mapping, Sequence
from math import log

import numpy as np

from labdata.result.schema.cyclic import RunData
from labdata.result.schema.gauges import BehindB, FailureMode, FirstYield
from labdata.result.schema.joint import JointData
from reduction.arrays import Floats
from reduction.giving_way import DISTRESSED_STRAIN, JOINT_SHARE, Verdict

_NEAR_B = 1.5  # a factor on the displacement reached
_MEMBERS = {"hoop": "hoop", "beam": "beam bar", "column": "column bar"}


def failure_mode(
    stated: str | None,
    yields: Sequence[FirstYield],
    gauged: set[str | None],
    joint: JointData | None,
    runs: Sequence[RunData],
    displacement: Floats,
    verdicts: Sequence[Verdict] = (),
    lost: Mapping[str | None, int] | None = None,
) -> FailureMode:
    """The result's `failure_mode` key. `gauged` are the members whose yield could be seen.

    `lost` has the last sample that all of a member's gauges measured, where one stopped early.
    """
    firsts = {
        member: next((y for y in yields if y["member"] == member), None) for member in _MEMBERS
    }
    strongest = max(runs, key=lambda run: abs(run["peak_force"]))
    unseen = {
        member
        for member, last in (lost or {}).items()
        if member in _MEMBERS and last < strongest["peak_sample"] and not firsts[member]
    }
    evidence = [
        f"No {_MEMBERS[member]} was seen to yield, but readings that could show it are missing."
        if member in unseen
        else _yield_sentence(member, first)
        for member, first in firsts.items()
        if member in gauged
    ]
    evidence.append(f"The peak force came in run {strongest['run']}.")

    beam = firsts["beam"]
    beam_first = beam is not None and (beam["after_sample"] or 0) < strongest["peak_sample"]
    distress = _joint_distress(runs, verdicts, evidence)
    if distress is None and "hoop" in gauged - unseen:
        distress = firsts["hoop"] is not None
    proposed = None
    if "beam" not in gauged:
        evidence.append("No mode is proposed, because no beam bar's yield could be seen.")
    elif "beam" in unseen:
        evidence.append("No mode is proposed, because a beam bar's gauge stopped before the peak.")
    elif beam and beam["sample"] is None:
        evidence.append("No mode is proposed, because the beam's yield is not tied to the record.")
    elif distress is None:
        evidence.append(
            "No mode is proposed, because neither the joint's strain nor a hoop's was measured "
            "past the peak."
        )
    elif not (distress or beam_first):
        evidence.append("No mode is proposed, because neither the joint nor the beam gave way.")
    else:
        proposed = "BJ" if beam_first and distress else "B" if beam_first else "J"
    return {
        "mode": stated or proposed,
        "proposed": proposed,
        "stated": stated is not None,
        "beam_yielded": beam is not None if "beam" in gauged - unseen else None,
        "overruled": stated is not None and stated != proposed,
        "evidence": evidence,
        "point_b": _behind_b(joint, firsts, gauged, displacement),
    }


def _yield_sentence(member: str, first: FirstYield | None) -> str:
    if first is None:
        return f"No gauged {_MEMBERS[member]} yielded."
    when = f"in run {first['run']}" if first["run"] else f"by stage {first['stage']}"
    return f"The first {_MEMBERS[member]} to yield was {first['on']}, {when}."


def _joint_distress(
    runs: Sequence[RunData], verdicts: Sequence[Verdict], evidence: list[str]
) -> bool | None:
    """Whether the joint gave way, by its strain; None if that was not measured far enough."""
    strained = [run for run in runs if run.get("joint_strain") is not None]
    if not strained:
        return None
    worst = max(strained, key=lambda run: abs(run["joint_strain"] or 0))
    strain, share = abs(worst["joint_strain"] or 0), worst["joint_drift_share"]
    evidence.append(
        f"The joint's shear strain reached {strain:.2g} rad in run {worst['run']}"
        + (f", where it caused {share:.0%} of the drift." if share is not None else ".")
    )
    if any(each.gave_way for each in verdicts):
        evidence.append("After the peak, the joint took up the displacement that was added.")
        return True
    furthest = max(runs, key=lambda run: abs(run["peak_displacement"]))
    if any(each.gave_way is None for each in verdicts) or strained[-1]["run"] < furthest["run"]:
        evidence.append(
            f"The joint's strain was measured only as far as run {strained[-1]['run']}."
        )
        return None
    # A test that ends before any peak can only show how hard the joint was working.
    rising = all(each.rising for each in verdicts)
    return rising and bool(strain >= DISTRESSED_STRAIN or (share or 0) >= JOINT_SHARE)


def _behind_b(
    joint: JointData | None,
    firsts: dict[str, FirstYield | None],
    gauged: set[str | None],
    displacement: Floats,
) -> BehindB | None:
    """The first yield that came nearest to B, judged by the greatest displacement so far."""
    point = joint["key_points"]["B"] if joint else None
    if not point or not point["displacement"] or not gauged & set(_MEMBERS):
        return None
    reach = np.fmax.accumulate(np.abs(displacement)) / point["displacement"]
    distances = {}
    for member, first in firsts.items():
        if first and first["sample"] is not None:
            low, high = np.nan_to_num(reach[[first["after_sample"] or 0, first["sample"]]])
            distances[member] = abs(log(max(1e-9, float(np.clip(1.0, low, high)))))
    near = sorted((m for m in distances if distances[m] <= log(_NEAR_B)), key=distances.__getitem__)
    if not near:
        return {
            "member": None,
            "on": None,
            "text": "No gauged bar or hoop first yields near point B.",
        }
    first = firsts[near[0]]
    assert first
    where = f"{first['on']}, in run {first['run']}"
    text = f"Point B goes with the yield of a {_MEMBERS[near[0]]}: {where}."
    text += "".join(f" A {_MEMBERS[other]} first yields near it too." for other in near[1:])
    return {"member": near[0], "on": first["on"], "text": text}
