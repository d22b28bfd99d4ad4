"""Bayesian estimation of a linear model, with stepwise removal of its terms.

With the non-informative prior p(σ) ∝ 1/σ (Eq. 5.5) and the normal likelihood (Eq. 5.6), the
posterior is known exactly: Student's t for the coefficients and the predictions, and a scaled
inverse χ² for σ². Nothing is sampled.

References
----------
Kim, J. and LaFave, J. M. (2009). Report NSEL-020, University of Illinois, section 5.1.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import exp, lgamma, sqrt

import numpy as np
from scipy.special import chdtri, stdtrit

from reduction.arrays import Floats
from reduction.errors import ReductionError

LEVEL = 0.9
"""Of every interval."""
SPARE_ROWS = 6
"""Beyond one for each term. With fewer, the posterior's variance is too wild to rank terms by."""
_STAYS = 0.95  # a term stays if an interval of this level leaves out zero
_MOST_INFLATION = 1000


@dataclass(frozen=True)
class Posterior:
    """Of y = θ0 + Σ θi hi + σε (Eq. 5.9), for the `terms` that are in the model."""

    terms: tuple[int, ...]
    mean: Floats
    """θ0, then θi for each of `terms`."""
    inverse: Floats
    """(HᵀH)⁻¹, H being the constant and the terms."""
    scatter: float
    """The residuals' standard deviation, s."""
    freedom: int

    @property
    def mean_sigma(self) -> float:
        """The posterior mean of σ, which nears s as the rows grow. Needs two degrees of freedom."""
        half = self.freedom / 2
        return self.scatter * sqrt(half) * exp(lgamma(half - 0.5) - lgamma(half))

    @property
    def sigma_interval(self) -> tuple[float, float]:
        low, high = np.sqrt(self.freedom / chdtri(self.freedom, [(1 - LEVEL) / 2, (1 + LEVEL) / 2]))
        return float(self.scatter * low), float(self.scatter * high)

    @property
    def deviation(self) -> Floats:
        """Each coefficient's standard deviation (Eq. 5.8). Needs three degrees of freedom."""
        return self.scatter * np.sqrt(np.diag(self.inverse) * self.freedom / (self.freedom - 2))

    def half_widths(self, level: float = LEVEL) -> Floats:
        """Of each coefficient's interval."""
        return self._reach(level) * np.sqrt(np.diag(self.inverse))

    def predict(self, terms: Floats) -> tuple[Floats, Floats]:
        """The mean for each row of all the candidate terms, and its interval's half width."""
        rows = np.column_stack([np.ones(len(terms)), terms[:, self.terms]])
        leverage = np.einsum("ij,jk,ik->i", rows, self.inverse, rows)
        return rows @ self.mean, self._reach(LEVEL) * np.sqrt(1 + leverage)

    def _reach(self, level: float) -> float:
        return float(self.scatter * stdtrit(self.freedom, (1 + level) / 2))


@dataclass(frozen=True)
class Removal:
    """`steps` run from all the terms down to those that must be kept."""

    steps: list[Posterior]
    chosen: int
    """The first step from which no term can go without a significant rise in σ."""


def bias(log_ratios: Floats) -> Posterior:
    """θ and σ of Eq. 5.13, from two or more values of ln(test / model)."""
    return _posterior(np.empty((len(log_ratios), 0)), log_ratios, ())


def stepwise(terms: Floats, values: Floats, keep: Collection[int] = ()) -> Removal:
    """Fit, remove the term whose coefficient has the largest c.o.v., and repeat.

    `terms` has a column for each term, and has passed `check_terms`.
    """
    steps, chosen = [_posterior(terms, values, tuple(range(terms.shape[1])))], None
    while removable := [i for i, term in enumerate(steps[-1].terms, 1) if term not in keep]:
        last = steps[-1]
        clearance = np.abs(last.mean) / last.half_widths(_STAYS)  # in the inverse order of c.o.v.
        weakest = min(removable, key=clearance.__getitem__)
        if chosen is None and clearance[weakest] > 1:
            chosen = len(steps) - 1
        steps.append(_posterior(terms, values, last.terms[: weakest - 1] + last.terms[weakest:]))
    return Removal(steps, len(steps) - 1 if chosen is None else chosen)


def cross_validated_sigma(
    terms: Floats, values: Floats, keep: Collection[int] = (), step: int | None = None
) -> float:
    """Root mean square error on rows that took no part in the fit or in the removal.

    Each row is left out in turn, or each of 100 interleaved groups if there are more. `step`
    overrules the choice of where to stop.
    """
    errors, groups = [], np.arange(len(values)) % 100
    for group in np.unique(groups):
        out = groups == group
        # A term that only the rows left out could determine is of no use in predicting them.
        usable = _independent(terms[~out])
        kept = [usable.index(term) for term in keep if term in usable]
        removal = stepwise(terms[~out][:, usable], values[~out], kept)
        gone = terms.shape[1] - len(usable)
        fitted = removal.steps[removal.chosen if step is None else max(0, step - gone)]
        errors.append(values[out] - fitted.predict(terms[out][:, usable])[0])
    return float(np.sqrt(np.mean(np.concatenate(errors) ** 2)))


def check_terms(terms: Floats, names: Sequence[str]) -> None:
    """Refuse terms that these rows cannot determine."""
    rows, count = terms.shape
    if rows < count + SPARE_ROWS:
        raise ReductionError(
            f"{rows} usable {'entry is' if rows == 1 else 'entries are'} too few to fit {count} "
            f"term{'s' * (count != 1)}, which takes at least {count + SPARE_ROWS}; add entries, "
            "or choose fewer terms"
        )
    for name, column in zip(names, terms.T, strict=True):
        if not varies(column):
            raise ReductionError(
                f"{name} is the same in every usable entry, so its effect cannot be told from the "
                "constant's; leave it out"
            )
    tied = [name for name, x in zip(names, inflation(terms), strict=True) if x > _MOST_INFLATION]
    if tied:
        raise ReductionError(
            f"the terms {', '.join(tied)} are collinear: in these entries each follows from the "
            "other terms, so their effects cannot be told apart; leave one of them out"
        )


def varies(column: Floats) -> bool:
    return bool(np.ptp(column) > 1e-9 * max(1.0, np.max(np.abs(column))))


def inflation(terms: Floats) -> Floats:
    """How many times the other terms inflate the variance of each term's coefficient."""
    centred = terms - terms.mean(axis=0)
    _, sizes, axes = np.linalg.svd(centred / np.linalg.norm(centred, axis=0), full_matrices=False)
    return np.sum((axes / np.maximum(sizes, 1e-7)[:, None]) ** 2, axis=0)


def _independent(terms: Floats) -> list[int]:
    usable: list[int] = []
    for term, column in enumerate(terms.T):
        if varies(column) and inflation(terms[:, [*usable, term]]).max() < _MOST_INFLATION**2:
            usable.append(term)
    return usable


def _posterior(terms: Floats, values: Floats, used: tuple[int, ...]) -> Posterior:
    rows = np.column_stack([np.ones(len(values)), terms[:, used]])
    solver = np.linalg.pinv(rows)
    mean, freedom = solver @ values, len(values) - rows.shape[1]
    # The floor keeps round-off from looking like evidence where the fit is exact.
    scatter = max(float(np.linalg.norm(values - rows @ mean)) / sqrt(freedom), 1e-10)
    return Posterior(used, mean, solver @ solver.T, scatter, freedom)
