"""Targets and fair value on APRA's and the EBA's files."""

import duckdb
import pandas as pd
import pytest
from scipy.stats import norm

from benchmarks.targets import plain_loop, require_equal
from pipelines.settings.targets import Targets
from pipelines.targets.estimates import estimate_targets
from pipelines.targets.rejections import target_tests
from tests.support import SHARED, needs_real_data

pytestmark = needs_real_data


@pytest.fixture(scope="module")
def australia():
    """The banks with all 52 quarters and ratios below 100%, read without bankcap."""
    rows = pd.read_csv(SHARED / "australia" / "capital.csv", dtype={"bank_id": str})
    rows = rows[rows["total_capital"] < rows["trea"]].sort_values(["bank_id", "period"])
    return rows[rows.groupby("bank_id")["period"].transform("size") == 52]


@pytest.fixture(scope="module")
def targets(real):
    with duckdb.connect(real.path, read_only=True) as connection:
        return connection.sql("from marts.capital_targets where observations = 52").df()


def test_australian_targets_equal_statsmodels(australia, targets):
    # Screening withholds a few figures, such as a Tier 1 below CET1, which leaves gaps.
    expected = plain_loop(australia).merge(targets.dropna(subset="kappa")[["bank_id", "ratio"]])
    assert len(expected) > 200
    require_equal(targets, expected)


def test_11_of_71_australian_banks_reject_a_unit_root_as_published(australia):
    stacks = australia.assign(
        period=pd.to_datetime(australia["period"]),
        scope="consolidated",
        is_assumed=False,
        **dict.fromkeys(("market_rwa", "cet1_min_rw", "cbr"), float("nan")),
    )
    total = estimate_targets(stacks, Targets()).targets.query("ratio == 'total'")
    assert (total["adf_p"].count(), (total["adf_p"] < 0.1).sum()) == (71, 11)


def test_the_only_break_in_australia_is_the_new_framework_of_2023(targets):
    assert set(targets.dropna(subset="kappa")["break_period"]) == {pd.Timestamp("2023-03-31")}


def test_one_australian_banks_speed_and_p_value(real):
    assert real.row(
        "select kappa, adf_p from capital_targets where ratio = 'total' and bank_id = '48123123124'"
    ) == (pytest.approx(0.03035, abs=5e-6), pytest.approx(0.7546, abs=5e-5))


def test_most_australian_banks_have_no_market_risk_so_zero_is_compared_with_the_rest(targets):
    book = pd.read_excel(
        SHARED / "forms" / "apra_adi_statistics.xlsx", "Table 4", header=2, engine="calamine"
    )
    amounts = book[["Market risk", "Total risk-weighted assets"]].apply(
        pd.to_numeric, errors="coerce"
    )
    ids = pd.to_numeric(book["ABN"], errors="coerce").astype("Int64").astype("str")
    shares = (amounts.iloc[:, 0] / amounts.iloc[:, 1]).groupby(ids).mean()
    tested = targets.query("ratio == 'total'").dropna(subset="adf_p")
    tested = tested.assign(market_share=tested["bank_id"].map(shares))
    tests = target_tests(tested, tested[["bank_id"]].assign(sector=None), 0.1)
    groups = tests.query("dimension == 'market_risk'").set_index("member")
    assert groups["banks"]["zero"] > groups["banks"]["non_zero"] > 0
    # With two groups, Pearson's test is the two-sided test of equal proportions.
    pooled = groups["rejections"].sum() / groups["banks"].sum()
    error = (pooled * (1 - pooled) * (1 / groups["banks"]).sum()) ** 0.5
    z = abs(groups["rejection_share"].diff().iloc[1]) / error
    assert groups["p_value"]["zero"] == pytest.approx(2 * norm.sf(z))


def test_a_band_of_dekabanks_cr6_by_hand(real):
    """Corporates with a PD of 10% or more: RWA of 239.4 million on an exposure of 128.7."""
    weight, expected_loss = 239_423_739 / 128_660_282, 0.168942 * 0.41272
    key = "bank_id = '0W2PZJM8XOY22M4GG883' and period = '2025-06-30'"
    ratio = real.value(f"select cet1_ratio from capital_stacks where {key}")
    assert real.mapping(
        f"select variant, cet1_ratio_per_fair from fair_value_sensitivities where {key} "
        "and asset like 'corporate%2012%PD 10% to 100%' and variant in ('paper', 'no_scaling') "
        "and deferred_tax = 'asset' and provisions = 'shortfall'"
    ) == pytest.approx(
        {
            "no_scaling": 1 - expected_loss - ratio * weight,
            "paper": 1 - expected_loss - ratio * weight * 1.06,
        }
    )
