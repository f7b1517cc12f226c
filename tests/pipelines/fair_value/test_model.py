"""Every cell of Tables 1 to 5 of Krauß (2019), the derivatives, and the bounds."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipelines.fair_value import model

BANK = pd.DataFrame({"cet1": [1000.0], "at1": 150.0, "t2": 1000.0, "trea": 10_000.0})
SOUND, DISTRESSED = {"pd": 0.01, "lgd": 0.45}, {"pd": 0.6, "lgd": 1.0}


def assets(approach="irb", deferred_tax="asset", provisions="shortfall", variant="paper", **given):
    columns = {"approach": approach, "deferred_tax": deferred_tax, "provisions": provisions}
    defaults = {"tax_rate": 0.3, "exposure_class": "corporate", "maturity": 2.5, "rw": np.nan}
    frame = pd.DataFrame(columns | defaults | SOUND | given, range(np.size(given.get("pd", 0))))
    rows = model.under_each_variant(frame)
    return rows[rows["variant"] == variant].reset_index(drop=True)


# Fair value +100 and prudent value +40, with PD x LGD = 0.01, a weight of 80% and tax of 30%.
@pytest.mark.parametrize(
    ("case", "cet1", "t2", "trea"),
    [
        (("sa", "asset"), 40, 0, 32),
        (("irb", "asset", "shortfall"), 99, 0, 80),
        (("irb", "asset", "excess"), 40, 59, 80),
        (("sa", "liability"), 10, 0, 32),
        (("irb", "liability", "shortfall"), 69, 0, 80),
        (("irb", "liability", "excess"), 10, 59, 80),
        (("irb", "asset", "shortfall", "footnote_72"), 39, 0, 80),
        (("irb", "asset", "excess", "footnote_72"), 40, -1, 80),
        (("irb", "liability", "shortfall", "footnote_72"), 9, 0, 80),
    ],
)
def test_tables_1_and_5_and_footnote_72(case, cet1, t2, trea):
    change = model.changes(assets(*case, pd=0.02, lgd=0.5, rw=0.8), 100, 40)
    assert change.iloc[0].to_dict() == pytest.approx(
        {"cet1": cet1, "at1": 0, "t2": t2, "trea": trea, "income": 70}
    )
    assert model.ratio_changes(BANK, change).iloc[0].to_dict() == pytest.approx(
        {
            "cet1": (1000 + cet1) / (10_000 + trea) - 0.1,
            "at1": 150 / (10_000 + trea) - 0.015,
            "t2": (1000 + t2) / (10_000 + trea) - 0.1,
            "tier1": (1150 + cet1) / (10_000 + trea) - 0.115,
            "total": (2150 + cet1 + t2) / (10_000 + trea) - 0.215,
        }
    )


# After a rise: the CET1, AT1 and Tier 2 ratios, and comprehensive income. A fall reverses each.
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("case", "risk", "shock", "group", "directions"),
    [
        # Table 2
        (("sa", "asset"), {"rw": 1.0}, (1, 0), None, "000+"),
        (("sa", "asset"), {"rw": 1.0}, (0, 1), None, "+--0"),
        # Table 3
        (("irb", "asset", "shortfall"), SOUND, (1, 0), "1a", "+--+"),
        (("irb", "asset", "shortfall"), DISTRESSED, (1, 0), "2a", "---+"),
        (("irb", "asset", "shortfall"), SOUND, (0, 1), "1a", "0000"),
        # Table 4
        (("irb", "asset", "excess"), SOUND, (1, 0), "1b", "--++"),
        (("irb", "asset", "excess"), DISTRESSED, (1, 0), "2b", "---+"),
        (("irb", "asset", "excess"), SOUND, (0, 1), "1b", "+0-0"),
        # Section V.2
        (("sa", "liability"), {"rw": 1.0}, (1, 0), None, "-00+"),
        (("irb", "liability", "shortfall"), SOUND, (1, 0), "1c", "+--+"),
        (("irb", "liability", "shortfall"), {"pd": 0.19, "lgd": 1.0}, (1, 0), "2c", "---+"),
        (("irb", "liability", "excess"), SOUND, (1, 0), "1b", "--++"),
        # Footnote 72: a gain in fair value lowers every ratio, however sound the asset.
        (("irb", "asset", "shortfall", "footnote_72"), SOUND, (1, 0), "2a", "---+"),
        (("irb", "asset", "excess", "footnote_72"), SOUND, (1, 0), "2b", "---+"),
    ],
)
def test_tables_2_to_4(case, risk, shock, group, directions, sign):
    asset = assets(*case, **risk)
    change = model.changes(asset, *(10 * sign * np.array(shock)))
    moves = [*model.ratio_changes(BANK, change).iloc[0][["cet1", "at1", "t2"]], change["income"][0]]
    assert "".join("0+-"[int(np.sign(move)) * sign] for move in moves) == directions
    assert model.groups(asset, BANK).fillna("none")[0] == (group or "none")


@given(
    case=st.tuples(
        st.sampled_from(["sa", "irb"]),
        st.sampled_from(["asset", "liability"]),
        st.sampled_from(["shortfall", "excess"]),
        st.sampled_from(["paper", "footnote_72"]),
    ),
    risk=st.fixed_dictionaries(dict.fromkeys(("pd", "lgd", "rw"), st.floats(0, 1))),
    shock=st.tuples(st.floats(-500, 500), st.floats(-500, 500)),
    direction=st.sampled_from([(1, 0), (0, 1)]),
)
def test_derivatives_equal_finite_differences_at_any_shock(case, risk, shock, direction):
    asset = assets(*case, **risk)

    def after(step):
        return BANK + model.changes(asset, *(shock + step * np.array(direction)))[model.STACK]

    difference = (model.ratios(after(0.01)) - model.ratios(after(-0.01))) / 0.02
    derivative = model.ratio_derivatives(after(0), model.changes(asset, *direction))
    np.testing.assert_allclose(derivative, difference, rtol=1e-6, atol=1e-13)


def test_the_formulas_weight_is_annex_5s_with_and_without_the_factor():
    assert assets(variant="no_scaling")["rw"][0] == pytest.approx(0.9232, abs=1e-4)
    assert assets(variant="paper")["rw"][0] == pytest.approx(0.9232 * 1.06, abs=1e-4)


def test_no_asset_is_in_group_2a_below_a_ratio_of_about_7_4_percent():
    pds, lgds = np.meshgrid(np.geomspace(0.0003, 1 - 1e-6, 200), np.linspace(0.05, 1, 20))
    lowest = model.threshold_ratio(assets(pd=pds.ravel(), lgd=lgds.ravel())).min()
    # At an LGD of 1 and a PD near 1, only the constants of equation 16 remain.
    assert lowest == pytest.approx((1 - 1.5 * 0.11852**2) / (12.5 * 1.06), rel=1e-3)
    assert round(lowest, 3) == 0.074


@pytest.mark.parametrize(("cet1", "sign"), [(6666, 1), (6667, -1)])
def test_at_a_weight_of_150_percent_a_gain_helps_up_to_a_ratio_of_two_thirds(cet1, sign):
    slopes = model.slopes(assets("sa", rw=1.5), BANK.assign(cet1=cet1))
    assert np.sign(slopes["cet1_ratio_per_prudent"][0]) == sign


@pytest.mark.parametrize(
    ("case", "tax_rate", "letter"),
    [(("asset", "shortfall"), 0, "a"), (("asset", "excess"), 0, "b"), (("liability",), 0.3, "c")],
)
def test_the_boundary_parts_the_groups(case, tax_rate, letter):
    (lgd,) = model.critical_lgd(*map(pd.Series, (0.1, 0.6, tax_rate, 1.06)))
    for step, group in ((-1e-6, "1"), (1e-6, "2")):
        asset = assets("irb", *case, pd=0.6, lgd=lgd + step)
        assert model.groups(asset, BANK)[0] == group + letter


def test_a_gain_in_prudent_value_moves_an_asset_from_group_2b_to_1b():
    asset = assets("irb", "asset", "excess", pd=0.5, lgd=1.0, rw=5.1)
    # Inequality 18: 0.5 / 5.1 = 9.80% lies between 1000 and (1000 - 30) over 10,000.
    assert [model.groups(asset, BANK, prudent)[0] for prudent in (0, 30)] == ["2b", "1b"]


def test_footnote_91_is_wrong_that_the_total_ratio_always_follows_the_cet1_ratio():
    slopes = model.slopes(assets(pd=0.2, lgd=1.0), BANK).iloc[0]
    assert slopes["cet1_ratio_per_fair"] > 0 > slopes["total_ratio_per_fair"]
