"""What the faults share."""

import numpy as np

from benchmarks.trust.trial import Indices, Trial
from benchmarks.trust.truth import Truth, with_strain_lost

Spoilt = tuple[Trial, str]


class DoesNotApply(Exception):
    """The test lacks the channel or the feature that a fault would spoil."""


def require(condition: object) -> None:
    if not condition:
        raise DoesNotApply


def require_log(trial: Trial) -> None:
    """The points of a backbone, which is listed from a tip, were never a gauge's readings."""
    require(trial.tips.min() > 0)


def pick_channel(trial: Trial, random: np.random.Generator, *roles: str) -> str:
    """A channel of one of these roles. Each role that the test has is as likely as the others."""
    present = [names for role in roles if (names := trial.named(role))]
    require(present)
    return str(random.choice(present[random.integers(len(present))]))


def pick_sample(trial: Trial, random: np.random.Generator) -> int:
    return int(random.uniform(0.25, 0.85) * len(trial.force))


def after_diagonal_fails(trial: Trial, sample: int) -> Truth:
    """No evidence is lost while the other face is sound."""
    return (
        trial.truth if len(trial.named("diagonal")) > 2 else with_strain_lost(trial.truth, sample)
    )


def first_loading(trial: Trial) -> Indices:
    """The samples up to the first tip, if the test starts with a small cycle."""
    require(len(trial.tips) >= 6)
    first, second = trial.force[trial.tips[:2]]
    require(first * second < 0 and abs(first) < 0.6 * np.nanmax(np.abs(trial.force)))
    return np.arange(trial.tips[0] + 1)


def reaching(trial: Trial, share: float) -> int:
    """The sample at which the first run's load reaches a share of its peak."""
    force = trial.force[first_loading(trial)]
    return int(np.argmax(force / force[-1] >= share))


def with_fresh_noise(trial: Trial, samples: Indices, random: np.random.Generator) -> Trial:
    """Keeps copied samples from being exactly alike."""
    for name, channel in trial.channels.items():
        values = channel.values.copy()
        values[samples] += random.normal(0, 0.7 * channel.noise, len(samples))
        trial = trial.with_values(name, values)
    return trial
