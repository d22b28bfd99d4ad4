"""Faults of one transducer."""

from dataclasses import replace

import numpy as np

from benchmarks.trust.faults.common import (
    Spoilt,
    after_diagonal_fails,
    pick_channel,
    pick_sample,
    require,
    require_log,
)
from benchmarks.trust.specimens import STEEL_MODULUS
from benchmarks.trust.trial import Array, Trial
from benchmarks.trust.truth import Truth, amended, mirrored, with_strain_lost


def clipping(trial: Trial, random: np.random.Generator) -> Spoilt:
    name = pick_channel(trial, random, "diagonal", "displacement", "force")
    channel = trial.channels[name]
    require_log(trial)
    longer = 1 if np.nanmax(channel.values) == channel.reach else -1
    ways = (longer,) if random.random() < 0.6 else (1, -1)
    limit = channel.reach * random.uniform(0.8 if channel.role == "force" else 0.4, 0.92)
    count = channel.count or channel.noise
    limit = round(limit / count) * count
    values, truth = channel.values.copy(), trial.truth
    for way in ways:
        beyond = np.flatnonzero(way * channel.values > limit)
        values[beyond] = way * limit + count * random.integers(-1, 2, len(beyond))
        if beyond.size and channel.role != "diagonal":
            name_of_way = "positive" if way == 1 else "negative"
            truth = (
                _force_beyond_range(truth, name_of_way, limit / np.nanmax(way * channel.values))
                if channel.role == "force"
                else _displacement_beyond_range(truth, name_of_way, limit)
            )
    over = np.flatnonzero(np.abs(values - channel.values) > 0)
    # A sample or two at a limit look like any other peak.
    require(np.any(over[3:] - over[:-3] == 3))
    if channel.role == "diagonal":
        truth = after_diagonal_fails(trial, int(over[0]))
    limits = " and ".join(f"{way * limit:.4g}" for way in ways)
    return trial.with_values(name, values).with_truth(truth), f"{name} clipped at {limits}"


def _force_beyond_range(truth: Truth, direction: str, share_logged: float) -> Truth:
    points = f"joint.{direction}.key_points"
    if f"{points}.C" not in truth:
        return truth
    limit = share_logged * truth[f"{points}.C.stress"].spans[0].low
    hidden = [f"{points}.C.", f"{points}.D"]
    if any(span.high > 0.95 * limit for span in truth[f"{points}.B.stress"].spans):
        hidden.append(f"{points}.B")
    return _hidden(truth, tuple(hidden), mark=f"joint.{direction}.lower_bound", value=True)


def _displacement_beyond_range(truth: Truth, direction: str, limit: float) -> Truth:
    ultimate = f"directions.{direction}.ultimate"
    if ultimate not in truth or all(span.high < limit for span in truth[ultimate].spans):
        return truth
    hidden = (ultimate, f"directions.{direction}.ductility")
    return _hidden(truth, hidden, mark=f"{ultimate}.reached", value=False)


def _hidden(truth: Truth, keys: tuple[str, ...], mark: str, value: bool) -> Truth:
    """These numbers may be null, or lower bounds that are marked by this value of `mark`."""
    return amended(
        truth | {mark: truth[mark].also(value)},
        lambda key, _: key.startswith(keys),
        lambda expected: replace(expected, may_be_null=True, may_be_bound=True),
    )


def slip(trial: Trial, random: np.random.Generator) -> Spoilt:
    name, sample = (
        pick_channel(trial, random, "diagonal", "displacement"),
        pick_sample(trial, random),
    )
    channel = trial.channels[name]
    require_log(trial)
    size = channel.reach * random.uniform(0.04, 0.2) * random.choice([1, -1])
    # A slip no larger than the steps around it leaves no trace.
    require(abs(size) > 3 * np.abs(np.diff(channel.values[sample - 5 : sample + 5])).max())
    values = channel.values + size * (np.arange(len(channel.values)) >= sample)
    if channel.role == "diagonal":
        trial = trial.with_truth(after_diagonal_fails(trial, sample))
    return trial.with_values(name, values), f"{name} slips by {size:.3g} at sample {sample}"


def loose_anchor(trial: Trial, random: np.random.Generator) -> Spoilt:
    name, sample = pick_channel(trial, random, "diagonal"), pick_sample(trial, random)
    channel, share = trial.channels[name], random.uniform(0.15, 0.6)
    values = channel.values.copy()
    noise = random.normal(0, channel.noise * np.sqrt(1 - share**2), len(values) - sample)
    values[sample:] = values[sample] + share * (values[sample:] - values[sample]) + noise
    spoilt = trial.with_values(name, values).with_truth(after_diagonal_fails(trial, sample))
    return spoilt, f"{name} follows {share:.0%} of the movement from sample {sample}"


def moved_anchor(trial: Trial, random: np.random.Generator) -> Spoilt:
    name, sample = pick_channel(trial, random, "diagonal"), pick_sample(trial, random)
    channel, length = trial.channels[name], random.integers(8, 100)
    size = channel.reach * random.uniform(0.1, 0.8) * random.choice([1, -1])
    moved = size * np.clip((np.arange(len(channel.values)) - sample) / length, 0, 1)
    spoilt = trial.with_values(name, channel.values + moved)
    done = f"{name} moves by {size:.3g} in {length} samples from sample {sample}"
    return spoilt.with_truth(after_diagonal_fails(trial, sample)), done


def dead_diagonal(trial: Trial, random: np.random.Generator) -> Spoilt:
    name = pick_channel(trial, random, "diagonal")
    noise = random.normal(0, trial.channels[name].noise, len(trial.force))
    return trial.with_values(name, noise).with_truth(after_diagonal_fails(trial, 0)), f"{name} dead"


def lost_gauge(trial: Trial, random: np.random.Generator) -> Spoilt:
    name, sample = pick_channel(trial, random, "diagonal", "bar"), pick_sample(trial, random)
    role, how = trial.channels[name].role, str(random.choice(["blank", "frozen", "off scale"]))
    names = trial.named(role) if random.random() < 0.4 else [name]
    spoilt = trial
    for each in names:
        channel = trial.channels[each]
        values = channel.values.copy()
        end_of_scale = max(3 * channel.reach, 50_000 if role == "bar" else 25)
        values[sample:] = {
            "blank": np.nan,
            "frozen": values[sample] + random.normal(0, channel.noise, len(values) - sample),
            "off scale": end_of_scale * random.choice([1, -1]),
        }[how]
        spoilt = spoilt.with_values(each, values)
    if role == "bar":
        truth = _after_bar_gauges_fail(trial, names, sample)
    elif len(names) > 1:
        truth = with_strain_lost(trial.truth, sample)
    else:
        truth = after_diagonal_fails(trial, sample)
    return spoilt.with_truth(truth), f"{', '.join(names)} {how} from sample {sample}"


def _after_bar_gauges_fail(trial: Trial, lost: list[str], sample: int) -> Truth:
    """The mode stays known if the gauges outlived the peak, or a sound one showed a yield first."""
    force = np.abs(trial.force)
    peaks = np.flatnonzero(force >= 0.985 * force.max())
    strength = trial.description["specimen.beam"]["top_bars"]["yield_strength"]
    yield_strain = 1e6 * float(strength.removesuffix(" MPa")) / STEEL_MODULUS

    def seen(name: str) -> Array:
        return trial.channels[name].values[: min(sample, peaks[0]) if name in lost else peaks[0]]

    yielded = any(seen(name).max() > 1.05 * yield_strain for name in trial.named("bar"))
    end_of_peak_run = trial.tips[min(np.searchsorted(trial.tips, peaks[-1]), len(trial.tips) - 1)]
    if yielded or sample > end_of_peak_run:
        return trial.truth
    return trial.truth | {"failure_mode": replace(trial.truth["failure_mode"], may_be_null=True)}


def reversed_wiring(trial: Trial, random: np.random.Generator) -> Spoilt:
    name = pick_channel(trial, random, "force", "displacement", "diagonal")
    role = trial.channels[name].role
    names = trial.named(role) if role == "displacement" or random.random() < 0.5 else [name]
    for each in names:
        trial = trial.with_values(each, -trial.channels[each].values)
    if role == "displacement":
        # The displacement says which way is positive, for the description too.
        description = dict(trial.description)
        for key in description.get("rig", {}).keys() & {"closing", "towards_beam"}:
            other = "negative" if description["rig"][key] == "positive" else "positive"
            description["rig"] = description["rig"] | {key: other}
        trial = replace(trial, truth=mirrored(trial.truth), description=description)
    return trial, f"{', '.join(names)} reversed"
