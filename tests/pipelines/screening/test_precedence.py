from datetime import date

import pandas as pd
import pytest

from tests.support.reading import LEI, km1, package
from tests.support.screening import actions, screened

COLUMNS = "bank_id,period,unit,cet1,at1,t2,trea,lrem"


def table(extra_columns="", extra="", period="2025-12-31", name="mine.csv", cet1=1500):
    return (
        name,
        f"{COLUMNS}{extra_columns}\n{LEI},{period},million,{cet1},100,200,10000,32000{extra}\n",
    )


@pytest.mark.parametrize("order", [1, -1])
def test_the_latest_submission_wins_whatever_the_order_of_arrival(order):
    first = package(km1(), submitted=date(2026, 2, 1))
    second = package(km1(lrem=40e9, leverage_ratio=0.04), submitted=date(2026, 3, 1))
    result = screened(*[first, second][::order])
    assert result.capital["lrem"].tolist() == [40e9]
    assert actions(result) == {("superseded", "excluded")}


def test_a_faulty_resubmission_does_not_bring_back_the_one_it_replaced():
    first = package(km1(), submitted=date(2026, 2, 1))
    second = package(km1(lrem=None, leverage_ratio=None), submitted=date(2026, 3, 1))
    assert pd.isna(screened(first, second).capital["lrem"][0])


def test_of_two_user_tables_the_later_one_wins():
    result = screened(table(name="z.csv", cet1=1400), table(name="a.csv"))
    assert result.capital["cet1"].tolist() == [1.5e9]


def test_a_user_table_outranks_a_filing_and_the_difference_is_a_finding():
    result = screened(table(cet1=1400), package(km1()))
    assert result.capital["cet1"].tolist() == [1.4e9]
    assert ("sources_disagree", "kept") in actions(result)


def test_requirements_that_no_source_gives_are_assumed_and_say_so():
    stack = screened(table()).capital.iloc[0]
    assert tuple(stack[["p2r", "cbr_rate"]]) == (0, 0.025)
    assert tuple(stack[["p2r_basis", "cbr_basis"]]) == ("assumed", "assumed")


@pytest.mark.parametrize(("period", "cbr_rate"), [("2021-12-31", 0.06), ("2019-12-31", 0.05)])
def test_buffers_add_up_by_the_rule_of_their_day(period, cbr_rate):
    # CRD V: 2.5 + 0.5 + 2 + max(1, 0.5). CRD IV: 2.5 + 0.5 + max(2, 1, 0.5).
    given = table(",ccob,ccyb,syrb,gsii,osii", ",2.5%,0.5%,2%,1%,0.5%", period)
    stack = screened(given).capital.iloc[0]
    assert tuple(stack[["cbr_rate", "cbr_basis", "bank_group"]]) == (cbr_rate, "derived", "G-SII")


@pytest.mark.parametrize(
    ("period", "parts"), [("2020-12-31", (0.01125, 0.015)), ("2019-12-31", (0.02, 0.02))]
)
def test_p2r_was_all_cet1_before_2020(period, parts):
    stack = screened(table(",p2r", ",2%", period)).capital.iloc[0]
    assert tuple(stack[["p2r_cet1", "p2r_tier1"]]) == parts


@pytest.mark.parametrize(
    ("day", "rate"), [("2025-12-24", 11.0), ("2025-12-23", None), ("2026-01-02", None)]
)
def test_an_exchange_rate_must_be_from_the_week_before(day, rate):
    result = screened(package(km1(), currency="SEK"), ("rates.csv", f"Date,SEK\n{day},11\n"))
    assert result.capital["units_per_euro"].replace(float("nan"), None)[0] == rate
    assert (("no_exchange_rate", "excluded") in actions(result)) == (rate is None)
