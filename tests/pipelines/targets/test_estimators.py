"""The estimators, against statsmodels, the paper's equations and known parameters."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal, norm
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.stattools import adfuller

from benchmarks.targets import plain_loop, require_equal, simulated_stacks
from pipelines.settings.targets import Targets
from pipelines.targets.adjustment import fit_adjustment, half_life, half_life_error, restate
from pipelines.targets.barriers import first_passage, share_of_time_below
from pipelines.targets.estimates import estimate_targets
from pipelines.targets.unit_root import adf_test
from tests.support.series import simulate


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("length", [12, 13, 25, 52, 200])
def test_adf_equals_statsmodels_at_every_lag_length_chosen(length):
    # Sums of serially correlated changes, so that the criterion wants lags.
    series = (simulate(0.4, 15, length, target=0) + simulate(1.6, 15, length, target=0)).cumsum(1)
    expected = np.array([tuple(adfuller(x, regression="c", autolag="BIC"))[:3] for x in series])
    assert expected[:, 2].max() > 0
    np.testing.assert_allclose(adf_test(series), expected, rtol=1e-7, atol=1e-12)


def test_the_benchmarks_two_sides_agree_and_its_check_can_fail():
    stacks = simulated_stacks(banks=6, observations=100)
    ours, theirs = estimate_targets(stacks, Targets()).targets, plain_loop(stacks)
    require_equal(ours, theirs)
    with pytest.raises(AssertionError):
        require_equal(ours.assign(kappa=ours["kappa"] * 1.00001), theirs)


def test_the_targets_error_is_equation_11():
    (series,) = simulate(0.2, 1, 80)
    fit = OLS(series[1:], add_constant(series[:-1])).fit()
    alpha, beta = fit.params
    jacobian = np.array([[0, -1], [1 / (1 - beta), alpha / (1 - beta) ** 2]])
    errors = np.sqrt(np.diag(jacobian @ fit.cov_params() @ jacobian.T))
    ours = fit_adjustment(series[None]).iloc[0]
    assert ours[["kappa_se", "target_log_debt_se"]].tolist() == pytest.approx(errors)


def test_known_parameters_are_recovered_and_intervals_cover_them():
    fits = fit_adjustment(simulate(0.3, 4000, 400, target=0.14, sigma=0.005))
    fits["half_life"] = half_life(fits["kappa"])
    fits["half_life_se"] = half_life_error(fits["kappa"], fits["kappa_se"])
    truth = {"kappa": 0.3, "target_log_debt": np.log(0.86), "sigma": 0.005, "half_life": 1.9434}
    for name, value in truth.items():
        assert fits[name].mean() == pytest.approx(value, rel=0.03), name
        is_covered = (fits[name] - value).abs() < 1.96 * fits[f"{name}_se"]
        assert 0.925 < is_covered.mean() < 0.965, name


def test_the_correction_removes_most_of_the_bias_in_52_quarters():
    fits = fit_adjustment(simulate(0.2, 8000, 52))
    assert fits["kappa"].mean() - 0.2 > 0.06
    assert fits["kappa_corrected"].mean() == pytest.approx(0.2, abs=0.006)


def test_adf_rejects_a_true_random_walk_about_as_often_as_it_says():
    assert (adf_test(simulate(0, 1500, 100))["adf_p"] < 0.1).mean() == pytest.approx(0.1, abs=0.03)


def test_the_papers_median_bank_halves_its_gap_in_3_08_months_and_closes_90_percent_a_year():
    bank = pd.DataFrame({"kappa": [0.2018], "kappa_se": 0.078, "sigma": 0.0059, "step_months": 1})
    assert half_life(bank["kappa"])[0] == pytest.approx(3.08, abs=0.005)
    assert restate(bank, 12)["kappa"][0] == pytest.approx(0.9331, abs=5e-5)


def test_a_monthly_fit_restated_equals_a_fit_of_every_third_month():
    series = simulate(0.15, 1, 300_000)
    restated = restate(fit_adjustment(series).assign(step_months=1), 3)
    for name in ("kappa", "sigma"):
        assert restated[name][0] == pytest.approx(fit_adjustment(series[:, ::3])[name][0], rel=0.02)


def test_pirc_and_poti_are_shares_of_a_long_path():
    path = simulate(0.3, 1000, 400, target=0.1, sigma=0.04)
    bank = pd.DataFrame({"kappa": [0.3], "sigma": 0.04, "target_log_debt": np.log(0.9)})
    assert share_of_time_below(bank, 0.08)[0] == pytest.approx((path > np.log(0.92)).mean(), 0.02)
    assert share_of_time_below(bank, 0.0)[0] == pytest.approx((path > 0).mean(), rel=0.04)


def test_a_random_walk_from_the_barrier_survives_as_sparre_andersen_says():
    survival = np.cumprod([(2 * n - 1) / (2 * n) for n in range(1, 9)])
    zero = np.zeros(1)
    np.testing.assert_allclose(first_passage(zero, zero, zero, 8)[0], 1 - survival, atol=1e-7)


@pytest.mark.parametrize(("start", "target", "kappa"), [(-1, -3, 0.2), (2, -2, 0.5), (-4, 1, 1.3)])
def test_crossing_is_an_orthant_of_the_joint_normal(start, target, kappa):
    beta, steps = 1 - kappa, np.arange(1, 5)
    mean = target + beta**steps * (start - target)
    weights = np.tril(beta ** np.abs(np.subtract.outer(steps, steps)))
    survival = multivariate_normal(mean, weights @ weights.T, seed=1).cdf(np.zeros(4))
    (ours,) = first_passage(*np.array([[start], [target], [kappa]], dtype=float), 4)
    assert ours[0] == pytest.approx(norm.cdf(mean[0]))
    assert ours[3] == pytest.approx(1 - survival, abs=1e-4)
