"""Tables 1 to 8 and the two figures."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares
from scipy.stats import norm

from pipelines.settings.targets import Targets
from pipelines.targets.calibration import calibrate, likelihood_ratio, schwarz
from pipelines.targets.estimates import cross_section, estimate_targets
from pipelines.targets.rejections import equal_shares_test, market_risk_groups, target_tests
from pipelines.targets.summaries import between_share, target_summary
from tests.support.series import simulate, stacks_of


def test_tables_5_and_6_from_the_papers_counts():
    sectors = ["private"] * 25 + ["public"] * 32 + ["cooperative"] * 15 + ["other"] * 9
    rejects = np.repeat([True, False] * 4, [16, 9, 4, 28, 6, 9, 5, 4])
    shares = np.empty(81)
    shares[rejects] = np.repeat([0.01, 0.02, 0.03], [8, 8, 15])
    shares[~rejects] = np.repeat([0.01, 0.02, 0.03], [19, 19, 12])
    banks = pd.DataFrame({"bank_id": range(81), "sector": sectors})
    tested = banks[["bank_id"]].assign(
        ratio="total", adf_p=np.where(rejects, 0.07, 0.5), market_share=shares
    )
    tests = target_tests(tested, banks, 0.1).set_index("dimension")
    assert tests.loc["all", "rejections"].tolist() == [0, 0, 31]
    for dimension, statistic, freedom, p in (
        ("market_risk", 5.12, 2, 0.077),
        ("sector", 17.16, 3, 0.001),
    ):
        test = tests.loc[dimension].iloc[0]
        assert test["chi_squared"] == pytest.approx(statistic, abs=0.005)
        assert (test["degrees_of_freedom"], round(test["p_value"], 3)) == (freedom, p)


@pytest.mark.parametrize(("banks", "rejections"), [([9], [3]), ([4, 5], [0, 0]), ([4, 5], [4, 5])])
def test_no_test_where_nothing_can_differ(banks, rejections):
    assert equal_shares_test(pd.Series(banks), pd.Series(rejections)) == {}


def test_tied_terciles_become_zero_and_non_zero_and_unknown_is_not_zero():
    groups = market_risk_groups(pd.Series([0, 0, 0, 0, 0.01, 0.2, np.nan]))
    assert groups.tolist() == ["zero"] * 4 + ["non_zero"] * 2


def test_the_variance_split_by_hand():
    # Around the mean of 4 the squares add up to 20, and the banks' means of 2 and 6 give 16.
    assert between_share(pd.Series([1, 3, 5, 7]), pd.Series(list("aabb"))) == pytest.approx(0.8)


def test_table_4_has_only_the_adjusting_banks():
    series = [*simulate(0.6, 3, 60), simulate(-0.02, 1, 60)[0]]
    stacks = pd.concat([stacks_of(x, str(n)) for n, x in enumerate(series)], ignore_index=True)
    targets, observations = estimate_targets(stacks, Targets())
    summary = target_summary(cross_section(targets), observations).query("ratio == 'cet1'")
    summary = summary.set_index(["population", "variable"])
    figures = ["observations", "median"]
    kappas = [1 - np.polyfit(x[:-1], x[1:], 1)[0] for x in series[:3]]
    for row, values in {
        ("all_dates", "negative_log_debt"): -np.ravel(series),
        ("bank_means", "negative_log_debt"): -np.mean(series, axis=1),
        ("adjusting_banks", "kappa"): kappas,
    }.items():
        assert summary.loc[row, figures].tolist() == pytest.approx([len(values), np.median(values)])


@pytest.mark.parametrize(
    ("rmse", "parameters", "printed"),
    [(0.012, 1, -8.701), (0.0116, 2, -8.659), (0.0504, 1, -5.828)],
)
def test_table_8s_criterion_divides_by_29_where_its_errors_divide_by_30(rmse, parameters, printed):
    rounding = 2 * 0.00005 / rmse
    assert schwarz(rmse, parameters, 30) + np.log(30 / 29) == pytest.approx(printed, abs=rounding)


def test_table_8s_errors_keep_8_percent_and_reject_0_as_the_paper_says():
    assert likelihood_ratio(0.012, 0.0116, 30)["lr_p"] > 0.1
    assert likelihood_ratio(0.0504, 0.0116, 30)["lr_p"] < 1e-10


def compensating_banks(count, noise=0.002):
    """Banks that all spend the paper's 0.93% of their time below 8%."""
    random = np.random.default_rng(1)
    kappa, sigma = random.uniform(0.1, 0.5, count), random.uniform(0.003, 0.015, count)
    target = np.log(0.92) + norm.ppf(0.0093) * sigma / np.sqrt(1 - (1 - kappa) ** 2)
    target += random.normal(0, noise, count)
    return pd.DataFrame({"kappa": kappa, "sigma": sigma, "target_log_debt": target}).assign(
        bank_id=[f"B{n}" for n in range(count)],
        target_ratio=1 - np.exp(target),
        ratio="total",
        minimum_ratio=0.08,
        is_adjusting=True,
        step_months=1,
    )


def test_the_calibrations_find_a_common_probability_and_its_threshold():
    models = calibrate(compensating_banks(200)).models.set_index("model")
    assert models["probability"]["regulatory_threshold"] == pytest.approx(0.0093, rel=0.06)
    assert models["threshold"]["optimised_threshold"] == pytest.approx(0.08, abs=0.001)
    assert models["schwarz"].idxmin() == "regulatory_threshold"
    assert models["lr_p"]["regulatory_threshold"] > 0.05 > 1e-10 > models["lr_p"]["zero_threshold"]
    assert models["kappa_t"]["linear"] > 2 > -2 > models["sigma_t"]["linear"]


def test_the_closed_forms_equal_a_numerical_search_and_regression_12_as_printed():
    banks = compensating_banks(30, noise=0.004)
    models = calibrate(banks).models.set_index("model")
    deviation = banks["sigma"] / np.sqrt(1 - (1 - banks["kappa"]) ** 2)
    search = least_squares(
        lambda x: banks["target_log_debt"] - np.log(1 - x[0]) - norm.ppf(x[1]) * deviation,
        [0.05, 0.05],
        bounds=(1e-6, 0.5),
        gtol=1e-14,
    )
    assert models.loc["optimised_threshold", ["threshold", "probability"]].tolist() == (
        pytest.approx(search.x, rel=1e-4)
    )
    centred = banks[["kappa", "sigma", "target_log_debt"]].apply(lambda x: x - x.mean())
    slopes = np.linalg.lstsq(centred[["kappa", "sigma"]], centred["target_log_debt"])[0]
    assert models.loc["linear", ["kappa_slope", "sigma_slope"]].tolist() == pytest.approx(slopes)


def test_the_figures_have_their_minimum_at_8_percent_and_follow_equation_15():
    banks = compensating_banks(200)
    figures = calibrate(banks).figures
    curve = figures[figures["figure"] == "schwarz_curve"].set_index("threshold")["schwarz"]
    assert (curve.index.min(), curve.idxmin(), curve.index.max()) == pytest.approx((0, 0.08, 0.16))
    surface = figures[figures["figure"] == "target_surface"]
    assert surface["kappa"].agg(["min", "max"]).tolist() == pytest.approx(
        np.quantile(banks["kappa"], [0.1, 0.9])
    )
    deviation = surface["sigma"] / np.sqrt(1 - (1 - surface["kappa"]) ** 2)
    expected = np.log(0.92) + norm.ppf(0.0093) * deviation
    np.testing.assert_allclose(surface["target_log_debt"], expected, atol=0.001)


def test_outliers_are_left_out_and_too_few_banks_get_a_reason():
    banks = compensating_banks(6)
    banks.loc[0, "target_ratio"] = 0.07
    models, figures = calibrate(banks)
    assert set(models["reason"]) == {"Distinct adjusting banks: 5, of the 6 needed."}
    assert set(models["outliers"]) == {1}
    assert models["schwarz"].isna().all() and figures.empty


def test_a_bank_that_decides_the_fit_is_named():
    banks = compensating_banks(12)
    banks.loc[7, "sigma"] = 0.3
    model = calibrate(banks).models.iloc[0]
    assert (model["dominant_bank_id"], model["dominant_share"] > 0.9) == ("B7", True)
