"""The printed account of a run."""

from collections import Counter
from collections.abc import Sequence

from benchmarks.trust.cases import SOUND, Outcome
from benchmarks.trust.faults import FAULTS
from benchmarks.trust.scoring import Verdict

_HEADINGS = ("tests", "right", "in doubt", "silently wrong", "right, doubted")


def table(outcomes: Sequence[Outcome]) -> str:
    sound = [each for each in outcomes if each.fault == SOUND]
    spoilt = [each for each in outcomes if each.fault != SOUND]
    rows = {fault: [each for each in spoilt if each.fault == fault] for fault in FAULTS} | {
        "all simulated": [each for each in spoilt if each.synthetic],
        "all measured": [each for each in spoilt if not each.synthetic],
        "all spoilt": spoilt,
        "sound, simulated": sound,
    }
    lines = [_line("fault", _HEADINGS)]
    lines += [_line(name, _counts(group)) for name, group in rows.items() if group]
    if spoilt:
        right = sum(each.verdict == Verdict.RIGHT for each in spoilt) / len(spoilt)
        lines += ["", f"{right:.1%} of the spoilt tests are right."]
    alarmed = sum(map(is_false_alarm, sound))
    return "\n".join([*lines, f"{alarmed} of {len(sound)} sound tests raise a warning or doubt."])


def is_false_alarm(outcome: Outcome) -> bool:
    return outcome.fault == SOUND and bool(outcome.doubts or outcome.warnings)


def listing(outcomes: Sequence[Outcome]) -> str:
    """Every case that is not right, and every false alarm."""
    return "".join(
        account(each) for each in outcomes if each.verdict != Verdict.RIGHT or is_false_alarm(each)
    )


def account(outcome: Outcome) -> str:
    lines = [f"{outcome.case}  {outcome.verdict.upper()}  {outcome.summary}"]
    lines += [
        f"  {'doubted' if miss.doubted else 'wrong'} {miss.key}: "
        f"truth {miss.truth}, found {miss.found}"
        for miss in outcome.misses
    ]
    lines += [f"  doubt {doubt}" for doubt in outcome.doubts]
    if outcome.fault == SOUND:
        lines += [f"  warning {warning}" for warning in outcome.warnings]
    return "\n".join(lines) + "\n"


def _counts(group: Sequence[Outcome]) -> list[int]:
    verdicts = Counter(each.verdict for each in group)
    doubted = sum(each.verdict == Verdict.RIGHT and bool(each.doubts) for each in group)
    return [len(group), *(verdicts[verdict] for verdict in Verdict), doubted]


def _line(name: str, cells: Sequence[object]) -> str:
    widths = (len(heading) + 3 for heading in _HEADINGS)
    return f"{name:<17}" + "".join(f"{c!s:>{w}}" for c, w in zip(cells, widths, strict=True))
