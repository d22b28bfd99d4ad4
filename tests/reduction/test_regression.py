import numpy as np
import pytest
from pytest import approx

from reduction import ReductionError, regression

EXPONENTS = np.array([0.75, 0.0, 0.3, 0.0, -0.5])


def synthetic(seed, rows=60, sigma=0.15):
    random = np.random.default_rng(seed)
    terms = random.normal([3.5, 0, -1, 2, 0], 0.4, (rows, 5))
    return terms, 0.2 + terms @ EXPONENTS + random.normal(0, sigma, rows)


def test_the_bias_of_five_values_matches_tables_of_t_and_chi_squared():
    found = regression.bias(np.array([-0.1, 0.0, 0.1, 0.2, 0.3]))
    s = (0.1 / 4) ** 0.5
    assert (found.mean[0], found.scatter) == approx((0.1, s))
    assert found.half_widths()[0] == approx(2.132 * s / 5**0.5, rel=1e-3)
    assert found.sigma_interval == approx(
        (s * (4 / 9.488) ** 0.5, s * (4 / 0.7107) ** 0.5), rel=1e-3
    )


def test_the_closed_form_agrees_with_integrating_the_posterior():
    """Eqs. 5.4 to 5.8, summed on a grid."""
    x = np.linspace(-1, 1, 12)
    y = 0.5 + 0.8 * x + np.random.default_rng(1).normal(0, 0.2, 12)
    a, b, sigma = np.meshgrid(
        np.linspace(-0.2, 1.2, 71), np.linspace(-0.4, 2, 71), np.linspace(0.02, 0.9, 111)
    )
    squares = sum((yi - a - b * xi) ** 2 for xi, yi in zip(x, y, strict=True))
    weight = np.exp(-squares / (2 * sigma**2)) / sigma ** (len(x) + 1)
    weight /= weight.sum()
    slope = (weight * b).sum()
    found = regression.stepwise(x[:, None], y).steps[0]
    assert found.mean == approx([(weight * a).sum(), slope], rel=1e-3)
    assert found.mean_sigma == approx((weight * sigma).sum(), rel=1e-3)
    assert found.deviation[1] == approx((weight * (b - slope) ** 2).sum() ** 0.5, rel=2e-3)


def test_the_90_percent_intervals_cover_90_percent():
    covered = {"exponents": [], "sigma": [], "predictions": []}
    for seed in range(600):
        terms, values = synthetic(seed, rows=20)
        found = regression.stepwise(terms[:15], values[:15]).steps[0]
        covered["exponents"] += list(abs(found.mean[1:] - EXPONENTS) < found.half_widths()[1:])
        covered["sigma"].append(found.sigma_interval[0] < 0.15 < found.sigma_interval[1])
        mean, half = found.predict(terms[15:])
        covered["predictions"] += list(abs(values[15:] - mean) < half)
    assert {name: np.mean(hits) for name, hits in covered.items()} == approx(
        dict.fromkeys(covered, 0.9), abs=0.025
    )


def test_irrelevant_terms_go_first_and_mostly_stay_out():
    removals = [regression.stepwise(*synthetic(seed, rows=120)) for seed in range(100)]
    assert all(each.steps[2].terms == (0, 2, 4) for each in removals)
    assert all(each.chosen <= 2 for each in removals)
    assert sum(each.chosen == 2 for each in removals) >= 85  # each stays by chance once in twenty


def test_an_exact_table_gives_its_exponents_and_no_others():
    removal = regression.stepwise(*synthetic(0, sigma=0))
    assert removal.steps[removal.chosen].mean == approx([0.2, 0.75, 0.3, -0.5])


def test_a_kept_term_is_never_removed():
    removal = regression.stepwise(*synthetic(0), keep=[1])
    assert removal.steps[-1].terms == (1,)


def test_cross_validation_matches_leaving_each_row_out_by_hand():
    terms, values = synthetic(3, rows=25)
    rows, errors = np.column_stack([np.ones(25), terms]), []
    for out in np.eye(25, dtype=bool):
        errors.append(values[out] - rows[out] @ np.linalg.lstsq(rows[~out], values[~out])[0])
    found = regression.cross_validated_sigma(terms, values, step=0)
    assert found == approx(np.sqrt(np.mean(np.square(errors))))


def test_cross_validation_is_not_fooled_by_terms_chosen_from_noise():
    random, fitted, validated = np.random.default_rng(0), [], []
    for _ in range(6):
        terms, values = random.normal(size=(24, 10)), random.normal(size=24)
        fitted.append(regression.stepwise(terms, values).steps[7].scatter)
        validated.append(regression.cross_validated_sigma(terms, values, step=7))
    assert np.mean(fitted) < 1 < np.mean(validated)


def test_a_term_that_only_one_row_has_does_not_break_cross_validation():
    terms, values = synthetic(0)
    terms[:, 1] = np.arange(60) == 7
    assert regression.cross_validated_sigma(terms, values, keep=[1]) == approx(0.15, abs=0.03)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda t: t[:10], "10 usable entries are too few to fit 5 terms"),
        (lambda t: np.column_stack([t[:, :4], np.full(60, 0.3)]), "e is the same in every"),
        (
            lambda t: np.column_stack([t[:, :4], (t[:, 0] - t[:, 2]).round(2)]),
            "a, c, e are collinear",
        ),
        (lambda t: np.column_stack([t[:, :4], t[:, 1]]), "terms b, e are collinear"),
    ],
)
def test_terms_that_cannot_be_determined_are_refused(spoil, words):
    with pytest.raises(ReductionError, match=words):
        regression.check_terms(spoil(synthetic(0)[0]), "abcde")
