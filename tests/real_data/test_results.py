"""Results on the publishers' files, against banks' own figures and independent recomputations."""

import pytest

from tests.support import needs_real_data

pytestmark = needs_real_data

DEKABANK, BNP_PARIBAS = "0W2PZJM8XOY22M4GG883", "R0MUWSFPU8MPRO8K5P83"
COMMERZBANK, BBVA = "851WYGNLUQLFZBSYGB56", "K8MS7FD7N5Z2WQ51AZ71"


@pytest.mark.parametrize(
    ("bank_id", "period", "usability"),
    [
        (DEKABANK, "2025-06-30", 0.4882),
        (BNP_PARIBAS, "2025-12-31", 0.5017),
        (COMMERZBANK, "2025-12-31", 0.0806),
        (BBVA, "2025-12-31", 1),
    ],
)
def test_usability_of_four_banks(real, bank_id, period, usability):
    assert real.value(
        "select usability from buffer_usability "
        "where bank_id = ? and period = ?::date and scenario = 'baseline'",
        *(bank_id, period),
    ) == pytest.approx(usability, abs=5e-5)


def test_all_50_banks_of_the_2021_stress_test_have_a_usability(real):
    assert real.row(
        "select count(*), count(*) filter (is_assumed) from buffer_usability "
        "where period = '2020-12-31' and scenario = 'baseline'"
    ) == (50, 0)
    assert real.row(
        "select banks, usability from usability_summary where period = '2020-12-31' "
        "and scenario = 'baseline' and sample = 'groups' and member = 'euro_area'"
    ) == pytest.approx((38, 0.677), abs=0.001)


def test_leverage_buffers_on_the_euro_area_banks_of_the_2021_stress_test(real):
    totals = real.mapping(
        "select scenario, 100 * total_usability from usability_summary where period = '2020-12-31' "
        "and sample = 'groups' and member = 'euro_area' and regexp_matches(scenario, 'lrb_.0')"
    )
    recomputed = {"lrb_10": 69.7, "lrb_20": 76.5, "lrb_30": 93.0, "lrb_40": 100, "lrb_50": 100}
    assert totals == pytest.approx(recomputed, abs=0.1)


def test_the_cet1_minimum_agrees_with_km1_row_12(real):
    agreeing, filings = real.row(
        "select count(*) filter (abs((cet1 - cet1_min_rw) / trea - value) <= 0.0005), count(*) "
        "from capital_stacks join raw.template_facts using (bank_id, scope, period, source_file) "
        "where template = 'KM1' and row_code = '0200' and column_code = '0010' "
        "and cet1_min_rw is not null and not is_repaired"
    )
    assert agreeing >= 226
    assert agreeing / filings >= 0.85


def test_floored_trea_agrees_with_what_banks_report(real):
    rows = real.rows(
        "select trea_floored, trea, is_binding from output_floor "
        "join capital_stacks using (bank_id, scope, period) "
        "where scenario = 'eu_' || year(period) and floor_basis = 'cms1' and trea is not null"
    )
    assert len(rows) > 100
    assert sum(binds for *_, binds in rows) >= 3
    assert [row[0] for row in rows] == pytest.approx([row[1] for row in rows], rel=0.001)


def test_crelan_is_at_the_cap(real):
    assert real.row(
        "select trea_unfloored / 1e6, floor_base / 1e6, trea_floored / 1e6, is_capped "
        "from output_floor join banks using (bank_id) where name = 'Crelan' "
        "and period = '2025-12-31' and scenario = 'eu_2025'"
    ) == pytest.approx((9725, 25806, 12156, True), abs=0.6)


def test_the_floor_binds_bnp_paribas_though_not_on_credit_risk_alone(real):
    whole_bank, credit = real.row(
        "select sum(rwa_after - rwa_before), sum(rwa_after - rwa_before) filter (ead > 0) "
        "from floor_impact where bank_id = ? and period = '2025-12-31' and ruleset = 'disclosed' "
        "and floor_level = 'bank' and floor_rate = 0.725 and capital_target = 'cet1'",
        BNP_PARIBAS,
    )
    assert whole_bank == pytest.approx(95.1e9, abs=0.05e9)
    assert credit < 0


def test_at_least_50_banks_with_models_have_spreads_by_class(real):
    banks = real.value(
        "select count(distinct bank_id) from spread_impact "
        "join output_floor using (bank_id, scope, period) where floor_basis = 'cms1' "
        "and spread_bp is not null and exposure_class != 'unallocated' and ruleset = 'disclosed'"
    )
    assert banks >= 50


def test_dekabanks_pd_bands_add_up_to_its_own_cr6_total(real):
    # CR6's total for exposures without own LGD estimates, and its CIUs, which that leaves out.
    assert real.value(
        "select sum(ead) from exposures_by_pd "
        "where bank_id = ? and period = '2025-06-30' and exposure_class != 'fund'",
        DEKABANK,
    ) == pytest.approx(27_868_404_692.73)


def test_us_betas(real):
    assert real.value("select count(*) from betas where index = 'SP500'") == 222
    jpm = real.value("select beta from betas where bank_id = 'JPM' and year = 2008")
    assert jpm == pytest.approx(1.6065, abs=5e-5)


def test_no_file_is_rejected(real):
    assert real.rows("select source_file, message from raw.files where status = 'rejected'") == []
