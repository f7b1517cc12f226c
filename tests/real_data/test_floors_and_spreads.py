import pytest

from tests.support import needs_real_data

pytestmark = needs_real_data


def test_the_four_us_slopes(real):
    slopes = real.mapping(
        "select specification, slope from beta_regressions where sample = 'SP500'"
    )
    expected = {"pooled": 0.0280, "year": 0.0285, "bank": 0.0375, "bank_year": 0.0298}
    assert slopes == pytest.approx(expected, abs=5e-5)


def test_european_banks_take_the_papers_slope_and_not_the_american_one(real):
    sources = real.rows("select distinct slope_source from equity_inputs where index = '^STOXX'")
    assert sources == [("paper",)]


def test_top_down_standardised_rwa_is_near_what_banks_disclose(real):
    banks, median_gap = real.row(
        "select count(gap), median(gap) from (select abs("
        "sum(rwa_standardised) filter (ruleset = 'bcbs424') "
        "/ sum(rwa_standardised) filter (ruleset = 'disclosed') - 1) as gap from floor_impact "
        "semi join (from output_floor where floor_basis = 'cms1') using (bank_id, scope, period) "
        "where floor_level = 'none' and exposure_class != 'non_credit' "
        "group by bank_id, scope, period)"
    )
    assert banks >= 50 and median_gap < 0.1
