"""The whole pipeline on inputs that are worked by hand (tests/support/worked.py)."""

import pytest

from tests.support.ecb_table2 import CRITICAL_RWD, HALF_A_PRINTED_DIGIT
from tests.support.worked import CONTRADICTORY, IN_MILLIONS, LOOSE_ENDS, MODELLED

AT_72_5 = "floor_rate = 0.725 and ruleset = 'disclosed'"


def test_all_64_cells_of_the_ecb_papers_table_2(by_hand):
    computed = by_hand.mapping(
        "select bank_id, critical_rwd from buffer_usability "
        "where bank_id like 'T2-%' and scenario = 'baseline'"
    )
    printed = {"T2-{}-{}-{}".format(*cell): value for cell, value in CRITICAL_RWD.items()}
    assert len(printed) == 64
    assert computed == pytest.approx(printed, abs=HALF_A_PRINTED_DIGIT)


def test_the_stack_and_its_usability(by_hand):
    # Risk-weighted: 10% of 10,000 less 100 and 200. Leverage: 3% of 32,000 less 100.
    # Of the buffer of 400, the 160 between the two is blocked.
    assert by_hand.row(
        "select stacks.cet1_min_rw, stacks.cet1_min_lr, usable_cbr, usability, rwd "
        "from capital_stacks as stacks join buffer_usability using (bank_id, scope, period) "
        "where bank_id = ? and scenario = 'baseline'",
        MODELLED,
    ) == pytest.approx((700e6, 860e6, 240e6, 0.6, 0.3125))


def test_exposures_by_approach_and_class(by_hand):
    assert by_hand.mapping(
        "select approach || ' ' || exposure_class, ead / 1e9, rwa / 1e9 from exposures "
        "where bank_id = ?",
        MODELLED,
    ) == {
        "irb corporate": (9, 5),
        "irb residential_mortgage": (20, 2),
        "sa corporate": (0.8, 0.75),
        "sa sovereign": (5, None),
        "sa specialised_lending": (0.2, 0.25),
    }
    rules = by_hand.rows("select distinct rule from findings where bank_id = ?", MODELLED)
    assert sorted(rules) == [("exposures_not_used",), ("superseded",)]


def test_exposures_by_risk_weight_and_trea_by_risk(by_hand):
    bands = (
        "select exposure_class, risk_weight, ead from exposures_by_risk_weight where bank_id = ?"
    )
    assert by_hand.mapping(bands, MODELLED) == {"sovereign": (0, 5e9), "corporate": (1, 1e9)}
    risks = "select risk_type, rwa, rwa_standardised from trea_by_risk where bank_id = ?"
    assert by_hand.mapping(risks, MODELLED) == {"credit": (8e9, 16e9), "operational": (2e9, 2e9)}


def test_what_the_classes_leave_is_unallocated_and_a_finding(by_hand):
    classes = by_hand.mapping(
        "select exposure_class, rwa from exposures where bank_id = ?", LOOSE_ENDS
    )
    assert classes == {"corporate": 6e9, "unallocated": 2e9}
    message = by_hand.value("select message from findings where bank_id = ?", LOOSE_ENDS)
    assert "6,000,000,000, but SA credit risk in OV1 is 8,000,000,000" in message


def test_the_output_floor(by_hand):
    floors = "select scenario, trea_floored / 1e9 from output_floor "
    floors += "where bank_id = ? and scenario like 'eu%'"
    expected = [10, 10, 10, 10.4, 11.2, 11.6, 11.6, 11.6, 13.05]
    by_year = {f"eu_{2025 + n}": trea for n, trea in enumerate(expected)}
    assert by_hand.mapping(floors, MODELLED) == pytest.approx(by_year)
    assert set(by_hand.mapping(floors, LOOSE_ENDS).values()) == {10}


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (
            "asset_class",
            {"corporate": 6, "retail_and_property": 5.8, "non_credit": 2, "sovereign": 0},
        ),
        (
            "bank",
            {"corporate": 5.8, "retail_and_property": 5.8, "non_credit": 1.45, "sovereign": 0},
        ),
    ],
)
def test_floor_impact_by_class(by_hand, level, expected):
    assert by_hand.mapping(
        "select exposure_class, rwa_after / 1e9 from floor_impact "
        f"where bank_id = ? and floor_level = ? and {AT_72_5} and capital_target = 'cet1'",
        *(MODELLED, level),
    ) == pytest.approx(expected)


@pytest.mark.parametrize(("target", "ratio"), [("cet1", 0.09625), ("total", 0.14)])
def test_from_exposure_to_basis_points(by_hand, target, ratio):
    # The mortgages' weight goes from 10% to 29%. Equity costs 1.25 times 6%.
    variant = f"bank_id = ? and floor_level = 'bank' and {AT_72_5} and capital_target = ?"
    variant += " and cost_of_equity = 'constant'"
    spread = 0.19 * ratio * 0.075
    assert by_hand.row(
        "select spread_bp, annual_cost, present_cost, beta_source, beta_year from spread_impact "
        f"where {variant} and exposure_class = 'retail_and_property'",
        *(MODELLED, target),
    ) == pytest.approx((spread * 1e4, spread * 20e9, spread * 20e9 / 0.03, "own", 2024))
    # Credit RWA rises by 3.6 billion and TREA by 3.05, on exposure of 35.
    assert by_hand.row(
        f"select spread_bp, all_in_spread_bp from spread_summary where {variant}", MODELLED, target
    ) == pytest.approx((3.6 / 35 * ratio * 750, 3.05 / 35 * ratio * 750))


def test_what_is_not_credit_risk_has_no_spread(by_hand):
    assert by_hand.rows(
        "select distinct spread_bp, annual_cost from spread_impact "
        "where exposure_class = 'non_credit'"
    ) == [(None, None)]


def test_a_users_own_book_with_a_peer_beta_and_assumed_requirements(by_hand):
    # Mortgages go from 10% to 25.375%; the CET1 target is 4.5% and the conservation buffer.
    assert by_hand.row(
        "select spread_bp, beta_source, is_assumed from spread_impact where bank_id = '007' "
        f"and floor_level = 'asset_class' and {AT_72_5} and capital_target = 'cet1' "
        "and cost_of_equity = 'constant' and exposure_class = 'residential_mortgage'"
    ) == pytest.approx((0.15375 * 0.07 * 750, "peer", True))
    assert by_hand.value("select rule from findings where bank_id = '007'") == "no_beta"


def test_the_beta_and_its_leverage(by_hand):
    beta = by_hand.row("select bank_id, year, beta, weeks, leverage from betas")
    assert beta == pytest.approx((MODELLED, 2024, 1.25, 52, 15))


def test_a_bank_in_millions_has_a_usability_but_no_amounts(by_hand):
    assert by_hand.row(
        "select usability, usable_cbr, trea, cet1_ratio from buffer_usability "
        "join capital_stacks using (bank_id, scope, period) "
        "where bank_id = ? and scenario = 'baseline'",
        IN_MILLIONS,
    ) == pytest.approx((0.6, None, None, 0.15))


def test_bad_filings_have_no_weight_in_the_aggregate(by_hand):
    # EUR 400 million at 60% and SEK 400 million, at 10 to the euro, at 100%.
    assert by_hand.row(
        "select banks, cbr_eur, usability from usability_summary where period = '2025-12-31' "
        "and scenario = 'baseline' and sample = 'groups' and member = 'euro_area'"
    ) == pytest.approx((2, 440e6, 280 / 440))
    assert by_hand.rows("from buffer_usability where bank_id = ?", CONTRADICTORY) == []
    errors = "select action from findings where bank_id = ? and severity = 'error'"
    assert by_hand.value(errors, CONTRADICTORY) == "excluded"


def test_a_few_loans_do_not_replace_a_filed_book(by_hand):
    bases = "select distinct floor_basis from output_floor where bank_id = ?"
    assert by_hand.value(bases, MODELLED) == "cms1"
    finding = "select action, message from findings where source_file = 'a_few_loans.csv'"
    action, message = by_hand.row(finding)
    assert (action, "under half" in message) == ("excluded", True)
